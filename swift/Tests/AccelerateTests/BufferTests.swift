import Accelerate
import XCTest

private func assertFormat<Format: Tested & StaticPixelFormat>(
    _: Format.Type, bitsPerComponent: Int? = nil, line: UInt = #line
) {
    let (buffer, bytes) = (Buffer<Format>(width: 7, height: 5), Format.depth.bytes)
    XCTAssertEqual([Format.channelCount, buffer.channelCount], [Format.channels, Format.channels], line: line)
    XCTAssertEqual(
        [Format.bitCountPerPixel / 8, buffer.byteCountPerPixel], [bytes * Format.channels, bytes * Format.channels],
        line: line)
    XCTAssertEqual(bitsPerComponent ?? 8 * bytes, 8 * bytes, line: line)
    assertHolds(
        Buffer<Format>(pixelValues: Format.noise().array, size: buffer.size), .noise(channels: Format.channels),
        line: line)
}

final class BufferTests: XCTestCase {
    func testFormats() {
        assertFormat(Planar8.self, bitsPerComponent: Planar8.bitCountPerComponent)
        assertFormat(Interleaved8x2.self)
        assertFormat(Interleaved8x3.self, bitsPerComponent: Interleaved8x3.bitCountPerComponent)
        assertFormat(Interleaved8x4.self, bitsPerComponent: Interleaved8x4.bitCountPerComponent)
        assertFormat(Planar16U.self)
        assertFormat(Interleaved16Ux2.self, bitsPerComponent: Interleaved16Ux2.bitCountPerComponent)
        assertFormat(Interleaved16Ux4.self, bitsPerComponent: Interleaved16Ux4.bitCountPerComponent)
        assertFormat(Planar16F.self, bitsPerComponent: Planar16F.bitCountPerComponent)
        assertFormat(Interleaved16Fx2.self)
        assertFormat(Interleaved16Fx4.self, bitsPerComponent: Interleaved16Fx4.bitCountPerComponent)
        assertFormat(PlanarF.self, bitsPerComponent: PlanarF.bitCountPerComponent)
        assertFormat(InterleavedFx2.self)
        assertFormat(InterleavedFx3.self, bitsPerComponent: InterleavedFx3.bitCountPerComponent)
        assertFormat(InterleavedFx4.self, bitsPerComponent: InterleavedFx4.bitCountPerComponent)
        XCTAssertEqual([Planar8x2.planeCount, Planar8x2.bitCountPerPlanarPixel], [2, 8])
        XCTAssertEqual([Planar8x3.planeCount, Planar8x3.bitCountPerPlanarPixel], [3, 8])
        XCTAssertEqual([Planar8x4.planeCount, Planar8x4.bitCountPerPlanarPixel], [4, 8])
        XCTAssertEqual([PlanarFx2.planeCount, PlanarFx2.bitCountPerPlanarPixel], [2, 32])
        XCTAssertEqual([PlanarFx3.planeCount, PlanarFx3.bitCountPerPlanarPixel], [3, 32])
        XCTAssertEqual([PlanarFx4.planeCount, PlanarFx4.bitCountPerPlanarPixel], [4, 32])
    }

    func testHalves() {
        XCTAssertEqual(Planar16F.makePixel(0.2), 0x3266)
        XCTAssertEqual(PlanarF.makePixel(0xBC00), -1)
        XCTAssert(Interleaved16Fx2.makePixel((0.2, 0.4)) == (0x3266, 0x3666))
        XCTAssert(Interleaved16Fx4.makePixel(Colour.floats) == Colour.halves)
        XCTAssert(InterleavedFx2.makePixel((0x3C00, 0x3800)) == (1, 0.5))
        XCTAssert(InterleavedFx4.makePixel((0x3C00, 0x3800, 0x4000, 0)) == (1, 0.5, 2, 0))
    }

