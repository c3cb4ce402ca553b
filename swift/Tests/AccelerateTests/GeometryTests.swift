import Accelerate
import XCTest

/// Lanczos-3 to 11x9, with the edges extended.
private func enlarged(_ source: Picture) -> Picture {
    func taps(_ place: Int, from: Int, to: Int) -> [(place: Int, weight: Double)] {
        let centre = (Double(place) + 0.5) * Double(from) / Double(to) - 0.5
        let places = (-2...3).map { Int(centre.rounded(.down)) + $0 }
        let weights = places.map { (Double($0) - centre) * .pi }.map { (x: Double) in
            abs(x) < 1e-9 ? 1 : 3 * sin(x) * sin(x / 3) / (x * x)
        }
        return Array(zip(places, weights.map { $0 / weights.reduce(0, +) }))
    }
    return Picture(width: 11, height: 9, channels: source.channels) { x, y, channel in
        var sum = 0.0
        for row in taps(y, from: 5, to: 9) {
            for column in taps(x, from: 7, to: 11) {
                sum += row.weight * column.weight * source.sample(column.place, row.place, channel, background: nil)
            }
        }
        return sum
    }
}

final class GeometryTests: XCTestCase {
    func testScaling() {
        check(Planar8.self, enlarged, within: 1 / 255) { $0.scale(destination: $1) }
        check(Planar16F.self, enlarged) { $0.scale(destination: $1) }
        check(PlanarF.self, enlarged) { $0.scale(destination: $1) }
        check(Interleaved16Fx2.self, enlarged) { $0.scale(destination: $1) }
        check(Interleaved8x4.self, enlarged, within: 1 / 255) { $0.scale(destination: $1) }
        check(Interleaved16Ux4.self, enlarged) { $0.scale(destination: $1) }
        check(Interleaved16Fx4.self, enlarged) { $0.scale(destination: $1) }
        check(InterleavedFx4.self, enlarged) { $0.scale(destination: $1) }
        check(Planar16U.self, enlarged) { $0.scale(destination: $1) }
        check(Interleaved8x2.self, enlarged, within: 1 / 255) { $0.scale(destination: $1) }
        check(Interleaved16Ux2.self, enlarged) { $0.scale(destination: $1) }
        check(Interleaved16Fx4.self, enlarged) { $0.scale(useFloat16Accumulator: true, destination: $1) }
    }

    func testReflection() {
        for axis in [vImage.ReflectionAxis.horizontal, .vertical] {
            let expected = { (source: Picture) in
                source.moved(width: 7, height: 5) { axis == .horizontal ? (6 - $0, $1) : ($0, 4 - $1) }
            }
            check(Planar8.self, expected) { $0.reflect(over: axis, destination: $1) }
            check(Planar16F.self, expected) { $0.reflect(over: axis, destination: $1) }
            check(PlanarF.self, expected) { $0.reflect(over: axis, destination: $1) }
            check(Interleaved16Fx2.self, expected) { $0.reflect(over: axis, destination: $1) }
            check(Interleaved8x4.self, expected) { $0.reflect(over: axis, destination: $1) }
            check(Interleaved16Ux4.self, expected) { $0.reflect(over: axis, destination: $1) }
            check(Interleaved16Fx4.self, expected) { $0.reflect(over: axis, destination: $1) }
            check(InterleavedFx4.self, expected) { $0.reflect(over: axis, destination: $1) }
        }
    }

