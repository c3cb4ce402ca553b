import VImageObjects

/// Pixels with their format. Each member calls the C function of the like name.
public final class CGImage: VImageObject, @unchecked Sendable {
    // The image keeps these wrappers, since callers pass them on unretained.
    public let colorSpace: CGColorSpace?
    public let dataProvider: CGDataProvider?

    /// `space` is the wrapper of the image's own space, if the caller has that.
    init(owning handle: OpaquePointer, space: CGColorSpace?) {
        colorSpace = space ?? vimage_CGImageGetColorSpace(handle).map(CGColorSpace.sharing)
        dataProvider = vimage_CGImageGetDataProvider(handle).map { CGDataProvider(owning: retained($0)) }
        super.init(owning: handle)
    }

    public convenience init?(
        width: Int, height: Int, bitsPerComponent: Int, bitsPerPixel: Int, bytesPerRow: Int, space: CGColorSpace,
        bitmapInfo: CGBitmapInfo, provider: CGDataProvider, decode: UnsafePointer<CGFloat>?, shouldInterpolate: Bool,
        intent: CGColorRenderingIntent
    ) {
        let handle = provider.ask {
            vimage_CGImageCreate(
                width, height, bitsPerComponent, bitsPerPixel, bytesPerRow, space.handle, bitmapInfo.rawValue, $0,
                doubles(decode), shouldInterpolate, intent.rawValue)
        }
        guard let handle else { return nil }
        self.init(owning: handle, space: space)
    }

    public var width: Int { ask(vimage_CGImageGetWidth) }
    public var height: Int { ask(vimage_CGImageGetHeight) }
    public var bitsPerComponent: Int { ask(vimage_CGImageGetBitsPerComponent) }
    public var bitsPerPixel: Int { ask(vimage_CGImageGetBitsPerPixel) }
    public var bytesPerRow: Int { ask(vimage_CGImageGetBytesPerRow) }
    public var bitmapInfo: CGBitmapInfo { CGBitmapInfo(rawValue: ask(vimage_CGImageGetBitmapInfo)) }
    public var alphaInfo: CGImageAlphaInfo { CGImageAlphaInfo(rawValue: ask(vimage_CGImageGetAlphaInfo)) ?? .none }
    public var decode: UnsafePointer<CGFloat>? { floats(ask(vimage_CGImageGetDecode)) }

    public var renderingIntent: CGColorRenderingIntent {
        CGColorRenderingIntent(rawValue: ask(vimage_CGImageGetRenderingIntent)) ?? .defaultIntent
    }

    public var byteOrderInfo: CGImageByteOrderInfo {
        CGImageByteOrderInfo(rawValue: bitmapInfo.rawValue & CGImageByteOrderInfo.orderMask.rawValue) ?? .orderDefault
    }

    public var pixelFormatInfo: CGImagePixelFormatInfo {
        CGImagePixelFormatInfo(rawValue: bitmapInfo.rawValue & CGImagePixelFormatInfo.mask.rawValue) ?? .packed
    }
}
