//! A vector of bytes as two of 16-bit lanes, for pixels that share something with their neighbour.
//!
//! The halves are the even and the odd bytes, unless the level [widens in order](Isa::WIDENS_IN_ORDER).

use super::integer::{even_and_odd_bytes, mul_rounded, pack_bytes, repeat_block, times_byte};
use crate::simd::levels::isa::{Isa, four, opaque, specialize};
use fearless_simd::prelude::*;

/// The even and the odd bytes on every level, shifted left by `bits`, which is at most 7.
#[inline(always)]
pub fn spread_bytes<S: Isa>(bytes: S::u8s, bits: u32) -> [S::i16s; 2] {
    if const { S::BYTES > 16 } {
        // x86 does each in one multiplication, by signed bytes. So 128 must be −128.
        let (even, odd) = (times_byte::<S>(bytes, 1 << bits), times_byte::<S>(bytes, 256 << bits));
        return if bits == 7 { [-even, -odd] } else { [even, odd] };
    }
    let [even, odd] = even_and_odd_bytes::<S>(bytes);
    [(even << bits).cast_signed(), (odd << bits).cast_signed()]
}

/// The halves of `bytes`, shifted left by `bits`, which is at most 7.
#[inline(always)]
pub fn widen_to_halves<S: Isa>(bytes: S::u8s, bits: u32) -> [S::i16s; 2] {
    if const { S::WIDENS_IN_ORDER } {
        let (low, high) = bytes.widen();
        return [(low << bits).cast_signed(), (high << bits).cast_signed()];
    }
    spread_bytes::<S>(bytes, bits)
}

/// The sum of each two neighbours, in order.
#[inline(always)]
pub fn add_neighbours<S: Isa>([first, second]: [S::i16s; 2]) -> S::i16s {
    // Given the intrinsic, the compiler mixes it with later sums, and then needs three instructions for it.
    specialize!(Neon, {
        let (first, second): (int16x8_t, int16x8_t) = (raw(first), raw(second));
        let sums: int16x8_t;
        std::arch::asm!("addp {:v}.8h, {:v}.8h, {:v}.8h", lateout(vreg) sums, in(vreg) first, in(vreg) second,
            options(pure, nomem, nostack, preserves_flags));
        sums
    });
    first + second
}

/// Halves in which both neighbours have the same lane of `shared`.
#[inline(always)]
pub fn give_to_neighbours<S: Isa>(shared: S::i16s) -> [S::i16s; 2] {
    if const { S::WIDENS_IN_ORDER } { shared.interleave(shared).into() } else { [shared; 2] }
}

/// The first lane of each two, and the second, each repeated in the place of the other.
#[inline(always)]
pub fn twice_each<S: Isa>(pairs: S::i16s) -> [S::i16s; 2] {
    let [first, second, ..] = four!(i => {
        let pattern = repeat_block(pairs.token(), [0, 1, 0, 1, 4, 5, 4, 5, 8, 9, 8, 9, 12, 13, 12, 13]) + 2 * (i % 2) as u8;
        pairs.to_bytes().swizzle_dyn_within_blocks(opaque::<S>(pattern)).bitcast()
    });
    [first, second]
}

/// The even and the odd lanes of some halves.
#[inline(always)]
pub fn even_and_odd<S: Isa>([first, second]: [S::i16s; 2]) -> [S::i16s; 2] {
    if const { S::WIDENS_IN_ORDER } { first.deinterleave(second).into() } else { [first, second] }
}

/// The reverse of `even_and_odd`.
#[inline(always)]
pub fn halves_of<S: Isa>([even, odd]: [S::i16s; 2]) -> [S::i16s; 2] {
    if const { S::WIDENS_IN_ORDER } { even.interleave(odd).into() } else { [even, odd] }
}

/// Rounds off `BITS` fraction bits, halves up, and then does as `pack_bytes`.
#[inline(always)]
pub fn pack_rounded<S: Isa, const BITS: i32>([first, second]: [S::i16s; 2]) -> S::u8s {
    specialize!(Neon, vqrshrun_high_n_s16::<BITS>(vqrshrun_n_s16::<BITS>(raw(first)), raw(second)));
    let factor = S::i16s::splat(first.token(), 1 << (15 - BITS));
    pack_bytes::<S>(mul_rounded::<S>(first, factor), mul_rounded::<S>(second, factor))
}

/// The bytes of two packed vectors in turn.
#[inline(always)]
pub fn riffle<S: Isa>(packed: S::u8s) -> S::u8s {
    let pattern = repeat_block(packed.token(), [0, 8, 1, 9, 2, 10, 3, 11, 4, 12, 5, 13, 6, 14, 7, 15]);
    packed.swizzle_dyn_within_blocks(opaque::<S>(pattern))
}

/// The bytes of two packed halves, in their own order.
#[inline(always)]
pub fn join_halves<S: Isa>(packed: S::u8s) -> S::u8s {
    if const { S::WIDENS_IN_ORDER } { packed } else { riffle::<S>(packed) }
}
