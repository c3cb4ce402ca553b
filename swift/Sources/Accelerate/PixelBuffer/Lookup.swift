extension vImage.PixelBuffer where Format == vImage.Planar8 {
    /// The table has 256 entries. Calls `vImageTableLookUp_Planar8`.
    public func applyLookup(_ lookupTable: [Pixel_8], destination: vImage.PixelBuffer<vImage.Planar8>) {
        lookUp(in: lookupTable, count: 256, destination, vImageTableLookUp_Planar8)
    }

    /// The table has 256 entries. Calls `vImageLookupTable_Planar8toPlanar16`.
    public func applyLookup(_ lookupTable: [Pixel_16U], destination: vImage.PixelBuffer<vImage.Planar16U>) {
        lookUp(in: lookupTable, count: 256, destination, vImageLookupTable_Planar8toPlanar16)
    }

    /// The table has 256 entries. Calls `vImageLookupTable_Planar8toPlanarF`.
    public func applyLookup(_ lookupTable: [Pixel_F], destination: vImage.PixelBuffer<vImage.PlanarF>) {
        lookUp(in: lookupTable, count: 256, destination, vImageLookupTable_Planar8toPlanarF)
    }

    /// The table has 256 ARGB pixels, whose alpha is dropped. Calls `vImageLookupTable_Planar8toPlanar24`.
    public func applyLookup(_ lookupTable: [Pixel_8888], destination: vImage.PixelBuffer<vImage.Interleaved8x3>) {
        lookUp(in: lookupTable, count: 256, destination) { source, result, table, flags in
            let words = UnsafeRawPointer(table).assumingMemoryBound(to: UInt32.self)
            return vImageLookupTable_Planar8toPlanar24(source, result, words, flags)
        }
    }

    /// The table has 256 ARGB pixels, whose alpha is dropped. Calls `vImageLookupTable_Planar8toPlanar96`.
    public func applyLookup(_ lookupTable: [Pixel_FFFF], destination: vImage.PixelBuffer<vImage.InterleavedFx3>) {
        lookUp(in: lookupTable, count: 256, destination, vImageLookupTable_Planar8toPlanar96)
    }
}

extension vImage.PixelBuffer where Format == vImage.Planar16U {
    /// The table has 65,536 entries. Calls `vImageLookupTable_Planar16`.
    public func applyLookup(_ lookupTable: [Pixel_16U], destination: vImage.PixelBuffer<vImage.Planar16U>) {
        lookUp(in: lookupTable, count: 65_536, destination, vImageLookupTable_Planar16)
    }
}

extension vImage.PixelBuffer where Format == vImage.PlanarF {
    /// The table has 4,096 entries, for samples from 0 to 1. Calls `vImageLookupTable_PlanarFtoPlanar8`.
    public func applyLookup(_ lookupTable: [Pixel_8], destination: vImage.PixelBuffer<vImage.Planar8>) {
        lookUp(in: lookupTable, count: 4096, destination, vImageLookupTable_PlanarFtoPlanar8)
    }

    /// Interpolates among entries that are spread from 0 to 1, with `vImageInterpolatedLookupTable_PlanarF`.
    public func applyLookup(_ lookupTable: [Pixel_F], destination: vImage.PixelBuffer<vImage.PlanarF>) {
        require(!lookupTable.isEmpty, "lookupTable must have entries")
        map(to: destination) {
            vImageInterpolatedLookupTable_PlanarF($0, $1, lookupTable, UInt(lookupTable.count), 1, 0, diagnosed)
        }
    }
}

extension vImage.PixelBuffer where Format == vImage.Interleaved8x4 {
    /// Each table has 256 entries, or is nil to copy its channel. Calls `vImageTableLookUp_ARGB8888`.
    public func applyLookup(
        alphaTable: [Pixel_8]?, redTable: [Pixel_8]?, greenTable: [Pixel_8]?, blueTable: [Pixel_8]?,
        destination: vImage.PixelBuffer<Format>
    ) {
        requireCount(alphaTable?.count ?? 256, 256, "alphaTable")
        requireCount(redTable?.count ?? 256, 256, "redTable")
        requireCount(greenTable?.count ?? 256, 256, "greenTable")
        requireCount(blueTable?.count ?? 256, 256, "blueTable")
        map(to: destination) {
            vImageTableLookUp_ARGB8888($0, $1, alphaTable, redTable, greenTable, blueTable, diagnosed)
        }
    }
}

extension vImage.PixelBuffer {
    @inline(__always)
    private func lookUp<Entry, Other>(
        in table: [Entry], count: Int, _ destination: vImage.PixelBuffer<Other>, member: StaticString = #function,
        _ function: (BufferPointer, BufferPointer, UnsafePointer<Entry>, vImage_Flags) -> vImage_Error
    ) {
        requireCount(table.count, count, "lookupTable", member)
        map(to: destination, member) { function($0, $1, table, diagnosed) }
    }
}
