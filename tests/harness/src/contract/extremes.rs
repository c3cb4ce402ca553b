//! Extreme shapes are as right as ordinary ones, and an extreme value stays where it belongs.

use crate::*;
use fastrand::Rng;

/// Strips, with sides past the sizes of the drivers' blocks and pieces.
const SHAPES: [Size; 4] = [(1100, 1), (1, 300), (2, 131), (521, 2)];

pub fn strips(case: &Case, rng: &mut Rng) {
    for size in SHAPES {
        let (sources, dests) = case.generate(size, rng);
        case.verify(&sources, &dests);
        if case.small_source.is_none() && !case.needs_lines {
            // Any source will do, so here is one that lies the other way.
            case.verify(&case.generate((size.1, size.0), rng).0, &dests);
        }
    }
}

/// One NaN or infinity in a source changes no result that the reference leaves unchanged.
pub fn poison_is_local(case: &Case, rng: &mut Rng) {
    let (sources, dests) = case.generate((41, 23), rng);
    let float_sources: Vec<_> = (0..sources.len()).filter(|&index| sources[index].format.sample.is_float()).collect();
    let Some(&index) = rng.choice(&float_sources) else { return };
    let (expected, results, clean) =
        ((case.reference)(&sources, &dests), case.run(&sources, &dests, 0), &sources[index]);
    // Windows are padded differently near the edges and in the middle.
    let (width, height) = clean.size();
    for (x, y, poison) in
        [(width / 6, height / 5, f64::NAN), (width / 2, height / 2, f64::INFINITY), (width - 1, height - 1, f64::NAN)]
    {
        let (mut values, mut poisoned) = (clean.values(), sources.clone());
        values[(y * width + x) * clean.format.channels + rng.usize(..clean.format.channels)] = poison;
        poisoned[index] = Pixels::new(clean.format, clean.size(), values);
        let (now_expected, now) = ((case.reference)(&poisoned, &dests), case.run(&poisoned, &dests, 0));
        for plane in 0..dests.len() {
            let samples = results[plane].values().into_iter().zip(now[plane].values());
            for (sample, (before, after)) in samples.enumerate() {
                let allowed = now_expected[plane][sample];
                // Not every reference defines what becomes of the poisoned pixel itself.
                let is_own =
                    sample / dests[plane].format.channels == y * width + x && dests[plane].size() == clean.size();
                let unreached = !is_own && allowed == expected[plane][sample] && !allowed.nan && allowed.allows(before);
                assert!(
                    !unreached || allowed.allows(after),
                    "{}: {poison} at ({x}, {y}) reached sample {sample}",
                    case.name
                );
            }
        }
    }
}
