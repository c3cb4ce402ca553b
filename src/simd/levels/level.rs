//! Which instruction set the library uses: the CPU's best, capped by `VIMAGE_SIMD`.

use super::isa::{Isa, Kind};
use fearless_simd::Level;
use std::ffi::CStr;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// What every CPU of the architecture has.
#[cfg(target_arch = "x86_64")]
type Baseline = fearless_simd::x86::Sse2;
#[cfg(target_arch = "aarch64")]
type Baseline = fearless_simd::aarch64::Neon;

/// From the lowest cap up. The compiler would use the baseline's vectors in scalar kernels too, so
/// that name shares the baseline's kernels.
const NAMES: [(Kind, &CStr); 6] = [
    (Baseline::KIND, c"scalar"),
    (Kind::Sse2, c"sse2"),
    (Kind::Sse4_2, c"sse4.2"),
    (Kind::Neon, c"neon"),
    (Kind::Avx2, c"avx2"),
    (Kind::Avx512, c"avx512"),
];

/// An index into `NAMES`, once chosen. A `OnceLock` (or `Level::new`, which has one) would hang the
/// child of a fork made during another thread's first call.
static CHOSEN: AtomicUsize = AtomicUsize::new(usize::MAX);

#[inline]
fn chosen() -> (Kind, &'static CStr) {
    NAMES.get(CHOSEN.load(Relaxed)).copied().unwrap_or_else(choose)
}

/// Where `VIMAGE_SIMD` is in `NAMES`. The standard library would copy it, and the heap may be exhausted.
fn index_of_cap() -> Option<usize> {
    let find = |wanted: &[u8]| NAMES.iter().position(|(_, name)| name.to_bytes().eq_ignore_ascii_case(wanted));
    if cfg!(windows) {
        // The C runtime's copy of the environment may be stale.
        return find(std::env::var("VIMAGE_SIMD").ok()?.as_bytes());
    }
    // SAFETY: the value is null or a C string, which is read at once.
    unsafe {
        let value = libc::getenv(c"VIMAGE_SIMD".as_ptr());
        find((!value.is_null()).then(|| CStr::from_ptr(value))?.to_bytes())
    }
}

#[cold]
fn choose() -> (Kind, &'static CStr) {
    let cap = index_of_cap();
    let allowed = cap.map_or(&NAMES[..], |cap| &NAMES[..=cap]);
    let index = allowed.iter().rposition(|&(kind, _)| is_supported(kind)).unwrap_or(0);
    NAMES[CHOSEN.compare_exchange(usize::MAX, index, Relaxed, Relaxed).err().unwrap_or(index)]
}

/// Lets one process compare the levels. False, with nothing changed, if the CPU lacks level `index`.
#[cfg(feature = "switch-level")]
pub fn switch_level(index: usize) -> bool {
    is_supported(NAMES[index].0).then(|| CHOSEN.store(index, Relaxed)).is_some()
}

#[inline]
pub fn kind() -> Kind {
    chosen().0
}

#[inline]
pub fn baseline() -> Baseline {
    // SAFETY: the target itself requires these instructions.
    unsafe { Baseline::assume_supported() }
}

/// The level in use, or AVX2 in place of AVX-512.
#[inline]
pub fn level_up_to_avx2() -> Level {
    #[cfg(target_arch = "x86_64")]
    if let Some(avx2) = level().as_avx2() {
        return Level::Avx2(avx2);
    }
    level()
}

pub fn level_name() -> &'static CStr {
    chosen().1
}

/// `fearless_simd` lists this for AVX-512, and some hypervisors hide it. Its instructions are
/// privileged, so no code here can contain them.
const KERNEL_ONLY_FEATURE: &str = "xsaves";

/// Defines `is_supported` and `level` from each set's CPU features. `token` compiles only while
/// the list covers every feature that `fearless_simd` assumes.
macro_rules! levels {
    ($detect:ident, $module:ident; $($kind:ident: [$($feature:tt)+],)+) => {
        fn is_supported(kind: Kind) -> bool {
            match kind {
                $(Kind::$kind => $(($feature == KERNEL_ONLY_FEATURE || std::arch::$detect!($feature)))&&+,)+
                _ => false,
            }
        }

        #[inline]
        pub fn level() -> Level {
            match kind() {
                $(Kind::$kind => {
                    #[inline]
                    $(#[target_feature(enable = $feature)])+
                    fn token() -> fearless_simd::$module::$kind {
                        fearless_simd::$module::$kind::assume_supported()
                    }
                    // SAFETY: only a kind whose usable features were all detected is chosen.
                    Level::$kind(unsafe { token() })
                })+
                _ => unreachable!("only a supported kind is chosen"),
            }
        }
    };
}

#[cfg(target_arch = "x86_64")]
levels! {
    is_x86_feature_detected, x86;
    Sse2: ["fxsr" "sse2"],
    Sse4_2: ["cmpxchg16b" "fxsr" "popcnt" "sse4.2"],
    Avx2: ["avx2" "bmi1" "bmi2" "cmpxchg16b" "f16c" "fma" "fxsr" "lzcnt" "movbe" "popcnt" "xsave"],
    Avx512: ["adx" "aes" "avx512bitalg" "avx512bw" "avx512cd" "avx512dq" "avx512f" "avx512ifma" "avx512vbmi"
        "avx512vbmi2" "avx512vl" "avx512vnni" "avx512vpopcntdq" "bmi1" "bmi2" "cmpxchg16b" "fma" "fxsr" "gfni"
        "lzcnt" "movbe" "pclmulqdq" "popcnt" "rdrand" "rdseed" "sha" "vaes" "vpclmulqdq" "xsave" "xsavec"
        "xsaveopt" "xsaves"],
}

#[cfg(target_arch = "aarch64")]
levels! {
    is_aarch64_feature_detected, aarch64;
    Neon: ["neon"],
}

#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
compile_error!("vimage supports x86-64 and ARM64");

/// The level for rows of so many pixels, where AVX2 gives the same bits and a block has as many pixels as a vector has bytes.
pub fn level_for_width(pixels: usize) -> Level {
    if pixels < Kind::Avx512.bytes() { level_up_to_avx2() } else { level() }
}

/// The best level whose vectors have at most so many bytes, or else the baseline. It is for work that only moves bytes.
pub fn level_within(bytes: usize) -> Level {
    #[cfg(target_arch = "x86_64")]
    if bytes < Kind::Avx2.bytes() {
        return Level::Sse2(baseline());
    }
    level_for_width(bytes)
}
