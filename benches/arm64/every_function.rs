//! The instructions that each pixel function executes for a pixel. It runs under QEMU with `plugin.c`.

use vimage_harness::contract::scene::Layout;
use vimage_harness::padding::{Prepared, SHAPES, summary};
use vimage_harness::*;

const SIZE: Size = (1920, 64);

fn executed() -> u64 {
    #[cfg_attr(not(target_os = "linux"), allow(unused_mut))]
    let mut total = 0u64;
    #[cfg(target_os = "linux")]
    // SAFETY: no kernel has this call, which is `TALLY_SYSCALL` in `tally.h`. The plug-in writes only `total`.
    unsafe {
        libc::syscall(0x7A11, &raw mut total);
    }
    assert!(total > 0, "this program needs QEMU and its plug-in");
    total
}

fn count(case: &Case, size: Size, layout: Layout) -> f64 {
    let call = Prepared::new(case, size, layout);
    let before = executed();
    call.run();
    (executed() - before) as f64 / call.pixels as f64
}

fn main() {
    let only = std::env::args().nth(1).unwrap_or_default();
    let titles = SHAPES.map(|((width, height), _)| format!("{width}x{height} padded over packed"));
    println!("function,instructions,{}", titles.join(","));
    let mut rows = Vec::new();
    for entry in cases::all().iter().filter(|entry| entry.name.contains(&only)) {
        let case = entry.benchmark();
        let plain = count(&case, SIZE, Layout::Packed);
        let ratios =
            SHAPES.map(|(padded, packed)| count(&case, padded, Layout::Padded) / count(&case, packed, Layout::Packed));
        println!("{},{plain:.2},{}", entry.name, ratios.map(|ratio| format!("{ratio:.2}")).join(","));
        rows.push((entry.name, ratios));
    }
    for (shape, title) in titles.iter().enumerate() {
        eprintln!("{title}: {}", summary(rows.iter().map(|(name, ratios)| (*name, ratios[shape]))));
    }
}
