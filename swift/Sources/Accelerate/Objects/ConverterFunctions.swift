// Each function calls the C function of the same name, which Converter.h describes.
import VImageObjects

private func converter(
    _ handle: OpaquePointer?, from source: vImage_CGImageFormat?, to destination: vImage_CGImageFormat?
) -> Unmanaged<vImageConverter>? {
    handle.map { .passRetained(vImageConverter(owning: $0, source: source, destination: destination)) }
}

public func vImageConverter_CreateWithCGImageFormat(
    _ srcFormat: UnsafePointer<vImage_CGImageFormat>, _ destFormat: UnsafePointer<vImage_CGImageFormat>,
    _ backgroundColor: UnsafePointer<CGFloat>!, _ flags: vImage_Flags, _ error: UnsafeMutablePointer<vImage_Error>!
) -> Unmanaged<vImageConverter>! {
    srcFormat.pointee.inC { source in
        destFormat.pointee.inC {
            converter(
                VImageObjects.vImageConverter_CreateWithCGImageFormat(
                    source, $0, doubles(backgroundColor), flags, error),
                from: srcFormat.pointee, to: destFormat.pointee)
        }
    }
}

/// There is no ColorSync here, so the error is `kvImageColorSyncIsAbsent`.
public func vImageConverter_CreateWithColorSyncCodeFragment(
    _ codeFragment: CFTypeRef, _ srcFormat: UnsafePointer<vImage_CGImageFormat>,
    _ destFormat: UnsafePointer<vImage_CGImageFormat>!, _ backgroundColor: UnsafePointer<CGFloat>!,
    _ flags: vImage_Flags, _ error: UnsafeMutablePointer<vImage_Error>!
) -> Unmanaged<vImageConverter>! {
    let fragment = Unmanaged.passUnretained(codeFragment).toOpaque()
    return srcFormat.pointee.inC { source in
        (destFormat ?? srcFormat).pointee.inC {
            converter(
                VImageObjects.vImageConverter_CreateWithColorSyncCodeFragment(
                    fragment, source, $0, doubles(backgroundColor), flags, error),
                from: srcFormat.pointee, to: destFormat?.pointee)
        }
    }
}

public func vImageConverter_CreateWithCGColorConversionInfo(
    _ colorConversionInfoRef: CGColorConversionInfo, _ sFormat: UnsafePointer<vImage_CGImageFormat>,
    _ dFormat: UnsafePointer<vImage_CGImageFormat>, _ backgroundColor: UnsafePointer<CGFloat>!, _ flags: vImage_Flags,
    _ error: UnsafeMutablePointer<vImage_Error>!
) -> Unmanaged<vImageConverter>! {
    colorConversionInfoRef.ask { info in
        sFormat.pointee.inC { source in
            dFormat.pointee.inC {
                converter(
                    VImageObjects.vImageConverter_CreateWithCGColorConversionInfo(
                        info, source, $0, doubles(backgroundColor), flags, error),
                    from: sFormat.pointee, to: dFormat.pointee)
            }
        }
    }
}

public func vImageConverter_CreateForCGToCVImageFormat(
    _ srcFormat: UnsafePointer<vImage_CGImageFormat>, _ destFormat: vImageCVImageFormat,
    _ backgroundColor: UnsafePointer<CGFloat>!, _ flags: vImage_Flags, _ error: UnsafeMutablePointer<vImage_Error>!
) -> Unmanaged<vImageConverter>! {
    srcFormat.pointee.inC { source in
        destFormat.ask {
            converter(
                VImageObjects.vImageConverter_CreateForCGToCVImageFormat(
                    source, $0, doubles(backgroundColor), flags, error),
                from: srcFormat.pointee, to: nil)
        }
    }
}

public func vImageConverter_CreateForCVToCGImageFormat(
    _ srcFormat: vImageCVImageFormat, _ destFormat: UnsafePointer<vImage_CGImageFormat>,
    _ backgroundColor: UnsafePointer<CGFloat>!, _ flags: vImage_Flags, _ error: UnsafeMutablePointer<vImage_Error>!
) -> Unmanaged<vImageConverter>! {
    srcFormat.ask { source in
        destFormat.pointee.inC {
            converter(
                VImageObjects.vImageConverter_CreateForCVToCGImageFormat(
                    source, $0, doubles(backgroundColor), flags, error),
                from: nil, to: destFormat.pointee)
        }
    }
}

@discardableResult
public func vImageConvert_AnyToAny(
    _ converter: vImageConverter, _ srcs: UnsafePointer<vImage_Buffer>, _ dests: UnsafePointer<vImage_Buffer>,
    _ tempBuffer: UnsafeMutableRawPointer!, _ flags: vImage_Flags
) -> vImage_Error {
    converter.ask { VImageObjects.vImageConvert_AnyToAny($0, srcs, dests, tempBuffer, flags) }
}

@discardableResult
public func vImageConverter_MustOperateOutOfPlace(
    _ converter: vImageConverter, _ srcs: UnsafePointer<vImage_Buffer>!, _ dests: UnsafePointer<vImage_Buffer>!,
    _ flags: vImage_Flags
) -> vImage_Error {
    converter.ask { VImageObjects.vImageConverter_MustOperateOutOfPlace($0, srcs, dests, flags) }
}

public func vImageConverter_GetNumberOfSourceBuffers(_ converter: vImageConverter) -> UInt {
    converter.ask { VImageObjects.vImageConverter_GetNumberOfSourceBuffers($0) }
}

public func vImageConverter_GetSourceBufferOrder(_ converter: vImageConverter) -> UnsafePointer<vImageBufferTypeCode>! {
    converter.ask { VImageObjects.vImageConverter_GetSourceBufferOrder($0) }
}

public func vImageConverter_GetNumberOfDestinationBuffers(_ converter: vImageConverter) -> UInt {
    converter.ask { VImageObjects.vImageConverter_GetNumberOfDestinationBuffers($0) }
}

public func vImageConverter_GetDestinationBufferOrder(_ converter: vImageConverter) -> UnsafePointer<
    vImageBufferTypeCode
>! {
    converter.ask { VImageObjects.vImageConverter_GetDestinationBufferOrder($0) }
}
