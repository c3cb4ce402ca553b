import VImageObjects

/// A colour space. Each member calls the C function of the like name.
public final class CGColorSpace: VImageObject, @unchecked Sendable {
    /// For an indexed space, the space of its palette.
    public let baseColorSpace: CGColorSpace?

    override init(owning handle: OpaquePointer) {
        baseColorSpace = vimage_CGColorSpaceGetBaseColorSpace(handle).map(CGColorSpace.sharing)
        super.init(owning: handle)
    }
}

/// Only an initializer in a protocol's extension can answer an object that exists already.
public protocol _ColorSpaceInitializers {}
extension CGColorSpace: _ColorSpaceInitializers {}

extension _ColorSpaceInitializers where Self == CGColorSpace {
    /// Each name has one object, which is never destroyed.
    public init?(name: CFString) {
        guard let handle = inC(name).ask(vimage_CGColorSpaceCreateWithName) else { return nil }
        self = .sharing(handle)
    }
}

extension CGColorSpace {
    private static let lock = NSLock()
    /// Callers keep unretained references to named spaces, so their wrappers must live for ever too.
    nonisolated(unsafe) private static var immortals: [OpaquePointer: CGColorSpace] = [:]

    private static func isImmortal(_ handle: OpaquePointer) -> Bool {
        vimage_CFGetRetainCount(UnsafeRawPointer(handle)) == .max
    }

    /// The wrapper of a C space, of which the caller keeps its own count.
    static func sharing(_ handle: OpaquePointer) -> CGColorSpace {
        guard isImmortal(handle) else { return CGColorSpace(owning: retained(handle)) }
        return lock.withLock {
            let space = immortals[handle] ?? CGColorSpace(owning: handle)
            immortals[handle] = space
            return space
        }
    }

    /// On a Mac, releasing a named space too often is harmless, and programs do it. So such a space keeps spare counts.
    var unretained: Unmanaged<CGColorSpace> {
        let lacksSpares = Self.isImmortal(handle) && _getRetainCount(self) < 1000
        return lacksSpares ? .passRetained(self).retain() : .passUnretained(self)
    }

    /// `data` must be a `CFData`.
    public convenience init?(iccData data: CFTypeRef) {
        guard let handle = inC(data).ask({ vimage_CGColorSpaceCreateWithICCData(UnsafeRawPointer($0)) }) else {
            return nil
        }
        self.init(owning: handle)
    }

    public convenience init?(iccProfileData data: CFData) {
        self.init(iccData: data)
    }

    public convenience init?(
        indexedBaseSpace baseSpace: CGColorSpace, last lastIndex: Int, colorTable: UnsafePointer<UInt8>
    ) {
        guard let handle = baseSpace.ask({ vimage_CGColorSpaceCreateIndexed($0, lastIndex, colorTable) }) else {
            return nil
        }
        self.init(owning: handle)
    }

    public convenience init?(
        labWhitePoint whitePoint: UnsafePointer<CGFloat>, blackPoint: UnsafePointer<CGFloat>?,
        range: UnsafePointer<CGFloat>?
    ) {
        guard let handle = vimage_CGColorSpaceCreateLab(doubles(whitePoint), doubles(blackPoint), doubles(range)) else {
            return nil
        }
        self.init(owning: handle)
    }

    public var model: CGColorSpaceModel { CGColorSpaceModel(rawValue: ask(vimage_CGColorSpaceGetModel)) ?? .unknown }
    public var numberOfComponents: Int { ask(vimage_CGColorSpaceGetNumberOfComponents) }
    public var name: CFString? { ask(vimage_CGColorSpaceGetName).map(string) }

    /// For an indexed space, the bytes of its palette.
    public var colorTable: [UInt8]? {
        guard let baseColorSpace else { return nil }
        var table = [UInt8](
            repeating: 0, count: ask(vimage_CGColorSpaceGetColorTableCount) * baseColorSpace.numberOfComponents)
        ask { vimage_CGColorSpaceGetColorTable($0, &table) }
        return table
    }

