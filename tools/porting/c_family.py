"""C, C++ and Objective-C."""

import re
import tempfile
from dataclasses import dataclass
from pathlib import Path

from . import bindings, branches, switches, text
from .compiler import LANGUAGES, LiveLines, Unit, command_for
from .findings import Findings
from .library import APPLE_HEADER, Library, has_vimage_header

HEADERS = set(".h .hh .hpp .hxx .h++ .inc .inl .ipp .tpp .pch".split())
SUFFIXES = HEADERS | set(".c .cc .cpp .cxx .c++ .m .mm".split())
# A Mac links these without being asked.
IN_LIBM = re.compile(
    r"""(?:a?(?:sin|cos|tan)h?|atan2|sincos|exp(?:2|m1)?|log(?:2|10|1p)?|pow|sqrt|cbrt|hypot|erfc?|[lt]gamma
      |floor|ceil|trunc|l{0,2}(?:round|rint)|nearbyint|fmod|remainder|fma|fmin|fmax|fdim|nextafter)[fl]?""",
    re.X,
)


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

    def kept(self, files: list[Path], lines: LiveLines) -> dict[Path, str]:
        """Each file without its comments, and without the lines that the preprocessor drops."""

        def keep(file: Path) -> str:
            pairs = zip(self.texts[file].split("\n"), self.code[file].split("\n"), strict=True)
            live = branches.live(self.code[file], lines.get(file, set()))
            return "\n".join(
                raw if text.INCLUDED.match(raw) else code for at, (raw, code) in enumerate(pairs, 1) if at in live
            )

        return {file: keep(file) for file in files}

    def add_names(self, sources: dict[Path, str], has_compiled: bool = False) -> bool:
        """Answers whether anything needs vimage-apple."""
        verdicts = {}
        for file, source in sources.items():
            if file in self.users:
                bindings.add_symbols(text.looked_up(source), self.library, self.findings)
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
        self.findings.unchecked[self.shown[path]] = reason
        flags, uses_stand_ins = switches.guessed([self.texts[file] for file in files], self.defined)
        self.advise(path, self.add_names({file: self.texts[file] for file in files}) or uses_stand_ins, flags)

    def advise(self, path: Path, is_opt_in: bool, flags: list[str]) -> None:
        self.findings.packages.add("vimage-apple" if is_opt_in else "vimage")
        if flags:
            self.findings.flags[self.shown[path]] = " ".join(flags)

    def add_switched_off(self, path: Path, files: list[Path], lines: LiveLines) -> None:
        """The compiler has not seen this vImage code, so it is read as text."""
        for file in files:
            code = self.code[file]
            if numbers := branches.switched_off(code, lines.get(file, set()), self.library.uses_vimage):
                reason = f"no flags were found that reach the vImage code at {self.shown[file]}:{numbers[0]}"
                self.findings.unchecked.setdefault(self.shown[path], reason)
                self.add_names({file: "\n".join(code.split("\n")[number - 1] for number in numbers)})

    def add_libraries(self, unit: Unit, is_opt_in: bool, flags: list[str]) -> None:
        symbols = unit.undefined_symbols(is_opt_in, flags) - self.defined
        # A file with its own prototypes asks the linker for Apple's names.
        bindings.add_symbols(symbols, self.library, self.findings)
        self.findings.needs_libm |= "+" not in unit.language and any(map(IN_LIBM.fullmatch, symbols))

    def compile(self, unit: Unit, files: list[Path]) -> None:
        def vimage_lines(lines: LiveLines | None) -> int:
            kept = "\n".join(self.kept(files, lines or {}).values())
            # The header outweighs any number of lines, since a fallback may imitate vImage under its names.
            return sum(map(self.library.uses_vimage, kept.split("\n"))) + 10**9 * has_vimage_header(kept)

        candidates = switches.candidates([self.texts[file] for file in files], self.library.is_vimage)
        flags, shown = unit.best_flags(candidates, vimage_lines), self.shown[unit.path]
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
        elif not missing:
            code = "\n".join(self.code[file] for file in files)
            remedies = switches.remedies(code, not text.definitions(code).isdisjoint(self.library.opt_in))
            if needed := unit.mending(flags, remedies):
                flags, error = flags + needed, None
                is_plain = is_plain and not unit.errors(False, flags)[1]
        needs_opt_in = self.add_names(self.kept(files, lines or {}), has_compiled=not error and not missing)
        self.advise(unit.path, not is_plain or (needs_opt_in and bool(error)), flags)
        if not error:
            self.add_libraries(unit, not is_plain, flags)

        foreign = sorted(name for name in missing if not APPLE_HEADER.fullmatch(name))
        if foreign or (error and unit.path.suffix in HEADERS):
            self.findings.unchecked[shown] = f"{foreign[0]} was not found" if foreign else "it does not compile alone"
        elif error and not missing:
            # On a Mac the file compiles, so what nobody has declared here is Apple's.
            for name in undeclared - self.defined - self.library.default - self.library.opt_in:
                self.findings.add(name, "LACKING")
            self.findings.failures[shown] = error
        self.add_switched_off(unit.path, files, lines or {})

    def language(self, path: Path) -> str:
        """A .h file is in the language that its vImage code asks for."""
        guards = " ".join(guard for _, guard in text.guards(self.texts[path], self.library.is_vimage))
        if path.suffix != ".h":
            return LANGUAGES.get(path.suffix, "c++")
        return "objective-" * ("__OBJC__" in guards) + "c" + "++" * ("__cplusplus" in guards)

    def examine(self, paths: list[Path]) -> None:
        reached = {path: self.own_headers(path) for path in paths}
        for path in sorted(self.users.intersection(header for headers in reached.values() for header in headers)):
            found = text.guards(self.texts[path], self.library.is_vimage)
            self.findings.guards |= {f"{self.shown[path]}:{number}": guard for number, guard in found}
        included = {header for path, headers in reached.items() if path.suffix not in HEADERS for header in headers}
        for path, headers in reached.items():
            files, language = list(headers), self.language(path)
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
