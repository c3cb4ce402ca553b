import VImageObjects

/// A video format that is only read. Every `vImageCVImageFormat` is one.
public class vImageConstCVImageFormat: VImageObject, @unchecked Sendable {
    /// The wrapper of the C format's colour space, which callers are given unretained.
    var space: CGColorSpace?

    /// `space` is the wrapper of the format's own space, if the caller has that.
    init(owning handle: OpaquePointer, space: CGColorSpace? = nil) {
        self.space = space ?? VImageObjects.vImageCVImageFormat_GetColorSpace(handle).map(CGColorSpace.sharing)
        super.init(owning: handle)
    }
}

/// What the numbers in a pixel buffer mean. Threads may share a format while no thread changes it.
public final class vImageCVImageFormat: vImageConstCVImageFormat, @unchecked Sendable {
    /// A format of grey or RGB pixels, by `vImageCVImageFormat_Create`.
    public static func make(format: vImageCVImageFormat.Format, colorSpace: CGColorSpace, alphaIsOpaqueHint: Bool)
        -> vImageCVImageFormat?
    {
        vImageCVImageFormat_Create(format.code, nil, nil, colorSpace, alphaIsOpaqueHint ? 1 : 0)?.takeRetainedValue()
    }

    /// Calls `vImageCVImageFormat_Create`.
    public static func make(
        format: vImageCVImageFormat.Format, matrix: vImage_ARGBToYpCbCrMatrix,
        chromaSiting: vImageCVImageFormat.ChromaSiting, colorSpace: CGColorSpace, alphaIsOpaqueHint: Bool
    ) -> vImageCVImageFormat? {
        vImageCVImageFormat_Create(format.code, [matrix], chromaSiting.name, colorSpace, alphaIsOpaqueHint ? 1 : 0)?
            .takeRetainedValue()
    }

    /// The buffer's format and what its attachments say, by `vImageCVImageFormat_CreateWithCVPixelBuffer`.
    public static func make(buffer: CVPixelBuffer) -> vImageCVImageFormat? {
        vImageCVImageFormat_CreateWithCVPixelBuffer(buffer)?.takeRetainedValue()
    }

    /// Calls `vImageCVImageFormat_GetFormatCode`.
    public var formatCode: UInt32 { vImageCVImageFormat_GetFormatCode(self) }

    /// The colours and any alpha, by `vImageCVImageFormat_GetChannelCount`.
    public var channelCount: UInt32 { vImageCVImageFormat_GetChannelCount(self) }

    /// The colours and then any alpha, by `vImageCVImageFormat_GetChannelNames`.
    public var channels: [vImage.BufferType] {
        ask { _ in
            let (names, count) = (vImageCVImageFormat_GetChannelNames(self), Int(channelCount))
            return vImage.BufferType.list(names, count: count, model: count < 3 ? .monochrome : .rgb).compactMap { $0 }
        }
    }

    /// Nil if the format has no such channel. Calls `vImageCVImageFormat_GetChannelDescription`.
    public func channelDescription(bufferType: vImage.BufferType) -> vImageChannelDescription? {
        guard channels.contains(bufferType) else { return nil }
        return ask { _ in vImageCVImageFormat_GetChannelDescription(self, bufferType.bufferTypeCode)?.pointee }
    }

    /// Whether alpha is absent, or is read and written as opaque. Calls `vImageCVImageFormat_GetAlphaHint` and
    /// `vImageCVImageFormat_SetAlphaHint`.
    public var alphaIsOpaqueHint: Bool {
        get { vImageCVImageFormat_GetAlphaHint(self) != 0 }
        set { requireSuccess(vImageCVImageFormat_SetAlphaHint(self, newValue ? 1 : 0)) }
    }

    /// Setting it has no effect unless pixels share their chroma. Calls `vImageCVImageFormat_GetChromaSiting` and
    /// `vImageCVImageFormat_SetChromaSiting`.
    public var chromaSiting: vImageCVImageFormat.ChromaSiting? {
        get { siting }
        set { requireSuccess(vImageCVImageFormat_SetChromaSiting(self, newValue?.name)) }
    }

    /// For YpCbCr, this is the space of the RGB that the matrix was applied to. Setting it calls
    /// `vImageCVImageFormat_SetColorSpace`.
    public var colorSpace: CGColorSpace? {
        get { space }
        set {
            let code = vImageCVImageFormat_SetColorSpace(self, newValue)
            require(code == kvImageNoError, "colorSpace must be grey for a grey format, and RGB for any other")
        }
    }
}

extension vImageConstCVImageFormat {
    var siting: vImageCVImageFormat.ChromaSiting? {
        let name = ask { VImageObjects.vImageCVImageFormat_GetChromaSiting($0) }.map(string)
        return vImageCVImageFormat.ChromaSiting.allCases.first { $0.name == name }
    }
}
