//! Ordinary frames and tiles for the benchmarks: padded rows, beside a packed image of like size.

use crate::api::vImage_Buffer;
use crate::contract::scene::{Layout, Scene};
use crate::dice::Mode;
use crate::*;

/// Each padded shape, and a packed one of about as many pixels whose width is a multiple of 64.
pub const SHAPES: [(Size, Size); 4] =
    [((1000, 750), (1024, 732)), ((224, 224), (256, 196)), ((202, 248), (256, 196)), ((32, 32), (64, 16))];

/// A call on one thread, ready to be repeated.
pub struct Prepared<'a> {
    case: &'a Case,
    scene: Scene,
    pub pixels: usize,
}

impl<'a> Prepared<'a> {
    pub fn new(case: &'a Case, size: Size, layout: Layout) -> Self {
        let (sources, dests) = case.generate(size, &mut Dice::new(0, Mode::Typical).rng);
        Self { case, scene: Scene::apart(&sources, &dests, layout), pixels: size.0 * size.1 }
    }

    /// Makes the first destination the first source too. False, with no change, if the two differ in layout.
    pub fn work_in_place(&mut self) -> bool {
        let layout = |buffer: &vImage_Buffer| (buffer.width, buffer.height, buffer.rowBytes);
        let (Some(source), dest) = (self.scene.sources.first(), &mut self.scene.dests[0]) else { return false };
        let alike = layout(source) == layout(dest) && self.case.sources[0].format == self.case.dests[0].format;
        if alike {
            dest.data = source.data;
        }
        alike
    }

    pub fn run(&self) {
        let code = self.case.invoke(&self.scene.sources, &self.scene.dests, kvImageDoNotTile as u32);
        assert_eq!(code, 0, "{}", self.case.name);
    }
}

/// The geometric mean of the named ratios, and the greatest of them.
pub fn summary<'a>(ratios: impl Iterator<Item = (&'a str, f64)> + Clone) -> String {
    let mean = (ratios.clone().map(|(_, ratio)| ratio.ln()).sum::<f64>() / ratios.clone().count() as f64).exp();
    let (name, worst) = ratios.max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or(("none", f64::NAN));
    format!("geometric mean {mean:.2}, worst {worst:.2} ({name})")
}
