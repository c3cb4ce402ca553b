import Accelerate
import XCTest

// Every kernel here is 5 wide and 3 high.
private let integers: [Int16] = [3, 1, 9, 4, 2, 7, 12, 5, 6, 0, 8, 2, 11, 1, 10]
/// The background of each channel, where all planes have one, and where a pixel has four.
private let planes = [Double](repeating: 0.2, count: 4)
private let pixels = Colour.values

private func outer(across: [Double], down: [Double]) -> [Double] { down.flatMap { row in across.map { $0 * row } } }

private func places(around x: Int, _ y: Int) -> [(x: Int, y: Int)] { (0..<15).map { (x + $0 % 5 - 2, y + $0 / 5 - 1) } }

private enum Edge: CaseIterable {
    case extend
    case fill
    case truncate
    case copy

    func mode<Pixel>(_ colour: Pixel) -> vImage.EdgeMode<Pixel> {
        switch self {
        case .extend: .extend
        case .fill: .fill(backgroundColor: colour)
        case .truncate: .truncateKernel
        case .copy: .copyInPlace
        }
    }

    func convolution(_ weights: [Double], bias: Double = 0, background: [Double]) -> (Picture) -> Picture {
        { source in
            Picture(channels: source.channels) { (x: Int, y: Int, channel: Int) -> Double in
                var (sum, usedWeight, wholeWeight) = (0.0, 0.0, 0.0)
                for (place, weight) in zip(places(around: x, y), weights) {
                    let isInside = source.contains(place.x, place.y)
                    if self == .copy && !isInside { return source[x, y, channel] }
                    wholeWeight += weight
                    if self == .truncate && !isInside { continue }
                    usedWeight += weight
                    sum +=
                        weight * source.sample(place.x, place.y, channel, background: self == .fill ? background : nil)
                }
                return sum * wholeWeight / usedWeight + bias
            }
        }
    }
}

private func extreme(_ heights: [Double], _ pick: @escaping (Double, Double) -> Double) -> (Picture) -> Picture {
    { source in
        Picture(channels: source.channels) { x, y, channel in
            let inside = zip(places(around: x, y), heights).filter { source.contains($0.0.x, $0.0.y) }
            return inside.map { source[$0.x, $0.y, channel] - $1 + heights[7] }.reduce(source[x, y, channel], pick)
        }
    }
}

final class FilterTests: XCTestCase {
    func testBlurs() {
        for edge in Edge.allCases {
            let (size, tents) = (vImage.Size(width: 4, height: 3), outer(across: [1, 2, 3, 2, 1], down: [1, 2, 1]))
            let box = { edge.convolution([Double](repeating: 1 / 15, count: 15), background: $0) }
            let tent = { edge.convolution(tents.map { $0 / 36 }, background: $0) }
            check(Planar8.self, box(planes)) {
                $0.boxConvolve(kernelSize: size, edgeMode: edge.mode(Colour.bytes.0), destination: $1)
            }
            check(Planar8x3.self, box(planes)) {
                $0.boxConvolve(kernelSize: size, edgeMode: edge.mode(Colour.bytes.0), destination: $1)
            }
            check(Interleaved8x4.self, box(pixels)) {
                $0.boxConvolve(kernelSize: size, edgeMode: edge.mode(Colour.bytes), destination: $1)
            }
            check(Planar8.self, tent(planes)) {
                $0.tentConvolve(kernelSize: size, edgeMode: edge.mode(Colour.bytes.0), destination: $1)
            }
            check(Planar8x3.self, tent(planes)) {
                $0.tentConvolve(kernelSize: size, edgeMode: edge.mode(Colour.bytes.0), destination: $1)
            }
            check(Interleaved8x4.self, tent(pixels)) {
                $0.tentConvolve(kernelSize: size, edgeMode: edge.mode(Colour.bytes), destination: $1)
            }
            assertHolds(
                Interleaved8x4.noise().boxConvolved(kernelSize: size, edgeMode: edge.mode(Colour.bytes)),
                box(pixels)(.noise(channels: 4)))
            assertHolds(
                Interleaved8x4.noise().tentConvolved(kernelSize: size, edgeMode: edge.mode(Colour.bytes)),
                tent(pixels)(.noise(channels: 4)))
        }
    }

