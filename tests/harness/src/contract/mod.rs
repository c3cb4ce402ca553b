//! The rules that every pixel function follows, checked on any [`Case`].

mod extremes;
mod layouts;
mod refusals;
pub mod scene;

pub use layouts::at_size;

use crate::cases::Entry;
use crate::dice::Mode;
use crate::*;
use fastrand::Rng;

/// Checks every function of a family. `VIMAGE_TEST_ONLY` selects those whose name contains it.
pub fn check_all(entries: Vec<Entry>) {
    let only = std::env::var("VIMAGE_TEST_ONLY").unwrap_or_default();
    // Under an emulator a smaller image takes long enough to be shared among threads.
    let tiled_bytes = effort(6 << 20, 1 << 20);
    for entry in entries.iter().filter(|entry| entry.name.contains(&only)) {
        // Every seed meets the reference; the first two meet all the rules.
        for seed in 0..effort(12, 6) {
            let case = entry.case(seed, if seed == 0 { Mode::Typical } else { Mode::Varied });
            let rng = &mut Rng::with_seed(seed);
            for size in [(1, 1), (rng.usize(2..20), rng.usize(2..20)), (rng.usize(64..200), rng.usize(2..6))] {
                let (sources, dests) = case.generate(size, rng);
                case.verify(&sources, &dests);
            }
            if seed < 2 {
                layouts::check(&case, rng);
                refusals::check(&case, rng);
            }
            if seed < 4 {
                extremes::poison_is_local(&case, rng);
            }
            if seed == 1 {
                extremes::strips(&case, rng);
                layouts::between_guard_pages(&case, rng);
                layouts::many_rows(&case, rng);
                tiled_equals_untiled(&case, tiled_bytes, rng);
            }
        }
    }
}

/// On an image with about this many bytes in all its planes.
pub fn tiled_equals_untiled(case: &Case, bytes: usize, rng: &mut Rng) {
    let width = 1009;
    let pixel_bytes: usize = case.sources.iter().chain(&case.dests).map(|port| port.format.bytes()).sum();
    let (sources, dests) = case.generate((width, (bytes / pixel_bytes / width).max(8)), rng);
    let untiled = case.run(&sources, &dests, kvImageDoNotTile as u32);
    assert!(case.run(&sources, &dests, 0) == untiled, "{}: tiled differs from untiled", case.name);
    scene::Scene::apart(&sources, &dests, scene::Layout::Odd).expect_results(case, &untiled, "tiled with padding");
}
