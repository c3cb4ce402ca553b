//! Transposes and reversals: moving lanes between rows, or along one.

use crate::simd::arithmetic::integer::{zip_high_bytes, zip_high_words, zip_low_bytes, zip_low_words};
use crate::simd::levels::isa::{Isa, Kind, specialize};
use crate::simd::views::byte_views::Input;
use fearless_simd::prelude::*;

macro_rules! by_sample_size {
    ($name:ident) => {
        #[inline(always)]
        pub fn $name<S: Isa, const SIZE: usize>(a: S::u8s, b: S::u8s) -> (S::u8s, S::u8s) {
            if const { SIZE == 1 } {
                a.$name(b)
            } else if const { SIZE == 2 } {
                let (first, second) = a.bitcast::<S::u16s>().$name(b.bitcast::<S::u16s>());
                (first.to_bytes(), second.to_bytes())
            } else {
                let (first, second) = a.bitcast::<S::u32s>().$name(b.bitcast::<S::u32s>());
                (first.to_bytes(), second.to_bytes())
            }
        }
    };
}
by_sample_size!(interleave);
by_sample_size!(deinterleave);

/// The 16-byte blocks of `a` and `b` in turn.
#[inline(always)]
pub fn interleave_blocks<S: Isa>(a: S::u8s, b: S::u8s) -> [S::u8s; 2] {
    specialize!(
        Avx512,
        [
            _mm512_permutex2var_epi64(raw(a), _mm512_setr_epi64(0, 1, 8, 9, 2, 3, 10, 11), raw(b)),
            _mm512_permutex2var_epi64(raw(a), _mm512_setr_epi64(4, 5, 12, 13, 6, 7, 14, 15), raw(b)),
        ]
    );
    specialize!(
        Avx2,
        [_mm256_permute2x128_si256::<0x20>(raw(a), raw(b)), _mm256_permute2x128_si256::<0x31>(raw(a), raw(b))]
    );
    [a, b]
}

/// The reverse of `interleave_blocks`.
#[inline(always)]
pub fn deinterleave_blocks<S: Isa>(a: S::u8s, b: S::u8s) -> [S::u8s; 2] {
    specialize!(Avx512, [_mm512_shuffle_i64x2::<0x88>(raw(a), raw(b)), _mm512_shuffle_i64x2::<0xDD>(raw(a), raw(b))]);
    interleave_blocks::<S>(a, b)
}

/// Interleaves as many vectors as one has groups of `WORDS` 32-bit words, a group at a time; or with `UNDO`, the reverse.
#[inline(always)]
pub fn interleave_rows<S: Isa, const WORDS: usize, const UNDO: bool>(vectors: &mut [S::u8s; 16]) {
    let count = S::BYTES / 4 / WORDS;
    if const { matches!(S::KIND, Kind::Avx2) } {
        // Shuffles between the halves of a vector are slow, so only the last step has any.
        let (side, mut halves) = (count / 2, [*vectors; 2]);
        halves[1][..side].copy_from_slice(&vectors[side..count]);
        for half in &mut halves {
            match const { WORDS } {
                1 => transpose_blocks::<S, 4>(half),
                2 => transpose_blocks::<S, 8>(half),
                _ => {}
            }
        }
        for row in 0..side {
            [vectors[row], vectors[side + row]] = interleave_blocks::<S>(halves[0][row], halves[1][row]);
        }
        return;
    }
    macro_rules! as_lanes {
        ($lanes:ident, $a:ident, $b:ident) => {{
            let (a, b) = ($a.bitcast::<S::$lanes>(), $b.bitcast::<S::$lanes>());
            let (first, second) = if const { UNDO } { a.deinterleave(b) } else { a.interleave(b) };
            [first.to_bytes(), second.to_bytes()]
        }};
    }
    for _ in 0..count.ilog2() {
        let before = *vectors;
        for index in 0..count / 2 {
            let (apart, adjacent) = ([index, index + count / 2], [2 * index, 2 * index + 1]);
            let (from, to) = if UNDO { (adjacent, apart) } else { (apart, adjacent) };
            let (a, b) = (before[from[0]], before[from[1]]);
            [vectors[to[0]], vectors[to[1]]] = match const { WORDS } {
                1 => as_lanes!(u32s, a, b),
                2 => as_lanes!(u64s, a, b),
                _ if UNDO => deinterleave_blocks::<S>(a, b),
                _ => interleave_blocks::<S>(a, b),
            };
        }
    }
}