    func testRotation() {
        let anticlockwiseQuarters: [(vImage.Rotation, Int)] = [
            (.clockwise0Degrees, 0), (.clockwise90Degrees, 3), (.clockwise180Degrees, 2), (.clockwise270Degrees, 1),
            (.counterClockwise0Degrees, 0), (.counterClockwise90Degrees, 1), (.counterClockwise180Degrees, 2),
            (.counterClockwise270Degrees, 3),
            (.angleInDegrees(90), 1), (.angleInRadians(-.pi / 2), 3),
        ]
        // Only an angle can extend the edges.
        let cases = anticlockwiseQuarters.map { ($0.0, $0.1, true) } + [(.angleInDegrees(180), 2, false)]
        for (rotation, quarters, fills) in cases {
            let expected = { (source: Picture) in
                source.moved(width: 9, height: 11, background: fills ? Colour.values : nil) { x, y in
                    let (right, down) = (0..<quarters).reduce((x - 4, y - 5)) { place, _ in (-place.1, place.0) }
                    return (right + 3, down + 2)
                }
            }
            check(Planar8.self, expected) {
                $0.rotate(rotation, backgroundColor: fills ? Colour.bytes.0 : nil, destination: $1)
            }
            check(Planar16F.self, expected) {
                $0.rotate(rotation, backgroundColor: fills ? Colour.halves.0 : nil, destination: $1)
            }
            check(PlanarF.self, expected) {
                $0.rotate(rotation, backgroundColor: fills ? Colour.floats.0 : nil, destination: $1)
            }
            check(Interleaved16Fx2.self, expected) {
                $0.rotate(rotation, backgroundColor: fills ? (Colour.halves.0, Colour.halves.1) : nil, destination: $1)
            }
            check(Interleaved8x4.self, expected) {
                $0.rotate(rotation, backgroundColor: fills ? Colour.bytes : nil, destination: $1)
            }
            check(Interleaved16Ux4.self, expected) {
                $0.rotate(rotation, backgroundColor: fills ? Colour.words : nil, destination: $1)
            }
            check(Interleaved16Fx4.self, expected) {
                $0.rotate(rotation, backgroundColor: fills ? Colour.halves : nil, destination: $1)
            }
            check(InterleavedFx4.self, expected) {
                $0.rotate(rotation, backgroundColor: fills ? Colour.floats : nil, destination: $1)
            }
        }
    }

    func testShear() {
        let filter: ResamplingFilter = vImageNewResamplingFilter(1, vImage_Flags(kvImageNoFlags))
        defer { vImageDestroyResamplingFilter(filter) }
        // A slope of 2 moves each line by a whole number of pixels.
        for (direction, fills) in [(vImage.ShearDirection.horizontal, true), (.vertical, true), (.horizontal, false)] {
            let expected = { (source: Picture) in
                source.moved(width: 7, height: 5, background: fills ? Colour.values : nil) { x, y in
                    direction == .horizontal ? (x + 5 - (9 - 2 * y), y) : (x, y - 5 + 2 * x + 1)
                }
            }
            check(Planar8.self, expected) {
                $0.shear(
                    direction: direction, translate: -5, slope: 2, resamplingFilter: filter,
                    backgroundColor: fills ? Colour.bytes.0 : nil, destination: $1)
            }
            check(Planar16F.self, expected) {
                $0.shear(
                    direction: direction, translate: -5, slope: 2, resamplingFilter: filter,
                    backgroundColor: fills ? Colour.halves.0 : nil, destination: $1)
            }
            check(PlanarF.self, expected) {
                $0.shear(
                    direction: direction, translate: -5, slope: 2, resamplingFilter: filter,
                    backgroundColor: fills ? Colour.floats.0 : nil, destination: $1)
            }
            check(Interleaved16Fx2.self, expected) {
                $0.shear(
                    direction: direction, translate: -5, slope: 2, resamplingFilter: filter,
                    backgroundColor: fills ? (Colour.halves.0, Colour.halves.1) : nil, destination: $1)
            }
            check(Interleaved8x4.self, expected) {
                $0.shear(
                    direction: direction, translate: -5, slope: 2, resamplingFilter: filter,
                    backgroundColor: fills ? Colour.bytes : nil, destination: $1)
            }
            check(Interleaved16Ux4.self, expected) {
                $0.shear(
                    direction: direction, translate: -5, slope: 2, resamplingFilter: filter,
                    backgroundColor: fills ? Colour.words : nil, destination: $1)
            }
            check(Interleaved16Fx4.self, expected) {
                $0.shear(
                    direction: direction, translate: -5, slope: 2, resamplingFilter: filter,
                    backgroundColor: fills ? Colour.halves : nil, destination: $1)
            }
            check(InterleavedFx4.self, expected) {
                $0.shear(
                    direction: direction, translate: -5, slope: 2, resamplingFilter: filter,
                    backgroundColor: fills ? Colour.floats : nil, destination: $1)
            }
            check(Planar16U.self, expected) {
                $0.shear(
                    direction: direction, translate: -5, slope: 2, resamplingFilter: filter,
                    backgroundColor: fills ? Colour.words.0 : nil, destination: $1)
            }
            check(Interleaved8x2.self, expected) {
                $0.shear(
                    direction: direction, translate: -5, slope: 2, resamplingFilter: filter,
                    backgroundColor: fills ? (Colour.bytes.0, Colour.bytes.1) : nil, destination: $1)
            }
            check(Interleaved16Ux2.self, expected) {
                $0.shear(
                    direction: direction, translate: -5, slope: 2, resamplingFilter: filter,
                    backgroundColor: fills ? (Colour.words.0, Colour.words.1) : nil, destination: $1)
            }
        }
    }

