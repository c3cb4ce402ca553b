// Between interleaved pixels and a plane for each channel.

extension vImage.PixelBuffer where Format == vImage.Interleaved8x2 {
    /// Interleaves 2 planes into new pixels, with `vImageConvert_PlanarToChunky8`.
    public init(planarBuffers: [vImage.PixelBuffer<vImage.Planar8>]) {
        self.init(size: commonSize(of: planarBuffers, count: 2, "planarBuffers"))
        merge(planarBuffers, "planarBuffers")
    }

    /// A new plane for each channel, made by `vImageConvert_ChunkyToPlanar8`.
    public func planarBuffers() -> [vImage.PixelBuffer<vImage.Planar8>] {
        newPlanes { split(into: $0, "planes") }
    }
}

extension vImage.PixelBuffer where Format == vImage.Interleaved8x3 {
    /// Interleaves 3 planes into new pixels, with `vImageConvert_Planar8toRGB888`.
    public init(planarBuffers: [vImage.PixelBuffer<vImage.Planar8>]) {
        self.init(size: commonSize(of: planarBuffers, count: 3, "planarBuffers"))
        merge(planarBuffers, "planarBuffers")
    }

    /// A new plane for each channel, made by `vImageConvert_RGB888toPlanar8`.
    public func planarBuffers() -> [vImage.PixelBuffer<vImage.Planar8>] {
        newPlanes { split(into: $0, "planes") }
    }

    /// Overwrites this buffer with 3 planes, by `vImageConvert_Planar8toRGB888`.
    public func interleave(planarSourceBuffers: [vImage.PixelBuffer<vImage.Planar8>]) {
        merge(planarSourceBuffers, "planarSourceBuffers")
    }

    /// Writes each channel to a plane, with `vImageConvert_RGB888toPlanar8`.
    public func deinterleave(planarDestinationBuffers: [vImage.PixelBuffer<vImage.Planar8>]) {
        split(into: planarDestinationBuffers, "planarDestinationBuffers")
    }

    /// Writes each channel to a plane, with `vImageConvert_RGB888toPlanar8`.
    public func deinterleave(destination: vImage.PixelBuffer<vImage.Planar8x3>) {
        requireSize(of: destination, "destination")
        withPlanes(of: destination, Self.split)
    }
}

extension vImage.PixelBuffer where Format == vImage.Planar8x3 {
    /// New planes, made by `vImageConvert_RGB888toPlanar8`.
    public init(interleavedBuffer: vImage.PixelBuffer<vImage.Interleaved8x3>) {
        self.init(size: interleavedBuffer.size)
        interleavedBuffer.deinterleave(destination: self)
    }

    /// Calls `vImageConvert_Planar8toRGB888`.
    public func interleave(destination: vImage.PixelBuffer<vImage.Interleaved8x3>) {
        requireSize(of: destination, "destination")
        destination.withPlanes(of: self, vImage.PixelBuffer<vImage.Interleaved8x3>.merge)
    }

    /// The same as `interleave(destination:)`, which calls `vImageConvert_Planar8toRGB888`.
    public func convert(to destination: vImage.PixelBuffer<vImage.Interleaved8x3>) {
        interleave(destination: destination)
    }
}

extension vImage.PixelBuffer where Format == vImage.Interleaved8x4 {
    /// Interleaves 4 planes into new pixels, with `vImageConvert_Planar8toARGB8888`.
    public init(planarBuffers: [vImage.PixelBuffer<vImage.Planar8>]) {
        self.init(size: commonSize(of: planarBuffers, count: 4, "planarBuffers"))
        merge(planarBuffers, "planarBuffers")
    }

    /// A new plane for each channel, made by `vImageConvert_ARGB8888toPlanar8`.
    public func planarBuffers() -> [vImage.PixelBuffer<vImage.Planar8>] {
        newPlanes { split(into: $0, "planes") }
    }

    /// Overwrites this buffer with 4 planes, by `vImageConvert_Planar8toARGB8888`.
    public func interleave(planarSourceBuffers: [vImage.PixelBuffer<vImage.Planar8>]) {
        merge(planarSourceBuffers, "planarSourceBuffers")
    }

    /// Writes each channel to a plane, with `vImageConvert_ARGB8888toPlanar8`.
    public func deinterleave(planarDestinationBuffers: [vImage.PixelBuffer<vImage.Planar8>]) {
        split(into: planarDestinationBuffers, "planarDestinationBuffers")
    }

    /// Writes each channel to a plane, with `vImageConvert_ARGB8888toPlanar8`.
    public func deinterleave(destination: vImage.PixelBuffer<vImage.Planar8x4>) {
        requireSize(of: destination, "destination")
        withPlanes(of: destination, Self.split)
    }

    /// Interleaves 4 planes from 0 to 1 into new pixels, with `vImageConvert_PlanarFToARGB8888`.
    public init(planarBuffers: [vImage.PixelBuffer<vImage.PlanarF>]) {
        self.init(size: commonSize(of: planarBuffers, count: 4, "planarBuffers"))
        withPlanes(planarBuffers, "planarBuffers") {
            vImageConvert_PlanarFToARGB8888($1, $1 + 1, $1 + 2, $1 + 3, $0, whites, blacks, diagnosed)
        }
    }

