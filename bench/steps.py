"""The sweep for imperfect arms, alpha and mixed lengths, and each setting against the next."""

import itertools
import random
from collections.abc import Iterator, Sequence
from pathlib import Path

import inputs
import sweep
from measure import Job, Report, duration

LETTERS = 2_000_000
GAPS = ["100", "300", "1k", "3k", "10k", "30k", "100k"]
IMPERFECT: list[tuple[str, Sequence[object]]] = [
    ("--min-arm 40 --mismatches 3 --max-gap {}", [*GAPS, "300k", "inf"]),
    ("--min-arm 100 --mismatches {} --max-gap 10k", [0, 1, 2, 4, 6, 9, 12, 16, 20]),
    ("--min-arm {} --mismatches 2 --max-gap 30k", [20, 24, 30, 40, 60, 100, 300]),
    ("--min-arm 1000 --mismatches {}", [10, 30, 100, 160, 200, 260, 330]),
]
# Command lines with their inputs, each one small step from the one before.
Series = list[tuple[str, Path]]


def word() -> bytes:
    return inputs.letters("chrX")[20_000_000 : 20_000_000 + LETTERS]


def with_codes() -> Iterator[bytes]:
    """One letter in a thousand is an ambiguity code, and there is a gap of N."""
    rng, letters = random.Random(0), bytearray(word())
    for at in rng.sample(range(LETTERS), LETTERS // 1000):
        letters[at] = rng.choice(b"RYSWKMN")
    letters[1000:1500] = b"N" * 500
    yield bytes(letters)


def mixed(longest: int) -> Path:
    """Reads of 30 letters, and one longer sequence in their midst."""
    reads = list(inputs.cut(word()[longest:], 30))
    reads.insert(len(reads) // 2, word()[:longest])
    return inputs.fasta(f"mixed-{longest}", lambda: reads)


def along(file: Path, template: str, values: Sequence[object]) -> Series:
    return [(template.format(value), file) for value in values]


def families() -> dict[str, list[Series]]:
    plain, coded = inputs.fasta("chrX-2M", lambda: [word()]), inputs.fasta("coded", with_codes)
    lengths = [30, 100, 1000, 10_000, 100_000, 1_000_000]
    alphas = [2, 5, 10, 30, 100, 300, 1000, 3000, 10_000, 30_000, 100_000]
    kinds = ["--kind inverted", "--kind direct"]
    return {
        "mismatches": [
            along(plain, f"find {kind} {flags}", values)
            for kind in kinds
            for flags, values in IMPERFECT
        ],
        "wobble": [
            along(plain, f"find --wobble {flags} --max-gap {{}}", GAPS)
            for flags in ("--min-arm 30", "--min-arm 100", "--min-arm 50 --mismatches 4")
        ],
        "IUPAC codes": [
            along(coded, f"find {kind} --iupac {flags} --max-gap {{}}", GAPS[:5])
            for kind in kinds
            for flags in ("--min-arm 20", "--min-arm 60 --mismatches 3")
        ],
        "alpha": [
            along(plain, f"{command} {kind} --alpha {{}}", alphas)
            for kind in kinds
            for command in ("table", "find --min-arm 14", "longest")
        ],
        "mixed lengths": [
            [(f"{command} --max-gap {gap}", mixed(longest)) for longest in lengths]
            for command in ("find --min-arm 16", "table", "longest")
            for gap in ("1k", "inf")
        ],
    }


def growth(before: Job, after: Job) -> float:
    """How many times the time grows, over how many times the hits do."""
    hits = max(1.0, after.count / max(1, before.count)) if " hit" in after.summary else 1.0
    return after.time / before.time / hits


def run(report: Report) -> None:
    report.table("Imperfect arms, alpha and mixed lengths, on 2 Mb of chrX")
    for name, family in families().items():
        plans, steps = [], []
        for series in family:
            jobs = []
            for arguments, file in series:
                ratio, measured, job = sweep.compare(arguments, file)
                jobs.append((f"`{arguments}`, {file.stem}", job))
                plans.append((ratio, jobs[-1][0], measured))
            for pair in itertools.pairwise(jobs):
                (_, quick), (label, slow) = sorted(pair, key=lambda entry: entry[1].time)
                times = f"{duration(slow.time)}, against {duration(quick.time)}"
                steps.append((growth(quick, slow), label, times))
        for what, rows, target in [("plan", plans, 1.5), ("step", steps, 10)]:
            ratio, label, measured = max(rows)
            work = f"{name}, worst {what} of {len(rows)}: {label}"
            report.at_most(work, measured, ratio, target, "× the time")
