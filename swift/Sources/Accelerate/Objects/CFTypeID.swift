// Each kind of object has the C library's number for it.
import VImageObjects

public typealias CFTypeID = UInt

/// Calls `CFGetTypeID`. An object of a kind that the C library lacks gives 0.
public func CFGetTypeID(_ cf: CFTypeRef!) -> CFTypeID {
    CFTypeID(inC(cf).ask { vimage_CFGetTypeID(UnsafeRawPointer($0)) })
}

public func CFBooleanGetTypeID() -> CFTypeID { CFTypeID(vimage_CFBooleanGetTypeID()) }
public func CFDataGetTypeID() -> CFTypeID { CFTypeID(vimage_CFDataGetTypeID()) }
public func CFDictionaryGetTypeID() -> CFTypeID { CFTypeID(vimage_CFDictionaryGetTypeID()) }
public func CFNumberGetTypeID() -> CFTypeID { CFTypeID(vimage_CFNumberGetTypeID()) }
public func CFStringGetTypeID() -> CFTypeID { CFTypeID(vimage_CFStringGetTypeID()) }
public func CVPixelBufferGetTypeID() -> CFTypeID { CFTypeID(vimage_CVPixelBufferGetTypeID()) }

extension CGColorSpace {
    public static var typeID: CFTypeID { CFTypeID(vimage_CGColorSpaceGetTypeID()) }
}

extension CGImage {
    public static var typeID: CFTypeID { CFTypeID(vimage_CGImageGetTypeID()) }
}
