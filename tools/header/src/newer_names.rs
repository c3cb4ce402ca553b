//! `VIMAGE_ONLY_0_2_NAMES` hides the names that version 0.2.0 lacked, since a program may have declared them itself.

const OLD_NAMES: &str = include_str!("../names-in-0.2.txt");
const APPLE_PREFIXES: [&str; 9] = ["CF", "CG", "CV", "kCF", "kCG", "kCV", "SInt", "UInt", "Float"];
const OPENING: &str = "#ifndef VIMAGE_ONLY_0_2_NAMES\n";

/// Whether C text has one of Apple's names, outside its comments, that version 0.2.0 lacked.
fn has_newer_name(text: &str) -> bool {
    let code = text.lines().filter(|line| !line.trim_start().starts_with(['/', '*']));
    code.flat_map(|line| line.split(|letter: char| !letter.is_alphanumeric() && letter != '_'))
        .map(|word| word.trim_start_matches("vimage_"))
        .filter(|word| APPLE_PREFIXES.iter().any(|prefix| word.starts_with(prefix)))
        .any(|name| !OLD_NAMES.split_whitespace().any(|old| old == name))
}

fn guarded(text: &str) -> String {
    format!("{OPENING}{}\n#endif /* newer */", text.trim_end())
}

/// A new constant must have an enum of its own, or the old ones beside it would be hidden too.
pub fn with_guards(header: &str) -> String {
    let guard = |item: &str| match () {
        () if !has_newer_name(item) => item.to_owned(),
        () if item.starts_with("#define") => {
            let (newer, older): (Vec<_>, Vec<_>) = item.lines().partition(|line| has_newer_name(line));
            format!("{}\n\n{}", older.join("\n"), guarded(&newer.join("\n")))
        }
        () => guarded(item),
    };
    let text = header.split("\n\n").map(guard).collect::<Vec<_>>().join("\n\n");
    text.replace(&format!("#endif /* newer */\n\n{OPENING}"), "\n").replace(" /* newer */", "")
}
