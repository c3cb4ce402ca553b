use super::*;
use crate::noise;
use vimage::*;
use vimage_harness::cases::warp::perspective::{entries, warp};

const IDENTITY: [f32; 9] = [1.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0, 1.0];
const SQUARE: [[f32; 2]; 4] = [[0.0, 0.0], [100.0, 0.0], [100.0, 100.0], [0.0, 100.0]];

fn grey(fields: [f32; 9], interpolation: i32, flags: u32) -> Case {
    warp(vImagePerspectiveWarp_Planar8, move |_, _| fields, interpolation, surround(GREY, flags))
}

fn between(from: [[f32; 2]; 4], to: [[f32; 2]; 4]) -> Result<[f32; 9], isize> {
    let mut fields = [5.0; 9];
    let code = unsafe { vImageGetPerspectiveWarp(from.as_ptr(), to.as_ptr(), fields.as_mut_ptr().cast(), 0) };
    assert!(code == 0 || fields == [5.0; 9]);
    if code == 0 { Ok(fields) } else { Err(code) }
}

#[test]
fn contract() {
    contract::check_all(entries());
}

#[test]
fn the_matrix_takes_corners_to_corners() {
    assert_eq!(between(SQUARE, SQUARE), Ok(IDENTITY));
    let dice = &mut Dice::new(4, dice::Mode::Varied);
    for round in 0..200 {
        // Far from the origin, which is then often behind the horizon.
        let offset = if round % 2 == 0 { 0.0 } else { 400.0 };
        let [from, to] =
            [0; 2].map(|_| SQUARE.map(|corner| corner.map(|place| place + offset + dice.float(-20.0..=20.0))));
        let [a, b, c, d, tx, ty, vx, vy, v] = between(from, to).unwrap().map(f64::from);
        assert_eq!(v.abs(), 1.0);
        for ([x, y], [to_x, to_y]) in from.iter().zip(to).map(|(from, to)| (from.map(f64::from), to.map(f64::from))) {
            let w = vx * x + vy * y + v;
            assert!(w > 0.0 && ((a * x + c * y + tx) / w - to_x).hypot((b * x + d * y + ty) / w - to_y) < 0.01);
        }
    }
}

#[test]
fn degenerate_quadrilaterals_are_refused() {
    for last in [[100.0, 100.0], [50.0, 50.0], [100.0, 300.0], [f32::NAN, 0.0], [0.0, f32::INFINITY]] {
        let bad = [SQUARE[0], SQUARE[1], SQUARE[2], last];
        assert_eq!([between(bad, SQUARE), between(SQUARE, bad)], [Err(kvImageInvalidParameter as isize); 2]);
    }
}

#[test]
fn the_identity_and_its_multiples_copy() {
    let source = noise(GREY, (150, 7));
    for (factor, interpolation) in [(1.0, 0), (1.0, 1), (-1.0, 1), (0.25, 0), (-3.0, 1)] {
        assert!(
            unchecked(grey(IDENTITY.map(|field| field * factor), interpolation, FILL), &source, (150, 7)) == source
        );
    }
}

#[test]
fn the_horizon_and_beyond_are_background() {
    // x' = x / (x/64 + 1), so x' = 64 is the horizon.
    let (fields, flat) =
        ([1.0, 0.0, 0.0, 1.0, 0.0, 0.0, 1.0 / 64.0, 0.0, 1.0], Pixels::generate(GREY, (20, 5), || 90.0));
    for interpolation in [0, 1] {
        let warped = unchecked(grey(fields, interpolation, EXTEND), &flat, (200, 3));
        assert_eq!(warped.bytes, [&[90; 64][..], &[7; 136]].concat().repeat(3));
    }
    assert_eq!(unchecked(grey([1.0; 9], 1, EXTEND), &flat, (3, 3)).bytes, [7; 9]);
}

#[test]
fn a_matrix_and_its_negative_are_one_warp() {
    // The horizon crosses the source, between its origin and the quadrilateral. The second target is mirrored.
    let corners = [[28.0, 28.0], [60.0, 4.0], [60.0, 60.0], [28.0, 36.0]];
    let targets = [[0, 1, 2, 3], [1, 0, 3, 2]].map(|order| order.map(|corner| SQUARE[corner].map(|at| at * 0.32)));
    let (flat, speckled) = (Pixels::generate(GREY, (64, 64), || 90.0), noise(GREY, (64, 64)));
    for fields in targets.map(|target| between(corners, target).unwrap()) {
        let both = [fields, fields.map(|field| -field)];
        for (interpolation, flags) in [(0, FILL), (1, FILL), (0, EXTEND), (1, EXTEND)] {
            let warped = |source, size| both.map(|fields| unchecked(grey(fields, interpolation, flags), source, size));
            assert!(warped(&flat, (32, 32)).iter().all(|result| result.bytes == [90; 1024]));
            let [first, second] = warped(&speckled, (150, 70));
            assert!(first == second);
        }
    }
}

#[test]
fn refusals() {
    let not_a_number = IDENTITY.map(|field| field / 0.0);
    for case in
        [grey(IDENTITY, 1, 0), grey(IDENTITY, 1, FILL | EXTEND), grey(IDENTITY, 2, FILL), grey(not_a_number, 0, FILL)]
    {
        assert_eq!(refusal(case, (4, 4), (4, 4)), kvImageInvalidParameter as isize);
    }
}
