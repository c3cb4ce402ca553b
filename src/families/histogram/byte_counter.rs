//! Counts how often each byte value occurs.

use crate::engine::error::Result;
use crate::engine::memory;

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
    use crate::engine::error::Result;
    use crate::engine::memory::{self, Aligned};
    use crate::simd::bit_slices::{BATCH, DEAL, QUEUE, count, deal};
    use fearless_simd::x86::Avx512;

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
}
