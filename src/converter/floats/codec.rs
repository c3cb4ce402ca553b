//! Unpacks a piece of a plane's row into floats, and packs one.

use super::moves::{self, Bits};
use super::scale::{Reading, Writing, drop_spare_bits};
use crate::converter::format::{Field, MOST_SAMPLES, PlaneFormat, Range, SKIPPED, SLOTS, SampleType, Storage};
use crate::engine::image::{Grouping, write_end};
use crate::engine::samples::float_rows::{Convert, load, store};
use crate::engine::samples::pixel::{F16, Q12};
use crate::engine::samples::v210;
use crate::simd::{Input, Output};
use smallvec::SmallVec;

/// Somewhere for each slot's floats, if they are wanted. All have one length, in whole blocks.
pub type Planes<'a> = [Option<Output<'a>>; SLOTS];

pub struct Codec {
    storage: Storage,
    fields: SmallVec<[(Field, Reading, Writing); MOST_SAMPLES]>,
    grouping: Grouping,
    /// The lines of floats that it needs for scratch.
    pub spare_lines: usize,
}

fn load_u32(words: Input<'_>, floats: Output<'_>) {
    (0..words.len() / 4).for_each(|at| floats.set(at, words.get::<u32>(at) as f32));
}

fn store_u32(floats: Input<'_>, words: Output<'_>) {
    (0..words.len() / 4).for_each(|at| words.set(at, (f64::from(floats.get::<f32>(at)) + 0.5) as u32));
}

/// To floats and from them, unless they are those.
fn conversions(kind: SampleType) -> Option<[Convert; 2]> {
    Some(match kind {
        SampleType::U8 => [load::<u8>, store::<u8>],
        SampleType::U16 => [load::<u16>, store::<u16>],
        SampleType::Q12 => [load::<Q12>, store::<Q12>],
        SampleType::F16 => [load::<F16>, store::<F16>],
        SampleType::U32 => [load_u32, store_u32],
        SampleType::F32 => return None,
    })
}

/// Small pixels of unsigned samples are quicker as a word.
fn as_word(plane: &PlaneFormat) -> Option<PlaneFormat> {
    let Storage::Samples { kind: kind @ (SampleType::U8 | SampleType::U16), count, is_big_endian } = plane.storage
    else {
        return None;
    };
    let (bytes, bits) = (kind.bytes() * count, 8 * kind.bytes() as u32);
    let end = |index: u32| if is_big_endian { count as u32 - index } else { index + 1 } * bits;
    let fields = plane.fields.iter().map(|&field| Field { place: end(field.place) - field.bits, ..field }).collect();
    matches!(bytes, 1 | 2 | 4).then_some(PlaneFormat { storage: Storage::Word { bytes, is_big_endian }, fields })
}

impl Codec {
    pub fn new(plane: &PlaneFormat, ranges: &[Range; SLOTS]) -> Self {
        let (grouping, PlaneFormat { storage, fields }) =
            (plane.grouping(), as_word(plane).unwrap_or_else(|| plane.clone()));
        let mut codec = Self {
            storage,
            fields: SmallVec::new(),
            grouping,
            spare_lines: 4 * plane.pixel_bits().div_ceil(32).max(fields.len()),
        };
        for field in fields {
            codec.fields.push((
                field,
                Reading::new(ranges[field.slot], codec.unit(field).into()),
                Writing::new(ranges[field.slot]),
            ));
        }
        codec
    }

    /// What a step of the field is worth in the number that holds it.
    fn unit(&self, field: Field) -> f32 {
        if let Storage::Samples { kind, .. } = self.storage {
            (1u32 << (8 * kind.bytes() as u32 - field.bits)) as f32
        } else {
            1.0
        }
    }

    /// The size of the numbers whose bytes must be reversed.
    fn swapped_size(&self) -> Option<usize> {
        match self.storage {
            Storage::Samples { kind, is_big_endian: true, .. } => Some(kind.bytes()),
            Storage::Word { bytes, is_big_endian: true } => Some(bytes),
            _ => None,
        }
    }

