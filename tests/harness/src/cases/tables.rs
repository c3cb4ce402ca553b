//! Gamma objects, lookup tables and flood fill.

use super::curves::{GAMMAS, Gamma};
use super::{Buf, Entry, Scalar, entry, exactly, pointwise};
use crate::api::*;
use crate::*;
use std::ffi::c_void;
use std::ptr::{null, null_mut};

pub fn entries() -> Vec<Entry> {
    vec![
        entry!(any_gamma_object, vImageGamma_PlanarF, F32, F32),
        entry!(any_gamma_object, vImageGamma_PlanarFtoPlanar8, F32, U8),
        entry!(any_gamma_object, vImageGamma_Planar8toPlanarF, U8, F32),
        entry!(lookup, vImageTableLookUp_Planar8, U8, 1),
        entry!(lookup, vImageLookupTable_Planar8toPlanar16, U8, 2),
        entry!(lookup, vImageLookupTable_Planar8toPlanarF, U8, 4),
        entry!(newer_lookup, vImageLookupTable_Planar8toPlanar24, U8, 3),
        entry!(newer_lookup, vImageLookupTable_Planar8toPlanar48, U8, 6),
        entry!(newer_lookup, vImageLookupTable_8to64U, U8, 8),
        entry!(newer_lookup, vImageLookupTable_Planar8toPlanar96, U8, 12),
        entry!(newer_lookup, vImageLookupTable_Planar8toPlanar128, U8, 16),
        entry!(newer_lookup, vImageLookupTable_Planar16, U16, 2),
        entry!(lookup, vImageLookupTable_PlanarFtoPlanar8, F32, 1),
        entry!(channel_lookup, vImageTableLookUp_ARGB8888),
        entry!(interpolated, vImageInterpolatedLookupTable_PlanarF),
        entry!(grid, vImageMultiDimensionalInterpolatedLookupTable_PlanarF, F32),
        entry!(grid, vImageMultiDimensionalInterpolatedLookupTable_Planar16Q12, Q12),
        entry!(fill_plane, vImageFloodFill_Planar8, U8),
        entry!(fill_plane, vImageFloodFill_Planar16U, U16),
        entry!(fill_pixels, vImageFloodFill_ARGB8888, U8),
        entry!(fill_pixels, vImageFloodFill_ARGB16U, U16),
    ]
}

/// An object of the library's, released when dropped.
struct Handle<T>(*mut T, fn(*mut T));

// SAFETY: the library's objects may be shared by threads.
unsafe impl<T> Sync for Handle<T> {}

impl<T> Handle<T> {
    fn required(&self, args: &Args<'_>) -> *mut T {
        if args.ptr(&[0]).is_null() { null_mut() } else { self.0 }
    }
}

impl<T> Drop for Handle<T> {
    fn drop(&mut self) {
        self.1(self.0);
    }
}

/// The curve of a half-precision type, from the formulas in Apple's header.
fn half_precision_curve(kind: i32, gamma: f64, x: f64) -> f64 {
    match kind {
        6 if x < 0.03928f32.into() => x / 12.92,
        6 => ((x + 0.055) / 1.055).powf(2.4),
        7 if x < 0.00304f32.into() => 12.92 * x,
        7 => 1.055 * x.powf(1.0 / 2.4) - 0.055,
        10 if x < 0.081f32.into() => x / 4.5,
        10 => ((x + 0.099) / 1.099).powf(1.0 / 0.45),
        11 if x < 0.018f32.into() => 4.5 * x,
        11 => 1.099 * x.powf(0.45) - 0.099,
        _ => x.powf([0.0, gamma, 5.0 / 9.0, 1.8, 5.0 / 11.0, 2.2, 0.0, 0.0, 11.0 / 9.0, 9.0 / 11.0][kind as usize]),
    }
}

type GammaFn = unsafe extern "C" fn(Buf, Buf, GammaFunction, u32) -> isize;

pub fn gamma_object(kind: i32, gamma: f32, f: GammaFn, from: Sample, to: Sample) -> Case {
    let object =
        Handle(vImageCreateGammaFunction(gamma, kind, 0), |object| unsafe { vImageDestroyGammaFunction(object) });
    let case = pointwise!(f(a.src(0), a.dest(0), object.required(a)), |a| [from] => [to], move |pixel| {
        let x = (pixel[0] / from.one()) as f32;
        let result = if kind == 0 || (kind == 1 && gamma.abs() > 12.0) {
            Gamma::power(gamma).at(x.abs(), false).map(|y| if x < 0.0 { -y } else { y })
        } else {
            let y = half_precision_curve(kind, gamma.into(), if x > 0.0 { x.min(1.0).into() } else { 0.0 });
            Expect::around(y, y.max(1.0) / 4096.0)
        };
        vec![result.map(|y| y * to.one()).to_f32().stored_as(to)]
    });
    Case { name: format!("gamma type {kind}, {gamma}"), ..case.any_floats() }
}

