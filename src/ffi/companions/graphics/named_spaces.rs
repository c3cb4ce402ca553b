//! The colour spaces that have names. They are never destroyed.

use super::super::foundation::{__CFString, CFStringRef, string};
use super::super::object::immortal;
use super::spaces::{CGColorSpace, CGColorSpaceRef};
use crate::converter::colour::curve::Power;
use crate::converter::colour::space::Formula::{self, Hlg, Power as Curved, Pq};
use crate::converter::colour::space::*;

const SRGB: Formula = Curved(Power::SRGB);
const LINEAR: Formula = Curved(Power::LINEAR);

macro_rules! rgb {
    ($primaries:expr, $curve:expr, $is_extended:expr) => {
        immortal!(CGColorSpace, CGColorSpace(Space::rgb($primaries, $curve, $is_extended)))
    };
}

/// The names of colour spaces. Extended ones mirror their curve below 0. In PQ and HLG, 1 in linear light is 203
/// nits.
#[unsafe(no_mangle)]
pub static vimage_kCGColorSpaceSRGB: CFStringRef = string!("kCGColorSpaceSRGB");

#[unsafe(no_mangle)]
pub static vimage_kCGColorSpaceLinearSRGB: CFStringRef = string!("kCGColorSpaceLinearSRGB");

#[unsafe(no_mangle)]
pub static vimage_kCGColorSpaceExtendedSRGB: CFStringRef = string!("kCGColorSpaceExtendedSRGB");

#[unsafe(no_mangle)]
pub static vimage_kCGColorSpaceExtendedLinearSRGB: CFStringRef = string!("kCGColorSpaceExtendedLinearSRGB");

#[unsafe(no_mangle)]
pub static vimage_kCGColorSpaceDisplayP3: CFStringRef = string!("kCGColorSpaceDisplayP3");

#[unsafe(no_mangle)]
pub static vimage_kCGColorSpaceExtendedDisplayP3: CFStringRef = string!("kCGColorSpaceExtendedDisplayP3");

#[unsafe(no_mangle)]
pub static vimage_kCGColorSpaceExtendedLinearDisplayP3: CFStringRef = string!("kCGColorSpaceExtendedLinearDisplayP3");

#[unsafe(no_mangle)]
pub static vimage_kCGColorSpaceAdobeRGB1998: CFStringRef = string!("kCGColorSpaceAdobeRGB1998");

#[unsafe(no_mangle)]
pub static vimage_kCGColorSpaceGenericRGBLinear: CFStringRef = string!("kCGColorSpaceGenericRGBLinear");

#[unsafe(no_mangle)]
pub static vimage_kCGColorSpaceITUR_709: CFStringRef = string!("kCGColorSpaceITUR_709");

#[unsafe(no_mangle)]
pub static vimage_kCGColorSpaceITUR_2020: CFStringRef = string!("kCGColorSpaceITUR_2020");

#[unsafe(no_mangle)]
pub static vimage_kCGColorSpaceExtendedLinearITUR_2020: CFStringRef = string!("kCGColorSpaceExtendedLinearITUR_2020");

#[unsafe(no_mangle)]
pub static vimage_kCGColorSpaceITUR_2100_PQ: CFStringRef = string!("kCGColorSpaceITUR_2100_PQ");

#[unsafe(no_mangle)]
pub static vimage_kCGColorSpaceITUR_2100_HLG: CFStringRef = string!("kCGColorSpaceITUR_2100_HLG");

#[unsafe(no_mangle)]
pub static vimage_kCGColorSpaceDisplayP3_PQ: CFStringRef = string!("kCGColorSpaceDisplayP3_PQ");

#[unsafe(no_mangle)]
pub static vimage_kCGColorSpaceDisplayP3_HLG: CFStringRef = string!("kCGColorSpaceDisplayP3_HLG");

#[unsafe(no_mangle)]
pub static vimage_kCGColorSpaceITUR_2020_PQ: CFStringRef = string!("kCGColorSpaceITUR_2100_PQ");

#[unsafe(no_mangle)]
pub static vimage_kCGColorSpaceITUR_2020_PQ_EOTF: CFStringRef = string!("kCGColorSpaceITUR_2100_PQ");

#[unsafe(no_mangle)]
pub static vimage_kCGColorSpaceITUR_2020_HLG: CFStringRef = string!("kCGColorSpaceITUR_2100_HLG");

#[unsafe(no_mangle)]
pub static vimage_kCGColorSpaceDisplayP3_PQ_EOTF: CFStringRef = string!("kCGColorSpaceDisplayP3_PQ");

/// sRGB.
#[unsafe(no_mangle)]
pub extern "C" fn vimage_CGColorSpaceCreateDeviceRGB() -> CGColorSpaceRef {
    rgb!(BT_709, SRGB, false)
}

/// Grey with sRGB's curve.
#[unsafe(no_mangle)]
pub extern "C" fn vimage_CGColorSpaceCreateDeviceGray() -> CGColorSpaceRef {
    immortal!(CGColorSpace, CGColorSpace(Space::grey(SRGB)))
}

/// Null if `name` is none of those above.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CGColorSpaceCreateWithName(name: CFStringRef) -> CGColorSpaceRef {
    match name.text().and_then(|name| name.strip_prefix("kCGColorSpace")) {
        Some("SRGB") => vimage_CGColorSpaceCreateDeviceRGB(),
        Some("LinearSRGB") => rgb!(BT_709, LINEAR, false),
        Some("ExtendedSRGB") => rgb!(BT_709, SRGB, true),
        Some("ExtendedLinearSRGB") => rgb!(BT_709, LINEAR, true),
        Some("DisplayP3") => rgb!(P3, SRGB, false),
        Some("ExtendedDisplayP3") => rgb!(P3, SRGB, true),
        Some("ExtendedLinearDisplayP3") => rgb!(P3, LINEAR, true),
        Some("AdobeRGB1998") => rgb!(ADOBE, Curved(Power::pure(563.0 / 256.0)), false),
        Some("GenericRGBLinear") => rgb!(GENERIC, LINEAR, false),
        Some("ITUR_709") => rgb!(BT_709, Curved(Power::BT_709), false),
        Some("ITUR_2020") => rgb!(BT_2020, Curved(Power::BT_709), false),
        Some("ExtendedLinearITUR_2020") => rgb!(BT_2020, LINEAR, true),
        Some("ITUR_2100_PQ") => rgb!(BT_2020, Pq, false),
        Some("ITUR_2100_HLG") => rgb!(BT_2020, Hlg, false),
        Some("DisplayP3_PQ") => rgb!(P3, Pq, false),
        Some("DisplayP3_HLG") => rgb!(P3, Hlg, false),
        _ => std::ptr::null_mut(),
    }
}
