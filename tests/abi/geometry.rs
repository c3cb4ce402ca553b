use crate::noise;
use std::ptr::null_mut;
use vimage::*;
use vimage_harness::cases::geometry::{Scale, scale};
use vimage_harness::contract::scene::{Layout, Scene};
use vimage_harness::dice::Mode;
use vimage_harness::*;

const ARGB: Format = Format { sample: U8, channels: 4 };

fn function_for(format: Format) -> Scale {
    match (format.sample, format.channels) {
        (U8, 1) => vImageScale_Planar8,
        (U8, 2) => vImageScale_CbCr8,
        (U8, _) => vImageScale_ARGB8888,
        (U16, _) => vImageScale_Planar16U,
        _ => vImageScale_PlanarF,
    }
}

/// Checked against the reference.
fn scaled(source: &Pixels, size: Size, high_quality: bool) -> Pixels {
    let case = scale(function_for(source.format), source.format, high_quality);
    case.verify(std::slice::from_ref(source), &[Pixels::zeroed(source.format, size)]).remove(0)
}

const FORMATS: [Format; 5] = [
    ARGB,
    Format { sample: U8, channels: 1 },
    Format { sample: U8, channels: 2 },
    Format { sample: U16, channels: 1 },
    Format { sample: F32, channels: 1 },
];

#[test]
fn contract() {
    contract::check_all(cases::geometry::entries());
}

/// Long rows are copied one by one, and scaled by whole vectors.
#[test]
fn long_rows_in_every_layout() {
    for entry in cases::geometry::entries() {
        for seed in 0..effort(4, 1) {
            let (case, rng) = (entry.case(seed, Mode::Varied), &mut Dice::new(seed, Mode::Varied).rng);
            contract::at_size(&case, (1100 / case.dests[0].format.bytes() + rng.usize(..70), 5), rng);
        }
    }
}

#[test]
fn extreme_ratios() {
    let sizes = [(1, 1), (4000, 3), (3, 900), (224, 2), (17, 50), (640, 41)];
    for format in FORMATS {
        for (index, (from, to)) in sizes.iter().flat_map(|from| sizes.iter().map(move |to| (*from, *to))).enumerate() {
            if from.0 * to.1 < 1 << 20 {
                scaled(&noise(format, from), to, index % 2 == 1);
            }
        }
    }
}

/// Rows are widened first, a few at a time, into a ring that tall images go round many times.
#[test]
fn enlarging_both_ways() {
    let shapes =
        [((70, 1), (70, 5)), ((9, 3), (67, 4)), ((61, 23), (62, 24)), ((45, 30), (131, 77)), ((50, 150), (170, 400))];
    for (format, (from, to)) in FORMATS.into_iter().flat_map(|format| shapes.map(|shape| (format, shape))) {
        scaled(&noise(format, from), to, from.0 % 2 == 1);
    }
}

/// Black and white alone give the largest overshoot and the largest rounding errors.
#[test]
fn black_and_white_at_many_ratios() {
    let rng = &mut Dice::new(1, Mode::Varied).rng;
    for round in 0..200 {
        let format = FORMATS[round % 3];
        let to = (rng.usize(1..40), rng.usize(1..20));
        let from = (rng.usize(1..=to.0 * (1 + round / 8)), rng.usize(1..=to.1 * (1 + round / 8)));
        scaled(&Pixels::generate(format, from, || 255.0 * f64::from(rng.bool())), to, rng.bool());
    }
}

#[test]
fn flat_stays_flat() {
    for format in FORMATS.into_iter().filter(|format| format.sample != F32) {
        for value in [1.0, 137.0, format.sample.one()] {
            for size in [(1, 1), (13, 70), (99, 98), (300, 7)] {
                let flat = |size| Pixels::generate(format, size, || value);
                assert!(scaled(&flat((100, 100)), size, size.0 > 50) == flat(size));
            }
        }
    }
}

#[test]
fn flat_stays_flat_at_any_ratio() {
    for format in FORMATS {
        let (white, slack) = (format.sample.one(), if format.sample == F32 { 4e-6 } else { 0.0 });
        for (from, to) in
            [((1_000_000, 1), (1, 1)), ((1, 100_000), (1, 3)), ((8000, 2), (2, 8000)), ((2000, 300), (47, 7))]
        {
            let (source, mut dest) = (Pixels::generate(format, from, || white), Pixels::zeroed(format, to));
            assert_eq!(unsafe { function_for(format)(&source.buffer(), &dest.buffer_mut(), null_mut(), 0) }, 0);
            assert!(dest.values().iter().all(|value| (value - white).abs() <= slack), "{format:?} from {from:?}");
        }
    }
}

/// Long sides are cut into tiles, steep axes are summed in pieces, and either pass may come first.
#[test]
fn strips_and_steep_ratios() {
    let shapes = [
        ((40_000, 1), (17_000, 2)),
        ((2, 9000), (1, 34_000)),
        ((30_000, 3), (7, 2)),
        ((70, 5000), (70, 9)),
        ((1400, 400), (3, 400)),
        ((900, 2), (2, 900)),
        ((10, 60), (900, 2)),
        ((800, 700), (2, 2)),
        ((4200, 130), (4200, 2)),
    ];
    for (format, (from, to)) in FORMATS.into_iter().flat_map(|format| shapes.map(|shape| (format, shape))) {
        scaled(&noise(format, from), to, to.0 == 7);
    }
}

