//! `vImageCVImageFormatRef` and its accessors.

use super::channel_description::vImageChannelDescription;
use super::constants::*;
use super::video_state::{State, rows_of};
use crate::converter::format::Alpha;
use crate::converter::format::video::Model;
use crate::engine::error::{Fault, Result, Value};
use crate::ffi::call::*;
use crate::ffi::companions::foundation::CFStringRef;
use crate::ffi::companions::graphics::*;
use crate::ffi::companions::object::{self, Class, Held, Kind};
use crate::ffi::companions::video::CVPixelBufferRef;
use crate::ffi::types::*;
use crate::ffi::ycbcr::*;
use std::cell::{Cell, UnsafeCell};
use std::ffi::{c_int, c_void};
use std::ptr::{from_ref, null, null_mut};

/// A video format, which says what the numbers in a pixel buffer mean. Threads may share a format while no thread
/// changes it.
pub type vImageCVImageFormatRef = *mut vImageCVImageFormat;
pub type vImageConstCVImageFormatRef = *const vImageCVImageFormat;

type UserData = (*mut c_void, Option<unsafe extern "C" fn(vImageCVImageFormatRef, *mut c_void)>);

pub struct vImageCVImageFormat {
    state: UnsafeCell<State>,
    user_data: Cell<UserData>,
}

impl Class for vImageCVImageFormat {
    const KIND: Kind = Kind::VideoFormat;

    fn equals(&self, other: &Self) -> bool {
        // SAFETY: no thread changes a format while another reads it, and a siting is a string.
        let [first, second] = [self, other].map(|format| unsafe {
            let state = &*format.state.get();
            (
                state.code,
                state.descriptions,
                state.space.as_ref().map(|space| &space.colours),
                state.siting.text(),
                state.matrix.map(rows_of),
                state.is_opaque,
            )
        });
        first == second
    }

    unsafe fn finish(format: *mut Self) {
        release_user_data(format);
    }
}

unsafe fn release_user_data(format: vImageCVImageFormatRef) {
    if let Some((data, Some(callback))) = object::get(format).map(|format| format.user_data.get()) {
        callback(format, data);
    }
}

fn create(state: Option<State>) -> vImageCVImageFormatRef {
    object::create_or_null(|| {
        Some(vImageCVImageFormat { state: state?.into(), user_data: Cell::new((null_mut(), None)) })
    })
}

pub(super) unsafe fn state<'a>(format: vImageConstCVImageFormatRef) -> Option<&'a State> {
    object::get(format).map(|format| &*format.state.get())
}

/// What is no format is refused as `fault`.
unsafe fn change(format: vImageCVImageFormatRef, fault: Fault, change: impl Fn(&mut State) -> Result) -> vImage_Error {
    LENIENT.run(0, |_| {
        change(
            &mut *object::get(format)
                .ok_or_else(|| fault.error("format", Value::Null, "must be a video format"))?
                .state
                .get(),
        )
    })
}

unsafe fn set_matrix(state: &mut State, matrix: *const vImage_ARGBToYpCbCrMatrix) -> Result {
    let matrix = required("matrix", matrix)?.read_unaligned();
    Fault::Parameter.unless(rows_of(matrix).inverse().is_some(), "matrix", matrix.R_Yp, "must have an inverse")?;
    state.matrix = Some(matrix);
    Ok(())
}

/// Makes a format for a `kCVPixelFormatType`. The matrix, the siting and the colour space may be null, and be set
/// later. The result is null if the type's pixels are not colours, as with depth, or if
/// `vImageCVImageFormat_CopyConversionMatrix`, `vImageCVImageFormat_SetChromaSiting` or
/// `vImageCVImageFormat_SetColorSpace` would refuse its argument.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageCVImageFormat_Create(
    imageFormatType: u32,
    matrix: *const vImage_ARGBToYpCbCrMatrix,
    cvImageBufferChromaLocation: CFStringRef,
    baseColorspace: CGColorSpaceRef,
    alphaIsOneHint: c_int,
) -> vImageCVImageFormatRef {
    create(State::new(imageFormatType).and_then(|mut state| {
        state.is_opaque = alphaIsOneHint != 0;
        if state.video.model == Model::YpCbCr && !matrix.is_null() {
            set_matrix(&mut state, matrix).ok()?;
        }
        state
            .set_siting(cvImageBufferChromaLocation)
            .and_then(|()| state.set_space(baseColorspace))
            .ok()
            .map(|()| state)
    }))
}

