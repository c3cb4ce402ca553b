//! Lookups in tables too large for registers.
//!
//! Only AVX-512 uses the gather instruction. Many CPUs at the AVX2 level run it several times slower
//! than plain loads (Zen 2, and Skylake since its microcode fix for Downfall), and NEON has none.

use crate::simd::levels::isa::{Isa, four, specialize};
use crate::simd::shuffles::transpose::{load_blocks, transpose_blocks};
use crate::simd::views::byte_views::Input;
use fearless_simd::prelude::*;

/// The entries of `table` at `index`. An index past the end gives the last entry.
#[inline(always)]
pub fn gather<S: Isa>(table: &[f32], index: S::u32s) -> S::f32s {
    gather_words::<S>(Input::of(table), index).bitcast()
}

/// The 32-bit words of `table` at `index`. An index past the end gives the last word.
#[inline(always)]
pub fn gather_words<S: Isa>(table: Input<'_>, index: S::u32s) -> S::u32s {
    let (words, index) = (table.as_ptr().cast::<u32>(), limited::<S>(index, table.len() / 4));
    // The index is limited to the table.
    specialize!(Avx512, _mm512_i32gather_epi32::<4>(raw(index), words.cast()));
    let lanes = Lanes::of::<S>(index);
    S::u32s::from_fn(
        index.token(),
        #[inline(always)]
        // SAFETY: the index is limited to the table.
        |lane| unsafe { words.add(lanes.get(lane)).read_unaligned() },
    )
}

/// The words of `table` at `index`, and those after them. An index past the last pair gives that pair.
#[inline(always)]
pub fn gather_word_pairs<S: Isa>(table: Input<'_>, index: S::u32s) -> [S::u32s; 2] {
    let (words, index) = (table.as_ptr().cast::<u32>(), limited::<S>(index, (table.len() / 4).saturating_sub(1)));
    // The index is limited to the table.
    specialize!(Avx512, {
        let [low, high]: [__m256i; 2] = raw(index);
        let low: S::u32s = raw(_mm512_i32gather_epi64::<4>(low, words.cast()));
        <[S::u32s; 2]>::from(low.deinterleave(raw::<_, S::u32s>(_mm512_i32gather_epi64::<4>(high, words.cast()))))
    });
    let mut lanes = Lanes::default();
    lanes.set::<S>(index);
    // Each block of the results gets two pairs from the first vector, and two from the second.
    let mut vectors = [S::u64s::splat(index.token(), 0); 2];
    for (which, vector) in vectors.iter_mut().enumerate() {
        *vector = S::u64s::from_fn(
            index.token(),
            #[inline(always)]
            // SAFETY: the index is limited to the table.
            |pair| unsafe { words.add(lanes.get(pair / 2 * 4 + which * 2 + pair % 2)).cast::<u64>().read_unaligned() },
        );
    }
    let [first, second] = vectors;
    specialize!(
        Avx2,
        [_mm256_shuffle_ps::<0x88>(raw(first), raw(second)), _mm256_shuffle_ps::<0xDD>(raw(first), raw(second))]
    );
    first.bitcast::<S::u32s>().deinterleave(second.bitcast::<S::u32s>()).into()
}

/// Floats that must follow the last row of a [`LaneRows`] table.
pub const ROW_PADDING: usize = 3;

/// Each lane's own row of a table, read four floats at a time: one load instead of four.
pub struct LaneRows<'a, S: Isa> {
    simd: S,
    table: &'a [f32],
    row_len: usize,
    starts: Lanes,
}

impl<'a, S: Isa> LaneRows<'a, S> {
    /// Rows of `row_len` floats begin at `starts`. A start past the last row's gives that row.
    #[inline(always)]
    pub fn new(table: &'a [f32], row_len: usize, starts: S::u32s) -> Self {
        let count = table.len().saturating_sub(row_len).saturating_sub(ROW_PADDING - 1);
        Self { simd: starts.token(), table, row_len, starts: Lanes::of::<S>(limited::<S>(starts, count)) }
    }

    /// Four columns from `first` on. Those past the end of the row are unspecified.
    #[inline(always)]
    pub fn columns(&self, first: usize) -> [S::f32s; 4] {
        assert!(first < self.row_len);
        let (start, mut rows) = (self.table.as_ptr().wrapping_add(first), [S::u8s::splat(self.simd, 0); 16]);
        rows[..4].copy_from_slice(&four!(row => load_blocks(
            self.simd,
            #[inline(always)]
            // SAFETY: each start has a row and the padding after it, and `first` is in the row.
            |block| unsafe { Input::new(start.add(self.starts.get(4 * block + row)).cast(), 16) },
        )));
        transpose_blocks::<S, 4>(&mut rows);
        four!(column => rows[column].bitcast())
    }
}

/// Each lane's own run of bytes in a table.
pub struct LaneWindows<'a> {
    table: Input<'a>,
    len: usize,
    starts: &'a Lanes,
}

impl<'a> LaneWindows<'a> {
    /// Runs of `len` bytes begin at `starts`, which are kept in `room`. One that would pass the table's end stops there.
    #[inline(always)]
    pub fn new<S: Isa>(table: Input<'a>, len: usize, starts: S::u32s, room: &'a mut Lanes) -> Self {
        limited::<S>(starts, (table.len() + 1).saturating_sub(len)).store_slice(&mut room.0[..S::u32s::LEN]);
        Self { table, len, starts: room }
    }

    #[inline(always)]
    pub fn get(&self, lane: usize) -> Input<'a> {
        // SAFETY: the start is limited so that the run is inside the table.
        unsafe { Input::new(self.table.as_ptr().add(self.starts.get(lane)), self.len) }
    }
}

#[inline(always)]
fn limited<S: Isa>(index: S::u32s, count: usize) -> S::u32s {
    assert!((1..=i32::MAX as usize).contains(&count));
    index.min(count as u32 - 1)
}

/// A vector's lanes, in memory. Loading one from there is cheaper than extracting it with shuffles.
#[derive(Default)]
#[repr(align(64))]
pub struct Lanes([u32; 16]);

impl Lanes {
    #[inline(always)]
    fn of<S: Isa>(index: S::u32s) -> Self {
        let mut lanes = [0; 16];
        index.store_slice(&mut lanes[..S::u32s::LEN]);
        Self(lanes)
    }

    /// With one store, which the compiler would otherwise split into one for each lane.
    #[inline(always)]
    fn set<S: Isa>(&mut self, index: S::u32s) {
        if cfg!(target_arch = "aarch64") {
            return *self = Self::of::<S>(index);
        }
        // SAFETY: it has the size and alignment of the widest vector.
        unsafe { std::ptr::from_mut(self).cast::<S::u32s>().write_volatile(index) }
    }

    #[inline(always)]
    fn get(&self, lane: usize) -> usize {
        if cfg!(target_arch = "aarch64") {
            return self.0[lane] as usize;
        }
        // SAFETY: it is a reference. The read is volatile so that it stays a load.
        unsafe { std::ptr::from_ref(&self.0[lane]).read_volatile() as usize }
    }
}
