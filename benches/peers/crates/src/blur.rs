//! libblur on four channels, with edges extended.

use crate::Buffer;
use libblur::{ThreadingPolicy::Single, *};

unsafe fn images<'a>(source: &Buffer, dest: &Buffer) -> (BlurImage<'a, u8>, BlurImageMut<'a, u8>) {
    let ((width, height), channels) = (source.size(), FastBlurChannels::Channels4);
    let (from, to) = unsafe { (source.bytes(), dest.bytes()) };
    (
        BlurImage { stride: source.stride(), ..BlurImage::borrow(from, width, height, channels) },
        BlurImageMut { stride: dest.stride(), ..BlurImageMut::borrow(to, width, height, channels) },
    )
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn libblur_box(source: &Buffer, dest: &Buffer, side: u32) {
    let (source, mut dest) = unsafe { images(source, dest) };
    box_blur(&source, &mut dest, BoxBlurParameters::new(side), Single).unwrap();
}

/// Stack blur has a tent's weights, and works in place.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn libblur_stack(source: &Buffer, dest: &Buffer, side: u32) {
    unsafe { dest.bytes().copy_from_slice(source.bytes()) };
    stack_blur(&mut unsafe { images(source, dest) }.1, AnisotropicRadius::new(side / 2), Single).unwrap();
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn libblur_convolve(source: &Buffer, dest: &Buffer, weights: *const f32, side: usize) {
    let ((source, mut dest), weights) =
        unsafe { (images(source, dest), std::slice::from_raw_parts(weights, side * side)) };
    let (shape, edges) = (KernelShape::new(side, side), EdgeMode2D::new(EdgeMode::Clamp));
    filter_2d_rgba::<u8, f32>(&source, &mut dest, weights, shape, edges, Scalar::dup(0.0), Single).unwrap();
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn libblur_separable(source: &Buffer, dest: &Buffer, weights: *const f32, taps: usize) {
    let ((source, mut dest), weights) = unsafe { (images(source, dest), std::slice::from_raw_parts(weights, taps)) };
    let edges = EdgeMode2D::new(EdgeMode::Clamp);
    filter_1d_approx::<u8, f32, i32, 4>(&source, &mut dest, weights, weights, edges, Scalar::dup(0.0), Single).unwrap();
}
