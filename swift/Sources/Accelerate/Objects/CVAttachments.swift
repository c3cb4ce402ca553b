// Each function does what the C function of the same name does, which CoreVideo.h describes.
import VImageObjects

public enum CVAttachmentMode: UInt32, Sendable {
    case shouldNotPropagate
    case shouldPropagate
}

/// Any Swift object can be attached, and must come back as itself. So the objects are kept here, and the C buffer
/// has copies of those that vImage can read.
final class Attachments {
    typealias Entries = [String: (value: CFTypeRef, mode: CVAttachmentMode)]

    private let lock = NSLock()
    private var entries: Entries = [:]

    var all: Entries { lock.withLock { entries } }

    func set(_ value: CFTypeRef?, for key: String, _ mode: CVAttachmentMode, of buffer: CVBuffer) {
        let (keyInC, valueInC) = (inC(key), inC(value))
        // The old value's `deinit` may come back here, so it is released after the lock.
        let replaced = lock.withLock {
            let old = entries[key]
            entries[key] = value.map { ($0, mode) }
            vimage_CVBufferSetAttachment(
                buffer.handle, keyInC?.handle, UnsafeRawPointer(valueInC?.handle), mode.rawValue)
            return old
        }
        withExtendedLifetime((replaced, keyInC, valueInC)) {}
    }

    func dictionary(_ mode: CVAttachmentMode) -> CFDictionary {
        CFDictionary(dictionary: all.filter { $0.value.mode == mode }.mapValues(\.value))
    }
}

public func CVBufferSetAttachment(
    _ buffer: CVBuffer, _ key: CFString, _ value: CFTypeRef, _ attachmentMode: CVAttachmentMode
) {
    buffer.attachments.set(value, for: key as String, attachmentMode, of: buffer)
}

public func CVBufferSetAttachments(
    _ buffer: CVBuffer, _ theAttachments: CFDictionary, _ attachmentMode: CVAttachmentMode
) {
    for case (let key as String, let value) in theAttachments {
        buffer.attachments.set(value as AnyObject, for: key, attachmentMode, of: buffer)
    }
}

public func CVBufferCopyAttachment(
    _ buffer: CVBuffer, _ key: CFString, _ attachmentMode: UnsafeMutablePointer<CVAttachmentMode>?
) -> CFTypeRef? {
    guard let (value, mode) = buffer.attachments.all[key as String] else { return nil }
    attachmentMode?.pointee = mode
    return value
}

public func CVBufferGetAttachment(
    _ buffer: CVBuffer, _ key: CFString, _ attachmentMode: UnsafeMutablePointer<CVAttachmentMode>?
) -> Unmanaged<CFTypeRef>? {
    CVBufferCopyAttachment(buffer, key, attachmentMode).map(Unmanaged.passUnretained)
}

public func CVBufferHasAttachment(_ buffer: CVBuffer, _ key: CFString) -> Bool {
    CVBufferCopyAttachment(buffer, key, nil) != nil
}

/// Nil if no attachment has this mode.
public func CVBufferCopyAttachments(_ buffer: CVBuffer, _ attachmentMode: CVAttachmentMode) -> CFDictionary? {
    let attachments = buffer.attachments.dictionary(attachmentMode)
    return attachments.count > 0 ? attachments : nil
}

/// A copy, which is empty if no attachment has this mode.
public func CVBufferGetAttachments(_ buffer: CVBuffer, _ attachmentMode: CVAttachmentMode) -> CFDictionary? {
    buffer.attachments.dictionary(attachmentMode)
}

public func CVBufferRemoveAttachment(_ buffer: CVBuffer, _ key: CFString) {
    buffer.attachments.set(nil, for: key as String, .shouldNotPropagate, of: buffer)
}

public func CVBufferRemoveAllAttachments(_ buffer: CVBuffer) {
    for key in buffer.attachments.all.keys {
        buffer.attachments.set(nil, for: key, .shouldNotPropagate, of: buffer)
    }
}

public func CVBufferPropagateAttachments(_ sourceBuffer: CVBuffer, _ destinationBuffer: CVBuffer) {
    for (key, (value, mode)) in sourceBuffer.attachments.all where mode == .shouldPropagate {
        destinationBuffer.attachments.set(value, for: key, mode, of: destinationBuffer)
    }
}

public func CVImageBufferGetColorSpace(_ imageBuffer: CVImageBuffer) -> Unmanaged<CGColorSpace>? {
    (CVBufferCopyAttachment(imageBuffer, kCVImageBufferCGColorSpaceKey, nil) as? CGColorSpace)?.unretained
}

public func CVImageBufferCreateColorSpaceFromAttachments(_ attachments: CFDictionary) -> Unmanaged<CGColorSpace>? {
    inC(attachments).ask(vimage_CVImageBufferCreateColorSpaceFromAttachments).map(VImageObject.init)?.ask {
        .passRetained(.sharing($0))
    }
}
