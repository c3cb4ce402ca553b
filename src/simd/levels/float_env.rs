//! The floating-point mode during a call.

/// Holds this thread in the default mode (round to nearest, subnormals kept, no traps) until dropped.
///
/// Hosts built with `-ffast-math` flush subnormals and some unmask traps. Kernels assume neither,
/// and a pixel must not depend on whether the caller's thread or the pool's computed it.
pub struct DefaultFloatEnv {
    to_restore: Option<control::Word>,
}

impl DefaultFloatEnv {
    #[inline]
    pub fn enter() -> Self {
        let found = control::read();
        let to_restore = (found & control::MODE_BITS != control::DEFAULT).then(|| {
            control::write(control::DEFAULT);
            found
        });
        Self { to_restore }
    }
}

impl Drop for DefaultFloatEnv {
    #[inline]
    fn drop(&mut self) {
        if let Some(word) = self.to_restore {
            control::write(word);
        }
    }
}

#[cfg(target_arch = "x86_64")]
mod control {
    use std::arch::asm;

    pub type Word = u32;
    pub const MODE_BITS: Word = 0xFFC0;
    pub const DEFAULT: Word = 0x1F80;

    #[inline]
    pub fn read() -> Word {
        let mut word: Word = 0;
        // SAFETY: stores MXCSR into a local.
        unsafe { asm!("stmxcsr [{}]", in(reg) &raw mut word, options(nostack, preserves_flags)) };
        word
    }

    #[inline]
    pub fn write(word: Word) {
        // SAFETY: the word is the default or one read from MXCSR, so no reserved bit is set.
        unsafe { asm!("ldmxcsr [{}]", in(reg) &raw const word, options(nostack)) };
    }
}

#[cfg(target_arch = "aarch64")]
mod control {
    use std::arch::asm;

    pub type Word = u64;
    pub const MODE_BITS: Word = Word::MAX;
    pub const DEFAULT: Word = 0;

    #[inline]
    pub fn read() -> Word {
        let word: Word;
        // SAFETY: FPCR is readable from user code.
        unsafe { asm!("mrs {}, fpcr", out(reg) word, options(nostack, preserves_flags)) };
        word
    }

    #[inline]
    pub fn write(word: Word) {
        // SAFETY: the word is the default or one read from FPCR.
        unsafe { asm!("msr fpcr, {}", in(reg) word, options(nostack)) };
    }
}
