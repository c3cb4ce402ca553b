//! The arguments that convolution and morphology share.

use crate::engine::error::{Fault, Result};
use crate::engine::memory;
use crate::engine::neighbourhood::{Edge, Region, Request, check_kernel};
use crate::engine::samples::pixel::Sample;
use crate::ffi::call::*;
use crate::ffi::constants::vimage_flag::*;
use crate::ffi::types::*;
use crate::simd::half_to_float;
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
        memory::collect((0..4).map(|channel| self.weights("kernels", kernels.add(channel).read_unaligned())))
    }
}

/// A `backgroundColor`. Four channels are read only if they are needed, and null is zeros.
#[derive(Clone, Copy)]
pub(super) enum Background {
    Sample(f32),
    Bytes(*const u8),
    Halves(*const u16),
    Floats(*const f32),
}

impl Background {
    unsafe fn stored_values(self) -> [f32; 4] {
        match self {
            Self::Sample(value) => [value; 4],
            Self::Bytes(colour) => background(colour).map(f32::from),
            Self::Halves(colour) => background(colour).map(half_to_float),
            Self::Floats(colour) => background(colour),
        }
    }

    unsafe fn edge(self, call: &Call) -> Result<Edge> {
        let modes = [kvImageCopyInPlace, kvImageBackgroundColorFill, kvImageEdgeExtend, kvImageTruncateKernel];
        match modes.map(|flag| call.has(flag)) {
            [true, false, false, false] => Ok(Edge::Copy),
            [false, true, false, false] => Ok(Edge::Fill(self.stored_values())),
            [false, false, true, false] => Ok(Edge::Extend),
            [false, false, false, true] => Ok(Edge::Truncate),
            _ => Err(Fault::EdgeStyle.error("flags", call.flags(), "must have exactly one edge mode")),
        }
    }
}

/// A filter's arguments, as yet unchecked.
#[derive(Clone, Copy)]
pub(super) struct Filter {
    rules: Rules,
    source: BufferArg,
    dest: BufferArg,
    channels: usize,
    offset: (usize, usize),
    size: Size,
    /// Without one there are no edge modes.
    background: Option<Background>,
}

/// A filter on `CHANNELS` channels of `A`, that has a `tempBuffer` and no edge modes.
pub(super) fn filter<A: Sample, const CHANNELS: usize>(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    offset: (usize, usize),
    size: Size,
) -> Filter {
    let (source, dest) = (buffer!(src: CHANNELS * A::BYTES), buffer!(dest: CHANNELS * A::BYTES));
    Filter { rules: FILTER, source, dest, channels: CHANNELS, offset, size, background: None }
}

impl Filter {
    pub(super) fn under(self, rules: Rules) -> Self {
        Self { rules, ..self }
    }

    /// For a destination whose samples are not the source's.
    pub(super) fn writing<B: Sample>(self) -> Self {
        Self { dest: BufferArg(self.dest.0, self.dest.1, self.channels * B::BYTES), ..self }
    }

    pub(super) fn with_edges(self, background: Background) -> Self {
        Self { background: Some(background), ..self }
    }

    /// Checks the arguments, and runs `work` unless the flags ask for the scratch size.
    pub(super) unsafe fn run(self, flags: vImage_Flags, work: impl Fn(Request<'_>, Size) -> Result) -> vImage_Error {
        self.rules.run_after(self.size.check(), flags, |call| work(self.request(call)?, self.size))
    }

    /// As `run`, with one kernel of weights.
    pub(super) unsafe fn run_with_kernel<T: Pod>(
        self,
        kernel: *const T,
        flags: vImage_Flags,
        work: impl Fn(&Region<'_>, &[Vec<T>]) -> Result,
    ) -> vImage_Error {
        self.run(flags, |request, size| {
            let kernels = [size.weights("kernel", kernel)?];
            request.run(|region| work(region, &kernels))
        })
    }

    /// As `run`, with a row of weights and a column of them.
    pub(super) unsafe fn run_separable(
        self,
        (kernelX, kernelY): (*const f32, *const f32),
        flags: vImage_Flags,
        work: impl Fn(&Region<'_>, &[f32], &[f32]) -> Result,
    ) -> vImage_Error {
        self.run(flags, |request, Size(width, height)| {
            let (across, down) = (vector("kernelX", kernelX, width)?, vector("kernelY", kernelY, height)?);
            request.run(|region| work(region, &across, &down))
        })
    }

    unsafe fn request<'a>(self, call: &Call) -> Result<Request<'a>> {
        let Self { channels, offset, size: Size(width, height), .. } = self;
        let (source, dest) = (self.source.source()?, self.dest.dest()?);
        let edge = self.background.map_or(Ok(Edge::Extend), |background| background.edge(call))?;
        let keep_alpha = channels == 4 && call.has(kvImageLeaveAlphaUnchanged);
        Request { source, dest, channels, offset, kernel: (width, height), edge, keep_alpha, tiling: call.tiling() }
            .check(call.small_source())
    }
}
