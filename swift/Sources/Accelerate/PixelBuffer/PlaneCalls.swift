// The C calls that move channels between interleaved pixels and planes, chosen by the format.

extension vImage.PixelBuffer where Format: StaticPixelFormat {
    /// Makes `call` with this buffer, and a C array of `planes`. There must be one of this size for each channel.
    @inline(__always)
    func withPlanes<Planar>(
        _ planes: [vImage.PixelBuffer<Planar>], _ argument: StaticString, _ member: StaticString = #function,
        _ call: BufferCall
    ) {
        let common = commonSize(of: planes, count: channelCount, argument, member)
        require(
            common == size, "\(argument) must have this buffer's size, \(size.text), but are \(common.text)", member)
        withExtendedLifetime(planes) {
            use(member) { pixels in withArray(count: channelCount, of: { planes[$0].buffer }) { call(pixels, $0) } }
        }
    }

    /// As `withPlanes`, for the planes of one buffer of this size.
    @inline(__always)
    func withPlanes<Planar>(
        of planes: vImage.PixelBuffer<Planar>, _ call: BufferCall, _ member: StaticString = #function
    ) {
        withExtendedLifetime(planes) {
            use(member) { pixels in withArray(count: channelCount, of: { planes.buffer.plane($0) }) { call(pixels, $0) }
            }
        }
    }

    @inline(__always)
    func merge(
        _ planes: [vImage.PixelBuffer<some PixelFormat>], _ argument: StaticString, _ member: StaticString = #function
    ) {
        withPlanes(planes, argument, member, Self.merge)
    }

    @inline(__always)
    func split(
        into planes: [vImage.PixelBuffer<some PixelFormat>], _ argument: StaticString,
        _ member: StaticString = #function
    ) {
        withPlanes(planes, argument, member, Self.split)
    }

    /// A new plane for each channel, once `fill` has written them.
    func newPlanes<Planar: StaticPixelFormat>(_ fill: ([vImage.PixelBuffer<Planar>]) -> Void) -> [vImage.PixelBuffer<
        Planar
    >] {
        let planes = (0..<channelCount).map { _ in vImage.PixelBuffer<Planar>(size: size) }
        fill(planes)
        return planes
    }

    private static var sampleBytes: Int { MemoryLayout<Format.ComponentType>.stride }

    static func merge(pixels: BufferPointer, planes: BufferPointer) -> vImage_Error {
        switch (Format.channelCount, sampleBytes) {
        case (3, 1): return vImageConvert_Planar8toRGB888(planes, planes + 1, planes + 2, pixels, diagnosed)
        case (3, _): return vImageConvert_PlanarFtoRGBFFF(planes, planes + 1, planes + 2, pixels, diagnosed)
        case (4, 1):
            return vImageConvert_Planar8toARGB8888(planes, planes + 1, planes + 2, planes + 3, pixels, diagnosed)
        case (4, 2):
            return vImageConvert_Planar16UtoARGB16U(planes, planes + 1, planes + 2, planes + 3, pixels, diagnosed)
        case (4, _):
            return vImageConvert_PlanarFtoARGBFFFF(planes, planes + 1, planes + 2, planes + 3, pixels, diagnosed)
        default:
            let (image, function) = (
                pixels.pointee, sampleBytes == 1 ? vImageConvert_PlanarToChunky8 : vImageConvert_PlanarToChunkyF
            )
            return withArray(count: 2, of: { planes + $0 }) { sources in
                withArray(count: 2, of: { image.data + $0 * sampleBytes }) {
                    function(sources, $0, 2, 2 * sampleBytes, image.width, image.height, image.rowBytes, diagnosed)
                }
            }
        }
    }

    static func split(pixels: BufferPointer, planes: BufferPointer) -> vImage_Error {
        switch (Format.channelCount, sampleBytes) {
        case (3, 1): return vImageConvert_RGB888toPlanar8(pixels, planes, planes + 1, planes + 2, diagnosed)
        case (3, _): return vImageConvert_RGBFFFtoPlanarF(pixels, planes, planes + 1, planes + 2, diagnosed)
        case (4, 1):
            return vImageConvert_ARGB8888toPlanar8(pixels, planes, planes + 1, planes + 2, planes + 3, diagnosed)
        case (4, 2):
            return vImageConvert_ARGB16UtoPlanar16U(pixels, planes, planes + 1, planes + 2, planes + 3, diagnosed)
        case (4, _):
            return vImageConvert_ARGBFFFFtoPlanarF(pixels, planes, planes + 1, planes + 2, planes + 3, diagnosed)
        default:
            let (image, function) = (
                pixels.pointee, sampleBytes == 1 ? vImageConvert_ChunkyToPlanar8 : vImageConvert_ChunkyToPlanarF
            )
            return withArray(count: 2, of: { planes + $0 }) { results in
                withArray(count: 2, of: { UnsafeRawPointer(image.data + $0 * sampleBytes) }) {
                    function($0, results, 2, 2 * sampleBytes, image.width, image.height, image.rowBytes, diagnosed)
                }
            }
        }
    }
}
