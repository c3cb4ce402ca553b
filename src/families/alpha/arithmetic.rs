//! The alpha formulas for each sample type, on vectors of samples. Integer results saturate.

use crate::engine::samples::pixel::{F16, Q12, Sample};
use crate::simd::Input;
use crate::simd::prelude::*;

type V<S> = <S as Simd>::u8s;

pub trait Scaling: Sample {
    /// White, repeated to fill four bytes.
    const WHITE: u32;

    /// colour · alpha
    fn multiply<S: Isa>(colour: V<S>, alpha: V<S>) -> V<S>;

    /// As `multiply`, where each four samples share an alpha.
    #[inline(always)]
    fn multiply_pixels<S: Isa>(colour: V<S>, alpha: V<S>) -> V<S> {
        Self::multiply::<S>(colour, alpha)
    }

    /// colour / alpha, or 0 where alpha is 0. With `PER_PIXEL`, each four samples share an alpha.
    fn divide<S: Isa, const PER_PIXEL: bool>(colour: V<S>, alpha: V<S>) -> V<S>;
}

pub trait Compositing: Scaling {
    /// top + (1 − alpha) · bottom
    fn over<S: Isa>(top: V<S>, alpha: V<S>, bottom: V<S>) -> V<S>;

    /// top · alpha + (1 − alpha) · bottom
    fn mix<S: Isa>(top: V<S>, alpha: V<S>, bottom: V<S>) -> V<S>;

    /// Alpha as `over` and `mix` need it.
    #[inline(always)]
    fn limit_alpha<S: Isa>(alpha: V<S>) -> V<S> {
        alpha
    }
}

pub trait Blending: Compositing + Copy {
    fn clip<S: Isa>(colour: V<S>, alpha: V<S>) -> V<S>;

    /// `over`, with the top and its alpha first multiplied by `self`.
    fn faded_over<S: Isa, const PER_PIXEL: bool>(self, top: V<S>, alpha: V<S>, bottom: V<S>) -> V<S>;

    /// Two colours that are not premultiplied, each with its alpha, and the result's alpha if it is given.
    fn straight_over<S: Isa, const PER_PIXEL: bool>(top: [V<S>; 2], bottom: [V<S>; 2], alpha: Option<V<S>>) -> V<S>;
}

/// Runs `$body` on its inputs' bytes in 32-bit lanes. Its low byte is the result.
macro_rules! by_byte {
    (|$($input:ident),+| $body:expr) => {
        widened!(u8s as u16s, 8, |$($input),+| widened!(u16s as u32s, 16, |$($input),+| $body).bitcast())
    };
}

/// (n + 32767) / 65535, for n up to 65535².
#[inline(always)]
fn over_65535<S: Isa>(n: S::u32s) -> S::u32s {
    let n = n + 32768;
    (n + (n >> 16)) >> 16
}

/// Whether the even and the odd samples of a 32-bit lane, which `widened!` takes in turn, have one alpha.
const fn shares_alpha<S: Isa>(per_pixel: bool) -> bool {
    per_pixel && !S::WIDENS_IN_ORDER
}

#[inline(always)]
fn float<S: Isa>(small: S::u32s) -> S::f32s {
    small.cast_signed().to_float()
}

#[inline(always)]
fn inverse<S: Isa>(divisor: S::u32s) -> S::f32s {
    float::<S>(divisor).recip()
}

#[inline(always)]
fn floats<S: Isa>(bytes: V<S>) -> S::f32s {
    bytes.bitcast()
}

#[inline(always)]
fn saturate_to_i16<S: Isa>(value: S::i32s) -> S::i32s {
    value.max(-32768).min(32767)
}

impl Scaling for u8 {
    const WHITE: u32 = u32::MAX;

    #[inline(always)]
    fn multiply<S: Isa>(colour: V<S>, alpha: V<S>) -> V<S> {
        widened!(u8s as u16s, 8, |colour, alpha| over_255::<S>(colour * alpha))
    }

