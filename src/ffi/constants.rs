//! Error codes and flags. They are enumerators in C, as on a Mac, and not macros.

/// The values of `vImage_Error`.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub enum vimage_error_code {
    /// The call succeeded.
    kvImageNoError = 0,
    /// A source is too small for the destination's width and height.
    kvImageRoiLargerThanInputBuffer = -21766,
    /// A kernel side is even, zero or too large, or a plane count is zero.
    kvImageInvalidKernelSize = -21767,
    /// The flags do not name exactly one edge mode.
    kvImageInvalidEdgeStyle = -21768,
    /// `srcOffsetToROI_X` plus the destination's width exceeds the source's width.
    kvImageInvalidOffset_X = -21769,
    /// `srcOffsetToROI_Y` plus the destination's height exceeds the source's height.
    kvImageInvalidOffset_Y = -21770,
    /// Memory ran out.
    kvImageMemoryAllocationError = -21771,
    /// A required pointer is null.
    kvImageNullPointerArgument = -21772,
    /// A value is out of range.
    kvImageInvalidParameter = -21773,
    /// The sizes of the buffers do not fit together.
    kvImageBufferSizeMismatch = -21774,
    /// A flag is undefined, or not allowed for this function.
    kvImageUnknownFlagsBit = -21775,
    /// The library has a bug.
    kvImageInternalError = -21776,
    /// The rows of an image would overlap: `rowBytes` is not 0, and its magnitude is less than the bytes in a row.
    kvImageInvalidRowBytes = -21777,
    /// An image format is malformed.
    kvImageInvalidImageFormat = -21778,
    /// A ColorSync code fragment was given.
    kvImageColorSyncIsAbsent = -21779,
    /// The result would not fit in the source's memory.
    kvImageOutOfPlaceOperationRequired = -21780,
    /// An argument is not the `CGImageRef` or `CVPixelBufferRef` that the function needs.
    kvImageInvalidImageObject = -21781,
    /// A video format is incomplete, or is one whose pixels are not colours, such as depth.
    kvImageInvalidCVImageFormat = -21782,
    /// The library cannot convert between these formats.
    kvImageUnsupportedConversion = -21783,
    /// This library never returns this code.
    kvImageCoreVideoIsAbsent = -21784,
}

/// The bits of `vImage_Flags`.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub enum vimage_flag {
    /// The default behaviour.
    kvImageNoFlags = 0,
    /// Copy the first of four channels to the destination, and process only the other three.
    kvImageLeaveAlphaUnchanged = 1,
    /// Edge mode: copy the source pixel wherever the kernel leaves the image.
    kvImageCopyInPlace = 2,
    /// Edge mode: pixels outside the image have the background colour.
    kvImageBackgroundColorFill = 4,
    /// Edge mode: pixels outside the image repeat the nearest one inside.
    kvImageEdgeExtend = 8,
    /// Work on the caller's thread alone.
    kvImageDoNotTile = 16,
    /// Resample with a wider filter.
    kvImageHighQualityResampling = 32,
    /// Edge mode: use only the part of the kernel that is inside the image.
    kvImageTruncateKernel = 64,
    /// Do no work, and return the size for `tempBuffer`: 0 if the function has none.
    kvImageGetTempBufferSize = 128,
    /// On failure, print one line to stderr that says why.
    kvImagePrintDiagnosticsToConsole = 256,
    /// Describe a buffer without allocating it.
    kvImageNoAllocate = 512,
    /// The image has values outside 0 to 1. This flag changes no result, as every function takes such values.
    kvImageHDRContent = 1024,
    /// In conversions between 2101010 pixels and floats or halves, keep colours that are outside 0...1.
    kvImageDoNotClamp = 2048,
    /// Allows half-precision sums. This library always uses single precision.
    kvImageUseFP16Accumulator = 4096,
}
