// CoreFoundation's functions on dictionaries. Every key and value is an object, passed as `Unmanaged.toOpaque()`.

/// Dictionaries always retain their keys, and compare them by value.
public struct CFDictionaryKeyCallBacks: Sendable {
    public var version: CFIndex = 0

    public init() {}
}

/// Dictionaries always retain their values.
public struct CFDictionaryValueCallBacks: Sendable {
    public var version: CFIndex = 0

    public init() {}
}

public typealias CFDictionaryApplierFunction = (UnsafeRawPointer?, UnsafeRawPointer?, UnsafeMutableRawPointer?) -> Void

public var kCFTypeDictionaryKeyCallBacks: CFDictionaryKeyCallBacks { CFDictionaryKeyCallBacks() }
public var kCFCopyStringDictionaryKeyCallBacks: CFDictionaryKeyCallBacks { CFDictionaryKeyCallBacks() }
public var kCFTypeDictionaryValueCallBacks: CFDictionaryValueCallBacks { CFDictionaryValueCallBacks() }

/// If a key is repeated, its first value is kept.
public func CFDictionaryCreate(
    _ allocator: CFAllocator!, _ keys: UnsafeMutablePointer<UnsafeRawPointer?>!,
    _ values: UnsafeMutablePointer<UnsafeRawPointer?>!, _ numValues: CFIndex,
    _ keyCallBacks: UnsafePointer<CFDictionaryKeyCallBacks>!,
    _ valueCallBacks: UnsafePointer<CFDictionaryValueCallBacks>!
) -> CFDictionary! {
    guard numValues == 0 || (numValues > 0 && keys != nil && values != nil) else { return nil }
    let result = CFMutableDictionary()
    for index in 0..<numValues {
        CFDictionaryAddValue(result, keys[index], values[index])
    }
    return result
}

/// `capacity` must not be negative, and is no limit.
public func CFDictionaryCreateMutable(
    _ allocator: CFAllocator!, _ capacity: CFIndex, _ keyCallBacks: UnsafePointer<CFDictionaryKeyCallBacks>!,
    _ valueCallBacks: UnsafePointer<CFDictionaryValueCallBacks>!
) -> CFMutableDictionary! {
    capacity < 0 ? nil : CFMutableDictionary()
}

public func CFDictionaryCreateCopy(_ allocator: CFAllocator!, _ theDict: CFDictionary!) -> CFDictionary! {
    CFDictionaryCreateMutableCopy(allocator, 0, theDict)
}

public func CFDictionaryCreateMutableCopy(_ allocator: CFAllocator!, _ capacity: CFIndex, _ theDict: CFDictionary!)
    -> CFMutableDictionary!
{
    capacity < 0 ? nil : theDict?.mutableCopy() as? CFMutableDictionary
}

public func CFDictionaryGetCount(_ theDict: CFDictionary!) -> CFIndex { theDict?.count ?? 0 }

public func CFDictionaryContainsKey(_ theDict: CFDictionary!, _ key: UnsafeRawPointer!) -> Bool {
    key != nil && theDict?.object(forKey: object(at: key)) != nil
}

/// The value is not retained, and lasts while the dictionary holds it.
public func CFDictionaryGetValue(_ theDict: CFDictionary!, _ key: UnsafeRawPointer!) -> UnsafeRawPointer! {
    guard let theDict, let key, let value = theDict.object(forKey: object(at: key)) else { return nil }
    return Loans.lend(value, from: theDict)
}

@discardableResult
public func CFDictionaryGetValueIfPresent(
    _ theDict: CFDictionary!, _ key: UnsafeRawPointer!, _ value: UnsafeMutablePointer<UnsafeRawPointer?>!
) -> Bool {
    guard let found = CFDictionaryGetValue(theDict, key) else { return false }
    value?.pointee = found
    return true
}

/// Fills two arrays of `CFDictionaryGetCount` elements. Either array may be nil.
public func CFDictionaryGetKeysAndValues(
    _ theDict: CFDictionary!, _ keys: UnsafeMutablePointer<UnsafeRawPointer?>!,
    _ values: UnsafeMutablePointer<UnsafeRawPointer?>!
) {
    var index = 0
    CFDictionaryApplyFunction(
        theDict,
        { key, value, _ in
            keys?[index] = key
            values?[index] = value
            index += 1
        }, nil)
}

public func CFDictionaryApplyFunction(
    _ theDict: CFDictionary!, _ applier: CFDictionaryApplierFunction!, _ context: UnsafeMutableRawPointer!
) {
    guard let theDict, let applier else { return }
    for (key, value) in theDict {
        applier(Loans.lend(key, from: theDict), Loans.lend(value, from: theDict), context)
    }
}

/// Adds the key, or replaces its value.
public func CFDictionarySetValue(_ theDict: CFMutableDictionary!, _ key: UnsafeRawPointer!, _ value: UnsafeRawPointer!)
{
    guard let theDict, let key, let value else { return }
    guard let hashable = object(at: key) as? AnyHashable else { fatalError("\(#function): key must be Hashable") }
    theDict[hashable] = object(at: value)
}

/// Does nothing if the key is present.
public func CFDictionaryAddValue(_ theDict: CFMutableDictionary!, _ key: UnsafeRawPointer!, _ value: UnsafeRawPointer!)
{
    if !CFDictionaryContainsKey(theDict, key) { CFDictionarySetValue(theDict, key, value) }
}

/// Does nothing if the key is absent.
public func CFDictionaryReplaceValue(
    _ theDict: CFMutableDictionary!, _ key: UnsafeRawPointer!, _ value: UnsafeRawPointer!
) {
    if CFDictionaryContainsKey(theDict, key) { CFDictionarySetValue(theDict, key, value) }
}

public func CFDictionaryRemoveValue(_ theDict: CFMutableDictionary!, _ key: UnsafeRawPointer!) {
    if let key { theDict?.removeObject(forKey: object(at: key)) }
}

public func CFDictionaryRemoveAllValues(_ theDict: CFMutableDictionary!) { theDict?.removeAllObjects() }

private func object(at address: UnsafeRawPointer) -> AnyObject {
    Unmanaged<AnyObject>.fromOpaque(address).takeUnretainedValue()
}

/// Foundation answers a dictionary's strings and numbers as Swift values, which have no address. So an object is made
/// for each, and is kept until a loan after that dictionary's end.
private struct Loans {
    private static let lock = NSLock()
    nonisolated(unsafe) private static var all: [Loans] = []

    private weak var dictionary: CFDictionary?
    private var objects: [AnyObject] = []

    static func lend(_ value: Any, from dictionary: CFDictionary) -> UnsafeRawPointer {
        let fresh = value as AnyObject
        let lent = type(of: value) is AnyClass ? fresh : lock.withLock { keep(fresh, for: dictionary) }
        return UnsafeRawPointer(Unmanaged.passUnretained(lent).toOpaque())
    }

    /// An equal object that is kept already serves again, so repeated reads take no more memory.
    private static func keep(_ fresh: AnyObject, for dictionary: CFDictionary) -> AnyObject {
        all.removeAll { $0.dictionary == nil }
        let index = all.firstIndex { $0.dictionary === dictionary } ?? all.count
        if index == all.count { all.append(Loans(dictionary: dictionary)) }
        if let kept = all[index].objects.first(where: { type(of: $0) == type(of: fresh) && CFEqual($0, fresh) }) {
            return kept
        }
        all[index].objects.append(fresh)
        return fresh
    }
}
