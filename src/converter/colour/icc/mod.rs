//! ICC profiles. `moxcms` parses their curves and tables, and encodes them.

mod cicp;
mod curves;
mod read;
mod tables;
mod tags;
mod write;

pub use tags::are_one_profile;

use crate::engine::error::{Error, Fault, Result, Value};

/// `moxcms` aborts without memory, so this much is looked for first, beside what a profile's own size needs.
const SPARE_BYTES: usize = 256 << 10;

fn damaged() -> Error {
    Fault::ImageFormat.error("the profile", Value::Null, "must be sound, and within the limits")
}

/// None if a part of a profile is damaged, which may not matter. A lack of memory is still an error.
fn unless_damaged<T>(part: Result<T>) -> Result<Option<T>> {
    match part {
        Err(error) if error.fault == Fault::OutOfMemory => Err(error),
        part => Ok(part.ok()),
    }
}
