//! `make bench`: every pixel function on one thread at 1080p, with typical arguments.

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use std::cell::LazyCell;
use std::time::Duration;
use vimage_harness::dice::Mode;
use vimage_harness::*;

const SIZE: Size = (1920, 1080);

fn functions(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("1080p");
    group.throughput(Throughput::Elements((SIZE.0 * SIZE.1) as u64));
    group.sample_size(20).warm_up_time(Duration::from_millis(100)).measurement_time(Duration::from_millis(500));
    for entry in cases::all() {
        let case = entry.benchmark();
        // Lazy, so that functions which the filter leaves out cost nothing.
        let mut images = LazyCell::new(|| case.generate(SIZE, &mut Dice::new(0, Mode::Typical).rng));
        group.bench_function(entry.name, |bencher| {
            let (sources, dests) = &mut *images;
            let sources: Vec<_> = sources.iter().map(Pixels::buffer).collect();
            let dests: Vec<_> = dests.iter_mut().map(Pixels::buffer_mut).collect();
            bencher.iter(|| assert_eq!(case.invoke(&sources, &dests, kvImageDoNotTile as u32), 0));
        });
    }
}

criterion_group!(benches, functions);
criterion_main!(benches);
