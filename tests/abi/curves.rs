use crate::row;
use std::ptr::null_mut;
use vimage::*;
use vimage_harness::cases::curves::*;
use vimage_harness::dice::{Mode, SPECIAL_FLOATS};
use vimage_harness::*;

fn curves() -> impl Iterator<Item = Gamma> {
    let shifted = |gamma| Gamma { exponential: [0.8, 0.1, -0.05], gamma, linear: [-1.5, 0.25], boundary: 0.3 };
    GAMMAS
        .into_iter()
        .flat_map(move |gamma| [Gamma::power(gamma), shifted(gamma)])
        .chain([Gamma::SRGB_DECODE, Gamma::SRGB_ENCODE])
}

fn float_gamma(curve: Gamma, values: &[f32]) -> Vec<f64> {
    gamma(curve, vImagePiecewiseGamma_PlanarF, F32, F32, false).verify_on(&row(F32, values.iter().copied()))[0].values()
}

/// Both signs of every exponent, at the edges of the mantissa's slices and at random, and the neighbours of 1.
fn floats_of_every_exponent() -> Vec<f32> {
    let rng = &mut Dice::new(1, Mode::Varied).rng;
    let mut bits: Vec<u32> = (0x3F7F_FF00..0x3F80_0100).collect();
    for exponent in 0..512 {
        bits.extend((0..32).flat_map(|slice| [slice << 18, (slice << 18) + 1]).map(|m| exponent << 23 | m));
        bits.extend((0..32).map(|_| exponent << 23 | rng.u32(..1 << 23) >> (rng.u32(..2) * rng.u32(..23))));
    }
    bits.into_iter().map(f32::from_bits).chain(SPECIAL_FLOATS).collect()
}

#[test]
fn contract() {
    contract::check_all(entries());
}

#[test]
fn every_8_bit_input() {
    let all = row(U8, 0..=255);
    for curve in curves() {
        gamma(curve, vImagePiecewiseGamma_Planar8, U8, U8, false).verify_on(&all);
        gamma(curve, vImagePiecewiseGamma_Planar8toPlanar16Q12, U8, Q12, false).verify_on(&all);
        gamma(curve, vImagePiecewiseGamma_Planar8toPlanarF, U8, F32, false).verify_on(&all);
    }
}

#[test]
fn every_16q12_input() {
    let all = row(Q12, i16::MIN..=i16::MAX);
    for curve in curves().step_by(effort(1, 3)) {
        gamma(curve, vImagePiecewiseGamma_Planar16Q12, Q12, Q12, false).verify_on(&all);
        gamma(curve, vImagePiecewiseGamma_Planar16Q12toPlanar8, Q12, U8, false).verify_on(&all);
        gamma(curve, vImageSymmetricPiecewiseGamma_Planar16Q12, Q12, Q12, true).verify_on(&all);
    }
}

/// Large images use a table of the range that a few of their samples suggest. The last sample is often outside it.
#[test]
fn large_16q12_images_get_the_same_bits_from_their_table() {
    let (all, rng) = (row(Q12, i16::MIN..=i16::MAX), &mut Dice::new(4, Mode::Varied).rng);
    let images = [
        (0..=4096, (301, 77), 0),
        (0..=4096, (301, 77), 4200),
        (-4096..=4096, (301, 177), -4097),
        (-32768..=-32000, (8200, 1), -31999),
        (32000..=32767, (129, 70), 31999),
        (-8100..=8100, (301, 277), 8155),
        (-8100..=8100, (301, 277), 8300),
        (0..=4096, (3, 99_000), -32768),
        (0..=4096, (1031, 1031), -1),
        (0..=4096, (1031, 1031), 4097),
        (-32768..=32767, (1031, 1031), 0),
    ];
    for case in [
        gamma(Gamma::SRGB_ENCODE, vImagePiecewiseGamma_Planar16Q12, Q12, Q12, false),
        gamma(Gamma::SRGB_ENCODE, vImagePiecewiseGamma_Planar16Q12toPlanar8, Q12, U8, false),
        gamma(Gamma::SRGB_ENCODE, vImageSymmetricPiecewiseGamma_Planar16Q12, Q12, Q12, true),
    ] {
        let (direct, format) = (case.verify_on(&all)[0].values(), case.dests[0].format);
        for (range, size, last) in images.clone() {
            let samples: Vec<i32> = (1..size.0 * size.1).map(|_| rng.i32(range.clone())).chain([last]).collect();
            let source = Pixels::new(Q12, size, samples.iter().map(|&sample| sample.into()));
            let expected = Pixels::new(format, size, samples.iter().map(|sample| direct[(sample + 32768) as usize]));
            assert!(case.run(&[source], &[Pixels::zeroed(format, size)], 0) == [expected], "{range:?} at {size:?}");
        }
    }
}

