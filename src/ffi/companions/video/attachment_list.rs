//! The values that are attached to a pixel buffer, by key. Threads may share the list.

use super::super::object::Held;
use super::constants::CVAttachmentMode;
use std::ffi::c_void;
use std::sync::{Mutex, MutexGuard, PoisonError};

struct Attachment {
    key: &'static str,
    value: Held<c_void>,
    mode: CVAttachmentMode,
}

#[derive(Default)]
pub(in crate::ffi) struct AttachmentList(Mutex<Vec<Attachment>>);

impl AttachmentList {
    fn locked(&self) -> MutexGuard<'_, Vec<Attachment>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn is_empty(&self) -> bool {
        self.locked().is_empty()
    }

    /// Without a value, or without the memory for one, the key is only removed.
    pub fn set(&self, key: &'static str, value: Option<Held<c_void>>, mode: CVAttachmentMode) {
        let mut list = self.locked();
        let replaced = list.iter().position(|attachment| attachment.key == key).map(|index| list.swap_remove(index));
        if list.try_reserve(1).is_ok() {
            list.extend(value.map(|value| Attachment { key, value, mode }));
        }
        // Releasing the old value may run a callback, which may come back here.
        drop((list, replaced));
    }

    /// The value is not retained.
    pub fn get(&self, key: &str) -> Option<(*const c_void, CVAttachmentMode)> {
        let list = self.locked();
        let attachment = list.iter().find(|attachment| attachment.key == key)?;
        Some((attachment.value.pointer(), attachment.mode))
    }
}
