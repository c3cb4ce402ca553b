//! Which CPUs the pool may use, on Linux.
//!
//! Affinity belongs to threads, and a new one inherits its starter's. The CPUs of all the host's
//! threads together respect `taskset`, and see past one thread's pinning.

use std::array::from_fn;

#[derive(Clone, Copy)]
pub struct Cpus([u64; 16]);

impl Cpus {
    pub const ALL: Self = Self([u64::MAX; 16]);

    /// Thread 0 is the caller's. One that cannot be asked has none.
    fn of_thread(thread: libc::pid_t) -> Self {
        let mut words = [0; 16];
        // SAFETY: the size is the array's.
        unsafe { libc::sched_getaffinity(thread, size_of_val(&words), words.as_mut_ptr().cast()) };
        Self(words)
    }

    pub fn of_host() -> Self {
        let tasks = std::fs::read_dir("/proc/self/task").into_iter().flatten().flatten();
        let threads = tasks.filter_map(|task| task.file_name().to_str()?.parse().ok());
        let all = threads.chain([std::process::id() as libc::pid_t]).map(Self::of_thread);
        all.fold(Self::of_thread(0), Self::union)
    }

    pub fn union(self, other: Self) -> Self {
        Self(from_fn(|word| self.0[word] | other.0[word]))
    }

    pub fn is_one(&self) -> bool {
        self.0.iter().map(|word| word.count_ones()).sum::<u32>() == 1
    }

    pub fn cover_this_thread(&self) -> bool {
        self.union(Self::of_thread(0)).0 == self.0
    }

    /// Runs `body` with this affinity, which it can count and pass on to new threads.
    pub fn borrow<T>(&self, body: impl FnOnce() -> T) -> T {
        let own = Self::of_thread(0);
        if own.0 == self.0 || own.0 == [0; 16] {
            return body();
        }
        // SAFETY: the size is the array's.
        let set = |cpus: &Self| unsafe { libc::sched_setaffinity(0, size_of_val(&cpus.0), cpus.0.as_ptr().cast()) };
        set(self);
        let result = body();
        set(&own);
        result
    }
}
