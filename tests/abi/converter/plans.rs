//! The steps that a converter chooses, as `vimage_describe_converter` lists them.

use std::ptr::null_mut;
use vimage::vimage_describe_converter;
use vimage_harness::cases::converter::Conversion;
use vimage_harness::cases::converter::layout::Number;
use vimage_harness::cases::converter::side::{Origin, Side};
use vimage_harness::cases::converter::space::{Curve, Space};

const NULL_POINTER: isize = -21772;
const RGB: u32 = 0;
const RGBA: u32 = 3;
const PREMULTIPLIED_BGRA: u32 = 2 | 0x2000;
const BGRX: u32 = 6 | 0x2000;

fn bytes(space: Space, info: u32) -> Side {
    Side::graphics(space, 8, Number::Unsigned, info, 0)
}

fn srgb(info: u32) -> Side {
    bytes(Space::SRGB, info)
}

fn floats(space: Space) -> Side {
    Side::graphics(space, 32, Number::Float, RGBA | 0x2000, 0)
}

fn left_sited(code: &[u8; 4], space: Space) -> Side {
    Side { origin: Origin::Video { code: *code, is_709: true, siting: 1 }, ..Side::video(*code, space) }
}

fn steps(source: Side, dest: Side) -> Vec<String> {
    let (converter, mut text) = (Conversion::new(source, dest).create(), [0u8; 512]);
    let len = unsafe { vimage_describe_converter(converter.0, text.as_mut_ptr().cast(), text.len()) };
    str::from_utf8(&text[..len as usize]).unwrap().lines().map(str::to_owned).collect()
}

#[test]
fn what_one_kernel_can_do_is_one_step() {
    let centred = Side::video(*b"420v", Space::SRGB);
    for (source, dest, step) in [
        (srgb(RGBA), srgb(RGBA), "copy"),
        (srgb(RGB), srgb(BGRX), "move channels"),
        (srgb(RGBA), floats(Space::SRGB), "convert to floats"),
        (srgb(PREMULTIPLIED_BGRA), srgb(RGBA), "unpremultiply"),
        (srgb(RGBA), srgb(BGRX), "flatten"),
        (floats(Space::SRGB), srgb(PREMULTIPLIED_BGRA), "premultiply"),
        (srgb(RGBA), srgb(RGB), "flatten"),
        (centred.clone(), srgb(RGBA), "YpCbCr to RGB"),
        (srgb(RGB), centred.clone(), "RGB to YpCbCr"),
        (srgb(BGRX), centred, "RGB to YpCbCr"),
        (left_sited(b"x420", Space::SRGB), srgb(BGRX), "YpCbCr to RGB, interpolating chroma"),
        (srgb(BGRX), left_sited(b"2vuy", Space::SRGB), "RGB to YpCbCr, filtering chroma"),
        (floats(Space::SRGB), left_sited(b"x420", Space::SRGB), "RGB to YpCbCr, filtering chroma"),
        (srgb(PREMULTIPLIED_BGRA), bytes(Space::DISPLAY_P3, RGBA), "fitted curves and colour matrix"),
        (srgb(RGBA), bytes(Space::GREY, RGB), "fitted curves and colour matrix"),
    ] {
        assert_eq!(steps(source, dest), [step]);
    }
}

#[test]
fn a_grey_needs_no_matrix_and_its_curves_cancel() {
    assert_eq!(steps(bytes(Space::GREY, RGB), bytes(Space::DISPLAY_P3, BGRX)), ["spread grey"]);
    assert_eq!(steps(bytes(Space::GREY, RGB), left_sited(b"420v", Space::SRGB)), ["grey to luma, with neutral chroma"]);
}

#[test]
fn premultiplied_colours_are_already_flat_on_black() {
    assert_eq!(steps(srgb(PREMULTIPLIED_BGRA), srgb(RGB)), ["move channels"]);
}

#[test]
fn curves_between_bytes_are_a_table() {
    let mut grey = Space::GREY;
    grey.curve = Curve::Power { gamma: 1.8, lift: 0.0, toe: 0.0, slope: 1.0 };
    assert_eq!(steps(bytes(grey, RGB), srgb(BGRX)), ["look up curves", "spread grey"]);
    let is_camera = |space: &Space| matches!(space.curve, Curve::Power { slope: 4.5, .. });
    let video = Side::video(*b"420v", Space::all().into_iter().find(is_camera).unwrap());
    assert_eq!(steps(video, srgb(BGRX)), ["YpCbCr to RGB", "look up curves"]);
}

#[test]
fn every_space_with_a_line_near_black_has_fitted_curves() {
    let has_line = |space: &Space| matches!(space.curve, Curve::Power { toe: 0.001.., .. });
    let is_power = |space: &Space| matches!(space.curve, Curve::Power { .. }) && space.colours() == 3;
    for (from, to) in
        Space::all().into_iter().filter(is_power).flat_map(|from| Space::all().into_iter().map(move |to| (from, to)))
    {
        if has_line(&to) && !from.has_colours_of(to) {
            assert_eq!(steps(bytes(from, 1), bytes(to, 1))[0], "fitted curves and colour matrix", "{from:?} to {to:?}");
        }
    }
}

#[test]
fn a_description_is_cut_to_its_room() {
    let (converter, mut text) = (Conversion::new(srgb(RGB), srgb(BGRX)).create(), [b'?'; 8]);
    unsafe {
        assert_eq!(vimage_describe_converter(converter.0, null_mut(), 0), 14);
        assert_eq!(vimage_describe_converter(converter.0, text.as_mut_ptr().cast(), 5), 14);
        assert_eq!(vimage_describe_converter(converter.0, null_mut(), 5), NULL_POINTER);
        assert_eq!(vimage_describe_converter(null_mut(), text.as_mut_ptr().cast(), 8), NULL_POINTER);
    }
    assert_eq!(&text, b"move\0???");
}
