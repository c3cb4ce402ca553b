// Picking, reordering and overwriting channels.

extension vImage {
    /// Where alpha is among four channels.
    public enum ChannelOrdering: Sendable {
        case ARGB
        case RGBA
    }
}

extension vImage.PixelBuffer where Format == vImage.Interleaved8x3 {
    /// Channel i of the result is channel `permuteMap.i`. Calls `vImagePermuteChannels_RGB888`.
    public func permuteChannels(to permuteMap: (UInt8, UInt8, UInt8), destination: vImage.PixelBuffer<Format>) {
        withTupleElements(of: permuteMap) { order in
            map(to: destination) { vImagePermuteChannels_RGB888($0, $1, order, diagnosed) }
        }
    }
}

extension vImage.PixelBuffer where Format == vImage.Interleaved8x4 {
    /// Channel i of the result is channel `permuteMap.i`. Calls `vImagePermuteChannels_ARGB8888`.
    public func permuteChannels(to permuteMap: (UInt8, UInt8, UInt8, UInt8), destination: vImage.PixelBuffer<Format>) {
        withTupleElements(of: permuteMap) { order in
            map(to: destination) { vImagePermuteChannels_ARGB8888($0, $1, order, diagnosed) }
        }
    }

    /// Copies one channel, numbered from 0, with `vImageExtractChannel_ARGB8888`.
    public func extractChannel(at channelIndex: Int, destination: vImage.PixelBuffer<vImage.Planar8>) {
        map(to: destination) { vImageExtractChannel_ARGB8888($0, $1, channelIndex, diagnosed) }
    }

    /// Sets the numbered channels to those of `pixel`, with `vImageOverwriteChannelsWithPixel_ARGB8888`.
    public func overwriteChannels(
        _ channels: [UInt8], withPixel pixel: Pixel_8888, destination: vImage.PixelBuffer<Format>
    ) {
        let mask = copyMask(channels)
        withTupleElements(of: pixel) { samples in
            map(to: destination) { vImageOverwriteChannelsWithPixel_ARGB8888(samples, $0, $1, mask, diagnosed) }
        }
    }

    /// Sets the numbered channels to `scalar`, with `vImageOverwriteChannelsWithScalar_ARGB8888`.
    public func overwriteChannels(
        _ channels: [UInt8], withScalar scalar: Pixel_8, destination: vImage.PixelBuffer<Format>
    ) {
        let mask = copyMask(channels)
        map(to: destination) { vImageOverwriteChannelsWithScalar_ARGB8888(scalar, $0, $1, mask, diagnosed) }
    }

    /// Takes the numbered channels from `buffer`, with `vImageSelectChannels_ARGB8888`.
    public func overwriteChannels(
        _ channels: [UInt8], withInterleavedBuffer buffer: vImage.PixelBuffer<Format>,
        destination: vImage.PixelBuffer<Format>
    ) {
        let mask = copyMask(channels)
        combine(with: buffer, "buffer", to: destination) { vImageSelectChannels_ARGB8888($0, $1, $2, mask, diagnosed) }
    }

    /// Sets each numbered channel to the plane `buffer`, with `vImageOverwriteChannels_ARGB8888`.
    public func overwriteChannels(
        _ channels: [UInt8], withPlanarBuffer buffer: vImage.PixelBuffer<vImage.Planar8>,
        destination: vImage.PixelBuffer<Format>
    ) {
        let mask = copyMask(channels)
        combine(with: buffer, "buffer", to: destination) {
            vImageOverwriteChannels_ARGB8888($0, $1, $2, mask, diagnosed)
        }
    }

    /// Drops alpha, with `vImageConvert_ARGB8888toRGB888` or `vImageConvert_RGBA8888toRGB888`.
    public func convert(
        to destination: vImage.PixelBuffer<vImage.Interleaved8x3>, channelOrdering: vImage.ChannelOrdering
    ) {
        let function: PlainFunction =
            channelOrdering == .ARGB ? vImageConvert_ARGB8888toRGB888 : vImageConvert_RGBA8888toRGB888
        map(to: destination) { function($0, $1, diagnosed) }
    }
}

extension vImage.PixelBuffer where Format == vImage.Interleaved16Ux4 {
    /// Channel i of the result is channel `permuteMap.i`. Calls `vImagePermuteChannels_ARGB16U`.
    public func permuteChannels(to permuteMap: (UInt8, UInt8, UInt8, UInt8), destination: vImage.PixelBuffer<Format>) {
        withTupleElements(of: permuteMap) { order in
            map(to: destination) { vImagePermuteChannels_ARGB16U($0, $1, order, diagnosed) }
        }
    }

    /// Copies one channel, numbered from 0, with `vImageExtractChannel_ARGB16U`.
    public func extractChannel(at channelIndex: Int, destination: vImage.PixelBuffer<vImage.Planar16U>) {
        map(to: destination) { vImageExtractChannel_ARGB16U($0, $1, channelIndex, diagnosed) }
    }

    /// Sets the numbered channels to those of `pixel`, with `vImageOverwriteChannelsWithPixel_ARGB16U`.
    public func overwriteChannels(
        _ channels: [UInt8], withPixel pixel: Pixel_ARGB_16U, destination: vImage.PixelBuffer<Format>
    ) {
        let mask = copyMask(channels)
        withTupleElements(of: pixel) { samples in
            map(to: destination) { vImageOverwriteChannelsWithPixel_ARGB16U(samples, $0, $1, mask, diagnosed) }
        }
    }
}

