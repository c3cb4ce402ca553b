//! `make demo`: runs the exported functions on a picture and writes a sheet of the results.

mod buffer;
mod curves;
mod input;
mod pipeline;
mod sheet;
mod warps;

use image::RgbImage;
use pipeline::Argb;
use sheet::Panel;
use std::ffi::CStr;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Instant;

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

/// The seconds of the quickest of a few runs.
fn seconds(mut run: impl FnMut() -> Result) -> Result<f64> {
    let mut best = f64::INFINITY;
    for _ in 0..5 {
        let start = Instant::now();
        run()?;
        best = best.min(start.elapsed().as_secs_f64());
    }
    Ok(best)
}

fn curve_panel(title: &'static str, curve: curves::Curve, picture: &RgbImage) -> Result<Panel> {
    let (planes, mut result) = (curves::Planes::new(picture, 3 * picture.width() as usize)?, picture.clone());
    let milliseconds = 1e3 * seconds(|| curve(&planes))?;
    planes.dest.read_into(&mut result);
    let mut plot: Vec<u8> = (0..=255).collect();
    let ramp = curves::Planes::new(&plot, plot.len())?;
    curve(&ramp)?;
    ramp.dest.read_into(&mut plot);
    let changed = picture.iter().zip(result.iter()).filter(|(before, after)| before != after).count();
    let note =
        format!("{milliseconds:.3} ms, {:.1}% of samples changed", 100.0 * changed as f64 / picture.len() as f64);
    Ok(Panel { title, note, picture: result, plot: Some(plot) })
}

fn pipeline_panels(picture: &RgbImage) -> Result<Vec<Panel>> {
    let (mut images, mut panels) = (vec![Argb::from_rgb(picture)?], Vec::new());
    for (title, stage) in pipeline::STAGES.into_iter().chain(warps::STAGES) {
        let result = stage(&images)?;
        let speed = (result.width * result.height) as f64 / seconds(|| stage(&images).map(drop))? / 1e6;
        let note = format!("{}x{}, {speed:.0} Mpixel/s", result.width, result.height);
        panels.push(Panel { title, note, picture: result.to_rgb()?, plot: None });
        images.push(result);
    }
    Ok(panels)
}

fn run() -> Result {
    let mut arguments = std::env::args_os().skip(1).map(PathBuf::from);
    let output = arguments.next().ok_or("usage: vimage-demo SHEET.png [PICTURE]")?;
    let picture = arguments.next().map_or_else(|| Ok(input::test_chart()), |path| input::read(&path))?;
    // SAFETY: the string is static.
    let level = unsafe { CStr::from_ptr(vimage::vimage_simd_level()) }.to_string_lossy();

    let note = format!("{}x{} RGB, SIMD level {level}", picture.width(), picture.height());
    let mut panels = vec![Panel { title: "Original", note, picture: picture.clone(), plot: Some((0..=255).collect()) }];
    for (title, curve) in curves::ALL {
        panels.push(curve_panel(title, curve, &picture)?);
    }
    let stages = pipeline_panels(&picture)?;
    panels.iter().chain(&stages).for_each(|panel| println!("{:36} {}", panel.title, panel.note));
    sheet::draw(&panels.chunks(2).chain(stages.chunks(pipeline::STAGES.len())).collect::<Vec<_>>())?.save(&output)?;
    println!("Wrote {}", output.display());
    Ok(())
}

fn main() -> ExitCode {
    run().map_or_else(
        |error| {
            eprintln!("vimage-demo: {error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}
