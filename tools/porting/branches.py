"""Which branches of a file's `#if`s the preprocessor takes."""

import re
from collections.abc import Callable

from .text import CONDITIONAL

# From the outside in: the line of each enclosing `#if`, and the line that opens the branch.
Branch = tuple[tuple[int, int], ...]


def branches(code: str) -> dict[int, Branch]:
    """The branch of each line, by its number. The conditions themselves are left out."""
    found, branch = dict[int, Branch](), list[tuple[int, int]]()
    for number, line in enumerate(code.split("\n"), 1):
        directive = CONDITIONAL.match(line)
        if not directive:
            found[number] = tuple(branch)
        elif directive[1] == "if":
            branch.append((number, number))
        elif branch:
            start, _ = branch.pop()
            branch += [(start, number)] * (directive[1] != "endif")
    return found


def live(code: str, printed: set[int]) -> set[int]:
    """Every line of a branch that printed something, since a macro of several lines is printed on its first."""
    places = branches(code)
    taken = {places[at][:depth] for at in printed & places.keys() for depth in range(len(places[at]) + 1)}
    return {at for at, branch in places.items() if branch in taken}


def switched_off(code: str, printed: set[int], is_wanted: Callable[[str], bool]) -> list[int]:
    """The wanted lines that are dropped, unless by `#if 0` or for another branch that has wanted lines too."""
    lines, places, kept = ["", *code.split("\n")], branches(code), live(code, printed)
    wanted = [at for at in places if is_wanted(lines[at])]
    chosen = {start: opening for at in wanted if at in kept for start, opening in places[at]}

    def is_excused(start: int, opening: int) -> bool:
        return chosen.get(start, opening) != opening or bool(re.fullmatch(r"\s*#\s*(?:el)?if\s+0\s*", lines[opening]))

    return [at for at in wanted if at not in kept and not any(is_excused(*level) for level in places[at])]
