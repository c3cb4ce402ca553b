//! The PNG filter.

use crate::engine::error::Fault;
use crate::engine::image::Grouping;
use crate::families::packed::png::{Filter, unfilter};
use crate::ffi::call::*;
use crate::ffi::grouped::grouped_dest;
use crate::ffi::types::*;

/// The filter types of PNG.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub enum vimage_png_filter {
    kvImage_PNG_FILTER_VALUE_NONE = 0,
    kvImage_PNG_FILTER_VALUE_SUB = 1,
    kvImage_PNG_FILTER_VALUE_UP = 2,
    kvImage_PNG_FILTER_VALUE_AVG = 3,
    kvImage_PNG_FILTER_VALUE_PAETH = 4,
}

/// Undoes one PNG filter on some rows, in place. The rows must not have PNG's filter-type bytes, and the width counts
/// pixels. The row above `startScanline` must be unfiltered already; the row above row 0 counts as zeros.
/// `filterMethodNumber` must be 0. If `startScanline` + `scanlineCount` exceeds the buffer's height, the error is
/// `kvImageRoiLargerThanInputBuffer`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImagePNGDecompressionFilter(
    buffer: *const vImage_Buffer,
    startScanline: vImagePixelCount,
    scanlineCount: vImagePixelCount,
    bitsPerPixel: u32,
    filterMethodNumber: u32,
    filterType: u32,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |_| {
        let image = grouped_dest("buffer", buffer, Grouping::of_bits(bitsPerPixel as usize))?.bytes;
        Fault::Parameter.unless(bitsPerPixel > 0, "bitsPerPixel", bitsPerPixel, "must not be 0")?;
        Fault::Parameter.unless(filterMethodNumber == 0, "filterMethodNumber", filterMethodNumber, "must be 0")?;
        let filters = [Filter::None, Filter::Sub, Filter::Up, Filter::Average, Filter::Paeth];
        let unknown = || Fault::Parameter.error("filterType", filterType, "must be from 0 to 4");
        let filter = *filters.get(filterType as usize).ok_or_else(unknown)?;
        if !image.is_empty() {
            let end = startScanline.saturating_add(scanlineCount);
            Fault::SourceTooSmall.unless(
                end <= image.height(),
                "scanlineCount",
                scanlineCount,
                "the rows must be in the buffer",
            )?;
            unfilter(image, startScanline..end, bitsPerPixel.div_ceil(8) as usize, filter);
        }
        Ok(())
    })
}
