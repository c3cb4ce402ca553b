//! A row of any plane, as a stream of bits in which a list of fields repeats.

use crate::*;
use half::f16;

/// A field's role is a colour from `0` to `2`, `A` for alpha, `X` for a skipped channel or `-` for zeros.
#[derive(Clone, Debug, PartialEq)]
pub struct Layout {
    pub fields: Vec<(char, usize)>,
    /// Whether the stream, and so each field, starts with its highest bit.
    pub is_big_endian: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Number {
    Unsigned,
    Fixed,
    Float,
}

/// One field of a row.
#[derive(Clone, Copy)]
pub struct Place {
    pub role: char,
    /// How many of its role come before it.
    pub index: usize,
    pub start: usize,
    pub bits: usize,
}

impl Layout {
    /// From words such as `R5`, after a `>` if it is big-endian. RGB and YUV name the colours.
    pub fn parse(text: &str) -> Self {
        let field = |word: &str| {
            let role = word.chars().next().unwrap();
            ("RGBYUV".find(role).map_or(role, |at| char::from(b'0' + at as u8 % 3)), word[1..].parse().unwrap())
        };
        Self {
            fields: text.trim_start_matches('>').split(' ').map(field).collect(),
            is_big_endian: text.starts_with('>'),
        }
    }

    pub fn count(&self, role: char) -> usize {
        self.fields.iter().filter(|field| field.0 == role).count()
    }

    /// The pixels that the fields hold.
    pub fn pixels(&self) -> usize {
        self.count('0').max(1)
    }

    pub fn bits(&self) -> usize {
        self.fields.iter().map(|field| field.1).sum()
    }

    pub fn row_bytes(&self, width: usize) -> usize {
        (width.div_ceil(self.pixels()) * self.bits()).div_ceil(8)
    }

    pub fn places(&self, width: usize) -> Vec<Place> {
        let (mut places, mut start, mut counts) = (Vec::new(), 0, [0; 128]);
        for &(role, bits) in self.fields.iter().cycle().take(self.fields.len() * width.div_ceil(self.pixels())) {
            places.push(Place { role, index: counts[role as usize], start, bits });
            (start, counts[role as usize]) = (start + bits, counts[role as usize] + 1);
        }
        places
    }

    /// The byte and the bit in it, for each of a field's bits from the lowest.
    fn bits_of(&self, Place { start, bits, .. }: Place) -> impl Iterator<Item = (usize, usize)> {
        let is_big_endian = self.is_big_endian;
        (0..bits).map(move |bit| {
            let at = start + if is_big_endian { bits - 1 - bit } else { bit };
            (at / 8, if is_big_endian { 7 - at % 8 } else { at % 8 })
        })
    }

    pub fn get(&self, row: &[u8], place: Place, number: Number) -> f64 {
        let bits = self.bits_of(place).enumerate().map(|(bit, (byte, at))| u32::from(row[byte] >> at & 1) << bit);
        let bits: u32 = bits.sum();
        match (number, place.bits) {
            (Number::Unsigned, _) => bits.into(),
            (Number::Fixed, _) => (bits as i16).into(),
            (Number::Float, 16) => f16::from_bits(bits as u16).into(),
            (Number::Float, _) => f32::from_bits(bits).into(),
        }
    }

    pub fn set(&self, row: &mut [u8], place: Place, number: Number, value: f64) {
        let bits = match (number, place.bits) {
            (Number::Float, 16) => f16::from_f64(value).to_bits().into(),
            (Number::Float, _) => (value as f32).to_bits(),
            _ => value as i64 as u32,
        };
        for (bit, (byte, at)) in self.bits_of(place).enumerate() {
            row[byte] = row[byte] & !(1 << at) | ((bits >> bit & 1) as u8) << at;
        }
    }

    /// As the harness has it, if each field is one of its samples.
    pub fn format(&self, number: Number) -> Option<Format> {
        let bits = self.fields[0].1;
        let sample = match (number, bits, self.is_big_endian) {
            (Number::Unsigned, 8, _) => U8,
            (Number::Unsigned, 16, false) => U16,
            (Number::Fixed, 16, false) => Q12,
            (Number::Float, 16, false) => F16,
            (Number::Float, 32, false) => F32,
            _ => return None,
        };
        (self.pixels() == 1 && self.fields.iter().all(|field| field.1 == bits)).then(|| sample.times(self.fields.len()))
    }
}
