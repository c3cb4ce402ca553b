//! Runs of bytes that may alias each other and have any alignment.

use super::cache::{prefetch, prefetch_for_later, store_streaming};
use crate::simd::levels::isa::Isa;
use bytemuck::Pod;
use fearless_simd::prelude::*;
use std::marker::PhantomData;

/// Bytes to read.
#[derive(Clone, Copy)]
pub struct Input<'a> {
    start: *const u8,
    len: usize,
    borrowed: PhantomData<&'a [u8]>,
}

// SAFETY: an input only reads, and the drivers never let one thread write what another reads.
unsafe impl Sync for Input<'_> {}

/// Bytes to write.
#[derive(Clone, Copy)]
pub struct Output<'a> {
    start: *mut u8,
    len: usize,
    /// Whole vectors bypass the cache. Then `start` is aligned to any vector that divides `len`.
    streaming: bool,
    borrowed: PhantomData<&'a mut [u8]>,
}

/// Panics unless `len` bytes hold element `index` of `size` bytes.
#[inline(always)]
fn check_element(index: usize, size: usize, len: usize) {
    assert!(index < len / size, "element out of bounds");
}

impl<'a> Input<'a> {
    /// # Safety
    /// `len` bytes from `start` must be readable for `'a`.
    #[inline(always)]
    pub unsafe fn new(start: *const u8, len: usize) -> Self {
        Self { start, len, borrowed: PhantomData }
    }

    #[inline(always)]
    pub fn of<T: Pod>(values: &'a [T]) -> Self {
        Self { start: values.as_ptr().cast(), len: size_of_val(values), borrowed: PhantomData }
    }

    #[inline(always)]
    pub fn of_vectors<S: Isa>(vectors: &'a [S::u8s]) -> Self {
        Self { start: vectors.as_ptr().cast(), len: size_of_val(vectors), borrowed: PhantomData }
    }

    #[inline(always)]
    pub fn len(self) -> usize {
        self.len
    }

    #[inline(always)]
    pub fn as_ptr(self) -> *const u8 {
        self.start
    }

    /// The bytes from `offset` on.
    #[inline(always)]
    pub fn at(self, offset: usize) -> Self {
        assert!(offset <= self.len, "offset out of bounds");
        Self { start: self.start.wrapping_add(offset), len: self.len - offset, ..self }
    }

    #[inline(always)]
    pub fn part(self, offset: usize, len: usize) -> Self {
        let rest = self.at(offset);
        assert!(len <= rest.len, "length out of bounds");
        Self { len, ..rest }
    }

    /// Block `index` of `len` bytes, if all of it is there.
    #[inline(always)]
    pub fn whole_block(self, index: usize, len: usize) -> Option<Self> {
        (index < self.len / len).then(|| Self { start: self.start.wrapping_add(index * len), len, ..self })
    }

    /// Block `index` of `len` bytes.
    #[inline(always)]
    pub fn block(self, index: usize, len: usize) -> Self {
        self.whole_block(index, len).expect("block out of bounds")
    }

    /// `count` runs of `len` bytes, each `step` after the one before. Their bounds are checked once.
    #[inline(always)]
    pub fn windows(self, len: usize, step: usize, count: usize) -> impl DoubleEndedIterator<Item = Self> {
        if let Some(steps) = count.checked_sub(1) {
            self.part(steps.checked_mul(step).expect("windows out of bounds"), len);
        }
        (0..count).map(move |index| Self { start: self.start.wrapping_add(index * step), len, ..self })
    }

    /// Hints that the bytes at `offset`, which may be past the end, are needed soon.
    #[inline(always)]
    pub fn prefetch(self, offset: usize) {
        prefetch(self.start.wrapping_add(offset));
    }

    /// As `prefetch`, for bytes that are needed a row or so later.
    #[inline(always)]
    pub fn prefetch_for_later(self, offset: usize) {
        prefetch_for_later(self.start.wrapping_add(offset));
    }

