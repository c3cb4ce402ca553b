import Accelerate
import XCTest

private func address(_ object: AnyObject) -> UnsafeRawPointer {
    UnsafeRawPointer(Unmanaged.passUnretained(object).toOpaque())
}

private func object(_ address: UnsafeRawPointer?) -> AnyObject? {
    address.map { Unmanaged.fromOpaque($0).takeUnretainedValue() }
}

private func emptyDictionary() -> CFMutableDictionary {
    CFDictionaryCreateMutable(
        kCFAllocatorDefault, 0, [kCFTypeDictionaryKeyCallBacks], [kCFTypeDictionaryValueCallBacks])
}

final class CoreFoundationTests: XCTestCase {
    private let (width, height) = (address(kCVPixelBufferWidthKey), address(kCVPixelBufferHeightKey))
    private let (one, two): (CFNumber, CFNumber) = (1001, 2.5)

    func testAttributesBuiltFromPointers() {
        var alignment: Int32 = 48
        let (attributes, number) = (emptyDictionary(), CFNumberCreate(nil, .sInt32Type, &alignment)!)
        let surface: CFDictionary = CFDictionaryCreate(nil, nil, nil, 0, nil, nil)
        withExtendedLifetime((number, surface)) {
            CFDictionarySetValue(attributes, address(kCVPixelBufferBytesPerRowAlignmentKey), address(number))
            CFDictionarySetValue(attributes, address(kCVPixelBufferIOSurfacePropertiesKey), address(surface))
        }
        XCTAssertEqual(CVPixelBufferGetBytesPerRow(pixelBuffer(kCVPixelFormatType_32BGRA, width: 13, attributes)), 96)
    }

    func testChangingADictionary() {
        var keys: [UnsafeRawPointer?] = [width, width]
        var values: [UnsafeRawPointer?] = [address(one), address(two)]
        let first = CFDictionaryCreate(nil, &keys, &values, 2, [kCFCopyStringDictionaryKeyCallBacks], nil)
        let changed: CFMutableDictionary = CFDictionaryCreateMutableCopy(nil, 0, first)
        CFDictionaryReplaceValue(changed, height, address(two))
        XCTAssertFalse(CFDictionaryContainsKey(changed, height))
        CFDictionaryAddValue(changed, height, address(one))
        CFDictionaryReplaceValue(changed, width, address(two))
        let copy = CFDictionaryCreateCopy(nil, changed)
        CFDictionaryRemoveValue(changed, width)
        XCTAssert(CFDictionaryContainsKey(changed, height) && !CFDictionaryContainsKey(changed, width))
        CFDictionaryRemoveAllValues(changed)
        XCTAssertEqual([first, copy, changed].map(CFDictionaryGetCount), [1, 2, 0])
        let found = [
            CFDictionaryGetValue(first, width), CFDictionaryGetValue(copy, width), CFDictionaryGetValue(copy, height),
        ]
        withExtendedLifetime((first, copy)) { XCTAssertEqual(found.map { object($0) as? CFNumber }, [one, two, one]) }
        XCTAssertNil(CFDictionaryCreate(nil, nil, nil, 1, nil, nil))
        XCTAssertNil(CFDictionaryCreateMutable(nil, -1, nil, nil))
    }

    func testReadingADictionary() {
        let own = mortalSpace()
        let tags = [kCVPixelBufferWidthKey: "text", kCVPixelBufferHeightKey: own] as CFDictionary
        var value: UnsafeRawPointer?
        XCTAssert(CFDictionaryGetValueIfPresent(tags, height, &value) && object(value) === own)
        XCTAssertFalse(CFDictionaryGetValueIfPresent(tags, address(one), &value))
        var keys: [UnsafeRawPointer?] = [nil, nil]
        var values = keys
        CFDictionaryGetKeysAndValues(tags, &keys, &values)
        XCTAssertEqual(Set(keys.map { object($0) as? String }), ["Width", "Height"])
        XCTAssertEqual(keys.map { CFDictionaryGetValue(tags, $0) }, values)
        XCTAssertEqual(object(CFDictionaryGetValue(tags, width)) as? String, "text")
        var count = 0
        CFDictionaryApplyFunction(tags, { $2!.assumingMemoryBound(to: Int.self).pointee += 1 }, &count)
        XCTAssertEqual(count, 2)
    }

