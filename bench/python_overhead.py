#!/usr/bin/env python3
"""What the Python package adds to the library's own time.

Builds the module and a Rust program from this checkout, runs the same searches
through both in turn, and prints the ratios of the median times. Needs NumPy.
"""

import argparse
import importlib
import json
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sized
from pathlib import Path
from types import ModuleType

ROOT = Path(__file__).resolve().parent.parent
SHORT = 100
WHOLE_TARGET, LOOP_TARGET = 1.2, 3.0
WHOLE_SEARCHES = ["find inverted", "find mirror", "find direct", "table inverted"]
LOOP_SEARCHES = ["find inverted"]


def build(folder: Path) -> tuple[ModuleType, Path]:
    """The package and the Rust program, both optimised, whatever else is installed."""
    cargo = ["cargo", "build", "--release", "--locked", "--package", "armspan-py", "--lib"]
    messages = subprocess.check_output(
        [*cargo, "--example", "library_time", "--message-format", "json-render-diagnostics"],
        cwd=ROOT,
        env={**os.environ, "PYO3_PYTHON": sys.executable, "PYO3_BUILD_EXTENSION_MODULE": "1"},
    )
    artifacts = [json.loads(line) for line in messages.splitlines()]
    built = {one["target"]["name"]: one["filenames"][0] for one in artifacts if "filenames" in one}
    package = folder / "armspan"
    shutil.copytree(ROOT / "python/armspan", package, ignore=shutil.ignore_patterns("*.so"))
    shutil.copy(built["armspan_py"], package / "_native.abi3.so")
    sys.path.insert(0, str(folder))
    return importlib.import_module("armspan"), Path(built["library_time"])


def short_sequences(genome: str, count: int) -> list[str]:
    """Pieces from all over the genome, leaving out its gaps."""
    bases = genome.upper().replace("N", "")
    starts = (index * (len(bases) - SHORT) // count for index in range(count))
    return [bases[start : start + SHORT] for start in starts]


def time_python(search: Callable[..., Sized], kind: str, words: list[str]) -> tuple[float, int]:
    started, total = time.perf_counter(), 0
    for word in words:
        total += len(search(word, kind=kind))
    return time.perf_counter() - started, total


def time_library(program: "subprocess.Popen[str]", search: str) -> tuple[float, int]:
    assert program.stdin and program.stdout
    print(search, file=program.stdin, flush=True)
    seconds, total = program.stdout.readline().split()
    return float(seconds), int(total)


def compare(
    armspan: ModuleType, program: "subprocess.Popen[str]", search: str, words: list[str], runs: int
) -> tuple[float, float]:
    """The median seconds in the library and through Python."""
    command, kind = search.split()
    times = []
    for _ in range(runs):
        own, expected = time_library(program, search)
        through_python, total = time_python(getattr(armspan, command), kind, words)
        if total != expected:
            sys.exit(f"{search}: Python gives {total} results and the library {expected}")
        times.append((own, through_python))
    library, python = (statistics.median(column) for column in zip(*times, strict=True))
    return library, python


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("genome", help="a DNA file; its longest record is used")
    parser.add_argument("--runs", type=int, default=15, help="on the genome (default: 15)")
    parser.add_argument("--loop-runs", type=int, default=3, help="of the loop (default: 3)")
    parser.add_argument("--count", type=int, default=10**6, help="short sequences in the loop")
    args = parser.parse_args()

    with tempfile.TemporaryDirectory() as name:
        armspan, library_time = build(Path(name))
        genome = max((letters for _, letters in armspan.read(args.genome)), key=len)
        works = [
            ([genome], WHOLE_SEARCHES, args.runs, WHOLE_TARGET),
            (short_sequences(genome, args.count), LOOP_SEARCHES, args.loop_runs, LOOP_TARGET),
        ]
        print("search\tsequences\tletters\tlibrary_s\tpython_s\tratio\ttarget")
        for words, searches, runs, target in works:
            path = Path(name, "sequences.txt")
            path.write_text("\n".join(words))
            pipe = subprocess.PIPE
            with subprocess.Popen([library_time, path], stdin=pipe, stdout=pipe, text=True) as rust:
                for search in searches:
                    own, python = compare(armspan, rust, search, words, runs)
                    figures = f"{own:.4f}\t{python:.4f}\t{python / own:.2f}\t{target}"
                    print(f"{search}\t{len(words)}\t{len(words[0])}\t{figures}", flush=True)


if __name__ == "__main__":
    main()
