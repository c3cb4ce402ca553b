use super::*;
use crate::noise;
use vimage_harness::cases::packed::REPRODUCIBLE;
use vimage_harness::cases::packed::indices::{even_palette, field};

const SIZE: Size = (128, 64);
const UNIFORM: i32 = 1 << 28;

fn flat(format: Format, value: f64) -> Pixels {
    Pixels::generate(format, SIZE, || value)
}

fn mean(values: impl ExactSizeIterator<Item = f64>) -> f64 {
    1.0 / values.len() as f64 * values.sum::<f64>()
}

/// The greys that `source` becomes, or the error.
fn indexed(source: &Pixels, colours: &mut [u8], dither: i32) -> Result<Vec<f64>, isize> {
    let (mut dest, bits) = (source.clone(), colours.len().ilog2() as usize);
    let function =
        [vImageConvert_Planar8toIndexed1, vImageConvert_Planar8toIndexed2, vImageConvert_Planar8toIndexed4][bits / 2];
    match unsafe { function(&source.buffer(), &dest.buffer_mut(), null_mut(), colours.as_mut_ptr(), dither, 0) } {
        0 => Ok((0..source.bytes.len())
            .map(|at| colours[field(dest.row(at / dest.width), at % dest.width, bits)].into())
            .collect()),
        code => Err(code).inspect_err(|_| assert!(dest == *source)),
    }
}

#[test]
fn indices_keep_the_mean_with_the_two_nearest_greys() {
    for mut greys in [
        even_palette(1),
        even_palette(2),
        even_palette(4),
        vec![0, 9, 9, 255],
        (0..16).map(|i| i * i + 2 * i).collect(),
    ] {
        for (grey, dither) in (0..=255)
            .step_by(7)
            .flat_map(|grey| [1, REPRODUCIBLE, REPRODUCIBLE | UNIFORM, 3].map(|dither| (grey, dither)))
        {
            let results = indexed(&flat(U8.into(), grey.into()), &mut greys, dither).unwrap();
            let (below, above) =
                (greys.iter().rfind(|&&g| g <= grey).unwrap(), greys.iter().find(|&&g| g >= grey).unwrap());
            assert!(
                dither == 3 || results.iter().all(|&result| result == f64::from(*below) || result == f64::from(*above))
            );
            let error = mean(results.into_iter()) - f64::from(grey);
            assert!(error.abs() <= f64::from(above - below) / 128.0, "{greys:?} {grey} {dither}: {error}");
        }
    }
}

#[test]
fn fields_keep_the_mean() {
    for grey in (0..=255).step_by(3).map(f64::from) {
        let mut dest = flat(U16.into(), 0.0);
        let (source, green) = (flat(U8.times(4), grey), flat(U16.into(), (grey / 4.0).floor() * 32.0));
        let field = |dest: &Pixels, shift: u32, greatest: u32| {
            let levels: Vec<_> = dest.values().iter().map(|&word| f64::from(word as u32 >> shift & greatest)).collect();
            assert!(levels.iter().all(|level| (level - levels[0]).abs() <= 1.0));
            mean(levels.into_iter())
        };
        assert_eq!(
            unsafe { vImageConvert_ARGB8888toRGB565_dithered(&source.buffer(), &dest.buffer_mut(), null_mut(), 1, 0) },
            0
        );
        for (shift, greatest) in [(11, 31), (5, 63), (0, 31)] {
            assert!((field(&dest, shift, greatest) - grey / 255.0 * f64::from(greatest)).abs() < 0.005);
        }
        assert!(dest.values().iter().all(|&word| word as u32 >> 11 == word as u32 & 31), "channels share their noise");
        assert_eq!(unsafe { vImageConvert_RGB565toARGB1555(&green.buffer(), &dest.buffer_mut(), 1, 0) }, 0);
        assert!((field(&dest, 5, 31) - (grey / 4.0).floor() * 31.0 / 63.0).abs() < 0.01);
    }
}

