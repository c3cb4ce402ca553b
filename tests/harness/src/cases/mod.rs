//! The catalogue, one module for each group of functions.

pub mod alpha;
pub mod channels;
pub mod converter;
pub mod convolution;
pub mod curves;
pub mod depth;
pub mod frame;
pub mod geometry;
pub mod histogram;
pub mod matrix;
pub mod morphology;
pub mod packed;
pub mod tables;
pub mod warp;
pub mod ycbcr;

use crate::case::UNIVERSAL_FLAGS;
use crate::dice::Mode;
use crate::{Case, Dice, Expect, Sample};

/// One exported function.
pub struct Entry {
    pub name: &'static str,
    pub make: Box<dyn Fn(&mut Dice) -> Case + Send + Sync>,
}

impl Entry {
    pub fn case(&self, seed: u64, mode: Mode) -> Case {
        self.case_from(seed, Dice::new(seed, mode))
    }

    /// A filter's varied case, with a kernel of this size.
    pub fn with_kernel(&self, seed: u64, kernel: crate::Size) -> Case {
        self.case_from(seed, Dice { kernel: Some(kernel), ..Dice::new(seed, Mode::Varied) })
    }

    fn case_from(&self, seed: u64, mut dice: Dice) -> Case {
        let case = (self.make)(&mut dice);
        let strict = include_str!("strict_flags.txt").lines().any(|line| line == self.name);
        let accepted_flags = if strict { UNIVERSAL_FLAGS } else { case.accepted_flags };
        Case { name: format!("{} (seed {seed})", self.name), accepted_flags, ..case }
    }

    /// Typical arguments and ordinary pixels. Subnormal floats would time the CPU's slow path for them.
    pub fn benchmark(&self) -> Case {
        let mut case = self.case(0, Mode::Typical);
        case.sources
            .iter_mut()
            .filter(|port| port.format.sample.is_float())
            .for_each(|port| port.values = Sample::ordinary);
        case
    }
}

/// An entry for `$function`, whose case is `$make(dice, $function, arguments...)`.
macro_rules! entry {
    ($make:path, $function:ident $(, $argument:expr)*) => {
        $crate::cases::Entry {
            name: stringify!($function),
            make: Box::new(move |dice| $make(dice, $crate::api::$function $(, $argument)*)),
        }
    };
}
pub(crate) use entry;

/// A pointwise case that calls `$function` with the arguments and the flags.
macro_rules! pointwise {
    ($function:ident($($argument:expr),*), |$args:ident| $sources:expr => $dests:expr, $pixel:expr) => {
        $crate::Case::pointwise(
            &$sources.map($crate::Format::from),
            &$dests.map($crate::Format::from),
            move |$args| unsafe { $function($($argument,)* $args.flags) },
            $pixel,
        )
    };
}
pub(crate) use pointwise;

/// A C type of samples.
pub trait Scalar: Copy + Into<f64> + Send + Sync + 'static {
    fn from_f64(value: f64) -> Self;

    /// Any value of the type, or an ordinary float.
    fn any(dice: &mut Dice) -> Self;

    fn array<const N: usize>(dice: &mut Dice) -> [Self; N] {
        std::array::from_fn(|_| Self::any(dice))
    }

    /// As `array`, or sometimes zeros.
    fn background(dice: &mut Dice) -> [Self; 4] {
        let colour = Self::array(dice);
        dice.pick(&[colour, colour, [Self::from_f64(0.0); 4]])
    }
}

macro_rules! scalar {
    ($($type:ident: $dice:ident => $any:expr;)+) => {$(
        impl Scalar for $type {
            fn from_f64(value: f64) -> Self {
                value as $type
            }

            fn any($dice: &mut Dice) -> Self {
                $any
            }
        }
    )+};
}
scalar! {
    u8: dice => dice.rng.u8(..);
    u16: dice => dice.rng.u16(..);
    i16: dice => dice.rng.i16(..);
    f32: dice => dice.float(-0.5..=1.5);
}

pub(crate) fn exactly(values: impl IntoIterator<Item = f64>) -> Vec<Expect> {
    values.into_iter().map(Expect::exactly).collect()
}

/// A buffer argument, for the signatures of functions that share a case.
pub(crate) type Buf = *const crate::api::vImage_Buffer;

pub fn all() -> Vec<Entry> {
    [
        curves::entries(),
        matrix::entries(),
        tables::entries(),
        depth::entries(),
        channels::entries(),
        alpha::entries(),
        ycbcr::entries(),
        convolution::entries(),
        morphology::entries(),
        histogram::entries(),
        geometry::entries(),
        warp::shear::entries(),
        warp::affine::entries(),
        warp::perspective::entries(),
        packed::entries(),
        converter::entries(),
    ]
    .into_iter()
    .flatten()
    .collect()
}

pub fn named(name: &str) -> Entry {
    all().into_iter().find(|entry| entry.name == name).unwrap_or_else(|| panic!("no case for {name}"))
}
