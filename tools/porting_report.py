#!/usr/bin/env python3
"""Say whether a program will build with vimage, and what to pass.

It lists the Apple names and includes in use, the guards around the vImage code, and the flags. It reads C, C++,
Objective-C, Swift, Rust and Go as text, without a compiler, and Mach-O, ELF and PE binaries. The exit status is 1 if
anything is lacking.
"""

import argparse
import re
import sys
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

# This holds in the checkout and in an installed tree.
INCLUDE = Path(__file__).resolve().parent.parent / "include"
SOURCE_SUFFIXES = set(".c .cc .cpp .cxx .h .hh .hpp .hxx .inc .inl .m .mm .swift .rs .go".split())
BINARY_MAGIC = (b"\x7fELF", b"MZ", b"\x64\x86", b"!<ar", b"\xca\xfe\xba", b"\xcf\xfa\xed\xfe", b"\xce\xfa\xed\xfe")

COMMENT_OR_STRING = re.compile(r"""//[^\n]*|/\*.*?\*/|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])'""", re.S)
CGO_PREAMBLE = re.compile(r'(?:/\*(?:(?!\*/).)*\*/|(?://[^\n]*\n)+)\s*(?=import\s+"C")', re.S)
INCLUDED = re.compile(r'^[ \t]*(?:#[ \t]*(?:include|import)[ \t]*[<"]([^>"\n]+)[>"]|@?import[ \t]+([A-Z]\w+))', re.M)
CONDITIONAL = re.compile(r"\s*#\s*(if|elif|elseif|else|endif)(?:n?def)?\b")
# A whole entry of a symbol table. Mach-O puts an underscore first.
SYMBOL = re.compile(rb"(?<![\w$])_?([A-Za-z]\w+)(?=\0)")
DEFINITION = re.compile(
    r"""(?:\#\s*define|\b(?:func|type|using|const|static|let|var))\s+(\w+)(?=\s*[(=:]|[ \t]+\d)
      | \#\s*define\s+(\w+)
      | \b(?:struct|class|enum|union)\s+(\w+)\s*[{:]
      | (?:\btypedef\b[^;{]*?|\})\s*\b(\w+)\s*;
      | \b(\w+)\s*=(?!=)
      | \b(\w+)\s*\((?:[^(){};]|\([^(){};]*\))*\)\s*(?:const\s*|noexcept\s*|->[^;{]*)*\{""",
    re.X,
)

# All of Apple's vImage functions that have no underscore are provided, so any other such name is the program's.
VIMAGE = re.compile(r"vImage[A-Z][A-Za-z0-9]*_[A-Z0-9]\w*|kvImage[A-Z_]\w*|vImage_[A-Z]\w*")
REST_OF_ACCELERATE = re.compile(
    r"""(?:vDSP|cblas|catlas|__CLPK|__LAPACK)_\w+ | BNNS\w+ | DSP(?:Double)?(?:Split)?Complex | FFTSetupD?
      | [sdcz](?:ge|sy|he|po|or|un|tr|gb|gt)[a-z]{2,3}_
      | vv(?:a?(?:sin|cos|tan)h?|atan2|sincos|exp2?|expm1|log(?:2|10|1p)?|pows?|r?sqrt|rec|div|floor|ceil|fabs)f?""",
    re.X,
)
OTHER_FRAMEWORKS = re.compile(r"k?(?:C[FGVM]|NS|UI|MTL|VT)[A-Z]\w*[a-z]\w*|k?IOSurface\w+|dispatch_\w+|mach_\w+")
APPLE_HEADER = re.compile(
    r"""(?:Accelerate|vImage|vecLib|Core[A-Z]\w+|[A-Z]\w+Kit|Foundation|Cocoa|Carbon|ApplicationServices|ImageIO
      |IOSurface|ColorSync|Metal\w*|QuartzCore|AVFoundation|VideoToolbox|mach|mach-o|dispatch|libkern|objc|simd|os)/.*
      | (?:TargetConditionals|Availability\w*|MacTypes)\.h""",
    re.X,
)
PLATFORM_LINE = re.compile(r"^\s*(?:#!?\[cfg|(?://)?\s*#cgo|//go:build|// \+build).*\b(?:macos|ios|apple|darwin)\b")
FROM_STAND_INS = re.compile(r"\b(?:TARGET_(?:OS|CPU|IPHONE)_|_*MAC_(?:OS_|\d))")


