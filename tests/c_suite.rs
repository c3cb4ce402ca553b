//! Builds the programs in `c-tests` with the target's own compiler, and runs them.
//!
//! | Variable | Meaning | Default |
//! | --- | --- | --- |
//! | `VIMAGE_C_TARGET` | The Rust target to compile for | This test's |
//! | `VIMAGE_C_LIBRARY` | The folder of that target's library | This test's |
//! | `VIMAGE_C_LINK` | Arguments that link the library | The shared library in that folder |
//! | `VIMAGE_C_RUNNER` | A command to run each program under | None |
//! | `VIMAGE_C_LEVELS` | Values of `VIMAGE_SIMD` to run each program with | One run, with it as it is |

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

const OWN_TARGET: &str = env!("VIMAGE_BUILT_FOR");

fn words(variable: &str) -> Vec<String> {
    env::var(variable).unwrap_or_default().split_whitespace().map(str::to_owned).collect()
}

fn target() -> String {
    env::var("VIMAGE_C_TARGET").unwrap_or(OWN_TARGET.to_owned())
}

fn is_msvc() -> bool {
    target().ends_with("msvc")
}

fn is_windows() -> bool {
    target().contains("windows")
}

fn in_checkout(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn scratch(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(target());
    fs::create_dir_all(folder.join("apple")).unwrap();
    folder.join(name)
}

fn files(folder: &str, extensions: &[&str]) -> Vec<PathBuf> {
    let paths = fs::read_dir(in_checkout(folder)).unwrap().map(|entry| entry.unwrap().path());
    let files: Vec<_> =
        paths.filter(|path| path.extension().is_some_and(|found| extensions.iter().any(|e| found == *e))).collect();
    assert!(!files.is_empty(), "nothing in {folder}");
    files
}

fn succeeds(command: &mut Command) {
    let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    let (stdout, stderr) = (String::from_utf8_lossy(&output.stdout), String::from_utf8_lossy(&output.stderr));
    assert!(output.status.success(), "{command:?}: {}\n{stdout}{stderr}", output.status);
}

/// A source in a folder named `apple` gets the flags of `vimage-apple`.
fn compile(source: &Path, standard: &str) -> Command {
    let mut build = cc::Build::new();
    build.target(&target()).host(OWN_TARGET).opt_level(1).debug(!is_msvc()).cargo_metadata(false);
    build.cpp(standard.starts_with("c++")).warnings(!is_msvc()).include(in_checkout("include"));
    if source.parent().unwrap().ends_with("apple") {
        build.define("VIMAGE_COREGRAPHICS", None).include(in_checkout("include/apple"));
    }
    let mut command = build.get_compiler().to_command();
    if is_msvc() {
        // It has no C99 mode.
        command.args([&format!("-std:{}", standard.replace("99", "11")), "-W3", "-EHsc", "-D_CRT_SECURE_NO_WARNINGS"]);
    } else {
        command.args([&format!("-std={standard}"), "-Wall", "-Wextra", "-pedantic", "-Werror"]);
    }
    command.arg(source).current_dir(scratch(""));
    command
}

fn link_arguments() -> Vec<String> {
    // Cargo leaves the shared library beside the tests, and lets them find it there.
    let beside = || env::current_exe().unwrap().parent().unwrap().to_str().unwrap().to_owned();
    let folder = env::var("VIMAGE_C_LIBRARY").unwrap_or_else(|_| beside());
    match words("VIMAGE_C_LINK") {
        given if !given.is_empty() => given,
        _ if is_msvc() => vec![format!("{folder}/vimage.dll.lib")],
        _ if is_windows() => vec![format!("{folder}/libvimage.dll.a")],
        _ => [
            &format!("-L{folder}"),
            &format!("-Wl,--disable-new-dtags,-rpath,{folder}"),
            "-lvimage",
            "-lm",
            "-ldl",
            "-pthread",
        ]
        .map(str::to_owned)
        .into(),
    }
}

fn build_and_run(source: &Path) {
    let standard = if source.extension().unwrap() == "cpp" { "c++17" } else { "c99" };
    let program =
        scratch(source.file_stem().unwrap().to_str().unwrap()).with_extension(if is_windows() { "exe" } else { "" });
    let output = format!("{}{}", if is_msvc() { "-Fe" } else { "-o" }, program.display());
    succeeds(compile(source, standard).arg(output).args(link_arguments()));

    let line = [words("VIMAGE_C_RUNNER"), vec![program.to_str().unwrap().to_owned()]].concat();
    let (mut command, levels) = (Command::new(&line[0]), words("VIMAGE_C_LEVELS"));
    command.args(&line[1..]);
    if levels.is_empty() {
        succeeds(&mut command);
    }
    for level in levels {
        succeeds(command.env("VIMAGE_SIMD", level));
    }
}

#[test]
fn portable_programs_pass() {
    ["c-tests", "c-tests/apple"]
        .iter()
        .flat_map(|folder| files(folder, &["c", "cpp"]))
        .for_each(|source| build_and_run(&source));
}

#[test]
fn the_platforms_programs_pass() {
    let folders: &[&str] = match (is_windows(), words("VIMAGE_C_RUNNER").is_empty()) {
        (true, _) => &["c-tests/windows"],
        (false, true) => &["c-tests/linux", "c-tests/native"],
        // The native ones change limits and fork among threads. QEMU 7 aborts on that, and to valgrind
        // the memory of the threads that a child does not inherit is a leak.
        (false, false) => &["c-tests/linux"],
    };
    folders.iter().flat_map(|folder| files(folder, &["c"])).for_each(|source| build_and_run(&source));
}

#[test]
fn the_documented_programs_pass() {
    for (page, source) in [("README.md", "readme.c"), ("docs/converter.md", "apple/nv12.c")] {
        let (text, source) = (fs::read_to_string(in_checkout(page)).unwrap(), scratch(source));
        fs::write(&source, text.split("```").find_map(|block| block.strip_prefix('c')).unwrap()).unwrap();
        build_and_run(&source);
    }
}

#[test]
fn each_header_stands_alone_in_each_language() {
    let folders = [
        ("Accelerate", "", "vImage_Buffer"),
        ("vImage", "", "vImage_Buffer"),
        ("Accelerate", "apple/", "vImage_CGImageFormat"),
        ("apple/CoreFoundation", "apple/", "CFIndex"),
        ("apple/CoreGraphics", "apple/", "CGSize"),
        ("apple/CoreVideo", "apple/", "CVReturn"),
    ];
    for (folder, package, declared) in folders {
        for header in files(&format!("include/{folder}"), &["h"]) {
            let included = header.strip_prefix(header.ancestors().nth(2).unwrap()).unwrap().display();
            for (name, standard) in [("alone.c", "c99"), ("alone.c", "c11"), ("alone.cpp", "c++17")] {
                let source = scratch(&format!("{package}{name}"));
                fs::write(&source, format!("#include <{included}>\n{declared} variable;\n")).unwrap();
                succeeds(compile(&source, standard).arg(if is_msvc() { "-Zs" } else { "-fsyntax-only" }));
            }
        }
    }
}
