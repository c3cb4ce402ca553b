"""The compiler flags that a C, C++ or Objective-C file might need."""

import re
from collections.abc import Callable

from . import text

SWITCH = re.compile(r"__APPLE__|__MACH__|TARGET_OS_(?:IPHONE|IOS|TV|WATCH|VISION)|\w*(?:ACCELERATE|VIMAGE)\w*")
FROM_STAND_INS = re.compile(r"\b(?:TARGET_(?:OS|CPU|RT|IPHONE)_|_*MAC_(?:OS_|\d)|__IPHONE_)")
# A build may choose these too, but they seldom decide anything outside a guard.
RARE_TARGET = re.compile(r"TARGET_(?:OS_(?:MACCATALYST|UIKITFORMAC|SIMULATOR|EMBEDDED)|IPHONE_SIMULATOR)")
NOT_A_MACRO = set("if ifdef ifndef elif elifdef elifndef else of defined and or not true false".split())
# Apple's CoreFoundation.h includes these parts of the C library, and ours does not.
C_LIBRARY = {
    "assert.h": r"assert\s*\(",
    "ctype.h": r"(?:is(?:alnum|alpha|x?digit|lower|upper|print|space)|tolower|toupper)\s*\(",
    "errno.h": r"errno\b",
    "inttypes.h": r"PRI[diuxX]\w+",
    "stdarg.h": r"va_start\b",
    "time.h": r"(?:time|clock|clock_gettime)\s*\(",
    "unistd.h": r"(?:u?sleep|getpagesize|sysconf)\s*\(",
}


def defining(name: str) -> str:
    return f"-D{name}=1" if name.startswith("TARGET_") else f"-D{name}"


def macros_in(conditions: str) -> set[str]:
    return set(re.findall(r"\b[A-Za-z]\w*", re.sub(r"<\S*>", " ", conditions))) - NOT_A_MACRO


def all_conditions(sources: list[str]) -> str:
    return " ".join(line for source in sources for line in text.conditions(text.blanked(source)))


def candidates(sources: list[str], is_vimage: Callable[[str], bool]) -> list[str]:
    """Flags that might switch vImage code on, the likeliest first."""

    def guards_of(is_wanted: Callable[[str], bool]) -> str:
        return " ".join(guard for source in sources for _, guard in text.guards(source, is_wanted))

    # A macro that the program derives from another is left to the program.
    derived = {name for source in sources for name in re.findall(r"#\s*define\s+(\w+)", text.blanked(source))}
    guards, conditions = guards_of(is_vimage), all_conditions(sources)
    guards += " " + guards_of((macros_in(guards) & derived).__contains__)
    switches = set(filter(SWITCH.fullmatch, re.findall(r"\w+", conditions)))
    switches |= {"TARGET_OS_IPHONE"} if "__IPHONE_OS_VERSION" in guards else set()
    others = {name for name in macros_in(guards) if RARE_TARGET.fullmatch(name) or not FROM_STAND_INS.match(name)}
    names = sorted([*sorted(switches), *sorted(others - switches)], key=derived.__contains__)
    values = sorted(set(re.findall(r"\b(\w+)\s*[=>]=\s*(\w+)", guards)))
    flags = [*map(defining, names), *(f"-D{name}={value}" for name, value in values if name in others - derived)]
    return flags + ["-include AvailabilityMacros.h"] * bool(FROM_STAND_INS.search(conditions))


def guessed(sources: list[str], own: set[str]) -> tuple[list[str], bool]:
    """Every switch that is tested without negation, and whether a condition needs the headers of vimage-apple."""
    conditions = all_conditions(sources)
    wanted = set(re.findall(r"\w+", re.sub(r"(?:!\s*(?:defined)?|ifndef)[\s(]*\w+", "", conditions)))
    wanted |= {"TARGET_OS_IPHONE" for name in wanted if name.startswith("__IPHONE_OS_VERSION")}
    if any(re.match(r"TARGET_OS_(?:OSX|MAC)$|_*MAC_OS_", name) for name in wanted):
        wanted = {name for name in wanted if not name.startswith("TARGET_")}
    flags = [defining(name) for name in sorted(wanted - own) if SWITCH.fullmatch(name)]
    uses_stand_ins = bool(FROM_STAND_INS.search(conditions))
    has_header = any(name.startswith(("Target", "Avail")) for source in sources for name in text.includes(source))
    return flags + ["-include AvailabilityMacros.h"] * (uses_stand_ins and not has_header), uses_stand_ins


def remedies(code: str, has_own_companions: bool) -> list[str]:
    """Flags that might mend an error that a Mac's compiler and headers would not give."""
    qualifiers = sorted(set(re.findall(r"\b(?:_Nonnull|_Nullable|_Null_unspecified)\b", code)))
    headers = [header for header, use in C_LIBRARY.items() if re.search(rf"\b{use}", code)]
    groups = [
        " ".join(f"-D{qualifier}=" for qualifier in qualifiers),
        *(f"-include {header}" for header in headers),
        "-DVIMAGE_ONLY_0_2_NAMES" * has_own_companions,
    ]
    return list(filter(None, groups))
