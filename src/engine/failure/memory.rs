//! Allocation that fails with an error, for every size that the caller controls.

use crate::engine::error::{Error, Fault, Result};
use bytemuck::Pod;
use smallvec::SmallVec;
use std::marker::PhantomData;
use std::ops::{Deref, DerefMut};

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

pub fn copied<T: Copy>(elements: &[T]) -> Result<Vec<T>> {
    let mut vector = reserved(elements.len())?;
    vector.extend_from_slice(elements);
    Ok(vector)
}

/// Lengthens `vector` to `len` with zeros.
pub fn extend_zeroed<T: Pod>(vector: &mut Vec<T>, len: usize) -> Result {
    vector.try_reserve_exact(len - vector.len()).map_err(|_| out_of_memory(len.saturating_mul(size_of::<T>())))?;
    vector.resize(len, T::zeroed());
    Ok(())
}

/// The values of `results`, or the first error.
pub fn collect<T>(results: impl ExactSizeIterator<Item = Result<T>>) -> Result<Vec<T>> {
    let mut vector = reserved(results.len())?;
    for result in results {
        vector.push(result?);
    }
    Ok(vector)
}

/// A list that needs no heap for up to `N` elements.
pub type Few<T, const N: usize> = SmallVec<[T; N]>;

/// The values of `element` from 0 to `len`, or the first error.
#[inline(always)]
pub fn few<T, const N: usize>(len: usize, mut element: impl FnMut(usize) -> Result<T>) -> Result<Few<T, N>> {
    let mut list = Few::new();
    if len > N {
        list.try_reserve_exact(len).map_err(|_| out_of_memory(len.saturating_mul(size_of::<T>())))?;
    }
    for index in 0..len {
        list.push(element(index)?);
    }
    Ok(list)
}

const CACHE_LINE: usize = 64;

/// Elements that start on a cache line. They lie inside a plain allocation, as an aligned one takes several times as long.
pub struct Aligned<T> {
    words: Vec<u64>,
    first_word: usize,
    len: usize,
    element: PhantomData<T>,
}

/// `len` zeroed elements, whose size must divide a cache line's.
pub fn aligned<T: Pod>(len: usize) -> Result<Aligned<T>> {
    let count = len.saturating_mul(size_of::<T>()).div_ceil(8);
    let mut words: Vec<u64> = reserved(if len == 0 { 0 } else { count + CACHE_LINE / 8 })?;
    let first_word = if len == 0 { 0 } else { words.as_ptr().addr().wrapping_neg() % CACHE_LINE / 8 };
    words.resize(first_word + count, 0);
    Ok(Aligned { words, first_word, len, element: PhantomData })
}

impl<T: Pod> Deref for Aligned<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        &bytemuck::cast_slice(&self.words[self.first_word..])[..self.len]
    }
}

impl<T: Pod> DerefMut for Aligned<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut bytemuck::cast_slice_mut(&mut self.words[self.first_word..])[..self.len]
    }
}
