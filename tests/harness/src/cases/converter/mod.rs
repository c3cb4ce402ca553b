//! AnyToAny, between random formats and colour spaces.

mod interval;
pub mod layout;
mod pipeline;
pub mod profile;
pub mod side;
pub mod space;

use super::Entry;
use crate::api::vimage_CGColorSpaceRelease;
use crate::api::*;
use crate::case::UNIVERSAL_FLAGS;
use crate::contract::scene::{self, Scene};
use crate::dice::Mode;
use crate::*;
use fastrand::Rng;
use layout::Number;
use side::{Origin, Side};
use space::Space;
use std::ptr::null_mut;
use std::sync::Arc;

pub fn entries() -> Vec<Entry> {
    vec![Entry { name: "vImageConvert_AnyToAny", make: Box::new(case) }]
}

#[derive(Clone, Debug)]
pub struct Conversion {
    pub source: Side,
    pub dest: Side,
    pub background: [f64; 3],
    pub is_high_quality: bool,
}

pub struct Converter(pub vImageConverterRef);

// SAFETY: a converter may be used from any thread.
unsafe impl Send for Converter {}
// SAFETY: as above.
unsafe impl Sync for Converter {}

impl Drop for Converter {
    fn drop(&mut self) {
        // SAFETY: this count is ours.
        unsafe { vImageConverter_Release(self.0) }
    }
}

impl Side {
    /// Each plane as bytes, with fields that `value` makes from their role.
    pub fn planes_of(&self, size: Size, mut value: impl FnMut(char) -> f64) -> Vec<Pixels> {
        let mut plane = |plane: usize| {
            let (layout, (width, height)) = (&self.planes[plane], self.plane_size(plane, size));
            let (mut pixels, places) = (Pixels::zeroed(U8, (layout.row_bytes(width), height)), layout.places(width));
            for row in pixels.bytes.chunks_mut(pixels.width) {
                row.fill(0x55);
                for &place in &places {
                    let [zero, one] = self.zero_and_one(place.role, place.bits);
                    let number = zero + value(place.role) * (one - zero);
                    let number = match self.number {
                        Number::Float => number,
                        Number::Fixed => Q12.saturate(number.round()),
                        Number::Unsigned => number.round().clamp(0.0, (1u64 << place.bits) as f64 - 1.0),
                    };
                    layout.set(row, place, self.number, number);
                }
            }
            pixels
        };
        (0..self.planes.len()).map(&mut plane).collect()
    }

    pub fn noise(&self, size: Size, rng: &mut Rng) -> Vec<Pixels> {
        let is_video = self.matrix().is_some();
        self.planes_of(size, |role| F32.ordinary(rng) - if is_video && matches!(role, '1' | '2') { 0.5 } else { 0.0 })
    }

    /// Each plane's fields, row after row.
    pub fn numbers(&self, planes: &[Pixels], size: Size) -> Vec<Vec<(layout::Place, f64)>> {
        let plane = |(plane, pixels): (usize, &Pixels)| {
            let (layout, mut numbers) = (&self.planes[plane], Vec::new());
            let places = layout.places(self.plane_size(plane, size).0);
            for y in 0..pixels.height {
                numbers.extend(places.iter().map(|&place| (place, layout.get(pixels.row(y), place, self.number))));
            }
            numbers
        };
        planes.iter().enumerate().map(plane).collect()
    }
}

impl Conversion {
    pub fn new(source: Side, dest: Side) -> Self {
        Self { source, dest, background: [0.0; 3], is_high_quality: false }
    }

    pub fn random(dice: &mut Dice) -> Self {
        let mut sides = [Side::random_graphics(dice), Side::random_graphics(dice)];
        if let Some(index) = dice.pick(&[None, Some(0), Some(1)]) {
            sides[index] = Side::random_video(dice);
        }
        let [source, dest] = sides;
        let background = [(); 3].map(|()| dice.rng.f32().into());
        Self { source, dest, background, is_high_quality: dice.pick(&[false, false, true]) }
    }

