extension vImage.PixelBuffer where Format == vImage.Planar8 {
    /// Calls `vImageSepConvolve_Planar8`. Both kernels have an odd length.
    public func separableConvolve(
        horizontalKernel: [Float], verticalKernel: [Float], bias: Float = 0, edgeMode: vImage.EdgeMode<Pixel_16U>,
        destination: vImage.PixelBuffer<Format>
    ) {
        convolveSeparably(
            horizontalKernel, verticalKernel, bias, edgeMode.background ?? 0, edgeMode.flags, destination,
            vImageSepConvolve_Planar8)
    }

    /// Calls `vImageConvolve_Planar8`, which rounds to nearest, or with a `bias` `vImageConvolveWithBias_Planar8`.
    /// A nil `divisor` is the kernel's sum.
    public func convolve(
        with kernel: vImage.ConvolutionKernel2D<Int16>, divisor: Int32?, bias: Int32? = nil,
        edgeMode: vImage.EdgeMode<Pixel_8>, destination: vImage.PixelBuffer<Format>
    ) {
        convolveBytes(
            kernel, divisor, bias, edgeMode.background ?? 0, edgeMode.flags, destination, vImageConvolve_Planar8,
            vImageConvolveWithBias_Planar8)
    }
}

extension vImage.PixelBuffer where Format: MultiplePlanePixelFormat, Format.ComponentType == UInt8 {
    /// Calls `vImageSepConvolve_Planar8`. Both kernels have an odd length.
    public func separableConvolve(
        horizontalKernel: [Float], verticalKernel: [Float], bias: Float = 0, edgeMode: vImage.EdgeMode<Pixel_16U>,
        destination: vImage.PixelBuffer<Format>
    ) {
        convolveSeparably(
            horizontalKernel, verticalKernel, bias, edgeMode.background ?? 0, edgeMode.flags, destination,
            vImageSepConvolve_Planar8)
    }

    /// Calls `vImageConvolve_Planar8`, which rounds to nearest, or with a `bias` `vImageConvolveWithBias_Planar8`.
    /// A nil `divisor` is the kernel's sum.
    public func convolve(
        with kernel: vImage.ConvolutionKernel2D<Int16>, divisor: Int32?, bias: Int32? = nil,
        edgeMode: vImage.EdgeMode<Pixel_8>, destination: vImage.PixelBuffer<Format>
    ) {
        convolveBytes(
            kernel, divisor, bias, edgeMode.background ?? 0, edgeMode.flags, destination, vImageConvolve_Planar8,
            vImageConvolveWithBias_Planar8)
    }
}

extension vImage.PixelBuffer where Format == vImage.PlanarF {
    /// Calls `vImageSepConvolve_PlanarF`. Both kernels have an odd length.
    public func separableConvolve(
        horizontalKernel: [Float], verticalKernel: [Float], bias: Float = 0, edgeMode: vImage.EdgeMode<Pixel_F>,
        destination: vImage.PixelBuffer<Format>
    ) {
        convolveSeparably(
            horizontalKernel, verticalKernel, bias, edgeMode.background ?? 0, edgeMode.flags, destination,
            vImageSepConvolve_PlanarF)
    }

    /// Calls `vImageConvolveWithBias_PlanarF`.
    public func convolve(
        with kernel: vImage.ConvolutionKernel2D<Float>, bias: Float? = nil, edgeMode: vImage.EdgeMode<Pixel_F>,
        destination: vImage.PixelBuffer<Format>
    ) {
        convolveFloats(
            kernel, bias, edgeMode.background ?? 0, edgeMode.flags, destination, vImageConvolveWithBias_PlanarF)
    }
}

extension vImage.PixelBuffer where Format: MultiplePlanePixelFormat, Format.ComponentType == Float {
    /// Calls `vImageSepConvolve_PlanarF`. Both kernels have an odd length.
    public func separableConvolve(
        horizontalKernel: [Float], verticalKernel: [Float], bias: Float = 0, edgeMode: vImage.EdgeMode<Pixel_F>,
        destination: vImage.PixelBuffer<Format>
    ) {
        convolveSeparably(
            horizontalKernel, verticalKernel, bias, edgeMode.background ?? 0, edgeMode.flags, destination,
            vImageSepConvolve_PlanarF)
    }

    /// Calls `vImageConvolveWithBias_PlanarF`.
    public func convolve(
        with kernel: vImage.ConvolutionKernel2D<Float>, bias: Float? = nil, edgeMode: vImage.EdgeMode<Pixel_F>,
        destination: vImage.PixelBuffer<Format>
    ) {
        convolveFloats(
            kernel, bias, edgeMode.background ?? 0, edgeMode.flags, destination, vImageConvolveWithBias_PlanarF)
    }
}

