//! What every function owes the process that it runs in. `c-tests/` has the promises about threads.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use vimage_harness::dice::Mode;
use vimage_harness::*;

/// Smaller allocations have a fixed size, or one that the limits keep small.
const LARGE: usize = 2048;

thread_local! {
    /// Large allocations that this thread may make before one fails.
    static UNTIL_FAILURE: Cell<Option<usize>> = const { Cell::new(None) };
}

struct Failing;

unsafe impl GlobalAlloc for Failing {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let left = UNTIL_FAILURE.get().filter(|_| layout.size() > LARGE);
        left.inspect(|left| UNTIL_FAILURE.set(left.checked_sub(1)));
        if left == Some(0) { std::ptr::null_mut() } else { unsafe { System.alloc(layout) } }
    }

    unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
        unsafe { System.dealloc(memory, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Failing = Failing;

fn seeds() -> u64 {
    effort(6, 2)
}

fn every_case() -> impl Iterator<Item = (Case, Vec<Pixels>, Vec<Pixels>)> {
    let cases = cases::all().into_iter().flat_map(|entry| (0..seeds()).map(move |seed| entry.case(seed, Mode::Varied)));
    cases.map(|case| {
        let (sources, dests) = case.generate((701, 13), &mut Dice::new(0, Mode::Varied).rng);
        (case, sources, dests)
    })
}

#[test]
fn each_large_allocation_may_fail() {
    let mut refusals = 0;
    // The cases that count allocate for themselves.
    for (case, sources, mut dests) in every_case().filter(|(case, ..)| !case.name.contains("Calculation")) {
        let results = case.run(&sources, &dests, 0);
        let source_buffers: Vec<_> = sources.iter().map(Pixels::buffer).collect();
        let before = dests.clone();
        for allowed in 0.. {
            let buffers: Vec<_> = dests.iter_mut().map(Pixels::buffer_mut).collect();
            UNTIL_FAILURE.set(Some(allowed));
            let code = case.invoke(&source_buffers, &buffers, kvImageDoNotTile as u32);
            if UNTIL_FAILURE.take().is_some() {
                assert!(code == 0 && dests == results, "{}", case.name);
                break;
            }
            assert!(code == kvImageMemoryAllocationError as isize && dests == before, "{}: {code}", case.name);
            refusals += 1;
        }
    }
    assert!(refusals > 84 * seeds(), "only {refusals} allocations failed");
}

#[test]
fn a_call_needs_under_64_kib_of_stack() {
    for (case, sources, dests) in every_case() {
        let on_small_stack = std::thread::scope(|scope| {
            let thread = std::thread::Builder::new().name(case.name.clone()).stack_size(64 << 10);
            thread.spawn_scoped(scope, || case.run(&sources, &dests, 0)).unwrap().join().unwrap()
        });
        assert!(on_small_stack == case.run(&sources, &dests, 0), "{}", case.name);
    }
}

#[test]
fn every_export_has_a_case_or_takes_no_pixels() {
    let cases = cases::all();
    let exports =
        include_str!("../../packaging/vimage.def").lines().map(str::trim).filter(|line| line.starts_with("vImage"));
    let others: Vec<_> = exports.filter(|name| cases.iter().all(|entry| entry.name != *name)).collect();
    // The last six are the converter's objects, which `c-tests/apple` calls.
    let expected = [
        "Buffer_Init",
        "GammaFunction",
        "GenerateConversion",
        "MultidimensionalTable_",
        "ResamplingFilter",
        "GetPerspectiveWarp",
        "Converter_",
        "ImageFormat_",
        "ColorSpace",
        "Buffer_GetSize",
        "CopyToCVPixelBuffer",
        "CGImageFromBuffer",
    ];
    assert!(others.iter().all(|name| expected.iter().any(|part| name.contains(part))), "{others:?}");
    assert_eq!(others.len(), 14 + 43);
}
