//! `make fuzz`: one export with generated arguments and layouts, at every SIMD level.
//!
//! AddressSanitizer watches the ends of each allocation, and every byte inside them is accounted for.

#![no_main]

mod converter;
mod memory;
mod objects;

use libfuzzer_sys::arbitrary::{Result, Unstructured};
use memory::Memory;
use std::sync::LazyLock;
use vimage::*;
use vimage_harness::cases::Entry;
use vimage_harness::dice::Mode;
use vimage_harness::{Case, Dice, Pixels, simd_level};

static ENTRIES: LazyLock<Vec<Entry>> = LazyLock::new(vimage_harness::cases::all);

/// Functions on integer pixels whose arithmetic is in floats, so that the levels may differ in a rounding.
const FLOAT_ARITHMETIC: [&str; 13] = [
    "AnyToAny",
    "Gamma",
    "Polynomial",
    "SepConvolve",
    "FloatKernel",
    "Richardson",
    "Scale",
    "MultiDim",
    "Perspective",
    "Yp10",
    "Cb10",
    "Yp16",
    "Cr16",
];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let input = &mut Unstructured::new(bytes);
    // The converter and the objects each get the share of many pixel functions.
    let index = input.int_in_range(0..=ENTRIES.len() + 250).expect("a range");
    match index.checked_sub(ENTRIES.len()) {
        None => pixel_function(&ENTRIES[index], input),
        Some(0) => buffer_init(input),
        Some(1..=75) => converter::format_pair(input),
        Some(76..=150) => converter::profile(input),
        Some(_) => objects::calls(input),
    }
    .ok();
});

/// What must be the same at every level.
#[derive(Clone, PartialEq)]
struct Outcome {
    codes: [isize; 2],
    integer_results: Vec<Pixels>,
}

fn pixel_function(entry: &Entry, input: &mut Unstructured<'_>) -> Result<()> {
    let (seed, mode) = (input.arbitrary::<u32>()?.into(), *input.choose(&[Mode::Wild, Mode::Varied])?);
    let size = match input.int_in_range(0..=7)? {
        0 => (input.int_in_range(1..=700)?, input.int_in_range(1..=2)?),
        1 => (input.int_in_range(1..=5)?, input.int_in_range(1..=140)?),
        _ => (input.int_in_range(1..=80)?, input.int_in_range(1..=7)?),
    };
    let (rest, case, mut first) = (input.bytes(input.len())?, entry.case(seed, mode), None);
    let rng = &mut Dice::new(seed, mode).rng;
    let (mut sources, dests) = case.generate(size, rng);
    if mode == Mode::Wild && rng.bool() {
        sources.iter_mut().for_each(|source| rng.fill(&mut source.bytes));
    }
    let expected = (mode == Mode::Varied).then(|| (case.reference)(&sources, &dests));
    for _ in (0..6).filter(|&level| switch_level(level)) {
        // Gamma objects and tables are made for the level in use.
        let case = entry.case(seed, mode);
        expected.as_ref().map(|expected| case.verify_against(expected, &sources, &dests));
        let outcome = at_one_level(&case, sources.clone(), dests.clone(), &mut Unstructured::new(rest))?;
        let same = *first.get_or_insert_with(|| outcome.clone()) == outcome;
        assert!(same, "{} at {size:?}: {} differs from scalar", case.name, simd_level());
    }
    Ok(())
}