    #[inline(always)]
    fn multiply_pixels<S: Isa>(colour: V<S>, alpha: V<S>) -> V<S> {
        if const { S::BYTES == 16 } {
            return Self::multiply::<S>(colour, alpha);
        }
        // A byte beside itself is 257 times its value. Each gain is 256·alpha, and 1 more from 128 up,
        // which makes up for 257/65536 falling short of 1/255.
        let gain = mul_high::<S>(alpha.bitcast(), S::u16s::splat(alpha.token(), 65283));
        // A compiler that knew where the gain came from would multiply by it in 32-bit lanes.
        let gain: S::u16s = opaque::<S>(gain.to_bytes()).bitcast();
        let [even, odd] = double_even_and_odd_bytes::<S>(colour);
        let (even, odd) = (mul_high::<S>(even, gain) + 128, mul_high::<S>(odd, gain) + 128);
        ((even >> 8) | (odd & 0xFF00)).to_bytes()
    }

    #[inline(always)]
    fn divide<S: Isa, const PER_PIXEL: bool>(colour: V<S>, alpha: V<S>) -> V<S> {
        let colour = colour.min(alpha);
        if const { shares_alpha::<S>(PER_PIXEL) } {
            // Each gain is 510/alpha with 16 fraction bits, over by less than could move a result.
            let gains = S::f32s::splat(colour.token(), 33_423_616.0) / float::<S>(alpha.bitcast::<S::u32s>() >> 24);
            let [fraction, whole] = spread_words::<S>(gains.to_int::<S::i32s>().cast_unsigned());
            return widened!(u8s as u16s, 8, |colour| halve_up::<S>(colour * whole + mul_high::<S>(colour, fraction)));
        }
        // A little over 255 sends ties up and moves nothing else. Adding 2^23 rounds into the low byte.
        let white = S::f32s::splat(colour.token(), 255.0005);
        by_byte!(|colour, alpha| float::<S>(colour).mul_add(white / float::<S>(alpha.max(1)), 8_388_608.0).to_bits())
    }
}

impl Compositing for u8 {
    #[inline(always)]
    fn over<S: Isa>(top: V<S>, alpha: V<S>, bottom: V<S>) -> V<S> {
        top.saturating_add(Self::multiply::<S>(bottom, !alpha))
    }

    #[inline(always)]
    fn mix<S: Isa>(top: V<S>, alpha: V<S>, bottom: V<S>) -> V<S> {
        if const { S::BYTES == 16 } {
            return widened!(u8s as u16s, 8, |top, alpha, bottom| over_255::<S>(top * alpha + bottom * (alpha ^ 255)));
        }
        // Colours less 128 are signed bytes. Adding 2^15 restores 255 · 128, and has 128 over for rounding.
        let (top, bottom) = (top ^ 128, bottom ^ 128);
        let sums = [
            times_bytes::<S>(zip_low_bytes::<S>(alpha, !alpha).to_bytes(), zip_low_bytes::<S>(top, bottom)),
            times_bytes::<S>(zip_high_bytes::<S>(alpha, !alpha).to_bytes(), zip_high_bytes::<S>(top, bottom)),
        ];
        let reciprocal = S::u16s::splat(top.token(), 257);
        let [low, high, ..] = four!(i => mul_high::<S>(sums[i % 2].cast_unsigned() ^ 0x8000, reciprocal).cast_signed());
        pack_bytes::<S>(low, high)
    }
}

impl Blending for u8 {
    #[inline(always)]
    fn clip<S: Isa>(colour: V<S>, alpha: V<S>) -> V<S> {
        colour.min(alpha)
    }

