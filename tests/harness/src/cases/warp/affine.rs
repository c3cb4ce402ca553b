//! Rotation and affine warps.

use super::passes::{Chain, Filter, Pass};
use super::shear::{Coordinate, Kernel, Shear};
use super::{EXTEND, FILL, Surround, with_any_source};
use crate::cases::frame::Colour;
use crate::cases::geometry::used_values;
use crate::cases::{Buf, Entry, entry};
use crate::*;
use std::f64::consts::FRAC_PI_2;
use std::ffi::c_void;
use std::ptr::null_mut;

pub fn entries() -> Vec<Entry> {
    vec![
        entry!(random_rotation, vImageRotate_Planar8, U8.times(1)),
        entry!(random_rotation, vImageRotate_PlanarF, F32.times(1)),
        entry!(random_rotation, vImageRotate_ARGB8888, U8.times(4)),
        entry!(random_rotation, vImageRotate_ARGB16U, U16.times(4)),
        entry!(random_rotation, vImageRotate_ARGB16S, I16.times(4)),
        entry!(random_rotation, vImageRotate_ARGBFFFF, F32.times(4)),
        entry!(random_rotation, vImageRotate_Planar16F, F16.times(1)),
        entry!(random_rotation, vImageRotate_CbCr16F, F16.times(2)),
        entry!(random_rotation, vImageRotate_ARGB16F, F16.times(4)),
        entry!(random_warp, vImageAffineWarp_Planar8, U8.times(1)),
        entry!(random_warp, vImageAffineWarp_PlanarF, F32.times(1)),
        entry!(random_warp, vImageAffineWarp_ARGB8888, U8.times(4)),
        entry!(random_warp, vImageAffineWarp_ARGB16U, U16.times(4)),
        entry!(random_warp, vImageAffineWarp_ARGB16S, I16.times(4)),
        entry!(random_warp, vImageAffineWarp_ARGBFFFF, F32.times(4)),
        entry!(random_warp, vImageAffineWarp_Planar16F, F16.times(1)),
        entry!(random_warp, vImageAffineWarp_CbCr16F, F16.times(2)),
        entry!(random_warp, vImageAffineWarp_ARGB16F, F16.times(4)),
        entry!(random_warp, vImageAffineWarpD_Planar8, U8.times(1)),
        entry!(random_warp, vImageAffineWarpD_PlanarF, F32.times(1)),
        entry!(random_warp, vImageAffineWarpD_ARGB8888, U8.times(4)),
        entry!(random_warp, vImageAffineWarpD_ARGB16U, U16.times(4)),
        entry!(random_warp, vImageAffineWarpD_ARGB16S, I16.times(4)),
        entry!(random_warp, vImageAffineWarpD_ARGBFFFF, F32.times(4)),
        entry!(random_warp, vImageAffineWarpD_Planar16F, F16.times(1)),
        entry!(random_warp, vImageAffineWarpD_CbCr16F, F16.times(2)),
        entry!(random_warp, vImageAffineWarpD_ARGB16F, F16.times(4)),
        entry!(random_warp, vImageAffineWarpCG_Planar8, U8.times(1)),
        entry!(random_warp, vImageAffineWarpCG_PlanarF, F32.times(1)),
        entry!(random_warp, vImageAffineWarpCG_ARGB8888, U8.times(4)),
        entry!(random_warp, vImageAffineWarpCG_ARGB16U, U16.times(4)),
        entry!(random_warp, vImageAffineWarpCG_ARGB16S, I16.times(4)),
        entry!(random_warp, vImageAffineWarpCG_ARGBFFFF, F32.times(4)),
    ]
}

const HIGH_QUALITY: u32 = kvImageHighQualityResampling as u32;
const FLAGS: [u32; 6] = [FILL, EXTEND, FILL | HIGH_QUALITY, EXTEND | HIGH_QUALITY, 0, FILL | EXTEND];

pub type Rotate<C> = unsafe extern "C" fn(Buf, Buf, *mut c_void, f32, C, u32) -> isize;

