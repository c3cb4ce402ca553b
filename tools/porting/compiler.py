"""Asking a C compiler which flags switch a file's vImage code on, and whether the file then compiles."""

import os
import re
import shlex
import shutil
import subprocess
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import takewhile
from pathlib import Path

LANGUAGES = {".c": "c", ".pch": "objective-c", ".m": "objective-c", ".mm": "objective-c++"}
MARKER = re.compile(r'# (\d+) "(.*)"')
MISSING_HEADER = re.compile(r"fatal error: (?:'(.+)' file not found|(.+): No such file)")
UNDECLARED = re.compile(
    r"""(?:implicit\ declaration\ of\ function|unknown\ type\ name|undeclared\ (?:identifier|function))\ '(\w+)'
      | '(\w+)'\ (?:undeclared|was\ not\ declared|has\ not\ been\ declared|does\ not\ name\ a\ type)""",
    re.X,
)

# The lines of each file that the preprocessor keeps.
LiveLines = dict[Path, set[int]]


def command_for(language: str) -> list[str] | None:
    """The user's own compiler if there is one, since clang accepts words such as _Nonnull that GCC refuses."""
    chosen = {"c": [os.environ.get("CC"), "cc"], "c++": [os.environ.get("CXX"), "c++"]}.get(language, [])
    commands = (shlex.split(command) for command in [*chosen, "clang"] if command)
    return next((command for command in commands if shutil.which(command[0])), None)


@dataclass
class Unit:
    """One file, compiled alone."""

    path: Path
    command: list[str]
    language: str
    # The program's own folders of headers.
    folders: list[Path]
    include: Path
    # An empty header is put here for each one that is not found, so that the preprocessor can go on.
    stubs: Path
    missing: set[str] = field(default_factory=set)

    def run(self, mode: str, is_opt_in: bool, flags: list[str]) -> subprocess.CompletedProcess[str]:
        package = ["-DVIMAGE_COREGRAPHICS", f"-I{self.include}/apple"] * is_opt_in + [f"-I{self.include}"]
        folders = [f"-I{folder}" for folder in self.folders] + ["-idirafter", str(self.stubs)]
        strictness = ["-Werror=implicit-function-declaration", "-Werror=implicit-int"] * ("+" not in self.language)
        arguments = [mode, *package, *folders, *strictness, *shlex.split(" ".join(flags)), "-x", self.language]
        return subprocess.run(
            [*self.command, *arguments, str(self.path.resolve())],
            capture_output=True,
            text=True,
            errors="replace",
            check=False,
            env=os.environ | {"LC_ALL": "C"},
        )

    def live_lines(self, is_opt_in: bool, flags: list[str]) -> LiveLines | None:
        """None if the preprocessor stops. It notes in `missing` the headers that it needed stubs for."""
        shutil.rmtree(self.stubs, ignore_errors=True)
        self.missing = set()
        while missing := MISSING_HEADER.search((run := self.run("-E", is_opt_in, ["-dI", "-dD", *flags])).stderr):
            name = missing[1] or missing[2]
            stub = self.stubs / name
            if name in self.missing or not stub.resolve().is_relative_to(self.stubs.resolve()):
                self.missing.add(name)
                return None
            self.missing.add(name)
            stub.parent.mkdir(parents=True, exist_ok=True)
            stub.touch()
        lines: LiveLines = {}
        current, number = set[int](), 0
        for line in run.stdout.split("\n"):
            if marker := MARKER.match(line):
                current, number = lines.setdefault(Path(os.path.normpath(marker[2])), set()), int(marker[1])
                continue
            if line.strip():
                current.add(number)
            number += 1
        return None if run.returncode else lines

    def best_flags(self, candidates: list[str], score: Callable[[LiveLines], int]) -> list[str]:
        """As few of `candidates` as give the highest score, found by changing one flag at a time."""

        def rank(flags: set[str]) -> tuple[int, int]:
            lines = self.live_lines(True, sorted(flags, key=candidates.index))
            return -1 if lines is None else score(lines), -len(flags)

        def climb(flags: set[str]) -> tuple[tuple[int, int], list[str]]:
            best, has_risen = rank(flags), True
            while has_risen:
                has_risen = False
                for flag in reversed(candidates):
                    if (changed := rank(flags ^ {flag})) > best:
                        best, flags, has_risen = changed, flags ^ {flag}, True
            return best, sorted(flags, key=candidates.index)

        # A guard that needs two macros at once is reached only from above.
        return max(climb(set(candidates)), climb(set()), key=lambda result: result[0])[1]

    def errors(self, is_opt_in: bool, flags: list[str]) -> tuple[set[str], str | None]:
        """The names that are not declared, and the first error."""
        self.live_lines(is_opt_in, flags)
        run = self.run("-fsyntax-only", is_opt_in, flags)
        messages = [line for line in run.stderr.split("\n") if "error: " in line]
        # After a syntax error, the program's own names may seem undeclared.
        trusted = takewhile(lambda message: "error: expected " not in message, messages)
        undeclared = {first or second for first, second in UNDECLARED.findall("\n".join(trusted))}
        return undeclared, (messages or [run.stderr])[0].replace(f"{Path.cwd()}/", "") if run.returncode else None

    def mending(self, flags: list[str], remedies: list[str]) -> list[str]:
        """As few of `remedies` as make the file compile, or none. The last remedy may itself cause an error."""

        def compiles(added: list[str]) -> bool:
            return bool(added) and not self.run("-fsyntax-only", True, flags + added).returncode

        needed = next(filter(compiles, [remedies, remedies[:-1]]), [])
        for remedy in list(needed):
            if compiles(fewer := [other for other in needed if other != remedy]):
                needed = fewer
        return needed

    def undefined_symbols(self, is_opt_in: bool, flags: list[str]) -> set[str]:
        """What the file asks of the linker, as far as `nm` can tell."""
        output = str(self.stubs.with_name("unit.o"))
        if not shutil.which("nm") or self.run("-c", is_opt_in, [*flags, "-o", shlex.quote(output)]).returncode:
            return set()
        run = subprocess.run(["nm", "-u", output], capture_output=True, text=True, errors="replace", check=False)
        return set(re.findall(r"(\w+)$", run.stdout, re.M))
