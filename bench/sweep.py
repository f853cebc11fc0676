"""The planner against each forced engine, over a grid of maximum gaps and minimum arms."""

import math
import sys
from pathlib import Path

import inputs
from measure import Job, Report, armspan, duration, expect, race

GAPS = [10**power for power in range(1, 8)]
ARMS = {"find": [4, 7, 10, 14, 20, 50, 200, 1000], "table": [4, 10, 14, 20, 1000]}
ENGINES = ["scan", "probe", "seed", "index"]
# A part of chrX with few N, long enough for the widest window.
PART = slice(20_000_000, 32_000_000)
# A setting whose first figure is above this is measured again, over more rounds.
SUSPECT = 1.25
ROUNDS = 7


def part() -> Path:
    return inputs.fasta("chrX-part", lambda: [inputs.letters("chrX")[PART]])


def compare(arguments: str, file: Path) -> tuple[float, str, Job]:
    """The planner's time over that of the best engine, a description, and the planner's run."""
    to = {"table": "sweep.npz", "longest": "sweep.tsv"}.get(arguments.split()[0])

    def answer(job: Job) -> object:
        return job.digest() if to else job.count

    planned = armspan(arguments, file, to).run()
    expected = answer(planned)
    engines = ENGINES + ["spaced"] * ("--mismatches" in arguments)
    forced = {engine: armspan(arguments, file, to, f"engine={engine}") for engine in engines}
    for engine, job in forced.items():
        job.limit = planned.time + 0.02
        if math.isfinite(job.run().time):
            expect(f"{arguments} by {engine}", answer(job), expected)
    best = min(forced, key=lambda engine: forced[engine].time)
    if planned.time > SUSPECT * forced[best].time:
        forced[best].limit = math.inf
        race([planned, forced[best]], ROUNDS - 1)
    times = ", ".join(f"{engine} {job.time:.3f}" for engine, job in forced.items())
    print(f"{arguments}: {planned.time:.3f} s; {times}", file=sys.stderr)
    measured = f"{duration(planned.time)}, against {duration(forced[best].time)} by {best}"
    return planned.time / forced[best].time, measured, planned


def run(report: Report) -> None:
    report.table("The planner against the best forced engine, on 12 Mb of chrX")
    file = part()
    for command, arms in ARMS.items():
        for kind in ("inverted", "direct"):
            results = {}
            for gap, arm in ((gap, arm) for gap in GAPS for arm in arms):
                flags = f"--max-gap {gap} --min-arm {arm}"
                if (PART.stop - PART.start) * gap * 0.25**arm <= 1e8:
                    results[flags] = compare(f"{command} --kind {kind} {flags}", file)
            flags = max(results, key=lambda flags: results[flags][0])
            ratio, measured, _ = results[flags]
            work = f"`{command}`, {kind}, worst of {len(results)} settings: `{flags}`"
            report.at_most(work, measured, ratio, 1.5, "× the time")
