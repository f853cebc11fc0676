"""Under a cap on the address space, a search finishes or refuses. It never aborts."""

import os
import random
import resource
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
ARMSPAN = Path(os.environ.get("ARMSPAN", ROOT / "target/debug/armspan")).resolve()
MB = 1 << 20
# What is allowed on top of what the program takes to start.
LADDER = [2, 6, 12, 20, 32, 50, 80, 130, 400]
CALLS = {
    "find --min-arm 6 --max-gap 5000": "find(word, min_arm=6, max_gap=5000",
    "find --min-arm 30 --mismatches 3 --max-gap inf": (
        "find(word, min_arm=30, mismatches=3, max_gap='inf'"
    ),
    "align --min-score 30 --max-distance 300": "align(word, min_score=30, max_distance=300",
    "align --seed 10 --max-distance 20k": "align(word, seed=10, max_distance='20k'",
    "table --max-gap inf --format npy": "table(word, max_gap='inf'",
    "longest --alpha 10": "longest(word, alpha=10",
    "runs": "runs(word",
    "squares --format npy": "squares(word",
    "plot --format svg": "lpf(word",
}
PYTHON = """
import resource, sys, warnings, armspan
warnings.simplefilter("ignore")
word = open(sys.argv[1]).read().split()[1]
cap = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize() + int(sys.argv[2])
resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
try:
    armspan.{call}, threads=2)
except MemoryError:
    sys.exit(3)
"""

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's limits")


def letters(count):
    return random.Random(0).randbytes(count).translate(b"ACGT" * 64)


@pytest.fixture(scope="module")
def fasta(tmp_path_factory):
    path = tmp_path_factory.mktemp("caps") / "word.fa"
    path.write_bytes(b">a\n" + letters(300_000) + b"\n")
    return path


def capped(megabytes, *words):
    def set_cap():
        resource.setrlimit(resource.RLIMIT_AS, (megabytes * MB,) * 2)

    return subprocess.run(
        [ARMSPAN, *words], capture_output=True, preexec_fn=set_cap, timeout=120, check=False
    )


@pytest.fixture(scope="module")
def start():
    """The megabytes that loading the command takes."""
    return next(cap for cap in range(4, 400) if capped(cap, "--version").returncode == 0)


@pytest.mark.parametrize("line", CALLS)
def test_the_command(line, fasta, start):
    words = [*line.split(), fasta, "--threads=2", "-o", "-"]
    expected, statuses = capped(1 << 20, *words).stdout, []
    for more in LADDER:
        done = capped(start + more, *words)
        statuses.append(done.returncode)
        if done.returncode == 0:
            assert done.stdout == expected
        else:
            assert (done.returncode, b"error: " in done.stderr) == (1, True), done.stderr
    assert statuses == sorted(statuses, reverse=True)
    assert (statuses[0], statuses[-1]) == (1, 0)


@pytest.mark.parametrize("call", CALLS.values())
def test_python(call, fasta):
    statuses = []
    for more in LADDER:
        command = [sys.executable, "-c", PYTHON.format(call=call), fasta, str(more * MB)]
        done = subprocess.run(command, capture_output=True, timeout=120, check=False)
        assert done.returncode in (0, 3), done.stderr
        statuses.append(done.returncode)
    assert statuses == sorted(statuses, reverse=True)
    assert (statuses[0], statuses[-1]) == (3, 0)


def test_a_record_needs_no_more_as_the_first_of_a_large_file(tmp_path, start):
    file = tmp_path / "large.fa"
    file.write_bytes((b">a\n" + letters(2_000_000) + b"\n") * 80)
    for more in (120, 150, 170, 180, 200):
        done = capped(start + more, "find", "--min-arm=40", "--threads=2", file)
        assert done.returncode == 0, done.stderr
