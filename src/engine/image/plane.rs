//! A rectangle of pixels in memory.

use crate::engine::error::{Fault, Result, Value};
use crate::engine::memory::CACHE_LINE;
use crate::engine::tiling::Tiling;
use crate::simd::{Input, Output};
use bytemuck::Pod;
use std::marker::PhantomData;
use std::ops::{Deref, Range};

/// Pixels to read. They may have any number of interleaved channels.
#[derive(Clone, Copy)]
pub struct Plane<'a> {
    /// The argument that this came from, for diagnostics.
    name: &'static str,
    data: *mut u8,
    width: usize,
    height: usize,
    stride: isize,
    pixel_bytes: usize,
    borrowed: PhantomData<&'a [u8]>,
}

// SAFETY: the drivers give each thread its own part of a destination, and copy any source that
// another thread could write.
unsafe impl Sync for Plane<'_> {}

/// Pixels to write.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Dest<'a>(Plane<'a>);

impl<'a> Plane<'a> {
    /// Checks a caller's description of an image.
    ///
    /// # Safety
    /// If the checks pass, each row's pixels must be readable for `'a`.
    #[inline]
    pub unsafe fn new(
        name: &'static str,
        data: *mut u8,
        (width, height): (usize, usize),
        stride: isize,
        pixel_bytes: usize,
    ) -> Result<Self> {
        let mut plane = Self { name, data, width, height, stride: 0, pixel_bytes, borrowed: PhantomData };
        if plane.is_empty() {
            // An empty plane is never read, so it needs no memory.
            plane.data = std::ptr::dangling_mut();
            return Ok(plane);
        }
        Fault::NullPointer.unless(!data.is_null(), name, Value::Null, "data must point to pixels")?;
        let overflow = || Fault::Parameter.error(name, plane.size(), "the image must fit in the address space");
        let row_bytes =
            width.checked_mul(pixel_bytes).and_then(|bytes| isize::try_from(bytes).ok()).ok_or_else(overflow)?;
        let stride = if height == 1 { row_bytes } else { stride };
        let holds_row = stride == 0 || stride.unsigned_abs() >= row_bytes.unsigned_abs();
        Fault::RowBytes.unless(holds_row, name, stride, "rowBytes must be 0 or at least the size of a row")?;
        let reach = || {
            let last_row = isize::try_from(height - 1).ok()?.checked_mul(stride)?;
            last_row.checked_abs()?.checked_add(row_bytes)?;
            data.addr().checked_add_signed(last_row.min(0))?;
            data.addr().checked_add_signed(last_row.max(0) + row_bytes)
        };
        reach().ok_or_else(overflow)?;
        Ok(Self { stride, ..plane })
    }

    /// Packed rows in the library's own memory.
    pub fn of<T: Pod>(values: &'a [T], size: (usize, usize), pixel_bytes: usize) -> Self {
        Self::packed(values.as_ptr().cast_mut().cast(), size_of_val(values), size, pixel_bytes)
    }

    #[inline]
    pub(super) fn packed(data: *mut u8, len: usize, (width, height): (usize, usize), pixel_bytes: usize) -> Self {
        assert!(width.saturating_mul(height).saturating_mul(pixel_bytes) <= len);
        let stride = (width * pixel_bytes) as isize;
        Self { name: "scratch", data, width, height, stride, pixel_bytes, borrowed: PhantomData }
    }

