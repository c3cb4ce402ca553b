import Foundation

/// An image as plain numbers, on the scale where white is 1. Expected results are worked out on these.
struct Picture {
    let width: Int
    let height: Int
    let channels: Int
    let values: [Double]

    init(width: Int = 7, height: Int = 5, channels: Int, sample: (_ x: Int, _ y: Int, _ channel: Int) -> Double) {
        (self.width, self.height, self.channels) = (width, height, channels)
        values = (0..<width * height * channels).map {
            sample($0 / channels % width, $0 / channels / width, $0 % channels)
        }
    }

    /// Bytes with no pattern, so that a swapped channel or axis shows.
    static func noise(channels: Int, seed: Int = 1, width: Int = 7, height: Int = 5) -> Picture {
        var state = UInt32(seed)
        return Picture(width: width, height: height, channels: channels) { _, _, _ in
            state = state &* 1_664_525 &+ 1_013_904_223
            return Double(state >> 24) / 255
        }
    }

    subscript(x: Int, y: Int, channel: Int) -> Double { values[(y * width + x) * channels + channel] }

    func pixel(_ x: Int, _ y: Int) -> [Double] { (0..<channels).map { self[x, y, $0] } }

    func contains(_ x: Int, _ y: Int) -> Bool { (0..<width).contains(x) && (0..<height).contains(y) }

    /// Outside, this is `background`, or without one the nearest pixel.
    func sample(_ x: Int, _ y: Int, _ channel: Int, background: [Double]?) -> Double {
        if let background, !contains(x, y) { return background[channel] }
        return self[min(max(x, 0), width - 1), min(max(y, 0), height - 1), channel]
    }

    func mapSamples(_ result: (Double) -> Double) -> Picture {
        mapPixels { $0.map(result) }
    }

    func mapPixels(_ result: ([Double]) -> [Double]) -> Picture {
        combined(with: self) { pixel, _ in result(pixel) }
    }

    func combined(with other: Picture, _ result: ([Double], [Double]) -> [Double]) -> Picture {
        let pixels = (0..<height).map { y in (0..<width).map { x in result(pixel(x, y), other.pixel(x, y)) } }
        return Picture(width: width, height: height, channels: pixels[0][0].count) { pixels[$1][$0][$2] }
    }

    func channel(_ index: Int) -> Picture { mapPixels { [$0[index]] } }

    /// An image of another size, each of whose pixels is the one at `source`.
    func moved(width: Int, height: Int, background: [Double]? = nil, source: (Int, Int) -> (x: Int, y: Int)) -> Picture
    {
        Picture(width: width, height: height, channels: channels) {
            sample(source($0, $1).x, source($0, $1).y, $2, background: background)
        }
    }
}
