// Between buffers and `CVPixelBuffer`.
import VImageObjects

@discardableResult
public func vImageBuffer_InitWithCVPixelBuffer(
    _ buffer: UnsafeMutablePointer<vImage_Buffer>, _ desiredFormat: UnsafeMutablePointer<vImage_CGImageFormat>,
    _ cvPixelBuffer: CVPixelBuffer, _ cvImageFormat: vImageCVImageFormat!, _ backgroundColor: UnsafePointer<CGFloat>!,
    _ flags: vImage_Flags
) -> vImage_Error {
    withExtendedLifetime((cvPixelBuffer, cvImageFormat)) {
        desiredFormat.pointee.inC {
            VImageObjects.vImageBuffer_InitWithCVPixelBuffer(
                buffer, $0, cvPixelBuffer.handle, cvImageFormat?.handle, doubles(backgroundColor), flags)
        }
    }
}

@discardableResult
public func vImageBuffer_CopyToCVPixelBuffer(
    _ buffer: UnsafePointer<vImage_Buffer>, _ bufferFormat: UnsafePointer<vImage_CGImageFormat>,
    _ cvPixelBuffer: CVPixelBuffer, _ cvImageFormat: vImageCVImageFormat!, _ backgroundColor: UnsafePointer<CGFloat>!,
    _ flags: vImage_Flags
) -> vImage_Error {
    withExtendedLifetime((cvPixelBuffer, cvImageFormat)) {
        bufferFormat.pointee.inC {
            VImageObjects.vImageBuffer_CopyToCVPixelBuffer(
                buffer, $0, cvPixelBuffer.handle, cvImageFormat?.handle, doubles(backgroundColor), flags)
        }
    }
}

@discardableResult
public func vImageBuffer_InitForCopyToCVPixelBuffer(
    _ buffers: UnsafeMutablePointer<vImage_Buffer>, _ converter: vImageConverter, _ pixelBuffer: CVPixelBuffer,
    _ flags: vImage_Flags
) -> vImage_Error {
    converter.ask { plan in
        pixelBuffer.ask { VImageObjects.vImageBuffer_InitForCopyToCVPixelBuffer(buffers, plan, $0, flags) }
    }
}

@discardableResult
public func vImageBuffer_InitForCopyFromCVPixelBuffer(
    _ buffers: UnsafeMutablePointer<vImage_Buffer>, _ converter: vImageConverter, _ pixelBuffer: CVPixelBuffer,
    _ flags: vImage_Flags
) -> vImage_Error {
    converter.ask { plan in
        pixelBuffer.ask { VImageObjects.vImageBuffer_InitForCopyFromCVPixelBuffer(buffers, plan, $0, flags) }
    }
}

extension vImage.Size {
    /// Calls `CVPixelBufferGetWidth` and `CVPixelBufferGetHeight`.
    public init(cvPixelBuffer: CVPixelBuffer) {
        self.init(width: CVPixelBufferGetWidth(cvPixelBuffer), height: CVPixelBufferGetHeight(cvPixelBuffer))
    }
}

extension vImageConverter {
    /// The planes of a pixel buffer as this converter's sources, by `vImageBuffer_InitForCopyFromCVPixelBuffer`.
    public func makeCVToCGPixelBuffers(referencing lockedCVPixelBuffer: CVPixelBuffer) throws -> [vImage.PixelBuffer<
        vImage.DynamicPixelFormat
    >] {
        try planes(of: lockedCVPixelBuffer, count: sourceBufferCount, vImageBuffer_InitForCopyFromCVPixelBuffer)
    }

    /// The planes of a pixel buffer as this converter's destinations, by `vImageBuffer_InitForCopyToCVPixelBuffer`.
    public func makeCGToCVPixelBuffers(referencing lockedCVPixelBuffer: CVPixelBuffer) throws -> [vImage.PixelBuffer<
        vImage.DynamicPixelFormat
    >] {
        try planes(of: lockedCVPixelBuffer, count: destinationBufferCount, vImageBuffer_InitForCopyToCVPixelBuffer)
    }

    private func planes(
        of pixels: CVPixelBuffer, count: Int,
        _ describe: (UnsafeMutablePointer<vImage_Buffer>, vImageConverter, CVPixelBuffer, vImage_Flags) -> vImage_Error
    ) throws -> [vImage.PixelBuffer<vImage.DynamicPixelFormat>] {
        var buffers = [vImage_Buffer](repeating: vImage_Buffer(), count: count)
        try throwIfFailed(describe(&buffers, self, pixels, vImage.Options.noAllocate.flags))
        return buffers.map { vImage.PixelBuffer(viewing: $0, owner: pixels) }
    }
}

