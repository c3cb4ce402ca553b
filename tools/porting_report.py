#!/usr/bin/env python3
"""Say whether a program will build with vimage, and with which flags.

It lists the Apple names and includes in use, the guards around the vImage code, and the flags. It reads C, C++,
Objective-C, Swift, Rust, Go, Zig and C#, and Mach-O, ELF and PE binaries. Where a compiler is installed, it compiles the
C, C++, Objective-C and Swift files with the flags that it advises. The exit status is 1 if anything is lacking or fails
to compile.
"""

import argparse
import os
import sys
from pathlib import Path

# The checkout, or the prefix of an installation, which has the rest of this program under share/vimage.
ROOT = Path(__file__).resolve().parent.parent
sys.path.append(str(ROOT / "share/vimage"))
sys.dont_write_bytecode = True

from porting import bindings, c_family, swift, text  # noqa: E402
from porting.findings import Findings  # noqa: E402
from porting.library import Library  # noqa: E402

NOT_CODE = set(".md .txt .rst .html .json .yml .yaml .xml .plist .pbxproj .csv .tsv .log .cmake .patch .diff".split())


def files_in(path: Path) -> list[Path]:
    """A folder's files, without those in hidden folders such as .git."""
    if not path.is_dir():
        return [path]
    files = (file for file in path.rglob("*") if file.is_file())
    return sorted(file for file in files if not any(part.startswith(".") for part in file.relative_to(path).parts))


def read(files: list[Path], suffixes: set[str]) -> dict[Path, str]:
    return {
        file: file.read_text(encoding="utf-8", errors="replace") for file in files if file.suffix.lower() in suffixes
    }


def headers_reached(texts: dict[Path, str]) -> dict[Path, str]:
    """The headers that the files reach by relative paths, such as "../config.h", even outside the paths given."""
    found, waiting, seen = dict[Path, str](), list(texts.items()), {file.resolve() for file in texts}
    while waiting:
        includer, source = waiting.pop()
        for header in (Path(os.path.normpath(includer.parent / name)) for name in text.includes(source)):
            if header.resolve() not in seen and header.is_file():
                seen.add(header.resolve())
                found |= (new := read([header], c_family.SUFFIXES))
                waiting += new.items()
    return found


def is_other_code(file: Path) -> bool:
    """Whether a file in a language that is not read mentions vImage. Of those without a suffix, only scripts count."""
    if file.suffix.lower() in NOT_CODE:
        return False
    content = file.read_bytes()
    return b"vImage" in content and (bool(file.suffix) or content.startswith(b"#!"))


def examine(paths: list[Path]) -> Findings:
    library, findings = Library.read(ROOT), Findings()
    files = [file for path in paths for file in files_in(path)]
    c_texts = read(files, c_family.SUFFIXES)
    # A file that is named alone still needs the headers beside it.
    beside = [header for path in paths if path in c_texts for header in path.parent.iterdir() if header.is_file()]
    known = read(beside, c_family.HEADERS) | c_texts
    known |= headers_reached(known)
    texts = {file.resolve(): source for file, source in known.items()}
    shown = {file.resolve(): str(file) for file in known}
    c_family.Sources(library, texts, shown, findings).examine([file.resolve() for file in c_texts])
    swift.examine(read(files, {".swift"}), library, findings)
    bindings.examine_sources(read(files, bindings.SUFFIXES), library, findings)
    for file in files:
        if file.suffix.lower() in c_family.SUFFIXES | bindings.SUFFIXES | {".swift"}:
            continue
        if bindings.is_binary_code(file):
            bindings.examine_binary(file, library, findings)
        elif file in paths or is_other_code(file):
            findings.unread.append(str(file))
    return findings


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", type=Path, nargs="+", metavar="path", help="a binary, a source file or a folder")
    try:
        findings = examine(parser.parse_args().paths)
    except OSError as error:
        parser.error(str(error))
    print(*findings.lines(), sep="\n")
    return int(findings.is_blocked())


if __name__ == "__main__":
    sys.exit(main())