fn any_gamma_object(dice: &mut Dice, f: GammaFn, from: Sample, to: Sample) -> Case {
    gamma_object(dice.pick(&[0, 0, 0, 1, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11]), dice.pick(&GAMMAS), f, from, to)
}

/// The result is the last `bytes` of an entry of type `T`.
fn lookup<T: 'static>(
    dice: &mut Dice,
    f: unsafe extern "C" fn(Buf, Buf, *const T, u32) -> isize,
    from: Sample,
    bytes: usize,
) -> Case {
    let entries = if from == F32 { 4096 } else { from.one() as usize + 1 };
    let table: Vec<u8> = (0..entries * size_of::<T>()).map(|_| dice.rng.u8(..)).collect();
    let called = table.clone();
    let case = pointwise!(f(a.src(0), a.dest(0), a.ptr(&called).cast()), |a| [from] => [U8.times(bytes)], move |pixel| {
        let index = (if from == F32 { pixel[0] * 4096.0 } else { pixel[0] } as usize).min(entries - 1);
        exactly(table[(index + 1) * size_of::<T>() - bytes..][..bytes].iter().map(|&byte| byte.into()))
    });
    case.any_floats()
}

fn newer_lookup<T: 'static>(
    dice: &mut Dice,
    f: unsafe extern "C" fn(Buf, Buf, *const T, u32) -> isize,
    from: Sample,
    bytes: usize,
) -> Case {
    lookup(dice, f, from, bytes).mismatch()
}

fn channel_lookup(
    dice: &mut Dice,
    f: unsafe extern "C" fn(Buf, Buf, *const u8, *const u8, *const u8, *const u8, u32) -> isize,
) -> Case {
    let tables: [Option<[u8; 256]>; 4] =
        std::array::from_fn(|_| dice.pick(&[true, true, false]).then(|| u8::array(dice)));
    let or_null = |table: &Option<[u8; 256]>| table.as_ref().map_or(null(), |table| table.as_ptr());
    pointwise!(f(a.src(0), a.dest(0), or_null(&tables[0]), or_null(&tables[1]), or_null(&tables[2]), or_null(&tables[3])), |a| [U8.times(4)] => [U8.times(4)], move |pixel| {
        exactly(pixel.iter().zip(&tables).map(|(&x, table)| table.as_ref().map_or(x, |table| table[x as usize].into())))
    })
}

fn interpolated(dice: &mut Dice, f: unsafe extern "C" fn(Buf, Buf, *const f32, usize, f32, f32, u32) -> isize) -> Case {
    let count = dice.pick(&[256, 1, 2, 3, 1000]);
    let table = dice.floats(count, 0.0..=1.0);
    let ((lowest, highest), called) = (dice.pick(&[(0.0, 1.0), (-0.3, 0.8), (0.5, 0.5), (1.0, 0.0)]), table.clone());
    let case = pointwise!(f(a.src(0), a.dest(0), a.ptr(&called), count, highest, lowest), |a| [F32] => [F32], move |pixel| {
        let (lowest, highest) = (f64::from(lowest), f64::from(highest));
        let share = if highest > lowest { (pixel[0].clamp(lowest, highest) - lowest) / (highest - lowest) } else { 0.0 };
        let position = if pixel[0].is_nan() { f64::NAN } else { share * (count - 1) as f64 };
        let entry = |index: f64| f64::from(table[(index as usize).min(count - 1)]);
        let value = entry(position) * (1.0 - position.fract()) + entry(position + 1.0) * position.fract();
        vec![Expect::around(value, 3e-7 * count as f64)]
    });
    case.any_floats()
}

/// The weight of the corner that is on the far side along the axes of `far`, by each method's definition.
fn corner_weight(method: u32, fractions: &[f64], far: usize) -> f64 {
    let sides = fractions.iter().enumerate().map(|(axis, &fraction)| (far >> axis & 1 == 1, fraction));
    match method {
        0 => f64::from(sides.clone().all(|(far, fraction)| far == (fraction >= 0.5))),
        1 => sides.map(|(far, fraction)| if far { fraction } else { 1.0 - fraction }).product(),
        _ => {
            let least_far = sides.clone().filter(|side| side.0).fold(1.0, |least: f64, side| least.min(side.1));
            (least_far - sides.filter(|side| !side.0).fold(0.0, |most: f64, side| most.max(side.1))).max(0.0)
        }
    }
}

