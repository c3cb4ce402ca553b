//! The pixels of a warp, and what lies past their edges.

use crate::engine::samples::float_rows::{self, Convert};
use crate::engine::samples::pixel::Sample;
use crate::simd::{Input, Output};

/// A pixel format as data, so that the passes are compiled once for all.
#[derive(Clone, Copy)]
pub struct Format {
    pub channels: usize,
    pub pixel_bytes: usize,
    pub(super) is_byte: bool,
    pub(super) is_integer: bool,
    is_packed: bool,
    pub(super) load: Convert,
    pub(super) store: Convert,
}

impl Format {
    pub fn of<A: Sample>(channels: usize) -> Self {
        Self {
            channels,
            pixel_bytes: channels * A::BYTES,
            is_byte: A::IS_BYTE,
            is_integer: A::ONE != 1.0,
            is_packed: A::IS_PACKED,
            load: float_rows::load::<A>,
            store: if const { A::ONE == 1.0 } { float_rows::store::<A> } else { float_rows::store_halves_up::<A> },
        }
    }

    /// The first pixel of `pixels`, repeated, without the bits that the format leaves unused.
    pub(super) fn pattern(self, pixels: Input<'_>) -> Pattern {
        let words = match self.pixel_bytes {
            1 => [u32::from(pixels.get::<u8>(0)) * 0x0101_0101; 4],
            2 => [u32::from(pixels.get::<u16>(0)) * 0x0001_0001; 4],
            4 => [pixels.get::<u32>(0) & if self.is_packed { u32::MAX >> 2 } else { u32::MAX }; 4],
            8 => bytemuck::cast([pixels.get::<u64>(0); 2]),
            _ => pixels.get(0),
        };
        Pattern(bytemuck::cast(words))
    }
}

/// One pixel, repeated.
#[derive(Clone, Copy)]
pub(super) struct Pattern(pub [u8; 16]);

impl Pattern {
    #[inline]
    pub fn fill(self, pixels: Output<'_>) {
        let len = pixels.len();
        match len.checked_sub(16) {
            None => pixels.copy_short(Input::of(&self.0[..len])),
            // The last may overlap the one before, and still starts at a pixel.
            Some(last) => {
                (0..len / 16).for_each(|index| pixels.set(index, self.0));
                pixels.part(last, 16).set(0, self.0);
            }
        }
    }
}

#[derive(Clone, Copy)]
pub struct Edges {
    pub(super) background: Pattern,
    /// Whether the nearest pixel stands in for the background, where there is one.
    pub(super) extend: bool,
}

impl Edges {
    pub fn new(format: Format, background: Input<'_>, extend: bool) -> Self {
        Self { background: format.pattern(background), extend }
    }
}
