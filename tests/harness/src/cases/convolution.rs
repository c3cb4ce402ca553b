//! Convolution, blurs and deconvolution.

use super::frame::{Colour, Frame, View};
use super::{Buf, Entry, Scalar, entry};
use crate::*;
use std::ffi::c_void;
use std::ptr::{null, null_mut};

pub fn entries() -> Vec<Entry> {
    let (bytes, floats, halves) = (U8.times(4), F32.times(4), F16.times(4));
    vec![
        entry!(integer, vImageConvolve_Planar8, U8.into()),
        entry!(integer, vImageConvolve_ARGB8888, bytes),
        entry!(float, vImageConvolve_PlanarF, F32.into()),
        entry!(float, vImageConvolve_Planar16F, F16.into()),
        entry!(float, vImageConvolve_ARGBFFFF, floats),
        entry!(float, vImageConvolve_ARGB16F, halves),
        entry!(integer_with_bias, vImageConvolveWithBias_Planar8, U8.into()),
        entry!(integer_with_bias, vImageConvolveWithBias_ARGB8888, bytes),
        entry!(float_with_bias, vImageConvolveWithBias_PlanarF, F32.into()),
        entry!(float_with_bias, vImageConvolveWithBias_Planar16F, F16.into()),
        entry!(float_with_bias, vImageConvolveWithBias_ARGBFFFF, floats),
        entry!(float_with_bias, vImageConvolveWithBias_ARGB16F, halves),
        entry!(float_with_bias, vImageConvolveFloatKernel_ARGB8888, bytes),
        entry!(four_integer, vImageConvolveMultiKernel_ARGB8888),
        entry!(four_float, vImageConvolveMultiKernel_ARGBFFFF),
        entry!(random_blur, vImageBoxConvolve_Planar8, U8.into(), false),
        entry!(random_blur, vImageBoxConvolve_ARGB8888, bytes, false),
        entry!(random_blur, vImageTentConvolve_Planar8, U8.into(), true),
        entry!(random_blur, vImageTentConvolve_ARGB8888, bytes, true),
        entry!(separable, vImageSepConvolve_Planar8, U8.into()),
        entry!(separable, vImageSepConvolve_PlanarF, F32.into()),
        entry!(separable, vImageSepConvolve_Planar16F, F16.into()),
        entry!(separable, vImageSepConvolve_Planar16U, U16.into()),
        entry!(separable, vImageSepConvolve_ARGB8888, bytes),
        entry!(separable_widening, vImageSepConvolve_Planar8to16U),
        entry!(integer_deconvolution, vImageRichardsonLucyDeConvolve_Planar8, U8.into()),
        entry!(integer_deconvolution, vImageRichardsonLucyDeConvolve_ARGB8888, bytes),
        entry!(float_deconvolution, vImageRichardsonLucyDeConvolve_PlanarF, F32.into()),
        entry!(float_deconvolution, vImageRichardsonLucyDeConvolve_ARGBFFFF, floats),
    ]
}

const SIDES: [usize; 6] = [3, 1, 3, 5, 5, 9];

/// A function with these parameters between the region's offsets and the flags.
macro_rules! filter {
    ($($parameter:ty),+) => {
        unsafe extern "C" fn(Buf, Buf, *mut c_void, usize, usize, $($parameter,)+ u32) -> isize
    };
}

/// The call of such a function.
macro_rules! call {
    (|$frame:ident, $args:ident| $function:ident($($argument:expr),+)) => {
        move |$frame, $args| unsafe {
            let (x, y) = $frame.offset;
            $function($args.src(0), $args.dest(0), null_mut(), x, y, $($argument,)+ $args.flags)
        }
    };
}

/// What a truncated kernel's sum is multiplied by, as a fraction.
fn gain(view: &View<'_>, weights: &[f64]) -> (f64, f64) {
    let inside: f64 = view.samples.iter().zip(weights).filter(|(sample, _)| sample.is_some()).map(|(_, w)| w).sum();
    let whole: f64 = weights.iter().sum();
    if whole == 0.0 || inside == 0.0 { (1.0, 1.0) } else { (whole, inside) }
}

