// Swift's conveniences on the C API's structs.

extension vImage_Buffer {
    /// Allocates pixels with `vImageBuffer_Init`. They are not initialized, and `free()` releases them.
    public init(width: Int, height: Int, bitsPerPixel: UInt32) throws {
        self.init()
        try layOut(width: width, height: height, bitsPerPixel: bitsPerPixel, options: .noFlags)
    }

    /// As `init(width:height:bitsPerPixel:)`, with each side rounded toward zero.
    public init(size: CGSize, bitsPerPixel: UInt32) throws {
        guard let width = Int(exactly: size.width.rounded(.towardZero)),
            let height = Int(exactly: size.height.rounded(.towardZero))
        else { throw vImage.Error.invalidParameter }
        try self.init(width: width, height: height, bitsPerPixel: bitsPerPixel)
    }

    /// What `vImageBuffer_Init` would choose, for a caller that allocates the pixels itself.
    public static func preferredAlignmentAndRowBytes(
        width: Int, height: Int, bitsPerPixel: UInt32
    ) throws -> (alignment: Int, rowBytes: Int) {
        var buffer = vImage_Buffer()
        let alignment = try buffer.layOut(
            width: width, height: height, bitsPerPixel: bitsPerPixel, options: .noAllocate)
        return (alignment, buffer.rowBytes)
    }

    @discardableResult
    private mutating func layOut(width: Int, height: Int, bitsPerPixel: UInt32, options: vImage.Options) throws -> Int {
        guard width >= 0, height >= 0 else { throw vImage.Error.invalidParameter }
        let answer = vImageBuffer_Init(&self, UInt(height), UInt(width), bitsPerPixel, options.flags)
        try throwIfFailed(answer)
        return answer
    }

    /// The width and height, in pixels.
    public var size: CGSize { CGSize(width: CGFloat(width), height: CGFloat(height)) }

    /// Releases pixels that were allocated by an initializer, or by `vImageBuffer_Init`.
    public func free() {
        Foundation.free(data)
    }

    /// Copies pixels of `pixelSize` bytes with `vImageCopyBuffer`.
    public func copy(
        destinationBuffer: inout vImage_Buffer, pixelSize: Int, flags options: vImage.Options = .noFlags
    ) throws {
        var source = self
        try throwIfFailed(vImageCopyBuffer(&source, &destinationBuffer, pixelSize, options.flags))
    }
}

extension vImage_AffineTransform {
    // Literals would otherwise have two initializers to choose from.
    @_disfavoredOverload
    public init(a: CGFloat, b: CGFloat, c: CGFloat, d: CGFloat, tx: CGFloat, ty: CGFloat) {
        self.init(a: Float(a), b: Float(b), c: Float(c), d: Float(d), tx: Float(tx), ty: Float(ty))
    }
}

extension vImage_AffineTransform_Double {
    @_disfavoredOverload
    public init(a: CGFloat, b: CGFloat, c: CGFloat, d: CGFloat, tx: CGFloat, ty: CGFloat) {
        self.init(a: a.native, b: b.native, c: c.native, d: d.native, tx: tx.native, ty: ty.native)
    }
}

extension vImage_ARGBToYpCbCrMatrix {
    /// `kvImage_ARGBToYpCbCrMatrix_ITU_R_601_4`.
    public static var itu_R_601_4: Self { kvImage_ARGBToYpCbCrMatrix_ITU_R_601_4.pointee }
    /// `kvImage_ARGBToYpCbCrMatrix_ITU_R_709_2`.
    public static var itu_R_709_2: Self { kvImage_ARGBToYpCbCrMatrix_ITU_R_709_2.pointee }
}

extension vImage_YpCbCrToARGBMatrix {
    /// `kvImage_YpCbCrToARGBMatrix_ITU_R_601_4`.
    public static var itu_R_601_4: Self { kvImage_YpCbCrToARGBMatrix_ITU_R_601_4.pointee }
    /// `kvImage_YpCbCrToARGBMatrix_ITU_R_709_2`.
    public static var itu_R_709_2: Self { kvImage_YpCbCrToARGBMatrix_ITU_R_709_2.pointee }
}
