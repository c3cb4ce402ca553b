extension vImage {
    public enum ReflectionAxis: Sendable {
        /// The top and the bottom trade places.
        case vertical
        /// The left and the right trade places.
        case horizontal
    }
}

extension vImage.PixelBuffer where Format == vImage.Planar8 {
    /// Resamples to the size of `destination`, with `vImageScale_Planar8`.
    public func scale(destination: vImage.PixelBuffer<Format>) {
        resample(to: destination) { vImageScale_Planar8($0, $1, nil, diagnosed) }
    }

    /// Calls `vImageHorizontalReflect_Planar8` or `vImageVerticalReflect_Planar8`.
    public func reflect(over axis: vImage.ReflectionAxis, destination: vImage.PixelBuffer<Format>) {
        let function = axis == .horizontal ? vImageHorizontalReflect_Planar8 : vImageVerticalReflect_Planar8
        map(to: destination) { function($0, $1, diagnosed) }
    }
}

extension vImage.PixelBuffer where Format == vImage.Planar16U {
    /// Resamples to the size of `destination`, with `vImageScale_Planar16U`.
    public func scale(destination: vImage.PixelBuffer<Format>) {
        resample(to: destination) { vImageScale_Planar16U($0, $1, nil, diagnosed) }
    }
}

extension vImage.PixelBuffer where Format == vImage.Planar16F {
    /// Resamples to the size of `destination`, with `vImageScale_Planar16F`.
    public func scale(useFloat16Accumulator: Bool = false, destination: vImage.PixelBuffer<Format>) {
        resample(to: destination) { vImageScale_Planar16F($0, $1, nil, diagnosed | accumulator(useFloat16Accumulator)) }
    }

    /// Calls `vImageHorizontalReflect_Planar16F` or `vImageVerticalReflect_Planar16F`.
    public func reflect(over axis: vImage.ReflectionAxis, destination: vImage.PixelBuffer<Format>) {
        let function = axis == .horizontal ? vImageHorizontalReflect_Planar16F : vImageVerticalReflect_Planar16F
        map(to: destination) { function($0, $1, diagnosed) }
    }
}

extension vImage.PixelBuffer where Format == vImage.PlanarF {
    /// Resamples to the size of `destination`, with `vImageScale_PlanarF`.
    public func scale(destination: vImage.PixelBuffer<Format>) {
        resample(to: destination) { vImageScale_PlanarF($0, $1, nil, diagnosed) }
    }

    /// Calls `vImageHorizontalReflect_PlanarF` or `vImageVerticalReflect_PlanarF`.
    public func reflect(over axis: vImage.ReflectionAxis, destination: vImage.PixelBuffer<Format>) {
        let function = axis == .horizontal ? vImageHorizontalReflect_PlanarF : vImageVerticalReflect_PlanarF
        map(to: destination) { function($0, $1, diagnosed) }
    }
}

extension vImage.PixelBuffer where Format == vImage.Interleaved8x2 {
    /// Resamples to the size of `destination`, with `vImageScale_CbCr8`.
    public func scale(destination: vImage.PixelBuffer<Format>) {
        resample(to: destination) { vImageScale_CbCr8($0, $1, nil, diagnosed) }
    }
}

extension vImage.PixelBuffer where Format == vImage.Interleaved16Ux2 {
    /// Resamples to the size of `destination`, with `vImageScale_CbCr16U`.
    public func scale(destination: vImage.PixelBuffer<Format>) {
        resample(to: destination) { vImageScale_CbCr16U($0, $1, nil, diagnosed) }
    }
}

extension vImage.PixelBuffer where Format == vImage.Interleaved16Fx2 {
    /// Resamples to the size of `destination`, with `vImageScale_CbCr16F`.
    public func scale(useFloat16Accumulator: Bool = false, destination: vImage.PixelBuffer<Format>) {
        resample(to: destination) { vImageScale_CbCr16F($0, $1, nil, diagnosed | accumulator(useFloat16Accumulator)) }
    }

    /// Calls `vImageHorizontalReflect_CbCr16F` or `vImageVerticalReflect_CbCr16F`.
    public func reflect(over axis: vImage.ReflectionAxis, destination: vImage.PixelBuffer<Format>) {
        let function = axis == .horizontal ? vImageHorizontalReflect_CbCr16F : vImageVerticalReflect_CbCr16F
        map(to: destination) { function($0, $1, diagnosed) }
    }
}

extension vImage.PixelBuffer where Format == vImage.Interleaved8x4 {
    /// Resamples to the size of `destination`, with `vImageScale_ARGB8888`.
    public func scale(destination: vImage.PixelBuffer<Format>) {
        resample(to: destination) { vImageScale_ARGB8888($0, $1, nil, diagnosed) }
    }

    /// Calls `vImageHorizontalReflect_ARGB8888` or `vImageVerticalReflect_ARGB8888`.
    public func reflect(over axis: vImage.ReflectionAxis, destination: vImage.PixelBuffer<Format>) {
        let function = axis == .horizontal ? vImageHorizontalReflect_ARGB8888 : vImageVerticalReflect_ARGB8888
        map(to: destination) { function($0, $1, diagnosed) }
    }
}

extension vImage.PixelBuffer where Format == vImage.Interleaved16Ux4 {
    /// Resamples to the size of `destination`, with `vImageScale_ARGB16U`.
    public func scale(destination: vImage.PixelBuffer<Format>) {
        resample(to: destination) { vImageScale_ARGB16U($0, $1, nil, diagnosed) }
    }

    /// Calls `vImageHorizontalReflect_ARGB16U` or `vImageVerticalReflect_ARGB16U`.
    public func reflect(over axis: vImage.ReflectionAxis, destination: vImage.PixelBuffer<Format>) {
        let function = axis == .horizontal ? vImageHorizontalReflect_ARGB16U : vImageVerticalReflect_ARGB16U
        map(to: destination) { function($0, $1, diagnosed) }
    }
}

extension vImage.PixelBuffer where Format == vImage.Interleaved16Fx4 {
    /// Resamples to the size of `destination`, with `vImageScale_ARGB16F`.
    public func scale(useFloat16Accumulator: Bool = false, destination: vImage.PixelBuffer<Format>) {
        resample(to: destination) { vImageScale_ARGB16F($0, $1, nil, diagnosed | accumulator(useFloat16Accumulator)) }
    }

    /// Calls `vImageHorizontalReflect_ARGB16F` or `vImageVerticalReflect_ARGB16F`.
    public func reflect(over axis: vImage.ReflectionAxis, destination: vImage.PixelBuffer<Format>) {
        let function = axis == .horizontal ? vImageHorizontalReflect_ARGB16F : vImageVerticalReflect_ARGB16F
        map(to: destination) { function($0, $1, diagnosed) }
    }
}

extension vImage.PixelBuffer where Format == vImage.InterleavedFx4 {
    /// Resamples to the size of `destination`, with `vImageScale_ARGBFFFF`.
    public func scale(destination: vImage.PixelBuffer<Format>) {
        resample(to: destination) { vImageScale_ARGBFFFF($0, $1, nil, diagnosed) }
    }

    /// Calls `vImageHorizontalReflect_ARGBFFFF` or `vImageVerticalReflect_ARGBFFFF`.
    public func reflect(over axis: vImage.ReflectionAxis, destination: vImage.PixelBuffer<Format>) {
        let function = axis == .horizontal ? vImageHorizontalReflect_ARGBFFFF : vImageVerticalReflect_ARGBFFFF
        map(to: destination) { function($0, $1, diagnosed) }
    }
}