fn products<'a>(view: &'a View<'_>, weights: &'a [f64]) -> impl Iterator<Item = f64> + 'a {
    view.samples.iter().zip(weights).filter_map(|(sample, weight)| Some((*sample)? * weight))
}

/// ⌊(sum · gain + bias) / divisor⌋, exactly. With no bias it is half the divisor.
fn integer_result(view: &View<'_>, weights: &[f64], divisor: i64, bias: Option<i32>) -> Expect {
    let divisor = i128::from(if divisor == 0 { 1 } else { divisor });
    let (sum, (whole, inside)) = (products(view, weights).sum::<f64>() as i128, gain(view, weights));
    let twice_bias = bias.map_or(divisor, |bias| 2 * i128::from(bias));
    let (above, below) = (2 * sum * whole as i128 + twice_bias * inside as i128, 2 * divisor * inside as i128);
    Expect::exactly((above * below.signum()).div_euclid(below.abs()).clamp(0, 255) as f64)
}

fn float_result(view: &View<'_>, weights: &[f64], scale: f32, bias: f32, sample: Sample) -> Expect {
    float_sum(view, weights, scale, bias).stored_as(sample)
}

fn float_sum(view: &View<'_>, weights: &[f64], scale: f32, bias: f32) -> Expect {
    let (whole, inside) = gain(view, weights);
    let scaled = products(view, weights).map(|product| product * whole / inside * f64::from(scale));
    // The zeros allow for the roundings of the gain, the scale and a second pass.
    Expect::float_sum(&scaled.chain([bias.into(), 0.0, 0.0, 0.0]).collect::<Vec<_>>())
}

fn widened<T: Scalar>(weights: &[T]) -> Vec<f64> {
    weights.iter().map(|&weight| weight.into()).collect()
}

/// Weights, a divisor that mostly keeps results in range, and a bias.
fn integer_kernel(dice: &mut Dice, frame: &Frame) -> (Vec<i16>, i32, i32) {
    let reach = dice.pick(&[16, 1, 127, 128, 300, 32767]);
    let lowest = dice.pick(&[0, -reach / 3, -reach]);
    let weights: Vec<i16> = (0..frame.taps()).map(|_| dice.rng.i16(lowest..=reach)).collect();
    let sum: i32 = weights.iter().map(|&weight| i32::from(weight)).sum();
    let divisor =
        dice.pick(&[sum, sum, sum, (sum.unsigned_abs().next_power_of_two() >> 1) as i32, 0, 1, -sum, 1 << 24]);
    let bias = (f64::from(divisor) * f64::from(dice.rng.f32() * 100.0 - 20.0)) as i32 / 2;
    (weights, dice.or_wild(divisor, &[i32::MIN, i32::MAX, -1]), dice.or_wild(bias, &[i32::MIN, i32::MAX]))
}

/// Multiples of 2^-16, so that the weights of parts of the kernel are exact.
fn float_kernel(dice: &mut Dice, taps: usize) -> Vec<f32> {
    let lowest = dice.pick(&[0.0, -1.0]);
    let weights = dice.floats(taps, lowest..=2.0 - lowest);
    weights.iter().map(|weight| (weight / taps as f32 * 65536.0).round() / 65536.0).collect()
}

fn integer<C: Colour>(dice: &mut Dice, function: filter!(*const i16, u32, u32, i32, C), format: Format) -> Case {
    let frame = Frame::random(dice, format, &SIDES);
    let ((kernel, divisor, _), (height, width)) = (integer_kernel(dice, &frame), frame.sides());
    let weights = widened(&kernel);
    frame.case(call!(|frame, args| function(args.ptr(&kernel), height, width, divisor, frame.colour())), move |view| {
        integer_result(view, &weights, divisor.into(), None)
    })
}

