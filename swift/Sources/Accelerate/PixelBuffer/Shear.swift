// Pixels from outside the source are `backgroundColor`. If that is nil, the source's edges are extended.

extension vImage {
    public enum ShearDirection: Sendable {
        case vertical
        case horizontal
    }
}

extension vImage.PixelBuffer where Format == vImage.Planar8 {
    /// Calls `vImageHorizontalShearD_Planar8` or `vImageVerticalShearD_Planar8`.
    public func shear<T: BinaryFloatingPoint>(
        direction: vImage.ShearDirection, translate: T, slope: T, resamplingFilter: ResamplingFilter,
        backgroundColor: Pixel_8? = Pixel_8(0), destination: vImage.PixelBuffer<Format>
    ) {
        let function = direction == .horizontal ? vImageHorizontalShearD_Planar8 : vImageVerticalShearD_Planar8
        resample(to: destination) {
            function(
                $0, $1, 0, 0, widened(translate), widened(slope), resamplingFilter, backgroundColor ?? 0,
                edgeFlags(backgroundColor))
        }
    }
}

extension vImage.PixelBuffer where Format == vImage.Planar16U {
    /// Calls `vImageHorizontalShear_Planar16U` or `vImageVerticalShear_Planar16U`.
    public func shear(
        direction: vImage.ShearDirection, translate: Float, slope: Float, resamplingFilter: ResamplingFilter,
        backgroundColor: Pixel_16U? = Pixel_16U(0), destination: vImage.PixelBuffer<Format>
    ) {
        let function = direction == .horizontal ? vImageHorizontalShear_Planar16U : vImageVerticalShear_Planar16U
        resample(to: destination) {
            function($0, $1, 0, 0, translate, slope, resamplingFilter, backgroundColor ?? 0, edgeFlags(backgroundColor))
        }
    }
}

extension vImage.PixelBuffer where Format == vImage.Planar16F {
    /// Calls `vImageHorizontalShearD_Planar16F` or `vImageVerticalShearD_Planar16F`.
    public func shear<T: BinaryFloatingPoint>(
        direction: vImage.ShearDirection, translate: T, slope: T, resamplingFilter: ResamplingFilter,
        backgroundColor: Pixel_16F? = Pixel_16F(0), useFloat16Accumulator: Bool = false,
        destination: vImage.PixelBuffer<Format>
    ) {
        let function = direction == .horizontal ? vImageHorizontalShearD_Planar16F : vImageVerticalShearD_Planar16F
        resample(to: destination) {
            function(
                $0, $1, 0, 0, widened(translate), widened(slope), resamplingFilter, backgroundColor ?? 0,
                edgeFlags(backgroundColor) | accumulator(useFloat16Accumulator))
        }
    }
}

extension vImage.PixelBuffer where Format == vImage.PlanarF {
    /// Calls `vImageHorizontalShearD_PlanarF` or `vImageVerticalShearD_PlanarF`.
    public func shear<T: BinaryFloatingPoint>(
        direction: vImage.ShearDirection, translate: T, slope: T, resamplingFilter: ResamplingFilter,
        backgroundColor: Pixel_F? = Pixel_F(0), destination: vImage.PixelBuffer<Format>
    ) {
        let function = direction == .horizontal ? vImageHorizontalShearD_PlanarF : vImageVerticalShearD_PlanarF
        resample(to: destination) {
            function(
                $0, $1, 0, 0, widened(translate), widened(slope), resamplingFilter, backgroundColor ?? 0,
                edgeFlags(backgroundColor))
        }
    }
}

extension vImage.PixelBuffer where Format == vImage.Interleaved8x2 {
    /// Calls `vImageHorizontalShear_CbCr8` or `vImageVerticalShear_CbCr8`.
    public func shear(
        direction: vImage.ShearDirection, translate: Float, slope: Float, resamplingFilter: ResamplingFilter,
        backgroundColor: Pixel_88? = (0, 0), destination: vImage.PixelBuffer<Format>
    ) {
        let function = direction == .horizontal ? vImageHorizontalShear_CbCr8 : vImageVerticalShear_CbCr8
        withColour(backgroundColor) { colour in
            resample(to: destination) {
                function($0, $1, 0, 0, translate, slope, resamplingFilter, colour, edgeFlags(backgroundColor))
            }
        }
    }
}

extension vImage.PixelBuffer where Format == vImage.Interleaved16Ux2 {
    /// Calls `vImageHorizontalShearD_CbCr16U` or `vImageVerticalShearD_CbCr16U`.
    public func shear<T: BinaryFloatingPoint>(
        direction: vImage.ShearDirection, translate: T, slope: T, resamplingFilter: ResamplingFilter,
        backgroundColor: Pixel_16U16U? = (0, 0), destination: vImage.PixelBuffer<Format>
    ) {
        let function = direction == .horizontal ? vImageHorizontalShearD_CbCr16U : vImageVerticalShearD_CbCr16U
        withColour(backgroundColor) { colour in
            resample(to: destination) {
                function(
                    $0, $1, 0, 0, widened(translate), widened(slope), resamplingFilter, colour,
                    edgeFlags(backgroundColor)
                )
            }
        }
    }
}

