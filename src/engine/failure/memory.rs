//! Allocation that fails with an error, for every size that the caller controls and for every object.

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
pub fn collect<T>(results: impl Iterator<Item = Result<T>>) -> Result<Vec<T>> {
    let mut vector = reserved(results.size_hint().0)?;
    for result in results {
        push(&mut vector, result?)?;
    }
    Ok(vector)
}

pub fn push<T>(vector: &mut Vec<T>, element: T) -> Result {
    vector.try_reserve(1).map_err(|_| out_of_memory(size_of::<T>()))?;
    vector.push(element);
    Ok(())
}

pub fn extend<T>(vector: &mut Vec<T>, elements: impl IntoIterator<Item = T>) -> Result {
    elements.into_iter().try_for_each(|element| push(vector, element))
}

/// A counted reference. Unlike the standard one, it can be made without aborting.
pub type Shared<T> = triomphe::Arc<T>;

pub fn shared<T>(value: T) -> Result<Shared<T>> {
    Shared::try_new(value).map_err(|_| out_of_memory(size_of::<T>()))
}

/// A box of one element, which is the only box that safe Rust can make without aborting.
pub fn boxed<T>(value: T) -> Result<Box<[T; 1]>> {
    let mut vector = reserved(1)?;
    vector.push(value);
    Ok(vector.try_into().unwrap_or_else(|_| unreachable!("it has one element")))
}

/// Finds out whether the heap has so many bytes, before code that would abort without them.
pub fn check_room(bytes: usize) -> Result {
    std::hint::black_box(reserved::<u8>(bytes)).map(drop)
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

pub const CACHE_LINE: usize = 64;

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
