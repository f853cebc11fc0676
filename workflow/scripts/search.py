"""Searches one genome, indexes its hits and counts them. Messages go to stderr."""

import argparse
import gzip
import json
import re
import subprocess
import sys
from collections import Counter
from pathlib import Path

from project import find_command

TOTALS = re.compile(r"^armspan find: .*; ([\d,]+) records?, ([\d,]+) letters?,", re.MULTILINE)


def run(command: list[str]) -> str:
    """Run a program, and return its messages. Its failure ends this script."""
    done = subprocess.run(command, stderr=subprocess.PIPE, errors="replace", check=False)
    sys.stderr.write(done.stderr)
    if done.returncode < 0:
        sys.exit(f"{command[0]} was ended by signal {-done.returncode}: it may need more memory")
    if done.returncode:
        sys.exit(done.returncode)
    return done.stderr


def count_hits(path: Path) -> dict[str, int]:
    kinds: Counter[bytes] = Counter()
    longest = 0
    with gzip.open(path) as lines:
        header = next(lines).split()
        kind, arm = header.index(b"kind"), header.index(b"arm")
        for line in lines:
            row = line.split(b"\t", arm + 1)
            kinds[row[kind]] += 1
            longest = max(longest, int(row[arm]))
    by_kind = {name.decode(): count for name, count in kinds.items()}
    return {"hits": kinds.total(), "longest_arm": longest, **by_kind}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--armspan", required=True)
    parser.add_argument("--flags", required=True)
    parser.add_argument("--threads", type=int, required=True)
    for name in ("genome", "hits", "counts"):
        parser.add_argument(name, type=lambda text: Path(text).absolute())
    args = parser.parse_args()

    command = find_command(args.armspan, args.flags, args.threads)
    totals = TOTALS.search(run([*command, "--output", str(args.hits), str(args.genome)]))
    if totals is None:
        sys.exit(f"{args.armspan} printed no summary: use the version that came with this workflow")
    # Unlike the older .tbi, this index holds records of over 512 Mb.
    run(["tabix", "--force", "--csi", "--preset", "bed", str(args.hits)])
    records, letters = (int(number.replace(",", "")) for number in totals.groups())
    counts = {"records": records, "letters": letters, **count_hits(args.hits)}
    # By these the summary knows a result that is waiting to be redone.
    source = {"flags": args.flags, "bytes": args.genome.stat().st_size}
    args.counts.write_text(json.dumps(source | counts) + "\n")


if __name__ == "__main__":
    main()
