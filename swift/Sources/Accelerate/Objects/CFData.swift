import VImageObjects

/// Copies the bytes.
public func CFDataCreate(_ allocator: CFAllocator!, _ bytes: UnsafePointer<UInt8>!, _ length: CFIndex) -> CFData! {
    length == 0 || (length > 0 && bytes != nil) ? CFData(bytes: bytes, length: length) : nil
}

/// Shares the bytes. The last release passes them to `free`, unless `bytesDeallocator` is `kCFAllocatorNull`.
public func CFDataCreateWithBytesNoCopy(
    _ allocator: CFAllocator!, _ bytes: UnsafePointer<UInt8>!, _ length: CFIndex, _ bytesDeallocator: CFAllocator!
) -> CFData! {
    guard let bytes, length >= 0 else { return CFDataCreate(allocator, bytes, length) }
    return CFData(
        bytesNoCopy: UnsafeMutableRawPointer(mutating: bytes), length: length,
        freeWhenDone: bytesDeallocator !== kCFAllocatorNull)
}

public func CFDataGetLength(_ theData: CFData!) -> CFIndex { theData?.length ?? 0 }

public func CFDataGetBytePtr(_ theData: CFData!) -> UnsafePointer<UInt8>! {
    theData?.bytes.assumingMemoryBound(to: UInt8.self)
}

/// Takes over a count of the C library's data.
func data(owning handle: OpaquePointer?) -> CFData? {
    handle.map(VImageObject.init)?.ask {
        CFData(bytes: vimage_CFDataGetBytePtr($0), length: vimage_CFDataGetLength($0))
    }
}
