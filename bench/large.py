"""A genome of human size, and one record of more than 2^31 letters. Needs 6 GB of disk."""

from collections.abc import Iterator

import answers
import inputs
import tools
from measure import Report, armspan, duration, expect, race

RECORDS = 24
RECORD_LETTERS = 125_000_000
HUGE_LETTERS = 2**31 + 5_000_000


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


def one_record(report: Report) -> None:
    arm = inputs.random_dna(1, 9000)
    tail = b"N".join(
        [b"", arm, arm.translate(inputs.COMPLEMENT)[::-1], b"N" * 200, arm, arm, b"ACGT"]
    )

    def record() -> Iterator[bytes]:
        body = (inputs.random_dna(seed, HUGE_LETTERS // 64) for seed in range(64))
        yield b"".join([*body, tail])

    file = inputs.fasta("huge", record)
    for kind, start in [("inverted", HUGE_LETTERS + 1), ("direct", HUGE_LETTERS + 18_204)]:
        job = armspan(f"find --kind {kind}", file, "huge.tsv").weigh()
        expect(
            "the planted pair",
            [hit for hit in answers.pairs(job.file) if hit[2] > 40],
            [(start, start + 18_001, 9000)],
        )
        measured = f"{duration(job.time)} and {job.peak_bytes / 1e6:,.0f} MB"
        measured += f"; the pair planted at {start:,} is found"
        report.row(f"`find`, one record of 2.15 Gb, {kind}", measured)


def run(report: Report) -> None:
    report.table("Large inputs")
    many_records(report)
    one_record(report)
