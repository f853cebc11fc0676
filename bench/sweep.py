"""The planner against each forced engine, over a grid of greatest gaps and least arms."""

import math
import sys
from pathlib import Path

import inputs
from measure import Job, Report, armspan, duration, expect

GAPS = [10**power for power in range(1, 8)]
ARMS = {"find": [4, 7, 10, 14, 20, 50, 1000], "table": [4, 10, 20, 1000]}
ENGINES = ["scan", "probe", "seed", "index"]
# A part of chrX with few N, long enough for the widest window.
PART = slice(20_000_000, 32_000_000)
LIMIT = 30


def job_of(arguments: str, file: Path, engine: str, limit: float) -> Job:
    """The better of two runs, unless the first is slow or is cut off."""
    to = "sweep.npy" if arguments.startswith("table") else None
    job = armspan(arguments, file, to, f"engine={engine}" if engine else "")
    job.limit = limit
    if job.run().time < 1:
        job.seconds = [min(job.run().seconds)]
    return job


def compare(arguments: str, file: Path) -> tuple[float, str] | None:
    """The planner's time over that of the best engine, and a description."""

    def answer(job: Job) -> object:
        return job.digest() if job.output else job.count

    planned = job_of(arguments, file, "", LIMIT)
    if math.isinf(planned.time):
        return None
    expected, times = answer(planned), {}
    for engine in ENGINES:
        forced = job_of(arguments, file, engine, 1.1 * planned.time + 0.02)
        times[engine] = forced.time
        if math.isfinite(forced.time):
            expect(f"{arguments} by {engine}", answer(forced), expected)
    best = min(times, key=times.__getitem__)
    print(
        arguments,
        duration(planned.time),
        {name: duration(time) for name, time in times.items()},
        file=sys.stderr,
    )
    return planned.time / times[
        best
    ], f"{duration(planned.time)}, against {duration(times[best])} by {best}"


def run(report: Report) -> None:
    report.table("The planner against the best forced engine, on 12 Mb of chrX")
    file = inputs.fasta("chrX-part", lambda: [inputs.letters("chrX")[PART]])
    for command, arms in ARMS.items():
        for kind in ("inverted", "direct"):
            results = {}
            for gap, arm in ((gap, arm) for gap in GAPS for arm in arms):
                flags = f"--max-gap {gap} --min-arm {arm}"
                if (PART.stop - PART.start) * gap * 0.25**arm <= 1e8:
                    results[flags] = compare(f"{command} --kind {kind} {flags}", file)
            (ratio, measured), flags = max(
                (result, flags) for flags, result in results.items() if result
            )
            count = sum(map(bool, results.values()))
            work = f"`{command}`, {kind}, worst of {count} settings: `{flags}`"
            report.at_most(work, measured, ratio, 1.5, "× the time")
            for flags in (flags for flags, result in results.items() if not result):
                report.row(f"`{command} {flags}`, {kind}", f"cut off after {LIMIT} s", is_met=False)
