import VImageObjects

public typealias CGDataProviderReleaseDataCallback = @convention(c) (UnsafeMutableRawPointer?, UnsafeRawPointer, Int) ->
    Void

/// The bytes of an image.
public final class CGDataProvider: VImageObject, @unchecked Sendable {
    /// Borrows the bytes until `releaseData` is called, with `CGDataProviderCreateWithData`.
    public convenience init?(
        dataInfo info: UnsafeMutableRawPointer?, data: UnsafeRawPointer, size: Int,
        releaseData: CGDataProviderReleaseDataCallback
    ) {
        // The two types differ only in whether `data` is optional.
        let release = unsafeBitCast(releaseData, to: RawCGDataProviderReleaseDataCallback.self)
        guard size >= 0, let handle = vimage_CGDataProviderCreateWithData(info, data, size, release) else { return nil }
        self.init(owning: handle)
    }

    /// Shares the bytes, unless `data` is mutable.
    public convenience init?(data: CFData) {
        let fixed = data is NSMutableData ? CFData(bytes: data.bytes, length: data.length) : data
        let kept = Unmanaged.passRetained(fixed)
        let handle = vimage_CGDataProviderCreateWithData(kept.toOpaque(), fixed.bytes, fixed.length) { kept, _, _ in
            Unmanaged<CFData>.fromOpaque(kept!).release()
        }
        guard let handle else {
            kept.release()
            return nil
        }
        self.init(owning: handle)
    }

    /// A copy of the bytes, by `CGDataProviderCopyData`.
    public var data: CFData? { Accelerate.data(owning: ask(vimage_CGDataProviderCopyData)) }
}
