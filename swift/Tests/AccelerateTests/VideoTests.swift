import Accelerate
import XCTest

private let videoRange = kCVPixelFormatType_420YpCbCr8BiPlanarVideoRange
/// Two rows, each of two red pixels and two blue ones.
private let redAndBlue: [UInt8] = Array(
    [[UInt8]](repeating: [255, 0, 0, 255, 0, 0, 0, 0, 255, 0, 0, 255], count: 2).joined())

final class VideoTests: XCTestCase {
    private let source = Buffer<Interleaved8x3>(pixelValues: redAndBlue, size: vImage.Size(width: 4, height: 2))

    private func assertIsRedAndBlue(_ frame: CVPixelBuffer, _ back: Buffer<Interleaved8x3>, line: UInt = #line) {
        XCTAssertEqual(
            Buffer<Planar8>(referencing: frame, planeIndex: 0).array, [63, 63, 32, 32, 63, 63, 32, 32], line: line)
        XCTAssertEqual(
            Buffer<Interleaved8x2>(referencing: frame, planeIndex: 1).array, [102, 240, 240, 118], line: line)
        assertHolds(back, source.picture, within: 1.01 / 255, line: line)
    }

    func testToVideoAndBackByCopies() throws {
        var rgb = format()
        let frame = pixelBuffer(videoRange)
        try source.copy(to: frame, cvImageFormat: nv12(), cgImageFormat: rgb)
        assertIsRedAndBlue(frame, try Buffer(copying: frame, cvImageFormat: nv12(), cgImageFormat: &rgb))
        assertThrows(.bufferSizeMismatch) {
            try source.copy(to: pixelBuffer(videoRange, width: 6), cvImageFormat: nv12(), cgImageFormat: rgb)
        }
        assertThrows(.invalidImageFormat) {
            _ = try Buffer<Planar8>(copying: frame, cvImageFormat: nv12(), cgImageFormat: &rgb)
        }
        assertThrows(.invalidCVImageFormat) {
            _ = try vImageConverter.make(sourceFormat: .make(buffer: frame)!, destinationFormat: rgb)
        }
    }

    func testToVideoAndBackByConverters() throws {
        let (frame, back) = (pixelBuffer(videoRange), Buffer<Interleaved8x3>(size: source.size))
        let encoder = try vImageConverter.make(sourceFormat: format(), destinationFormat: nv12())
        let decoder = try vImageConverter.make(sourceFormat: nv12(), destinationFormat: format())
        XCTAssertEqual(decoder.sourceBuffers(colorSpace: CGColorSpaceCreateDeviceRGB()), [.luminance, .chroma])
        XCTAssertEqual([decoder.sourceBufferCount, decoder.destinationBufferCount], [2, 1])
        XCTAssertEqual(CVPixelBufferLockBaseAddress(frame, []), kCVReturnSuccess)
        try encoder.convert(from: [source], to: encoder.makeCGToCVPixelBuffers(referencing: frame))
        try decoder.convert(from: decoder.makeCVToCGPixelBuffers(referencing: frame), to: [back])
        XCTAssertEqual(CVPixelBufferUnlockBaseAddress(frame, .readOnly), kCVReturnSuccess)
        assertIsRedAndBlue(frame, back)
        let size = vImage.Size(cvPixelBuffer: frame)
        let planes = (0..<2).map {
            Buffer<vImage.DynamicPixelFormat>(referencing: frame, planeIndex: $0, overrideSize: size)
        }
        let again = Buffer<Interleaved8x3>(size: size)
        try decoder.convert(from: planes, to: [again])
        assertIsRedAndBlue(frame, again)
    }

    func testSharedPixels() throws {
        let pixels = row(Interleaved8x4.self, [1, 2, 3, 4, 5, 6, 7, 8])
        let bgra = vImageCVImageFormat.make(
            format: .format32BGRA, colorSpace: CGColorSpaceCreateDeviceRGB(), alphaIsOpaqueHint: false)!
        let converter = try vImageConverter.make(sourceFormat: bgra, destinationFormat: format())
        pixels.withCVPixelBuffer(readOnly: false) { frame in
            XCTAssert(
                CVPixelBufferGetPixelFormatType(frame) == kCVPixelFormatType_32BGRA && !CVPixelBufferIsPlanar(frame))
            let shared = Buffer<Interleaved8x4>(referencing: frame, converter: converter)
            shared.permuteChannels(to: (3, 2, 1, 0), destination: shared)
        }
        XCTAssertEqual(pixels.array, [4, 3, 2, 1, 8, 7, 6, 5])
    }

