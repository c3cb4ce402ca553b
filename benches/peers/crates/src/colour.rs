//! RGBA pixels from one ICC profile to another. Each profile is a buffer of one row.

use crate::{Buffer, Job};
use moxcms::{ColorProfile, Layout::Rgba, TransformOptions};

#[unsafe(no_mangle)]
pub unsafe extern "C" fn moxcms_job(from: &Buffer, to: &Buffer, source: &Buffer, dest: &Buffer) -> Box<Job> {
    let [from, to] = [from, to].map(|profile| ColorProfile::new_from_slice(unsafe { profile.bytes() }).unwrap());
    let (is_float, source, dest) = unsafe { (source.channels() == 16, source.bytes(), dest.bytes()) };
    if is_float {
        let transform = from.create_transform_f32(Rgba, &to, Rgba, TransformOptions::default()).unwrap();
        let (source, dest) = unsafe { (source.align_to().1, dest.align_to_mut().1) };
        return Box::new(Job(Box::new(move || transform.transform(source, dest).unwrap())));
    }
    let transform = from.create_transform_8bit(Rgba, &to, Rgba, TransformOptions::default()).unwrap();
    Box::new(Job(Box::new(move || transform.transform(source, dest).unwrap())))
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn qcms_job(from: &Buffer, to: &Buffer, source: &Buffer, dest: &Buffer) -> Box<Job> {
    let [from, mut to] =
        [from, to].map(|profile| qcms::Profile::new_from_slice(unsafe { profile.bytes() }, false).unwrap());
    to.precache_output_transform();
    let transform = qcms::Transform::new(&from, &to, qcms::DataType::RGBA8, qcms::Intent::Perceptual).unwrap();
    let (source, dest) = unsafe { (source.bytes(), dest.bytes()) };
    Box::new(Job(Box::new(move || transform.convert(source, dest))))
}
