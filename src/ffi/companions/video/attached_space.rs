//! The colour space that a pixel buffer's attachments describe.

use super::super::foundation::{__CFNumber, CFStringRef};
use super::super::graphics::{CGColorSpace, space_of_profile};
use super::super::object::{self, Held};
use super::names::*;
use crate::converter::colour::curve::Power;
use crate::converter::colour::space::{self, Formula, Model, Space};
use crate::engine::error::Result;
use std::ffi::c_void;

/// With `model`, an attached space or profile of another model is passed over.
pub(in crate::ffi) unsafe fn attached_space(
    attached: impl Fn(CFStringRef) -> Option<Held<c_void>>,
    model: Option<Model>,
) -> Result<Option<Held<CGColorSpace>>> {
    let suits = |space: &Space| model.is_none_or(|model| space.model == model);
    let own = attached(vimage_kCVImageBufferCGColorSpaceKey)
        .and_then(|held| Held::retaining(held.pointer().cast::<CGColorSpace>()));
    if let Some(own) = own.filter(|own| suits(own)) {
        return Ok(Some(own));
    }
    let profile =
        attached(vimage_kCVImageBufferICCProfileKey).map(|data| space_of_profile(data.pointer())).transpose()?;
    let tagged = || {
        let [primaries, transfer, gamma] = [
            vimage_kCVImageBufferColorPrimariesKey,
            vimage_kCVImageBufferTransferFunctionKey,
            vimage_kCVImageBufferGammaLevelKey,
        ]
        .map(&attached);
        let text = |held: &Option<Held<c_void>>| CFStringRef(held.as_ref()?.pointer().cast()).text();
        let gamma = gamma.and_then(|held| object::get(held.pointer().cast()).map(__CFNumber::float));
        let power = gamma.filter(|gamma| (0.1..=10.0).contains(gamma)).map(Power::pure);
        let curve = text(&transfer).and_then(named_curve).or(power.map(Formula::Power))?;
        match model {
            Some(Model::Grey) => Some(Space::grey(curve)),
            _ => Some(Space::rgb(named_primaries(text(&primaries)?)?, curve, false)),
        }
    };
    profile.flatten().filter(suits).or_else(tagged).map(|space| Held::new(CGColorSpace::new(space))).transpose()
}

fn named_curve(name: &str) -> Option<Formula> {
    Some(match name {
        "ITU_R_709_2" | "SMPTE_240M_1995" => Formula::Power(Power::VIDEO),
        "ITU_R_2020" => Formula::Power(Power::BT_709),
        "sRGB" => Formula::Power(Power::SRGB),
        "Linear" => Formula::Power(Power::LINEAR),
        "SMPTE_ST_2084_PQ" => Formula::Pq,
        "ITU_R_2100_HLG" => Formula::Hlg,
        _ => return None,
    })
}

fn named_primaries(name: &str) -> Option<space::Primaries> {
    Some(match name {
        "ITU_R_709_2" => space::BT_709,
        "EBU_3213" => space::EBU_3213,
        "SMPTE_C" => space::SMPTE_C,
        "P3_D65" => space::P3,
        "ITU_R_2020" => space::BT_2020,
        _ => return None,
    })
}
