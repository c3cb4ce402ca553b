import VImageObjects

/// Holds one count of an object of the C library, and gives it up in `deinit`. Two compare as `CFEqual` does in C.
public class VImageObject: Hashable, @unchecked Sendable {
    /// Reach it through `ask`, so that this object outlives the call.
    let handle: OpaquePointer

    init(owning handle: OpaquePointer) {
        self.handle = handle
    }

    deinit {
        vimage_CFRelease(UnsafeRawPointer(handle))
    }

    /// Gives `body` the C object, which stays alive meanwhile.
    @inline(__always)
    func ask<Answer>(_ body: (OpaquePointer) throws -> Answer) rethrows -> Answer {
        try withExtendedLifetime(self) { try body(handle) }
    }

    public static func == (first: VImageObject, second: VImageObject) -> Bool {
        first.ask { one in second.ask { vimage_CFEqual(UnsafeRawPointer(one), UnsafeRawPointer($0)) != 0 } }
    }

    /// Colour spaces and video formats are equal by value, so only their kind can be hashed.
    public func hash(into hasher: inout Hasher) {
        hasher.combine(self is CGColorSpace || self is vImageConstCVImageFormat ? nil : handle)
    }
}

extension Optional where Wrapped: VImageObject {
    /// Gives `body` the C object, or null.
    @inline(__always)
    func ask<Answer>(_ body: (OpaquePointer?) throws -> Answer) rethrows -> Answer {
        try withExtendedLifetime(self) { try body(self?.handle) }
    }
}

/// Adds a count to a C object, for a wrapper to own.
func retained(_ handle: OpaquePointer) -> OpaquePointer {
    OpaquePointer(vimage_CFRetain(UnsafeRawPointer(handle)))
}

/// `CGFloat` is a `Double` in C.
func doubles(_ floats: UnsafePointer<CGFloat>?) -> UnsafePointer<Double>? {
    UnsafeRawPointer(floats)?.assumingMemoryBound(to: Double.self)
}

/// The reverse of `doubles`.
func floats(_ doubles: UnsafePointer<Double>?) -> UnsafePointer<CGFloat>? {
    UnsafeRawPointer(doubles)?.assumingMemoryBound(to: CGFloat.self)
}

/// The result of a function that reports failure through an error code, or else that error, thrown.
func made<Object>(_ create: (UnsafeMutablePointer<vImage_Error>) -> Unmanaged<Object>?) throws -> Object {
    var code = kvImageNoError
    guard let object = create(&code) else { throw vImage.Error(vImageError: code) }
    return object.takeRetainedValue()
}