fn integer_with_bias<C: Colour>(
    dice: &mut Dice,
    function: filter!(*const i16, u32, u32, i32, i32, C),
    format: Format,
) -> Case {
    let frame = Frame::random(dice, format, &SIDES);
    let ((kernel, divisor, bias), (height, width)) = (integer_kernel(dice, &frame), frame.sides());
    let weights = widened(&kernel);
    frame.case(
        call!(|frame, args| function(args.ptr(&kernel), height, width, divisor, bias, frame.colour())),
        move |view| integer_result(view, &weights, divisor.into(), Some(bias)),
    )
}

fn float<C: Colour>(dice: &mut Dice, function: filter!(*const f32, u32, u32, C), format: Format) -> Case {
    let frame = Frame::random(dice, format, &SIDES);
    let (kernel, (height, width)) = (float_kernel(dice, frame.taps()), frame.sides());
    let weights = widened(&kernel);
    frame.case(call!(|frame, args| function(args.ptr(&kernel), height, width, frame.colour())), move |view| {
        float_result(view, &weights, 1.0, 0.0, format.sample)
    })
}

fn float_with_bias<C: Colour>(
    dice: &mut Dice,
    function: filter!(*const f32, u32, u32, f32, C),
    format: Format,
) -> Case {
    let frame = Frame::random(dice, format, &SIDES);
    let (kernel, (height, width)) = (float_kernel(dice, frame.taps()), frame.sides());
    let (weights, bias) = (widened(&kernel), dice.float(-0.3..=0.3) * format.sample.one() as f32);
    frame.case(call!(|frame, args| function(args.ptr(&kernel), height, width, bias, frame.colour())), move |view| {
        float_result(view, &weights, 1.0, bias, format.sample)
    })
}

fn four_integer(
    dice: &mut Dice,
    function: filter!(*mut *const i16, u32, u32, *const i32, *const i32, *const u8),
) -> Case {
    let frame = Frame::random(dice, U8.times(4), &SIDES);
    let (four, (height, width)) = ([0; 4].map(|_| integer_kernel(dice, &frame)), frame.sides());
    let (divisors, biases) = (four.each_ref().map(|kernel| kernel.1), four.each_ref().map(|kernel| kernel.2));
    let weights = four.each_ref().map(|kernel| widened(&kernel.0));
    frame.case(
        call!(|frame, args| function(
            args.ptr(&four.each_ref().map(|kernel| args.ptr(&kernel.0))).cast_mut(),
            height,
            width,
            args.ptr(&divisors),
            args.ptr(&biases),
            frame.colour()
        )),
        move |view| {
            integer_result(view, &weights[view.channel], divisors[view.channel].into(), Some(biases[view.channel]))
        },
    )
}

fn four_float(dice: &mut Dice, function: filter!(*mut *const f32, u32, u32, *const f32, *const f32)) -> Case {
    let frame = Frame::random(dice, F32.times(4), &SIDES);
    let (four, (height, width)) = ([0; 4].map(|_| float_kernel(dice, frame.taps())), frame.sides());
    let (weights, biases) = (four.each_ref().map(|kernel| widened(kernel)), f32::array::<4>(dice));
    frame.case(
        call!(|frame, args| function(
            args.ptr(&four.each_ref().map(|kernel| args.ptr(kernel))).cast_mut(),
            height,
            width,
            args.ptr(&biases),
            frame.colour()
        )),
        move |view| float_result(view, &weights[view.channel], 1.0, biases[view.channel], F32),
    )
}

fn outer_product(across: &[f64], down: &[f64]) -> Vec<f64> {
    down.iter().flat_map(|row| across.iter().map(move |column| row * column)).collect()
}

fn random_blur<C: Colour>(dice: &mut Dice, function: filter!(u32, u32, C), format: Format, tent: bool) -> Case {
    blur(&Frame::random(dice, format, &[31, 1, 3, 3, 5, 7, 17]), function, tent)
}

