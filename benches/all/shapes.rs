//! Each function's time and memory in extreme shapes, beside a square of as many pixels.

use crate::{heap, time};
use vimage_harness::cases::Entry;
use vimage_harness::cases::convolution::blur;
use vimage_harness::cases::frame::Frame;
use vimage_harness::cases::morphology::rectangle;
use vimage_harness::dice::Mode;
use vimage_harness::*;

const SQUARE: Size = (500, 500);
const STRIPS: [Size; 4] = [(250_000, 1), (1, 250_000), (31_250, 8), (8, 31_250)];
/// Source and destination, for the functions that take any two sizes.
const MISMATCHES: [(Size, Size); 6] = [
    ((250_000, 1), (1, 1)),
    ((1, 250_000), (1, 1)),
    ((1, 1), (250_000, 1)),
    ((1, 1), (1, 250_000)),
    ((8000, 2), (2, 8000)),
    ((2, 8000), (8000, 2)),
];
/// A row has a fixed cost of some vectors' work, which a strip one pixel wide pays for each pixel.
const SLOW_NANOSECONDS: f64 = 500.0;
/// Memory may be this multiple of the images, and a fixed amount more.
const HUNGRY: (usize, usize) = (8, 4 << 20);

struct Cost {
    shape: String,
    /// For each pixel of the larger image.
    nanoseconds: f64,
    peak_bytes: usize,
    image_bytes: usize,
}

/// The sizes are those of the work, from which the case derives its planes'.
fn measure(case: &Case, source: Size, dest: Size) -> Cost {
    let rng = &mut Dice::new(0, Mode::Typical).rng;
    let mut planes = |ports: &[Port], size: Size| ports.iter().map(|port| port.generate(size, rng)).collect::<Vec<_>>();
    let (sources, mut dests) = (planes(&case.sources, source), planes(&case.dests, dest));
    let source_buffers: Vec<_> = sources.iter().map(Pixels::buffer).collect();
    let dest_buffers: Vec<_> = dests.iter_mut().map(Pixels::buffer_mut).collect();
    let run = || assert_eq!(case.invoke(&source_buffers, &dest_buffers, kvImageDoNotTile as u32), 0, "{}", case.name);
    let images = || sources.iter().chain(&dests);
    let (from, to) = (images().next().expect("a plane"), &dests[0]);
    Cost {
        shape: format!("{}x{} to {}x{}", from.width, from.height, to.width, to.height),
        nanoseconds: 1e9 * time(run) / images().map(|image| image.width * image.height).fold(1, usize::max) as f64,
        peak_bytes: heap::peak_bytes(run),
        image_bytes: images().map(|image| image.bytes.len()).sum(),
    }
}

/// Kernels far larger than the image, for the filters whose work does not depend on the kernel.
fn huge_kernels() -> Vec<(String, Case)> {
    let each = |kernel: Size| {
        let frame = Frame::whole(U8.times(4), kernel);
        let cases = [
            ("vImageBoxConvolve_ARGB8888", blur(&frame, vimage::vImageBoxConvolve_ARGB8888, false)),
            ("vImageTentConvolve_ARGB8888", blur(&frame, vimage::vImageTentConvolve_ARGB8888, true)),
            ("vImageMax_ARGB8888", rectangle(&frame, vimage::vImageMax_ARGB8888, true)),
        ];
        cases.map(|(name, case)| (format!("{name}, kernel {}x{}", kernel.0, kernel.1), case))
    };
    [(17, 8001), (8001, 17)].into_iter().flat_map(each).collect()
}

pub fn report(entries: &[Entry]) {
    let mut cases: Vec<_> = entries.iter().map(|entry| (entry.name.to_string(), entry.benchmark())).collect();
    cases.extend(
        huge_kernels().into_iter().filter(|(name, _)| entries.iter().any(|entry| name.starts_with(entry.name))),
    );
    println!("\nNanoseconds for a pixel in a square and in the slowest shape, then megabytes in the hungriest");
    let mut flagged = 0;
    for (name, case) in &cases {
        let mismatches = MISMATCHES
            .into_iter()
            .filter(|_| case.small_source.is_none() && !case.needs_lines && !case.sources.is_empty());
        let shapes = STRIPS.map(|size| (size, size)).into_iter().chain(mismatches);
        let costs: Vec<_> = shapes.map(|(source, dest)| measure(case, source, dest)).collect();
        let excess = |cost: &Cost| cost.peak_bytes as f64 / (HUNGRY.0 * cost.image_bytes + HUNGRY.1) as f64;
        let slowest = costs.iter().max_by(|a, b| a.nanoseconds.total_cmp(&b.nanoseconds)).expect("shapes");
        let hungriest = costs.iter().max_by(|a, b| excess(a).total_cmp(&excess(b))).expect("shapes");
        let flags = [("  SLOW", slowest.nanoseconds > SLOW_NANOSECONDS), ("  HUNGRY", excess(hungriest) > 1.0)];
        let flags: String = flags.iter().filter(|flag| flag.1).map(|flag| flag.0).collect();
        flagged += usize::from(!flags.is_empty());
        println!(
            "{:7.2}{:8.2} {:26}{:7.2} {:26}{name}{flags}",
            measure(case, SQUARE, SQUARE).nanoseconds,
            slowest.nanoseconds,
            slowest.shape,
            hungriest.peak_bytes as f64 / 1e6,
            hungriest.shape,
        );
    }
    println!("{flagged} of {} are out of proportion", cases.len());
}
