extension vImage {
    /// How `premultipliedAlphaBlend` mixes two colours.
    public enum BlendMode: Sendable {
        case multiply
        case screen
        case darken
        case lighten
    }

    /// Which layers of `alphaComposite` are premultiplied.
    public enum CompositeMode<ComponentType> {
        case nonpremultiplied
        case premultiplied
        /// The top is not premultiplied. The bottom and the result are.
        case nonpremultipliedToPremultiplied
        /// As `premultiplied`, with the top first faded by this alpha.
        case premultipliedWithConstantAlpha(ComponentType)
    }
}

extension vImage.CompositeMode: Sendable where ComponentType: Sendable {}

extension vImage.PixelBuffer where Format == vImage.Planar8 {
    /// Multiplies each sample by its alpha, in place, with `vImagePremultiplyData_Planar8`.
    public func premultiply(alpha: vImage.PixelBuffer<Format>) {
        combine(with: alpha, "alpha", to: self) { vImagePremultiplyData_Planar8($1, $0, $2, diagnosed) }
    }

    /// Divides each sample by its alpha, in place, with `vImageUnpremultiplyData_Planar8`.
    public func unpremultiply(alpha: vImage.PixelBuffer<Format>) {
        combine(with: alpha, "alpha", to: self) { vImageUnpremultiplyData_Planar8($1, $0, $2, diagnosed) }
    }
}

extension vImage.PixelBuffer where Format == vImage.PlanarF {
    /// Multiplies each sample by its alpha, in place, with `vImagePremultiplyData_PlanarF`.
    public func premultiply(alpha: vImage.PixelBuffer<Format>) {
        combine(with: alpha, "alpha", to: self) { vImagePremultiplyData_PlanarF($1, $0, $2, diagnosed) }
    }

    /// Divides each sample by its alpha, in place, with `vImageUnpremultiplyData_PlanarF`.
    public func unpremultiply(alpha: vImage.PixelBuffer<Format>) {
        combine(with: alpha, "alpha", to: self) { vImageUnpremultiplyData_PlanarF($1, $0, $2, diagnosed) }
    }
}

extension vImage.PixelBuffer where Format == vImage.Interleaved16Fx4 {
    /// Multiplies RGBA colours by their alpha, in place, with `vImagePremultiplyData_RGBA16F`.
    public func premultiply() {
        use { vImagePremultiplyData_RGBA16F($0, $0, diagnosed) }
    }

    /// Divides RGBA colours by their alpha, in place, with `vImageUnpremultiplyData_RGBA16F`.
    public func unpremultiply() {
        use { vImageUnpremultiplyData_RGBA16F($0, $0, diagnosed) }
    }
}

extension vImage.PixelBuffer where Format == vImage.Interleaved8x4 {
    /// Multiplies colours by their alpha, in place, with `vImagePremultiplyData_ARGB8888` or `_RGBA8888`.
    public func premultiply(channelOrdering: vImage.ChannelOrdering) {
        let function = channelOrdering == .ARGB ? vImagePremultiplyData_ARGB8888 : vImagePremultiplyData_RGBA8888
        use { function($0, $0, diagnosed) }
    }

    /// Divides colours by their alpha, in place, with `vImageUnpremultiplyData_ARGB8888` or `_RGBA8888`.
    public func unpremultiply(channelOrdering: vImage.ChannelOrdering) {
        let function = channelOrdering == .ARGB ? vImageUnpremultiplyData_ARGB8888 : vImageUnpremultiplyData_RGBA8888
        use { function($0, $0, diagnosed) }
    }

    /// Puts the pixels over an opaque colour, with `vImageFlatten_ARGB8888ToRGB888` or `_RGBA8888ToRGB888`.
    /// `backgroundColor` has the same order of channels.
    public func flatten(
        channelOrdering: vImage.ChannelOrdering, backgroundColor: Pixel_8888, isPremultiplied: Bool,
        destination: vImage.PixelBuffer<vImage.Interleaved8x3>
    ) {
        let function = channelOrdering == .ARGB ? vImageFlatten_ARGB8888ToRGB888 : vImageFlatten_RGBA8888ToRGB888
        withTupleElements(of: backgroundColor) { colour in
            map(to: destination) { function($0, $1, colour, isPremultiplied, diagnosed) }
        }
    }

    /// Puts `topLayer` over this buffer. Both are ARGB. Calls `vImageAlphaBlend_ARGB8888` or its form for the mode.
    public func alphaComposite(
        _ compositeMode: vImage.CompositeMode<Pixel_8>, topLayer: vImage.PixelBuffer<Format>,
        destination: vImage.PixelBuffer<Format>
    ) {
        combine(with: topLayer, "topLayer", to: destination) { top, bottom, result in
            switch compositeMode {
            case .nonpremultiplied: vImageAlphaBlend_ARGB8888(top, bottom, result, diagnosed)
            case .premultiplied: vImagePremultipliedAlphaBlend_ARGB8888(top, bottom, result, diagnosed)
            case .nonpremultipliedToPremultiplied:
                vImageAlphaBlend_NonpremultipliedToPremultiplied_ARGB8888(top, bottom, result, diagnosed)
            case .premultipliedWithConstantAlpha(let alpha):
                vImagePremultipliedConstAlphaBlend_ARGB8888(top, alpha, bottom, result, diagnosed)
            }
        }
    }

