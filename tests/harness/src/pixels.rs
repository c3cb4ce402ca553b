//! Packed images whose samples are read and written as `f64`.

use crate::api::vImage_Buffer;
use crate::dice::SPECIAL_FLOATS;
use fastrand::Rng;
use half::f16;

/// Width and height.
pub type Size = (usize, usize);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sample {
    U8,
    U16,
    I16,
    Q12,
    F16,
    F32,
    /// A quarter of an XRGB2101010 word. Only whole pixels can be read or written.
    Ten,
    /// The same, but the two bits are the word's lowest. They are still channel 0.
    TenRaised,
    /// The same in a big-endian word.
    TenRaisedBig,
}

impl Sample {
    pub fn bytes(self) -> usize {
        match self {
            Self::U8 | Self::Ten | Self::TenRaised | Self::TenRaisedBig => 1,
            Self::F32 => 4,
            _ => 2,
        }
    }

    /// The stored value that stands for 1.
    pub fn one(self) -> f64 {
        match self {
            Self::U8 => 255.0,
            Self::U16 => 65535.0,
            Self::I16 => 32767.0,
            Self::Q12 => 4096.0,
            Self::Ten | Self::TenRaised | Self::TenRaisedBig => 1023.0,
            Self::F16 | Self::F32 => 1.0,
        }
    }

    fn is_packed(self) -> bool {
        matches!(self, Self::Ten | Self::TenRaised | Self::TenRaisedBig)
    }

    pub fn is_float(self) -> bool {
        matches!(self, Self::F16 | Self::F32)
    }

    pub fn saturate(self, value: f64) -> f64 {
        match self {
            Self::U8 | Self::U16 | Self::Ten | Self::TenRaised | Self::TenRaisedBig => value.clamp(0.0, self.one()),
            Self::I16 | Self::Q12 => value.clamp(-32768.0, 32767.0),
            Self::F16 | Self::F32 => value,
        }
    }

    pub fn times(self, channels: usize) -> Format {
        Format { sample: self, channels }
    }

    pub fn read(self, bytes: &[u8]) -> f64 {
        let two = || [bytes[0], bytes[1]];
        match self {
            Self::U8 => bytes[0].into(),
            Self::U16 => u16::from_ne_bytes(two()).into(),
            Self::I16 | Self::Q12 => i16::from_ne_bytes(two()).into(),
            Self::F16 => f16::from_ne_bytes(two()).into(),
            Self::F32 => f32::from_ne_bytes([bytes[0], bytes[1], bytes[2], bytes[3]]).into(),
            Self::Ten | Self::TenRaised | Self::TenRaisedBig => unreachable!("only whole pixels can be read"),
        }
    }

    pub fn append(self, value: f64, bytes: &mut Vec<u8>) {
        match self {
            Self::U8 => bytes.push(value as u8),
            Self::U16 => bytes.extend((value as u16).to_ne_bytes()),
            Self::I16 | Self::Q12 => bytes.extend((value as i16).to_ne_bytes()),
            Self::F16 => bytes.extend(f16::from_f32(value as f32).to_ne_bytes()),
            Self::F32 => bytes.extend((value as f32).to_ne_bytes()),
            Self::Ten | Self::TenRaised | Self::TenRaisedBig => {
                let channel = bytes.len() % 4;
                let before =
                    bytes.drain(bytes.len() - channel..).rev().fold(0, |word, byte| word << 8 | u32::from(byte));
                let word = if channel == 0 { value as u32 & 3 } else { before << 10 | value as u32 };
                let word = match (self, channel) {
                    (Self::TenRaised, 3) => word.rotate_left(2),
                    (Self::TenRaisedBig, 3) => word.rotate_left(2).swap_bytes(),
                    _ => word,
                };
                // Until the pixel is whole, its bits so far fit in as many bytes as it has samples.
                bytes.extend(&word.to_le_bytes()[..=channel]);
            }
        }
    }

    /// Mostly between black and white, often exactly one of them, and sometimes outside.
    pub fn ordinary(self, rng: &mut Rng) -> f64 {
        let unit = match rng.u8(..16) {
            0 => 0.0,
            1 => 1.0,
            2..=4 if self == Self::Q12 => rng.f64() * 16.2 - 8.1,
            2..=4 if self.is_float() => rng.f64() * 3.0 - 1.0,
            _ if self == Self::I16 => rng.f64() * 2.02 - 1.01,
            _ => rng.f64(),
        };
        if self.is_float() { unit } else { self.saturate((unit * self.one()).round()) }
    }

