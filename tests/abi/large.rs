//! Images too large for the cache, which are written with streaming stores, or for 32-bit offsets.

use vimage_harness::contract::scene::{Layout, Scene};
use vimage_harness::dice::Mode;
use vimage_harness::*;

#[test]
fn streamed_results_equal_cached_ones() {
    for name in [
        "PiecewiseGamma_Planar8",
        "PiecewiseGamma_PlanarF",
        "Convert_Planar8toRGB888",
        "Convert_ARGB8888toPlanarF",
        "MatrixMultiply_Planar16S",
        "BufferFill_CbCr8",
        "HorizontalReflect_ARGB8888",
        "HorizontalReflect_Planar8",
    ]
    .map(|name| format!("vImage{name}"))
    {
        let case = cases::named(&name).case(0, Mode::Typical);
        let (width, rows) = (4001, 7);
        let (sources, dests) = case.generate((width, rows), &mut Dice::new(1, Mode::Varied).rng);
        let results = case.verify(&sources, &dests);
        let copies = (17 << 20) / dests.iter().map(|dest| dest.bytes.len()).sum::<usize>() + 1;
        let stack = |image: &Pixels| Pixels { height: rows * copies, bytes: image.bytes.repeat(copies), ..*image };
        let [sources, dests, results] = [sources, dests, results].map(|all| all.iter().map(stack).collect::<Vec<_>>());
        assert!(case.run(&sources, &dests, 0) == results, "{name}");
        for layout in [Layout::Odd, Layout::Padded] {
            Scene::apart(&sources, &dests, layout).expect_results(&case, &results, &format!("streamed, {layout:?}"));
        }
    }
}

/// The sides leave a part of a strip and of a band over, and a crop starts its rows between cache lines.
#[test]
fn streamed_turns_and_reflections() {
    use vimage::*;
    type Turn = unsafe fn(&vImage_Buffer, &vImage_Buffer, u8) -> isize;
    const BLACK: [f32; 4] = [0.0; 4];
    let functions: [(usize, Turn); 5] = [
        (1, |from, to, turns| unsafe { vImageRotate90_Planar8(from, to, turns, 0, 0) }),
        (2, |from, to, turns| unsafe { vImageRotate90_Planar16U(from, to, turns, 0, 0) }),
        (4, |from, to, turns| unsafe { vImageRotate90_PlanarF(from, to, turns, 0.0, 0) }),
        (8, |from, to, turns| unsafe { vImageRotate90_ARGB16U(from, to, turns, BLACK.as_ptr().cast(), 0) }),
        (16, |from, to, turns| unsafe { vImageRotate90_ARGBFFFF(from, to, turns, BLACK.as_ptr(), 0) }),
    ];
    let mut noise: Vec<u8> = (0..4u32 << 20).flat_map(|word| word.wrapping_mul(0x9E37_79B1).to_be_bytes()).collect();
    for (size, turn) in functions {
        let (width, height) = (1203, ((15 << 20) / 1203 / size) | 1);
        let source = vImage_Buffer { data: noise.as_mut_ptr().cast(), height, width, rowBytes: width * size };
        for (turns, lead, padding) in [(1, 0, 0), (3, 16, 0), (3, 0, 16), (2, 0, 0), (2, 16, 3), (0, 3, 0)] {
            let (across, down) = if turns % 2 == 1 { (height, width) } else { (width, height) };
            let stride = (across * size).next_multiple_of(64) + padding;
            let mut found = vec![7u8; stride * down + 128];
            let start = found.as_ptr().align_offset(64) + lead;
            let mut expected = found.clone();
            for y in 0..down {
                for x in 0..across {
                    let (column, row) =
                        [(x, y), (down - 1 - y, x), (across - 1 - x, down - 1 - y), (y, across - 1 - x)][turns];
                    expected[start + y * stride + x * size..][..size]
                        .copy_from_slice(&noise[(row * width + column) * size..][..size]);
                }
            }
            let dest = vImage_Buffer {
                data: found[start..].as_mut_ptr().cast(),
                height: down,
                width: across,
                rowBytes: stride,
            };
            assert_eq!(unsafe { turn(&source, &dest, turns as u8) }, 0);
            assert!(found == expected, "{size} bytes, {turns} turns, lead {lead}, padding {padding}");
        }
    }
}

/// Row y has the value y % 251, and the last rows are past 2^32 bytes.
#[test]
#[ignore = "needs 9 GB of memory: make test-huge"]
fn an_image_above_4_gib() {
    use std::ptr::null_mut;
    use vimage::*;
    const SIZE: Size = (65_600, 66_000);
    let (mut image, mut other) = (Pixels::zeroed(U8, SIZE), Pixels::zeroed(U8, SIZE));
    image.bytes.chunks_mut(SIZE.0).enumerate().for_each(|(y, row)| row.fill((y % 251) as u8));
    let has_rows = |image: &Pixels, value: &dyn Fn(usize) -> usize| {
        (0..image.height).all(|y| image.row(y) == vec![value(y) as u8; image.width])
    };
    let (a, b, last) = (&image.buffer_mut(), &other.buffer_mut(), SIZE.1 - 1);

    let invert = [-1.0, 1.0, 0.0].as_ptr();
    assert_eq!(unsafe { vImagePiecewiseGamma_Planar8(a, a, invert, 1.0, invert, 0, 0) }, 0);
    assert!(has_rows(&image, &|y| 255 - y % 251));
    assert_eq!(unsafe { vImageVerticalReflect_Planar8(a, a, 0) }, 0);
    let value = |y: usize| 255 - (last - y.min(last)) % 251;
    assert!(has_rows(&image, &value));
    assert_eq!(unsafe { vImageMax_Planar8(a, b, null_mut(), 0, 0, 3, 3, 0) }, 0);
    assert!(has_rows(&other, &|y| value(y.saturating_sub(1)).max(value(y)).max(value(y + 1))));
    assert_eq!(unsafe { vImageBoxConvolve_Planar8(a, b, null_mut(), 0, 0, 3, 3, 0, kvImageEdgeExtend as u32) }, 0);
    assert!(has_rows(&other, &|y| (value(y.saturating_sub(1)) + value(y) + value(y + 1) + 1) / 3));

    let mut narrow = Pixels::zeroed(U8, (SIZE.0 / 16, SIZE.1));
    assert_eq!(unsafe { vImageScale_Planar8(a, &narrow.buffer_mut(), null_mut(), 0) }, 0);
    assert!(has_rows(&narrow, &value));

    let turned = &vImage_Buffer { width: SIZE.1, height: SIZE.0, rowBytes: SIZE.1, ..*b };
    assert_eq!(unsafe { vImageRotate90_Planar8(a, turned, 1, 0, 0) }, 0);
    let column: Vec<u8> = (0..SIZE.1).map(|y| value(y) as u8).collect();
    assert!(other.bytes.chunks(SIZE.1).all(|row| row == column));

    // One bin counts past 2^32.
    let mut counts = [0; 256];
    assert_eq!(unsafe { vImageOverwriteChannelsWithScalar_Planar8(7, a, 0) }, 0);
    assert_eq!(unsafe { vImageHistogramCalculation_Planar8(a, counts.as_mut_ptr(), 0) }, 0);
    assert_eq!(counts[7], SIZE.0 * SIZE.1);
}
