extension vImage {
    /// A grid of colours, made by `vImageMultidimensionalTable_Create`.
    public struct MultidimensionalLookupTable {
        /// How a colour between the entries is found.
        public enum InterpolationMethod: Sendable {
            case none
            case full
            case half

            fileprivate var inC: vImage_InterpolationMethod {
                switch self {
                case .none: kvImageNoInterpolation
                case .full: kvImageFullInterpolation
                case .half: kvImageHalfInterpolation
                }
            }
        }

        private final class Table {
            let handle: vImage_MultidimensionalTable

            init(owning handle: vImage_MultidimensionalTable) {
                self.handle = handle
            }

            deinit {
                requireSuccess(vImageMultidimensionalTable_Release(handle))
            }
        }

        public let entryCountPerSourceChannel: [UInt8]
        public let sourceChannelCount: Int
        public let destinationChannelCount: Int
        private let table: Table

        /// In `data`, 65535 stands for 1, and the last source channel changes fastest.
        public init<T: AccelerateBuffer>(entryCountPerSourceChannel: [UInt8], destinationChannelCount: Int, data: T)
        where T.Element == UInt16 {
            self.entryCountPerSourceChannel = entryCountPerSourceChannel
            self.sourceChannelCount = entryCountPerSourceChannel.count
            self.destinationChannelCount = destinationChannelCount
            let count = entryCountPerSourceChannel.reduce(Double(destinationChannelCount)) { $0 * Double($1) }
            require(
                count > 0 && count == Double(data.count),
                "data must have destinationChannelCount elements for each entry, \(count) in all, but has \(data.count)"
            )
            var error = kvImageNoError
            let handle = data.withUnsafeBufferPointer {
                vImageMultidimensionalTable_Create(
                    $0.baseAddress!, UInt32(entryCountPerSourceChannel.count), UInt32(destinationChannelCount),
                    entryCountPerSourceChannel, kvImageMDTableHint_Float, diagnosed, &error)
            }
            requireSuccess(error)
            table = Table(owning: handle!)
        }

        /// Calls `vImageMultiDimensionalInterpolatedLookupTable_PlanarF`. All the buffers must have one size.
        public func apply(
            sources: [PixelBuffer<PlanarF>], destinations: [PixelBuffer<PlanarF>], interpolation: InterpolationMethod
        ) {
            let size = commonSize(of: sources, count: sourceChannelCount, "sources")
            require(
                size == commonSize(of: destinations, count: destinationChannelCount, "destinations"),
                "destinations must have the size of sources")
            withExtendedLifetime((sources, destinations)) {
                apply(from: { sources[$0].buffer }, to: { destinations[$0].buffer }, interpolation, #function)
            }
        }

        /// Calls `vImageMultiDimensionalInterpolatedLookupTable_PlanarF` on the planes of two buffers.
        public func apply<SrcFormat: MultiplePlanePixelFormat, DestFormat: MultiplePlanePixelFormat>(
            source: PixelBuffer<SrcFormat>, destination: PixelBuffer<DestFormat>, interpolation: InterpolationMethod
        ) where SrcFormat.ComponentType == Float, DestFormat.ComponentType == Float {
            require(source.planeCount == sourceChannelCount, "source must have \(sourceChannelCount) planes")
            require(
                destination.planeCount == destinationChannelCount,
                "destination must have \(destinationChannelCount) planes")
            source.requireSize(of: destination, "destination")
            withExtendedLifetime((source, destination)) {
                apply(from: { source.buffer.plane($0) }, to: { destination.buffer.plane($0) }, interpolation, #function)
            }
        }

        @inline(__always)
        private func apply(
            from source: (Int) -> vImage_Buffer, to destination: (Int) -> vImage_Buffer, _ method: InterpolationMethod,
            _ member: StaticString
        ) {
            let code = withArray(count: sourceChannelCount, of: source) { sources in
                withArray(count: destinationChannelCount, of: destination) {
                    vImageMultiDimensionalInterpolatedLookupTable_PlanarF(
                        sources, $0, nil, table.handle, method.inC, diagnosed)
                }
            }
            withExtendedLifetime(table) { requireSuccess(code, member) }
        }
    }
}
