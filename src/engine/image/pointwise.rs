//! The driver for operations in which each result depends on the source pixels at its own place.

use super::overlap::{Precautions, Snapshot, overlaps, written_twice};
use super::walk::{Dispatched, OnSpan, Walk};
use super::{BLOCK, Dest, Plane, Span};
use crate::engine::error::{Fault, Result};
use crate::engine::memory;
use crate::engine::tiling::Tiling;
use crate::simd::prelude::*;
use crate::simd::{Output, baseline, level, level_up_to_avx2};
use bytemuck::Pod;

/// A pointwise operation, written once for every instruction set.
pub trait Kernel: Sync {
    /// Whether it repays a copy of its own for SSE4.2. See `dispatch!`.
    #[cfg_attr(not(target_arch = "x86_64"), allow(dead_code))]
    const SHUFFLES_BYTES: bool = false;

    /// Whether it repays a second copy for AVX2, so that its stores need not ask whether they stream.
    const COUNTS_EVERY_INSTRUCTION: bool = false;

    /// A block has at most `S::BYTES / SHARE` pixels. Narrower rows go through scratch.
    const SHARE: usize = 1;

    /// Whether AVX2 gives the same bits as AVX-512 from the same fields. It then does the rows that are too narrow for AVX-512.
    const SAME_AT_AVX2: bool = false;

    /// Must be `#[inline(always)]`.
    fn run<S: Isa>(&self, simd: S, span: Span<'_>);

    /// Whether memory, and not arithmetic, limits it on a large image. Only then are results streamed.
    /// A kernel that looks up a table in memory must say no: on Skylake, streaming stores beside
    /// gathers tripled the time.
    fn waits_on_memory(&self) -> bool {
        false
    }

    /// Runs at the level in use. As a method it is compiled with the kernel's module; in the driver,
    /// every kernel would share one codegen unit, and so one core.
    #[inline(never)]
    fn dispatch(&self, span: &Span<'_>) {
        let level = if Self::SAME_AT_AVX2 && span.width < BLOCK / Self::SHARE { level_up_to_avx2() } else { level() };
        dispatch!(at: level, shuffles_bytes: Self::SHUFFLES_BYTES, simd => run_on(self, simd, *span));
    }
}

impl<K: Kernel> OnSpan for K {
    fn on(&self, span: &Span<'_>) {
        self.dispatch(span);
    }
}

struct OnBaseline<'a, K>(&'a K);

impl<K: Kernel> OnSpan for OnBaseline<'_, K> {
    fn on(&self, span: &Span<'_>) {
        self.0.run(baseline(), *span);
    }
}

#[inline(always)]
fn run_on<S: Isa, K: Kernel + ?Sized>(kernel: &K, simd: S, span: Span<'_>) {
    if const { K::COUNTS_EVERY_INSTRUCTION && matches!(S::KIND, Kind::Avx2) } {
        // In each copy, the compiler knows whether the span streams.
        return if span.streaming {
            kernel.run(simd, span.streaming_if::<true>())
        } else {
            kernel.run(simd, span.streaming_if::<false>())
        };
    }
    kernel.run(simd, span);
}

/// Runs `kernel` from the first `sources` of `rows` to the first `dests`. They are as many floats each, in whole blocks.
pub fn run_on_floats<const N: usize>(kernel: &impl Kernel, rows: [Output<'_>; N], [sources, dests]: [usize; 2]) {
    let planes = rows.map(|row| Dest::within(row, (row.len() / 4, 1), 4));
    let (read, width) = (Dest::planes(&planes), planes[0].width());
    assert!(width.is_multiple_of(BLOCK) && planes.iter().all(|plane| plane.width() == width));
    // SAFETY: every plane has that row.
    kernel.dispatch(&unsafe { Span::new(&read[..sources], &planes[..dests], 0..width, 0..1) });
}

/// The planes of one pointwise call, all cropped to the size of the work.
#[derive(Clone, Copy)]
pub struct Pointwise<'a> {
    sources: &'a [Plane<'a>],
    dests: &'a [Dest<'a>],
    tiling: Tiling,
}

