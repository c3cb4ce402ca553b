//! The picture to work on.

use crate::Result;
use image::{DynamicImage, ImageDecoder, ImageReader, Rgb, RgbImage};
use std::path::Path;

/// A PNG or JPEG, turned upright.
pub fn read(path: &Path) -> Result<RgbImage> {
    let decode = || -> Result<RgbImage> {
        let mut decoder = ImageReader::open(path)?.with_guessed_format()?.into_decoder()?;
        let orientation = decoder.orientation()?;
        let mut picture = DynamicImage::from_decoder(decoder)?;
        picture.apply_orientation(orientation);
        Ok(picture.into_rgb8())
    };
    decode().map_err(|error| format!("cannot read {}: {error}", path.display()).into())
}

/// Hues that fade to black and white around a disc of ever finer rings, above a smooth ramp and a stepped one.
pub fn test_chart() -> RgbImage {
    const SIZE: (u32, u32) = (1920, 1080);
    RgbImage::from_fn(SIZE.0, SIZE.1, |x, y| {
        let (across, down) = (x as f32 / SIZE.0 as f32, y as f32 / SIZE.1 as f32);
        let radius = (x as f32 - 960.0).hypot(y as f32 - 378.0);
        let colour = match down {
            _ if radius < 300.0 => [0.5 + 0.5 * (radius * radius / 800.0).cos(); 3],
            ..0.7 => [0.0, 1.0, 2.0].map(|channel: f32| {
                let hue = 0.5 + 0.5 * ((across - channel / 3.0) * std::f32::consts::TAU).cos();
                let light = 2.0 - down / 0.35;
                if light < 1.0 { hue * light } else { hue + (1.0 - hue) * (light - 1.0) }
            }),
            0.7..0.85 => [across; 3],
            _ => [(across * 16.0).floor() / 15.0; 3],
        };
        Rgb(colour.map(|value| (value * 255.0).round() as u8))
    })
}
