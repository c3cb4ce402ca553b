// What all members do around their C function: check sizes, keep the pixels alive, and trap on an error.

typealias BufferPointer = UnsafePointer<vImage_Buffer>
/// The `tempBuffer` of a C function, which the library never needs.
typealias Scratch = UnsafeMutableRawPointer?
/// A C function with no arguments but a source, a destination and flags.
typealias PlainFunction = (BufferPointer, BufferPointer, vImage_Flags) -> vImage_Error
typealias BufferCall = (_ source: BufferPointer, _ destination: BufferPointer) -> vImage_Error

extension vImage_Buffer {
    /// One of the planes of this size that follow each other without a gap.
    @inline(__always)
    func plane(_ index: Int) -> vImage_Buffer {
        var plane = self
        plane.data += index * Int(height) * rowBytes
        return plane
    }
}

extension vImage.PixelBuffer {
    @inline(__always)
    func requireSize<Other>(
        of other: vImage.PixelBuffer<Other>, _ argument: StaticString, _ member: StaticString = #function
    ) {
        require(
            other.buffer.width == buffer.width && other.buffer.height == buffer.height,
            "\(argument) must have this buffer's size, \(size.text), but is \(other.size.text)", member)
    }

    /// Unlike `withExtendedLifetime` around a call, this costs no retain.
    @inline(__always)
    func keepPixelsUntilHere() {
        withExtendedLifetime(owner) {}
    }

    /// Makes `call` on this buffer alone.
    @inline(__always)
    func use(_ member: StaticString = #function, _ call: (BufferPointer) -> vImage_Error) {
        withExtendedLifetime(owner) { requireSuccess(withUnsafePointer(to: buffer, call), member) }
    }

    /// Makes `call` from each plane to that of `destination`, which may have any size. With `widenedBy`, each sample
    /// of a pixel with so many channels counts as a pixel.
    @inline(__always)
    func resample<Other>(
        to destination: vImage.PixelBuffer<Other>, widenedBy channels: Int = 1, _ member: StaticString = #function,
        _ call: BufferCall
    ) {
        for index in 0..<planeCount {
            var (source, result) = (buffer.plane(index), destination.buffer.plane(index))
            source.width *= UInt(channels)
            result.width *= UInt(channels)
            requireSuccess(call(&source, &result), member)
        }
        keepPixelsUntilHere()
        destination.keepPixelsUntilHere()
    }

    /// As `resample`, to a destination of the same size.
    @inline(__always)
    func map<Other>(to destination: vImage.PixelBuffer<Other>, _ member: StaticString = #function, _ call: BufferCall) {
        requireSize(of: destination, "destination", member)
        resample(to: destination, member, call)
    }

    /// As `map`, with a second source of the same size, which `call` gets first.
    @inline(__always)
    func combine<Second, Other>(
        with second: vImage.PixelBuffer<Second>, _ argument: StaticString, to destination: vImage.PixelBuffer<Other>,
        _ member: StaticString = #function, _ call: (BufferPointer, BufferPointer, BufferPointer) -> vImage_Error
    ) {
        requireSize(of: second, argument, member)
        map(to: destination, member) { source, result in
            withExtendedLifetime(second.owner) { withUnsafePointer(to: second.buffer) { call($0, source, result) } }
        }
    }
}

extension vImage.PixelBuffer where Format: StaticPixelFormat {
    /// As `map`, for a planar function that treats all channels alike.
    @inline(__always)
    func mapSamples<Other>(
        to destination: vImage.PixelBuffer<Other>, _ member: StaticString = #function, _ call: BufferCall
    ) {
        requireSize(of: destination, "destination", member)
        resample(to: destination, widenedBy: Format.channelCount, member, call)
    }
}

/// The size of `buffers`, of which there must be `count`, all of one size.
@inline(__always)
func commonSize<Format>(
    of buffers: [vImage.PixelBuffer<Format>], count: Int, _ argument: StaticString, _ member: StaticString = #function
) -> vImage.Size {
    requireCount(buffers.count, count, argument, member)
    let size = buffers[0].size
    require(buffers.allSatisfy { $0.size == size }, "\(argument) must all have one size", member)
    return size
}

/// Gives `body` a C array of `count` elements. A short one is on the stack.
@inline(__always)
func withArray<Element, R>(
    count: Int, of element: (Int) -> Element, _ body: (UnsafeMutablePointer<Element>) -> R
) -> R {
    withUnsafeTemporaryAllocation(of: Element.self, capacity: max(count, 1)) { array in
        for index in 0..<count {
            array.initializeElement(at: index, to: element(index))
        }
        return body(array.baseAddress!)
    }
}

/// Gives `body` a C array of pointers to `count` runs of `length` elements each.
@inline(__always)
func withPointers<Element, R>(
    count: Int, length: Int = 1, to element: (_ run: Int, _ index: Int) -> Element,
    _ body: (UnsafeMutablePointer<UnsafePointer<Element>?>) -> R
) -> R {
    withArray(count: count * length, of: { element($0 / length, $0 % length) }) { elements in
        withArray(count: count, of: { UnsafePointer(elements + $0 * length) }, body)
    }
}

/// Gives `body` a C array of pointers to the elements of three or four `arrays`, which are not copied.
@inline(__always)
func withPointers<Element>(to arrays: [[Element]], _ body: (UnsafeMutablePointer<UnsafePointer<Element>?>) -> Void) {
    func list(
        _ a: UnsafePointer<Element>?, _ b: UnsafePointer<Element>?, _ c: UnsafePointer<Element>?,
        _ d: UnsafePointer<Element>?
    ) {
        withTupleElements(of: (a, b, c, d)) { body(UnsafeMutablePointer(mutating: $0)) }
    }
    list(arrays[0], arrays[1], arrays[2], arrays[arrays.count - 1])
}

/// Gives `body` the elements of a tuple, such as a `Pixel_8888`, as a C array.
@inline(__always)
func withTupleElements<Tuple, Element, R>(of tuple: Tuple, _ body: (UnsafePointer<Element>) -> R) -> R {
    withUnsafePointer(to: tuple) { body(UnsafeRawPointer($0).assumingMemoryBound(to: Element.self)) }
}

/// As `withTupleElements`, with a null pointer for no colour.
@inline(__always)
func withColour<Pixel, Sample>(_ colour: Pixel?, _ body: (UnsafePointer<Sample>?) -> Void) {
    if let colour { withTupleElements(of: colour, body) } else { body(nil) }
}

extension AccelerateBuffer {
    /// Gives `body` the elements as a C array. There must be `wanted` of them, which is above 0.
    @inline(__always)
    func withElements<R>(
        count wanted: Int, _ argument: StaticString, _ member: StaticString = #function,
        _ body: (UnsafePointer<Element>) -> R
    ) -> R {
        requireCount(count, wanted, argument, member)
        return withUnsafeBufferPointer { body($0.baseAddress!) }
    }
}
