import Accelerate
import XCTest

/// Makes and drops an object of each kind, around some that other threads may be using.
private func makeEachObject(beside shared: CGColorSpace, _ frame: CVPixelBuffer) throws {
    let own = mortalSpace()
    let indexed = CGColorSpace(indexedBaseSpace: own, last: 0, colorTable: [9, 8, 7])!
    let picture = image([0], width: 1, in: indexed)
    var rgb = format(shared)
    let pixels = try Buffer<Interleaved8x3>(cgImage: picture, cgImageFormat: &rgb)
    XCTAssertEqual(pixels.array, [9, 8, 7])
    _ = try Buffer<vImage.DynamicPixelFormat>.makeDynamicPixelBufferAndCGImageFormat(
        cgImage: pixels.makeCGImage(cgImageFormat: rgb)!)
    let target = pixelBuffer(
        kCVPixelFormatType_420YpCbCr8BiPlanarVideoRange, width: 1, height: 1,
        [kCVPixelBufferPlaneAlignmentKey: 128] as CFDictionary)
    try pixels.copy(to: target, cvImageFormat: nv12(own), cgImageFormat: rgb)
    CVBufferSetAttachment(frame, kCVImageBufferICCProfileKey, own.copyICCData()!, .shouldPropagate)
    CVBufferSetAttachment(frame, kCVImageBufferCGColorSpaceKey, own, .shouldPropagate)
    CVBufferPropagateAttachments(frame, target)
    XCTAssertEqual(vImageCVImageFormat.make(buffer: frame)?.colorSpace, shared)
    XCTAssertEqual(
        CVImageBufferCreateColorSpaceFromAttachments(CVBufferCopyAttachments(target, .shouldPropagate)!)?
            .takeRetainedValue(), shared)
    _ = try vImageConverter.make(
        sourceFormat: rgb, destinationFormat: rgb, colorConversionInfo: CGColorConversionInfo(src: own, dst: shared)!)
    _ = try vImageConverter.make(sourceFormat: nv12(), destinationFormat: rgb).makeCVToCGPixelBuffers(
        referencing: target)
    row(Interleaved8x4.self, [1, 2, 3, 4]).withCVPixelBuffer(readOnly: true) {
        XCTAssertEqual(CVPixelBufferGetWidth($0), 1)
    }
}

final class LifetimeTests: XCTestCase {
    private let (shared, frame) = (mortalSpace(), pixelBuffer(kCVPixelFormatType_32BGRA))

    func testNothingLeaks() throws {
        try assertNoLeak { try makeEachObject(beside: shared, frame) }
    }

    func testThreadsShareObjects() {
        weak var afterwards: CGColorSpace?
        do {
            let (shared, frame) = (mortalSpace(), frame)
            DispatchQueue.concurrentPerform(iterations: 1000) { _ in
                XCTAssertNotNil(try? makeEachObject(beside: shared, frame))
            }
            afterwards = shared
            XCTAssertGreaterThan(CFGetRetainCount(shared), 0)
        }
        XCTAssertNil(afterwards)
    }

    func testAnObjectKeepsItsPartsAlive() {
        weak var part: CGColorSpace?
        var picture: CGImage? = image([1, 2, 3], width: 1, in: mortalSpace())
        part = picture?.colorSpace
        var copy: vImage_CGImageFormat? = vImage_CGImageFormat(
            bitsPerComponent: 8, bitsPerPixel: 24, colorSpace: .passUnretained(picture!.colorSpace!), bitmapInfo: [],
            version: 0, decode: nil, renderingIntent: .defaultIntent)
        picture = nil
        XCTAssert(part != nil && copy?.componentCount == 3)
        copy = nil
        XCTAssertNil(part)
    }

    func testANamedSpaceSurvivesTooManyReleases() {
        let named = format(CGColorSpaceCreateDeviceRGB())
        for _ in 0..<5000 { named.colorSpace.release() }
        XCTAssert(CGColorSpaceCreateDeviceRGB().model == .rgb && space(CGColorSpace.sRGB) === space(CGColorSpace.sRGB))
    }

    func testCallbacksRunOnce() {
        let counts = UnsafeMutablePointer<Int>.allocate(capacity: 1)
        counts.initialize(to: 0)
        defer { counts.deallocate() }
        do {
            let video = nv12()
            _ = vImageCVImageFormat_SetUserData(video, counts) { format, _ in
                counts.pointee += Int(format!.channelCount)
            }
            XCTAssertEqual(vImageCVImageFormat_GetUserData(video), UnsafeMutableRawPointer(counts))
            let provider = CGDataProvider(dataInfo: counts, data: counts, size: 8) { info, _, size in
                info!.assumingMemoryBound(to: Int.self).pointee += 10 * size
            }
            XCTAssertEqual(CFDataGetLength(provider?.data), 8)
            var buffer = vImage_Buffer(data: counts, height: 1, width: 1, rowBytes: 3)
            vImageCreateCGImageFromBuffer(
                &buffer, [format()], { _, data in data!.assumingMemoryBound(to: Int.self).pointee += 100 }, nil,
                vImage_Flags(kvImageNoAllocate), nil
            ).release()
        }
        XCTAssertEqual(counts.pointee, 183)
    }
}
