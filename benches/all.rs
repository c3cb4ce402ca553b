//! `make bench-all`: every pixel function on one thread at 1080p, by its speed beside a `memcpy` that
//! reads and writes as many bytes.

use std::hint::black_box;
use std::time::{Duration, Instant};
use vimage_harness::cases::Entry;
use vimage_harness::dice::Mode;
use vimage_harness::*;

const SIZE: Size = (1920, 1080);

/// The median of several runs, after one that warms the caches.
fn time(mut run: impl FnMut()) -> f64 {
    run();
    let (start, mut times) = (Instant::now(), Vec::new());
    while times.len() < 3 || (times.len() < 15 && start.elapsed() < Duration::from_millis(30)) {
        let before = Instant::now();
        run();
        times.push(before.elapsed().as_secs_f64());
    }
    times.sort_by(f64::total_cmp);
    times[times.len() / 2]
}

/// The ratio to `memcpy`, and the seconds.
fn measure(entry: &Entry) -> (f64, f64) {
    let case = entry.benchmark();
    let (sources, mut dests) = case.generate(SIZE, &mut Dice::new(0, Mode::Typical).rng);
    let half_traffic = sources.iter().chain(&dests).map(|image| image.bytes.len()).sum::<usize>() / 2;
    let (from, mut to) = (vec![1u8; half_traffic], vec![2u8; half_traffic]);
    let source_buffers: Vec<_> = sources.iter().map(Pixels::buffer).collect();
    let dest_buffers: Vec<_> = dests.iter_mut().map(Pixels::buffer_mut).collect();
    let seconds = time(|| assert_eq!(case.invoke(&source_buffers, &dest_buffers, kvImageDoNotTile as u32), 0));
    (time(|| black_box(&mut to).copy_from_slice(&from)) / seconds, seconds)
}

fn main() {
    let only = std::env::args().skip(1).find(|argument| argument != "--bench").unwrap_or_default();
    let entries = cases::all().into_iter().filter(|entry| entry.name.contains(&only));
    let mut rows: Vec<_> = entries.map(|entry| (measure(&entry), entry.name)).collect();
    rows.sort_by(|a, b| b.0.0.total_cmp(&a.0.0));
    println!("ratio       ms  function, on {}", simd_level());
    for ((ratio, seconds), name) in rows {
        println!("{ratio:5.2} {:8.3}  {name}", seconds * 1e3);
    }
}
