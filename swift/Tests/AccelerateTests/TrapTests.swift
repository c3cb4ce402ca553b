import Accelerate
import XCTest

/// Broken preconditions, each with words that its message must have.
private var misuses: [(words: String, misuse: () -> Void)] {
    let (plane, small) = (Planar8.noise(), Buffer<Planar8>(width: 2, height: 3))
    let (pixels, floats) = (Interleaved8x4.noise(), PlanarF.noise())
    return [
        ("width and height must be above 0, but are 0 and 3", { _ = vImage.Size(width: 0, height: 3) }),
        ("is too large", { _ = Buffer<PlanarF>(width: 1 << 40, height: 1 << 40) }),
        ("pixelValues must have 6 elements, but has 1", { _ = Buffer<Planar8>(pixelValues: [1], size: small.size) }),
        ("copy(to:): destination must have this buffer's size, 7x5, but is 2x3", { plane.copy(to: small) }),
        ("alpha must have this buffer's size", { plane.premultiply(alpha: small) }),
        (
            "rect must have pixels and be inside the 7x5 buffer",
            { _ = plane.cropped(to: CGRect(x: 6, y: 0, width: 2, height: 1)) }
        ),
        ("index must be from 0 to 1", { Planar8x2.noise().withUnsafePixelBuffer(at: 2) { _ in } }),
        ("planarBuffers must all have one size", { _ = Buffer<Interleaved8x2>(planarBuffers: [plane, small]) }),
        ("planarSourceBuffers must have 4 elements", { pixels.interleave(planarSourceBuffers: [plane]) }),
        (
            "boundaries must have 2 elements",
            { floats.applyPolynomial(coefficientSegments: [[1]], boundaries: [0], destination: floats) }
        ),
        ("lookupTable must have 256 elements", { plane.applyLookup([Pixel_8(1)], destination: plane) }),
        (
            "factor must be from -32768 to 32767",
            { plane.multiply(by: 40000, divisor: 1, preBias: 0, postBias: 0, destination: plane) }
        ),
        ("channels must each be from 0 to 3", { pixels.overwriteChannels([4], withScalar: 0, destination: pixels) }),
        ("must be positive and odd", { _ = vImage.ConvolutionKernel2D(values: [1, 2], width: 2, height: 1) }),
        (
            "kernelSize must be odd",
            { plane.applyMorphology(operation: .maximize(kernelSize: small.size), destination: Planar8.noise()) }
        ),
        (
            "destination must not be this buffer's memory",
            { plane.applyMorphology(operation: .maximize(kernelSize: plane.size), destination: plane) }
        ),
        ("binCount must be above 0", { floats.equalizeHistogram(binCount: 0, destination: floats) }),
        ("seed must be inside", { plane.floodFill(from: CGPoint(x: -1, y: 0), newColor: 0, connectivity: .edges) }),
        (
            "16 pixels of pixelFormat must fit in a row",
            {
                _ = Buffer<InterleavedFx4>(
                    referencing: pixelBuffer(kCVPixelFormatType_420YpCbCr8Planar, width: 16, height: 1), planeIndex: 0)
            }
        ),
        (
            "16 pixels of destinationPixelFormat must fit in a row",
            {
                let bgra = vImageCVImageFormat.make(
                    format: .format32BGRA, colorSpace: CGColorSpaceCreateDeviceRGB(), alphaIsOpaqueHint: true)!
                let converter = try! vImageConverter.make(sourceFormat: bgra, destinationFormat: format())
                _ = Buffer<InterleavedFx4>(
                    referencing: pixelBuffer(kCVPixelFormatType_32BGRA, width: 16, height: 1), converter: converter)
            }
        ),
        (
            "planeIndex must be that of a plane",
            { _ = Buffer<Planar8>(referencing: pixelBuffer(kCVPixelFormatType_420YpCbCr8Planar), planeIndex: 3) }
        ),
        ("colorSpace must be grey for a grey format", { nv12().colorSpace = CGColorSpaceCreateDeviceGray() }),
        (
            "horizontalKernel must have an odd length",
            {
                plane.separableConvolve(
                    horizontalKernel: [1, 1], verticalKernel: [1], edgeMode: .extend, destination: plane)
            }
        ),
        (
            "coefficientSegments must have polynomials",
            { floats.applyPolynomial(coefficientSegments: [], boundaries: [0], destination: floats) }
        ),
        // The C function refuses these, and prints its own line.
        ("channelIndex", { pixels.extractChannel(at: 4, destination: plane) }),
        ("vImage failed with invalidParameter", { pixels.permuteChannels(to: (0, 1, 2, 7), destination: pixels) }),
    ]
}

final class TrapTests: XCTestCase {
    /// A trap ends the process, so each misuse runs in a child, which is this test again.
    func testMisuseTrapsWithAMessage() throws {
        if let index = ProcessInfo.processInfo.environment["MISUSE"].flatMap({ Int($0) }) {
            return misuses[index].misuse()
        }
        for (index, (words, _)) in misuses.enumerated() {
            let (child, errors) = (Process(), Pipe())
            child.executableURL = URL(fileURLWithPath: CommandLine.arguments[0])
            child.arguments = ["AccelerateTests.TrapTests"]
            child.environment = ProcessInfo.processInfo.environment.merging([
                "MISUSE": "\(index)", "SWIFT_BACKTRACE": "enable=no",
            ]) { $1 }
            (child.standardError, child.standardOutput) = (errors, FileHandle.nullDevice)
            try child.run()
            let message = String(decoding: errors.fileHandleForReading.readDataToEndOfFile(), as: UTF8.self)
            child.waitUntilExit()
            XCTAssertEqual(child.terminationReason, .uncaughtSignal, words)
            XCTAssert(message.contains(words), "\(message) lacks: \(words)")
        }
    }
}
