use crate::noise;
use std::ptr::{null, null_mut};
use vimage::*;
use vimage_harness::cases::Scalar;
use vimage_harness::cases::convolution::blur;
use vimage_harness::cases::frame::{EDGE_MODES, Frame};
use vimage_harness::cases::morphology::{Probe, probe_by, rectangle};
use vimage_harness::dice::Mode;
use vimage_harness::*;

const EXTEND: u32 = kvImageEdgeExtend as u32;
const QUERY: u32 = kvImageGetTempBufferSize as u32;

fn blurs(kernel: Size, edge: u32) -> [Case; 4] {
    let frame = |format: Format| Frame { edge, background: noise(format, (1, 1)), ..Frame::whole(format, kernel) };
    let (plane, pixels) = (frame(U8.into()), frame(U8.times(4)));
    [
        blur(&plane, vImageBoxConvolve_Planar8, false),
        blur(&plane, vImageTentConvolve_Planar8, true),
        blur(&pixels, vImageBoxConvolve_ARGB8888, false),
        blur(&pixels, vImageTentConvolve_ARGB8888, true),
    ]
}

#[test]
fn convolution_contract() {
    contract::check_all(cases::convolution::entries());
}

#[test]
fn morphology_contract() {
    contract::check_all(cases::morphology::entries());
}

/// Wide enough for several strips, and tall enough for the ring to turn.
#[test]
fn every_convolution_in_every_edge_mode() {
    for entry in cases::convolution::entries() {
        for edge in EDGE_MODES {
            let case = (100..).map(|seed| entry.case(seed, Mode::Varied)).find(|case| case.flags & edge != 0).unwrap();
            for size in [(2600 / case.sources[0].format.channels, 3), (9, 33)] {
                let (sources, dests) = case.generate(size, &mut Dice::new(1, Mode::Varied).rng);
                case.verify(&sources, &dests);
            }
        }
    }
}

/// Wide rows are read where they lie, with their edges done apart. The heights end within a batch of rows, and within a pair.
#[test]
fn small_kernels_on_wide_rows() {
    let entries = cases::convolution::entries().into_iter().chain(cases::morphology::entries());
    for entry in entries.filter(|entry| !entry.name.contains("RichardsonLucy")) {
        for seed in 0..effort(16, 4) {
            let kernel = [(3, 3), (3, 3), (3, 3), (5, 3), (3, 3), (1, 5), (3, 3), (5, 1)][seed as usize % 8];
            let (case, rng) = (entry.with_kernel(seed, kernel), &mut Dice::new(seed, Mode::Varied).rng);
            let size = if seed == 0 { (140, 35) } else { (rng.usize(60..700), rng.usize(1..5)) };
            contract::at_size(&case, (size.0 / case.sources[0].format.channels, size.1), rng);
        }
    }
}

#[test]
fn blurs_with_large_kernels() {
    // The tents' weights pass 2^23 between the first two, where the sums become 64-bit.
    for (kernel, size) in [((107, 105), (5, 3)), ((109, 107), (5, 3)), ((301, 1), (400, 2)), ((3, 301), (2, 330))] {
        for case in EDGE_MODES.into_iter().flat_map(|edge| blurs(kernel, edge)) {
            case.verify_on(&[noise(case.sources[0].format, size)]);
        }
    }
    for case in EDGE_MODES
        .into_iter()
        .flat_map(|edge| blurs((2001, 7), edge))
        .filter(|case| case.sources[0].format.channels == 1)
    {
        case.verify_on(&[noise(U8.into(), (290, 2))]);
    }
}

#[test]
fn blurs_of_a_region_by_kernels_that_dwarf_the_source() {
    for kernel in [(145, 3), (1001, 1), (1001, 11), (5, 1001), (3, 9)] {
        for (format, edge) in
            [U8.into(), U8.times(4)].into_iter().flat_map(|format| EDGE_MODES.map(|edge| (format, edge)))
        {
            let background = noise(format, (1, 1));
            let frame = Frame { edge, background, offset: (3, 2), margin: (2, 1), ..Frame::whole(format, kernel) };
            let cases = match format.channels {
                1 => [blur(&frame, vImageBoxConvolve_Planar8, false), blur(&frame, vImageTentConvolve_Planar8, true)],
                _ => [blur(&frame, vImageBoxConvolve_ARGB8888, false), blur(&frame, vImageTentConvolve_ARGB8888, true)],
            };
            for (case, size) in cases.iter().flat_map(|case| [(case, (1, 1)), (case, (27, 4))]) {
                let (sources, dests) = case.generate(size, &mut Dice::new(1, Mode::Varied).rng);
                case.verify(&sources, &dests);
            }
        }
    }
}

