use std::ptr::null;
use vimage::*;
use vimage_harness::cases::ycbcr::{Colours, VIDEO_RANGE};
use vimage_harness::contract::scene::{Layout, Scene};
use vimage_harness::dice::Mode;
use vimage_harness::*;

const BT_601: Colours = Colours { shares: (0.299, 0.114), range: VIDEO_RANGE, order: [0, 1, 2, 3], types: [0; 2] };

fn bytes(channels: usize, size: Size, values: &[u8]) -> Pixels {
    Pixels::new(U8.times(channels), size, values.iter().map(|&value| value.into()))
}

fn case(name: &str, seed: u64) -> Case {
    cases::named(&format!("vImageConvert_{name}")).case(seed, Mode::Varied)
}

#[test]
fn contract() {
    contract::check_all(cases::ycbcr::entries());
}

#[test]
fn the_whole_colour_cube_with_its_corners() {
    let cube = (0..18 * 18 * 18)
        .flat_map(|index: usize| [index % 18, index / 18 % 18, index / 324, index % 18])
        .map(|step| step as f64 * 15.0);
    let cube = [Pixels::new(U8.times(4), (18 * 18 * 18, 1), cube)];
    for seed in 0..40 {
        case("444CbYpCrA8ToARGB8888", seed).verify_on(&cube);
        case("ARGB8888To444AYpCbCr8", seed).verify_on(&cube);
    }
}

/// Red's luma in BT.601 is 81.48, which Apple's roundings take up to 82.
#[test]
fn the_standard_matrices_give_the_published_colour_bars() {
    let (range, red) = (VIDEO_RANGE.as_ptr().cast(), bytes(4, (1, 1), &[255, 255, 0, 0]));
    for (encoding, decoding, expected) in [
        (kvImage_ARGBToYpCbCrMatrix_ITU_R_601_4, kvImage_YpCbCrToARGBMatrix_ITU_R_601_4, [255, 82, 90, 240]),
        (kvImage_ARGBToYpCbCrMatrix_ITU_R_709_2, kvImage_YpCbCrToARGBMatrix_ITU_R_709_2, [255, 63, 102, 240]),
    ] {
        let (mut to, mut from, mut image) = (BT_601.encoding(), BT_601.decoding(), red.clone());
        let buffer = &image.buffer_mut();
        unsafe {
            assert_eq!(vImageConvert_ARGBToYpCbCr_GenerateConversion(encoding, range, &mut to, 0, 5, 0), 0);
            assert_eq!(vImageConvert_YpCbCrToARGB_GenerateConversion(decoding, range, &mut from, 5, 0, 0), 0);
            assert_eq!(vImageConvert_ARGB8888To444AYpCbCr8(buffer, buffer, &to, null(), 0), 0);
            assert_eq!(image.bytes, expected);
            assert_eq!(vImageConvert_444AYpCbCr8ToARGB8888(buffer, buffer, &from, null(), 0), 0);
        }
        assert!(image.bytes.iter().zip(&red.bytes).all(|(a, b)| a.abs_diff(*b) <= 1));
    }
}

#[test]
fn generators_refuse_what_cannot_be_converted() {
    let generate = |range: [i32; 8], gain: f32, ycbcr: u32, argb: u32| unsafe {
        let (matrix, mut to, mut from) = ([gain; 8], BT_601.encoding(), BT_601.decoding());
        [
            vImageConvert_ARGBToYpCbCr_GenerateConversion(
                matrix.as_ptr().cast(),
                range.as_ptr().cast(),
                &mut to,
                argb,
                ycbcr,
                0,
            ),
            vImageConvert_YpCbCrToARGB_GenerateConversion(
                matrix.as_ptr().cast(),
                range.as_ptr().cast(),
                &mut from,
                ycbcr,
                argb,
                0,
            ),
        ]
    };
    assert_eq!(generate(VIDEO_RANGE, 4.0, 7, 0), [0; 2]);
    for (ycbcr, argb) in [(8, 1), (9, 1), (13, 2), (14, 2), (10, 0), (99, 0), (0, 1), (0, 2), (8, 3)] {
        assert_eq!(generate(VIDEO_RANGE, 1.0, ycbcr, argb), [kvImageUnsupportedConversion as isize; 2]);
    }
    for (range, gain) in [([0; 8], 1.0), (VIDEO_RANGE, 100.0), (VIDEO_RANGE, f32::NAN)] {
        assert_eq!(generate(range, gain, 0, 0), [kvImageInvalidParameter as isize; 2]);
    }
}