    func testSeparable() {
        let (across, down): ([Float], [Float]) = ([0.1, 0.3, 0.2, 0.25, 0.05], [0.5, 0.3, 0.1])
        let weights = outer(across: across.map(Double.init), down: down.map(Double.init))
        for edge in Edge.allCases {
            let biased = { edge.convolution(weights, bias: 0.2, background: $0) }
            check(Planar8.self, biased(planes), within: 1 / 255) {
                $0.separableConvolve(
                    horizontalKernel: across, verticalKernel: down, bias: 51, edgeMode: edge.mode(Pixel_16U(51)),
                    destination: $1)
            }
            check(Planar8x2.self, biased(planes), within: 1 / 255) {
                $0.separableConvolve(
                    horizontalKernel: across, verticalKernel: down, bias: 51, edgeMode: edge.mode(Pixel_16U(51)),
                    destination: $1)
            }
            check(Interleaved8x4.self, biased(pixels), within: 1 / 255) {
                $0.separableConvolve(
                    horizontalKernel: across, verticalKernel: down, bias: 51, edgeMode: edge.mode(Colour.bytes),
                    destination: $1)
            }
            check(Planar16F.self, biased(planes)) {
                $0.separableConvolve(
                    horizontalKernel: across, verticalKernel: down, bias: 0.2, edgeMode: edge.mode(Colour.halves.0),
                    destination: $1)
            }
            check(PlanarF.self, biased(planes)) {
                $0.separableConvolve(
                    horizontalKernel: across, verticalKernel: down, bias: 0.2, edgeMode: edge.mode(Colour.floats.0),
                    destination: $1)
            }
            check(PlanarFx3.self, biased(planes)) {
                $0.separableConvolve(
                    horizontalKernel: across, verticalKernel: down, bias: 0.2, edgeMode: edge.mode(Colour.floats.0),
                    destination: $1)
            }
        }
    }

    func testFloatKernels() {
        let kernel = vImage.ConvolutionKernel2D(values: integers.map { Float($0) / 100 }, width: 5, height: 3)
        for edge in Edge.allCases {
            let biased = { edge.convolution(kernel.values.map(Double.init), bias: 0.2, background: $0) }
            let plain = { edge.convolution(kernel.values.map(Double.init), background: $0) }
            check(Interleaved8x4.self, biased(pixels)) {
                $0.convolve(with: kernel, bias: 51, edgeMode: edge.mode(Colour.bytes), destination: $1)
            }
            check(Planar16F.self, biased(planes)) {
                $0.convolve(with: kernel, bias: 0.2, edgeMode: edge.mode(Colour.halves.0), destination: $1)
            }
            check(Interleaved16Fx4.self, biased(pixels)) {
                $0.convolve(with: kernel, bias: 0.2, edgeMode: edge.mode(Colour.halves), destination: $1)
            }
            check(PlanarF.self, biased(planes)) {
                $0.convolve(with: kernel, bias: 0.2, edgeMode: edge.mode(Colour.floats.0), destination: $1)
            }
            check(PlanarFx2.self, biased(planes)) {
                $0.convolve(with: kernel, bias: 0.2, edgeMode: edge.mode(Colour.floats.0), destination: $1)
            }
            check(InterleavedFx4.self, biased(pixels)) {
                $0.convolve(with: kernel, bias: 0.2, edgeMode: edge.mode(Colour.floats), destination: $1)
            }
            check(Planar16F.self, plain(planes)) {
                $0.convolve(
                    with: kernel, edgeMode: edge.mode(Colour.halves.0), useFloat16Accumulator: true, destination: $1)
            }
        }
    }

    func testIntegerKernels() {
        let kernel = vImage.ConvolutionKernel2D(values: integers, size: vImage.Size(width: 5, height: 3))
        let sum = Double(integers.reduce(0, +))
        for edge in Edge.allCases {
            let plain = { edge.convolution(integers.map { Double($0) / sum }, background: $0) }
            let biased = { edge.convolution(integers.map { Double($0) / 100 }, bias: 0.2, background: $0) }
            check(Planar8.self, plain(planes)) {
                $0.convolve(with: kernel, divisor: nil, edgeMode: edge.mode(Colour.bytes.0), destination: $1)
            }
            check(Planar8.self, biased(planes), within: 1.01 / 255) {
                $0.convolve(
                    with: kernel, divisor: 100, bias: 5100, edgeMode: edge.mode(Colour.bytes.0), destination: $1)
            }
            check(Planar8x4.self, plain(planes)) {
                $0.convolve(with: kernel, divisor: nil, edgeMode: edge.mode(Colour.bytes.0), destination: $1)
            }
            check(Planar8x4.self, biased(planes), within: 1.01 / 255) {
                $0.convolve(
                    with: kernel, divisor: 100, bias: 5100, edgeMode: edge.mode(Colour.bytes.0), destination: $1)
            }
            check(Interleaved8x4.self, plain(pixels)) {
                $0.convolve(with: kernel, divisor: nil, edgeMode: edge.mode(Colour.bytes), destination: $1)
            }
            check(Interleaved8x4.self, biased(pixels), within: 1.01 / 255) {
                $0.convolve(with: kernel, divisor: 100, bias: 5100, edgeMode: edge.mode(Colour.bytes), destination: $1)
            }
        }
    }

