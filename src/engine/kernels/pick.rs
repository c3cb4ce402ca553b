//! Where each channel of a result comes from.

use bytemuck::Pod;

/// Where a destination channel comes from.
#[derive(Clone, Copy, PartialEq)]
pub enum Pick {
    Channel(u8),
    /// A sample of the destination's type, repeated to fill four bytes.
    Constant(u32),
}

impl Pick {
    /// Source channels by number.
    pub const fn channels<const N: usize>(map: [u8; N]) -> [Self; 4] {
        let (mut picks, mut index) = ([Self::Channel(0); 4], 0);
        while index < N {
            picks[index] = Self::Channel(map[index]);
            index += 1;
        }
        picks
    }

    pub fn constant<T: Pod>(sample: T) -> Self {
        Self::Constant(repeated(sample))
    }

    /// `picks`, with `constants` in the channels that a `copyMask` names.
    pub fn inserting<T: Pod, const N: usize>(picks: impl Picks, copy_mask: u8, constants: [T; N]) -> [Self; 4] {
        let mut picks = picks.get();
        for channel in (0..N).filter(|&channel| is_masked(copy_mask, channel, N)) {
            picks[channel] = Self::constant(constants[channel]);
        }
        picks
    }
}

/// A `copyMask` has the last channel in its lowest bit.
pub fn is_masked(copy_mask: u8, channel: usize, channels: usize) -> bool {
    (copy_mask >> (channels - 1 - channel)) & 1 == 1
}

/// A pick for each channel. Where the type alone says which, a kernel keeps its channels in registers.
pub trait Picks: Copy + Sync {
    fn get(self) -> [Pick; 4];
}

impl Picks for [Pick; 4] {
    #[inline(always)]
    fn get(self) -> [Pick; 4] {
        self
    }
}

/// The source's channels in order, from `FIRST` on.
#[derive(Clone, Copy)]
pub struct Consecutive<const FIRST: u8>;

pub const IN_ORDER: Consecutive<0> = Consecutive;

impl<const FIRST: u8> Picks for Consecutive<FIRST> {
    #[inline(always)]
    fn get(self) -> [Pick; 4] {
        const { Pick::channels([FIRST, (FIRST + 1) % 4, (FIRST + 2) % 4, (FIRST + 3) % 4]) }
    }
}

/// Three channels in order, and a constant before or after them.
#[derive(Clone, Copy)]
pub struct WithConstant<const BEFORE: bool>(u32);

pub fn constant_first<T: Pod>(sample: T) -> WithConstant<true> {
    WithConstant(repeated(sample))
}

pub fn constant_last<T: Pod>(sample: T) -> WithConstant<false> {
    WithConstant(repeated(sample))
}

impl<const BEFORE: bool> Picks for WithConstant<BEFORE> {
    #[inline(always)]
    fn get(self) -> [Pick; 4] {
        let ([a, b, c, _], constant) = (IN_ORDER.get(), Pick::Constant(self.0));
        if BEFORE { [constant, a, b, c] } else { [a, b, c, constant] }
    }
}

fn repeated<T: Pod>(sample: T) -> u32 {
    let bytes = bytemuck::bytes_of(&sample);
    u32::from_ne_bytes(std::array::from_fn(|byte| bytes[byte % bytes.len()]))
}
