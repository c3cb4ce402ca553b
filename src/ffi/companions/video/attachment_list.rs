//! The values that are attached to a pixel buffer, by key. Threads may share the list.

use super::super::foundation::{__CFDictionary, CFDictionaryRef, CFStringRef, CFTypeRef};
use super::super::object::Held;
use super::constants::*;
use std::ffi::c_void;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// A dictionary for each `CVAttachmentMode`, made when it is first needed.
type Dictionaries = [Option<Held<__CFDictionary>>; 2];

/// Releasing a value may run a callback that comes back to the list, so no last release happens under the lock.
#[derive(Default)]
pub(in crate::ffi) struct AttachmentList(Mutex<Dictionaries>);

/// None if there is no memory, or no such mode.
fn dictionary(dictionaries: &mut Dictionaries, mode: CVAttachmentMode) -> Option<&Held<__CFDictionary>> {
    let slot = dictionaries.get_mut(mode as usize)?;
    if slot.is_none() {
        *slot = Held::new(__CFDictionary::of_objects()).ok();
    }
    slot.as_ref()
}

unsafe fn find(dictionaries: &Dictionaries, key: CFStringRef) -> Option<(Held<c_void>, CVAttachmentMode)> {
    (0..)
        .zip(dictionaries)
        .find_map(|(mode, dictionary)| Some((Held::any(dictionary.as_ref()?.get(key.0.cast())?)?, mode)))
}

impl AttachmentList {
    fn locked(&self) -> MutexGuard<'_, Dictionaries> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub unsafe fn is_empty(&self) -> bool {
        self.locked().iter().flatten().all(|dictionary| dictionary.len() == 0)
    }

    /// If `value` is no object, or there is no memory, the key is only removed. An unknown mode propagates.
    pub unsafe fn set(&self, key: CFStringRef, value: CFTypeRef, mode: CVAttachmentMode) {
        let Some(key) = key.c_string().and_then(|_| Held::any(key.0)) else { return };
        let (value, mut dictionaries) = (Held::any(value), self.locked());
        let replaced = find(&dictionaries, CFStringRef(key.pointer()));
        dictionaries.iter().flatten().for_each(|dictionary| dictionary.remove(key.pointer().cast()));
        if let Some(value) = &value
            && let Some(dictionary) = dictionary(&mut dictionaries, mode.min(kCVAttachmentMode_ShouldPropagate))
        {
            dictionary.set(key.pointer().cast(), value.pointer()).ok();
        }
        drop((dictionaries, replaced));
    }

    pub unsafe fn set_all(&self, attachments: &__CFDictionary, mode: CVAttachmentMode) {
        // `attachments` may be one of this list's own dictionaries.
        if let Ok(copy) = attachments.copy(false) {
            copy.iter().for_each(|(key, value)| self.set(CFStringRef(key.cast()), value, mode));
        }
    }

    pub unsafe fn get(&self, key: CFStringRef) -> Option<(Held<c_void>, CVAttachmentMode)> {
        find(&self.locked(), key)
    }

    /// The list's own dictionary, which shows later changes too.
    pub fn view(&self, mode: CVAttachmentMode) -> Option<CFDictionaryRef> {
        dictionary(&mut self.locked(), mode).map(|dictionary| dictionary.pointer().cast_const())
    }

    /// None if there are no attachments with this mode.
    pub unsafe fn copy(&self, mode: CVAttachmentMode) -> Option<__CFDictionary> {
        self.locked().get(mode as usize)?.as_ref().filter(|dictionary| dictionary.len() > 0)?.copy(false).ok()
    }

    pub unsafe fn clear(&self) {
        let removed = self.locked().each_ref().map(|dictionary| dictionary.as_ref().map(|held| held.take_all()));
        drop(removed);
    }
}