extension vImage.PixelBuffer where Format == vImage.Planar16F {
    /// Calls `vImageSepConvolve_Planar16F`. Both kernels have an odd length.
    public func separableConvolve(
        horizontalKernel: [Float], verticalKernel: [Float], bias: Float = 0, edgeMode: vImage.EdgeMode<Pixel_16F>,
        useFloat16Accumulator: Bool = false, destination: vImage.PixelBuffer<Format>
    ) {
        convolveSeparably(
            horizontalKernel, verticalKernel, bias, edgeMode.background ?? 0,
            edgeMode.flags | accumulator(useFloat16Accumulator), destination, vImageSepConvolve_Planar16F)
    }

    /// Calls `vImageConvolveWithBias_Planar16F`.
    public func convolve(
        with kernel: vImage.ConvolutionKernel2D<Float>, bias: Float? = nil, edgeMode: vImage.EdgeMode<Pixel_16F>,
        useFloat16Accumulator: Bool = false, destination: vImage.PixelBuffer<Format>
    ) {
        convolveFloats(
            kernel, bias, edgeMode.background ?? 0, edgeMode.flags | accumulator(useFloat16Accumulator), destination,
            vImageConvolveWithBias_Planar16F)
    }
}

extension vImage.PixelBuffer where Format == vImage.Interleaved16Fx4 {
    /// Calls `vImageConvolveWithBias_ARGB16F`.
    public func convolve(
        with kernel: vImage.ConvolutionKernel2D<Float>, bias: Float? = nil, edgeMode: vImage.EdgeMode<Pixel_ARGB_16F>,
        useFloat16Accumulator: Bool = false, destination: vImage.PixelBuffer<Format>
    ) {
        withColour(edgeMode.background) { colour in
            convolveFloats(
                kernel, bias, colour, edgeMode.flags | accumulator(useFloat16Accumulator), destination,
                vImageConvolveWithBias_ARGB16F)
        }
    }
}

extension vImage.PixelBuffer where Format == vImage.InterleavedFx4 {
    /// Calls `vImageConvolveWithBias_ARGBFFFF`.
    public func convolve(
        with kernel: vImage.ConvolutionKernel2D<Float>, bias: Float? = nil, edgeMode: vImage.EdgeMode<Pixel_FFFF>,
        destination: vImage.PixelBuffer<Format>
    ) {
        withColour(edgeMode.background) { colour in
            convolveFloats(kernel, bias, colour, edgeMode.flags, destination, vImageConvolveWithBias_ARGBFFFF)
        }
    }
}

extension vImage.PixelBuffer where Format == vImage.Interleaved8x4 {
    /// Calls `vImageSepConvolve_ARGB8888`. Both kernels have an odd length.
    public func separableConvolve(
        horizontalKernel: [Float], verticalKernel: [Float], bias: Float = 0, edgeMode: vImage.EdgeMode<Pixel_8888>,
        destination: vImage.PixelBuffer<Format>
    ) {
        withColour(edgeMode.background) { colour in
            convolveSeparably(
                horizontalKernel, verticalKernel, bias, colour, edgeMode.flags, destination, vImageSepConvolve_ARGB8888)
        }
    }

    /// Calls `vImageConvolveFloatKernel_ARGB8888`.
    public func convolve(
        with kernel: vImage.ConvolutionKernel2D<Float>, bias: Float? = nil, edgeMode: vImage.EdgeMode<Pixel_8888>,
        destination: vImage.PixelBuffer<Format>
    ) {
        withColour(edgeMode.background) { colour in
            convolveFloats(kernel, bias, colour, edgeMode.flags, destination, vImageConvolveFloatKernel_ARGB8888)
        }
    }

    /// Calls `vImageConvolve_ARGB8888`, which rounds to nearest, or with a `bias` `vImageConvolveWithBias_ARGB8888`.
    /// A nil `divisor` is the kernel's sum.
    public func convolve(
        with kernel: vImage.ConvolutionKernel2D<Int16>, divisor: Int32?, bias: Int32? = nil,
        edgeMode: vImage.EdgeMode<Pixel_8888>, destination: vImage.PixelBuffer<Format>
    ) {
        withColour(edgeMode.background) { colour in
            convolveBytes(
                kernel, divisor, bias, colour, edgeMode.flags, destination, vImageConvolve_ARGB8888,
                vImageConvolveWithBias_ARGB8888)
        }
    }

