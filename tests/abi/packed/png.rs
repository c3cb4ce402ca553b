use super::*;
use ::png::{BitDepth::*, ColorType::*, Encoder, Filter};

/// The inflated contents of a file's IDAT chunks.
fn scanlines(file: &[u8]) -> Vec<u8> {
    let (mut rest, mut data) = (&file[8..], Vec::new());
    while let Some((len, chunk)) = rest.split_first_chunk::<4>() {
        let len = u32::from_be_bytes(*len) as usize;
        data.extend(if chunk.starts_with(b"IDAT") { &chunk[4..4 + len] } else { &[] });
        rest = &chunk[len + 8..];
    }
    miniz_oxide::inflate::decompress_to_vec_zlib(&data).unwrap()
}

#[test]
fn files_from_another_encoder() {
    let shallow = [One, Two, Four].map(|depth| (Grayscale, depth));
    let deep = [Grayscale, GrayscaleAlpha, Rgb, Rgba].map(|colour| [(colour, Eight), (colour, Sixteen)]);
    let (width, height, rng) = (77, 9, &mut Dice::new(1, Mode::Varied).rng);
    for (colour, depth) in shallow.into_iter().chain(deep.into_iter().flatten()) {
        for filter in [Filter::NoFilter, Filter::Sub, Filter::Up, Filter::Avg, Filter::Paeth, Filter::Adaptive] {
            let (bits, mut file) = (colour.samples() * depth as usize, Vec::new());
            let len = (width * bits).div_ceil(8);
            // Small values give Paeth its ties, and large ones overflow.
            let pixels: Vec<u8> = (0..len * height).map(|at| rng.u8(..) >> (at / len % 2 * 5)).collect();
            let mut encoder = Encoder::new(&mut file, width as u32, height as u32);
            encoder.set_color(colour);
            encoder.set_depth(depth);
            encoder.set_filter(filter);
            encoder.write_header().unwrap().write_image_data(&pixels).unwrap();

            let mut lines = scanlines(&file);
            let filters: Vec<u8> = lines.iter().step_by(len + 1).copied().collect();
            let buffer = vImage_Buffer { data: lines[1..].as_mut_ptr().cast(), height, width, rowBytes: len + 1 };
            for (y, filter) in filters.into_iter().enumerate() {
                assert_eq!(unsafe { vImagePNGDecompressionFilter(&buffer, y, 1, bits as u32, 0, filter.into(), 0) }, 0);
            }
            assert!(
                lines.chunks(len + 1).map(|line| &line[1..]).eq(pixels.chunks(len)),
                "{colour:?} {depth:?} {filter:?}"
            );
        }
    }
}

#[test]
fn refusals() {
    let mut image = Pixels::generate(U8.into(), (4, 3), || 1.0);
    let buffer = image.buffer_mut();
    let unfilter = |first, count, bits, method, filter| unsafe {
        vImagePNGDecompressionFilter(&buffer, first, count, bits, method, filter, 0)
    };
    assert_eq!([unfilter(0, 3, 0, 0, 1), unfilter(0, 3, 8, 1, 1), unfilter(0, 3, 8, 0, 5)], [INVALID; 3]);
    assert_eq!(
        [unfilter(1, 3, 8, 0, 1), unfilter(2, usize::MAX, 8, 0, 1)],
        [kvImageRoiLargerThanInputBuffer as isize; 2]
    );
    assert_eq!((unfilter(3, 0, 8, 0, 1), image.bytes), (0, vec![1; 12]));
}
