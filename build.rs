//! Names the shared library, so that a program linked by its path does not record that path.

use std::env;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    if env::var("CARGO_CFG_TARGET_OS").is_ok_and(|os| os == "linux") {
        // Not the versioned name: Cargo makes no file of that name, so such a program would not start.
        println!("cargo::rustc-cdylib-link-arg=-Wl,-soname,libvimage.so");
    }
}
