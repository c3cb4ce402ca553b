import Accelerate
import XCTest

/// Numbers and rules from Apple's documentation, beyond those that each family's own tests have.
final class ExampleTests: XCTestCase {
    func testAlpha() {
        let plane = row(Planar8.self, [32, 64, 128, 255])
        plane.unpremultiply(alpha: row(Planar8.self, [0, 128, 128, 255]))
        XCTAssertEqual(plane.array, [0, 128, 255, 255])
        let bytes = row(Interleaved8x4.self, [127, 32, 64, 128])
        bytes.premultiply(channelOrdering: .ARGB)
        XCTAssertEqual(bytes.array, [127, 16, 32, 64])
        let words = row(Interleaved16Ux4.self, [32767, 8191, 16383, 32767])
        words.unpremultiply(channelOrdering: .ARGB)
        // Apple prints 16383 and 32767, where the exact quotients are 16382.25 and just under 32766.5.
        XCTAssertEqual(words.array, [32767, 16382, 32766, 65535])
        let floats = row(PlanarF.self, [0.125, 0.25, 0.5, 1])
        floats.unpremultiply(alpha: row(PlanarF.self, [0, 0.25, 0.5, 1]))
        XCTAssertEqual(floats.array, [0, 1, 1, 1])
    }

    func testPlanesOfAnotherDepth() {
        let planes: [Buffer<Planar8>] = row(InterleavedFx4.self, [0.125, 0.25, 0.5, 1]).planarBuffers()
        XCTAssertEqual(planes.map(\.array), [[32], [64], [128], [255]])
        let fractions = [17, 15, 5, 3].map { (parts: Float) in row(PlanarF.self, [1 / parts]) }
        XCTAssertEqual(Buffer<Interleaved8x4>(planarBuffers: fractions).array, [15, 17, 51, 85])
    }

    func testPolynomialsOfBytes() {
        let result = row(InterleavedFx4.self, [9, 9, 9, 9])
        let thirds: [Float] = [0, 1 / 3, 2 / 3, 1]
        row(Interleaved8x4.self, [64, 128, 192, 255]).applyPolynomial(
            coefficientSegments: [[1, 0, 0], [0, 1, 0], [0, 0, 1]], boundaries: thirds,
            destination: result)
        for (found, wanted) in zip(result.array, [1, 0.5019608, 0.56692046, 1] as [Float]) {
            XCTAssertEqual(found, wanted, accuracy: 1e-6)
        }
    }

    func testADivisorOf0Is1() {
        let (source, result) = (row(Planar8.self, [10, 30, 20]), row(Planar8.self, [0, 0, 0]))
        source.multiply(by: 2, divisor: 0, preBias: 0, postBias: 5, destination: result)
        XCTAssertEqual(result.array, [25, 65, 45])
        let edges = vImage.ConvolutionKernel2D<Int16>(values: [-1, 2, -1], width: 3, height: 1)
        source.convolve(with: edges, divisor: nil, edgeMode: .extend, destination: result)
        XCTAssertEqual(result.array, [0, 30, 0])
    }

    func testBackgroundsAreZeroByDefault() {
        let filter: ResamplingFilter = vImageNewResamplingFilter(1, vImage_Flags(kvImageNoFlags))
        defer { vImageDestroyResamplingFilter(filter) }
        let shifted = { (source: Picture) in
            source.moved(width: 7, height: 5, background: [0, 0, 0, 0]) { ($0 - 2, $1) }
        }
        check(Interleaved8x4.self, shifted) { $0.transform(.init(translationX: 2, y: 0), destination: $1) }
        check(PlanarF.self, shifted) {
            $0.shear(direction: .horizontal, translate: 2, slope: 0, resamplingFilter: filter, destination: $1)
        }
        let framed = { (source: Picture) in
            source.moved(width: 9, height: 5, background: [0, 0, 0, 0]) { ($0 - 1, $1) }
        }
        check(Interleaved8x4.self, framed) { $0.rotate(.angleInDegrees(0), destination: $1) }
    }

    func testAQuarterTurnWithoutABackground() {
        let turned = { (source: Picture) in source.moved(width: 5, height: 7) { ($1, 4 - $0) } }
        check(Planar8.self, turned) { $0.rotate(.clockwise90Degrees, backgroundColor: nil, destination: $1) }
        check(Interleaved8x4.self, turned) { $0.rotate(.clockwise90Degrees, backgroundColor: nil, destination: $1) }
        check(Interleaved16Fx2.self, turned) { $0.rotate(.clockwise90Degrees, backgroundColor: nil, destination: $1) }
        let framed = { (source: Picture) in
            source.moved(width: 9, height: 7, background: [0, 0, 0, 0]) { (7 - $0, 5 - $1) }
        }
        check(Planar8.self, framed) { $0.rotate(.clockwise180Degrees, backgroundColor: nil, destination: $1) }
        check(InterleavedFx4.self, framed) { $0.rotate(.clockwise180Degrees, backgroundColor: nil, destination: $1) }
    }

    func testADecodeArray() {
        let decode: [CGFloat] = [0, 0.5]
        let picture = decode.withUnsafeBufferPointer {
            row(PlanarF.self, [0, 0.125, 0.25, 0.375, 0.5]).makeCGImage(
                cgImageFormat: vImage_CGImageFormat(
                    bitsPerComponent: 32, bitsPerPixel: 32, colorSpace: .passRetained(CGColorSpaceCreateDeviceGray()),
                    bitmapInfo: [.byteOrder32Little, .floatComponents], version: 0, decode: $0.baseAddress,
                    renderingIntent: .defaultIntent))
        }
        let samples = (picture!.dataProvider!.data! as Data).withUnsafeBytes {
            Array($0.bindMemory(to: Float.self).prefix(5))
        }
        XCTAssertEqual(samples, [0, 0.25, 0.5, 0.75, 1])
    }

    func testChannelsOfPlanarVideo() {
        let video = vImageCVImageFormat.make(
            format: .format420YpCbCr8Planar, matrix: .itu_R_709_2, chromaSiting: .center,
            colorSpace: space(CGColorSpace.sRGB), alphaIsOpaqueHint: true)!
        XCTAssertEqual(
            video.channels.compactMap(video.channelDescription).map { [$0.min, $0.zero, $0.full, $0.max] },
            [[0, 16, 235, 255], [0, 128, 240, 255], [0, 128, 240, 255]])
    }
}