#[test]
fn floats_are_within_3_ulp_over_all_exponents() {
    let floats = floats_of_every_exponent();
    let extreme =
        [1e-30, 1e-3, 5.0, 149.0, -149.5, 8e3, 1e8, 16_777_215.0, -3e38, f32::INFINITY, f32::NEG_INFINITY, f32::NAN];
    for curve in curves().chain(extreme.map(Gamma::power)) {
        float_gamma(curve, &floats);
    }
}

#[test]
fn every_moderate_gamma_is_within_3_ulp() {
    let dice = &mut Dice::new(2, Mode::Varied);
    // The error is greatest at the edges of slices, one of which is 1.
    let edges = (0..=32).flat_map(|slice| (0..8).map(move |ulps| (126 << 23) + (slice << 19) + ulps - 4));
    let floats: Vec<f32> =
        edges.map(f32::from_bits).chain((0..2000).map(|_| dice.float(-42.0..=26.0).exp2())).collect();
    for step in 0..410 {
        float_gamma(Gamma::power(step as f32 * 0.02 + dice.float(0.0..=0.02)), &floats);
    }
}

#[test]
fn zeros_and_infinities_have_the_sign_of_powf() {
    let bases = [0.0, -0.0, f32::INFINITY, f32::NEG_INFINITY, -1e-45, -3e38];
    for exponent in [3.0, -3.0, 2.0, -2.0, 4.0, 1.0, 5.0] {
        for (base, result) in bases.iter().zip(float_gamma(Gamma::power(exponent), &bases)) {
            assert_eq!(result.is_sign_negative(), base.powf(exponent).is_sign_negative(), "{base}^{exponent}");
        }
    }
}

/// Each outlier sends its block another way: to the far tables, to the general power, or to both in turn.
#[test]
fn a_pixel_does_not_depend_on_its_neighbours() {
    let plain: Vec<f32> = (0..6000).map(|value| (value % 1000) as f32 / 999.0).collect();
    let lifted = |gamma| Gamma { exponential: [1.0, 0.0, 0.3], ..Gamma::power(gamma) };
    for curve in [lifted(2.4), lifted(4.0), Gamma::SRGB_DECODE, Gamma::SRGB_ENCODE] {
        let alone = float_gamma(curve, &plain);
        for (outlier, spacing) in [1e-30, 1e-7, 300.0, 1e30, -3.0, -f32::NAN].into_iter().zip([4, 9, 5, 2500, 7, 70]) {
            let mut mixed = plain.clone();
            mixed.iter_mut().step_by(spacing).for_each(|value| *value = outlier);
            let beside = float_gamma(curve, &mixed);
            assert!(
                (0..6000).all(|index| index % spacing == 0 || alone[index] == beside[index]),
                "{curve:?}, {outlier}"
            );
        }
    }
}

#[test]
fn known_values() {
    let symmetric = gamma(Gamma::SRGB_DECODE, vImageSymmetricPiecewiseGamma_PlanarF, F32, F32, true);
    assert!((symmetric.verify_on(&row(F32, [-0.5]))[0].values()[0] + 0.2140).abs() < 5e-5);
    assert!((float_gamma(Gamma::SRGB_DECODE, &[-0.5])[0] + 0.0387).abs() < 5e-5);
    let affine = Gamma { exponential: [255.0, -128.0, 0.0], gamma: 1.0, linear: [1.0, 0.0], boundary: 0.0 };
    assert_eq!(float_gamma(affine, &[0.25]), [-64.25]);

    let linear = Gamma { exponential: [1.0, 0.0, 0.0], gamma: 0.0, linear: [2.0, -0.2], boundary: 1.0 };
    let results =
        gamma(linear, vImagePiecewiseGamma_Planar8, U8, U8, false).verify_on(&row(U8, [0, 26, 100, 254, 255]));
    assert_eq!(results[0].bytes, [0, 1, 149, 255, 255]);

    let half = Gamma { exponential: [0.5, 0.0, 0.0], ..Gamma::power(1.0) };
    let symmetric = gamma(half, vImageSymmetricPiecewiseGamma_Planar16Q12, Q12, Q12, true);
    assert_eq!(symmetric.verify_on(&row(Q12, [-32768]))[0].values(), [-16384.0]);
}

