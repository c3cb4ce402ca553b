//! Each function's cost on padded frames and tiles, beside a packed image of like size.

use std::time::{Duration, Instant};
use vimage_harness::Case;
use vimage_harness::cases::Entry;
use vimage_harness::contract::scene::Layout;
use vimage_harness::padding::{Prepared, SHAPES, summary};

/// Work enough that reading the clock does not show.
const PIXELS_PER_TURN: usize = 50_000;

/// Each call's nanoseconds for a pixel: the quickest of several turns, which spread the machine's slow moments.
fn time_in_turns(calls: [&Prepared<'_>; 2]) -> [f64; 2] {
    let (start, mut best) = (Instant::now(), [f64::INFINITY; 2]);
    for _ in (0..40).take_while(|&turn| turn < 3 || start.elapsed() < Duration::from_millis(15)) {
        for (call, best) in calls.iter().zip(&mut best) {
            call.run();
            let (repeats, before) = (PIXELS_PER_TURN.div_ceil(call.pixels), Instant::now());
            (0..repeats).for_each(|_| call.run());
            *best = best.min(1e9 * before.elapsed().as_secs_f64() / (repeats * call.pixels) as f64);
        }
    }
    best
}

/// The padded image's nanoseconds for a pixel, and that over the packed one's.
fn measure(case: &Case, shape: usize, in_place: bool) -> Option<(f64, f64)> {
    let mut padded = Prepared::new(case, SHAPES[shape].0, Layout::Padded);
    let mut packed = Prepared::new(case, SHAPES[shape].1, Layout::Packed);
    if in_place && !(packed.work_in_place() && padded.work_in_place()) {
        return None;
    }
    let [padded, packed] = time_in_turns([&padded, &packed]);
    Some((padded, padded / packed))
}

pub fn report(entries: &[Entry]) {
    let columns = [(0, false), (1, false), (2, false), (2, true), (3, false)];
    let titles = columns.map(|(shape, in_place)| {
        let (width, height) = SHAPES[shape].0;
        format!("{width}x{height}{}", if in_place { " in place" } else { "" })
    });
    println!("\nPadded rows: nanoseconds for a pixel, and that over the cost in a packed image of like size");
    println!("{}  function", titles.each_ref().map(|title| format!("{title:>17}")).concat());
    let mut rows = Vec::new();
    for entry in entries {
        let case = entry.benchmark();
        let costs = columns.map(|(shape, in_place)| measure(&case, shape, in_place));
        let cells = costs.map(|cost| cost.map_or(" ".repeat(17), |(time, ratio)| format!("{time:11.3}{ratio:6.2}")));
        println!("{}  {}", cells.concat(), entry.name);
        rows.push((entry.name, costs));
    }
    for (column, title) in titles.iter().enumerate() {
        println!("{title}: {}", summary(rows.iter().filter_map(|(name, costs)| Some((*name, costs[column]?.1)))));
    }
}
