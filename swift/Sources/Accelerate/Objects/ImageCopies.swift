// Between buffers and `CGImage`.
import VImageObjects

public func vImageBuffer_GetSize(_ buf: UnsafePointer<vImage_Buffer>) -> CGSize {
    let size: RawCGSize = VImageObjects.vImageBuffer_GetSize(buf)
    return CGSize(width: size.width, height: size.height)
}

/// If `format` is all zeros, it becomes the image's own. As in C, the caller then owns a count of its colour space.
@discardableResult
public func vImageBuffer_InitWithCGImage(
    _ buf: UnsafeMutablePointer<vImage_Buffer>, _ format: UnsafeMutablePointer<vImage_CGImageFormat>,
    _ backgroundColor: UnsafePointer<CGFloat>!, _ image: CGImage, _ flags: vImage_Flags
) -> vImage_Error {
    let wasBlank = format.pointee.isBlank
    let code = buf.pointee.read(image, as: &format.pointee, background: backgroundColor, flags: flags)
    if wasBlank { _ = format.pointee.space.map(Unmanaged.passRetained) }
    return code
}

public func vImageCreateCGImageFromBuffer(
    _ buf: UnsafePointer<vImage_Buffer>, _ format: UnsafePointer<vImage_CGImageFormat>,
    _ callback: (@convention(c) (UnsafeMutableRawPointer?, UnsafeMutableRawPointer?) -> Void)!,
    _ userData: UnsafeMutableRawPointer!, _ flags: vImage_Flags, _ error: UnsafeMutablePointer<vImage_Error>!
) -> Unmanaged<CGImage>! {
    format.pointee.inC { VImageObjects.vImageCreateCGImageFromBuffer(buf, $0, callback, userData, flags, error) }
        .map { .passRetained(CGImage(owning: $0, space: format.pointee.space)) }
}

extension vImage_Buffer {
    /// Allocates a copy of the image in its own format, with `vImageBuffer_InitWithCGImage`. `free()` releases the copy.
    public init(cgImage: CGImage, flags options: vImage.Options = .noFlags) throws {
        try self.init(cgImage: cgImage, format: vImage_CGImageFormat(), flags: options)
    }

    /// Allocates the image's pixels in `format`, with `vImageBuffer_InitWithCGImage`. `free()` releases them.
    public init(cgImage: CGImage, format: vImage_CGImageFormat, flags options: vImage.Options = .noFlags) throws {
        var format = format
        self.init()
        try throwIfFailed(read(cgImage, as: &format, background: nil, flags: options.flags))
    }

    /// Calls `vImageCreateCGImageFromBuffer`, which copies the pixels unless the options have `noAllocate`.
    public func createCGImage(format: vImage_CGImageFormat, flags options: vImage.Options = .noFlags) throws -> CGImage
    {
        try made { vImageCreateCGImageFromBuffer([self], [format], nil, nil, options.flags, $0) }
    }

    fileprivate mutating func read(
        _ image: CGImage, as format: inout vImage_CGImageFormat, background: UnsafePointer<CGFloat>?,
        flags: vImage_Flags
    ) -> vImage_Error {
        let (code, own) = format.inC { wanted in
            (
                image.ask { VImageObjects.vImageBuffer_InitWithCGImage(&self, wanted, doubles(background), $0, flags) },
                wanted.pointee
            )
        }
        if code == kvImageNoError && format.isBlank {
            (format.bitsPerComponent, format.bitsPerPixel) = (own.bitsPerComponent, own.bitsPerPixel)
            (format.bitmapInfo, format.decode) = (CGBitmapInfo(rawValue: own.bitmapInfo), floats(own.decode))
            (format.space, format.renderingIntent) = (
                image.colorSpace ?? .sharing(own.colorSpace), image.renderingIntent
            )
            vimage_CGColorSpaceRelease(own.colorSpace)
        }
        return code
    }
}

extension vImage.PixelBuffer {
    /// Takes over pixels from `malloc`.
    init(owning buffer: vImage_Buffer) {
        self.init(viewing: buffer, owner: Allocation(owning: buffer.data))
    }
}

extension vImage.PixelBuffer where Format == vImage.DynamicPixelFormat {
    /// A copy of the image in its own format, by `vImageBuffer_InitWithCGImage`.
    public static func makeDynamicPixelBufferAndCGImageFormat(cgImage: CGImage) throws -> (
        pixelBuffer: vImage.PixelBuffer<vImage.DynamicPixelFormat>, cgImageFormat: vImage_CGImageFormat
    ) {
        var (buffer, format) = (vImage_Buffer(), vImage_CGImageFormat())
        try throwIfFailed(buffer.read(cgImage, as: &format, background: nil, flags: vImage.Options.noFlags.flags))
        return (Self(owning: buffer), format)
    }
}

extension vImage.PixelBuffer where Format: InitializableFromCGImage, Format: StaticPixelFormat {
    /// Converts the image with `vImageBuffer_InitWithCGImage`. If `cgImageFormat` is all zeros, it becomes the image's
    /// own, and the caller owns a count of its colour space. Its bits must be those of `pixelFormat`.
    public init(cgImage: CGImage, cgImageFormat: inout vImage_CGImageFormat, pixelFormat: Format.Type = Format.self)
        throws
    {
        let wasBlank = cgImageFormat.isBlank
        (self, cgImageFormat) = try Self.reading(cgImage, as: cgImageFormat)
        if wasBlank { _ = cgImageFormat.space.map(Unmanaged.passRetained) }
    }

    /// A copy of the image in its own format, by `vImageBuffer_InitWithCGImage`. The image's bits must be those of
    /// `pixelFormat`.
    public static func makePixelBufferAndCGImageFormat(cgImage: CGImage, pixelFormat: Format.Type = Format.self) throws
        -> (pixelBuffer: vImage.PixelBuffer<Format>, cgImageFormat: vImage_CGImageFormat)
    {
        try reading(cgImage, as: vImage_CGImageFormat())
    }

    private static func reading(_ image: CGImage, as wanted: vImage_CGImageFormat) throws -> (
        Self, vImage_CGImageFormat
    ) {
        var format = wanted
        if format.isBlank {
            // For an image with a decode array, only the C function knows which format holds the values.
            typealias Dynamic = vImage.PixelBuffer<vImage.DynamicPixelFormat>
            let own = image.decode == nil ? vImage_CGImageFormat(cgImage: image) : nil
            format = try own ?? Dynamic.makeDynamicPixelBufferAndCGImageFormat(cgImage: image).cgImageFormat
        }
        guard format.bitsPerComponent == Format.bitCountPerComponent, format.bitsPerPixel == Format.bitCountPerPixel
        else { throw vImage.Error.invalidImageFormat }
        let result = Self(width: image.width, height: image.height)
        var buffer = result.buffer
        try throwIfFailed(buffer.read(image, as: &format, background: nil, flags: vImage.Options.noAllocate.flags))
        return (result, format)
    }
}

extension vImage.PixelBuffer where Format: StaticPixelFormat {
    /// An image with a copy of the pixels, by `vImageCreateCGImageFromBuffer`. Nil if the format is invalid, or if its
    /// pixels have another size than the buffer's.
    public func makeCGImage(cgImageFormat: vImage_CGImageFormat) -> CGImage? {
        guard cgImageFormat.bitsPerPixel == Format.bitCountPerPixel else { return nil }
        return try? withUnsafeVImageBuffer {
            try $0.createCGImage(format: cgImageFormat, flags: .printDiagnosticsToConsole)
        }
    }
}
