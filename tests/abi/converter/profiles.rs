//! ICC data is untrusted. `c-tests/profiles` has real profiles, and checks their colours.

use vimage_harness::Dice;
use vimage_harness::cases::converter::profile::*;
use vimage_harness::dice::Mode;

#[test]
fn a_cut_profile_serves_only_the_conversions_that_it_still_has() {
    for seed in 0..60 {
        let mut profile = random(&mut Dice::new(seed, Mode::Varied));
        let (whole, has_tables) = (profile.len(), &profile[132..136] == b"A2B0");
        // The table from the device comes first, and ends where the other starts.
        let first_end =
            if has_tables { u32::from_be_bytes(*profile[148..].first_chunk().unwrap()) as usize } else { whole };
        assert_eq!(conversions(&profile), Some(4), "seed {seed}");
        for len in (0..whole - 3).rev().filter(|len| !(first_end - 3..first_end).contains(len)) {
            let expected = (len >= first_end).then_some(2);
            assert_eq!(conversions(&profile[..len]), expected, "seed {seed}, {len} bytes");
            // Also with a header that admits to it.
            profile[..4].copy_from_slice(&(len as u32).to_be_bytes());
            assert_eq!(conversions(&profile[..len]), expected, "seed {seed}, {len} bytes");
        }
    }
}

#[test]
fn a_damaged_profile_is_refused_or_converts() {
    let outcome = |seed: u64| {
        let dice = &mut Dice::new(seed, Mode::Varied);
        let mut profile = random(dice);
        damage(&mut profile, &mut dice.rng);
        conversions(&profile)
    };
    let refused = (0..2000).filter(|&seed| outcome(seed).is_none()).count();
    assert!((100..1800).contains(&refused), "{refused}");
}

#[test]
fn profiles_are_read_up_to_the_limits() {
    let grey = |entries: usize, others: usize, padding: usize| {
        let tags = [vec![("kTRC", sampled_curve(entries))], vec![("zzzz", vec![0; padding]); others]];
        conversions(&assemble("GRAYXYZ ", &tags.concat()))
    };
    assert_eq!([grey(65_536, 0, 0), grey(65_537, 0, 0)], [Some(4), None]);
    assert_eq!([grey(2, 1023, 8), grey(2, 1024, 8)], [Some(4), None]);
    assert_eq!([grey(2, 1, (32 << 20) - 172), grey(2, 1, (32 << 20) - 171)], [Some(4), None]);
    let rng = &mut Dice::new(0, Mode::Varied).rng;
    let mut rgb = |side: u8| conversions(&assemble("RGB Lab ", &[("A2B0", old_table([3, 3], side, 1, rng))]));
    assert_eq!([rgb(149), rgb(150)], [Some(2), None]);
}
