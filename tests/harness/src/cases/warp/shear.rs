//! Shears.

use super::passes::{Chain, Filter, Pass};
use super::{EXTEND, FILL, Surround};
use crate::cases::frame::Colour;
use crate::cases::{Buf, Entry, entry};
use crate::*;
use std::ffi::{c_ulong, c_void};

pub fn entries() -> Vec<Entry> {
    vec![
        entry!(random, vImageHorizontalShear_Planar8, U8.times(1), false),
        entry!(random, vImageHorizontalShear_Planar16S, I16.times(1), false),
        entry!(random, vImageHorizontalShear_Planar16U, U16.times(1), false),
        entry!(random, vImageHorizontalShear_PlanarF, F32.times(1), false),
        entry!(random, vImageHorizontalShear_ARGB8888, U8.times(4), false),
        entry!(random, vImageHorizontalShear_ARGB16U, U16.times(4), false),
        entry!(random, vImageHorizontalShear_ARGB16S, I16.times(4), false),
        entry!(random, vImageHorizontalShear_ARGBFFFF, F32.times(4), false),
        entry!(random, vImageHorizontalShear_Planar16F, F16.times(1), false),
        entry!(random, vImageHorizontalShear_CbCr16F, F16.times(2), false),
        entry!(random, vImageHorizontalShear_ARGB16F, F16.times(4), false),
        entry!(random, vImageHorizontalShear_CbCr8, U8.times(2), false),
        entry!(random, vImageHorizontalShear_CbCr16U, U16.times(2), false),
        entry!(random, vImageHorizontalShear_CbCr16S, I16.times(2), false),
        entry!(random, vImageHorizontalShear_XRGB2101010W, Ten.times(4), false),
        entry!(random, vImageHorizontalShearD_Planar8, U8.times(1), false),
        entry!(random, vImageHorizontalShearD_PlanarF, F32.times(1), false),
        entry!(random, vImageHorizontalShearD_ARGB8888, U8.times(4), false),
        entry!(random, vImageHorizontalShearD_ARGB16U, U16.times(4), false),
        entry!(random, vImageHorizontalShearD_ARGB16S, I16.times(4), false),
        entry!(random, vImageHorizontalShearD_ARGBFFFF, F32.times(4), false),
        entry!(random, vImageHorizontalShearD_Planar16F, F16.times(1), false),
        entry!(random, vImageHorizontalShearD_CbCr16F, F16.times(2), false),
        entry!(random, vImageHorizontalShearD_ARGB16F, F16.times(4), false),
        entry!(random, vImageHorizontalShearD_CbCr16U, U16.times(2), false),
        entry!(random, vImageHorizontalShearD_CbCr16S, I16.times(2), false),
        entry!(random, vImageVerticalShear_Planar8, U8.times(1), true),
        entry!(random, vImageVerticalShear_Planar16S, I16.times(1), true),
        entry!(random, vImageVerticalShear_Planar16U, U16.times(1), true),
        entry!(random, vImageVerticalShear_PlanarF, F32.times(1), true),
        entry!(random, vImageVerticalShear_ARGB8888, U8.times(4), true),
        entry!(random, vImageVerticalShear_ARGB16U, U16.times(4), true),
        entry!(random, vImageVerticalShear_ARGB16S, I16.times(4), true),
        entry!(random, vImageVerticalShear_ARGBFFFF, F32.times(4), true),
        entry!(random, vImageVerticalShear_Planar16F, F16.times(1), true),
        entry!(random, vImageVerticalShear_CbCr16F, F16.times(2), true),
        entry!(random, vImageVerticalShear_ARGB16F, F16.times(4), true),
        entry!(random, vImageVerticalShear_CbCr8, U8.times(2), true),
        entry!(random, vImageVerticalShear_CbCr16U, U16.times(2), true),
        entry!(random, vImageVerticalShear_CbCr16S, I16.times(2), true),
        entry!(random, vImageVerticalShear_XRGB2101010W, Ten.times(4), true),
        entry!(random, vImageVerticalShearD_Planar8, U8.times(1), true),
        entry!(random, vImageVerticalShearD_PlanarF, F32.times(1), true),
        entry!(random, vImageVerticalShearD_ARGB8888, U8.times(4), true),
        entry!(random, vImageVerticalShearD_ARGB16U, U16.times(4), true),
        entry!(random, vImageVerticalShearD_ARGB16S, I16.times(4), true),
        entry!(random, vImageVerticalShearD_ARGBFFFF, F32.times(4), true),
        entry!(random, vImageVerticalShearD_Planar16F, F16.times(1), true),
        entry!(random, vImageVerticalShearD_CbCr16F, F16.times(2), true),
        entry!(random, vImageVerticalShearD_ARGB16F, F16.times(4), true),
        entry!(random, vImageVerticalShearD_CbCr16U, U16.times(2), true),
        entry!(random, vImageVerticalShearD_CbCr16S, I16.times(2), true),
    ]
}

pub type Function<T, C> = unsafe extern "C" fn(Buf, Buf, usize, usize, T, T, *mut c_void, C, u32) -> isize;

/// The type of a function's coordinates.
pub trait Coordinate: Copy + Into<f64> + 'static {
    fn from_f64(value: f64) -> Self;
}

impl Coordinate for f32 {
    fn from_f64(value: f64) -> Self {
        value as f32
    }
}

