//! Prints the instruction set that the library chooses, so that `make` can skip those that the CPU lacks.

fn main() {
    println!("{}", vimage_harness::simd_level());
}
