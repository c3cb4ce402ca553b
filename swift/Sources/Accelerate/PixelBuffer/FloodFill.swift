extension vImage {
    /// Which pixels count as a pixel's neighbours.
    public enum FloodFillConnectivity: Sendable {
        case edges
        case edgesAndCorners

        fileprivate var neighbours: Int32 { self == .edges ? 4 : 8 }
    }
}

extension vImage.PixelBuffer where Format == vImage.Planar8 {
    /// Gives `newColor` to the connected pixels that equal the one at `seed`, with `vImageFloodFill_Planar8`.
    public func floodFill(from seed: CGPoint, newColor: Pixel_8, connectivity: vImage.FloodFillConnectivity) {
        let (x, y) = pixel(at: seed)
        use { vImageFloodFill_Planar8($0, nil, x, y, newColor, connectivity.neighbours, diagnosed) }
    }
}

extension vImage.PixelBuffer where Format == vImage.Planar16U {
    /// Gives `newColor` to the connected pixels that equal the one at `seed`, with `vImageFloodFill_Planar16U`.
    public func floodFill(from seed: CGPoint, newColor: Pixel_16U, connectivity: vImage.FloodFillConnectivity) {
        let (x, y) = pixel(at: seed)
        use { vImageFloodFill_Planar16U($0, nil, x, y, newColor, connectivity.neighbours, diagnosed) }
    }
}

extension vImage.PixelBuffer where Format == vImage.Interleaved8x4 {
    /// Gives `newColor` to the connected pixels that equal the one at `seed`, with `vImageFloodFill_ARGB8888`.
    public func floodFill(from seed: CGPoint, newColor: Pixel_8888, connectivity: vImage.FloodFillConnectivity) {
        let (x, y) = pixel(at: seed)
        withTupleElements(of: newColor) { colour in
            use {
                vImageFloodFill_ARGB8888(
                    $0, nil, x, y, UnsafeMutablePointer(mutating: colour), connectivity.neighbours, diagnosed)
            }
        }
    }
}

extension vImage.PixelBuffer where Format == vImage.Interleaved16Ux4 {
    /// Gives `newColor` to the connected pixels that equal the one at `seed`, with `vImageFloodFill_ARGB16U`.
    public func floodFill(from seed: CGPoint, newColor: Pixel_ARGB_16U, connectivity: vImage.FloodFillConnectivity) {
        let (x, y) = pixel(at: seed)
        withTupleElements(of: newColor) { colour in
            use {
                vImageFloodFill_ARGB16U(
                    $0, nil, x, y, UnsafeMutablePointer(mutating: colour), connectivity.neighbours, diagnosed)
            }
        }
    }
}

extension vImage.PixelBuffer {
    private func pixel(at seed: CGPoint, _ member: StaticString = #function) -> (x: UInt, y: UInt) {
        let isInside = (0..<CGFloat(width)).contains(seed.x) && (0..<CGFloat(height)).contains(seed.y)
        require(isInside, "seed must be inside the \(size.text) buffer, but is \(seed)", member)
        return (UInt(seed.x), UInt(seed.y))
    }
}