    /// A new plane from 0 to 1 for each channel, made by `vImageConvert_ARGB8888toPlanarF`.
    public func planarBuffers() -> [vImage.PixelBuffer<vImage.PlanarF>] {
        newPlanes { planes in
            withPlanes(planes, "planes") {
                vImageConvert_ARGB8888toPlanarF($0, $1, $1 + 1, $1 + 2, $1 + 3, whites, blacks, diagnosed)
            }
        }
    }
}

extension vImage.PixelBuffer where Format == vImage.Planar8x4 {
    /// New planes, made by `vImageConvert_ARGB8888toPlanar8`.
    public init(interleavedBuffer: vImage.PixelBuffer<vImage.Interleaved8x4>) {
        self.init(size: interleavedBuffer.size)
        interleavedBuffer.deinterleave(destination: self)
    }

    /// Calls `vImageConvert_Planar8toARGB8888`.
    public func interleave(destination: vImage.PixelBuffer<vImage.Interleaved8x4>) {
        requireSize(of: destination, "destination")
        destination.withPlanes(of: self, vImage.PixelBuffer<vImage.Interleaved8x4>.merge)
    }

    /// The same as `interleave(destination:)`, which calls `vImageConvert_Planar8toARGB8888`.
    public func convert(to destination: vImage.PixelBuffer<vImage.Interleaved8x4>) {
        interleave(destination: destination)
    }
}

extension vImage.PixelBuffer where Format == vImage.Interleaved16Ux4 {
    /// Interleaves 4 planes into new pixels, with `vImageConvert_Planar16UtoARGB16U`.
    public init(planarBuffers: [vImage.PixelBuffer<vImage.Planar16U>]) {
        self.init(size: commonSize(of: planarBuffers, count: 4, "planarBuffers"))
        merge(planarBuffers, "planarBuffers")
    }

    /// A new plane for each channel, made by `vImageConvert_ARGB16UtoPlanar16U`.
    public func planarBuffers() -> [vImage.PixelBuffer<vImage.Planar16U>] {
        newPlanes { split(into: $0, "planes") }
    }

    /// Overwrites this buffer with 4 planes, by `vImageConvert_Planar16UtoARGB16U`.
    public func interleave(planarSourceBuffers: [vImage.PixelBuffer<vImage.Planar16U>]) {
        merge(planarSourceBuffers, "planarSourceBuffers")
    }

    /// Writes each channel to a plane, with `vImageConvert_ARGB16UtoPlanar16U`.
    public func deinterleave(planarDestinationBuffers: [vImage.PixelBuffer<vImage.Planar16U>]) {
        split(into: planarDestinationBuffers, "planarDestinationBuffers")
    }
}

extension vImage.PixelBuffer where Format == vImage.Interleaved16Fx4 {
    /// Overwrites this buffer with 4 planes, by `vImageConvert_Planar16UtoARGB16U`.
    public func interleave(planarSourceBuffers: [vImage.PixelBuffer<vImage.Planar16F>]) {
        merge(planarSourceBuffers, "planarSourceBuffers")
    }

    /// Writes each channel to a plane, with `vImageConvert_ARGB16UtoPlanar16U`.
    public func deinterleave(planarDestinationBuffers: [vImage.PixelBuffer<vImage.Planar16F>]) {
        split(into: planarDestinationBuffers, "planarDestinationBuffers")
    }
}

extension vImage.PixelBuffer where Format == vImage.InterleavedFx2 {
    /// Interleaves 2 planes into new pixels, with `vImageConvert_PlanarToChunkyF`.
    public init(planarBuffers: [vImage.PixelBuffer<vImage.PlanarF>]) {
        self.init(size: commonSize(of: planarBuffers, count: 2, "planarBuffers"))
        merge(planarBuffers, "planarBuffers")
    }

    /// A new plane for each channel, made by `vImageConvert_ChunkyToPlanarF`.
    public func planarBuffers() -> [vImage.PixelBuffer<vImage.PlanarF>] {
        newPlanes { split(into: $0, "planes") }
    }
}

extension vImage.PixelBuffer where Format == vImage.InterleavedFx3 {
    /// Interleaves 3 planes into new pixels, with `vImageConvert_PlanarFtoRGBFFF`.
    public init(planarBuffers: [vImage.PixelBuffer<vImage.PlanarF>]) {
        self.init(size: commonSize(of: planarBuffers, count: 3, "planarBuffers"))
        merge(planarBuffers, "planarBuffers")
    }

    /// A new plane for each channel, made by `vImageConvert_RGBFFFtoPlanarF`.
    public func planarBuffers() -> [vImage.PixelBuffer<vImage.PlanarF>] {
        newPlanes { split(into: $0, "planes") }
    }

    /// Overwrites this buffer with 3 planes, by `vImageConvert_PlanarFtoRGBFFF`.
    public func interleave(planarSourceBuffers: [vImage.PixelBuffer<vImage.PlanarF>]) {
        merge(planarSourceBuffers, "planarSourceBuffers")
    }

