extension vImage.PixelBuffer where Format.ComponentType == UInt8 {
    public typealias Histogram888 = ([vImagePixelCount], [vImagePixelCount], [vImagePixelCount])
    public typealias Histogram8888 = ([vImagePixelCount], [vImagePixelCount], [vImagePixelCount], [vImagePixelCount])
}

extension vImage.PixelBuffer where Format.ComponentType == Float {
    public typealias HistogramFFF = (binCount: Int, [vImagePixelCount], [vImagePixelCount], [vImagePixelCount])
    public typealias HistogramFFFF = (
        binCount: Int, [vImagePixelCount], [vImagePixelCount], [vImagePixelCount], [vImagePixelCount]
    )
}

extension vImage.PixelBuffer where Format == vImage.Planar8 {
    /// Calls `vImageEqualization_Planar8`.
    public func equalizeHistogram(destination: vImage.PixelBuffer<Format>) {
        map(to: destination) { vImageEqualization_Planar8($0, $1, diagnosed) }
    }

    /// Calls `vImageContrastStretch_Planar8`.
    public func contrastStretch(destination: vImage.PixelBuffer<Format>) {
        map(to: destination) { vImageContrastStretch_Planar8($0, $1, diagnosed) }
    }
}

extension vImage.PixelBuffer where Format: MultiplePlanePixelFormat, Format.ComponentType == UInt8 {
    /// Calls `vImageEqualization_Planar8`.
    public func equalizeHistogram(destination: vImage.PixelBuffer<Format>) {
        map(to: destination) { vImageEqualization_Planar8($0, $1, diagnosed) }
    }

    /// Calls `vImageContrastStretch_Planar8`.
    public func contrastStretch(destination: vImage.PixelBuffer<Format>) {
        map(to: destination) { vImageContrastStretch_Planar8($0, $1, diagnosed) }
    }
}

extension vImage.PixelBuffer where Format == vImage.Interleaved8x4 {
    /// Calls `vImageEqualization_ARGB8888`.
    public func equalizeHistogram(destination: vImage.PixelBuffer<Format>) {
        map(to: destination) { vImageEqualization_ARGB8888($0, $1, diagnosed) }
    }

    /// Calls `vImageContrastStretch_ARGB8888`.
    public func contrastStretch(destination: vImage.PixelBuffer<Format>) {
        map(to: destination) { vImageContrastStretch_ARGB8888($0, $1, diagnosed) }
    }

    /// The counts of each channel, from `vImageHistogramCalculation_ARGB8888`.
    public func histogram() -> Histogram8888 {
        let counts = countBytes()
        return (counts[0], counts[1], counts[2], counts[3])
    }

    /// Maps the samples so that each channel's histogram comes near the one given, with
    /// `vImageHistogramSpecification_ARGB8888`.
    public func specifyHistogram(_ histogram: Histogram8888, destination: vImage.PixelBuffer<Format>) {
        specifyBytes([histogram.0, histogram.1, histogram.2, histogram.3], destination)
    }
}

extension vImage.PixelBuffer where Format == vImage.Planar8x3 {
    /// The counts of each channel, from `vImageHistogramCalculation_Planar8`.
    public func histogram() -> Histogram888 {
        let counts = countBytes()
        return (counts[0], counts[1], counts[2])
    }

    /// Maps the samples so that each channel's histogram comes near the one given, with
    /// `vImageHistogramSpecification_Planar8`.
    public func specifyHistogram(_ histogram: Histogram888, destination: vImage.PixelBuffer<Format>) {
        specifyBytes([histogram.0, histogram.1, histogram.2], destination)
    }
}

extension vImage.PixelBuffer where Format == vImage.Planar8x4 {
    /// The counts of each channel, from `vImageHistogramCalculation_Planar8`.
    public func histogram() -> Histogram8888 {
        let counts = countBytes()
        return (counts[0], counts[1], counts[2], counts[3])
    }

    /// Maps the samples so that each channel's histogram comes near the one given, with
    /// `vImageHistogramSpecification_Planar8`.
    public func specifyHistogram(_ histogram: Histogram8888, destination: vImage.PixelBuffer<Format>) {
        specifyBytes([histogram.0, histogram.1, histogram.2, histogram.3], destination)
    }
}

