//! `make record` and `make compare`: another vImage's results for the harness's cases, beside ours.

mod compare;
mod format;
mod record;

use std::error::Error;
use vimage_harness::cases::Entry;
use vimage_harness::dice::Mode;
use vimage_harness::{Case, Dice, Pixels};

type Result<T = ()> = std::result::Result<T, Box<dyn Error>>;

const SEEDS: u64 = 10;

/// One call, which is the same on every machine.
struct Trial {
    case: Case,
    sources: Vec<Pixels>,
    dests: Vec<Pixels>,
}

impl Trial {
    fn new(entry: &Entry, seed: u64) -> Self {
        let case = entry.case(seed, if seed == 0 { Mode::Typical } else { Mode::Varied });
        let size = [(18, 6), (7, 9)][seed as usize % 2];
        let (sources, dests) = case.generate(size, &mut Dice::new(seed, Mode::Varied).rng);
        Self { case, sources, dests }
    }

    /// What a record holds for this call, which is the same in every release.
    fn fingerprint(&self) -> u64 {
        let hash = self.hash();
        let released = |line: &str| match line.split(' ').collect::<Vec<_>>()[..] {
            [_, _, released, current] if current.parse() == Ok(hash) => released.parse().ok(),
            _ => None,
        };
        include_str!("corrected.txt").lines().find_map(released).unwrap_or(hash)
    }

    /// It changes with the inputs, and through the reference with the arguments.
    fn hash(&self) -> u64 {
        let inputs =
            self.sources.iter().chain(&self.dests).flat_map(|pixels| pixels.bytes.iter().map(|&byte| u64::from(byte)));
        // Only the middle of a number that is allowed, and coarsely, since platforms differ in their last bits.
        let expected = (self.case.reference)(&self.sources, &self.dests).concat();
        let middles =
            expected.iter().map(|allowed| ((allowed.low + allowed.high) * 8.0 + 0.37).clamp(-1e7, 1e7) as i64 as u64);
        inputs.chain(middles).fold(0, |hash, value| (hash ^ value).wrapping_mul(0x100_0000_01B3).rotate_left(5))
    }

    fn run(&self) -> (isize, Vec<Pixels>) {
        let mut results = self.dests.clone();
        let sources: Vec<_> = self.sources.iter().map(Pixels::buffer).collect();
        let dests: Vec<_> = results.iter_mut().map(Pixels::buffer_mut).collect();
        (self.case.invoke(&sources, &dests, 0), results)
    }
}

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let outcome = match &arguments[..] {
        [verb, file, libraries @ ..] if verb == "record" => record::all(file, libraries),
        [verb, name, seed, libraries @ ..] if verb == "one" => record::one(name, seed, libraries),
        [verb, file] if verb == "compare" => compare::print(file),
        _ => Err("usage: record FILE [LIBRARY...] | compare FILE".into()),
    };
    if let Err(error) = outcome {
        eprintln!("error: {error}");
        std::process::exit(2);
    }
}