    func testAFormatsProperties() {
        let (video, other) = (nv12(), mortalSpace())
        XCTAssert(video.formatCode == videoRange && video.channelCount == 3 && video.alphaIsOpaqueHint)
        XCTAssertEqual(video.channels, [.luminance, .Cb, .Cr])
        XCTAssertEqual(
            [video.channelDescription(bufferType: .Cb)?.zero, video.channelDescription(bufferType: .luminance)?.full],
            [128, 235])
        XCTAssertNil(video.channelDescription(bufferType: .alpha))
        for siting in vImageCVImageFormat.ChromaSiting.allCases {
            video.chromaSiting = siting
            XCTAssertEqual(video.chromaSiting, siting)
        }
        video.colorSpace = other
        let copy = vImageCVImageFormat_Copy(video).takeRetainedValue()
        XCTAssert(
            copy == video && copy != nv12() && vImageCVImageFormat_GetColorSpace(copy).takeUnretainedValue() === other)
        XCTAssertEqual(
            vImageCVImageFormat_GetChromaSiting(copy).takeUnretainedValue(), kCVImageBufferChromaLocation_DV420)
        var full = vImageChannelDescription(min: 1, zero: 2, full: 250, max: 254)
        XCTAssertEqual(
            vImageCVImageFormat_CopyChannelDescription(copy, &full, vImage.BufferType.luminance.bufferTypeCode), 0)
        XCTAssertEqual(
            copy.channelDescription(bufferType: .luminance).map { [$0.min, $0.zero, $0.full, $0.max] },
            [1, 2, 250, 254])
        var type = vImageMatrixType(kvImageMatrixType_ARGBToYpCbCrMatrix)
        XCTAssertEqual(vImageCVImageFormat_CopyConversionMatrix(copy, kvImage_ARGBToYpCbCrMatrix_ITU_R_601_4, type), 0)
        XCTAssertEqual(vImageCVImageFormat_GetConversionMatrix(copy, &type).load(as: Float.self), 0.299)

        let argb = vImageCVImageFormat.make(format: .format32ARGB, colorSpace: other, alphaIsOpaqueHint: false)!
        XCTAssert(argb.channels == [.rgbRed, .rgbGreen, .rgbBlue, .alpha] && !argb.alphaIsOpaqueHint)
        argb.alphaIsOpaqueHint = true
        XCTAssertEqual(vImageCVImageFormat_GetAlphaHint(argb), 1)
        XCTAssertNil(vImageCVImageFormat.make(format: .formatOneComponent8, colorSpace: other, alphaIsOpaqueHint: true))
        XCTAssertEqual(
            [CGColorSpaceModel.cmyk, .lab, nil].map { vImage.BufferType(bufferTypeCode: 2, model: $0) },
            [.cmykMagenta, .labA, nil])
    }

    func testAGreyFormatWithAlpha() {
        let video = vImageCVImageFormat.make(
            format: .format32AlphaGray, colorSpace: CGColorSpaceCreateDeviceGray(), alphaIsOpaqueHint: true)!
        video.alphaIsOpaqueHint = false
        XCTAssert(video.channels == [.monochrome, .alpha] && !video.alphaIsOpaqueHint)
    }

    func testAttributes() {
        let attributes: [CFString: Any] = [
            kCVPixelBufferBytesPerRowAlignmentKey: 48, kCVPixelBufferExtendedPixelsLeftKey: UInt32(1),
            kCVPixelBufferIOSurfacePropertiesKey: [String: Any](), kCVPixelBufferMetalCompatibilityKey: true,
            kCVPixelBufferCGImageCompatibilityKey: kCFBooleanTrue!, kCVPixelBufferPixelFormatTypeKey: [videoRange],
            kCVBufferPropagatedAttachmentsKey: [kCVImageBufferAlphaChannelIsOpaque as String: true],
        ]
        let frame = pixelBuffer(kCVPixelFormatType_32BGRA, width: 12, attributes as CFDictionary)
        var (left, top) = (0, 9)
        CVPixelBufferGetExtendedPixels(frame, &left, nil, &top, nil)
        XCTAssertEqual(
            [
                left, top, CVPixelBufferGetBytesPerRow(frame), CVPixelBufferGetDataSize(frame),
                CVPixelBufferGetPlaneCount(frame),
            ], [1, 0, 96, 192, 0])
        CVPixelBufferGetBaseAddress(frame)!.storeBytes(of: 7, as: UInt32.self)
        XCTAssertEqual(CVPixelBufferFillExtendedPixels(frame), kCVReturnSuccess)
        XCTAssertEqual(CVPixelBufferGetBaseAddress(frame)!.load(fromByteOffset: -4, as: UInt32.self), 7)
        XCTAssertEqual(CVImageBufferGetEncodedSize(frame), CGSize(width: 12, height: 2))
        XCTAssert(
            vImageCVImageFormat.make(buffer: frame)!.alphaIsOpaqueHint
                && CVBufferHasAttachment(frame, kCVImageBufferAlphaChannelIsOpaque))
        var none: CVPixelBuffer? = frame
        let invalid = [kCVPixelBufferPlaneAlignmentKey as String: [1]] as CFDictionary
        XCTAssertEqual(
            CVPixelBufferCreate(nil, 2, 2, videoRange, invalid, &none), kCVReturnInvalidPixelBufferAttributes)
        XCTAssertNil(none)
    }

