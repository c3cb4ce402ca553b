// Matrices have a row for each source channel, and a column for each destination channel.

extension vImage.PixelBuffer where Format == vImage.Planar8 {
    /// ((x + preBias) · factor + postBias) / divisor, by `vImageMatrixMultiply_Planar8`.
    public func multiply(
        by factor: Int, divisor: Int, preBias: Int, postBias: Int, destination: vImage.PixelBuffer<vImage.Planar8>
    ) {
        var weight: Int16 = narrowed(factor, "factor")
        var (before, after): (Int16, Int32) = (narrowed(preBias, "preBias"), narrowed(postBias, "postBias"))
        let divisor: Int32 = narrowed(divisor, "divisor")
        mapPlaneLists(to: destination) {
            vImageMatrixMultiply_Planar8($0, $1, 1, 1, &weight, divisor, &before, &after, diagnosed)
        }
    }
}

extension vImage.PixelBuffer where Format == vImage.PlanarF {
    /// (x + preBias) · factor + postBias, by `vImageMatrixMultiply_PlanarF`.
    public func multiply(
        by factor: Float, preBias: Float, postBias: Float, destination: vImage.PixelBuffer<vImage.PlanarF>
    ) {
        withTupleElements(of: (factor, preBias, postBias)) { (all: UnsafePointer<Float>) in
            mapPlaneLists(to: destination) {
                vImageMatrixMultiply_PlanarF($0, $1, 1, 1, all, all + 1, all + 2, diagnosed)
            }
        }
    }
}

extension vImage.PixelBuffer where Format == vImage.Interleaved8x4 {
    /// The weighted sum of the channels, by `vImageMatrixMultiply_ARGB8888ToPlanar8`.
    public func multiply(
        by matrix: (Int, Int, Int, Int), divisor: Int, preBias: (Int, Int, Int, Int), postBias: Int,
        destination: vImage.PixelBuffer<vImage.Planar8>
    ) {
        let (divisor, after): (Int32, Int32) = (narrowed(divisor, "divisor"), narrowed(postBias, "postBias"))
        withNarrowed(matrix, "matrix") { weights in
            withNarrowed(preBias, "preBias") { before in
                map(to: destination) {
                    vImageMatrixMultiply_ARGB8888ToPlanar8($0, $1, weights, divisor, before, after, diagnosed)
                }
            }
        }
    }

    /// Multiplies each pixel by a 4x4 matrix, with `vImageMatrixMultiply_ARGB8888`.
    public func multiply<Matrix: AccelerateBuffer>(
        by matrix: Matrix, divisor: Int, preBias: (Int, Int, Int, Int), postBias: (Int, Int, Int, Int),
        destination: vImage.PixelBuffer<vImage.Interleaved8x4>
    ) where Matrix.Element == Int {
        let divisor: Int32 = narrowed(divisor, "divisor")
        matrix.withElements(count: 16, "matrix") { wide in
            withNarrowed(wide, count: 16, "matrix") { weights in
                withNarrowed(preBias, "preBias") { before in
                    withNarrowed(postBias, "postBias") { after in
                        map(to: destination) {
                            vImageMatrixMultiply_ARGB8888($0, $1, weights, divisor, before, after, diagnosed)
                        }
                    }
                }
            }
        }
    }
}

extension vImage.PixelBuffer where Format == vImage.InterleavedFx4 {
    /// The weighted sum of the channels, by `vImageMatrixMultiply_ARGBFFFFToPlanarF`.
    public func multiply(
        by matrix: (Float, Float, Float, Float), preBias: (Float, Float, Float, Float), postBias: Float,
        destination: vImage.PixelBuffer<vImage.PlanarF>
    ) {
        withTupleElements(of: (matrix, preBias)) { (all: UnsafePointer<Float>) in
            map(to: destination) { vImageMatrixMultiply_ARGBFFFFToPlanarF($0, $1, all, all + 4, postBias, diagnosed) }
        }
    }

    /// Multiplies each pixel by a 4x4 matrix, with `vImageMatrixMultiply_ARGBFFFF`.
    public func multiply<Matrix: AccelerateBuffer>(
        by matrix: Matrix, preBias: (Float, Float, Float, Float), postBias: (Float, Float, Float, Float),
        destination: vImage.PixelBuffer<vImage.InterleavedFx4>
    ) where Matrix.Element == Float {
        matrix.withElements(count: 16, "matrix") { weights in
            withTupleElements(of: (preBias, postBias)) { (biases: UnsafePointer<Float>) in
                map(to: destination) { vImageMatrixMultiply_ARGBFFFF($0, $1, weights, biases, biases + 4, diagnosed) }
            }
        }
    }
}

