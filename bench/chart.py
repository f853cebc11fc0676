#!/usr/bin/env python3
"""Draws docs/performance.svg from the table of peers in docs/performance.md."""

import html
import math
import re

from tools import ROOT

COST = r"(\S+) (m?s), \S+ MB"
ROW = re.compile(rf"\| (.+?) \| {COST} \| (.+?) \| {COST} \| (\S+) × \|")
TICKS = {0.001: "1 ms", 0.01: "10 ms", 0.1: "100 ms", 1: "1 s", 10: "10 s", 100: "100 s"}
LEFT, DECADE, TOP, STEP = 340, 80, 44, 26
OURS, THEIRS = "#0072b2", "#d55e00"


def place(seconds: float) -> float:
    return round(LEFT + DECADE * math.log10(seconds / min(TICKS)), 1)


def text(x: float, y: float, words: str, anchor: str = "start", colour: str = "#222") -> str:
    style = f'text-anchor="{anchor}" fill="{colour}"'
    return f'<text x="{x}" y="{y}" {style}>{html.escape(words)}</text>'


def main() -> None:
    rows = ROW.findall((ROOT / "docs/performance.md").read_text())
    bottom = TOP + STEP * len(rows)
    parts = [
        text(LEFT, 20, "● armspan", colour=OURS),
        text(LEFT + 100, 20, "● the other tool", colour=THEIRS),
    ]
    for seconds, label in TICKS.items():
        parts.append(f'<path d="M{place(seconds)} {TOP - 14}V{bottom - 8}" stroke="#ddd"/>')
        parts.append(text(place(seconds), bottom + 8, label, "middle"))
    for index, (work, ours, our_unit, peer, theirs, their_unit, ratio) in enumerate(rows):
        y = TOP + STEP * index
        near, far = (
            place(float(time) / (1000 if unit == "ms" else 1))
            for time, unit in [(ours, our_unit), (theirs, their_unit)]
        )
        parts += [
            text(LEFT - 10, y + 4, work.replace("`", ""), "end"),
            f'<path d="M{near} {y}H{far}" stroke="#999"/>',
            f'<circle cx="{near}" cy="{y}" r="5" fill="{OURS}"/>',
            f'<circle cx="{far}" cy="{y}" r="5" fill="{THEIRS}"/>',
            text(max(near, far) + 10, y + 4, f"{peer}, {ratio} ×"),
        ]
    size = f'width="{place(max(TICKS)) + 160:g}" height="{bottom + 24}"'
    font = 'font-family="sans-serif" font-size="12"'
    head = f'<svg xmlns="http://www.w3.org/2000/svg" {size} {font}>'
    picture = [head, f'<rect {size} fill="white"/>', *parts, "</svg>\n"]
    (ROOT / "docs/performance.svg").write_text("\n".join(picture))


if __name__ == "__main__":
    main()