    /// Element `index`, counting in `T`s.
    #[inline(always)]
    pub fn get<T: Pod>(self, index: usize) -> T {
        check_element(index, size_of::<T>(), self.len);
        // SAFETY: the element is in bounds, and any bits are a `T`.
        unsafe { self.start.cast::<T>().add(index).read_unaligned() }
    }

    /// Vector `index`, counting in vectors.
    #[inline(always)]
    pub fn vector<S: Isa, V: SimdBase<S>>(self, _simd: S, index: usize) -> V {
        check_element(index, size_of::<V>(), self.len);
        // SAFETY: the vector is in bounds, any bits are lanes, and the token proves its level.
        unsafe { self.start.cast::<V>().add(index).read_unaligned() }
    }
}

/// Places in a row, whose bounds are checked once for all.
pub struct Offsets {
    values: Vec<usize>,
    greatest: usize,
}

impl Offsets {
    pub fn new(values: Vec<usize>) -> Self {
        Self { greatest: values.iter().copied().max().unwrap_or(0), values }
    }

    /// `len` bytes of `row` at each offset, `N` at a time.
    #[inline(always)]
    pub fn windows<'a, const N: usize>(&self, row: Input<'a>, len: usize) -> impl Iterator<Item = [Input<'a>; N]> {
        row.part(self.greatest, len);
        let window = move |offset: usize| Input { start: row.start.wrapping_add(offset), len, ..row };
        self.values.as_chunks::<N>().0.iter().map(move |offsets| offsets.map(window))
    }
}

/// Places in a [`Stack`], each a row and a byte in it, whose bounds are checked once for all.
pub struct Spots {
    values: Vec<[usize; 2]>,
    greatest: [usize; 2],
}

impl Spots {
    pub fn new(values: Vec<[usize; 2]>) -> Self {
        let greatest = [0, 1].map(|axis| values.iter().map(|spot| spot[axis]).fold(0, usize::max));
        Self { values, greatest }
    }

    /// `len` bytes of `rows`, from `offset` past each place.
    #[inline(always)]
    pub fn windows<'a>(&self, rows: Stack<'a>, offset: usize, len: usize) -> impl Iterator<Item = Input<'a>> {
        assert!(self.greatest[0] < rows.len(), "row out of bounds");
        Input { len: rows.shortest, ..rows.first() }.at(self.greatest[1]).part(offset, len);
        self.values.iter().map(move |&[row, at]| {
            // SAFETY: the greatest row was checked.
            let row = unsafe { rows.rows.get_unchecked(row) };
            Input { start: row.start.wrapping_add(at + offset), len, ..*row }
        })
    }
}

/// Rows that are read at the same place, so that one bounds check serves them all.
#[derive(Clone, Copy)]
pub struct Stack<'a> {
    rows: &'a [Input<'a>],
    shortest: usize,
}

impl<'a> Stack<'a> {
    #[inline]
    pub fn new(rows: &'a [Input<'a>]) -> Self {
        Self { rows, shortest: rows.iter().map(|row| row.len).min().unwrap_or(usize::MAX) }
    }

    #[inline(always)]
    pub fn len(self) -> usize {
        self.rows.len()
    }

    #[inline(always)]
    pub fn first(self) -> Input<'a> {
        self.rows[0]
    }

    #[inline(always)]
    pub fn row(self, index: usize) -> Input<'a> {
        self.rows[index]
    }

    #[inline(always)]
    pub fn rows(self, first: usize, count: usize) -> Self {
        Self { rows: &self.rows[first..][..count], ..self }
    }

    /// `len` bytes at `offset` in each row, for `N` rows at a time.
    #[inline(always)]
    pub fn column<const N: usize>(self, offset: usize, len: usize) -> impl Iterator<Item = [Input<'a>; N]> {
        assert!(offset <= self.shortest && len <= self.shortest - offset, "column out of bounds");
        let part = move |row: Input<'a>| Input { start: row.start.wrapping_add(offset), len, ..row };
        self.rows.as_chunks::<N>().0.iter().map(move |rows| rows.map(part))
    }
}

