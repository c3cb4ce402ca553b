import Accelerate
import XCTest

private func counts(channels: Int, bins: Int) -> [[vImagePixelCount]] {
    (0..<channels).map { channel in
        let found = Picture.noise(channels: channels).channel(channel).values.map {
            min(Int($0 * Double(bins)), bins - 1)
        }
        return (0..<bins).map { bin in vImagePixelCount(found.filter { $0 == bin }.count) }
    }
}

/// `result` gets each sample, and all those of its channel.
private func byChannel(_ result: @escaping (Double, [Double]) -> Double) -> (Picture) -> Picture {
    { source in Picture(channels: source.channels) { result(source[$0, $1, $2], source.channel($2).values) } }
}

final class HistogramTests: XCTestCase {
    func testCounts() {
        let ofInterleaved8x4 = Interleaved8x4.noise().histogram()
        XCTAssertEqual(
            [ofInterleaved8x4.0, ofInterleaved8x4.1, ofInterleaved8x4.2, ofInterleaved8x4.3],
            counts(channels: 4, bins: 256))
        let ofPlanar8x3 = Planar8x3.noise().histogram()
        XCTAssertEqual([ofPlanar8x3.0, ofPlanar8x3.1, ofPlanar8x3.2], counts(channels: 3, bins: 256))
        let ofPlanar8x4 = Planar8x4.noise().histogram()
        XCTAssertEqual([ofPlanar8x4.0, ofPlanar8x4.1, ofPlanar8x4.2, ofPlanar8x4.3], counts(channels: 4, bins: 256))
        let ofInterleavedFx4 = InterleavedFx4.noise().histogram(binCount: 4)
        XCTAssertEqual(
            [ofInterleavedFx4.1, ofInterleavedFx4.2, ofInterleavedFx4.3, ofInterleavedFx4.4],
            counts(channels: 4, bins: 4))
        XCTAssertEqual(ofInterleavedFx4.binCount, 4)
        let ofPlanarFx3 = PlanarFx3.noise().histogram(binCount: 4)
        XCTAssertEqual([ofPlanarFx3.1, ofPlanarFx3.2, ofPlanarFx3.3], counts(channels: 3, bins: 4))
        XCTAssertEqual(ofPlanarFx3.binCount, 4)
        let ofPlanarFx4 = PlanarFx4.noise().histogram(binCount: 4)
        XCTAssertEqual([ofPlanarFx4.1, ofPlanarFx4.2, ofPlanarFx4.3, ofPlanarFx4.4], counts(channels: 4, bins: 4))
        XCTAssertEqual(ofPlanarFx4.binCount, 4)
    }

    func testSpecification() {
        // All of a channel's pixels are wanted in one bin.
        let wanted = [51, 102, 153, 204].map { peak in (0..<256).map { $0 == peak ? vImagePixelCount(35) : 0 } }
        let expected = eachPixel { Array(Colour.values[..<$0.count]) }
        check(Interleaved8x4.self, expected, within: 1.01 / 255) {
            $0.specifyHistogram((wanted[0], wanted[1], wanted[2], wanted[3]), destination: $1)
        }
        check(Planar8x3.self, expected, within: 1.01 / 255) {
            $0.specifyHistogram((wanted[0], wanted[1], wanted[2]), destination: $1)
        }
        check(Planar8x4.self, expected, within: 1.01 / 255) {
            $0.specifyHistogram((wanted[0], wanted[1], wanted[2], wanted[3]), destination: $1)
        }
        check(InterleavedFx4.self, expected, within: 1.01 / 255) {
            $0.specifyHistogram((binCount: 256, wanted[0], wanted[1], wanted[2], wanted[3]), destination: $1)
        }
        check(PlanarFx3.self, expected, within: 1.01 / 255) {
            $0.specifyHistogram((binCount: 256, wanted[0], wanted[1], wanted[2]), destination: $1)
        }
        check(PlanarFx4.self, expected, within: 1.01 / 255) {
            $0.specifyHistogram((binCount: 256, wanted[0], wanted[1], wanted[2], wanted[3]), destination: $1)
        }
    }

    func testEqualization() {
        let expected = byChannel { sample, all in Double(all.filter { $0 <= sample }.count) / Double(all.count) }
        check(Planar8.self, expected, within: 0.6 / 255) { $0.equalizeHistogram(destination: $1) }
        check(Planar8x3.self, expected, within: 0.6 / 255) { $0.equalizeHistogram(destination: $1) }
        check(Interleaved8x4.self, expected, within: 0.6 / 255) { $0.equalizeHistogram(destination: $1) }
        check(PlanarF.self, expected, within: 0.6 / 255) { $0.equalizeHistogram(binCount: 1024, destination: $1) }
        check(PlanarFx2.self, expected, within: 0.6 / 255) { $0.equalizeHistogram(binCount: 1024, destination: $1) }
        check(InterleavedFx4.self, expected, within: 0.6 / 255) {
            $0.equalizeHistogram(binCount: 1024, destination: $1)
        }
    }

    func testContrastStretch() {
        let expected = byChannel { sample, all in (sample - all.min()!) / (all.max()! - all.min()!) }
        check(Planar8.self, expected, within: 1 / 255) { $0.contrastStretch(destination: $1) }
        check(Planar8x3.self, expected, within: 1 / 255) { $0.contrastStretch(destination: $1) }
        check(Interleaved8x4.self, expected, within: 1 / 255) { $0.contrastStretch(destination: $1) }
        check(PlanarF.self, expected) { $0.contrastStretch(binCount: 1024, destination: $1) }
        check(PlanarFx2.self, expected) { $0.contrastStretch(binCount: 1024, destination: $1) }
        check(InterleavedFx4.self, expected) { $0.contrastStretch(binCount: 1024, destination: $1) }
    }
}