fn grid(
    dice: &mut Dice,
    f: unsafe extern "C" fn(Buf, Buf, *mut c_void, vImage_MultidimensionalTable, u32, u32) -> isize,
    sample: Sample,
) -> Case {
    let shapes: [&[u8]; 7] =
        [&[33, 33, 33], &[2], &[255, 3], &[5, 1, 6], &[9, 2, 4], &[3, 5, 2, 4], &[2, 3, 2, 2, 3, 2]];
    let (entries, channels, method) = (dice.pick(&shapes), dice.pick(&[3, 1, 2, 4, 5]), dice.pick(&[2, 1, 0]));
    let len = entries.iter().map(|&count| usize::from(count)).product::<usize>() * channels;
    let data: Vec<u16> = (0..len).map(|_| dice.rng.u16(..)).collect();
    let made = unsafe {
        vImageMultidimensionalTable_Create(
            data.as_ptr(),
            entries.len() as u32,
            channels as u32,
            entries.as_ptr(),
            3,
            0,
            null_mut(),
        )
    };
    let table = Handle(made, |table| assert_eq!(unsafe { vImageMultidimensionalTable_Release(table) }, 0));
    let call = move |a: &Args<'_>| unsafe { f(a.src(0), a.dest(0), null_mut(), table.required(a), method, a.flags) };
    let case =
        Case::pointwise(&vec![sample.into(); entries.len()], &vec![sample.into(); channels], call, move |pixel| {
            let unit = |x: f64| if x > 0.0 { (x / sample.one()).min(1.0) as f32 } else { 0.0 };
            let positions: Vec<f64> =
                pixel.iter().zip(entries).map(|(&x, &count)| (unit(x) * f32::from(count - 1)).into()).collect();
            let fractions: Vec<f64> = positions.iter().map(|position| position.fract()).collect();
            let mut sums = vec![0.0; channels];
            for far in 0..1 << entries.len() {
                let index = (0..entries.len()).fold(0, |index, axis| {
                    let count = usize::from(entries[axis]);
                    index * count + (positions[axis] as usize + (far >> axis & 1)).min(count - 1)
                });
                let weight = corner_weight(method, &fractions, far) / 65535.0 * sample.one();
                sums.iter_mut()
                    .zip(&data[index * channels..])
                    .for_each(|(sum, &value)| *sum += weight * f64::from(value));
            }
            sums.into_iter().map(|sum| Expect::around(sum, 2e-6 * sample.one()).stored_as(sample)).collect()
        });
    case.mismatch().with_temp_buffer().any_floats()
}

/// `paint` fills from the middle of the image.
fn flood_fill(
    dice: &mut Dice,
    format: Format,
    colour: Vec<f64>,
    paint: impl Fn(&Args<'_>, Size, i32) -> isize + Sync + 'static,
) -> Case {
    let connectivity = dice.pick(&[4, 8]);
    let call = move |a: &Args<'_>| paint(a, (a.dests[0].width / 2, a.dests[0].height / 2), connectivity);
    let mut case = Case::new(&[], &[format], call, move |_, dests| {
        let (image, channels) = (&dests[0], format.channels);
        let (before, (width, height)) = (image.values(), image.size());
        let (mut after, mut seen, mut pending) =
            (before.clone(), vec![false; width * height], vec![(width / 2, height / 2)]);
        let old = &before[(height / 2 * width + width / 2) * channels..][..channels];
        while let Some((x, y)) = pending.pop() {
            if x < width
                && y < height
                && !seen[y * width + x]
                && &before[(y * width + x) * channels..][..channels] == old
            {
                seen[y * width + x] = true;
                after[(y * width + x) * channels..][..channels].copy_from_slice(&colour);
                let steps = [(1, 0), (-1, 0), (0, 1), (0, -1), (1, 1), (-1, 1), (1, -1), (-1, -1)];
                pending.extend(
                    steps[..connectivity as usize]
                        .iter()
                        .map(|&(dx, dy)| (x.wrapping_add_signed(dx), y.wrapping_add_signed(dy))),
                );
            }
        }
        vec![exactly(after)]
    });
    // About six pixels in ten are black, which is near the point where regions start to join up.
    case.dests[0].values =
        if format.channels == 1 { |_, rng| f64::from(rng.u8(..10) > 5) } else { |_, rng| f64::from(rng.u8(..9) == 0) };
    case.with_temp_buffer()
}

fn fill_plane<T: Scalar>(
    dice: &mut Dice,
    f: unsafe extern "C" fn(Buf, *mut c_void, usize, usize, T, i32, u32) -> isize,
    sample: Sample,
) -> Case {
    let colour = T::from_f64(dice.pick(&[200.0, 1.0, 0.0]));
    flood_fill(dice, sample.into(), vec![colour.into()], move |a, (x, y), connectivity| unsafe {
        f(a.dest(0), null_mut(), x, y, colour, connectivity, a.flags)
    })
}

fn fill_pixels<T: Scalar>(
    dice: &mut Dice,
    f: unsafe extern "C" fn(Buf, *mut c_void, usize, usize, *mut T, i32, u32) -> isize,
    sample: Sample,
) -> Case {
    let colour: [T; 4] = T::array(dice);
    flood_fill(dice, sample.times(4), colour.map(Into::into).to_vec(), move |a, (x, y), connectivity| unsafe {
        f(a.dest(0), null_mut(), x, y, a.ptr(&colour).cast_mut(), connectivity, a.flags)
    })
}
