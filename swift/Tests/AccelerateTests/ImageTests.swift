import Accelerate
import XCTest

final class ImageTests: XCTestCase {
    func testGreenInDisplayP3() throws {
        let (srgb, p3) = (format(space(CGColorSpace.sRGB)), format(space(CGColorSpace.displayP3)))
        let (green, result) = (row(Interleaved8x3.self, [0, 255, 0]), row(Interleaved8x3.self, [0, 0, 0]))
        let info = CGColorConversionInfo(src: space(CGColorSpace.sRGB), dst: space(CGColorSpace.displayP3))!
        for converter: vImageConverter in [
            try .make(sourceFormat: srgb, destinationFormat: p3),
            try .make(sourceFormat: srgb, destinationFormat: srgb, colorConversionInfo: info),
        ] {
            green.copy(to: result)
            try converter.convert(from: green, to: result)
            XCTAssertEqual(result.array, [117, 251, 76])
            XCTAssertEqual(converter.destinationBuffers(colorSpace: mortalSpace()), [.coreGraphics])
        }
        var wanted = p3
        let picture = green.makeCGImage(cgImageFormat: srgb)!
        XCTAssertEqual(try Buffer<Interleaved8x3>(cgImage: picture, cgImageFormat: &wanted).array, [117, 251, 76])
        let buffer = try vImage_Buffer(cgImage: picture, format: p3)
        defer { buffer.free() }
        XCTAssertEqual(
            Array((try buffer.createCGImage(format: p3).dataProvider!.data! as Data).prefix(3)), [117, 251, 76])
        XCTAssertEqual(vImageBuffer_GetSize([buffer]), CGSize(width: 1, height: 1))
    }

    func testAnImageAndItsOwnFormat() throws {
        let (own, bytes) = (mortalSpace(), Array(UInt8(1)...18))
        let picture = image(bytes, width: 3, in: own)
        XCTAssertEqual(
            [picture.width, picture.height, picture.bitsPerComponent, picture.bitsPerPixel, picture.bytesPerRow],
            [3, 2, 8, 24, 9])
        XCTAssert(picture.colorSpace === own && picture.decode == nil && picture.renderingIntent == .saturation)
        let (pixels, found) = try Buffer<Interleaved8x3>.makePixelBufferAndCGImageFormat(cgImage: picture)
        let (dynamic, same) = try Buffer<vImage.DynamicPixelFormat>.makeDynamicPixelBufferAndCGImageFormat(
            cgImage: picture)
        XCTAssertEqual([pixels.array, dynamic.makeArray(of: UInt8.self, channelCount: 3)], [bytes, bytes])
        XCTAssert(
            vImageCGImageFormat_IsEqual([found], [same])
                && vImageCGImageFormat_IsEqual([found], [vImage_CGImageFormat(cgImage: picture)!]))
        XCTAssertFalse(vImageCGImageFormat_IsEqual([found], [format()]) || vImageCGImageFormat_IsEqual([found], nil))
        XCTAssertEqual(
            [found.componentCount, Int(vImageCGImageFormat_GetComponentCount([format(own, .noneSkipLast)]))], [3, 4])

        // A blank format is filled in with a count of the space, which Apple's example takes over.
        var (blank, other, buffer) = (vImage_CGImageFormat(), vImage_CGImageFormat(), vImage_Buffer())
        _ = try Buffer<Interleaved8x3>(cgImage: picture, cgImageFormat: &blank)
        XCTAssertEqual(vImageBuffer_InitWithCGImage(&buffer, &other, nil, picture, 0), kvImageNoError)
        XCTAssertEqual([blank.colorSpace.takeRetainedValue(), other.colorSpace.takeRetainedValue()], [own, own])
        let copy = try vImage_Buffer(cgImage: picture)
        XCTAssertEqual(copy.data.load(fromByteOffset: copy.rowBytes, as: UInt8.self), 10)
        buffer.free()
        copy.free()
    }

