//! Deals the rows of a call out to threads, in bands.
//!
//! The caller's thread always works, and times its first band. Helpers are woken only if what
//! remains is worth it, so no kernel needs a cost model and a slow wake-up delays nothing.

mod helpers;
mod host;
mod pool;

use crate::engine::error::Result;
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

/// Work that each thread must have before another is woken. Below it, the wake-up and the
/// transfer of cache lines cost more than they save.
const WORK_PER_THREAD: Duration = Duration::from_micros(80);

/// With fewer bands, one to time and two to share, a call stays on its thread.
pub const FEWEST_BANDS: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tiling {
    /// Bands run on the caller's thread, in order.
    Off,
    WhenFaster,
    /// For a few bands that are known to be long, of which the first must not run alone.
    AtOnce,
    /// As `Off`, for a strip of a large image. Pointwise work then prefetches the pixels that follow the strip, and
    /// with `streams` may write around the cache.
    Strip {
        streams: bool,
    },
}

impl Tiling {
    pub fn stays_on_thread(self) -> bool {
        matches!(self, Self::Off | Self::Strip { .. })
    }
}

/// Calls `work` on ranges that together cover `0..units`, none but the last shorter than `grain`.
///
/// Each thread first makes its own `scratch`. If the caller's thread cannot, nothing is done;
/// a helper that cannot stays out.
pub fn for_each_band<T>(
    units: usize,
    grain: usize,
    tiling: Tiling,
    scratch: impl Fn() -> Result<T> + Sync,
    work: impl Fn(&mut T, Range<usize>) + Sync,
) -> Result {
    let mut own = scratch()?;
    deal(units, grain.max(1), tiling, &mut |band| work(&mut own, band), &|bands| {
        if let Ok(mut own) = scratch() {
            while let Some(band) = bands.take() {
                work(&mut own, band);
            }
        }
    });
    Ok(())
}

fn deal(
    units: usize,
    grain: usize,
    tiling: Tiling,
    work: &mut dyn FnMut(Range<usize>),
    help: &(dyn Fn(&Bands) + Sync),
) {
    if tiling.stays_on_thread() || units / FEWEST_BANDS < grain {
        return work(0..units);
    }
    let (bands, start) = (units / grain, Instant::now());
    let (done, wanted) = if tiling == Tiling::AtOnce {
        (0, bands)
    } else {
        work(0..grain);
        let worthwhile = start.elapsed().as_nanos() * (bands - 1) as u128 / WORK_PER_THREAD.as_nanos();
        (grain, worthwhile.min(bands as u128 - 1) as usize)
    };
    let lease = (wanted > 1 && helpers::can_allocate()).then(pool::lease).flatten();
    let Some(pool) = lease.as_ref().and_then(pool::Lease::helpers) else {
        return work(done..units);
    };
    let threads = wanted.min(pool.current_num_threads() + 1);
    let bands = Bands { next: AtomicUsize::new(done), units, grain, threads };
    helpers::while_helping(pool, threads - 1, &|| help(&bands), || {
        while let Some(band) = bands.take() {
            work(band);
        }
    });
}

/// The bands not yet taken. They start long and shrink, so that the threads finish together.
struct Bands {
    next: AtomicUsize,
    units: usize,
    grain: usize,
    threads: usize,
}

impl Bands {
    fn take(&self) -> Option<Range<usize>> {
        let end = |start: usize| self.units.min(start + self.grain.max((self.units - start) / (2 * self.threads)));
        let start = self.next.fetch_update(Relaxed, Relaxed, |start| (start < self.units).then(|| end(start))).ok()?;
        Some(start..end(start))
    }
}
