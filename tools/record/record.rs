//! Runs each function in a process of its own, since the other library may crash or hang.

use crate::format::{HEADING, Line, Outcome};
use crate::{Result, SEEDS, Trial};
use std::process::Command;
use std::{env, fs};
use vimage_harness::{api, cases};

const SECONDS_FOR_A_CALL: u32 = 20;

pub fn all(file: &str, libraries: &[String]) -> Result {
    let frameworks = ["Accelerate", "CoreFoundation", "CoreGraphics", "CoreVideo"];
    let libraries = match libraries {
        [] if cfg!(target_os = "macos") => {
            frameworks.map(|name| format!("/System/Library/Frameworks/{name}.framework/{name}")).to_vec()
        }
        [] => return Err("name the other vImage, as in: make record LIBRARY=path/to/libvimage.so".into()),
        given => given.to_vec(),
    };
    api::load(&libraries)?;
    let (mut text, entries) =
        (format!("{HEADING}{} on {} {}\n", libraries[0], env::consts::ARCH, env::consts::OS), cases::all());
    for entry in &entries {
        let mut seed = 0;
        while seed < SEEDS {
            let child = Command::new(env::current_exe()?)
                .args(["one", entry.name, &seed.to_string()])
                .args(&libraries)
                .output()?;
            // The other library may print too.
            let printed = String::from_utf8_lossy(&child.stdout);
            for line in printed.lines().filter_map(Line::parse).filter(|line| line.name == entry.name) {
                text += &line.text();
                seed = line.seed + 1;
            }
            if seed < SEEDS {
                let how = if child.status.code() == Some(api::MISSING) { "missing" } else { "crashed" };
                text += &Line { name: entry.name.to_owned(), seed, outcome: Outcome::Failed(how.to_owned()) }.text();
                seed = if how == "missing" { SEEDS } else { seed + 1 };
            }
        }
    }
    fs::write(file, text).map_err(|error| format!("{file}: {error}"))?;
    println!("Recorded {} functions in {file}", entries.len());
    Ok(())
}

/// Prints one function's lines, from this seed on.
pub fn one(name: &str, first_seed: &str, libraries: &[String]) -> Result {
    api::load(libraries)?;
    let entry = cases::named(name);
    for seed in first_seed.parse()?..SEEDS {
        // SAFETY: it only ends this process.
        unsafe { libc::alarm(SECONDS_FOR_A_CALL) };
        let trial = Trial::new(&entry, seed);
        let (code, results) = trial.run();
        let planes = results.into_iter().map(|pixels| pixels.bytes).collect();
        let outcome = Outcome::Returned { fingerprint: trial.fingerprint(), code, planes };
        print!("{}", Line { name: name.to_owned(), seed, outcome }.text());
    }
    Ok(())
}