    func testBorrowedPixels() {
        var memory = (0..<16).map(Float.init)
        memory.withUnsafeMutableBytes { bytes in
            let data = bytes.baseAddress!
            let padded = Buffer<InterleavedFx2>(data: data, width: 3, height: 2, byteCountPerRow: 32)
            XCTAssertEqual(padded.array, [0, 1, 2, 3, 4, 5, 8, 9, 10, 11, 12, 13])
            XCTAssertEqual([padded.width, padded.height, padded.rowStride, padded.count], [3, 2, 4, 16])
            XCTAssertEqual([padded.rowCount, padded.columnCount, padded.leadingDimension], [2, 6, 8])
            XCTAssertEqual(padded.accelerateMatrixOrder, .rowMajor)
            XCTAssertEqual(padded.withUnsafeBufferPointer { Array($0) }, (0..<16).map(Float.init))
            XCTAssertEqual(padded.withUnsafePointerToVImageBuffer { $0.pointee.data }, data)
            XCTAssertEqual(Buffer<PlanarF>(data: data, width: 2, height: 2).array, [0, 1, 2, 3])
            let dynamic = Buffer(
                data: data, width: 1, height: 2, byteCountPerRow: 32, pixelFormat: vImage.DynamicPixelFormat.self)
            XCTAssertEqual(dynamic.makeArray(of: Float.self, channelCount: 3), [0, 1, 2, 8, 9, 10])
            padded.withUnsafeMutableBufferPointer { $0[15] = -1 }
        }
        XCTAssertEqual(memory[15], -1)
    }

    func testCopiesOfTheStructSharePixels() {
        let first = Buffer<Planar8>(width: 3, height: 1)
        let second = first
        first.overwriteChannels(withScalar: 7)
        XCTAssertEqual(second.array, [7, 7, 7])
    }

    func testRegions() {
        let (rect, part) = (
            CGRect(x: 2, y: 1, width: 5, height: 3),
            { (whole: Picture) in whole.moved(width: 5, height: 3) { ($0 + 2, $1 + 1) } }
        )
        check(Interleaved8x3.self, unchanged) { $0.copy(to: $1) }
        check(InterleavedFx3.self, part) { $0.crop(at: rect.origin, destination: $1) }
        let source = Interleaved16Ux2.noise()
        let copy = source.cropped(to: rect)
        source.withUnsafeRegionOfInterest(rect) { region in
            assertHolds(region, part(.noise(channels: 2)))
            Interleaved16Ux2.holding(part(.noise(channels: 2, seed: 2))).copy(to: region)
        }
        assertHolds(copy, part(.noise(channels: 2)))
        assertHolds(source.cropped(to: rect), part(.noise(channels: 2, seed: 2)))
    }

    func testARegionEndsWithItsParentsMemory() {
        let whole = Buffer<Planar8>(pixelValues: Array(0..<12), size: vImage.Size(width: 4, height: 3))
        let tail = whole.withUnsafeRegionOfInterest(CGRect(x: 2, y: 1, width: 2, height: 2)) {
            $0.withUnsafeBufferPointer { Array($0) }
        }
        XCTAssertEqual(tail, [6, 7, 8, 9, 10, 11])
    }

    func testViewsKeepTheirParentsAlive() {
        // Memory this large goes back to the system when it is freed, so a stale view would crash.
        let size = vImage.Size(width: 8192, height: 8192)
        let region = Buffer<Planar8>(size: size).withUnsafeRegionOfInterest(CGRect(x: 5, y: 4000, width: 2, height: 1))
        { $0 }
        let plane = Buffer<Planar8x2>(size: size).withUnsafePixelBuffer(at: 1) { $0 }
        region.overwriteChannels(withScalar: 3)
        plane.withUnsafeMutableBufferPointer { $0[0] = 4 }
        XCTAssertEqual(region.array + plane.cropped(to: CGRect(x: 0, y: 0, width: 1, height: 1)).array, [3, 3, 4])
    }

    func testPlanes() {
        let (planes, picture) = (PlanarFx3.noise(), Picture.noise(channels: 3))
        planes.withUnsafePixelBuffer(at: 2) { assertHolds($0, picture.channel(2)) }
        planes.withUnsafePixelBuffers { each in
            XCTAssertEqual(each.count, 3)
            for channel in 0..<3 { assertHolds(each[channel], picture.channel(channel)) }
        }
    }

