import VImageObjects

/// How pixels lie in one plane, and their colour space. Converter.h describes the fields.
public struct vImage_CGImageFormat: @unchecked Sendable {
    public var bitsPerComponent: UInt32 = 0
    public var bitsPerPixel: UInt32 = 0
    public var bitmapInfo: CGBitmapInfo = []
    public var version: UInt32 = 0
    public var decode: UnsafePointer<CGFloat>! = nil
    public var renderingIntent: CGColorRenderingIntent = .defaultIntent
    var space: CGColorSpace? = nil

    /// The format keeps its colour space alive, with a count that the caller need not balance.
    public var colorSpace: Unmanaged<CGColorSpace>! {
        get { space?.unretained }
        set { space = newValue?.takeUnretainedValue() }
    }

    /// All zeros, which `vImageBuffer_InitWithCGImage` replaces by the image's own format.
    public init() {}

    public init(
        bitsPerComponent: UInt32, bitsPerPixel: UInt32, colorSpace: Unmanaged<CGColorSpace>!, bitmapInfo: CGBitmapInfo,
        version: UInt32, decode: UnsafePointer<CGFloat>!, renderingIntent: CGColorRenderingIntent
    ) {
        (self.bitsPerComponent, self.bitsPerPixel, self.bitmapInfo) = (bitsPerComponent, bitsPerPixel, bitmapInfo)
        (self.version, self.decode, self.renderingIntent) = (version, decode, renderingIntent)
        self.colorSpace = colorSpace
    }

    /// Nil unless both numbers of bits are above 0.
    public init?(
        bitsPerComponent: Int, bitsPerPixel: Int, colorSpace: CGColorSpace, bitmapInfo: CGBitmapInfo,
        renderingIntent: CGColorRenderingIntent = .defaultIntent
    ) {
        guard let component = UInt32(exactly: bitsPerComponent), let pixel = UInt32(exactly: bitsPerPixel),
            component > 0, pixel > 0
        else { return nil }
        (self.bitsPerComponent, self.bitsPerPixel, self.bitmapInfo) = (component, pixel, bitmapInfo)
        (space, self.renderingIntent) = (colorSpace, renderingIntent)
    }

    /// The image's own format, without any decode array. Nil if the image has no colour space.
    public init?(cgImage: CGImage) {
        guard let space = cgImage.colorSpace else { return nil }
        self.init(
            bitsPerComponent: cgImage.bitsPerComponent, bitsPerPixel: cgImage.bitsPerPixel, colorSpace: space,
            bitmapInfo: cgImage.bitmapInfo, renderingIntent: cgImage.renderingIntent)
    }

    /// The colours, and alpha or a skipped channel, by `vImageCGImageFormat_GetComponentCount`.
    public var componentCount: Int { Int(inC { VImageObjects.vImageCGImageFormat_GetComponentCount($0) }) }

    var isBlank: Bool { bitsPerComponent == 0 && bitsPerPixel == 0 && bitmapInfo.isEmpty && space == nil }

    /// Gives `body` a copy in the layout of C.
    func inC<Answer>(_ body: (UnsafeMutablePointer<RawvImage_CGImageFormat>) -> Answer) -> Answer {
        space.ask { space in
            var format = RawvImage_CGImageFormat(
                bitsPerComponent: bitsPerComponent, bitsPerPixel: bitsPerPixel, colorSpace: space,
                bitmapInfo: bitmapInfo.rawValue, version: version, decode: doubles(decode),
                renderingIntent: renderingIntent.rawValue)
            return body(&format)
        }
    }
}

public var kvImageDecodeArray_16Q12Format: UnsafePointer<CGFloat>! { floats(vimage_kvImageDecodeArray_16Q12Format) }

public func vImageCGImageFormat_GetComponentCount(_ format: UnsafePointer<vImage_CGImageFormat>) -> UInt32 {
    UInt32(format.pointee.componentCount)
}

public func vImageCGImageFormat_IsEqual(
    _ f1: UnsafePointer<vImage_CGImageFormat>!, _ f2: UnsafePointer<vImage_CGImageFormat>!
) -> Bool {
    guard let f1, let f2 else { return false }
    return f1.pointee.inC { first in f2.pointee.inC { VImageObjects.vImageCGImageFormat_IsEqual(first, $0) != 0 } }
}
