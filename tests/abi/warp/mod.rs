mod affine;
mod perspective;
mod shear;

use vimage_harness::cases::warp::*;
use vimage_harness::*;

const GREY: Format = Format { sample: U8, channels: 1 };
const ARGB: Format = Format { sample: U8, channels: 4 };
const FLOAT: Format = Format { sample: F32, channels: 1 };

/// A background of 7s.
fn surround(format: Format, flags: u32) -> Surround {
    Surround { colour: Pixels::generate(format, (1, 1), || 7.0), flags }
}

fn drawn(format: Format, size: Size, sample: impl Fn(f64, f64) -> f64) -> Pixels {
    let pixels = (0..size.0 * size.1 * format.channels).map(|index| index / format.channels);
    Pixels::new(format, size, pixels.map(|index| sample((index % size.0) as f64, (index / size.0) as f64)))
}

fn unchecked(case: Case, source: &Pixels, size: Size) -> Pixels {
    case.run(std::slice::from_ref(source), &[Pixels::zeroed(source.format, size)], 0).remove(0)
}

fn verified(case: Case, source: &Pixels, size: Size) -> Pixels {
    case.verify(std::slice::from_ref(source), &[Pixels::zeroed(source.format, size)]).remove(0)
}

/// The code of a call that must write nothing.
fn refusal(case: Case, source: Size, dest: Size) -> isize {
    let (source, mut dest) = (Pixels::generate(GREY, source, || 1.0), Pixels::zeroed(GREY, dest));
    let code = case.invoke(&[source.buffer()], &[dest.buffer_mut()], 0);
    assert!(dest.bytes.iter().all(|&byte| byte == 0));
    code
}