extension vImage.PixelBuffer where Format: SinglePlanePixelFormat {
    /// Shares the plane at `CVPixelBufferGetBaseAddressOfPlane`, and keeps the pixel buffer alive. A size beyond the
    /// plane's own is only for a converter, which takes a plane of chroma with the luma's size.
    public init(
        referencing lockedCVPixelBuffer: CVPixelBuffer, planeIndex: Int, overrideSize: vImage.Size? = nil,
        pixelFormat: Format.Type = Format.self
    ) {
        guard let data = CVPixelBufferGetBaseAddressOfPlane(lockedCVPixelBuffer, planeIndex) else {
            fatalError("\(#function): planeIndex must be that of a plane of lockedCVPixelBuffer, but is \(planeIndex)")
        }
        let (rows, rowBytes) = (
            CVPixelBufferGetHeightOfPlane(lockedCVPixelBuffer, planeIndex),
            CVPixelBufferGetBytesPerRowOfPlane(lockedCVPixelBuffer, planeIndex)
        )
        let size =
            overrideSize
            ?? vImage.Size(width: CVPixelBufferGetWidthOfPlane(lockedCVPixelBuffer, planeIndex), height: rows)
        self.init(
            buffer: vImage_Buffer(data: data, height: UInt(size.height), width: UInt(size.width), rowBytes: rowBytes),
            planeCount: 1, byteCount: rows * rowBytes, owner: lockedCVPixelBuffer)
        if overrideSize == nil { requireRowsHoldFormat("pixelFormat") }
    }

    /// Shares the pixels of a pixel buffer that has the converter's source format and one plane, and keeps the pixel
    /// buffer alive. Calls `vImageBuffer_InitForCopyFromCVPixelBuffer`.
    public init(
        referencing lockedCVPixelBuffer: CVPixelBuffer, converter: vImageConverter,
        destinationPixelFormat: Format.Type = Format.self
    ) {
        require(
            converter.sourceBufferCount == 1,
            "converter must have one source plane, but has \(converter.sourceBufferCount)")
        var buffer = vImage_Buffer()
        requireSuccess(
            vImageBuffer_InitForCopyFromCVPixelBuffer(
                &buffer, converter, lockedCVPixelBuffer, vImage.Options.noAllocate.flags | diagnosed))
        self.init(viewing: buffer, owner: lockedCVPixelBuffer)
        requireRowsHoldFormat("destinationPixelFormat")
    }

    /// Converts a pixel buffer to `cgImageFormat`, with `vImageBuffer_InitWithCVPixelBuffer`.
    public init(
        copying cvPixelBuffer: CVPixelBuffer, cvImageFormat: vImageCVImageFormat,
        cgImageFormat: inout vImage_CGImageFormat, pixelFormat: Format.Type = Format.self
    ) throws {
        let bits = try Self.pixelBits(of: cgImageFormat)
        self.init(allocating: vImage.Size(cvPixelBuffer: cvPixelBuffer), pixelBytes: (bits + 7) / 8, planeCount: 1)
        var result = buffer
        try throwIfFailed(
            vImageBuffer_InitWithCVPixelBuffer(
                &result, &cgImageFormat, cvPixelBuffer, cvImageFormat, nil, vImage.Options.noAllocate.flags))
    }

    /// Converts into a pixel buffer of the same size, with `vImageBuffer_CopyToCVPixelBuffer`.
    public func copy(
        to cvPixelBuffer: CVPixelBuffer, cvImageFormat: vImageCVImageFormat, cgImageFormat: vImage_CGImageFormat
    ) throws {
        _ = try Self.pixelBits(of: cgImageFormat)
        try requireRoom(forPixelsOf: cgImageFormat.bitsPerPixel)
        try withUnsafePointerToVImageBuffer {
            try throwIfFailed(
                vImageBuffer_CopyToCVPixelBuffer($0, [cgImageFormat], cvPixelBuffer, cvImageFormat, nil, 0))
        }
    }

    /// Throws unless the pixels of `format` have the size of this buffer's.
    private static func pixelBits(of format: vImage_CGImageFormat) throws -> Int {
        let bits = Int(format.bitsPerPixel)
        guard bits == knownPixelBits ?? bits, (1...256).contains(bits) else { throw vImage.Error.invalidImageFormat }
        return bits
    }
}

extension vImage.PixelBuffer where Format == vImage.Interleaved8x4 {
    /// Gives `body` a BGRA pixel buffer that shares these pixels and keeps them alive, by `CVPixelBufferCreateWithBytes`.
    public func withCVPixelBuffer(readOnly: Bool, body: (CVPixelBuffer) -> Void) {
        var pixels: CVPixelBuffer?
        let code = CVPixelBufferCreateWithBytes(
            nil, width, height, kCVPixelFormatType_32BGRA, buffer.data, buffer.rowBytes,
            { kept, _ in kept.map { Unmanaged<AnyObject>.fromOpaque($0) }?.release() },
            owner.map { Unmanaged.passRetained($0).toOpaque() }, nil, &pixels)
        guard let pixels else { fatalError("\(#function): CVPixelBufferCreateWithBytes failed with \(code)") }
        body(pixels)
    }
}
