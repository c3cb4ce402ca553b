import Accelerate
import HeapUse
import XCTest

/// Without a tolerance, a sample may differ by the rounding of its format.
func assertHolds<Format: Tested>(
    _ buffer: Buffer<Format>, _ expected: Picture, within tolerance: Double? = nil, file: StaticString = #filePath,
    line: UInt = #line
) {
    let (found, depth) = (buffer.picture, Format.depth)
    let shapes = [found, expected].map { [$0.width, $0.height, $0.channels] }
    guard shapes[0] == shapes[1] else {
        return XCTFail("\(Format.self) is \(shapes[0]), not \(shapes[1])", file: file, line: line)
    }
    for (index, (value, exact)) in zip(found.values, expected.values).enumerated() {
        let wanted = depth.saturates ? min(max(exact, 0), 1) : exact
        guard abs(value - wanted) <= (tolerance ?? depth.tolerance) * max(1, abs(wanted)) else {
            return XCTFail("\(Format.self): sample \(index) is \(value), not \(wanted)", file: file, line: line)
        }
    }
}

/// Runs a member from noise to a padded buffer, and compares that with what `expected` makes of the noise.
func check<Source: Tested, Result: Tested>(
    _: Source.Type, to _: Result.Type, _ expected: (Picture) -> Picture, within tolerance: Double? = nil,
    file: StaticString = #filePath, line: UInt = #line, _ member: (Buffer<Source>, Buffer<Result>) -> Void
) {
    let source = Source.noise()
    let (before, wanted) = (source.picture, expected(source.picture))
    let result = Result.blank(width: wanted.width, height: wanted.height)
    member(source, result)
    assertHolds(result, wanted, within: tolerance, file: file, line: line)
    assertHolds(source, before, within: 0, file: file, line: line)
}

func check<Format: Tested>(
    _ format: Format.Type, _ expected: (Picture) -> Picture, within tolerance: Double? = nil,
    file: StaticString = #filePath, line: UInt = #line, _ member: (Buffer<Format>, Buffer<Format>) -> Void
) {
    check(format, to: format, expected, within: tolerance, file: file, line: line, member)
}

func checkInPlace<Format: Tested>(
    _: Format.Type, _ expected: (Picture) -> Picture, file: StaticString = #filePath, line: UInt = #line,
    _ member: (Buffer<Format>) -> Void
) {
    let buffer = Format.noise()
    let wanted = expected(buffer.picture)
    member(buffer)
    assertHolds(buffer, wanted, file: file, line: line)
}

func assertThrows(
    _ expected: vImage.Error, file: StaticString = #filePath, line: UInt = #line, _ work: () throws -> Void
) {
    XCTAssertThrowsError(try work(), file: file, line: line) {
        XCTAssertEqual($0 as? vImage.Error, expected, file: file, line: line)
    }
}

func eachSample(_ result: @escaping (Double) -> Double) -> (Picture) -> Picture { { $0.mapSamples(result) } }
func eachPixel(_ result: @escaping ([Double]) -> [Double]) -> (Picture) -> Picture { { $0.mapPixels(result) } }
func unchanged(_ picture: Picture) -> Picture { picture }

/// One row of pixels, as Apple's worked examples have them.
func row<Format: StaticPixelFormat>(_: Format.Type, _ values: [Format.ComponentType]) -> Buffer<Format> {
    Buffer(pixelValues: values, size: vImage.Size(width: values.count / Format.channelCount, height: 1))
}

/// The tests' one background colour, and how each format spells it.
enum Colour {
    static let values: [Double] = [0.2, 0.4, 0.6, 0.8]
    static let bytes: Pixel_8888 = (51, 102, 153, 204)
    static let words: Pixel_ARGB_16U = (13107, 26214, 39321, 52428)
    static let halves: Pixel_ARGB_16F = (0x3266, 0x3666, 0x38CD, 0x3A66)
    static let floats: Pixel_FFFF = (0.2, 0.4, 0.6, 0.8)
}

/// Fails if a thousand rounds of `work` leave memory allocated.
func assertNoLeak(file: StaticString = #filePath, line: UInt = #line, _ work: () throws -> Void) rethrows {
    // The first rounds fill caches.
    for _ in 0..<20 { try work() }
    let before = heap_bytes_in_use()
    for _ in 0..<1000 { try work() }
    XCTAssertLessThan(heap_bytes_in_use() - before, 8 * 1000, "bytes were leaked", file: file, line: line)
}
