extension vImage {
    /// An image in `Format`. Copies of the struct share its pixels, and the last of them frees any that it allocated.
    public struct PixelBuffer<Format: PixelFormat> {
        /// The first plane. Any others follow it without a gap.
        let buffer: vImage_Buffer
        let planeCount: Int
        /// The bytes from the first pixel that may be touched. A region has fewer than its rows times `rowBytes`.
        let byteCount: Int
        /// What keeps the pixels alive, unless they are the caller's.
        let owner: AnyObject?

        public var width: Int { Int(buffer.width) }
        public var height: Int { Int(buffer.height) }
        public var size: Size { Size(width: width, height: height) }
    }
}

/// Memory from `malloc`.
final class Allocation {
    private let memory: UnsafeMutableRawPointer?

    init(owning memory: UnsafeMutableRawPointer?) {
        self.memory = memory
    }

    deinit {
        free(memory)
    }
}

extension vImage.PixelBuffer {
    /// New pixels. Rows have no padding, so code that forgets `rowStride` is right too.
    init(allocating size: vImage.Size, pixelBytes: Int, planeCount: Int) {
        let cacheLine = 64
        let (rowBytes, isTooWide) = size.width.multipliedReportingOverflow(by: pixelBytes)
        require(
            !isTooWide && rowBytes < (.max - cacheLine) / planeCount / size.height, "size \(size.text) is too large")
        let byteCount = rowBytes * size.height * planeCount
        guard let memory = malloc(byteCount + cacheLine) else { fatalError("No memory for \(size.text) pixels") }
        let data = memory + (-Int(bitPattern: memory) & (cacheLine - 1))
        self.init(
            buffer: vImage_Buffer(data: data, height: UInt(size.height), width: UInt(size.width), rowBytes: rowBytes),
            planeCount: planeCount, byteCount: byteCount, owner: Allocation(owning: memory))
    }

    /// One plane that `owner` keeps alive, or that is the caller's.
    init(viewing buffer: vImage_Buffer, owner: AnyObject?) {
        self.init(buffer: buffer, planeCount: 1, byteCount: Int(buffer.height) * buffer.rowBytes, owner: owner)
    }

    init(borrowing data: UnsafeMutableRawPointer, size: vImage.Size, rowBytes: Int) {
        let buffer = vImage_Buffer(data: data, height: UInt(size.height), width: UInt(size.width), rowBytes: rowBytes)
        self.init(viewing: buffer, owner: nil)
    }

    /// The visible samples, row after row.
    func samples<Sample>(channelCount: Int, _ member: StaticString = #function) -> [Sample] {
        let pixelBytes = channelCount * MemoryLayout<Sample>.stride
        return [Sample](unsafeUninitializedCapacity: width * height * channelCount) { samples, count in
            let packed = Self(
                borrowing: UnsafeMutableRawPointer(samples.baseAddress!), size: size, rowBytes: width * pixelBytes)
            map(to: packed, member) { vImageCopyBuffer($0, $1, pixelBytes, diagnosed) }
            count = width * height * channelCount
        }
    }
}

extension vImage.PixelBuffer where Format: SinglePlanePixelFormat {
    /// Borrows the caller's pixels, which must outlive the buffer.
    public init(data: UnsafeMutableRawPointer, width: Int, height: Int, byteCountPerRow: Int, pixelFormat: Format.Type)
    {
        self.init(borrowing: data, size: vImage.Size(width: width, height: height), rowBytes: byteCountPerRow)
    }

    /// Gives `body` the pixels as the C functions describe them. The pixels stay alive meanwhile.
    public func withUnsafeVImageBuffer<R>(_ body: (vImage_Buffer) throws -> R) rethrows -> R {
        try withExtendedLifetime(owner) { try body(buffer) }
    }

    /// As `withUnsafeVImageBuffer`, with the pointer that the C functions take.
    public func withUnsafePointerToVImageBuffer<R>(_ body: (UnsafePointer<vImage_Buffer>) throws -> R) rethrows -> R {
        try withExtendedLifetime(owner) { try withUnsafePointer(to: buffer, body) }
    }
}

