extension vImage.PixelBuffer where Format == vImage.PlanarF {
    /// Applies polynomial i to the samples from `boundaries[i]` up to the next boundary, with
    /// `vImagePiecewisePolynomial_PlanarF`. Coefficients start at the constant term.
    public func applyPolynomial(
        coefficientSegments: [[Float]], boundaries: [Float], destination: vImage.PixelBuffer<Format>
    ) {
        applyPolynomials(coefficientSegments, boundaries, destination, vImagePiecewisePolynomial_PlanarF)
    }

    /// Applies polynomial i to the samples from `boundaries[i]` up to the next boundary, with
    /// `vImagePiecewisePolynomial_PlanarFtoPlanar8`. Coefficients start at the constant term. Results are not scaled.
    public func applyPolynomial(
        coefficientSegments: [[Float]], boundaries: [Float], destination: vImage.PixelBuffer<vImage.Planar8>
    ) {
        applyPolynomials(coefficientSegments, boundaries, destination, vImagePiecewisePolynomial_PlanarFtoPlanar8)
    }
}

extension vImage.PixelBuffer where Format == vImage.Planar8 {
    /// Applies polynomial i to the samples from `boundaries[i]` up to the next boundary, with
    /// `vImagePiecewisePolynomial_Planar8toPlanarF`. Coefficients start at the constant term. A sample of 255 is 1.
    public func applyPolynomial(
        coefficientSegments: [[Float]], boundaries: [Float], destination: vImage.PixelBuffer<vImage.PlanarF>
    ) {
        applyPolynomials(coefficientSegments, boundaries, destination, vImagePiecewisePolynomial_Planar8toPlanarF)
    }
}

extension vImage.PixelBuffer where Format == vImage.InterleavedFx2 {
    /// Applies polynomial i to the samples from `boundaries[i]` up to the next boundary, with
    /// `vImagePiecewisePolynomial_PlanarF`. Coefficients start at the constant term.
    public func applyPolynomial(
        coefficientSegments: [[Float]], boundaries: [Float], destination: vImage.PixelBuffer<Format>
    ) {
        applyPolynomials(coefficientSegments, boundaries, destination, vImagePiecewisePolynomial_PlanarF)
    }

    /// Applies polynomial i to the samples from `boundaries[i]` up to the next boundary, with
    /// `vImagePiecewisePolynomial_PlanarFtoPlanar8`. Coefficients start at the constant term. Results are not scaled.
    public func applyPolynomial(
        coefficientSegments: [[Float]], boundaries: [Float], destination: vImage.PixelBuffer<vImage.Interleaved8x2>
    ) {
        applyPolynomials(coefficientSegments, boundaries, destination, vImagePiecewisePolynomial_PlanarFtoPlanar8)
    }
}

extension vImage.PixelBuffer where Format == vImage.Interleaved8x2 {
    /// Applies polynomial i to the samples from `boundaries[i]` up to the next boundary, with
    /// `vImagePiecewisePolynomial_Planar8toPlanarF`. Coefficients start at the constant term. A sample of 255 is 1.
    public func applyPolynomial(
        coefficientSegments: [[Float]], boundaries: [Float], destination: vImage.PixelBuffer<vImage.InterleavedFx2>
    ) {
        applyPolynomials(coefficientSegments, boundaries, destination, vImagePiecewisePolynomial_Planar8toPlanarF)
    }
}

extension vImage.PixelBuffer where Format == vImage.InterleavedFx3 {
    /// Applies polynomial i to the samples from `boundaries[i]` up to the next boundary, with
    /// `vImagePiecewisePolynomial_PlanarF`. Coefficients start at the constant term.
    public func applyPolynomial(
        coefficientSegments: [[Float]], boundaries: [Float], destination: vImage.PixelBuffer<Format>
    ) {
        applyPolynomials(coefficientSegments, boundaries, destination, vImagePiecewisePolynomial_PlanarF)
    }

    /// Applies polynomial i to the samples from `boundaries[i]` up to the next boundary, with
    /// `vImagePiecewisePolynomial_PlanarFtoPlanar8`. Coefficients start at the constant term. Results are not scaled.
    public func applyPolynomial(
        coefficientSegments: [[Float]], boundaries: [Float], destination: vImage.PixelBuffer<vImage.Interleaved8x3>
    ) {
        applyPolynomials(coefficientSegments, boundaries, destination, vImagePiecewisePolynomial_PlanarFtoPlanar8)
    }
}

