import Accelerate.vImage

let buffer = vImage.PixelBuffer<vImage.Interleaved8x2>(pixelValues: [64, 191], size: vImage.Size(width: 1, height: 1))
buffer.applyGamma(linearParameters: (2, 0), exponentialParameters: (1, 0, 2, 0), boundary: 127, destination: buffer)
precondition(buffer.array == [128, 143])

let floats = vImage.PixelBuffer<vImage.PlanarF>(pixelValues: [0.25, 0.75], size: vImage.Size(width: 2, height: 1))
floats.applyPolynomial(coefficientSegments: [[1, 0, 0], [0, 0, 1]], boundaries: [0, 0.5, 1], destination: floats)
precondition(floats.array == [1, 0.5625])

// The C API, with a global that Swift 6 must not take for shared mutable state.
func decoding() -> vImage_Error {
    var conversion = vImage_YpCbCrToARGB()
    var range = vImage_YpCbCrPixelRange(
        Yp_bias: 16, CbCr_bias: 128, YpRangeMax: 235, CbCrRangeMax: 240, YpMax: 255, YpMin: 0, CbCrMax: 255, CbCrMin: 0)
    return vImageConvert_YpCbCrToARGB_GenerateConversion(
        kvImage_YpCbCrToARGBMatrix_ITU_R_709_2, &range, &conversion, kvImage420Yp8_CbCr8, kvImageARGB8888,
        vImage_Flags(kvImageNoFlags))
}
precondition(decoding() == kvImageNoError)

// This package does not ask for the other two products, so guarded drawing code stays off.
#if canImport(CoreGraphics) || canImport(CoreVideo)
    #error("Depending on Accelerate alone must not make CoreGraphics or CoreVideo importable.")
#endif
func makeFrame() -> CVPixelBuffer? {
    var frame: CVPixelBuffer?
    CVPixelBufferCreate(
        kCFAllocatorDefault, 2, 2, kCVPixelFormatType_32BGRA, [kCVPixelBufferPlaneAlignmentKey: 256] as CFDictionary,
        &frame)
    return frame
}

func makeAttributes() -> CFDictionary {
    var (keys, values, alignment) = (kCFTypeDictionaryKeyCallBacks, kCFTypeDictionaryValueCallBacks, 16)
    let attributes: CFMutableDictionary = CFDictionaryCreateMutable(kCFAllocatorNull, 1, &keys, &values)
    let number = Unmanaged<CFNumber>.passRetained(CFNumberCreate(nil, .cfIndexType, &alignment))
    defer { number.release() }
    CFDictionarySetValue(
        attributes, Unmanaged.passUnretained(kCVPixelBufferPlaneAlignmentKey).toOpaque(), number.toOpaque())
    return attributes
}
precondition(CFDictionaryGetCount(makeAttributes()) == 1)
precondition(makeFrame() != nil && CGColorSpace(name: CGColorSpace.sRGB)?.model == .rgb)
