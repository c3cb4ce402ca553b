extension vImage {
    /// A set of `vImage_Flags`.
    public struct Options: OptionSet, Sendable {
        public let rawValue: vImage_Flags

        public init(rawValue: vImage_Flags) {
            self.rawValue = rawValue
        }

        /// The options as the C functions take them.
        public var flags: vImage_Flags { rawValue }

        public static let noFlags: Options = Options(rawValue: vImage_Flags(kvImageNoFlags))
        public static let leaveAlphaUnchanged: Options = Options(rawValue: vImage_Flags(kvImageLeaveAlphaUnchanged))
        public static let copyInPlace: Options = Options(rawValue: vImage_Flags(kvImageCopyInPlace))
        public static let backgroundColorFill: Options = Options(rawValue: vImage_Flags(kvImageBackgroundColorFill))
        public static let imageExtend: Options = Options(rawValue: vImage_Flags(kvImageEdgeExtend))
        public static let doNotTile: Options = Options(rawValue: vImage_Flags(kvImageDoNotTile))
        public static let highQualityResampling: Options = Options(rawValue: vImage_Flags(kvImageHighQualityResampling))
        public static let truncateKernel: Options = Options(rawValue: vImage_Flags(kvImageTruncateKernel))
        public static let getTempBufferSize: Options = Options(rawValue: vImage_Flags(kvImageGetTempBufferSize))
        public static let printDiagnosticsToConsole: Options = Options(
            rawValue: vImage_Flags(kvImagePrintDiagnosticsToConsole))
        public static let noAllocate: Options = Options(rawValue: vImage_Flags(kvImageNoAllocate))
        public static let hdrContent: Options = Options(rawValue: vImage_Flags(kvImageHDRContent))
        public static let doNotClamp: Options = Options(rawValue: vImage_Flags(kvImageDoNotClamp))
    }
}
