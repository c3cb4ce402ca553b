extension vImage {
    /// Kernels for `separableConvolve`: rows of Pascal's triangle, scaled to add up to 1.
    public struct ConvolutionKernel: Sendable {
        public static let gaussian1Dx3: [Float] = [1, 2, 1].map { $0 / 4 }
        public static let gaussian1Dx5: [Float] = [1, 4, 6, 4, 1].map { $0 / 16 }
        public static let gaussian1Dx7: [Float] = [1, 6, 15, 20, 15, 6, 1].map { $0 / 64 }
    }

    /// Weights or heights, row after row. Both sides are odd.
    public struct ConvolutionKernel2D<ComponentType> {
        public let width: vImagePixelCount
        public let height: vImagePixelCount
        public let values: [ComponentType]

        public init(values: [ComponentType], width: Int, height: Int) {
            require(
                width % 2 == 1 && height % 2 == 1,
                "width and height must be positive and odd, but are \(width) and \(height)")
            requireCount(values.count, width * height, "values")
            (self.width, self.height, self.values) = (vImagePixelCount(width), vImagePixelCount(height), values)
        }

        public init(values: [ComponentType], size: Size) {
            self.init(values: values, width: size.width, height: size.height)
        }

        /// The height and the width, as the convolutions take them.
        var rows: UInt32 { UInt32(clamping: height) }
        var columns: UInt32 { UInt32(clamping: width) }
    }

    public typealias StructuringElement = ConvolutionKernel2D

    /// What a convolution does where its kernel leaves the image.
    public enum EdgeMode<PixelType> {
        /// The result there is the source's pixel.
        case copyInPlace
        /// Only the part of the kernel that is inside counts.
        case truncateKernel
        case fill(backgroundColor: PixelType)
        case extend

        var flags: vImage_Flags {
            switch self {
            case .copyInPlace: diagnosed | vImage_Flags(kvImageCopyInPlace)
            case .truncateKernel: diagnosed | vImage_Flags(kvImageTruncateKernel)
            case .fill: diagnosed | vImage_Flags(kvImageBackgroundColorFill)
            case .extend: diagnosed | vImage_Flags(kvImageEdgeExtend)
            }
        }

        var background: PixelType? {
            if case .fill(let colour) = self { colour } else { nil }
        }
    }
}

extension vImage.ConvolutionKernel2D: Sendable where ComponentType: Sendable {}
extension vImage.EdgeMode: Sendable where PixelType: Sendable {}

/// The flag for a `useFloat16Accumulator` argument.
func accumulator(_ isHalf: Bool) -> vImage_Flags {
    isHalf ? vImage_Flags(kvImageUseFP16Accumulator) : 0
}
