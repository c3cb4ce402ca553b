mod dither;
mod png;
mod video;

use crate::row;
use std::ptr::{null, null_mut};
use vimage::*;
use vimage_harness::dice::Mode;
use vimage_harness::*;

const INVALID: isize = kvImageInvalidParameter as isize;

#[test]
fn contract() {
    contract::check_all(cases::packed::entries());
}

#[test]
fn every_word_and_every_byte() {
    let words = row(U16, 0..=u16::MAX);
    for name in [
        "RGB565toRGB888",
        "ARGB1555toARGB8888",
        "RGBA5551toRGB565",
        "RGB565toARGB1555",
        "16UTo12U",
        "Planar16UtoPlanar8_dithered",
    ] {
        (0..6).for_each(|seed| {
            drop(cases::named(&format!("vImageConvert_{name}")).case(seed, Mode::Varied).verify_on(&words))
        });
    }
    let bytes = [Pixels::new(U8.times(4), (256, 1), (0..1024).map(|sample| f64::from(sample / 4)))];
    for name in ["RGB565", "ARGB1555"].map(|to| format!("vImageConvert_ARGB8888to{to}")) {
        cases::named(&name).benchmark().verify_on(&bytes);
    }
    cases::named("vImageConvert_ARGB8888ToARGB2101010").benchmark().verify_on(&bytes);
    let levels = [Pixels::new(Ten.times(4), (1024, 1), (0..4096).map(|sample| f64::from(sample / 4)))];
    cases::named("vImageConvert_ARGB2101010ToARGB8888").benchmark().verify_on(&levels);
}

#[test]
fn a_packed_destination_crops_its_source() {
    let (source, mut bytes) = (Pixels::generate(U8.into(), (30, 3), || 255.0), [0x05u8; 4]);
    let dest = vImage_Buffer { data: bytes.as_mut_ptr().cast(), height: 2, width: 11, rowBytes: 2 };
    for dither in 0..5 {
        assert_eq!(unsafe { vImageConvert_Planar8toPlanar1(&source.buffer(), &dest, null_mut(), dither, 0) }, 0);
        assert_eq!(unsafe { dest.data.cast::<[u8; 4]>().read() }, [0xFF, 0xE5, 0xFF, 0xE5]);
    }
}

#[test]
fn ten_bit_ranges() {
    let (source, mut dest) =
        (Pixels::new(Ten.times(4), (1, 1), [3.0, 4.0, 5.0, 6.0]), Pixels::zeroed(U8.times(4), (1, 1)));
    let mut unpack = |least, greatest| unsafe {
        vImageConvert_ARGB2101010ToARGB8888(&source.buffer(), &dest.buffer_mut(), least, greatest, null(), 0)
    };
    assert_eq!([unpack(-1, 9), unpack(9, 1024), unpack(9, 8), unpack(5, 5)], [INVALID, INVALID, INVALID, 0]);
    assert_eq!(dest.bytes, [255, 0, 0, 255], "an empty range is a threshold");
}
