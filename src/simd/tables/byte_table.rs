//! A 256-entry table of bytes, looked up a vector at a time.

use crate::simd::levels::isa::{Isa, Kind, specialize};
use fearless_simd::prelude::*;

/// The table, in the layout that the level in use wants.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub struct ByteTable([u8; 256]);

impl ByteTable {
    #[inline]
    pub fn new(mut entries: [u8; 256]) -> Self {
        if matches!(crate::simd::levels::level::kind(), Kind::Sse4_2 | Kind::Avx2) {
            // Each row of 16 becomes its difference from the row before; see `look_up_by_rows`.
            let rows: [[u8; 16]; 16] = bytemuck::cast(entries);
            for (index, row) in entries.as_chunks_mut::<16>().0.iter_mut().enumerate().filter(|row| row.0 % 8 != 0) {
                *row = std::array::from_fn(|lane| rows[index][lane] ^ rows[index - 1][lane]);
            }
        }
        Self(entries)
    }

    #[inline(always)]
    pub fn look_up<S: Isa>(&self, index: S::u8s) -> S::u8s {
        specialize!(Avx512, {
            let [a, b, c, d]: [__m512i; 4] = raw(self.0);
            let (low, high) = (_mm512_permutex2var_epi8(a, raw(index), b), _mm512_permutex2var_epi8(c, raw(index), d));
            _mm512_mask_blend_epi8(_mm512_movepi8_mask(raw(index)), low, high)
        });
        specialize!(Neon, {
            let [a, b, c, d]: [uint8x16x4_t; 4] = raw(self.0);
            let found = vqtbx4q_u8(vqtbl4q_u8(a, raw(index)), b, raw(index ^ 64));
            vqtbx4q_u8(vqtbx4q_u8(found, c, raw(index ^ 128)), d, raw(index ^ 192))
        });
        if const { matches!(S::KIND, Kind::Sse4_2 | Kind::Avx2) } {
            return self.look_up_by_rows::<S>(index);
        }
        let mut found = index;
        for lane in found.as_mut_slice() {
            *lane = self.0[usize::from(*lane)];
        }
        found
    }

    /// `pshufb` looks up 16 entries and gives 0 for a negative index. Subtracting 16 for each row
    /// therefore selects the rows up to the wanted one, and their differences cancel to its entry.
    #[inline(always)]
    fn look_up_by_rows<S: Isa>(&self, index: S::u8s) -> S::u8s {
        let simd = index.token();
        let mut halves = [S::u8s::splat(simd, 0); 2];
        let mut within = index & 127;
        for row in 0..8 {
            for (half, found) in halves.iter_mut().enumerate() {
                let entries = fearless_simd::u8x16::from_slice(simd, &self.0[half * 128 + row * 16..][..16]);
                *found ^= S::u8s::block_splat(entries).swizzle_dyn_within_blocks(within);
            }
            within -= 16;
        }
        index.cast_signed().simd_lt(0).select(halves[1], halves[0])
    }
}