#[test]
fn blank_info_is_refused() {
    let mut image = Pixels::zeroed(U8.times(4), (1, 1));
    let (buffer, blank) = (&image.buffer_mut(), vImage_YpCbCrToARGB { opaque: [0; 128] });
    let code = unsafe { vImageConvert_444AYpCbCr8ToARGB8888(buffer, buffer, &blank, null(), 0) };
    assert_eq!(code, kvImageInvalidParameter as isize);
}

/// From four channels to four, with A Yp Cb Cr on the video side.
fn encoded(info: &vImage_ARGBToYpCbCr, order: [u8; 4], pixels: &[u8]) -> Vec<u8> {
    let mut image = bytes(4, (pixels.len() / 4, 1), pixels);
    let buffer = &image.buffer_mut();
    assert_eq!(unsafe { vImageConvert_ARGB8888To444AYpCbCr8(buffer, buffer, info, order.as_ptr(), 0) }, 0);
    image.bytes
}

fn decoded(colours: Colours, pixels: &[u8]) -> Vec<u8> {
    let mut image = bytes(4, (pixels.len() / 4, 1), pixels);
    let buffer = &image.buffer_mut();
    assert_eq!(unsafe { vImageConvert_444AYpCbCr8ToARGB8888(buffer, buffer, &colours.decoding(), null(), 0) }, 0);
    image.bytes
}

const FULL_RANGE: [i32; 8] = [0, 128, 255, 255, 255, 1, 255, 0];

#[test]
fn greys_stay_grey() {
    assert_eq!(decoded(BT_601, &[9, 31, 128, 128]), [9, 17, 17, 17]);
    for shares in [BT_601.shares, (0.2126, 0.0722), (0.2627, 0.0593)] {
        for range in [VIDEO_RANGE, FULL_RANGE, [40, 100, 120, 150, 255, 0, 255, 0]] {
            let (colours, neutral) = (Colours { shares, range, ..BT_601 }, range[1] as u8);
            let greys: Vec<u8> = (0..=255).flat_map(|luma| [0, luma, neutral, neutral]).collect();
            assert!(decoded(colours, &greys).chunks(4).all(|pixel| pixel[1] == pixel[2] && pixel[2] == pixel[3]));
            // Red stands in for green and blue.
            let video = encoded(&colours.encoding(), [0, 1, 1, 1], &greys);
            assert!(video.chunks(4).all(|pixel| pixel[2..] == [neutral; 2]), "{shares:?}, {range:?}");
        }
    }
}

#[test]
fn only_encoders_clamp_to_the_pixel_range() {
    let colours = Colours { range: FULL_RANGE, ..BT_601 };
    assert_eq!(decoded(colours, &[255, 0, 128, 128]), [255, 0, 0, 0]);
    assert_eq!(encoded(&colours.encoding(), colours.order, &[255, 0, 0, 0]), [255, 1, 128, 128]);
}

#[test]
fn chroma_need_not_be_the_distance_from_luma() {
    let (ycocg, mut info) = ([0.25f32, 0.5, 0.25, -0.5, 0.0, 0.5, -0.25, -0.25], BT_601.encoding());
    let (matrix, range) = (ycocg.as_ptr().cast(), [0, 128, 255, 255, 255, 0, 255, 0]);
    assert_eq!(
        unsafe { vImageConvert_ARGBToYpCbCr_GenerateConversion(matrix, range.as_ptr().cast(), &mut info, 0, 5, 0) },
        0
    );
    assert_eq!(encoded(&info, BT_601.order, &[7, 40, 120, 80]), [7, 90, 148, 98]);
}

