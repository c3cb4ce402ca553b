"""Swift, which is compared with the package's own source."""

import re
import shutil
import subprocess
import tempfile
from pathlib import Path

from . import text
from .findings import Findings
from .library import Library

PRODUCTS = {"Accelerate", "CoreGraphics", "CoreVideo"}
ABSENT_MODULE = re.compile(
    r"""Core[A-Z]\w+ | [A-Z]\w+Kit | Cocoa | ImageIO | IOSurface | Metal\w* | QuartzCore | AVFoundation | VideoToolbox
      | Vision | Photos | SwiftUI | Combine | Darwin | simd | os""",
    re.X,
)
# Foundation has these on Linux.
IN_FOUNDATION = re.compile(
    r"CG(?:Float|Point|Size|Rect|RectEdge) | NS(?!Image|Bitmap|Color|View|Graphics)[A-Z]\w+", re.X
)
IMPORT = re.compile(r"^[ \t]*(?:@\w+[ \t]+)*import[ \t]+(?:(?:struct|class|enum|func|var)[ \t]+)?(\w+)", re.M)
# The conditions that hold here if they hold on a Mac.
PORTABLE = re.compile(
    rf"canImport\((?:{'|'.join(PRODUCTS)}|Foundation)\b[\w.]*\)|(?:swift|compiler)\([^)]*\)|#\w+| of "
)
UNDECLARED = re.compile(
    r"cannot find (?:type )?'(\w+)' in scope|type '([\w.]+)[^']*'(?: \(aka .*\))? has no member '(\w+)'"
)


def package_folder(library: Library) -> Path:
    installed = library.root / "share/vimage/overlay"
    return installed if installed.is_dir() else library.root / "swift"


def type_errors(paths: list[Path], library: Library) -> list[str]:
    """Builds the overlay in a scratch folder, and checks the files against it."""
    package = package_folder(library)
    with tempfile.TemporaryDirectory() as name:
        scratch, headers = Path(name), Path(name, "swift/Headers")
        shutil.copytree(package / "Headers", headers)
        (scratch / "include").symlink_to(library.root / "include")
        (scratch / "module.modulemap").write_text("module VImageIsInstalled {}\n", encoding="utf-8")
        swiftc = ["swiftc", "-suppress-warnings", "-I", name, "-I", str(headers)]
        for module in sorted(PRODUCTS):
            sources = map(str, (package / "Sources" / module).rglob("*.swift"))
            output = ["-emit-module", "-module-name", module, "-o", f"{name}/{module}.swiftmodule"]
            subprocess.run([*swiftc, "-wmo", *output, *sources], capture_output=True, check=False)
        run = subprocess.run(
            [*swiftc, "-typecheck", "-wmo", *map(str, paths)], capture_output=True, text=True, check=False
        )
    return [line for line in run.stderr.split("\n") if re.match(r"(?:\S.*: )?error: ", line)]


def examine(texts: dict[Path, str], library: Library, findings: Findings) -> None:
    codes = {path: text.blanked(source) for path, source in texts.items()}
    imports = {path: set(IMPORT.findall(code)) for path, code in codes.items()}
    users = [path for path in texts if "Accelerate" in imports[path] or library.uses_vimage(texts[path])]
    if not users:
        return
    overlay = "".join(file.read_text(encoding="utf-8") for file in package_folder(library).glob("Sources/**/*.swift"))
    declared = set(re.findall(r"\b(?:public [a-z ]*|case )(\w+)", text.blanked(overlay)))
    declared |= set(
        re.findall(r"\b(?:func|var|let|class|struct|enum|typealias) (\w+)", re.sub(r"(?m)^(?!.*public).*", "", overlay))
    )
    provided = declared | (library.default - library.only_in_headers)
    own = {name for code in codes.values() for name in text.definitions(code)}
    for path in users:
        words = text.words(IMPORT.sub(" ", codes[path]))
        for name in (library.apple_names(words, True) | words & {"vDSP", "vForce", "BNNS"}) - own:
            if name in provided or not (IN_FOUNDATION.fullmatch(name) or re.fullmatch(r"[SU]Int\d+|Float\d+", name)):
                findings.add(name, "provided" if name in provided else "LACKING")
        for owner, member in re.findall(r"\b(vImage|CGColorSpace)\.(?!self\b|init\b|Type\b)(\w+)", codes[path]):
            findings.add(f"{owner}.{member}", "provided" if member in declared | own else "LACKING")
        for module in imports[path]:
            if module in PRODUCTS or ABSENT_MODULE.fullmatch(module):
                findings.add(f"import {module}", "provided" if module in PRODUCTS else "LACKING")
        findings.products |= {"Accelerate"} | imports[path] & PRODUCTS
        for number, guard in text.guards(texts[path], library.is_vimage):
            findings.guards[f"{path}:{number}"] = guard
            if re.search(r"\w", PORTABLE.sub("", guard)):
                findings.unchecked.setdefault(str(path), f"the guard on line {number} may switch its vImage code off")

    # A missing module would stop the compiler before it checks any file.
    compiled = [path for path in texts if imports[path] <= PRODUCTS | {"Foundation", "Dispatch", "Glibc"}]
    errors = type_errors(compiled, library) if compiled and shutil.which("swiftc") else None
    for path in users:
        if errors is None or path not in compiled:
            reason = "it imports other modules" if path not in compiled else "swiftc was not found"
            findings.unchecked.setdefault(str(path), reason)
            continue
        for error in (error for error in errors if error.startswith((f"{path}:", "error", "<unknown>"))):
            if "at the top level" in error:
                findings.unchecked[str(path)] = "it is a script, so report on this file alone"
                continue
            findings.failures.setdefault(str(path), error)
            if (match := UNDECLARED.search(error)) and (match[1] or match[3]) not in own:
                findings.add(match[1] or f"{match[2]}.{match[3]}", "LACKING")
