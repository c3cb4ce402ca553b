//! RGBA pixels from one ICC profile to another. Each profile is a buffer of one row.

use crate::{Buffer, Job};
use moxcms::{ColorProfile, Layout::Rgba, TransformOptions};

#[unsafe(no_mangle)]
pub unsafe extern "C" fn moxcms_job(from: &Buffer, to: &Buffer, source: &Buffer, dest: &Buffer) -> Box<Job> {
    let [from, to] = [from, to].map(|profile| ColorProfile::new_from_slice(unsafe { profile.bytes() }).unwrap());
    if source.pixel_bytes == 16 {
        let transform = from.create_transform_f32(Rgba, &to, Rgba, TransformOptions::default()).unwrap();
        return unsafe {
            on_runs(source, dest, move |from, to| transform.transform(from.align_to().1, to.align_to_mut().1).unwrap())
        };
    }
    let transform = from.create_transform_8bit(Rgba, &to, Rgba, TransformOptions::default()).unwrap();
    unsafe { on_runs(source, dest, move |from, to| transform.transform(from, to).unwrap()) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn qcms_job(from: &Buffer, to: &Buffer, source: &Buffer, dest: &Buffer) -> Box<Job> {
    let [from, mut to] =
        [from, to].map(|profile| qcms::Profile::new_from_slice(unsafe { profile.bytes() }, false).unwrap());
    to.precache_output_transform();
    let transform = qcms::Transform::new(&from, &to, qcms::DataType::RGBA8, qcms::Intent::Perceptual).unwrap();
    unsafe { on_runs(source, dest, move |from, to| transform.convert(from, to)) }
}

unsafe fn on_runs(source: &Buffer, dest: &Buffer, convert: impl Fn(&[u8], &mut [u8]) + 'static) -> Box<Job> {
    let (sources, mut dests) = unsafe { (source.runs(), dest.runs()) };
    Box::new(Job(Box::new(move || sources.iter().zip(&mut dests).for_each(|(from, to)| convert(from, to)))))
}
