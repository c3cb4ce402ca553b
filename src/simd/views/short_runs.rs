//! Fills and copies that are quick on the few bytes at the end of a row.

use super::byte_views::{Input, Output};
use crate::simd::levels::isa::opaque_word;

const SHORT_BYTES: usize = 512;

/// Covers `$len` bytes with pieces of the widest type that fits, up to 16 bytes. The last overlaps the one before.
macro_rules! for_pieces {
    ($len:expr, |$at:ident, $piece:ident| $body:expr) => {
        match $len {
            len @ 16.. => {
                type $piece = [u64; 2];
                let mut $at = 0;
                while $at + 16 < len {
                    $body;
                    // A step that the compiler cannot see keeps it from calling `memcpy` or unrolling.
                    $at = opaque_word($at + 16);
                }
                let $at = len - 16;
                $body;
            }
            len @ 8.. => for_pieces!(@two u64, len, $at, $piece, $body),
            len @ 4.. => for_pieces!(@two u32, len, $at, $piece, $body),
            len @ 2.. => for_pieces!(@two u16, len, $at, $piece, $body),
            len @ 1 => for_pieces!(@two u8, len, $at, $piece, $body),
            0 => {}
        }
    };
    (@two $type:ty, $len:ident, $at:ident, $piece:ident, $body:expr) => {
        for $at in [0, $len - size_of::<$type>()] {
            type $piece = $type;
            $body;
        }
    };
}

impl Output<'_> {
    /// Repeats `pattern`, whose length must divide this one's.
    pub fn fill(self, pattern: Input<'_>) {
        // Few bytes, as at the edges of a row, are stored sooner than `memcpy` is called.
        if self.len() <= SHORT_BYTES && pattern.len().is_power_of_two() && pattern.len() <= 16 {
            return self.fill_short(pattern);
        }
        let mut filled = pattern.len().min(self.len());
        self.copy_from(pattern.part(0, filled));
        while filled < self.len() {
            let more = filled.min(self.len() - filled);
            self.part(filled, more).copy_from(self.as_input().part(0, more));
            filled += more;
        }
    }

    #[inline(always)]
    fn fill_short(self, pattern: Input<'_>) {
        let words: [u64; 2] = match pattern.len() {
            1 => [u64::from_ne_bytes([pattern.get(0); 8]); 2],
            2 => [u64::from(pattern.get::<u16>(0)) * 0x1_0001_0001_0001; 2],
            4 => [u64::from(pattern.get::<u32>(0)) * 0x1_0000_0001; 2],
            8 => [pattern.get(0); 2],
            _ => pattern.get(0),
        };
        let sixteen = Input::of(&words);
        // Each piece starts at a multiple of the pattern's length.
        for_pieces!(self.len(), |at, Piece| self.part(at, size_of::<Piece>()).set::<Piece>(0, sixteen.get(0)));
    }

    /// As `copy_from`, for a few vectors that do not overlap, where a call of `memcpy` would cost more than the copy.
    #[inline(always)]
    pub fn copy_short(self, input: Input<'_>) {
        assert!(input.len() <= self.len(), "copy out of bounds");
        // SAFETY: every piece is inside the first `input.len()` bytes of both.
        for_pieces!(input.len(), |at, Piece| unsafe {
            self.as_input()
                .as_ptr()
                .cast_mut()
                .add(at)
                .cast::<Piece>()
                .write_unaligned(input.as_ptr().add(at).cast::<Piece>().read_unaligned())
        });
    }
}
