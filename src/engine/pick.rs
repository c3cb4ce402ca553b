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
    pub const IN_ORDER: [Self; 4] = Self::channels([0, 1, 2, 3]);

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
        let bytes = bytemuck::bytes_of(&sample);
        Self::Constant(u32::from_ne_bytes(std::array::from_fn(|byte| bytes[byte % bytes.len()])))
    }

    /// A constant, then the first three channels.
    pub fn constant_first<T: Pod>(sample: T) -> [Self; 4] {
        [Self::constant(sample), Self::Channel(0), Self::Channel(1), Self::Channel(2)]
    }

    /// The first three channels, then a constant.
    pub fn constant_last<T: Pod>(sample: T) -> [Self; 4] {
        [Self::Channel(0), Self::Channel(1), Self::Channel(2), Self::constant(sample)]
    }

    /// `picks`, with `constants` in the channels that a `copyMask` names.
    pub fn inserting<T: Pod, const N: usize>(mut picks: [Self; 4], copy_mask: u8, constants: [T; N]) -> [Self; 4] {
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