extension vImage.PixelBuffer where Format == vImage.Interleaved16Fx2 {
    /// Calls `vImageHorizontalShearD_CbCr16F` or `vImageVerticalShearD_CbCr16F`.
    public func shear<T: BinaryFloatingPoint>(
        direction: vImage.ShearDirection, translate: T, slope: T, resamplingFilter: ResamplingFilter,
        backgroundColor: Pixel_16F16F? = (0, 0), useFloat16Accumulator: Bool = false,
        destination: vImage.PixelBuffer<Format>
    ) {
        let function = direction == .horizontal ? vImageHorizontalShearD_CbCr16F : vImageVerticalShearD_CbCr16F
        withColour(backgroundColor) { colour in
            resample(to: destination) {
                function(
                    $0, $1, 0, 0, widened(translate), widened(slope), resamplingFilter, colour,
                    edgeFlags(backgroundColor) | accumulator(useFloat16Accumulator))
            }
        }
    }
}

extension vImage.PixelBuffer where Format == vImage.Interleaved8x4 {
    /// Calls `vImageHorizontalShearD_ARGB8888` or `vImageVerticalShearD_ARGB8888`.
    public func shear<T: BinaryFloatingPoint>(
        direction: vImage.ShearDirection, translate: T, slope: T, resamplingFilter: ResamplingFilter,
        backgroundColor: Pixel_8888? = (0, 0, 0, 0), destination: vImage.PixelBuffer<Format>
    ) {
        let function = direction == .horizontal ? vImageHorizontalShearD_ARGB8888 : vImageVerticalShearD_ARGB8888
        withColour(backgroundColor) { colour in
            resample(to: destination) {
                function(
                    $0, $1, 0, 0, widened(translate), widened(slope), resamplingFilter, colour,
                    edgeFlags(backgroundColor)
                )
            }
        }
    }
}

extension vImage.PixelBuffer where Format == vImage.Interleaved16Ux4 {
    /// Calls `vImageHorizontalShearD_ARGB16U` or `vImageVerticalShearD_ARGB16U`.
    public func shear<T: BinaryFloatingPoint>(
        direction: vImage.ShearDirection, translate: T, slope: T, resamplingFilter: ResamplingFilter,
        backgroundColor: Pixel_ARGB_16U? = (0, 0, 0, 0), destination: vImage.PixelBuffer<Format>
    ) {
        let function = direction == .horizontal ? vImageHorizontalShearD_ARGB16U : vImageVerticalShearD_ARGB16U
        withColour(backgroundColor) { colour in
            resample(to: destination) {
                function(
                    $0, $1, 0, 0, widened(translate), widened(slope), resamplingFilter, colour,
                    edgeFlags(backgroundColor)
                )
            }
        }
    }
}

extension vImage.PixelBuffer where Format == vImage.Interleaved16Fx4 {
    /// Calls `vImageHorizontalShearD_ARGB16F` or `vImageVerticalShearD_ARGB16F`.
    public func shear<T: BinaryFloatingPoint>(
        direction: vImage.ShearDirection, translate: T, slope: T, resamplingFilter: ResamplingFilter,
        backgroundColor: Pixel_ARGB_16F? = (0, 0, 0, 0), useFloat16Accumulator: Bool = false,
        destination: vImage.PixelBuffer<Format>
    ) {
        let function = direction == .horizontal ? vImageHorizontalShearD_ARGB16F : vImageVerticalShearD_ARGB16F
        withColour(backgroundColor) { colour in
            resample(to: destination) {
                function(
                    $0, $1, 0, 0, widened(translate), widened(slope), resamplingFilter, colour,
                    edgeFlags(backgroundColor) | accumulator(useFloat16Accumulator))
            }
        }
    }
}

extension vImage.PixelBuffer where Format == vImage.InterleavedFx4 {
    /// Calls `vImageHorizontalShearD_ARGBFFFF` or `vImageVerticalShearD_ARGBFFFF`.
    public func shear<T: BinaryFloatingPoint>(
        direction: vImage.ShearDirection, translate: T, slope: T, resamplingFilter: ResamplingFilter,
        backgroundColor: Pixel_FFFF? = (0, 0, 0, 0), destination: vImage.PixelBuffer<Format>
    ) {
        let function = direction == .horizontal ? vImageHorizontalShearD_ARGBFFFF : vImageVerticalShearD_ARGBFFFF
        withColour(backgroundColor) { colour in
            resample(to: destination) {
                function(
                    $0, $1, 0, 0, widened(translate), widened(slope), resamplingFilter, colour,
                    edgeFlags(backgroundColor)
                )
            }
        }
    }
}

/// The generic conversion is slow, so the usual types have their own copies.
@_specialize(where T == Float)
@_specialize(where T == Double)
@inline(never)
private func widened<T: BinaryFloatingPoint>(_ value: T) -> Double {
    Double(value)
}
