//! Between bytes and floats, with a range for each destination channel.

use super::rearrange::Rearrangement;
use crate::engine::kernels::pick::{Pick, Picks};
use crate::engine::samples::depth::{Affine, Steps, Through, byte_steps, float_to_byte};
use std::array::from_fn;

/// For each source channel, the destination channel that picks it.
fn destinations(picks: [Pick; 4]) -> [usize; 4] {
    from_fn(|source| picks.iter().position(|&pick| pick == Pick::Channel(source as u8)).unwrap_or(0))
}

pub fn to_floats<P: Picks>(lowest: [f32; 4], highest: [f32; 4], picks: P) -> Rearrangement<Through<u8, f32, Steps>, P> {
    Rearrangement {
        depths: destinations(picks.get()).map(|channel| byte_steps(lowest[channel], highest[channel])),
        picks,
    }
}

/// A channel whose range has no width is a constant.
pub fn to_bytes(
    lowest: [f32; 4],
    highest: [f32; 4],
    picks: impl Picks,
) -> Rearrangement<Through<f32, u8, Affine>, [Pick; 4]> {
    let picks = picks.get();
    Rearrangement {
        depths: destinations(picks).map(|channel| float_to_byte(lowest[channel], highest[channel])),
        picks: from_fn(|channel| match picks[channel] {
            Pick::Channel(_) if lowest[channel] == highest[channel] => {
                Pick::constant((255.0 * highest[channel]).round_ties_even() as u8)
            }
            pick => pick,
        }),
    }
}
