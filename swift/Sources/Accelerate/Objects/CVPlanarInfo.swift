// What `CVPixelBufferGetBaseAddress` points to in a buffer with planes. Every number is big-endian.

@frozen
public struct CVPlanarComponentInfo: Sendable {
    public var offset: Int32
    public var rowBytes: UInt32

    public init(offset: Int32 = 0, rowBytes: UInt32 = 0) {
        (self.offset, self.rowBytes) = (offset, rowBytes)
    }
}

/// The memory has a `componentInfo` for each plane, although only one is declared.
@frozen
public struct CVPlanarPixelBufferInfo: Sendable {
    public var componentInfo: CVPlanarComponentInfo

    public init(componentInfo: CVPlanarComponentInfo = .init()) {
        self.componentInfo = componentInfo
    }
}

@frozen
public struct CVPlanarPixelBufferInfo_YCbCrPlanar: Sendable {
    public var componentInfoY: CVPlanarComponentInfo
    public var componentInfoCb: CVPlanarComponentInfo
    public var componentInfoCr: CVPlanarComponentInfo

    public init(
        componentInfoY: CVPlanarComponentInfo = .init(), componentInfoCb: CVPlanarComponentInfo = .init(),
        componentInfoCr: CVPlanarComponentInfo = .init()
    ) {
        self.componentInfoY = componentInfoY
        (self.componentInfoCb, self.componentInfoCr) = (componentInfoCb, componentInfoCr)
    }
}

@frozen
public struct CVPlanarPixelBufferInfo_YCbCrBiPlanar: Sendable {
    public var componentInfoY: CVPlanarComponentInfo
    public var componentInfoCbCr: CVPlanarComponentInfo

    public init(componentInfoY: CVPlanarComponentInfo = .init(), componentInfoCbCr: CVPlanarComponentInfo = .init()) {
        (self.componentInfoY, self.componentInfoCbCr) = (componentInfoY, componentInfoCbCr)
    }
}
