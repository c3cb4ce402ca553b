//! The host process on Windows.

use super::{LOADER_WAIT, Unpinned};
use std::ffi::{c_char, c_void};
use std::ptr;
use std::sync::OnceLock;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicPtr, AtomicU32};

type Handle = *mut c_void;
type Callback = extern "system" fn(*mut c_void);

#[link(name = "kernel32")]
unsafe extern "system" {
    fn CloseHandle(handle: Handle) -> i32;
    fn CreateThread(
        security: *const c_void,
        stack: usize,
        start: *const c_void,
        argument: *mut c_void,
        flags: u32,
        id: *mut u32,
    ) -> Handle;
    safe fn FlsAlloc(callback: Callback) -> u32;
    safe fn FlsGetValue(index: u32) -> *mut c_void;
    safe fn FlsSetValue(index: u32, value: *const c_void) -> i32;
    fn GetModuleHandleA(name: *const c_char) -> Handle;
    fn GetModuleHandleExW(flags: u32, name: *const u16, module: *mut Handle) -> i32;
    fn GetProcAddress(module: Handle, name: *const c_char) -> *const c_void;
    fn WaitForSingleObject(handle: Handle, milliseconds: u32) -> u32;
}

/// The thread that `wait_for_loader` left waiting, or null.
static LOADER_PROBE: AtomicPtr<c_void> = AtomicPtr::new(ptr::null_mut());
static EXIT_SLOT: AtomicU32 = AtomicU32::new(0);
static THREAD_ENDED: OnceLock<Callback> = OnceLock::new();

/// A function of a system library, by its own address. A linked name would be a stub in this library.
fn system_function(library: &std::ffi::CStr, name: &std::ffi::CStr) -> *const c_void {
    // SAFETY: both are C strings.
    unsafe { GetProcAddress(GetModuleHandleA(library.as_ptr()), name.as_ptr()) }
}

/// Arranges for `thread_ended` to run at the end of each watched thread.
pub fn install_hooks(_forked: extern "C" fn(), thread_ended: Callback) -> bool {
    // When the process ends its other threads are killed first, perhaps holding the pool's locks.
    extern "system" fn unless_process_is_ending(value: *mut c_void) {
        let is_ending = system_function(c"ntdll", c"RtlDllShutdownInProgress");
        // SAFETY: this is the function's type.
        if !is_ending.is_null()
            && unsafe { std::mem::transmute::<*const c_void, extern "system" fn() -> u8>(is_ending)() } == 0
        {
            THREAD_ENDED.get().inspect(|callback| callback(value));
        }
    }
    THREAD_ENDED.get_or_init(|| thread_ended);
    EXIT_SLOT.store(FlsAlloc(unless_process_is_ending), Relaxed);
    EXIT_SLOT.load(Relaxed) != u32::MAX
}

/// Whether this thread's end will be reported. The hooks must be installed.
pub fn is_watched() -> bool {
    !FlsGetValue(EXIT_SLOT.load(Relaxed)).is_null()
}

pub fn set_watched(watched: bool) -> bool {
    FlsSetValue(EXIT_SLOT.load(Relaxed), ptr::without_provenance(watched.into())) != 0
}

/// Makes `FreeLibrary` leave the code mapped under the pool's threads.
pub fn pin_library() -> Result<(), Unpinned> {
    const PIN: u32 = 1;
    const FROM_ADDRESS: u32 = 4;
    wait_for_loader()?;
    // SAFETY: with `FROM_ADDRESS` the name is any address inside the module, and is not read.
    let pinned = unsafe { GetModuleHandleExW(PIN | FROM_ADDRESS, pin_library as *const u16, &mut ptr::null_mut()) };
    if pinned != 0 { Ok(()) } else { Err(Unpinned::NoThreads) }
}

/// Inside `FreeLibrary` it is too late to pin. No thread begins while the loader is busy, so one is
/// started that runs none of our code.
fn wait_for_loader() -> Result<(), Unpinned> {
    // SAFETY: each probe's handle is closed once. `Sleep` takes one argument, and the exit code is not read.
    unsafe {
        let has_ended = |probe: Handle, milliseconds: u32| {
            let ended = WaitForSingleObject(probe, milliseconds) == 0 && CloseHandle(probe) != 0;
            LOADER_PROBE.store(if ended { ptr::null_mut() } else { probe }, Relaxed);
            if ended { Ok(()) } else { Err(Unpinned::LoaderBusy) }
        };
        let earlier = LOADER_PROBE.load(Relaxed);
        if !earlier.is_null() {
            has_ended(earlier, 0)?;
        }
        let probe =
            CreateThread(ptr::null(), 0, system_function(c"kernel32", c"Sleep"), ptr::null_mut(), 0, ptr::null_mut());
        if probe.is_null() { Err(Unpinned::NoThreads) } else { has_ended(probe, LOADER_WAIT.as_millis() as u32) }
    }
}

/// Thread-local storage is not on the stack here.
pub fn stack_overhead() -> usize {
    0
}

pub fn has_room_for(_threads: usize, _stack_bytes: usize) -> bool {
    true
}

pub fn with_signals_blocked<T>(spawn: impl FnOnce() -> T) -> T {
    spawn()
}
