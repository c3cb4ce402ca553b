//! The kernels that take pixels apart into planes of floats, and put them together. All work on whole blocks.

use super::scale::{Reading, Writing};
use crate::engine::image::paired_blocks;
use crate::engine::samples::pixel::{F16, Sample};
use crate::simd::prelude::*;
use crate::simd::{Input, Output};

/// Reverses the bytes of each sample of `size`, which is 2 or 4.
pub fn swap_bytes(from: Input<'_>, to: Output<'_>, size: usize) {
    dispatch!(simd => swap_bytes_on(simd, from, to, size == 4));
}

#[inline(always)]
fn swap_bytes_on<S: Isa>(simd: S, from: Input<'_>, to: Output<'_>, has_four: bool) {
    for (_, from, to) in paired_blocks(from, to, [S::BYTES; 2]) {
        let halves: S::u16s = from.vector(simd, 0);
        let words: S::u32s = ((halves << 8) | (halves >> 8)).bitcast();
        to.set_vector::<S, _>(0, if has_four { (words << 16) | (words >> 16) } else { words });
    }
}

/// From pixels of a float for each of `planes`.
pub fn split(pixels: Input<'_>, planes: &[Output<'_>]) {
    match *planes {
        [a] => a.copy_from(pixels),
        [a, b] => dispatch!(simd => split_on(simd, pixels, [a, b])),
        [a, b, c] => dispatch!(shuffles_bytes: true, simd => split_on(simd, pixels, [a, b, c])),
        [a, b, c, d] => dispatch!(simd => split_on(simd, pixels, [a, b, c, d])),
        _ => {
            (0..pixels.len() / 4).for_each(|at| planes[at % planes.len()].set(at / planes.len(), pixels.get::<u32>(at)))
        }
    }
}

#[inline(always)]
fn split_on<S: Isa, const N: usize>(simd: S, pixels: Input<'_>, mut planes: [Output<'_>; N]) {
    let count = pixels.len() / (N * S::BYTES);
    for plane in &mut planes {
        *plane = plane.part(0, count * S::BYTES);
    }
    for (index, pixels) in pixels.windows(N * S::BYTES, N * S::BYTES, count).enumerate() {
        let channels = load_channels::<S, 4, N>(simd, pixels);
        for channel in 0..N {
            planes[channel].set_vector::<S, _>(index, channels[channel]);
        }
    }
}

/// The reverse of `split`.
pub fn merge(planes: &[Input<'_>], pixels: Output<'_>) {
    match *planes {
        [a] => pixels.copy_from(a),
        [a, b] => dispatch!(simd => merge_on(simd, [a, b], pixels)),
        [a, b, c] => dispatch!(shuffles_bytes: true, simd => merge_on(simd, [a, b, c], pixels)),
        [a, b, c, d] => dispatch!(simd => merge_on(simd, [a, b, c, d], pixels)),
        _ => {
            (0..pixels.len() / 4).for_each(|at| pixels.set(at, planes[at % planes.len()].get::<u32>(at / planes.len())))
        }
    }
}

#[inline(always)]
fn merge_on<S: Isa, const N: usize>(simd: S, mut planes: [Input<'_>; N], pixels: Output<'_>) {
    let count = pixels.len() / (N * S::BYTES);
    for plane in &mut planes {
        *plane = plane.part(0, count * S::BYTES);
    }
    for index in 0..count {
        store_channels::<S, 4, N>(four!(i => planes[i % N].vector(simd, index)), pixels.vectors::<S>(index, N));
    }
}

/// As `split`, from four halves.
pub fn split_halves(pixels: Input<'_>, planes: [Output<'_>; 4]) {
    dispatch!(simd => split_halves_on(simd, pixels, planes));
}

#[inline(always)]
fn split_halves_on<S: Isa>(simd: S, pixels: Input<'_>, planes: [Output<'_>; 4]) {
    let count = pixels.len() / (2 * S::BYTES);
    let planes = four!(i => planes[i].part(0, count * S::BYTES));
    for (index, pixels) in pixels.windows(2 * S::BYTES, 2 * S::BYTES, count).enumerate() {
        let mut floats = [0f32; 64];
        f32::store::<S>(F16::load(simd, pixels), Output::of(&mut floats));
        let channels = load_channels::<S, 4, 4>(simd, Input::of(&floats).part(0, 4 * S::BYTES));
        for channel in 0..4 {
            planes[channel].set_vector::<S, _>(index, channels[channel]);
        }
    }
}

