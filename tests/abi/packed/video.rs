use super::*;
use vimage_harness::cases::ycbcr::{Colours, VIDEO_RANGE};

fn colours(ycbcr: u32, factor: i32) -> Colours {
    Colours {
        shares: (0.2126, 0.0722),
        range: VIDEO_RANGE.map(|value| value * factor),
        order: [0, 1, 2, 3],
        types: [ycbcr, 0],
    }
}

#[test]
fn greys_survive_v210() {
    let (mut greys, mut words) = (
        Pixels::new(
            U8.times(4),
            (256, 1),
            (0..1024).map(|sample| f64::from((sample / 4) | [255, 0, 0, 0][sample as usize % 4])),
        ),
        [0u32; 171],
    );
    let (before, packed) =
        (greys.clone(), vImage_Buffer { data: words.as_mut_ptr().cast(), rowBytes: 684, ..greys.buffer() });
    unsafe {
        assert_eq!(
            vImageConvert_ARGB8888To422CrYpCbYpCbYpCbYpCrYpCrYp10(
                &before.buffer(),
                &packed,
                &colours(9, 4).encoding(),
                null(),
                0
            ),
            0
        );
        greys.bytes.fill(0);
        assert_eq!(
            vImageConvert_422CrYpCbYpCbYpCbYpCrYpCrYp10ToARGB8888(
                &packed,
                &greys.buffer_mut(),
                &colours(9, 4).decoding(),
                null(),
                255,
                0
            ),
            0
        );
    }
    assert!(greys == before);
}

#[test]
fn odd_v216_has_its_last_block_only_with_the_room() {
    let (red, colours) = (Pixels::new(U8.times(4), (3, 1), [255.0, 200.0, 10.0, 10.0].repeat(3)), colours(13, 256));
    for room in [12, 16] {
        let (mut samples, mut back) = ([1u16; 8], Pixels::zeroed(red.format, red.size()));
        let packed = vImage_Buffer { data: samples.as_mut_ptr().cast(), rowBytes: room, ..red.buffer() };
        unsafe {
            assert_eq!(
                vImageConvert_ARGB8888To422CbYpCrYp16(&red.buffer(), &packed, &colours.encoding(), null(), 0),
                0
            );
            assert_eq!(
                vImageConvert_422CbYpCrYp16ToARGB8888(&packed, &back.buffer_mut(), &colours.decoding(), null(), 255, 0),
                0
            );
        }
        assert!(back == red && samples[6..] == if room == 16 { [samples[2], samples[3]] } else { [1; 2] });
    }
}

#[test]
fn a_conversion_serves_only_its_depth() {
    let mut image = Pixels::zeroed(U8.times(4), (2, 2));
    let buffer = image.buffer_mut();
    assert_eq!(
        unsafe { vImageConvert_444CrYpCb10ToARGB8888(&buffer, &buffer, &colours(5, 1).decoding(), null(), 0, 0) },
        INVALID
    );
    assert_eq!(
        unsafe { vImageConvert_444AYpCbCr8ToARGB8888(&buffer, &buffer, &colours(8, 4).decoding(), null(), 0) },
        INVALID
    );
}
