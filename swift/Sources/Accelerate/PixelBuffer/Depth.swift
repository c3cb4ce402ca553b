// Changes of sample type. Black and white are kept: 255, 65535 and 1.0 stand for each other. Integers saturate.

extension vImage.PixelBuffer where Format == vImage.Planar8 {
    /// Calls `vImageConvert_Planar8toPlanarF`.
    public func convert(to destination: vImage.PixelBuffer<vImage.PlanarF>) {
        mapSamples(to: destination) { vImageConvert_Planar8toPlanarF($0, $1, 1, 0, diagnosed) }
    }

    /// Calls `vImageConvert_Planar8toPlanar16F`.
    public func convert(to destination: vImage.PixelBuffer<vImage.Planar16F>) {
        mapSamples(to: destination) { vImageConvert_Planar8toPlanar16F($0, $1, diagnosed) }
    }
}

extension vImage.PixelBuffer where Format == vImage.PlanarF {
    /// Calls `vImageConvert_PlanarFtoPlanar8`.
    public func convert(to destination: vImage.PixelBuffer<vImage.Planar8>) {
        mapSamples(to: destination) { vImageConvert_PlanarFtoPlanar8($0, $1, 1, 0, diagnosed) }
    }

    /// Calls `vImageConvert_PlanarFtoPlanar16F`.
    public func convert(to destination: vImage.PixelBuffer<vImage.Planar16F>) {
        mapSamples(to: destination) { vImageConvert_PlanarFtoPlanar16F($0, $1, diagnosed) }
    }
}

extension vImage.PixelBuffer where Format == vImage.Planar16F {
    /// Calls `vImageConvert_16Fto16U`.
    public func convert(to destination: vImage.PixelBuffer<vImage.Planar16U>) {
        mapSamples(to: destination) { vImageConvert_16Fto16U($0, $1, diagnosed) }
    }

    /// Calls `vImageConvert_Planar16FtoPlanar8`.
    public func convert(to destination: vImage.PixelBuffer<vImage.Planar8>) {
        mapSamples(to: destination) { vImageConvert_Planar16FtoPlanar8($0, $1, diagnosed) }
    }

    /// Calls `vImageConvert_Planar16FtoPlanarF`.
    public func convert(to destination: vImage.PixelBuffer<vImage.PlanarF>) {
        mapSamples(to: destination) { vImageConvert_Planar16FtoPlanarF($0, $1, diagnosed) }
    }
}

extension vImage.PixelBuffer where Format == vImage.Planar16U {
    /// Calls `vImageConvert_16Uto16F`.
    public func convert(to destination: vImage.PixelBuffer<vImage.Planar16F>) {
        mapSamples(to: destination) { vImageConvert_16Uto16F($0, $1, diagnosed) }
    }
}

extension vImage.PixelBuffer where Format == vImage.Interleaved8x2 {
    /// Calls `vImageConvert_Planar8toPlanar16F`.
    public func convert(to destination: vImage.PixelBuffer<vImage.Interleaved16Fx2>) {
        mapSamples(to: destination) { vImageConvert_Planar8toPlanar16F($0, $1, diagnosed) }
    }
}

extension vImage.PixelBuffer where Format == vImage.InterleavedFx2 {
    /// Calls `vImageConvert_PlanarFtoPlanar16F`.
    public func convert(to destination: vImage.PixelBuffer<vImage.Interleaved16Fx2>) {
        mapSamples(to: destination) { vImageConvert_PlanarFtoPlanar16F($0, $1, diagnosed) }
    }
}

extension vImage.PixelBuffer where Format == vImage.Interleaved16Ux2 {
    /// Calls `vImageConvert_16Uto16F`.
    public func convert(to destination: vImage.PixelBuffer<vImage.Interleaved16Fx2>) {
        mapSamples(to: destination) { vImageConvert_16Uto16F($0, $1, diagnosed) }
    }
}

extension vImage.PixelBuffer where Format == vImage.Interleaved16Fx2 {
    /// Calls `vImageConvert_Planar16FtoPlanar8`.
    public func convert(to destination: vImage.PixelBuffer<vImage.Interleaved8x2>) {
        mapSamples(to: destination) { vImageConvert_Planar16FtoPlanar8($0, $1, diagnosed) }
    }

    /// Calls `vImageConvert_16Fto16U`.
    public func convert(to destination: vImage.PixelBuffer<vImage.Interleaved16Ux2>) {
        mapSamples(to: destination) { vImageConvert_16Fto16U($0, $1, diagnosed) }
    }

    /// Calls `vImageConvert_Planar16FtoPlanarF`.
    public func convert(to destination: vImage.PixelBuffer<vImage.InterleavedFx2>) {
        mapSamples(to: destination) { vImageConvert_Planar16FtoPlanarF($0, $1, diagnosed) }
    }
}