    func testByteOrderAlphaAndBackground() {
        var bgra = format(CGColorSpaceCreateDeviceRGB(), .first)
        bgra.bitmapInfo.insert(kCGBitmapByteOrder32Host)
        let picture = row(Interleaved8x4.self, [10, 20, 30, 255, 9, 9, 9, 0]).makeCGImage(cgImageFormat: bgra)!
        XCTAssert(
            picture.alphaInfo == .first && picture.byteOrderInfo == .order32Little && picture.pixelFormatInfo == .packed
        )
        let result = row(Interleaved8x3.self, [0, 0, 0, 0, 0, 0])
        var (buffer, rgb) = (result.withUnsafeVImageBuffer { $0 }, format())
        XCTAssertEqual(
            vImageBuffer_InitWithCGImage(&buffer, &rgb, [1, 0.2, 0], picture, vImage_Flags(kvImageNoAllocate)), 0)
        XCTAssertEqual(result.array, [30, 20, 10, 255, 51, 0])
    }

    func testPalettesLabAndDecodeArrays() throws {
        var rgb = format()
        let indexed = CGColorSpace(
            indexedBaseSpace: space(CGColorSpace.sRGB), last: 1, colorTable: [1, 2, 3, 4, 5, 6])!
        XCTAssert(
            indexed.model == .indexed && indexed.baseColorSpace?.name == CGColorSpace.sRGB
                && indexed.colorTable == [1, 2, 3, 4, 5, 6])
        XCTAssertEqual(
            try Buffer<Interleaved8x3>(cgImage: image([1, 0], width: 2, in: indexed), cgImageFormat: &rgb).array,
            [4, 5, 6, 1, 2, 3])
        let lab = CGColorSpace(labWhitePoint: [0.9642, 1, 0.8249], blackPoint: nil, range: [-128, 127, -128, 127])!
        // An L* of 53.7 is sRGB's 128.
        XCTAssertEqual(
            try Buffer<Interleaved8x3>(cgImage: image([137, 128, 128], width: 1, in: lab), cgImageFormat: &rgb).array,
            [128, 128, 128])
        let inverted = image([55], width: 1, in: CGColorSpaceCreateDeviceGray(), decode: [1, 0])
        XCTAssertEqual(try Buffer<Planar8>.makePixelBufferAndCGImageFormat(cgImage: inverted).pixelBuffer.array, [200])
        XCTAssertEqual(CGColorSpaceCreateDeviceCMYK().model, .cmyk)
        XCTAssertEqual(mortalSpace().name as String?, "kCGColorSpaceDisplayP3")
        XCTAssertNil(CGColorSpace(name: "no such space"))
        XCTAssertNil(CGColorSpace(iccData: "no data" as CFString))
    }

    func testAPaletteImageInItsOwnFormat() throws {
        let indexed = CGColorSpace(indexedBaseSpace: mortalSpace(), last: 1, colorTable: [1, 2, 3, 4, 5, 6])!
        let (pixels, own) = try Buffer<vImage.DynamicPixelFormat>.makeDynamicPixelBufferAndCGImageFormat(
            cgImage: image([1, 0], width: 2, in: indexed))
        let result = Buffer<Interleaved8x3>(size: pixels.size)
        let sameSpace = CGColorSpace(iccProfileData: indexed.baseColorSpace!.copyICCData()!)!
        try vImageConverter.make(sourceFormat: own, destinationFormat: format(sameSpace)).convert(
            from: pixels, to: result)
        XCTAssertEqual(result.array, [4, 5, 6, 1, 2, 3])
        XCTAssertEqual(Set([sameSpace, mortalSpace(), indexed]).count, 2)
    }

    func testFixedPointAndWorkInPlace() throws {
        let fixed = vImage_CGImageFormat(
            bitsPerComponent: 16, bitsPerPixel: 16, colorSpace: .passUnretained(CGColorSpaceCreateDeviceGray()),
            bitmapInfo: kCGBitmapByteOrder16Host, version: 0, decode: kvImageDecodeArray_16Q12Format,
            renderingIntent: .defaultIntent)
        let converter = try vImageConverter.make(
            sourceFormat: fixed, destinationFormat: format(CGColorSpaceCreateDeviceGray()))
        let (source, result) = (row(Planar16U.self, [4096, 1024]), row(Planar8.self, [0, 0]))
        try source.withUnsafeVImageBuffer { words in
            var bytes = result.withUnsafeVImageBuffer { $0 }
            XCTAssertFalse(try converter.mustOperateOutOfPlace(source: words, destination: bytes))
            try converter.convert(source: words, destination: &bytes)
        }
        XCTAssertEqual(result.array, [255, 64])
    }

