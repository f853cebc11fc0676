"""The bounds on the hardest words: time against S, memory, and the growth of the counted work."""

import array
import itertools
import random
import re
import statistics
import subprocess
import sys
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import inputs
import tools
from measure import THREADS, Job, Report, armspan, duration, expect, race

LETTERS = 10**6
SIZES = (10**5, 10**6, 10**7)
KINDS = ("direct", "mirror")
WINDOWS = [f"--max-gap {gap}" for gap in (100, 3000, 50_000, "inf")]
RULES = [*(f"--alpha {alpha}" for alpha in (1, 2, 20, 1000, 100_000, "50 --min-gap 5")), *WINDOWS]
TABLES = [
    f"{command} --kind {kind} {rule}"
    for command, rules in [
        ("table --format npy", RULES),
        ("longest", RULES),
        # Reporting the gaps changes the method only in these windows.
        ("table --format tsv", WINDOWS[1:3]),
    ]
    for kind in KINDS
    for rule in rules
]
# Each word takes one search in so many to 10^7 letters, so that the suite ends within minutes.
SHARE = 5
# These searches always go that far.
CLIFFS = {
    "A": [
        "find --kind direct --max-gap 10k",
        "find --kind direct --max-gap inf",
        "find --kind mirror --max-gap inf",
        "longest --kind mirror --max-gap inf",
    ],
    "growing-runs": ["longest --kind direct --alpha 2"],
    "two-arrays": ["find --kind direct --max-gap 10k"],
}
PEER_LPF = """
import sys, time, numpy, pydivsufsort
word = numpy.full(int(sys.argv[1]), 65, numpy.uint8)
started = time.perf_counter()
pydivsufsort.longest_previous_factor(word)
print(time.perf_counter() - started)
"""


def single(arguments: str, file: Path, to: str | None = None) -> Job:
    return armspan(arguments, file, to, "count=work", threads=1)


def random_text(size: int) -> Path:
    """Random letters from an alphabet of `size`."""
    letters = map(chr, random.Random(size).choices(range(0x10000, 0x10000 + size), k=LETTERS))
    return tools.cached(f"text-{size}.txt", lambda path: path.write_text("".join(letters)))


def uniform_gaps(length: int) -> Path:
    """A minimum gap from 0 to i at each position i."""
    rng = random.Random(length)
    gaps = (rng.randint(0, at) for at in range(length))
    return tools.cached(
        f"uniform-gaps-{length}.npy",
        lambda path: path.write_bytes(inputs.npy("<u4", length, array.array("I", gaps).tobytes())),
    )


def weigh_all(jobs: Iterable[Job]) -> None:
    """Runs the jobs side by side, which disturbs their times but not their work or memory."""
    with ThreadPoolExecutor(THREADS) as pool:
        list(pool.map(Job.weigh, jobs))


def time_and_memory(report: Report) -> None:
    word = tools.cached("random.letters", lambda it: it.write_bytes(inputs.random_dna(0, LETTERS)))
    times = (subprocess.check_output([tools.built("yardstick"), word]) for _ in range(5))
    unit = statistics.median(float(line.split()[1]) for line in times)
    files = [("", inputs.word_file(name, LETTERS)) for name in inputs.WORDS]
    files += [(" --alphabet text", random_text(size)) for size in (20, 256, 257, LETTERS)]
    jobs = {
        f"`{work}`, {file.stem}": single(work + flags, file)
        for flags, file in files
        for work in TABLES
    }
    weigh_all(jobs.values())
    # A disturbance only ever adds time, so the slowest few get more rounds, alone.
    slowest = sorted(jobs, key=lambda work: jobs[work].time)[-12:]
    race([jobs[work] for work in slowest], 2)
    work = max(slowest, key=lambda work: jobs[work].time)
    report.within(f"the slowest of {len(jobs)}: {work}", jobs[work].time, unit, 25, "S")
    work = max(jobs, key=lambda work: jobs[work].peak_bytes)
    excess = (jobs[work].peak_bytes - 64e6) / LETTERS
    report.at_most(f"the largest: {work}", jobs[work].memory, excess, 60, "bytes a letter + 64 MB")


def against_release(report: Report) -> None:
    for name, alpha in [("Thue-Morse", 1000), ("A20T", 100)]:
        work, file = f"table --kind mirror --alpha {alpha}", inputs.word_file(name, LETTERS)
        new, old = (single(work, file, f"{build}.npy") for build in ("new", "old"))
        old.command = [tools.released(), *old.command[1:]]
        old.weigh()
        race([new], 3)
        expect(f"{work} on {name}", new.digest(), old.digest())
        report.beside(f"`{work}`, {name}, against {tools.RELEASE}", new, old, 10)


