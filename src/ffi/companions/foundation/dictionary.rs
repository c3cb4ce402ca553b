//! The exports for dictionaries.

use super::super::object::{self, Kind};
use super::base::*;
use super::dictionary_entries::*;
use std::ffi::c_void;
use std::ptr::null;

/// Keys and values. Finding a key compares it with each key in turn, so a dictionary suits tens of entries, not
/// thousands. Threads may share a dictionary while no thread changes it.
pub type CFDictionaryRef = *const __CFDictionary;
/// The functions that change a dictionary ignore one that is not mutable. They change nothing if memory runs out.
pub type CFMutableDictionaryRef = *mut __CFDictionary;
pub type CFDictionaryApplierFunction =
    Option<unsafe extern "C" fn(key: *const c_void, value: *const c_void, context: *mut c_void)>;

unsafe fn empty(
    keys: *const CFDictionaryKeyCallBacks,
    values: *const CFDictionaryValueCallBacks,
    is_mutable: bool,
) -> __CFDictionary {
    let keys = if keys.is_null() { Default::default() } else { keys.read_unaligned() };
    let values = if values.is_null() { Default::default() } else { values.read_unaligned() };
    __CFDictionary::new(keys.without_hash(), values, is_mutable)
}

unsafe fn mutable<'a>(dictionary: CFMutableDictionaryRef) -> Option<&'a __CFDictionary> {
    object::get(dictionary).filter(|dictionary| dictionary.is_mutable)
}

/// With null callbacks, the dictionary retains nothing and compares keys by address. If a key is repeated, its first
/// value is kept.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CFDictionaryCreate(
    allocator: CFAllocatorRef,
    keys: *mut *const c_void,
    values: *mut *const c_void,
    numValues: CFIndex,
    keyCallBacks: *const CFDictionaryKeyCallBacks,
    valueCallBacks: *const CFDictionaryValueCallBacks,
) -> CFDictionaryRef {
    object::create_or_null(|| {
        let count =
            usize::try_from(numValues).ok().filter(|&count| count == 0 || !(keys.is_null() || values.is_null()))?;
        let dictionary = empty(keyCallBacks, valueCallBacks, false);
        for (key, value) in
            (0..count).map(|index| (keys.add(index).read_unaligned(), values.add(index).read_unaligned()))
        {
            if dictionary.get(key).is_none() {
                dictionary.set(key, value).ok()?;
            }
        }
        Some(dictionary)
    })
}

/// An empty dictionary. `capacity` must not be negative, and is no limit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CFDictionaryCreateMutable(
    allocator: CFAllocatorRef,
    capacity: CFIndex,
    keyCallBacks: *const CFDictionaryKeyCallBacks,
    valueCallBacks: *const CFDictionaryValueCallBacks,
) -> CFMutableDictionaryRef {
    object::create_or_null(|| (capacity >= 0).then(|| empty(keyCallBacks, valueCallBacks, true)))
}

/// The copy retains the same keys and values.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CFDictionaryCreateCopy(
    allocator: CFAllocatorRef,
    theDict: CFDictionaryRef,
) -> CFDictionaryRef {
    object::create_or_null(|| object::get(theDict)?.copy(false).ok())
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CFDictionaryCreateMutableCopy(
    allocator: CFAllocatorRef,
    capacity: CFIndex,
    theDict: CFDictionaryRef,
) -> CFMutableDictionaryRef {
    object::create_or_null(|| object::get(theDict).filter(|_| capacity >= 0)?.copy(true).ok())
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CFDictionaryGetCount(theDict: CFDictionaryRef) -> CFIndex {
    object::get(theDict).map_or(0, |dictionary| dictionary.len() as CFIndex)
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CFDictionaryContainsKey(theDict: CFDictionaryRef, key: *const c_void) -> Boolean {
    vimage_CFDictionaryGetValueIfPresent(theDict, key, std::ptr::null_mut())
}

/// The key's value, which is not retained, or null if the key is absent.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CFDictionaryGetValue(theDict: CFDictionaryRef, key: *const c_void) -> *const c_void {
    object::get(theDict).and_then(|dictionary| dictionary.get(key)).unwrap_or(null())
}

/// Answers whether the key is present, and if so writes its value to `value`, which may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CFDictionaryGetValueIfPresent(
    theDict: CFDictionaryRef,
    key: *const c_void,
    value: *mut *const c_void,
) -> Boolean {
    let found = object::get(theDict).and_then(|dictionary| dictionary.get(key));
    if let Some(found) = found.filter(|_| !value.is_null()) {
        value.write_unaligned(found);
    }
    found.is_some().into()
}

/// Fills two arrays of `CFDictionaryGetCount` elements. Either array may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CFDictionaryGetKeysAndValues(
    theDict: CFDictionaryRef,
    keys: *mut *const c_void,
    values: *mut *const c_void,
) {
    for (index, (key, value)) in object::get(theDict).into_iter().flat_map(|dictionary| dictionary.iter()).enumerate() {
        for (array, item) in [(keys, key), (values, value)].into_iter().filter(|(array, _)| !array.is_null()) {
            array.add(index).write_unaligned(item);
        }
    }
}

/// Calls `applier` with each key and its value.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CFDictionaryApplyFunction(
    theDict: CFDictionaryRef,
    applier: CFDictionaryApplierFunction,
    context: *mut c_void,
) {
    if let Some((dictionary, applier)) = object::get(theDict).zip(applier) {
        dictionary.iter().take(dictionary.len()).for_each(|(key, value)| applier(key, value, context));
    }
}

/// Adds the key, or replaces its value.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CFDictionarySetValue(
    theDict: CFMutableDictionaryRef,
    key: *const c_void,
    value: *const c_void,
) {
    mutable(theDict).map(|dictionary| dictionary.set(key, value));
}

/// Does nothing if the key is present.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CFDictionaryAddValue(
    theDict: CFMutableDictionaryRef,
    key: *const c_void,
    value: *const c_void,
) {
    if vimage_CFDictionaryContainsKey(theDict, key) == 0 {
        vimage_CFDictionarySetValue(theDict, key, value);
    }
}

/// Does nothing if the key is absent.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CFDictionaryReplaceValue(
    theDict: CFMutableDictionaryRef,
    key: *const c_void,
    value: *const c_void,
) {
    if vimage_CFDictionaryContainsKey(theDict, key) != 0 {
        vimage_CFDictionarySetValue(theDict, key, value);
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CFDictionaryRemoveValue(theDict: CFMutableDictionaryRef, key: *const c_void) {
    mutable(theDict).into_iter().for_each(|dictionary| dictionary.remove(key));
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CFDictionaryRemoveAllValues(theDict: CFMutableDictionaryRef) {
    drop(mutable(theDict).map(|dictionary| dictionary.take_all()));
}

#[unsafe(no_mangle)]
pub extern "C" fn vimage_CFDictionaryGetTypeID() -> CFTypeID {
    Kind::Dictionary.id()
}
