//! What the neighbourhood cases share: a region of the source, a kernel's size and an edge mode.

use super::Scalar;
use crate::*;

/// The kinds of colour argument: one sample, or a pointer to a pixel.
pub trait Colour: Copy + 'static {
    fn pass(pixel: &Pixels) -> Self;
}

impl Colour for u8 {
    fn pass(pixel: &Pixels) -> Self {
        pixel.bytes[0]
    }
}

impl Colour for u16 {
    fn pass(pixel: &Pixels) -> Self {
        (if pixel.format.sample == U8 { U8 } else { U16 }).read(&pixel.bytes) as u16
    }
}

impl Colour for i16 {
    fn pass(pixel: &Pixels) -> Self {
        I16.read(&pixel.bytes) as i16
    }
}

impl Colour for u32 {
    fn pass(pixel: &Pixels) -> Self {
        Self::from_ne_bytes(*pixel.bytes.first_chunk().expect("a word"))
    }
}

impl<T: 'static> Colour for *mut T {
    fn pass(pixel: &Pixels) -> Self {
        <*const T>::pass(pixel).cast_mut()
    }
}

impl Colour for f32 {
    fn pass(pixel: &Pixels) -> Self {
        F32.read(&pixel.bytes) as f32
    }
}

impl<T: 'static> Colour for *const T {
    fn pass(pixel: &Pixels) -> Self {
        null_if_zero(&pixel.bytes).cast()
    }
}

/// A background of zeros is passed as null, which must mean the same.
pub fn null_if_zero<T: Scalar>(colour: &[T]) -> *const T {
    if colour.iter().all(|&sample| sample.into() == 0.0) { std::ptr::null() } else { colour.as_ptr() }
}

/// A random colour, or sometimes zeros.
pub fn random_background(dice: &mut Dice, format: Format) -> Pixels {
    let colour = Port::new(format).generate((1, 1), &mut dice.rng);
    dice.pick(&[colour.clone(), colour, Pixels::zeroed(format, (1, 1))])
}

pub const EDGE_MODES: [u32; 4] = [
    kvImageEdgeExtend as u32,
    kvImageCopyInPlace as u32,
    kvImageBackgroundColorFill as u32,
    kvImageTruncateKernel as u32,
];

#[derive(Clone)]
pub struct Frame {
    pub format: Format,
    pub offset: Size,
    /// How far the source goes on past the region.
    pub margin: Size,
    pub kernel: Size,
    pub edge: u32,
    pub keep_alpha: bool,
    pub background: Pixels,
}

/// One destination sample's view of the source.
pub struct View<'a> {
    pub channel: usize,
    pub centre: f64,
    /// The samples under the kernel, row by row, with None outside the source.
    pub samples: &'a [Option<f64>],
}

impl Frame {
    /// The whole source, with extended edges.
    pub fn whole(format: Format, kernel: Size) -> Self {
        let (edge, background) = (EDGE_MODES[0], Pixels::zeroed(format, (1, 1)));
        Self { format, offset: (0, 0), margin: (0, 0), kernel, edge, keep_alpha: false, background }
    }

    /// The kernel's sides are among `sides`, and in the typical case the first.
    pub fn random(dice: &mut Dice, format: Format, sides: &[usize]) -> Self {
        let mut pair = |choices: &[usize]| (dice.pick(choices), dice.pick(choices));
        let (offset, margin, (width, height)) = (pair(&[0, 0, 1, 2, 7]), pair(&[0, 0, 1, 2, 7]), pair(sides));
        let kernel = (dice.or_wild(width, &[0, 2, 63, 257]), dice.pick(&[height, height, width]));
        let edge = dice.pick(&EDGE_MODES);
        Self {
            format,
            offset,
            margin,
            kernel: dice.kernel.unwrap_or(kernel),
            edge: dice.or_wild(edge, &[0, EDGE_MODES[0] | EDGE_MODES[1]]),
            keep_alpha: dice.pick(&[false, false, true]),
            background: random_background(dice, format),
        }
    }

    pub fn taps(&self) -> usize {
        self.kernel.0 * self.kernel.1
    }

    /// The kernel's height and width, as the convolutions take them.
    pub fn sides(&self) -> (u32, u32) {
        (self.kernel.1 as u32, self.kernel.0 as u32)
    }

    pub fn colour<C: Colour>(&self) -> C {
        C::pass(&self.background)
    }

    /// `sample` of each destination sample's view, where the source's values are `values`.
    pub fn scan<T>(&self, values: &[f64], source: Size, dest: Size, sample: impl Fn(&View<'_>) -> T) -> Vec<T> {
        let channels = self.format.channels;
        let (mut results, mut samples) = (Vec::new(), Vec::new());
        for index in 0..dest.0 * dest.1 * channels {
            let channel = index % channels;
            let (x, y) = (self.offset.0 + index / channels % dest.0, self.offset.1 + index / channels / dest.0);
            samples.clear();
            for row in 0..self.kernel.1 {
                for column in 0..self.kernel.0 {
                    let wanted =
                        ((x + column).wrapping_sub(self.kernel.0 / 2), (y + row).wrapping_sub(self.kernel.1 / 2));
                    let clamp = |place: usize, len: usize| (place as isize).clamp(0, len as isize - 1) as usize;
                    let nearest = (clamp(wanted.0, source.0), clamp(wanted.1, source.1));
                    samples.push(if wanted == nearest || self.edge == kvImageEdgeExtend as u32 {
                        Some(values[(nearest.1 * source.0 + nearest.0) * channels + channel])
                    } else if self.edge == kvImageBackgroundColorFill as u32 {
                        Some(self.background.get(0, 0, channel))
                    } else {
                        None
                    });
                }
            }
            let centre = values[(y * source.0 + x) * channels + channel];
            results.push(sample(&View { channel, centre, samples: &samples }));
        }
        results
    }

    /// Whether the result is the source's own sample.
    pub fn copies(&self, view: &View<'_>) -> bool {
        (self.keep_alpha && self.format.channels == 4 && view.channel == 0)
            || (self.edge == kvImageCopyInPlace as u32 && view.samples.contains(&None))
    }

    /// A case whose reference is `sample` of each view that is not copied.
    pub fn case(
        &self,
        call: impl Fn(&Self, &Args<'_>) -> isize + Sync + 'static,
        sample: impl Fn(&View<'_>) -> Expect + Sync + 'static,
    ) -> Case {
        self.case_into(self.format, call, move |frame, source, dest| {
            let each = |view: &View<'_>| if frame.copies(view) { view.centre.into() } else { sample(view) };
            frame.scan(&source.values(), source.size(), dest, each)
        })
    }

    pub fn case_into(
        &self,
        dest: Format,
        call: impl Fn(&Self, &Args<'_>) -> isize + Sync + 'static,
        reference: impl Fn(&Self, &Pixels, Size) -> Vec<Expect> + Sync + 'static,
    ) -> Case {
        let (calling, checking) = (self.clone(), self.clone());
        let mut case = Case::new(
            &[self.format],
            &[dest],
            move |args| call(&calling, args),
            move |sources, dests| vec![reference(&checking, &sources[0], dests[0].size())],
        );
        let extra = (self.offset.0 + self.margin.0, self.offset.1 + self.margin.1);
        case.sources[0].size = Box::new(move |(width, height)| (width + extra.0, height + extra.1));
        let flags = self.edge | if self.keep_alpha { kvImageLeaveAlphaUnchanged as u32 } else { 0 };
        Case { flags, crops: false, ..case.with_temp_buffer() }
    }
}
