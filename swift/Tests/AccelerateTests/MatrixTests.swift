import Accelerate
import XCTest

private let weights = [9, 2, 7, 11, 1, 13, 4, 6, 12, 3, 8, 0, 5, 10, -2, 14]

/// The first of `weights` as a matrix, with fixed biases and a divisor of 32. `unit` is the stored value of white.
private func product(rows: Int, columns: Int, unit: Double) -> (Picture) -> Picture {
    let (before, after): ([Double], [Double]) = ([3, -5, 8, 1], [100, 700, -300, 40])
    return eachPixel { pixel in
        (0..<columns).map { column in
            let terms = (0..<rows).map { (pixel[$0] * unit + before[$0]) * Double(weights[$0 * columns + column]) }
            return terms.reduce(after[column], +) / 32 / unit
        }
    }
}

final class MatrixTests: XCTestCase {
    func testApplesExample() {
        let buffer = row(Planar8.self, [10, 20, 30, 40])
        buffer.multiply(by: 2, divisor: 1, preBias: 0, postBias: 5, destination: buffer)
        XCTAssertEqual(buffer.array, [25, 45, 65, 85])
    }

    func testBytes() {
        let expected = { (rows: Int, columns: Int) in product(rows: rows, columns: columns, unit: 255) }
        let tolerance = 1.01 / 255
        check(Planar8.self, expected(1, 1), within: tolerance) {
            $0.multiply(by: 9, divisor: 32, preBias: 3, postBias: 100, destination: $1)
        }
        check(Interleaved8x4.self, to: Planar8.self, expected(4, 1), within: tolerance) {
            $0.multiply(by: (9, 2, 7, 11), divisor: 32, preBias: (3, -5, 8, 1), postBias: 100, destination: $1)
        }
        check(Interleaved8x4.self, expected(4, 4), within: tolerance) {
            $0.multiply(
                by: weights, divisor: 32, preBias: (3, -5, 8, 1), postBias: (100, 700, -300, 40), destination: $1)
        }
        check(Planar8x3.self, to: Planar8x2.self, expected(3, 2), within: tolerance) {
            $0.multiply(by: weights[..<6], divisor: 32, preBias: [3, -5, 8], postBias: [100, 700], destination: $1)
        }
    }

    func testFloats() {
        let expected = { (rows: Int, columns: Int) in product(rows: rows, columns: columns, unit: 1) }
        let matrix = weights.map { Float($0) / 32 }
        check(PlanarF.self, expected(1, 1)) { $0.multiply(by: 9 / 32, preBias: 3, postBias: 3.125, destination: $1) }
        check(InterleavedFx4.self, to: PlanarF.self, expected(4, 1)) {
            $0.multiply(
                by: (matrix[0], matrix[1], matrix[2], matrix[3]), preBias: (3, -5, 8, 1), postBias: 3.125,
                destination: $1)
        }
        check(InterleavedFx4.self, expected(4, 4)) {
            $0.multiply(by: matrix, preBias: (3, -5, 8, 1), postBias: (3.125, 21.875, -9.375, 1.25), destination: $1)
        }
        check(PlanarFx2.self, to: PlanarFx3.self, expected(2, 3)) {
            $0.multiply(by: matrix[..<6], preBias: [3, -5], postBias: [3.125, 21.875, -9.375], destination: $1)
        }
    }

    func testLinearInterpolation() {
        let other = InterleavedFx3.noise(seed: 2)
        let expected = { (first: Picture) in
            first.combined(with: other.picture) { zip($0, $1).map { $0 + ($1 - $0) / 4 } }
        }
        check(InterleavedFx3.self, expected) {
            $0.linearInterpolate(bufferB: other, interpolationConstant: 0.25, destination: $1)
        }
    }
}
