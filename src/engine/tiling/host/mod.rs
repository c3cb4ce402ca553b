//! What it takes for the library's threads to be good guests in any host process.

#![cfg_attr(target_os = "macos", allow(dead_code, reason = "no thread is started there"))]

#[cfg_attr(any(windows, target_os = "macos"), path = "no_affinity.rs")]
mod cpus;
#[cfg_attr(target_os = "macos", path = "macos.rs")]
#[cfg_attr(windows, path = "windows.rs")]
#[cfg_attr(not(any(windows, target_os = "macos")), path = "linux.rs")]
mod platform;

pub use cpus::Cpus;
pub use platform::*;

/// How long the first tiled call waits to learn that the loader is free. It is normally at once.
const LOADER_WAIT: std::time::Duration = std::time::Duration::from_millis(50);

/// Why the library could not be kept loaded.
#[derive(Clone, Copy, PartialEq)]
pub enum Unpinned {
    /// A constructor or a destructor is running, perhaps as part of unloading this very library.
    LoaderBusy,
    NoThreads,
}
