//! Rewrites the generated files. Its test fails when the committed ones are stale.

mod newer_names;
mod swift;
mod text;

use std::error::Error;
use std::fs;
use std::path::{Path, PathBuf};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// A header that comes only with `vimage-apple`. Its first and last lines are in a file of its own name.
struct OptIn {
    source: &'static str,
    path: &'static str,
    /// Apple's other headers of that framework, which forward to it.
    parts: &'static [&'static str],
}

const OPT_IN: &[OptIn] = &[
    OptIn {
        source: "companions/foundation/mod.rs",
        path: "apple/CoreFoundation/CoreFoundation.h",
        parts: &["CFBase", "CFCGTypes", "CFData", "CFDictionary", "CFNumber", "CFString"],
    },
    OptIn {
        source: "companions/graphics/mod.rs",
        path: "apple/CoreGraphics/CoreGraphics.h",
        parts: &[
            "CGAffineTransform",
            "CGBase",
            "CGColorConversionInfo",
            "CGColorSpace",
            "CGDataProvider",
            "CGGeometry",
            "CGImage",
        ],
    },
    OptIn {
        source: "companions/video/mod.rs",
        path: "apple/CoreVideo/CoreVideo.h",
        parts: &["CVBase", "CVBuffer", "CVImageBuffer", "CVPixelBuffer", "CVReturn"],
    },
    OptIn { source: "converter/mod.rs", path: "vImage/Converter.h", parts: &[] },
];

fn declarations(config: cbindgen::Config, source: &Path, opening: impl Fn(&str) -> String) -> Result<String> {
    let mut header = Vec::new();
    cbindgen::Builder::new().with_config(config).with_src(source).generate()?.write(&mut header);
    Ok(text::constants_as_enums(&String::from_utf8(header)?, opening)
        .replace("\nextern const", "\nVIMAGE_VARIABLE const"))
}

/// Programs reach vImage's headers through the layout of Apple's frameworks, as in
/// `<Accelerate/../Frameworks/vImage.framework/Headers/Conversion.h>`. That path needs a folder named `Accelerate`.
fn framework_paths(apple: &Path) -> Vec<(PathBuf, String)> {
    const NAMES: &str = "Alpha BasicImageTypes Conversion Convolution Geometry Histogram Morphology Transform vImage \
        vImage_CVUtilities vImage_Types vImage_Utilities";
    let forward = |path: String| {
        let up = "../".repeat(path.split('/').count());
        (
            apple.join(path),
            format!("/* A path that Apple's frameworks have. */\n#include \"{up}Accelerate/Accelerate.h\"\n"),
        )
    };
    let nested = NAMES.split_whitespace().map(|name| format!("Frameworks/vImage.framework/Headers/{name}.h"));
    nested.chain(["Accelerate/vImage.h".to_owned()]).map(forward).collect()
}

/// Each generated file, with what it should hold.
fn generate() -> Result<Vec<(PathBuf, String)>> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let (config, parts) = (cbindgen::Config::from_file(root.join("cbindgen.toml"))?, root.join("tools/header/parts"));
    let header = declarations(config.clone(), &root.join("src/ffi/mod.rs"), |_| "enum {\n".to_owned())?;
    let header = text::with_synonyms(header).replace("enum vimage_flag {", "enum vimage_flag VIMAGE_UNSIGNED_ENUM {");
    // cbindgen puts its trailer after the include guard, so this goes in before the guard's end.
    let (main, guard_end) = header.split_at(header.rfind("#endif").ok_or("no include guard")?);
    let (mut exports, ending) = (text::exports(main), fs::read_to_string(parts.join("vImage.h"))?);
    let mut files = vec![(
        root.join("include/vImage/vImage.h"),
        [&text::with_types_for_swift(main), ending.as_str(), "\n", guard_end].concat(),
    )];

    let (mut bare, mut for_swift, mut types) = (config, String::new(), Vec::new());
    (bare.header, bare.after_includes, bare.include_guard, bare.sys_includes) = (None, None, None, Vec::new());
    for OptIn { source, path, parts: forwarding } in OPT_IN {
        let (source, path) = (root.join("src/ffi").join(source), root.join("include").join(path));
        let name = path.file_name().and_then(|name| name.to_str()).ok_or("no name")?;
        let (frame, rust) = (fs::read_to_string(parts.join(name))?, text::of_module(&source)?);
        // Every type of the module is wanted, whether or not a function mentions it.
        bare.export.include = text::type_names(&rust);
        // On a Mac, the other frameworks' enums have fixed types, and vImage's own do not.
        let opening = |first: &str| match text::constant_type(&rust, first) {
            fixed if name != "Converter.h" => format!("enum VIMAGE_FIXED_TYPE({fixed}) {{\n"),
            unsigned if unsigned.starts_with('u') => "enum VIMAGE_UNSIGNED_ENUM {\n".to_owned(),
            _ => "enum {\n".to_owned(),
        };
        let body = newer_names::with_guards(&text::with_plain_names(&declarations(bare.clone(), &source, opening)?));
        exports.extend(text::exports(&body));
        for_swift += &body;
        types.append(&mut bare.export.include);
        files.push((path.clone(), text::BANNER.to_owned() + &frame.replace("@DECLARATIONS@", body.trim())));
        let forward = format!(
            "/* One of the header names that Apple has. All declarations are in {name}. */\n#include \"{name}\"\n"
        );
        files.extend(forwarding.iter().map(|part| (path.with_file_name(format!("{part}.h")), forward.clone())));
    }
    files.extend(framework_paths(&root.join("include/apple")));
    files.push((root.join("swift/Headers/objects.h"), swift::private_header(&for_swift, &types)));
    files.push((root.join("swift/Sources/Accelerate/Objects/Constants.swift"), swift::constants(&for_swift)));
    exports.sort();
    let definitions =
        format!("; Generated by `make header`.\nLIBRARY vimage.dll\nEXPORTS\n    {}\n", exports.join("\n    "));
    files.push((root.join("packaging/vimage.def"), definitions));
    Ok(files)
}

fn main() -> Result<()> {
    for (path, text) in generate()? {
        fs::create_dir_all(path.parent().ok_or("no folder")?)?;
        fs::write(path, text)?;
    }
    Ok(())
}

#[test]
fn committed_files_are_current() {
    for (path, text) in generate().unwrap() {
        let committed = fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
        assert!(committed == text.replace("\r\n", "\n"), "{} is stale: run `make header`", path.display());
    }
}
