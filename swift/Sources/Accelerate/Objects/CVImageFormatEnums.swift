extension vImageCVImageFormat {
    /// A `kCVPixelFormatType`.
    public enum Format: Sendable {
        case format1Monochrome
        case format2Indexed
        case format4Indexed
        case format8Indexed
        case format1IndexedGray_WhiteIsZero
        case format2IndexedGray_WhiteIsZero
        case format4IndexedGray_WhiteIsZero
        case format8IndexedGray_WhiteIsZero
        case format16BE555
        case format16LE555
        case format16LE5551
        case format16BE565
        case format16LE565
        case format24RGB
        case format24BGR
        case format32ARGB
        case format32BGRA
        case format32ABGR
        case format32RGBA
        case format64ARGB
        case format48RGB
        case format32AlphaGray
        case format16Gray
        case format30RGB
        case format422YpCbCr8
        case format4444YpCbCrA8
        case format4444YpCbCrA8R
        case format4444AYpCbCr8
        case format4444AYpCbCr16
        case format444YpCbCr8
        case format422YpCbCr16
        case format422YpCbCr10
        case format444YpCbCr10
        case format420YpCbCr8Planar
        case format420YpCbCr8PlanarFullRange
        case format422YpCbCr_4A_8BiPlanar
        case format420YpCbCr8BiPlanarVideoRange
        case format420YpCbCr8BiPlanarFullRange
        case format422YpCbCr8_yuvs
        case format422YpCbCr8FullRange
        case formatOneComponent8
        case formatTwoComponent8
        case format30RGBLEPackedWideGamut
        case formatARGB2101010LEPacked
        case formatOneComponent16Half
        case formatOneComponent32Float
        case formatTwoComponent16Half
        case formatTwoComponent32Float
        case format64RGBAHalf
        case format128RGBAFloat
        case format14Bayer_GRBG
        case format14Bayer_RGGB
        case format14Bayer_BGGR
        case format14Bayer_GBRG
        case formatDisparityFloat16
        case formatDisparityFloat32
        case formatDepthFloat16
        case formatDepthFloat32
        case format420YpCbCr10BiPlanarVideoRange
        case format422YpCbCr10BiPlanarVideoRange
        case format444YpCbCr10BiPlanarVideoRange
        case format420YpCbCr10BiPlanarFullRange
        case format422YpCbCr10BiPlanarFullRange
        case format444YpCbCr10BiPlanarFullRange

        var code: OSType {
            switch self {
            case .format1Monochrome: kCVPixelFormatType_1Monochrome
            case .format2Indexed: kCVPixelFormatType_2Indexed
            case .format4Indexed: kCVPixelFormatType_4Indexed
            case .format8Indexed: kCVPixelFormatType_8Indexed
            case .format1IndexedGray_WhiteIsZero: kCVPixelFormatType_1IndexedGray_WhiteIsZero
            case .format2IndexedGray_WhiteIsZero: kCVPixelFormatType_2IndexedGray_WhiteIsZero
            case .format4IndexedGray_WhiteIsZero: kCVPixelFormatType_4IndexedGray_WhiteIsZero
            case .format8IndexedGray_WhiteIsZero: kCVPixelFormatType_8IndexedGray_WhiteIsZero
            case .format16BE555: kCVPixelFormatType_16BE555
            case .format16LE555: kCVPixelFormatType_16LE555
            case .format16LE5551: kCVPixelFormatType_16LE5551
            case .format16BE565: kCVPixelFormatType_16BE565
            case .format16LE565: kCVPixelFormatType_16LE565
            case .format24RGB: kCVPixelFormatType_24RGB
            case .format24BGR: kCVPixelFormatType_24BGR
            case .format32ARGB: kCVPixelFormatType_32ARGB
            case .format32BGRA: kCVPixelFormatType_32BGRA
            case .format32ABGR: kCVPixelFormatType_32ABGR
            case .format32RGBA: kCVPixelFormatType_32RGBA
            case .format64ARGB: kCVPixelFormatType_64ARGB
            case .format48RGB: kCVPixelFormatType_48RGB
            case .format32AlphaGray: kCVPixelFormatType_32AlphaGray
            case .format16Gray: kCVPixelFormatType_16Gray
            case .format30RGB: kCVPixelFormatType_30RGB
            case .format422YpCbCr8: kCVPixelFormatType_422YpCbCr8
            case .format4444YpCbCrA8: kCVPixelFormatType_4444YpCbCrA8
            case .format4444YpCbCrA8R: kCVPixelFormatType_4444YpCbCrA8R
            case .format4444AYpCbCr8: kCVPixelFormatType_4444AYpCbCr8
            case .format4444AYpCbCr16: kCVPixelFormatType_4444AYpCbCr16
            case .format444YpCbCr8: kCVPixelFormatType_444YpCbCr8
            case .format422YpCbCr16: kCVPixelFormatType_422YpCbCr16
            case .format422YpCbCr10: kCVPixelFormatType_422YpCbCr10
            case .format444YpCbCr10: kCVPixelFormatType_444YpCbCr10
            case .format420YpCbCr8Planar: kCVPixelFormatType_420YpCbCr8Planar
            case .format420YpCbCr8PlanarFullRange: kCVPixelFormatType_420YpCbCr8PlanarFullRange
            case .format422YpCbCr_4A_8BiPlanar: kCVPixelFormatType_422YpCbCr_4A_8BiPlanar
            case .format420YpCbCr8BiPlanarVideoRange: kCVPixelFormatType_420YpCbCr8BiPlanarVideoRange
            case .format420YpCbCr8BiPlanarFullRange: kCVPixelFormatType_420YpCbCr8BiPlanarFullRange
            case .format422YpCbCr8_yuvs: kCVPixelFormatType_422YpCbCr8_yuvs
            case .format422YpCbCr8FullRange: kCVPixelFormatType_422YpCbCr8FullRange
            case .formatOneComponent8: kCVPixelFormatType_OneComponent8
            case .formatTwoComponent8: kCVPixelFormatType_TwoComponent8
            case .format30RGBLEPackedWideGamut: kCVPixelFormatType_30RGBLEPackedWideGamut
            case .formatARGB2101010LEPacked: kCVPixelFormatType_ARGB2101010LEPacked
            case .formatOneComponent16Half: kCVPixelFormatType_OneComponent16Half
            case .formatOneComponent32Float: kCVPixelFormatType_OneComponent32Float
            case .formatTwoComponent16Half: kCVPixelFormatType_TwoComponent16Half
            case .formatTwoComponent32Float: kCVPixelFormatType_TwoComponent32Float
            case .format64RGBAHalf: kCVPixelFormatType_64RGBAHalf
            case .format128RGBAFloat: kCVPixelFormatType_128RGBAFloat
            case .format14Bayer_GRBG: kCVPixelFormatType_14Bayer_GRBG
            case .format14Bayer_RGGB: kCVPixelFormatType_14Bayer_RGGB
            case .format14Bayer_BGGR: kCVPixelFormatType_14Bayer_BGGR
            case .format14Bayer_GBRG: kCVPixelFormatType_14Bayer_GBRG
            case .formatDisparityFloat16: kCVPixelFormatType_DisparityFloat16
            case .formatDisparityFloat32: kCVPixelFormatType_DisparityFloat32
            case .formatDepthFloat16: kCVPixelFormatType_DepthFloat16
            case .formatDepthFloat32: kCVPixelFormatType_DepthFloat32
            case .format420YpCbCr10BiPlanarVideoRange: kCVPixelFormatType_420YpCbCr10BiPlanarVideoRange
            case .format422YpCbCr10BiPlanarVideoRange: kCVPixelFormatType_422YpCbCr10BiPlanarVideoRange
            case .format444YpCbCr10BiPlanarVideoRange: kCVPixelFormatType_444YpCbCr10BiPlanarVideoRange
            case .format420YpCbCr10BiPlanarFullRange: kCVPixelFormatType_420YpCbCr10BiPlanarFullRange
            case .format422YpCbCr10BiPlanarFullRange: kCVPixelFormatType_422YpCbCr10BiPlanarFullRange
            case .format444YpCbCr10BiPlanarFullRange: kCVPixelFormatType_444YpCbCr10BiPlanarFullRange
            }
        }
    }

    /// A `kCVImageBufferChromaLocation`.
    public enum ChromaSiting: CaseIterable, Sendable {
        case left
        case center
        case topLeft
        case top
        case bottomLeft
        case bottom
        case dv420

        var name: CFString {
            switch self {
            case .left: kCVImageBufferChromaLocation_Left
            case .center: kCVImageBufferChromaLocation_Center
            case .topLeft: kCVImageBufferChromaLocation_TopLeft
            case .top: kCVImageBufferChromaLocation_Top
            case .bottomLeft: kCVImageBufferChromaLocation_BottomLeft
            case .bottom: kCVImageBufferChromaLocation_Bottom
            case .dv420: kCVImageBufferChromaLocation_DV420
            }
        }
    }
}
