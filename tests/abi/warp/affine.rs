use super::*;
use crate::noise;
use std::f64::consts::{FRAC_PI_2, TAU};
use vimage::*;
use vimage_harness::cases::warp::affine::{about_centres, entries, rotation, warp};

fn centred(linear: [f64; 4]) -> impl Fn(Size, Size) -> [f64; 6] + Copy {
    move |source, dest| about_centres(linear, [0.0; 2], source, dest)
}

fn grey(matrix: [f64; 6], flags: u32) -> Case {
    warp(vImageAffineWarpD_Planar8, move |_, _| matrix, surround(GREY, flags))
}

#[test]
fn contract() {
    contract::check_all(entries());
}

#[test]
fn quarter_turns_are_exact() {
    let source = noise(FLOAT, (37, 21));
    for quarters in -8..=8i32 {
        // The second size has a margin, so it goes through the shears.
        for margin in [0, 4] {
            let (width, height) = if quarters % 2 == 0 { (37, 21) } else { (21, 37) };
            let mut expected = Pixels::zeroed(FLOAT, (width + margin, height + margin));
            let turns = quarters.rem_euclid(4) as u8;
            assert_eq!(unsafe { vImageRotate90_PlanarF(&source.buffer(), &expected.buffer_mut(), turns, 7.0, 0) }, 0);
            let case = rotation(vImageRotate_PlanarF, (f64::from(quarters) * FRAC_PI_2) as f32, surround(FLOAT, FILL));
            assert!(unchecked(case, &source, expected.size()).values() == expected.values(), "{quarters} {margin}");
        }
    }
}

#[test]
#[allow(clippy::approx_constant, reason = "callers write them so")]
fn angles_that_move_nothing_visibly_are_quarter_turns() {
    for (side, angle, quarters) in [(8, 3.14159, 2), (8, 3.14, 2), (8, -1.5708, 3), (8, 1e-4, 0), (700, 3.1416, 2)] {
        let stripes = drawn(GREY, (side, side), |x, y| 255.0 * (x % 2.0) - (x % 2.0) * (y % 3.0));
        let turned =
            |angle| unchecked(rotation(vImageRotate_Planar8, angle, surround(GREY, FILL)), &stripes, (side, side));
        let exact = turned((f64::from(quarters) * FRAC_PI_2) as f32);
        assert!(turned(angle) == exact && turned(angle + 0.5 / side as f32) != exact, "{angle}");
    }
}

#[test]
fn whole_pixel_translations_copy() {
    let source = Pixels::generate(FLOAT, (70, 9), {
        let mut dice = Dice::new(3, dice::Mode::Varied);
        move || F32.any(&mut dice.rng)
    });
    for (right, up) in [(0, 0), (3, 2), (-5, -1)] {
        let matrix = move |_, _| [1.0, 0.0, 0.0, 1.0, f64::from(right), f64::from(up)];
        let moved = unchecked(warp(vImageAffineWarp_PlanarF, matrix, surround(FLOAT, FILL)), &source, (70, 9));
        for (x, y) in (0..70 * 9).map(|index| (index % 70, index / 70)) {
            let is_inside = (0..70).contains(&(x - right)) && (0..9).contains(&(y + up));
            let expected = if is_inside { source.get((x - right) as usize, (y + up) as usize, 0) } else { 7.0 };
            assert!(Expect::exactly(expected).allows(moved.get(x as usize, y as usize, 0)), "({x}, {y})");
        }
    }
}

/// Asserts that `case` moves a smooth image as the matrix says, however it is split into passes.
fn assert_follows(case: Case, linear: [f64; 4], left: f64) {
    let (from, to, wave) = ((160, 130), (121, 140), |x: f64, y: f64| (x / 9.0).sin() + (y / 7.0 + x / 20.0).cos());
    let ([a, b, c, d, tx, ty], mut compared) = (about_centres(linear, [-left, 0.0], from, to), 0);
    let warped = unchecked(case, &drawn(FLOAT, from, wave), to);
    for (column, row) in (0..to.0 * to.1).map(|index| (index % to.0, index / to.0)) {
        let (x, y, determinant) = (column as f64 + 0.5 - tx, (to.1 - row) as f64 - 0.5 - ty, a * d - b * c);
        let (x, y) = ((d * x - c * y) / determinant - 0.5, from.1 as f64 - 0.5 - (a * y - b * x) / determinant);
        if (16.0..144.0).contains(&x) && (16.0..114.0).contains(&y) {
            assert!((warped.get(column, row, 0) - wave(x, y)).abs() < 0.02, "{linear:?} at ({column}, {row})");
            compared += 1;
        }
    }
    assert!(compared > 1000);
}

