//! Running converters.

#![allow(unused_variables, reason = "`tempBuffer` is never used")]

use super::create::{CONVERT, vImageConverter, vImageConverterRef};
use crate::converter::format::{ALTERNATING, Format, PlaneFormat, Storage};
use crate::engine::error::{Error, Fault, Result};
use crate::engine::image::{Dest, Grouped, Grouping, Plane};
use crate::engine::tiling::Tiling;
use crate::ffi::call::*;
use crate::ffi::grouped::grouped;
use crate::ffi::types::*;
use smallvec::SmallVec;
use std::ffi::{c_char, c_void};

const ANY_TO_ANY: Rules = CONVERT.with_temp_buffer();

/// Each plane of an image. Those of chroma may carry the size of the first.
unsafe fn planes<'a>(
    name: &'static str,
    buffers: *const vImage_Buffer,
    format: &Format,
    is_source: bool,
) -> Result<SmallVec<[Grouped<Plane<'a>>; 3]>> {
    let first = required(name, buffers)?.read_unaligned();
    let plane = |(index, layout): (usize, &PlaneFormat)| {
        let (mut buffer, mut grouping) = (buffers.add(index).read_unaligned(), layout.grouping());
        let room = (buffer.rowBytes as isize).unsigned_abs() / layout.pixel_bits().div_ceil(8);
        if format.is_chroma(layout) {
            let most = if first.width == 0 || first.height == 0 {
                (buffer.width, buffer.height)
            } else {
                format.plane_size(layout, (first.width, first.height))
            };
            let width =
                if buffer.width > most.0 && room == first.width / 2 { room.max(1) } else { buffer.width.min(most.0) };
            (buffer.width, buffer.height) = (width, buffer.height.min(most.1));
        } else if layout.has(ALTERNATING) && layout.storage != Storage::V210 {
            // A source need not have the luma of an odd row's missing pixel.
            let last = if is_source && layout.fields[0].slot == ALTERNATING { 3 } else { 4 };
            grouping = Grouping::of_422(layout.pixel_bits() / 16, last, buffer.width, buffer.rowBytes);
        }
        grouped(name, &buffer, grouping)
    };
    format.planes.iter().enumerate().map(plane).collect()
}

impl vImageConverter {
    pub(super) unsafe fn convert(
        &self,
        call: &Call,
        srcs: *const vImage_Buffer,
        dests: *const vImage_Buffer,
    ) -> Result {
        let (sources, dests) =
            (planes("srcs", srcs, &self.converter.source, true)?, planes("dests", dests, &self.converter.dest, false)?);
        let writable = |Grouped { bytes, width, grouping }| Grouped { bytes: Dest::new(bytes), width, grouping };
        let dests: SmallVec<[_; 3]> = dests.into_iter().map(writable).collect();
        self.converter.convert(&sources, &dests, if self.never_tiles { Tiling::Off } else { call.tiling() })
    }
}

/// Converts an image from the converter's source format to its destination format. `srcs` and `dests` are arrays with a
/// buffer for each plane, in the order that `vImageConverter_GetSourceBufferOrder` and
/// `vImageConverter_GetDestinationBufferOrder` give. The first destination's width and height are the size that is
/// converted. The buffer of a subsampled chroma plane may have that plane's own width and height, or the luma's.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_AnyToAny(
    converter: vImageConverterRef,
    srcs: *const vImage_Buffer,
    dests: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    flags: vImage_Flags,
) -> vImage_Error {
    ANY_TO_ANY.run(flags, |call| vImageConverter::of(converter)?.convert(call, srcs, dests))
}

/// Says whether a conversion could write its result over its source: `kvImageNoError` if each destination fits in the
/// rows of its source, and otherwise `kvImageOutOfPlaceOperationRequired`. If both arrays are null, the answer is for
/// an image of any size. No pixels are read. In this library, `vImageConvert_AnyToAny` accepts any overlap whatever the
/// answer is.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConverter_MustOperateOutOfPlace(
    converter: vImageConverterRef,
    srcs: *const vImage_Buffer,
    dests: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    CONVERT.answer(flags, |_| {
        let converter = &vImageConverter::of(converter)?.converter;
        let (from, to) = (&converter.source, &converter.dest);
        let first = (!srcs.is_null() || !dests.is_null())
            .then(|| required("srcs", srcs).and(required("dests", dests)))
            .transpose()?;
        // Some pixels of each layout are whole groups in all.
        let size = first.map(|dest| dest.read_unaligned()).map_or((48, 2), |dest| (dest.width, dest.height));
        let fits = |index: usize| {
            let (room, needed) = (from.plane_size(&from.planes[index], size), to.plane_size(&to.planes[index], size));
            let least_row_bytes = to.planes[index].grouping().row_bytes(needed.0);
            let Some(first) = first else {
                return least_row_bytes <= from.planes[index].grouping().row_bytes(room.0) && needed.1 <= room.1;
            };
            let (source, dest) = (srcs.add(index).read_unaligned(), first.add(index).read_unaligned());
            let [source_row_bytes, dest_row_bytes] =
                [source, dest].map(|buffer| (buffer.rowBytes as isize).unsigned_abs());
            least_row_bytes.max(dest_row_bytes) <= source_row_bytes && needed.1 <= room.1.min(source.height)
        };
        let all_fit = to.planes.len() <= from.planes.len() && (0..to.planes.len()).all(fits);
        Fault::OutOfPlace.unless(all_fit, "dests", to.planes.len(), "each must fit in its source").map(|()| 0)
    })
}

/// Describes the steps that `vImageConvert_AnyToAny` takes with this converter, one to a line. The words are for
/// people, and may change between releases. As `snprintf` does, it writes at most `size` bytes of `text`, the last of
/// them a zero, and returns the length of the whole description. `text` may be null if `size` is 0. A negative result
/// is a `vImage_Error`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_describe_converter(
    converter: vImageConverterRef,
    text: *mut c_char,
    size: usize,
) -> isize {
    CONVERT.answer(0, |_| {
        let names = || vImageConverter::of(converter).map(|converter| converter.converter.step_names());
        let bytes = || Ok::<_, Error>(names()?.flat_map(|name| name.bytes().chain([b'\n'])));
        let len = bytes()?.count();
        if size > 0 {
            required("text", text)?;
            bytes()?.take(size - 1).chain([0]).enumerate().for_each(|(at, byte)| text.add(at).write(byte as c_char));
        }
        Ok(len as isize)
    })
}
