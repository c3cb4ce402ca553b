//! The header and the tags of a profile, which is untrusted.

use super::{SPARE_BYTES, damaged};
use crate::engine::error::Result;
use crate::engine::memory;
use moxcms::{ColorProfile, LutWarehouse, ParsingOptions, ToneReprCurve};
use std::ops::Range;

const LARGEST_PROFILE: usize = 32 << 20;
const MOST_TAGS: usize = 1024;
const MOST_CURVE_ENTRIES: usize = 1 << 16;
pub const MOST_GRID_SAMPLES: usize = 10_000_000;
const HEADER_BYTES: usize = 132;
const ENTRY_BYTES: usize = 12;
/// The header's flags, intent and ID, which do not change what the colours mean.
const INCIDENTAL: [Range<usize>; 3] = [44..48, 64..68, 84..100];

pub type Name = &'static [u8; 4];

fn number(bytes: &[u8], at: usize) -> Option<u32> {
    Some(u32::from_be_bytes(*bytes.get(at..)?.first_chunk()?))
}

/// Whether two profiles, which may be empty, differ in nothing but the incidental fields.
pub fn are_one_profile(first: &[u8], second: &[u8]) -> bool {
    let [flags, intent, id] = INCIDENTAL;
    let parts = [0..flags.start, flags.end..intent.start, intent.end..id.start, id.end..first.len()];
    first.len() == second.len() && parts.into_iter().all(|part| first.get(part.clone()) == second.get(part))
}

pub struct Tags<'a> {
    pub bytes: &'a [u8],
    entries: &'a [[u8; ENTRY_BYTES]],
    /// A copy with a plain header and one tag at a time, so that no flaw elsewhere makes the parser refuse that tag.
    alone: Vec<u8>,
}

impl<'a> Tags<'a> {
    /// A profile may be shorter than its header says, as some lack their last padding.
    pub fn new(data: &'a [u8]) -> Result<Self> {
        let directory = || {
            let bytes = &data[..data.len().min(number(data, 0)? as usize)];
            let count = number(bytes, HEADER_BYTES - 4)? as usize;
            let is_sound =
                bytes.len() <= LARGEST_PROFILE && &bytes[36..40] == b"acsp" && (1..=MOST_TAGS).contains(&count);
            Some((bytes, bytes[HEADER_BYTES..].as_chunks().0.get(..count).filter(|_| is_sound)?))
        };
        let (bytes, entries) = directory().ok_or_else(damaged)?;
        let mut alone = memory::copied(bytes)?;
        alone[4..HEADER_BYTES].fill(0);
        alone[8..24].copy_from_slice(b"\x04\0\0\0mntrRGB XYZ ");
        alone[36..40].copy_from_slice(b"acsp");
        alone[HEADER_BYTES - 1] = 1;
        Ok(Self { bytes, entries, alone })
    }

    pub fn class(&self) -> &[u8] {
        &self.bytes[12..16]
    }

    pub fn device_space(&self) -> &[u8] {
        &self.bytes[16..20]
    }

    pub fn connection_space(&self) -> &[u8] {
        &self.bytes[20..24]
    }

    /// Where the first tag of this name says that it lies, which may be past the profile's end.
    fn find(&self, name: Name) -> Option<Range<usize>> {
        self.entries.iter().filter(|entry| entry.starts_with(name)).find_map(|entry| {
            let (start, size) = (number(entry, 4)? as usize, number(entry, 8)? as usize);
            (start >= HEADER_BYTES + ENTRY_BYTES && size > 0).then(|| start..start.saturating_add(size))
        })
    }

    /// Whether the profile has all of a tag.
    pub fn has_whole(&self, name: Name) -> bool {
        self.find(name).is_some_and(|tag| tag.end <= self.bytes.len())
    }

    /// The first bytes of a tag's value. Its type is not checked, as real profiles have wrong ones.
    pub fn value<const N: usize>(&self, name: Name) -> Option<[u8; N]> {
        self.bytes.get(self.find(name)?.start..)?.get(8..)?.first_chunk().copied()
    }

    pub fn xyz(&self, name: Name) -> Option<[f64; 3]> {
        let numbers: [[u8; 4]; 3] = bytemuck::cast(self.value::<12>(name)?);
        Some(numbers.map(|number| f64::from(i32::from_be_bytes(number)) / 65536.0))
    }

    pub fn curve(&mut self, name: Name) -> Result<ToneReprCurve> {
        self.parse_as(name, b"rTRC")?.red_trc.ok_or_else(damaged)
    }

    pub fn table(&mut self, name: Name) -> Result<LutWarehouse> {
        self.parse_as(name, b"A2B0")?.lut_a_to_b_perceptual.ok_or_else(damaged)
    }

    /// Parses one tag under another name. As in Little CMS, its contents count and not its stated size.
    fn parse_as(&mut self, name: Name, alias: Name) -> Result<ColorProfile> {
        let start = self.find(name).ok_or_else(damaged)?.start;
        let size = self.bytes.len().checked_sub(start).filter(|&size| size > 0).ok_or_else(damaged)?;
        let entry = [*alias, (start as u32).to_be_bytes(), (size as u32).to_be_bytes()];
        self.alone[HEADER_BYTES..][..ENTRY_BYTES].copy_from_slice(entry.as_flattened());
        // A table's grid and its three sets of curves may all be the same bytes.
        memory::check_room(size + 3 * size.min(8 * MOST_CURVE_ENTRIES) + SPARE_BYTES)?;
        let limits = ParsingOptions {
            max_profile_size: LARGEST_PROFILE + 1,
            max_allowed_clut_size: MOST_GRID_SAMPLES,
            max_allowed_trc_size: MOST_CURVE_ENTRIES,
        };
        ColorProfile::new_from_slice_with_options(&self.alone, limits).map_err(|_| damaged())
    }
}
