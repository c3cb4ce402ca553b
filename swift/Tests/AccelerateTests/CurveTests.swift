import Accelerate
import XCTest

private func decodeSRGB(_ x: Double) -> Double { x <= 0.04045 ? x / 12.92 : pow((x + 0.055) / 1.055, 2.4) }
private func encodeSRGB(_ x: Double) -> Double { x <= 0.0031308 ? x * 12.92 : 1.055 * pow(x, 1 / 2.4) - 0.055 }
private func decodeBT709(_ x: Double) -> Double { x < 0.081 ? x / 4.5 : pow((x + 0.099) / 1.099, 1 / 0.45) }
private func encodeBT709(_ x: Double) -> Double { x < 0.018 ? x * 4.5 : 1.099 * pow(x, 0.45) - 0.099 }

final class CurveTests: XCTestCase {
    func testApplesExamples() {
        let (linear, square) = (
            (scale: Float(2), bias: Float(0)), (scale: Float(1), preBias: Float(0), gamma: Float(2), postBias: Float(0))
        )
        let bytes = row(Interleaved8x2.self, [64, 191])
        bytes.applyGamma(linearParameters: linear, exponentialParameters: square, boundary: 127, destination: bytes)
        XCTAssertEqual(bytes.array, [128, 143])
        let floats = row(InterleavedFx2.self, [0.25, 0.75])
        floats.applyGamma(linearParameters: linear, exponentialParameters: square, boundary: 0.5, destination: floats)
        XCTAssertEqual(floats.array, [0.5, 0.5625])
        let greys = row(Interleaved8x4.self, [0, 64, 128, 255])
        greys.applyGamma(.fullPrecision(2), destination: greys)
        XCTAssertEqual(greys.array, [0, 16, 64, 255])

        let (source, result) = (
            row(InterleavedFx4.self, [0.25, 0.5, 0.75, 1]), row(Interleaved8x4.self, [0, 0, 0, 0])
        )
        let thirds: [Float] = [0, 1 / 3, 2 / 3, 1]
        source.applyPolynomial(
            coefficientSegments: [[255, 0, 0], [0, 255, 0], [0, 0, 255]], boundaries: thirds, destination: result)
        XCTAssertEqual(result.array, [255, 127, 143, 255])
        source.applyPolynomial(
            coefficientSegments: [[1, 0, 0], [0, 1, 0], [0, 0, 1]], boundaries: thirds, destination: source)
        XCTAssertEqual(source.array, [1, 0.5, 0.5625, 1])
    }

    func testPiecewiseGamma() {
        let linear: (scale: Float, bias: Float) = (0.5, 0.125)
        let power: (scale: Float, preBias: Float, gamma: Float, postBias: Float) = (0.75, 0.1, 2.2, 0.05)
        let curve = eachSample { $0 < 0.39 ? 0.5 * $0 + 0.125 : pow(0.75 * $0 + 0.1, 2.2) + 0.05 }
        check(Planar8.self, curve) {
            $0.applyGamma(linearParameters: linear, exponentialParameters: power, boundary: 100, destination: $1)
        }
        check(PlanarF.self, curve) {
            $0.applyGamma(linearParameters: linear, exponentialParameters: power, boundary: 0.39, destination: $1)
        }
        check(Interleaved8x2.self, curve) {
            $0.applyGamma(linearParameters: linear, exponentialParameters: power, boundary: 100, destination: $1)
        }
        check(InterleavedFx2.self, curve) {
            $0.applyGamma(linearParameters: linear, exponentialParameters: power, boundary: 0.39, destination: $1)
        }
        check(Interleaved8x3.self, curve) {
            $0.applyGamma(linearParameters: linear, exponentialParameters: power, boundary: 100, destination: $1)
        }
        check(InterleavedFx3.self, curve) {
            $0.applyGamma(linearParameters: linear, exponentialParameters: power, boundary: 0.39, destination: $1)
        }
        check(Interleaved8x4.self, curve) {
            $0.applyGamma(linearParameters: linear, exponentialParameters: power, boundary: 100, destination: $1)
        }
        check(InterleavedFx4.self, curve) {
            $0.applyGamma(linearParameters: linear, exponentialParameters: power, boundary: 0.39, destination: $1)
        }
    }

