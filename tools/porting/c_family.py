"""C, C++ and Objective-C."""

import re
import tempfile
from dataclasses import dataclass
from pathlib import Path

from . import text
from .compiler import LANGUAGES, LiveLines, Unit, command_for
from .findings import Findings
from .library import APPLE_HEADER, Library

HEADERS = set(".h .hh .hpp .hxx .inc .inl".split())
SUFFIXES = HEADERS | set(".c .cc .cpp .cxx .m .mm".split())
SWITCH = re.compile(r"__APPLE__|__MACH__|TARGET_OS_(?:IPHONE|IOS|TV|WATCH|VISION)|\w*(?:ACCELERATE|VIMAGE)\w*")
FROM_STAND_INS = re.compile(r"\b(?:TARGET_(?:OS|CPU|IPHONE)_|_*MAC_(?:OS_|\d))")


def is_linked(name: str, source: str) -> bool:
    """Whether the linker may need the name, as a function or a variable that the program declares itself."""
    return bool(re.search(rf"\b{name}\s*\(|\bextern\b[^;{{]*\b{name}\b", source))


@dataclass
class Sources:
    library: Library
    # By their real paths.
    texts: dict[Path, str]
    shown: dict[Path, str]
    findings: Findings

    def __post_init__(self) -> None:
        self.code = {path: text.blanked(source) for path, source in self.texts.items()}
        self.defined = {name for code in self.code.values() for name in text.definitions(code)}
        # Those that compile only without vimage-apple, as they have their own CGFloat or the like.
        self.plain_only: list[str] = []
        self.users = {path for path, source in self.texts.items() if self.library.uses_vimage(source)}

    def own_headers(self, path: Path) -> dict[Path, Path]:
        """The file and the program's headers that it reaches, each with the folder that it is found from."""
        found, waiting = {path: path.parent}, [path]
        while waiting:
            includer = waiting.pop()
            for name in text.includes(self.texts[includer]):
                beside = (includer.parent / name).resolve()
                elsewhere = (header for header in self.texts if header.as_posix().endswith(f"/{name}"))
                header = beside if beside in self.texts else next(elsewhere, None)
                if header and header not in found and self.library.verdict_on_header(name) == "LACKING":
                    found[header] = path.parent if header == beside else header.parents[name.count("/")]
                    waiting.append(header)
        return found

    def candidate_flags(self, files: list[Path]) -> list[str]:
        """Flags that might switch vImage code on, the likeliest first."""
        guards = " ".join(guard for file in files for _, guard in text.guards(self.texts[file], self.library.is_vimage))
        conditions = " ".join(line for file in files for line in text.conditions(self.code[file]))
        switches = [name for name in sorted(set(re.findall(r"\w+", conditions))) if SWITCH.fullmatch(name)]
        others = {name for name in re.findall(r"\b[A-Z][A-Z0-9_]+\b", guards) if not FROM_STAND_INS.match(name)}
        # A macro that the program derives from another is left to the program.
        derived = {name for file in files for name in re.findall(r"#\s*define\s+(\w+)", self.code[file])}
        names = sorted([*switches, *sorted(others - set(switches))], key=derived.__contains__)
        flags = [f"-D{name}=1" if name.startswith("TARGET_") else f"-D{name}" for name in names]
        return flags + ["-include AvailabilityMacros.h"] * bool(FROM_STAND_INS.search(conditions))

    def kept(self, files: list[Path], lines: LiveLines) -> dict[Path, str]:
        """Each file without its comments, and without the lines that the preprocessor drops."""

        def keep(file: Path) -> str:
            pairs = zip(self.texts[file].split("\n"), self.code[file].split("\n"), strict=True)
            return "\n".join(
                raw if text.INCLUDED.match(raw) else code
                for at, (raw, code) in enumerate(pairs, 1)
                if at in lines.get(file, ())
            )

        return {file: keep(file) for file in files}

    def add_names(self, sources: dict[Path, str], has_compiled: bool = False) -> bool:
        """Answers whether anything needs vimage-apple."""
        verdicts = {}
        for file, source in sources.items():
            for name in self.library.apple_names(text.words(text.blanked(source)), file in self.users):
                if name in self.library.default:
                    verdicts[name] = "provided"
                elif has_compiled and name not in self.library.opt_in and not is_linked(name, source):
                    continue
                elif name not in self.defined or "vImage" in name and name in self.library.opt_in:
                    verdicts[name] = "opt-in" if name in self.library.opt_in else "LACKING"
            for header in filter(APPLE_HEADER.fullmatch, text.includes(source)):
                verdicts[f"<{header}>"] = self.library.verdict_on_header(header)
        for name, verdict in verdicts.items():
            self.findings.add(name, verdict)
        return "opt-in" in verdicts.values()

    def guess(self, path: Path, files: list[Path], reason: str) -> None:
        """Without a compiler, every macro that is tested without negation is advised."""
        self.findings.unchecked[self.shown[path]] = reason
        conditions = " ".join(line for file in files for line in text.conditions(self.code[file]))
        wanted = set(re.findall(r"\w+", re.sub(r"(?:!\s*(?:defined)?|ifndef)[\s(]*\w+", "", conditions)))
        if "TARGET_OS_OSX" in wanted or "TARGET_OS_MAC" in wanted:
            wanted = {name for name in wanted if not name.startswith("TARGET_")}
        names = sorted(name for name in wanted - self.defined if SWITCH.fullmatch(name))
        uses_stand_ins = bool(FROM_STAND_INS.search(conditions))
        has_header = any(
            name.startswith(("Target", "Avail")) for file in files for name in text.includes(self.texts[file])
        )
        flags = [f"-D{name}=1" if name.startswith("TARGET_") else f"-D{name}" for name in names]
        flags += ["-include AvailabilityMacros.h"] * (uses_stand_ins and not has_header)
        self.advise(path, self.add_names({file: self.texts[file] for file in files}) or uses_stand_ins, flags)

    def advise(self, path: Path, is_opt_in: bool, flags: list[str]) -> None:
        self.findings.packages.add("vimage-apple" if is_opt_in else "vimage")
        if flags:
            self.findings.flags[self.shown[path]] = " ".join(flags)

    def compile(self, unit: Unit, files: list[Path]) -> None:
        def vimage_lines(lines: LiveLines | None) -> int:
            kept = "\n".join(self.kept(files, lines or {}).values())
            return sum(map(self.library.uses_vimage, kept.split("\n")))

        flags, shown = unit.best_flags(self.candidate_flags(files), vimage_lines), self.shown[unit.path]
        flags += ["-fmodules"] * any("@import" in self.code[file] for file in files)
        lines = unit.live_lines(True, flags)
        if not vimage_lines(lines):
            return self.guess(unit.path, files, "no flags were found that reach its vImage code")
        missing, (undeclared, error) = unit.missing, unit.errors(True, flags)
        if error and unit.path.suffix == ".h" and unit.language == "c" and (command := command_for("c++")):
            unit.language, unit.command = "c++", command
            undeclared, error = unit.errors(True, flags)
        is_plain = vimage_lines(unit.live_lines(False, flags)) == vimage_lines(lines) and unit.missing == missing
        if is_plain and not unit.errors(False, flags)[1]:
            self.plain_only += [shown] * bool(error)
            error = None
        elif not error:
            is_plain = False
        needs_opt_in = self.add_names(self.kept(files, lines or {}), has_compiled=not error and not missing)
        self.advise(unit.path, not is_plain or (needs_opt_in and bool(error)), flags)

        foreign = sorted(name for name in missing if not APPLE_HEADER.fullmatch(name))
        if foreign or (error and unit.path.suffix in HEADERS):
            self.findings.unchecked[shown] = f"{foreign[0]} was not found" if foreign else "it does not compile alone"
        elif error and not missing:
            # On a Mac the file compiles, so what nobody has declared here is Apple's.
            for name in undeclared - self.defined - self.library.default - self.library.opt_in:
                self.findings.add(name, "LACKING")
            self.findings.failures[shown] = error

    def examine(self, paths: list[Path]) -> None:
        reached = {path: self.own_headers(path) for path in paths}
        for path in sorted(self.users.intersection(header for headers in reached.values() for header in headers)):
            found = text.guards(self.texts[path], self.library.is_vimage)
            self.findings.guards |= {f"{self.shown[path]}:{number}": guard for number, guard in found}
        included = {header for path, headers in reached.items() if path.suffix not in HEADERS for header in headers}
        for path, headers in reached.items():
            files, language = list(headers), LANGUAGES.get(path.suffix, "c++")
            if self.users.isdisjoint(files):
                for name in self.library.apple_names(text.words(self.code[path]), False) - self.defined:
                    self.findings.add(name, "LACKING")
            elif path.suffix in HEADERS and path in included:
                continue
            elif command := command_for(language):
                with tempfile.TemporaryDirectory() as scratch:
                    folders, stubs = sorted(set(headers.values())), Path(scratch, "stubs")
                    self.compile(Unit(path, command, language, folders, self.library.root / "include", stubs), files)
            else:
                self.guess(path, files, "no compiler was found")
        for file in self.plain_only if "vimage-apple" in self.findings.packages else []:
            self.findings.flags[file] = f"{self.findings.flags.get(file, '')} -UVIMAGE_COREGRAPHICS".strip()
