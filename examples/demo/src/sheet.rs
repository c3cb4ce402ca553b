//! Lays the results out, each with its label and the plot of its curve.

use crate::Result;
use crate::pipeline::Argb;
use image::{RgbImage, imageops};
use plotters::coord::Shift;
use plotters::prelude::*;

const WIDTH: u32 = 1424;
const PICTURE: (u32, u32) = (420, 260);
const PLOT: u32 = 260;
const LABEL: u32 = 52;
const MARGIN: u32 = 16;
const ROW: u32 = LABEL + PICTURE.1 + MARGIN;

pub struct Panel {
    pub title: &'static str,
    pub note: String,
    pub picture: RgbImage,
    /// The result for each 8-bit value.
    pub plot: Option<Vec<u8>>,
}

/// The panels of a row share its width.
pub fn draw(rows: &[&[Panel]]) -> Result<RgbImage> {
    let font = dejavu::sans::regular();
    plotters::style::register_font("sans-serif", FontStyle::Normal, font).map_err(|_| "the font is unreadable")?;
    let size = (WIDTH, rows.len() as u32 * ROW);
    let mut sheet = RgbImage::from_pixel(size.0, size.1, image::Rgb([255; 3]));
    for (top, row) in (0..).step_by(ROW as usize).zip(rows) {
        let width = WIDTH / row.len() as u32;
        for (left, panel) in (0..).step_by(width as usize).zip(*row) {
            let root = BitMapBackend::with_buffer(&mut sheet, size).into_drawing_area();
            annotate(&root.shrink((left, top), (width, ROW)), panel)?;
            let room = (PICTURE.0.min(width - 2 * MARGIN) as usize, PICTURE.1 as usize);
            let thumbnail = Argb::from_rgb(&panel.picture)?.fitted(room.0, room.1)?.to_rgb()?;
            imageops::replace(&mut sheet, &thumbnail, (left + MARGIN).into(), (top + LABEL).into());
        }
    }
    Ok(sheet)
}

fn annotate(cell: &DrawingArea<BitMapBackend<'_>, Shift>, panel: &Panel) -> Result {
    cell.draw_text(panel.title, &("sans-serif", 21).into_text_style(cell), (MARGIN as i32, 8))?;
    cell.draw_text(&panel.note, &("sans-serif", 16).into_text_style(cell), (MARGIN as i32, 32))?;
    let Some(plot) = &panel.plot else { return Ok(()) };
    let area = cell.clone().shrink((PICTURE.0 + MARGIN, LABEL), (PLOT, PLOT));
    let mut chart =
        ChartBuilder::on(&area).x_label_area_size(24).y_label_area_size(40).build_cartesian_2d(0..255, 0..255)?;
    chart.configure_mesh().x_labels(6).y_labels(6).max_light_lines(0).label_style(("sans-serif", 13)).draw()?;
    chart.draw_series(LineSeries::new((0..).zip(plot.iter().map(|&value| value.into())), BLUE.stroke_width(2)))?;
    Ok(())
}