    public func copyICCData() -> CFData? { data(owning: ask(vimage_CGColorSpaceCopyICCData)) }

    public static var sRGB: CFString { string(vimage_kCGColorSpaceSRGB) }
    public static var linearSRGB: CFString { string(vimage_kCGColorSpaceLinearSRGB) }
    public static var extendedSRGB: CFString { string(vimage_kCGColorSpaceExtendedSRGB) }
    public static var extendedLinearSRGB: CFString { string(vimage_kCGColorSpaceExtendedLinearSRGB) }
    public static var displayP3: CFString { string(vimage_kCGColorSpaceDisplayP3) }
    public static var extendedDisplayP3: CFString { string(vimage_kCGColorSpaceExtendedDisplayP3) }
    public static var extendedLinearDisplayP3: CFString { string(vimage_kCGColorSpaceExtendedLinearDisplayP3) }
    public static var adobeRGB1998: CFString { string(vimage_kCGColorSpaceAdobeRGB1998) }
    public static var genericRGBLinear: CFString { string(vimage_kCGColorSpaceGenericRGBLinear) }
    public static var itur_709: CFString { string(vimage_kCGColorSpaceITUR_709) }
    public static var itur_2020: CFString { string(vimage_kCGColorSpaceITUR_2020) }
    public static var extendedLinearITUR_2020: CFString { string(vimage_kCGColorSpaceExtendedLinearITUR_2020) }
    public static var itur_2100_PQ: CFString { string(vimage_kCGColorSpaceITUR_2100_PQ) }
    public static var itur_2100_HLG: CFString { string(vimage_kCGColorSpaceITUR_2100_HLG) }
    public static var displayP3_PQ: CFString { string(vimage_kCGColorSpaceDisplayP3_PQ) }
    public static var displayP3_HLG: CFString { string(vimage_kCGColorSpaceDisplayP3_HLG) }
    public static var itur_2020_PQ: CFString { string(vimage_kCGColorSpaceITUR_2020_PQ) }
    public static var itur_2020_PQ_EOTF: CFString { string(vimage_kCGColorSpaceITUR_2020_PQ_EOTF) }
    public static var itur_2020_HLG: CFString { string(vimage_kCGColorSpaceITUR_2020_HLG) }
    public static var displayP3_PQ_EOTF: CFString { string(vimage_kCGColorSpaceDisplayP3_PQ_EOTF) }
    public static var itur_709_PQ: CFString { string(vimage_kCGColorSpaceITUR_709_PQ) }
    public static var itur_709_HLG: CFString { string(vimage_kCGColorSpaceITUR_709_HLG) }
    public static var linearDisplayP3: CFString { string(vimage_kCGColorSpaceLinearDisplayP3) }
    public static var linearGray: CFString { string(vimage_kCGColorSpaceLinearGray) }
    public static var extendedGray: CFString { string(vimage_kCGColorSpaceExtendedGray) }
    public static var extendedLinearGray: CFString { string(vimage_kCGColorSpaceExtendedLinearGray) }
    public static var genericGrayGamma2_2: CFString { string(vimage_kCGColorSpaceGenericGrayGamma2_2) }
    public static var genericLab: CFString { string(vimage_kCGColorSpaceGenericLab) }
}

public func CGColorSpaceCreateDeviceRGB() -> CGColorSpace { .sharing(vimage_CGColorSpaceCreateDeviceRGB()) }
public func CGColorSpaceCreateDeviceGray() -> CGColorSpace { .sharing(vimage_CGColorSpaceCreateDeviceGray()) }
public func CGColorSpaceCreateDeviceCMYK() -> CGColorSpace { .sharing(vimage_CGColorSpaceCreateDeviceCMYK()) }

/// A pair of colour spaces, for a converter.
public final class CGColorConversionInfo: VImageObject, @unchecked Sendable {
    public convenience init?(src: CGColorSpace, dst: CGColorSpace) {
        guard let handle = src.ask({ source in dst.ask { vimage_CGColorConversionInfoCreate(source, $0) } }) else {
            return nil
        }
        self.init(owning: handle)
    }
}