    func testAKernelForEachChannel() {
        let values = (0..<4).map { turn in (0..<15).map { integers[($0 + turn) % 15] + Int16(turn) } }
        let each = values.map { vImage.ConvolutionKernel2D(values: $0, width: 5, height: 3) }
        let kernels = (each[0], each[1], each[2], each[3])
        func expected(_ divisors: [Int16], _ biases: [Double]) -> (Picture) -> Picture {
            { source in
                let whole = (0..<4).map { channel in
                    let weights = values[channel].map { Double($0) / Double(divisors[channel]) }
                    return Edge.fill.convolution(weights, bias: biases[channel], background: pixels)(source)
                }
                return Picture(channels: 4) { whole[$2][$0, $1, $2] }
            }
        }
        let fill = Edge.fill.mode(Colour.bytes)
        check(Interleaved8x4.self, expected(values.map { $0.reduce(0, +) }, [0, 0, 0, 0]), within: 1.01 / 255) {
            $0.convolve(with: kernels, divisors: nil, edgeMode: fill, destination: $1)
        }
        check(Interleaved8x4.self, expected([100, 200, 300, 400], [0.2, 0, 0.2, 0.4]), within: 1.01 / 255) {
            $0.convolve(
                with: kernels, divisors: (100, 200, 300, 400), biases: (5100, 0, 15300, 40800), edgeMode: fill,
                destination: $1)
        }
    }

    func testGaussians() {
        XCTAssertEqual(vImage.ConvolutionKernel.gaussian1Dx3, [0.25, 0.5, 0.25])
        XCTAssertEqual(vImage.ConvolutionKernel.gaussian1Dx5, [0.0625, 0.25, 0.375, 0.25, 0.0625])
        XCTAssertEqual(vImage.ConvolutionKernel.gaussian1Dx7.map { $0 * 64 }, [1, 6, 15, 20, 15, 6, 1])
    }

    func testMorphology() {
        let (size, heights) = (vImage.Size(width: 5, height: 3), integers.map { Double($0) / 255 })
        let bytes = vImage.StructuringElement(values: integers.map { Pixel_8($0) }, size: size)
        let floats = vImage.StructuringElement(values: heights.map(Float.init), size: size)
        let flat = heights.map { _ in 0.0 }
        let operations:
            [(vImage.MorphologyOperation<Pixel_8>, vImage.MorphologyOperation<Pixel_F>, (Picture) -> Picture)] = [
                (.maximize(kernelSize: size), .maximize(kernelSize: size), extreme(flat, max)),
                (.minimize(kernelSize: size), .minimize(kernelSize: size), extreme(flat, min)),
                (.dilate(structuringElement: bytes), .dilate(structuringElement: floats), extreme(heights, max)),
                (.erode(structuringElement: bytes), .erode(structuringElement: floats), extreme(heights, min)),
            ]
        for (onBytes, onFloats, expected) in operations {
            XCTAssertEqual([onBytes.width, onBytes.height], [5, 3])
            check(Planar8.self, expected) { $0.applyMorphology(operation: onBytes, destination: $1) }
            check(Planar8x3.self, expected) { $0.applyMorphology(operation: onBytes, destination: $1) }
            check(Interleaved8x4.self, expected) { $0.applyMorphology(operation: onBytes, destination: $1) }
            check(PlanarF.self, expected) { $0.applyMorphology(operation: onFloats, destination: $1) }
            check(PlanarFx2.self, expected) { $0.applyMorphology(operation: onFloats, destination: $1) }
            check(InterleavedFx4.self, expected) { $0.applyMorphology(operation: onFloats, destination: $1) }
        }
        XCTAssertEqual(operations.map { $0.0.structuringElement?.values }, [nil, nil, bytes.values, bytes.values])
    }

    func testFloodFill() {
        // White at the seed, beside it and at its corner, and also where nothing leads.
        let whites = [[3, 1], [4, 1], [5, 2], [1, 3]]
        func fill<Format: Tested>(_: Format.Type, _ member: (Buffer<Format>, vImage.FloodFillConnectivity) -> Void) {
            for (connectivity, reached) in [(vImage.FloodFillConnectivity.edges, 2), (.edgesAndCorners, 3)] {
                let before = Picture(channels: Format.channels) { x, y, _ in whites.contains([x, y]) ? 1 : 0 }
                let buffer = Format.holding(before)
                member(buffer, connectivity)
                assertHolds(
                    buffer,
                    Picture(channels: Format.channels) {
                        whites[..<reached].contains([$0, $1]) ? Colour.values[$2] : before[$0, $1, $2]
                    })
            }
        }
        let seed = CGPoint(x: 3, y: 1)
        fill(Planar8.self) { $0.floodFill(from: seed, newColor: Colour.bytes.0, connectivity: $1) }
        fill(Planar16U.self) { $0.floodFill(from: seed, newColor: Colour.words.0, connectivity: $1) }
        fill(Interleaved8x4.self) { $0.floodFill(from: seed, newColor: Colour.bytes, connectivity: $1) }
        fill(Interleaved16Ux4.self) { $0.floodFill(from: seed, newColor: Colour.words, connectivity: $1) }
    }
}
