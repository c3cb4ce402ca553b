//! The operations, on lanes that each hold one colour sample with its pixel's alphas.

use super::arithmetic::{Blending, Compositing, Scaling};
use crate::simd::prelude::*;
use std::marker::PhantomData;

/// An operation reads only the fields that it needs.
#[derive(Clone, Copy)]
pub struct Layers<S: Isa> {
    pub top: S::u8s,
    pub top_alpha: S::u8s,
    pub bottom: S::u8s,
    pub bottom_alpha: S::u8s,
    /// The alpha of the result, where the caller supplies it.
    pub result_alpha: Option<S::u8s>,
}

/// How the alpha channel of interleaved pixels comes out.
#[derive(PartialEq)]
pub enum AlphaRule {
    Unchanged,
    /// By the formula for colours.
    AsColour,
    /// By the formula for colours, as if the top's colour were white.
    AsWhite,
    /// By the formula for colours, as if both colours were white and nothing were divided.
    Union,
}

pub trait Mode: Copy + Sync {
    type Sample: Scaling;
    const ALPHA: AlphaRule;

    /// With `PER_PIXEL`, the lanes are interleaved pixels.
    fn colour<S: Isa, const PER_PIXEL: bool>(&self, layers: Layers<S>) -> S::u8s;

    /// The top's alpha samples as the operation takes them.
    #[inline(always)]
    fn limit_alpha<S: Isa>(alpha: S::u8s) -> S::u8s {
        alpha
    }

    /// The alpha of the result under [`AlphaRule::Union`].
    #[inline(always)]
    fn union<S: Isa>(layers: Layers<S>) -> S::u8s {
        layers.top_alpha
    }
}

/// Defines an operation for each sample type `T` with `$bound`, and a function that makes it.
macro_rules! mode {
    ($(#[$doc:meta])* $make:ident, $name:ident: $bound:ident, $rule:ident, |$layers:ident| $body:expr $(, $extra:item)?) => {
        pub struct $name<T>(PhantomData<T>);

        impl<T> Clone for $name<T> {
            fn clone(&self) -> Self {
                *self
            }
        }

        impl<T> Copy for $name<T> {}

        $(#[$doc])*
        pub fn $make<T>() -> $name<T> {
            $name(PhantomData)
        }

        impl<T: $bound> Mode for $name<T> {
            type Sample = T;
            const ALPHA: AlphaRule = AlphaRule::$rule;

            #[inline(always)]
            fn colour<S: Isa, const PER_PIXEL: bool>(&self, $layers: Layers<S>) -> S::u8s {
                $body
            }

            $(#[inline(always)] $extra)?
        }
    };
}

mode!(premultiply, Premultiply: Scaling, Unchanged, |l| if PER_PIXEL { T::multiply_pixels::<S>(l.top, l.top_alpha) } else { T::multiply::<S>(l.top, l.top_alpha) });
mode!(unpremultiply, Unpremultiply: Scaling, Unchanged, |l| T::divide::<S, PER_PIXEL>(l.top, l.top_alpha));
mode!(clip_to_alpha, ClipToAlpha: Blending, Unchanged, |l| T::clip::<S>(l.top, l.top_alpha));
mode!(
    /// Both layers are premultiplied.
    over, Over: Compositing, AsColour, |l| T::over::<S>(l.top, l.top_alpha, l.bottom),
    fn limit_alpha<S: Isa>(alpha: S::u8s) -> S::u8s { T::limit_alpha::<S>(alpha) }
);
mode!(
    /// Only the bottom and the result are premultiplied.
    mix, Mix: Compositing, AsWhite, |l| T::mix::<S>(l.top, l.top_alpha, l.bottom),
    fn limit_alpha<S: Isa>(alpha: S::u8s) -> S::u8s { T::limit_alpha::<S>(alpha) }
);
mode!(
    /// Nothing is premultiplied.
    straight_over, StraightOver: Blending, Union,
    |l| T::straight_over::<S, PER_PIXEL>([l.top, l.top_alpha], [l.bottom, l.bottom_alpha], l.result_alpha),
    fn union<S: Isa>(l: Layers<S>) -> S::u8s { T::over::<S>(l.top_alpha, l.top_alpha, l.bottom_alpha) }
);

/// [`over`], with the whole top multiplied by one more alpha.
#[derive(Clone, Copy)]
pub struct FadedOver<T>(pub T);

impl<T: Blending> Mode for FadedOver<T> {
    type Sample = T;
    const ALPHA: AlphaRule = AlphaRule::AsColour;

    #[inline(always)]
    fn colour<S: Isa, const PER_PIXEL: bool>(&self, l: Layers<S>) -> S::u8s {
        self.0.faded_over::<S, PER_PIXEL>(l.top, l.top_alpha, l.bottom)
    }
}

/// One of SVG's blend modes, on premultiplied 8-bit samples.
macro_rules! svg_blend {
    ($name:ident, |$($layer:ident),+| $colour:expr) => {
        #[derive(Clone, Copy)]
        pub struct $name;

        impl Mode for $name {
            type Sample = u8;
            const ALPHA: AlphaRule = AlphaRule::AsColour;

            #[inline(always)]
            fn colour<S: Isa, const PER_PIXEL: bool>(&self, Layers { $($layer),+, .. }: Layers<S>) -> S::u8s {
                $colour
            }
        }
    };
}

svg_blend!(MultiplyBlend, |top, top_alpha, bottom, bottom_alpha| {
    widened!(u8s as u16s, 8, |top, top_alpha, bottom, bottom_alpha| {
        let uncovered = (bottom * (top_alpha ^ 255)).saturating_add(top * (bottom_alpha ^ 255));
        over_255::<S>(uncovered.saturating_add(top * bottom).min(255 * 255))
    })
});
svg_blend!(ScreenBlend, |top, bottom| u8::over::<S>(top, top, bottom));
svg_blend!(DarkenBlend, |top, top_alpha, bottom, bottom_alpha| {
    u8::over::<S>(top, top_alpha, bottom).min(u8::over::<S>(bottom, bottom_alpha, top))
});
svg_blend!(LightenBlend, |top, top_alpha, bottom, bottom_alpha| {
    u8::over::<S>(top, top_alpha, bottom).max(u8::over::<S>(bottom, bottom_alpha, top))
});
