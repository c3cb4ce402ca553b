//! How pixels lie in memory, and what their numbers stand for.

pub mod graphics;
pub mod video;

use super::colour::matrix::Matrix;
use crate::engine::image::Grouping;
use crate::engine::samples::v210;
use crate::families::ycbcr::resample::Site;
use smallvec::SmallVec;

/// What a stored sample is. 0 to 3 are the colours, or Yp, Cb and Cr.
pub type Slot = usize;
pub const ALPHA: Slot = 4;
/// Ignored, and written as opaque.
pub const SKIPPED: Slot = 5;
/// Cb in even pixels, and Cr in odd ones.
pub const ALTERNATING: Slot = 6;
pub const SLOTS: usize = 7;
/// A pixel may have this many components' room, padding included.
pub const MOST_SAMPLES: usize = 8;

#[derive(Clone, Copy, PartialEq)]
pub enum SampleType {
    U8,
    U16,
    Q12,
    F16,
    U32,
    F32,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Storage {
    /// A field's place is its sample's index, and its bits are that sample's highest.
    Samples { kind: SampleType, count: usize, is_big_endian: bool },
    /// One word of 1, 2 or 4 bytes. A field's place is its lowest bit's.
    Word { bytes: usize, is_big_endian: bool },
    /// So many bits, from the high ones of each byte. A field's place counts the bits before it.
    Bits(usize),
    /// Its fields are those of the 32-bit word that a pixel unpacks to.
    V210,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Field {
    pub slot: Slot,
    pub place: u32,
    pub bits: u32,
}

#[derive(Clone, PartialEq)]
pub struct PlaneFormat {
    pub storage: Storage,
    pub fields: SmallVec<[Field; MOST_SAMPLES]>,
}

/// A stored x, which is from `limits[0]` to `limits[1]`, stands for base + (x − zero)/span.
#[derive(Clone, Copy, PartialEq)]
pub struct Range {
    pub zero: f64,
    pub span: f64,
    pub base: f64,
    pub limits: [f64; 2],
}

#[derive(Clone, Copy, PartialEq)]
pub enum Alpha {
    Opaque,
    Straight,
    Premultiplied,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Subsampling {
    None,
    Across,
    Both,
}

/// No format has more, so making one never allocates.
pub type Planes = SmallVec<[PlaneFormat; 3]>;

#[derive(Clone, PartialEq)]
pub struct Format {
    pub planes: Planes,
    /// 0 if there is only alpha.
    pub colours: usize,
    pub alpha: Alpha,
    pub ranges: [Range; SLOTS],
    /// From RGB, if the colours are YpCbCr.
    pub matrix: Option<Matrix>,
    pub subsampling: Subsampling,
    /// Where chroma is, across and down: 0 at a block's first pixel, and 1 at its second.
    pub siting: [f32; 2],
}

impl SampleType {
    pub fn bytes(self) -> usize {
        match self {
            Self::U8 => 1,
            Self::U16 | Self::Q12 | Self::F16 => 2,
            Self::U32 | Self::F32 => 4,
        }
    }
}

impl Range {
    pub const FLOAT: Self = Self { zero: 0.0, span: 1.0, base: 0.0, limits: [f64::NEG_INFINITY, f64::INFINITY] };

    pub fn of_bits(bits: u32) -> Self {
        let greatest = ((1u64 << bits) - 1) as f64;
        Self { span: greatest, limits: [0.0, greatest], ..Self::FLOAT }
    }

    pub fn value(&self, stored: f64) -> f64 {
        self.base + (stored - self.zero) / self.span
    }
}

impl PlaneFormat {
    pub fn samples(kind: SampleType, slots: &[Slot], is_big_endian: bool) -> Self {
        let fields =
            (0..).zip(slots).map(|(place, &slot)| Field { slot, place, bits: 8 * kind.bytes() as u32 }).collect();
        Self {
            storage: Storage::Samples {
                kind,
                count: slots.len(),
                is_big_endian: is_big_endian && kind != SampleType::U8,
            },
            fields,
        }
    }

    /// Each field is its slot, its bits and its place.
    pub fn word(bytes: usize, fields: &[(Slot, u32, u32)], is_big_endian: bool) -> Self {
        Self {
            storage: Storage::Word { bytes, is_big_endian },
            fields: fields.iter().map(|&(slot, bits, place)| Field { slot, place, bits }).collect(),
        }
    }

    pub fn has(&self, slot: Slot) -> bool {
        self.fields.iter().any(|field| field.slot == slot)
    }

    /// The bits in a pixel, or in v210 the most.
    pub fn pixel_bits(&self) -> usize {
        match self.storage {
            Storage::Samples { kind, count, .. } => 8 * kind.bytes() * count,
            Storage::Word { bytes, .. } => 8 * bytes,
            Storage::Bits(bits) => bits,
            Storage::V210 => 32,
        }
    }

    /// With a whole last block, if two pixels share their chroma.
    pub fn grouping(&self) -> Grouping {
        match (self.storage, self.has(ALTERNATING), self.pixel_bits()) {
            (Storage::V210, ..) => v210::GROUPING,
            (_, true, 16) => Grouping { bits: 32, partial_bits: &[0, 32] },
            (_, true, _) => Grouping { bits: 64, partial_bits: &[0, 64] },
            (_, false, bits) => Grouping::of_bits(bits),
        }
    }

    /// All that a field can hold.
    pub fn natural_range(&self, field: Field) -> Range {
        match self.storage {
            Storage::Samples { kind: SampleType::F16 | SampleType::F32, .. } => Range::FLOAT,
            Storage::Samples { kind: SampleType::Q12, .. } => {
                Range { span: 4096.0, limits: [-32768.0, 32767.0], ..Range::FLOAT }
            }
            _ => Range::of_bits(field.bits),
        }
    }
}

impl Format {
    /// With natural ranges, and no YpCbCr.
    pub fn new(planes: Planes, colours: usize, alpha: Alpha) -> Self {
        let mut ranges = [Range::FLOAT; SLOTS];
        for plane in &planes {
            for &field in &plane.fields {
                let slots = if field.slot == ALTERNATING { 1..3 } else { field.slot..field.slot + 1 };
                ranges[slots].fill(plane.natural_range(field));
            }
        }
        Self { planes, colours, alpha, ranges, matrix: None, subsampling: Subsampling::None, siting: [0.5; 2] }
    }

    /// Whether it is one plane, whose numbers mean what they do by nature.
    pub fn has_natural_ranges(&self) -> bool {
        let [plane] = &self.planes[..] else { return false };
        self.matrix.is_none() && plane.fields.iter().all(|&field| self.ranges[field.slot] == plane.natural_range(field))
    }

    /// The least and the greatest value of a slot, if the caller has limited it to less than it can hold.
    pub fn own_limits(&self, slot: Slot) -> Option<[f32; 2]> {
        let holds_slot = |field: &&Field| field.slot == slot || (field.slot == ALTERNATING && matches!(slot, 1 | 2));
        let natural =
            self.planes.iter().find_map(|plane| Some(plane.natural_range(*plane.fields.iter().find(holds_slot)?)))?;
        let range = self.ranges[slot];
        (range.limits != natural.limits).then(|| {
            let [first, second] = range.limits.map(|limit| range.value(limit) as f32);
            [first.min(second), first.max(second)]
        })
    }

    /// Where shared chroma is, across and down.
    pub fn sites(&self) -> [Site; 2] {
        self.siting.map(|place| match place {
            0.0 => Site::First,
            1.0 => Site::Second,
            _ => Site::Middle,
        })
    }

    /// Whether it is YpCbCr of 8 bits.
    pub fn is_byte_video(&self) -> bool {
        self.matrix.is_some() && self.planes[0].fields[0].bits == 8
    }

    /// Puts black and white at video's levels, unless the format has levels of its own. Floats follow 8-bit samples.
    pub fn narrow(&mut self) {
        if self.has_natural_ranges() {
            for range in &mut self.ranges[..self.colours] {
                let unit = if range.limits[0] == 0.0 { (range.span + 1.0) / 256.0 } else { range.span / 255.0 };
                (range.zero, range.span) = (16.0 * unit, 219.0 * unit);
            }
        }
    }

    /// The same layout of floats, if it has plain 32-bit integers.
    pub fn integers_as_floats(&self) -> Option<Self> {
        let Storage::Samples { kind: SampleType::U32, count, is_big_endian } = self.planes[0].storage else {
            return None;
        };
        let mut planes = self.planes.clone();
        planes[0].storage = Storage::Samples { kind: SampleType::F32, count, is_big_endian };
        self.has_natural_ranges().then(|| Self::new(planes, self.colours, self.alpha))
    }

    /// Whether this plane has one pixel for each block that shares its chroma.
    pub fn is_chroma(&self, plane: &PlaneFormat) -> bool {
        self.subsampling != Subsampling::None && (plane.has(1) || plane.has(2))
    }

    /// The pixels across and down that a plane has for an image of this size, if its chroma is rounded up.
    pub fn plane_size(&self, plane: &PlaneFormat, (width, height): (usize, usize)) -> (usize, usize) {
        match self.is_chroma(plane) {
            true => {
                (width.div_ceil(2), if self.subsampling == Subsampling::Both { height.div_ceil(2) } else { height })
            }
            false => (width, height),
        }
    }

    /// The same if its chroma is rounded down. The image must not be empty.
    pub fn least_plane_size(&self, plane: &PlaneFormat, (width, height): (usize, usize)) -> (usize, usize) {
        if self.is_chroma(plane) {
            self.plane_size(plane, (width - 1, height - usize::from(self.subsampling == Subsampling::Both)))
        } else {
            (width, height)
        }
    }

    /// Whether any shared chroma is in the middle of its block.
    pub fn is_centred(&self) -> bool {
        match self.subsampling {
            Subsampling::None => true,
            Subsampling::Across => self.siting[0] == 0.5,
            Subsampling::Both => self.siting == [0.5; 2],
        }
    }

    /// Whether its RGB or other colours are all from 0 to 1.
    pub fn is_bounded(&self) -> bool {
        let is_inside = |range: &Range| range.limits.iter().all(|&limit| (0.0..=1.0).contains(&range.value(limit)));
        self.matrix.is_some() || self.ranges[..self.colours].iter().all(is_inside)
    }

    /// Whether its samples have more than 16 bits.
    pub fn needs_single_precision(&self) -> bool {
        self.planes[0].fields[0].bits > 16
    }

    /// The most steps that a colour has from 0 to 1. Floats have no end of them.
    pub fn steps(&self) -> f64 {
        let steps = |range: &Range| if range.limits[1].is_finite() { range.span.abs() } else { f64::INFINITY };
        self.ranges[..self.colours].iter().map(steps).fold(0.0, f64::max)
    }
}
