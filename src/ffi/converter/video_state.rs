//! What a `vImageCVImageFormatRef` holds, and how that becomes a side of a converter.

use super::channel_description::vImageChannelDescription;
use super::constants::*;
use super::side::Side;
use crate::converter::colour::matrix::Matrix;
use crate::converter::colour::space;
use crate::converter::format::video::{Model, VideoFormat};
use crate::converter::format::{ALPHA, ALTERNATING, Alpha, PlaneFormat, Range, Slot, Subsampling};
use crate::engine::error::{Fault, Result, Value};
use crate::ffi::companions::foundation::{CFStringRef, vimage_kCFBooleanTrue};
use crate::ffi::companions::graphics::{CGColorSpace, CGColorSpaceRef};
use crate::ffi::companions::object::{self, Held};
use crate::ffi::companions::video::attached_space::attached_space;
use crate::ffi::companions::video::*;
use crate::ffi::ycbcr::*;

#[derive(Clone)]
pub(super) struct State {
    pub code: u32,
    pub video: VideoFormat,
    /// Then zeros. Alpha is last.
    pub names: [vImageBufferTypeCode; 5],
    pub descriptions: [vImageChannelDescription; 4],
    pub space: Option<Held<CGColorSpace>>,
    /// One of the constants, or null.
    pub siting: CFStringRef,
    pub matrix: Option<vImage_ARGBToYpCbCrMatrix>,
    pub is_opaque: bool,
}

/// The constant that equals `name`, and where it puts chroma, across and down. DV's chroma alternates between the
/// rows, and is taken as between them.
unsafe fn siting_of(name: CFStringRef) -> Option<(CFStringRef, [f32; 2])> {
    let sitings = [
        (vimage_kCVImageBufferChromaLocation_Left, [0.0, 0.5]),
        (vimage_kCVImageBufferChromaLocation_Center, [0.5, 0.5]),
        (vimage_kCVImageBufferChromaLocation_TopLeft, [0.0, 0.0]),
        (vimage_kCVImageBufferChromaLocation_Top, [0.5, 0.0]),
        (vimage_kCVImageBufferChromaLocation_BottomLeft, [0.0, 1.0]),
        (vimage_kCVImageBufferChromaLocation_Bottom, [0.5, 1.0]),
        (vimage_kCVImageBufferChromaLocation_DV420, [0.0, 0.5]),
    ];
    let name = name.c_string()?;
    sitings.into_iter().find(|(constant, _)| constant.c_string() == Some(name))
}

pub(super) fn rows_of(m: vImage_ARGBToYpCbCrMatrix) -> Matrix {
    let rows = [[m.R_Yp, m.G_Yp, m.B_Yp], [m.R_Cb, m.G_Cb, m.B_Cb_R_Cr], [m.B_Cb_R_Cr, m.G_Cr, m.B_Cr]];
    let mut rows = rows.map(|row| row.map(f64::from));
    // White is 1, 0, 0, but for the rounding of the weights to floats. Green takes that up.
    for (row, white) in rows.iter_mut().zip([1.0, 0.0, 0.0]) {
        let excess = row.iter().sum::<f64>() - white;
        row[1] -= if excess.abs() < 1e-6 { excess } else { 0.0 };
    }
    Matrix::of_rows(rows)
}

impl State {
    /// None if the code has no colours.
    pub fn new(code: u32) -> Option<Self> {
        let video = VideoFormat::of_code(code).filter(|video| video.model != Model::NoColour)?;
        let (mut names, format) = ([0; 5], &video.format);
        names[..format.colours].copy_from_slice(match video.model {
            Model::YpCbCr => &[kvImageBufferTypeCode_Luminance, kvImageBufferTypeCode_Cb, kvImageBufferTypeCode_Cr],
            _ => &[kvImageBufferTypeCode_RGB_Red, kvImageBufferTypeCode_RGB_Green, kvImageBufferTypeCode_RGB_Blue]
                [..format.colours],
        });
        names[format.colours] = if format.alpha == Alpha::Opaque { 0 } else { kvImageBufferTypeCode_Alpha };
        if code == kCVPixelFormatType_4444YpCbCrA8 {
            // A Mac is known to list this format's channels in the order of memory.
            names.swap(0, 1);
        }
        let descriptions = std::array::from_fn(|channel| {
            let (slot, full) = meaning(names[channel]);
            let Range { zero, span, limits: [min, max], .. } = format.ranges[slot];
            vImageChannelDescription { min, zero, full: zero + full * span, max }
        });
        Some(Self {
            code,
            video,
            names,
            descriptions,
            space: None,
            siting: CFStringRef::NULL,
            matrix: None,
            is_opaque: false,
        })
    }

