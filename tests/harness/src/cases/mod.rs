//! The catalogue, one module for each group of functions.

pub mod curves;

use crate::dice::Mode;
use crate::{Case, Dice};

/// One exported function.
pub struct Entry {
    pub name: &'static str,
    pub make: Box<dyn Fn(&mut Dice) -> Case + Send + Sync>,
}

impl Entry {
    pub fn case(&self, seed: u64, mode: Mode) -> Case {
        Case { name: format!("{} (seed {seed})", self.name), ..(self.make)(&mut Dice::new(seed, mode)) }
    }
}

/// An entry for `$function`, whose case is `$make(dice, $function, arguments...)`.
macro_rules! entry {
    ($make:path, $function:ident $(, $argument:expr)*) => {
        $crate::cases::Entry {
            name: stringify!($function),
            make: Box::new(move |dice| $make(dice, vimage::$function $(, $argument)*)),
        }
    };
}
pub(crate) use entry;

/// A buffer argument, for the signatures of functions that share a case.
pub(crate) type Buf = *const vimage::vImage_Buffer;

pub fn all() -> Vec<Entry> {
    [curves::entries()].into_iter().flatten().collect()
}

pub fn named(name: &str) -> Entry {
    all().into_iter().find(|entry| entry.name == name).unwrap_or_else(|| panic!("no case for {name}"))
}
