"""Write benchmark results into the documentation: a data file and a table for each level that ran.

Usage: report.py DOCS_DIRECTORY RESULTS.jsonl...

The other levels keep their figures. Of two runs at one level, the first is used.
"""

import csv
import html
import itertools
import json
import math
import statistics
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

PADDED_SIZES = ["1000x750 padded", "224x224 padded", "32x32 padded"]
TIMED_SIZES = ["in cache", "1080p", "4K", *PADDED_SIZES]
COUNTED_SIZES = ["1920x270", *PADDED_SIZES]
CHARTED_LEVELS = {"avx512": ("AVX-512", "#1f6feb"), "avx2": ("AVX2", "#d4772c")}
GRID_SECTION = "The converter's grid"
FAMILY_SIZES = ["1080p", "224x224 padded"]


class Measurement(NamedTuple):
    """One line of a data file."""

    section: str
    work: str
    size: str
    contender: str
    role: str
    cost: float
    cost_unit: str
    error: float
    error_unit: str


class Result(NamedTuple):
    """Our cost for one work at one size, beside the cheapest peer that agrees with us."""

    ours: Measurement
    peer: Measurement | None

    def ratio(self) -> float:
        return self.peer.cost / self.ours.cost if self.peer else 0


def measurements(lines: list[str]) -> Iterator[Measurement]:
    for row in map(json.loads, lines):
        for one in row["contenders"]:
            cost, unit = (one["seconds"] * 1e6, "µs") if "seconds" in one else (one["instructions"], "instructions")
            place = row["section"], row["title"], row.get("size", "")
            yield Measurement(*place, one["name"], one["role"], cost, unit, one.get("error", 0), row.get("unit", ""))


def write_data(path: Path, data: list[Measurement]) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(Measurement._fields)
        writer.writerows([f"{field:.4g}" if isinstance(field, float) else field for field in one] for one in data)


def read_data(path: Path) -> list[Measurement]:
    _, *lines = csv.reader(path.read_text(encoding="utf-8").splitlines())
    return [Measurement(a, b, c, d, e, float(cost), f, float(error), g) for a, b, c, d, e, cost, f, error, g in lines]


def results(data: list[Measurement]) -> Iterator[Result]:
    for _, group in itertools.groupby(data, lambda one: (one.work, one.size)):
        ours, *others = group
        peers = (other for other in others if other.role == "peer")
        yield Result(ours, min(peers, key=lambda peer: peer.cost, default=None))


def against_other_libraries(data: list[Measurement]) -> Iterator[Result]:
    return (one for one in results(data) if one.peer and not one.peer.contender.startswith("vimage"))


def at_size(data: list[Measurement], size: str) -> list[Result]:
    """Work that gives its own size counts as 1080p."""
    return [one for one in against_other_libraries(data) if (one.ours.size or "1080p") == size]


def mean(rows: list[Result]) -> float:
    return statistics.geometric_mean(map(Result.ratio, rows))


def worst(rows: list[Result]) -> str:
    row = min(rows, key=Result.ratio)
    return f"{row.ratio():.2f}×: {row.ours.work}"


def by_family(rows: list[Result]) -> dict[str, list[Result]]:
    families: dict[str, list[Result]] = {}
    for row in rows:
        families.setdefault(row.ours.section, []).append(row)
    return families


def summary_table(data: list[Measurement], sizes: list[str]) -> Iterator[list[str]]:
    yield ["Shape", "Rows", "Geometric mean", "Worst row"]
    for size in sizes:
        rows = at_size(data, size)
        yield [capitalized(size), str(len(rows)), f"{mean(rows):.2f}×", worst(rows)]


def capitalized(text: str) -> str:
    return text[0].upper() + text[1:]


def family_table(data: list[Measurement]) -> Iterator[list[str]]:
    large, small = (by_family(at_size(data, size)) for size in FAMILY_SIZES)
    yield ["Family", "Rows", *FAMILY_SIZES, f"Worst row at {FAMILY_SIZES[0]}"]
    for family, rows in large.items():
        padded = f"{mean(small[family]):.2f}×" if family in small else ""
        yield [family, str(len(rows)), f"{mean(rows):.2f}×", padded, worst(rows)]


def counted_table(data: list[Measurement]) -> Iterator[list[str]]:
    yield ["Work", "vimage", "Best peer", "Peer's count", "Ratio", *(f"vimage, {size}" for size in PADDED_SIZES)]
    counts = {(one.work, one.size): one.cost for one in data if one.role == "ours"}
    for result in (one for one in results(data) if one.ours.size == COUNTED_SIZES[0]):
        ours, peer = result
        beside = [peer.contender, f"{peer.cost:.3g}", f"{result.ratio():.2f}×"] if peer else ["", "", ""]
        yield [ours.work, f"{ours.cost:.3g}", *beside, *(f"{counts[ours.work, size]:.3g}" for size in PADDED_SIZES)]


def markdown(table: Iterator[list[str]]) -> str:
    head, *rows = table
    return "\n".join(f"| {' | '.join(cells)} |" for cells in [head, ["---"] * len(head), *rows])