    pub fn create(&self) -> Converter {
        let (flags, mut error) = (if self.is_high_quality { kvImageHighQualityResampling as u32 } else { 0 }, 1);
        let (source, dest, background) = (&self.source, &self.dest, self.background.as_ptr());
        let is_video = |side: &Side| matches!(side.origin, Origin::Video { .. });
        let graphics: Vec<_> =
            [source, dest].into_iter().filter(|side| !is_video(side)).map(Side::create_graphics).collect();
        let video = [source, dest].into_iter().find(|side| is_video(side)).map_or(null_mut(), Side::create_video);
        // SAFETY: the formats are released after their last use.
        let converter = unsafe {
            let converter = match (is_video(source), is_video(dest)) {
                (true, _) => {
                    vImageConverter_CreateForCVToCGImageFormat(video, &graphics[0], background, flags, &mut error)
                }
                (_, true) => {
                    vImageConverter_CreateForCGToCVImageFormat(&graphics[0], video, background, flags, &mut error)
                }
                _ => vImageConverter_CreateWithCGImageFormat(&graphics[0], &graphics[1], background, 0, &mut error),
            };
            graphics.iter().for_each(|format| vimage_CGColorSpaceRelease(format.colorSpace));
            vImageCVImageFormat_Release(video);
            converter
        };
        assert!(error == 0 && !converter.is_null(), "{error}: {self:?}");
        Converter(converter)
    }

    /// From planes of bytes to others. Each row is beside a guard page, and chroma carries the luma's size.
    pub fn run(&self, sources: &[Pixels], size: Size) -> Vec<Pixels> {
        let mut dests = self.dest.planes_of(size, |role| if role == '-' { 0.0 } else { 0.3 });
        let layout = [scene::Layout::RowsEndAtGuards, scene::Layout::RowsStartAtGuards][size.1 % 2];
        let scene = Scene::apart(sources, &dests, layout);
        let [from, to] = [&scene.sources, &scene.dests].map(|buffers| {
            buffers.iter().map(|&buffer| vImage_Buffer { width: size.0, height: size.1, ..buffer }).collect::<Vec<_>>()
        });
        // SAFETY: the scene holds the planes.
        let code = unsafe { vImageConvert_AnyToAny(self.create().0, from.as_ptr(), to.as_ptr(), null_mut(), 0) };
        assert_eq!(code, 0, "{self:?} at {size:?}");
        scene.dests.iter().zip(&mut dests).for_each(|(buffer, pixels)| scene::read(buffer, pixels));
        dests
    }

    /// As `run`, and asserts that the reference allows the result.
    pub fn verify(&self, sources: &[Pixels], size: Size) -> Vec<Pixels> {
        let (results, expected) = (self.run(sources, size), self.expected(sources, size));
        for (plane, numbers) in self.dest.numbers(&results, size).into_iter().enumerate() {
            let in_row = numbers.len() / results[plane].height;
            for (at, ((place, number), expected)) in numbers.into_iter().zip(&expected[plane]).enumerate() {
                let (role, x, y, level) = (place.role, place.index, at / in_row, simd_level());
                assert!(
                    expected.allows(number),
                    "{role} at ({x}, {y}) of {size:?} on {level} is {number}, not {expected:?}\n{self:?}"
                );
            }
            let spare = (size.0 * self.dest.planes[plane].bits()).wrapping_neg() % 8;
            let keeps_spare_bits = |row: &[u8]| (row[row.len() - 1] ^ 0x55).trailing_zeros() as usize >= spare;
            assert!(results[plane].bytes.chunks(results[plane].width).all(keeps_spare_bits), "{self:?}");
        }
        results
    }
}

/// Between those formats whose fields are the harness's samples.
fn case(dice: &mut Dice) -> Case {
    let formats = |side: &Side| side.planes.iter().map(|plane| plane.format(side.number)).collect::<Option<Vec<_>>>();
    let (conversion, sources, dests) = loop {
        let mut conversion = Conversion::random(dice);
        if dice.mode == Mode::Typical {
            conversion.dest.space = Space::DISPLAY_P3;
        }
        if let Some((sources, dests)) = formats(&conversion.source).zip(formats(&conversion.dest)) {
            break (Arc::new(conversion), sources, dests);
        }
    };
    let (converter, own) = (Arc::new(conversion.create()), Arc::clone(&conversion));
    let call = move |a: &Args<'_>| {
        let converter = if a.ptr(&[0]).is_null() { null_mut() } else { converter.0 };
        // SAFETY: the harness gives a buffer for each plane.
        unsafe { vImageConvert_AnyToAny(converter, a.src(0), a.dest(0), null_mut(), a.flags) }
    };
    let mut case = Case::new(&sources, &dests, call, move |sources, dests| own.expected(sources, dests[0].size()));
    for (ports, side) in [(&mut case.sources, &conversion.source), (&mut case.dests, &conversion.dest)] {
        for (plane, port) in ports.iter_mut().enumerate() {
            let (side, is_shared) = (side.clone(), side.plane_size(plane, (2, 2)) != (2, 2));
            (port.loose_width, port.loose_height) = (is_shared, is_shared);
            port.size = Box::new(move |size| side.plane_size(plane, size));
        }
    }
    Case { accepted_flags: UNIVERSAL_FLAGS | kvImageHDRContent as u32, ..case.with_temp_buffer() }
}