    func testCustomSpaces() throws {
        var square = vImageTransferFunction(c0: 1, c1: 1, c2: 0, c3: 0, gamma: 0.5, cutoff: -.infinity, c4: 0, c5: 0)
        var white = vImageWhitePoint(white_x: 0.3127, white_y: 0.329)
        var p3 = vImageRGBPrimaries(
            red_x: 0.68, green_x: 0.265, blue_x: 0.15, white_x: 0.3127, red_y: 0.32, green_y: 0.69, blue_y: 0.06,
            white_y: 0.329)
        let grey = vImageCreateMonochromeColorSpaceWithWhitePointAndTransferFunction(
            &white, &square, .defaultIntent, 0, nil
        ).takeRetainedValue()
        let rgb = vImageCreateRGBColorSpaceWithPrimariesAndTransferFunction(&p3, &square, .defaultIntent, 0, nil)
            .takeRetainedValue()
        var (linearGrey, linearP3) = (
            format(space(CGColorSpace.linearGray)), format(space(CGColorSpace.linearDisplayP3))
        )
        XCTAssertEqual(
            try Buffer<Planar8>(cgImage: image([128], width: 1, in: grey), cgImageFormat: &linearGrey).array, [64])
        XCTAssertEqual(
            try Buffer<Interleaved8x3>(cgImage: image([255, 128, 0], width: 1, in: rgb), cgImageFormat: &linearP3)
                .array, [255, 64, 0])
    }

    func testAProviderIgnoresLaterChangesToItsData() {
        let bytes = NSMutableData(data: Data([1, 2]))
        let provider = CGDataProvider(data: bytes)
        bytes.resetBytes(in: NSRange(location: 0, length: 2))
        XCTAssertEqual(provider?.data as Data?, Data([1, 2]))
    }

    func testInitializersRefuseInvalidArguments() {
        let (rgb, provider) = (CGColorSpaceCreateDeviceRGB(), CGDataProvider(data: Data([1, 2]) as CFData)!)
        XCTAssertNil(CGColorSpace(indexedBaseSpace: rgb, last: -1, colorTable: [0, 0, 0]))
        XCTAssertNil(CGColorSpace(labWhitePoint: [0, 0, 0], blackPoint: nil, range: nil))
        XCTAssertNil(vImage_CGImageFormat(bitsPerComponent: -8, bitsPerPixel: 24, colorSpace: rgb, bitmapInfo: []))
        XCTAssertNil(
            CGImage(
                width: 1, height: 1, bitsPerComponent: 8, bitsPerPixel: 24, bytesPerRow: 3, space: rgb, bitmapInfo: [],
                provider: provider, decode: nil, shouldInterpolate: false, intent: .defaultIntent))
        assertThrows(.invalidParameter) {
            _ = try vImage_Buffer(size: CGSize(width: CGFloat.nan, height: 1), bitsPerPixel: 8)
        }
    }

    func testErrorsAreThoseOfC() throws {
        var invalid = format()
        invalid.bitsPerComponent = 7
        let (picture, small, large) = (
            image([1, 2, 3], width: 1, in: mortalSpace()), row(Interleaved8x3.self, [1, 2, 3]), Interleaved8x3.noise()
        )
        let converter = try vImageConverter.make(
            sourceFormat: format(), destinationFormat: format(mortalSpace(), .last))
        assertThrows(.invalidImageFormat) {
            _ = try vImageConverter.make(sourceFormat: invalid, destinationFormat: format())
        }
        assertThrows(.invalidParameter) { _ = try vImage_Buffer(cgImage: picture, format: invalid) }
        assertThrows(.unknownFlagsBit) { _ = try vImage_Buffer(cgImage: picture, flags: .imageExtend) }
        assertThrows(.invalidImageFormat) { _ = try Buffer<Planar8>.makePixelBufferAndCGImageFormat(cgImage: picture) }
        assertThrows(.roiLargerThanInputBuffer) { try converter.convert(from: small, to: Interleaved8x4.noise()) }
        assertThrows(.invalidParameter) { try converter.convert(from: [large, large], to: [large]) }
        XCTAssertNil(small.makeCGImage(cgImageFormat: format(mortalSpace(), .last)))
        XCTAssert(try small.withUnsafeVImageBuffer { try converter.mustOperateOutOfPlace(source: $0, destination: $0) })
        var code = kvImageNoError
        XCTAssertNil(vImageConverter_CreateWithColorSyncCodeFragment(picture, [format()], [format()], nil, 0, &code))
        XCTAssertEqual(code, kvImageColorSyncIsAbsent)
    }
}