/// Makes a format from a pixel buffer's type and attachments. The colour space is chosen as by
/// `CVImageBufferCreateColorSpaceFromAttachments`. Whatever the attachments do not say is left null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageCVImageFormat_CreateWithCVPixelBuffer(
    buffer: CVPixelBufferRef,
) -> vImageCVImageFormatRef {
    create(State::of_buffer(buffer).ok().flatten())
}

/// Makes a copy of the format, without its user data.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageCVImageFormat_Copy(format: vImageConstCVImageFormatRef) -> vImageCVImageFormatRef {
    create(state(format).cloned())
}

/// Adds one to the format's reference count. Null is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageCVImageFormat_Retain(fmt: vImageCVImageFormatRef) {
    object::retain(fmt);
}

/// Takes one from the format's reference count, and at 0 destroys the format. Null is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageCVImageFormat_Release(fmt: vImageCVImageFormatRef) {
    object::release(fmt);
}

/// The format's `kCVPixelFormatType`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageCVImageFormat_GetFormatCode(format: vImageConstCVImageFormatRef) -> u32 {
    state(format).map_or(0, |state| state.code)
}

/// The number of colours, plus 1 if the format stores alpha.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageCVImageFormat_GetChannelCount(format: vImageConstCVImageFormatRef) -> u32 {
    state(format).map_or(0, |state| state.names.iter().filter(|&&name| name != 0).count() as u32)
}

/// A code for each colour, then for any alpha, and then 0. The order is not that of memory, except that
/// `kCVPixelFormatType_4444YpCbCrA8` gives Cb, luminance, Cr and alpha, as on a Mac. The list is valid while the format
/// is.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageCVImageFormat_GetChannelNames(
    format: vImageConstCVImageFormatRef,
) -> *const vImageBufferTypeCode {
    state(format).map_or(null(), |state| state.names.as_ptr())
}

/// The format's colour space, which is not retained, or null. For YpCbCr, this is the space of the RGB that the matrix
/// was applied to.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageCVImageFormat_GetColorSpace(format: vImageConstCVImageFormatRef) -> CGColorSpaceRef {
    state(format).and_then(|state| state.space.as_ref()).map_or(null_mut(), Held::pointer)
}

/// Sets and retains the colour space, which must be grey for a grey format and RGB for any other. Null removes the
/// space.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageCVImageFormat_SetColorSpace(
    format: vImageCVImageFormatRef,
    colorspace: CGColorSpaceRef,
) -> vImage_Error {
    change(format, Fault::ImageFormat, |state| state.set_space(colorspace))
}

/// A `kCVImageBufferChromaLocation`, or null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageCVImageFormat_GetChromaSiting(format: vImageConstCVImageFormatRef) -> CFStringRef {
    state(format).map_or(CFStringRef::NULL, |state| state.siting)
}

/// Sets a `kCVImageBufferChromaLocation`, or with null removes it. A format without subsampled chroma ignores the call.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageCVImageFormat_SetChromaSiting(
    format: vImageCVImageFormatRef,
    siting: CFStringRef,
) -> vImage_Error {
    change(format, Fault::ImageFormat, |state| state.set_siting(siting))
}

/// The format's `vImage_ARGBToYpCbCrMatrix`, or null. If the matrix equals `kvImage_ARGBToYpCbCrMatrix_ITU_R_601_4` or
/// `kvImage_ARGBToYpCbCrMatrix_ITU_R_709_2`, the result is that very pointer. `outType`, which may be null, gets the
/// type of matrix that the format needs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageCVImageFormat_GetConversionMatrix(
    format: vImageConstCVImageFormatRef,
    outType: *mut vImageMatrixType,
) -> *const c_void {
    let matrix = state(format).and_then(|state| state.matrix.as_ref());
    if !outType.is_null() {
        let needs_one = state(format).is_some_and(|state| state.video.model == Model::YpCbCr);
        outType.write_unaligned(if needs_one { kvImageMatrixType_ARGBToYpCbCrMatrix } else { kvImageMatrixType_None });
    }
    let standard = [kvImage_ARGBToYpCbCrMatrix_ITU_R_601_4, kvImage_ARGBToYpCbCrMatrix_ITU_R_709_2];
    matrix.map_or(null(), |own| {
        from_ref(standard.into_iter().find(|&&matrix| rows_of(matrix) == rows_of(*own)).unwrap_or(own)).cast()
    })
}