    func testNamedGammas() {
        let curves: [(vImage.Gamma, (Double) -> Double)] = [
            (.fullPrecision(1.7), { pow($0, 1.7) }), (.halfPrecision(0.6), { pow($0, 0.6) }),
            (.fiveOverNineHalfPrecision, { pow($0, 5 / 9) }), (.nineOverFiveHalfPrecision, { pow($0, 9 / 5) }),
            (.fiveOverElevenHalfPrecision, { pow($0, 5 / 11) }), (.elevenOverFiveHalfPrecision, { pow($0, 11 / 5) }),
            (.elevenOverNineHalfPrecision, { pow($0, 11 / 9) }), (.nineOverElevenHalfPrecision, { pow($0, 9 / 11) }),
            (.sRGBForwardHalfPrecision, decodeSRGB), (.sRGBReverseHalfPrecision, encodeSRGB),
            (.bt709ForwardHalfPrecision, decodeBT709), (.bt709ReverseHalfPrecision, encodeBT709),
        ]
        for (gamma, curve) in curves {
            check(PlanarF.self, eachSample(curve), within: 3e-4) { $0.applyGamma(gamma, destination: $1) }
            check(Planar8.self, eachSample(curve)) { $0.applyGamma(gamma, destination: $1) }
            check(InterleavedFx2.self, eachSample(curve), within: 3e-4) { $0.applyGamma(gamma, destination: $1) }
            check(Interleaved8x2.self, eachSample(curve)) { $0.applyGamma(gamma, destination: $1) }
            check(InterleavedFx3.self, eachSample(curve), within: 3e-4) { $0.applyGamma(gamma, destination: $1) }
            check(Interleaved8x3.self, eachSample(curve)) { $0.applyGamma(gamma, destination: $1) }
            check(InterleavedFx4.self, eachSample(curve), within: 3e-4) { $0.applyGamma(gamma, destination: $1) }
            check(Interleaved8x4.self, eachSample(curve)) { $0.applyGamma(gamma, destination: $1) }
        }
    }

    func testGammaLeavesFloatsInTheIntermediateBuffer() {
        let square = eachSample { $0 * $0 }
        let floats1 = PlanarF.noise(seed: 2)
        check(Planar8.self, square) { $0.applyGamma(.fullPrecision(2), intermediateBuffer: floats1, destination: $1) }
        assertHolds(floats1, square(Planar8.noise().picture))
        let floats2 = InterleavedFx2.noise(seed: 2)
        check(Interleaved8x2.self, square) {
            $0.applyGamma(.fullPrecision(2), intermediateBuffer: floats2, destination: $1)
        }
        assertHolds(floats2, square(Interleaved8x2.noise().picture))
        let floats3 = InterleavedFx3.noise(seed: 2)
        check(Interleaved8x3.self, square) {
            $0.applyGamma(.fullPrecision(2), intermediateBuffer: floats3, destination: $1)
        }
        assertHolds(floats3, square(Interleaved8x3.noise().picture))
        let floats4 = InterleavedFx4.noise(seed: 2)
        check(Interleaved8x4.self, square) {
            $0.applyGamma(.fullPrecision(2), intermediateBuffer: floats4, destination: $1)
        }
        assertHolds(floats4, square(Interleaved8x4.noise().picture))
    }

    func testPolynomialsOfAnyNumber() {
        for count in [1, 2, 3, 5, 8] {
            let segments = (0..<count).map { [Float($0) / 20, 0.3, 0.25] }
            let scaled = segments.map { $0.map { 255 * $0 } }
            let ends = (0...count).map { Float($0) / Float(count) * 0.999 }
            let curve = eachSample { sample in
                let x = min(sample, 0.999)
                let segment = Double(min(Int(x / 0.999 * Double(count)), count - 1))
                return segment / 20 + 0.3 * x + 0.25 * x * x
            }
            check(PlanarF.self, curve) {
                $0.applyPolynomial(coefficientSegments: segments, boundaries: ends, destination: $1)
            }
            check(Planar8.self, to: PlanarF.self, curve) {
                $0.applyPolynomial(coefficientSegments: segments, boundaries: ends, destination: $1)
            }
            check(PlanarF.self, to: Planar8.self, curve, within: 1.01 / 255) {
                $0.applyPolynomial(coefficientSegments: scaled, boundaries: ends, destination: $1)
            }
            check(InterleavedFx2.self, curve) {
                $0.applyPolynomial(coefficientSegments: segments, boundaries: ends, destination: $1)
            }
            check(Interleaved8x2.self, to: InterleavedFx2.self, curve) {
                $0.applyPolynomial(coefficientSegments: segments, boundaries: ends, destination: $1)
            }
            check(InterleavedFx2.self, to: Interleaved8x2.self, curve, within: 1.01 / 255) {
                $0.applyPolynomial(coefficientSegments: scaled, boundaries: ends, destination: $1)
            }
            check(InterleavedFx3.self, curve) {
                $0.applyPolynomial(coefficientSegments: segments, boundaries: ends, destination: $1)
            }
            check(Interleaved8x3.self, to: InterleavedFx3.self, curve) {
                $0.applyPolynomial(coefficientSegments: segments, boundaries: ends, destination: $1)
            }
            check(InterleavedFx3.self, to: Interleaved8x3.self, curve, within: 1.01 / 255) {
                $0.applyPolynomial(coefficientSegments: scaled, boundaries: ends, destination: $1)
            }
            check(InterleavedFx4.self, curve) {
                $0.applyPolynomial(coefficientSegments: segments, boundaries: ends, destination: $1)
            }
            check(Interleaved8x4.self, to: InterleavedFx4.self, curve) {
                $0.applyPolynomial(coefficientSegments: segments, boundaries: ends, destination: $1)
            }
            check(InterleavedFx4.self, to: Interleaved8x4.self, curve, within: 1.01 / 255) {
                $0.applyPolynomial(coefficientSegments: scaled, boundaries: ends, destination: $1)
            }
        }
    }

