//! Counting, strings, numbers, data and dictionaries.

mod base;
mod boolean;
mod data;
mod dictionary;
mod dictionary_entries;
mod number;
mod string;

pub use base::*;
pub use boolean::*;
pub use data::*;
pub use dictionary::*;
pub use dictionary_entries::*;
pub use number::*;
pub use string::*;
