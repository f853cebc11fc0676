"""What each flag costs on chrX, in seconds and megabytes."""

import tools
from measure import Report, armspan, duration, race

COMMANDS = [
    "find",
    "find --min-arm 6",
    "find --max-gap 10k",
    "find --min-arm 50 --max-gap 100k",
    "find --min-arm 100 --max-gap inf",
    "find --min-arm 20 --mismatches 2",
    "find --min-arm 30 --mismatches 3 --max-gap 10k",
    "find --alpha 10",
    "align",
    "align --max-distance 20k",
    "align --max-distance 20k --seed 20",
    "table",
    "table --max-gap 100k",
    "table --max-gap inf",
    "table --max-gap inf --kind direct",
    "runs",
]


def run(report: Report) -> None:
    print("\n### What each flag costs\n\n| command | time | memory | rows |")
    print("| --- | ---: | ---: | ---: |")
    for command in COMMANDS:
        is_table = command.startswith("table")
        job = armspan(command, tools.genome("chrX"), "flags.npy" if is_table else "flags.tsv")
        race([job.weigh()], 2 if job.time > 1 else 10)
        rows = "" if is_table else f"{job.count:,}"
        print(f"| `{command}` | {duration(job.time)} | {job.memory} | {rows} |", flush=True)
