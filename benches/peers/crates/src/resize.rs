//! Lanczos-3 on one or four independent channels. What each crate can keep between calls, it keeps.

use crate::{Buffer, Job};
use fast_image_resize::images::{Image, ImageRef};
use fast_image_resize::{FilterType, PixelType, ResizeAlg, ResizeOptions, Resizer};
use pic_scale::*;
use std::sync::Arc;

#[unsafe(no_mangle)]
pub unsafe extern "C" fn fast_image_resize_job(source: &Buffer, dest: &Buffer) -> Box<Job> {
    let format = if source.channels() == 1 { PixelType::U8 } else { PixelType::U8x4 };
    let source = ImageRef::new(source.size().0, source.size().1, unsafe { source.bytes() }, format).unwrap();
    let mut dest = Image::from_slice_u8(dest.size().0, dest.size().1, unsafe { dest.bytes() }, format).unwrap();
    let options = ResizeOptions::new().resize_alg(ResizeAlg::Convolution(FilterType::Lanczos3)).use_alpha(false);
    let mut resizer = Resizer::new();
    Box::new(Job(Box::new(move || resizer.resize(&source, &mut dest, &options).unwrap())))
}

unsafe fn planned<const N: usize>(plan: Arc<Resampling<u8, N>>, source: &Buffer, dest: &Buffer) -> Box<Job> {
    let source = ImageStore::<u8, N>::from_slice(unsafe { source.bytes() }, source.width, source.height).unwrap();
    let mut dest = ImageStoreMut::<u8, N>::from_slice(unsafe { dest.bytes() }, dest.width, dest.height).unwrap();
    let mut scratch = plan.alloc_scratch();
    Box::new(Job(Box::new(move || plan.resample_with_scratch(&source, &mut dest, &mut scratch).unwrap())))
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn pic_scale_job(source: &Buffer, dest: &Buffer) -> Box<Job> {
    let scaler = Scaler::new(ResamplingFunction::Lanczos3).set_threading_policy(ThreadingPolicy::Single);
    let (from, to) = (ImageSize::new(source.width, source.height), ImageSize::new(dest.width, dest.height));
    match source.channels() {
        1 => unsafe { planned(scaler.plan_planar_resampling(from, to).unwrap(), source, dest) },
        _ => unsafe { planned(scaler.plan_rgba_resampling(from, to, false).unwrap(), source, dest) },
    }
}