#[test]
fn chroma_rounded_down_is_reused_and_not_overrun() {
    let rng = &mut Dice::new(0, Mode::Varied).rng;
    for (name, size) in ["420Yp8_CbCr8", "420Yp8_Cb8_Cr8"]
        .into_iter()
        .flat_map(|name| [(name, (3, 3)), (name, (131, 4)), (name, (6, 7))])
    {
        let rounded_down = |planes: &[Pixels]| -> Vec<Pixels> {
            planes
                .iter()
                .enumerate()
                .map(|(index, plane)| plane.crop(if index == 0 { size } else { (size.0 / 2, size.1 / 2) }))
                .collect()
        };
        let decode = case(&format!("{name}ToARGB8888"), 1);
        let (mut whole, dests) = decode.generate(size, rng);
        let short = rounded_down(&whole);
        for (plane, short) in whole.iter_mut().zip(&short).skip(1) {
            let (width, channels) = (plane.width, plane.format.channels);
            let nearest = |index: usize| {
                short.get(
                    (index / channels % width).min(short.width - 1),
                    (index / channels / width).min(short.height - 1),
                    index % channels,
                )
            };
            *plane = Pixels::new(plane.format, plane.size(), (0..plane.bytes.len()).map(nearest));
        }
        Scene::apart(&short, &dests, Layout::RowsEndAtGuards).expect_results(
            &decode,
            &decode.verify(&whole, &dests),
            "short chroma",
        );

        let encode = case(&format!("ARGB8888To{name}"), 1);
        let (sources, dests) = encode.generate(size, rng);
        let results = rounded_down(&encode.verify(&sources, &dests));
        Scene::apart(&sources, &rounded_down(&dests), Layout::RowsEndAtGuards).expect_results(
            &encode,
            &results,
            "short chroma",
        );
    }
}

#[test]
fn chroma_planes_may_claim_the_size_of_the_luma() {
    let decode = case("420Yp8_CbCr8ToARGB8888", 2);
    let (sources, dests) = decode.generate((10, 6), &mut Dice::new(0, Mode::Varied).rng);
    let mut scene = Scene::apart(&sources, &dests, Layout::Odd);
    (scene.sources[1].width, scene.sources[1].height) = (10, 6);
    scene.expect_results(&decode, &decode.verify(&sources, &dests), "loose chroma");
}

#[test]
fn an_odd_packed_row_uses_its_last_block_only_if_there_is_room() {
    let (grey, red) = ([255, 128, 128, 128], [255, 255, 0, 0]);
    let source = bytes(4, (3, 1), &[grey, grey, red].concat());
    for (row_bytes, expected) in [(8, [126, 128, 126, 128, 81, 90, 81, 240]), (6, [126, 128, 126, 128, 81, 90, 0, 0])] {
        let (mut packed, mut decoded) = (Pixels::zeroed(U8.times(2), (4, 1)), source.clone());
        let buffer = &vImage_Buffer { width: 3, rowBytes: row_bytes, ..packed.buffer_mut() };
        unsafe {
            assert_eq!(
                vImageConvert_ARGB8888To422YpCbYpCr8(&source.buffer(), buffer, &BT_601.encoding(), null(), 0),
                0
            );
            assert_eq!(
                vImageConvert_422YpCbYpCr8ToARGB8888(buffer, &decoded.buffer_mut(), &BT_601.decoding(), null(), 255, 0),
                0
            );
        }
        assert_eq!(packed.bytes, expected);
        // Without its own Cr, the last pixel takes the grey one before it.
        assert_eq!(decoded.bytes[9], if row_bytes == 8 { 254 } else { 76 });
    }
}

#[test]
fn an_odd_source_may_lack_the_luma_of_its_missing_pixel() {
    let deep = Colours { range: VIDEO_RANGE.map(|value| value * 256), types: [13, 0], ..BT_601 }.decoding();
    let (shallow, alpha) = (BT_601.decoding(), Pixels::zeroed(U8, (132, 2)));
    for (function, width) in (0..3).flat_map(|function| [1, 3, 131].map(|width| (function, width))) {
        let decode = |source: vImage_Buffer| {
            let mut result = Pixels::zeroed(U8.times(4), (source.width, 2));
            let dest = &result.buffer_mut();
            let code = unsafe {
                match function {
                    0 => vImageConvert_422CbYpCrYp8ToARGB8888(&source, dest, &shallow, null(), 9, 0),
                    1 => vImageConvert_422CbYpCrYp8_AA8ToARGB8888(&source, &alpha.buffer(), dest, &shallow, null(), 0),
                    _ => vImageConvert_422CbYpCrYp16ToARGB8888(&source, dest, &deep, null(), 9, 0),
                }
            };
            assert_eq!(code, 0);
            result.crop((width, 2))
        };
        let sample = if function == 2 { U16 } else { U8 };
        let (whole, arena) = (crate::noise(sample.times(2), (width + 1, 2)), arena::Arena::new(1, 2048));
        let data = arena.put_at_end(&whole.bytes[..whole.bytes.len() - sample.bytes()]);
        assert!(
            decode(vImage_Buffer { data, width, ..whole.buffer() }) == decode(whole.buffer()),
            "{function} at {width}"
        );
    }
}
