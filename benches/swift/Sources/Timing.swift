import Accelerate

/// The nanoseconds that one call takes, in a run of them.
private func nanoseconds(_ call: () -> Void) -> Double {
    let (calls, start) = (200, DispatchTime.now().uptimeNanoseconds)
    for _ in 0..<calls { call() }
    return Double(DispatchTime.now().uptimeNanoseconds - start) / Double(calls)
}

/// Prints the best times of a member and of the C calls that do its work. The two take turns.
func compare(_ name: String, overlay: () -> Void, c: () -> vImage_Error) {
    precondition(c() == kvImageNoError, "The C call for \(name) failed")
    var (throughOverlay, direct) = (Double.infinity, Double.infinity)
    for _ in 0..<200 {
        throughOverlay = min(throughOverlay, nanoseconds(overlay))
        direct = min(direct, nanoseconds { _ = c() })
    }
    print("| \(name) | \(Int(direct)) | \(Int(throughOverlay)) | \(Int(throughOverlay - direct)) |")
}

/// Zeros, with a copy of their `vImage_Buffer` for the C calls.
struct Image<Format: StaticPixelFormat> {
    let pixels: vImage.PixelBuffer<Format>
    let c: UnsafeMutablePointer<vImage_Buffer> = .allocate(capacity: 1)

    init(height: Int = 2) {
        pixels = vImage.PixelBuffer(width: 64, height: height)
        c.initialize(to: pixels.withUnsafeVImageBuffer { $0 })
        c.pointee.data.initializeMemory(as: UInt8.self, repeating: 0, count: height * c.pointee.rowBytes)
    }
}

/// As the C functions for several planes take them.
func pointersToPlanes(of buffer: vImage.PixelBuffer<vImage.Planar8x4>) -> [UnsafePointer<vImage_Buffer>?] {
    let planes = UnsafeMutableBufferPointer<vImage_Buffer>.allocate(capacity: 4)
    _ = buffer.withUnsafeVImageBuffers { planes.initialize(from: $0) }
    return planes.indices.map { UnsafePointer(planes.baseAddress! + $0) }
}
