extension vImage.PixelBuffer where Format == vImage.Interleaved8x4 {
    /// New opaque ARGB pixels from 4:2:0 video, made by `vImageConvert_420Yp8_CbCr8ToARGB8888`.
    public init(
        lumaSource: vImage.PixelBuffer<vImage.Planar8>, chromaSource: vImage.PixelBuffer<vImage.Interleaved8x2>,
        conversionInfo: vImage_YpCbCrToARGB
    ) {
        self.init(size: lumaSource.size)
        convert(lumaSource: lumaSource, chromaSource: chromaSource, conversionInfo: conversionInfo)
    }

    /// Overwrites this buffer with opaque ARGB from 4:2:0 video, by `vImageConvert_420Yp8_CbCr8ToARGB8888`.
    public func convert(
        lumaSource: vImage.PixelBuffer<vImage.Planar8>, chromaSource: vImage.PixelBuffer<vImage.Interleaved8x2>,
        conversionInfo: vImage_YpCbCrToARGB
    ) {
        requireSize(of: lumaSource, "lumaSource")
        var (chroma, info) = (chromaSource.buffer, conversionInfo)
        lumaSource.map(to: self) { vImageConvert_420Yp8_CbCr8ToARGB8888($0, &chroma, $1, &info, nil, 255, diagnosed) }
        withExtendedLifetime(chromaSource) {}
    }
}