def blanked(text: str) -> str:
    """Without comments and strings, but with the same lines. A string that names a vImage function stays."""
    return COMMENT_OR_STRING.sub(
        lambda match: match[0] if VIMAGE.fullmatch(match[0].strip('"')) else " " + "\n" * match[0].count("\n"), text
    )


def declared_in(headers: Iterable[Path]) -> set[str]:
    """Functions, constants, types and macros, but not parameters and members."""
    code = "".join(blanked(header.read_text(encoding="utf-8")) for header in headers)
    return set(re.findall(r"\b(?:k?vImage|kRotate|kGamma|Pixel_|Resampling|GammaFunction|k?C[FGV][A-Z])\w*", code))


@dataclass
class Library:
    default: set[str]
    opt_in: set[str]
    # Exported with a prefix, which only the headers add.
    prefixed: set[str]

    @staticmethod
    def read() -> "Library":
        default, headers = declared_in([INCLUDE / "vImage/vImage.h"]) - {"vImage"}, list(INCLUDE.rglob("*.h"))
        text = "".join(header.read_text(encoding="utf-8") for header in headers)
        prefixed = set(re.findall(r"#define (\w+) vimage_\1\n", text))
        return Library(default, declared_in(headers) - default - {"vImage"}, prefixed)

    def is_vimage(self, name: str) -> bool:
        return name in self.default or bool(VIMAGE.fullmatch(name)) or (name in self.opt_in and "vImage" in name)


