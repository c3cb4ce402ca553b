//! The arguments that convolution and morphology share.

use crate::engine::error::{Fault, Result};
use crate::engine::neighbourhood::{Edge, Request, check_kernel};
use crate::ffi::call::*;
use crate::ffi::constants::vimage_flag::*;
use bytemuck::Pod;

pub(super) const FILTER: Rules = LENIENT.with_temp_buffer();

/// A kernel's width and height.
#[derive(Clone, Copy)]
pub(super) struct Size(pub usize, pub usize);

impl Size {
    pub(super) fn new(width: u32, height: u32) -> Self {
        Self(width as usize, height as usize)
    }

    pub(super) fn check(self) -> Result {
        check_kernel(self.0, self.1)
    }

    pub(super) unsafe fn weights<T: Pod>(self, name: &'static str, weights: *const T) -> Result<Vec<T>> {
        vector(name, weights, self.0 * self.1)
    }

    /// A kernel for each of four channels.
    pub(super) unsafe fn four_kernels<T: Pod>(self, kernels: *mut *const T) -> Result<Vec<Vec<T>>> {
        let kernels = required("kernels", kernels)?;
        (0..4).map(|channel| self.weights("kernels", kernels.add(channel).read_unaligned())).collect()
    }
}

/// The stored values of a background colour, read only if they are needed.
pub(super) type Background<'a> = &'a dyn Fn() -> [f32; 4];

pub(super) unsafe fn four_channels<T: Pod>(colour: *const T, value: fn(T) -> f32) -> [f32; 4] {
    background(colour).map(value)
}

fn edge(call: &Call, background: Background<'_>) -> Result<Edge> {
    match [kvImageCopyInPlace, kvImageBackgroundColorFill, kvImageEdgeExtend, kvImageTruncateKernel]
        .map(|flag| call.has(flag))
    {
        [true, false, false, false] => Ok(Edge::Copy),
        [false, true, false, false] => Ok(Edge::Fill(background())),
        [false, false, true, false] => Ok(Edge::Extend),
        [false, false, false, true] => Ok(Edge::Truncate),
        _ => Err(Fault::EdgeStyle.error("flags", call.flags(), "must have exactly one edge mode")),
    }
}

/// A request on pixels of `channels` channels. Without a background there are no edge modes.
pub(super) unsafe fn request<'a>(
    call: &Call,
    [source, dest]: [BufferArg; 2],
    channels: usize,
    offset: (usize, usize),
    Size(width, height): Size,
    background: Option<Background<'_>>,
) -> Result<Request<'a>> {
    let (source, dest) = (source.source()?, dest.dest()?);
    let edge = background.map_or(Ok(Edge::Extend), |background| edge(call, background))?;
    let keep_alpha = channels == 4 && call.has(kvImageLeaveAlphaUnchanged);
    Request { source, dest, channels, offset, kernel: (width, height), edge, keep_alpha, tiling: call.tiling() }
        .check(call.small_source())
}
