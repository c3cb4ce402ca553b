//! Extended pixels: the margins that a pixel buffer may have around its image.

use super::super::object;
use super::buffers::CVPixelBufferRef;
use super::constants::*;
use crate::converter::format::video::VideoFormat;
use crate::converter::format::{ALTERNATING, Format, PlaneFormat, Storage};
use crate::ffi::types::vImage_Buffer;

/// In pixels.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Margins {
    pub left: usize,
    pub top: usize,
    pub right: usize,
    pub bottom: usize,
}

impl Margins {
    /// The same in a plane whose chroma may be shared.
    pub fn of_plane(self, format: &Format, plane: &PlaneFormat) -> Self {
        let [(left, top), (right, bottom)] =
            [(self.left, self.top), (self.right, self.bottom)].map(|size| format.plane_size(plane, size));
        Self { left, top, right, bottom }
    }
}

/// Copies one pixel of `bits` bits to another column of its row.
unsafe fn copy_pixel(row: *mut u8, bits: usize, from: isize, to: isize) {
    let place =
        |column: isize| (row.offset((column * bits as isize).div_euclid(8)), (column * bits as isize).rem_euclid(8));
    let ((source, source_bit), (dest, dest_bit)) = (place(from), place(to));
    if bits >= 8 {
        return dest.copy_from(source, bits / 8);
    }
    let mask = (u8::MAX << (8 - bits)) >> dest_bit;
    *dest = (*dest & !mask) | ((*source << source_bit) >> dest_bit & mask);
}

unsafe fn fill(plane: vImage_Buffer, layout: &PlaneFormat, margins: Margins) {
    let (bits, width, height) = (layout.pixel_bits(), plane.width as isize, plane.height as isize);
    let row = |y: isize| plane.data.cast::<u8>().offset(y * plane.rowBytes as isize);
    let (first, end) = (-(margins.left as isize), width + margins.right as isize);
    for y in 0..height {
        for x in (first..0).chain(width..end) {
            let edge = x.clamp(0, width - 1);
            if layout.has(ALTERNATING) {
                // Packed 4:2:2 has Cb and Cr in turn, so chroma comes from the same half of the edge's pair.
                let luma = isize::from(layout.fields[0].slot == ALTERNATING);
                copy_pixel(row(y), bits, edge & !1 | x & 1, x);
                copy_pixel(row(y), bits / 2, 2 * edge + luma, 2 * x + luma);
            } else {
                copy_pixel(row(y), bits, edge, x);
            }
        }
    }
    let grouping = layout.grouping();
    let (before, after) = (grouping.row_bytes(margins.left), grouping.row_bytes(end as usize));
    for y in (-(margins.top as isize)..0).chain(height..height + margins.bottom as isize) {
        row(y).sub(before).copy_from(row(y.clamp(0, height - 1)).sub(before), before + after);
    }
}

/// The extra columns and rows that `CVPixelBufferCreate` was asked for. Any of the four pointers may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CVPixelBufferGetExtendedPixels(
    pixelBuffer: CVPixelBufferRef,
    extraColumnsOnLeft: *mut usize,
    extraColumnsOnRight: *mut usize,
    extraRowsOnTop: *mut usize,
    extraRowsOnBottom: *mut usize,
) {
    let Margins { left, top, right, bottom } =
        object::get(pixelBuffer).map(|buffer| buffer.memory.margins).unwrap_or_default();
    let answers =
        [(extraColumnsOnLeft, left), (extraColumnsOnRight, right), (extraRowsOnTop, top), (extraRowsOnBottom, bottom)];
    answers.into_iter().filter(|(out, _)| !out.is_null()).for_each(|(out, pixels)| out.write_unaligned(pixels));
}

/// Copies the image's edge pixels outwards into its extra columns and rows. For `kCVPixelFormatType_422YpCbCr10`, the
/// function writes nothing and returns `kCVReturnUnsupported`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CVPixelBufferFillExtendedPixels(pixelBuffer: CVPixelBufferRef) -> CVReturn {
    let Some((buffer, VideoFormat { format, .. })) =
        object::get(pixelBuffer).and_then(|buffer| Some((buffer, VideoFormat::of_code(buffer.code)?)))
    else {
        return kCVReturnInvalidArgument;
    };
    if buffer.memory.margins == Margins::default() {
        return kCVReturnSuccess;
    }
    if format.planes[0].storage == Storage::V210 {
        return kCVReturnUnsupported;
    }
    for (&plane, layout) in buffer.planes.iter().zip(&format.planes) {
        fill(plane, layout, buffer.memory.margins.of_plane(&format, layout));
    }
    kCVReturnSuccess
}