@dataclass
class Usage:
    library: Library
    names: set[str] = field(default_factory=set)
    # Those that are linked by name, without our headers.
    symbols: set[str] = field(default_factory=set)
    defined: set[str] = field(default_factory=set)
    includes: set[str] = field(default_factory=set)
    guards: dict[str, str] = field(default_factory=dict)

    def add_names(self, names: set[str], is_linked_by_name: bool) -> bool:
        """Apple's other frameworks count only beside vImage code. The answer is whether there is any."""
        found = {name for name in names if self.library.is_vimage(name)}
        patterns = [REST_OF_ACCELERATE, OTHER_FRAMEWORKS] if found else [REST_OF_ACCELERATE]
        others = {name for name in names if any(pattern.fullmatch(name) for pattern in patterns)}
        self.names |= found | others
        self.symbols |= found | others if is_linked_by_name else set()
        return bool(found)

    def add_source(self, path: Path) -> None:
        original = path.read_text(encoding="utf-8", errors="replace")
        text = CGO_PREAMBLE.sub(lambda match: re.sub(r"/\*|\*/|//", "  ", match[0]), original)
        without_comments = COMMENT_OR_STRING.sub(lambda match: match[0] if match[0][0] == '"' else " ", text)
        includes = {header or f"{module}/{module}.h" for header, module in INCLUDED.findall(without_comments)}
        code = blanked(text)
        has_vimage = self.add_names(set(re.findall(r"\w+", INCLUDED.sub(" ", code))), path.suffix == ".rs")
        self.defined |= {name for match in DEFINITION.findall(code) for name in match if name}
        if has_vimage or any(header.startswith(("Accelerate/", "vImage/")) for header in includes):
            self.includes |= {header for header in includes if APPLE_HEADER.fullmatch(header)}
            self.guards |= {f"{path}:{number}": guard for number, guard in sorted(self.guards_in(code, original))}
            if path.name.endswith("_darwin.go"):
                self.guards[str(path)] = "the name of the file"

    def guards_in(self, code: str, original: str) -> set[tuple[int, str]]:
        lines, enclosing = code.split("\n"), list[tuple[int, str] | None]()
        found = {(at, line.strip()) for at, line in enumerate(original.split("\n"), 1) if PLATFORM_LINE.match(line)}
        for number, line in enumerate(lines, 1):
            directive = CONDITIONAL.match(line)
            if not directive:
                if any(word == "Accelerate" or self.library.is_vimage(word) for word in re.findall(r"\w+", line)):
                    found |= {guard for guard in enclosing if guard}
                continue
            previous = enclosing.pop() if directive[1] != "if" and enclosing else None
            whole = re.split(r"(?<!\\)\n", "\n".join(lines[number - 1 : number + 20]))
            condition = " ".join(whole[0].replace("\\\n", " ").split())
            if directive[1] == "else":
                enclosing.append((number, f"#else of {previous[1]}") if previous else None)
            elif directive[1] != "endif":
                is_include_guard = re.match(r"#\s*ifndef (\w+)\s+#\s*define\s+\1\b", "\n".join([condition, *whole[1:]]))
                enclosing.append(None if is_include_guard else (number, condition))
        return found

    def add(self, path: Path) -> None:
        if path.is_dir():
            for file in sorted(file for file in path.rglob("*") if file.is_file()):
                if file.suffix.lower() in SOURCE_SUFFIXES or is_binary_code(file):
                    self.add(file)
        elif path.suffix.lower() in SOURCE_SUFFIXES:
            self.add_source(path)
        else:
            self.add_names({name.decode() for name in SYMBOL.findall(path.read_bytes())}, is_linked_by_name=True)

    def verdicts(self) -> Iterator[tuple[str, str]]:
        for name in sorted(self.names):
            if name in self.library.default:
                yield "provided", name
            elif name in self.symbols and name in self.library.prefixed:
                yield "LACKING", f"{name} (exported as vimage_{name})"
            elif name in self.library.opt_in:
                yield "provided" if name in self.symbols else "opt-in", name
            elif name not in self.defined:
                yield "LACKING", name
        for header in sorted(self.includes):
            is_opt_in = (INCLUDE / "apple" / header).is_file()
            yield "provided" if (INCLUDE / header).is_file() else "opt-in" if is_opt_in else "LACKING", f"<{header}>"

    def advice(self, needs_opt_in: bool) -> Iterator[str]:
        conditions = " ".join(guard for guard in self.guards.values() if guard.startswith(("#if", "#elif", "# ")))
        uses_stand_ins = bool(FROM_STAND_INS.search(conditions))
        yield f"Flags: $(pkg-config --cflags --libs {'vimage-apple' if needs_opt_in or uses_stand_ins else 'vimage'})"
        wanted = set(
            re.findall(r"\b[A-Z_][A-Z0-9_]+\b", re.sub(r"(?:!\s*(?:defined)?|ifndef)[\s(]*\w+", "", conditions))
        )
        flags = [f"-D{name}" for name in sorted(wanted) if re.search("^__APPLE__$|^__MACH__$|ACCELERATE|VIMAGE", name)]
        if uses_stand_ins and not any(header.startswith(("Target", "Availability")) for header in self.includes):
            flags.append("-include AvailabilityMacros.h")
        if flags:
            yield f"For the guarded files: {' '.join(flags)}"
        if self.guards:
            yield "A false guard builds the fallback in silence. Confirm with: nm -u OBJECT | grep vImage"


def is_binary_code(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(4).startswith(BINARY_MAGIC)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", type=Path, nargs="+", metavar="path", help="a binary, a source file or a folder")
    paths = parser.parse_args().paths
    try:
        usage = Usage(Library.read())
        for path in paths:
            usage.add(path)
    except OSError as error:
        parser.error(str(error))
    verdicts = sorted(usage.verdicts(), key=lambda verdict: ["provided", "opt-in", "LACKING"].index(verdict[0]))
    for verdict, name in verdicts:
        print(f"{verdict:8} {name}")
    for place, guard in usage.guards.items():
        print(f"guard    {place}: {guard}")
    kinds = [verdict for verdict, _ in verdicts]
    print(f"{len(kinds)} Apple names and includes used, {kinds.count('LACKING')} lacking")
    if verdicts:
        print(*usage.advice(needs_opt_in="opt-in" in kinds), sep="\n")
    return int("LACKING" in kinds)


if __name__ == "__main__":
    sys.exit(main())