pub fn blur<C: Colour>(frame: &Frame, function: filter!(u32, u32, C), tent: bool) -> Case {
    let axis = |taps: usize| (0..taps).map(|tap| if tent { (tap + 1).min(taps - tap) as f64 } else { 1.0 }).collect();
    let ((across, down), (height, width)): ((Vec<_>, Vec<_>), _) =
        ((axis(frame.kernel.0), axis(frame.kernel.1)), frame.sides());
    let weights = outer_product(&across, &down);
    let divisor = weights.iter().sum::<f64>() as i64;
    let case = frame.case(call!(|frame, args| function(height, width, frame.colour())), move |view| {
        integer_result(view, &weights, divisor, None)
    });
    if tent { case } else { case.mismatch() }
}

const SEPARABLE_SIDES: [usize; 6] = [15, 1, 3, 5, 7, 9];

fn separable<C: Colour>(
    dice: &mut Dice,
    function: filter!(*const f32, u32, *const f32, u32, f32, C),
    format: Format,
) -> Case {
    let frame = Frame::random(dice, format, &SEPARABLE_SIDES);
    let (across, down, (height, width)) =
        (axis_kernel(dice, frame.kernel.0), axis_kernel(dice, frame.kernel.1), frame.sides());
    let weights = outer_product(&widened(&across), &widened(&down));
    let bias = dice.float(-0.3..=0.3) * format.sample.one() as f32;
    frame.case(
        call!(|frame, args| function(args.ptr(&across), width, args.ptr(&down), height, bias, frame.colour())),
        move |view| {
            // Bytes are less than 1 from the sum.
            let (sum, slack) = (float_sum(view, &weights, 1.0, bias), if format.sample == U8 { 0.49 } else { 0.0 });
            sum.map(|value| value - slack).or(sum.map(|value| value + slack)).stored_as(format.sample)
        },
    )
}

/// Often symmetric, as a Gaussian is.
fn axis_kernel(dice: &mut Dice, taps: usize) -> Vec<f32> {
    let (weights, symmetric) = (float_kernel(dice, taps), dice.pick(&[true, false]));
    (0..taps).map(|tap| weights[if symmetric { tap.min(taps - 1 - tap) } else { tap }]).collect()
}

fn separable_widening(dice: &mut Dice, function: filter!(*const f32, u32, *const f32, u32, f32, f32, u8)) -> Case {
    let frame = Frame::random(dice, U8.into(), &SEPARABLE_SIDES);
    let (across, down, (height, width)) =
        (axis_kernel(dice, frame.kernel.0), axis_kernel(dice, frame.kernel.1), frame.sides());
    let weights = outer_product(&widened(&across), &widened(&down));
    let (scale, bias) = (dice.float(1.0..=300.0), dice.float(-500.0..=500.0));
    frame.case_into(
        U16.into(),
        call!(|frame, args| function(args.ptr(&across), width, args.ptr(&down), height, scale, bias, frame.colour())),
        move |frame, source, dest| {
            frame.scan(&source.values(), source.size(), dest, |view| {
                let alone = View { samples: &[Some(view.centre)], ..*view };
                let (view, weights) = if frame.copies(view) { (&alone, &[1.0][..]) } else { (view, &weights[..]) };
                float_result(view, weights, scale, bias, U16)
            })
        },
    )
}

/// Two kernels of positive weights, each with its frame and its divisor.
#[derive(Clone)]
struct Deconvolution {
    frames: [Frame; 2],
    kernels: [Vec<i16>; 2],
    divisors: [i32; 2],
    has_second: bool,
    iterations: u32,
}

impl Deconvolution {
    fn random(dice: &mut Dice, format: Format) -> Self {
        let mut first = Frame::random(dice, format, &[3, 1, 5]);
        first.background = Pixels::generate(format, (1, 1), || positive(format.sample, &mut dice.rng));
        let has_second = dice.pick(&[false, true]);
        let second =
            Frame { kernel: if has_second { (dice.pick(&[1, 3, 5]), 3) } else { first.kernel }, ..first.clone() };
        let mut kernel = |frame: &Frame| (0..frame.taps()).map(|_| dice.rng.i16(1..50)).collect::<Vec<_>>();
        let weights = kernel(&first);
        let kernels = [weights.clone(), if has_second { kernel(&second) } else { weights }];
        let divisors = kernels.each_ref().map(|kernel| kernel.iter().map(|&weight| i32::from(weight)).sum());
        Self { frames: [first, second], kernels, divisors, has_second, iterations: dice.pick(&[1, 0, 2, 3]) }
    }

