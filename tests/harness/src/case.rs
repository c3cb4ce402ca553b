//! One function with one choice of arguments.

use crate::api::{vImage_Buffer, vImage_Error};
use crate::*;
use fastrand::Rng;
use std::cell::Cell;

/// The flags that every pixel function accepts.
pub const UNIVERSAL_FLAGS: u32 =
    kvImageDoNotTile as u32 | kvImageGetTempBufferSize as u32 | kvImagePrintDiagnosticsToConsole as u32;
/// The bits that no header defines.
pub const UNDEFINED_FLAGS: u32 = !0x1FFF;

/// A source or a destination.
pub struct Port {
    pub format: Format,
    /// Its size, when the work has the given size.
    pub size: Box<dyn Fn(Size) -> Size + Sync>,
    pub values: fn(Sample, &mut Rng) -> f64,
    /// Whether any width that is too large is accepted.
    pub loose_width: bool,
    pub loose_height: bool,
}

impl Port {
    pub fn new(format: impl Into<Format>) -> Self {
        Self {
            format: format.into(),
            size: Box::new(|size| size),
            values: Sample::ordinary,
            loose_width: false,
            loose_height: false,
        }
    }

    pub fn generate(&self, work: Size, rng: &mut Rng) -> Pixels {
        Pixels::generate(self.format, (self.size)(work), || (self.values)(self.format.sample, rng))
    }
}

/// The buffers and flags of a call. A case passes each required pointer through here, so that the
/// harness can make any one of them null.
pub struct Args<'a> {
    pub sources: &'a [vImage_Buffer],
    pub dests: &'a [vImage_Buffer],
    pub flags: u32,
    /// Required pointers still to go before the null one.
    pub until_null: Cell<Option<usize>>,
}

impl Args<'_> {
    pub fn ptr<T>(&self, values: &[T]) -> *const T {
        let until_null = self.until_null.get();
        self.until_null.set(until_null.and_then(|count| count.checked_sub(1)));
        if until_null == Some(0) { std::ptr::null() } else { values.as_ptr() }
    }

    pub fn src(&self, index: usize) -> *const vImage_Buffer {
        self.ptr(&self.sources[index..])
    }

    /// An array of pointers to the sources or the destinations.
    pub fn list(&self, buffers: &[vImage_Buffer]) -> Vec<*const vImage_Buffer> {
        (0..buffers.len()).map(|index| self.ptr(&buffers[index..])).collect()
    }

    pub fn dest(&self, index: usize) -> *const vImage_Buffer {
        self.ptr(&self.dests[index..])
    }
}

