//! Rotation about the centre: the nearest quarter turn, and then three shears.

use super::pass::Pass;
use super::phases::Phases;
use super::shear::{Direction, Shear};
use super::tiles::{Lines, Passes};
use super::{Images, require_finite};
use crate::engine::error::Result;
use crate::families::geometry::lanczos::Filter;
use crate::families::geometry::quarter_turn::quarter_turn;
use std::f64::consts::FRAC_PI_2;

/// A movement of so many pixels is less visible than the half pixel by which the shears may shift an image.
const INVISIBLE_MOVEMENT: f64 = 1.0 / 32.0;

/// The anticlockwise quarter turns that are nearest, and the angle that remains. `radius` is the distance from the
/// centre to the farthest corner.
fn split(angle: f32, radius: f64) -> (u8, f64) {
    let (sin, cos) = f64::from(angle).sin_cos();
    let within_turn = sin.atan2(cos);
    let turns = (within_turn / FRAC_PI_2).round();
    let rest = within_turn - turns * FRAC_PI_2;
    // A float is no nearer to a multiple of 90 degrees than its own precision.
    let is_whole = rest.abs() <= f64::from((angle.abs() * f32::EPSILON).min(1e-5)).max(INVISIBLE_MOVEMENT / radius);
    (turns.rem_euclid(4.0) as u8, if is_whole { 0.0 } else { rest })
}

/// Turns anticlockwise.
pub fn rotate(images: Images<'_>, angle: f32, filter: Filter) -> Result {
    require_finite("angleInRadians", &[angle.into()])?;
    let Images { source, dest, format, edges, tiling } = images;
    let radius = |(width, height): (usize, usize)| (width as f64).hypot(height as f64) / 2.0;
    let (turns, angle) = split(angle, radius(source.dimensions()).max(radius(dest.dimensions())));
    images.run(|source| {
        let turned = Lines {
            mirrored: matches!(turns, 1 | 2),
            ..Lines::of(if turns < 2 { source } else { source.upside_down() }, turns % 2 == 1)
        };
        let (from, to) = (turned.dimensions(), dest.dimensions());
        if angle == 0.0 && from == to {
            return match format.pixel_bytes {
                1 => quarter_turn(source, dest, turns, [0; 1], tiling),
                2 => quarter_turn(source, dest, turns, [0; 2], tiling),
                4 => quarter_turn(source, dest, turns, [0; 4], tiling),
                8 => quarter_turn(source, dest, turns, [0; 8], tiling),
                _ => quarter_turn(source, dest, turns, [0; 16], tiling),
            };
        }
        let [from_width, from_height, width, height] = [from.0, from.1, to.0, to.1].map(|side| side as f64);
        let (tan, sin) = ((angle / 2.0).tan(), angle.sin());
        let sheared_width = from_width + from_height * tan.abs();
        let (canvas, filter) = (sheared_width.ceil() as usize, Phases::lanczos(filter, 1.0)?);
        let pass = |direction: Direction, slope: f64, translation: f64, rows: usize, lengths: (usize, usize)| {
            Pass::new(&filter, Shear { direction, translation, slope }.mapping(1.0, rows, 0), lengths, format, edges)
        };
        Passes {
            source: turned,
            before: Some(pass(Direction::Horizontal, -tan, tan.max(0.0) * from_height, from.1, (from.0, canvas))?),
            down: pass(
                Direction::Vertical,
                sin,
                (from_height - height - sheared_width * sin) / 2.0,
                to.1,
                (from.1, to.1),
            )?,
            after: Some(pass(
                Direction::Horizontal,
                -tan,
                (width - canvas as f64 + tan * height) / 2.0,
                to.1,
                (canvas, to.0),
            )?),
            dest,
            dest_transposed: false,
        }
        .run(tiling)
    })
}