pub fn rotation<C: Colour>(function: Rotate<C>, angle: f32, surround: Surround) -> Case {
    let (colour, around) = (surround.colour.clone(), surround.clone());
    let call = move |args: &Args<'_>| unsafe {
        function(args.src(0), args.dest(0), null_mut(), angle, C::pass(&colour), args.flags)
    };
    surround.case(call, move |source, dest| rotated(source, dest, angle, &around)).with_temp_buffer()
}

fn rotated(source: &Pixels, (w, h): Size, angle: f32, surround: &Surround) -> Vec<Expect> {
    let quarters = (f64::from(angle) / FRAC_PI_2).round();
    let rest = f64::from(angle) - quarters * FRAC_PI_2;
    let diagonal = ((w * w + h * h).max(source.width.pow(2) + source.height.pow(2)) as f64).sqrt();
    let rest = if (quarters * FRAC_PI_2) as f32 == angle || rest.abs() * diagonal <= 1.0 / 16.0 { 0.0 } else { rest };
    let turns = quarters.rem_euclid(4.0) as u8;
    let (width, height) = if turns % 2 == 1 { (source.height, source.width) } else { source.size() };
    let turn = move |x: usize, y: usize| {
        [(x, y), (height - 1 - y, x), (width - 1 - x, height - 1 - y), (y, width - 1 - x)][usize::from(turns)]
    };
    let (k, sin) = ((rest / 2.0).tan(), rest.sin());
    let (tall, across) = (height as f64, width as f64 + height as f64 * k.abs());
    let kernel = if surround.lobes() == 3.0 { Kernel::Lanczos3 } else { Kernel::Lanczos5 };
    let shear = |vertical: bool| Shear { vertical, kernel, scale: 1.0, translation: 0.0, slope: 0.0, offset: (0, 0) };
    let passes = vec![
        shear(false).pass([k.max(0.0) * tall, -k], height, width),
        shear(true).pass([(tall - h as f64 - across * sin) / 2.0, sin], h, height),
        shear(false).pass([(w as f64 - across.ceil() + k * h as f64) / 2.0, -k], h, across.ceil() as usize),
    ];
    Chain::new(source, turn, surround, passes).results((w, h), false)
}

fn random_rotation<C: Colour>(dice: &mut Dice, function: Rotate<C>, format: Format) -> Case {
    let (any, whole) = (dice.float(-7.0..=7.0), (f64::from(dice.rng.i8(-4..=4)) * FRAC_PI_2) as f32);
    let case = rotation(
        function,
        dice.pick(&[30f32.to_radians(), any, any, any, any / 100.0, whole]),
        Surround::random(dice, format, &FLAGS),
    );
    with_any_source(dice, case)
}

/// A structure of six coordinates.
pub trait Matrix: 'static {
    type Field: Coordinate;
}

impl Matrix for crate::api::vImage_AffineTransform {
    type Field = f32;
}

impl Matrix for crate::api::vImage_AffineTransform_Double {
    type Field = f64;
}

pub type Warp<M, C> = unsafe extern "C" fn(Buf, Buf, *mut c_void, *const M, C, u32) -> isize;

/// `matrix` gives a, b, c, d, tx and ty for the sizes of the source and the destination.
pub fn warp<M: Matrix, C: Colour>(
    function: Warp<M, C>,
    matrix: impl Fn(Size, Size) -> [f64; 6] + Copy + Sync + 'static,
    surround: Surround,
) -> Case {
    let (colour, around) = (surround.colour.clone(), surround.clone());
    let fields = move |source: Size, dest: Size| matrix(source, dest).map(M::Field::from_f64);
    let call = move |args: &Args<'_>| unsafe {
        let [source, dest] = [args.sources[0], args.dests[0]].map(|buffer| (buffer.width, buffer.height));
        function(
            args.src(0),
            args.dest(0),
            null_mut(),
            args.ptr(&fields(source, dest)).cast(),
            C::pass(&colour),
            args.flags,
        )
    };
    surround
        .case(call, move |source, dest| warped(source, dest, fields(source.size(), dest).map(Into::into), &around))
        .with_temp_buffer()
}