#[test]
fn bytes_keep_the_mean_and_greys() {
    for word in (0..=65535).step_by(1111).map(f64::from) {
        let (words, floats, mut dests) =
            (flat(U16.times(3), word), flat(F32.times(3), word / 65535.0), [0; 2].map(|_| flat(U8.times(3), 0.0)));
        assert_eq!(unsafe { vImageConvert_RGB16UtoRGB888_dithered(&words.buffer(), &dests[0].buffer_mut(), 1, 0) }, 0);
        assert_eq!(
            unsafe {
                vImageConvert_RGBFFFtoRGB888_dithered(
                    &floats.buffer(),
                    &dests[1].buffer_mut(),
                    [1.0; 3].as_ptr(),
                    [0.0; 3].as_ptr(),
                    1,
                    0,
                )
            },
            0
        );
        for dest in dests {
            assert!((mean(dest.values().into_iter()) - word / 257.0).abs() < 0.005);
            assert!(dest.bytes.chunks(3).all(|pixel| pixel == [pixel[0]; 3]));
        }
    }
}

/// White noise would be up to a quarter out in so small a square.
#[test]
fn every_small_square_is_near_the_mean() {
    for grey in [8.0, 64.0, 128.0, 200.0] {
        let results = indexed(&flat(U8.into(), grey), &mut [0, 255], REPRODUCIBLE).unwrap();
        for corner in (0..56).flat_map(|y| (0..120).map(move |x| y * SIZE.0 + x)) {
            assert!(
                (mean((0..64).map(|at| results[corner + at / 8 * SIZE.0 + at % 8])) - grey).abs() < 255.0 * 5.5 / 64.0
            );
        }
    }
}

#[test]
fn only_the_reproducible_dither_repeats() {
    let dithered = |dither| indexed(&flat(U8.into(), 100.0), &mut [0, 255], dither);
    assert_eq!(dithered(REPRODUCIBLE), dithered(REPRODUCIBLE));
    assert!((0..4).any(|_| dithered(1) != dithered(1)));
}

#[test]
fn generated_palettes() {
    let generated = |pixels: &[u8], count: usize, dither: i32| {
        let mut colours = vec![0; count];
        let results = indexed(&row(U8, pixels.to_vec())[0], &mut colours, dither).unwrap();
        (colours, results)
    };
    assert_eq!(generated(&[10, 12, 14, 200, 210], 2, 0).0, [12, 205]);
    assert_eq!(generated(&[10, 12, 14, 200, 210], 2, 3).0, [10, 210]);
    assert_eq!(generated(&[90, 0, 255], 4, REPRODUCIBLE), (vec![0, 90, 255, 255], vec![90.0, 0.0, 255.0]));
    assert_eq!(generated(&[0, 0], 16, REPRODUCIBLE).1, [0.0; 2]);

    // No other pair of greys does better.
    let pixels = noise(U8.into(), (40, 1)).bytes;
    let error = |a: u8, b: u8| {
        pixels.iter().map(|pixel| u32::from(pixel.abs_diff(a).min(pixel.abs_diff(b))).pow(2)).sum::<u32>()
    };
    let (colours, best) = (
        generated(&pixels, 2, 0).0,
        (0..=255).flat_map(|a| (a..=255).map(move |b| (a, b))).map(|(a, b)| error(a, b)).min(),
    );
    assert_eq!(Some(error(colours[0], colours[1])), best);
}

#[test]
fn refusals() {
    let (source, mut blank) = (flat(U8.into(), 100.0), [0; 4]);
    assert_eq!(indexed(&source, &mut [0, 9, 8, 20], 0), Err(INVALID));
    for dither in [5, -1, 2 << 28 | REPRODUCIBLE] {
        assert_eq!((indexed(&source, &mut blank, dither), blank), (Err(INVALID), [0; 4]));
    }
    let mut image = flat(F32.into(), 0.5);
    let buffer = image.buffer_mut();
    for dither in [3, 4] {
        assert_eq!(unsafe { vImageConvert_PlanarFtoPlanar8_dithered(&buffer, &buffer, 1.0, 0.0, dither, 0) }, INVALID);
        assert_eq!(unsafe { vImageConvert_Planar16UtoPlanar8_dithered(&buffer, &buffer, dither, 0) }, INVALID);
        assert_eq!(unsafe { vImageConvert_RGB888toRGB565_dithered(&buffer, &buffer, null_mut(), dither, 0) }, INVALID);
    }
}