extension vImage.PixelBuffer where Format == vImage.PlanarF {
    /// Calls `vImageEqualization_PlanarF` on samples from 0 to 1.
    public func equalizeHistogram(binCount: Int, destination: vImage.PixelBuffer<Format>) {
        let bins = checkedBins(binCount)
        map(to: destination) { vImageEqualization_PlanarF($0, $1, nil, bins, 0, 1, diagnosed) }
    }

    /// Calls `vImageContrastStretch_PlanarF` on samples from 0 to 1.
    public func contrastStretch(binCount: Int, destination: vImage.PixelBuffer<Format>) {
        let bins = checkedBins(binCount)
        map(to: destination) { vImageContrastStretch_PlanarF($0, $1, nil, bins, 0, 1, diagnosed) }
    }
}

extension vImage.PixelBuffer where Format: MultiplePlanePixelFormat, Format.ComponentType == Float {
    /// Calls `vImageEqualization_PlanarF` on samples from 0 to 1.
    public func equalizeHistogram(binCount: Int, destination: vImage.PixelBuffer<Format>) {
        let bins = checkedBins(binCount)
        map(to: destination) { vImageEqualization_PlanarF($0, $1, nil, bins, 0, 1, diagnosed) }
    }

    /// Calls `vImageContrastStretch_PlanarF` on samples from 0 to 1.
    public func contrastStretch(binCount: Int, destination: vImage.PixelBuffer<Format>) {
        let bins = checkedBins(binCount)
        map(to: destination) { vImageContrastStretch_PlanarF($0, $1, nil, bins, 0, 1, diagnosed) }
    }
}

extension vImage.PixelBuffer where Format == vImage.InterleavedFx4 {
    /// Calls `vImageEqualization_ARGBFFFF` on samples from 0 to 1.
    public func equalizeHistogram(binCount: Int, destination: vImage.PixelBuffer<Format>) {
        let bins = checkedBins(binCount)
        map(to: destination) { vImageEqualization_ARGBFFFF($0, $1, nil, bins, 0, 1, diagnosed) }
    }

    /// Calls `vImageContrastStretch_ARGBFFFF` on samples from 0 to 1.
    public func contrastStretch(binCount: Int, destination: vImage.PixelBuffer<Format>) {
        let bins = checkedBins(binCount)
        map(to: destination) { vImageContrastStretch_ARGBFFFF($0, $1, nil, bins, 0, 1, diagnosed) }
    }

    /// The counts of each channel, in `binCount` bins from 0 to 1, from `vImageHistogramCalculation_ARGBFFFF`.
    public func histogram(binCount: Int) -> HistogramFFFF {
        let counts = countFloats(binCount)
        return (binCount, counts[0], counts[1], counts[2], counts[3])
    }

    /// Maps the samples so that each channel's histogram comes near the one given, with
    /// `vImageHistogramSpecification_ARGBFFFF`.
    public func specifyHistogram(_ histogram: HistogramFFFF, destination: vImage.PixelBuffer<Format>) {
        specifyFloats(histogram.binCount, [histogram.1, histogram.2, histogram.3, histogram.4], destination)
    }
}

extension vImage.PixelBuffer where Format == vImage.PlanarFx3 {
    /// The counts of each channel, in `binCount` bins from 0 to 1, from `vImageHistogramCalculation_PlanarF`.
    public func histogram(binCount: Int) -> HistogramFFF {
        let counts = countFloats(binCount)
        return (binCount, counts[0], counts[1], counts[2])
    }

    /// Maps the samples so that each channel's histogram comes near the one given, with
    /// `vImageHistogramSpecification_PlanarF`.
    public func specifyHistogram(_ histogram: HistogramFFF, destination: vImage.PixelBuffer<Format>) {
        specifyFloats(histogram.binCount, [histogram.1, histogram.2, histogram.3], destination)
    }
}

extension vImage.PixelBuffer where Format == vImage.PlanarFx4 {
    /// The counts of each channel, in `binCount` bins from 0 to 1, from `vImageHistogramCalculation_PlanarF`.
    public func histogram(binCount: Int) -> HistogramFFFF {
        let counts = countFloats(binCount)
        return (binCount, counts[0], counts[1], counts[2], counts[3])
    }

