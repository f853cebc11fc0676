"""The default rule against P, the time that `seqkit stats -j 1` takes to read the same file."""

from pathlib import Path

import answers
import inputs
import tools
from measure import Job, Report, armspan, expect, race, seqkit

ROUNDS = 15
KINDS = ["inverted", "mirror", "direct"]


def within_records(whole: Job, size: int) -> set[tuple[int, int]]:
    """The starts and ends of the hits on chrX that no cut each `size` letters touches."""
    return {
        (start, end)
        for start, end, _ in answers.pairs(whole.file)
        if start // size == (end - 1) // size
    }


def check_cut(whole: Job, pieces: Job, size: int) -> None:
    """A cut shortens or removes the hits across it, and leaves all others."""
    with pieces.file.open() as file:
        rows = [line.split("\t") for line in file if not line.startswith("#")]
    spans = [(int(name[1:]) * size, int(start), int(end)) for name, start, end, *_ in rows]
    found = {(origin + start, origin + end) for origin, start, end in spans}
    extra = found - within_records(whole, size)
    expect("hits lost to cuts", within_records(whole, size) - found, set())
    expect(
        "hits made by cuts", {span for span in extra if span[0] % size and span[1] % size}, set()
    )


def finds(report: Report, name: str, file: Path, target: float, **own: float) -> dict[str, Job]:
    """`own` has the kinds with a target of their own."""
    jobs = {kind: armspan(f"find --kind {kind}", file, f"{file.stem}-{kind}.tsv") for kind in KINDS}
    unit = seqkit(file)
    race([unit, *jobs.values()], ROUNDS)
    for kind, job in jobs.items():
        report.within(f"`find`, {name}, {kind}", job.time, unit.time, own.get(kind, target), "P")
    return jobs


def scaling(report: Report, file: Path) -> None:
    for command, suffix in [("find", "tsv"), ("table", "npy")]:
        two, one = (
            armspan(command, file, f"threads-{count}.{suffix}", threads=count) for count in (2, 1)
        )
        race([two, one], ROUNDS)
        expect("the output of one thread", one.digest(), two.digest())
        report.threads(f"`{command}`", two.time, one.time, 1.7)
    if "avx512vbmi" in Path("/proc/cpuinfo").read_text():
        jobs = [
            armspan("find", file, f"{level}.tsv", f"simd={level}")
            for level in ("avx512", "avx2", "portable")
        ]
        race(jobs, ROUNDS)
        expect("the outputs of all vector widths", len({job.digest() for job in jobs}), 1)
        report.within("`find`, AVX2 against AVX-512", jobs[1].time, jobs[0].time, 1.6, "× the time")
        report.faster("`find`, AVX-512 against the portable kernels", jobs[0].time, jobs[2].time)


def run(report: Report) -> None:
    report.table("The default rule")
    chrx, word = tools.genome("chrX"), inputs.letters("chrX")
    whole = finds(report, "chrX", chrx, 0.7, inverted=0.4, direct=0.55)
    three, one = (
        armspan(f"find --kind {k}", chrx, "kinds.tsv") for k in (",".join(KINDS), KINDS[0])
    )
    race([three, one], ROUNDS)
    expect("three kinds", three.count, sum(answers.HITS["chrX"].values()))
    report.within("`find`, chrX, three kinds against one", three.time, one.time, 2.2, "× the time")
    for name, jobs in [
        ("chrX", whole),
        ("pfal", finds(report, "P. falciparum", tools.genome("pfal"), 2)),
    ]:
        expect(name, {kind: job.count for kind, job in jobs.items()}, answers.HITS[name])
    check_cut(
        whole["inverted"], finds(report, "10,000 contigs", inputs.contigs(), 0.7)["inverted"], 7000
    )
    check_cut(
        whole["inverted"], finds(report, "150-letter reads", inputs.reads(), 2)["inverted"], 150
    )

    packed, unit = (
        armspan("find", tools.archive("chrX"), "packed.tsv"),
        seqkit(tools.archive("chrX")),
    )
    race([packed, unit], 5)
    expect("the hits from gzip", packed.digest(), whole["inverted"].digest())
    report.within("`find`, chrX from gzip", packed.time, unit.time, 1.2, "P")

    for rule in (answers.Rule(kind, 100) for kind in ("inverted", "direct")):
        table, unit = armspan(f"table {rule.flags()}", chrx, "table.npy"), seqkit(chrx)
        race([table, unit], ROUNDS)
        rule.check_table(word, table.file)
        report.within(f"`table` to npy, chrX, {rule.kind}", table.time, unit.time, 6, "P")
    scaling(report, chrx)

    peak = max(job.weigh().peak_bytes for job in whole.values())
    report.at_most(
        "`find`, chrX, memory",
        f"{peak / 1e6:.0f} MB",
        (peak - 64e6) / len(word),
        2,
        "bytes a letter above 64 MB",
    )
