import Accelerate

func space(_ name: CFString) -> CGColorSpace { CGColorSpace(name: name)! }

/// 8-bit colours in a space, and then `alpha`.
func format(_ space: CGColorSpace = CGColorSpaceCreateDeviceRGB(), _ alpha: CGImageAlphaInfo = .none)
    -> vImage_CGImageFormat
{
    let channels = space.numberOfComponents + (alpha == .none ? 0 : 1)
    return vImage_CGImageFormat(
        bitsPerComponent: 8, bitsPerPixel: 8 * channels, colorSpace: space,
        bitmapInfo: CGBitmapInfo(rawValue: alpha.rawValue))!
}

/// Display P3, as an object that is destroyed at its last release.
func mortalSpace() -> CGColorSpace { CGColorSpace(iccData: space(CGColorSpace.displayP3).copyICCData()!)! }

func pixelBuffer(_ type: OSType, width: Int = 4, height: Int = 2, _ attributes: CFDictionary? = nil) -> CVPixelBuffer {
    var buffer: CVPixelBuffer?
    CVPixelBufferCreate(kCFAllocatorDefault, width, height, type, attributes, &buffer)
    return buffer!
}

func nv12(_ colorSpace: CGColorSpace = space(CGColorSpace.sRGB)) -> vImageCVImageFormat {
    .make(
        format: .format420YpCbCr8BiPlanarVideoRange, matrix: .itu_R_709_2, chromaSiting: .center,
        colorSpace: colorSpace, alphaIsOpaqueHint: true)!
}

func image(_ bytes: [UInt8], width: Int, in colorSpace: CGColorSpace, decode: UnsafePointer<CGFloat>? = nil) -> CGImage
{
    let channels = colorSpace.numberOfComponents
    return CGImage(
        width: width, height: bytes.count / width / channels, bitsPerComponent: 8, bitsPerPixel: 8 * channels,
        bytesPerRow: width * channels, space: colorSpace, bitmapInfo: [],
        provider: CGDataProvider(data: Data(bytes) as CFData)!, decode: decode, shouldInterpolate: false,
        intent: .saturation)!
}
