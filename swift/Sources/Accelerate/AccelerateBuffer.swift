/// Elements that can be read in one run of memory.
public protocol AccelerateBuffer<Element> {
    associatedtype Element
    var count: Int { get }
    func withUnsafeBufferPointer<R>(_ body: (UnsafeBufferPointer<Element>) throws -> R) rethrows -> R
}

/// Elements that can be written in one run of memory.
public protocol AccelerateMutableBuffer<Element>: AccelerateBuffer {
    mutating func withUnsafeMutableBufferPointer<R>(
        _ body: (inout UnsafeMutableBufferPointer<Element>) throws -> R
    ) rethrows -> R
}

extension AccelerateBuffer where Self: Collection {
    /// The collection must have contiguous storage.
    public func withUnsafeBufferPointer<R>(_ body: (UnsafeBufferPointer<Element>) throws -> R) rethrows -> R {
        guard let result = try withContiguousStorageIfAvailable(body) else {
            fatalError("\(#function): \(Self.self) must have contiguous storage")
        }
        return result
    }
}

extension AccelerateMutableBuffer where Self: MutableCollection {
    /// The collection must have contiguous storage.
    public mutating func withUnsafeMutableBufferPointer<R>(
        _ body: (inout UnsafeMutableBufferPointer<Element>) throws -> R
    ) rethrows -> R {
        guard let result = try withContiguousMutableStorageIfAvailable(body) else {
            fatalError("\(#function): \(Self.self) must have contiguous storage")
        }
        return result
    }
}

extension Array: AccelerateMutableBuffer {}
extension ArraySlice: AccelerateMutableBuffer {}
extension ContiguousArray: AccelerateMutableBuffer {}
extension UnsafeBufferPointer: AccelerateBuffer {}
extension UnsafeMutableBufferPointer: AccelerateMutableBuffer {}
extension Slice: AccelerateBuffer where Base: AccelerateBuffer {}
extension Slice: AccelerateMutableBuffer where Base: AccelerateMutableBuffer & MutableCollection {}

/// Whether the elements of a row, or those of a column, are next to each other.
@frozen
public enum AccelerateMatrixOrder: Sendable {
    case rowMajor
    case columnMajor
}

/// A matrix that can be read in one run of memory.
public protocol AccelerateMatrixBuffer<Element> {
    associatedtype Element
    var rowCount: Int { get }
    var columnCount: Int { get }
    var accelerateMatrixOrder: AccelerateMatrixOrder { get }
    /// The elements from the start of one row to the next, or in column-major order from one column to the next.
    var leadingDimension: Int { get }
    func withUnsafeBufferPointer<R>(_ body: (UnsafeBufferPointer<Element>) throws -> R) rethrows -> R
}

/// A matrix that can be written in one run of memory.
public protocol AccelerateMutableMatrixBuffer<Element>: AccelerateMatrixBuffer {
    mutating func withUnsafeMutableBufferPointer<R>(
        _ body: (inout UnsafeMutableBufferPointer<Element>) throws -> R
    ) rethrows -> R
}
