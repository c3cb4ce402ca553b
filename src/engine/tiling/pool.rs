//! The private thread pool. It starts on first need, starts anew when it learns of more CPUs, stops once
//! every thread that used it has ended, and is forgotten in a forked child.
//!
//! The global state is atomics alone, because a lock that is held during `fork` stays held in the child.

use super::host::{self, Cpus, Unpinned};
use rayon_core::{ThreadPool, ThreadPoolBuilder};
use std::ffi::c_void;
use std::num::NonZero;
use std::ptr;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release, SeqCst};
use std::sync::atomic::{AtomicBool, AtomicPtr, AtomicUsize};
use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::time::Duration;

const MAX_THREADS: usize = 256;
const STACK_BYTES: usize = 512 << 10;
/// How long the pool outlives its last caller, in case the host starts a thread for each job.
const LINGER: Duration = Duration::from_millis(100);

static POOL: AtomicPtr<Pool> = AtomicPtr::new(ptr::null_mut());
/// The number of [`Lease`]s, or `CHANGING` while one thread replaces the pool.
static LEASES: AtomicUsize = AtomicUsize::new(0);
const CHANGING: usize = usize::MAX;
/// The live threads that have used the pool.
static CALLERS: AtomicUsize = AtomicUsize::new(0);
/// The library is pinned and the hooks are installed.
static PREPARED: AtomicBool = AtomicBool::new(false);
/// Threads could not be started, or only one is wanted.
static GIVEN_UP: AtomicBool = AtomicBool::new(false);

struct Pool {
    /// None while the host has one CPU.
    helpers: Option<ThreadPool>,
    cpus: Cpus,
    /// Counts new callers, and wakes the helper that is waiting to stop the pool.
    arrivals: Arc<(Mutex<usize>, Condvar)>,
}

/// Keeps the pool from being replaced.
pub struct Lease(());

impl Lease {
    fn take() -> Option<Self> {
        LEASES.fetch_update(Acquire, Relaxed, |count| count.checked_add(1)).ok().map(|_| Self(()))
    }

    fn pool(&self) -> Option<&Pool> {
        // SAFETY: the pointer is null or from a box, which `replace` frees only while there is no lease.
        unsafe { POOL.load(Acquire).as_ref() }
    }

    pub fn helpers(&self) -> Option<&ThreadPool> {
        self.pool()?.helpers.as_ref()
    }
}

impl Drop for Lease {
    fn drop(&mut self) {
        // A child forked by a signal handler in the middle of a call has no count to lower.
        let _ = LEASES.fetch_update(Release, Relaxed, |count| count.checked_sub(1));
    }
}

/// The pool, unless it cannot start or another thread is starting it.
pub fn lease() -> Option<Lease> {
    if GIVEN_UP.load(Relaxed) {
        return None;
    }
    if !Lease::take()?.pool().is_some_and(|pool| pool.cpus.cover_this_thread()) {
        replace(start);
    }
    let lease = Lease::take()?;
    let pool = lease.pool()?;
    if pool.helpers.is_some() && !host::is_watched() {
        if !host::set_watched(true) {
            return None;
        }
        CALLERS.fetch_add(1, SeqCst);
        *pool.arrivals.0.lock().unwrap_or_else(PoisonError::into_inner) += 1;
        pool.arrivals.1.notify_all();
    }
    Some(lease)
}

/// Gives the pool to `change` and keeps what that returns, unless the pool is in use.
#[cold]
fn replace(change: fn(Option<Box<Pool>>) -> Option<Box<Pool>>) {
    // A child forked from here on finds `CHANGING` for ever if the hooks are not yet in, and so does without helpers.
    if LEASES.compare_exchange(0, CHANGING, Acquire, Relaxed).is_ok() {
        let old = POOL.swap(ptr::null_mut(), Relaxed);
        // SAFETY: the pointer is from a box, and there is no lease.
        let old = (!old.is_null()).then(|| unsafe { Box::from_raw(old) });
        POOL.store(change(old).map_or(ptr::null_mut(), Box::into_raw), Relaxed);
        LEASES.store(0, Release);
    }
}