#[test]
fn smooth_images_follow_the_matrix() {
    let near_quarters = [FRAC_PI_2 - 1e-3, FRAC_PI_2 + 1e-7, FRAC_PI_2, 0.78];
    for angle in (0..17).map(|step| f64::from(step) * TAU / 17.0).chain(near_quarters) {
        let (sin, cos) = angle.sin_cos();
        // The last shear centres a canvas of whole pixels.
        let turns = (angle / FRAC_PI_2).round();
        let slant = [130.0, 160.0][turns as usize % 2] * ((angle - turns * FRAC_PI_2) / 2.0).tan().abs();
        let left = if slant < 1e-4 { 0.0 } else { (slant.ceil() - slant) / 2.0 };
        assert_follows(
            rotation(vImageRotate_PlanarF, angle as f32, surround(FLOAT, FILL)),
            [cos, sin, -sin, cos],
            left,
        );
        for linear in
            [[cos, sin, -sin, cos], [cos, sin, 0.6 * sin, -0.6 * cos], [2.0 * cos, 2.0 * sin, cos - sin, sin + cos]]
        {
            assert_follows(warp(vImageAffineWarpCG_PlanarF, centred(linear), surround(FLOAT, EXTEND)), linear, 0.0);
        }
    }
}

#[test]
fn shrinking_filters_fine_detail_away() {
    for angle in [0.0, 0.4, 0.78, 1.5, 2.2f64] {
        let (sin, cos) = angle.sin_cos();
        for pattern in [[1.0, 0.0], [0.0, 1.0], [1.0, 1.0]] {
            let stripes = drawn(GREY, (200, 200), |x, y| 200.0 * ((x * pattern[0] + y * pattern[1]) % 2.0));
            let case = warp(
                vImageAffineWarp_Planar8,
                centred([cos, sin, -sin, cos].map(|entry| entry * 0.23)),
                surround(GREY, FILL),
            );
            assert!(
                unchecked(case, &stripes, (20, 20)).bytes.iter().all(|byte| byte.abs_diff(100) <= 2),
                "{angle} {pattern:?}"
            );
        }
    }
}

/// What remains of the contrast of stripes with this period, in source pixels, along x or y.
fn contrast_kept(linear: [f64; 4], period: f64, axis: usize) -> f64 {
    let stripes = drawn(FLOAT, (200, 200), |x, y| (TAU * [x, y][axis] / period).sin());
    let warped = unchecked(warp(vImageAffineWarp_PlanarF, centred(linear), surround(FLOAT, FILL)), &stripes, (20, 20));
    (2.0 * warped.values().iter().map(|value| value * value).sum::<f64>() / 400.0).sqrt()
}

#[test]
fn only_shrinking_takes_contrast_away() {
    for (degrees, axis) in (0..360).step_by(7).chain([44, 45, 46]).flat_map(|degrees| [(degrees, 0), (degrees, 1)]) {
        let (sin, cos) = f64::from(degrees).to_radians().sin_cos();
        let [same, half] = [1.0, 0.5].map(|scale| [cos, sin, -sin, cos].map(|entry| entry * scale));
        let kept = [contrast_kept(same, 2.5, axis), contrast_kept(half, 5.0, axis), contrast_kept(half, 2.5, axis)];
        assert!(kept[0] >= 0.7 && kept[1] >= 0.65 && kept[2] < 0.03, "{degrees} degrees, axis {axis}: {kept:?}");
    }
    for (shear, axis) in
        [[1.0, 0.0, 0.9, 1.0], [1.0, 0.9, 0.0, 1.0]].into_iter().flat_map(|shear| [(shear, 0), (shear, 1)])
    {
        assert!(contrast_kept(shear, 2.5, axis) >= 0.7, "{shear:?}, axis {axis}");
    }
}

#[test]
fn tiles_join_without_seams() {
    for (from, to) in [((500, 60), (470, 90)), ((30, 2300), (40, 2200))] {
        let (source, lean) = (noise(ARGB, from), if from.0 > from.1 { 0.1 } else { 0.01 });
        verified(rotation(vImageRotate_ARGB8888, -lean as f32, surround(ARGB, FILL)), &source, to);
        verified(
            warp(vImageAffineWarpD_ARGB8888, centred([0.9, lean, -lean, 1.1]), surround(ARGB, EXTEND)),
            &source,
            to,
        );
    }
}

