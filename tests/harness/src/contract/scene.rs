//! Images laid out in guarded memory, where every byte is accounted for after a call.

use crate::api::vImage_Buffer;
use crate::arena::Arena;
use crate::*;

#[derive(Clone, Copy, Debug)]
pub enum Layout {
    /// A guard page follows each row.
    RowsEndAtGuards,
    /// A guard page precedes each row.
    RowsStartAtGuards,
    /// An odd address and padded, odd strides.
    Odd,
    /// A negative stride.
    Flipped,
    /// A stride of 0.
    OneRow,
    /// Rows that follow each other, from a cache line.
    Packed,
    /// Rows padded to the next multiple of 128 bytes, from a cache line.
    Padded,
}

#[derive(Default)]
pub struct Scene {
    arenas: Vec<Arena>,
    pub sources: Vec<vImage_Buffer>,
    pub dests: Vec<vImage_Buffer>,
}

/// Copies `pixels` to `buffer`, row after row.
pub fn write(buffer: &vImage_Buffer, pixels: &Pixels) {
    for y in 0..pixels.height {
        let row = buffer.data.cast::<u8>().wrapping_add(y.wrapping_mul(buffer.rowBytes));
        // SAFETY: buffers come from `Scene`, which sized their memory for such pixels.
        unsafe { row.copy_from_nonoverlapping(pixels.row(y).as_ptr(), pixels.row_bytes()) };
    }
}

/// The reverse of `write`.
pub fn read(buffer: &vImage_Buffer, pixels: &mut Pixels) {
    let len = pixels.row_bytes();
    for (y, row) in pixels.bytes.chunks_mut(len).enumerate() {
        let from = buffer.data.cast::<u8>().wrapping_add(y.wrapping_mul(buffer.rowBytes));
        // SAFETY: as in `write`.
        unsafe { from.copy_to_nonoverlapping(row.as_mut_ptr(), len) };
    }
}

impl Scene {
    /// Each image in its own memory.
    pub fn apart(sources: &[Pixels], dests: &[Pixels], layout: Layout) -> Self {
        let mut scene = Self::default();
        scene.sources = sources.iter().map(|pixels| scene.place(pixels, layout)).collect();
        scene.dests = dests.iter().map(|pixels| scene.place(pixels, layout)).collect();
        scene
    }

    /// New memory, as its first address and its length.
    pub fn allocate(&mut self, bytes: usize) -> (*mut u8, usize) {
        self.arenas.push(Arena::new(1, bytes));
        let arena = &self.arenas[self.arenas.len() - 1];
        (arena.start(), arena.slot_bytes())
    }

    pub fn place(&mut self, pixels: &Pixels, layout: Layout) -> vImage_Buffer {
        let (row, height) = (pixels.row_bytes(), pixels.height);
        let padded = (row + 6) | 1;
        let (data, stride) = match layout {
            Layout::RowsEndAtGuards | Layout::RowsStartAtGuards => {
                let arena = Arena::new(height, row);
                let offset = if let Layout::RowsEndAtGuards = layout { arena.slot_bytes() - row } else { 0 };
                let found = (arena.start().wrapping_add(offset), arena.pitch());
                self.arenas.push(arena);
                found
            }
            Layout::Odd => (self.allocate(padded * height + 1).0.wrapping_add(1), padded),
            Layout::Flipped => (
                self.allocate(padded * height).0.wrapping_add(padded * height.saturating_sub(1)),
                padded.wrapping_neg(),
            ),
            Layout::Packed | Layout::Padded => {
                let stride = if let Layout::Packed = layout { row } else { (row / 128 + 1) * 128 };
                // Images that all began at a page would compete for the same sets of the cache.
                let offset = self.arenas.len() * 9 * 64;
                (self.allocate(offset + stride * height).0.wrapping_add(offset), stride)
            }
            Layout::OneRow => {
                let (start, len) = self.allocate(row);
                (start.wrapping_add(len - row), 0)
            }
        };
        let buffer = vImage_Buffer { data: data.cast(), rowBytes: stride, ..pixels.buffer() };
        write(&buffer, pixels);
        buffer
    }

    pub fn contents(&self) -> Vec<Vec<u8>> {
        self.arenas.iter().map(Arena::contents).collect()
    }

    /// Asserts that a call succeeds and changes memory exactly as writing `results` would.
    pub fn expect_results(&self, case: &Case, results: &[Pixels], what: &str) {
        let before = self.contents();
        let context = format!("{} on {}, {what}, at {:?}", case.name, simd_level(), results[0].size());
        assert_eq!(case.invoke(&self.sources, &self.dests, 0), 0, "{context}");
        let after = self.contents();
        self.arenas.iter().zip(&before).for_each(|(arena, contents)| arena.restore(contents));
        self.dests.iter().zip(results).for_each(|(buffer, pixels)| write(buffer, pixels));
        assert!(after == self.contents(), "{context}: memory differs from the packed call's result");
    }
}
