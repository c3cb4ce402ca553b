//! The cost of shrinking by each ratio, which should not jump where the method changes.

use crate::time;
use vimage_harness::cases::Entry;
use vimage_harness::cases::warp::affine::warp;
use vimage_harness::cases::warp::{EXTEND, Surround};
use vimage_harness::dice::Mode;
use vimage_harness::*;

const SCALE_SOURCE: Size = (3840, 2160);
/// The first halves the image.
const SCALE_WIDTHS: [usize; 9] = [1920, 960, 480, 240, 128, 96, 64, 32, 16];
const WARP_SOURCE: Size = (2048, 2048);
/// Between 48 and 44, a filter passes 256 taps.
const WARP_WIDTHS: [usize; 9] = [1024, 512, 256, 128, 64, 48, 44, 24, 8];

fn print_row(name: &str, case: &Case, size: Size, widths: &[usize]) {
    let source = case.sources[0].format;
    let source = Port::new(source).generate(size, &mut Dice::new(0, Mode::Typical).rng);
    for &width in widths {
        let mut dest = Pixels::zeroed(source.format, (width, width * size.1 / size.0));
        let buffers = ([source.buffer()], [dest.buffer_mut()]);
        print!("{:7.2}", 1e3 * time(|| assert_eq!(case.invoke(&buffers.0, &buffers.1, kvImageDoNotTile as u32), 0)));
    }
    println!("  {name}");
}

fn print_heading(what: &str, (width, height): Size, widths: &[usize]) {
    println!("\nMilliseconds to {what} {width}x{height} to each width");
    println!("{}", widths.iter().map(|width| format!("{width:7}")).collect::<String>());
}

pub fn report(entries: &[Entry]) {
    print_heading("scale", SCALE_SOURCE, &SCALE_WIDTHS);
    for entry in entries.iter().filter(|entry| entry.name.starts_with("vImageScale")) {
        print_row(entry.name, &entry.benchmark(), SCALE_SOURCE, &SCALE_WIDTHS);
    }
    print_heading("warp", WARP_SOURCE, &WARP_WIDTHS);
    let matrix =
        |source: Size, dest: Size| [1.0, 0.0, 0.0, 1.0, 0.0, 0.0].map(|one| one * dest.0 as f64 / source.0 as f64);
    let surround = |format: Format| Surround { colour: Pixels::zeroed(format, (1, 1)), flags: EXTEND };
    let warps = [
        ("vImageAffineWarp_Planar8", warp(vimage::vImageAffineWarp_Planar8, matrix, surround(U8.times(1)))),
        ("vImageAffineWarp_ARGB8888", warp(vimage::vImageAffineWarp_ARGB8888, matrix, surround(U8.times(4)))),
        ("vImageAffineWarp_ARGB16U", warp(vimage::vImageAffineWarp_ARGB16U, matrix, surround(U16.times(4)))),
        ("vImageAffineWarp_PlanarF", warp(vimage::vImageAffineWarp_PlanarF, matrix, surround(F32.times(1)))),
        ("vImageAffineWarp_ARGBFFFF", warp(vimage::vImageAffineWarp_ARGBFFFF, matrix, surround(F32.times(4)))),
    ];
    for (name, case) in warps.iter().filter(|(name, _)| entries.iter().any(|entry| entry.name == *name)) {
        print_row(name, case, WARP_SOURCE, &WARP_WIDTHS);
    }
}
