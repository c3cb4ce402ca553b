//! Changes between integer sample types, in 16-bit lanes. Each keeps black and white, and rounds to nearest.

use super::depth::Depth;
use super::pixel::{Q12, Sample};
use crate::simd::prelude::*;
use crate::simd::{Input, Output};

macro_rules! on_words {
    ($(#[$doc:meta])* $name:ident |$x:ident| $body:expr) => {
        $(#[$doc])*
        #[derive(Clone, Copy)]
        pub struct $name;

        impl Depth for $name {
            const FROM: usize = 2;
            const TO: usize = 2;
            const SHARE: usize = 2;

            #[inline(always)]
            fn convert<S: Isa>(&self, simd: S, from: Input<'_>, to: Output<'_>) {
                let $x: S::u16s = from.vector(simd, 0);
                to.set_vector::<S, S::u16s>(0, $body);
            }
        }
    };
}

on_words!(
    /// (65535·x + 2048) >> 12 is 16·x, less one above the middle.
    FixedToWord |x| {
        let x = x.cast_signed().max(0).min(Q12::ONE as i16).cast_unsigned();
        x.simd_gt(2048).select((x << 4) - 1, x << 4)
    }
);
on_words!(
    /// (4096·x + 32767) / 65535 is (x + 8) >> 4.
    WordToFixed |x| ((x >> 3) + 1) >> 1
);
on_words!(SwapBytes | x | (x << 8) | (x >> 8));

macro_rules! from_bytes {
    ($(#[$doc:meta])* $name:ident |$x:ident| $body:expr) => {
        $(#[$doc])*
        #[derive(Clone, Copy)]
        pub struct $name;

        impl Depth for $name {
            const FROM: usize = 1;
            const TO: usize = 2;

            #[inline(always)]
            fn convert<S: Isa>(&self, simd: S, from: Input<'_>, to: Output<'_>) {
                let [first, second] = load_u8_as_u16_pair(simd, from);
                to.set_vectors::<S, S::u16s, 2>([{ let $x = first; $body }, { let $x = second; $body }]);
            }
        }
    };
}

from_bytes!(ByteToWord | x | x | (x << 8));
from_bytes!(
    /// 4096/255 is 16 and 16/255.
    ByteToFixed |x| (x << 4) + mul_rounded::<S>(x.cast_signed(), S::i16s::splat(x.token(), 2056)).cast_unsigned()
);

macro_rules! to_bytes {
    ($(#[$doc:meta])* $name:ident |$x:ident: $lanes:ident| $body:expr) => {
        $(#[$doc])*
        #[derive(Clone, Copy)]
        pub struct $name;

        impl Depth for $name {
            const FROM: usize = 2;
            const TO: usize = 1;

            #[inline(always)]
            fn convert<S: Isa>(&self, simd: S, from: Input<'_>, to: Output<'_>) {
                let (first, second): (S::$lanes, S::$lanes) = (from.vector(simd, 0), from.vector(simd, 1));
                to.set_vector::<S, _>(0, pack_i16_to_u8::<S>({ let $x = first; $body }, { let $x = second; $body }));
            }
        }
    };
}

to_bytes!(
    /// (x + 128) / 257
    WordToByte |x: u16s| {
        let x = x.saturating_add(128);
        ((x - (x >> 8)) >> 8).cast_signed()
    }
);
to_bytes!(
    /// (255·x + 2048) >> 12
    FixedToByte |x: i16s| mul_rounded::<S>(x, S::i16s::splat(x.token(), 255 * 8))
);
