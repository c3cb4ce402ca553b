//! A whole pipeline on ARGB8888: scale, curve, blur and composite.

use crate::Result;
use crate::buffer::check;
use image::RgbImage;
use std::ptr::{null, null_mut};
use vimage::vimage_flag::{kvImageEdgeExtend, kvImageHighQualityResampling};
use vimage::*;

const LONGER_SIDE: usize = 960;

#[derive(Clone)]
pub struct Argb {
    pub width: usize,
    pub height: usize,
    bytes: Vec<u8>,
}

fn buffer(bytes: &[u8], width: usize, height: usize) -> vImage_Buffer {
    vImage_Buffer { data: bytes.as_ptr().cast_mut().cast(), height, width, rowBytes: bytes.len() / height }
}

impl Argb {
    /// An image that `fill` writes, returning a vImage error code.
    pub fn made(width: usize, height: usize, fill: impl FnOnce(&vImage_Buffer) -> vImage_Error) -> Result<Self> {
        let mut bytes = vec![0; 4 * width * height];
        let shape = buffer(&bytes, width, height);
        check(fill(&vImage_Buffer { data: bytes.as_mut_ptr().cast(), ..shape }))?;
        Ok(Self { width, height, bytes })
    }

    pub fn buffer(&self) -> vImage_Buffer {
        buffer(&self.bytes, self.width, self.height)
    }

    pub fn from_rgb(picture: &RgbImage) -> Result<Self> {
        let source = buffer(picture, picture.width() as usize, picture.height() as usize);
        // SAFETY: the buffers and arrays are live and of the documented sizes, here and below.
        Self::made(source.width, source.height, |dest| unsafe {
            vImageConvert_RGB888toARGB8888(&source, null(), 255, dest, false, 0)
        })
    }

    pub fn to_rgb(&self) -> Result<RgbImage> {
        let mut picture = RgbImage::new(self.width as u32, self.height as u32);
        let shape = buffer(&picture, self.width, self.height);
        let dest = vImage_Buffer { data: picture.as_mut_ptr().cast(), ..shape };
        check(unsafe { vImageConvert_ARGB8888toRGB888(&self.buffer(), &dest, 0) })?;
        Ok(picture)
    }

    /// As large as fits, in the same proportions.
    pub fn fitted(&self, width: usize, height: usize) -> Result<Self> {
        let scale = (width as f64 / self.width as f64).min(height as f64 / self.height as f64);
        let [width, height] = [self.width, self.height].map(|side| ((side as f64 * scale) as usize).max(1));
        Self::made(width, height, |dest| unsafe {
            vImageScale_ARGB8888(&self.buffer(), dest, null_mut(), kvImageHighQualityResampling as u32)
        })
    }
}

/// From the results so far, the picture first, to the next.
pub type Stage = fn(&[Argb]) -> Result<Argb>;

pub const STAGES: [(&str, Stage); 4] = [
    ("1. Scale: Lanczos-5", |images| images[0].fitted(LONGER_SIDE, LONGER_SIDE)),
    ("2. Curve: gamma 2.2", |images| darken(&images[1])),
    ("3. Blur: 61x61 tent", |images| blur(&images[2])),
    ("4. Composite: 1 over 3", |images| composite(&images[1], &images[3])),
];

/// The channels are one wider plane. The curve keeps 255, so alpha survives.
fn darken(image: &Argb) -> Result<Argb> {
    let as_plane = |pixels: &vImage_Buffer| vImage_Buffer { width: 4 * pixels.width, ..*pixels };
    let identity = [1.0, 0.0, 0.0];
    Argb::made(image.width, image.height, |dest| unsafe {
        let (source, dest) = (as_plane(&image.buffer()), as_plane(dest));
        vImagePiecewiseGamma_Planar8(&source, &dest, identity.as_ptr(), 2.2, identity.as_ptr(), 0, 0)
    })
}

fn blur(image: &Argb) -> Result<Argb> {
    Argb::made(image.width, image.height, |dest| unsafe {
        vImageTentConvolve_ARGB8888(&image.buffer(), dest, null_mut(), 0, 0, 61, 61, null(), kvImageEdgeExtend as u32)
    })
}

/// The middle of `top`, with a feathered edge, over `bottom`.
fn composite(top: &Argb, bottom: &Argb) -> Result<Argb> {
    let (width, height, mut mask) = (top.width, top.height, vec![0; top.width * top.height]);
    for row in mask.chunks_mut(width).take(height - height / 6).skip(height / 6) {
        row[width / 5..width - width / 5].fill(255);
    }
    let shape = buffer(&mask, width, height);
    let mask = &vImage_Buffer { data: mask.as_mut_ptr().cast(), ..shape };
    check(unsafe { vImageBoxConvolve_Planar8(mask, mask, null_mut(), 0, 0, 15, 15, 0, kvImageEdgeExtend as u32) })?;
    let cut_out = Argb::made(width, height, |dest| unsafe {
        vImageOverwriteChannels_ARGB8888(mask, &top.buffer(), dest, 0x8, 0)
    })?;
    Argb::made(width, height, |dest| unsafe {
        vImageAlphaBlend_NonpremultipliedToPremultiplied_ARGB8888(&cut_out.buffer(), &bottom.buffer(), dest, 0)
    })
}
