//! What a conversion must do, simplified, before any kernel is chosen.

use crate::converter::colour::curve::Curve;
use crate::converter::colour::space::Step;
use crate::converter::floats::transfer::{Alphas, Blend};
use crate::converter::format::{ALPHA, Alpha, Format, SKIPPED, Storage};
use crate::engine::error::Result;

/// The work is done in the order of these fields.
pub struct Request<'a> {
    pub source: &'a Format,
    /// Whether shared chroma is interpolated.
    pub interpolates: bool,
    /// Whether the colours may be outside 0…1 once they are RGB.
    pub overshoots: bool,
    pub unpremultiplies: bool,
    pub colour: Vec<Step>,
    /// Whether `colour` leaves one grey, which goes to all three of the destination's colours.
    pub spreads: bool,
    /// Its background is in the destination's colour space, and is zeros if the destination keeps its alpha.
    pub blend: Option<Blend>,
    pub dest: &'a Format,
}

impl<'a> Request<'a> {
    pub fn new(
        source: &'a Format,
        dest: &'a Format,
        mut colour: Vec<Step>,
        background: impl FnOnce() -> Result<[f32; 4]>,
        is_high_quality: bool,
    ) -> Result<Self> {
        let (has_colours, flattens) = (dest.colours > 0, source.alpha != Alpha::Opaque && dest.alpha == Alpha::Opaque);
        let unpremultiplies = has_colours
            && source.alpha == Alpha::Premultiplied
            && (!colour.is_empty() || dest.alpha == Alpha::Straight);
        let alpha = if unpremultiplies { Alpha::Straight } else { source.alpha };
        let mut background = if flattens { background()? } else { [0.0; 4] };
        background[dest.colours..].fill(0.0);
        let blend = Blend { is_premultiplied: alpha == Alpha::Premultiplied, background };
        let changes_nothing = blend.is_premultiplied && background == [0.0; 4];
        let blend = (has_colours && alpha != Alpha::Opaque && alpha != dest.alpha && !changes_nothing).then_some(blend);

        // Video overshoots black and white. That is kept for any destination that might hold it, but for a change of
        // colour to 8 bits, whose fitted curves end at 0 and 1.
        let keeps_overshoot = !dest.is_bounded() || (!colour.is_empty() && dest.steps() > 255.0);
        let overshoots = !source.is_bounded() || (source.matrix.is_some() && keeps_overshoot);
        let spreads = put_off_spread(&mut colour, dest.colours) && dest.colours > 1;
        if let [first, second] = &colour[..]
            && cancel(first, second, overshoots)
        {
            colour.clear();
        }
        let interpolates = is_high_quality || !source.is_centred();
        Ok(Self { source, interpolates, overshoots, unpremultiplies, colour, spreads, blend, dest })
    }

    /// Whether the source has only alpha, and the destination's colours become 0.
    pub fn lacks_colour(&self) -> bool {
        self.source.colours == 0 && self.dest.colours > 0
    }

    /// Whether each result is a value of the source's RGB or other channels, or opaque.
    pub fn only_moves(&self) -> bool {
        self.colour.is_empty() && !self.unpremultiplies && self.blend.is_none() && !self.lacks_colour()
    }

    /// Whether each bit of the destination is the source's.
    pub fn only_copies(&self) -> bool {
        let (plane, has_alpha) = (&self.source.planes[0], self.source.alpha != Alpha::Opaque);
        let kept = plane.fields.iter().filter(|field| field.slot != SKIPPED && (field.slot != ALPHA || has_alpha));
        self.only_moves()
            && self.source == self.dest
            && self.source.has_natural_ranges()
            && !matches!(plane.storage, Storage::Bits(_))
            && kept.map(|field| field.bits as usize).sum::<usize>() == plane.pixel_bits()
    }

    /// Whether the destination's colours, or else its alpha, are from 0 to 1 in 8 bits or fewer.
    pub fn is_shallow(&self) -> bool {
        let has_deep_alpha = self.dest.colours == 0 && self.dest.ranges[ALPHA].limits[1] > 255.0;
        self.dest.is_bounded() && self.dest.steps() <= 255.0 && !has_deep_alpha
    }

    /// Whether any background is from 0 to 1.
    pub fn has_unit_background(&self) -> bool {
        self.blend.is_none_or(|blend| blend.background.iter().all(|value| (0.0..=1.0).contains(value)))
    }

    /// The work on alpha, in floats. With `has_matrix`, the destination's matrix follows in floats too.
    pub fn alphas(&self, has_matrix: bool) -> Alphas {
        // Packing stops at 0 and 1 too, but only after the colours are mixed.
        let mixes = self.blend.is_some() || has_matrix;
        Alphas {
            unpremultiplied_limit: self.unpremultiplies.then_some(if self.overshoots { f32::INFINITY } else { 1.0 }),
            clamps: self.dest.is_bounded() && (self.overshoots || !self.colour.is_empty()) && mixes,
            blend: self.blend,
            makes_opaque: false,
        }
    }

    /// The colours that `colour` leaves.
    pub fn colours_after(&self) -> usize {
        if self.spreads { 1 } else { self.dest.colours }
    }
}

/// Does the steps after the spread of a grey on the one channel, while they treat all alike. True if that is all of
/// them, and the spread was taken out.
fn put_off_spread(steps: &mut Vec<Step>, dest_colours: usize) -> bool {
    let Some(mut at) = steps.iter().position(|step| matches!(step, Step::Spread)) else { return false };
    loop {
        match steps.get_mut(at + 1) {
            Some(Step::Matrix(matrix)) if matrix.keeping_greys().is_some() => drop(steps.remove(at + 1)),
            Some(Step::Curve { channels, .. }) if *channels == (0..dest_colours) => {
                *channels = 0..1;
                steps.swap(at, at + 1);
                at += 1;
            }
            Some(_) => return false,
            None => return steps.pop().is_some(),
        }
    }
}

/// Whether the second step undoes the first. Only if `overshoots` are there values below 0.
fn cancel(first: &Step, second: &Step, overshoots: bool) -> bool {
    let Step::Curve { channels, curve: curve @ Curve::Power(power), is_inverse: false, is_mirrored } = first else {
        return false;
    };
    let Step::Curve { channels: same, curve: inverse, is_inverse: true, is_mirrored: mirrors_back } = second else {
        return false;
    };
    let has_toe = power.line[0] != 0.0;
    let keeps_negatives = is_mirrored == mirrors_back && (*is_mirrored || has_toe);
    (channels, curve) == (same, inverse) && (has_toe || power.boundary <= 0.0) && (keeps_negatives || !overshoots)
}