    func testNothingLeaks() throws {
        let corners = [UInt16](repeating: 9, count: 4)
        try assertNoLeak {
            let pixels = Buffer<Interleaved8x4>(
                pixelValues: [UInt8](repeating: 1, count: 36), size: .init(width: 3, height: 3))
            pixels.applyGamma(.halfPrecision(2), destination: pixels)
            let planes = Buffer<Planar8x4>(
                interleavedBuffer: pixels.boxConvolved(kernelSize: pixels.size, edgeMode: .extend))
            planes.specifyHistogram(planes.histogram(), destination: planes)
            let floats: [Buffer<PlanarF>] = pixels.cropped(to: CGRect(x: 1, y: 1, width: 2, height: 2)).planarBuffers()
            vImage.MultidimensionalLookupTable(
                entryCountPerSourceChannel: [2, 2], destinationChannelCount: 1, data: corners
            )
            .apply(sources: [floats[0], floats[1]], destinations: [floats[2]], interpolation: .full)
            try vImage_Buffer(width: 9, height: 9, bitsPerPixel: 8).free()
        }
    }

    func testSizes() {
        XCTAssertEqual(vImage.Size(width: vImagePixelCount(3), height: 4), vImage.Size(width: 3, height: 4))
        XCTAssertEqual(vImage.Size(exactWidth: UInt8(3), height: 4), vImage.Size(width: 3, height: 4))
        XCTAssertEqual(vImage.Size(exactly: CGSize(width: 3, height: 4)).map { [$0.width, $0.height] }, [3, 4])
        XCTAssertNil(vImage.Size(exactWidth: 3.5, height: 4))
        XCTAssertNil(vImage.Size(exactWidth: 3, height: 0))
        XCTAssertNil(vImage.Size(exactWidth: UInt.max, height: 1))
        XCTAssertNil(vImage.Size(exactly: CGSize(width: CGFloat.nan, height: 1)))
    }

    func testCBuffers() throws {
        var (source, copy) = (
            try vImage_Buffer(size: CGSize(width: 7, height: 5), bitsPerPixel: 24),
            try vImage_Buffer(width: 7, height: 5, bitsPerPixel: 24)
        )
        let preferred = try vImage_Buffer.preferredAlignmentAndRowBytes(width: 7, height: 5, bitsPerPixel: 24)
        XCTAssertEqual([source.size, copy.size], [CGSize(width: 7, height: 5), CGSize(width: 7, height: 5)])
        XCTAssert(preferred.rowBytes == source.rowBytes && preferred.rowBytes >= 21 && preferred.alignment >= 16)
        try Interleaved8x3.noise().withUnsafeVImageBuffer {
            try $0.copy(destinationBuffer: &copy, pixelSize: 3, flags: .doNotTile)
        }
        assertHolds(
            Buffer<Interleaved8x3>(data: copy.data, width: 7, height: 5, byteCountPerRow: copy.rowBytes),
            .noise(channels: 3))
        source.height = 4
        assertThrows(.roiLargerThanInputBuffer) { try source.copy(destinationBuffer: &copy, pixelSize: 3) }
        assertThrows(.invalidParameter) { _ = try vImage_Buffer(width: -1, height: 5, bitsPerPixel: 8) }
        assertThrows(.memoryAllocationError) { _ = try vImage_Buffer(width: 1 << 30, height: 1 << 30, bitsPerPixel: 8) }
        source.free()
        copy.free()
    }

    func testCStructs() {
        let (one, two): (CGFloat, CGFloat) = (1, 2)
        let (single, double) = (
            vImage_AffineTransform(a: one, b: two, c: 3, d: 4, tx: 5, ty: 6),
            vImage_AffineTransform_Double(a: one, b: two, c: 3, d: 4, tx: 5, ty: 6)
        )
        XCTAssertEqual([single.a, single.b, single.c, single.d, single.tx, single.ty], [1, 2, 3, 4, 5, 6])
        XCTAssertEqual([double.a, double.b, double.c, double.d, double.tx, double.ty], [1, 2, 3, 4, 5, 6])
        XCTAssertEqual(vImage_AffineTransform(a: 1, b: 0, c: 0, d: 1, tx: 0, ty: 0).d, 1)
        XCTAssertEqual(
            [vImage_ARGBToYpCbCrMatrix.itu_R_601_4.R_Yp, vImage_ARGBToYpCbCrMatrix.itu_R_709_2.R_Yp], [0.299, 0.2126])
        XCTAssertEqual(vImage_YpCbCrToARGBMatrix.itu_R_709_2.Cr_R, 1.5748, accuracy: 1e-4)
    }

