"""A genome of human size, and records at the limits. Needs 15 GB of disk and 20 GB of memory."""

from collections.abc import Iterator
from pathlib import Path

import answers
import inputs
import tools
from measure import Job, Report, armspan, duration, expect, race

RECORDS = 24
RECORD_LETTERS = 125_000_000
ARM = 9000


def copies() -> Iterator[bytes]:
    record = inputs.periodic(inputs.letters("chrX"), RECORD_LETTERS)
    return (inputs.mutated(record, seed, 1000) for seed in range(RECORDS))


def many_records(report: Report) -> None:
    file, letters = inputs.fasta("human-size", copies), RECORDS * RECORD_LETTERS
    for kind in ("inverted", "direct"):
        large = armspan(f"find --kind {kind}", file, "large.tsv").weigh()
        small = armspan(f"find --kind {kind}", tools.genome("chrX"), "small.tsv")
        race([large, small, small, small], 3)
        alone = armspan(
            f"find --kind {kind} --region r{RECORDS - 1}", file, "alone.tsv", "chunk=100000"
        ).run()
        expect(
            "the last record",
            large.file.read_text().endswith(alone.file.read_text().partition("\n")[2]),
            True,
        )
        ratio = large.time / letters / (small.time / len(inputs.letters("chrX")))
        measured = f"{duration(large.time)} for {large.count:,} hits"
        report.at_most(f"`find`, 3 Gb, {kind}", measured, ratio, 1.2, "× the time a letter of chrX")
        figure, measured = (
            (large.peak_bytes - 64e6) / RECORD_LETTERS,
            f"{large.peak_bytes / 1e6:.0f} MB",
        )
        report.at_most(
            f"`find`, 3 Gb, {kind}, memory",
            measured,
            figure,
            2,
            "bytes a letter of a record above 64 MB",
        )


def planted(length: int) -> tuple[Path, dict[str, int]]:
    """A random record that ends with an inverted and a direct pair, and where they start."""
    arms = [inputs.random_dna(seed, ARM) for seed in (-1, -2)]
    turned = arms[0].translate(inputs.COMPLEMENT)[::-1]
    tail = b"N".join([b"", arms[0], turned, b"N" * 200, arms[1], arms[1]])

    def record() -> Iterator[bytes]:
        starts, size = range(0, length - len(tail), 1 << 26), length - len(tail)
        body = (inputs.random_dna(start + 3, min(starts.step, size - start)) for start in starts)
        yield b"".join([*body, tail])

    starts = {"inverted": length - len(tail) + 1, "direct": length - 2 * ARM - 1}
    return inputs.fasta(f"planted-{length}", record), starts


def cost(job: Job) -> str:
    return f"the planted pair is found, in {job.peak_bytes / 1e6:,.0f} MB"


def longest_record(report: Report) -> None:
    file, starts = planted(2**32 - 1)
    for kind, start in starts.items():
        right, end = start + ARM + 1, start + 2 * ARM + 1
        find = armspan(f"find --kind {kind}", file, "huge.tsv").weigh()
        found = [hit for hit in answers.pairs(find.file) if hit[2] > 40]
        expect("the planted pair", found, [(start, end, ARM)])
        report.row(f"`find`, one record of 2³² − 1 letters, {kind}", cost(find))
        table = armspan(f"table --kind {kind} --min-arm {ARM}", file, "huge.bedgraph").weigh()
        expect("the planted arm", table.file.read_text(), f"r0\t{right}\t{right + 1}\t{ARM}\n")
        report.row(f"`table --min-arm {ARM}`, the same", cost(table))


def largest_index(report: Report) -> None:
    """A reversed kind has two suffixes for each letter."""
    file, starts = planted(10**9)
    table = armspan("table --kind inverted --max-gap inf", file, "huge.npy").weigh()
    with table.file.open("rb") as numbers:
        numbers.seek(-4 * (10**9 - starts["inverted"] - ARM - 1), 2)
        expect("the planted arm", int.from_bytes(numbers.read(4), "little"), ARM)
    table.file.unlink()
    report.row("`table --max-gap inf`, 10⁹ letters, inverted", cost(table))


def run(report: Report) -> None:
    report.table("Large inputs")
    many_records(report)
    longest_record(report)
    largest_index(report)
