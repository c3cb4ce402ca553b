//! Allocation that fails with an error, for every size that the caller controls.

use crate::error::{Error, Fault, Result};

pub fn out_of_memory(bytes: usize) -> Error {
    Fault::OutOfMemory.error("bytes needed", bytes, "the memory must be available")
}

/// An empty vector with room for `capacity` elements.
pub fn reserved<T>(capacity: usize) -> Result<Vec<T>> {
    let mut vector = Vec::new();
    vector.try_reserve_exact(capacity).map_err(|_| out_of_memory(capacity.saturating_mul(size_of::<T>())))?;
    Ok(vector)
}

pub fn zeroed<T: Clone + Default>(len: usize) -> Result<Vec<T>> {
    let mut vector = reserved(len)?;
    vector.resize(len, T::default());
    Ok(vector)
}

/// The values of `results`, or the first error.
pub fn collect<T>(results: impl ExactSizeIterator<Item = Result<T>>) -> Result<Vec<T>> {
    let mut vector = reserved(results.len())?;
    for result in results {
        vector.push(result?);
    }
    Ok(vector)
}
