//! `make bench-all`: every pixel function on one thread, at several sizes, with padded rows, in extreme shapes and at steep ratios.

mod heap;
mod padding;
mod ratios;
mod shapes;
mod sizes;

use std::time::{Duration, Instant};
use vimage_harness::cases::Entry;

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
    // `ONLY=padding` selects one report, `ONLY=Scale` some functions, and `ONLY=padding:Scale` both.
    let reports = [
        ("sizes", sizes::report as fn(&[Entry])),
        ("padding", padding::report),
        ("shapes", shapes::report),
        ("ratios", ratios::report),
    ];
    let (first, rest) = only.split_once(':').unwrap_or((&only, ""));
    let chosen = reports.iter().position(|report| report.0 == first);
    entries.retain(|entry| entry.name.contains(if chosen.is_some() { rest } else { &only }));
    for (_, report) in chosen.map_or(&reports[..], |index| &reports[index..=index]) {
        report(&entries);
    }
}
