// Each function calls the C function of the same name, which Converter.h describes.
import VImageObjects

public typealias vImageMatrixType = UInt32
public typealias vImageCVImageFormatError = Int

/// It has the layout of the C struct, so pointers to the two are exchanged.
@frozen
public struct vImageChannelDescription: Sendable {
    public var min: CGFloat = 0
    public var zero: CGFloat = 0
    public var full: CGFloat = 0
    public var max: CGFloat = 0

    public init() {}

    public init(min: CGFloat, zero: CGFloat, full: CGFloat, max: CGFloat) {
        (self.min, self.zero, self.full, self.max) = (min, zero, full, max)
    }
}

public func vImageCVImageFormat_Create(
    _ imageFormatType: UInt32, _ matrix: UnsafePointer<vImage_ARGBToYpCbCrMatrix>!,
    _ cvImageBufferChromaLocation: CFString!, _ baseColorspace: CGColorSpace!, _ alphaIsOneHint: Int32
) -> Unmanaged<vImageCVImageFormat>! {
    inC(cvImageBufferChromaLocation).ask {
        VImageObjects.vImageCVImageFormat_Create(imageFormatType, matrix, $0, baseColorspace?.handle, alphaIsOneHint)
    }
    .map { .passRetained(vImageCVImageFormat(owning: $0, space: baseColorspace)) }
}

public func vImageCVImageFormat_CreateWithCVPixelBuffer(_ buffer: CVPixelBuffer!) -> Unmanaged<vImageCVImageFormat>! {
    (buffer as CVPixelBuffer?).ask { VImageObjects.vImageCVImageFormat_CreateWithCVPixelBuffer($0) }.map {
        .passRetained(vImageCVImageFormat(owning: $0))
    }
}

public func vImageCVImageFormat_Copy(_ format: vImageConstCVImageFormat) -> Unmanaged<vImageCVImageFormat>! {
    format.ask { VImageObjects.vImageCVImageFormat_Copy($0) }.map {
        .passRetained(vImageCVImageFormat(owning: $0, space: format.space))
    }
}

public func vImageCVImageFormat_GetFormatCode(_ format: vImageConstCVImageFormat) -> UInt32 {
    format.ask { VImageObjects.vImageCVImageFormat_GetFormatCode($0) }
}

public func vImageCVImageFormat_GetChannelCount(_ format: vImageConstCVImageFormat) -> UInt32 {
    format.ask { VImageObjects.vImageCVImageFormat_GetChannelCount($0) }
}

public func vImageCVImageFormat_GetChannelNames(_ format: vImageConstCVImageFormat) -> UnsafePointer<
    vImageBufferTypeCode
>! {
    format.ask { VImageObjects.vImageCVImageFormat_GetChannelNames($0) }
}

public func vImageCVImageFormat_GetAlphaHint(_ format: vImageConstCVImageFormat) -> Int32 {
    format.ask { VImageObjects.vImageCVImageFormat_GetAlphaHint($0) }
}

@discardableResult
public func vImageCVImageFormat_SetAlphaHint(_ format: vImageCVImageFormat, _ alphaIsOne: Int32) -> vImage_Error {
    format.ask { VImageObjects.vImageCVImageFormat_SetAlphaHint($0, alphaIsOne) }
}

public func vImageCVImageFormat_GetConversionMatrix(
    _ format: vImageConstCVImageFormat, _ outType: UnsafeMutablePointer<vImageMatrixType>!
) -> UnsafeRawPointer! {
    format.ask { VImageObjects.vImageCVImageFormat_GetConversionMatrix($0, outType) }
}

@discardableResult
public func vImageCVImageFormat_CopyConversionMatrix(
    _ format: vImageCVImageFormat, _ matrix: UnsafeRawPointer, _ inType: vImageMatrixType
) -> vImage_Error {
    format.ask { VImageObjects.vImageCVImageFormat_CopyConversionMatrix($0, matrix, inType) }
}

public func vImageCVImageFormat_GetColorSpace(_ format: vImageConstCVImageFormat) -> Unmanaged<CGColorSpace>! {
    format.space?.unretained
}

@discardableResult
public func vImageCVImageFormat_SetColorSpace(_ format: vImageCVImageFormat, _ colorspace: CGColorSpace!)
    -> vImage_Error
{
    let code = format.ask { VImageObjects.vImageCVImageFormat_SetColorSpace($0, colorspace?.handle) }
    if code == kvImageNoError { format.space = colorspace }
    return code
}

public func vImageCVImageFormat_GetChromaSiting(_ format: vImageConstCVImageFormat) -> Unmanaged<CFString>! {
    format.siting.map { .passUnretained($0.name) }
}

@discardableResult
public func vImageCVImageFormat_SetChromaSiting(_ format: vImageCVImageFormat, _ siting: CFString!) -> vImage_Error {
    inC(siting).ask { name in format.ask { VImageObjects.vImageCVImageFormat_SetChromaSiting($0, name) } }
}

public func vImageCVImageFormat_GetChannelDescription(_ format: vImageConstCVImageFormat, _ type: vImageBufferTypeCode)
    -> UnsafePointer<vImageChannelDescription>!
{
    let description = format.ask { VImageObjects.vImageCVImageFormat_GetChannelDescription($0, type) }
    return UnsafeRawPointer(description)?.assumingMemoryBound(to: vImageChannelDescription.self)
}

@discardableResult
public func vImageCVImageFormat_CopyChannelDescription(
    _ format: vImageCVImageFormat, _ desc: UnsafePointer<vImageChannelDescription>, _ type: vImageBufferTypeCode
) -> vImage_Error {
    let description = UnsafeRawPointer(desc).assumingMemoryBound(to: RawvImageChannelDescription.self)
    return format.ask { VImageObjects.vImageCVImageFormat_CopyChannelDescription($0, description, type) }
}

/// What the C format holds as its user data, since a C callback cannot be a Swift closure.
private final class UserData {
    let pointer: UnsafeMutableRawPointer?
    let release: ((vImageCVImageFormat?, UnsafeMutableRawPointer?) -> Void)?

    init(pointer: UnsafeMutableRawPointer?, release: ((vImageCVImageFormat?, UnsafeMutableRawPointer?) -> Void)?) {
        (self.pointer, self.release) = (pointer, release)
    }
}

public func vImageCVImageFormat_GetUserData(_ format: vImageConstCVImageFormat) -> UnsafeMutableRawPointer! {
    format.ask {
        VImageObjects.vImageCVImageFormat_GetUserData($0).flatMap {
            Unmanaged<UserData>.fromOpaque($0).takeUnretainedValue().pointer
        }
    }
}

/// The callback may read the format that it is given, but must not keep that format.
@discardableResult
public func vImageCVImageFormat_SetUserData(
    _ format: vImageCVImageFormat, _ userData: UnsafeMutableRawPointer!,
    _ userDataReleaseCallback: ((vImageCVImageFormat?, UnsafeMutableRawPointer?) -> Void)!
) -> vImage_Error {
    let kept = Unmanaged.passRetained(UserData(pointer: userData, release: userDataReleaseCallback))
    return format.ask {
        VImageObjects.vImageCVImageFormat_SetUserData($0, kept.toOpaque()) { format, kept in
            let data = Unmanaged<UserData>.fromOpaque(kept!).takeRetainedValue()
            withExtendedLifetime(data) {
                data.release?(format.map { vImageCVImageFormat(owning: retained($0)) }, data.pointer)
            }
        }
    }
}