extension vImage.PixelBuffer where Format == vImage.Interleaved8x3 {
    /// Calls `vImageConvert_Planar8toPlanarF`.
    public func convert(to destination: vImage.PixelBuffer<vImage.InterleavedFx3>) {
        mapSamples(to: destination) { vImageConvert_Planar8toPlanarF($0, $1, 1, 0, diagnosed) }
    }
}

extension vImage.PixelBuffer where Format == vImage.InterleavedFx3 {
    /// Calls `vImageConvert_PlanarFtoPlanar8`.
    public func convert(to destination: vImage.PixelBuffer<vImage.Interleaved8x3>) {
        mapSamples(to: destination) { vImageConvert_PlanarFtoPlanar8($0, $1, 1, 0, diagnosed) }
    }
}

extension vImage.PixelBuffer where Format == vImage.Interleaved8x4 {
    /// Calls `vImageConvert_Planar8toPlanarF`.
    public func convert(to destination: vImage.PixelBuffer<vImage.InterleavedFx4>) {
        mapSamples(to: destination) { vImageConvert_Planar8toPlanarF($0, $1, 1, 0, diagnosed) }
    }

    /// Calls `vImageConvert_Planar8toPlanar16F`.
    public func convert(to destination: vImage.PixelBuffer<vImage.Interleaved16Fx4>) {
        mapSamples(to: destination) { vImageConvert_Planar8toPlanar16F($0, $1, diagnosed) }
    }

    /// Calls `vImageConvert_Planar8To16U`.
    public func convert(to destination: vImage.PixelBuffer<vImage.Interleaved16Ux4>) {
        mapSamples(to: destination) { vImageConvert_Planar8To16U($0, $1, diagnosed) }
    }
}

extension vImage.PixelBuffer where Format == vImage.InterleavedFx4 {
    /// Calls `vImageConvert_PlanarFtoPlanar8`.
    public func convert(to destination: vImage.PixelBuffer<vImage.Interleaved8x4>) {
        mapSamples(to: destination) { vImageConvert_PlanarFtoPlanar8($0, $1, 1, 0, diagnosed) }
    }

    /// Calls `vImageConvert_PlanarFtoPlanar16F`.
    public func convert(to destination: vImage.PixelBuffer<vImage.Interleaved16Fx4>) {
        mapSamples(to: destination) { vImageConvert_PlanarFtoPlanar16F($0, $1, diagnosed) }
    }

    /// Calls `vImageConvert_FTo16U`.
    public func convert(to destination: vImage.PixelBuffer<vImage.Interleaved16Ux4>) {
        mapSamples(to: destination) { vImageConvert_FTo16U($0, $1, 0, 1 / 65535, diagnosed) }
    }
}

extension vImage.PixelBuffer where Format == vImage.Interleaved16Fx4 {
    /// Calls `vImageConvert_Planar16FtoPlanar8`.
    public func convert(to destination: vImage.PixelBuffer<vImage.Interleaved8x4>) {
        mapSamples(to: destination) { vImageConvert_Planar16FtoPlanar8($0, $1, diagnosed) }
    }

    /// Calls `vImageConvert_Planar16FtoPlanarF`.
    public func convert(to destination: vImage.PixelBuffer<vImage.InterleavedFx4>) {
        mapSamples(to: destination) { vImageConvert_Planar16FtoPlanarF($0, $1, diagnosed) }
    }

    /// Calls `vImageConvert_16Fto16U`.
    public func convert(to destination: vImage.PixelBuffer<vImage.Interleaved16Ux4>) {
        mapSamples(to: destination) { vImageConvert_16Fto16U($0, $1, diagnosed) }
    }
}

extension vImage.PixelBuffer where Format == vImage.Interleaved16Ux4 {
    /// Calls `vImageConvert_16Uto16F`.
    public func convert(to destination: vImage.PixelBuffer<vImage.Interleaved16Fx4>) {
        mapSamples(to: destination) { vImageConvert_16Uto16F($0, $1, diagnosed) }
    }

    /// Calls `vImageConvert_16UToF`.
    public func convert(to destination: vImage.PixelBuffer<vImage.InterleavedFx4>) {
        mapSamples(to: destination) { vImageConvert_16UToF($0, $1, 0, 1 / 65535, diagnosed) }
    }

    /// Calls `vImageConvert_16UToPlanar8`.
    public func convert(to destination: vImage.PixelBuffer<vImage.Interleaved8x4>) {
        mapSamples(to: destination) { vImageConvert_16UToPlanar8($0, $1, diagnosed) }
    }
}

extension vImage.PixelBuffer where Format: StaticPixelFormat, Format.ComponentType == Float {
    /// Limits every sample to `bounds`, with `vImageClip_PlanarF`.
    public func clip(to bounds: ClosedRange<Float>, destination: vImage.PixelBuffer<Format>) {
        mapSamples(to: destination) { vImageClip_PlanarF($0, $1, bounds.upperBound, bounds.lowerBound, diagnosed) }
    }
}