extension vImage.PixelBuffer where Format: MultiplePlanePixelFormat, Format.ComponentType == UInt8 {
    /// Calls `vImageMatrixMultiply_Planar8`. There is a `preBias` for each source plane, and a `postBias` for each
    /// destination plane.
    public func multiply<Matrix: AccelerateBuffer, DestFormat: MultiplePlanePixelFormat>(
        by matrix: Matrix, divisor: Int, preBias: [Int], postBias: [Int], destination: vImage.PixelBuffer<DestFormat>
    ) where Matrix.Element == Int, DestFormat.ComponentType == UInt8 {
        let (rows, columns, divisor) = (planeCount, destination.planeCount, narrowed(divisor, "divisor") as Int32)
        requireCount(preBias.count, rows, "preBias")
        requireCount(postBias.count, columns, "postBias")
        matrix.withElements(count: rows * columns, "matrix") { wide in
            withNarrowed(wide, count: rows * columns, "matrix") { weights in
                withNarrowed(preBias, count: rows, "preBias") { before in
                    withNarrowed(postBias, count: columns, "postBias") { after in
                        mapPlaneLists(to: destination) {
                            vImageMatrixMultiply_Planar8(
                                $0, $1, UInt32(rows), UInt32(columns), weights, divisor, before, after, diagnosed)
                        }
                    }
                }
            }
        }
    }
}

extension vImage.PixelBuffer where Format: MultiplePlanePixelFormat, Format.ComponentType == Float {
    /// Calls `vImageMatrixMultiply_PlanarF`. There is a `preBias` for each source plane, and a `postBias` for each
    /// destination plane.
    public func multiply<Matrix: AccelerateBuffer, DestFormat: MultiplePlanePixelFormat>(
        by matrix: Matrix, preBias: [Float], postBias: [Float], destination: vImage.PixelBuffer<DestFormat>
    ) where Matrix.Element == Float, DestFormat.ComponentType == Float {
        let (rows, columns) = (planeCount, destination.planeCount)
        requireCount(preBias.count, rows, "preBias")
        requireCount(postBias.count, columns, "postBias")
        matrix.withElements(count: rows * columns, "matrix") { weights in
            mapPlaneLists(to: destination) {
                vImageMatrixMultiply_PlanarF(
                    $0, $1, UInt32(rows), UInt32(columns), weights, preBias, postBias, diagnosed)
            }
        }
    }
}

extension vImage.PixelBuffer where Format: StaticPixelFormat, Format.ComponentType == Float {
    /// Goes from this buffer, at a constant of 0, to `bufferB` at 1. Calls `vImageMatrixMultiply_PlanarF`.
    public func linearInterpolate(
        bufferB: vImage.PixelBuffer<Format>, interpolationConstant: Float, destination: vImage.PixelBuffer<Format>
    ) {
        requireSize(of: bufferB, "bufferB")
        mapSamples(to: destination) { first, result in
            var (second, results) = (bufferB.buffer, Optional(result))
            second.width = first.pointee.width
            return withPointers(count: 2, to: { plane, _ in plane == 0 ? first.pointee : second }) { sources in
                withTupleElements(of: (1 - interpolationConstant, interpolationConstant)) {
                    vImageMatrixMultiply_PlanarF(sources, &results, 2, 1, $0, nil, nil, diagnosed)
                }
            }
        }
        bufferB.keepPixelsUntilHere()
    }
}

private typealias PlaneList = UnsafeMutablePointer<BufferPointer?>

/// Gives `body` pointers to `first` and to the planes that follow it.
private func withPlaneList(_ first: vImage_Buffer, count: Int, _ body: (PlaneList) -> vImage_Error) -> vImage_Error {
    withArray(count: count, of: first.plane) { planes in
        withArray(count: count, of: { UnsafePointer(planes + $0) }, body)
    }
}

extension vImage.PixelBuffer {
    /// As `map`, with one call for all the planes.
    @inline(__always)
    private func mapPlaneLists<Other>(
        to destination: vImage.PixelBuffer<Other>, _ member: StaticString = #function,
        _ call: (PlaneList, PlaneList) -> vImage_Error
    ) {
        requireSize(of: destination, "destination", member)
        let code = withPlaneList(buffer, count: planeCount) { sources in
            withPlaneList(destination.buffer, count: destination.planeCount) { call(sources, $0) }
        }
        requireSuccess(code, member)
        keepPixelsUntilHere()
        destination.keepPixelsUntilHere()
    }
}

/// Gives `body` the `count` integers of `values`, in the narrower type that the C function takes.
@inline(__always)
private func withNarrowed<Narrow: FixedWidthInteger>(
    _ values: UnsafePointer<Int>, count: Int, _ argument: StaticString, _ member: StaticString = #function,
    _ body: (UnsafeMutablePointer<Narrow>) -> Void
) {
    withArray(count: count, of: { narrowed(values[$0], argument, member) }, body)
}

@inline(__always)
private func withNarrowed<Narrow: FixedWidthInteger>(
    _ values: (Int, Int, Int, Int), _ argument: StaticString, _ member: StaticString = #function,
    _ body: (UnsafeMutablePointer<Narrow>) -> Void
) {
    withTupleElements(of: values) {
        withNarrowed($0, count: 4, argument, member, body)
    }
}
