//! A result has the same bits wherever its images lie, and nothing else is touched.

use super::scene::{Layout, Scene, read, write};
use crate::api::vImage_Buffer;
use crate::*;
use fastrand::Rng;

/// Two blocks and a tail.
const SIZE: Size = (139, 6);

pub fn check(case: &Case, rng: &mut Rng) {
    let (sources, dests) = case.generate(SIZE, rng);
    let results = case.verify(&sources, &dests);
    for layout in [Layout::Odd, Layout::Flipped] {
        Scene::apart(&sources, &dests, layout).expect_results(case, &results, &format!("{layout:?}"));
    }
    overlapping(case, &sources, &dests, &results);
    zero_strides(case, &sources, &dests, &results);
    single_row(case, rng);
    if case.crops {
        larger_sources(case, &dests, rng);
    }
}

/// Every width up to past two blocks, apart and in place. At SSE and under an emulator, the
/// widths stop past two vectors, and past one of the 64-pixel blocks that some filters have at every level.
pub fn between_guard_pages(case: &Case, rng: &mut Rng) {
    let widest = if simd_level().starts_with("sse") { 67 } else { effort(131, 67) };
    for width in 1..=widest {
        let (sources, dests) = case.generate((width, if width < 70 { 2 + width % 2 } else { 2 }), rng);
        let results = case.verify(&sources, &dests);
        for layout in [Layout::RowsEndAtGuards, Layout::RowsStartAtGuards] {
            Scene::apart(&sources, &dests, layout).expect_results(case, &results, &format!("{layout:?}"));
            in_place(case, (&sources, &dests), &results, layout);
        }
    }
}

/// At one size, such as one that reaches a kernel for wide rows.
pub fn at_size(case: &Case, size: Size, rng: &mut Rng) {
    let (sources, dests) = case.generate(size, rng);
    let results = case.verify(&sources, &dests);
    for layout in [Layout::RowsEndAtGuards, Layout::RowsStartAtGuards, Layout::Flipped] {
        Scene::apart(&sources, &dests, layout).expect_results(case, &results, &format!("{layout:?}"));
    }
    in_place(case, (&sources, &dests), &results, Layout::Odd);
    zero_strides(case, &sources, &dests, &results);
}

/// Images with more rows than the drivers keep in scratch at once: narrower than a block, and with a block that steps back.
pub fn many_rows(case: &Case, rng: &mut Rng) {
    for size in [(7, effort(1300, 300)), (67, effort(300, 80))] {
        let (sources, dests) = case.generate(size, rng);
        let results = case.run(&sources, &dests, 0);
        Scene::apart(&sources, &dests, Layout::Padded).expect_results(case, &results, "padded");
        in_place(case, (&sources, &dests), &results, Layout::Odd);
    }
}

/// With the rows of the first source and the first destination starting at the same addresses.
fn in_place(case: &Case, (sources, dests): (&[Pixels], &[Pixels]), results: &[Pixels], layout: Layout) {
    let (Some(source), dest) = (sources.first(), &dests[0]) else { return };
    let mut scene = Scene::apart(sources, dests, layout);
    let size = (source.row_bytes().max(dest.row_bytes()), source.height.max(dest.height));
    let vImage_Buffer { data, rowBytes, .. } = scene.place(&Pixels::zeroed(U8, size), layout);
    scene.sources[0] = vImage_Buffer { data, rowBytes, ..source.buffer() };
    scene.dests[0] = vImage_Buffer { data, rowBytes, ..dest.buffer() };
    write(&scene.sources[0], source);
    expect_despite_overlap(case, &scene, (sources, dests), results, &format!("in place, {layout:?}"));
}

/// Where a destination keeps some of its bits, those are now a source's, and the results differ from `results`.
fn expect_despite_overlap(
    case: &Case,
    scene: &Scene,
    (sources, dests): (&[Pixels], &[Pixels]),
    results: &[Pixels],
    what: &str,
) {
    if !case.keeps_dest_bits {
        return scene.expect_results(case, results, what);
    }
    let mut before = dests.to_vec();
    scene.dests.iter().zip(&mut before).for_each(|(buffer, pixels)| read(buffer, pixels));
    scene.expect_results(case, &case.run(sources, &before, 0), what);
}

