extension vImage {
    /// A curve that `vImageCreateGammaFunction` knows.
    public enum Gamma: Sendable {
        case fullPrecision(Float)
        case halfPrecision(Float)
        case fiveOverNineHalfPrecision
        case nineOverFiveHalfPrecision
        case fiveOverElevenHalfPrecision
        case elevenOverFiveHalfPrecision
        case sRGBForwardHalfPrecision
        case sRGBReverseHalfPrecision
        case elevenOverNineHalfPrecision
        case nineOverElevenHalfPrecision
        case bt709ForwardHalfPrecision
        case bt709ReverseHalfPrecision

        private var arguments: (gamma: Float, type: Int) {
            switch self {
            case .fullPrecision(let gamma): (gamma, kvImageGamma_UseGammaValue)
            case .halfPrecision(let gamma): (gamma, kvImageGamma_UseGammaValue_half_precision)
            case .fiveOverNineHalfPrecision: (0, kvImageGamma_5_over_9_half_precision)
            case .nineOverFiveHalfPrecision: (0, kvImageGamma_9_over_5_half_precision)
            case .fiveOverElevenHalfPrecision: (0, kvImageGamma_5_over_11_half_precision)
            case .elevenOverFiveHalfPrecision: (0, kvImageGamma_11_over_5_half_precision)
            case .sRGBForwardHalfPrecision: (0, kvImageGamma_sRGB_forward_half_precision)
            case .sRGBReverseHalfPrecision: (0, kvImageGamma_sRGB_reverse_half_precision)
            case .elevenOverNineHalfPrecision: (0, kvImageGamma_11_over_9_half_precision)
            case .nineOverElevenHalfPrecision: (0, kvImageGamma_9_over_11_half_precision)
            case .bt709ForwardHalfPrecision: (0, kvImageGamma_BT709_forward_half_precision)
            case .bt709ReverseHalfPrecision: (0, kvImageGamma_BT709_reverse_half_precision)
            }
        }

        fileprivate func withFunction(_ body: (GammaFunction) -> vImage_Error) -> vImage_Error {
            guard let function = vImageCreateGammaFunction(arguments.gamma, Int32(arguments.type), diagnosed) else {
                return kvImageMemoryAllocationError
            }
            defer { vImageDestroyGammaFunction(function) }
            return body(function)
        }
    }
}

extension vImage.PixelBuffer where Format: StaticPixelFormat, Format.ComponentType == Float {
    /// Below `boundary` a sample x becomes scale·x + bias, and from there on (scale·x + preBias)^gamma + postBias.
    /// Calls `vImagePiecewiseGamma_PlanarF`.
    public func applyGamma(
        linearParameters: (scale: Float, bias: Float),
        exponentialParameters: (scale: Float, preBias: Float, gamma: Float, postBias: Float), boundary: Float,
        destination: vImage.PixelBuffer<Format>
    ) {
        applyPiecewiseGamma(
            linearParameters, exponentialParameters, boundary, destination, vImagePiecewiseGamma_PlanarF)
    }

    /// Calls `vImageGamma_PlanarF` on every channel.
    public func applyGamma(_ gamma: vImage.Gamma, destination: vImage.PixelBuffer<Format>) {
        mapSamples(to: destination) { source, result in
            gamma.withFunction { vImageGamma_PlanarF(source, result, $0, diagnosed) }
        }
    }
}

extension vImage.PixelBuffer where Format: StaticPixelFormat, Format.ComponentType == UInt8 {
    /// Below `boundary` a sample x becomes scale·x + bias, and from there on (scale·x + preBias)^gamma + postBias.
    /// Calls `vImagePiecewiseGamma_Planar8`, for which 255 stands for 1.
    public func applyGamma(
        linearParameters: (scale: Float, bias: Float),
        exponentialParameters: (scale: Float, preBias: Float, gamma: Float, postBias: Float), boundary: Pixel_8,
        destination: vImage.PixelBuffer<Format>
    ) {
        applyPiecewiseGamma(
            linearParameters, exponentialParameters, boundary, destination, vImagePiecewiseGamma_Planar8)
    }
}

