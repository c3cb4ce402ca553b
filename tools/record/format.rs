//! A record is text: a heading, and then for each call its function, its seed and what came of it.

/// Then what was recorded. A later version must still read this one.
pub const HEADING: &str = "vimage record 1: ";

pub enum Outcome {
    Returned {
        fingerprint: u64,
        code: isize,
        planes: Vec<Vec<u8>>,
    },
    /// One word, such as `missing` or `crashed`.
    Failed(String),
}

pub struct Line {
    pub name: String,
    pub seed: u64,
    pub outcome: Outcome,
}

impl Line {
    pub fn text(&self) -> String {
        let hex =
            |plane: &Vec<u8>| " x".to_owned() + &plane.iter().map(|byte| format!("{byte:02x}")).collect::<String>();
        match &self.outcome {
            Outcome::Failed(how) => format!("{} {} {how}\n", self.name, self.seed),
            Outcome::Returned { fingerprint, code, planes } => {
                format!(
                    "{} {} {fingerprint} {code}{}\n",
                    self.name,
                    self.seed,
                    planes.iter().map(hex).collect::<String>()
                )
            }
        }
    }

    pub fn parse(text: &str) -> Option<Self> {
        let bytes = |word: &&str| {
            (1..word.len()).step_by(2).map(|at| u8::from_str_radix(word.get(at..at + 2)?, 16).ok()).collect()
        };
        let words: Vec<_> = text.split_whitespace().collect();
        let outcome = match words.get(2..)? {
            [how] => Outcome::Failed((*how).to_owned()),
            [fingerprint, code, planes @ ..] => Outcome::Returned {
                fingerprint: fingerprint.parse().ok()?,
                code: code.parse().ok()?,
                planes: planes.iter().map(bytes).collect::<Option<_>>()?,
            },
            [] => return None,
        };
        Some(Self { name: words[0].to_owned(), seed: words[1].parse().ok()?, outcome })
    }
}