    #[inline(always)]
    fn faded_over<S: Isa, const PER_PIXEL: bool>(self, top: V<S>, alpha: V<S>, bottom: V<S>) -> V<S> {
        // The result is ⌊(255·(top·fade + 127) + uncovered·bottom) / 255²⌋. With uncovered as 255·whole + part, the
        // first division by 255 leaves sums of 16 bits.
        let (fade, shared) = (u16::from(self), alpha.bitcast::<S::u16s>() >> 8);
        widened!(u8s as u16s, 8, |top, alpha, bottom| {
            let uncovered = S::u16s::splat(top.token(), 255 * 255)
                - if shares_alpha::<S>(PER_PIXEL) { shared } else { alpha } * fade;
            let whole = floor_over_255::<S>(uncovered);
            let below = whole * bottom + floor_over_255::<S>((uncovered - whole * 255) * bottom);
            floor_over_255::<S>((top * fade + 127).saturating_add(below).min(255 * 255))
        })
    }

    #[inline(always)]
    fn straight_over<S: Isa, const PER_PIXEL: bool>(
        [top, top_alpha]: [V<S>; 2],
        [bottom, bottom_alpha]: [V<S>; 2],
        given: Option<V<S>>,
    ) -> V<S> {
        let Some(alpha) = given else {
            // Over an opaque bottom, or under an opaque top, the result is opaque and nothing is divided.
            let greater_alpha = top_alpha.max(bottom_alpha);
            if greater_alpha.simd_eq(255).all_true() {
                return Self::mix::<S>(top, top_alpha, bottom);
            }
            let colour = if top_alpha.simd_eq(0).all_true() {
                bottom
            } else {
                mean_by_coverage::<S, PER_PIXEL>([top, top_alpha], [bottom, bottom_alpha])
            };
            return greater_alpha.simd_eq(0).select(V::<S>::splat(top.token(), 0), colour);
        };
        by_byte!(|top, top_alpha, bottom, bottom_alpha, alpha| {
            // Every product and sum is a whole number below 2^24, so floats hold them exactly.
            let below = float::<S>(top_alpha ^ 255) * float::<S>(bottom_alpha);
            let sum = (float::<S>(top) * 255.0).mul_add(float::<S>(top_alpha), below * float::<S>(bottom));
            let divisor = float::<S>(alpha) * 255.0;
            let nearest = (sum / divisor.max(1.0)).floor().min(255.0);
            let rounded = ((sum - nearest * divisor) * 2.0).simd_ge(divisor).select(nearest + 1.0, nearest).min(255.0);
            (divisor.simd_eq(0.0).select(divisor, rounded) + 8_388_608.0).to_bits()
        })
    }
}

/// The mean of two bytes' colours, weighted by how much of each shows, and rounded half up. The result's alpha is not
/// rounded first, so a colour over itself is unchanged. Where both alphas are 0, the result has no meaning.
#[inline(always)]
fn mean_by_coverage<S: Isa, const PER_PIXEL: bool>(
    [top, top_alpha]: [V<S>; 2],
    [bottom, bottom_alpha]: [V<S>; 2],
) -> V<S> {
    let shared = [top_alpha.bitcast::<S::u16s>() >> 8, bottom_alpha.bitcast::<S::u16s>() >> 8];
    widened!(u8s as u16s, 8, |top, top_alpha, bottom, bottom_alpha| {
        let [top_alpha, bottom_alpha] = if shares_alpha::<S>(PER_PIXEL) { shared } else { [top_alpha, bottom_alpha] };
        let (above, below) = (top_alpha * 255, (top_alpha ^ 255) * bottom_alpha);
        let (total, starts_at_top) = ((above + below).max(1), above.simd_ge(below));
        // From the colour that shows more, the step is at most half of the difference, so its share fits 16 signed bits.
        let weight = starts_at_top.select(-below.cast_signed(), above.cast_signed());
        let difference = (top - bottom).cast_signed();
        let step = mul_high_signed::<S>(difference, fraction_of::<S, PER_PIXEL>(weight, total));
        // That is the step or one less. The remainder tells which, and is small enough that the products may wrap.
        let spare = step * total.cast_signed() + ((total - 1) >> 1).cast_signed() - difference * weight;
        starts_at_top.select(top, bottom) + (step - (spare >> 15)).cast_unsigned()
    })
}

