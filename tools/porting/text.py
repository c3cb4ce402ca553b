"""Reading source code as text, without a compiler."""

import re
from collections.abc import Callable

COMMENT_OR_STRING = re.compile(r"""//[^\n]*|/\*.*?\*/|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])'""", re.S)
CGO_PREAMBLE = re.compile(r'(?:/\*(?:(?!\*/).)*\*/|(?://[^\n]*\n)+)\s*(?=import\s+"C")', re.S)
INCLUDED = re.compile(r'^[ \t]*(?:#[ \t]*(?:include|import)[ \t]*[<"]([^>"\n]+)[>"]|@?import[ \t]+([A-Z]\w+))', re.M)
CONDITIONAL = re.compile(r"\s*#\s*(if|elif|elseif|else|endif)(?:n?def)?\b")
DEFINITION = re.compile(
    r"""(?:\#\s*define|\b(?:func|type|using|const|static|let|var))\s+(\w+)(?=\s*[(=:]|[ \t]+\d)
      | \#\s*define\s+(\w+)
      | \b(?:struct|class|enum|union)\s+(\w+)\s*[{:]
      | (?:\btypedef\b[^;{]*?|\})\s*\b(\w+)\s*;
      | \b(\w+)\s*=(?!=)
      | \b(\w+)\s*\((?:[^(){};]|\([^(){};]*\))*\)\s*(?:const\s*|noexcept\s*|->[^;{]*)*\{""",
    re.X,
)
PLATFORM_LINE = re.compile(
    r"""^\s*(?:\#!?\[cfg|(?://)?\s*\#cgo|//go:build|//\ \+build).*\b(?:macos|ios|apple|darwin)\b
      | .*(?:"/System/Library/Frameworks/|kind\s*=\s*"framework"|\#cgo.*-framework\b)""",
    re.X,
)
# What comes before a string that names a symbol.
LOOKUP = (
    r'(?:\b(?:[dD]lsym|GetProcAddress|(?:Try)?GetExport|RegisterLibFunc)\s*\([^";\n]*,'
    r"|\b(?:EntryPoint|link_name)\s*=)\s*"
)


def blanked(text: str) -> str:
    """Without comments and strings, but with the same lines. A string that names a symbol stays."""

    def blank(match: re.Match[str]) -> str:
        before = text[max(match.start() - 200, 0) : match.start()]
        is_looked_up = re.fullmatch(r'"\w+"', match[0]) and re.search(LOOKUP + "$", before)
        is_symbol = is_looked_up or re.fullmatch(r'"k?vImage\w*_\w+"', match[0])
        return match[0] if is_symbol else " " + "\n" * match[0].count("\n")

    return COMMENT_OR_STRING.sub(blank, text)


def looked_up(text: str) -> set[str]:
    """The symbols that are found by a string, as with dlsym."""
    return set(re.findall(LOOKUP + r'"(\w+)"', blanked(text)))


def with_cgo_as_code(text: str) -> str:
    return CGO_PREAMBLE.sub(lambda match: re.sub(r"/\*|\*/|//", "  ", match[0]), text)


def includes(text: str) -> set[str]:
    """An imported module counts as its main header."""
    without_comments = COMMENT_OR_STRING.sub(lambda match: match[0] if match[0][0] == '"' else " ", text)
    found = {header or f"{module}/{module}.h" for header, module in INCLUDED.findall(without_comments)}
    return found | set(re.findall(r'@cInclude\("([^"]+)"\)', without_comments))


def words(code: str) -> set[str]:
    return set(re.findall(r"\w+", INCLUDED.sub(" ", code)))


def definitions(code: str) -> set[str]:
    return {name for match in DEFINITION.findall(code) for name in match if name}


def conditions(code: str) -> list[str]:
    """Each `#if` and its relatives, on one line."""
    return [line for line in code.replace("\\\n", " ").split("\n") if CONDITIONAL.match(line)]


def guards(original: str, is_vimage: Callable[[str], bool]) -> list[tuple[int, str]]:
    """The conditions around vImage code, with their line numbers."""
    lines, enclosing = blanked(with_cgo_as_code(original)).split("\n"), list[tuple[int, str] | None]()
    found = {(at, line.strip()) for at, line in enumerate(original.split("\n"), 1) if PLATFORM_LINE.match(line)}
    for number, line in enumerate(lines, 1):
        directive = CONDITIONAL.match(line)
        if not directive:
            if any(word == "Accelerate" or is_vimage(word) for word in re.findall(r"\w+", line)):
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
    return sorted(found)
