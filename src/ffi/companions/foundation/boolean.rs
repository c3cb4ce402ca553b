//! True and false, as objects.

use super::super::object::{self, Class, Kind, immortal};
use super::base::*;

#[repr(transparent)]
#[derive(Clone, Copy)]
pub struct CFBooleanRef(pub *const __CFBoolean);

// SAFETY: the object never changes.
unsafe impl Sync for CFBooleanRef {}

pub struct __CFBoolean(bool);

impl Class for __CFBoolean {
    const KIND: Kind = Kind::Boolean;
}

#[unsafe(no_mangle)]
pub static vimage_kCFBooleanTrue: CFBooleanRef = CFBooleanRef(immortal!(__CFBoolean, __CFBoolean(true)));

#[unsafe(no_mangle)]
pub static vimage_kCFBooleanFalse: CFBooleanRef = CFBooleanRef(immortal!(__CFBoolean, __CFBoolean(false)));

#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CFBooleanGetValue(boolean: CFBooleanRef) -> Boolean {
    object::get(boolean.0).is_some_and(|boolean| boolean.0).into()
}

#[unsafe(no_mangle)]
pub extern "C" fn vimage_CFBooleanGetTypeID() -> CFTypeID {
    Kind::Boolean.id()
}
