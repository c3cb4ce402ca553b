//! Names the shared library, so that a program linked by its path does not record that path.

use std::env;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    // For the C suite, which must find this target's compiler.
    println!("cargo::rustc-env=VIMAGE_BUILT_FOR={}", env::var("TARGET").unwrap_or_default());
    if env::var("CARGO_CFG_TARGET_OS").is_ok_and(|os| os == "linux") {
        // Not the versioned name: Cargo makes no file of that name, so such a program would not start.
        println!("cargo::rustc-cdylib-link-arg=-Wl,-soname,libvimage.so");
    }
}
