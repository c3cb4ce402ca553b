//! Each function's speed beside a `memcpy` that reads and writes as many bytes, flagged if its time for
//! a pixel jumps with the image's size.

use crate::time;
use std::hint::black_box;
use vimage_harness::cases::Entry;
use vimage_harness::dice::Mode;
use vimage_harness::*;

const SIZES: [(&str, Size); 4] =
    [("cache", (256, 128)), ("1080p", (1920, 1080)), ("4K", (3840, 2160)), ("8K", (7680, 4320))];
/// Sizes grow until the result has this many bytes, which is past every threshold in the library.
const LARGE_RESULT: usize = 24 << 20;
/// A larger image may cost this much more than a smaller one and a `memcpy` together.
const JUMP: f64 = 1.25;

/// Nanoseconds for a pixel.
#[derive(Clone, Copy)]
struct Cost {
    function: f64,
    memcpy: f64,
}

/// `spare` is memory for the `memcpy`, which is kept because mapping it takes longer than copying.
fn measure(case: &Case, size: Size, spare: &mut Vec<u8>) -> Cost {
    let (sources, mut dests) = case.generate(size, &mut Dice::new(0, Mode::Typical).rng);
    let half_traffic = sources.iter().chain(&dests).map(|image| image.bytes.len()).sum::<usize>() / 2;
    spare.resize(spare.len().max(2 * half_traffic), 1);
    let (from, to) = spare[..2 * half_traffic].split_at_mut(half_traffic);
    let source_buffers: Vec<_> = sources.iter().map(Pixels::buffer).collect();
    let dest_buffers: Vec<_> = dests.iter_mut().map(Pixels::buffer_mut).collect();
    let scale = 1e9 / (size.0 * size.1) as f64;
    Cost {
        function: scale * time(|| assert_eq!(case.invoke(&source_buffers, &dest_buffers, kvImageDoNotTile as u32), 0)),
        memcpy: scale * time(|| black_box(&mut *to).copy_from_slice(from)),
    }
}

/// The costs at the first three sizes, and at 8K if 4K is not yet large.
fn measure_sizes(entry: &Entry, spare: &mut Vec<u8>) -> Vec<Cost> {
    let (case, (width, height)) = (entry.benchmark(), SIZES[2].1);
    let result_bytes = case.dests.iter().map(|port| port.format.bytes() * width * height).sum::<usize>();
    let count = if (1..LARGE_RESULT).contains(&result_bytes) { 4 } else { 3 };
    SIZES[..count].iter().map(|&(_, size)| measure(&case, size, spare)).collect()
}

/// The first size that is slower than the one before by more than waiting for memory explains.
fn jump(costs: &[Cost]) -> Option<&'static str> {
    let index = costs.windows(2).position(|pair| pair[1].function > JUMP * (pair[0].function + pair[1].memcpy))?;
    Some(SIZES[index + 1].0)
}

pub fn report(entries: &[Entry]) {
    let spare = &mut Vec::new();
    let mut rows: Vec<_> = entries.iter().map(|entry| (measure_sizes(entry, spare), entry)).collect();
    // A slow moment of the machine is no jump, so one must show again later.
    for _ in 0..3 {
        for (costs, entry) in rows.iter_mut().filter(|(costs, _)| jump(costs).is_some()) {
            *costs = measure_sizes(entry, spare);
        }
    }
    let ratio = |costs: &[Cost]| costs[1].memcpy / costs[1].function;
    rows.sort_by(|a, b| ratio(&b.0).total_cmp(&ratio(&a.0)));
    println!("On {}: speed over memcpy at 1080p, then nanoseconds for a pixel", simd_level());
    println!("ratio{}  function", SIZES.map(|(name, _)| format!("{name:>8}")).concat());
    for (costs, Entry { name, .. }) in &rows {
        let times: String = costs.iter().map(|cost| format!("{:8.3}", cost.function)).collect();
        let flag = jump(costs).map(|size| format!("  JUMPS at {size}")).unwrap_or_default();
        println!("{:5.2}{times:32}  {name}{flag}", ratio(costs));
    }
    println!("{} of {} functions jump", rows.iter().filter(|(costs, _)| jump(costs).is_some()).count(), rows.len());
}
