//! Lookups in tables of floats that fit in a few registers.

#![cfg_attr(not(target_arch = "x86_64"), expect(unused_variables, reason = "only x86 permutes whole lanes"))]

use super::gather::gather;
use crate::simd::levels::isa::{Isa, Kind, four, specialize};
use fearless_simd::prelude::*;

/// The most entries that [`pick`] finds sooner than a gather does.
const fn pickable<S: Isa>() -> usize {
    match S::KIND {
        Kind::Avx512 => 64,
        Kind::Avx2 | Kind::Neon => 32,
        Kind::Sse2 | Kind::Sse4_2 => 1,
    }
}

/// The entries of `table`, whose length is a power of two from 4 up. It holds the indices from `first`,
/// a multiple of that length; any other index gives an unspecified float.
#[inline(always)]
pub fn pick<S: Isa, const N: usize>(table: &[f32; N], index: S::u32s, first: u32) -> S::f32s {
    if const { N > pickable::<S>() } {
        gather::<S>(table, index & (N as u32 - 1))
    } else if const { S::BYTES == 16 } {
        let start = 0x0302_0100u32.wrapping_sub(first.wrapping_mul(0x0404_0404));
        pick_bytes::<S, N>(table, (index * 0x0404_0404 + start).bitcast())
    } else {
        pick_lanes::<S, N>(table, index)
    }
}

/// For the levels that shuffle bytes. Each byte of a lane has its own index.
#[inline(always)]
fn pick_bytes<S: Isa, const N: usize>(table: &[f32; N], bytes: S::u8s) -> S::f32s {
    let simd = bytes.token();
    match const { N } {
        4 => vector_of(simd, table, 0).swizzle_dyn(bytes),
        8 => vector_of(simd, table, 0).concat_swizzle_dyn(vector_of(simd, table, 1), bytes),
        _ => {
            specialize!(Neon, {
                let low = vqtbl4q_u8(raw(four!(i => vector_of(simd, table, i))), raw(bytes));
                if const { N == 16 } {
                    low
                } else {
                    vqtbx4q_u8(low, raw(four!(i => vector_of(simd, table, 4 + i))), raw(bytes ^ 64))
                }
            });
            unreachable!("no other level picks among so many")
        }
    }
}

/// For the levels that permute whole lanes, which they do modulo the length.
#[inline(always)]
fn pick_lanes<S: Isa, const N: usize>(table: &[f32; N], index: S::u32s) -> S::f32s {
    let simd = index.token();
    if const { N == 4 } {
        // Within 128-bit blocks, which AMD does twice as fast.
        let block: S::f32s =
            crate::simd::arithmetic::integer::repeat_lanes(simd, [table[0], table[1], table[2], table[3]]);
        specialize!(Avx512, _mm512_permutevar_ps(raw(block), raw(index)));
        specialize!(Avx2, _mm256_permutevar_ps(raw(block), raw(index)));
    }
    match const { N / S::f32s::LEN } {
        0 => {
            specialize!(Avx512, _mm512_permutexvar_ps(raw(index), _mm512_broadcast_f32x8(raw(*table))));
            unreachable!("the other levels have eight lanes")
        }
        1 => permute::<S>(vector_of(simd, table, 0), index),
        2 => permute_pair::<S>(vector_of(simd, table, 0), vector_of(simd, table, 1), index),
        _ => {
            let [a, b, c, d] = four!(i => vector_of(simd, table, i));
            by_bit::<S>(permute_pair::<S>(a, b, index), permute_pair::<S>(c, d, index), index, N / 2)
        }
    }
}

#[inline(always)]
fn vector_of<S: Isa>(simd: S, table: &[f32], index: usize) -> S::f32s {
    S::f32s::from_slice(simd, &table[index * S::f32s::LEN..][..S::f32s::LEN])
}

#[inline(always)]
fn permute<S: Isa>(table: S::f32s, index: S::u32s) -> S::f32s {
    specialize!(Avx512, _mm512_permutexvar_ps(raw(index), raw(table)));
    specialize!(Avx2, _mm256_permutevar8x32_ps(raw(table), raw(index)));
    unreachable!("the other levels shuffle bytes")
}

#[inline(always)]
fn permute_pair<S: Isa>(low: S::f32s, high: S::f32s, index: S::u32s) -> S::f32s {
    specialize!(Avx512, _mm512_permutex2var_ps(raw(low), raw(index), raw(high)));
    by_bit::<S>(permute::<S>(low, index), permute::<S>(high, index), index, S::f32s::LEN)
}

/// `set` in the lanes whose index has `bit`, and `clear` elsewhere.
#[inline(always)]
fn by_bit<S: Isa>(clear: S::f32s, set: S::f32s, index: S::u32s, bit: usize) -> S::f32s {
    (index << (31 - bit.ilog2())).cast_signed().simd_lt(0).select(set, clear)
}
