//! Makes the dither noise, and names the shared library so that a program linked by its path does not record that path.

mod blue_noise;

use std::path::PathBuf;
use std::{env, fs};

fn main() {
    println!("cargo::rerun-if-changed=build");
    let folder = PathBuf::from(env::var_os("OUT_DIR").expect("Cargo sets it"));
    fs::write(folder.join("blue_noise"), blue_noise::tile()).expect("the folder is writable");
    // For the C suite, which must find this target's compiler.
    println!("cargo::rustc-env=VIMAGE_BUILT_FOR={}", env::var("TARGET").unwrap_or_default());
    if env::var("CARGO_CFG_TARGET_OS").is_ok_and(|os| os == "linux") {
        // Not the versioned name: Cargo makes no file of that name, so such a program would not start.
        println!("cargo::rustc-cdylib-link-arg=-Wl,-soname,libvimage.so");
    }
}
