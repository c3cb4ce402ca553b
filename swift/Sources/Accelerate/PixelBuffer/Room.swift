// C sees neither where a buffer's memory ends, nor the `rowBytes` of a lone row. So where a buffer's pixels and a
// format come from two arguments, Swift checks that the rows can hold that format.

extension vImage.PixelBuffer where Format: SinglePlanePixelFormat {
    /// Nil for `DynamicPixelFormat`.
    static var knownPixelBits: Int? { (Format.self as? any StaticPixelFormat.Type)?.bitCountPerPixel }

    /// Throws what C answers for rows that are too short.
    func requireRoom(forPixelsOf bits: UInt32) throws {
        guard rowsHold(pixelsOf: Int(bits)) || bits <= Self.knownPixelBits ?? 0 else {
            throw vImage.Error.invalidRowBytes
        }
    }

    /// For a buffer that shares the memory of a `CVPixelBuffer`.
    func requireRowsHoldFormat(_ argument: StaticString, _ member: StaticString = #function) {
        require(
            rowsHold(pixelsOf: Self.knownPixelBits ?? 0),
            "\(width) pixels of \(argument) must fit in a row of \(buffer.rowBytes) bytes", member)
    }

    private func rowsHold(pixelsOf bits: Int) -> Bool {
        let lastRow = buffer.rowBytes < 0 ? -buffer.rowBytes : byteCount - (height - 1) * buffer.rowBytes
        return (width * bits + 7) / 8 <= min(abs(buffer.rowBytes), lastRow)
    }
}
