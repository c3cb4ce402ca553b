use super::*;
use crate::noise;
use std::ffi::{c_ulong, c_void};
use std::ptr::{null, null_mut};
use vimage::*;
use vimage_harness::cases::warp::shear::{Kernel, Shear, entries};

const PLAIN: Shear =
    Shear { vertical: false, kernel: Kernel::Lanczos3, scale: 1.0, translation: 0.0, slope: 0.0, offset: (0, 0) };

fn grey(shear: Shear, flags: u32) -> Case {
    let function = if shear.vertical { vImageVerticalShearD_Planar8 } else { vImageHorizontalShearD_Planar8 };
    shear.case(function, surround(GREY, flags))
}

#[test]
fn contract() {
    contract::check_all(entries());
}

#[test]
fn directions() {
    let source = Pixels::new(GREY, (3, 2), [1, 2, 3, 4, 5, 6].map(f64::from));
    let sheared = |shear: Shear| verified(grey(shear, FILL), &source, (3, 2)).bytes;
    assert_eq!(sheared(Shear { translation: 1.0, ..PLAIN }), [7, 1, 2, 7, 4, 5]);
    assert_eq!(sheared(Shear { translation: -0.5, slope: 1.0, ..PLAIN }), [7, 1, 2, 4, 5, 6]);
    assert_eq!(sheared(Shear { vertical: true, translation: 1.0, ..PLAIN }), [4, 5, 6, 7, 7, 7]);
    assert_eq!(sheared(Shear { scale: -1.0, ..PLAIN }), [3, 2, 1, 6, 5, 4]);
}

#[test]
fn a_lone_weight_has_14_bits_for_integers() {
    let (format, shear) = (U16.times(1), Shear { kernel: Kernel::Wedge(1.0), ..PLAIN });
    let source = Pixels::new(format, (2, 1), [51227.0, 0.0]);
    let case = shear.case(vImageHorizontalShear_Planar16U, surround(format, EXTEND));
    // The weight of 0.2 is 3277/16384, and would otherwise give 10245.
    assert_eq!(verified(case, &source, (2, 1)).values(), [10246.0, 0.0]);
}

#[test]
fn long_lines_and_long_filters() {
    for (scale, from, to) in
        [(1.0, 5000, 5003), (0.8, 6000, 4800), (-9.0, 500, 4500), (0.03, 3000, 90), (0.004, 2500, 11)]
    {
        for (vertical, flags) in [(false, FILL), (true, EXTEND)] {
            let (shear, size) =
                (Shear { vertical, scale, slope: 0.37, ..PLAIN }, |len| if vertical { (3, len) } else { (len, 3) });
            verified(grey(shear, flags), &noise(GREY, size(from)), size(to));
            let function = if vertical { vImageVerticalShear_ARGB8888 } else { vImageHorizontalShear_ARGB8888 };
            verified(shear.case(function, surround(ARGB, flags)), &noise(ARGB, size(from)), size(to));
            let function = if vertical { vImageVerticalShear_PlanarF } else { vImageHorizontalShear_PlanarF };
            verified(shear.case(function, surround(FLOAT, flags)), &noise(FLOAT, size(from)), size(to));
        }
    }
}

#[test]
fn an_infinity_reaches_only_the_long_filters_that_cover_it() {
    let source = drawn(FLOAT, (3000, 1), |x, _| if x == 1500.0 { f64::INFINITY } else { 0.5 });
    let case = Shear { scale: 0.02, ..PLAIN }.case(vImageHorizontalShear_PlanarF, surround(FLOAT, EXTEND));
    let results = unchecked(case, &source, (60, 1)).values();
    assert_eq!(results.iter().filter(|value| (*value - 0.5).abs() < 1e-5).count(), 54);
}

#[test]
fn far_translations_show_what_is_outside() {
    let source = Pixels::new(GREY, (3, 1), [1.0, 2.0, 3.0]);
    for far in [1e3, 3e9, 1e19, 1e300] {
        let sheared =
            |translation, flags| unchecked(grey(Shear { translation, ..PLAIN }, flags), &source, (2, 1)).bytes;
        assert_eq!([sheared(far, FILL), sheared(far, EXTEND), sheared(-far, EXTEND)], [[7; 2], [1; 2], [3; 2]]);
    }
}

