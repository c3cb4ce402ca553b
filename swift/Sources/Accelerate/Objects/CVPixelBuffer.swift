// Each function calls the C function of the same name, which CoreVideo.h describes.
import VImageObjects

public typealias CVImageBuffer = CVBuffer
public typealias CVPixelBuffer = CVImageBuffer
public typealias CVReturn = Int32
public typealias CVOptionFlags = UInt64
public typealias CVPixelBufferReleaseBytesCallback = @convention(c) (UnsafeMutableRawPointer?, UnsafeRawPointer?) ->
    Void
public typealias CVPixelBufferReleasePlanarBytesCallback = @convention(c) (
    UnsafeMutableRawPointer?, UnsafeRawPointer?, Int, Int, UnsafeMutablePointer<UnsafeRawPointer?>?
) -> Void

public struct CVPixelBufferLockFlags: OptionSet, Sendable {
    public let rawValue: CVOptionFlags

    public init(rawValue: CVOptionFlags) {
        self.rawValue = rawValue
    }

    public static var readOnly: Self { Self(rawValue: 1) }
}

/// A pixel buffer, with its attachments.
public final class CVBuffer: VImageObject, @unchecked Sendable {
    let attachments = Attachments()

    /// `make` gets the attributes in C's form, and the place for the C buffer.
    fileprivate static func create(
        _ attributes: CFDictionary?, _ out: UnsafeMutablePointer<CVPixelBuffer?>,
        _ make: (OpaquePointer?, UnsafeMutablePointer<OpaquePointer?>) -> CVReturn
    ) -> CVReturn {
        var handle: OpaquePointer?
        let code = inC(attributes).ask { make($0, &handle) }
        out.pointee = handle.map { CVBuffer(owning: $0) }
        for (key, mode) in [
            (kCVBufferNonPropagatedAttachmentsKey, CVAttachmentMode.shouldNotPropagate),
            (kCVBufferPropagatedAttachmentsKey, .shouldPropagate),
        ] {
            if let buffer = out.pointee, let initial = attributes?[key] as? CFDictionary {
                CVBufferSetAttachments(buffer, initial, mode)
            }
        }
        return code
    }
}

@discardableResult
public func CVPixelBufferCreate(
    _ allocator: CFAllocator?, _ width: Int, _ height: Int, _ pixelFormatType: OSType,
    _ pixelBufferAttributes: CFDictionary?, _ pixelBufferOut: UnsafeMutablePointer<CVPixelBuffer?>
) -> CVReturn {
    CVBuffer.create(pixelBufferAttributes, pixelBufferOut) {
        vimage_CVPixelBufferCreate(nil, max(width, 0), max(height, 0), pixelFormatType, $0, $1)
    }
}

@discardableResult
public func CVPixelBufferCreateWithBytes(
    _ allocator: CFAllocator?, _ width: Int, _ height: Int, _ pixelFormatType: OSType,
    _ baseAddress: UnsafeMutableRawPointer, _ bytesPerRow: Int, _ releaseCallback: CVPixelBufferReleaseBytesCallback?,
    _ releaseRefCon: UnsafeMutableRawPointer?, _ pixelBufferAttributes: CFDictionary?,
    _ pixelBufferOut: UnsafeMutablePointer<CVPixelBuffer?>
) -> CVReturn {
    CVBuffer.create(pixelBufferAttributes, pixelBufferOut) {
        vimage_CVPixelBufferCreateWithBytes(
            nil, max(width, 0), max(height, 0), pixelFormatType, baseAddress, max(bytesPerRow, 0), releaseCallback,
            releaseRefCon, $0, $1)
    }
}

@discardableResult
public func CVPixelBufferCreateWithPlanarBytes(
    _ allocator: CFAllocator?, _ width: Int, _ height: Int, _ pixelFormatType: OSType,
    _ dataPtr: UnsafeMutableRawPointer?, _ dataSize: Int, _ numberOfPlanes: Int,
    _ planeBaseAddress: UnsafeMutablePointer<UnsafeMutableRawPointer?>, _ planeWidth: UnsafeMutablePointer<Int>,
    _ planeHeight: UnsafeMutablePointer<Int>, _ planeBytesPerRow: UnsafeMutablePointer<Int>,
    _ releaseCallback: CVPixelBufferReleasePlanarBytesCallback?, _ releaseRefCon: UnsafeMutableRawPointer?,
    _ pixelBufferAttributes: CFDictionary?, _ pixelBufferOut: UnsafeMutablePointer<CVPixelBuffer?>
) -> CVReturn {
    CVBuffer.create(pixelBufferAttributes, pixelBufferOut) {
        vimage_CVPixelBufferCreateWithPlanarBytes(
            nil, max(width, 0), max(height, 0), pixelFormatType, dataPtr, dataSize, numberOfPlanes, planeBaseAddress,
            planeWidth, planeHeight, planeBytesPerRow, releaseCallback, releaseRefCon, $0, $1)
    }
}

