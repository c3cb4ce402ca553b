import VImageObjects

public typealias CFStringEncoding = UInt32

/// The encodings that the C library has.
public enum CFStringBuiltInEncodings: CFStringEncoding, Sendable {
    case ASCII = 0x0600
    case UTF8 = 0x0800_0100
}

/// Nil if `cStr` is not valid in `encoding`. Calls `CFStringCreateWithCString`.
public func CFStringCreateWithCString(
    _ alloc: CFAllocator!, _ cStr: UnsafePointer<CChar>!, _ encoding: CFStringEncoding
)
    -> CFString!
{
    vimage_CFStringCreateWithCString(nil, cStr, encoding).map(VImageObject.init)?.ask { string($0) }
}

/// The length in UTF-16 units.
public func CFStringGetLength(_ theString: CFString!) -> CFIndex { theString?.length ?? 0 }

/// False if the text and a final zero do not fit, or `encoding` cannot hold the text. Calls `CFStringGetCString`.
@discardableResult
public func CFStringGetCString(
    _ theString: CFString!, _ buffer: UnsafeMutablePointer<CChar>!, _ bufferSize: CFIndex, _ encoding: CFStringEncoding
) -> Bool {
    inC(theString).ask { vimage_CFStringGetCString($0, buffer, bufferSize, encoding) != 0 }
}

/// A copy of a string of the C library, which must not be null.
func string(_ handle: OpaquePointer!) -> CFString {
    CFString(string: String(cString: vimage_CFStringGetCStringPtr(handle, CFStringBuiltInEncodings.UTF8.rawValue)))
}