/// Reverses the order of pixels of `SIZE` bytes.
#[inline(always)]
pub fn reverse_pixels<S: Isa, const SIZE: usize>(pixels: S::u8s) -> S::u8s {
    match const { SIZE } {
        1 => pixels.reverse(),
        2 => pixels.bitcast::<S::u16s>().reverse().to_bytes(),
        4 => pixels.bitcast::<S::u32s>().reverse().to_bytes(),
        8 => pixels.bitcast::<S::u64s>().reverse().to_bytes(),
        _ => {
            let halves: S::u64s = pixels.bitcast();
            S::u64s::from_fn(
                pixels.token(),
                #[inline(always)]
                |lane| halves[(S::u64s::LEN - 1 - lane) ^ 1],
            )
            .to_bytes()
        }
    }
}

/// A vector whose block `b` is the first 16 bytes of `block(b)`.
#[inline(always)]
pub fn load_blocks<'a, S: Isa>(simd: S, block: impl Fn(usize) -> Input<'a>) -> S::u8s {
    specialize!(Avx512, {
        let low = _mm512_inserti32x4::<1>(_mm512_castsi128_si512(block(0).get(0)), block(1).get(0));
        _mm512_inserti32x4::<3>(_mm512_inserti32x4::<2>(low, block(2).get(0)), block(3).get(0))
    });
    specialize!(Avx2, _mm256_set_m128i(block(1).get(0), block(0).get(0)));
    block(0).vector(simd, 0)
}

/// A vector of the first 32 bytes of each input, as far as it has room.
#[inline(always)]
pub fn load_double_blocks<S: Isa>(simd: S, inputs: [Input<'_>; 2]) -> S::u8s {
    specialize!(Avx512, _mm512_inserti64x4::<1>(_mm512_castsi256_si512(inputs[0].get(0)), inputs[1].get(0)));
    inputs[0].vector(simd, 0)
}

/// Transposes each square of `SIZE`-byte pixels that the same block of the first 16/`SIZE` vectors makes.
#[inline(always)]
pub fn transpose_blocks<S: Isa, const SIZE: usize>(vectors: &mut [S::u8s; 16]) {
    let side = 16 / SIZE;
    for _ in 0..side.ilog2() {
        let before = *vectors;
        for index in 0..side / 2 {
            [vectors[2 * index], vectors[2 * index + 1]] =
                zip_in_blocks::<S, SIZE>(before[index], before[index + side / 2]);
        }
    }
}

/// Interleaves the lower halves of each block, `SIZE` bytes at a time, and then the upper halves.
#[inline(always)]
pub fn zip_in_blocks<S: Isa, const SIZE: usize>(a: S::u8s, b: S::u8s) -> [S::u8s; 2] {
    if const { SIZE == 1 } {
        return [zip_low_bytes::<S>(a, b).to_bytes(), zip_high_bytes::<S>(a, b).to_bytes()];
    }
    if const { SIZE == 2 } {
        let (a, b) = (a.bitcast(), b.bitcast());
        return [zip_low_words::<S>(a, b).to_bytes(), zip_high_words::<S>(a, b).to_bytes()];
    }
    if const { SIZE == 4 } {
        specialize!(Avx512, [_mm512_unpacklo_epi32(raw(a), raw(b)), _mm512_unpackhi_epi32(raw(a), raw(b))]);
        specialize!(Avx2, [_mm256_unpacklo_epi32(raw(a), raw(b)), _mm256_unpackhi_epi32(raw(a), raw(b))]);
        return interleave::<S, 4>(a, b).into();
    }
    specialize!(Avx512, [_mm512_unpacklo_epi64(raw(a), raw(b)), _mm512_unpackhi_epi64(raw(a), raw(b))]);
    specialize!(Avx2, [_mm256_unpacklo_epi64(raw(a), raw(b)), _mm256_unpackhi_epi64(raw(a), raw(b))]);
    let (low, high) = a.bitcast::<S::u64s>().interleave(b.bitcast::<S::u64s>());
    [low.to_bytes(), high.to_bytes()]
}