    /// `pixels` of `row` from `first`, which may reach past its end.
    pub fn unpack(&self, row: Input<'_>, first: usize, pixels: usize, planes: &Planes<'_>, scratch: Output<'_>) {
        let (rest, len) = (row.at(self.grouping.row_bytes(first)), self.grouping.row_bytes(pixels));
        let [whole, ordered, floats, unwanted] =
            [0, 1, 2, 3].map(|index| scratch.part(index * (scratch.len() / 4), scratch.len() / 4));
        let mut bytes = if rest.len() >= len { rest.part(0, len) } else { whole.as_input().part(0, len) };
        if rest.len() < len {
            whole.copy_from(rest);
        }
        if let Some(size) = self.swapped_size() {
            moves::swap_bytes(bytes, ordered.part(0, len), size);
            bytes = ordered.as_input().part(0, len);
        }
        let wanted =
            self.fields.iter().filter_map(|(field, reading, _)| Some((field, reading, planes[field.slot].as_ref()?)));
        match self.storage {
            Storage::Word { .. } | Storage::V210 => {
                if self.storage == Storage::V210 {
                    v210::unpack(bytes, ordered.part(0, 4 * pixels));
                    bytes = ordered.as_input().part(0, 4 * pixels);
                }
                for (field, reading, plane) in wanted {
                    moves::read_field(
                        bytes,
                        bytes.len() / pixels,
                        Bits { shift: field.place, mask: (1 << field.bits) - 1 },
                        *reading,
                        *plane,
                    );
                }
            }
            Storage::Samples { kind, count, .. } => {
                let mut targets = [unwanted; MOST_SAMPLES];
                wanted.clone().for_each(|(field, _, plane)| targets[field.place as usize] = *plane);
                match (conversions(kind), &targets[..count]) {
                    (_, &[a, b, c, d]) if kind == SampleType::F16 => moves::split_halves(bytes, [a, b, c, d]),
                    (Some([load, _]), targets) => {
                        load(bytes, floats);
                        moves::split(floats.as_input().part(0, 4 * count * pixels), targets);
                    }
                    (None, targets) => moves::split(bytes, targets),
                }
                for (field, reading, plane) in wanted.filter(|(_, reading, _)| !reading.changes_nothing()) {
                    drop_spare_bits(*plane, self.unit(*field));
                    reading.apply(*plane);
                }
            }
            Storage::Bits(pixel_bits) => {
                for (&Field { place, bits, .. }, reading, &plane) in wanted {
                    for (x, start) in (place as usize..).step_by(pixel_bits).take(pixels).enumerate() {
                        let (spanned, after) = bytes_of_field(start, bits);
                        let number =
                            spanned.fold(0, |number, at| number << 8 | u32::from(bytes.get::<u8>(at))) >> after;
                        plane.set(x, (number & ((1 << bits) - 1)) as f32);
                    }
                    reading.apply(plane);
                }
            }
        }
    }

    /// The reverse of `unpack`, from a plane for each field. The `unused` bits of the row's last byte are kept.
    pub fn pack(
        &self,
        planes: &Planes<'_>,
        (row, unused): (Output<'_>, u8),
        first: usize,
        pixels: usize,
        scratch: Output<'_>,
    ) {
        let (start, len) = (self.grouping.row_bytes(first), self.grouping.row_bytes(pixels));
        let [whole, ordered, floats, scaled] =
            [0, 1, 2, 3].map(|index| scratch.part(index * (scratch.len() / 4), scratch.len() / 4));
        let rest = row.part(start, row.len() - start);
        let is_direct = rest.len() > len || (rest.len() == len && unused == 0);
        let last = if is_direct { rest } else { whole }.part(0, len);
        let bytes = if self.swapped_size().is_some() { ordered.part(0, len) } else { last };
        let plane = |field: &Field| planes[field.slot].expect("every field has a plane");
        match self.storage {
            Storage::Word { .. } | Storage::V210 => {
                let (skipped, stored) = (
                    self.fields.iter().filter(|(field, ..)| field.slot == SKIPPED),
                    self.fields.iter().filter(|(field, ..)| field.slot != SKIPPED),
                );
                let opaque = skipped.fold(0, |word, (field, ..)| word | ((1 << field.bits) - 1) << field.place);
                let fields: SmallVec<[_; 5]> =
                    stored.map(|(field, _, writing)| (plane(field).as_input(), *writing, field.place)).collect();
                if self.storage == Storage::V210 {
                    moves::write_fields(&fields, opaque, ordered.part(0, 4 * pixels), 4);
                    v210::pack(ordered.as_input().part(0, 4 * pixels), bytes);
                } else {
                    moves::write_fields(&fields, opaque, bytes, len / pixels);
                }
            }
            Storage::Samples { kind, count, .. } => {
                let mut sources = [bytes.as_input(); MOST_SAMPLES];
                for (index, (field, _, writing)) in self.fields.iter().enumerate() {
                    sources[index] = plane(field).as_input();
                    if !writing.changes_nothing() {
                        writing.apply(plane(field), scaled.block(index, 4 * pixels), self.unit(*field));
                        sources[index] = scaled.block(index, 4 * pixels).as_input();
                    }
                }
                match (conversions(kind), &sources[..count]) {
                    (_, &[a, b, c, d]) if kind == SampleType::F16 => moves::merge_halves([a, b, c, d], bytes),
                    (Some([_, store]), sources) => {
                        moves::merge(sources, floats.part(0, 4 * count * pixels));
                        store(floats.as_input().part(0, 4 * count * pixels), bytes);
                    }
                    (None, sources) => moves::merge(sources, bytes),
                }
            }
            Storage::Bits(pixel_bits) => {
                bytes.fill(Input::of(&[0u8]));
                for (field, _, writing) in &self.fields {
                    for (x, start) in (field.place as usize..).step_by(pixel_bits).take(pixels).enumerate() {
                        let (spanned, after) = bytes_of_field(start, field.bits);
                        let number = writing.whole(plane(field).as_input().get(x)) << after;
                        spanned
                            .rev()
                            .zip(number.to_le_bytes())
                            .for_each(|(at, byte)| bytes.set(at, bytes.as_input().get::<u8>(at) | byte));
                    }
                }
            }
        }
        if let Some(size) = self.swapped_size() {
            moves::swap_bytes(bytes.as_input(), last, size);
        }
        if !is_direct {
            write_end(last.as_input(), rest, unused);
        }
    }
}

/// The bytes that some bits are in, and the bits after them in the last.
fn bytes_of_field(start: usize, bits: u32) -> (std::ops::Range<usize>, usize) {
    let end = start + bits as usize;
    (start / 8..end.div_ceil(8), end.wrapping_neg() % 8)
}