    /// Blends `topLayer` with this buffer. Both are premultiplied RGBA. Calls
    /// `vImagePremultipliedAlphaBlendMultiply_RGBA8888` or its form for the mode.
    public func premultipliedAlphaBlend(
        _ blendMode: vImage.BlendMode, topLayer: vImage.PixelBuffer<Format>, destination: vImage.PixelBuffer<Format>
    ) {
        combine(with: topLayer, "topLayer", to: destination) { top, bottom, result in
            switch blendMode {
            case .multiply: vImagePremultipliedAlphaBlendMultiply_RGBA8888(top, bottom, result, diagnosed)
            case .screen: vImagePremultipliedAlphaBlendScreen_RGBA8888(top, bottom, result, diagnosed)
            case .darken: vImagePremultipliedAlphaBlendDarken_RGBA8888(top, bottom, result, diagnosed)
            case .lighten: vImagePremultipliedAlphaBlendLighten_RGBA8888(top, bottom, result, diagnosed)
            }
        }
    }
}

extension vImage.PixelBuffer where Format == vImage.Interleaved16Ux4 {
    /// Multiplies colours by their alpha, in place, with `vImagePremultiplyData_ARGB16U` or `_RGBA16U`.
    public func premultiply(channelOrdering: vImage.ChannelOrdering) {
        let function = channelOrdering == .ARGB ? vImagePremultiplyData_ARGB16U : vImagePremultiplyData_RGBA16U
        use { function($0, $0, diagnosed) }
    }

    /// Divides colours by their alpha, in place, with `vImageUnpremultiplyData_ARGB16U` or `_RGBA16U`.
    public func unpremultiply(channelOrdering: vImage.ChannelOrdering) {
        let function = channelOrdering == .ARGB ? vImageUnpremultiplyData_ARGB16U : vImageUnpremultiplyData_RGBA16U
        use { function($0, $0, diagnosed) }
    }
}

extension vImage.PixelBuffer where Format == vImage.InterleavedFx4 {
    /// Multiplies colours by their alpha, in place, with `vImagePremultiplyData_ARGBFFFF` or `_RGBAFFFF`.
    public func premultiply(channelOrdering: vImage.ChannelOrdering) {
        let function = channelOrdering == .ARGB ? vImagePremultiplyData_ARGBFFFF : vImagePremultiplyData_RGBAFFFF
        use { function($0, $0, diagnosed) }
    }

    /// Divides colours by their alpha, in place, with `vImageUnpremultiplyData_ARGBFFFF` or `_RGBAFFFF`.
    public func unpremultiply(channelOrdering: vImage.ChannelOrdering) {
        let function = channelOrdering == .ARGB ? vImageUnpremultiplyData_ARGBFFFF : vImageUnpremultiplyData_RGBAFFFF
        use { function($0, $0, diagnosed) }
    }

    /// Puts the pixels over an opaque colour, with `vImageFlatten_ARGBFFFFToRGBFFF` or `_RGBAFFFFToRGBFFF`.
    /// `backgroundColor` has the same order of channels.
    public func flatten(
        channelOrdering: vImage.ChannelOrdering, backgroundColor: Pixel_FFFF, isPremultiplied: Bool,
        destination: vImage.PixelBuffer<vImage.InterleavedFx3>
    ) {
        let function = channelOrdering == .ARGB ? vImageFlatten_ARGBFFFFToRGBFFF : vImageFlatten_RGBAFFFFToRGBFFF
        withTupleElements(of: backgroundColor) { colour in
            map(to: destination) { function($0, $1, colour, isPremultiplied, diagnosed) }
        }
    }

    /// Puts `topLayer` over this buffer. Both are ARGB. Calls `vImageAlphaBlend_ARGBFFFF` or its form for the mode.
    public func alphaComposite(
        _ compositeMode: vImage.CompositeMode<Pixel_F>, topLayer: vImage.PixelBuffer<Format>,
        destination: vImage.PixelBuffer<Format>
    ) {
        combine(with: topLayer, "topLayer", to: destination) { top, bottom, result in
            switch compositeMode {
            case .nonpremultiplied: vImageAlphaBlend_ARGBFFFF(top, bottom, result, diagnosed)
            case .premultiplied: vImagePremultipliedAlphaBlend_ARGBFFFF(top, bottom, result, diagnosed)
            case .nonpremultipliedToPremultiplied:
                vImageAlphaBlend_NonpremultipliedToPremultiplied_ARGBFFFF(top, bottom, result, diagnosed)
            case .premultipliedWithConstantAlpha(let alpha):
                vImagePremultipliedConstAlphaBlend_ARGBFFFF(top, alpha, bottom, result, diagnosed)
            }
        }
    }
}