/// `part` / `total` with 16 fraction bits, towards zero. It must be from −1/2 to below 1/2.
#[inline(always)]
fn fraction_of<S: Isa, const PER_PIXEL: bool>(part: S::i16s, total: S::u16s) -> S::i16s {
    let (parts, totals): (S::i32s, S::u32s) = (part.bitcast(), total.bitcast());
    let (shifted, totals) = ([parts << 16, parts & !0xFFFF], [totals & 0xFFFF, totals >> 16]);
    let [even, odd, ..] = four!(i => (shifted[i % 2].to_float::<S::f32s>() / float::<S>(totals[i % 2])).to_int::<S::i32s>().cast_unsigned());
    if const { shares_alpha::<S>(PER_PIXEL) } {
        return spread_words::<S>(even)[0].cast_signed();
    }
    ((even & 0xFFFF) | (odd << 16)).bitcast()
}

impl Scaling for u16 {
    const WHITE: u32 = u32::MAX;

    #[inline(always)]
    fn multiply<S: Isa>(colour: V<S>, alpha: V<S>) -> V<S> {
        widened!(u16s as u32s, 16, |colour, alpha| over_65535::<S>(colour * alpha))
    }

    #[inline(always)]
    fn divide<S: Isa, const PER_PIXEL: bool>(colour: V<S>, alpha: V<S>) -> V<S> {
        let shared = alpha.bitcast::<S::u32s>() >> 16;
        widened!(u16s as u32s, 16, |colour, alpha| {
            let (colour, divisor) =
                (colour.min(alpha), if shares_alpha::<S>(PER_PIXEL) { shared } else { alpha }.max(1));
            divide_floor::<S>((colour << 16) - colour + (alpha >> 1), divisor, inverse::<S>(divisor))
        })
    }
}

impl Compositing for u16 {
    #[inline(always)]
    fn over<S: Isa>(top: V<S>, alpha: V<S>, bottom: V<S>) -> V<S> {
        top.bitcast::<S::u16s>().saturating_add(Self::multiply::<S>(bottom, !alpha).bitcast::<S::u16s>()).to_bytes()
    }

    #[inline(always)]
    fn mix<S: Isa>(top: V<S>, alpha: V<S>, bottom: V<S>) -> V<S> {
        widened!(u16s as u32s, 16, |top, alpha, bottom| over_65535::<S>(top * alpha + bottom * (alpha ^ 65535)))
    }
}

/// Apple's formulas for 16Q12 use C's division, which truncates towards zero.
impl Scaling for Q12 {
    const WHITE: u32 = 0x1000_1000;

    #[inline(always)]
    fn multiply<S: Isa>(colour: V<S>, alpha: V<S>) -> V<S> {
        widened!(i16s as i32s, 16, |colour, alpha| {
            let n = colour * alpha + 2048;
            saturate_to_i16::<S>((n + ((n >> 31) & 4095)) >> 12)
        })
    }

    #[inline(always)]
    fn divide<S: Isa, const PER_PIXEL: bool>(colour: V<S>, alpha: V<S>) -> V<S> {
        let shared = alpha.bitcast::<S::i32s>() >> 16;
        widened!(i16s as i32s, 16, |colour, alpha| {
            let divisor = if shares_alpha::<S>(PER_PIXEL) { shared } else { alpha }.unsigned_abs().max(1);
            let inverse = inverse::<S>(divisor);
            let n = (colour.min(alpha) << 12) + ((alpha - (alpha >> 31)) >> 1);
            let magnitude = divide_floor::<S>(n.unsigned_abs().min(divisor << 15), divisor, inverse).cast_signed();
            alpha.simd_eq(0).select(alpha, (n ^ alpha).simd_lt(0).select(-magnitude, magnitude.min(32767)))
        })
    }
}

impl Compositing for Q12 {
    #[inline(always)]
    fn over<S: Isa>(top: V<S>, alpha: V<S>, bottom: V<S>) -> V<S> {
        widened!(i16s as i32s, 16, |top, alpha, bottom| saturate_to_i16::<S>(
            top + (((-alpha + 4096) * bottom + 2048) >> 12)
        ))
    }

