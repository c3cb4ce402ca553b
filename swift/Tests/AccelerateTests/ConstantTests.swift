import Accelerate
import XCTest

private func code(_ letters: String) -> OSType { letters.utf8.reduce(0) { $0 << 8 | OSType($1) } }

/// The numbers and names here are those of Apple's headers.
final class ConstantTests: XCTestCase {
    func testVideoFormatCodes() {
        let formats: [(vImageCVImageFormat.Format, OSType)] = [
            (.format1Monochrome, 1),
            (.format2Indexed, 2),
            (.format4Indexed, 4),
            (.format8Indexed, 8),
            (.format1IndexedGray_WhiteIsZero, 33),
            (.format2IndexedGray_WhiteIsZero, 34),
            (.format4IndexedGray_WhiteIsZero, 36),
            (.format8IndexedGray_WhiteIsZero, 40),
            (.format16BE555, 16),
            (.format16LE555, code("L555")),
            (.format16LE5551, code("5551")),
            (.format16BE565, code("B565")),
            (.format16LE565, code("L565")),
            (.format24RGB, 24),
            (.format24BGR, code("24BG")),
            (.format32ARGB, 32),
            (.format32BGRA, code("BGRA")),
            (.format32ABGR, code("ABGR")),
            (.format32RGBA, code("RGBA")),
            (.format64ARGB, code("b64a")),
            (.format48RGB, code("b48r")),
            (.format32AlphaGray, code("b32a")),
            (.format16Gray, code("b16g")),
            (.format30RGB, code("R10k")),
            (.format422YpCbCr8, code("2vuy")),
            (.format4444YpCbCrA8, code("v408")),
            (.format4444YpCbCrA8R, code("r408")),
            (.format4444AYpCbCr8, code("y408")),
            (.format4444AYpCbCr16, code("y416")),
            (.format444YpCbCr8, code("v308")),
            (.format422YpCbCr16, code("v216")),
            (.format422YpCbCr10, code("v210")),
            (.format444YpCbCr10, code("v410")),
            (.format420YpCbCr8Planar, code("y420")),
            (.format420YpCbCr8PlanarFullRange, code("f420")),
            (.format422YpCbCr_4A_8BiPlanar, code("a2vy")),
            (.format420YpCbCr8BiPlanarVideoRange, code("420v")),
            (.format420YpCbCr8BiPlanarFullRange, code("420f")),
            (.format422YpCbCr8_yuvs, code("yuvs")),
            (.format422YpCbCr8FullRange, code("yuvf")),
            (.formatOneComponent8, code("L008")),
            (.formatTwoComponent8, code("2C08")),
            (.format30RGBLEPackedWideGamut, code("w30r")),
            (.formatARGB2101010LEPacked, code("l10r")),
            (.formatOneComponent16Half, code("L00h")),
            (.formatOneComponent32Float, code("L00f")),
            (.formatTwoComponent16Half, code("2C0h")),
            (.formatTwoComponent32Float, code("2C0f")),
            (.format64RGBAHalf, code("RGhA")),
            (.format128RGBAFloat, code("RGfA")),
            (.format14Bayer_GRBG, code("grb4")),
            (.format14Bayer_RGGB, code("rgg4")),
            (.format14Bayer_BGGR, code("bgg4")),
            (.format14Bayer_GBRG, code("gbr4")),
            (.formatDisparityFloat16, code("hdis")),
            (.formatDisparityFloat32, code("fdis")),
            (.formatDepthFloat16, code("hdep")),
            (.formatDepthFloat32, code("fdep")),
            (.format420YpCbCr10BiPlanarVideoRange, code("x420")),
            (.format422YpCbCr10BiPlanarVideoRange, code("x422")),
            (.format444YpCbCr10BiPlanarVideoRange, code("x444")),
            (.format420YpCbCr10BiPlanarFullRange, code("xf20")),
            (.format422YpCbCr10BiPlanarFullRange, code("xf22")),
            (.format444YpCbCr10BiPlanarFullRange, code("xf44")),
        ]
        let palette = CGColorSpace(
            indexedBaseSpace: space(CGColorSpace.sRGB), last: 1, colorTable: [0, 0, 0, 9, 9, 9])!
        let spaces = [CGColorSpaceCreateDeviceRGB(), CGColorSpaceCreateDeviceGray(), palette]
        for (format, code) in formats {
            for space in spaces {
                let made = vImageCVImageFormat.make(
                    format: format, matrix: .itu_R_601_4, chromaSiting: .left, colorSpace: space,
                    alphaIsOpaqueHint: false)
                let direct = vImageCVImageFormat_Create(
                    code, [.itu_R_601_4], kCVImageBufferChromaLocation_Left, space, 0)
                XCTAssertEqual(
                    made?.formatCode, direct.map { vImageCVImageFormat_GetFormatCode($0.takeRetainedValue()) },
                    "\(format)")
            }
        }
    }

