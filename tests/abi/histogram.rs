use crate::row;
use vimage::*;
use vimage_harness::dice::Mode;
use vimage_harness::*;

#[test]
fn contract() {
    contract::check_all(cases::histogram::entries());
}

/// Large planes are counted another way, whose queues fill unevenly on such images.
#[test]
fn large_planes_of_noise_runs_and_one_value() {
    let case = cases::named("vImageHistogramCalculation_Planar8").case(0, Mode::Typical);
    let rng = &mut Dice::new(0, Mode::Varied).rng;
    for size in [(1000, 301), (63, 700), (100_003, 1)] {
        for values in [0..=255, 0..=0, 255..=255, 60..=70, 120..=200] {
            case.verify_on(&[Pixels::generate(U8.into(), size, || rng.u8(values.clone()).into())]);
        }
    }
}

#[test]
fn floats_outside_the_range_have_a_bin() {
    let [source] = row(F32, [f32::NAN, f32::NEG_INFINITY, -5.0, 0.0, 0.3, 0.5, 1.0, 7.0, f32::INFINITY]);
    let mut counts = [9; 4];
    assert_eq!(unsafe { vImageHistogramCalculation_PlanarF(&source.buffer(), counts.as_mut_ptr(), 4, 0.0, 1.0, 0) }, 0);
    assert_eq!(counts, [4, 1, 1, 3]);
}

#[test]
fn bytes_stretch_exactly_from_every_span() {
    for (name, channels) in [("Planar8", 1), ("ARGB8888", 4)] {
        let case = cases::named(&format!("vImageContrastStretch_{name}")).case(0, Mode::Typical);
        for span in 0..=255 {
            // Each channel has a span of its own, and every value in it.
            let sample = |at: usize| ((255 - span) / 2 + at / channels % (span / (at % channels + 1) + 1)) as f64;
            case.verify_on(&[Pixels::new(U8.times(channels), (span + 1, 1), (0..(span + 1) * channels).map(sample))]);
        }
    }
}

#[test]
fn a_flat_image() {
    let ([mut bytes], [mut floats]) = (row(U8, [90; 5]), row(F32, [0.25; 5]));
    let (a, b) = (&bytes.buffer_mut(), &floats.buffer_mut());
    assert_eq!(unsafe { vImageContrastStretch_Planar8(a, a, 0) }, 0);
    assert_eq!(unsafe { vImageEndsInContrastStretch_Planar8(a, a, 10, 10, 0) }, 0);
    assert_eq!(unsafe { vImageContrastStretch_PlanarF(b, b, std::ptr::null_mut(), 256, 0.0, 1.0, 0) }, 0);
    assert_eq!((bytes.values(), floats.values()), (vec![90.0; 5], vec![0.25; 5]));
    assert_eq!(unsafe { vImageEqualization_Planar8(a, a, 0) }, 0);
    assert_eq!(bytes.bytes, [255; 5]);
}

#[test]
fn zero_percent_leaves_that_end_where_it_is() {
    for (low, high, expected) in
        [(0, 20, [182, 200, 218, 236, 255]), (20, 0, [0, 16, 32, 49, 65]), (0, 0, [100, 110, 120, 130, 140])]
    {
        let [mut bytes] = row(U8, [100, 110, 120, 130, 140]);
        let buffer = &bytes.buffer_mut();
        assert_eq!(unsafe { vImageEndsInContrastStretch_Planar8(buffer, buffer, low, high, 0) }, 0);
        assert_eq!(bytes.bytes, expected);
    }
}

#[test]
fn bad_parameters() {
    let ([mut bytes], [mut floats], scratch) = (row(U8, [1, 2]), row(F32, [0.25, 0.5]), std::ptr::null_mut());
    let (a, b) = (&bytes.buffer_mut(), &floats.buffer_mut());
    let (pixel, percents) = (&vImage_Buffer { width: 1, ..*b }, [90, 0, 0, 0].as_ptr());
    let codes = unsafe {
        [
            vImageEndsInContrastStretch_Planar8(a, a, 60, 41, 0),
            vImageEndsInContrastStretch_Planar8(a, a, u32::MAX, 2, 0),
            vImageEndsInContrastStretch_ARGB8888(pixel, pixel, percents, percents, kvImageLeaveAlphaUnchanged as u32),
            vImageHistogramSpecification_Planar8(a, a, [0; 256].as_ptr(), 0),
            vImageEqualization_PlanarF(b, b, scratch, 0, 0.0, 1.0, 0),
            vImageEqualization_PlanarF(b, b, scratch, 4, 1.0, 0.0, 0),
            vImageEqualization_PlanarF(b, b, scratch, 4, f32::NAN, 1.0, 0),
        ]
    };
    assert_eq!(codes, [kvImageInvalidParameter as isize; 7]);
    assert_eq!((bytes.values(), floats.values()), (vec![1.0, 2.0], vec![0.25, 0.5]));
}
