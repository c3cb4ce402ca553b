//! The colour spaces that have names. They are never destroyed.

use super::super::foundation::{__CFString, CFStringRef, string};
use super::super::object::{self, Object};
use super::spaces::{CGColorSpace, CGColorSpaceRef};
use crate::converter::colour::curve::Power;
use crate::converter::colour::lab::Lab;
use crate::converter::colour::space::Formula::{self, Hlg, Power as Curved, Pq};
use crate::converter::colour::space::*;

const SRGB: Formula = Curved(Power::SRGB);
const LINEAR: Formula = Curved(Power::LINEAR);

/// The names that `CGColorSpaceCreateWithName` takes. An extended space mirrors its curve below 0. In the PQ and HLG
/// spaces, a linear value of 1 is 203 nits.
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

#[unsafe(no_mangle)]
pub static vimage_kCGColorSpaceITUR_709_PQ: CFStringRef = string!("kCGColorSpaceITUR_709_PQ");

#[unsafe(no_mangle)]
pub static vimage_kCGColorSpaceITUR_709_HLG: CFStringRef = string!("kCGColorSpaceITUR_709_HLG");

#[unsafe(no_mangle)]
pub static vimage_kCGColorSpaceLinearDisplayP3: CFStringRef = string!("kCGColorSpaceLinearDisplayP3");

#[unsafe(no_mangle)]
pub static vimage_kCGColorSpaceLinearGray: CFStringRef = string!("kCGColorSpaceLinearGray");

#[unsafe(no_mangle)]
pub static vimage_kCGColorSpaceExtendedGray: CFStringRef = string!("kCGColorSpaceExtendedGray");

#[unsafe(no_mangle)]
pub static vimage_kCGColorSpaceExtendedLinearGray: CFStringRef = string!("kCGColorSpaceExtendedLinearGray");

/// This grey has sRGB's curve, despite its name.
#[unsafe(no_mangle)]
pub static vimage_kCGColorSpaceGenericGrayGamma2_2: CFStringRef = string!("kCGColorSpaceGenericGrayGamma2_2");

/// Lab with a white of D50, whose a* and b* go from -128 to 128.
#[unsafe(no_mangle)]
pub static vimage_kCGColorSpaceGenericLab: CFStringRef = string!("kCGColorSpaceGenericLab");

/// A name, and the space that it stands for.
macro_rules! named {
    ($name:literal, $space:expr) => {
        (string!($name), Object::immortal(CGColorSpace::new($space)))
    };
}

/// The device spaces are last, so that a profile gets another name.
static NAMED: [(CFStringRef, Object<CGColorSpace>); 27] = [
    named!("kCGColorSpaceSRGB", Space::rgb(BT_709, SRGB, false)),
    named!("kCGColorSpaceLinearSRGB", Space::rgb(BT_709, LINEAR, false)),
    named!("kCGColorSpaceExtendedSRGB", Space::rgb(BT_709, SRGB, true)),
    named!("kCGColorSpaceExtendedLinearSRGB", Space::rgb(BT_709, LINEAR, true)),
    named!("kCGColorSpaceDisplayP3", Space::rgb(P3, SRGB, false)),
    named!("kCGColorSpaceLinearDisplayP3", Space::rgb(P3, LINEAR, false)),
    named!("kCGColorSpaceExtendedDisplayP3", Space::rgb(P3, SRGB, true)),
    named!("kCGColorSpaceExtendedLinearDisplayP3", Space::rgb(P3, LINEAR, true)),
    named!("kCGColorSpaceAdobeRGB1998", Space::rgb(ADOBE, Curved(Power::pure(563.0 / 256.0)), false)),
    named!("kCGColorSpaceGenericRGBLinear", Space::rgb(GENERIC, LINEAR, false)),
    named!("kCGColorSpaceITUR_709", Space::rgb(BT_709, Curved(Power::BT_709), false)),
    named!("kCGColorSpaceITUR_709_PQ", Space::rgb(BT_709, Pq, false)),
    named!("kCGColorSpaceITUR_709_HLG", Space::rgb(BT_709, Hlg, false)),
    named!("kCGColorSpaceITUR_2020", Space::rgb(BT_2020, Curved(Power::BT_709), false)),
    named!("kCGColorSpaceExtendedLinearITUR_2020", Space::rgb(BT_2020, LINEAR, true)),
    named!("kCGColorSpaceITUR_2100_PQ", Space::rgb(BT_2020, Pq, false)),
    named!("kCGColorSpaceITUR_2100_HLG", Space::rgb(BT_2020, Hlg, false)),
    named!("kCGColorSpaceDisplayP3_PQ", Space::rgb(P3, Pq, false)),
    named!("kCGColorSpaceDisplayP3_HLG", Space::rgb(P3, Hlg, false)),
    named!("kCGColorSpaceGenericGrayGamma2_2", Space::grey(SRGB)),
    named!("kCGColorSpaceLinearGray", Space::grey(LINEAR)),
    named!("kCGColorSpaceExtendedGray", Space::grey(SRGB).extended()),
    named!("kCGColorSpaceExtendedLinearGray", Space::grey(LINEAR).extended()),
    named!(
        "kCGColorSpaceGenericLab",
        Space::lab(Lab { ranges: [[0.0, 100.0], [-128.0, 128.0], [-128.0, 128.0]], ..Lab::ICC })
    ),
    named!("kCGColorSpaceDeviceRGB", Space::rgb(BT_709, SRGB, false)),
    named!("kCGColorSpaceDeviceGray", Space::grey(SRGB)),
    named!("kCGColorSpaceDeviceCMYK", Space::plain_cmyk()),
];

