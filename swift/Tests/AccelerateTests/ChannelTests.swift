import Accelerate
import XCTest

private func planes<Planar: Tested>(_: Planar.Type, _ count: Int, seed: Int = 1) -> [Buffer<Planar>] {
    (0..<count).map { Planar.holding(Picture.noise(channels: count, seed: seed).channel($0)) }
}

private func assertPlanes<Planar: Tested>(_ planes: [Buffer<Planar>], _ count: Int, line: UInt = #line) {
    XCTAssertEqual(planes.count, count, line: line)
    for (index, plane) in planes.enumerated() {
        assertHolds(plane, Picture.noise(channels: count).channel(index), line: line)
    }
}

private func checkSplit<Format: Tested, Planar: Tested>(
    _: Format.Type, _: Planar.Type, line: UInt = #line, _ member: (Buffer<Format>, [Buffer<Planar>]) -> Void
) {
    let results = planes(Planar.self, Format.channels, seed: 2)
    member(Format.noise(), results)
    assertPlanes(results, Format.channels, line: line)
}

final class ChannelTests: XCTestCase {
    func testDepths() {
        check(Planar8.self, to: PlanarF.self, unchanged) { $0.convert(to: $1) }
        check(Planar8.self, to: Planar16F.self, unchanged) { $0.convert(to: $1) }
        check(PlanarF.self, to: Planar8.self, unchanged) { $0.convert(to: $1) }
        check(PlanarF.self, to: Planar16F.self, unchanged) { $0.convert(to: $1) }
        check(Planar16F.self, to: Planar16U.self, unchanged) { $0.convert(to: $1) }
        check(Planar16F.self, to: Planar8.self, unchanged) { $0.convert(to: $1) }
        check(Planar16F.self, to: PlanarF.self, unchanged) { $0.convert(to: $1) }
        check(Planar16U.self, to: Planar16F.self, unchanged) { $0.convert(to: $1) }
        check(Interleaved8x2.self, to: Interleaved16Fx2.self, unchanged) { $0.convert(to: $1) }
        check(InterleavedFx2.self, to: Interleaved16Fx2.self, unchanged) { $0.convert(to: $1) }
        check(Interleaved16Ux2.self, to: Interleaved16Fx2.self, unchanged) { $0.convert(to: $1) }
        check(Interleaved16Fx2.self, to: Interleaved8x2.self, unchanged) { $0.convert(to: $1) }
        check(Interleaved16Fx2.self, to: Interleaved16Ux2.self, unchanged) { $0.convert(to: $1) }
        check(Interleaved16Fx2.self, to: InterleavedFx2.self, unchanged) { $0.convert(to: $1) }
        check(Interleaved8x3.self, to: InterleavedFx3.self, unchanged) { $0.convert(to: $1) }
        check(InterleavedFx3.self, to: Interleaved8x3.self, unchanged) { $0.convert(to: $1) }
        check(Interleaved8x4.self, to: Interleaved16Ux4.self, unchanged) { $0.convert(to: $1) }
        check(Interleaved8x4.self, to: Interleaved16Fx4.self, unchanged) { $0.convert(to: $1) }
        check(Interleaved8x4.self, to: InterleavedFx4.self, unchanged) { $0.convert(to: $1) }
        check(Interleaved16Ux4.self, to: Interleaved8x4.self, unchanged) { $0.convert(to: $1) }
        check(Interleaved16Ux4.self, to: Interleaved16Fx4.self, unchanged) { $0.convert(to: $1) }
        check(Interleaved16Ux4.self, to: InterleavedFx4.self, unchanged) { $0.convert(to: $1) }
        check(Interleaved16Fx4.self, to: Interleaved8x4.self, unchanged) { $0.convert(to: $1) }
        check(Interleaved16Fx4.self, to: Interleaved16Ux4.self, unchanged) { $0.convert(to: $1) }
        check(Interleaved16Fx4.self, to: InterleavedFx4.self, unchanged) { $0.convert(to: $1) }
        check(InterleavedFx4.self, to: Interleaved8x4.self, unchanged) { $0.convert(to: $1) }
        check(InterleavedFx4.self, to: Interleaved16Ux4.self, unchanged) { $0.convert(to: $1) }
        check(InterleavedFx4.self, to: Interleaved16Fx4.self, unchanged) { $0.convert(to: $1) }
        assertHolds(Buffer<InterleavedFx4>(interleavedBuffer: Interleaved8x4.noise()), .noise(channels: 4))
    }

