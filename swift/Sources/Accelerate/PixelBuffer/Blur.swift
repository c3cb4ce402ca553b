extension vImage.PixelBuffer where Format == vImage.Planar8 {
    /// Calls `vImageBoxConvolve_Planar8`. An even side of the kernel counts as the next odd one.
    public func boxConvolve(
        kernelSize: vImage.Size, edgeMode: vImage.EdgeMode<Pixel_8>, destination: vImage.PixelBuffer<Format>
    ) {
        blur(kernelSize, edgeMode.background ?? 0, edgeMode.flags, destination, vImageBoxConvolve_Planar8)
    }

    /// Calls `vImageTentConvolve_Planar8`. An even side of the kernel counts as the next odd one.
    public func tentConvolve(
        kernelSize: vImage.Size, edgeMode: vImage.EdgeMode<Pixel_8>, destination: vImage.PixelBuffer<Format>
    ) {
        blur(kernelSize, edgeMode.background ?? 0, edgeMode.flags, destination, vImageTentConvolve_Planar8)
    }
}

extension vImage.PixelBuffer where Format: MultiplePlanePixelFormat, Format.ComponentType == UInt8 {
    /// Calls `vImageBoxConvolve_Planar8`. An even side of the kernel counts as the next odd one.
    public func boxConvolve(
        kernelSize: vImage.Size, edgeMode: vImage.EdgeMode<Pixel_8>, destination: vImage.PixelBuffer<Format>
    ) {
        blur(kernelSize, edgeMode.background ?? 0, edgeMode.flags, destination, vImageBoxConvolve_Planar8)
    }

    /// Calls `vImageTentConvolve_Planar8`. An even side of the kernel counts as the next odd one.
    public func tentConvolve(
        kernelSize: vImage.Size, edgeMode: vImage.EdgeMode<Pixel_8>, destination: vImage.PixelBuffer<Format>
    ) {
        blur(kernelSize, edgeMode.background ?? 0, edgeMode.flags, destination, vImageTentConvolve_Planar8)
    }
}

extension vImage.PixelBuffer where Format == vImage.Interleaved8x4 {
    /// Calls `vImageBoxConvolve_ARGB8888`. An even side of the kernel counts as the next odd one.
    public func boxConvolve(
        kernelSize: vImage.Size, edgeMode: vImage.EdgeMode<Pixel_8888>, destination: vImage.PixelBuffer<Format>
    ) {
        withColour(edgeMode.background) { colour in
            blur(kernelSize, colour, edgeMode.flags, destination, vImageBoxConvolve_ARGB8888)
        }
    }

    /// As `boxConvolve`, which calls `vImageBoxConvolve_ARGB8888`, into new pixels.
    public func boxConvolved(kernelSize: vImage.Size, edgeMode: vImage.EdgeMode<Pixel_8888>)
        -> vImage.PixelBuffer<Format>
    {
        let blurred = Self(size: size)
        boxConvolve(kernelSize: kernelSize, edgeMode: edgeMode, destination: blurred)
        return blurred
    }

    /// Calls `vImageTentConvolve_ARGB8888`. An even side of the kernel counts as the next odd one.
    public func tentConvolve(
        kernelSize: vImage.Size, edgeMode: vImage.EdgeMode<Pixel_8888>, destination: vImage.PixelBuffer<Format>
    ) {
        withColour(edgeMode.background) { colour in
            blur(kernelSize, colour, edgeMode.flags, destination, vImageTentConvolve_ARGB8888)
        }
    }

    /// As `tentConvolve`, which calls `vImageTentConvolve_ARGB8888`, into new pixels.
    public func tentConvolved(kernelSize: vImage.Size, edgeMode: vImage.EdgeMode<Pixel_8888>)
        -> vImage.PixelBuffer<Format>
    {
        let blurred = Self(size: size)
        tentConvolve(kernelSize: kernelSize, edgeMode: edgeMode, destination: blurred)
        return blurred
    }
}

extension vImage.PixelBuffer {
    @inline(__always)
    private func blur<Colour>(
        _ kernel: vImage.Size, _ background: Colour, _ flags: vImage_Flags, _ destination: Self,
        _ function: (BufferPointer, BufferPointer, Scratch, UInt, UInt, UInt32, UInt32, Colour, vImage_Flags) ->
            vImage_Error,
        _ member: StaticString = #function
    ) {
        let (rows, columns) = (UInt32(clamping: kernel.height | 1), UInt32(clamping: kernel.width | 1))
        map(to: destination, member) { function($0, $1, nil, 0, 0, rows, columns, background, flags) }
    }
}
