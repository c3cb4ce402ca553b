//! Instruction sets as types, and the macros that choose between them.

use fearless_simd::Simd;

/// The instruction sets. On one architecture, a later one includes the earlier ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Sse2,
    Sse4_2,
    Neon,
    Avx2,
    Avx512,
}

/// A SIMD token whose instruction set is a constant, so that code for the others is never generated.
pub trait Isa: Simd {
    const KIND: Kind;
    const BYTES: usize = Self::KIND.bytes();
    /// Whether one instruction moves pixels to or from a vector for each channel. Elsewhere that takes
    /// many shuffles, so kernels that can do so work on the pixels as they are.
    const LOADS_CHANNELS_APART: bool = matches!(Self::KIND, Kind::Neon);
    /// Whether lanes widen best as a low and a high half. Elsewhere the even and the odd ones are cheaper.
    const WIDENS_IN_ORDER: bool = matches!(Self::KIND, Kind::Neon);

    /// Runs `body`, which must be `#[inline(always)]`, with this instruction set.
    #[inline(always)]
    fn enter<R>(self, body: impl FnOnce() -> R) -> R {
        self.vectorize(
            #[inline(always)]
            || {
                if const { Self::BYTES > 16 } {
                    // Without an aligned local the compiler leaves the stack at 16 bytes. Spilled vectors
                    // then straddle cache lines in some runs, which can halve a kernel's speed.
                    std::hint::black_box(&mut std::mem::MaybeUninit::<Self::u8s>::uninit());
                }
                body()
            },
        )
    }
}

macro_rules! impl_isa {
    ($arch:literal, $module:ident: $($token:ident),+) => {$(
        #[cfg(target_arch = $arch)]
        impl Isa for fearless_simd::$module::$token {
            const KIND: Kind = Kind::$token;
        }
    )+};
}
impl_isa!("x86_64", x86: Sse2, Sse4_2, Avx2, Avx512);
impl_isa!("aarch64", aarch64: Neon);

impl Kind {
    pub const fn registers(self) -> usize {
        if matches!(self, Self::Avx512 | Self::Neon) { 32 } else { 16 }
    }

    /// Bytes in a vector, which is also the number of lanes in a [`Quad`].
    pub const fn bytes(self) -> usize {
        match self {
            Self::Avx512 => 64,
            Self::Avx2 => 32,
            _ => 16,
        }
    }
}

/// Four float vectors: as many lanes as one vector has bytes.
pub type Quad<S> = [<S as Simd>::f32s; 4];

/// An array of `$body` for `$index` from 0 to 3. Unlike `array::map`, it cannot fail to inline.
macro_rules! four {
    ($index:ident => $body:expr) => {
        four!(@each $index, $body, 0 1 2 3)
    };
    (@each $index:ident, $body:expr, $($value:literal)+) => {
        [$({
            let $index: usize = $value;
            $body
        }),+]
    };
}
pub(crate) use four;

