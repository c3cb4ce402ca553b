//! ICC profiles of colour spaces.

use super::{SPARE_BYTES, cicp};
use crate::converter::colour::curve::{Curve, HLG_GAMMA, HLG_PEAK, Power};
use crate::converter::colour::matrix::{D50, Matrix};
use crate::converter::colour::space::{Model, Space};
use crate::engine::memory;
use moxcms::{
    CicpColorPrimaries, CicpProfile, ColorDateTime, ColorProfile, DataColorSpace, LocalizableString, Matrix3d,
    MatrixCoefficients, ProfileClass, ProfileText, ToneReprCurve, TransferCharacteristics, Xyzd,
};
use std::borrow::Cow;

fn xyz([x, y, z]: [f64; 3]) -> Xyzd {
    Xyzd { x, y, z }
}

fn text(value: &str) -> Option<ProfileText> {
    Some(ProfileText::Localizable(vec![LocalizableString::new("en".into(), "US".into(), value.into())]))
}

fn tone_curve(curve: &Curve) -> Option<ToneReprCurve> {
    let &Curve::Power(power @ Power { base: [a, b], gamma, offset, boundary, line: [c, f], .. }) = curve else {
        // A reader that ignores the profile's cicp tag gets the light up to white.
        let shown = |light: f64| if *curve == Curve::Hlg { HLG_PEAK * light.powf(HLG_GAMMA) } else { light };
        let entry = |step: u16| Some((shown(curve.at(f64::from(step) / 1023.0)?) * 65535.0).round() as u16);
        return Some(ToneReprCurve::Lut((0..1024).map(entry).collect::<Option<_>>()?));
    };
    let values = match () {
        () if power == Power::LINEAR || power == Power::pure(gamma) => vec![gamma],
        () if boundary > 1.0 => vec![1.0, 1.0, 0.0, c, 2.0, 0.0, f],
        () if [offset, f] == [0.0; 2] => vec![gamma, a, b, c, boundary],
        () => vec![gamma, a, b, c, boundary, offset, f],
    };
    Some(ToneReprCurve::Parametric(values.into_iter().map(|value| value as f32).collect()))
}

impl Space {
    /// The profile that the space was read from, or else for grey and RGB one of version 4. No profile can say that a
    /// space is extended.
    pub fn to_profile(&self) -> Option<Cow<'_, [u8]>> {
        if !self.profile.is_empty() {
            return Some(Cow::Borrowed(&self.profile));
        }
        memory::check_room(SPARE_BYTES).ok()?;
        let (model, mut profile) =
            (self.curves_and_matrix.as_ref().filter(|_| self.model != Model::Cmyk)?, ColorProfile::default());
        let curve = Some(tone_curve(&model.curves[0])?);
        (profile.profile_class, profile.pcs) = (ProfileClass::DisplayDevice, DataColorSpace::Xyz);
        (profile.white_point, profile.media_white_point) = (xyz(D50), Some(xyz(D50)));
        (profile.description, profile.copyright) = (text("vimage colour space"), text("No copyright"));
        // A fixed date, so that one space always has the same bytes.
        profile.creation_date_time =
            ColorDateTime { year: 2000, month: 1, day_of_the_month: 1, hours: 0, minutes: 0, seconds: 0 };
        if self.model == Model::Grey {
            (profile.color_space, profile.gray_trc) = (DataColorSpace::Gray, curve);
            return profile.encode().ok().map(Cow::Owned);
        }
        let colorant = |column: usize| xyz(model.to_xyz.0.map(|row| row[column]));
        (profile.red_colorant, profile.green_colorant, profile.blue_colorant) = (colorant(0), colorant(1), colorant(2));
        (profile.color_space, profile.red_trc, profile.green_trc, profile.blue_trc) =
            (DataColorSpace::Rgb, curve.clone(), curve.clone(), curve);
        let adaptation = Matrix::adapting(model.unadapted.apply([1.0; 3]));
        profile.chromatic_adaptation = Some(Matrix3d { v: adaptation.0.map(|[a, b, c, _]| [a, b, c]) });
        profile.cicp = matches!(model.curves[0], Curve::Pq | Curve::Hlg).then(|| CicpProfile {
            color_primaries: cicp::primaries_code(&model.unadapted)
                .try_into()
                .unwrap_or(CicpColorPrimaries::Unspecified),
            transfer_characteristics: if model.curves[0] == Curve::Pq {
                TransferCharacteristics::Smpte2084
            } else {
                TransferCharacteristics::Hlg
            },
            matrix_coefficients: MatrixCoefficients::Identity,
            full_range: true,
        });
        let mut bytes = profile.encode().ok()?;
        if profile.cicp.is_some() {
            // The tag came with version 4.4, and the encoder says 4.3.
            bytes[9] = 0x40;
        }
        Some(Cow::Owned(bytes))
    }
}