    #[inline(always)]
    fn mix<S: Isa>(top: V<S>, alpha: V<S>, bottom: V<S>) -> V<S> {
        widened!(i16s as i32s, 16, |top, alpha, bottom| bottom + (((top - bottom) * alpha + 2048) >> 12))
    }

    #[inline(always)]
    fn limit_alpha<S: Isa>(alpha: V<S>) -> V<S> {
        alpha.bitcast::<S::i16s>().max(0).min(4096).to_bytes()
    }
}

impl Scaling for f32 {
    const WHITE: u32 = 1f32.to_bits();

    #[inline(always)]
    fn multiply<S: Isa>(colour: V<S>, alpha: V<S>) -> V<S> {
        (floats::<S>(colour) * floats::<S>(alpha)).to_bytes()
    }

    #[inline(always)]
    fn divide<S: Isa, const PER_PIXEL: bool>(colour: V<S>, alpha: V<S>) -> V<S> {
        let alpha = floats::<S>(alpha);
        alpha.simd_eq(0.0).select(S::f32s::splat(alpha.token(), 0.0), floats::<S>(colour) / alpha).to_bytes()
    }
}

impl Compositing for f32 {
    #[inline(always)]
    fn over<S: Isa>(top: V<S>, alpha: V<S>, bottom: V<S>) -> V<S> {
        (-floats::<S>(alpha) + 1.0).mul_add(floats::<S>(bottom), floats::<S>(top)).to_bytes()
    }

    #[inline(always)]
    fn mix<S: Isa>(top: V<S>, alpha: V<S>, bottom: V<S>) -> V<S> {
        Self::over::<S>(Self::multiply::<S>(top, alpha), alpha, bottom)
    }
}

impl Blending for f32 {
    #[inline(always)]
    fn clip<S: Isa>(colour: V<S>, alpha: V<S>) -> V<S> {
        let (colour, alpha) = (floats::<S>(colour), floats::<S>(alpha));
        colour.simd_gt(alpha).select(alpha, colour).to_bytes()
    }

    #[inline(always)]
    fn faded_over<S: Isa, const PER_PIXEL: bool>(self, top: V<S>, alpha: V<S>, bottom: V<S>) -> V<S> {
        Self::over::<S>((floats::<S>(top) * self).to_bytes(), (floats::<S>(alpha) * self).to_bytes(), bottom)
    }

    #[inline(always)]
    fn straight_over<S: Isa, const PER_PIXEL: bool>(
        [top, top_alpha]: [V<S>; 2],
        [bottom, bottom_alpha]: [V<S>; 2],
        given: Option<V<S>>,
    ) -> V<S> {
        let alpha = if let Some(alpha) = given { alpha } else { Self::over::<S>(top_alpha, top_alpha, bottom_alpha) };
        Self::divide::<S, false>(Self::mix::<S>(top, top_alpha, Self::multiply::<S>(bottom, bottom_alpha)), alpha)
    }
}

/// Runs a function of two float vectors on vectors of halves.
macro_rules! as_floats {
    ($function:expr, $a:ident, $b:ident) => {{
        let [a, b, c, d] = F16::load($a.token(), Input::of_vectors::<S>(&[$a, $b]));
        let (low, high) = ($function(a.to_bytes(), c.to_bytes()), $function(b.to_bytes(), d.to_bytes()));
        pack_halves::<S>(floats::<S>(low), floats::<S>(high)).to_bytes()
    }};
}

impl Scaling for F16 {
    const WHITE: u32 = 0x3C00_3C00;

    #[inline(always)]
    fn multiply<S: Isa>(colour: V<S>, alpha: V<S>) -> V<S> {
        as_floats!(f32::multiply::<S>, colour, alpha)
    }

    #[inline(always)]
    fn divide<S: Isa, const PER_PIXEL: bool>(colour: V<S>, alpha: V<S>) -> V<S> {
        as_floats!(f32::divide::<S, false>, colour, alpha)
    }
}
