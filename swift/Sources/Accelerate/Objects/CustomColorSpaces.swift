// Colour spaces from primaries and a curve. Converter.h describes the fields and the functions.
import VImageObjects

public struct vImageRGBPrimaries: Sendable {
    public var red_x: Float = 0
    public var green_x: Float = 0
    public var blue_x: Float = 0
    public var white_x: Float = 0
    public var red_y: Float = 0
    public var green_y: Float = 0
    public var blue_y: Float = 0
    public var white_y: Float = 0

    public init() {}

    public init(
        red_x: Float, green_x: Float, blue_x: Float, white_x: Float, red_y: Float, green_y: Float, blue_y: Float,
        white_y: Float
    ) {
        (self.red_x, self.green_x, self.blue_x, self.white_x) = (red_x, green_x, blue_x, white_x)
        (self.red_y, self.green_y, self.blue_y, self.white_y) = (red_y, green_y, blue_y, white_y)
    }
}

public struct vImageWhitePoint: Sendable {
    public var white_x: Float = 0
    public var white_y: Float = 0

    public init() {}

    public init(white_x: Float, white_y: Float) {
        (self.white_x, self.white_y) = (white_x, white_y)
    }
}

public struct vImageTransferFunction: Sendable {
    public var c0: CGFloat = 0
    public var c1: CGFloat = 0
    public var c2: CGFloat = 0
    public var c3: CGFloat = 0
    public var gamma: CGFloat = 0
    public var cutoff: CGFloat = 0
    public var c4: CGFloat = 0
    public var c5: CGFloat = 0

    public init() {}

    public init(
        c0: CGFloat, c1: CGFloat, c2: CGFloat, c3: CGFloat, gamma: CGFloat, cutoff: CGFloat, c4: CGFloat, c5: CGFloat
    ) {
        (self.c0, self.c1, self.c2, self.c3) = (c0, c1, c2, c3)
        (self.gamma, self.cutoff, self.c4, self.c5) = (gamma, cutoff, c4, c5)
    }
}

extension vImageTransferFunction {
    fileprivate var inC: RawvImageTransferFunction {
        RawvImageTransferFunction(
            c0: c0.native, c1: c1.native, c2: c2.native, c3: c3.native, gamma: gamma.native, cutoff: cutoff.native,
            c4: c4.native, c5: c5.native)
    }
}

public func vImageCreateRGBColorSpaceWithPrimariesAndTransferFunction(
    _ primaries: UnsafePointer<vImageRGBPrimaries>, _ tf: UnsafePointer<vImageTransferFunction>,
    _ intent: CGColorRenderingIntent, _ flags: vImage_Flags, _ error: UnsafeMutablePointer<vImage_Error>!
) -> Unmanaged<CGColorSpace>! {
    let given = primaries.pointee
    var points = RawvImageRGBPrimaries(
        red_x: given.red_x, green_x: given.green_x, blue_x: given.blue_x, white_x: given.white_x, red_y: given.red_y,
        green_y: given.green_y, blue_y: given.blue_y, white_y: given.white_y)
    return VImageObjects.vImageCreateRGBColorSpaceWithPrimariesAndTransferFunction(
        &points, [tf.pointee.inC], intent.rawValue, flags, error
    ).map { .passRetained(CGColorSpace(owning: $0)) }
}

public func vImageCreateMonochromeColorSpaceWithWhitePointAndTransferFunction(
    _ whitePoint: UnsafePointer<vImageWhitePoint>, _ tf: UnsafePointer<vImageTransferFunction>,
    _ intent: CGColorRenderingIntent, _ flags: vImage_Flags, _ error: UnsafeMutablePointer<vImage_Error>!
) -> Unmanaged<CGColorSpace>! {
    var white = RawvImageWhitePoint(white_x: whitePoint.pointee.white_x, white_y: whitePoint.pointee.white_y)
    return VImageObjects.vImageCreateMonochromeColorSpaceWithWhitePointAndTransferFunction(
        &white, [tf.pointee.inC], intent.rawValue, flags, error
    ).map { .passRetained(CGColorSpace(owning: $0)) }
}