    /// Maps the samples so that each channel's histogram comes near the one given, with
    /// `vImageHistogramSpecification_PlanarF`.
    public func specifyHistogram(_ histogram: HistogramFFFF, destination: vImage.PixelBuffer<Format>) {
        specifyFloats(histogram.binCount, [histogram.1, histogram.2, histogram.3, histogram.4], destination)
    }
}

private func checkedBins(_ binCount: Int, _ member: StaticString = #function) -> UInt32 {
    require(binCount > 0, "binCount must be above 0, but is \(binCount)", member)
    return narrowed(binCount, "binCount", member)
}

// A buffer of one plane has four interleaved channels here. Any other has a plane for each channel.
extension vImage.PixelBuffer {
    private typealias Counts = UnsafeMutablePointer<UnsafeMutablePointer<vImagePixelCount>?>
    private typealias Wanted = UnsafeMutablePointer<UnsafePointer<vImagePixelCount>?>

    private func countBytes(_ member: StaticString = #function) -> [[vImagePixelCount]] {
        count(bins: 256, member) { source, counts in
            planeCount == 1
                ? vImageHistogramCalculation_ARGB8888(source, counts, diagnosed)
                : vImageHistogramCalculation_Planar8(source, counts.pointee, diagnosed)
        }
    }

    private func countFloats(_ binCount: Int, _ member: StaticString = #function) -> [[vImagePixelCount]] {
        let bins = checkedBins(binCount, member)
        return count(bins: binCount, member) { source, counts in
            planeCount == 1
                ? vImageHistogramCalculation_ARGBFFFF(source, counts, bins, 0, 1, diagnosed)
                : vImageHistogramCalculation_PlanarF(source, counts.pointee, bins, 0, 1, diagnosed)
        }
    }

    /// `call` gets each plane, and the histograms from that plane's on.
    private func count(bins: Int, _ member: StaticString, _ call: (BufferPointer, Counts) -> vImage_Error)
        -> [[vImagePixelCount]]
    {
        let channels = planeCount == 1 ? 4 : planeCount
        return withArray(count: channels * bins, of: { _ in vImagePixelCount(0) }) { counts in
            withArray(count: channels, of: { counts + $0 * bins }) { (histograms: Counts) in
                for index in 0..<planeCount {
                    requireSuccess(withUnsafePointer(to: buffer.plane(index)) { call($0, histograms + index) }, member)
                }
            }
            withExtendedLifetime(owner) {}
            return (0..<channels).map { Array(UnsafeBufferPointer(start: counts + $0 * bins, count: bins)) }
        }
    }

    private func specifyBytes(
        _ histograms: [[vImagePixelCount]], _ destination: Self, _ member: StaticString = #function
    ) {
        specify(histograms, bins: 256, destination, member) { source, result, wanted in
            planeCount == 1
                ? vImageHistogramSpecification_ARGB8888(source, result, wanted, diagnosed)
                : vImageHistogramSpecification_Planar8(source, result, wanted.pointee, diagnosed)
        }
    }

    private func specifyFloats(
        _ binCount: Int, _ histograms: [[vImagePixelCount]], _ destination: Self, _ member: StaticString = #function
    ) {
        let bins = checkedBins(binCount, member)
        specify(histograms, bins: binCount, destination, member) { source, result, wanted in
            planeCount == 1
                ? vImageHistogramSpecification_ARGBFFFF(source, result, nil, wanted, bins, 0, 1, diagnosed)
                : vImageHistogramSpecification_PlanarF(source, result, nil, wanted.pointee, bins, 0, 1, diagnosed)
        }
    }

    /// `call` gets each pair of planes, and the histograms from that plane's on.
    private func specify(
        _ histograms: [[vImagePixelCount]], bins: Int, _ destination: Self, _ member: StaticString,
        _ call: (BufferPointer, BufferPointer, Wanted) -> vImage_Error
    ) {
        require(
            histograms.allSatisfy { $0.count == bins }, "histogram must have \(bins) counts for each channel", member)
        withPointers(to: histograms) { wanted in
            var remaining = wanted
            map(to: destination, member) { source, result in
                defer { remaining += 1 }
                return call(source, result, remaining)
            }
        }
    }
}
