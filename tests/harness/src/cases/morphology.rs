//! Dilation, erosion, maximum and minimum.

use super::frame::Frame;
use super::{Buf, Entry, Scalar, entry};
use crate::*;
use std::ffi::c_void;

pub fn entries() -> Vec<Entry> {
    let (bytes, floats) = (U8.times(4), F32.times(4));
    vec![
        entry!(probe, vImageDilate_Planar8, U8.into(), true),
        entry!(probe, vImageDilate_PlanarF, F32.into(), true),
        entry!(probe, vImageDilate_ARGB8888, bytes, true),
        entry!(probe, vImageDilate_ARGBFFFF, floats, true),
        entry!(probe, vImageErode_Planar8, U8.into(), false),
        entry!(probe, vImageErode_PlanarF, F32.into(), false),
        entry!(probe, vImageErode_ARGB8888, bytes, false),
        entry!(probe, vImageErode_ARGBFFFF, floats, false),
        entry!(random_rectangle, vImageMax_Planar8, U8.into(), true),
        entry!(random_rectangle, vImageMax_PlanarF, F32.into(), true),
        entry!(random_rectangle, vImageMax_ARGB8888, bytes, true),
        entry!(random_rectangle, vImageMax_ARGBFFFF, floats, true),
        entry!(random_rectangle, vImageMin_Planar8, U8.into(), false),
        entry!(random_rectangle, vImageMin_PlanarF, F32.into(), false),
        entry!(random_rectangle, vImageMin_ARGB8888, bytes, false),
        entry!(random_rectangle, vImageMin_ARGBFFFF, floats, false),
    ]
}

pub type Probe<T> = unsafe extern "C" fn(Buf, Buf, usize, usize, *const T, usize, usize, u32) -> isize;
pub type Rectangle = unsafe extern "C" fn(Buf, Buf, *mut c_void, usize, usize, usize, usize, u32) -> isize;

/// `f64::max` and `f64::min` leave NaN out.
fn extreme(values: impl Iterator<Item = f64>, greatest: bool) -> f64 {
    if greatest { values.fold(f64::NEG_INFINITY, f64::max) } else { values.fold(f64::INFINITY, f64::min) }
}

fn probe<T: Scalar>(dice: &mut Dice, function: Probe<T>, format: Format, greatest: bool) -> Case {
    let frame = Frame { edge: 0, ..Frame::random(dice, format, &[3, 1, 5, 9]) };
    let flat = dice.pick(&[false, false, true]);
    let kernel: Vec<T> = (0..frame.taps()).map(|_| if flat { T::from_f64(0.0) } else { T::any(dice) }).collect();
    probe_by(&frame, function, kernel, greatest)
}

pub fn probe_by<T: Scalar>(frame: &Frame, function: Probe<T>, kernel: Vec<T>, greatest: bool) -> Case {
    let (frame, format) = (Frame { edge: 0, ..frame.clone() }, frame.format);
    let heights: Vec<f64> = kernel.iter().map(|&height| height.into()).collect();
    let case = frame.case(
        move |Frame { offset: (x, y), kernel: (width, height), .. }, args| unsafe {
            function(args.src(0), args.dest(0), *x, *y, args.ptr(&kernel), *height, *width, args.flags)
        },
        move |view| {
            let touches = view.samples.iter().zip(&heights).filter_map(|(sample, height)| Some((*sample)? - height));
            let touch = f64::from(extreme(touches, greatest) as f32);
            Expect::exactly(touch + heights[heights.len() / 2]).stored_as(format.sample)
        },
    );
    Case { has_temp_buffer: false, ..case.any_floats() }
}

fn random_rectangle(dice: &mut Dice, function: Rectangle, format: Format, greatest: bool) -> Case {
    rectangle(&Frame::random(dice, format, &[15, 1, 3, 5, 7, 19]), function, greatest).any_floats()
}

pub fn rectangle(frame: &Frame, function: Rectangle, greatest: bool) -> Case {
    Frame { edge: 0, ..frame.clone() }.case(
        move |Frame { offset: (x, y), kernel: (width, height), .. }, args| unsafe {
            function(args.src(0), args.dest(0), std::ptr::null_mut(), *x, *y, *height, *width, args.flags)
        },
        move |view| extreme(view.samples.iter().flatten().copied(), greatest).into(),
    )
}
