"""Mismatches at a distance against Vmatch and the release, and searches beside a cliff."""

import itertools
import random
import shlex
from pathlib import Path

import inputs
import peers
import tools
from measure import Job, Report, armspan, duration, expect, race

REPUTER = "find --min-arm 30 --mismatches 3 --max-gap inf"
# Arms and mismatches at which Vmatch takes under ten minutes.
GRID = [(20, 1), (30, 2), (50, 4), (100, 10), (120, 10), (300, 10), (1000, 10)]


def vmatch(kind: str, arm: int, mismatches: int) -> Job:
    index = tools.CACHE / "vmatch" / "index"
    flags = ["-p" if kind == "inverted" else "-d", "-l", arm, "-h", mismatches, index]
    command = shlex.join(map(str, [tools.peer("vmatch"), *flags]))
    return Job(["sh", "-c", command]).weigh()


def against_one_thread(report: Report, work: str, arguments: str, file: Path) -> Job:
    two, one = armspan(arguments, file, "two.tsv"), armspan(arguments, file, "one.tsv", threads=1)
    race([two, one], 5)
    expect(f"{arguments} on one thread", one.digest(), two.digest())
    report.threads(work, two.time, one.time, 1.8)
    return two


def against_vmatch(report: Report) -> None:
    file = tools.genome("ecoli")
    # For inverted repeats, Vmatch refuses an index with longer words than its seed of 7.
    for kind, hits, prefix in [("direct", 23_559, None), ("inverted", 21_552, 7)]:
        peers.vmatch_index(file, prefix)
        work = f"E. coli, {kind}, arm 30, 3 mismatches"
        job = against_one_thread(report, work, f"{REPUTER} --kind {kind}", file)
        expect(work, job.count, hits)
        report.beside(f"Vmatch, {work}, its index ready", job, vmatch(kind, 30, 3), 100)


def across_the_grid(report: Report) -> None:
    file = tools.genome("ecoli")
    index = peers.vmatch_index(file)
    for kind, (arm, mismatches) in itertools.product(("direct", "inverted"), GRID):
        flags = f"--kind {kind} --min-arm {arm} --mismatches {mismatches} --max-gap inf"
        job, other = armspan(f"find {flags}", file, None), vmatch(kind, arm, mismatches)
        race([job], 3)
        work = f"Vmatch, E. coli, {kind}, arm {arm}, {mismatches} mismatches"
        report.beside(f"{work}, its index ready", job, other, 5 * (other.time >= 1))
        if other.time < 1:
            report.faster(f"{work}, with its indexing", job.time, index.time + other.time, 1)


def against_the_release(report: Report) -> None:
    for genome, flags, target in [
        ("chrX", "--min-arm 30 --mismatches 3 --max-gap 10k", 4),
        ("chrX", "--min-arm 100 --mismatches 10 --max-gap 10k", 4),
        ("ecoli", "--min-arm 40 --mismatches 4 --wobble --max-gap 100k", 5),
    ]:
        work, file = f"{genome}, `{flags}`", tools.genome(genome)
        new = against_one_thread(report, work, f"find {flags}", file)
        old = armspan(f"find {flags}", file, "old.tsv")
        old.command = [tools.released(), *old.command[1:]]
        race([old], 3)
        expect(work, new.digest(), old.digest())
        report.faster(f"the release, {work}", new.time, old.time, target)


def random_file(length: int) -> Path:
    return inputs.fasta(f"random-{length}", lambda: [inputs.random_dna(0, length)])


def reads(longest: int) -> Path:
    lengths = [20] * 100_000
    lengths[random.Random(0).randrange(len(lengths))] = longest
    return inputs.fasta(f"reads-{longest}", lambda: map(inputs.random_dna, range(10**5), lengths))


def cliffs(report: Report) -> None:
    ecoli, million = tools.genome("ecoli"), random_file(10**6)
    periodic, wobble = inputs.word_file("AC", 40_000), "find --wobble --max-gap inf --min-arm 30"
    for work, job, beside, target in [
        (
            "random DNA, arm 30, 3 mismatches, 10⁷ letters against 10⁶",
            armspan(REPUTER, random_file(10**7), None),
            armspan(REPUTER, million, None),
            20,
        ),
        (
            "E. coli, `--min-arm 1000`, 200 mismatches against 160",
            armspan("find --min-arm 1000 --mismatches 200", ecoli, None),
            armspan("find --min-arm 1000 --mismatches 160", ecoli, None),
            10,
        ),
        (
            f"(AC)ⁿ, `{wobble}`, against the forced scan",
            armspan(wobble, periodic, None),
            armspan(wobble, periodic, None, "engine=scan"),
            10,
        ),
        (
            "`table --max-gap inf` on reads of 20 letters, with one of 1,000 and without",
            armspan("table --max-gap inf", reads(1000), None),
            armspan("table --max-gap inf", reads(20), None),
            10,
        ),
        (
            "10⁶ random letters, `table --alpha 100000` against `--max-gap inf`",
            armspan("table --alpha 100000", million, None),
            armspan("table --max-gap inf", million, None),
            10,
        ),
    ]:
        race([job, beside], 3)
        report.within(work, job.time, beside.time, target, "× the time")
    job = armspan("find --iupac --kind direct", tools.genome("chrX"), None).run()
    report.row("chrX, `find --iupac --kind direct`", f"{duration(job.time)}, {job.count:,} hits")
    job = armspan("find --min-arm 4 --max-gap inf", random_file(10**5), None).weigh()
    measured = f"{job.memory}, {job.count:,} hits"
    report.row("10⁵ random letters, `find --min-arm 4 --max-gap inf`", measured)


def run(report: Report) -> None:
    report.table("Mismatches at a distance, and cliffs")
    against_vmatch(report)
    across_the_grid(report)
    against_the_release(report)
    cliffs(report)