    /// Calls `vImageConvolveMultiKernel_ARGB8888` with a kernel for each channel. The kernels must have one size.
    /// Nil `divisors` are the kernels' sums.
    public func convolve(
        with kernels: (
            vImage.ConvolutionKernel2D<Int16>, vImage.ConvolutionKernel2D<Int16>, vImage.ConvolutionKernel2D<Int16>,
            vImage.ConvolutionKernel2D<Int16>
        ), divisors: (Int32, Int32, Int32, Int32)?, biases: (Int32, Int32, Int32, Int32) = (0, 0, 0, 0),
        edgeMode: vImage.EdgeMode<Pixel_8888>, destination: vImage.PixelBuffer<Format>
    ) {
        let first = kernels.0
        require(
            [kernels.1, kernels.2, kernels.3].allSatisfy { $0.width == first.width && $0.height == first.height },
            "kernels must all have one size")
        let divisors = divisors ?? (kernels.0.sum, kernels.1.sum, kernels.2.sum, kernels.3.sum)
        withPointers(to: [kernels.0.values, kernels.1.values, kernels.2.values, kernels.3.values]) { weights in
            withTupleElements(of: (divisors, biases)) { (numbers: UnsafePointer<Int32>) in
                withColour(edgeMode.background) { colour in
                    map(to: destination) {
                        vImageConvolveMultiKernel_ARGB8888(
                            $0, $1, nil, 0, 0, weights, first.rows, first.columns, numbers, numbers + 4, colour,
                            edgeMode.flags)
                    }
                }
            }
        }
    }
}

extension vImage.ConvolutionKernel2D<Int16> {
    /// It wraps as the C functions' own sums do.
    fileprivate var sum: Int32 { values.reduce(0) { $0 &+ Int32($1) } }
}

extension vImage.PixelBuffer {
    private typealias Floats = UnsafePointer<Float>?
    private typealias Integers = UnsafePointer<Int16>?

    @inline(__always)
    private func convolveSeparably<Colour>(
        _ across: [Float], _ down: [Float], _ bias: Float, _ background: Colour, _ flags: vImage_Flags,
        _ destination: Self,
        _ function: (
            BufferPointer, BufferPointer, Scratch, UInt, UInt, Floats, UInt32, Floats, UInt32, Float, Colour,
            vImage_Flags
        ) -> vImage_Error,
        _ member: StaticString = #function
    ) {
        require(across.count % 2 == 1, "horizontalKernel must have an odd length, but has \(across.count)", member)
        require(down.count % 2 == 1, "verticalKernel must have an odd length, but has \(down.count)", member)
        let (columns, rows) = (UInt32(clamping: across.count), UInt32(clamping: down.count))
        map(to: destination, member) {
            function($0, $1, nil, 0, 0, across, columns, down, rows, bias, background, flags)
        }
    }

    @inline(__always)
    private func convolveFloats<Colour>(
        _ kernel: vImage.ConvolutionKernel2D<Float>, _ bias: Float?, _ background: Colour, _ flags: vImage_Flags,
        _ destination: Self,
        _ function: (
            BufferPointer, BufferPointer, Scratch, UInt, UInt, Floats, UInt32, UInt32, Float, Colour, vImage_Flags
        ) -> vImage_Error,
        _ member: StaticString = #function
    ) {
        map(to: destination, member) {
            function($0, $1, nil, 0, 0, kernel.values, kernel.rows, kernel.columns, bias ?? 0, background, flags)
        }
    }

    @inline(__always)
    private func convolveBytes<Colour>(
        _ kernel: vImage.ConvolutionKernel2D<Int16>, _ divisor: Int32?, _ bias: Int32?, _ background: Colour,
        _ flags: vImage_Flags, _ destination: Self,
        _ rounding: (
            BufferPointer, BufferPointer, Scratch, UInt, UInt, Integers, UInt32, UInt32, Int32, Colour, vImage_Flags
        ) -> vImage_Error,
        _ biased: (
            BufferPointer, BufferPointer, Scratch, UInt, UInt, Integers, UInt32, UInt32, Int32, Int32, Colour,
            vImage_Flags
        ) -> vImage_Error,
        _ member: StaticString = #function
    ) {
        let (divisor, rows, columns) = (divisor ?? kernel.sum, kernel.rows, kernel.columns)
        map(to: destination, member) {
            guard let bias else {
                return rounding($0, $1, nil, 0, 0, kernel.values, rows, columns, divisor, background, flags)
            }
            return biased($0, $1, nil, 0, 0, kernel.values, rows, columns, divisor, bias, background, flags)
        }
    }
}