/// The reverse of `split_halves`.
pub fn merge_halves(planes: [Input<'_>; 4], pixels: Output<'_>) {
    dispatch!(simd => merge_halves_on(simd, planes, pixels));
}

#[inline(always)]
fn merge_halves_on<S: Isa>(simd: S, planes: [Input<'_>; 4], pixels: Output<'_>) {
    let count = pixels.len() / (2 * S::BYTES);
    let planes = four!(i => planes[i].part(0, count * S::BYTES));
    for index in 0..count {
        let floats = interleave_four::<S, 4>(four!(i => planes[i].vector(simd, index)));
        F16::store::<S>(four!(i => floats[i].bitcast()), pixels.vectors::<S>(index, 2));
    }
}

/// Some bits of a word.
#[derive(Clone, Copy)]
pub struct Bits {
    pub shift: u32,
    pub mask: u32,
}

/// One field of words of `size` bytes.
pub fn read_field(words: Input<'_>, size: usize, bits: Bits, reading: Reading, plane: Output<'_>) {
    match size {
        1 => dispatch!(simd => read_field_on::<_, 1>(simd, words, bits, reading, plane)),
        2 => dispatch!(simd => read_field_on::<_, 2>(simd, words, bits, reading, plane)),
        _ => dispatch!(simd => read_field_on::<_, 4>(simd, words, bits, reading, plane)),
    }
}

#[inline(always)]
fn read_field_on<S: Isa, const SIZE: usize>(
    simd: S,
    words: Input<'_>,
    Bits { shift, mask }: Bits,
    reading: Reading,
    plane: Output<'_>,
) {
    for (index, words) in words.windows(SIZE * S::BYTES, SIZE * S::BYTES, words.len() / (SIZE * S::BYTES)).enumerate() {
        let fields: [S::i32s; 4] = match const { SIZE } {
            1 => load_u8_as_i32(simd, words),
            2 => load_u16_as_i32(simd, words),
            _ => four!(i => words.vector(simd, i)),
        };
        let fields = if SIZE == 1 { fields } else { four!(i => (fields[i] >> (shift & 31)) & mask.cast_signed()) };
        f32::store::<S>(four!(i => reading.of(fields[i].to_float::<S::f32s>())), plane.vectors::<S>(index, 4));
    }
}

/// Words of `size` bytes, from a plane for each field and its lowest bit. Their other bits are those of `constant`.
pub fn write_fields(fields: &[(Input<'_>, Writing, u32)], constant: u32, words: Output<'_>, size: usize) {
    match size {
        1 => dispatch!(simd => write_fields_on::<_, 1>(simd, fields, constant, words)),
        2 => dispatch!(simd => write_fields_on::<_, 2>(simd, fields, constant, words)),
        _ => dispatch!(simd => write_fields_on::<_, 4>(simd, fields, constant, words)),
    }
}

#[inline(always)]
fn write_fields_on<S: Isa, const SIZE: usize>(
    simd: S,
    fields: &[(Input<'_>, Writing, u32)],
    constant: u32,
    words: Output<'_>,
) {
    for index in 0..words.len() / (SIZE * S::BYTES) {
        let mut sums = [S::i32s::splat(simd, constant.cast_signed()); 4];
        for &(plane, writing, shift) in fields {
            let values = f32::load(simd, plane.block(index, 4 * S::BYTES));
            sums = four!(i => sums[i] | (round_to_i32::<S>(writing.of::<S>(values[i])) << (shift & 31)));
        }
        let ([a, b, c, d], words) = (sums, words.vectors::<S>(index, SIZE));
        match const { SIZE } {
            1 => words.set_vector::<S, _>(0, pack_i32_to_u8::<S>(sums)),
            2 => words.set_vectors::<S, _, 2>([pack_i32_to_u16::<S>(a, b), pack_i32_to_u16::<S>(c, d)]),
            _ => words.set_vectors::<S, _, 4>(sums),
        }
    }
}
