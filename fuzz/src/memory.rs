//! Images at generated places, in allocations that end where their pixels do.

use libfuzzer_sys::arbitrary::{Result, Unstructured};
use std::cell::Cell;
use vimage::vImage_Buffer;
use vimage_harness::Pixels;
use vimage_harness::contract::scene::{read, write};

pub struct Memory {
    allocations: Vec<Box<[Cell<u8>]>>,
    pub sources: Vec<vImage_Buffer>,
    pub dests: Vec<vImage_Buffer>,
    /// The destinations' formats and sizes.
    shapes: Vec<Pixels>,
}

impl std::fmt::Debug for Memory {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "{:?} to {:?}", self.sources, self.dests)
    }
}

/// An image's place, in bytes from the start of its allocation.
struct Place {
    allocation: usize,
    start: usize,
    stride: isize,
    extent: usize,
}

impl Memory {
    /// The first destination may share an allocation with any sources. The images become what their memory holds.
    pub fn new(sources: &mut [Pixels], dests: &mut [Pixels], input: &mut Unstructured<'_>) -> Result<Self> {
        let mut places: Vec<Place> = Vec::new();
        for (index, image) in dests.iter().chain(&*sources).enumerate() {
            let row = image.row_bytes() as isize;
            let padded = row + input.int_in_range(0..=70)?;
            let shared = index >= dests.len() && input.ratio(1, 3)?;
            let theirs = places.first().map(|first| first.stride).filter(|stride| shared && stride.abs() >= row);
            // With no source, the destination may be read, so its rows must be its own.
            let zero = if sources.is_empty() { -row } else { 0 };
            let stride =
                *input.choose(&[theirs.unwrap_or(row), theirs.unwrap_or(padded), row, padded, -padded, zero])?;
            let shift = input.int_in_range(0..=3 * row as usize)?;
            let start = *input.choose(&[0, places.first().map_or(1, |first| first.start), shift])?;
            let extent = (image.height - 1) * stride.unsigned_abs() + row as usize;
            places.push(Place { allocation: if shared { 0 } else { index }, start, stride, extent });
        }
        let end = |index: usize| {
            places.iter().filter(|place| place.allocation == index).map(|place| place.start + place.extent).max()
        };
        let allocations: Vec<Box<[Cell<u8>]>> =
            (0..places.len()).map(|index| vec![Cell::new(0xA5u8); end(index).unwrap_or(0)].into()).collect();
        let mut buffers = Vec::new();
        for (image, place) in dests.iter().chain(&*sources).zip(&places) {
            let first_row = place.start + if place.stride < 0 { place.extent - image.row_bytes() } else { 0 };
            let data = allocations[place.allocation][first_row..].as_ptr().cast_mut().cast();
            buffers.push(vImage_Buffer { data, rowBytes: place.stride as usize, ..image.buffer() });
            write(&buffers[buffers.len() - 1], image);
        }
        dests.iter_mut().chain(sources).zip(&buffers).for_each(|(image, buffer)| read(buffer, image));
        let source_buffers = buffers.split_off(dests.len());
        Ok(Self { allocations, sources: source_buffers, dests: buffers, shapes: dests.to_vec() })
    }

    pub fn contents(&self) -> Vec<u8> {
        // SAFETY: cells have the layout of their bytes, and nothing writes them meanwhile.
        let bytes =
            |cells: &[Cell<u8>]| unsafe { std::slice::from_raw_parts(cells.as_ptr().cast::<u8>(), cells.len()) };
        self.allocations.iter().map(|cells| bytes(cells)).collect::<Vec<_>>().concat()
    }

    fn results(&self) -> Vec<Pixels> {
        let mut results = self.shapes.clone();
        results.iter_mut().zip(&self.dests).for_each(|(image, buffer)| read(buffer, image));
        results
    }

    /// Whether the destinations have the bits of `expected`. Any NaN will do for another, because the
    /// compiler may swap the operands that decide its payload.
    pub fn holds(&self, expected: &[Pixels]) -> bool {
        self.results().iter().zip(expected).zip(&self.dests).all(|((found, expected), buffer)| {
            let sample = found.format.sample;
            let same = |(a, b): (&[u8], &[u8])| a == b || (sample.read(a).is_nan() && sample.read(b).is_nan());
            // Rows that are all one hold the last.
            (if buffer.rowBytes == 0 { found.height - 1 } else { 0 }..found.height).all(|y| {
                let (a, b) = (found.row(y), expected.row(y));
                a == b || a.chunks(sample.bytes()).zip(b.chunks(sample.bytes())).all(same)
            })
        })
    }

    pub fn differs_only_in_dests(&self, before: &[u8]) -> bool {
        let (after, results) = (self.contents(), self.results());
        self.allocations.iter().fold(before, |rest, cells| {
            // SAFETY: cells may be written through a shared reference.
            unsafe { cells.as_ptr().cast::<u8>().cast_mut().copy_from(rest[..cells.len()].as_ptr(), cells.len()) };
            &rest[cells.len()..]
        });
        self.dests.iter().zip(&results).for_each(|(buffer, pixels)| write(buffer, pixels));
        after == self.contents()
    }
}