@discardableResult
public func CVPixelBufferLockBaseAddress(_ pixelBuffer: CVPixelBuffer, _ flags: CVPixelBufferLockFlags) -> CVReturn {
    pixelBuffer.ask { vimage_CVPixelBufferLockBaseAddress($0, flags.rawValue) }
}

@discardableResult
public func CVPixelBufferUnlockBaseAddress(_ pixelBuffer: CVPixelBuffer, _ flags: CVPixelBufferLockFlags) -> CVReturn {
    pixelBuffer.ask { vimage_CVPixelBufferUnlockBaseAddress($0, flags.rawValue) }
}

public func CVPixelBufferGetWidth(_ pixelBuffer: CVPixelBuffer) -> Int {
    pixelBuffer.ask(vimage_CVPixelBufferGetWidth)
}

public func CVPixelBufferGetHeight(_ pixelBuffer: CVPixelBuffer) -> Int {
    pixelBuffer.ask(vimage_CVPixelBufferGetHeight)
}

public func CVPixelBufferGetBytesPerRow(_ pixelBuffer: CVPixelBuffer) -> Int {
    pixelBuffer.ask(vimage_CVPixelBufferGetBytesPerRow)
}

public func CVPixelBufferGetDataSize(_ pixelBuffer: CVPixelBuffer) -> Int {
    pixelBuffer.ask(vimage_CVPixelBufferGetDataSize)
}

public func CVPixelBufferGetPlaneCount(_ pixelBuffer: CVPixelBuffer) -> Int {
    pixelBuffer.ask(vimage_CVPixelBufferGetPlaneCount)
}

public func CVPixelBufferGetPixelFormatType(_ pixelBuffer: CVPixelBuffer) -> OSType {
    pixelBuffer.ask(vimage_CVPixelBufferGetPixelFormatType)
}

public func CVPixelBufferGetBaseAddress(_ pixelBuffer: CVPixelBuffer) -> UnsafeMutableRawPointer? {
    pixelBuffer.ask(vimage_CVPixelBufferGetBaseAddress)
}

public func CVPixelBufferGetWidthOfPlane(_ pixelBuffer: CVPixelBuffer, _ planeIndex: Int) -> Int {
    pixelBuffer.ask { vimage_CVPixelBufferGetWidthOfPlane($0, planeIndex) }
}

public func CVPixelBufferGetHeightOfPlane(_ pixelBuffer: CVPixelBuffer, _ planeIndex: Int) -> Int {
    pixelBuffer.ask { vimage_CVPixelBufferGetHeightOfPlane($0, planeIndex) }
}

public func CVPixelBufferGetBytesPerRowOfPlane(_ pixelBuffer: CVPixelBuffer, _ planeIndex: Int) -> Int {
    pixelBuffer.ask { vimage_CVPixelBufferGetBytesPerRowOfPlane($0, planeIndex) }
}

public func CVPixelBufferGetBaseAddressOfPlane(_ pixelBuffer: CVPixelBuffer, _ planeIndex: Int)
    -> UnsafeMutableRawPointer?
{
    pixelBuffer.ask { vimage_CVPixelBufferGetBaseAddressOfPlane($0, planeIndex) }
}

public func CVPixelBufferIsPlanar(_ pixelBuffer: CVPixelBuffer) -> Bool {
    pixelBuffer.ask(vimage_CVPixelBufferIsPlanar) != 0
}

public func CVImageBufferGetEncodedSize(_ imageBuffer: CVImageBuffer) -> CGSize {
    let size = imageBuffer.ask(vimage_CVImageBufferGetEncodedSize)
    return CGSize(width: size.width, height: size.height)
}

public func CVPixelBufferGetExtendedPixels(
    _ pixelBuffer: CVPixelBuffer, _ left: UnsafeMutablePointer<Int>?, _ right: UnsafeMutablePointer<Int>?,
    _ top: UnsafeMutablePointer<Int>?, _ bottom: UnsafeMutablePointer<Int>?
) {
    pixelBuffer.ask { vimage_CVPixelBufferGetExtendedPixels($0, left, right, top, bottom) }
}

@discardableResult
public func CVPixelBufferFillExtendedPixels(_ pixelBuffer: CVPixelBuffer) -> CVReturn {
    pixelBuffer.ask(vimage_CVPixelBufferFillExtendedPixels)
}