extension vImage.PixelBuffer where Format == vImage.Interleaved16Fx4 {
    /// Channel i of the result is channel `permuteMap.i`. Calls `vImagePermuteChannels_ARGB16F`.
    public func permuteChannels(to permuteMap: (UInt8, UInt8, UInt8, UInt8), destination: vImage.PixelBuffer<Format>) {
        withTupleElements(of: permuteMap) { order in
            map(to: destination) { vImagePermuteChannels_ARGB16F($0, $1, order, diagnosed) }
        }
    }
}

extension vImage.PixelBuffer where Format == vImage.InterleavedFx4 {
    /// Channel i of the result is channel `permuteMap.i`. Calls `vImagePermuteChannels_ARGBFFFF`.
    public func permuteChannels(to permuteMap: (UInt8, UInt8, UInt8, UInt8), destination: vImage.PixelBuffer<Format>) {
        withTupleElements(of: permuteMap) { order in
            map(to: destination) { vImagePermuteChannels_ARGBFFFF($0, $1, order, diagnosed) }
        }
    }

    /// Copies one channel, numbered from 0, with `vImageExtractChannel_ARGBFFFF`.
    public func extractChannel(at channelIndex: Int, destination: vImage.PixelBuffer<vImage.PlanarF>) {
        map(to: destination) { vImageExtractChannel_ARGBFFFF($0, $1, channelIndex, diagnosed) }
    }

    /// Sets the numbered channels to those of `pixel`, with `vImageOverwriteChannelsWithPixel_ARGBFFFF`.
    public func overwriteChannels(
        _ channels: [UInt8], withPixel pixel: Pixel_FFFF, destination: vImage.PixelBuffer<Format>
    ) {
        let mask = copyMask(channels)
        withTupleElements(of: pixel) { samples in
            map(to: destination) { vImageOverwriteChannelsWithPixel_ARGBFFFF(samples, $0, $1, mask, diagnosed) }
        }
    }

    /// Sets the numbered channels to `scalar`, with `vImageOverwriteChannelsWithScalar_ARGBFFFF`.
    public func overwriteChannels(
        _ channels: [UInt8], withScalar scalar: Pixel_F, destination: vImage.PixelBuffer<Format>
    ) {
        let mask = copyMask(channels)
        map(to: destination) { vImageOverwriteChannelsWithScalar_ARGBFFFF(scalar, $0, $1, mask, diagnosed) }
    }

    /// Takes the numbered channels from `buffer`, with `vImageSelectChannels_ARGBFFFF`.
    public func overwriteChannels(
        _ channels: [UInt8], withInterleavedBuffer buffer: vImage.PixelBuffer<Format>,
        destination: vImage.PixelBuffer<Format>
    ) {
        let mask = copyMask(channels)
        combine(with: buffer, "buffer", to: destination) { vImageSelectChannels_ARGBFFFF($0, $1, $2, mask, diagnosed) }
    }

    /// Sets each numbered channel to the plane `buffer`, with `vImageOverwriteChannels_ARGBFFFF`.
    public func overwriteChannels(
        _ channels: [UInt8], withPlanarBuffer buffer: vImage.PixelBuffer<vImage.PlanarF>,
        destination: vImage.PixelBuffer<Format>
    ) {
        let mask = copyMask(channels)
        combine(with: buffer, "buffer", to: destination) {
            vImageOverwriteChannels_ARGBFFFF($0, $1, $2, mask, diagnosed)
        }
    }

    /// Drops alpha, with `vImageConvert_ARGBFFFFtoRGBFFF` or `vImageConvert_RGBAFFFFtoRGBFFF`.
    public func convert(
        to destination: vImage.PixelBuffer<vImage.InterleavedFx3>, channelOrdering: vImage.ChannelOrdering
    ) {
        let function: PlainFunction =
            channelOrdering == .ARGB ? vImageConvert_ARGBFFFFtoRGBFFF : vImageConvert_RGBAFFFFtoRGBFFF
        map(to: destination) { function($0, $1, diagnosed) }
    }
}

extension vImage.PixelBuffer where Format == vImage.Planar8 {
    /// Fills the buffer, with `vImageOverwriteChannelsWithScalar_Planar8`.
    public func overwriteChannels(withScalar scalar: Pixel_8) {
        use { vImageOverwriteChannelsWithScalar_Planar8(scalar, $0, diagnosed) }
    }
}

extension vImage.PixelBuffer where Format == vImage.Planar16F {
    /// Fills the buffer, with `vImageOverwriteChannelsWithScalar_Planar16F`.
    public func overwriteChannels(withScalar scalar: Pixel_16F) {
        use { vImageOverwriteChannelsWithScalar_Planar16F(scalar, $0, diagnosed) }
    }
}

extension vImage.PixelBuffer where Format == vImage.PlanarF {
    /// Fills the buffer, with `vImageOverwriteChannelsWithScalar_PlanarF`.
    public func overwriteChannels(withScalar scalar: Pixel_F) {
        use { vImageOverwriteChannelsWithScalar_PlanarF(scalar, $0, diagnosed) }
    }
}

/// The C functions have the first channel in the highest of four bits.
private func copyMask(_ channels: [UInt8], _ member: StaticString = #function) -> UInt8 {
    require(channels.allSatisfy { $0 < 4 }, "channels must each be from 0 to 3, but are \(channels)", member)
    return channels.reduce(0) { $0 | 8 >> $1 }
}