    /// None if `buffer` is no pixel buffer with colours.
    pub unsafe fn of_buffer(buffer: CVPixelBufferRef) -> Result<Option<Self>> {
        let Some(buffer) = object::get(buffer) else { return Ok(None) };
        let Some(mut state) = Self::new(buffer.code) else { return Ok(None) };
        let attached = |key: CFStringRef| buffer.attachments.get(key).map(|(value, _)| value);
        state.is_opaque = attached(vimage_kCVImageBufferAlphaChannelIsOpaque)
            .is_some_and(|value| value.pointer().cast_const() == vimage_kCFBooleanTrue.0.cast());
        if let Some(siting) = attached(vimage_kCVImageBufferChromaLocationTopFieldKey) {
            state.set_siting(CFStringRef(siting.pointer().cast())).ok();
        }
        state.matrix = attached(vimage_kCVImageBufferYCbCrMatrixKey)
            .and_then(|name| named_matrix(CFStringRef(name.pointer().cast()).text()?))
            .filter(|_| state.video.model == Model::YpCbCr);
        state.space = attached_space(attached, Some(state.colour_model()))?;
        Ok(Some(state))
    }

    fn colour_model(&self) -> space::Model {
        if self.video.format.colours == 1 { space::Model::Grey } else { space::Model::Rgb }
    }

    pub fn channel(&self, name: vImageBufferTypeCode) -> Option<usize> {
        self.names.iter().position(|&own| own == name && name != 0)
    }

    pub unsafe fn set_space(&mut self, space: CGColorSpaceRef) -> Result {
        let held = Held::retaining(space).filter(|space| space.model == self.colour_model());
        Fault::Parameter.unless(
            held.is_some() || space.is_null(),
            "colorspace",
            space.addr(),
            "must be of the format's model",
        )?;
        self.space = held;
        Ok(())
    }

    pub unsafe fn set_siting(&mut self, siting: CFStringRef) -> Result {
        let constant = siting_of(siting).map(|(constant, _)| constant);
        Fault::Parameter.unless(
            siting.0.is_null() || constant.is_some(),
            "siting",
            siting.0.addr(),
            "must be a chroma location",
        )?;
        if self.video.format.subsampling != Subsampling::None {
            self.siting = constant.unwrap_or(CFStringRef::NULL);
        }
        Ok(())
    }

    pub unsafe fn side(&self) -> Result<Side> {
        let (mut format, missing) = (self.video.format.clone(), |fault: Fault, what: &'static str| {
            fault.error(what, Value::Null, "the video format must have one")
        });
        if self.video.model == Model::YpCbCr {
            format.matrix = Some(rows_of(self.matrix.ok_or_else(|| missing(Fault::NoMatrix, "matrix"))?));
        }
        if format.subsampling != Subsampling::None {
            format.siting = siting_of(self.siting).ok_or_else(|| missing(Fault::NoSiting, "chroma siting"))?.1;
        }
        let space = self.space.clone().ok_or_else(|| missing(Fault::NoColourSpace, "colour space"))?;
        for (&name, description) in self.names.iter().zip(&self.descriptions).filter(|(name, _)| **name != 0) {
            let (slot, full) = meaning(name);
            let [least, greatest] = format.ranges[slot].limits;
            let limits = [description.min, description.max].map(|limit| limit.clamp(least, greatest));
            format.ranges[slot] =
                Range { zero: description.zero, span: (description.full - description.zero) / full, base: 0.0, limits };
        }
        if self.is_opaque {
            format.alpha = Alpha::Opaque;
        }
        let order = std::array::from_fn(|plane| format.planes.get(plane).map_or(0, |plane| self.contents(plane)));
        Ok(Side { format, space, intent: None, order })
    }

    fn contents(&self, plane: &PlaneFormat) -> vImageBufferTypeCode {
        match (plane.has(0), plane.has(1) || plane.has(ALTERNATING), plane.has(2)) {
            _ if self.video.is_graphics_format() => kvImageBufferTypeCode_CGFormat,
            _ if self.video.model != Model::YpCbCr => kvImageBufferTypeCode_Chunky,
            (true, true, _) => kvImageBufferTypeCode_CVPixelBuffer_YCbCr,
            (true, false, _) => kvImageBufferTypeCode_Luminance,
            (false, true, true) => kvImageBufferTypeCode_Chroma,
            (false, true, false) => kvImageBufferTypeCode_Cb,
            (false, false, true) => kvImageBufferTypeCode_Cr,
            (false, false, false) => kvImageBufferTypeCode_Alpha,
        }
    }
}

/// A channel's slot, and what `full` stands for in its description.
fn meaning(name: vImageBufferTypeCode) -> (Slot, f64) {
    match name {
        kvImageBufferTypeCode_Alpha => (ALPHA, 1.0),
        kvImageBufferTypeCode_Cb => (1, 0.5),
        kvImageBufferTypeCode_Cr => (2, 0.5),
        kvImageBufferTypeCode_RGB_Green => (1, 1.0),
        kvImageBufferTypeCode_RGB_Blue => (2, 1.0),
        _ => (0, 1.0),
    }
}

fn named_matrix(name: &str) -> Option<vImage_ARGBToYpCbCrMatrix> {
    Some(match name {
        "ITU_R_601_4" => *kvImage_ARGBToYpCbCrMatrix_ITU_R_601_4,
        "ITU_R_709_2" => *kvImage_ARGBToYpCbCrMatrix_ITU_R_709_2,
        "SMPTE_240M_1995" => encoding((0.212, 0.087)),
        "ITU_R_2020" => encoding((0.2627, 0.0593)),
        _ => return None,
    })
}
