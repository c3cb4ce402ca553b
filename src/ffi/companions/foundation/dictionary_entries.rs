//! What a dictionary holds, and the callbacks through which it retains and compares that.

use super::super::object::{self, Class, Kind};
use super::base::*;
use super::string::CFStringRef;
use crate::engine::error::Result;
use crate::engine::memory;
use std::cell::UnsafeCell;
use std::ffi::c_void;

pub type CFDictionaryRetainCallBack =
    Option<unsafe extern "C" fn(allocator: CFAllocatorRef, value: *const c_void) -> *const c_void>;
pub type CFDictionaryReleaseCallBack = Option<unsafe extern "C" fn(allocator: CFAllocatorRef, value: *const c_void)>;
pub type CFDictionaryCopyDescriptionCallBack = Option<unsafe extern "C" fn(value: *const c_void) -> CFStringRef>;
pub type CFDictionaryEqualCallBack =
    Option<unsafe extern "C" fn(value1: *const c_void, value2: *const c_void) -> Boolean>;
pub type CFDictionaryHashCallBack = Option<unsafe extern "C" fn(value: *const c_void) -> CFHashCode>;

/// Any callback may be null. Without `equal`, keys are compared by address. `copyDescription` and `hash` are never
/// called.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct CFDictionaryKeyCallBacks {
    pub version: CFIndex,
    pub retain: CFDictionaryRetainCallBack,
    pub release: CFDictionaryReleaseCallBack,
    pub copyDescription: CFDictionaryCopyDescriptionCallBack,
    pub equal: CFDictionaryEqualCallBack,
    pub hash: CFDictionaryHashCallBack,
}

/// Any callback may be null. `equal` serves `CFEqual` on two dictionaries.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct CFDictionaryValueCallBacks {
    pub version: CFIndex,
    pub retain: CFDictionaryRetainCallBack,
    pub release: CFDictionaryReleaseCallBack,
    pub copyDescription: CFDictionaryCopyDescriptionCallBack,
    pub equal: CFDictionaryEqualCallBack,
}

unsafe extern "C" fn retain_object(allocator: CFAllocatorRef, value: *const c_void) -> *const c_void {
    object::retain(value)
}

unsafe extern "C" fn release_object(allocator: CFAllocatorRef, value: *const c_void) {
    object::release(value);
}

/// Keys are objects, which the dictionary retains and compares with `CFEqual`.
#[unsafe(no_mangle)]
pub static vimage_kCFTypeDictionaryKeyCallBacks: CFDictionaryKeyCallBacks = CFDictionaryKeyCallBacks {
    version: 0,
    retain: Some(retain_object),
    release: Some(release_object),
    copyDescription: None,
    equal: Some(vimage_CFEqual),
    hash: None,
};

/// The same as `kCFTypeDictionaryKeyCallBacks`, since no string can change.
#[unsafe(no_mangle)]
pub static vimage_kCFCopyStringDictionaryKeyCallBacks: CFDictionaryKeyCallBacks = vimage_kCFTypeDictionaryKeyCallBacks;

/// Values are objects, which the dictionary retains.
#[unsafe(no_mangle)]
pub static vimage_kCFTypeDictionaryValueCallBacks: CFDictionaryValueCallBacks = CFDictionaryValueCallBacks {
    version: 0,
    retain: Some(retain_object),
    release: Some(release_object),
    copyDescription: None,
    equal: Some(vimage_CFEqual),
};

impl CFDictionaryKeyCallBacks {
    pub(super) fn without_hash(self) -> CFDictionaryValueCallBacks {
        let Self { version, retain, release, copyDescription, equal, .. } = self;
        CFDictionaryValueCallBacks { version, retain, release, copyDescription, equal }
    }
}

impl CFDictionaryValueCallBacks {
    unsafe fn retained(&self, item: CFTypeRef) -> CFTypeRef {
        self.retain.map_or(item, |retain| retain(vimage_kCFAllocatorDefault, item))
    }

    unsafe fn give_up(&self, item: CFTypeRef) {
        self.release.into_iter().for_each(|release| release(vimage_kCFAllocatorDefault, item));
    }

    unsafe fn are_equal(&self, first: CFTypeRef, second: CFTypeRef) -> bool {
        first == second || self.equal.is_some_and(|equal| equal(first, second) != 0)
    }
}

