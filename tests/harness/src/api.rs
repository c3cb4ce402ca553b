//! The exports, as the cases call them: this library's, or after `load` another vImage's.

#![allow(non_snake_case, clippy::missing_safety_doc, clippy::too_many_arguments, reason = "they are the exports")]

use std::ffi::{CString, c_char, c_int, c_long, c_uint, c_ulong, c_void};
use std::sync::OnceLock;

mod own {
    pub use vimage::companions::{foundation::*, graphics::*, video::*};
    pub use vimage::*;
}
pub use own::*;

include!(concat!(env!("OUT_DIR"), "/wrappers.rs"));

/// The exit status of a process that needs a name which the other library lacks.
pub const MISSING: i32 = 3;

static HANDLES: OnceLock<Vec<usize>> = OnceLock::new();

/// From now on, names are looked up in these libraries.
pub fn load(paths: &[String]) -> Result<(), String> {
    let open = |path: &String| {
        let name = CString::new(path.as_str()).map_err(|error| error.to_string())?;
        // SAFETY: the user vouches for the library, and a failure has a message.
        unsafe {
            let handle = libc::dlopen(name.as_ptr(), libc::RTLD_NOW | libc::RTLD_LOCAL);
            let message = || std::ffi::CStr::from_ptr(libc::dlerror()).to_string_lossy().into_owned();
            if handle.is_null() { Err(message()) } else { Ok(handle.expose_provenance()) }
        }
    };
    HANDLES.set(paths.iter().map(open).collect::<Result<_, _>>()?).map_err(|_| "one is loaded".to_owned())
}

/// A Mac has the names without our prefix.
fn address(name: &str) -> Option<*mut c_void> {
    let handles = HANDLES.get()?;
    let find = |name: &str| {
        let name = CString::new(name).expect("a name");
        // SAFETY: the handles are never closed.
        let in_library =
            |&handle: &usize| unsafe { libc::dlsym(std::ptr::with_exposed_provenance_mut(handle), name.as_ptr()) };
        handles.iter().map(in_library).find(|address| !address.is_null())
    };
    Some(find(name).or_else(|| find(name.trim_start_matches("vimage_"))).unwrap_or_else(|| std::process::exit(MISSING)))
}

/// `F` is a pointer to a function of this name.
unsafe fn function<F>(name: &str, own: F) -> F {
    // SAFETY: the other library has the same interface.
    address(name).map_or(own, |address| unsafe { std::mem::transmute_copy(&address) })
}

/// The value of the exported variable of this name.
pub(crate) fn variable<T>(name: &str, own: T) -> T {
    // SAFETY: the other library has the same interface.
    address(name).map_or(own, |address| unsafe { address.cast::<T>().read() })
}

/// For variables that are objects, which only their own library understands.
macro_rules! object {
    ($name:ident) => {
        $crate::api::variable(stringify!($name), $name)
    };
}
pub(crate) use object;
