import Accelerate
import XCTest

/// C cannot tell that these buffers are too small for their formats.
final class RoomTests: XCTestCase {
    func testAConverterRefusesALoneRowOfSmallerPixels() throws {
        let converter = try vImageConverter.make(sourceFormat: format(), destinationFormat: format(mortalSpace()))
        let (colours, greys) = (row(Interleaved8x3.self, [1, 2, 3, 4, 5, 6]), row(Planar8.self, [7, 8]))
        assertThrows(.invalidRowBytes) { try converter.convert(from: colours, to: greys) }
        assertThrows(.invalidRowBytes) { try converter.convert(from: [greys], to: [colours]) }
        XCTAssertEqual(colours.array + greys.array, Array(1...8))
    }

    func testAConverterStaysInsideARegionsParent() throws {
        let converter = try vImageConverter.make(sourceFormat: format(), destinationFormat: format())
        Buffer<Planar8>(width: 8, height: 2).withUnsafeRegionOfInterest(CGRect(x: 6, y: 0, width: 2, height: 2)) {
            corner in
            assertThrows(.invalidRowBytes) { try converter.convert(from: Interleaved8x3.noise(), to: corner) }
        }
    }

    func testACopyToVideoRefusesALoneRowOfSmallerPixels() throws {
        let (greys, _) = try Buffer<vImage.DynamicPixelFormat>.makeDynamicPixelBufferAndCGImageFormat(
            cgImage: image([UInt8](repeating: 0, count: 200), width: 200, in: CGColorSpaceCreateDeviceGray()))
        let frame = pixelBuffer(kCVPixelFormatType_420YpCbCr8BiPlanarVideoRange, width: 200, height: 1)
        assertThrows(.invalidRowBytes) { try greys.copy(to: frame, cvImageFormat: nv12(), cgImageFormat: format()) }
    }

    func testALoneRowOfTheRightFormatNeedsNoRowBytes() throws {
        let (pixels, result) = (row(Interleaved8x3.self, [1, 2, 3]), row(Interleaved8x3.self, [0, 0, 0]))
        try pixels.withUnsafeVImageBuffer {
            try vImageConverter.make(sourceFormat: format(), destinationFormat: format()).convert(
                from: Buffer<Interleaved8x3>(data: $0.data, width: 1, height: 1, byteCountPerRow: 0), to: result)
        }
        XCTAssertEqual(result.array, [1, 2, 3])
    }
}
