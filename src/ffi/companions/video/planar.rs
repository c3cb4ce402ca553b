//! The descriptors at the base address of a planar pixel buffer.

/// Where a plane starts, in bytes from the base address, and its `rowBytes`. Both are big-endian.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct CVPlanarComponentInfo {
    pub offset: i32,
    pub rowBytes: u32,
}

/// The memory has an element of `componentInfo` for each plane, although only one is declared.
#[repr(C)]
pub struct CVPlanarPixelBufferInfo {
    pub componentInfo: [CVPlanarComponentInfo; 1],
}

#[repr(C)]
pub struct CVPlanarPixelBufferInfo_YCbCrPlanar {
    pub componentInfoY: CVPlanarComponentInfo,
    pub componentInfoCb: CVPlanarComponentInfo,
    pub componentInfoCr: CVPlanarComponentInfo,
}

#[repr(C)]
pub struct CVPlanarPixelBufferInfo_YCbCrBiPlanar {
    pub componentInfoY: CVPlanarComponentInfo,
    pub componentInfoCbCr: CVPlanarComponentInfo,
}

impl CVPlanarComponentInfo {
    /// None if either is too large for its field.
    pub(super) fn new(offset: usize, row_bytes: usize) -> Option<Self> {
        Some(Self { offset: i32::try_from(offset).ok()?.to_be(), rowBytes: u32::try_from(row_bytes).ok()?.to_be() })
    }
}