    func testFoundationsValues() {
        let data = CFDataCreate(kCFAllocatorDefault, [4, 5], 2)
        XCTAssert(CFDataGetLength(data) == 2 && CFDataGetBytePtr(data)[1] == 5 && CFDataCreate(nil, nil, 1) == nil)
        XCTAssert(CFBooleanGetValue(kCFBooleanTrue) && !CFBooleanGetValue(kCFBooleanFalse))
        XCTAssertEqual(CFDictionaryGetCount([kCVPixelBufferWidthKey: 1] as CFDictionary), 1)
        XCTAssert(CFEqual(mortalSpace(), mortalSpace()) && !CFEqual(mortalSpace(), data) && !CFEqual(nil, nil))
    }

    func testPlanesInTheCallersMemory() {
        let memory = UnsafeMutableRawPointer.allocate(byteCount: 6, alignment: 1)
        memory.copyMemory(from: [1, 2, 3, 4, 5, 6] as [UInt8], byteCount: 6)
        var (planes, widths, heights, rows) = ([Optional(memory), memory + 4], [2, 1], [2, 1], [2, 2])
        var frame: CVPixelBuffer?
        CVPixelBufferCreateWithPlanarBytes(
            nil, 2, 2, videoRange, memory, 6, 2, &planes, &widths, &heights, &rows,
            { _, data, _, _, _ in data?.deallocate() }, nil, nil, &frame)
        XCTAssertEqual(Buffer<Interleaved8x2>(referencing: frame!, planeIndex: 1).array, [5, 6])
    }

    func testThePlanesBehindTheBaseAddress() {
        let frame = pixelBuffer(kCVPixelFormatType_420YpCbCr8Planar, width: 70, height: 5)
        let base = CVPixelBufferGetBaseAddress(frame)!
        let info = base.load(as: CVPlanarPixelBufferInfo_YCbCrPlanar.self)
        for (plane, part) in [info.componentInfoY, info.componentInfoCb, info.componentInfoCr].enumerated() {
            XCTAssertEqual(base + Int(part.offset.bigEndian), CVPixelBufferGetBaseAddressOfPlane(frame, plane))
            XCTAssertEqual(Int(part.rowBytes.bigEndian), CVPixelBufferGetBytesPerRowOfPlane(frame, plane))
            XCTAssertEqual(
                [CVPixelBufferGetWidthOfPlane(frame, plane), CVPixelBufferGetHeightOfPlane(frame, plane)],
                plane == 0 ? [70, 5] : [35, 3])
        }
        XCTAssertEqual(base.load(as: CVPlanarPixelBufferInfo.self).componentInfo.offset, info.componentInfoY.offset)
        XCTAssertEqual(
            base.load(as: CVPlanarPixelBufferInfo_YCbCrBiPlanar.self).componentInfoCbCr.offset,
            info.componentInfoCb.offset)
        XCTAssertEqual(CVPixelBufferGetHeight(frame), 5)
    }

    func testAttachments() {
        let (frame, other, mine) = (pixelBuffer(videoRange), pixelBuffer(videoRange), NSObject())
        let tags = [
            kCVImageBufferColorPrimariesKey: kCVImageBufferColorPrimaries_P3_D65,
            kCVImageBufferTransferFunctionKey: kCVImageBufferTransferFunction_sRGB,
            kCVImageBufferChromaLocationTopFieldKey: kCVImageBufferChromaLocation_Top,
        ]
        CVBufferSetAttachments(frame, tags as CFDictionary, .shouldPropagate)
        CVBufferSetAttachment(frame, "mine", mine, .shouldNotPropagate)
        var mode = CVAttachmentMode.shouldPropagate
        XCTAssert(
            CVBufferGetAttachment(frame, "mine", &mode)?.takeUnretainedValue() === mine && mode == .shouldNotPropagate)
        CVBufferPropagateAttachments(frame, other)
        XCTAssert(
            CVBufferCopyAttachments(other, .shouldNotPropagate) == nil
                && CVBufferGetAttachments(other, .shouldPropagate)?.count == 3)
        XCTAssert(
            CFEqual(
                CVBufferCopyAttachment(other, kCVImageBufferColorPrimariesKey, nil), kCVImageBufferColorPrimaries_P3_D65
            ))
        let described = CVImageBufferCreateColorSpaceFromAttachments(CVBufferCopyAttachments(other, .shouldPropagate)!)?
            .takeRetainedValue()
        XCTAssertEqual(
            [described, vImageCVImageFormat.make(buffer: other)?.colorSpace],
            [space(CGColorSpace.displayP3), described])
        CVBufferRemoveAttachment(other, kCVImageBufferColorPrimariesKey)
        XCTAssert(
            vImageCVImageFormat.make(buffer: other)!.colorSpace == nil
                && vImageCVImageFormat.make(buffer: other)!.chromaSiting == .top)
        CVBufferSetAttachment(other, kCVImageBufferCGColorSpaceKey, described!, .shouldPropagate)
        XCTAssert(CVImageBufferGetColorSpace(other)?.takeUnretainedValue() === described)
        CVBufferRemoveAllAttachments(other)
        XCTAssert(
            CVImageBufferGetColorSpace(other) == nil && vImageCVImageFormat.make(buffer: other)!.chromaSiting == nil)
    }
}