type Call = Box<dyn Fn(&Args<'_>) -> vImage_Error + Sync>;
/// From the sources, and the destinations before the call, to each destination's samples.
type Reference = Box<dyn Fn(&[Pixels], &[Pixels]) -> Vec<Vec<Expect>> + Sync>;

pub struct Case {
    pub name: String,
    pub sources: Vec<Port>,
    pub dests: Vec<Port>,
    pub call: Call,
    pub reference: Reference,
    /// Flags that are part of the arguments.
    pub flags: u32,
    pub accepted_flags: u32,
    /// The code for a source that does not cover the destination, if there is such a thing.
    pub small_source: Option<vImage_Error>,
    /// Whether the source must have the destination's rows, or its columns, though they may be of any length.
    pub needs_lines: bool,
    /// Whether the part of a source outside the destination is ignored.
    pub crops: bool,
    pub has_temp_buffer: bool,
    /// Whether some bits of the destination are no pixel's, and so depend on what was there.
    pub keeps_dest_bits: bool,
}

impl Case {
    pub fn new(
        sources: &[Format],
        dests: &[Format],
        call: impl Fn(&Args<'_>) -> vImage_Error + Sync + 'static,
        reference: impl Fn(&[Pixels], &[Pixels]) -> Vec<Vec<Expect>> + Sync + 'static,
    ) -> Self {
        Self::boxed(sources, dests, Box::new(call), Box::new(reference))
    }

    fn boxed(sources: &[Format], dests: &[Format], call: Call, reference: Reference) -> Self {
        let ports = |formats: &[Format]| formats.iter().copied().map(Port::new).collect();
        Self {
            name: String::new(),
            sources: ports(sources),
            dests: ports(dests),
            call,
            reference,
            flags: 0,
            accepted_flags: u32::MAX,
            small_source: Some(kvImageRoiLargerThanInputBuffer as isize),
            needs_lines: false,
            crops: true,
            has_temp_buffer: false,
            keeps_dest_bits: false,
        }
    }

    /// `pixel` maps one pixel's samples, of all sources in turn, to those of all destinations.
    pub fn pointwise(
        sources: &[Format],
        dests: &[Format],
        call: impl Fn(&Args<'_>) -> vImage_Error + Sync + 'static,
        pixel: impl Fn(&[f64]) -> Vec<Expect> + Sync + 'static,
    ) -> Self {
        Self::new(sources, dests, call, move |sources, dests| each_pixel(sources, dests, &pixel))
    }

    /// A small source is `kvImageBufferSizeMismatch`.
    pub fn mismatch(self) -> Self {
        Self { small_source: Some(kvImageBufferSizeMismatch as isize), ..self }
    }

    pub fn with_temp_buffer(self) -> Self {
        Self { has_temp_buffer: true, ..self }
    }

    /// The reference also holds for infinities, NaN and other extremes.
    pub fn any_floats(mut self) -> Self {
        self.sources.iter_mut().for_each(|port| port.values = Sample::any);
        self
    }

    pub fn invoke(&self, sources: &[vImage_Buffer], dests: &[vImage_Buffer], flags: u32) -> vImage_Error {
        (self.call)(&Args { sources, dests, flags: self.flags | flags, until_null: Cell::new(None) })
    }

    /// Random sources and destinations for work of this size.
    pub fn generate(&self, work: Size, rng: &mut Rng) -> (Vec<Pixels>, Vec<Pixels>) {
        let mut all = |ports: &[Port]| ports.iter().map(|port| port.generate(work, rng)).collect();
        (all(&self.sources), all(&self.dests))
    }

    /// The destinations after a call on packed, separate buffers.
    pub fn run(&self, sources: &[Pixels], before: &[Pixels], flags: u32) -> Vec<Pixels> {
        let mut after = before.to_vec();
        let sources: Vec<_> = sources.iter().map(Pixels::buffer).collect();
        let dests: Vec<_> = after.iter_mut().map(Pixels::buffer_mut).collect();
        assert_eq!(self.invoke(&sources, &dests, flags), 0, "{} at {:?}", self.name, before[0].size());
        after
    }

    /// As `run`, and asserts that the reference allows the result.
    pub fn verify(&self, sources: &[Pixels], before: &[Pixels]) -> Vec<Pixels> {
        self.verify_against(&(self.reference)(sources, before), sources, before)
    }

    pub fn verify_against(&self, expected: &[Vec<Expect>], sources: &[Pixels], before: &[Pixels]) -> Vec<Pixels> {
        let after = self.run(sources, before, 0);
        assert_eq!(expected.len(), after.len(), "{}", self.name);
        for (plane, (pixels, expected)) in after.iter().zip(expected).enumerate() {
            let (values, channels) = (pixels.values(), pixels.format.channels);
            assert_eq!(values.len(), expected.len(), "{}", self.name);
            let Some(index) = (0..values.len()).find(|&index| !expected[index].allows(values[index])) else { continue };
            let (x, y) = (index / channels % pixels.width, index / channels / pixels.width);
            panic!(
                "{} on {} at {:?}: plane {plane}, pixel ({x}, {y}), channel {} is {:?}, not {:?}; sources there: {:?}",
                self.name,
                simd_level(),
                pixels.size(),
                index % channels,
                values[index],
                expected[index],
                samples_at(sources, x, y),
            );
        }
        after
    }

    /// As `verify`, into destinations of the first source's size.
    pub fn verify_on(&self, sources: &[Pixels]) -> Vec<Pixels> {
        let blank = |port: &Port| Pixels::zeroed(port.format, (port.size)(sources[0].size()));
        self.verify(sources, &self.dests.iter().map(blank).collect::<Vec<_>>())
    }
}

fn samples_at(images: &[Pixels], x: usize, y: usize) -> Vec<f64> {
    let inside = images.iter().filter(|image| x < image.width && y < image.height);
    inside.flat_map(|image| (0..image.format.channels).map(move |channel| image.get(x, y, channel))).collect()
}

fn each_pixel(sources: &[Pixels], dests: &[Pixels], pixel: &dyn Fn(&[f64]) -> Vec<Expect>) -> Vec<Vec<Expect>> {
    let mut expected = vec![Vec::new(); dests.len()];
    for y in 0..dests[0].height {
        for x in 0..dests[0].width {
            let mut results = pixel(&samples_at(sources, x, y)).into_iter();
            for (dest, expected) in dests.iter().zip(&mut expected) {
                expected.extend(results.by_ref().take(dest.format.channels));
            }
            assert!(results.next().is_none(), "the reference gave too many samples");
        }
    }
    expected
}
