//! The providers of images' bytes.

use super::super::bytes::Bytes;
use super::super::foundation::{CFDataRef, data_with_copy};
use super::super::object::{self, Class, Held, Kind};
use crate::simd::Input;
use std::ffi::c_void;
use std::ptr::{null, null_mut};

pub type CGDataProviderRef = *mut CGDataProvider;
pub type CGDataProviderReleaseDataCallback =
    Option<unsafe extern "C" fn(info: *mut c_void, data: *const c_void, size: usize)>;

/// The bytes, and how many zeros a copy of them ends with. Those stand for a last row's padding that is not in memory.
pub struct CGDataProvider(pub(in crate::ffi) Bytes, pub(in crate::ffi) usize);

impl Class for CGDataProvider {
    const KIND: Kind = Kind::Provider;
}

/// The bytes are not copied. The last release calls `releaseData`, if there is one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CGDataProviderCreateWithData(
    info: *mut c_void,
    data: *const c_void,
    size: usize,
    releaseData: CGDataProviderReleaseDataCallback,
) -> CGDataProviderRef {
    if data.is_null() {
        return null_mut();
    }
    let release = move || releaseData.into_iter().for_each(|release| release(info, data, size));
    object::create_or_null(|| Some(CGDataProvider(Bytes::new(data.cast(), size, release).ok()?, 0)))
}

/// Retains the data.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CGDataProviderCreateWithCFData(data: CFDataRef) -> CGDataProviderRef {
    object::create_or_null(|| {
        let data = Held::retaining(data)?;
        Some(CGDataProvider(Bytes::new(data.0.start, data.0.len, move || drop(data)).ok()?, 0))
    })
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CGDataProviderCopyData(provider: CGDataProviderRef) -> CFDataRef {
    object::get(provider).map_or(null(), |provider| data_with_copy(Input::of(provider.0.as_slice()), provider.1))
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CGDataProviderRelease(provider: CGDataProviderRef) {
    object::release(provider);
}