#[test]
fn the_largest_blurs_do_not_overflow() {
    for function in [vImageBoxConvolve_Planar8, vImageTentConvolve_Planar8] {
        for side in [2895, 2897, 32767] {
            for edge in EDGE_MODES {
                let (white, mut dest) = (Pixels::generate(U8.into(), (70, 3), || 255.0), Pixels::zeroed(U8, (70, 3)));
                assert_eq!(
                    unsafe { function(&white.buffer(), &dest.buffer_mut(), null_mut(), 0, 0, side, side, 255, edge) },
                    0
                );
                assert!(dest == white, "side {side}, edge {edge}");
            }
        }
    }
}

#[test]
fn small_blurs_of_every_size() {
    let sides = || (1..=17).step_by(2);
    for (kernel, edge) in
        sides().flat_map(|width| sides().map(move |height| (width, height))).zip(EDGE_MODES.into_iter().cycle())
    {
        for case in blurs(kernel, edge) {
            let (format, rng) = (case.sources[0].format, &mut Dice::new(1, Mode::Varied).rng);
            // The brightest sums are the hardest to divide.
            case.verify_on(&[Pixels::generate(format, (150 / format.channels, 4), || rng.u8(240..).into())]);
        }
    }
}

/// Elements whose taps are `heights[0]`, as the centre is, or else `heights[1]`, in runs of all lengths.
fn flat_elements<T: Scalar>(function: Probe<T>, format: Format, greatest: bool, heights: [T; 2]) {
    for seed in 0..effort(40, 10) {
        let mut dice = Dice::new(seed, Mode::Varied);
        let (frame, gaps) = (Frame::random(&mut dice, format, &[3, 1, 5, 9, 21, 37]), dice.pick(&[2, 6, 40]));
        let kernel = (0..frame.taps())
            .map(|tap| heights[usize::from(tap != frame.taps() / 2 && dice.rng.usize(..gaps) == 0)])
            .collect();
        let (case, width) =
            (probe_by(&frame, function, kernel, greatest), dice.pick(&[1, 30, 130, 700]) / format.channels + 1);
        let (sources, dests) = case.generate((width, 2), &mut dice.rng);
        case.verify(&sources, &dests);
    }
}

#[test]
fn flat_elements_of_any_shape() {
    flat_elements(vImageDilate_Planar8, U8.times(1), true, [0, 255]);
    flat_elements(vImageErode_ARGB8888, U8.times(4), false, [255, 0]);
    flat_elements(vImageErode_PlanarF, F32.times(1), false, [0.0, f32::NEG_INFINITY]);
    flat_elements(vImageDilate_ARGBFFFF, F32.times(4), true, [0.0, f32::INFINITY]);
    // These look alike, but their other taps can win.
    flat_elements(vImageDilate_Planar8, U8.times(1), true, [1, 255]);
    flat_elements(vImageErode_Planar8, U8.times(1), false, [0, 255]);
}

#[test]
fn rectangles_of_every_width() {
    for (function, format, greatest) in [
        (vImageMax_Planar8 as cases::morphology::Rectangle, U8.times(1), true),
        (vImageMin_ARGB8888, U8.times(4), false),
        (vImageMin_PlanarF, F32.times(1), false),
        (vImageMax_ARGBFFFF, F32.times(4), true),
    ] {
        for side in (1..80).step_by(2).chain([127, 129, 255, 257, 259, 321, 513, 1001]) {
            // Few samples are extreme, so that a window one too wide or too narrow is seen.
            let rng = &mut Dice::new(side as u64, Mode::Varied).rng;
            let mut sparse = || if rng.usize(..side) == 0 { rng.u8(..).into() } else { 128.0 };
            let (len, frame) = (side.min(300) * 2 + 9, |kernel: Size| Frame::whole(format, kernel));
            rectangle(&frame((side, 1)), function, greatest).verify_on(&[Pixels::generate(
                format,
                (len, 1),
                &mut sparse,
            )]);
            rectangle(&frame((1, side)), function, greatest).verify_on(&[Pixels::generate(
                format,
                (1, len),
                &mut sparse,
            )]);
        }
    }
}

