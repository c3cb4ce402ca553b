//! Lookups in tables of floats that fit in a few registers.

#![cfg_attr(not(target_arch = "x86_64"), expect(unused_variables, reason = "only x86 permutes whole lanes"))]

use super::gather::gather;
use super::isa::{Isa, Kind, four, specialize};
use fearless_simd::prelude::*;

/// The most entries that [`pick`] finds sooner than a gather does.
const fn pickable<S: Isa>() -> usize {
    match S::KIND {
        Kind::Avx512 => 64,
        Kind::Avx2 | Kind::Neon => 32,
        Kind::Sse4_2 => 8,
        Kind::Sse2 | Kind::Scalar => 1,
    }
}

/// The entries of `table`, whose length is a constant power of two from 4 up. It holds the indices from
/// `first`, a multiple of that length; any other index gives an unspecified float.
#[inline(always)]
pub fn pick<S: Isa>(table: &[f32], index: S::u32s, first: u32) -> S::f32s {
    if table.len() > pickable::<S>() {
        gather::<S>(table, index & (table.len() as u32 - 1))
    } else if const { S::BYTES == 16 } {
        let start = 0x0302_0100u32.wrapping_sub(first.wrapping_mul(0x0404_0404));
        pick_bytes::<S>(table, (index * 0x0404_0404 + start).bitcast())
    } else {
        pick_lanes::<S>(table, index)
    }
}

/// For the levels that shuffle bytes. Each byte of a lane has its own index.
#[inline(always)]
fn pick_bytes<S: Isa>(table: &[f32], bytes: S::u8s) -> S::f32s {
    let v: [S::f32s; 4] = four!(i => vector_of(bytes.token(), table, i));
    match table.len() {
        4 => v[0].swizzle_dyn(bytes),
        8 => v[0].concat_swizzle_dyn(v[1], bytes),
        _ => {
            specialize!(Neon, {
                let low = vqtbl4q_u8(raw(v), raw(bytes));
                let high: [S::f32s; 4] = four!(i => vector_of(bytes.token(), table, 4 + i));
                if table.len() == 16 { low } else { vqtbx4q_u8(low, raw(high), raw(bytes ^ 64)) }
            });
            unreachable!("no other level picks among so many")
        }
    }
}

/// For the levels that permute whole lanes, which they do modulo the length.
#[inline(always)]
fn pick_lanes<S: Isa>(table: &[f32], index: S::u32s) -> S::f32s {
    let (simd, lanes) = (index.token(), S::f32s::LEN);
    if table.len() == 4 {
        // Within 128-bit blocks, which AMD does twice as fast.
        let block: S::f32s = super::integer::repeat_lanes(simd, [table[0], table[1], table[2], table[3]]);
        specialize!(Avx512, _mm512_permutevar_ps(raw(block), raw(index)));
        specialize!(Avx2, _mm256_permutevar_ps(raw(block), raw(index)));
    }
    if table.len() < lanes {
        specialize!(Avx512, {
            _mm512_permutexvar_ps(
                raw(index),
                _mm512_broadcast_f32x8(bytemuck::pod_read_unaligned(bytemuck::cast_slice(table))),
            )
        });
    }
    let v: [S::f32s; 4] = four!(i => vector_of(simd, table, i));
    match table.len() / lanes {
        1 => permute::<S>(v[0], index),
        2 => permute_pair::<S>(v[0], v[1], index),
        _ => by_bit::<S>(permute_pair::<S>(v[0], v[1], index), permute_pair::<S>(v[2], v[3], index), index, 2 * lanes),
    }
}

/// Vector `index` of `table`, which starts over where it ends.
#[inline(always)]
fn vector_of<S: Isa>(simd: S, table: &[f32], index: usize) -> S::f32s {
    S::f32s::from_slice(simd, &table[index * S::f32s::LEN % table.len()..][..S::f32s::LEN])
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