    /// Writes each channel to a plane, with `vImageConvert_RGBFFFtoPlanarF`.
    public func deinterleave(planarDestinationBuffers: [vImage.PixelBuffer<vImage.PlanarF>]) {
        split(into: planarDestinationBuffers, "planarDestinationBuffers")
    }

    /// Writes each channel to a plane, with `vImageConvert_RGBFFFtoPlanarF`.
    public func deinterleave(destination: vImage.PixelBuffer<vImage.PlanarFx3>) {
        requireSize(of: destination, "destination")
        withPlanes(of: destination, Self.split)
    }
}

extension vImage.PixelBuffer where Format == vImage.PlanarFx3 {
    /// New planes, made by `vImageConvert_RGBFFFtoPlanarF`.
    public init(interleavedBuffer: vImage.PixelBuffer<vImage.InterleavedFx3>) {
        self.init(size: interleavedBuffer.size)
        interleavedBuffer.deinterleave(destination: self)
    }

    /// Calls `vImageConvert_PlanarFtoRGBFFF`.
    public func interleave(destination: vImage.PixelBuffer<vImage.InterleavedFx3>) {
        requireSize(of: destination, "destination")
        destination.withPlanes(of: self, vImage.PixelBuffer<vImage.InterleavedFx3>.merge)
    }

    /// The same as `interleave(destination:)`, which calls `vImageConvert_PlanarFtoRGBFFF`.
    public func convert(to destination: vImage.PixelBuffer<vImage.InterleavedFx3>) {
        interleave(destination: destination)
    }
}

extension vImage.PixelBuffer where Format == vImage.InterleavedFx4 {
    /// Interleaves 4 planes into new pixels, with `vImageConvert_PlanarFtoARGBFFFF`.
    public init(planarBuffers: [vImage.PixelBuffer<vImage.PlanarF>]) {
        self.init(size: commonSize(of: planarBuffers, count: 4, "planarBuffers"))
        merge(planarBuffers, "planarBuffers")
    }

    /// A new plane for each channel, made by `vImageConvert_ARGBFFFFtoPlanarF`.
    public func planarBuffers() -> [vImage.PixelBuffer<vImage.PlanarF>] {
        newPlanes { split(into: $0, "planes") }
    }

    /// Overwrites this buffer with 4 planes, by `vImageConvert_PlanarFtoARGBFFFF`.
    public func interleave(planarSourceBuffers: [vImage.PixelBuffer<vImage.PlanarF>]) {
        merge(planarSourceBuffers, "planarSourceBuffers")
    }

    /// Writes each channel to a plane, with `vImageConvert_ARGBFFFFtoPlanarF`.
    public func deinterleave(planarDestinationBuffers: [vImage.PixelBuffer<vImage.PlanarF>]) {
        split(into: planarDestinationBuffers, "planarDestinationBuffers")
    }

    /// Writes each channel to a plane, with `vImageConvert_ARGBFFFFtoPlanarF`.
    public func deinterleave(destination: vImage.PixelBuffer<vImage.PlanarFx4>) {
        requireSize(of: destination, "destination")
        withPlanes(of: destination, Self.split)
    }

    /// New pixels from 0 to 1, made by `vImageConvert_Planar8toPlanarF`.
    public init(interleavedBuffer: vImage.PixelBuffer<vImage.Interleaved8x4>) {
        self.init(size: interleavedBuffer.size)
        interleavedBuffer.convert(to: self)
    }

    /// A new plane of bytes for each channel, in which 1 is 255, made by `vImageConvert_ARGBFFFFtoPlanar8`.
    public func planarBuffers() -> [vImage.PixelBuffer<vImage.Planar8>] {
        newPlanes { planes in
            withPlanes(planes, "planes") {
                vImageConvert_ARGBFFFFtoPlanar8($0, $1, $1 + 1, $1 + 2, $1 + 3, whites, blacks, diagnosed)
            }
        }
    }
}

extension vImage.PixelBuffer where Format == vImage.PlanarFx4 {
    /// New planes, made by `vImageConvert_ARGBFFFFtoPlanarF`.
    public init(interleavedBuffer: vImage.PixelBuffer<vImage.InterleavedFx4>) {
        self.init(size: interleavedBuffer.size)
        interleavedBuffer.deinterleave(destination: self)
    }

    /// Calls `vImageConvert_PlanarFtoARGBFFFF`.
    public func interleave(destination: vImage.PixelBuffer<vImage.InterleavedFx4>) {
        requireSize(of: destination, "destination")
        destination.withPlanes(of: self, vImage.PixelBuffer<vImage.InterleavedFx4>.merge)
    }

    /// The same as `interleave(destination:)`, which calls `vImageConvert_PlanarFtoARGBFFFF`.
    public func convert(to destination: vImage.PixelBuffer<vImage.InterleavedFx4>) {
        interleave(destination: destination)
    }
}

private let whites: [Float] = [1, 1, 1, 1]
private let blacks: [Float] = [0, 0, 0, 0]
