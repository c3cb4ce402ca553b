//! Counts how often each byte value occurs.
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

use crate::error::Result;
use crate::memory;

/// Neighbouring bytes use different tables, so that runs do not wait on one counter.
const TABLES: usize = 8;

pub struct ByteCounter {
    /// Table t counts the bytes whose place is t modulo `TABLES`.
    tables: Vec<[usize; 256]>,
    #[cfg(target_arch = "x86_64")]
    sliced: Option<sliced::Counter>,
}

impl ByteCounter {
    /// For about `bytes` bytes of pixels with this many channels, which is 1 or 4.
    pub fn new(channels: usize, bytes: usize) -> Result<Self> {
        let mut tables = memory::reserved(TABLES)?;
        tables.resize(TABLES, [0; 256]);
        #[cfg(not(target_arch = "x86_64"))]
        let _ = (channels, bytes);
        Ok(Self {
            tables,
            #[cfg(target_arch = "x86_64")]
            sliced: if channels == 1 && bytes >= 16 << 10 { sliced::Counter::new()? } else { None },
        })
    }

    pub fn add(&mut self, pixels: &[u8]) {
        #[cfg(target_arch = "x86_64")]
        let pixels = self.sliced.as_mut().map_or(pixels, |sliced| sliced.add(pixels));
        let tables = &mut self.tables[..TABLES];
        let (groups, rest) = pixels.as_chunks::<TABLES>();
        for group in groups {
            let bytes = u64::from_le_bytes(*group);
            for (place, table) in tables.iter_mut().enumerate() {
                table[usize::from((bytes >> (8 * place)) as u8)] += 1;
            }
        }
        tables.iter_mut().zip(rest).for_each(|(table, &byte)| table[usize::from(byte)] += 1);
    }

    /// Moves the counts into `totals`, which has 256 for each channel.
    pub fn drain_into(&mut self, totals: &mut [usize]) {
        #[cfg(target_arch = "x86_64")]
        if let Some(sliced) = &mut self.sliced {
            sliced.drain_into(totals);
        }
        let channels = totals.len() / 256;
        for (place, table) in self.tables.iter_mut().enumerate() {
            totals[place % channels * 256..]
                .iter_mut()
                .zip(table)
                .for_each(|(total, count)| *total += std::mem::take(count));
        }
    }
}

#[cfg(target_arch = "x86_64")]
mod sliced {
    use crate::error::Result;
    use crate::memory::{self, Aligned};
    use bytemuck::{cast, pod_read_unaligned};
    use fearless_simd::x86::Avx512;
    use std::arch::x86_64::*;

    const BATCH: usize = 512;
    /// Bytes dealt before the queues are emptied.
    const DEAL: usize = 2048;
    const QUEUE: usize = BATCH + DEAL + 64;

    pub struct Counter {
        simd: Avx512,
        queues: Aligned<u8>,
        queued: [usize; 4],
        /// Eight partial counts for each value.
        counts: Aligned<[usize; 8]>,
    }

    impl Counter {
        pub fn new() -> Result<Option<Self>> {
            let Some(simd) = crate::simd::level().as_avx512() else { return Ok(None) };
            Ok(Some(Self { simd, queues: memory::aligned(4 * QUEUE)?, queued: [0; 4], counts: memory::aligned(256)? }))
        }

        /// Returns the last bytes, which are too few for a vector.
        pub fn add<'a>(&mut self, bytes: &'a [u8]) -> &'a [u8] {
            let (vectors, rest) = bytes.as_chunks::<64>();
            for vectors in vectors.chunks(DEAL / 64) {
                deal(self.simd, vectors, &mut self.queues, &mut self.queued);
                let quarters = self.queues.chunks_mut(QUEUE).zip(&mut self.queued).zip(self.counts.as_chunks_mut().0);
                for ((queue, queued), counts) in quarters.filter(|((_, queued), _)| **queued >= BATCH) {
                    let whole = *queued - *queued % BATCH;
                    count(self.simd, queue[..whole].as_chunks().0, counts);
                    queue.copy_within(whole..*queued, 0);
                    *queued -= whole;
                }
            }
            rest
        }

        pub fn drain_into(&mut self, totals: &mut [usize]) {
            for (queue, queued) in self.queues.chunks(QUEUE).zip(&mut self.queued) {
                queue[..std::mem::take(queued)].iter().for_each(|&byte| totals[usize::from(byte)] += 1);
            }
            for (total, parts) in totals.iter_mut().zip(self.counts.iter_mut()) {
                *total += std::mem::take(parts).iter().sum::<usize>();
            }
        }
    }

    fearless_simd::kernel!(
        fn deal(simd: Avx512, vectors: &[[u8; 64]], queues: &mut [u8], queued: &mut [usize; 4]) {
            let mut ends = [queued[0], QUEUE + queued[1], 2 * QUEUE + queued[2], 3 * QUEUE + queued[3]];
            for vector in vectors {
                crate::simd::prefetch(vector.as_ptr().wrapping_add(DEAL));
                let bytes: __m512i = cast(*vector);
                let (top, next) = (_mm512_movepi8_mask(bytes), _mm512_movepi8_mask(_mm512_add_epi8(bytes, bytes)));
                for (end, mask) in ends.iter_mut().zip([!top & !next, !top & next, top & !next, top & next]) {
                    queues[*end..*end + 64]
                        .copy_from_slice(&cast::<_, [u8; 64]>(_mm512_maskz_compress_epi8(mask, bytes)));
                    *end += mask.count_ones() as usize;
                }
            }
            *queued = [ends[0], ends[1] - QUEUE, ends[2] - 2 * QUEUE, ends[3] - 3 * QUEUE];
        }
    );

    fearless_simd::kernel!(
        fn count(simd: Avx512, batches: &[[u8; BATCH]], counts: &mut [[usize; 8]; 64]) {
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
}
