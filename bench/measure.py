"""Timing whole processes side by side, and reporting figures beside their targets."""

import hashlib
import math
import os
import re
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

import tools

THREADS = 2


@dataclass
class Job:
    command: Sequence[str | Path]
    tuning: str = ""
    # A file that the command writes. It is removed before each run, outside the timing.
    output: Path | None = None
    limit: float = math.inf
    seconds: list[float] = field(default_factory=list)
    peak_bytes: int = 0
    summary: str = ""

    @property
    def time(self) -> float:
        """The median, which is infinite for a job that was cut off."""
        return statistics.median(self.seconds)

    @property
    def quick_time(self) -> float:
        """The mean of the quickest quarter of the rounds."""
        return statistics.mean(sorted(self.seconds)[: len(self.seconds) // 4 + 1])

    @property
    def memory(self) -> str:
        """The peak of a job that was weighed."""
        return f"{self.peak_bytes / 1e6:,.0f} MB"

    @property
    def count(self) -> int:
        """The hits or runs in armspan's summary."""
        found = re.findall(r"([\d,]+) (?:hit|run)s?, (?:.*, )?[\d.]+ s", self.summary)
        return int(found[-1].replace(",", ""))

    @property
    def file(self) -> Path:
        assert self.output
        return self.output

    def digest(self) -> str:
        with self.file.open("rb") as file:
            return hashlib.file_digest(file, "sha1").hexdigest()

    def run(self) -> "Job":
        if self.output:
            self.output.unlink(missing_ok=True)
        env = os.environ | {
            "ARMSPAN_UNSTABLE_TUNING": self.tuning,
            "RAYON_NUM_THREADS": str(THREADS),
        }
        with tempfile.TemporaryFile() as log:
            started = time.perf_counter()
            process = subprocess.Popen(self.command, stdout=subprocess.DEVNULL, stderr=log, env=env)
            timer = threading.Timer(min(self.limit, 3600), process.kill)
            timer.start()
            status = process.wait()
            seconds = time.perf_counter() - started
            timer.cancel()
            log.seek(0)
            self.summary = log.read().decode(errors="replace")
        if status != 0 and seconds < self.limit:
            sys.exit(f"{' '.join(map(str, self.command))} failed: {self.summary}")
        self.seconds.append(seconds if status == 0 else math.inf)
        return self

    def weigh(self) -> "Job":
        """Runs once under GNU time, for the peak memory. A child of this script would
        be charged with the script's own."""
        weighed = Job(
            [tools.peer("time"), "-f", "%M", *self.command], self.tuning, self.output
        ).run()
        self.summary, _, kilobytes = weighed.summary.rstrip().rpartition("\n")
        self.peak_bytes = 1024 * int(kilobytes)
        self.seconds += weighed.seconds
        return self


def armspan(
    arguments: str, file: Path, to: str | None, tuning: str = "", threads: int = THREADS
) -> Job:
    """A run of armspan that writes the cache's file `to`, or else to /dev/null."""
    output = tools.CACHE / to if to else None
    command: list[str | Path] = [
        tools.built("armspan"),
        *arguments.split(),
        file,
        f"--threads={threads}",
    ]
    return Job(command + (["-o", output] if output else []), tuning, output)


def seqkit(file: Path) -> Job:
    return Job([tools.peer("seqkit"), "stats", "-j", "1", file])


def race(jobs: Sequence[Job], rounds: int) -> None:
    """Runs the jobs in turn, so that all of them meet the same disturbances."""
    for _ in range(rounds):
        for job in jobs:
            job.run()


def expect(what: str, found: object, expected: object) -> None:
    if found != expected:
        sys.exit(f"wrong answer: {what}: {str(found)[:300]} instead of {str(expected)[:300]}")


def duration(seconds: float) -> str:
    return f"{seconds * 1000:.3g} ms" if seconds < 0.9995 else f"{seconds:.3g} s"


class Report:
    """Prints Markdown tables, and counts the targets that are missed."""

    def __init__(self) -> None:
        self.misses = 0

    def table(self, title: str) -> None:
        print(f"\n### {title}\n\n| work | measured | figure | target |\n| --- | --- | --- | --- |")

    def row(
        self, work: str, measured: str, figure: str = "", target: str = "", is_met: bool = True
    ) -> None:
        self.misses += not is_met
        print(
            f"| {work} | {measured} | {figure} | {target}{'' if is_met else ', **missed**'} |",
            flush=True,
        )

    def at_most(self, work: str, measured: str, figure: float, target: float, unit: str) -> None:
        self.row(work, measured, f"{figure:.2f} {unit}", f"≤ {target:g}", figure <= target)

    def within(self, work: str, time: float, unit_time: float, target: float, unit: str) -> None:
        self.at_most(
            work, f"{duration(time)}, against {duration(unit_time)}", time / unit_time, target, unit
        )

    def faster(self, work: str, time: float, other: float, target: float | None = None) -> None:
        ratio = other / time
        figure = f"{ratio:.2f}" if ratio < 10 else f"{ratio:,.0f}"
        wanted = f"≥ {target:g}" if target else ""
        self.row(
            work,
            f"{duration(time)}, against {duration(other)}",
            f"{figure} × as fast",
            wanted,
            ratio >= (target or 0),
        )

    def beside(self, work: str, job: Job, peer: Job, target: float | None = None) -> None:
        """As `faster`, with the memory of both."""
        ours, theirs = (each if each.peak_bytes else each.weigh() for each in (job, peer))
        self.faster(f"{work} ({ours.memory}, against {theirs.memory})", job.time, peer.time, target)

    def threads(self, work: str, two: float, one: float, target: float) -> None:
        """The gain from a second thread, and the serial share that Amdahl's law makes of it."""
        serial = max(0.0, 2 * two / one - 1)
        self.faster(f"{work}, 2 threads against 1: {serial:.0%} serial", two, one, target)
