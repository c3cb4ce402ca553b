//! The basic types, and what can be done to an object of any kind.

use super::super::object::{self, Class, Kind, immortal};
use super::string::CFStringRef;
use std::ffi::c_void;
use std::ptr::null;

pub type Boolean = u8;
pub type UInt8 = u8;
pub type UInt16 = u16;
pub type UInt32 = u32;
pub type UInt64 = u64;
pub type SInt8 = i8;
pub type SInt16 = i16;
pub type SInt32 = i32;
pub type SInt64 = i64;
pub type Float32 = f32;
pub type Float64 = f64;
pub type OSType = u32;
pub type CFIndex = isize;
pub type CFTypeID = usize;
pub type CFHashCode = usize;
/// Any object of this library. Any thread may retain or release an object. A function that is given null, or an
/// object of the wrong kind, does nothing and returns 0, null or its error code.
pub type CFTypeRef = *const c_void;

/// Objects are always on the C heap, whichever allocator is passed.
#[repr(transparent)]
#[derive(Clone, Copy)]
pub struct CFAllocatorRef(pub *const __CFAllocator);

// SAFETY: the object never changes.
unsafe impl Sync for CFAllocatorRef {}

pub struct __CFAllocator;

impl Class for __CFAllocator {
    const KIND: Kind = Kind::Allocator;
}

#[unsafe(no_mangle)]
pub static vimage_kCFAllocatorDefault: CFAllocatorRef = CFAllocatorRef(null());

/// As the deallocator of `CFDataCreateWithBytesNoCopy`, this leaves the bytes alone.
#[unsafe(no_mangle)]
pub static vimage_kCFAllocatorNull: CFAllocatorRef = CFAllocatorRef(immortal!(__CFAllocator, __CFAllocator));

/// Adds one to the object's reference count, and returns the object.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CFRetain(cf: CFTypeRef) -> CFTypeRef {
    object::retain(cf)
}

/// Takes one from the object's reference count, and at 0 destroys the object. Every release function ignores null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CFRelease(cf: CFTypeRef) {
    object::release(cf);
}

/// Constants and named colour spaces are never destroyed, and their reference count is the largest `CFIndex`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CFGetRetainCount(cf: CFTypeRef) -> CFIndex {
    object::count(cf).try_into().unwrap_or(CFIndex::MAX)
}

/// The kind of an object, to compare with `CFNumberGetTypeID()` and its relatives.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CFGetTypeID(cf: CFTypeRef) -> CFTypeID {
    object::kind(cf).map_or(0, Kind::id)
}

/// Strings, numbers, data, dictionaries, colour spaces and video formats are compared by value. Any other object
/// equals only itself, and null equals nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CFEqual(cf1: CFTypeRef, cf2: CFTypeRef) -> Boolean {
    match CFStringRef(cf1.cast()).c_string() {
        Some(first) => CFStringRef(cf2.cast()).c_string() == Some(first),
        None => object::are_equal(cf1, cf2),
    }
    .into()
}
