"""Checks of `align` that owe nothing to armspan's own code, and reads to try it on."""

import random
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from inputs import COMPLEMENT
from measure import expect


class Row(NamedTuple):
    seq: str
    start: int
    left_end: int
    right_start: int
    end: int
    score: int
    cigar: str = ""

    def meets(self, other: "Row") -> bool:
        """Whether both arms overlap those of `other`."""
        return (
            self.seq == other.seq
            and max(self.start, other.start) < min(self.left_end, other.left_end)
            and max(self.right_start, other.right_start) < min(self.end, other.end)
        )

    def share_of(self, left: range, right: range) -> float:
        """The smaller of the shares of two arms that its own cover."""
        return min(
            (min(end, arm.stop) - max(start, arm.start)) / len(arm)
            for start, end, arm in [
                (self.start, self.left_end, left),
                (self.right_start, self.end, right),
            ]
        )


def rows(tsv: Path) -> list[Row]:
    lines = (line.split("\t") for line in tsv.read_text().splitlines() if not line.startswith("#"))
    return [
        Row(row[0], int(row[1]), int(row[6]), int(row[7]), int(row[2]), int(row[10]), *row[12:13])
        for row in lines
    ]


def einverted_rows(report: Path) -> list[Row]:
    pattern = r"^(\S+): Score (\d+):.*\n *(\d+) \S+ (\d+) *\n.*\n *(\d+) \S+ (\d+)"
    return [
        Row(seq, int(start) - 1, int(left_end), int(right_start) - 1, int(end), int(score))
        for seq, score, start, left_end, end, right_start in re.findall(
            pattern, report.read_text(), re.MULTILINE
        )
    ]


def replay(row: Row, word: bytes) -> None:
    """Checks that the CIGAR of an inverted row spells its letters and gives its default score."""
    left = word[row.start : row.left_end]
    right = word[row.right_start : row.end].translate(COMPLEMENT)[::-1]
    x = y = score = 0
    for count, step in re.findall(r"(\d+)(.)", row.cigar):
        for _ in range(int(count)):
            if step in "=X":
                expect(f"a step of {row}", left[x] == right[y] != ord("N"), step == "=")
            x, y = x + (step != "I"), y + (step != "D")
            score += {"=": 3, "X": -4}.get(step, -12)
    expect(f"the replay of {row}", (x, y, score), (len(left), len(right), row.score))


def with_errors(word: bytes, rate: float, rng: random.Random) -> bytes:
    """Substitutions, insertions and deletions, a third of `rate` each."""
    read = bytearray()
    for letter in word:
        error = rng.randrange(3) if rng.random() < rate else None
        if error != 0:
            read.append(rng.choice(b"ACGT".replace(bytes([letter]), b"")) if error == 1 else letter)
        if error == 2:
            read.append(rng.choice(b"ACGT"))
    return bytes(read)


def long_reads(genome: bytes, rate: float, count: int, arm: int) -> Iterator[bytes]:
    """Reads of about 6 kb, whose last `arm` letters fold back on those before."""
    rng = random.Random(f"{rate} {arm}")
    for _ in range(count):
        start = rng.randrange(len(genome) - 6000)
        forward = genome[start : start + 6000 - arm]
        back = forward[len(forward) - arm :].translate(COMPLEMENT)[::-1]
        yield with_errors(forward + back, rate, rng)