extension vImage.PixelBuffer where Format == vImage.Planar8 {
    /// Calls `vImageGamma_Planar8toPlanarF` on every channel, and rounds the results to bytes.
    public func applyGamma(
        _ gamma: vImage.Gamma, intermediateBuffer: vImage.PixelBuffer<vImage.PlanarF>? = nil,
        destination: vImage.PixelBuffer<Format>
    ) {
        applyGammaToBytes(gamma, intermediateBuffer, destination)
    }
}

extension vImage.PixelBuffer where Format == vImage.Interleaved8x2 {
    /// Calls `vImageGamma_Planar8toPlanarF` on every channel, and rounds the results to bytes.
    public func applyGamma(
        _ gamma: vImage.Gamma, intermediateBuffer: vImage.PixelBuffer<vImage.InterleavedFx2>? = nil,
        destination: vImage.PixelBuffer<Format>
    ) {
        applyGammaToBytes(gamma, intermediateBuffer, destination)
    }
}

extension vImage.PixelBuffer where Format == vImage.Interleaved8x3 {
    /// Calls `vImageGamma_Planar8toPlanarF` on every channel, and rounds the results to bytes.
    public func applyGamma(
        _ gamma: vImage.Gamma, intermediateBuffer: vImage.PixelBuffer<vImage.InterleavedFx3>? = nil,
        destination: vImage.PixelBuffer<Format>
    ) {
        applyGammaToBytes(gamma, intermediateBuffer, destination)
    }
}

extension vImage.PixelBuffer where Format == vImage.Interleaved8x4 {
    /// Calls `vImageGamma_Planar8toPlanarF` on every channel, and rounds the results to bytes.
    public func applyGamma(
        _ gamma: vImage.Gamma, intermediateBuffer: vImage.PixelBuffer<vImage.InterleavedFx4>? = nil,
        destination: vImage.PixelBuffer<Format>
    ) {
        applyGammaToBytes(gamma, intermediateBuffer, destination)
    }
}

extension vImage.PixelBuffer where Format: StaticPixelFormat {
    @inline(__always)
    private func applyPiecewiseGamma<Sample>(
        _ linear: (scale: Float, bias: Float), _ power: (scale: Float, preBias: Float, gamma: Float, postBias: Float),
        _ boundary: Sample, _ destination: Self,
        _ function: (
            BufferPointer, BufferPointer, UnsafePointer<Float>, Float, UnsafePointer<Float>, Sample, vImage_Flags
        ) -> vImage_Error,
        _ member: StaticString = #function
    ) {
        withTupleElements(of: (power.scale, power.preBias, power.postBias, linear.scale, linear.bias)) {
            (all: UnsafePointer<Float>) in
            mapSamples(to: destination, member) { function($0, $1, all, power.gamma, all + 3, boundary, diagnosed) }
        }
    }

    /// Without an intermediate image, the curve is worked out for the 256 bytes, and looked up.
    private func applyGammaToBytes<Floats: StaticPixelFormat>(
        _ gamma: vImage.Gamma, _ intermediate: vImage.PixelBuffer<Floats>?, _ destination: Self,
        _ member: StaticString = #function
    ) {
        guard let intermediate else {
            let table = vImage.PixelBuffer<vImage.Planar8>(width: 256, height: 1)
            everyByte.withUnsafeBytes { table.buffer.data.copyMemory(from: $0.baseAddress!, byteCount: 256) }
            table.applyGammaToBytes(gamma, vImage.PixelBuffer<vImage.PlanarF>(size: table.size), table, member)
            return table.withElements(count: 256, "table") { entries in
                mapSamples(to: destination, member) { vImageTableLookUp_Planar8($0, $1, entries, diagnosed) }
            }
        }
        requireSize(of: intermediate, "intermediateBuffer", member)
        mapSamples(to: intermediate, member) { source, result in
            gamma.withFunction { vImageGamma_Planar8toPlanarF(source, result, $0, diagnosed) }
        }
        intermediate.mapSamples(to: destination, member) { vImageConvert_PlanarFtoPlanar8($0, $1, 1, 0, diagnosed) }
    }
}

private let everyByte: [Pixel_8] = Array(0...255)