    func testWhiteStaysWhite() {
        let (words, floats) = (
            row(Interleaved16Ux4.self, [0, 65535, 65535, 0]), row(InterleavedFx4.self, [9, 9, 9, 9])
        )
        words.convert(to: floats)
        XCTAssertEqual(floats.array, [0, 1, 1, 0])
        row(InterleavedFx4.self, [1, -1, 2, 0]).convert(to: words)
        XCTAssertEqual(words.array, [65535, 0, 65535, 0])
    }

    func testNewBuffersFromPlanesAndBack() {
        assertHolds(Buffer<Interleaved8x2>(planarBuffers: planes(Planar8.self, 2)), .noise(channels: 2))
        assertPlanes(Interleaved8x2.noise().planarBuffers() as [Buffer<Planar8>], 2)
        assertHolds(Buffer<Interleaved8x3>(planarBuffers: planes(Planar8.self, 3)), .noise(channels: 3))
        assertPlanes(Interleaved8x3.noise().planarBuffers() as [Buffer<Planar8>], 3)
        assertHolds(Buffer<Interleaved8x4>(planarBuffers: planes(Planar8.self, 4)), .noise(channels: 4))
        assertPlanes(Interleaved8x4.noise().planarBuffers() as [Buffer<Planar8>], 4)
        assertHolds(Buffer<Interleaved16Ux4>(planarBuffers: planes(Planar16U.self, 4)), .noise(channels: 4))
        assertPlanes(Interleaved16Ux4.noise().planarBuffers() as [Buffer<Planar16U>], 4)
        assertHolds(Buffer<InterleavedFx2>(planarBuffers: planes(PlanarF.self, 2)), .noise(channels: 2))
        assertPlanes(InterleavedFx2.noise().planarBuffers() as [Buffer<PlanarF>], 2)
        assertHolds(Buffer<InterleavedFx3>(planarBuffers: planes(PlanarF.self, 3)), .noise(channels: 3))
        assertPlanes(InterleavedFx3.noise().planarBuffers() as [Buffer<PlanarF>], 3)
        assertHolds(Buffer<InterleavedFx4>(planarBuffers: planes(PlanarF.self, 4)), .noise(channels: 4))
        assertPlanes(InterleavedFx4.noise().planarBuffers() as [Buffer<PlanarF>], 4)
        assertHolds(Buffer<Interleaved8x4>(planarBuffers: planes(PlanarF.self, 4)), .noise(channels: 4))
        assertPlanes(Interleaved8x4.noise().planarBuffers() as [Buffer<PlanarF>], 4)
        assertPlanes(InterleavedFx4.noise().planarBuffers() as [Buffer<Planar8>], 4)
    }

    func testInterleaving() {
        checkInPlace(Interleaved8x3.self, { _ in .noise(channels: 3, seed: 2) }) {
            $0.interleave(planarSourceBuffers: planes(Planar8.self, 3, seed: 2))
        }
        checkSplit(Interleaved8x3.self, Planar8.self) { $0.deinterleave(planarDestinationBuffers: $1) }
        checkInPlace(Interleaved8x4.self, { _ in .noise(channels: 4, seed: 2) }) {
            $0.interleave(planarSourceBuffers: planes(Planar8.self, 4, seed: 2))
        }
        checkSplit(Interleaved8x4.self, Planar8.self) { $0.deinterleave(planarDestinationBuffers: $1) }
        checkInPlace(Interleaved16Ux4.self, { _ in .noise(channels: 4, seed: 2) }) {
            $0.interleave(planarSourceBuffers: planes(Planar16U.self, 4, seed: 2))
        }
        checkSplit(Interleaved16Ux4.self, Planar16U.self) { $0.deinterleave(planarDestinationBuffers: $1) }
        checkInPlace(Interleaved16Fx4.self, { _ in .noise(channels: 4, seed: 2) }) {
            $0.interleave(planarSourceBuffers: planes(Planar16F.self, 4, seed: 2))
        }
        checkSplit(Interleaved16Fx4.self, Planar16F.self) { $0.deinterleave(planarDestinationBuffers: $1) }
        checkInPlace(InterleavedFx3.self, { _ in .noise(channels: 3, seed: 2) }) {
            $0.interleave(planarSourceBuffers: planes(PlanarF.self, 3, seed: 2))
        }
        checkSplit(InterleavedFx3.self, PlanarF.self) { $0.deinterleave(planarDestinationBuffers: $1) }
        checkInPlace(InterleavedFx4.self, { _ in .noise(channels: 4, seed: 2) }) {
            $0.interleave(planarSourceBuffers: planes(PlanarF.self, 4, seed: 2))
        }
        checkSplit(InterleavedFx4.self, PlanarF.self) { $0.deinterleave(planarDestinationBuffers: $1) }
    }

