// A transform maps the source to the destination. The origin is at the bottom left, and y points up.
// Pixels from outside the source are `backgroundColor`. If that is nil, the source's edges are extended.

extension vImage.PixelBuffer where Format == vImage.Planar8 {
    /// Calls `vImageAffineWarpD_Planar8`.
    public func transform(
        _ transform: CGAffineTransform, backgroundColor: Pixel_8? = Pixel_8(0), destination: vImage.PixelBuffer<Format>
    ) {
        warp(transform, backgroundColor ?? 0, edgeFlags(backgroundColor), destination, vImageAffineWarpD_Planar8)
    }
}

extension vImage.PixelBuffer where Format == vImage.Planar16F {
    /// Calls `vImageAffineWarpD_Planar16F`.
    public func transform(
        _ transform: CGAffineTransform, backgroundColor: Pixel_16F? = Pixel_16F(0), useFloat16Accumulator: Bool = false,
        destination: vImage.PixelBuffer<Format>
    ) {
        warp(
            transform, backgroundColor ?? 0, edgeFlags(backgroundColor) | accumulator(useFloat16Accumulator),
            destination, vImageAffineWarpD_Planar16F)
    }
}

extension vImage.PixelBuffer where Format == vImage.PlanarF {
    /// Calls `vImageAffineWarpD_PlanarF`.
    public func transform(
        _ transform: CGAffineTransform, backgroundColor: Pixel_F? = Pixel_F(0), destination: vImage.PixelBuffer<Format>
    ) {
        warp(transform, backgroundColor ?? 0, edgeFlags(backgroundColor), destination, vImageAffineWarpD_PlanarF)
    }
}

extension vImage.PixelBuffer where Format == vImage.Interleaved16Fx2 {
    /// Calls `vImageAffineWarpD_CbCr16F`.
    public func transform(
        _ transform: CGAffineTransform, backgroundColor: Pixel_16F16F? = (0, 0), useFloat16Accumulator: Bool = false,
        destination: vImage.PixelBuffer<Format>
    ) {
        withColour(backgroundColor) { colour in
            warp(
                transform, colour, edgeFlags(backgroundColor) | accumulator(useFloat16Accumulator), destination,
                vImageAffineWarpD_CbCr16F)
        }
    }
}

extension vImage.PixelBuffer where Format == vImage.Interleaved8x4 {
    /// Calls `vImageAffineWarpD_ARGB8888`.
    public func transform(
        _ transform: CGAffineTransform, backgroundColor: Pixel_8888? = (0, 0, 0, 0),
        destination: vImage.PixelBuffer<Format>
    ) {
        withColour(backgroundColor) { colour in
            warp(transform, colour, edgeFlags(backgroundColor), destination, vImageAffineWarpD_ARGB8888)
        }
    }
}

extension vImage.PixelBuffer where Format == vImage.Interleaved16Ux4 {
    /// Calls `vImageAffineWarpD_ARGB16U`.
    public func transform(
        _ transform: CGAffineTransform, backgroundColor: Pixel_ARGB_16U? = (0, 0, 0, 0),
        destination: vImage.PixelBuffer<Format>
    ) {
        withColour(backgroundColor) { colour in
            warp(transform, colour, edgeFlags(backgroundColor), destination, vImageAffineWarpD_ARGB16U)
        }
    }
}

extension vImage.PixelBuffer where Format == vImage.Interleaved16Fx4 {
    /// Calls `vImageAffineWarpD_ARGB16F`.
    public func transform(
        _ transform: CGAffineTransform, backgroundColor: Pixel_ARGB_16F? = (0, 0, 0, 0),
        useFloat16Accumulator: Bool = false, destination: vImage.PixelBuffer<Format>
    ) {
        withColour(backgroundColor) { colour in
            warp(
                transform, colour, edgeFlags(backgroundColor) | accumulator(useFloat16Accumulator), destination,
                vImageAffineWarpD_ARGB16F)
        }
    }
}

extension vImage.PixelBuffer where Format == vImage.InterleavedFx4 {
    /// Calls `vImageAffineWarpD_ARGBFFFF`.
    public func transform(
        _ transform: CGAffineTransform, backgroundColor: Pixel_FFFF? = (0, 0, 0, 0),
        destination: vImage.PixelBuffer<Format>
    ) {
        withColour(backgroundColor) { colour in
            warp(transform, colour, edgeFlags(backgroundColor), destination, vImageAffineWarpD_ARGBFFFF)
        }
    }
}

/// How a warp treats the outside of its source.
@inline(__always)
func edgeFlags<Pixel>(_ background: Pixel?) -> vImage_Flags {
    diagnosed | vImage_Flags(background == nil ? kvImageEdgeExtend : kvImageBackgroundColorFill)
}

extension vImage.PixelBuffer {
    @inline(__always)
    private func warp<Colour>(
        _ transform: CGAffineTransform, _ background: Colour, _ flags: vImage_Flags, _ destination: Self,
        _ function: (
            BufferPointer, BufferPointer, Scratch, UnsafePointer<vImage_CGAffineTransform>, Colour, vImage_Flags
        ) -> vImage_Error,
        _ member: StaticString = #function
    ) {
        var matrix = vImage_CGAffineTransform(
            a: transform.a, b: transform.b, c: transform.c, d: transform.d, tx: transform.tx, ty: transform.ty)
        resample(to: destination, member) { function($0, $1, nil, &matrix, background, flags) }
    }
}
