//! Keeps the direction of imports in `src`.

use std::fs;
use std::path::{Path, PathBuf};

/// Each may use only itself and those after it.
const LAYERS: [&str; 5] = ["ffi", "converter", "families", "engine", "simd"];

fn source() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("src")
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect()
}

fn names(folder: &Path) -> Vec<String> {
    entries(folder).iter().map(|path| path.file_stem().unwrap().to_str().unwrap().to_owned()).collect()
}

fn files(path: PathBuf) -> Vec<PathBuf> {
    if path.is_dir() { entries(&path).into_iter().flat_map(files).collect() } else { vec![path] }
}

/// The paths in `text`, which is the source of `module`, that go against the direction.
fn violations(module: &[&str], text: &str) -> Vec<String> {
    let rank = |layer: &str| LAYERS.iter().position(|&known| known == layer);
    let goes_astray = |path: &&str| {
        let mut parts: Vec<&str> = path.split("::").collect();
        let ups = parts.iter().take_while(|&&part| part == "super").count();
        if parts[0] == "crate" {
            parts.remove(0);
        } else if ups > 0 {
            parts.splice(..ups, module[..module.len() - ups].iter().copied());
        } else {
            return false;
        }
        // A group in braces at either of these places names nothing, and so is refused too.
        parts.len() > 1
            && (rank(parts[0]) < rank(module[0])
                || (module[0] == "families" && parts[0] == "families" && parts[1] != module[1]))
            || parts == [""]
    };
    text.split(|c: char| !(c.is_alphanumeric() || "_:".contains(c))).filter(goes_astray).map(str::to_owned).collect()
}

#[test]
fn each_layer_uses_only_those_below_and_no_family_uses_another() {
    for file in LAYERS.into_iter().flat_map(|layer| files(source().join(layer))) {
        let path = file.strip_prefix(source()).unwrap().with_extension("");
        let module: Vec<&str> = path.iter().map(|part| part.to_str().unwrap()).filter(|&part| part != "mod").collect();
        assert_eq!(violations(&module, &fs::read_to_string(&file).unwrap()), [""; 0], "in {}", file.display());
    }
}

#[test]
fn imports_against_the_direction_are_noticed() {
    let module = ["families", "alpha", "modes"];
    for import in ["crate::ffi::call", "crate::families::channels::select", "super::super::channels", "crate::{ffi}"] {
        assert_eq!(violations(&module, &format!("use {import};")).len(), 1, "{import}");
    }
    assert_eq!(violations(&["simd", "half"], "crate::engine::image::Plane").len(), 1);
}

#[test]
fn src_holds_the_layers_alone_and_ffi_names_each_family() {
    assert!(names(&source()).iter().all(|name| name == "lib" || LAYERS.contains(&name.as_str())));
    let exported = names(&source().join("ffi"));
    for family in names(&source().join("families")) {
        assert!(exported.contains(&family), "ffi has no {family}");
    }
}