    func testMultiplePlanes() {
        check(Interleaved8x3.self, to: Planar8x3.self, unchanged) { $0.deinterleave(destination: $1) }
        check(Planar8x3.self, to: Interleaved8x3.self, unchanged) { $0.interleave(destination: $1) }
        check(Planar8x3.self, to: Interleaved8x3.self, unchanged) { $0.convert(to: $1) }
        assertHolds(Buffer<Planar8x3>(interleavedBuffer: Interleaved8x3.noise()), .noise(channels: 3))
        check(Interleaved8x4.self, to: Planar8x4.self, unchanged) { $0.deinterleave(destination: $1) }
        check(Planar8x4.self, to: Interleaved8x4.self, unchanged) { $0.interleave(destination: $1) }
        check(Planar8x4.self, to: Interleaved8x4.self, unchanged) { $0.convert(to: $1) }
        assertHolds(Buffer<Planar8x4>(interleavedBuffer: Interleaved8x4.noise()), .noise(channels: 4))
        check(InterleavedFx3.self, to: PlanarFx3.self, unchanged) { $0.deinterleave(destination: $1) }
        check(PlanarFx3.self, to: InterleavedFx3.self, unchanged) { $0.interleave(destination: $1) }
        check(PlanarFx3.self, to: InterleavedFx3.self, unchanged) { $0.convert(to: $1) }
        assertHolds(Buffer<PlanarFx3>(interleavedBuffer: InterleavedFx3.noise()), .noise(channels: 3))
        check(InterleavedFx4.self, to: PlanarFx4.self, unchanged) { $0.deinterleave(destination: $1) }
        check(PlanarFx4.self, to: InterleavedFx4.self, unchanged) { $0.interleave(destination: $1) }
        check(PlanarFx4.self, to: InterleavedFx4.self, unchanged) { $0.convert(to: $1) }
        assertHolds(Buffer<PlanarFx4>(interleavedBuffer: InterleavedFx4.noise()), .noise(channels: 4))
        assertHolds(Buffer<Planar8x2>(planarBuffers: planes(Planar8.self, 2)), .noise(channels: 2))
        assertHolds(Buffer(planarBuffers: planes(PlanarF.self, 3), pixelFormat: PlanarFx3.self), .noise(channels: 3))
    }

    func testPermutingAndExtracting() {
        let permuted = eachPixel { [$0[2], $0[0], $0[3], $0[1]] }
        check(Interleaved8x4.self, permuted) { $0.permuteChannels(to: (2, 0, 3, 1), destination: $1) }
        check(Interleaved16Ux4.self, permuted) { $0.permuteChannels(to: (2, 0, 3, 1), destination: $1) }
        check(Interleaved16Fx4.self, permuted) { $0.permuteChannels(to: (2, 0, 3, 1), destination: $1) }
        check(InterleavedFx4.self, permuted) { $0.permuteChannels(to: (2, 0, 3, 1), destination: $1) }
        check(Interleaved8x3.self, eachPixel { [$0[1], $0[2], $0[0]] }) {
            $0.permuteChannels(to: (1, 2, 0), destination: $1)
        }
        check(Interleaved8x4.self, to: Planar8.self, { $0.channel(2) }) { $0.extractChannel(at: 2, destination: $1) }
        check(Interleaved16Ux4.self, to: Planar16U.self, { $0.channel(2) }) {
            $0.extractChannel(at: 2, destination: $1)
        }
        check(InterleavedFx4.self, to: PlanarF.self, { $0.channel(2) }) { $0.extractChannel(at: 2, destination: $1) }
        check(Interleaved8x4.self, to: Interleaved8x3.self, eachPixel { Array($0[1...]) }) {
            $0.convert(to: $1, channelOrdering: .ARGB)
        }
        check(Interleaved8x4.self, to: Interleaved8x3.self, eachPixel { Array($0[..<3]) }) {
            $0.convert(to: $1, channelOrdering: .RGBA)
        }
        check(InterleavedFx4.self, to: InterleavedFx3.self, eachPixel { Array($0[1...]) }) {
            $0.convert(to: $1, channelOrdering: .ARGB)
        }
        check(InterleavedFx4.self, to: InterleavedFx3.self, eachPixel { Array($0[..<3]) }) {
            $0.convert(to: $1, channelOrdering: .RGBA)
        }
    }

