//! Bytes that never change.

use super::super::bytes::Bytes;
use super::super::object::{self, Class, Kind};
use super::base::*;
use crate::simd::Input;
use std::ffi::c_void;
use std::ptr::null;

pub type CFDataRef = *const __CFData;

pub struct __CFData(pub(in crate::ffi) Bytes);

impl Class for __CFData {
    const KIND: Kind = Kind::Data;

    fn equals(&self, other: &Self) -> bool {
        self.0.as_slice() == other.0.as_slice()
    }
}

/// Null if there is no memory.
pub(in crate::ffi) fn data_with_copy(bytes: Input<'_>, padding: usize) -> CFDataRef {
    object::create_or_null(|| Bytes::copy_of(bytes, padding).ok().map(__CFData))
}

fn checked_length(bytes: *const UInt8, length: CFIndex) -> Option<usize> {
    usize::try_from(length).ok().filter(|&len| len == 0 || !bytes.is_null())
}

/// Copies the bytes. The result is null if `length` is negative.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CFDataCreate(
    allocator: CFAllocatorRef,
    bytes: *const UInt8,
    length: CFIndex,
) -> CFDataRef {
    checked_length(bytes, length)
        .map_or(null(), |len| data_with_copy(Input::new(if len == 0 { std::ptr::dangling() } else { bytes }, len), 0))
}

/// The last release passes the bytes to `free`, unless `bytesDeallocator` is `kCFAllocatorNull`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CFDataCreateWithBytesNoCopy(
    allocator: CFAllocatorRef,
    bytes: *const UInt8,
    length: CFIndex,
    bytesDeallocator: CFAllocatorRef,
) -> CFDataRef {
    vimage_data_with_free(bytes, length, bytesDeallocator, Some(libc::free))
}

/// `CFDataCreateWithBytesNoCopy` with the caller's own `free`. On Windows the header calls this function instead.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_data_with_free(
    bytes: *const UInt8,
    length: CFIndex,
    bytesDeallocator: CFAllocatorRef,
    deallocate: Option<unsafe extern "C" fn(*mut c_void)>,
) -> CFDataRef {
    let deallocate = deallocate.filter(|_| bytesDeallocator.0 != vimage_kCFAllocatorNull.0);
    let release = move || deallocate.into_iter().for_each(|free| free(bytes.cast_mut().cast()));
    object::create_or_null(|| Bytes::new(bytes, checked_length(bytes, length)?, release).ok().map(__CFData))
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CFDataGetBytePtr(theData: CFDataRef) -> *const UInt8 {
    object::get(theData).map_or(null(), |data| data.0.start)
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CFDataGetLength(theData: CFDataRef) -> CFIndex {
    object::get(theData).map_or(0, |data| data.0.len as CFIndex)
}

#[unsafe(no_mangle)]
pub extern "C" fn vimage_CFDataGetTypeID() -> CFTypeID {
    Kind::Data.id()
}
