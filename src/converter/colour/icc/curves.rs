//! The curves of a profile.

use super::damaged;
use crate::converter::colour::curve::{Curve, Power, sampled};
use crate::engine::error::Result;
use crate::engine::memory;
use moxcms::ToneReprCurve;

pub fn of_entries(entries: &[u16]) -> Result<Curve> {
    match entries {
        [] | [_] => Err(damaged()),
        [0, u16::MAX] => Ok(Curve::Power(Power::LINEAR)),
        _ => memory::shared(memory::collect(entries.iter().map(|&entry| Ok(f32::from(entry) / 65535.0)))?)
            .map(Curve::Table),
    }
}

pub fn of_tag(curve: &ToneReprCurve) -> Result<Curve> {
    let power = match curve {
        ToneReprCurve::Lut(entries) => match entries[..] {
            [] => Power::LINEAR,
            [gamma] => Power::pure(f64::from(gamma) / 256.0),
            _ => return of_entries(entries),
        },
        ToneReprCurve::Parametric(values) => {
            let value = |index: usize| values.get(index).copied().map_or(0.0, f64::from);
            let (base, pure) = ([value(1), value(2)], Power::pure(value(0)));
            match values.len() {
                1 => pure,
                3 | 4 => Power { base, offset: value(3), boundary: f64::NEG_INFINITY, ..pure },
                _ => Power { base, offset: value(5), boundary: value(4), line: [value(3), value(6)], ..pure },
            }
        }
    };
    // This matters for a gamma of 1, which could take a negative base.
    power.flat_below_root().checked().map(Curve::Power).ok_or_else(damaged)
}

/// The curve to light, given one to L*/100.
pub fn from_lightness(curve: &Curve) -> Result<Curve> {
    let lightness = |x: f64| match curve {
        Curve::Table(table) => {
            let place = x * (table.len() - 1) as f64;
            let step = (place as usize).min(table.len() - 2);
            f64::from(table[step]) + f64::from(table[step + 1] - table[step]) * (place - step as f64)
        }
        _ => curve.at(x).unwrap_or(x),
    };
    memory::shared(sampled(4096, |x| Power::CUBE.at((100.0 * lightness(x) + 16.0) / 116.0))?).map(Curve::Table)
}