/// The space that a null `colorSpace` stands for.
pub(in crate::ffi) fn srgb() -> CGColorSpaceRef {
    NAMED[0].1.pointer()
}

/// A space that equals sRGB.
#[unsafe(no_mangle)]
pub extern "C" fn vimage_CGColorSpaceCreateDeviceRGB() -> CGColorSpaceRef {
    NAMED[NAMED.len() - 3].1.pointer()
}

/// Grey with sRGB's curve.
#[unsafe(no_mangle)]
pub extern "C" fn vimage_CGColorSpaceCreateDeviceGray() -> CGColorSpaceRef {
    NAMED[NAMED.len() - 2].1.pointer()
}

/// CMYK with no profile: sRGB's red is (1 - cyan) * (1 - black), and likewise for green and blue. A Mac uses a
/// printer's profile instead, so colours differ from a Mac's. For print, use `CGColorSpaceCreateWithICCData`.
#[unsafe(no_mangle)]
pub extern "C" fn vimage_CGColorSpaceCreateDeviceCMYK() -> CGColorSpaceRef {
    NAMED[NAMED.len() - 1].1.pointer()
}

/// The space for one of the `kCGColorSpace` names, or null for any other name. A named space is never destroyed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CGColorSpaceCreateWithName(name: CFStringRef) -> CGColorSpaceRef {
    let name = name.c_string();
    NAMED.iter().find(|(own, _)| own.c_string() == name).map_or(std::ptr::null_mut(), |(_, space)| space.pointer())
}

/// The name of a named space, or of the named space that an ICC profile matches. The device spaces are called
/// "kCGColorSpaceDeviceRGB", "kCGColorSpaceDeviceGray" and "kCGColorSpaceDeviceCMYK". For any other space the result is
/// null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CGColorSpaceGetName(space: CGColorSpaceRef) -> CFStringRef {
    let is_profile_of = |named: CGColorSpaceRef| {
        object::get(space).zip(object::get(named)).is_some_and(|(own, named)| own.is_profile_of(named))
    };
    let itself = NAMED.iter().find(|(_, named)| named.pointer() == space);
    itself
        .or_else(|| NAMED.iter().find(|(_, named)| is_profile_of(named.pointer())))
        .map_or(CFStringRef::NULL, |(name, _)| *name)
}

/// The same as `CGColorSpaceGetName`. The caller may release the result.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CGColorSpaceCopyName(space: CGColorSpaceRef) -> CFStringRef {
    vimage_CGColorSpaceGetName(space)
}