    /// As `ordinary`, with infinities, NaN and other extremes among floats.
    pub fn any(self, rng: &mut Rng) -> f64 {
        let special = self.is_float() && rng.u8(..16) == 0;
        if special { SPECIAL_FLOATS[rng.usize(..SPECIAL_FLOATS.len())].into() } else { self.ordinary(rng) }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Format {
    pub sample: Sample,
    pub channels: usize,
}

impl Format {
    pub fn bytes(self) -> usize {
        self.sample.bytes() * self.channels
    }
}

impl From<Sample> for Format {
    fn from(sample: Sample) -> Self {
        sample.times(1)
    }
}

#[derive(Clone, PartialEq)]
pub struct Pixels {
    pub format: Format,
    pub width: usize,
    pub height: usize,
    pub bytes: Vec<u8>,
}

impl Pixels {
    pub fn new(format: impl Into<Format>, (width, height): Size, values: impl IntoIterator<Item = f64>) -> Self {
        let (format, mut bytes) = (format.into(), Vec::new());
        values.into_iter().for_each(|value| format.sample.append(value, &mut bytes));
        assert_eq!(bytes.len(), width * height * format.bytes());
        Self { format, width, height, bytes }
    }

    /// Samples from `next`. In a large image they repeat, with a period that no row or vector shares.
    pub fn generate(format: Format, (width, height): Size, mut next: impl FnMut() -> f64) -> Self {
        let (samples, mut bytes) = (width * height * format.channels, Vec::new());
        (0..samples.min(if format.sample.is_packed() { 4 * 4099 } else { 16_411 }))
            .for_each(|_| format.sample.append(next(), &mut bytes));
        let len = samples * format.sample.bytes();
        while bytes.len() < len {
            bytes.extend_from_within(..bytes.len().min(len - bytes.len()));
        }
        Self { format, width, height, bytes }
    }

    pub fn zeroed(format: impl Into<Format>, (width, height): Size) -> Self {
        let format = format.into();
        Self { format, width, height, bytes: vec![0; width * height * format.bytes()] }
    }

    pub fn size(&self) -> Size {
        (self.width, self.height)
    }

    pub fn row_bytes(&self) -> usize {
        self.width * self.format.bytes()
    }

    pub fn row(&self, y: usize) -> &[u8] {
        &self.bytes[y * self.row_bytes()..][..self.row_bytes()]
    }

    pub fn get(&self, x: usize, y: usize, channel: usize) -> f64 {
        assert!(x < self.width && channel < self.format.channels);
        let sample = self.format.sample;
        if sample.is_packed() {
            let word = u32::from_le_bytes(*self.bytes[4 * (y * self.width + x)..].first_chunk().unwrap());
            let word = match sample {
                Sample::TenRaised => word.rotate_right(2),
                Sample::TenRaisedBig => word.swap_bytes().rotate_right(2),
                _ => word,
            };
            return ((word >> (30 - 10 * channel)) & 1023).into();
        }
        sample.read(&self.bytes[((y * self.width + x) * self.format.channels + channel) * sample.bytes()..])
    }

    pub fn values(&self) -> Vec<f64> {
        if self.format.sample.is_packed() {
            return (0..self.bytes.len())
                .map(|at| self.get(at / 4 % self.width, at / 4 / self.width, at % 4))
                .collect();
        }
        self.bytes.chunks(self.format.sample.bytes()).map(|bytes| self.format.sample.read(bytes)).collect()
    }

    pub fn crop(&self, (width, height): Size) -> Self {
        let bytes = (0..height).flat_map(|y| &self.row(y)[..width * self.format.bytes()]).copied().collect();
        Self { format: self.format, width, height, bytes }
    }

    /// A buffer to read from.
    pub fn buffer(&self) -> vImage_Buffer {
        let data = self.bytes.as_ptr().cast_mut().cast();
        vImage_Buffer { data, height: self.height, width: self.width, rowBytes: self.row_bytes() }
    }

    pub fn buffer_mut(&mut self) -> vImage_Buffer {
        vImage_Buffer { data: self.bytes.as_mut_ptr().cast(), ..self.buffer() }
    }
}