#[test]
fn dirty_scratch_of_the_queried_size() {
    let source = noise(U8.times(4), (20, 9));
    for side in [1, 3] {
        let mut dest = Pixels::zeroed(source.format, source.size());
        let (from, to) = (&source.buffer(), &dest.buffer_mut());
        let size =
            unsafe { vImageBoxConvolve_ARGB8888(from, to, null_mut(), 0, 0, side, side, null(), EXTEND | QUERY) };
        assert!(size > 0);
        let mut scratch = vec![0xA5u8; size as usize];
        let code = unsafe {
            vImageBoxConvolve_ARGB8888(from, to, scratch.as_mut_ptr().cast(), 0, 0, side, side, null(), EXTEND)
        };
        assert_eq!(code, 0);
        assert!(scratch.iter().all(|&byte| byte == 0xA5));
        assert!([dest] == *blurs((side as usize, side as usize), EXTEND)[2].verify_on(std::slice::from_ref(&source)));
    }
}

#[test]
fn bad_kernel_sides_are_refused_before_anything_is_read() {
    let mut image = noise(U8.into(), (4, 4));
    let (before, buffer, weight) = (image.clone(), &image.buffer_mut(), &1);
    for side in [0, 2, 32769, u32::MAX] {
        for ((height, width), flags) in [((side, 1), EXTEND), ((1, side), EXTEND), ((side, side), EXTEND | QUERY)] {
            let (rows, columns) = (height as usize, width as usize);
            let codes = unsafe {
                [
                    vImageBoxConvolve_Planar8(buffer, buffer, null_mut(), 0, 0, height, width, 0, flags),
                    vImageTentConvolve_Planar8(buffer, buffer, null_mut(), 0, 0, height, width, 0, flags),
                    vImageConvolve_Planar8(buffer, buffer, null_mut(), 0, 0, weight, height, width, 1, 0, flags),
                    vImageSepConvolve_Planar8(
                        buffer,
                        buffer,
                        null_mut(),
                        0,
                        0,
                        &1.0,
                        width,
                        &1.0,
                        height,
                        0.0,
                        0,
                        flags,
                    ),
                    vImageMax_Planar8(buffer, buffer, null_mut(), 0, 0, rows, columns, flags),
                    vImageErode_Planar8(buffer, buffer, 0, 0, &0, rows, columns, flags),
                ]
            };
            assert_eq!(codes, [kvImageInvalidKernelSize as isize; 6], "{height} by {width}");
        }
    }
    assert!(image == before);
}

#[test]
fn bad_regions_and_edge_modes() {
    let (source, mut dest) = (noise(U8.into(), (8, 8)), Pixels::zeroed(U8, (4, 4)));
    let (from, to) = (&source.buffer(), &dest.buffer_mut());
    let tent = |x, y, flags| unsafe { vImageTentConvolve_Planar8(from, to, null_mut(), x, y, 3, 3, 0, flags) };
    assert_eq!(tent(5, 0, EXTEND), kvImageInvalidOffset_X as isize);
    assert_eq!(tent(0, usize::MAX, EXTEND), kvImageInvalidOffset_Y as isize);
    assert_eq!(tent(0, 0, 0), kvImageInvalidEdgeStyle as isize);
    assert_eq!(tent(0, 0, EXTEND | kvImageTruncateKernel as u32), kvImageInvalidEdgeStyle as isize);
    let code = unsafe { vImageBoxConvolve_Planar8(from, to, null_mut(), 5, 0, 3, 3, 0, EXTEND) };
    assert_eq!(code, kvImageBufferSizeMismatch as isize);
    assert_eq!(dest.bytes, [0; 16]);
}

#[test]
fn a_null_background_is_zeros() {
    let mut pixel = Pixels::generate(U8.times(4), (1, 1), || 90.0);
    let (buffer, fill) = (&pixel.buffer_mut(), kvImageBackgroundColorFill as u32);
    assert_eq!(unsafe { vImageBoxConvolve_ARGB8888(buffer, buffer, null_mut(), 0, 0, 3, 3, null(), fill) }, 0);
    assert_eq!(pixel.bytes, [10; 4]);
}