    pub fn name(&self) -> &'static str {
        self.name
    }

    pub fn width(&self) -> usize {
        self.width
    }

    pub fn height(&self) -> usize {
        self.height
    }

    pub fn dimensions(&self) -> (usize, usize) {
        (self.width, self.height)
    }

    pub fn size(&self) -> Value {
        Value::Size { width: self.width, height: self.height }
    }

    /// Refuses this source as `fault` if it is smaller than `size`, and crops it to that otherwise.
    #[inline]
    pub fn cropped_to(&self, (width, height): (usize, usize), fault: Fault) -> Result<Self> {
        let covers = self.width >= width && self.height >= height;
        fault.unless(covers, self.name, self.size(), "must be at least as large as the destination")?;
        Ok(self.crop(0..width, 0..height))
    }

    pub fn is_empty(&self) -> bool {
        self.width == 0 || self.height == 0
    }

    #[inline(always)]
    pub fn pixel_bytes(&self) -> usize {
        self.pixel_bytes
    }

    /// The bytes of one row's pixels.
    #[inline(always)]
    pub fn row_bytes(&self) -> usize {
        self.width * self.pixel_bytes
    }

    #[inline(always)]
    pub fn stride(&self) -> isize {
        self.stride
    }

    #[inline(always)]
    pub(super) fn address(&self, x: usize, y: usize) -> *mut u8 {
        self.data.wrapping_offset(y as isize * self.stride).wrapping_add(x * self.pixel_bytes)
    }

    #[inline(always)]
    pub fn row(&self, y: usize) -> Input<'a> {
        assert!(y < self.height, "row out of bounds");
        // SAFETY: the row is one of the plane's.
        unsafe { Input::new(self.address(0, y), self.row_bytes()) }
    }

    #[inline(always)]
    pub fn rows(&self) -> impl Iterator<Item = Input<'a>> + use<'a> {
        let (mut start, stride, len) = (self.data, self.stride, self.row_bytes());
        // SAFETY: each row is one of the plane's.
        (0..self.height).map(move |_| unsafe {
            let next = start.wrapping_offset(stride);
            Input::new(std::mem::replace(&mut start, next).cast_const(), len)
        })
    }

    /// No bytes, at the start of a row that may be outside: a place to prefetch from.
    #[inline(always)]
    pub fn start_of(&self, y: isize) -> Input<'a> {
        // SAFETY: nothing can be read through an empty input.
        unsafe { Input::new(self.data.wrapping_offset(y.wrapping_mul(self.stride)), 0) }
    }

    /// Hints that byte `offset` of `count` rows from `first`, which may all be outside, is needed soon.
    #[inline(always)]
    pub fn prefetch_column(&self, offset: usize, first: usize, count: usize) {
        let mut address = self.data.wrapping_offset((first as isize).wrapping_mul(self.stride)).wrapping_add(offset);
        for _ in 0..count {
            crate::simd::prefetch(address);
            address = address.wrapping_offset(self.stride);
        }
    }

    #[inline(always)]
    pub fn crop(&self, columns: Range<usize>, rows: Range<usize>) -> Self {
        assert!(columns.start <= columns.end && columns.end <= self.width);
        assert!(rows.start <= rows.end && rows.end <= self.height);
        Self { data: self.address(columns.start, rows.start), width: columns.len(), height: rows.len(), ..*self }
    }

    /// Whether each row starts where the one before ends.
    pub(super) fn is_packed(&self) -> bool {
        self.height == 1 || self.stride == self.row_bytes() as isize
    }

    /// As `crop`, but a packed plane's rows may count as one.
    ///
    /// # Safety
    /// The window must be inside the memory of this plane's pixels.
    #[inline(always)]
    pub(super) unsafe fn window(&self, (x, y): (usize, usize), (width, height): (usize, usize)) -> Self {
        Self { data: self.address(x, y), width, height, ..*self }
    }

    /// Whether pixel `x` of each of `rows` starts a cache line.
    pub(super) fn starts_cache_lines(&self, x: usize, rows: Range<usize>) -> bool {
        rows.take(2).all(|y| self.address(x, y).addr().is_multiple_of(CACHE_LINE))
    }

    /// The same bytes as pixels of another size. Bytes left over at the end of a row are dropped.
    #[inline]
    pub fn with_pixel_bytes(&self, pixel_bytes: usize) -> Self {
        let width = if self.is_empty() { 0 } else { self.row_bytes() / pixel_bytes };
        Self { width, pixel_bytes, ..*self }
    }

    /// Each two neighbours as one pixel. An odd last one is dropped.
    #[inline]
    pub fn in_pairs(&self) -> Self {
        Self { width: self.width / 2, pixel_bytes: 2 * self.pixel_bytes, ..*self }
    }

    /// Rows `first`, `first + 2` and so on, `count` of them.
    #[inline]
    pub fn alternate_rows(&self, first: usize, count: usize) -> Self {
        assert!(count > 0 && first + 2 * (count - 1) < self.height);
        let stride = if count == 1 { self.row_bytes() as isize } else { 2 * self.stride };
        Self { data: self.address(0, first), height: count, stride, ..*self }
    }

    /// The rows from the last to the first.
    #[inline]
    pub fn upside_down(&self) -> Self {
        Self { data: self.address(0, self.height.saturating_sub(1)), stride: -self.stride, ..*self }
    }

    /// Whether both have each pixel at the same address, and no two rows alike.
    #[inline]
    pub fn coincides_with(&self, other: &Plane<'_>) -> bool {
        let layout = |plane: &Plane<'_>| {
            (plane.data, plane.width, plane.height, plane.pixel_bytes, if plane.height > 1 { plane.stride } else { 1 })
        };
        layout(self) == layout(other) && self.stride != 0
    }

    /// Whether each row of both starts at the same address, and no two rows alike.
    pub fn starts_rows_with(&self, other: &Plane<'_>) -> bool {
        self.data == other.data && (self.height == 1 || (self.stride == other.stride && self.stride != 0))
    }

    /// The first row, `height` times.
    pub fn repeating(&self, height: usize) -> Self {
        assert!(self.height > 0);
        Self { height, stride: 0, ..*self }
    }
}

