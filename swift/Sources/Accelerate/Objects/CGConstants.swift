// The enums and options of CoreGraphics, as Swift spells them on a Mac.

public enum CGColorRenderingIntent: Int32, Sendable {
    case defaultIntent
    case absoluteColorimetric
    case relativeColorimetric
    case perceptual
    case saturation
}

public enum CGColorSpaceModel: Int32, Sendable {
    case unknown = -1
    case monochrome
    case rgb
    case cmyk
    case lab
    case deviceN
    case indexed
    case pattern
    case XYZ
}

public enum CGImageAlphaInfo: UInt32, Sendable {
    case none
    case premultipliedLast
    case premultipliedFirst
    case last
    case first
    case noneSkipLast
    case noneSkipFirst
    case alphaOnly
}

public enum CGImageByteOrderInfo: UInt32, Sendable {
    case orderDefault = 0
    case order16Little = 0x1000
    case order32Little = 0x2000
    case order16Big = 0x3000
    case order32Big = 0x4000
    case orderMask = 0x7000
}

public enum CGImagePixelFormatInfo: UInt32, Sendable {
    case packed = 0
    case RGB555 = 0x10000
    case RGB565 = 0x20000
    case RGB101010 = 0x30000
    case RGBCIF10 = 0x40000
    case mask = 0xF0000
}

public struct CGBitmapInfo: OptionSet, Hashable, Sendable {
    public let rawValue: UInt32

    public init(rawValue: UInt32) {
        self.rawValue = rawValue
    }

    public static var alphaInfoMask: Self { Self(rawValue: 0x1F) }
    public static var floatInfoMask: Self { Self(rawValue: 0xF00) }
    public static var floatComponents: Self { Self(rawValue: 0x100) }
    public static var byteOrderMask: Self { Self(rawValue: 0x7000) }
    public static var byteOrderDefault: Self { Self(rawValue: 0) }
    public static var byteOrder16Little: Self { Self(rawValue: 0x1000) }
    public static var byteOrder32Little: Self { Self(rawValue: 0x2000) }
    public static var byteOrder16Big: Self { Self(rawValue: 0x3000) }
    public static var byteOrder32Big: Self { Self(rawValue: 0x4000) }
}

public var kCGBitmapByteOrder16Host: CGBitmapInfo { .byteOrder16Little }
public var kCGBitmapByteOrder32Host: CGBitmapInfo { .byteOrder32Little }
