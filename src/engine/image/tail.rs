//! Rows as whole blocks, for drivers whose kernels see a row at a time. A last, partial block is
//! stood in for by scratch, so the loop over blocks has no special case and makes no call.

use crate::simd::{Input, Output};

/// Four vectors of the widest level.
const MAX_BLOCK: usize = 256;

pub struct BlockReader<'a> {
    row: Input<'a>,
    block_bytes: usize,
    tail: [u8; MAX_BLOCK],
}

impl<'a> BlockReader<'a> {
    #[inline(always)]
    pub fn new(row: Input<'a>, block_bytes: usize) -> Self {
        let mut tail = [0; MAX_BLOCK];
        if !row.len().is_multiple_of(block_bytes) {
            Output::of(&mut tail).copy_short(row.at(row.len() - row.len() % block_bytes));
        }
        Self { row, block_bytes, tail }
    }

    #[inline(always)]
    pub fn count(&self) -> usize {
        self.row.len().div_ceil(self.block_bytes)
    }

    /// The last block is padded with zeros.
    #[inline(always)]
    pub fn block(&self, index: usize) -> Input<'_> {
        self.row.whole_block(index, self.block_bytes).unwrap_or(Input::of(&self.tail[..self.block_bytes]))
    }
}

/// Widens the blocks of `from` into those of `to`, which has room for a whole last one.
#[inline(always)]
pub fn widen_blocks(
    from: Input<'_>,
    to: Output<'_>,
    [from_bytes, to_bytes]: [usize; 2],
    widen: impl Fn(Input<'_>, Output<'_>),
) {
    let whole = from.len() / from_bytes;
    let to_whole = to.part(0, whole * to_bytes);
    for (block, from) in from.windows(from_bytes, from_bytes, whole).enumerate() {
        widen(from, to_whole.block(block, to_bytes));
    }
    if from.len().is_multiple_of(from_bytes) {
        return;
    }
    // The last block steps back over the one before, if there is one.
    let (last, short) =
        (from.len().saturating_sub(from_bytes), (whole == 0).then(|| BlockReader::new(from, from_bytes)));
    let block = short.as_ref().map_or_else(|| from.part(last, from_bytes), |short| short.block(0));
    widen(block, to.part(last * (to_bytes / from_bytes), to_bytes));
}

/// Calls `write` for each block of `row`, with its index.
#[inline(always)]
pub fn write_blocks(row: Output<'_>, block_bytes: usize, mut write: impl FnMut(usize, Output<'_>)) {
    let (mut tail, len) = ([0u8; MAX_BLOCK], row.len());
    let spare = Output::of(&mut tail[..block_bytes]);
    for index in 0..len.div_ceil(block_bytes) {
        write(index, if index < len / block_bytes { row.block(index, block_bytes) } else { spare });
    }
    let rest = len % block_bytes;
    if rest > 0 {
        row.part(len - rest, rest).copy_short(spare.as_input().part(0, rest));
    }
}