    func testOverwriting() {
        let (pixels, plane) = (Picture.noise(channels: 4, seed: 2), Picture.noise(channels: 1, seed: 3))
        let ofPixel = eachPixel { [0.2, $0[1], $0[2], $0[3]] }
        let ofScalar = eachPixel { [$0[0], 0.4, $0[2], 0.4] }
        let ofPixels = { (old: Picture) in old.combined(with: pixels) { [$0[0], $1[1], $0[2], $1[3]] } }
        let ofPlane = { (old: Picture) in old.combined(with: plane) { [$0[0], $1[0], $0[2], $1[0]] } }
        check(Interleaved8x4.self, ofPixel) { $0.overwriteChannels([0], withPixel: Colour.bytes, destination: $1) }
        check(Interleaved16Ux4.self, ofPixel) { $0.overwriteChannels([0], withPixel: Colour.words, destination: $1) }
        check(InterleavedFx4.self, ofPixel) { $0.overwriteChannels([0], withPixel: Colour.floats, destination: $1) }
        check(Interleaved8x4.self, ofScalar) {
            $0.overwriteChannels([3, 1], withScalar: Colour.bytes.1, destination: $1)
        }
        check(Interleaved8x4.self, ofPixels) {
            $0.overwriteChannels([3, 1], withInterleavedBuffer: Interleaved8x4.holding(pixels), destination: $1)
        }
        check(Interleaved8x4.self, ofPlane) {
            $0.overwriteChannels([3, 1], withPlanarBuffer: Planar8.holding(plane), destination: $1)
        }
        check(InterleavedFx4.self, ofScalar) {
            $0.overwriteChannels([3, 1], withScalar: Colour.floats.1, destination: $1)
        }
        check(InterleavedFx4.self, ofPixels) {
            $0.overwriteChannels([3, 1], withInterleavedBuffer: InterleavedFx4.holding(pixels), destination: $1)
        }
        check(InterleavedFx4.self, ofPlane) {
            $0.overwriteChannels([3, 1], withPlanarBuffer: PlanarF.holding(plane), destination: $1)
        }
        checkInPlace(Planar8.self, eachSample { _ in 0.4 }) { $0.overwriteChannels(withScalar: Colour.bytes.1) }
        checkInPlace(Planar16F.self, eachSample { _ in 0.4 }) { $0.overwriteChannels(withScalar: Colour.halves.1) }
        checkInPlace(PlanarF.self, eachSample { _ in 0.4 }) { $0.overwriteChannels(withScalar: Colour.floats.1) }
    }

    func testVideo() {
        var (info, matrix) = (vImage_YpCbCrToARGB(), vImage_YpCbCrToARGBMatrix.itu_R_601_4)
        var range = vImage_YpCbCrPixelRange(
            Yp_bias: 0, CbCr_bias: 128, YpRangeMax: 255, CbCrRangeMax: 255, YpMax: 255, YpMin: 0, CbCrMax: 255,
            CbCrMin: 0)
        let code = vImageConvert_YpCbCrToARGB_GenerateConversion(
            &matrix, &range, &info, kvImage420Yp8_CbCr8, kvImageARGB8888, vImage_Flags(kvImageNoFlags))
        XCTAssertEqual(code, kvImageNoError)
        let (luma, chroma) = (Planar8.noise(), Interleaved8x2.holding(.noise(channels: 2, width: 4, height: 3)))
        let (lumas, chromas) = (luma.picture, chroma.picture.mapSamples { ($0 * 255 - 128) / 254 })
        let expected = Picture(channels: 4) { x, y, channel in
            let (grey, cb, cr) = (lumas[x, y, 0], chromas[x / 2, y / 2, 0], chromas[x / 2, y / 2, 1])
            let green: Double = grey - 0.344136 * cb - 0.714136 * cr
            return [1, grey + 1.402 * cr, green, grey + 1.772 * cb][channel]
        }
        assertHolds(
            Buffer<Interleaved8x4>(lumaSource: luma, chromaSource: chroma, conversionInfo: info), expected,
            within: 1 / 255)
        let result = Interleaved8x4.noise()
        result.convert(lumaSource: luma, chromaSource: chroma, conversionInfo: info)
        assertHolds(result, expected, within: 1 / 255)
    }
}
