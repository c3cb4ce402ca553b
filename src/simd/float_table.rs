//! A table of floats, looked up a vector at a time: by permutes while it fits a few registers.

use super::isa::{Isa, Kind, Quad, four, specialize};
use crate::image::Input;
use fearless_simd::prelude::*;

#[derive(Clone, Copy)]
pub struct FloatTable<'a> {
    /// The entries, followed by at least `PADDING` more floats.
    padded: &'a [f32],
    len: usize,
}

impl<'a> FloatTable<'a> {
    /// Floats that must follow the entries, so that whole vectors can be loaded.
    pub const PADDING: usize = 64;

    /// A table of the first `len` floats of `padded`.
    #[inline(always)]
    pub fn new(padded: &'a [f32], len: usize) -> Self {
        assert!((1..=i32::MAX as usize).contains(&len) && len + Self::PADDING <= padded.len());
        Self { padded, len }
    }

    /// An index past the end gives an unspecified float.
    #[inline(always)]
    pub fn look_up<S: Isa>(self, simd: S, index: [S::u32s; 4]) -> Quad<S> {
        let lanes = S::f32s::LEN;
        let [a, b, c, d] = four!(i => S::f32s::from_slice(simd, &self.padded[i * lanes..][..lanes]));
        if self.len == 1 {
            [S::f32s::splat(simd, self.padded[0]); 4]
        } else if const { matches!(S::KIND, Kind::Scalar | Kind::Sse2) } {
            four!(i => gather::<S>(&self.padded[..self.len], index[i]))
        } else if self.len <= lanes {
            four!(i => permute::<S>(a, index[i]))
        } else if self.len <= 2 * lanes {
            four!(i => permute_pair::<S>(a, b, index[i]))
        } else if const { matches!(S::KIND, Kind::Avx512) } && self.len <= 4 * lanes {
            four!(i => {
                let (low, high) = (permute_pair::<S>(a, b, index[i]), permute_pair::<S>(c, d, index[i]));
                index[i].simd_lt(2 * lanes as u32).select(low, high)
            })
        } else {
            four!(i => gather::<S>(&self.padded[..self.len], index[i]))
        }
    }
}

/// The byte indices of the floats at `index`, modulo `len`.
#[inline(always)]
fn byte_indices<S: Isa>(index: S::u32s, len: usize) -> S::u8s {
    ((index & (len as u32 - 1)) * 0x0404_0404 + 0x0302_0100).bitcast()
}

/// The lanes of `table` at `index`, modulo its length.
#[inline(always)]
pub fn permute<S: Isa>(table: S::f32s, index: S::u32s) -> S::f32s {
    specialize!(Avx512, _mm512_permutexvar_ps(raw(index), raw(table)));
    specialize!(Avx2, _mm256_permutevar8x32_ps(raw(table), raw(index)));
    table.swizzle_dyn(byte_indices::<S>(index, S::f32s::LEN))
}

/// The lanes of `low` followed by `high` at `index`, modulo their length.
#[inline(always)]
pub fn permute_pair<S: Isa>(low: S::f32s, high: S::f32s, index: S::u32s) -> S::f32s {
    specialize!(Avx512, _mm512_permutex2var_ps(raw(low), raw(index), raw(high)));
    specialize!(
        Avx2,
        _mm256_blendv_ps(raw(permute::<S>(low, index)), raw(permute::<S>(high, index)), raw(index << 28))
    );
    low.concat_swizzle_dyn(high, byte_indices::<S>(index, 2 * S::f32s::LEN))
}

/// The entries of `table` at `index`. An index past the end gives the last entry.
#[inline(always)]
pub fn gather<S: Isa>(table: &[f32], index: S::u32s) -> S::f32s {
    gather_words::<S>(Input::of(table), index).bitcast()
}

/// The 32-bit words of `table` at `index`. An index past the end gives the last word.
#[inline(always)]
pub fn gather_words<S: Isa>(table: Input<'_>, index: S::u32s) -> S::u32s {
    assert!((1..=i32::MAX as usize).contains(&(table.len() / 4)));
    let last = table.len() / 4 - 1;
    // Both gathers read at indices limited to `last`.
    specialize!(Avx512, _mm512_i32gather_epi32::<4>(raw(index.min(last as u32)), table.as_ptr().cast()));
    specialize!(Avx2, _mm256_i32gather_epi32::<4>(table.as_ptr().cast(), raw(index.min(last as u32))));
    S::u32s::from_fn(
        index.token(),
        #[inline(always)]
        |lane| table.get((index[lane] as usize).min(last)),
    )
}
