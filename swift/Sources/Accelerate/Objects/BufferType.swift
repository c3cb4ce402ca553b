public typealias vImageBufferTypeCode = UInt32

extension vImage {
    /// What is in a plane or a channel.
    public enum BufferType: Int, Sendable {
        case alpha
        case coreGraphics
        case cmykBlack
        case cmykCyan
        case cmykMagenta
        case cmykYellow
        case YCbCr
        case Cb
        case Cr
        case chroma
        case chunky
        case indexed
        case labA
        case labB
        case labL
        case luminance
        case monochrome
        case rgbRed
        case rgbGreen
        case rgbBlue
        case xyzX
        case xyzY
        case xyzZ

        /// The codes of colour channels are the same in every model, so those need `model`.
        public init?(bufferTypeCode: Int, model: CGColorSpaceModel?) {
            let colours: [Self] =
                switch model {
                case .monochrome: [.monochrome]
                case .rgb: [.rgbRed, .rgbGreen, .rgbBlue]
                case .cmyk: [.cmykCyan, .cmykMagenta, .cmykYellow, .cmykBlack]
                case .lab: [.labL, .labA, .labB]
                case .XYZ: [.xyzX, .xyzY, .xyzZ]
                default: []
                }
            let others: [Self] = [.alpha, .coreGraphics, .YCbCr, .Cb, .Cr, .chroma, .chunky, .indexed, .luminance]
            guard let type = (colours + others).first(where: { $0.code == bufferTypeCode }) else { return nil }
            self = type
        }

        public var bufferTypeCode: vImageBufferTypeCode { vImageBufferTypeCode(code) }

        private var code: Int {
            switch self {
            case .alpha: kvImageBufferTypeCode_Alpha
            case .coreGraphics: kvImageBufferTypeCode_CGFormat
            case .cmykBlack: kvImageBufferTypeCode_CMYK_Black
            case .cmykCyan: kvImageBufferTypeCode_CMYK_Cyan
            case .cmykMagenta: kvImageBufferTypeCode_CMYK_Magenta
            case .cmykYellow: kvImageBufferTypeCode_CMYK_Yellow
            case .YCbCr: kvImageBufferTypeCode_CVPixelBuffer_YCbCr
            case .Cb: kvImageBufferTypeCode_Cb
            case .Cr: kvImageBufferTypeCode_Cr
            case .chroma: kvImageBufferTypeCode_Chroma
            case .chunky: kvImageBufferTypeCode_Chunky
            case .indexed: kvImageBufferTypeCode_Indexed
            case .labA: kvImageBufferTypeCode_LAB_A
            case .labB: kvImageBufferTypeCode_LAB_B
            case .labL: kvImageBufferTypeCode_LAB_L
            case .luminance: kvImageBufferTypeCode_Luminance
            case .monochrome: kvImageBufferTypeCode_Monochrome
            case .rgbRed: kvImageBufferTypeCode_RGB_Red
            case .rgbGreen: kvImageBufferTypeCode_RGB_Green
            case .rgbBlue: kvImageBufferTypeCode_RGB_Blue
            case .xyzX: kvImageBufferTypeCode_XYZ_X
            case .xyzY: kvImageBufferTypeCode_XYZ_Y
            case .xyzZ: kvImageBufferTypeCode_XYZ_Z
            }
        }

        /// The types of a C list of codes.
        static func list(_ codes: UnsafePointer<vImageBufferTypeCode>?, count: Int, model: CGColorSpaceModel?)
            -> [Self?]
        {
            UnsafeBufferPointer(start: codes, count: count).map { Self(bufferTypeCode: Int($0), model: model) }
        }
    }
}