/// Long runs with no sign take a loop of their own on NEON, which must hand over at a negative sample or a large one.
#[test]
fn a_symmetric_curve_mirrors_the_plain_one_among_positive_runs() {
    let values: Vec<f32> = (0..6000)
        .map(|index| {
            (index % 997) as f32 / 700.0
                * [1.0, -1.0, 1.0, 3.0, 1.0, -0.0][if index % 1500 == 9 { index / 1500 * 2 % 6 + 1 } else { 0 }]
        })
        .collect();
    let run = |function: unsafe extern "C" fn(*const vImage_Buffer, *const vImage_Buffer, _, _, _, _, _) -> isize,
               values: Vec<f64>| {
        let (source, mut dest) = (Pixels::new(F32, (values.len(), 1), values), Pixels::zeroed(F32, (6000, 1)));
        let (exponential, linear) = ([1.0 / 1.055f32, 0.055 / 1.055, 0.0], [1.0 / 12.92f32, 0.0]);
        assert_eq!(
            unsafe {
                function(&source.buffer(), &dest.buffer_mut(), exponential.as_ptr(), 2.4, linear.as_ptr(), 0.04045, 0)
            },
            0
        );
        dest.values()
    };
    let plain = run(vImagePiecewiseGamma_PlanarF, values.iter().map(|x| x.abs().into()).collect());
    let symmetric = run(vImageSymmetricPiecewiseGamma_PlanarF, values.iter().map(|&x| x.into()).collect());
    for ((x, plain), symmetric) in values.iter().zip(plain).zip(symmetric) {
        assert_eq!(symmetric.to_bits(), plain.copysign((*x).into()).to_bits(), "at {x}");
    }
}

#[test]
fn symmetric_forms_keep_negative_results() {
    let lowered = Gamma { exponential: [1.0, 0.0, -1.0], ..Gamma::power(2.0) };
    let case = gamma(lowered, vImageSymmetricPiecewiseGamma_PlanarF, F32, F32, true);
    assert_eq!(case.verify_on(&row(F32, [0.5, -0.5]))[0].values(), [-0.75, 0.75]);
}

#[test]
fn polynomials_of_every_size() {
    let dice = &mut Dice::new(3, Mode::Varied);
    let small = (0..=9).flat_map(|order| (0..=8).map(move |log2segments| (order, log2segments)));
    for (order, log2segments) in small.chain([(3, 9), (3, 10), (3, 11), (3, 12), (1024, 1), (0, 20)]) {
        let curve = Polynomials::random(dice, order, log2segments, 1.0);
        let edges = curve.boundaries.iter().step_by(1 + curve.boundaries.len() / 5000);
        let floats = row(F32, edges.flat_map(|edge| [edge.next_down(), *edge, edge.next_up()]).chain(SPECIAL_FLOATS));
        polynomial(curve, vImagePiecewisePolynomial_PlanarF, F32, F32, false).verify_on(&floats);
    }
}

#[test]
fn infinite_and_equal_boundaries_are_fine() {
    let curve = Polynomials {
        coefficients: vec![vec![1.0, 1.0], vec![2.0, 1.0], vec![3.0, 1.0], vec![4.0, 1.0]],
        boundaries: vec![f32::NEG_INFINITY, 0.0, 0.0, 8.0, f32::INFINITY],
    };
    let case = polynomial(curve, vImagePiecewisePolynomial_PlanarF, F32, F32, false);
    let results = case.verify_on(&row(F32, [f64::NEG_INFINITY, -5.0, 0.0, 8.0, f64::INFINITY]));
    assert_eq!(results[0].values(), [f64::NEG_INFINITY, -4.0, 3.0, 12.0, f64::INFINITY]);
}

#[test]
fn polynomial_limits_are_refused_before_any_array_is_read() {
    let [mut image] = row(F32, [0.5]);
    let buffer = &image.buffer_mut();
    let coefficients = [1.0, 1.0];
    let mut lists = [coefficients.as_ptr(); 2];
    let (lists, fine) = (lists.as_mut_ptr(), [0.0, 0.5, 1.0]);
    for (boundaries, order, log2segments) in [
        (fine, 1025, 1),
        (fine, u32::MAX, 1),
        (fine, 1, 21),
        (fine, 1, 64),
        ([0.0, f32::NAN, 1.0], 1, 1),
        ([0.0, 1.0, 0.5], 1, 1),
    ] {
        let edges = boundaries.as_ptr();
        let returned = unsafe {
            [
                vImagePiecewisePolynomial_PlanarF(buffer, buffer, lists, edges, order, log2segments, 0),
                vImagePiecewiseRational_PlanarF(buffer, buffer, lists, lists, edges, order, 1, log2segments, 0),
                vImagePiecewiseRational_PlanarF(buffer, buffer, lists, lists, edges, 1, order, log2segments, 0),
            ]
        };
        assert_eq!(returned, [kvImageInvalidParameter as isize; 3]);
    }
    assert_eq!(image.values(), [0.5]);
}

#[test]
fn an_empty_image_needs_no_data() {
    let empty = [vImage_Buffer { data: null_mut(), height: 0, width: 5, rowBytes: 0 }];
    assert_eq!(entries()[0].case(0, Mode::Typical).invoke(&empty, &empty, 0), 0);
}