fn overlapping(case: &Case, sources: &[Pixels], dests: &[Pixels], results: &[Pixels]) {
    for (s, source) in sources.iter().enumerate().take(4) {
        // Every source with one destination, and so every destination with some source.
        let d = (s + 1) % dests.len();
        let dest = &dests[d];
        let (narrow, pixel) = (dest.row_bytes() as isize, dest.format.bytes() as isize);
        let wide = (source.row_bytes() + dest.row_bytes()) as isize + 8;
        let rows = source.height.max(dest.height) as isize;
        let arrangements = [
            ("in place", wide, 0, wide),
            ("in place, flipped", -wide, 0, -wide),
            ("in place, packed", source.row_bytes() as isize, 0, narrow),
            ("in place, compacting", wide, 0, narrow),
            ("in place, spreading", wide, 0, wide + 5),
            ("a pixel right", wide, pixel, wide),
            ("a byte left", wide, -1, wide),
            ("a row down", wide, wide, wide),
            ("a row up", wide, -wide, wide),
            ("upside down", wide, (dest.height as isize - 1) * wide, -wide),
            ("side by side", wide, source.row_bytes() as isize, wide),
        ];
        for (what, source_stride, shift, dest_stride) in arrangements {
            let mut scene = Scene::apart(sources, dests, Layout::Odd);
            let reach = (rows + 2) * (wide + 5);
            let origin = scene.allocate(2 * reach as usize).0.wrapping_offset(reach);
            scene.sources[s] =
                vImage_Buffer { data: origin.cast(), rowBytes: source_stride as usize, ..source.buffer() };
            let data = origin.wrapping_offset(shift).cast();
            scene.dests[d] = vImage_Buffer { data, rowBytes: dest_stride as usize, ..dest.buffer() };
            write(&scene.sources[s], source);
            expect_despite_overlap(
                case,
                &scene,
                (sources, dests),
                results,
                &format!("source {s} and destination {d} {what}"),
            );
        }
    }
}

fn zero_strides(case: &Case, sources: &[Pixels], dests: &[Pixels], results: &[Pixels]) {
    for (index, source) in sources.iter().enumerate().take(4) {
        let mut repeated = sources.to_vec();
        repeated[index].bytes = source.row(0).repeat(source.height);
        let mut scene = Scene::apart(&repeated, dests, Layout::Odd);
        scene.sources[index] = scene.place(&repeated[index], Layout::OneRow);
        scene.expect_results(case, &case.run(&repeated, dests, 0), "a source with rowBytes 0");
    }
    if !sources.is_empty() {
        let mut scene = Scene::apart(sources, dests, Layout::Odd);
        scene.dests[0] = scene.place(&dests[0], Layout::OneRow);
        scene.expect_results(case, results, "a destination with rowBytes 0");
    }
}

fn single_row(case: &Case, rng: &mut Rng) {
    let (sources, dests) = case.generate((SIZE.0, 1), rng);
    let mut scene = Scene::apart(&sources, &dests, Layout::RowsEndAtGuards);
    let buffers = scene.sources.iter_mut().zip(&sources).chain(scene.dests.iter_mut().zip(&dests));
    for (buffer, pixels) in buffers.filter(|(buffer, _)| buffer.height == 1) {
        buffer.rowBytes = pixels.format.bytes();
    }
    scene.expect_results(case, &case.verify(&sources, &dests), "one row with the rowBytes of one pixel");
}

fn larger_sources(case: &Case, dests: &[Pixels], rng: &mut Rng) {
    let (larger, _) = case.generate((SIZE.0 + 6, SIZE.1 + 2), rng);
    let cropped: Vec<_> =
        larger.iter().zip(&case.sources).map(|(pixels, port)| pixels.crop((port.size)(SIZE))).collect();
    Scene::apart(&larger, dests, Layout::Odd).expect_results(case, &case.run(&cropped, dests, 0), "larger sources");
}