extension vImage.PixelBuffer where Format == vImage.Interleaved8x3 {
    /// Applies polynomial i to the samples from `boundaries[i]` up to the next boundary, with
    /// `vImagePiecewisePolynomial_Planar8toPlanarF`. Coefficients start at the constant term. A sample of 255 is 1.
    public func applyPolynomial(
        coefficientSegments: [[Float]], boundaries: [Float], destination: vImage.PixelBuffer<vImage.InterleavedFx3>
    ) {
        applyPolynomials(coefficientSegments, boundaries, destination, vImagePiecewisePolynomial_Planar8toPlanarF)
    }
}

extension vImage.PixelBuffer where Format == vImage.InterleavedFx4 {
    /// Applies polynomial i to the samples from `boundaries[i]` up to the next boundary, with
    /// `vImagePiecewisePolynomial_PlanarF`. Coefficients start at the constant term.
    public func applyPolynomial(
        coefficientSegments: [[Float]], boundaries: [Float], destination: vImage.PixelBuffer<Format>
    ) {
        applyPolynomials(coefficientSegments, boundaries, destination, vImagePiecewisePolynomial_PlanarF)
    }

    /// Applies polynomial i to the samples from `boundaries[i]` up to the next boundary, with
    /// `vImagePiecewisePolynomial_PlanarFtoPlanar8`. Coefficients start at the constant term. Results are not scaled.
    public func applyPolynomial(
        coefficientSegments: [[Float]], boundaries: [Float], destination: vImage.PixelBuffer<vImage.Interleaved8x4>
    ) {
        applyPolynomials(coefficientSegments, boundaries, destination, vImagePiecewisePolynomial_PlanarFtoPlanar8)
    }
}

extension vImage.PixelBuffer where Format == vImage.Interleaved8x4 {
    /// Applies polynomial i to the samples from `boundaries[i]` up to the next boundary, with
    /// `vImagePiecewisePolynomial_Planar8toPlanarF`. Coefficients start at the constant term. A sample of 255 is 1.
    public func applyPolynomial(
        coefficientSegments: [[Float]], boundaries: [Float], destination: vImage.PixelBuffer<vImage.InterleavedFx4>
    ) {
        applyPolynomials(coefficientSegments, boundaries, destination, vImagePiecewisePolynomial_Planar8toPlanarF)
    }
}

extension vImage.PixelBuffer where Format: StaticPixelFormat, Format.ComponentType == Float {
    /// Gives 0 below `threshold` and 1 from there on, with `vImagePiecewisePolynomial_PlanarF`.
    public func colorThreshold(_ threshold: Float, destination: vImage.PixelBuffer<Format>) {
        applyPolynomials(
            [[0], [1]], [-.infinity, threshold, .infinity], destination, vImagePiecewisePolynomial_PlanarF)
    }
}

extension vImage.PixelBuffer where Format: StaticPixelFormat {
    private typealias PolynomialFunction = (
        BufferPointer, BufferPointer, UnsafeMutablePointer<UnsafePointer<Float>?>, UnsafePointer<Float>, UInt32, UInt32,
        vImage_Flags
    ) -> vImage_Error

    /// The C function takes a power of two of segments. Those that are added repeat the last, and have no length.
    @inline(__always)
    private func applyPolynomials<Other>(
        _ segments: [[Float]], _ boundaries: [Float], _ destination: vImage.PixelBuffer<Other>,
        _ function: PolynomialFunction, _ member: StaticString = #function
    ) {
        let terms = segments.first?.count ?? 0
        require(
            terms > 0 && segments.allSatisfy { $0.count == terms },
            "coefficientSegments must have polynomials, all with the same number of coefficients", member)
        requireCount(boundaries.count, segments.count + 1, "boundaries", member)
        let (last, order) = (segments.count - 1, narrowed(terms - 1, "the order", member) as UInt32)
        let log2Count = Int.bitWidth - last.leadingZeroBitCount
        withPointers(count: 1 << log2Count, length: terms, to: { segments[min($0, last)][$1] }) { coefficients in
            withArray(count: 1 << log2Count + 1, of: { boundaries[min($0, last + 1)] }) { ends in
                mapSamples(to: destination, member) {
                    function($0, $1, coefficients, ends, order, UInt32(log2Count), diagnosed)
                }
            }
        }
    }
}
