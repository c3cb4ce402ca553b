//! A conversion in doubles, one pixel at a time.

use super::Conversion;
use super::interval::{EPSILON, dot};
use super::layout::{Number, Place};
use super::side::{Alpha, Origin, Side};
use super::space::{Space, inverse};
use crate::*;

/// For each of the three colours and alpha, its rows of values.
type Channels = [Vec<Vec<Expect>>; 4];

fn channel_of(role: char) -> Option<usize> {
    "012A".find(role)
}

/// The block of pixels that share a sample of this channel.
fn block_of(side: &Side, channel: usize) -> [usize; 2] {
    if matches!(channel, 1 | 2) { side.block } else { [1, 1] }
}

fn read(side: &Side, planes: &[Pixels], size: Size) -> Channels {
    let mut channels = Channels::default();
    for (plane, layout) in side.planes.iter().enumerate() {
        let (width, height) = side.plane_size(plane, size);
        let places = layout.places(width);
        for (y, &place) in (0..height).flat_map(|y| places.iter().map(move |place| (y, place))) {
            let Some(channel) = channel_of(place.role) else { continue };
            let (stored, [zero, one]) =
                (layout.get(planes[plane].row(y), place, side.number), side.zero_and_one(place.role, place.bits));
            let value = (stored - zero) / (one - zero);
            channels[channel].resize(height, Vec::new());
            if place.index < size.0.div_ceil(block_of(side, channel)[0]) {
                let error = EPSILON * (value.abs() + (zero / (one - zero)).abs());
                channels[channel][y]
                    .push(Expect::around(value, if stored == zero && side.decode.is_none() { 0.0 } else { error }));
            }
        }
    }
    channels
}

/// Samples `step` apart, from `first`, with the weights that they have in a mean around `at`. The ends repeat.
fn tent(at: f64, radius: f64, first: f64, step: f64, count: usize) -> Vec<(usize, f64)> {
    let nearest = ((at - first) / step) as isize;
    let tap = |index: isize| {
        let distance = (first + step * index as f64 - at).abs();
        (index.clamp(0, count as isize - 1) as usize, (1.0 - distance / radius).max(0.0) * step / radius)
    };
    (nearest - 2..=nearest + 2).map(tap).filter(|tap| tap.1 > 0.0).collect()
}

fn mean(rows: &[Vec<Expect>], [across, down]: [Vec<(usize, f64)>; 2]) -> Expect {
    let taps = down.iter().flat_map(|&(y, a)| across.iter().map(move |&(x, b)| (rows[y][x], a * b)));
    let (values, weights): (Vec<_>, Vec<_>) = taps.unzip();
    if values.len() == 1 { values[0] } else { dot(&values, &weights, EPSILON) }
}

impl Conversion {
    fn has_deep_dest(&self) -> bool {
        self.dest.planes.iter().flat_map(|plane| plane.places(1)).any(|place| {
            let [zero, one] = self.dest.zero_and_one(place.role, place.bits);
            place.role.is_ascii_digit() && (one - zero).abs() > 255.0
        })
    }

    /// Where 8-bit video meets a change of colour, its RGB is bytes. Those may come from integer arithmetic, or from
    /// fitted curves.
    fn round_at_curves(&self, video: &Side, colours: &mut [Expect]) {
        if video.planes[0].places(1)[0].bits == 8 && !self.source.space.has_colours_of(self.dest.space) {
            let slack = if self.source.matrix().is_some() { 0.1 } else { 0.5 };
            colours
                .iter_mut()
                .for_each(|colour| *colour = (*colour * 255.0).widened(slack).map(f64::round) * (1.0 / 255.0));
        }
    }

    fn source_pixel(&self, channels: &Channels, at: [usize; 2]) -> (Vec<Expect>, Expect) {
        let (side, siting) = (&self.source, self.source.siting());
        let interpolates = self.is_high_quality || (0..2).any(|axis| side.block[axis] == 2 && siting[axis] != 0.5);
        let value = |channel: usize| {
            let (rows, block) = (&channels[channel], block_of(side, channel));
            let taps = |axis: usize| match block[axis] {
                2 if interpolates => tent(at[axis] as f64, 2.0, siting[axis], 2.0, [rows[0].len(), rows.len()][axis]),
                step => vec![(at[axis] / step, 1.0)],
            };
            mean(rows, [0, 1].map(taps))
        };
        let mut colours: Vec<_> = (0..side.colours()).map(value).collect();
        if let Some(matrix) = side.matrix() {
            let is_deep = self.has_deep_dest();
            let keeps_overshoot = !self.dest.is_bounded() || (is_deep && !side.space.has_colours_of(self.dest.space));
            colours = inverse(matrix).map(|row| dot(&colours, &row, EPSILON)).to_vec();
            if !keeps_overshoot {
                colours.iter_mut().for_each(|colour| *colour = colour.clamped(0.0, 1.0));
                self.round_at_curves(side, &mut colours);
            }
        }
        (colours, if side.alpha == Alpha::None { 1.0.into() } else { value(3) })
    }

