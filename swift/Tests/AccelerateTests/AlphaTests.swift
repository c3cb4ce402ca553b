import Accelerate
import XCTest

private let orderings: [(vImage.ChannelOrdering, alpha: Int)] = [(.ARGB, 0), (.RGBA, 3)]

private func divide(_ colour: Double, _ alpha: Double) -> Double { alpha == 0 ? 0 : colour / alpha }

/// Changes each colour by its pixel's alpha.
private func colours(alpha: Int, _ change: @escaping (Double, Double) -> Double) -> (Picture) -> Picture {
    eachPixel { pixel in (0..<4).map { $0 == alpha ? pixel[$0] : change(pixel[$0], pixel[alpha]) } }
}

final class AlphaTests: XCTestCase {
    func testApplesExamples() {
        let bytes = row(Interleaved8x4.self, [127, 32, 64, 128])
        bytes.unpremultiply(channelOrdering: .ARGB)
        XCTAssertEqual(bytes.array, [127, 64, 129, 255])
        let words = row(Interleaved16Ux4.self, [32767, 8191, 16383, 32767])
        words.premultiply(channelOrdering: .ARGB)
        XCTAssertEqual(words.array, [32767, 4095, 8191, 16383])
        let plane = row(Planar8.self, [32, 64, 128, 255])
        plane.premultiply(alpha: row(Planar8.self, [0, 128, 128, 255]))
        XCTAssertEqual(plane.array, [0, 32, 64, 255])
    }

    func testPremultiplying() {
        for (ordering, alpha) in orderings {
            checkInPlace(Interleaved8x4.self, colours(alpha: alpha, *)) { $0.premultiply(channelOrdering: ordering) }
            checkInPlace(Interleaved8x4.self, colours(alpha: alpha, divide)) {
                $0.unpremultiply(channelOrdering: ordering)
            }
            checkInPlace(Interleaved16Ux4.self, colours(alpha: alpha, *)) { $0.premultiply(channelOrdering: ordering) }
            checkInPlace(Interleaved16Ux4.self, colours(alpha: alpha, divide)) {
                $0.unpremultiply(channelOrdering: ordering)
            }
            checkInPlace(InterleavedFx4.self, colours(alpha: alpha, *)) { $0.premultiply(channelOrdering: ordering) }
            checkInPlace(InterleavedFx4.self, colours(alpha: alpha, divide)) {
                $0.unpremultiply(channelOrdering: ordering)
            }
        }
        checkInPlace(Interleaved16Fx4.self, colours(alpha: 3, *)) { $0.premultiply() }
        checkInPlace(Interleaved16Fx4.self, colours(alpha: 3, divide)) { $0.unpremultiply() }
        let alphas = Picture.noise(channels: 1, seed: 2)
        checkInPlace(Planar8.self, { $0.combined(with: alphas) { [$0[0] * $1[0]] } }) {
            $0.premultiply(alpha: Planar8.holding(alphas))
        }
        checkInPlace(Planar8.self, { $0.combined(with: alphas) { [divide($0[0], $1[0])] } }) {
            $0.unpremultiply(alpha: Planar8.holding(alphas))
        }
        checkInPlace(PlanarF.self, { $0.combined(with: alphas) { [$0[0] * $1[0]] } }) {
            $0.premultiply(alpha: PlanarF.holding(alphas))
        }
        checkInPlace(PlanarF.self, { $0.combined(with: alphas) { [divide($0[0], $1[0])] } }) {
            $0.unpremultiply(alpha: PlanarF.holding(alphas))
        }
    }

    func testFlattening() {
        for ((ordering, alpha), isPremultiplied) in orderings.flatMap({ [($0, true), ($0, false)] }) {
            let expected = eachPixel { pixel in
                let (share, cover) = (isPremultiplied ? 1 : pixel[alpha], pixel[alpha])
                return (0..<4).filter { $0 != alpha }.map { pixel[$0] * share + (1 - cover) * Colour.values[$0] }
            }
            check(Interleaved8x4.self, to: Interleaved8x3.self, expected) {
                $0.flatten(
                    channelOrdering: ordering, backgroundColor: Colour.bytes, isPremultiplied: isPremultiplied,
                    destination: $1)
            }
            check(InterleavedFx4.self, to: InterleavedFx3.self, expected) {
                $0.flatten(
                    channelOrdering: ordering, backgroundColor: Colour.floats, isPremultiplied: isPremultiplied,
                    destination: $1)
            }
        }
    }

    func testCompositing() {
        let top = colours(alpha: 0, *)(.noise(channels: 4, seed: 2))
        let (bytes, floats) = (Interleaved8x4.holding(top), InterleavedFx4.holding(Interleaved8x4.holding(top).picture))
        let over = { (top: [Double], bottom: [Double]) in zip(top, bottom).map { $0 + (1 - top[0]) * $1 } }
        let premultiplied = { (pixel: [Double]) in [pixel[0]] + pixel[1...].map { $0 * pixel[0] } }
        let straight = { (pixel: [Double]) in [pixel[0]] + pixel[1...].map { divide($0, pixel[0]) } }
        let modes: [(vImage.CompositeMode<Pixel_8>, vImage.CompositeMode<Pixel_F>, ([Double], [Double]) -> [Double])] =
            [
                (.premultiplied, .premultiplied, over),
                (.nonpremultiplied, .nonpremultiplied, { straight(over(premultiplied($0), premultiplied($1))) }),
                (.nonpremultipliedToPremultiplied, .nonpremultipliedToPremultiplied, { over(premultiplied($0), $1) }),
                (
                    .premultipliedWithConstantAlpha(102), .premultipliedWithConstantAlpha(0.4),
                    { over($0.map { $0 * 0.4 }, $1) }
                ),
            ]
        for (forBytes, forFloats, formula) in modes {
            let expected = { (bottom: Picture) in bytes.picture.combined(with: bottom, formula) }
            check(Interleaved8x4.self, expected) { $0.alphaComposite(forBytes, topLayer: bytes, destination: $1) }
            check(InterleavedFx4.self, expected) { $0.alphaComposite(forFloats, topLayer: floats, destination: $1) }
        }
    }

    func testBlendModes() {
        let layers = [1, 2].map { Interleaved8x4.holding(colours(alpha: 3, *)(.noise(channels: 4, seed: $0))) }
        // What each mode gives where both layers cover, from their colours and alphas.
        let modes: [(vImage.BlendMode, (Double, Double, Double, Double) -> Double)] = [
            (.multiply, { top, bottom, _, _ in top * bottom }),
            (
                .screen,
                { (top: Double, bottom: Double, topAlpha: Double, bottomAlpha: Double) in
                    top * bottomAlpha + bottom * (topAlpha - top)
                }
            ),
            (.darken, { min($0 * $3, $1 * $2) }), (.lighten, { max($0 * $3, $1 * $2) }),
        ]
        for (mode, overlap) in modes {
            let expected = layers[0].picture.combined(with: layers[1].picture) { top, bottom in
                let (overBottom, overTop) = (1 - bottom[3], 1 - top[3])
                return zip(top, bottom).map { overlap($0, $1, top[3], bottom[3]) + $0 * overBottom + $1 * overTop }
            }
            let result = Interleaved8x4.noise()
            layers[1].premultipliedAlphaBlend(mode, topLayer: layers[0], destination: result)
            assertHolds(result, expected, within: 1.01 / 255)
        }
    }
}