/// Copies a matrix, which must have an inverse, into the format. A format that is not YpCbCr ignores the call.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageCVImageFormat_CopyConversionMatrix(
    format: vImageCVImageFormatRef,
    matrix: *const c_void,
    inType: vImageMatrixType,
) -> vImage_Error {
    change(format, Fault::Parameter, |state| {
        if state.video.model != Model::YpCbCr {
            return Ok(());
        }
        let is_wanted = inType == kvImageMatrixType_ARGBToYpCbCrMatrix;
        Fault::Parameter.unless(is_wanted, "inType", inType, "must be the one that the format needs")?;
        set_matrix(state, matrix.cast())
    })
}

/// 2 if the format has no alpha, 1 if its alpha is taken as opaque, and 0 if its alpha is used.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageCVImageFormat_GetAlphaHint(format: vImageConstCVImageFormatRef) -> c_int {
    state(format).map_or(0, |state| if state.video.format.alpha == Alpha::Opaque { 2 } else { state.is_opaque.into() })
}

/// If `alphaIsOne` is not 0, converters ignore the stored alpha of this format, and write it as opaque.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageCVImageFormat_SetAlphaHint(
    format: vImageCVImageFormatRef,
    alphaIsOne: c_int,
) -> vImage_Error {
    change(format, Fault::Parameter, |state| {
        state.is_opaque = alphaIsOne != 0;
        Ok(())
    })
}

/// The description of one channel, or null if the format has no such channel. The pointer is valid while the format is.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageCVImageFormat_GetChannelDescription(
    format: vImageConstCVImageFormatRef,
    r#type: vImageBufferTypeCode,
) -> *const vImageChannelDescription {
    state(format)
        .and_then(|state| state.channel(r#type).map(|channel| &state.descriptions[channel]))
        .map_or(null(), from_ref)
}

/// Copies a channel's description into the format. `zero` and `full` must differ, and `min` must not be above `max`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageCVImageFormat_CopyChannelDescription(
    format: vImageCVImageFormatRef,
    desc: *const vImageChannelDescription,
    r#type: vImageBufferTypeCode,
) -> vImage_Error {
    change(format, Fault::Parameter, |state| {
        let description @ vImageChannelDescription { min, zero, full, max } = required("desc", desc)?.read_unaligned();
        let channel = state
            .channel(r#type)
            .ok_or_else(|| Fault::Parameter.error("type", r#type, "must be a channel of the format"))?;
        Fault::Parameter.unless(
            (full - zero).is_normal() && min <= max,
            "desc",
            full as f32,
            "must describe a range",
        )?;
        state.descriptions[channel] = description;
        Ok(())
    })
}

/// The pointer that `vImageCVImageFormat_SetUserData` was given, or null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageCVImageFormat_GetUserData(format: vImageConstCVImageFormatRef) -> *mut c_void {
    object::get(format).map_or(null_mut(), |format| format.user_data.get().0)
}

/// Stores a pointer in the format. The callback, which may be null, runs once: when the pointer is replaced, or at the
/// format's last release. The callback may read the format.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageCVImageFormat_SetUserData(
    format: vImageCVImageFormatRef,
    userData: *mut c_void,
    userDataReleaseCallback: Option<
        unsafe extern "C" fn(callback_fmt: vImageCVImageFormatRef, callback_userData: *mut c_void),
    >,
) -> vImage_Error {
    LENIENT.run(0, |_| {
        let own = object::get(format)
            .ok_or_else(|| Fault::ImageFormat.error("format", Value::Null, "must be a video format"))?;
        release_user_data(format);
        own.user_data.set((userData, userDataReleaseCallback));
        Ok(())
    })
}
