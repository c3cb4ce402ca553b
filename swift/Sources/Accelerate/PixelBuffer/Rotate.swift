// Pixels from outside the source are `backgroundColor`. If that is nil, an angle extends the source's edges, and a
// quarter turn fills with zeros, as `vImageRotate90` cannot extend them.

extension vImage {
    /// A turn. Quarter turns copy pixels, and angles resample them. A positive angle is anticlockwise.
    public enum Rotation: Sendable {
        case clockwise0Degrees
        case clockwise90Degrees
        case clockwise180Degrees
        case clockwise270Degrees
        case counterClockwise0Degrees
        case counterClockwise90Degrees
        case counterClockwise180Degrees
        case counterClockwise270Degrees
        case angleInRadians(Float)
        case angleInDegrees(Float)
    }
}

extension vImage.PixelBuffer where Format == vImage.Planar8 {
    /// Turns about the centre, with `vImageRotate90_Planar8` or `vImageRotate_Planar8`.
    public func rotate(
        _ rotation: vImage.Rotation, backgroundColor: Pixel_8? = Pixel_8(0), destination: vImage.PixelBuffer<Format>
    ) {
        turn(
            rotation, backgroundColor ?? 0, edgeFlags(backgroundColor), destination, vImageRotate90_Planar8,
            vImageRotate_Planar8)
    }
}

extension vImage.PixelBuffer where Format == vImage.Planar16F {
    /// Turns about the centre, with `vImageRotate90_Planar16F` or `vImageRotate_Planar16F`.
    public func rotate(
        _ rotation: vImage.Rotation, backgroundColor: Pixel_16F? = Pixel_16F(0), useFloat16Accumulator: Bool = false,
        destination: vImage.PixelBuffer<Format>
    ) {
        turn(
            rotation, backgroundColor ?? 0, edgeFlags(backgroundColor) | accumulator(useFloat16Accumulator),
            destination, vImageRotate90_Planar16F, vImageRotate_Planar16F)
    }
}

extension vImage.PixelBuffer where Format == vImage.PlanarF {
    /// Turns about the centre, with `vImageRotate90_PlanarF` or `vImageRotate_PlanarF`.
    public func rotate(
        _ rotation: vImage.Rotation, backgroundColor: Pixel_F? = Pixel_F(0), destination: vImage.PixelBuffer<Format>
    ) {
        turn(
            rotation, backgroundColor ?? 0, edgeFlags(backgroundColor), destination, vImageRotate90_PlanarF,
            vImageRotate_PlanarF)
    }
}

extension vImage.PixelBuffer where Format == vImage.Interleaved16Fx2 {
    /// Turns about the centre, with `vImageRotate90_CbCr16F` or `vImageRotate_CbCr16F`.
    public func rotate(
        _ rotation: vImage.Rotation, backgroundColor: Pixel_16F16F? = (0, 0), useFloat16Accumulator: Bool = false,
        destination: vImage.PixelBuffer<Format>
    ) {
        withColour(backgroundColor) { colour in
            turn(
                rotation, colour, edgeFlags(backgroundColor) | accumulator(useFloat16Accumulator), destination,
                vImageRotate90_CbCr16F, vImageRotate_CbCr16F)
        }
    }
}

extension vImage.PixelBuffer where Format == vImage.Interleaved8x4 {
    /// Turns about the centre, with `vImageRotate90_ARGB8888` or `vImageRotate_ARGB8888`.
    public func rotate(
        _ rotation: vImage.Rotation, backgroundColor: Pixel_8888? = (0, 0, 0, 0),
        destination: vImage.PixelBuffer<Format>
    ) {
        withColour(backgroundColor) { colour in
            turn(
                rotation, colour, edgeFlags(backgroundColor), destination, vImageRotate90_ARGB8888,
                vImageRotate_ARGB8888)
        }
    }
}

extension vImage.PixelBuffer where Format == vImage.Interleaved16Ux4 {
    /// Turns about the centre, with `vImageRotate90_ARGB16U` or `vImageRotate_ARGB16U`.
    public func rotate(
        _ rotation: vImage.Rotation, backgroundColor: Pixel_ARGB_16U? = (0, 0, 0, 0),
        destination: vImage.PixelBuffer<Format>
    ) {
        withColour(backgroundColor) { colour in
            turn(
                rotation, colour, edgeFlags(backgroundColor), destination, vImageRotate90_ARGB16U, vImageRotate_ARGB16U)
        }
    }
}

extension vImage.PixelBuffer where Format == vImage.Interleaved16Fx4 {
    /// Turns about the centre, with `vImageRotate90_ARGB16F` or `vImageRotate_ARGB16F`.
    public func rotate(
        _ rotation: vImage.Rotation, backgroundColor: Pixel_ARGB_16F? = (0, 0, 0, 0),
        useFloat16Accumulator: Bool = false, destination: vImage.PixelBuffer<Format>
    ) {
        withColour(backgroundColor) { colour in
            turn(
                rotation, colour, edgeFlags(backgroundColor) | accumulator(useFloat16Accumulator), destination,
                vImageRotate90_ARGB16F, vImageRotate_ARGB16F)
        }
    }
}

extension vImage.PixelBuffer where Format == vImage.InterleavedFx4 {
    /// Turns about the centre, with `vImageRotate90_ARGBFFFF` or `vImageRotate_ARGBFFFF`.
    public func rotate(
        _ rotation: vImage.Rotation, backgroundColor: Pixel_FFFF? = (0, 0, 0, 0),
        destination: vImage.PixelBuffer<Format>
    ) {
        withColour(backgroundColor) { colour in
            turn(
                rotation, colour, edgeFlags(backgroundColor), destination, vImageRotate90_ARGBFFFF,
                vImageRotate_ARGBFFFF)
        }
    }
}

extension vImage.PixelBuffer {
    @inline(__always)
    private func turn<Colour>(
        _ rotation: vImage.Rotation, _ background: Colour, _ flags: vImage_Flags, _ destination: Self,
        _ byQuarters: (BufferPointer, BufferPointer, UInt8, Colour, vImage_Flags) -> vImage_Error,
        _ byAngle: (BufferPointer, BufferPointer, Scratch, Float, Colour, vImage_Flags) -> vImage_Error,
        _ member: StaticString = #function
    ) {
        resample(to: destination, member) { source, result in
            switch rotation {
            case .clockwise0Degrees, .counterClockwise0Degrees: byQuarters(source, result, 0, background, diagnosed)
            case .clockwise270Degrees, .counterClockwise90Degrees: byQuarters(source, result, 1, background, diagnosed)
            case .clockwise180Degrees, .counterClockwise180Degrees: byQuarters(source, result, 2, background, diagnosed)
            case .clockwise90Degrees, .counterClockwise270Degrees: byQuarters(source, result, 3, background, diagnosed)
            case .angleInRadians(let angle): byAngle(source, result, nil, angle, background, flags)
            case .angleInDegrees(let angle):
                byAngle(source, result, nil, Float(Double(angle) * .pi / 180), background, flags)
            }
        }
    }
}