def machine(capped: bool) -> str:
    lines = Path("/proc/cpuinfo").read_text().splitlines()
    fields = {key.strip(): value.strip() for key, _, value in (line.partition(":") for line in lines)}
    model = f"{fields['model name']} (family {fields['cpu family']}, model {fields['model']})"
    return f"Timed on an {model}" + (", with vimage and the peers capped at AVX2." if capped else ".")


def chart(folder: Path) -> str:
    """For each family, a bar for each level: the geometric mean of our speed over the best peer's at 1080p."""
    found = {level: by_family(at_size(read_data(folder / f"{level}.csv"), "1080p")) for level in CHARTED_LEVELS}
    shapes = ['<text x="10" y="22" font-weight="bold">Speed over the best peer, on one thread at 1080p</text>']
    y, left, unit = 40, 250, 60
    for family in dict.fromkeys(itertools.chain(*found.values())):
        shapes.append(f'<text x="10" y="{y + 18}">{html.escape(family)}</text>')
        for level, ratio in ((level, mean(rows[family])) for level, rows in found.items() if family in rows):
            (name, colour), length = CHARTED_LEVELS[level], unit * min(ratio, 7)
            place = f'x="{left + 6 + max(length, unit):.0f}" y="{y + 11}"'
            shapes.append(f'<rect x="{left}" y="{y}" width="{length:.0f}" height="13" fill="{colour}"/>')
            shapes.append(f'<text {place} font-size="12">{name}: {ratio:.1f}×</text>')
            y += 15
        y += 10
    shapes.append(f'<path d="M{left + unit} 34V{y - 4}" stroke="#555" stroke-dasharray="3"/>')
    return svg(shapes, y)


def grid_of(data: list[Measurement]) -> dict[tuple[str, str], float]:
    """For each source and destination, the converter's speed as a share of memcpy's."""
    costs = {(one.work, one.role): one.cost for one in data if one.section == GRID_SECTION}
    pairs = ((work, *work.split(" to ")) for work, role in costs if role == "ours")
    return {(source, dest): costs[work, "yardstick"] / costs[work, "ours"] for work, source, dest in pairs}


def heat(share: float) -> str:
    """Red at a fortieth of memcpy's speed, and green at all of it."""
    return f"hsl({120 * min(max(1 + math.log(share, 40), 0), 1):.0f},70%,72%)"


def heat_map(folder: Path) -> str:
    """For each level, a cell for each pair of layouts."""
    shapes, top, left, width, height = [], 0, 140, 50, 20
    for level, (name, _) in CHARTED_LEVELS.items():
        grid = grid_of(read_data(folder / f"{level}.csv"))
        if not grid:
            continue
        title = f"{name}: share of memcpy's speed, from row to column. Geometric mean"
        overall = statistics.geometric_mean(grid.values())
        shapes.append(f'<text x="10" y="{top + 22}" font-weight="bold">{title} {overall:.2f}</text>')
        layouts, top = list(dict.fromkeys(source for source, _ in grid)), top + 110
        for index, layout in enumerate(layouts):
            shapes.append(f'<text x="10" y="{top + height * index + 14}">{layout}</text>')
            place = f"translate({left + width * index + 20} {top - 6}) rotate(-35)"
            shapes.append(f'<text transform="{place}" font-size="12">{layout}</text>')
        for (source, dest), share in grid.items():
            x, y = left + width * layouts.index(dest), top + height * layouts.index(source)
            shapes.append(f'<rect x="{x}" y="{y}" width="{width - 1}" height="{height - 1}" fill="{heat(share)}"/>')
            shapes.append(f'<text x="{x + 12}" y="{y + 14}" font-size="12">{share:.2f}</text>')
        top += height * len(layouts) + 10
    return svg(shapes, top)


def svg(shapes: list[str], height: int) -> str:
    frame = f'width="820" height="{height}"'
    head = f'<svg xmlns="http://www.w3.org/2000/svg" {frame} font-family="sans-serif" font-size="13">'
    return "\n".join([head, f'<rect {frame} fill="white"/>', *shapes, "</svg>\n"])


def replace_section(page: Path, level: str, body: str) -> None:
    start, end = f"<!-- {level}: start -->\n", f"\n<!-- {level}: end -->"
    text = page.read_text(encoding="utf-8")
    page.write_text(text[: text.index(start)] + start + body + text[text.index(end) :], encoding="utf-8")


def main() -> None:
    docs, *runs = map(Path, sys.argv[1:])
    folder = docs / "performance"
    for run in reversed(runs):
        lines = run.read_text().splitlines()
        level, data = json.loads(lines[0])["level"], list(measurements(lines))
        write_data(folder / f"{level}.csv", data)
        if level == "neon":
            parts = [markdown(summary_table(data, COUNTED_SIZES)), markdown(counted_table(data))]
        else:
            tables = summary_table(data, TIMED_SIZES), family_table(data)
            parts = [machine(capped=run.stem == "capped"), *map(markdown, tables)]
        replace_section(docs / "performance.md", level, "\n\n".join(parts))
    (folder / "chart.svg").write_text(chart(folder), encoding="utf-8")
    (folder / "converter.svg").write_text(heat_map(folder), encoding="utf-8")


if __name__ == "__main__":
    main()
