"""Write the comparison's results into performance.md, and draw its chart.

Usage: report.py RESULTS.jsonl DOCS_DIRECTORY
"""

import html
import itertools
import json
import sys
from pathlib import Path
from typing import TypedDict

START, END = "<!-- make bench-peers: start -->", "<!-- make bench-peers: end -->"
CHARTED = [
    "PlanarF sRGB decode",
    "16Q12 gamma",
    "Planar8 gamma",
    "Polynomial, order 5, 4 segments",
    "ARGB8888 box, 31x31",
    "ARGB8888 convolution, 3x3",
    "ARGB8888 separable, 15 taps",
    "ARGB8888 max, 15x15",
    "Planar8 histogram",
    "ARGB8888 scale, 1080p to 640x360",
    "NV12 to ARGB",
]


class Contender(TypedDict):
    name: str
    role: str
    seconds: float
    error: float


class Target(TypedDict):
    against: str
    wanted: float
    ratio: float


class Row(TypedDict):
    section: str
    title: str
    level: str
    unit: str
    contenders: list[Contender]
    targets: list[Target]


def duration(seconds: float) -> str:
    return f"{seconds * 1e6:.3g} µs" if seconds < 1e-4 else f"{seconds * 1e3:.3g} ms"


def timing(contender: Contender, unit: str) -> str:
    text = duration(contender["seconds"])
    if contender["error"]:
        text += f" (±{contender['error']:.2g} {unit}".rstrip() + ")"
    return f"~~{text}~~" if contender["role"] == "inexact" else text


def verdict(target: Target) -> str:
    state = "target" if target["ratio"] >= target["wanted"] else "short of"
    return f"**{target['ratio']:.2f}×** {target['against']} ({state} {target['wanted']:g})"


def tables(rows: list[Row]) -> str:
    lines = []
    for section, members in itertools.groupby(rows, lambda row: row["section"]):
        lines += ["", f"### {section}", "", "| Work | vimage | Speed ratio | Others |", "| --- | --- | --- | --- |"]
        for row in members:
            ours, *others = row["contenders"]
            ratios = "<br>".join(map(verdict, row["targets"]))
            rest = "<br>".join(f"{other['name']} {timing(other, row['unit'])}" for other in others)
            lines.append(f"| {row['title']} | {timing(ours, row['unit'])} | {ratios} | {rest} |")
    return "\n".join(lines)


def chart(rows: list[Row]) -> str:
    """Bars of speed: ours, the fastest peer that agrees, and memcpy, each row scaled to its fastest."""
    colours = {"ours": "#1f6feb", "peer": "#d4772c", "yardstick": "#a8b0b8"}
    shapes = ['<text x="10" y="22" font-weight="bold">Speed on one thread (longer is faster)</text>']
    y = 40
    for row in rows:
        if row["title"] not in CHARTED or row["level"] != rows[0]["level"]:
            continue
        ours, *others = row["contenders"]
        peer = min((other for other in others if other["role"] == "peer"), key=lambda other: other["seconds"])
        bars = [ours, peer, *(other for other in others if other["name"] == "memcpy")]
        shapes.append(f'<text x="10" y="{y + 12}">{html.escape(row["title"])}</text>')
        for bar in bars:
            length = 330 * min(other["seconds"] for other in bars) / bar["seconds"]
            label = html.escape(f"{bar['name']}, {duration(bar['seconds'])}")
            shapes.append(f'<rect x="290" y="{y}" width="{length:.0f}" height="13" fill="{colours[bar["role"]]}"/>')
            shapes.append(f'<text x="{296 + length:.0f}" y="{y + 11}" font-size="12">{label}</text>')
            y += 15
        y += 10
    frame = f'width="820" height="{y}"'
    head = f'<svg xmlns="http://www.w3.org/2000/svg" {frame} font-family="sans-serif" font-size="13">'
    return "\n".join([head, f'<rect {frame} fill="white"/>', *shapes, "</svg>\n"])


def machine(level: str) -> str:
    lines = Path("/proc/cpuinfo").read_text().splitlines()
    fields = {key.strip(): value.strip() for key, _, value in (line.partition(":") for line in lines)}
    cores = int(fields["processor"]) + 1
    model = f"{fields['model name']} (family {fields['cpu family']}, model {fields['model']})"
    return f"Measured on {cores} cores of an {model}, at level `{level}`."


def main() -> None:
    results, docs = map(Path, sys.argv[1:])
    rows: list[Row] = [json.loads(line) for line in results.read_text().splitlines()]
    page = docs / "performance.md"
    before, _, rest = page.read_text(encoding="utf-8").partition(START)
    body = f"{START}\n{machine(rows[0]['level'])}\n{tables(rows)}\n{END}"
    page.write_text(before + body + rest.partition(END)[2], encoding="utf-8")
    (docs / "performance.svg").write_text(chart(rows), encoding="utf-8")


if __name__ == "__main__":
    main()
