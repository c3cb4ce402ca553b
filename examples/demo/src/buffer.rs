//! Slices as `vImage_Buffer`s, and error codes as errors.

use crate::Result;
use vimage::{vImage_Buffer, vImage_Error};

/// Samples as one long row, which is all that a curve needs to know.
pub fn row<T>(samples: &[T]) -> vImage_Buffer {
    vImage_Buffer {
        data: samples.as_ptr().cast_mut().cast(),
        height: 1,
        width: samples.len(),
        rowBytes: size_of_val(samples),
    }
}

pub fn row_mut<T>(samples: &mut [T]) -> vImage_Buffer {
    let shape = row(samples);
    vImage_Buffer { data: samples.as_mut_ptr().cast(), ..shape }
}

pub fn check(code: vImage_Error) -> Result {
    if code == 0 { Ok(()) } else { Err(format!("vImage error {code}").into()) }
}
