//! What the host process must be protected from once the library has threads.

pub use platform::*;

#[cfg(unix)]
mod platform {
    use std::mem::MaybeUninit;
    use std::ptr;

    pub fn on_fork_in_child(handler: extern "C" fn()) -> bool {
        // SAFETY: glibc drops the handler if its library is unloaded, and musl never unloads one.
        unsafe { libc::pthread_atfork(None, None, Some(handler)) == 0 }
    }

    /// Makes `dlclose` leave the code mapped under the pool's threads. A linker flag would not
    /// cover a plug-in that links the static library.
    pub fn keep_library_loaded() -> bool {
        let mut info = MaybeUninit::<libc::Dl_info>::uninit();
        // SAFETY: `dladdr` fills `info` when it succeeds, and `RTLD_NOLOAD` runs no new code.
        unsafe {
            if libc::dladdr(keep_library_loaded as *const _, info.as_mut_ptr()) != 0 {
                let flags = libc::RTLD_LAZY | libc::RTLD_NOLOAD | libc::RTLD_NODELETE;
                if libc::dlopen(info.assume_init().dli_fname, flags).is_null() {
                    // The code is in the main program, which is never unloaded.
                    libc::dlerror();
                }
            }
        }
        true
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
}

#[cfg(windows)]
mod platform {
    use std::ffi::c_void;

    #[link(name = "kernel32")]
    unsafe extern "system" {
        fn GetModuleHandleExW(flags: u32, name: *const u16, module: *mut *mut c_void) -> i32;
    }

    pub fn on_fork_in_child(_handler: extern "C" fn()) -> bool {
        true
    }

    /// Makes `FreeLibrary` leave the code mapped under the pool's threads.
    pub fn keep_library_loaded() -> bool {
        const PIN: u32 = 1;
        const FROM_ADDRESS: u32 = 4;
        let mut module = std::ptr::null_mut();
        // SAFETY: with `FROM_ADDRESS` the name is any address inside the module, and is not read.
        unsafe { GetModuleHandleExW(PIN | FROM_ADDRESS, keep_library_loaded as *const u16, &mut module) != 0 }
    }

    pub fn with_signals_blocked<T>(spawn: impl FnOnce() -> T) -> T {
        spawn()
    }
}