impl<'a> Dest<'a> {
    /// # Safety
    /// The plane's pixels must be writable.
    pub unsafe fn new(plane: Plane<'a>) -> Self {
        Self(plane)
    }

    /// Packed rows in the library's own memory.
    pub fn of<T: Pod>(values: &'a mut [T], size: (usize, usize), pixel_bytes: usize) -> Self {
        Self(Plane::packed(values.as_mut_ptr().cast(), size_of_val(values), size, pixel_bytes))
    }

    /// Packed rows at the start of `bytes`.
    #[inline]
    pub fn within(bytes: Output<'a>, size: (usize, usize), pixel_bytes: usize) -> Self {
        Self(Plane::packed(bytes.as_input().as_ptr().cast_mut(), bytes.len(), size, pixel_bytes))
    }

    #[inline(always)]
    pub fn row_mut(&self, y: usize) -> Output<'a> {
        assert!(y < self.height, "row out of bounds");
        // SAFETY: the row is one of the plane's, which are writable.
        unsafe { Output::new(self.address(0, y), self.row_bytes(), false) }
    }

    #[inline(always)]
    pub fn rows_mut(&self) -> impl Iterator<Item = Output<'a>> + use<'a> {
        // SAFETY: each row is one of the plane's, which are writable.
        self.rows().map(|row| unsafe { Output::new(row.as_ptr().cast_mut(), row.len(), false) })
    }

    #[inline]
    pub fn upside_down(&self) -> Self {
        Self(self.0.upside_down())
    }

    /// Whether all the rows are the same memory.
    pub fn has_one_row(&self) -> bool {
        self.stride == 0
    }

    #[inline(always)]
    pub fn crop(&self, columns: Range<usize>, rows: Range<usize>) -> Self {
        Self(self.0.crop(columns, rows))
    }

    #[inline]
    pub fn with_pixel_bytes(&self, pixel_bytes: usize) -> Self {
        Self(self.0.with_pixel_bytes(pixel_bytes))
    }

    #[inline]
    pub fn in_pairs(&self) -> Self {
        Self(self.0.in_pairs())
    }

    #[inline]
    pub fn alternate_rows(&self, first: usize, count: usize) -> Self {
        Self(self.0.alternate_rows(first, count))
    }

    /// `tiling`, unless the rows are all the same memory and so must be written in order.
    pub fn allow(&self, tiling: Tiling) -> Tiling {
        if self.has_one_row() { Tiling::Off } else { tiling }
    }

    /// The start of the first row, as packed rows of `size`.
    #[inline]
    pub(super) fn as_rows(&self, size: (usize, usize)) -> Self {
        Self(Plane::packed(self.data, self.row_bytes(), size, self.pixel_bytes))
    }

    /// The destinations, to be read.
    pub(super) fn planes(dests: &[Self]) -> &[Plane<'a>] {
        // SAFETY: a `Dest` is a `Plane`.
        unsafe { std::slice::from_raw_parts(dests.as_ptr().cast(), dests.len()) }
    }
}

impl<'a> Deref for Dest<'a> {
    type Target = Plane<'a>;

    #[inline(always)]
    fn deref(&self) -> &Plane<'a> {
        &self.0
    }
}
