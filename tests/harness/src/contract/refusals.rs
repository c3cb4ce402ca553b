//! Bad arguments get their code, and nothing is written.

use super::scene::{Layout, Scene};
use crate::api::vImage_Buffer;
use crate::*;
use fastrand::Rng;
use std::cell::Cell;
use std::ptr::null_mut;

pub fn check(case: &Case, rng: &mut Rng) {
    let (sources, dests) = case.generate((12, 8), rng);
    let scene = Scene::apart(&sources, &dests, Layout::Odd);
    let before = scene.contents();
    let expect = |what: &str, returned: isize, code: isize| {
        assert_eq!(returned, code, "{}: {what}", case.name);
        assert!(scene.contents() == before, "{}: {what} wrote to memory", case.name);
    };
    // Changes the buffers, sources first, and calls with them.
    let call_with = |flags: u32, change: &dyn Fn(&mut [vImage_Buffer])| {
        let mut buffers = [&scene.sources[..], &scene.dests].concat();
        change(&mut buffers);
        case.invoke(&buffers[..sources.len()], &buffers[sources.len()..], flags)
    };

    for (index, port) in case.sources.iter().chain(&case.dests).enumerate() {
        let one = |change: &dyn Fn(&mut vImage_Buffer)| call_with(0, &|buffers| change(&mut buffers[index]));
        expect("null data", one(&|buffer| buffer.data = null_mut()), kvImageNullPointerArgument as isize);
        let short = |buffer: &vImage_Buffer| buffer.width * port.format.bytes() - 1;
        expect("short rows", one(&|buffer| buffer.rowBytes = short(buffer)), kvImageInvalidRowBytes as isize);
        let flipped = one(&|buffer| buffer.rowBytes = short(buffer).wrapping_neg());
        expect("short flipped rows", flipped, kvImageInvalidRowBytes as isize);
        if !port.loose_width {
            expect("a huge width", one(&|buffer| buffer.width = usize::MAX), kvImageInvalidParameter as isize);
        }
        if !port.loose_height {
            expect("a huge height", one(&|buffer| buffer.height = usize::MAX / 8), kvImageInvalidParameter as isize);
        }
        expect("a huge stride", one(&|buffer| buffer.rowBytes = usize::MAX / 2), kvImageInvalidParameter as isize);
        if let Some(code) = case.small_source.filter(|_| index < sources.len()) {
            expect("a narrow source", one(&|buffer| buffer.width = 1), code);
            expect("a low source", one(&|buffer| buffer.height = 1), code);
        }
    }

    let query = kvImageGetTempBufferSize as u32;
    for position in 0.. {
        let (sources, dests) = (&scene.sources[..], &scene.dests[..]);
        let counting = Args { sources, dests, flags: case.flags | query, until_null: Cell::new(Some(position)) };
        (case.call)(&counting);
        if counting.until_null.get().is_some() {
            break;
        }
        let args = Args { flags: case.flags, until_null: Cell::new(Some(position)), ..counting };
        expect(&format!("null pointer {position}"), (case.call)(&args), kvImageNullPointerArgument as isize);
    }

    for flag in (0..32).map(|bit| 1 << bit).filter(|flag| flag & case.accepted_flags == 0) {
        expect(&format!("flag {flag:#x}"), call_with(flag, &|_| {}), kvImageUnknownFlagsBit as isize);
    }

    let size = call_with(query, &|buffers| buffers.iter_mut().for_each(|buffer| buffer.data = null_mut()));
    assert!(if case.has_temp_buffer { (1..=4096).contains(&size) } else { size == 0 }, "{}: scratch {size}", case.name);
    expect("the size query", call_with(query, &|_| {}), size);

    let all_dests =
        |change: &dyn Fn(&mut vImage_Buffer)| call_with(0, &|all| all[sources.len()..].iter_mut().for_each(change));
    expect("zero width", all_dests(&|buffer| buffer.width = 0), 0);
    expect("zero height", all_dests(&|buffer| buffer.height = 0), 0);

    let ignored = case.accepted_flags & (kvImageHDRContent as u32 | kvImageNoAllocate as u32 | case::UNDEFINED_FLAGS);
    let flags = ignored | kvImageDoNotTile as u32 | kvImagePrintDiagnosticsToConsole as u32;
    assert!(case.run(&sources, &dests, flags) == case.run(&sources, &dests, 0), "{}: flags {flags:#x}", case.name);
}
