//! Counting, constants and data.

use super::bytes::Bytes;
use super::object::{self, Class, Kind};
use crate::simd::Input;
use std::ffi::c_void;
use std::ptr::null;

pub type Boolean = u8;
pub type UInt8 = u8;
pub type OSType = u32;
pub type CFIndex = isize;
/// Any object of this library. All may be retained and released from any thread.
pub type CFTypeRef = *const c_void;
pub type CFDataRef = *const __CFData;
/// There are none: pass null.
pub type CFDictionaryRef = *const __CFDictionary;

/// There are only the constants.
#[repr(transparent)]
#[derive(Clone, Copy)]
pub struct CFStringRef(pub *const __CFString);

#[repr(transparent)]
#[derive(Clone, Copy)]
pub struct CFBooleanRef(pub *const __CFBoolean);

/// Objects are always on the C heap, whichever is passed.
#[repr(transparent)]
#[derive(Clone, Copy)]
pub struct CFAllocatorRef(pub *const __CFAllocator);

// SAFETY: the object never changes.
unsafe impl Sync for CFStringRef {}
// SAFETY: the object never changes.
unsafe impl Sync for CFBooleanRef {}
// SAFETY: the object never changes.
unsafe impl Sync for CFAllocatorRef {}

pub struct __CFString(pub(super) &'static str);
pub struct __CFBoolean;
pub struct __CFAllocator;
pub struct __CFDictionary;
pub struct __CFData(pub(in crate::ffi) Bytes);

impl Class for __CFString {
    const KIND: Kind = Kind::String;

    fn equals(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl Class for __CFBoolean {
    const KIND: Kind = Kind::Boolean;
}

impl Class for __CFAllocator {
    const KIND: Kind = Kind::Allocator;
}

impl Class for __CFData {
    const KIND: Kind = Kind::Data;

    fn equals(&self, other: &Self) -> bool {
        self.0.as_slice() == other.0.as_slice()
    }
}

impl CFStringRef {
    pub(in crate::ffi) const NULL: Self = Self(null());

    pub(in crate::ffi) unsafe fn text(self) -> Option<&'static str> {
        object::get(self.0).map(|string| string.0)
    }
}

/// A pointer to a new static object.
macro_rules! immortal {
    ($class:ty, $value:expr) => {{
        static OBJECT: $crate::ffi::companions::object::Object<$class> =
            $crate::ffi::companions::object::Object::immortal($value);
        OBJECT.pointer()
    }};
}
pub(super) use immortal;

macro_rules! string {
    ($text:literal) => {
        CFStringRef($crate::ffi::companions::foundation::immortal!(__CFString, __CFString($text)))
    };
}
pub(super) use string;

#[unsafe(no_mangle)]
pub static vimage_kCFAllocatorDefault: CFAllocatorRef = CFAllocatorRef(null());

/// As a deallocator, it leaves the bytes alone.
#[unsafe(no_mangle)]
pub static vimage_kCFAllocatorNull: CFAllocatorRef = CFAllocatorRef(immortal!(__CFAllocator, __CFAllocator));

#[unsafe(no_mangle)]
pub static vimage_kCFBooleanTrue: CFBooleanRef = CFBooleanRef(immortal!(__CFBoolean, __CFBoolean));

#[unsafe(no_mangle)]
pub static vimage_kCFBooleanFalse: CFBooleanRef = CFBooleanRef(immortal!(__CFBoolean, __CFBoolean));

/// Null if there is no memory.
pub(super) fn data_with_copy(bytes: Input<'_>, padding: usize) -> CFDataRef {
    object::create_or_null(|| Bytes::copy_of(bytes, padding).ok().map(__CFData))
}

fn checked_length(bytes: *const UInt8, length: CFIndex) -> Option<usize> {
    usize::try_from(length).ok().filter(|&len| len == 0 || !bytes.is_null())
}

/// Adds one to the count, and returns the object.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CFRetain(cf: CFTypeRef) -> CFTypeRef {
    object::retain(cf)
}

/// Takes one from the count, and at 0 destroys the object. Here and in every other release, null is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CFRelease(cf: CFTypeRef) {
    object::release(cf);
}

/// Strings, data, colour spaces and video formats are compared by value. Null equals nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CFEqual(cf1: CFTypeRef, cf2: CFTypeRef) -> Boolean {
    object::are_equal(cf1, cf2).into()
}

/// Copies the bytes.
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

/// The same with the caller's own `free`, which on Windows the header passes.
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

/// Every getter answers 0 or null for an object that is null or of another kind.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CFDataGetBytePtr(theData: CFDataRef) -> *const UInt8 {
    object::get(theData).map_or(null(), |data| data.0.start)
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CFDataGetLength(theData: CFDataRef) -> CFIndex {
    object::get(theData).map_or(0, |data| data.0.len as CFIndex)
}