fn at_one_level(
    case: &Case,
    mut sources: Vec<Pixels>,
    mut dests: Vec<Pixels>,
    input: &mut Unstructured<'_>,
) -> Result<Outcome> {
    let memory = Memory::new(&mut sources, &mut dests, input)?;
    let mut results = dests.clone();
    let packed: Vec<_> = results.iter_mut().map(Pixels::buffer_mut).collect();
    let code = case.invoke(&sources.iter().map(Pixels::buffer).collect::<Vec<_>>(), &packed, 0);
    let context = format!("{} on {}", case.name, simd_level());
    assert!(
        code != vimage_error_code::kvImageInternalError as isize && (code == 0 || results == dests),
        "{context}: {code}"
    );

    // Wherever the images lie, the call has the same outcome.
    let before = memory.contents();
    assert_eq!(case.invoke(&memory.sources, &memory.dests, 0), code, "{context}");
    assert!(
        if code == 0 {
            memory.holds(&results) && memory.differs_only_in_dests(&before)
        } else {
            memory.contents() == before
        },
        "{context}: {memory:?}"
    );

    let other_code = with_other_sizes_and_flags(case, &memory, input)?;
    let is_integer = case.sources.iter().chain(&case.dests).all(|port| !port.format.sample.is_float());
    // Warps sum bytes as integers, and wider samples as floats.
    let is_wide_warp = ["Shear", "Rotate_", "Affine"].iter().any(|name| case.name.contains(name))
        && case.dests[0].format.sample != vimage_harness::U8;
    let compared = is_integer && !is_wide_warp && !FLOAT_ARITHMETIC.iter().any(|name| case.name.contains(name));
    Ok(Outcome { codes: [code, other_code], integer_results: if compared { results } else { Vec::new() } })
}

/// The call may be refused, and otherwise stays inside the destinations.
fn with_other_sizes_and_flags(case: &Case, memory: &Memory, input: &mut Unstructured<'_>) -> Result<isize> {
    let mut buffers = [&memory.sources[..], &memory.dests].concat();
    for _ in 0..input.int_in_range(0..=3)? {
        let index = input.choose_index(buffers.len())?;
        let (width, height) =
            (input.int_in_range(0..=buffers[index].width)?, input.int_in_range(0..=buffers[index].height)?);
        buffers[index] = vImage_Buffer { width, height, ..buffers[index] };
    }
    let (flag, mut flags) = (|bit: u32| 1u32.checked_shl(bit).unwrap_or(0), 0);
    for _ in 0..input.int_in_range(0..=2)? {
        flags |= flag(input.int_in_range(0..=14)?) & !(vimage_flag::kvImagePrintDiagnosticsToConsole as u32);
    }
    let (before, (sources, dests)) = (memory.contents(), buffers.split_at(memory.sources.len()));
    let code = case.invoke(sources, dests, flags);
    let context = format!("{} on {} with flags {flags:#x}, code {code}, {buffers:?}", case.name, simd_level());
    assert!(code != vimage_error_code::kvImageInternalError as isize, "{context}");
    assert!(if code == 0 { memory.differs_only_in_dests(&before) } else { memory.contents() == before }, "{context}");
    Ok(code)
}

fn buffer_init(input: &mut Unstructured<'_>) -> Result<()> {
    unsafe extern "C" {
        fn free(memory: *mut std::ffi::c_void);
    }
    let mut side = || Ok(input.arbitrary::<usize>()? >> input.int_in_range(0..=63)?);
    let (height, width, bits): (usize, usize, u32) = (side()?, side()?, side()? as u32);
    let small = height.saturating_mul(width.saturating_mul(bits as usize).saturating_add(1 << 10)) < 1 << 24;
    let flags = if small { 0 } else { vimage_flag::kvImageNoAllocate as u32 };
    let mut buffer = vImage_Buffer { data: std::ptr::null_mut(), height: 0, width: 0, rowBytes: 0 };
    // SAFETY: the buffer is ours, and then so is what was allocated.
    unsafe {
        if vImageBuffer_Init(&mut buffer, height, width, bits, flags) >= 0 {
            assert!(buffer.rowBytes as u128 * 8 >= width as u128 * u128::from(bits));
            if small && height > 0 && buffer.rowBytes > 0 {
                buffer.data.write_bytes(0, height * buffer.rowBytes);
            }
            free(buffer.data);
        }
    }
    Ok(())
}
