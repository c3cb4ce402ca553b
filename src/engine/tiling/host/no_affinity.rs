//! For hosts on which threads do not inherit a set of CPUs.

#[derive(Clone, Copy)]
pub struct Cpus;

impl Cpus {
    pub const ALL: Self = Self;

    pub fn of_host() -> Self {
        Self
    }

    pub fn union(self, _other: Self) -> Self {
        self
    }

    pub fn is_one(&self) -> bool {
        false
    }

    pub fn cover_this_thread(&self) -> bool {
        true
    }

    pub fn borrow<T>(&self, body: impl FnOnce() -> T) -> T {
        body()
    }
}