    fn dest_colours(&self, mut colours: Vec<Expect>, alpha: Expect) -> Vec<Expect> {
        let Self { source, dest, .. } = self;
        let changes_colour = !colours.is_empty() && !source.space.has_colours_of(dest.space);
        let mut kind = source.alpha;
        if kind == Alpha::Premultiplied && (changes_colour || dest.alpha == Alpha::Straight) {
            let (scale, limit) = (
                alpha.map(|alpha| if alpha == 0.0 { 0.0 } else { 1.0 / alpha }),
                if source.is_bounded() { 1.0 } else { f64::INFINITY },
            );
            colours.iter_mut().for_each(|colour| *colour = (*colour * scale).map(|colour| colour.min(limit)));
            kind = Alpha::Straight;
        }
        colours = if colours.is_empty() {
            vec![0.0.into(); dest.colours()]
        } else {
            source.space.convert(dest.space, &colours)
        };
        let blends = kind != Alpha::None && kind != dest.alpha;
        if dest.is_bounded() && (blends || dest.matrix().is_some()) {
            colours.iter_mut().for_each(|colour| *colour = colour.clamped(0.0, 1.0));
        }
        if blends {
            let given = self.background.map(Expect::from);
            let is_srgb = [source, dest].iter().any(|side| matches!(side.origin, Origin::Video { .. }));
            let background = if is_srgb { Space::SRGB.convert(dest.space, &given) } else { given.to_vec() };
            for (colour, background) in colours.iter_mut().zip(background) {
                let below =
                    background * if dest.alpha == Alpha::None { alpha.map(|alpha| 1.0 - alpha) } else { 0.0.into() };
                *colour =
                    dot(&[if kind == Alpha::Straight { *colour * alpha } else { *colour }, below], &[1.0; 2], EPSILON);
            }
        }
        let Some(matrix) = dest.matrix() else { return colours };
        if dest.planes[0].places(1)[0].bits == 8 {
            colours.iter_mut().for_each(|colour| *colour = colour.clamped(0.0, 1.0));
        }
        self.round_at_curves(dest, &mut colours);
        matrix.map(|row| dot(&colours, &row, EPSILON)).to_vec()
    }

    fn stored(&self, value: Expect, Place { role, bits, .. }: Place) -> Expect {
        let [zero, one] = self.dest.zero_and_one(role, bits);
        let number = dot(&[value * (one - zero), zero.into()], &[1.0; 2], EPSILON);
        // Results of up to 8 bits may come from fitted curves, or the video functions' integer arithmetic.
        let is_video = self.source.matrix().or(self.dest.matrix()).is_some();
        let is_fitted = !self.source.space.has_colours_of(self.dest.space) && (one - zero).abs() <= 255.0;
        // Between bytes, the background is bytes too.
        let slack = match (self.source.alpha, self.dest.alpha, bits) {
            (.., 8) if is_video => 1.0,
            (Alpha::Straight | Alpha::Premultiplied, Alpha::None, 8) => 0.5,
            _ if is_fitted => 0.5,
            // These are packed from bytes.
            (.., ..8) => 64.0 / 255.0,
            _ => 0.0,
        };
        match (self.dest.number, bits) {
            (Number::Float, 16) => number.stored_as(F16),
            (Number::Float, _) => number.stored_as(F32),
            (Number::Fixed, _) => number.stored_as(Q12),
            (Number::Unsigned, _) => number.widened(slack).map(f64::round).clamped(0.0, (1u64 << bits) as f64 - 1.0),
        }
    }

    /// For each plane, each field of each row in turn.
    pub fn expected(&self, sources: &[Pixels], size: Size) -> Vec<Vec<Expect>> {
        let (dest, stored, mut results) = (&self.dest, read(&self.source, sources, size), Channels::default());
        results.fill(vec![Vec::new(); size.1]);
        for (y, x) in (0..size.1).flat_map(|y| (0..size.0).map(move |x| (y, x))) {
            let (colours, alpha) = self.source_pixel(&stored, [x, y]);
            let colours = if dest.colours() == 0 { Vec::new() } else { self.dest_colours(colours, alpha) };
            colours.into_iter().enumerate().for_each(|(channel, colour)| results[channel][y].push(colour));
            results[3][y].push(if dest.alpha == Alpha::None { 1.0.into() } else { alpha });
        }
        let field = |place: Place, y: usize| {
            let Some(channel) = channel_of(place.role) else {
                return if place.role == 'X' { self.stored(1.0.into(), place) } else { 0.0.into() };
            };
            let (block, at, siting) = (block_of(dest, channel), [place.index, y], dest.siting());
            let taps = |axis: usize| match block[axis] {
                2 => {
                    let radius = if siting[axis] == 0.5 { 1.0 } else { 2.0 };
                    tent(2.0 * at[axis] as f64 + siting[axis], radius, 0.0, 1.0, [size.0, size.1][axis])
                }
                _ => vec![(at[axis], 1.0)],
            };
            let is_past_the_end = place.index * block[0] >= size.0;
            if is_past_the_end {
                Expect::ANYTHING
            } else {
                self.stored(mean(&results[channel], [0, 1].map(taps)), place)
            }
        };
        let plane = |plane: usize| {
            let (width, height) = dest.plane_size(plane, size);
            let places = dest.planes[plane].places(width);
            (0..height).flat_map(|y| places.iter().map(move |&place| field(place, y))).collect()
        };
        (0..dest.planes.len()).map(plane).collect()
    }
}
