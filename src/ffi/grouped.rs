//! Buffers whose pixels need not be whole bytes.

use super::call::{BufferArg, Call, required};
use super::types::vImage_Buffer;
use crate::engine::error::Result;
use crate::engine::image::{Dest, Grouped, Grouping, Plane, Rows};

pub(super) unsafe fn grouped<'a>(
    name: &'static str,
    buffer: *const vImage_Buffer,
    grouping: Grouping,
) -> Result<Grouped<Plane<'a>>> {
    let described = required(name, buffer)?.read_unaligned();
    let bytes = vImage_Buffer { width: grouping.row_bytes(described.width), ..described };
    Ok(Grouped { bytes: BufferArg(name, &bytes, 1).source()?, width: described.width, grouping })
}

pub(super) unsafe fn grouped_dest<'a>(
    name: &'static str,
    buffer: *const vImage_Buffer,
    grouping: Grouping,
) -> Result<Grouped<Dest<'a>>> {
    let Grouped { bytes, width, grouping } = grouped(name, buffer, grouping)?;
    Ok(Grouped { bytes: Dest::new(bytes), width, grouping })
}

impl Call {
    pub(super) unsafe fn grouped_rows<'a>(
        &self,
        [src, dest]: [*const vImage_Buffer; 2],
        [from, to]: [Grouping; 2],
    ) -> Result<Rows<'a>> {
        Rows::new(grouped("src", src, from)?, grouped_dest("dest", dest, to)?, self.tiling())
    }

    /// With the bits in a pixel of each.
    pub(super) unsafe fn rows<'a>(&self, buffers: [*const vImage_Buffer; 2], bits: [usize; 2]) -> Result<Rows<'a>> {
        self.grouped_rows(buffers, bits.map(Grouping::of_bits))
    }
}
