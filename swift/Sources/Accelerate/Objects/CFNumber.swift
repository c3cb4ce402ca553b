// Each function on a number calls the C function of the same name, which CoreFoundation.h describes.
import VImageObjects

public enum CFNumberType: CFIndex, Sendable {
    case sInt8Type = 1
    case sInt16Type
    case sInt32Type
    case sInt64Type
    case float32Type
    case float64Type
    case charType
    case shortType
    case intType
    case longType
    case longLongType
    case floatType
    case doubleType
    case cfIndexType
    case nsIntegerType
    case cgFloatType

    public static var maxType: Self { .cgFloatType }
}

public var kCFBooleanTrue: CFBoolean! { true }
public var kCFBooleanFalse: CFBoolean! { false }

public func CFBooleanGetValue(_ boolean: CFBoolean!) -> Bool { boolean?.boolValue ?? false }

public func CFNumberCreate(_ allocator: CFAllocator!, _ theType: CFNumberType, _ valuePtr: UnsafeRawPointer!)
    -> CFNumber!
{
    vimage_CFNumberCreate(nil, theType.rawValue, valuePtr).map(VImageObject.init)?.ask { number in
        var (whole, real): (Int64, Double) = (0, 0)
        vimage_CFNumberGetValue(number, CFNumberType.sInt64Type.rawValue, &whole)
        vimage_CFNumberGetValue(number, CFNumberType.float64Type.rawValue, &real)
        return vimage_CFNumberIsFloatType(number) != 0 ? CFNumber(value: real) : CFNumber(value: whole)
    }
}

@discardableResult
public func CFNumberGetValue(_ number: CFNumber!, _ theType: CFNumberType, _ valuePtr: UnsafeMutableRawPointer!) -> Bool
{
    inC(number).ask { vimage_CFNumberGetValue($0, theType.rawValue, valuePtr) != 0 }
}

public func CFNumberGetType(_ number: CFNumber!) -> CFNumberType {
    CFNumberType(rawValue: inC(number).ask(vimage_CFNumberGetType)) ?? .sInt64Type
}

public func CFNumberIsFloatType(_ number: CFNumber!) -> Bool { inC(number).ask(vimage_CFNumberIsFloatType) != 0 }

/// A count of the C library's boolean or number. Integers keep all their bits.
func numberInC(_ number: NSNumber) -> OpaquePointer? {
    if type(of: number) == type(of: kCFBooleanTrue!) {
        return number.boolValue ? vimage_kCFBooleanTrue : vimage_kCFBooleanFalse
    }
    let isReal = ["f", "d"].contains(String(cString: number.objCType))
    guard !isReal, let whole = Int64(number.stringValue) else {
        return vimage_CFNumberCreate(nil, CFNumberType.float64Type.rawValue, [number.doubleValue])
    }
    return vimage_CFNumberCreate(nil, CFNumberType.sInt64Type.rawValue, [whole])
}
