//! Lends borrowed work to pool threads, without waiting for those that have not started.
//!
//! `rayon::scope` would wait for every helper to be scheduled, even after the work is done.

use crate::simd::DefaultFloatEnv;
use rayon_core::ThreadPool;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, PoisonError, RwLock};

type Work<'a> = &'a (dyn Fn() + Sync);

/// Tries for the lock before sleeping on it: helpers are on their last, shortest band by then.
const SPINS: usize = 1000;

struct Offer {
    /// Helpers hold a read lock while they work. Taking the write lock waits for them.
    work: RwLock<Option<Work<'static>>>,
    panicked: AtomicBool,
}

/// Withdraws the work, also on unwinding, before what it borrows goes away.
struct Withdraw<'a>(&'a Offer);

impl Drop for Withdraw<'_> {
    fn drop(&mut self) {
        let lock = &self.0.work;
        let spun = (0..SPINS).find_map(|_| lock.try_write().inspect_err(|_| std::hint::spin_loop()).ok());
        *spun.unwrap_or_else(|| lock.write().unwrap_or_else(PoisonError::into_inner)) = None;
    }
}

/// Whether the heap has room for what `while_helping` allocates, where a failure would abort.
pub fn can_allocate() -> bool {
    crate::engine::memory::check_room(16 << 10).is_ok()
}

/// Runs `own` on this thread while up to `helpers` pool threads each run `help` once.
pub fn while_helping(pool: &ThreadPool, helpers: usize, help: Work<'_>, own: impl FnOnce()) {
    // SAFETY: the reference is used only under the read lock, and `Withdraw` removes it under the
    // write lock before this function returns.
    let help = unsafe { std::mem::transmute::<Work<'_>, Work<'static>>(help) };
    let offer = Arc::new(Offer { work: RwLock::new(Some(help)), panicked: AtomicBool::new(false) });
    let withdraw = Withdraw(&offer);
    for _ in 0..helpers {
        let offer = Arc::clone(&offer);
        pool.spawn(move || {
            let _float_env = DefaultFloatEnv::enter();
            if let Ok(work) = offer.work.try_read()
                && let Some(work) = *work
                && catch_unwind(AssertUnwindSafe(work)).is_err()
            {
                offer.panicked.store(true, Relaxed);
            }
        });
    }
    own();
    drop(withdraw);
    if offer.panicked.load(Relaxed) {
        resume_unwind(Box::new("a helper thread panicked"));
    }
}
