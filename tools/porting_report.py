"""List the vImage names that a binary or source folder uses, and which of them this library lacks.

The exit status is 1 if any is lacking. Binaries may be Mach-O, ELF or PE, and need no tools.
"""

import argparse
import re
import sys
from collections.abc import Iterator
from pathlib import Path

HEADER = Path(__file__).resolve().parent.parent / "include/vImage/vImage.h"
SOURCE_SUFFIXES = {".c", ".cc", ".cpp", ".cxx", ".h", ".hh", ".hpp", ".inl", ".m", ".mm", ".swift"}

NOT_CODE = re.compile(
    r"""//[^\n]*|/\*.*?\*/|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])'|#\s*(?:include|import)[^\n]*""", re.S
)
ANY_NAME = re.compile(r"\bk?vImage\w+")
# A call, a constant or a type. This leaves out a program's own variables, such as vImageSource.
API_NAME = re.compile(r"\b(?:vImage[A-Z]\w*(?=\s*\()|kvImage\w+|vImage_[A-Z]\w*|vImage\w+Ref\b)")
# A whole entry of a symbol table. Mach-O puts an underscore first.
SYMBOL = re.compile(rb"(?<![\w$])_?(k?vImage[A-Z]\w*|kvImage_\w+)\0")


def code_of(path: Path) -> str:
    return NOT_CODE.sub(" ", path.read_text(encoding="utf-8", errors="replace"))


def is_binary_code(path: Path) -> bool:
    with path.open("rb") as file:
        magic = file.read(4)
    return magic.startswith((b"\x7fELF", b"MZ", b"!<ar", b"\xca\xfe\xba", b"\xcf\xfa\xed\xfe", b"\xce\xfa\xed\xfe"))


def names_in(path: Path, provided: set[str]) -> Iterator[str]:
    if path.is_dir():
        for file in path.rglob("*"):
            if file.is_file() and (file.suffix.lower() in SOURCE_SUFFIXES or is_binary_code(file)):
                yield from names_in(file, provided)
    elif path.suffix.lower() in SOURCE_SUFFIXES:
        code = code_of(path)
        yield from API_NAME.findall(code)
        yield from provided.intersection(ANY_NAME.findall(code))
    else:
        yield from (name.decode() for name in SYMBOL.findall(path.read_bytes()))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("path", type=Path, help="a binary, a source file, or a folder of either")
    provided = set(ANY_NAME.findall(code_of(HEADER)))
    try:
        used = set(names_in(parser.parse_args().path, provided))
    except OSError as error:
        parser.error(str(error))
    for name in sorted(used, key=lambda name: (name not in provided, name)):
        print("provided" if name in provided else "LACKING ", name)
    print(f"{len(used)} vImage names used, {len(used - provided)} lacking")
    return int(bool(used - provided))


if __name__ == "__main__":
    sys.exit(main())