#[test]
fn refusals() {
    let [mismatch, parameter] = [kvImageBufferSizeMismatch, kvImageInvalidParameter].map(|code| code as isize);
    assert_eq!(refusal(grey(Shear { offset: (0, 1), ..PLAIN }, FILL), (4, 4), (4, 4)), mismatch);
    assert_eq!(refusal(grey(Shear { vertical: true, offset: (1, 0), ..PLAIN }, FILL), (4, 4), (4, 4)), mismatch);
    assert_eq!(refusal(grey(Shear { offset: (0, usize::MAX), ..PLAIN }, FILL), (4, 4), (4, 4)), mismatch);
    assert_eq!(refusal(grey(Shear { slope: f64::NAN, ..PLAIN }, FILL), (4, 4), (4, 4)), parameter);
    assert_eq!(refusal(grey(Shear { scale: 0.0, ..PLAIN }, FILL), (4, 4), (4, 4)), parameter);

    // A null buffer comes before a null filter, and that before the region.
    let mut pixels = Pixels::zeroed(GREY, (4, 4));
    let image = pixels.buffer_mut();
    let without_filter = |src| unsafe { vImageHorizontalShear_Planar8(src, &image, 0, 9, 0.0, 0.0, null_mut(), 0, 0) };
    assert_eq!([without_filter(null()), without_filter(&image)], [kvImageNullPointerArgument as isize, parameter]);
}

#[test]
fn extents() {
    let high = kvImageHighQualityResampling as u32;
    for (scale, flags, extent) in [
        (1.0, 0, 3),
        (4.0, 0, 3),
        (0.5, 0, 6),
        (-0.5, high, 10),
        (0.7, 0, 4),
        (1.0 / 3.0, 0, 9),
        (0.1, 0, 30),
        (1.0, high, 5),
    ] {
        let filter = vImageNewResamplingFilter(scale, flags);
        assert_eq!(unsafe { vImageGetResamplingFilterExtent(filter, 0) }, extent);
        unsafe { vImageDestroyResamplingFilter(filter) };
    }
    for scale in [0.0, f32::NAN, f32::INFINITY, 1e-9] {
        assert!(vImageNewResamplingFilter(scale, 0).is_null());
    }
    assert_eq!(unsafe { vImageGetResamplingFilterExtent(null_mut(), 0) }, 0);
    unsafe { vImageDestroyResamplingFilter(null_mut()) };
}

/// A row of bytes through a filter of two taps that are both `weight`.
fn through_two_taps(mut weight: f32, pixels: &[u8]) -> Vec<u8> {
    unsafe extern "C" fn constant(_: *const f32, weights: *mut f32, count: c_ulong, weight: *mut c_void) {
        unsafe { std::slice::from_raw_parts_mut(weights, count as usize).fill(*weight.cast()) };
    }
    let mut memory = vec![0u8; vImageGetResamplingFilterSize(1.0, Some(constant), 1.0, 0)];
    let (filter, weight) = (memory.as_mut_ptr().cast(), (&raw mut weight).cast());
    assert_eq!(
        unsafe { vImageNewResamplingFilterForFunctionUsingBuffer(filter, 1.0, Some(constant), 1.0, weight, 0) },
        0
    );
    let mut image = Pixels::new(GREY, (pixels.len(), 1), pixels.iter().map(|&byte| byte.into()));
    let buffer = image.buffer_mut();
    assert_eq!(unsafe { vImageHorizontalShear_Planar8(&buffer, &buffer, 0, 0, 0.0, 0.0, filter, 0, 0) }, 0);
    image.bytes
}

#[test]
fn a_callers_weights_are_not_normalised() {
    assert_eq!(through_two_taps(0.25, &[1, 1, 5, 40]), [1, 2, 11, 10], "halves round up");
    assert_eq!(through_two_taps(100.0, &[10, 20, 200]), [60, 255, 255], "a weight stops at 2");
    assert_eq!(through_two_taps(-1.0, &[10, 20]), [0, 0]);
}

#[test]
fn threads_share_a_filter() {
    let (case, source) = (grey(Shear { scale: 0.7, slope: 0.2, ..PLAIN }, FILL), [noise(GREY, (200, 40))]);
    let blank = [Pixels::zeroed(GREY, (140, 40))];
    let expected = case.verify(&source, &blank);
    std::thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| (0..20).for_each(|_| assert!(case.run(&source, &blank, 0) == expected)));
        }
    });
}
