// `make bench-swift`: what a member of vImage.PixelBuffer costs beyond its C function, on 64x2 pixels.
import Accelerate

let (none, extend) = (vImage_Flags(kvImageNoFlags), vImage_Flags(kvImageEdgeExtend))
let (bytes, bytesResult) = (Image<vImage.Planar8>(), Image<vImage.Planar8>())
let (floats, floatsResult) = (Image<vImage.PlanarF>(), Image<vImage.PlanarF>())
let (pixels, pixelsResult) = (Image<vImage.Interleaved8x4>(), Image<vImage.Interleaved8x4>())
let planes = (0..<4).map { _ in Image<vImage.Planar8>() }
let (power, line): ([Float], [Float]) = ([1, 0, 0], [2, 0])

print("| Member | C, ns | Swift, ns | Difference |\n| --- | --- | --- | --- |")
compare("`applyGamma`, floats") {
    floats.pixels.applyGamma(
        linearParameters: (2, 0), exponentialParameters: (1, 0, 2.2, 0), boundary: 0.5, destination: floatsResult.pixels
    )
} c: {
    vImagePiecewiseGamma_PlanarF(floats.c, floatsResult.c, power, 2.2, line, 0.5, none)
}
compare("`applyGamma`, bytes") {
    bytes.pixels.applyGamma(
        linearParameters: (2, 0), exponentialParameters: (1, 0, 2.2, 0), boundary: 127, destination: bytesResult.pixels)
} c: {
    vImagePiecewiseGamma_Planar8(bytes.c, bytesResult.c, power, 2.2, line, 127, none)
}

let (segments, ends): ([[Float]], [Float]) = (
    [[0, 1, 2], [3, 4, 5], [0, 1, 2], [3, 4, 5]], [0, 0.25, 0.5, 0.75, 1]
)
segments.flatMap { $0 }.withUnsafeBufferPointer { terms in
    var pointers: [UnsafePointer<Float>?] = (0..<4).map { terms.baseAddress! + 3 * $0 }
    compare("`applyPolynomial`") {
        floats.pixels.applyPolynomial(coefficientSegments: segments, boundaries: ends, destination: floatsResult.pixels)
    } c: {
        vImagePiecewisePolynomial_PlanarF(floats.c, floatsResult.c, &pointers, ends, 2, 2, none)
    }
}

let table: [Pixel_8] = Array(0...255)
compare("`applyLookup`") {
    bytes.pixels.applyLookup(table, destination: bytesResult.pixels)
} c: {
    vImageTableLookUp_Planar8(bytes.c, bytesResult.c, table, none)
}
compare("`copy`") {
    pixels.pixels.copy(to: pixelsResult.pixels)
} c: {
    vImageCopyBuffer(pixels.c, pixelsResult.c, 4, none)
}
compare("`convert`") {
    bytes.pixels.convert(to: floats.pixels)
} c: {
    vImageConvert_Planar8toPlanarF(bytes.c, floats.c, 1, 0, none)
}

let order: [UInt8] = [3, 2, 1, 0]
compare("`permuteChannels`") {
    pixels.pixels.permuteChannels(to: (3, 2, 1, 0), destination: pixelsResult.pixels)
} c: {
    vImagePermuteChannels_ARGB8888(pixels.c, pixelsResult.c, order, none)
}

let planeBuffers = planes.map(\.pixels)
compare("`interleave`") {
    pixels.pixels.interleave(planarSourceBuffers: planeBuffers)
} c: {
    vImageConvert_Planar8toARGB8888(planes[0].c, planes[1].c, planes[2].c, planes[3].c, pixels.c, none)
}

let (matrix, narrowMatrix): ([Int], [Int16]) = (Array(0..<16), Array(0..<16))
let (preBias, postBias): ([Int16], [Int32]) = ([1, 2, 3, 4], [1, 2, 3, 4])
compare("`multiply`") {
    pixels.pixels.multiply(
        by: matrix, divisor: 256, preBias: (1, 2, 3, 4), postBias: (1, 2, 3, 4), destination: pixelsResult.pixels)
} c: {
    vImageMatrixMultiply_ARGB8888(pixels.c, pixelsResult.c, narrowMatrix, 256, preBias, postBias, none)
}
compare("`alphaComposite`") {
    pixels.pixels.alphaComposite(.premultiplied, topLayer: pixels.pixels, destination: pixelsResult.pixels)
} c: {
    vImagePremultipliedAlphaBlend_ARGB8888(pixels.c, pixels.c, pixelsResult.c, none)
}

let three = vImage.Size(width: 3, height: 3)
compare("`boxConvolve`") {
    pixels.pixels.boxConvolve(kernelSize: three, edgeMode: .extend, destination: pixelsResult.pixels)
} c: {
    vImageBoxConvolve_ARGB8888(pixels.c, pixelsResult.c, nil, 0, 0, 3, 3, nil, extend)
}

let weights: [Int16] = [1, 2, 1, 2, 5, 2, 1, 3, 1]
let kernel = vImage.ConvolutionKernel2D(values: weights, size: three)
compare("`convolve`") {
    bytes.pixels.convolve(with: kernel, divisor: 16, edgeMode: .extend, destination: bytesResult.pixels)
} c: {
    vImageConvolve_Planar8(bytes.c, bytesResult.c, nil, 0, 0, weights, 3, 3, 16, 0, extend)
}
compare("`applyMorphology`") {
    bytes.pixels.applyMorphology(operation: .maximize(kernelSize: three), destination: bytesResult.pixels)
} c: {
    vImageMax_Planar8(bytes.c, bytesResult.c, nil, 0, 0, 3, 3, none)
}
compare("`contrastStretch`") {
    bytes.pixels.contrastStretch(destination: bytesResult.pixels)
} c: {
    vImageContrastStretch_Planar8(bytes.c, bytesResult.c, none)
}

let half = Image<vImage.Interleaved8x4>(height: 1)
compare("`scale`") {
    pixels.pixels.scale(destination: half.pixels)
} c: {
    vImageScale_ARGB8888(pixels.c, half.c, nil, none)
}
compare("`rotate`") {
    bytes.pixels.rotate(.clockwise180Degrees, destination: bytesResult.pixels)
} c: {
    vImageRotate90_Planar8(bytes.c, bytesResult.c, UInt8(kRotate180DegreesClockwise), 0, none)
}

let (source, result) = (
    vImage.PixelBuffer<vImage.Planar8x4>(planarBuffers: planeBuffers),
    vImage.PixelBuffer<vImage.Planar8x4>(planarBuffers: planeBuffers)
)
var (planePointers, resultPointers) = (pointersToPlanes(of: source), pointersToPlanes(of: result))
let wideBias: [Int] = [1, 2, 3, 4]
compare("`multiply`, four planes") {
    source.multiply(by: matrix, divisor: 256, preBias: wideBias, postBias: wideBias, destination: result)
} c: {
    vImageMatrixMultiply_Planar8(&planePointers, &resultPointers, 4, 4, narrowMatrix, 256, preBias, postBias, none)
}

let filter = vImageNewResamplingFilter(1, none)
compare("`shear`") {
    bytes.pixels.shear(
        direction: .horizontal, translate: Float(0.5), slope: 0.25, resamplingFilter: filter!,
        destination: bytesResult.pixels)
} c: {
    vImageHorizontalShear_Planar8(
        bytes.c, bytesResult.c, 0, 0, 0.5, 0.25, filter, 0, vImage_Flags(kvImageBackgroundColorFill))
}