    func testChromaSitings() {
        let sitings: [(vImageCVImageFormat.ChromaSiting, CFString)] = [
            (.left, kCVImageBufferChromaLocation_Left), (.center, kCVImageBufferChromaLocation_Center),
            (.topLeft, kCVImageBufferChromaLocation_TopLeft), (.top, kCVImageBufferChromaLocation_Top),
            (.bottomLeft, kCVImageBufferChromaLocation_BottomLeft),
            (.bottom, kCVImageBufferChromaLocation_Bottom), (.dv420, kCVImageBufferChromaLocation_DV420),
        ]
        let video = nv12()
        for (siting, name) in sitings {
            video.chromaSiting = siting
            XCTAssertEqual(vImageCVImageFormat_GetChromaSiting(video).takeUnretainedValue(), name)
        }
        video.chromaSiting = nil
        XCTAssertNil(video.chromaSiting)
    }

    func testBufferTypes() {
        let models: [(CGColorSpaceModel?, first: Int, [vImage.BufferType])] = [
            (.monochrome, 1, [.monochrome]), (.rgb, 1, [.rgbRed, .rgbGreen, .rgbBlue]),
            (.cmyk, 1, [.cmykCyan, .cmykMagenta, .cmykYellow, .cmykBlack]), (.lab, 1, [.labL, .labA, .labB]),
            (.XYZ, 1, [.xyzX, .xyzY, .xyzZ]),
            (nil, 17, [.alpha, .indexed, .YCbCr, .luminance, .chroma, .Cb, .Cr, .coreGraphics, .chunky]),
        ]
        for (model, first, types) in models {
            for (code, type) in zip(first..., types) {
                XCTAssertEqual(Int(type.bufferTypeCode), code)
                XCTAssertEqual(vImage.BufferType(bufferTypeCode: code, model: model), type)
            }
        }
    }

