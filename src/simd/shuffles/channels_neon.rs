//! NEON's loads and stores of two, three or four interleaved channels.

use crate::simd::levels::isa::{four, raw};
use crate::simd::views::byte_views::{Input, Output};
use std::arch::aarch64::*;

type Channels = [uint8x16_t; 4];

macro_rules! structures {
    ($($size:literal, $count:literal: $load:ident $store:ident;)+) => {
        #[inline(always)]
        pub fn load<const SIZE: usize, const N: usize>(pixels: Input<'_>) -> Channels {
            let start = pixels.part(0, 16 * N).as_ptr();
            $(if const { SIZE == $size && N == $count } {
                // SAFETY: the bytes are in bounds, the instruction takes any alignment, and any bits are lanes.
                let channels: [uint8x16_t; $count] = unsafe { raw($load(start.cast())) };
                return all_used::<SIZE>(four!(i => channels[i % $count]));
            })+
            unreachable!("no such pixel")
        }

        #[inline(always)]
        pub fn store<const SIZE: usize, const N: usize>(channels: Channels, pixels: Output<'_>) {
            let start = pixels.part(0, 16 * N).as_input().as_ptr().cast_mut();
            $(if const { SIZE == $size && N == $count } {
                let (channels, _) = channels.split_first_chunk::<$count>().expect("at most four");
                // SAFETY: as in `load`, and an output is writable.
                return unsafe { $store(start.cast(), raw(*channels)) };
            })+
            unreachable!("no such pixel")
        }
    };
}

structures! {
    1, 2: vld2q_u8 vst2q_u8;
    1, 3: vld3q_u8 vst3q_u8;
    1, 4: vld4q_u8 vst4q_u8;
    2, 2: vld2q_u16 vst2q_u16;
    2, 3: vld3q_u16 vst3q_u16;
    2, 4: vld4q_u16 vst4q_u16;
    4, 2: vld2q_u32 vst2q_u32;
    4, 3: vld3q_u32 vst3q_u32;
    4, 4: vld4q_u32 vst4q_u32;
}

/// The intrinsics are a load and shuffles, which become one instruction only if each stays as it is.
#[inline(always)]
fn all_used<const SIZE: usize>([mut a, mut b, mut c, mut d]: Channels) -> Channels {
    // SAFETY: there is no instruction.
    unsafe {
        if const { SIZE == 4 } {
            // Floats must also be hidden from the cast that follows.
            for channel in [&mut a, &mut b, &mut c, &mut d] {
                std::arch::asm!("/* {:v} */", inout(vreg) * channel, options(pure, nomem, nostack, preserves_flags));
            }
        } else {
            std::arch::asm!("/* {:v} {:v} {:v} {:v} */", in(vreg) a, in(vreg) b, in(vreg) c, in(vreg) d,
                options(nomem, nostack, preserves_flags));
        }
    }
    [a, b, c, d]
}
