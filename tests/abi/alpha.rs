use vimage::*;
use vimage_harness::dice::Mode;
use vimage_harness::*;

#[test]
fn contract() {
    contract::check_all(cases::alpha::entries());
}

#[test]
fn every_8_bit_colour_and_alpha_pair() {
    for entry in cases::alpha::entries() {
        let case = entry.case(1, Mode::Varied);
        if case.sources[0].format.sample != U8 {
            continue;
        }
        let (mut sources, dests) = case.generate((256, 256), &mut Dice::new(0, Mode::Varied).rng);
        // Whichever end of a pixel is alpha, or whichever plane, it meets every colour.
        for (index, source) in
            sources.iter_mut().enumerate().take(2).filter(|(index, source)| *index == 0 || source.format.channels == 1)
        {
            let channels = source.format.channels;
            for (place, byte) in source.bytes.iter_mut().enumerate() {
                let (pixel, channel) = (place / channels, place % channels);
                *byte = if index == 1 || channel == 2 || channel == 3 { pixel >> 8 } else { pixel } as u8;
            }
        }
        case.verify(&sources, &dests);
    }
}

#[test]
fn wide_samples_divide_exactly_by_every_alpha() {
    for name in ["ARGB16U", "ARGB16Q12"] {
        let case = cases::named(&format!("vImageUnpremultiplyData_{name}")).case(0, Mode::Typical);
        let rng = &mut Dice::new(0, Mode::Varied).rng;
        let words = (0..=u16::MAX).flat_map(|alpha| [alpha, alpha.wrapping_sub(1), rng.u16(..=alpha), rng.u16(..)]);
        case.verify_on(&[Pixels {
            format: case.sources[0].format,
            width: 65536,
            height: 1,
            bytes: words.flat_map(u16::to_ne_bytes).collect(),
        }]);
    }
}

#[test]
fn unpremultiplying_zero_alpha_and_excess_colour() {
    let mut bytes = Pixels::new(U8.times(4), (2, 1), [0, 9, 0, 255, 100, 200, 100, 50].map(f64::from));
    let mut floats = Pixels::new(F32.times(4), (2, 1), [0.0, 9.0, 0.0, -1.0, 0.5, 1.0, 0.5, 0.25]);
    let (a, b) = (&bytes.buffer_mut(), &floats.buffer_mut());
    assert_eq!(
        unsafe { [vImageUnpremultiplyData_ARGB8888(a, a, 0), vImageUnpremultiplyData_ARGBFFFF(b, b, 0)] },
        [0; 2]
    );
    assert_eq!(bytes.bytes, [0, 0, 0, 0, 100, 255, 255, 128]);
    assert_eq!(floats.values(), [0.0, 0.0, 0.0, 0.0, 0.5, 2.0, 1.0, 0.5]);
}

#[test]
fn a_permuted_blend_needs_sources_of_one_size() {
    let (large, mut small) = (Pixels::zeroed(U8.times(4), (2, 2)), Pixels::zeroed(U8.times(4), (1, 1)));
    let (small, map) = (&small.buffer_mut(), [0, 1, 2, 3]);
    let code = unsafe {
        vImagePremultipliedAlphaBlendWithPermute_ARGB8888(&large.buffer(), small, small, map.as_ptr(), false, 0)
    };
    assert_eq!(code, kvImageBufferSizeMismatch as isize);
}

#[test]
fn straight_blends_of_every_pair_of_alphas() {
    // Whole rows are opaque or clear in one layer, and then in the other.
    for (name, shifts) in ["ARGB8888", "Planar8"].into_iter().flat_map(|name| [(name, [8, 0]), (name, [0, 8])]) {
        let case = cases::named(&format!("vImageAlphaBlend_{name}")).case(0, Mode::Typical);
        let (mut sources, dests) = case.generate((256, 256), &mut Dice::new(0, Mode::Varied).rng);
        let alphas = if name == "Planar8" { [1, 3] } else { [0, 1] };
        for (plane, shift) in alphas.into_iter().zip(shifts) {
            let channels = sources[plane].format.channels;
            sources[plane]
                .bytes
                .iter_mut()
                .step_by(channels)
                .enumerate()
                .for_each(|(pixel, alpha)| *alpha = (pixel >> shift) as u8);
        }
        case.verify(&sources, &dests);
    }
}

#[test]
fn faded_blends_by_many_constants() {
    let entry = cases::named("vImagePremultipliedConstAlphaBlend_ARGB8888");
    for seed in 0..effort(1500, 100) {
        let case = entry.case(seed, Mode::Varied);
        let (sources, dests) = case.generate((300, 1), &mut Dice::new(seed, Mode::Varied).rng);
        case.verify(&sources, &dests);
    }
}

#[test]
fn a_colour_over_itself_is_unchanged() {
    let layer = |alpha: fn(u32) -> u32| {
        Pixels::new(U8.times(4), (65535, 1), (1..65536).flat_map(|pair| [alpha(pair), 255, 200, 128]).map(f64::from))
    };
    let case = cases::named("vImageAlphaBlend_ARGB8888").case(0, Mode::Typical);
    let blended = case.verify_on(&[layer(|pair| pair >> 8), layer(|pair| pair & 255)]);
    assert!(blended[0].bytes.chunks(4).all(|pixel| pixel[1..] == [255, 200, 128]));
}

/// Which payload survives is up to the compiler, but it must stay a NaN and stay in its pixel.
#[test]
fn nan_colour_times_nan_alpha() {
    let pixels: [[u16; 4]; 2] = [[0x7E01, 0xFC02, 0x3C00, 0x7D55], [0x3C00, 0x3800, 0, 0x3800]];
    let bytes = pixels.repeat(35).concat().into_iter().flat_map(u16::to_ne_bytes).collect();
    let mut image = Pixels { bytes, ..Pixels::zeroed(F16.times(4), (70, 1)) };
    let buffer = &image.buffer_mut();
    assert_eq!(unsafe { vImagePremultiplyData_RGBA16F(buffer, buffer, 0) }, 0);
    for pair in image.values().chunks(8) {
        assert!(pair[..4].iter().all(|value| value.is_nan()) && pair[4..] == [0.5, 0.25, 0.0, 0.5], "{pair:?}");
    }
}
