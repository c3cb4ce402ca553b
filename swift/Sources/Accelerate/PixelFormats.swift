/// What a `vImage.PixelBuffer` holds.
public protocol PixelFormat {
    associatedtype ComponentType: Equatable
}

/// A format whose channels are all in one plane.
public protocol SinglePlanePixelFormat: PixelFormat {}

/// A format with a plane of one size for each channel.
public protocol MultiplePlanePixelFormat: PixelFormat {
    associatedtype PlanarPixelFormat: StaticPixelFormat
    static var planeCount: Int { get }
    static var bitCountPerPlanarPixel: Int { get }
}

/// A format of one plane, whose pixels are known when the program is compiled.
public protocol StaticPixelFormat: SinglePlanePixelFormat {
    static var bitCountPerPixel: Int { get }
    static var channelCount: Int { get }
}

/// A format that a `CGImage` can have.
public protocol InitializableFromCGImage: SinglePlanePixelFormat {
    static var bitCountPerComponent: Int { get }
}

extension StaticPixelFormat {
    @inlinable
    public static var bitCountPerPixel: Int { 8 * MemoryLayout<ComponentType>.stride * channelCount }
}

extension StaticPixelFormat where Self: InitializableFromCGImage {
    @inlinable
    public static var bitCountPerComponent: Int { 8 * MemoryLayout<ComponentType>.stride }
}

extension MultiplePlanePixelFormat {
    @inlinable
    public static var bitCountPerPlanarPixel: Int { PlanarPixelFormat.bitCountPerPixel }
}

extension vImage {
    /// Pixels whose format is known only at run time.
    public struct DynamicPixelFormat: SinglePlanePixelFormat {
        public typealias ComponentType = Never
    }

    public struct Planar8: InitializableFromCGImage, StaticPixelFormat {
        public typealias ComponentType = Pixel_8
        public static var channelCount: Int { 1 }
    }

    public struct Interleaved8x2: StaticPixelFormat {
        public typealias ComponentType = Pixel_8
        public static var channelCount: Int { 2 }
    }

    public struct Interleaved8x3: InitializableFromCGImage, StaticPixelFormat {
        public typealias ComponentType = Pixel_8
        public static var channelCount: Int { 3 }
    }

    public struct Interleaved8x4: InitializableFromCGImage, StaticPixelFormat {
        public typealias ComponentType = Pixel_8
        public static var channelCount: Int { 4 }
    }

    public struct Planar16U: StaticPixelFormat {
        public typealias ComponentType = Pixel_16U
        public static var channelCount: Int { 1 }
    }

    public struct Interleaved16Ux2: InitializableFromCGImage, StaticPixelFormat {
        public typealias ComponentType = Pixel_16U
        public static var channelCount: Int { 2 }
    }

    public struct Interleaved16Ux4: InitializableFromCGImage, StaticPixelFormat {
        public typealias ComponentType = Pixel_16U
        public static var channelCount: Int { 4 }
    }

    public struct Planar16F: InitializableFromCGImage, StaticPixelFormat {
        public typealias ComponentType = Pixel_16F
        public static var channelCount: Int { 1 }

        /// The nearest half to a float.
        public static func makePixel(_ source: Pixel_F) -> Pixel_16F {
            Float16(source).bitPattern
        }
    }

    public struct Interleaved16Fx2: StaticPixelFormat {
        public typealias ComponentType = Pixel_16F
        public static var channelCount: Int { 2 }

        /// The nearest halves to some floats.
        public static func makePixel(_ source: Pixel_FF) -> Pixel_16F16F {
            (Planar16F.makePixel(source.0), Planar16F.makePixel(source.1))
        }
    }

    public struct Interleaved16Fx4: InitializableFromCGImage, StaticPixelFormat {
        public typealias ComponentType = Pixel_16F
        public static var channelCount: Int { 4 }

        /// The nearest halves to some floats.
        public static func makePixel(_ source: Pixel_FFFF) -> Pixel_ARGB_16F {
            (
                Planar16F.makePixel(source.0), Planar16F.makePixel(source.1), Planar16F.makePixel(source.2),
                Planar16F.makePixel(source.3)
            )
        }
    }

    public struct PlanarF: InitializableFromCGImage, StaticPixelFormat {
        public typealias ComponentType = Pixel_F
        public static var channelCount: Int { 1 }

        /// The float that a half stands for.
        public static func makePixel(_ source: Pixel_16F) -> Pixel_F {
            Float(Float16(bitPattern: source))
        }
    }

    public struct InterleavedFx2: StaticPixelFormat {
        public typealias ComponentType = Pixel_F
        public static var channelCount: Int { 2 }

        /// The floats that some halves stand for.
        public static func makePixel(_ source: Pixel_16F16F) -> Pixel_FF {
            (PlanarF.makePixel(source.0), PlanarF.makePixel(source.1))
        }
    }

    public struct InterleavedFx3: InitializableFromCGImage, StaticPixelFormat {
        public typealias ComponentType = Pixel_F
        public static var channelCount: Int { 3 }
    }

    public struct InterleavedFx4: InitializableFromCGImage, StaticPixelFormat {
        public typealias ComponentType = Pixel_F
        public static var channelCount: Int { 4 }

        /// The floats that some halves stand for.
        public static func makePixel(_ source: Pixel_ARGB_16F) -> Pixel_FFFF {
            (
                PlanarF.makePixel(source.0), PlanarF.makePixel(source.1), PlanarF.makePixel(source.2),
                PlanarF.makePixel(source.3)
            )
        }
    }

    public struct Planar8x2: MultiplePlanePixelFormat {
        public typealias ComponentType = Pixel_8
        public typealias PlanarPixelFormat = Planar8
        public static var planeCount: Int { 2 }
    }

    public struct Planar8x3: MultiplePlanePixelFormat {
        public typealias ComponentType = Pixel_8
        public typealias PlanarPixelFormat = Planar8
        public static var planeCount: Int { 3 }
    }

    public struct Planar8x4: MultiplePlanePixelFormat {
        public typealias ComponentType = Pixel_8
        public typealias PlanarPixelFormat = Planar8
        public static var planeCount: Int { 4 }
    }

    public struct PlanarFx2: MultiplePlanePixelFormat {
        public typealias ComponentType = Pixel_F
        public typealias PlanarPixelFormat = PlanarF
        public static var planeCount: Int { 2 }
    }

    public struct PlanarFx3: MultiplePlanePixelFormat {
        public typealias ComponentType = Pixel_F
        public typealias PlanarPixelFormat = PlanarF
        public static var planeCount: Int { 3 }
    }

    public struct PlanarFx4: MultiplePlanePixelFormat {
        public typealias ComponentType = Pixel_F
        public typealias PlanarPixelFormat = PlanarF
        public static var planeCount: Int { 4 }
    }
}