/// Tiny weights are dropped for speed, but only where they cannot show.
#[test]
fn tiny_weights_count_where_they_can_show() {
    let ([bytes], [floats], tiny) = (crate::row(U8, [200, 0, 0]), crate::row(F32, [200, 0, 0]), 2f32.powi(-100));
    let convolve = |across: [f32; 3], down: f32| {
        let [mut dest] = crate::row(U8, [7; 3]);
        let (from, to, across) = (&bytes.buffer(), &dest.buffer_mut(), across.as_ptr());
        assert_eq!(
            unsafe { vImageSepConvolve_Planar8(from, to, null_mut(), 0, 0, across, 3, &down, 1, 0.0, 0, EXTEND) },
            0
        );
        dest.bytes
    };
    assert_eq!(convolve([1e-40, 1.0, 1e-40], 1.0), [200, 0, 0]);
    assert_eq!(convolve([tiny, 0.0, 0.0], 1.0 / tiny), [200, 200, 0]);

    let ([mut dest], kernel) = (crate::row(F32, [7; 3]), [tiny, 1.0, tiny]);
    let (from, to) = (&floats.buffer(), &dest.buffer_mut());
    assert_eq!(unsafe { vImageConvolve_PlanarF(from, to, null_mut(), 0, 0, kernel.as_ptr(), 1, 3, 0.0, EXTEND) }, 0);
    assert_eq!(dest.values()[1], f64::from(200.0 * tiny));
}

#[test]
fn one_pixel_is_unchanged_by_any_blur() {
    for case in [3, 31].into_iter().flat_map(|side| blurs((side, side), EXTEND)) {
        let pixel = [Pixels::generate(case.sources[0].format, (1, 1), || 201.0)];
        assert!(case.verify_on(&pixel) == pixel);
    }
}

#[test]
fn row_bytes_given_in_pixels_is_refused() {
    let mut image = Pixels::zeroed(U8.times(4), (16, 4));
    let buffer = &vImage_Buffer { rowBytes: 16, ..image.buffer_mut() };
    let code = unsafe { vImageBoxConvolve_ARGB8888(buffer, buffer, null_mut(), 0, 0, 3, 3, null(), EXTEND) };
    assert_eq!(code, kvImageInvalidRowBytes as isize);
}

#[test]
fn three_box_passes_that_swap_two_buffers() {
    let (mut first, mut second) = (noise(U8.times(4), (40, 30)), Pixels::zeroed(U8.times(4), (40, 30)));
    let once = &blurs((7, 7), EXTEND)[2];
    let expected = once.verify_on(&once.verify_on(&once.verify_on(std::slice::from_ref(&first))));
    let (a, b) = (&first.buffer_mut(), &second.buffer_mut());
    for (from, to) in [(a, b), (b, a), (a, b)] {
        assert_eq!(unsafe { vImageBoxConvolve_ARGB8888(from, to, null_mut(), 0, 0, 7, 7, null(), EXTEND) }, 0);
    }
    assert!(second == expected[0]);
}

#[test]
fn deconvolution_sharpens_a_blurred_point() {
    let point = Pixels::new(
        F32,
        (15, 1),
        (0..15).map(|x| [0.25, 0.5, 0.25].get(usize::wrapping_sub(x, 6)).map_or(0.0, |v| *v)),
    );
    let (mut dest, kernel) = (Pixels::zeroed(F32, (15, 1)), [0.25, 0.5, 0.25].as_ptr());
    let (from, to) = (&point.buffer(), &dest.buffer_mut());
    let code = unsafe {
        vImageRichardsonLucyDeConvolve_PlanarF(from, to, null_mut(), 0, 0, kernel, null(), 1, 3, 0, 0, 0.0, 50, EXTEND)
    };
    assert_eq!(code, 0);
    assert!((dest.get(7, 0, 0) - 1.0).abs() < 1e-3, "{:?}", dest.values());
}

/// The wide image is worked in bands and the narrow one is not. Away from the sides, their columns are alike.
#[test]
fn deconvolution_has_no_seams() {
    const HEIGHT: usize = 300;
    let kernel: Vec<f32> = (1..=15).map(|weight| weight as f32 / 120.0).collect();
    let middle_column = |width: usize, rows: std::ops::Range<usize>, edge: u32| {
        let source = Pixels::new(
            F32,
            (width, HEIGHT),
            (0..width * HEIGHT).map(|at| f64::from(1 + (at / width).pow(2) as u32 % 17)),
        );
        let mut dest = Pixels::zeroed(F32, (width, rows.len()));
        let (from, to, kernel) = (&source.buffer(), &dest.buffer_mut(), kernel.as_ptr());
        let code = unsafe {
            vImageRichardsonLucyDeConvolve_PlanarF(
                from,
                to,
                null_mut(),
                0,
                rows.start,
                kernel,
                kernel,
                5,
                3,
                3,
                5,
                2.0,
                3,
                edge,
            )
        };
        assert_eq!(code, 0);
        (0..rows.len()).map(|y| dest.get(width / 2, y, 0)).collect::<Vec<_>>()
    };
    for edge in EDGE_MODES {
        let whole = middle_column(41, 0..HEIGHT, edge);
        for rows in [0..HEIGHT, 0..1, 20..270, 150..151, 299..300] {
            assert_eq!(middle_column(3000, rows.clone(), edge), whole[rows], "{edge}");
        }
    }
}

