//! Warps of the scaled picture, on white.

use crate::Result;
use crate::buffer::check;
use crate::pipeline::{Argb, Stage};
use std::mem::MaybeUninit;
use std::ptr::null_mut;
use vimage::*;

const FILL: u32 = vimage_flag::kvImageBackgroundColorFill as u32;
const WHITE: [u8; 4] = [255; 4];

pub const STAGES: [(&str, Stage); 3] = [
    ("Rotation by 30 degrees", |images| rotate(&images[1])),
    ("Affine warp", |images| slant(&images[1])),
    ("Perspective warp", |images| lean_back(&images[1])),
];

fn rotate(image: &Argb) -> Result<Argb> {
    // SAFETY: the buffers and arrays are live and of the documented sizes, here and below.
    Argb::made(image.width, image.height, |dest| unsafe {
        vImageRotate_ARGB8888(&image.buffer(), dest, null_mut(), 30f32.to_radians(), WHITE.as_ptr(), FILL)
    })
}

fn slant(image: &Argb) -> Result<Argb> {
    let (width, height) = (image.width as f32, image.height as f32);
    let matrix =
        vImage_AffineTransform { a: 0.7, b: 0.25 * height / width, c: 0.3 * width / height, d: 0.75, tx: 0.0, ty: 0.0 };
    Argb::made(image.width, image.height, |dest| unsafe {
        vImageAffineWarp_ARGB8888(&image.buffer(), dest, null_mut(), &matrix, WHITE.as_ptr(), FILL)
    })
}

fn lean_back(image: &Argb) -> Result<Argb> {
    let in_pixels = |corners: [[f32; 2]; 4]| corners.map(|[x, y]| [x * image.width as f32, y * image.height as f32]);
    let from = in_pixels([[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]]);
    let to = in_pixels([[0.02, 0.1], [0.98, 0.02], [0.8, 0.9], [0.25, 0.95]]);
    let (mut matrix, mut white) = (MaybeUninit::uninit(), WHITE);
    check(unsafe { vImageGetPerspectiveWarp(from.as_ptr(), to.as_ptr(), matrix.as_mut_ptr(), 0) })?;
    let linear = vimage_warp_interpolation::kvImageInterpolationLinear as i32;
    Argb::made(image.width, image.height, |dest| unsafe {
        vImagePerspectiveWarp_ARGB8888(
            &image.buffer(),
            dest,
            null_mut(),
            matrix.as_ptr(),
            linear,
            white.as_mut_ptr(),
            FILL,
        )
    })
}
