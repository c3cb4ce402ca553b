"""Binaries, and the languages that are only read as text: Rust, Go, Zig and C#."""

import re
from pathlib import Path

from . import text
from .findings import Findings
from .library import APPLE_HEADER, Library

SUFFIXES = set(".rs .go .zig .cs".split())
BINARY_MAGIC = (b"\x7fELF", b"MZ", b"\x64\x86", b"!<ar", b"\xca\xfe\xba", b"\xcf\xfa\xed\xfe", b"\xce\xfa\xed\xfe")
# A whole entry of a symbol table. Mach-O puts an underscore first.
SYMBOL = re.compile(rb"(?<![\w$])_?([A-Za-z]\w+)(?=\0)")
DECLARATIONS = re.compile(r"\bextern\b(?:[^;{]*;|\s*\{[^{}]*\})")


def is_binary_code(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(4).startswith(BINARY_MAGIC)


def add_names(names: set[str], own: set[str], has_headers: bool, library: Library, findings: Findings) -> None:
    """`names` are Apple's, and `own` are those that the program defines."""
    for name in names:
        if not has_headers and name in library.only_in_headers and name not in own:
            verdict = "LACKING"
        elif name in library.default:
            verdict = "provided"
        elif name in library.opt_in:
            verdict = "opt-in" if has_headers or name in library.prefixed else "provided"
        elif name in own:
            continue
        else:
            verdict = "LACKING"
        findings.add(name, verdict)
        if verdict == "opt-in":
            findings.packages.add("vimage-apple" if has_headers else "vimage-apple-names")
    if any(map(library.is_vimage, names)):
        findings.packages.add("vimage")


def add_symbols(symbols: set[str], library: Library, findings: Findings) -> None:
    """What a C file with vImage code asks of the linker or the loader."""
    add_names(library.apple_names(symbols, True), set(), False, library, findings)


def examine_binary(path: Path, library: Library, findings: Findings) -> None:
    symbols = {name.decode() for name in SYMBOL.findall(path.read_bytes())}
    names = library.apple_names(symbols, any(map(library.is_vimage, symbols)))
    add_names(names, set(), False, library, findings)


def examine_sources(texts: dict[Path, str], library: Library, findings: Findings) -> None:
    sources = {path: text.with_cgo_as_code(source) for path, source in texts.items()}
    # A binding declares Apple's functions in the way that it would declare its own.
    bodies = (DECLARATIONS.sub(" ", text.blanked(source)) for source in sources.values())
    own = {name for body in bodies for name in text.definitions(body)}
    users = {path for path, source in sources.items() if library.uses_vimage(source)}
    for path, source in sources.items():
        headers = set(filter(APPLE_HEADER.fullmatch, text.includes(source)))
        words = text.words(text.blanked(source))
        # A binding often declares the companions in a file of their own.
        companions = words & library.prefixed - own if users else set()
        add_names(library.apple_names(words, path in users) | companions, own, bool(headers), library, findings)
        if path in users:
            findings.unchecked[str(path)] = "files in this language are not compiled"
            for header in headers:
                findings.add(f"<{header}>", verdict := library.verdict_on_header(header))
                findings.packages.add("vimage-apple" if verdict == "opt-in" else "vimage")
            findings.guards |= {
                f"{path}:{number}": guard for number, guard in text.guards(texts[path], library.is_vimage)
            }
            if path.name.endswith("_darwin.go"):
                findings.guards[str(path)] = "the name of the file"