    fn weights(&self, which: usize) -> Vec<f32> {
        self.kernels[which].iter().map(|&weight| f32::from(weight) / self.divisors[which] as f32).collect()
    }

    /// `image` under one of the kernels, everywhere.
    fn blur(&self, which: usize, image: &[f64], size: Size, background: &Pixels) -> Vec<f64> {
        let frame =
            Frame { offset: (0, 0), keep_alpha: false, background: background.clone(), ..self.frames[which].clone() };
        let weights = widened(&self.weights(which));
        frame.scan(image, size, size, |view| {
            let (whole, inside) = gain(view, &weights);
            if frame.copies(view) { view.centre } else { products(view, &weights).sum::<f64>() * whole / inside }
        })
    }

    fn reference(&self, source: &Pixels, dest: Size) -> Vec<Expect> {
        let (frame, observed, size) = (&self.frames[0], source.values(), source.size());
        let (mut estimate, ones) = (observed.clone(), Pixels::generate(frame.format, (1, 1), || 1.0));
        for _ in 0..self.iterations {
            let blurred = self.blur(1, &estimate, size, &frame.background);
            let ratio: Vec<_> = observed.iter().zip(blurred).map(|(a, b)| if b == 0.0 { 0.0 } else { a / b }).collect();
            estimate.iter_mut().zip(self.blur(0, &ratio, size, &ones)).for_each(|(value, factor)| *value *= factor);
        }
        let copies = frame.scan(&observed, size, dest, |view| frame.copies(view).then_some(view.centre));
        let results = frame.scan(&estimate, size, dest, |view| Expect::around(view.centre, view.centre * 1e-5));
        copies
            .iter()
            .zip(results)
            .map(|(copy, result)| copy.map_or(result.stored_as(frame.format.sample), Expect::from))
            .collect()
    }

    fn case(&self, call: impl Fn(&Frame, &Args<'_>) -> isize + Sync + 'static) -> Case {
        let (all, frame) = (self.clone(), &self.frames[0]);
        let mut case = frame.case_into(frame.format, call, move |_, source, dest| all.reference(source, dest));
        case.sources[0].values = positive;
        case
    }
}

/// Cancellation would make the reference's tolerance meaningless.
fn positive(sample: Sample, rng: &mut fastrand::Rng) -> f64 {
    sample.ordinary(rng).abs()
}

fn integer_deconvolution<C: Colour>(
    dice: &mut Dice,
    function: filter!(*const i16, *const i16, u32, u32, u32, u32, i32, i32, C, u32),
    format: Format,
) -> Case {
    let all = Deconvolution::random(dice, format);
    let Deconvolution { frames, kernels, divisors: [divisor, divisor2], has_second, iterations } = all.clone();
    let [(height, width), (height2, width2)] = frames.map(|frame| frame.sides());
    all.case(call!(|frame, args| function(
        args.ptr(&kernels[0]),
        if has_second { kernels[1].as_ptr() } else { null() },
        height,
        width,
        height2,
        width2,
        divisor,
        divisor2,
        frame.colour(),
        iterations
    )))
}

fn float_deconvolution<C: Colour>(
    dice: &mut Dice,
    function: filter!(*const f32, *const f32, u32, u32, u32, u32, C, u32),
    format: Format,
) -> Case {
    let all = Deconvolution::random(dice, format);
    let (kernels, has_second, iterations) = ([all.weights(0), all.weights(1)], all.has_second, all.iterations);
    let [(height, width), (height2, width2)] = all.frames.each_ref().map(Frame::sides);
    all.case(call!(|frame, args| function(
        args.ptr(&kernels[0]),
        if has_second { kernels[1].as_ptr() } else { null() },
        height,
        width,
        height2,
        width2,
        frame.colour(),
        iterations
    )))
}