    func testNumbers() {
        var (large, real, whole, byte): (Int64, Float, Int64, Int8) = (.max - 1, 2.5, 0, 0)
        let (integer, float) = (CFNumberCreate(nil, .longLongType, &large), CFNumberCreate(nil, .floatType, &real))
        XCTAssert(CFNumberGetValue(integer, .sInt64Type, &whole) && whole == large)
        XCTAssert(!CFNumberGetValue(float, .charType, &byte) && byte == 2)
        XCTAssertEqual([integer, float].map(CFNumberGetType), [.sInt64Type, .float64Type])
        XCTAssertEqual([integer, float].map(CFNumberIsFloatType), [false, true])
        let types: [CFNumberType] = [
            .sInt8Type, .sInt16Type, .sInt32Type, .sInt64Type, .float32Type, .float64Type, .charType, .shortType,
            .intType, .longType, .longLongType, .floatType, .doubleType, .cfIndexType, .nsIntegerType, .cgFloatType,
            .maxType,
        ]
        XCTAssertEqual(types.map(\.rawValue), Array(1...16) + [16])
    }

    func testStrings() {
        let (utf8, ascii) = (CFStringBuiltInEncodings.UTF8.rawValue, CFStringBuiltInEncodings.ASCII.rawValue)
        let text = CFStringCreateWithCString(nil, "né", utf8)
        var letters: [CChar] = [1, 1, 1, 1]
        XCTAssertEqual(CFStringGetLength(text), 2)
        XCTAssertFalse(CFStringGetCString(text, &letters, 3, utf8) || CFStringGetCString(text, &letters, 4, ascii))
        XCTAssert(CFStringGetCString(text, &letters, 4, utf8) && letters == Array("né".utf8CString))
        XCTAssertNil(CFStringCreateWithCString(nil, "né", ascii))
    }

    func testSharedBytes() {
        let bytes: [UInt8] = [4, 5]
        bytes.withUnsafeBufferPointer { memory in
            let data = CFDataCreateWithBytesNoCopy(nil, memory.baseAddress, 2, kCFAllocatorNull)
            XCTAssert(CFDataGetBytePtr(data) == memory.baseAddress && CFDataGetLength(data) == 2)
        }
        XCTAssertNil(CFDataCreateWithBytesNoCopy(nil, nil, 1, nil))
    }

    func testKinds() {
        let objects: [CFTypeRef] = [
            kCFBooleanTrue, one, kCVPixelBufferWidthKey, CFData(), emptyDictionary(), mortalSpace(),
            image([1], width: 1, in: CGColorSpaceCreateDeviceGray()), pixelBuffer(kCVPixelFormatType_32BGRA),
            NSObject(),
        ]
        let kinds = [
            CFBooleanGetTypeID(), CFNumberGetTypeID(), CFStringGetTypeID(), CFDataGetTypeID(), CFDictionaryGetTypeID(),
            CGColorSpace.typeID, CGImage.typeID, CVPixelBufferGetTypeID(), 0,
        ]
        XCTAssertEqual(objects.map(CFGetTypeID), kinds)
        XCTAssertEqual(Set(kinds).count, kinds.count)
    }

    func testNothingLeaks() {
        let lasting = [kCVPixelBufferWidthKey: "text"] as CFDictionary
        assertNoLeak {
            let dictionary = emptyDictionary()
            let data: CFData = CFDataCreateWithBytesNoCopy(
                nil, calloc(99, 1).assumingMemoryBound(to: UInt8.self), 99, nil)
            withExtendedLifetime(data) { CFDictionarySetValue(dictionary, width, address(data)) }
            XCTAssert(CFDictionaryGetValue(dictionary, width) != nil && CFDictionaryGetValue(lasting, width) != nil)
            XCTAssertEqual(CFNumberGetType(CFNumberCreate(nil, .doubleType, [2.5])), .float64Type)
            XCTAssertEqual(CFStringCreateWithCString(nil, "a", CFStringBuiltInEncodings.UTF8.rawValue), "a")
        }
    }
}
