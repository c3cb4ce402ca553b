//! Lays the results out, each with its label and the plot of its curve.

use crate::Result;
use image::{RgbImage, imageops};
use plotters::coord::Shift;
use plotters::prelude::*;

const COLUMNS: u32 = 2;
const PICTURE: (u32, u32) = (420, 280);
const PLOT: u32 = 260;
const LABEL: u32 = 52;
const MARGIN: u32 = 16;
const CELL: (u32, u32) = (PICTURE.0 + PLOT + 2 * MARGIN, LABEL + PICTURE.1 + MARGIN);

pub struct Panel {
    pub title: &'static str,
    pub note: String,
    pub picture: RgbImage,
    /// The result for each 8-bit value.
    pub plot: Option<Vec<u8>>,
}

pub fn draw(panels: &[Panel]) -> Result<RgbImage> {
    let font = dejavu::sans::regular();
    plotters::style::register_font("sans-serif", FontStyle::Normal, font).map_err(|_| "the font is unreadable")?;
    let rows = (panels.len() as u32).div_ceil(COLUMNS);
    let size = (COLUMNS * CELL.0, rows * CELL.1);
    let mut sheet = RgbImage::new(size.0, size.1);
    {
        let root = BitMapBackend::with_buffer(&mut sheet, size).into_drawing_area();
        root.fill(&WHITE)?;
        for (cell, panel) in root.split_evenly((rows as usize, COLUMNS as usize)).iter().zip(panels) {
            annotate(cell, panel)?;
        }
    }
    for (index, Panel { picture, .. }) in (0..).zip(panels) {
        let scale = (PICTURE.0 as f32 / picture.width() as f32).min(PICTURE.1 as f32 / picture.height() as f32);
        let [width, height] = [picture.width(), picture.height()].map(|side| ((side as f32 * scale) as u32).max(1));
        let (x, y) = (index % COLUMNS * CELL.0 + MARGIN, index / COLUMNS * CELL.1 + LABEL);
        imageops::replace(&mut sheet, &imageops::thumbnail(picture, width, height), x.into(), y.into());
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