    func testAffineTransform() {
        // With y up, (x, y) goes to (6 − y, x + 2).
        let turn = CGAffineTransform(a: 0, b: 1, c: -1, d: 0, tx: 6, ty: 2)
        for fills in [true, false] {
            let expected = { (source: Picture) in
                source.moved(width: 9, height: 11, background: fills ? Colour.values : nil) { x, y in (8 - y, x - 1) }
            }
            check(Planar8.self, expected) {
                $0.transform(turn, backgroundColor: fills ? Colour.bytes.0 : nil, destination: $1)
            }
            check(Planar16F.self, expected) {
                $0.transform(turn, backgroundColor: fills ? Colour.halves.0 : nil, destination: $1)
            }
            check(PlanarF.self, expected) {
                $0.transform(turn, backgroundColor: fills ? Colour.floats.0 : nil, destination: $1)
            }
            check(Interleaved16Fx2.self, expected) {
                $0.transform(turn, backgroundColor: fills ? (Colour.halves.0, Colour.halves.1) : nil, destination: $1)
            }
            check(Interleaved8x4.self, expected) {
                $0.transform(turn, backgroundColor: fills ? Colour.bytes : nil, destination: $1)
            }
            check(Interleaved16Ux4.self, expected) {
                $0.transform(turn, backgroundColor: fills ? Colour.words : nil, destination: $1)
            }
            check(Interleaved16Fx4.self, expected) {
                $0.transform(turn, backgroundColor: fills ? Colour.halves : nil, destination: $1)
            }
            check(InterleavedFx4.self, expected) {
                $0.transform(turn, backgroundColor: fills ? Colour.floats : nil, destination: $1)
            }
        }
    }

    func testTransformArithmetic() {
        let transform = CGAffineTransform(translationX: 10, y: 20).rotated(by: .pi / 2).scaledBy(x: 2, y: 3)
            .translatedBy(x: 1, y: 0)
        let point = CGPoint(x: 1, y: 1).applying(transform)
        XCTAssertEqual(point.x, 7, accuracy: 1e-12)
        XCTAssertEqual(point.y, 24, accuracy: 1e-12)
        let exact = CGAffineTransform(1, 2, 3, 4, 5, 6)
        XCTAssertEqual(exact.inverted(), CGAffineTransform(-2, 1, 1.5, -0.5, 1, -2))
        XCTAssert(exact.concatenating(exact.inverted()).isIdentity)
        XCTAssertEqual(CGAffineTransform(scaleX: 0, y: 2).inverted(), CGAffineTransform(scaleX: 0, y: 2))
        XCTAssertEqual(CGSize(width: 1, height: 1).applying(exact), CGSize(width: 4, height: 6))
        XCTAssertEqual(
            CGRect(x: 0, y: 0, width: 1, height: -1).applying(exact), CGRect(x: 2, y: 2, width: 4, height: 6))
    }
}