extension vImage.PixelBuffer where Format == vImage.DynamicPixelFormat {
    /// A copy of the samples without row padding, made by `vImageCopyBuffer`.
    public func makeArray<U>(of scalarType: U.Type, channelCount: Int) -> [U] {
        require(channelCount > 0, "channelCount must be above 0, but is \(channelCount)")
        let rowBytes = width * channelCount * MemoryLayout<U>.stride
        require(rowBytes <= abs(buffer.rowBytes), "channelCount samples of scalarType must fit in a pixel")
        return samples(channelCount: channelCount)
    }
}

extension vImage.PixelBuffer where Format: StaticPixelFormat {
    /// Allocates pixels, and does not initialize them.
    public init(size: vImage.Size, pixelFormat: Format.Type = Format.self) {
        self.init(allocating: size, pixelBytes: Format.bitCountPerPixel / 8, planeCount: 1)
    }

    /// Allocates pixels, and does not initialize them.
    public init(width: Int, height: Int, pixelFormat: Format.Type = Format.self) {
        self.init(size: vImage.Size(width: width, height: height))
    }

    /// Borrows the caller's pixels, which must outlive the buffer. Without `byteCountPerRow`, rows have no padding.
    public init(
        data: UnsafeMutableRawPointer, width: Int, height: Int, byteCountPerRow: Int? = nil,
        pixelFormat: Format.Type = Format.self
    ) {
        let rowBytes = byteCountPerRow ?? width * Format.bitCountPerPixel / 8
        self.init(borrowing: data, size: vImage.Size(width: width, height: height), rowBytes: rowBytes)
    }

    /// Copies samples that have no row padding.
    public init<U: AccelerateBuffer>(pixelValues: U, size: vImage.Size, pixelFormat: Format.Type = Format.self)
    where Format.ComponentType == U.Element {
        self.init(size: size)
        requireCount(pixelValues.count, count, "pixelValues")
        pixelValues.withUnsafeBufferPointer { buffer.data.copyMemory(from: $0.baseAddress!, byteCount: byteCount) }
    }

    public var channelCount: Int { Format.channelCount }
    public var byteCountPerPixel: Int { Format.bitCountPerPixel / 8 }
    /// The whole pixels from the start of one row to the next.
    public var rowStride: Int { buffer.rowBytes / byteCountPerPixel }
    /// A copy of the samples without row padding, made by `vImageCopyBuffer`.
    public var array: [Format.ComponentType] { samples(channelCount: channelCount) }

    /// Copies the pixels to a buffer of the same size, with `vImageCopyBuffer`.
    public func copy(to destinationBuffer: vImage.PixelBuffer<Format>) {
        let pixelBytes = byteCountPerPixel
        map(to: destinationBuffer) { vImageCopyBuffer($0, $1, pixelBytes, diagnosed) }
    }
}

extension vImage.PixelBuffer: AccelerateBuffer, AccelerateMutableBuffer where Format: StaticPixelFormat {
    public typealias Element = Format.ComponentType

    /// The samples in memory, with any row padding.
    public var count: Int { min(rowStride * channelCount * height, byteCount / MemoryLayout<Element>.stride) }

    public func withUnsafeBufferPointer<R>(
        _ body: (UnsafeBufferPointer<Format.ComponentType>) throws -> R
    ) rethrows -> R {
        try withUnsafeMutableBufferPointer { try body(UnsafeBufferPointer($0)) }
    }

    public func withUnsafeMutableBufferPointer<R>(
        _ body: (inout UnsafeMutableBufferPointer<Format.ComponentType>) throws -> R
    ) rethrows -> R {
        require(buffer.rowBytes >= 0, "byteCountPerRow must not be negative")
        var samples = UnsafeMutableBufferPointer(start: buffer.data.assumingMemoryBound(to: Element.self), count: count)
        return try withExtendedLifetime(owner) { try body(&samples) }
    }
}

extension vImage.PixelBuffer: AccelerateMatrixBuffer, AccelerateMutableMatrixBuffer where Format: StaticPixelFormat {
    public var rowCount: Int { height }
    public var columnCount: Int { width * channelCount }
    public var accelerateMatrixOrder: AccelerateMatrixOrder { .rowMajor }
    public var leadingDimension: Int { buffer.rowBytes / MemoryLayout<Element>.stride }
}
