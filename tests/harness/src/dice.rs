//! Seeded choices of arguments.

use fastrand::Rng;
use std::ops::RangeInclusive;

pub const SPECIAL_FLOATS: [f32; 12] = [
    0.0,
    -0.0,
    1.0,
    -1.0,
    f32::INFINITY,
    f32::NEG_INFINITY,
    f32::NAN,
    f32::MAX,
    f32::MIN,
    f32::MIN_POSITIVE,
    1e-45,
    -1e-40,
];

#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    /// The first of every choice: the arguments that are benchmarked.
    Typical,
    /// Any arguments for which the reference holds.
    Varied,
    /// Also absurd ones, for which only safety is expected.
    Wild,
}

pub struct Dice {
    pub rng: Rng,
    pub mode: Mode,
    /// A filter gets a kernel of this size, whatever the seed would choose.
    pub kernel: Option<(usize, usize)>,
}

impl Dice {
    pub fn new(seed: u64, mode: Mode) -> Self {
        Self { rng: Rng::with_seed(seed), mode, kernel: None }
    }

    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[if self.mode == Mode::Typical { 0 } else { self.rng.usize(..choices.len()) }].clone()
    }

    /// `value`, or in wild mode sometimes one of `absurd`.
    pub fn or_wild<T: Clone>(&mut self, value: T, absurd: &[T]) -> T {
        if self.mode == Mode::Wild && self.rng.u8(..8) == 0 { self.pick(absurd) } else { value }
    }

    pub fn float(&mut self, range: RangeInclusive<f32>) -> f32 {
        let value = range.start() + self.rng.f32() * (range.end() - range.start());
        self.or_wild(value, &SPECIAL_FLOATS)
    }

    /// Four channel numbers, each once.
    pub fn permutation(&mut self) -> [u8; 4] {
        let mut order = [3, 2, 1, 0];
        if self.mode != Mode::Typical {
            self.rng.shuffle(&mut order);
        }
        self.or_wild(order, &[[0; 4], [0, 1, 2, 4], [255; 4]])
    }

    /// Numbers of channels below `channels`, which may repeat.
    pub fn channel_map<const N: usize>(&mut self, channels: u8) -> [u8; N] {
        let map = std::array::from_fn(|_| self.rng.u8(..channels));
        self.or_wild(map, &[[channels; N], [255; N]])
    }

    pub fn floats(&mut self, count: usize, range: RangeInclusive<f32>) -> Vec<f32> {
        (0..count).map(|_| self.float(range.clone())).collect()
    }
}
