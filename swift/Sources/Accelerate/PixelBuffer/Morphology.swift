extension vImage {
    /// The greatest or least sample under a kernel, whose sides are odd.
    public enum MorphologyOperation<ComponentType> {
        case maximize(kernelSize: Size)
        case minimize(kernelSize: Size)
        case dilate(structuringElement: ConvolutionKernel2D<ComponentType>)
        case erode(structuringElement: ConvolutionKernel2D<ComponentType>)

        /// Nil for `maximize` and `minimize`.
        public var structuringElement: ConvolutionKernel2D<ComponentType>? {
            switch self {
            case .maximize, .minimize: nil
            case .dilate(let element), .erode(let element): element
            }
        }

        public var width: vImagePixelCount { sides.width }
        public var height: vImagePixelCount { sides.height }

        private var sides: (width: vImagePixelCount, height: vImagePixelCount) {
            switch self {
            case .maximize(let size), .minimize(let size): (UInt(size.width), UInt(size.height))
            case .dilate(let element), .erode(let element): (element.width, element.height)
            }
        }
    }
}

extension vImage.MorphologyOperation: Sendable where ComponentType: Sendable {}

extension vImage.PixelBuffer where Format == vImage.Planar8 {
    /// Calls `vImageMax_Planar8`, `vImageMin_Planar8`, `vImageDilate_Planar8` or `vImageErode_Planar8`.
    /// `destination` must have other pixels than this buffer.
    public func applyMorphology(operation: vImage.MorphologyOperation<Pixel_8>, destination: vImage.PixelBuffer<Format>)
    {
        morph(operation, destination, vImageMax_Planar8, vImageMin_Planar8, vImageDilate_Planar8, vImageErode_Planar8)
    }
}

extension vImage.PixelBuffer where Format == vImage.PlanarF {
    /// Calls `vImageMax_PlanarF`, `vImageMin_PlanarF`, `vImageDilate_PlanarF` or `vImageErode_PlanarF`.
    /// `destination` must have other pixels than this buffer.
    public func applyMorphology(operation: vImage.MorphologyOperation<Pixel_F>, destination: vImage.PixelBuffer<Format>)
    {
        morph(operation, destination, vImageMax_PlanarF, vImageMin_PlanarF, vImageDilate_PlanarF, vImageErode_PlanarF)
    }
}

extension vImage.PixelBuffer where Format == vImage.Interleaved8x4 {
    /// Calls `vImageMax_ARGB8888`, `vImageMin_ARGB8888`, `vImageDilate_ARGB8888` or `vImageErode_ARGB8888`.
    /// `destination` must have other pixels than this buffer.
    public func applyMorphology(operation: vImage.MorphologyOperation<Pixel_8>, destination: vImage.PixelBuffer<Format>)
    {
        morph(
            operation, destination, vImageMax_ARGB8888, vImageMin_ARGB8888, vImageDilate_ARGB8888, vImageErode_ARGB8888)
    }
}

extension vImage.PixelBuffer where Format == vImage.InterleavedFx4 {
    /// Calls `vImageMax_ARGBFFFF`, `vImageMin_ARGBFFFF`, `vImageDilate_ARGBFFFF` or `vImageErode_ARGBFFFF`.
    /// `destination` must have other pixels than this buffer.
    public func applyMorphology(operation: vImage.MorphologyOperation<Pixel_F>, destination: vImage.PixelBuffer<Format>)
    {
        morph(
            operation, destination, vImageMax_ARGBFFFF, vImageMin_ARGBFFFF, vImageDilate_ARGBFFFF, vImageErode_ARGBFFFF)
    }
}

extension vImage.PixelBuffer where Format: MultiplePlanePixelFormat, Format.ComponentType == UInt8 {
    /// Calls `vImageMax_Planar8`, `vImageMin_Planar8`, `vImageDilate_Planar8` or `vImageErode_Planar8`.
    /// `destination` must have other pixels than this buffer.
    public func applyMorphology(operation: vImage.MorphologyOperation<Pixel_8>, destination: vImage.PixelBuffer<Format>)
    {
        morph(operation, destination, vImageMax_Planar8, vImageMin_Planar8, vImageDilate_Planar8, vImageErode_Planar8)
    }
}

extension vImage.PixelBuffer where Format: MultiplePlanePixelFormat, Format.ComponentType == Float {
    /// Calls `vImageMax_PlanarF`, `vImageMin_PlanarF`, `vImageDilate_PlanarF` or `vImageErode_PlanarF`.
    /// `destination` must have other pixels than this buffer.
    public func applyMorphology(operation: vImage.MorphologyOperation<Pixel_F>, destination: vImage.PixelBuffer<Format>)
    {
        morph(operation, destination, vImageMax_PlanarF, vImageMin_PlanarF, vImageDilate_PlanarF, vImageErode_PlanarF)
    }
}

extension vImage.PixelBuffer {
    private typealias Rectangle = (BufferPointer, BufferPointer, Scratch, UInt, UInt, UInt, UInt, vImage_Flags) ->
        vImage_Error
    private typealias Probe<Height> = (
        BufferPointer, BufferPointer, UInt, UInt, UnsafePointer<Height>, UInt, UInt, vImage_Flags
    ) -> vImage_Error

    @inline(__always)
    private func morph<Height>(
        _ operation: vImage.MorphologyOperation<Height>, _ destination: Self, _ maximum: Rectangle,
        _ minimum: Rectangle,
        _ dilate: Probe<Height>, _ erode: Probe<Height>, _ member: StaticString = #function
    ) {
        let (rows, columns) = (operation.height, operation.width)
        require(rows % 2 == 1 && columns % 2 == 1, "kernelSize must be odd, but is \(columns)x\(rows)", member)
        require(destination.buffer.data != buffer.data, "destination must not be this buffer's memory", member)
        map(to: destination, member) { source, result in
            switch operation {
            case .maximize: maximum(source, result, nil, 0, 0, rows, columns, diagnosed)
            case .minimize: minimum(source, result, nil, 0, 0, rows, columns, diagnosed)
            case .dilate(let element): dilate(source, result, 0, 0, element.values, rows, columns, diagnosed)
            case .erode(let element): erode(source, result, 0, 0, element.values, rows, columns, diagnosed)
            }
        }
    }
}
