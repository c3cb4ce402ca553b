import Accelerate
import XCTest

typealias Buffer = vImage.PixelBuffer
typealias Planar8 = vImage.Planar8
typealias Interleaved8x2 = vImage.Interleaved8x2
typealias Interleaved8x3 = vImage.Interleaved8x3
typealias Interleaved8x4 = vImage.Interleaved8x4
typealias Planar16U = vImage.Planar16U
typealias Interleaved16Ux2 = vImage.Interleaved16Ux2
typealias Interleaved16Ux4 = vImage.Interleaved16Ux4
typealias Planar16F = vImage.Planar16F
typealias Interleaved16Fx2 = vImage.Interleaved16Fx2
typealias Interleaved16Fx4 = vImage.Interleaved16Fx4
typealias PlanarF = vImage.PlanarF
typealias InterleavedFx2 = vImage.InterleavedFx2
typealias InterleavedFx3 = vImage.InterleavedFx3
typealias InterleavedFx4 = vImage.InterleavedFx4
typealias Planar8x2 = vImage.Planar8x2
typealias Planar8x3 = vImage.Planar8x3
typealias Planar8x4 = vImage.Planar8x4
typealias PlanarFx2 = vImage.PlanarFx2
typealias PlanarFx3 = vImage.PlanarFx3
typealias PlanarFx4 = vImage.PlanarFx4

/// How a sample is stored.
enum Depth {
    case byte
    case word
    case half
    case float

    var bytes: Int { self == .byte ? 1 : self == .float ? 4 : 2 }
    var tolerance: Double { self == .byte ? 0.6 / 255 : self == .half ? 2e-3 : 3e-5 }
    var saturates: Bool { self == .byte || self == .word }

    func load(_ address: UnsafeRawPointer) -> Double {
        switch self {
        case .byte: Double(address.load(as: UInt8.self)) / 255
        case .word: Double(address.load(as: UInt16.self)) / 65535
        case .half: Double(address.load(as: Float16.self))
        case .float: Double(address.load(as: Float.self))
        }
    }

    func store(_ value: Double, _ address: UnsafeMutableRawPointer) {
        switch self {
        case .byte: address.storeBytes(of: UInt8((value * 255).rounded()), as: UInt8.self)
        case .word: address.storeBytes(of: UInt16((value * 65535).rounded()), as: UInt16.self)
        case .half: address.storeBytes(of: Float16(value), as: Float16.self)
        case .float: address.storeBytes(of: Float(value), as: Float.self)
        }
    }
}

/// A format whose buffers the tests fill and read through plain memory, apart from the members under test.
protocol Tested: PixelFormat {
    static var depth: Depth { get }
    static var channels: Int { get }
    static func blank(width: Int, height: Int) -> Buffer<Self>
    static func planes(of buffer: Buffer<Self>) -> [vImage_Buffer]
}

/// The memory of the tests' padded buffers, which lasts as long as the process.
nonisolated(unsafe) private var paddedMemory: [UnsafeMutableRawPointer] = []

extension Tested where Self: StaticPixelFormat {
    static func blank(width: Int, height: Int) -> Buffer<Self> {
        let rowBytes = width * channels * depth.bytes + 20
        let data = UnsafeMutableRawPointer.allocate(byteCount: rowBytes * height, alignment: 4)
        data.initializeMemory(as: UInt8.self, repeating: 0x35, count: rowBytes * height)
        paddedMemory.append(data)
        return Buffer(data: data, width: width, height: height, byteCountPerRow: rowBytes, pixelFormat: Self.self)
    }

    static func planes(of buffer: Buffer<Self>) -> [vImage_Buffer] { buffer.withUnsafeVImageBuffer { [$0] } }
}

extension Tested where Self: MultiplePlanePixelFormat {
    static func blank(width: Int, height: Int) -> Buffer<Self> { Buffer(size: .init(width: width, height: height)) }
    static func planes(of buffer: Buffer<Self>) -> [vImage_Buffer] { buffer.withUnsafeVImageBuffers { $0 } }
}

extension Tested {
    static func holding(_ picture: Picture) -> Buffer<Self> {
        let buffer = blank(width: picture.width, height: picture.height)
        _ = buffer.visitSamples { x, y, channel, address in
            depth.store(picture[x, y, channel], address)
            return 0
        }
        return buffer
    }

    static func noise(seed: Int = 1) -> Buffer<Self> { holding(.noise(channels: channels, seed: seed)) }
}

extension Buffer where Format: Tested {
    var picture: Picture { visitSamples { _, _, _, address in Format.depth.load(address) } }

    fileprivate func visitSamples(_ visit: (Int, Int, Int, UnsafeMutableRawPointer) -> Double) -> Picture {
        let planes = Format.planes(of: self)
        defer { withExtendedLifetime(self) {} }
        return Picture(width: Int(planes[0].width), height: Int(planes[0].height), channels: Format.channels) {
            x, y, channel in
            let (plane, index) = planes.count == 1 ? (planes[0], x * Format.channels + channel) : (planes[channel], x)
            return visit(x, y, channel, plane.data + y * plane.rowBytes + index * Format.depth.bytes)
        }
    }
}

extension Planar8: Tested {
    static var depth: Depth { .byte }
    static var channels: Int { 1 }
}

extension Interleaved8x2: Tested {
    static var depth: Depth { .byte }
    static var channels: Int { 2 }
}

extension Interleaved8x3: Tested {
    static var depth: Depth { .byte }
    static var channels: Int { 3 }
}

extension Interleaved8x4: Tested {
    static var depth: Depth { .byte }
    static var channels: Int { 4 }
}

extension Planar16U: Tested {
    static var depth: Depth { .word }
    static var channels: Int { 1 }
}

extension Interleaved16Ux2: Tested {
    static var depth: Depth { .word }
    static var channels: Int { 2 }
}

extension Interleaved16Ux4: Tested {
    static var depth: Depth { .word }
    static var channels: Int { 4 }
}

extension Planar16F: Tested {
    static var depth: Depth { .half }
    static var channels: Int { 1 }
}

extension Interleaved16Fx2: Tested {
    static var depth: Depth { .half }
    static var channels: Int { 2 }
}

extension Interleaved16Fx4: Tested {
    static var depth: Depth { .half }
    static var channels: Int { 4 }
}

extension PlanarF: Tested {
    static var depth: Depth { .float }
    static var channels: Int { 1 }
}

extension InterleavedFx2: Tested {
    static var depth: Depth { .float }
    static var channels: Int { 2 }
}

extension InterleavedFx3: Tested {
    static var depth: Depth { .float }
    static var channels: Int { 3 }
}

extension InterleavedFx4: Tested {
    static var depth: Depth { .float }
    static var channels: Int { 4 }
}

extension Planar8x2: Tested {
    static var depth: Depth { .byte }
    static var channels: Int { 2 }
}

extension Planar8x3: Tested {
    static var depth: Depth { .byte }
    static var channels: Int { 3 }
}

extension Planar8x4: Tested {
    static var depth: Depth { .byte }
    static var channels: Int { 4 }
}

extension PlanarFx2: Tested {
    static var depth: Depth { .float }
    static var channels: Int { 2 }
}

extension PlanarFx3: Tested {
    static var depth: Depth { .float }
    static var channels: Int { 3 }
}

extension PlanarFx4: Tested {
    static var depth: Depth { .float }
    static var channels: Int { 4 }
}