    func testATransformOfDoublesFromCGFloats() {
        // A direct call converts each `CGFloat`, and takes the initializer from C.
        let make: (CGFloat, CGFloat, CGFloat, CGFloat, CGFloat, CGFloat) -> vImage_AffineTransform_Double =
            vImage_AffineTransform_Double.init(a:b:c:d:tx:ty:)
        let made = make(1, 2, 3, 4, 5, 6)
        XCTAssertEqual([made.a, made.b, made.c, made.d, made.tx, made.ty], [1, 2, 3, 4, 5, 6])
    }

    func testOptionsAndErrors() {
        let options: [vImage.Options] = [
            .noFlags, .leaveAlphaUnchanged, .copyInPlace, .backgroundColorFill, .imageExtend, .doNotTile,
            .highQualityResampling,
            .truncateKernel, .getTempBufferSize, .printDiagnosticsToConsole, .noAllocate, .hdrContent, .doNotClamp,
        ]
        XCTAssertEqual(options.map(\.flags), [0] + (0..<12).map { 1 << $0 })
        let errors: [vImage.Error: Int] = [
            .noError: kvImageNoError,
            .roiLargerThanInputBuffer: kvImageRoiLargerThanInputBuffer,
            .invalidKernelSize: kvImageInvalidKernelSize,
            .invalidEdgeStyle: kvImageInvalidEdgeStyle,
            .invalidOffset_X: kvImageInvalidOffset_X,
            .invalidOffset_Y: kvImageInvalidOffset_Y,
            .memoryAllocationError: kvImageMemoryAllocationError,
            .nullPointerArgument: kvImageNullPointerArgument,
            .invalidParameter: kvImageInvalidParameter,
            .bufferSizeMismatch: kvImageBufferSizeMismatch,
            .unknownFlagsBit: kvImageUnknownFlagsBit,
            .internalError: kvImageInternalError,
            .invalidRowBytes: kvImageInvalidRowBytes,
            .invalidImageFormat: kvImageInvalidImageFormat,
            .colorSyncIsAbsent: kvImageColorSyncIsAbsent,
            .outOfPlaceOperationRequired: kvImageOutOfPlaceOperationRequired,
            .invalidImageObject: kvImageInvalidImageObject,
            .invalidCVImageFormat: kvImageInvalidCVImageFormat,
            .unsupportedConversion: kvImageUnsupportedConversion,
            .coreVideoIsAbsent: kvImageCoreVideoIsAbsent,
        ]
        for (error, code) in errors {
            XCTAssertEqual(vImage.Error(vImageError: code), error)
        }
        XCTAssertEqual(vImage.Error(vImageError: -5), .internalError)
    }

    func testCollectionsAreAccelerateBuffers() {
        func doubleFirst(_ values: inout some AccelerateMutableBuffer<Int>) -> [Int] {
            values.withUnsafeMutableBufferPointer { $0[0] *= 2 }
            return elements(values)
        }
        func elements(_ values: some AccelerateBuffer<Int>) -> [Int] { values.withUnsafeBufferPointer { Array($0) } }
        var (array, slice, contiguous) = ([1, 2, 3], [1, 2, 3][1...], ContiguousArray([3]))
        XCTAssertEqual(
            [doubleFirst(&array), doubleFirst(&slice), doubleFirst(&contiguous)], [[2, 2, 3], [4, 3], [6]])
        array.withUnsafeMutableBufferPointer { pointer in
            XCTAssertEqual(doubleFirst(&pointer), [4, 2, 3])
            XCTAssertEqual(elements(UnsafeBufferPointer(pointer)[1...]), [2, 3])
        }
    }
}