#[test]
fn nan_reaches_only_the_results_that_cover_it() {
    let shapes = [
        ((64, 64), (128, 64), 12),
        ((64, 64), (192, 64), 17),
        ((64, 64), (128, 128), 12 * 12),
        ((64, 64), (128, 32), 12 * 6),
        ((64, 64), (32, 32), 36),
        ((64, 64), (64, 32), 6),
        ((640, 64), (2, 64), 2),
        ((640, 640), (14, 14), 9),
    ];
    for (from, to, covering) in shapes {
        let samples = (0..from.0 * from.1).map(|index| if index == 11 * from.0 + 11 { f64::NAN } else { 0.5 });
        let results = scaled(&Pixels::new(F32, from, samples), to, false).values();
        assert_eq!(results.iter().filter(|value| value.is_nan()).count(), covering, "{from:?} to {to:?}");
    }
}

#[test]
fn the_same_size_is_a_copy() {
    let source = Pixels::new(F32, (4, 1), [f64::NAN, f64::INFINITY, -0.0, 0.1]);
    let mut dest = Pixels::zeroed(F32, (4, 1));
    assert_eq!(unsafe { vImageScale_PlanarF(&source.buffer(), &dest.buffer_mut(), null_mut(), 0) }, 0);
    assert!(dest == source);
}

#[test]
fn a_crop_at_the_end_of_an_allocation_into_a_corner() {
    let (whole, canvas) = (noise(ARGB, (8, 8)), noise(ARGB, (16, 16)));
    let crop = Pixels { bytes: (5..8).flat_map(|y| whole.row(y)[20..].to_vec()).collect(), ..whole.crop((3, 3)) };
    let one_row = |pixels: &Pixels| Pixels { width: pixels.width * pixels.height, height: 1, ..pixels.clone() };
    let mut scene = Scene::apart(&[one_row(&whole)], &[one_row(&canvas)], Layout::RowsEndAtGuards);
    let data = scene.sources[0].data.wrapping_byte_add(5 * 32 + 20);
    scene.sources[0] = vImage_Buffer { data, width: 3, height: 3, rowBytes: 32 };
    scene.dests[0] = vImage_Buffer { width: 5, height: 5, rowBytes: 64, ..scene.dests[0] };
    scene.expect_results(&scale(vImageScale_ARGB8888, ARGB, false), &[scaled(&crop, (5, 5), false)], "crops");
}

#[test]
fn scratch_is_reused_for_other_sources() {
    let mut dest = Pixels::zeroed(ARGB, (32, 24));
    let (to, query) = (&dest.buffer_mut(), kvImageGetTempBufferSize as u32);
    let size = unsafe { vImageScale_ARGB8888(&noise(ARGB, (64, 48)).buffer(), to, null_mut(), query) };
    let mut scratch = vec![7u8; usize::try_from(size).unwrap()];
    for source in [(64, 48), (640, 480), (5, 300)].map(|size| noise(ARGB, size)) {
        assert_eq!(unsafe { vImageScale_ARGB8888(&source.buffer(), to, scratch.as_mut_ptr().cast(), 0) }, 0);
        assert!(dest == scaled(&source, (32, 24), false));
    }
    assert!(size > 0 && scratch.iter().all(|&byte| byte == 7));
}

#[test]
fn a_hard_alpha_edge_does_not_wrap() {
    let source = Pixels::new(ARGB, (16, 1), (0..64).map(|sample| if sample < 32 { 0.0 } else { 255.0 }));
    let alphas: Vec<_> = scaled(&source, (64, 3), true).row(1).iter().step_by(4).copied().collect();
    assert!(
        alphas[..30].iter().all(|&alpha| alpha < 20) && alphas[34..].iter().all(|&alpha| alpha > 235),
        "{alphas:?}"
    );
}

#[test]
fn one_pixel_to_a_long_strip_and_back() {
    let pixel = noise(ARGB, (1, 1));
    assert!(scaled(&scaled(&pixel, (4000, 3), false), (1, 1), false) == pixel);
}

#[test]
fn an_empty_source_cannot_be_scaled() {
    let (source, mut dest) = (Pixels::zeroed(U8, (0, 4)), Pixels::zeroed(U8, (2, 2)));
    let code = unsafe { vImageScale_Planar8(&source.buffer(), &dest.buffer_mut(), null_mut(), 0) };
    assert_eq!(code, kvImageRoiLargerThanInputBuffer as isize);
}

#[test]
fn quarter_turns_of_whole_tiles() {
    for entry in cases::geometry::entries().into_iter().filter(|entry| entry.name.contains("Rotate90")) {
        for case in (0..12).map(|seed| entry.case(seed, Mode::Varied)) {
            let (sources, dests) = case.generate((135, 83), &mut Dice::new(1, Mode::Varied).rng);
            case.verify(&sources, &dests);
        }
    }
}

#[test]
fn a_quarter_turn_is_anticlockwise_and_centred() {
    let (source, mut dest) = (Pixels::new(U8, (3, 1), [1.0, 2.0, 3.0]), Pixels::zeroed(U8, (3, 3)));
    let (from, to) = (&source.buffer(), &dest.buffer_mut());
    assert_eq!(unsafe { vImageRotate90_Planar8(from, to, 1, 9, 0) }, 0);
    assert_eq!(unsafe { vImageRotate90_Planar8(from, to, 4, 0, 0) }, kvImageInvalidParameter as isize);
    assert_eq!(dest.bytes, [9, 3, 9, 9, 2, 9, 9, 1, 9]);
}

#[test]
fn a_quarter_turn_leaves_a_spare_column_on_the_left() {
    let (source, mut dest) = (Pixels::new(U8, (4, 3), (10..22).map(f64::from)), Pixels::zeroed(U8, (4, 3)));
    assert_eq!(unsafe { vImageRotate90_Planar8(&source.buffer(), &dest.buffer_mut(), 1, 99, 0x4000_0000) }, 0);
    assert_eq!(dest.bytes, [99, 13, 17, 21, 99, 12, 16, 20, 99, 11, 15, 19]);
}
