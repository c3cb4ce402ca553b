// Parts of a buffer: rectangles, whose origin is at the top left, and planes.

extension vImage.PixelBuffer where Format: StaticPixelFormat {
    /// A new buffer with a copy of `rect`, made by `vImageCopyBuffer`.
    public func cropped(to rect: CGRect) -> vImage.PixelBuffer<Format> {
        let source = region(rect, "rect")
        let copy = Self(size: source.size)
        source.copy(to: copy)
        return copy
    }

    /// Fills `destination` with the pixels from `origin` on, with `vImageCopyBuffer`.
    public func crop(at origin: CGPoint, destination: vImage.PixelBuffer<Format>) {
        let rect = CGRect(origin: origin, size: destination.buffer.size)
        region(rect, "destination, placed at origin,").copy(to: destination)
    }

    /// Gives `body` a buffer that shares the pixels of `regionOfInterest`, and keeps them alive.
    public func withUnsafeRegionOfInterest<R>(
        _ regionOfInterest: CGRect, _ body: (vImage.PixelBuffer<Format>) throws -> R
    ) rethrows -> R {
        try body(region(regionOfInterest, "regionOfInterest"))
    }

    /// The origin and size of `rect` are rounded down.
    private func region(_ rect: CGRect, _ argument: StaticString, _ member: StaticString = #function) -> Self {
        let (left, top) = (rect.minX.rounded(.down), rect.minY.rounded(.down))
        let (columns, rows) = (rect.width.rounded(.down), rect.height.rounded(.down))
        let isInside = left >= 0 && top >= 0 && left + columns <= CGFloat(width) && top + rows <= CGFloat(height)
        require(
            isInside && columns >= 1 && rows >= 1,
            "\(argument) must have pixels and be inside the \(size.text) buffer, but is \(rect)", member)
        let offset = Int(top) * buffer.rowBytes + Int(left) * byteCountPerPixel
        return Self(
            buffer: vImage_Buffer(
                data: buffer.data + offset, height: UInt(rows), width: UInt(columns), rowBytes: buffer.rowBytes),
            planeCount: 1, byteCount: byteCount - offset, owner: owner)
    }
}

extension vImage.PixelBuffer where Format: MultiplePlanePixelFormat {
    /// Allocates the planes, and does not initialize them.
    public init(size: vImage.Size, pixelFormat: Format.Type = Format.self) {
        self.init(allocating: size, pixelBytes: Format.bitCountPerPlanarPixel / 8, planeCount: Format.planeCount)
    }

    /// Copies a buffer for each plane, with `vImageCopyBuffer`. They must have one size.
    public init(planarBuffers: [vImage.PixelBuffer<Format.PlanarPixelFormat>], pixelFormat: Format.Type = Format.self) {
        self.init(size: commonSize(of: planarBuffers, count: Format.planeCount, "planarBuffers"))
        for (index, source) in planarBuffers.enumerated() {
            source.copy(to: planarBuffer(index))
        }
    }

    /// Gives `body` each plane as the C functions describe it. The pixels stay alive meanwhile.
    public func withUnsafeVImageBuffers<R>(_ body: ([vImage_Buffer]) throws -> R) rethrows -> R {
        try withExtendedLifetime(owner) { try body((0..<planeCount).map(buffer.plane)) }
    }

    /// Gives `body` a buffer for each plane. They share this buffer's pixels.
    public func withUnsafePixelBuffers<R>(
        _ body: ([vImage.PixelBuffer<Format.PlanarPixelFormat>]) throws -> R
    ) rethrows -> R {
        try body((0..<planeCount).map(planarBuffer))
    }

    /// Gives `body` a buffer that shares the pixels of one plane.
    public func withUnsafePixelBuffer<R>(
        at index: Int, _ body: (vImage.PixelBuffer<Format.PlanarPixelFormat>) throws -> R
    ) rethrows -> R {
        require((0..<planeCount).contains(index), "index must be from 0 to \(planeCount - 1), but is \(index)")
        return try body(planarBuffer(index))
    }

    private func planarBuffer(_ index: Int) -> vImage.PixelBuffer<Format.PlanarPixelFormat> {
        vImage.PixelBuffer(viewing: buffer.plane(index), owner: owner)
    }
}
