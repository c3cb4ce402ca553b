//! Interleaved pixels of up to four whole samples: what most of the families' kernels take.

use crate::converter::format::{ALPHA, Alpha, Format, PlaneFormat, SKIPPED, SLOTS, SampleType, Slot, Storage};

/// A channel that is, or must become, opaque alpha. One that is `SKIPPED` may hold anything.
pub const OPAQUE: Slot = SLOTS;
/// A channel that stands for every colour.
pub const GREY: Slot = SLOTS + 1;

/// Red, green, blue and `ALPHA`, in the order of a pixel's four channels.
#[derive(Clone, Copy)]
pub struct Order(pub [Slot; 4]);

impl Order {
    pub const ARGB: Self = Self([ALPHA, 0, 1, 2]);
    pub const RGBA: Self = Self([0, 1, 2, ALPHA]);
    pub const BGRA: Self = Self([2, 1, 0, ALPHA]);

    /// The channels of red, green, blue and alpha.
    pub fn places(self) -> [u8; 4] {
        [0, 1, 2, ALPHA].map(|slot| self.0.iter().position(|&found| found == slot).unwrap_or(0) as u8)
    }

    /// The channels of alpha, red, green and blue, as an encoder takes them.
    pub fn argb_places(self) -> [u8; 4] {
        let [red, green, blue, alpha] = self.places();
        [alpha, red, green, blue]
    }

    /// Which of alpha, red, green and blue is in each channel, as a decoder takes them.
    pub fn argb_numbers(self) -> [u8; 4] {
        self.0.map(|slot| if slot == ALPHA { 0 } else { slot as u8 + 1 })
    }

    /// Pixels in this order, with `alpha` in the place of `ALPHA`.
    pub fn pixels(self, kind: SampleType, alpha: Slot) -> Pixels {
        Pixels {
            kind,
            is_big_endian: false,
            channels: 4,
            slots: self.0.map(|slot| if slot == ALPHA { alpha } else { slot }),
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub struct Pixels {
    pub kind: SampleType,
    pub is_big_endian: bool,
    pub channels: usize,
    /// Those after the pixel's channels are `SKIPPED`.
    pub slots: [Slot; 4],
}

/// What stands in the place of alpha when a source is read.
pub fn alpha_of_source(source: &Format) -> Slot {
    if source.alpha == Alpha::Opaque { SKIPPED } else { ALPHA }
}

/// The same when a destination is written.
pub fn alpha_of_dest(dest: &Format) -> Slot {
    if dest.alpha == Alpha::Opaque { OPAQUE } else { ALPHA }
}

/// Whether a channel that holds `held` can serve as one for `wanted`.
pub fn serves(held: Slot, wanted: Slot) -> bool {
    held == wanted || wanted == SKIPPED || (held == GREY && wanted < 3) || (held, wanted) == (OPAQUE, ALPHA)
}

impl Pixels {
    /// Three bytes of red, green and blue.
    pub const RGB: Self = Self { kind: SampleType::U8, is_big_endian: false, channels: 3, slots: [0, 1, 2, SKIPPED] };

    /// If the format has its colours and at most one more channel, with the ranges that they have by nature.
    fn of(format: &Format, colour: impl Fn(Slot) -> Slot, alpha: Slot) -> Option<Self> {
        let PlaneFormat { storage: Storage::Samples { kind, count, is_big_endian }, ref fields } = format.planes[0]
        else {
            return None;
        };
        let is_plain = count <= (format.colours + 1).min(4) && fields[0].bits == 8 * kind.bytes() as u32;
        let slot = |channel: usize| {
            fields.get(channel).map_or(SKIPPED, |field| if field.slot < ALPHA { colour(field.slot) } else { alpha })
        };
        (is_plain && format.has_natural_ranges()).then(|| Self {
            kind,
            is_big_endian,
            channels: count,
            slots: [0, 1, 2, 3].map(slot),
        })
    }

    pub fn of_source(source: &Format) -> Option<Self> {
        Self::of(source, |slot| if source.colours == 1 { GREY } else { slot }, alpha_of_source(source))
    }

    pub fn of_dest(dest: &Format) -> Option<Self> {
        Self::of(dest, |slot| slot, alpha_of_dest(dest))
    }

    pub fn one_channel(kind: SampleType, slot: Slot) -> Self {
        Self { kind, is_big_endian: false, channels: 1, slots: [slot, SKIPPED, SKIPPED, SKIPPED] }
    }

    /// The order of the first of `layouts` that has red, green, blue and one more channel, or else RGBA.
    pub fn rgba_like(layouts: [Option<Self>; 2]) -> Order {
        layouts.into_iter().flatten().find_map(Self::order).unwrap_or(Order::RGBA)
    }

    pub fn order(self) -> Option<Order> {
        let is_rgb = self.channels == 4 && (0..4).all(|slot| self.slots.contains(&slot) == (slot < 3));
        is_rgb.then(|| Order(self.slots.map(|slot| slot.min(ALPHA))))
    }

    pub fn bytes(self) -> usize {
        self.channels * self.kind.bytes()
    }

    pub fn has_alpha(self) -> bool {
        self.slots.contains(&ALPHA)
    }

    /// With samples of this type, in the machine's byte order.
    pub fn of_kind(self, kind: SampleType) -> Self {
        Self { kind, is_big_endian: false, ..self }
    }

    /// With skipped channels added after its own.
    pub fn in_four(self) -> Self {
        Self { channels: 4, ..self }
    }

    /// Whether its channels can serve as those of `wanted`, where they are.
    pub fn lies_as(self, wanted: Self) -> bool {
        self.channels == wanted.channels && (0..4).all(|channel| serves(self.slots[channel], wanted.slots[channel]))
    }
}
