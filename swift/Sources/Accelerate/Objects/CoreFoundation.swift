// CoreFoundation's values are Foundation's, so `as CFDictionary` and `as String` work. C is given copies of them.
import VImageObjects

public typealias CFTypeRef = AnyObject
public typealias CFString = NSString
public typealias CFData = NSData
public typealias CFDictionary = NSDictionary
public typealias CFMutableDictionary = NSMutableDictionary
public typealias CFNumber = NSNumber
public typealias CFBoolean = NSNumber
public typealias CFIndex = Int
public typealias OSType = UInt32
public typealias FourCharCode = UInt32

/// The functions that take an allocator use `malloc`, whichever they are given.
public final class CFAllocator: Sendable {}

public var kCFAllocatorDefault: CFAllocator! { nil }
/// As the deallocator of `CFDataCreateWithBytesNoCopy`, this leaves the bytes alone.
public let kCFAllocatorNull: CFAllocator! = CFAllocator()

public func CFEqual(_ cf1: CFTypeRef!, _ cf2: CFTypeRef!) -> Bool {
    guard let first = cf1 as? AnyHashable else { return cf1 != nil && cf1 === cf2 }
    return first == cf2 as? AnyHashable
}

/// The references that Swift holds to the object, some of which may be temporary.
public func CFGetRetainCount(_ cf: CFTypeRef!) -> CFIndex {
    cf.map { CFIndex(_getRetainCount($0)) } ?? 0
}

/// The C library's form of a string, number, data, dictionary or wrapped object. Any other value has none.
func inC(_ value: Any?) -> VImageObject? {
    let handle: OpaquePointer?
    switch value {
    case let object as VImageObject:
        return object
    case let text as String:
        handle = vimage_CFStringCreateWithCString(nil, text, CFStringBuiltInEncodings.UTF8.rawValue)
    case let number as NSNumber:
        handle = numberInC(number)
    case let bytes as Data:
        handle = bytes.withUnsafeBytes { vimage_CFDataCreate(nil, $0.bindMemory(to: UInt8.self).baseAddress, $0.count) }
    case let dictionary as NSDictionary:
        return dictionaryInC(dictionary)
    default:
        return nil
    }
    return handle.map(VImageObject.init)
}

private func dictionaryInC(_ dictionary: NSDictionary) -> VImageObject? {
    var (keys, values) = (vimage_kCFTypeDictionaryKeyCallBacks, vimage_kCFTypeDictionaryValueCallBacks)
    let result = vimage_CFDictionaryCreateMutable(nil, 0, &keys, &values).map(VImageObject.init)
    for (key, value) in dictionary {
        inC(key).ask { key in
            // A value with no C form becomes null, which a function that needs the value refuses.
            inC(value).ask { vimage_CFDictionarySetValue(result?.handle, UnsafeRawPointer(key), UnsafeRawPointer($0)) }
        }
    }
    return result
}
