//! Packed, dithered and indexed pixels, and deep video.

pub mod indices;
pub mod png;
mod sixteen_bit;
mod ten_bit;
mod to_bytes;
pub mod video;

use super::{Buf, Entry};
use crate::api::vImage_Buffer;
use crate::*;

pub fn entries() -> Vec<Entry> {
    let groups =
        [sixteen_bit::entries, ten_bit::entries, to_bytes::entries, indices::entries, png::entries, video::entries];
    groups.into_iter().flat_map(|entries| entries()).collect()
}

pub const REPRODUCIBLE: i32 = 2;
const UNIFORM: i32 = 1 << 28;

/// The dithers whose results repeat: an ordered one, or with `may_round` none.
fn ordered_dither(dice: &mut Dice, may_round: bool) -> i32 {
    let dither = dice.pick(&[REPRODUCIBLE, REPRODUCIBLE | UNIFORM, if may_round { 0 } else { REPRODUCIBLE }]);
    dice.or_wild(dither, &[0, 3, 5, -1, 2 << 28])
}

/// The nearest level, or with dither either one beside `exact`.
fn level(exact: f64, dither: i32) -> Expect {
    if dither == 0 {
        (exact + 0.5).floor().into()
    } else {
        Expect::from((exact + 1e-9).floor()).or((exact - 1e-9).ceil().into())
    }
}

/// A plane whose width in the harness counts bytes or words, and in a call pixels.
#[derive(Clone, Copy)]
struct Units {
    format: Format,
    /// The units in a row of so many pixels.
    needed: fn(u128, u128) -> u128,
    bits: usize,
}

impl Units {
    fn of_bits(bits: usize) -> Self {
        Self { format: U8.into(), needed: |width, bits| (width * bits).div_ceil(8), bits }
    }

    fn count(self, width: usize) -> usize {
        (self.needed)(width as u128, self.bits as u128) as usize
    }

    fn port(self) -> Port {
        Port {
            size: Box::new(move |(width, height)| (self.count(width), height)),
            loose_width: true,
            ..Port::new(self.format)
        }
    }

    /// The width of the other plane, if that is what these units are for. Otherwise it is as many pixels as fit.
    fn width(self, units: usize, other: usize) -> usize {
        let most = units * 8 * self.format.bytes() / self.bits + 1;
        if self.count(other) == units {
            other
        } else {
            (0..=most).rfind(|&width| self.count(width) <= units).unwrap_or(0)
        }
    }

    /// A case with this as its source or its destination. `call` gets both buffers.
    fn case(
        self,
        is_dest: bool,
        other: Format,
        call: impl Fn(&Args<'_>, Buf, Buf) -> isize + Sync + 'static,
        reference: impl Fn(&Pixels, &Pixels) -> Vec<Expect> + Sync + 'static,
    ) -> Case {
        let call = move |a: &Args<'_>| {
            let (mut buffers, own) = ([[a.sources[0]], [a.dests[0]]], usize::from(is_dest));
            buffers[own][0] = vImage_Buffer {
                width: self.width(buffers[own][0].width, buffers[1 - own][0].width),
                ..buffers[own][0]
            };
            call(a, a.ptr(&buffers[0]), a.ptr(&buffers[1]))
        };
        let mut case =
            Case::new(&[other], &[other], call, move |sources, dests| vec![reference(&sources[0], &dests[0])]);
        if is_dest {
            case.dests[0] = self.port()
        } else {
            case.sources[0] = self.port()
        }
        Case { crops: !is_dest, keeps_dest_bits: is_dest, ..case }
    }
}