    func testColourSpaceNames() {
        // A deprecated name is that of the space that replaced it.
        let names: [(CFString, String)] = [
            (CGColorSpace.sRGB, "SRGB"),
            (CGColorSpace.linearSRGB, "LinearSRGB"),
            (CGColorSpace.extendedSRGB, "ExtendedSRGB"),
            (CGColorSpace.extendedLinearSRGB, "ExtendedLinearSRGB"),
            (CGColorSpace.displayP3, "DisplayP3"),
            (CGColorSpace.extendedDisplayP3, "ExtendedDisplayP3"),
            (CGColorSpace.extendedLinearDisplayP3, "ExtendedLinearDisplayP3"),
            (CGColorSpace.adobeRGB1998, "AdobeRGB1998"),
            (CGColorSpace.genericRGBLinear, "GenericRGBLinear"),
            (CGColorSpace.itur_709, "ITUR_709"),
            (CGColorSpace.itur_2020, "ITUR_2020"),
            (CGColorSpace.extendedLinearITUR_2020, "ExtendedLinearITUR_2020"),
            (CGColorSpace.itur_2100_PQ, "ITUR_2100_PQ"),
            (CGColorSpace.itur_2100_HLG, "ITUR_2100_HLG"),
            (CGColorSpace.displayP3_PQ, "DisplayP3_PQ"),
            (CGColorSpace.displayP3_HLG, "DisplayP3_HLG"),
            (CGColorSpace.itur_2020_PQ, "ITUR_2100_PQ"),
            (CGColorSpace.itur_2020_PQ_EOTF, "ITUR_2100_PQ"),
            (CGColorSpace.itur_2020_HLG, "ITUR_2100_HLG"),
            (CGColorSpace.displayP3_PQ_EOTF, "DisplayP3_PQ"),
            (CGColorSpace.itur_709_PQ, "ITUR_709_PQ"),
            (CGColorSpace.itur_709_HLG, "ITUR_709_HLG"),
            (CGColorSpace.linearDisplayP3, "LinearDisplayP3"),
            (CGColorSpace.linearGray, "LinearGray"),
            (CGColorSpace.extendedGray, "ExtendedGray"),
            (CGColorSpace.extendedLinearGray, "ExtendedLinearGray"),
            (CGColorSpace.genericGrayGamma2_2, "GenericGrayGamma2_2"),
            (CGColorSpace.genericLab, "GenericLab"),
        ]
        for (name, ending) in names {
            XCTAssertEqual(name as String, "kCGColorSpace" + ending)
            XCTAssertEqual(CGColorSpace(name: name)?.numberOfComponents, ending.contains("Gray") ? 1 : 3, ending)
        }
    }

    func testStructsStartAsZeros() {
        func isZero(_ value: some Sendable) -> Bool { withUnsafeBytes(of: value) { $0.allSatisfy { $0 == 0 } } }
        XCTAssert(isZero(vImageChannelDescription()) && isZero(vImageTransferFunction()))
        XCTAssert(isZero(vImageRGBPrimaries()) && isZero(vImageWhitePoint()) && isZero(CVPlanarPixelBufferInfo()))
        XCTAssert(isZero(CVPlanarPixelBufferInfo_YCbCrPlanar()) && isZero(CVPlanarPixelBufferInfo_YCbCrBiPlanar()))
    }

    func testEnumsOfCoreGraphics() {
        let intents: [CGColorRenderingIntent] = [
            .defaultIntent, .absoluteColorimetric, .relativeColorimetric, .perceptual, .saturation,
        ]
        XCTAssertEqual(intents.map(\.rawValue), Array(0...4))
        let models: [CGColorSpaceModel] = [
            .unknown, .monochrome, .rgb, .cmyk, .lab, .deviceN, .indexed, .pattern, .XYZ,
        ]
        XCTAssertEqual(models.map(\.rawValue), Array(-1...7))
        let alphas: [CGImageAlphaInfo] = [
            .none, .premultipliedLast, .premultipliedFirst, .last, .first, .noneSkipLast, .noneSkipFirst, .alphaOnly,
        ]
        XCTAssertEqual(alphas.map(\.rawValue), Array(0...7))
        let orders: [CGImageByteOrderInfo] = [
            .orderDefault, .order16Little, .order32Little, .order16Big, .order32Big, .orderMask,
        ]
        XCTAssertEqual(orders.map(\.rawValue), [0, 0x1000, 0x2000, 0x3000, 0x4000, 0x7000])
        let packings: [CGImagePixelFormatInfo] = [.packed, .RGB555, .RGB565, .RGB101010, .RGBCIF10, .mask]
        XCTAssertEqual(packings.map(\.rawValue), [0, 0x10000, 0x20000, 0x30000, 0x40000, 0xF0000])
        let infos: [CGBitmapInfo] = [
            .byteOrderDefault, .byteOrder16Little, .byteOrder32Little, .byteOrder16Big, .byteOrder32Big, .byteOrderMask,
            .alphaInfoMask, .floatComponents, .floatInfoMask, kCGBitmapByteOrder16Host,
        ]
        XCTAssertEqual(infos.map(\.rawValue), orders.map(\.rawValue) + [0x1F, 0x100, 0xF00, 0x1000])
    }
}
