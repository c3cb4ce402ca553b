//! The types that all families share.

use std::ffi::c_void;

/// A number of pixels. It is `size_t` on every platform, so `vImage_Buffer` has the Mac's layout
/// on 64-bit Windows too.
pub type vImagePixelCount = usize;

/// `kvImageNoError`, a negative error code, or a size that was asked for.
pub type vImage_Error = isize;

/// A combination of the `kvImage` flags.
pub type vImage_Flags = u32;

/// An image in the caller's memory. The function that is called decides the pixel format.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct vImage_Buffer {
    /// The top left pixel, at any alignment.
    pub data: *mut c_void,
    /// Rows.
    pub height: vImagePixelCount,
    /// Pixels in a row.
    pub width: vImagePixelCount,
    /// Bytes from one row to the next, read as signed. It may be 0, and is ignored for a single row.
    pub rowBytes: usize,
}

/// One 8-bit sample.
pub type Pixel_8 = u8;
/// One float sample.
pub type Pixel_F = f32;
/// Two 8-bit samples.
pub type Pixel_88 = [u8; 2];
/// Four 8-bit samples.
pub type Pixel_8888 = [u8; 4];
/// Two float samples.
pub type Pixel_FF = [f32; 2];
/// Four float samples.
pub type Pixel_FFFF = [f32; 4];
/// One unsigned 16-bit sample.
pub type Pixel_16U = u16;
/// One signed 16-bit sample.
pub type Pixel_16S = i16;
/// One signed fixed-point sample, in which 4096 stands for 1.
pub type Pixel_16Q12 = i16;
/// The bits of one half-precision sample.
pub type Pixel_16F = u16;
/// One unsigned 32-bit sample.
pub type Pixel_32U = u32;
/// Two unsigned 16-bit samples.
pub type Pixel_16U16U = [u16; 2];
/// Two signed 16-bit samples.
pub type Pixel_16S16S = [i16; 2];
/// The bits of two half-precision samples.
pub type Pixel_16F16F = [u16; 2];
/// Four unsigned 16-bit samples.
pub type Pixel_ARGB_16U = [u16; 4];
/// Four signed 16-bit samples.
pub type Pixel_ARGB_16S = [i16; 4];
/// The bits of four half-precision samples.
pub type Pixel_ARGB_16F = [u16; 4];

/// A gamma curve that the library owns.
pub type GammaFunction = *mut c_void;