#[test]
fn singular_and_extreme_matrices() {
    let flat = Pixels::generate(GREY, (50, 40), || 90.0);
    for singular in [[0.0; 6], [1.0, 2.0, 2.0, 4.0, 3.0, 3.0], [1.0, 0.0, 0.0, 0.0, 0.0, 5.0]] {
        assert_eq!(unchecked(grey(singular, EXTEND), &flat, (9, 9)).bytes, [7; 81]);
    }
    let entries = [0.0, 1.0, -1e-3, 1e-7, 1e9, -1e-150, 1e300];
    let rng = &mut Dice::new(2, dice::Mode::Varied).rng;
    for _ in 0..40 {
        let matrix = [0; 6].map(|_| entries[rng.usize(..entries.len())]);
        let warped = unchecked(grey(matrix, EXTEND), &flat, (9, 9)).bytes;
        assert!(warped == [90; 81] || warped == [7; 81], "{matrix:?}");
    }
}

#[test]
fn non_finite_arguments_are_refused() {
    for bad in [f64::NAN, f64::INFINITY] {
        for field in 0..6 {
            let mut matrix = [1.0, 0.0, 0.0, 1.0, 0.0, 0.0];
            matrix[field] = bad;
            assert_eq!(refusal(grey(matrix, FILL), (4, 4), (4, 4)), kvImageInvalidParameter as isize);
        }
        let case = rotation(vImageRotate_Planar8, bad as f32, surround(GREY, FILL));
        assert_eq!(refusal(case, (4, 4), (4, 4)), kvImageInvalidParameter as isize);
    }
}

#[test]
fn a_band_is_part_of_the_whole() {
    let (source, zoom) = (noise(GREY, (64, 64)), [1.3, 0.0, 0.0, 1.3, 0.0, 0.0]);
    let [whole, band] = [80, 16].map(|height| unchecked(grey(zoom, FILL), &source, (80, height)));
    assert!(whole.bytes.ends_with(&band.bytes));
}

/// Through the larger canvas, each would take minutes.
#[test]
fn strips_that_lie_across_each_other() {
    let (len, long) = (200_000, 200_000.0);
    for matrix in [[long, 0.5, 0.5, 1.0 / long, 0.0, 0.0], [1.0, 1.0 / long, 1.0, 0.0, 0.0, 0.0]] {
        let warped = unchecked(grey(matrix, EXTEND), &Pixels::generate(GREY, (1, len), || 90.0), (len, 1));
        assert!(warped.bytes == vec![90; len]);
    }
}

#[test]
fn nan_reaches_only_the_results_that_a_huge_sample_changes() {
    const SIDE: usize = 70;
    for (channels, scale) in [(1, 1.1), (1, 0.8), (1, 0.4), (4, 1.1), (4, 0.8), (4, 0.4)] {
        let transform = vImage_AffineTransform { a: scale, b: 0.2, c: -0.1, d: scale, tx: 3.0, ty: -2.0 };
        let warped = |middle: f64| {
            let samples = (0..SIDE * SIDE * channels)
                .map(|at| if at == (SIDE + 1) * 35 * channels { middle } else { (at % 13) as f64 });
            let source = Pixels::new(F32.times(channels), (SIDE, SIDE), samples);
            let mut dest = Pixels::zeroed(F32.times(channels), (SIDE, SIDE));
            let (from, to, flags) = (&source.buffer(), &dest.buffer_mut(), kvImageEdgeExtend as u32);
            let code = match channels {
                1 => unsafe { vImageAffineWarp_PlanarF(from, to, std::ptr::null_mut(), &transform, 0.0, flags) },
                _ => unsafe {
                    vImageAffineWarp_ARGBFFFF(from, to, std::ptr::null_mut(), &transform, std::ptr::null(), flags)
                },
            };
            assert_eq!(code, 0);
            dest.values()
        };
        let [plain, huge, spoiled] = [0.0, 1e36, f64::NAN].map(warped);
        assert!(plain != huge);
        for at in 0..plain.len() {
            let is_right = if plain[at] == huge[at] { spoiled[at] == plain[at] } else { spoiled[at].is_nan() };
            assert!(is_right, "{channels} channels, scale {scale}, sample {at}");
        }
    }
}