/// Evaluates `$body` with `$simd` bound to the token of the level in use, or of the one `at` names.
///
/// SSE4.2 runs SSE2's copy, unless the constant `shuffles_bytes` is true. SSE2 shuffles bytes one at a
/// time; anything else gains too little from a copy to be worth its build time.
macro_rules! dispatch {
    ($simd:ident => $body:expr) => {
        dispatch!(shuffles_bytes: false, $simd => $body)
    };
    (shuffles_bytes: $shuffles:expr, $simd:ident => $body:expr) => {
        dispatch!(at: $crate::simd::level(), shuffles_bytes: $shuffles, $simd => $body)
    };
    (at: $level:expr, shuffles_bytes: $shuffles:expr, $simd:ident => $body:expr) => {
        match $level {
            #[cfg(target_arch = "x86_64")]
            fearless_simd::Level::Avx512($simd) => dispatch!(@on $simd, $body),
            #[cfg(target_arch = "x86_64")]
            fearless_simd::Level::Avx2($simd) => dispatch!(@on $simd, $body),
            #[cfg(target_arch = "x86_64")]
            fearless_simd::Level::Sse4_2($simd) if const { $shuffles } => dispatch!(@on $simd, $body),
            _ => {
                let $simd = $crate::simd::baseline();
                dispatch!(@on $simd, $body)
            }
        }
    };
    (@on $simd:ident, $body:expr) => {
        $crate::simd::prelude::Isa::enter($simd, #[inline(always)] || $body)
    };
}
pub(crate) use dispatch;

/// Returns `$body`, written in one instruction set's intrinsics, if `S` is that set.
/// `Sse2` also serves SSE4.2. In the body, `raw` turns vectors into the intrinsics' types.
macro_rules! specialize {
    (Neon, $body:expr) => {
        specialize!(@for aarch64 "aarch64", Neon, $body)
    };
    (Sse2, $body:expr) => {
        specialize!(@for x86_64 "x86_64", Sse2 | Sse4_2, $body)
    };
    ($kind:ident, $body:expr) => {
        specialize!(@for x86_64 "x86_64", $kind, $body)
    };
    (@for $module:ident $arch:literal, $($kind:ident)|+, $body:expr) => {
        #[cfg(target_arch = $arch)]
        if const { matches!(S::KIND, $($crate::simd::levels::isa::Kind::$kind)|+) } {
            #[allow(unused_imports, reason = "a body may be a call of assembly")]
            use std::arch::$module::*;
            use $crate::simd::levels::isa::raw;
            // SAFETY: a token or a vector of `S` exists only on a CPU with its instruction set.
            // A body that touches memory states its own bounds.
            return unsafe { raw($body) };
        }
    };
}
pub(in crate::simd) use specialize;

/// The same bytes, of which the compiler then knows nothing. On x86 it would replace some short sequences by longer ones.
#[inline(always)]
pub fn opaque<S: Isa>(bytes: S::u8s) -> S::u8s {
    #[cfg(target_arch = "x86_64")]
    macro_rules! barrier {
        ($feature:literal, $vector:ident, $class:ident) => {{
            #[target_feature(enable = $feature)]
            #[inline]
            fn barrier(mut vector: $vector) -> $vector {
                // SAFETY: there is no instruction.
                unsafe { std::arch::asm!("/* {} */", inout($class) vector, options(pure, nomem, nostack, preserves_flags)) };
                vector
            }
            barrier(raw(bytes))
        }};
    }
    specialize!(Avx512, barrier!("avx512f", __m512i, zmm_reg));
    specialize!(Avx2, barrier!("avx", __m256i, ymm_reg));
    bytes
}

/// Keeps the compiler from doing a branch's work in any case, and then choosing between the results.
#[inline(always)]
pub fn keep_branch() {
    // SAFETY: there is no instruction.
    unsafe { std::arch::asm!("", options(nomem, nostack, preserves_flags)) };
}

/// As `opaque`, for a number.
#[inline(always)]
pub fn opaque_word(mut word: usize) -> usize {
    // SAFETY: there is no instruction.
    unsafe { std::arch::asm!("/* {} */", inout(reg) word, options(pure, nomem, nostack, preserves_flags)) };
    word
}

/// As `opaque`, for an address.
#[inline(always)]
#[expect(clippy::pointers_in_nomem_asm_block, reason = "nothing is read through it")]
pub fn opaque_pointer(mut pointer: *const u8) -> *const u8 {
    // SAFETY: there is no instruction.
    unsafe { std::arch::asm!("/* {} */", inout(reg) pointer, options(pure, nomem, nostack, preserves_flags)) };
    pointer
}

/// Reinterprets a vector, or an array of them, as another of the same size.
///
/// # Safety
/// Every bit pattern of `A` must be a valid `B`.
#[inline(always)]
pub(in crate::simd) unsafe fn raw<A: Copy, B: Copy>(value: A) -> B {
    assert!(size_of::<A>() == size_of::<B>());
    // SAFETY: the sizes are equal, and the caller vouches for the bits.
    unsafe { std::mem::transmute_copy(&value) }
}
