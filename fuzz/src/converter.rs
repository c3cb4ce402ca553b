//! Pairs of formats, and damaged ICC profiles.

use libfuzzer_sys::arbitrary::{Result, Unstructured};
use vimage::switch_level;
use vimage_harness::Dice;
use vimage_harness::cases::converter::{Conversion, profile};
use vimage_harness::dice::Mode;

/// The reference holds for ordinary pixels, and any bytes at all convert.
pub fn format_pair(input: &mut Unstructured<'_>) -> Result<()> {
    let dice = &mut Dice::new(input.arbitrary()?, Mode::Varied);
    let widest = if input.ratio(1, 16)? { 1700 } else { 40 };
    let (conversion, size) = (Conversion::random(dice), (input.int_in_range(1..=widest)?, input.int_in_range(1..=5)?));
    if switch_level(input.int_in_range(0..=5)?) {
        let mut sources = conversion.source.noise(size, &mut dice.rng);
        conversion.verify(&sources, size);
        sources.iter_mut().for_each(|plane| dice.rng.fill(&mut plane.bytes));
        conversion.run(&sources, size);
    }
    Ok(())
}

pub fn profile(input: &mut Unstructured<'_>) -> Result<()> {
    let dice = &mut Dice::new(input.arbitrary()?, Mode::Varied);
    let mut bytes = profile::random(dice);
    switch_level(input.int_in_range(0..=5)?);
    if input.arbitrary()? {
        profile::damage(&mut bytes, &mut dice.rng);
    }
    for _ in 0..input.int_in_range(0..=12)? {
        let at = input.choose_index(bytes.len())?;
        bytes[at] = input.arbitrary()?;
    }
    profile::conversions(&bytes);
    Ok(())
}
