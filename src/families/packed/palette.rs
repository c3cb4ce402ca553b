//! The greys that pixels of 1, 2 or 4 bits stand for.

use crate::engine::error::{Fault, Result};
use crate::engine::image::Plane;
use crate::engine::memory;
use std::array::from_fn;

#[derive(Clone, Copy, PartialEq)]
pub struct Palette {
    pub bits: usize,
    /// Those past the palette's end are zeros.
    pub(super) greys: [u8; 16],
}

impl Palette {
    /// There must be 2, 4 or 16.
    pub fn new(greys: &[u8]) -> Self {
        Self { bits: greys.len().ilog2() as usize, greys: from_fn(|index| greys.get(index).copied().unwrap_or(0)) }
    }

    /// From black to white in equal steps.
    pub fn even(bits: usize) -> Self {
        Self::new(&from_fn::<u8, 16, _>(|index| (index * 255 / ((1 << bits) - 1)) as u8)[..1 << bits])
    }

    pub fn greys(&self) -> &[u8] {
        &self.greys[..1 << self.bits]
    }

    pub fn require_ascending(&self) -> Result {
        let rule = "must ascend, or be all zeros";
        self.greys()
            .windows(2)
            .try_for_each(|pair| Fault::Parameter.unless(pair[0] <= pair[1], "colors", pair[1], rule))
    }

    /// The palette with the least squared error on `source`, which must have pixels. For dither, which cannot
    /// reach past a palette's ends, those are the darkest and the lightest pixel.
    pub fn fitted(bits: usize, source: Plane<'_>, dithers: bool) -> Result<Self> {
        let mut counts = [0u64; 256];
        for row in (0..source.height()).map(|y| source.row(y)) {
            (0..row.len()).for_each(|x| counts[usize::from(row.get::<u8>(x))] += 1);
        }
        // For each grey that occurs, the count and the sum of the pixels before it.
        let (mut present, mut totals) = (memory::reserved(256)?, memory::reserved::<(f64, f64)>(257)?);
        totals.push((0.0, 0.0));
        for (grey, count) in (0..=255u8).zip(counts).filter(|&(_, count)| count > 0) {
            let (pixels, sum) = totals[present.len()];
            totals.push((pixels + count as f64, sum + count as f64 * f64::from(grey)));
            present.push(grey);
        }
        let run = |start: usize, end: usize| (totals[end].0 - totals[start].0, totals[end].1 - totals[start].1);
        let (clusters, last) = (present.len().min(1 << bits), present.len());

        // The error is least where the clusters' sum²/count is greatest. `best[end]` is that for the first `end` greys.
        let (mut best, mut starts) = ([f64::NEG_INFINITY; 257], [[0u8; 257]; 16]);
        best[0] = 0.0;
        for starts in &mut starts[..clusters] {
            for end in (0..=last).rev() {
                let score = |start: usize| best[start] + run(start, end).1.powi(2) / run(start, end).0;
                let winner = (0..end).map(|start| (score(start), start)).max_by(|a, b| a.0.total_cmp(&b.0));
                (best[end], starts[end]) = winner.map_or((f64::NEG_INFINITY, 0), |(score, start)| (score, start as u8));
            }
        }
        let (mut greys, mut end) = ([present[last - 1]; 16], last);
        for cluster in (0..clusters).rev() {
            let start = usize::from(starts[cluster][end]);
            (greys[cluster], end) = ((run(start, end).1 / run(start, end).0 + 0.5) as u8, start);
        }
        if dithers {
            (greys[0], greys[clusters - 1]) = (present[0], present[last - 1]);
        }
        Ok(Self::new(&greys[..1 << bits]))
    }
}
