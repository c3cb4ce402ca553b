//! Prints each function's largest difference between a record and this library.

use crate::format::{HEADING, Line, Outcome};
use crate::{Result, Trial};
use std::collections::BTreeMap;
use vimage_harness::cases::{self, Entry};
use vimage_harness::{Expect, Pixels};

/// In the destination's own units. NaN against a number is infinite.
fn largest_difference(ours: &Pixels, theirs: &[u8]) -> f64 {
    let difference = |(ours, theirs): (f64, f64)| match (ours - theirs).abs() {
        _ if ours == theirs || (ours.is_nan() && theirs.is_nan()) => 0.0,
        distance if distance.is_nan() => f64::INFINITY,
        distance => distance,
    };
    let theirs = Pixels { bytes: theirs.to_vec(), ..ours.clone() };
    ours.values().into_iter().zip(theirs.values()).map(difference).fold(0.0, f64::max)
}

/// Whether each sample that differs from the record's is still one that the naive reference allows.
fn differs_only_by_rounding(ours: &Pixels, theirs: &[u8], allowed: &[Expect]) -> bool {
    let theirs = Pixels { bytes: theirs.to_vec(), ..ours.clone() };
    let samples = ours.values().into_iter().zip(theirs.values());
    samples
        .zip(allowed)
        .all(|((ours, theirs), allowed)| ours == theirs || (allowed.allows(ours) && allowed.allows(theirs)))
}

/// The largest difference and whether rounding explains it, or else why there is none.
fn difference(entry: Option<&Entry>, line: &Line) -> std::result::Result<(f64, bool), String> {
    let (fingerprint, code, planes) = match &line.outcome {
        Outcome::Returned { fingerprint, code, planes } => (*fingerprint, *code, planes),
        Outcome::Failed(how) => return Err(how.clone()),
    };
    let changed = || "recorded with other inputs".to_owned();
    let trial = entry
        .map(|entry| Trial::new(entry, line.seed))
        .filter(|trial| trial.fingerprint() == fingerprint)
        .ok_or_else(changed)?;
    match trial.run() {
        (own_code, _) if own_code != code => Err(format!("returned {code}")),
        (_, ours) if !ours.iter().map(|pixels| pixels.bytes.len()).eq(planes.iter().map(Vec::len)) => {
            Err("cut short".to_owned())
        }
        (_, ours) => {
            let both = || ours.iter().zip(planes);
            let largest = both().map(|(ours, theirs)| largest_difference(ours, theirs)).fold(0.0, f64::max);
            let is_rounding = largest == 0.0
                || both()
                    .zip((trial.case.reference)(&trial.sources, &trial.dests))
                    .all(|((ours, theirs), allowed)| differs_only_by_rounding(ours, theirs, &allowed));
            Ok((largest, is_rounding))
        }
    }
}

pub fn print(file: &str) -> Result {
    let text = std::fs::read_to_string(file).map_err(|error| format!("{file}: {error}"))?;
    let (origin, body) = text
        .strip_prefix(HEADING)
        .and_then(|rest| rest.split_once('\n'))
        .ok_or_else(|| format!("{file} is no record of version 1"))?;
    let parse = |(line, number): (&str, usize)| Line::parse(line).ok_or_else(|| format!("{file}:{number} is damaged"));
    let lines = body.lines().zip(2..).map(parse).collect::<std::result::Result<Vec<_>, _>>()?;
    let (entries, mut counts, mut beyond_rounding) = (cases::all(), [0; 3], 0);
    println!("The largest difference from {origin}, in each destination's units");
    for calls in lines.chunk_by(|first, second| first.name == second.name) {
        let entry = entries.iter().find(|entry| entry.name == calls[0].name);
        let (mut largest, mut others) = (None, BTreeMap::<String, usize>::new());
        for line in calls {
            match difference(entry, line) {
                Ok((difference, is_rounding)) => {
                    largest = Some(difference.max(largest.unwrap_or(0.0)));
                    if !is_rounding {
                        *others.entry("beyond rounding".to_owned()).or_default() += 1;
                    }
                }
                Err(why) => *others.entry(why).or_default() += 1,
            }
        }
        counts[if others.contains_key("missing") {
            2
        } else {
            usize::from(largest != Some(0.0) || !others.is_empty())
        }] += 1;
        beyond_rounding += usize::from(!others.is_empty() && !others.contains_key("missing"));
        let figure = largest.map_or("-".to_owned(), |largest| {
            if largest.fract() == 0.0 && largest < 1e6 { largest.to_string() } else { format!("{largest:.2e}") }
        });
        let remarks: String =
            others.iter().map(|(why, count)| format!("  {why} in {count} of {}", calls.len())).collect();
        println!("{:64} {figure:>9}{remarks}", calls[0].name);
    }
    println!("{beyond_rounding} differ by more than rounding, with this library at {}", vimage_harness::simd_level());
    println!("{} the same, {} different, {} missing", counts[0], counts[1], counts[2]);
    Ok(())
}
