//! Counts byte values in bit slices.
//!
//! Incrementing a counter for each byte costs a store, and stalls on runs of one value. AVX-512
//! does without:
//!
//! ```text
//! deal the bytes into four queues, by their top two bits
//! for each 512 bytes of a queue:
//!     slice them into six vectors, one for each remaining bit
//!     decode three slices into 8 masks, and the other three into 8 more
//!     count[8·i + j] += popcount(high mask i & low mask j)
//! ```

use crate::simd::views::cache::prefetch;
use bytemuck::{cast, pod_read_unaligned};
use std::arch::x86_64::*;

pub const BATCH: usize = 512;
/// Bytes dealt before the queues are emptied.
pub const DEAL: usize = 2048;
pub const QUEUE: usize = BATCH + DEAL + 64;

fearless_simd::kernel!(
    /// Appends each byte to one of four queues, which are `QUEUE` apart.
    pub fn deal(simd: Avx512, vectors: &[[u8; 64]], queues: &mut [u8], queued: &mut [usize; 4]) {
        let mut ends = [queued[0], QUEUE + queued[1], 2 * QUEUE + queued[2], 3 * QUEUE + queued[3]];
        for vector in vectors {
            prefetch(vector.as_ptr().wrapping_add(DEAL));
            let bytes: __m512i = cast(*vector);
            let (top, next) = (_mm512_movepi8_mask(bytes), _mm512_movepi8_mask(_mm512_add_epi8(bytes, bytes)));
            for (end, mask) in ends.iter_mut().zip([!top & !next, !top & next, top & !next, top & next]) {
                queues[*end..*end + 64].copy_from_slice(&cast::<_, [u8; 64]>(_mm512_maskz_compress_epi8(mask, bytes)));
                *end += mask.count_ones() as usize;
            }
        }
        *queued = [ends[0], ends[1] - QUEUE, ends[2] - 2 * QUEUE, ends[3] - 3 * QUEUE];
    }
);

fearless_simd::kernel!(
    /// Adds eight partial counts for each value of the low six bits.
    pub fn count(simd: Avx512, batches: &[[u8; BATCH]], counts: &mut [[usize; 8]; 64]) {
        for batch in batches {
            // Transposing the 8x8 bits at each place of the eight vectors leaves bit b in vector b.
            let mut slices: [__m512i; 8] = pod_read_unaligned(batch);
            for (step, low_bits) in [(4, 0x0F), (2, 0x33), (1, 0x55)] {
                let (mask, shift) = (_mm512_set1_epi8(low_bits), _mm_cvtsi32_si128(step as i32));
                for first in (0..8).filter(|first| first & step == 0) {
                    let (a, b) = (slices[first], slices[first + step]);
                    slices[first] = _mm512_ternarylogic_epi64::<0xCA>(mask, a, _mm512_sll_epi64(b, shift));
                    slices[first + step] = _mm512_ternarylogic_epi64::<0xCA>(mask, _mm512_srl_epi64(a, shift), b);
                }
            }
            macro_rules! decode {
                ($first:literal: $($value:literal)+) => {
                    [$(_mm512_ternarylogic_epi64::<{ 1 << $value }>(slices[$first + 2], slices[$first + 1], slices[$first])),+]
                };
            }
            let (low, high) = (decode!(0: 0 1 2 3 4 5 6 7), decode!(3: 0 1 2 3 4 5 6 7));
            for (counts, high) in counts.as_chunks_mut::<8>().0.iter_mut().zip(high) {
                for (count, low) in counts.iter_mut().zip(low) {
                    *count = cast(_mm512_add_epi64(cast(*count), _mm512_popcnt_epi64(_mm512_and_si512(high, low))));
                }
            }
        }
    }
);