    func testThresholdAndClip() {
        let values = row(PlanarF.self, [-.infinity, 0.4, 0.5, 0.6, .infinity])
        values.colorThreshold(0.5, destination: values)
        XCTAssertEqual(values.array, [0, 0, 1, 1, 1])
        check(InterleavedFx3.self, eachSample { $0 < 0.3 ? 0 : 1 }) { $0.colorThreshold(0.3, destination: $1) }
        check(InterleavedFx3.self, eachSample { min(max($0, 0.25), 0.75) }) {
            $0.clip(to: 0.25...0.75, destination: $1)
        }
    }

    func testLookups() {
        let (bytes, falling) = ((0...255).map { UInt8(255 - $0) }, eachSample { 1 - $0 })
        let floats = bytes.map { Float($0) / 255 }
        check(Planar8.self, falling) { $0.applyLookup(bytes, destination: $1) }
        check(Planar8.self, to: Planar16U.self, falling) {
            $0.applyLookup(bytes.map { UInt16($0) * 257 }, destination: $1)
        }
        check(Planar8.self, to: PlanarF.self, falling) { $0.applyLookup(floats, destination: $1) }
        check(Planar16U.self, falling) { $0.applyLookup(Array((0...UInt16.max).reversed()), destination: $1) }
        check(PlanarF.self, falling) { $0.applyLookup([Float(1), 0.5, 0], destination: $1) }
        let fine = (0..<4096).map { UInt8(255 - $0 / 16) }
        check(PlanarF.self, to: Planar8.self, falling, within: 1.01 / 255) { $0.applyLookup(fine, destination: $1) }
        let colours = eachPixel { [1 - $0[0], 0.2, $0[0]] }
        let (byteColours, floatColours): ([Pixel_8888], [Pixel_FFFF]) = (
            bytes.map { (9, $0, 51, 255 - $0) }, floats.map { (9, $0, 0.2, 1 - $0) }
        )
        check(Planar8.self, to: Interleaved8x3.self, colours) { $0.applyLookup(byteColours, destination: $1) }
        check(Planar8.self, to: InterleavedFx3.self, colours) { $0.applyLookup(floatColours, destination: $1) }
        let constant = { [UInt8](repeating: $0, count: 256) }
        check(Interleaved8x4.self, eachPixel { [1 - $0[0], $0[1], 0.2, 0.4] }) {
            $0.applyLookup(
                alphaTable: bytes, redTable: nil, greenTable: constant(51), blueTable: constant(102), destination: $1)
        }
    }

    func testMultidimensionalTable() {
        // Two entries a side: the results are the last source channel, and 1 less the first.
        let corners: [UInt16] = [0, .max, .max, .max, 0, .max, .max, .max, 0, 0, .max, 0, 0, 0, .max, 0]
        let table = vImage.MultidimensionalLookupTable(
            entryCountPerSourceChannel: [2, 2, 2], destinationChannelCount: 2, data: corners)
        XCTAssertEqual([table.sourceChannelCount, table.destinationChannelCount], [3, 2])
        XCTAssertEqual(table.entryCountPerSourceChannel, [2, 2, 2])
        for method in [vImage.MultidimensionalLookupTable.InterpolationMethod.full, .half, .none] {
            let expected = eachPixel { [$0[2], 1 - $0[0]].map { method == .none ? $0.rounded() : $0 } }
            check(PlanarFx3.self, to: PlanarFx2.self, expected) {
                table.apply(source: $0, destination: $1, interpolation: method)
            }
            let (source, results) = (Picture.noise(channels: 3), [PlanarF.noise(), PlanarF.noise()])
            table.apply(
                sources: (0..<3).map { PlanarF.holding(source.channel($0)) }, destinations: results,
                interpolation: method)
            for channel in 0..<2 { assertHolds(results[channel], expected(source).channel(channel)) }
        }
    }
}