impl<'a> Pointwise<'a> {
    /// Crops `sources` to the destinations, which must have one size. A smaller source is refused as `small_source`.
    #[inline]
    pub fn new<'p: 'a>(
        sources: &'a mut [Plane<'p>],
        dests: &'a [Dest<'a>],
        small_source: Fault,
        tiling: Tiling,
    ) -> Result<Self> {
        let size = dests[0].dimensions();
        for dest in &dests[1..] {
            Fault::SizeMismatch.unless(
                dest.dimensions() == size,
                dest.name(),
                dest.size(),
                "all destinations must have one size",
            )?;
        }
        if dests[0].is_empty() {
            return Ok(Self { sources: &[], dests, tiling });
        }
        for source in sources.iter_mut().filter(|source| source.dimensions() != size) {
            *source = source.cropped_to(size, small_source)?;
        }
        Ok(Self { sources, dests, tiling })
    }

    /// Lets `work` map one row of `source` to one of `dest`, both the library's own: how tables are computed.
    pub fn on_slices<A: Pod, B: Pod>(
        source: &[A],
        dest: &mut [B],
        work: impl FnOnce(&Pointwise<'_>) -> Result,
    ) -> Result {
        let (size, result_bytes) = ((source.len(), 1), size_of_val(dest) / source.len());
        let (sources, dests) = (&[Plane::of(source, size, size_of::<A>())], &[Dest::of(dest, size, result_bytes)]);
        work(&Pointwise { sources, dests, tiling: Tiling::Off })
    }

    /// The first source, unless there is no work.
    pub fn source(&self) -> Option<Plane<'a>> {
        self.sources.first().copied()
    }

    /// The bytes in a pixel of the first destination.
    pub fn pixel_bytes(&self) -> usize {
        self.dests[0].pixel_bytes()
    }

    pub fn tiling(&self) -> Tiling {
        self.tiling
    }

    /// The number of pixels to compute.
    pub fn len(&self) -> usize {
        self.dests[0].width().saturating_mul(self.dests[0].height())
    }

    pub fn apply<K: Kernel>(&self, kernel: &K) -> Result {
        let (block, waits_on_memory) = (kind().bytes() / K::SHARE, kernel.waits_on_memory());
        let narrow_block = if K::SAME_AT_AVX2 { block.min(Kind::Avx2.bytes() / K::SHARE) } else { block };
        self.run(&Dispatched { kernel, block, narrow_block, waits_on_memory })
    }

    /// As `apply`, with vectors of 16 bytes whatever the level: for a rare kernel, compiled only once.
    pub fn apply_on_baseline<K: Kernel>(&self, kernel: &K) -> Result {
        let (block, waits_on_memory) = (16 / K::SHARE, kernel.waits_on_memory());
        self.run(&Dispatched { kernel: &OnBaseline(kernel), block, narrow_block: block, waits_on_memory })
    }

    #[inline(never)]
    fn run(&self, kernel: &Dispatched<'_>) -> Result {
        match (self.sources, self.dests) {
            // The usual call gets a copy with no loops over planes.
            (sources @ [_], dests @ [_]) => {
                Pointwise { sources: &sources[..1], dests: &dests[..1], ..*self }.settle_and_run(kernel)
            }
            _ => self.settle_and_run(kernel),
        }
    }

    #[inline(always)]
    fn settle_and_run(&self, kernel: &Dispatched<'_>) -> Result {
        if self.dests[0].is_empty() {
            return Ok(());
        }
        let mut precautions = Precautions { written_twice: written_twice(self.dests), ..Precautions::default() };
        for source in self.sources {
            if !self.allows(source, &mut precautions) {
                return self.run_on_snapshots(kernel);
            }
        }
        Walk::new(self.sources, self.dests, kernel, precautions, self.tiling).run()
    }

    /// Adds what `source` needs to `precautions`. False if only a copy of it will do.
    #[inline(always)]
    fn allows(&self, source: &Plane<'_>, precautions: &mut Precautions) -> bool {
        for dest in self.dests {
            if overlaps(source, dest) && !precautions.allow(source, dest) {
                return false;
            }
        }
        true
    }

    #[cold]
    fn run_on_snapshots(&self, kernel: &Dispatched<'_>) -> Result {
        let snapshot = |source| (!self.allows(source, &mut Precautions::default())).then(|| Snapshot::of(source));
        let snapshots = memory::collect(self.sources.iter().map(|source| snapshot(source).transpose()))?;
        let planes = self
            .sources
            .iter()
            .zip(&snapshots)
            .map(|(source, copy)| Ok(copy.as_ref().map_or(*source, Snapshot::plane)));
        Pointwise { sources: &memory::collect(planes)?, ..*self }.run(kernel)
    }
}