impl<'a> Output<'a> {
    /// # Safety
    /// `len` bytes from `start` must be writable for `'a`. With `streaming`, see that field and
    /// [`store_streaming`].
    #[inline(always)]
    pub unsafe fn new(start: *mut u8, len: usize, streaming: bool) -> Self {
        Self { start, len, streaming, borrowed: PhantomData }
    }

    #[inline(always)]
    pub fn of<T: Pod>(values: &'a mut [T]) -> Self {
        Self { start: values.as_mut_ptr().cast(), len: size_of_val(values), streaming: false, borrowed: PhantomData }
    }

    #[inline(always)]
    pub fn of_vectors<S: Isa>(vectors: &'a mut [S::u8s]) -> Self {
        Self { start: vectors.as_mut_ptr().cast(), len: size_of_val(vectors), streaming: false, borrowed: PhantomData }
    }

    /// The `index`th run of `count` vectors.
    #[inline(always)]
    pub fn vectors<S: Isa>(self, index: usize, count: usize) -> Self {
        let streaming = self.streaming && self.len.is_multiple_of(S::BYTES);
        Self { streaming, ..self.part(index * count * S::BYTES, count * S::BYTES) }
    }

    #[inline(always)]
    pub fn len(self) -> usize {
        self.len
    }

    #[inline(always)]
    pub fn as_input(self) -> Input<'a> {
        Input { start: self.start, len: self.len, borrowed: PhantomData }
    }

    #[inline(always)]
    pub fn part(self, offset: usize, len: usize) -> Self {
        Self { start: self.as_input().part(offset, len).start.cast_mut(), len, streaming: false, ..self }
    }

    /// Block `index` of `len` bytes.
    #[inline(always)]
    pub fn block(self, index: usize, len: usize) -> Self {
        Self { start: self.as_input().block(index, len).start.cast_mut(), len, streaming: false, ..self }
    }

    /// Sets element `index`, counting in `T`s.
    #[inline(always)]
    pub fn set<T: Pod>(self, index: usize, value: T) {
        check_element(index, size_of::<T>(), self.len);
        // SAFETY: the element is in bounds.
        unsafe { self.start.cast::<T>().add(index).write_unaligned(value) }
    }

    /// Sets vector `index`, counting in vectors.
    #[inline(always)]
    pub fn set_vector<S: Isa, V: Bytes<Bytes = S::u8s>>(self, index: usize, vector: V) {
        check_element(index, S::BYTES, self.len);
        let address = self.start.wrapping_add(index * S::BYTES);
        // SAFETY: the vector is in bounds, and aligned if it is streamed.
        unsafe {
            if self.streaming && self.len.is_multiple_of(S::BYTES) {
                store_streaming::<S>(address, vector.to_bytes());
            } else {
                address.cast::<S::u8s>().write_unaligned(vector.to_bytes());
            }
        }
    }

    /// Sets the first `N` vectors.
    #[inline(always)]
    pub fn set_vectors<S: Isa, V: Bytes<Bytes = S::u8s> + Copy, const N: usize>(self, vectors: [V; N]) {
        for (index, vector) in vectors.iter().enumerate() {
            self.set_vector::<S, V>(index, *vector);
        }
    }

    #[inline(always)]
    pub fn zero(self) {
        // SAFETY: the bytes are writable.
        unsafe { self.start.write_bytes(0, self.len) }
    }

    /// Copies all of `input`, which may overlap, to the start.
    #[inline(always)]
    pub fn copy_from(self, input: Input<'_>) {
        assert!(input.len <= self.len, "copy out of bounds");
        // SAFETY: both ranges are in bounds.
        unsafe { self.start.copy_from(input.start, input.len) }
    }
}

/// An empty list in the same allocation, for another lifetime.
pub fn recycled<'b>(list: Vec<Input<'_>>) -> Vec<Input<'b>> {
    list.into_iter().map_while(|_| None).collect()
}
