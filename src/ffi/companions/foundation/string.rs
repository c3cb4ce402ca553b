//! Strings that never change: the constants, those of `CFSTR`, and copies of C strings.

use super::super::object::{self, Class, Kind};
use super::base::*;
use crate::engine::memory;
use std::borrow::Cow;
use std::ffi::{CStr, c_char};
use std::ptr::null;

pub type CFStringEncoding = u32;

/// The values of `CFStringEncoding`. The functions refuse any other encoding.
pub const kCFStringEncodingASCII: u32 = 0x0600;
pub const kCFStringEncodingUTF8: u32 = 0x0800_0100;

/// A string, which never changes. Compare strings with `CFEqual`.
#[repr(transparent)]
#[derive(Clone, Copy)]
pub struct CFStringRef(pub *const __CFString);

// SAFETY: the object never changes.
unsafe impl Sync for CFStringRef {}

/// UTF-8, and then a zero.
pub struct __CFString(pub(in crate::ffi) Cow<'static, [u8]>);

impl Class for __CFString {
    const KIND: Kind = Kind::String;
}

impl CFStringRef {
    pub(in crate::ffi) const NULL: Self = Self(null());

    pub(in crate::ffi) unsafe fn c_string<'a>(self) -> Option<&'a CStr> {
        object::get(self.0).map(|string| CStr::from_ptr(string.0.as_ptr().cast())).or_else(|| object::literal(self.0))
    }

    pub(in crate::ffi) unsafe fn text<'a>(self) -> Option<&'a str> {
        self.c_string()?.to_str().ok()
    }
}

/// A new constant.
macro_rules! string {
    ($text:literal) => {
        CFStringRef($crate::ffi::companions::object::immortal!(
            __CFString,
            __CFString(std::borrow::Cow::Borrowed(concat!($text, "\0").as_bytes()))
        ))
    };
}
pub(in crate::ffi) use string;

fn is_in(text: &CStr, encoding: CFStringEncoding) -> bool {
    match encoding {
        kCFStringEncodingASCII => text.to_bytes().is_ascii(),
        kCFStringEncodingUTF8 => text.to_str().is_ok(),
        _ => false,
    }
}

/// Copies the text. The result is null if `cStr` is not valid in `encoding`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CFStringCreateWithCString(
    alloc: CFAllocatorRef,
    cStr: *const c_char,
    encoding: CFStringEncoding,
) -> CFStringRef {
    CFStringRef(object::create_or_null(|| {
        let text = (!cStr.is_null()).then(|| CStr::from_ptr(cStr)).filter(|text| is_in(text, encoding))?;
        Some(__CFString(memory::copied(text.to_bytes_with_nul()).ok()?.into()))
    }))
}

/// The string's length in UTF-16 units.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CFStringGetLength(theString: CFStringRef) -> CFIndex {
    theString.text().map_or(0, |text| text.encode_utf16().count() as CFIndex)
}

/// The string's own text, or null if `encoding` cannot hold the text.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CFStringGetCStringPtr(
    theString: CFStringRef,
    encoding: CFStringEncoding,
) -> *const c_char {
    theString.c_string().filter(|text| is_in(text, encoding)).map_or(null(), CStr::as_ptr)
}

/// Copies the text and a final zero into `buffer`. If they do not fit, or `encoding` cannot hold the text, the
/// function writes nothing and returns false.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CFStringGetCString(
    theString: CFStringRef,
    buffer: *mut c_char,
    bufferSize: CFIndex,
    encoding: CFStringEncoding,
) -> Boolean {
    let fits = |text: &&CStr| !buffer.is_null() && (text.count_bytes() as CFIndex) < bufferSize;
    let text = theString.c_string().filter(fits).filter(|text| is_in(text, encoding));
    text.inspect(|text| buffer.copy_from(text.as_ptr(), text.count_bytes() + 1)).is_some().into()
}

#[unsafe(no_mangle)]
pub extern "C" fn vimage_CFStringGetTypeID() -> CFTypeID {
    Kind::String.id()
}