/// The two passes of docs/compatibility.md.
fn warped(source: &Pixels, dest: Size, [a, b, c, d, tx, ty]: [f64; 6], surround: &Surround) -> Vec<Expect> {
    let determinant = a * d - b * c;
    if determinant == 0.0 {
        return used_values(&surround.colour).repeat(dest.0 * dest.1).into_iter().map(Expect::exactly).collect();
    }
    // From a destination pixel to a source pixel, with rows counted from the top.
    let back = |[x, y]: [f64; 2]| {
        let (x, y) = (x + 0.5 - tx, dest.1 as f64 - y - 0.5 - ty);
        [(d * x - c * y) / determinant - 0.5, source.height as f64 - (a * y - b * x) / determinant - 0.5]
    };
    let (steep, sources, dests) =
        ([[d.abs(), c.abs()], [b.abs(), a.abs()]], [source.width, source.height], [dest.0, dest.1]);
    let (from, to) = [(0, 1), (1, 0), (0, 0), (1, 1)]
        .into_iter()
        .filter(|&(from, to)| {
            sources[from] * dests[1 - to] <= 8 * (sources[0] * sources[1] + dest.0 * dest.1) + (1 << 20)
        })
        .max_by(|p, q| steep[p.0][p.1].total_cmp(&steep[q.0][q.1]))
        .unwrap();
    // With the axes swapped so that the second pass is vertical.
    let back = move |x: f64, y: f64| {
        let found = back(if to == 0 { [y, x] } else { [x, y] });
        (found[1 - from], found[from])
    };
    let rise = back(0.0, 1.0).1 - back(0.0, 0.0).1;
    // Column x of the canvas is the source along the line that column x of the destination follows.
    let across = move |x: f64, row: f64| (back(x, (row - back(x, 0.0).1) / rise).0, row);
    let filter = |step: f64| Filter::lanczos(1.0 / step.abs().max(1.0), surround.lobes());
    let (step, area) = (1.0 / steep[from][to], 1.0 / determinant.abs());
    let shrinking = area * steep[1 - from][0].hypot(steep[1 - from][1]);
    let first_width = shrinking.clamp(step / 2f64.sqrt(), step);
    let steps = [first_width, area / first_width];
    let passes = vec![
        Pass {
            filter: filter(steps[0]),
            vertical: false,
            rounds_down: false,
            position: Box::new(across),
            len: sources[1 - from],
        },
        Pass {
            filter: filter(steps[1]),
            vertical: true,
            rounds_down: false,
            position: Box::new(move |x, y| (back(x, y).1, x)),
            len: sources[from],
        },
    ];
    Chain::new(source, |x, y| if from == 0 { (y, x) } else { (x, y) }, surround, passes).results(dest, to == 0)
}

/// The matrix with these first four fields that takes the source's centre to `shift` from the destination's.
pub fn about_centres([a, b, c, d]: [f64; 4], shift: [f64; 2], source: Size, dest: Size) -> [f64; 6] {
    let [x, y, to_x, to_y] = [source.0, source.1, dest.0, dest.1].map(|side| side as f64 / 2.0);
    [a, b, c, d, to_x + shift[0] - a * x - c * y, to_y + shift[1] - b * x - d * y]
}

fn random_warp<M: Matrix, C: Colour>(dice: &mut Dice, function: Warp<M, C>, format: Format) -> Case {
    let ((sin, cos), zoom, lean) = (dice.float(-4.0..=4.0).sin_cos(), dice.float(0.4..=2.0), dice.float(-1.0..=1.0));
    let linear = dice.pick(&[
        [0.9, 0.3, -0.2, 1.1],
        [zoom * cos, zoom * sin, -zoom * sin, zoom * cos],
        [zoom * cos, zoom * sin, lean * cos - sin, lean * sin + cos],
        [cos, sin, zoom * sin, -zoom * cos],
        [1.0, 0.0, lean, 1.0],
        [zoom, 0.0, 0.0, -0.3],
        [0.0, 1.0, -1.0, 0.0],
        [1.0, 0.0, 0.0, 1.0],
        [1.0, 2.0, 0.5, 1.0],
    ]);
    let shift = [0; 2].map(|_| f64::from(dice.float(-2.0..=2.0)));
    let shift = dice.pick(&[shift, shift, [0.0; 2]]);
    let case = warp(
        function,
        move |source, dest| about_centres(linear.map(f64::from), shift, source, dest),
        Surround::random(dice, format, &FLAGS),
    );
    with_any_source(dice, case)
}
