//! The library is built on a Mac only to be compared with Apple's, so the caller's thread does all the work.

use super::Unpinned;
use std::ffi::c_void;

pub fn has_room_for(_threads: usize, _stack_bytes: usize) -> bool {
    false
}

pub fn pin_library() -> Result<(), Unpinned> {
    Err(Unpinned::NoThreads)
}

pub fn install_hooks(_forked: extern "C" fn(), _thread_ended: extern "system" fn(*mut c_void)) -> bool {
    false
}

pub fn is_watched() -> bool {
    false
}

pub fn set_watched(_watched: bool) -> bool {
    false
}

pub fn stack_overhead() -> usize {
    0
}

pub fn with_signals_blocked<T>(spawn: impl FnOnce() -> T) -> T {
    spawn()
}
