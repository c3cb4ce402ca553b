//! Error diffusion. Each pixel depends on the one before, so one thread takes them in turn.

use super::palette::Palette;
use crate::engine::error::Result;
use crate::engine::image::{Detached, Rows, write_end};
use crate::engine::memory;
use crate::simd::Input;
use std::array::from_fn;

const FRACTION_BITS: u32 = 8;

#[derive(Clone, Copy, PartialEq)]
pub enum Diffusion {
    FloydSteinberg,
    Atkinson,
}

impl Diffusion {
    /// The shares of an error: for the next two pixels, for the three in the next row, and for one two rows down.
    #[inline]
    fn shares(self, error: i32) -> ([i32; 2], [i32; 3], i32) {
        if self == Self::Atkinson {
            let eighth = (error + 4) >> 3;
            return ([eighth; 2], [eighth; 3], eighth);
        }
        let [next, left, below] = [7, 3, 5].map(|sixteenths| (error * sixteenths + 8) >> 4);
        ([next, 0], [left, below, error - next - left - below], 0)
    }

    pub fn apply(self, rows: &Rows<'_>, palette: Palette) -> Result {
        let (dest, width, greys) = (rows.dest.bytes, rows.dest.width, palette.greys());
        if dest.is_empty() {
            return Ok(());
        }
        let source = Detached::new(rows.source.bytes, &[dest])?;
        // For each half of a level: the nearest grey's index, and that grey.
        let nearest: [(u8, u8); 512] = from_fn(|half| {
            let index = greys.windows(2).filter(|pair| half >= usize::from(pair[0]) + usize::from(pair[1])).count();
            (index as u8, greys[index])
        });
        // What this row and the next have been handed, with a spare column at each end.
        let (mut handed, mut next_row) = (memory::zeroed::<i32>(width + 2)?, memory::zeroed::<i32>(width + 2)?);
        let (mut packed, in_byte) = (memory::zeroed::<u8>(dest.width())?, 8 / palette.bits);
        for y in 0..dest.height() {
            let mut ahead = [0; 2];
            packed.fill(0);
            (next_row[0], next_row[width + 1]) = (0, 0);
            for (x, &pixel) in source.row(y).iter().enumerate() {
                // An error that no grey can make up for would grow without end.
                let pixel = pixel.clamp(greys[0], greys[greys.len() - 1]);
                let wanted = (i32::from(pixel) << FRACTION_BITS) + handed[x + 1] + ahead[0];
                let (index, grey) = nearest[(wanted >> (FRACTION_BITS - 1)).clamp(0, 511) as usize];
                let (along, below, further) = self.shares(wanted - (i32::from(grey) << FRACTION_BITS));
                (ahead, handed[x + 1]) = ([ahead[1] + along[0], along[1]], further);
                next_row[x..x + 3].iter_mut().zip(below).for_each(|(sum, share)| *sum += share);
                packed[x >> in_byte.ilog2()] |= index << (palette.bits * (!x & (in_byte - 1)));
            }
            write_end(Input::of(&packed), dest.row_mut(y), rows.dest.grouping.unused_bits(width));
            std::mem::swap(&mut handed, &mut next_row);
        }
        Ok(())
    }
}
