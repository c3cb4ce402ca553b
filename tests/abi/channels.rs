use crate::row;
use std::ptr::null;
use vimage::*;
use vimage_harness::cases::{channels, depth};
use vimage_harness::dice::Mode;
use vimage_harness::*;

#[test]
fn depth_contract() {
    contract::check_all(depth::entries());
}

#[test]
fn channels_contract() {
    contract::check_all(channels::entries());
}

#[test]
fn every_8_and_16_bit_input() {
    for case in depth::entries().iter().map(|entry| entry.case(0, Mode::Typical)) {
        let format = case.sources[0].format;
        if format.channels == 1 && format.bytes() <= 2 {
            let bytes: Vec<u8> = (0..=u16::MAX).flat_map(u16::to_ne_bytes).collect();
            case.verify_on(&[Pixels { format, width: bytes.len() / format.bytes(), height: 1, bytes }]);
        }
    }
}

#[test]
fn floats_round_to_halves_on_both_sides_of_every_tie() {
    let ties = (0..0x7C00u16)
        .map(|bits| (F16.read(&bits.to_ne_bytes()) + F16.read(&(bits + 1).to_ne_bytes()).min(65536.0)) as f32 / 2.0);
    let floats = ties.flat_map(|tie| [tie.next_down(), tie, -tie, tie.next_up()]);
    cases::named("vImageConvert_PlanarFtoPlanar16F").case(0, Mode::Typical).verify_on(&row(F32, floats));
}

#[test]
fn unwanted_planes_may_be_one_shared_row() {
    let (width, height) = (1500, 900);
    let source = Port::new(U8.times(4)).generate((width, height), &mut Dice::new(0, Mode::Varied).rng);
    let (mut green, mut waste) = (Pixels::zeroed(U8, (width, height)), Pixels::zeroed(U8, (width, 1)));
    let unwanted = &vImage_Buffer { height, rowBytes: 0, ..waste.buffer_mut() };
    assert_eq!(
        unsafe {
            vImageConvert_ARGB8888toPlanar8(&source.buffer(), unwanted, unwanted, &green.buffer_mut(), unwanted, 0)
        },
        0
    );
    assert!(green.bytes.iter().eq(source.bytes.iter().skip(2).step_by(4)));
}

#[test]
fn bad_channel_numbers_and_sizes_are_refused() {
    let (mut image, mut plane, mut other) =
        (Pixels::zeroed(U8.times(4), (2, 1)), Pixels::zeroed(U8, (2, 1)), Pixels::zeroed(U8, (1, 1)));
    let (image, plane, other, map) = (&image.buffer_mut(), &plane.buffer_mut(), &other.buffer_mut(), [0, 3, 2, 4]);
    unsafe {
        let refused = [
            vImagePermuteChannels_ARGB8888(image, image, map.as_ptr(), 0),
            vImagePermuteChannels_RGB888(image, image, map.as_ptr(), 0),
            vImageExtractChannel_ARGB8888(image, plane, 4, 0),
            vImageExtractChannel_ARGB8888(image, plane, -1, 0),
            vImageCopyBuffer(image, image, 0, 0),
        ];
        assert_eq!(refused, [kvImageInvalidParameter as isize; 5]);
        assert_eq!(vImageConvert_XRGB8888ToPlanar8(image, plane, other, plane, 0), kvImageBufferSizeMismatch as isize);
    }
}

#[test]
fn null_maps_and_ranges_have_defaults() {
    let (rgb, mut copy) = (Pixels::new(U8.times(3), (1, 1), [1.0, 2.0, 3.0]), Pixels::zeroed(U8.times(3), (1, 1)));
    assert_eq!(unsafe { vImagePermuteChannels_RGB888(&rgb.buffer(), &copy.buffer_mut(), null(), 0) }, 0);
    assert!(copy == rgb);
    let ([white], mut floats) = (row(U8, [255]), Pixels::zeroed(F32.times(4), (1, 1)));
    let plane = &white.buffer();
    assert_eq!(
        unsafe { vImageConvert_Planar8ToXRGBFFFF(0.5, plane, plane, plane, &floats.buffer_mut(), null(), null(), 0) },
        0
    );
    assert_eq!(floats.values(), [0.5, 1.0, 1.0, 1.0]);
}

#[test]
fn chunky_channels_leave_the_bytes_between_them_alone() {
    let ([first], [second], mut bytes) = (row(U8, [1, 2, 3]), row(U8, [4, 5, 6]), [9u8; 11]);
    let (buffers, start) = ([first.buffer(), second.buffer()], bytes.as_mut_ptr());
    let (mut planes, mut channels) =
        ([&raw const buffers[0], &raw const buffers[1]], [start.wrapping_add(2).cast(), start.cast()]);
    assert_eq!(
        unsafe { vImageConvert_PlanarToChunky8(planes.as_mut_ptr(), channels.as_mut_ptr(), 2, 4, 3, 1, 11, 0) },
        0
    );
    assert_eq!(bytes, [4, 9, 1, 9, 5, 9, 2, 9, 6, 9, 3]);
}

#[test]
fn every_half_rounds_to_the_nearest_word() {
    let mut image =
        Pixels { bytes: (0..=0x3C00u16).flat_map(u16::to_ne_bytes).collect(), ..Pixels::zeroed(F16, (0x3C01, 1)) };
    let (nearest, buffer): (Vec<_>, _) =
        (image.values().iter().map(|x| (x * 65535.0).round()).collect(), &image.buffer_mut());
    assert_eq!(unsafe { vImageConvert_16Fto16U(buffer, buffer, 0) }, 0);
    assert!(Pixels { format: U16.into(), ..image }.values() == nearest);
}

#[test]
fn white_lands_on_the_end_of_each_channels_range() {
    let ([white], mut floats) = (row(U8, [255]), Pixels::zeroed(F32.times(4), (1, 1)));
    let (plane, highest, lowest) = (&white.buffer(), [1.0, 0.0, 1.0, 4.0], [-1.0, 1.0, 0.0, -4.0]);
    let code = unsafe {
        vImageConvert_Planar8ToARGBFFFF(
            plane,
            plane,
            plane,
            plane,
            &floats.buffer_mut(),
            highest.as_ptr(),
            lowest.as_ptr(),
            0,
        )
    };
    assert_eq!((code, floats.values()), (0, highest.map(f64::from).to_vec()));
}

#[test]
fn one_extreme_float_among_plain_ones_saturates_to_16s() {
    let extremes =
        [(f64::NAN, 0), (f64::INFINITY, 32767), (3e9, 32767), (4e4, 32767), (-3e9, -32768), (-32768.4, -32768)];
    for ((extreme, expected), place) in extremes.into_iter().flat_map(|pair| (0..64).map(move |place| (pair, place))) {
        let [source] = row(F32, (0..64).map(|x| if x == place { extreme } else { -2.6 }));
        let mut dest = Pixels::zeroed(I16, (64, 1));
        assert_eq!(unsafe { vImageConvert_FTo16S(&source.buffer(), &dest.buffer_mut(), 0.0, 1.0, 0) }, 0);
        let expected: Vec<f64> = (0..64).map(|x| f64::from(if x == place { expected } else { -3 })).collect();
        assert_eq!(dest.values(), expected, "{extreme} at {place}");
    }
}
