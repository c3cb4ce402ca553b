//! `make bench-all`: every pixel function on one thread, at several sizes and then in extreme shapes.

mod heap;
mod shapes;
mod sizes;

use std::time::{Duration, Instant};

/// The seconds of the quickest of several runs. The first few only fill the caches.
fn time(mut run: impl FnMut()) -> f64 {
    let (start, mut best) = (Instant::now(), f64::INFINITY);
    for _ in (0..20).take_while(|&count| count < 3 || start.elapsed() < Duration::from_millis(30)) {
        let before = Instant::now();
        run();
        best = best.min(before.elapsed().as_secs_f64());
    }
    best
}

fn main() {
    let only = std::env::args().skip(1).find(|argument| argument != "--bench").unwrap_or_default();
    let mut entries = vimage_harness::cases::all();
    // `ONLY=shapes` selects that run, for every function.
    if only != "shapes" {
        entries.retain(|entry| entry.name.contains(&only));
        sizes::report(&entries);
    }
    shapes::report(&entries);
}
