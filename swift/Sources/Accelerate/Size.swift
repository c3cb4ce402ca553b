extension vImage {
    /// A width and a height in pixels, both above 0.
    public struct Size: Equatable, Sendable {
        public let width: Int
        public let height: Int

        public init(width: Int, height: Int) {
            require(width > 0 && height > 0, "width and height must be above 0, but are \(width) and \(height)")
            self.width = width
            self.height = height
        }

        // Integer literals would otherwise have two initializers to choose from.
        @_disfavoredOverload
        public init(width: vImagePixelCount, height: vImagePixelCount) {
            self.init(width: narrowed(width, "width") as Int, height: narrowed(height, "height") as Int)
        }

        /// Nil unless both sides are above 0 and fit in an `Int`.
        public init?<T: BinaryInteger>(exactWidth: T, height: T) {
            guard let width = Int(exactly: exactWidth), let height = Int(exactly: height), width > 0, height > 0
            else { return nil }
            self.init(width: width, height: height)
        }

        /// Nil unless both sides are whole numbers above 0.
        public init?<T: BinaryFloatingPoint>(exactWidth: T, height: T) {
            guard let width = Int(exactly: exactWidth), let height = Int(exactly: height) else { return nil }
            self.init(exactWidth: width, height: height)
        }

        /// Nil unless both sides are whole numbers above 0.
        public init?(exactly size: CGSize) {
            self.init(exactWidth: size.width, height: size.height)
        }

        /// As it appears in messages.
        var text: String { "\(width)x\(height)" }
    }
}
