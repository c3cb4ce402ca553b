//! Rewrites the generated files. Its test fails when the committed ones are stale.

use std::error::Error;
use std::fs;
use std::path::{Path, PathBuf};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// Each generated file, with what it should hold.
fn generate() -> Result<Vec<(PathBuf, String)>> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let config = cbindgen::Config::from_file(root.join("cbindgen.toml"))?;
    let bindings = cbindgen::Builder::new().with_config(config).with_src(root.join("src/ffi/mod.rs")).generate()?;
    let mut header = Vec::new();
    bindings.write(&mut header);
    Ok(vec![(root.join("include/vImage/vImage.h"), String::from_utf8(header)?)])
}

fn main() -> Result<()> {
    for (path, text) in generate()? {
        fs::write(path, text)?;
    }
    Ok(())
}

#[test]
fn committed_files_are_current() {
    for (path, text) in generate().unwrap() {
        let committed = fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
        assert!(committed == text, "{} is stale: run `make header`", path.display());
    }
}