impl Coordinate for f64 {
    fn from_f64(value: f64) -> Self {
        value
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Kernel {
    Lanczos3,
    Lanczos5,
    /// A triangle of this half-width, lopsided so that a flip shows. Its weights do not add up to 1.
    Wedge(f32),
}

fn wedge(x: f64, half_width: f64) -> f64 {
    (1.0 - x.abs() / half_width).max(0.0) * (0.2 + 0.1 * x / half_width)
}

unsafe extern "C" fn write_wedge(places: *const f32, weights: *mut f32, count: c_ulong, half_width: *mut c_void) {
    for tap in 0..count as usize {
        unsafe { *weights.add(tap) = wedge((*places.add(tap)).into(), (*half_width.cast::<f32>()).into()) as f32 };
    }
}

impl Kernel {
    /// The library's filter, from the second byte on so that it is misaligned. It is zeros if it was refused.
    fn stored(self, scale: f32) -> Vec<u8> {
        let (function, mut width, flags) = match self {
            Self::Lanczos3 => (None, 0.0, 0),
            Self::Lanczos5 => (None, 0.0, kvImageHighQualityResampling as u32),
            Self::Wedge(width) => (Some(write_wedge as _), width, 0),
        };
        let mut memory = vec![0u8; 1 + crate::api::vImageGetResamplingFilterSize(scale, function, width, flags)];
        let filter = memory[1..].as_mut_ptr().cast();
        unsafe {
            crate::api::vImageNewResamplingFilterForFunctionUsingBuffer(
                filter,
                scale,
                function,
                width,
                (&raw mut width).cast(),
                flags,
            )
        };
        memory
    }

    fn reference(self, scale: f32) -> Filter {
        match self {
            Self::Lanczos3 => Filter::lanczos(scale.into(), 3.0),
            Self::Lanczos5 => Filter::lanczos(scale.into(), 5.0),
            // The library gives the function its places as floats.
            Self::Wedge(width) => {
                Filter::new(scale.into(), width.into(), |x| wedge((x as f32).into(), width.into()), false)
            }
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Shear {
    pub vertical: bool,
    pub kernel: Kernel,
    pub scale: f32,
    /// A flipped image is also moved by the destination's size, so that it shows.
    pub translation: f64,
    pub slope: f64,
    pub offset: Size,
}

impl Shear {
    fn coordinates<T: Coordinate>(self, (width, height): Size) -> [T; 2] {
        let back = if self.scale < 0.0 { if self.vertical { height } else { width } } else { 0 };
        [self.translation + back as f64, self.slope].map(T::from_f64)
    }

    /// Apple's formulas, for a destination of this height.
    pub fn pass<'a>(self, [translation, slope]: [f64; 2], height: usize, len: usize) -> Pass<'a> {
        let (scale, height, (right, down)) =
            (f64::from(self.scale), height as f64, (self.offset.0 as f64, self.offset.1 as f64));
        let position = Box::new(move |x: f64, y: f64| match self.vertical {
            false => ((x + 0.5 - translation - slope * (height - y - 0.5)) / scale - 0.5 + right, y + down),
            true => (height + (y + 0.5 + translation + slope * (x + 0.5) - height) / scale - 0.5 + down, x + right),
        });
        Pass {
            filter: self.kernel.reference(self.scale),
            vertical: self.vertical,
            rounds_down: self.vertical,
            position,
            len,
        }
    }

    pub fn case<T: Coordinate, C: Colour>(self, function: Function<T, C>, surround: Surround) -> Case {
        let (filter, colour, around) = (self.kernel.stored(self.scale), surround.colour.clone(), surround.clone());
        let call = move |args: &Args<'_>| unsafe {
            let ([translation, slope], (x, y)) =
                (self.coordinates((args.dests[0].width, args.dests[0].height)), self.offset);
            function(
                args.src(0),
                args.dest(0),
                x,
                y,
                translation,
                slope,
                filter[1..].as_ptr().cast_mut().cast(),
                C::pass(&colour),
                args.flags,
            )
        };
        let mut case = surround.case(call, move |source, dest| {
            let pass = self.pass(
                self.coordinates::<T>(dest).map(Into::into),
                dest.1,
                if self.vertical { source.height } else { source.width },
            );
            Chain::new(source, |x, y| (x, y), &around, vec![pass]).results(dest, false)
        });
        let stretch = move |len: usize, is_along: bool| {
            if is_along { (len as f32 / self.scale.abs().clamp(0.4, 4.0)).ceil().max(1.0) as usize } else { len }
        };
        case.sources[0].size = Box::new(move |(width, height)| {
            (stretch(width, !self.vertical) + self.offset.0, stretch(height, self.vertical) + self.offset.1)
        });
        let accepted_flags = if surround.colour.format.sample == F16 { 0x11BC } else { u32::MAX };
        Case { accepted_flags, needs_lines: true, ..case }
    }
}

fn random<T: Coordinate, C: Colour>(dice: &mut Dice, function: Function<T, C>, format: Format, vertical: bool) -> Case {
    let kernel =
        dice.pick(&[Kernel::Lanczos3, Kernel::Lanczos3, Kernel::Lanczos5, Kernel::Wedge(1.0), Kernel::Wedge(2.3)]);
    let scale = dice.pick(&[1.0, 1.0, 1.0, 0.5, 2.0, 0.7, 1.3, 3.0, -1.0, -0.6, 0.25, 0.11]);
    let (translation, slope) = (dice.float(-4.0..=4.0), dice.float(-1.0..=1.0));
    let shear = Shear {
        vertical,
        kernel,
        scale: dice.or_wild(scale, &[0.0, f32::NAN, 1e-3, 1e-30, f32::MAX]),
        translation: dice.pick(&[translation, translation, 0.0, -2.0, 0.5]).into(),
        slope: dice.pick(&[0.3, slope, slope, 0.0, 1.0, -3.5]).into(),
        offset: [0; 2].map(|_| dice.pick(&[0, 0, 1, 3])).into(),
    };
    shear.case(function, Surround::random(dice, format, &[FILL, EXTEND, FILL, EXTEND, 0, FILL | EXTEND]))
}
