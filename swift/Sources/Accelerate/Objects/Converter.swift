/// A plan for converting pixels from one format and colour space to another. Threads may share one.
///
/// Where the source has alpha and the destination has none, the `make` functions flatten on black.
public final class vImageConverter: VImageObject, @unchecked Sendable {
    /// The bits of a pixel, for each side that has a `vImage_CGImageFormat`.
    private let pixelBits: (source: UInt32?, destination: UInt32?)

    init(owning handle: OpaquePointer, source: vImage_CGImageFormat?, destination: vImage_CGImageFormat?) {
        pixelBits = (source?.bitsPerPixel, destination?.bitsPerPixel)
        super.init(owning: handle)
    }

    /// Calls `vImageConverter_CreateWithCGImageFormat`.
    public static func make(
        sourceFormat: vImage_CGImageFormat, destinationFormat: vImage_CGImageFormat,
        flags options: vImage.Options = .noFlags
    ) throws -> vImageConverter {
        try made {
            vImageConverter_CreateWithCGImageFormat([sourceFormat], [destinationFormat], nil, options.flags, $0)
        }
    }

    /// Calls `vImageConverter_CreateWithCGColorConversionInfo`.
    public static func make(
        sourceFormat: vImage_CGImageFormat, destinationFormat: vImage_CGImageFormat,
        colorConversionInfo: CGColorConversionInfo
    ) throws -> vImageConverter {
        try made {
            vImageConverter_CreateWithCGColorConversionInfo(
                colorConversionInfo, [sourceFormat], [destinationFormat], nil, 0, $0)
        }
    }

    /// Calls `vImageConverter_CreateForCGToCVImageFormat`.
    public static func make(
        sourceFormat: vImage_CGImageFormat, destinationFormat: vImageCVImageFormat,
        flags options: vImage.Options = .noFlags
    ) throws -> vImageConverter {
        try made {
            vImageConverter_CreateForCGToCVImageFormat([sourceFormat], destinationFormat, nil, options.flags, $0)
        }
    }

    /// Calls `vImageConverter_CreateForCVToCGImageFormat`.
    public static func make(
        sourceFormat: vImageCVImageFormat, destinationFormat: vImage_CGImageFormat,
        flags options: vImage.Options = .noFlags
    ) throws -> vImageConverter {
        try made {
            vImageConverter_CreateForCVToCGImageFormat(sourceFormat, [destinationFormat], nil, options.flags, $0)
        }
    }

    /// Calls `vImageConverter_GetNumberOfSourceBuffers`.
    public var sourceBufferCount: Int { Int(vImageConverter_GetNumberOfSourceBuffers(self)) }

    /// Calls `vImageConverter_GetNumberOfDestinationBuffers`.
    public var destinationBufferCount: Int { Int(vImageConverter_GetNumberOfDestinationBuffers(self)) }

    /// What is in each source plane, by `vImageConverter_GetSourceBufferOrder`.
    public func sourceBuffers(colorSpace: CGColorSpace) -> [vImage.BufferType?] {
        ask { _ in
            vImage.BufferType.list(
                vImageConverter_GetSourceBufferOrder(self), count: sourceBufferCount, model: colorSpace.model)
        }
    }

    /// What is in each destination plane, by `vImageConverter_GetDestinationBufferOrder`.
    public func destinationBuffers(colorSpace: CGColorSpace) -> [vImage.BufferType?] {
        ask { _ in
            vImage.BufferType.list(
                vImageConverter_GetDestinationBufferOrder(self), count: destinationBufferCount, model: colorSpace.model)
        }
    }

    /// Calls `vImageConverter_MustOperateOutOfPlace`, for a converter from one plane to one.
    public func mustOperateOutOfPlace(
        source: vImage_Buffer, destination: vImage_Buffer, flags options: vImage.Options = .noFlags
    ) throws -> Bool {
        try requirePlanes(1, 1)
        let code = vImageConverter_MustOperateOutOfPlace(self, [source], [destination], options.flags)
        if code != kvImageOutOfPlaceOperationRequired { try throwIfFailed(code) }
        return code == kvImageOutOfPlaceOperationRequired
    }

    /// Calls `vImageConvert_AnyToAny`, for a converter from one plane to one.
    public func convert(
        source: vImage_Buffer, destination: inout vImage_Buffer, flags options: vImage.Options = .noFlags
    ) throws {
        var source = source
        try requirePlanes(1, 1)
        try throwIfFailed(vImageConvert_AnyToAny(self, &source, &destination, nil, options.flags))
    }

    /// Calls `vImageConvert_AnyToAny`, for a converter from one plane to one.
    public func convert<Src: SinglePlanePixelFormat, Dest: SinglePlanePixelFormat>(
        from source: vImage.PixelBuffer<Src>, to destination: vImage.PixelBuffer<Dest>
    ) throws {
        try requireRoom(in: source, destination)
        var result = destination.buffer
        try convert(source: source.buffer, destination: &result)
        source.keepPixelsUntilHere()
        destination.keepPixelsUntilHere()
    }

    /// Calls `vImageConvert_AnyToAny` with a buffer for each plane, in the converter's order.
    public func convert<F1: SinglePlanePixelFormat, F2: SinglePlanePixelFormat>(
        from sources: [vImage.PixelBuffer<F1>], to destinations: [vImage.PixelBuffer<F2>]
    ) throws {
        try requirePlanes(sources.count, destinations.count)
        try requireRoom(in: sources[0], destinations[0])
        let code = withArray(count: sources.count, of: { sources[$0].buffer }) { planes in
            withArray(count: destinations.count, of: { destinations[$0].buffer }) {
                vImageConvert_AnyToAny(self, planes, $0, nil, 0)
            }
        }
        try withExtendedLifetime((sources, destinations)) { try throwIfFailed(code) }
    }

    private func requireRoom(
        in source: vImage.PixelBuffer<some SinglePlanePixelFormat>,
        _ destination: vImage.PixelBuffer<some SinglePlanePixelFormat>
    ) throws {
        if let bits = pixelBits.source { try source.requireRoom(forPixelsOf: bits) }
        if let bits = pixelBits.destination { try destination.requireRoom(forPixelsOf: bits) }
    }

    /// The C functions cannot know how long their arrays are.
    private func requirePlanes(_ sources: Int, _ destinations: Int) throws {
        guard sources == sourceBufferCount, destinations == destinationBufferCount else {
            throw vImage.Error.invalidParameter
        }
    }
}