fn start(old: Option<Box<Pool>>) -> Option<Box<Pool>> {
    let give_up = || GIVEN_UP.store(true, Relaxed);
    // Even finding out what to start allocates.
    if !host::has_room_for(1, STACK_BYTES) {
        return old;
    }
    let cpus = old.as_ref().map_or_else(Cpus::of_host, |old| old.cpus.union(Cpus::of_host()));
    let asked = threads_asked();
    let Some(threads) = asked
        .or_else(|| Some(cpus.borrow(std::thread::available_parallelism).ok()?.get()))
        .filter(|_| asked != Some(1))
    else {
        give_up();
        return None;
    };
    let mut pool = Box::new(Pool { helpers: None, cpus, arrivals: Arc::default() });
    if threads == 1 {
        return Some(pool);
    }
    if let Err(why) = prepare() {
        if why == Unpinned::NoThreads {
            give_up();
        }
        return None;
    }
    let stack_bytes = STACK_BYTES + host::stack_overhead();
    let mut fewer =
        std::iter::successors(Some(threads.min(MAX_THREADS) - 1), |&helpers| (helpers > 1).then_some(helpers / 2));
    let Some(helpers) = fewer.find(|&helpers| host::has_room_for(helpers, stack_bytes)) else { return old };
    let builder =
        ThreadPoolBuilder::new().num_threads(helpers).stack_size(stack_bytes).thread_name(|_| "vimage".into());
    // Helpers that were asked for are of no use on the one CPU of a pinned host.
    let allowed = if cpus.is_one() { Cpus::ALL } else { cpus };
    pool.helpers = host::with_signals_blocked(|| allowed.borrow(|| builder.build())).inspect_err(|_| give_up()).ok();
    pool.cpus = allowed;
    Some(pool)
}

/// `VIMAGE_THREADS`, which is read once.
fn threads_asked() -> Option<usize> {
    static ASKED: AtomicUsize = AtomicUsize::new(usize::MAX);
    if ASKED.load(Relaxed) == usize::MAX {
        let asked = std::env::var("VIMAGE_THREADS").ok().and_then(|text| text.trim().parse::<usize>().ok());
        ASKED.store(asked.unwrap_or(0).min(MAX_THREADS), Relaxed);
    }
    NonZero::new(ASKED.load(Relaxed)).map(NonZero::get)
}

fn prepare() -> Result<(), Unpinned> {
    if !PREPARED.load(Relaxed) {
        host::pin_library()?;
        if !host::install_hooks(forget, caller_ended) {
            return Err(Unpinned::NoThreads);
        }
        PREPARED.store(true, Relaxed);
    }
    Ok(())
}

/// A forked child has none of the threads, so it starts its own pool when it needs one.
extern "C" fn forget() {
    POOL.store(ptr::null_mut(), Relaxed);
    for count in [&LEASES, &CALLERS] {
        count.store(0, Relaxed);
    }
    GIVEN_UP.store(false, Relaxed);
    host::set_watched(false);
}

/// A process whose main thread has ended lives until all its threads have, so the helpers must not be the last.
extern "system" fn caller_ended(_: *mut c_void) {
    if CALLERS.fetch_sub(1, SeqCst) != 1 {
        return;
    }
    // Without a lease the pool is being stopped, or started by a caller whose own end will come here.
    let Some(lease) = Lease::take() else { return };
    let Some(Pool { helpers: Some(helpers), arrivals, .. }) = lease.pool() else { return };
    let (arrivals, seen) = (Arc::clone(arrivals), *arrivals.0.lock().unwrap_or_else(PoisonError::into_inner));
    helpers.spawn(move || {
        // Stopping fails while the pool is leased, and is then tried again.
        while CALLERS.load(SeqCst) == 0 && !POOL.load(Relaxed).is_null() {
            let count = arrivals.0.lock().unwrap_or_else(PoisonError::into_inner);
            if !arrivals
                .1
                .wait_timeout_while(count, LINGER, |count| *count == seen)
                .is_ok_and(|(_, wait)| wait.timed_out())
            {
                return;
            }
            replace(|pool| pool.filter(|_| CALLERS.load(SeqCst) > 0));
        }
    });
}