#[test]
fn dilation_by_any_flat_kernel_is_the_maximum() {
    for (height, values, expected) in [(100, [10, 10, 10, 150], [10, 10, 150, 150]), (255, [100; 4], [100; 4])] {
        let ([source], [mut dest], kernel) = (crate::row(U8, values), crate::row(U8, [0; 4]), [height; 9]);
        assert_eq!(
            unsafe { vImageDilate_Planar8(&source.buffer(), &dest.buffer_mut(), 0, 0, kernel.as_ptr(), 3, 3, 0) },
            0
        );
        assert_eq!(dest.bytes, expected);
    }
}

#[test]
fn a_truncated_sum_may_be_scaled_past_32_bits() {
    let ([source], [mut dest]) = (crate::row(U8, [255, 0]), crate::row(U8, [0; 2]));
    // At the first pixel the sum is 255·1000, and the part inside is 1 of 32768.
    let (kernel, truncate) = ([32767, 1000, -999].as_ptr(), kvImageTruncateKernel as u32);
    let code = unsafe {
        vImageConvolve_Planar8(
            &source.buffer(),
            &dest.buffer_mut(),
            null_mut(),
            0,
            0,
            kernel,
            1,
            3,
            1 << 26,
            0,
            truncate,
        )
    };
    assert_eq!((code, dest.bytes[0]), (0, 125));
}

#[test]
fn a_bias_wraps_alike_near_a_truncated_edge_and_far_from_it() {
    let (source, mut dest) = (Pixels::generate(U8.into(), (300, 3), || 1.0), Pixels::zeroed(U8, (300, 3)));
    let (src, out, flags) = (source.buffer(), dest.buffer_mut(), kvImageTruncateKernel as u32);
    let code = unsafe {
        vImageConvolveWithBias_Planar8(
            &src,
            &out,
            null_mut(),
            0,
            0,
            [1; 9].as_ptr(),
            3,
            3,
            -(1 << 24),
            i32::MAX,
            0,
            flags,
        )
    };
    // 2^31 + 8 wraps to 8 − 2^31.
    assert_eq!((code, &dest.row(1)[1..299]), (0, &[127; 298][..]));
}

#[test]
fn separable_gaussians_are_within_one_and_keep_every_grey() {
    for (taps, sigma) in [(3, 0.8), (15, 2.6), (31, 1.0), (31, 5.0), (41, 9.0), (61, 12.0)] {
        let bell = |tap: usize| (-(tap as f64 - (taps / 2) as f64).powi(2) / (2.0 * sigma * sigma)).exp();
        let weights: Vec<f32> = (0..taps).map(|tap| (bell(tap) / (0..taps).map(bell).sum::<f64>()) as f32).collect();
        let blur = |source: &Pixels| {
            let (mut dest, kernel, taps) = (source.clone(), weights.as_ptr(), taps as u32);
            let (from, to) = (&source.buffer(), &dest.buffer_mut());
            assert_eq!(
                unsafe {
                    vImageSepConvolve_Planar8(from, to, null_mut(), 0, 0, kernel, taps, kernel, taps, 0.0, 0, EXTEND)
                },
                0
            );
            dest
        };
        for grey in 0..=255 {
            let flat = Pixels::generate(U8.into(), (3, 2), || grey.into());
            assert!(blur(&flat) == flat, "{grey} under {taps} taps");
        }
        let source = crate::noise(U8.into(), (70, 9));
        let near = |place: usize, tap: usize, len: usize| (place + tap).saturating_sub(taps / 2).min(len - 1);
        for (index, result) in blur(&source).values().into_iter().enumerate() {
            let product = |(i, j): (usize, usize)| {
                f64::from(weights[i])
                    * f64::from(weights[j])
                    * source.get(near(index % 70, i, 70), near(index / 70, j, 9), 0)
            };
            let exact: f64 = (0..taps * taps).map(|tap| product((tap % taps, tap / taps))).sum();
            assert!((result - exact).abs() < 1.0, "{result} for {exact} under {taps} taps");
        }
    }
}
