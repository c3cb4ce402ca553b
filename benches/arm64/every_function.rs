//! The instructions that each pixel function executes for a pixel. It runs under QEMU with `plugin.c`.

use vimage_harness::dice::Mode;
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

fn count(case: &Case) -> f64 {
    let (sources, mut dests) = case.generate(SIZE, &mut Dice::new(0, Mode::Typical).rng);
    let sources: Vec<_> = sources.iter().map(Pixels::buffer).collect();
    let dests: Vec<_> = dests.iter_mut().map(Pixels::buffer_mut).collect();
    let before = executed();
    assert_eq!(case.invoke(&sources, &dests, kvImageDoNotTile as u32), 0);
    (executed() - before) as f64 / (SIZE.0 * SIZE.1) as f64
}

fn main() {
    let only = std::env::args().nth(1).unwrap_or_default();
    println!("function,instructions");
    for entry in cases::all().iter().filter(|entry| entry.name.contains(&only)) {
        println!("{},{:.2}", entry.name, count(&entry.benchmark()));
    }
}
