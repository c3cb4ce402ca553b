// How members fail: by throwing the C function's error, or by a trap that says what was wrong.

extension vImage {
    /// A `vImage_Error` code.
    public enum Error: Int, Swift.Error {
        case noError = 0
        case roiLargerThanInputBuffer = -21766
        case invalidKernelSize = -21767
        case invalidEdgeStyle = -21768
        case invalidOffset_X = -21769
        case invalidOffset_Y = -21770
        case memoryAllocationError = -21771
        case nullPointerArgument = -21772
        case invalidParameter = -21773
        case bufferSizeMismatch = -21774
        case unknownFlagsBit = -21775
        case internalError = -21776
        case invalidRowBytes = -21777
        case invalidImageFormat = -21778
        case colorSyncIsAbsent = -21779
        case outOfPlaceOperationRequired = -21780
        case invalidImageObject = -21781
        case invalidCVImageFormat = -21782
        case unsupportedConversion = -21783
        case coreVideoIsAbsent = -21784

        /// The `kvImageCVImageFormat` codes, which say what a video format lacks, become `invalidCVImageFormat`. Any
        /// other code that has no case becomes `internalError`.
        public init(vImageError: vImage_Error) {
            let isOfVideoFormat = (kvImageCVImageFormat_AlphaIsOneHint...kvImageCVImageFormat_ConversionMatrix)
                .contains(vImageError)
            self = Self(rawValue: vImageError) ?? (isOfVideoFormat ? .invalidCVImageFormat : .internalError)
        }
    }
}

/// Every call that traps on failure has this flag, so the C function first prints the argument that it refused.
var diagnosed: vImage_Flags { vImage_Flags(kvImagePrintDiagnosticsToConsole) }

/// Unlike `precondition`, this keeps its message in a release build.
@inline(__always)
func require(_ holds: Bool, _ rule: @autoclosure () -> String, _ member: StaticString = #function) {
    if !holds { fatalError("\(member): \(rule())") }
}

@inline(__always)
func requireSuccess(_ code: vImage_Error, _ member: StaticString = #function) {
    require(code == kvImageNoError, "vImage failed with \(vImage.Error(vImageError: code))", member)
}

/// A positive code is an answer, such as a size.
func throwIfFailed(_ code: vImage_Error) throws {
    if code < 0 { throw vImage.Error(vImageError: code) }
}

/// `value` as the narrower type that the C function takes.
@inline(__always)
func narrowed<Narrow: FixedWidthInteger>(
    _ value: some BinaryInteger, _ argument: StaticString, _ member: StaticString = #function
) -> Narrow {
    guard let narrow = Narrow(exactly: value) else {
        fatalError("\(member): \(argument) must be from \(Narrow.min) to \(Narrow.max), but is \(value)")
    }
    return narrow
}

@inline(__always)
func requireCount(_ count: Int, _ wanted: Int, _ argument: StaticString, _ member: StaticString = #function) {
    require(count == wanted, "\(argument) must have \(wanted) elements, but has \(count)", member)
}