type Entry = (CFTypeRef, CFTypeRef);

/// A callback may use the dictionary that called it, so `entries` is never borrowed during one.
pub struct __CFDictionary {
    entries: UnsafeCell<Vec<Entry>>,
    keys: CFDictionaryValueCallBacks,
    values: CFDictionaryValueCallBacks,
    pub(super) is_mutable: bool,
}

impl Class for __CFDictionary {
    const KIND: Kind = Kind::Dictionary;

    fn equals(&self, other: &Self) -> bool {
        // SAFETY: each dictionary's callbacks suit its entries, and no thread changes one while another reads it.
        unsafe {
            let is_in_other = |(key, value)| other.get(key).is_some_and(|found| self.values.are_equal(value, found));
            self.len() == other.len() && self.has_callbacks_of(other) && self.iter().all(is_in_other)
        }
    }
}

impl __CFDictionary {
    pub(super) fn new(keys: CFDictionaryValueCallBacks, values: CFDictionaryValueCallBacks, is_mutable: bool) -> Self {
        Self { entries: UnsafeCell::default(), keys, values, is_mutable }
    }

    /// An empty one for objects, which only the library can change.
    pub(in crate::ffi) fn of_objects() -> Self {
        Self::new(vimage_kCFTypeDictionaryValueCallBacks, vimage_kCFTypeDictionaryValueCallBacks, false)
    }

    /// One dictionary's callbacks could not read what another holds.
    fn has_callbacks_of(&self, other: &Self) -> bool {
        let comparisons =
            |one: &Self| [one.keys, one.values].map(|callbacks| callbacks.equal.map(|equal| equal as usize));
        comparisons(self) == comparisons(other)
    }

    pub(in crate::ffi) unsafe fn len(&self) -> usize {
        (*self.entries.get()).len()
    }

    /// The keys and values, which are not retained.
    pub(in crate::ffi) unsafe fn iter(&self) -> impl Iterator<Item = Entry> {
        (0..).map_while(|index| (*self.entries.get()).as_slice().get(index).copied())
    }

    unsafe fn position(&self, key: CFTypeRef) -> Option<usize> {
        self.iter().position(|(own, _)| self.keys.are_equal(own, key))
    }

    pub(in crate::ffi) unsafe fn get(&self, key: CFTypeRef) -> Option<CFTypeRef> {
        self.iter().find(|&(own, _)| self.keys.are_equal(own, key)).map(|(_, value)| value)
    }

    /// Adds the key, or replaces its value. Without memory, nothing changes.
    pub(in crate::ffi) unsafe fn set(&self, key: CFTypeRef, value: CFTypeRef) -> Result {
        let entry = (self.keys.retained(key), self.values.retained(value));
        let Some(own) = self.position(key).and_then(|index| (*self.entries.get()).as_mut_slice().get_mut(index)) else {
            return memory::push(&mut *self.entries.get(), entry).inspect_err(|_| self.give_up(entry));
        };
        self.give_up(std::mem::replace(own, entry));
        Ok(())
    }

    pub(in crate::ffi) unsafe fn remove(&self, key: CFTypeRef) {
        if let Some(index) = self.position(key).filter(|&index| index < self.len()) {
            let entry = (*self.entries.get()).remove(index);
            self.give_up(entry);
        }
    }

    /// Empties the dictionary. Dropping the result releases what it held.
    pub(in crate::ffi) unsafe fn take_all(&self) -> Self {
        Self { entries: std::mem::take(&mut *self.entries.get()).into(), ..*self }
    }

    pub(in crate::ffi) unsafe fn copy(&self, is_mutable: bool) -> Result<Self> {
        let mut copy = Self::new(self.keys, self.values, is_mutable);
        *copy.entries.get_mut() = memory::reserved(self.len())?;
        for (key, value) in self.iter().take(self.len()) {
            copy.entries.get_mut().push((self.keys.retained(key), self.values.retained(value)));
        }
        Ok(copy)
    }

    unsafe fn give_up(&self, (key, value): Entry) {
        self.keys.give_up(key);
        self.values.give_up(value);
    }
}

impl Drop for __CFDictionary {
    fn drop(&mut self) {
        // SAFETY: the callbacks suit the entries, each of which was retained once.
        std::mem::take(self.entries.get_mut()).into_iter().for_each(|entry| unsafe { self.give_up(entry) });
    }
}
