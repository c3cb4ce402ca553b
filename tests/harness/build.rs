//! Writes a wrapper for each export, which calls another library's function if one is loaded.

use std::path::Path;
use std::{env, fs};

fn sources(folder: &Path) -> String {
    let read = |path: &Path| if path.is_dir() { sources(path) } else { fs::read_to_string(path).expect("text") };
    fs::read_dir(folder).expect("a folder").map(|entry| read(&entry.expect("an entry").path())).collect()
}

/// From the text that follows an export's attribute.
fn wrapper(export: &str) -> Option<String> {
    let (before, signature) = export.split_once(" {")?.0.split_once("extern \"C\" fn ")?;
    let (name, rest) = signature.split_once('(').filter(|_| !before.contains(';'))?;
    let (mut depth, mut names) = (0, Vec::new());
    for part in rest.split(',') {
        names.extend(part.split_once(": ").filter(|_| depth == 0).map(|(name, _)| name.trim()));
        depth += part.matches('(').count() as isize - part.matches(')').count() as isize;
    }
    let (arguments, holes) = (names.join(", "), "_, ".repeat(names.len()));
    let is_apples = name.starts_with("vImage") || name.starts_with("vimage_C");
    is_apples.then(|| {
        format!(
            "{before}extern \"C\" fn {signature} {{
                unsafe {{ function({name:?}, own::{name} as unsafe extern \"C\" fn({holes}) -> _)({arguments}) }}
            }}\n"
        )
    })
}

fn main() {
    println!("cargo::rerun-if-changed=../../src/ffi");
    let wrappers: String =
        sources(Path::new("../../src/ffi")).split("#[unsafe(no_mangle)]").skip(1).filter_map(wrapper).collect();
    fs::write(Path::new(&env::var("OUT_DIR").expect("Cargo sets it")).join("wrappers.rs"), wrappers).expect("room");
}
