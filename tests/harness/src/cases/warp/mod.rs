//! Shears, rotation, and affine and perspective warps.

pub mod affine;
pub mod passes;
pub mod perspective;
pub mod shear;

use super::frame::random_background;
use crate::*;

/// What lies past the source's edges, and the flags that say so.
#[derive(Clone)]
pub struct Surround {
    pub colour: Pixels,
    pub flags: u32,
}

pub const FILL: u32 = kvImageBackgroundColorFill as u32;
pub const EXTEND: u32 = kvImageEdgeExtend as u32;

impl Surround {
    fn random(dice: &mut Dice, format: Format, flags: &[u32]) -> Self {
        Self { colour: random_background(dice, format), flags: dice.pick(flags) }
    }

    fn extends(&self) -> bool {
        self.flags & EXTEND != 0
    }

    fn lobes(&self) -> f64 {
        if self.flags & kvImageHighQualityResampling as u32 == 0 { 3.0 } else { 5.0 }
    }

    /// A case with a source of any size. `reference` gives the destination's samples.
    fn case(
        &self,
        call: impl Fn(&Args<'_>) -> isize + Sync + 'static,
        reference: impl Fn(&Pixels, Size) -> Vec<Expect> + Sync + 'static,
    ) -> Case {
        let formats = [self.colour.format];
        let case =
            Case::new(&formats, &formats, call, move |sources, dests| vec![reference(&sources[0], dests[0].size())]);
        Case { flags: self.flags, crops: false, small_source: None, ..case }
    }
}

/// Gives the source of a case a size near the destination's.
fn with_any_source(dice: &mut Dice, mut case: Case) -> Case {
    let ratios = [0; 2].map(|_| dice.pick(&[1.0, 1.0, 0.6, 1.4]));
    case.sources[0].size = Box::new(move |(width, height)| {
        ((width as f64 * ratios[0]).ceil() as usize, (height as f64 * ratios[1]).ceil() as usize)
    });
    case
}
