//! Fits a curve as a line near black, and a polynomial from there to white.
//!
//! Each fit is measured against the exact stages, so that its user can tell whether it is close enough.

use crate::converter::floats::stage::{Stage, evaluate};
use crate::engine::error::Result;
use crate::engine::kernels::byte_lookup::LEVELS;
use crate::simd::prelude::ROUGH_ROOT_ERROR;
use std::array::from_fn;
use std::f64::consts::PI;

const SAMPLES: usize = LEVELS.len();
/// The line takes at most half of the samples, so that the polynomial has enough.
const LAST_KNEE: usize = SAMPLES / 2;

/// A curve's exact values at equal steps of a variable from 0 to 1.
pub struct Sampled {
    inputs: [f32; SAMPLES],
    values: [f32; SAMPLES],
    /// The last sample on the line.
    knee: usize,
}

/// NaN is the greatest.
fn greatest(values: impl IntoIterator<Item = f32>) -> f32 {
    f32::from_bits(values.into_iter().map(|value| value.abs().to_bits()).fold(0, u32::max))
}

impl Sampled {
    /// The line ends where a chord from black would be `straightness` off.
    fn new(stages: &[Stage], inputs: [f32; SAMPLES], straightness: f32) -> Result<Self> {
        let exact = evaluate(stages, [&inputs])?;
        let values: [f32; SAMPLES] = from_fn(|sample| exact.colour(0)[sample]);
        let is_straight = |end: &usize| {
            let middle = end * 2 / 3;
            (values[middle] - values[*end] * inputs[middle] / inputs[*end]).abs() < straightness
        };
        Ok(Self { inputs, values, knee: (2..=LAST_KNEE).take_while(is_straight).last().unwrap_or(1) })
    }

    /// For a curve from a signal to light, whose variable is the signal.
    pub fn decoding(stages: &[Stage]) -> Result<Self> {
        Self::new(stages, LEVELS, 1e-5)
    }

    /// For a curve from light to a signal. It is steep near black, so its variable is the light's square root.
    pub fn encoding(stages: &[Stage]) -> Result<Self> {
        Self::new(stages, LEVELS.map(|root| root * root), 1e-4)
    }

    fn slope(&self) -> f32 {
        self.values[self.knee] / self.inputs[self.knee]
    }

    /// The polynomial of the variable that is `wanted` at the knee, at white, and near Chebyshev's nodes between them.
    fn through<const N: usize>(&self, wanted: impl Fn(usize) -> f32) -> [f32; N] {
        let cosine = |node: usize| ((2 * node + 1) as f64 * PI / (2 * N) as f64).cos();
        let (widest, span) = (cosine(0), (SAMPLES - 1 - self.knee) as f64);
        let nodes: [usize; N] = from_fn(|node| self.knee + ((1.0 - cosine(node) / widest) / 2.0 * span + 0.5) as usize);
        let (places, mut differences) =
            (nodes.map(|node| f64::from(LEVELS[node])), nodes.map(|node| f64::from(wanted(node))));
        // Newton's divided differences, which are then multiplied out.
        for order in 1..N {
            for at in (order..N).rev() {
                differences[at] = (differences[at] - differences[at - 1]) / (places[at] - places[at - order]);
            }
        }
        for node in (0..N - 1).rev() {
            (node..N - 1).for_each(|term| differences[term] -= places[node] * differences[term + 1]);
        }
        differences.map(|term| term as f32)
    }

    /// The polynomial at each sample's variable, or at the knee's below that.
    fn at_samples(&self, terms: &[f32]) -> [f32; SAMPLES] {
        let (places, mut sums) = (LEVELS.map(|place| place.max(LEVELS[self.knee])), [0.0; SAMPLES]);
        for term in terms.iter().rev() {
            sums.iter_mut().zip(&places).for_each(|(sum, place)| *sum = *sum * place + term);
        }
        sums
    }
}

/// slope·x + polynomial(max(x, knee))
#[derive(Clone, Copy)]
pub struct Decoding {
    pub knee: f32,
    pub slope: f32,
    /// From the constant up. Those from `count` on are 0.
    pub terms: [f32; Self::COUNTS[2]],
    pub count: usize,
}

impl Decoding {
    /// The terms that serve sRGB's curve before a mild matrix, before a strong one, and a pure power.
    pub const COUNTS: [usize; 3] = [6, 7, 10];

    /// With `N` terms, and its greatest error.
    pub fn fitted<const N: usize>(curve: &Sampled) -> (Self, f32) {
        let slope = curve.slope();
        let above_line = |sample: usize| curve.values[sample] - slope * curve.inputs[sample];
        let terms = curve.through::<N>(above_line);
        let error =
            greatest(curve.at_samples(&terms).iter().enumerate().map(|(sample, fitted)| fitted - above_line(sample)));
        let terms = from_fn(|term| terms.get(term).copied().unwrap_or(0.0));
        (Self { knee: LEVELS[curve.knee], slope, terms, count: N }, error)
    }

    /// For inputs in which `white` is 1, and results times `gain`.
    pub fn rescaled(self, white: f32, gain: f32) -> Self {
        let terms = from_fn(|term| (f64::from(self.terms[term] * gain) / f64::from(white).powi(term as i32)) as f32);
        Self { knee: self.knee * white, slope: self.slope * gain / white, terms, ..self }
    }
}

/// min(slope·x, polynomial(√x)), where the polynomial's x is kept from `knee` to `top`.
#[derive(Clone, Copy)]
pub struct Encoding {
    pub knee: f32,
    pub top: f32,
    pub slope: f32,
    /// From the constant up.
    pub terms: [f32; 6],
}

impl Encoding {
    /// With the greatest error in its inputs that keeps its results within `allowed`. That is 0 or less if its own
    /// error is too great.
    pub fn fitted(curve: &Sampled, allowed: f32) -> (Self, f32) {
        let (slope, terms) = (curve.slope(), curve.through(|sample| curve.values[sample]));
        let (fitted, Sampled { inputs, values, .. }) = (curve.at_samples(&terms), curve);
        let margin = |sample: usize| {
            let own_error =
                (fitted[sample].min(slope * inputs[sample]) - values[sample]).abs() + ROUGH_ROOT_ERROR * values[sample];
            let steepness = ((values[sample] - values[sample - 1]) / (inputs[sample] - inputs[sample - 1])).abs();
            (allowed - own_error) / steepness.max(1e-3)
        };
        // The samples show nothing of a curve that leaves the line before the first of them.
        let has_line =
            curve.knee > 1 && slope > 0.0 && values[0] == 0.0 && values.iter().all(|value| value.is_finite());
        let least_margin = if has_line { (1..SAMPLES).map(margin).fold(f32::INFINITY, f32::min) } else { 0.0 };
        (Self { knee: inputs[curve.knee], top: 1.0, slope, terms }, least_margin)
    }

    /// For results in which `white` is 1, from inputs times the gain that it answers too. Its slope is then 1.
    pub fn rescaled(self, white: f32) -> (Self, f32) {
        let gain = self.slope * white;
        let terms = from_fn(|term| self.terms[term] * white / gain.sqrt().powi(term as i32));
        (Self { knee: self.knee * gain, top: gain, slope: 1.0, terms }, gain)
    }
}
