//! The private thread pool: started on first need, never stopped, and forgotten in a forked child.
//!
//! Its state is atomics alone, because a lock that is held during `fork` stays held in the child.

use super::host;
use rayon::{ThreadPool, ThreadPoolBuilder};
use std::ptr;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicBool, AtomicPtr, AtomicUsize};

const MAX_THREADS: usize = 256;
const STACK_BYTES: usize = 512 << 10;

static POOL: AtomicPtr<ThreadPool> = AtomicPtr::new(ptr::null_mut());
static START_TRIED: AtomicBool = AtomicBool::new(false);
/// Threads in all, the caller's included. Zero until the host process is prepared.
static THREADS: AtomicUsize = AtomicUsize::new(0);

/// The pool, unless there is one thread in all, it cannot start, or another thread is starting it.
pub fn get() -> Option<&'static ThreadPool> {
    // SAFETY: the pointer is null or from a leaked box.
    let started = unsafe { POOL.load(Acquire).as_ref() };
    started.or_else(start)
}

#[cold]
fn start() -> Option<&'static ThreadPool> {
    if START_TRIED.swap(true, Relaxed) {
        return None;
    }
    if THREADS.load(Relaxed) == 0 {
        let threads = threads_wanted();
        let usable = threads > 1 && host::on_fork_in_child(forget) && host::keep_library_loaded();
        THREADS.store(if usable { threads } else { 1 }, Relaxed);
    }
    let helpers = THREADS.load(Relaxed) - 1;
    if helpers == 0 {
        return None;
    }
    let builder = ThreadPoolBuilder::new().num_threads(helpers).stack_size(STACK_BYTES);
    let pool = host::with_signals_blocked(|| builder.thread_name(|_| "vimage".into()).build()).ok()?;
    let pool: &'static ThreadPool = Box::leak(Box::new(pool));
    POOL.store(ptr::from_ref(pool).cast_mut(), Release);
    Some(pool)
}

/// A forked child has none of the threads, so it starts its own pool when it needs one.
extern "C" fn forget() {
    POOL.store(ptr::null_mut(), Relaxed);
    START_TRIED.store(false, Relaxed);
}

fn threads_wanted() -> usize {
    let asked = std::env::var("VIMAGE_THREADS").ok().and_then(|text| text.trim().parse().ok());
    let threads = asked.or_else(|| std::thread::available_parallelism().ok());
    threads.map_or(1, |threads| threads.get().min(MAX_THREADS))
}
