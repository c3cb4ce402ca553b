//! Lanczos-3 on one or four independent channels. What each crate can keep between calls, it keeps.

use crate::{Buffer, Job};
use fast_image_resize::images::{CroppedImage, CroppedImageMut, Image, ImageRef};
use fast_image_resize::{FilterType, PixelType, ResizeAlg, ResizeOptions, Resizer};
use pic_scale::*;
use std::borrow::Cow;
use std::sync::Arc;

#[unsafe(no_mangle)]
pub unsafe extern "C" fn fast_image_resize_job(source: &Buffer, dest: &Buffer) -> Box<Job> {
    let format = if source.pixel_bytes == 1 { PixelType::U8 } else { PixelType::U8x4 };
    // The crate has no strides, so a padded image is a crop of one as wide as its rows.
    let pitch = |image: &Buffer| (image.row_bytes / image.pixel_bytes) as u32;
    let (from, to, is_packed) = (source.size(), dest.size(), pitch(source) == source.size().0);
    let source = ImageRef::new(pitch(source), from.1, unsafe { source.bytes() }, format).unwrap();
    let mut dest = Image::from_slice_u8(pitch(dest), to.1, unsafe { dest.bytes() }, format).unwrap();
    let options = ResizeOptions::new().resize_alg(ResizeAlg::Convolution(FilterType::Lanczos3)).use_alpha(false);
    let mut resizer = Resizer::new();
    Box::new(Job(Box::new(move || {
        if is_packed {
            return resizer.resize(&source, &mut dest, &options).unwrap();
        }
        let source = CroppedImage::new(&source, 0, 0, from.0, from.1).unwrap();
        resizer.resize(&source, &mut CroppedImageMut::new(&mut dest, 0, 0, to.0, to.1).unwrap(), &options).unwrap();
    })))
}

unsafe fn planned<const N: usize>(plan: Arc<Resampling<u8, N>>, source: &Buffer, dest: &Buffer) -> Box<Job> {
    let (from, to) = unsafe { (source.bytes(), dest.bytes()) };
    let source = ImageStore::<u8, N> {
        buffer: Cow::Borrowed(from),
        channels: N,
        width: source.width,
        height: source.height,
        stride: source.row_bytes,
        bit_depth: 8,
    };
    let mut dest = ImageStoreMut::<u8, N> {
        buffer: BufferStore::Borrowed(to),
        channels: N,
        width: dest.width,
        height: dest.height,
        stride: dest.row_bytes,
        bit_depth: 8,
    };
    let mut scratch = plan.alloc_scratch();
    Box::new(Job(Box::new(move || plan.resample_with_scratch(&source, &mut dest, &mut scratch).unwrap())))
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn pic_scale_job(source: &Buffer, dest: &Buffer) -> Box<Job> {
    let scaler = Scaler::new(ResamplingFunction::Lanczos3).set_threading_policy(ThreadingPolicy::Single);
    let (from, to) = (ImageSize::new(source.width, source.height), ImageSize::new(dest.width, dest.height));
    match source.pixel_bytes {
        1 => unsafe { planned(scaler.plan_planar_resampling(from, to).unwrap(), source, dest) },
        _ => unsafe { planned(scaler.plan_rgba_resampling(from, to, false).unwrap(), source, dest) },
    }
}
