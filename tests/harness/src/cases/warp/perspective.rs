//! Perspective warps.

use super::affine::about_centres;
use super::{EXTEND, FILL, Surround, with_any_source};
use crate::api::vImage_PerpsectiveTransform as Transform;
use crate::cases::frame::Colour;
use crate::cases::{Buf, Entry, entry};
use crate::*;
use std::ffi::c_void;

pub fn entries() -> Vec<Entry> {
    vec![
        entry!(random, vImagePerspectiveWarp_Planar8, U8.times(1)),
        entry!(random, vImagePerspectiveWarp_ARGB8888, U8.times(4)),
        entry!(random, vImagePerspectiveWarp_Planar16U, U16.times(1)),
        entry!(random, vImagePerspectiveWarp_ARGB16U, U16.times(4)),
        entry!(random, vImagePerspectiveWarp_Planar16F, F16.times(1)),
        entry!(random, vImagePerspectiveWarp_ARGB16F, F16.times(4)),
    ]
}

/// How far from the true point, in pixels, the source may be read.
const POSITION_ERROR: f64 = 5e-4;

pub type Function<C> = unsafe extern "C" fn(Buf, Buf, *mut c_void, *const Transform, i32, C, u32) -> isize;

/// `matrix` gives the structure's fields for the sizes of the source and the destination.
pub fn warp<C: Colour>(
    function: Function<C>,
    matrix: impl Fn(Size, Size) -> [f32; 9] + Copy + Sync + 'static,
    interpolation: i32,
    surround: Surround,
) -> Case {
    let (colour, around) = (surround.colour.clone(), surround.clone());
    let call = move |args: &Args<'_>| unsafe {
        let [source, dest] = [args.sources[0], args.dests[0]].map(|buffer| (buffer.width, buffer.height));
        function(
            args.src(0),
            args.dest(0),
            std::ptr::null_mut(),
            args.ptr(&matrix(source, dest)).cast(),
            interpolation,
            C::pass(&colour),
            args.flags,
        )
    };
    let reference = move |source: &Pixels, (width, height): Size| {
        let (fields, channels) = (matrix(source.size(), (width, height)).map(f64::from), source.format.channels);
        let sample = |index: usize| {
            let point = [index / channels % width, height - 1 - index / channels / width].map(|place| place as f64);
            View { source, surround: &around, channel: index % channels }.at(fields, point, interpolation == 1)
        };
        (0..width * height * channels).map(sample).collect()
    };
    surround.case(call, reference).with_temp_buffer()
}

struct View<'a> {
    source: &'a Pixels,
    surround: &'a Surround,
    channel: usize,
}

impl View<'_> {
    fn background(&self) -> f64 {
        self.surround.colour.get(0, 0, self.channel)
    }

    /// With y pointing up.
    fn sample(&self, x: f64, y: f64) -> f64 {
        let nearest = (x.clamp(0.0, self.source.width as f64 - 1.0), y.clamp(0.0, self.source.height as f64 - 1.0));
        if nearest != (x, y) && !self.surround.extends() {
            return self.background();
        }
        self.source.get(nearest.0 as usize, self.source.height - 1 - nearest.1 as usize, self.channel)
    }

    fn at(&self, [a, b, c, d, tx, ty, vx, vy, v]: [f64; 9], [to_x, to_y]: [f64; 2], linear: bool) -> Expect {
        // Two linear equations say which point goes there.
        let ([p, q, r], [s, t, u]) =
            ([a - to_x * vx, c - to_x * vy, to_x * v - tx], [b - to_y * vx, d - to_y * vy, to_y * v - ty]);
        let (x, y) = ((r * t - q * u) / (p * t - q * s), (p * u - r * s) / (p * t - q * s));
        let w = vx * x + vy * y + v;
        if w.is_nan() || !(0.1..10.0).contains(&w.abs()) {
            // Near either horizon, floats cannot say where the point is.
            return Expect::ANYTHING;
        }
        let [right, top] = [self.source.width, self.source.height].map(|side| side as f64 - 1.0);
        if [0.0, vx * right].iter().all(|across| [0.0, vy * top].iter().all(|up| (across + up + v) * w < 0.0)) {
            // The whole source is on the other side of the horizon.
            return self.background().into();
        }
        let error = POSITION_ERROR * w.abs().max(1.0).powi(2);
        if !linear {
            let nearest = |[right, up]: [f64; 2]| {
                Expect::from(self.sample((x + right * error).round(), (y + up * error).round()))
            };
            return [[-1.0, -1.0], [-1.0, 1.0], [1.0, -1.0]]
                .map(nearest)
                .into_iter()
                .fold(nearest([1.0; 2]), Expect::or);
        }
        let corners =
            [[0.0, 0.0], [0.0, 1.0], [1.0, 0.0], [1.0, 1.0]].map(|[right, up]| (x.floor() + right, y.floor() + up));
        let weighted = corners.map(|corner| ((1.0 - (x - corner.0).abs()) * (1.0 - (y - corner.1).abs()), corner));
        let sum = weighted
            .iter()
            .filter(|(weight, _)| *weight != 0.0)
            .map(|&(weight, (x, y))| weight * self.sample(x, y))
            .sum();
        let sample = self.source.format.sample;
        let (contrast, rounding) =
            (if sample.is_float() { 3.0 } else { sample.one() }, if sample == U8 { 0.04 } else { 0.0 });
        Expect::around(sum, 2.0 * error * contrast + rounding).stored_as(sample)
    }
}

fn random<C: Colour>(dice: &mut Dice, function: Function<C>, format: Format) -> Case {
    let ((sin, cos), zoom) = (dice.float(-4.0..=4.0).sin_cos(), dice.float(0.6..=2.0));
    let linear = dice.pick(&[
        [1.1, 0.1, -0.1, 1.2],
        [zoom * cos, zoom * sin, -sin, cos],
        [-zoom, 0.0, 0.0, 1.0],
        [1.0, 0.0, 0.0, 1.0],
    ]);
    let leans = [0; 2].map(|_| dice.float(-0.3..=0.6));
    let leans = dice.pick(&[[0.2, 0.1], leans, leans, [0.0; 2], [2.5, 0.0], [0.1, -1.6]]);
    let matrix = move |source: Size, dest: Size| {
        let [a, b, c, d, tx, ty] =
            about_centres(linear.map(f64::from), [0.0; 2], source, dest).map(|field| field as f32);
        [
            a,
            b,
            c,
            d,
            tx.round(),
            ty.round(),
            leans[0] / dest.0.max(source.0).max(16) as f32,
            leans[1] / dest.1.max(source.1).max(16) as f32,
            1.0,
        ]
    };
    let interpolation = dice.pick(&[1, 1, 0]);
    let case =
        warp(function, matrix, dice.or_wild(interpolation, &[2, -1]), Surround::random(dice, format, &[FILL, EXTEND]));
    with_any_source(dice, case)
}