def steps(job: Job) -> int:
    """The counted work, less four steps for each row."""
    rows = job.count if re.search(r"\d (hit|run)s?,", job.summary) else 0
    return max(1, int(re.findall(r"Steps=(\d+)", job.summary)[0]) - 4 * rows)


def series(work: str, name: str, sizes: Iterable[int], tuning: str = "") -> dict[int, Job]:
    return {
        size: armspan(work, inputs.word_file(name, size), None, f"count=work,{tuning}", threads=1)
        for size in sizes
    }


def worst_step(jobs: dict[int, Job]) -> tuple[float, str]:
    """The largest growth from one size to the next. Reading the letters is not counted, so a
    search that skips most of them is taken to start from one step for each."""
    ratio = max(steps(jobs[b]) / max(steps(jobs[a]), a) for a, b in itertools.pairwise(jobs))
    each = ", ".join(f"{steps(job) / size:.1f}" for size, job in jobs.items())
    return ratio, f"{each} steps a letter"


def growth(report: Report) -> None:
    rules = ("--alpha 2", "--alpha 1000", "--max-gap 100", "--max-gap inf")
    works = [work for work in TABLES if work.endswith(rules)] + ["runs", "squares --format npy"]
    for turn, name in enumerate(inputs.WORDS):
        long = [*works[turn % SHARE :: SHARE], *CLIFFS.get(name, [])]
        searches = {
            work: series(work, name, SIZES if work in long else SIZES[:2]) for work in works + long
        }
        weigh_all(job for size in SIZES[::-1] for it in searches.values() if (job := it.get(size)))
        (ratio, measured), work = max((worst_step(jobs), work) for work, jobs in searches.items())
        report.at_most(f"{name}: `{work}`", measured, ratio, 13, "× the work")


def changes_of_plan(report: Report) -> None:
    """Searches whose work for each letter rises once, and then stays level. Each is shown as it
    is, and then held to the target without that one change."""
    for name, gap, change, sizes, tuning in [
        ("A", "100k", "once the word outgrows the window", SIZES[1:], ""),
        ("two-arrays", "100k", "once the word outgrows the window", SIZES[1:], ""),
        ("two-arrays", "inf", "with one engine at all sizes", SIZES, "engine=index"),
    ]:
        work = f"find --kind direct --max-gap {gap}"
        plain = series(work, name, SIZES)
        level = series(work, name, sizes, tuning) if tuning else {it: plain[it] for it in sizes}
        weigh_all({id(job): job for job in [*plain.values(), *level.values()]}.values())
        ratio, measured = worst_step(plain)
        report.row(f"{name}: `{work}`", measured, f"{ratio:.2f} × the work")
        ratio, measured = worst_step(level)
        report.at_most(f"the same, {change}", measured, ratio, 13, "× the work")


def minimum_gaps(report: Report) -> None:
    jobs = [
        single(
            f"table --format npy --kind mirror --min-gap-file {uniform_gaps(size)}",
            inputs.word_file("A", size),
        )
        for size in SIZES[1:]
    ]
    race(jobs, 3)
    times = f"{duration(jobs[0].time)} to {duration(jobs[1].time)}"
    report.row(
        "A: `table`, g(i) from 0 to i", times, f"{jobs[1].time / jobs[0].time:.1f} × the time"
    )


def repetitions(report: Report) -> None:
    unit = single("runs", inputs.word_file("random", LETTERS))
    jobs = {
        f"`{work}`, {name}": single(work, inputs.word_file(name, LETTERS))
        for name in inputs.WORDS
        for work in ("runs", "squares --format npy")
    }
    race([unit, *jobs.values()], 3)
    work = max(jobs, key=lambda work: jobs[work].time)
    report.within(f"the slowest: {work}", jobs[work].time, unit.time, 5, "× `runs` on random DNA")


def previous_factors(report: Report) -> None:
    install = [sys.executable, "-m", "pip", "install", "-q", "pydivsufsort", "--target"]
    folder = tools.cached("pydivsufsort", lambda folder: tools.call(*install, folder))
    command = [sys.executable, "-c", PEER_LPF, str(SIZES[-1])]
    peer = statistics.median(float(subprocess.check_output(command, cwd=folder)) for _ in range(3))
    job = single("lpf --format npz", inputs.word_file("A", SIZES[-1]))
    race([job], 3)
    report.faster("`lpf`, A, against pydivsufsort", job.time, peer, 1)


def run(report: Report) -> None:
    report.table("Bounds on hard words, on one thread")
    for part in (time_and_memory, against_release, repetitions, previous_factors, minimum_gaps):
        part(report)
    report.table("The counted work from 10⁵ to 10⁶ to 10⁷ letters: the worst search on each word")
    growth(report)
    changes_of_plan(report)
