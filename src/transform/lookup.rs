//! Tables indexed by an 8-bit sample.

use crate::error::Result;
use crate::image::{Input, Kernel, Output, Pointwise, Span};
use crate::simd::ByteTable;
use crate::simd::prelude::*;

/// Replaces each source byte by its `N`-byte entry.
pub fn apply<const N: usize>(pixels: &Pointwise<'_>, entries: &[[u8; N]; 256]) -> Result {
    let planes = std::array::from_fn(|byte| ByteTable::new(std::array::from_fn(|index| entries[index][byte])));
    pixels.apply(&Lookup { entries, planes })
}

/// Applies `curve`, from floats to `N`-byte samples, to 8-bit sources standing for value/255.
pub fn apply_curve<const N: usize>(pixels: &Pointwise<'_>, curve: &impl Kernel) -> Result {
    let inputs: [f32; 256] = std::array::from_fn(|value| value as f32 / 255.0);
    let mut entries = [[0; N]; 256];
    Pointwise::of_slices(&inputs, &mut entries).apply(curve)?;
    apply(pixels, &entries)
}

struct Lookup<'a, const N: usize> {
    entries: &'a [[u8; N]; 256],
    /// One table for each byte of an entry.
    planes: [ByteTable; N],
}

impl<const N: usize> Kernel for Lookup<'_, N> {
    #[inline(always)]
    fn run<S: Isa>(&self, simd: S, span: Span<'_>) {
        // A local copy cannot alias the destination, so it stays in registers.
        let planes = self.planes;
        for ([source], [dest]) in span.blocks(S::BYTES, [1], [N]) {
            if const { N == 1 || matches!(S::KIND, Kind::Avx512) } {
                look_up_bytes(simd, &planes, source, dest);
            } else {
                for lane in 0..S::BYTES {
                    dest.set(lane, self.entries[usize::from(source.get::<u8>(lane))]);
                }
            }
        }
    }
}

#[inline(always)]
fn look_up_bytes<S: Isa>(simd: S, planes: &[ByteTable], source: Input<'_>, dest: Output<'_>) {
    let index: S::u8s = source.vector(simd, 0);
    match planes {
        [only] => dest.set_vector::<S, _>(0, only.look_up::<S>(index)),
        [low, high] => {
            let (first, second) = low.look_up::<S>(index).interleave(high.look_up::<S>(index));
            dest.set_vectors::<S, _, 2>([first, second]);
        }
        _ => {
            let [a, b, c, d] = four!(i => planes[i].look_up::<S>(index));
            let (ac, bd) = (a.interleave(c), b.interleave(d));
            let (first, second) = (ac.0.interleave(bd.0), ac.1.interleave(bd.1));
            dest.set_vectors::<S, _, 4>([first.0, first.1, second.0, second.1]);
        }
    }
}
