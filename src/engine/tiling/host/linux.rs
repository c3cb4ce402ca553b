//! The host process on Linux.

use super::{LOADER_WAIT, Unpinned};
use std::ffi::c_void;
use std::mem::MaybeUninit;
use std::ptr;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU32, AtomicUsize};
use std::time::SystemTime;

/// glibc reserves this for a moment as it gives a thread its own heap, and keeps half.
const THREAD_HEAP_BYTES: usize = 128 << 20;

/// The thread that `wait_for_loader` left waiting, or zero.
static LOADER_PROBE: AtomicUsize = AtomicUsize::new(0);
static EXIT_KEY: AtomicU32 = AtomicU32::new(0);

/// Arranges for `forked` to run in the child of a fork, and `thread_ended` at the end of each watched thread.
pub fn install_hooks(forked: extern "C" fn(), thread_ended: extern "system" fn(*mut c_void)) -> bool {
    let mut key = 0;
    // SAFETY: the library is pinned by now, so both stay callable. "system" is "C" here.
    unsafe {
        let thread_ended =
            std::mem::transmute::<extern "system" fn(*mut c_void), unsafe extern "C" fn(*mut c_void)>(thread_ended);
        if libc::pthread_key_create(&mut key, Some(thread_ended)) != 0 {
            return false;
        }
        EXIT_KEY.store(key, Relaxed);
        libc::pthread_atfork(None, None, Some(forked)) == 0
    }
}

/// Whether this thread's end will be reported. The hooks must be installed.
pub fn is_watched() -> bool {
    // SAFETY: the key exists.
    unsafe { !libc::pthread_getspecific(EXIT_KEY.load(Relaxed)).is_null() }
}

pub fn set_watched(watched: bool) -> bool {
    // SAFETY: the key exists, and its value is never read through.
    unsafe { libc::pthread_setspecific(EXIT_KEY.load(Relaxed), ptr::without_provenance(watched.into())) == 0 }
}

/// Makes `dlclose` leave the code mapped under the pool's threads. A linker flag would not cover a
/// plug-in that links the static library.
pub fn pin_library() -> Result<(), Unpinned> {
    let mut info = MaybeUninit::<libc::Dl_info>::uninit();
    // SAFETY: `dladdr` fills `info` when it succeeds, and `RTLD_NOLOAD` runs no new code.
    unsafe {
        if libc::dladdr(pin_library as *const _, info.as_mut_ptr()) != 0 {
            wait_for_loader()?;
            if libc::dlopen(info.assume_init().dli_fname, libc::RTLD_LAZY | libc::RTLD_NOLOAD | libc::RTLD_NODELETE)
                .is_null()
            {
                // The code is in the main program, which is never unloaded.
                libc::dlerror();
            }
        }
    }
    Ok(())
}

/// Inside `dlclose` it is too late to pin, and trying aborts. Only the loader's lock tells of that, and
/// only to another thread. So one is started that takes the lock and runs none of our code.
fn wait_for_loader() -> Result<(), Unpinned> {
    let deadline = (SystemTime::now() + LOADER_WAIT).duration_since(SystemTime::UNIX_EPOCH).unwrap_or_default();
    let deadline = libc::timespec { tv_sec: deadline.as_secs() as _, tv_nsec: deadline.subsec_nanos().into() };
    let mut probe = LOADER_PROBE.swap(0, Relaxed) as libc::pthread_t;
    // SAFETY: each probe is joined once. It closes a handle of the main program that was opened for it,
    // and a C function that returns an int may be called as one that returns a pointer.
    unsafe {
        let busy = probe != 0 && libc::pthread_tryjoin_np(probe, ptr::null_mut()) != 0 || {
            let close = std::mem::transmute::<
                unsafe extern "C" fn(*mut c_void) -> i32,
                extern "C" fn(*mut c_void) -> *mut c_void,
            >(libc::dlclose);
            let program = libc::dlopen(ptr::null(), libc::RTLD_LAZY);
            if program.is_null()
                || with_signals_blocked(|| libc::pthread_create(&mut probe, ptr::null(), close, program)) != 0
            {
                return Err(Unpinned::NoThreads);
            }
            libc::pthread_timedjoin_np(probe, ptr::null_mut(), &deadline) != 0
        };
        LOADER_PROBE.store(if busy { probe as usize } else { 0 }, Relaxed);
        if busy { Err(Unpinned::LoaderBusy) } else { Ok(()) }
    }
}

/// What the C library takes out of each new thread's stack: mostly the host's thread-local storage.
pub fn stack_overhead() -> usize {
    // SAFETY: glibc's function has this type. The program's headers are mapped for the life of the process.
    unsafe {
        let minimum = libc::dlsym(libc::RTLD_DEFAULT, c"__pthread_get_minstack".as_ptr());
        if minimum.is_null() {
            // A static program has no symbols to look up, and no storage but its own.
            libc::dlerror();
            let headers = ptr::with_exposed_provenance::<libc::Elf64_Phdr>(libc::getauxval(libc::AT_PHDR) as usize);
            let headers = (0..libc::getauxval(libc::AT_PHNUM) as usize).map(|index| headers.add(index).read());
            return headers
                .filter(|header| header.p_type == libc::PT_TLS)
                .map(|tls| (tls.p_memsz + tls.p_align) as usize)
                .sum();
        }
        let mut attributes = MaybeUninit::uninit();
        libc::pthread_attr_init(attributes.as_mut_ptr());
        std::mem::transmute::<*mut c_void, extern "C" fn(*const libc::pthread_attr_t) -> usize>(minimum)(
            attributes.as_ptr(),
        )
    }
}

/// Whether the limits on memory leave ample room for `threads`. A starting thread allocates in ways
/// that abort the process if they fail.
pub fn has_room_for(threads: usize, stack_bytes: usize) -> bool {
    let (written, flags) =
        (threads * (stack_bytes + (1 << 20)), libc::MAP_PRIVATE | libc::MAP_ANONYMOUS | libc::MAP_NORESERVE);
    let reserved = written + threads * THREAD_HEAP_BYTES;
    // SAFETY: the mapping is new, and is removed unused.
    unsafe {
        let start = libc::mmap(ptr::null_mut(), reserved, libc::PROT_NONE, flags, -1, 0);
        if start == libc::MAP_FAILED {
            return false;
        }
        let writable = libc::mprotect(start, written, libc::PROT_READ | libc::PROT_WRITE) == 0;
        libc::munmap(start, reserved);
        writable
    }
}

/// Threads started by `spawn` inherit a mask that leaves the host's signals to the host's threads.
pub fn with_signals_blocked<T>(spawn: impl FnOnce() -> T) -> T {
    let (mut blocked, mut previous) = (MaybeUninit::uninit(), MaybeUninit::uninit());
    // SAFETY: each set is filled before it is read.
    unsafe {
        libc::sigfillset(blocked.as_mut_ptr());
        for fault in [libc::SIGSEGV, libc::SIGBUS, libc::SIGILL, libc::SIGFPE] {
            libc::sigdelset(blocked.as_mut_ptr(), fault);
        }
        libc::pthread_sigmask(libc::SIG_BLOCK, blocked.as_ptr(), previous.as_mut_ptr());
        let result = spawn();
        libc::pthread_sigmask(libc::SIG_SETMASK, previous.as_ptr(), ptr::null_mut());
        result
    }
}
