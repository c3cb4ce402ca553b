/// The map from (x, y) to (a·x + c·y + tx, b·x + d·y + ty). Foundation has the other geometry types, but not this one.
public struct CGAffineTransform: Hashable, Sendable {
    public var a: CGFloat
    public var b: CGFloat
    public var c: CGFloat
    public var d: CGFloat
    public var tx: CGFloat
    public var ty: CGFloat

    public static var identity: Self { Self(scaleX: 1, y: 1) }

    public init(a: CGFloat, b: CGFloat, c: CGFloat, d: CGFloat, tx: CGFloat, ty: CGFloat) {
        (self.a, self.b, self.c, self.d, self.tx, self.ty) = (a, b, c, d, tx, ty)
    }

    public init(_ a: CGFloat, _ b: CGFloat, _ c: CGFloat, _ d: CGFloat, _ tx: CGFloat, _ ty: CGFloat) {
        self.init(a: a, b: b, c: c, d: d, tx: tx, ty: ty)
    }

    /// All zeros, as for any struct from C.
    public init() {
        self.init(0, 0, 0, 0, 0, 0)
    }

    public init(translationX tx: CGFloat, y ty: CGFloat) {
        self.init(1, 0, 0, 1, tx, ty)
    }

    public init(scaleX sx: CGFloat, y sy: CGFloat) {
        self.init(sx, 0, 0, sy, 0, 0)
    }

    /// In radians, from the x axis towards the y axis.
    public init(rotationAngle angle: CGFloat) {
        self.init(cos(angle), sin(angle), -sin(angle), cos(angle), 0, 0)
    }

    public var isIdentity: Bool { self == .identity }

    /// This transform, and then `next`.
    public func concatenating(_ next: Self) -> Self {
        let x = CGSize(width: a, height: b).applying(next)
        let y = CGSize(width: c, height: d).applying(next)
        let origin = CGPoint(x: tx, y: ty).applying(next)
        return Self(x.width, x.height, y.width, y.height, origin.x, origin.y)
    }

    /// A translation, and then this transform.
    public func translatedBy(x: CGFloat, y: CGFloat) -> Self {
        Self(translationX: x, y: y).concatenating(self)
    }

    /// A scaling, and then this transform.
    public func scaledBy(x: CGFloat, y: CGFloat) -> Self {
        Self(scaleX: x, y: y).concatenating(self)
    }

    /// A rotation, and then this transform.
    public func rotated(by angle: CGFloat) -> Self {
        Self(rotationAngle: angle).concatenating(self)
    }

    /// A transform that has no inverse is returned as it is.
    public func inverted() -> Self {
        let determinant = a * d - b * c
        guard determinant != 0 else { return self }
        return Self(d / determinant, -b / determinant, -c / determinant, a / determinant, 0, 0)
            .translatedBy(x: -tx, y: -ty)
    }
}

/// Like Foundation's geometry types, a transform is coded as a list of its numbers.
extension CGAffineTransform: Codable {
    public init(from decoder: any Decoder) throws {
        var list = try decoder.unkeyedContainer()
        let numbers = try (0..<6).map { _ in try list.decode(CGFloat.self) }
        self.init(numbers[0], numbers[1], numbers[2], numbers[3], numbers[4], numbers[5])
    }

    public func encode(to encoder: any Encoder) throws {
        try [a, b, c, d, tx, ty].encode(to: encoder)
    }
}

extension CGSize {
    /// A size is not translated.
    public func applying(_ transform: CGAffineTransform) -> CGSize {
        CGSize(width: transform.a * width + transform.c * height, height: transform.b * width + transform.d * height)
    }
}

extension CGPoint {
    public func applying(_ transform: CGAffineTransform) -> CGPoint {
        let turned = CGSize(width: x, height: y).applying(transform)
        return CGPoint(x: turned.width + transform.tx, y: turned.height + transform.ty)
    }
}

extension CGRect {
    /// The smallest upright rectangle that holds the four transformed corners.
    public func applying(_ transform: CGAffineTransform) -> CGRect {
        if isNull { return self }
        return [(minX, minY), (maxX, minY), (minX, maxY), (maxX, maxY)].reduce(.null) { bounds, corner in
            bounds.union(CGRect(origin: CGPoint(x: corner.0, y: corner.1).applying(transform), size: .zero))
        }
    }
}
