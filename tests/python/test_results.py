"""What the searches return."""

import json
import math
import os
import random
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import armspan

ROOT = Path(__file__).resolve().parents[2]
ARMSPAN = os.environ.get("ARMSPAN", ROOT / "target/debug/armspan")
VECTORS = [json.loads(line) for line in (ROOT / "tests/vectors.jsonl").read_text().splitlines()]
KINDS = ["inverted", "mirror", "direct", "complement"]
SWITCHES = {"iupac", "wobble", "no_nested"}


def keywords(flags):
    """The keywords for some flags of the command line."""
    found, words = {}, iter(flags)
    for flag in words:
        name = flag.removeprefix("--").replace("-", "_")
        value = True if name in SWITCHES else next(words)
        found[name] = int(value) if isinstance(value, str) and value.isdigit() else value
    return {name: math.inf if value == "inf" else value for name, value in found.items()}


@pytest.mark.parametrize("vector", VECTORS, ids=range(1, len(VECTORS) + 1))
def test_known_answers(vector):
    command, _, word, *flags = vector["args"]
    options = keywords(flags)
    if "min_gap_file" in vector:
        options["min_gap"] = np.maximum(vector["min_gap_file"], options.get("min_gap", 0))
    result = getattr(armspan, command)(word, **options)
    if result.dtype.names:
        fields = [name for name in result.dtype.names if name not in ("kind", "exponent")]
        assert [list(row) for row in result[fields].tolist()] == vector["expected"]
    else:
        assert result.dtype == np.uint32
        assert result.tolist() == vector["expected"]


@pytest.fixture(scope="module")
def genome(tmp_path_factory):
    """Long enough for several threads, and for results that come in many pieces."""
    letters = "".join(random.Random(1).choices("ACGTN", [9, 9, 9, 9, 1], k=600_000))
    path = tmp_path_factory.mktemp("genome") / "genome.fa"
    path.write_text(f">genome\n{letters}\n")
    return path, letters


@pytest.mark.parametrize("threads", [None, 1, 7])
@pytest.mark.parametrize(
    "line",
    [
        "find",
        f"find --kind {','.join(KINDS)} --min-arm 6",
        "find --mismatches 1 --wobble --no-nested",
        "longest --kind mirror,direct --max-gap 2k",
        "runs --min-exponent 7/3",
    ],
)
def test_rows_are_those_of_the_command_line(genome, tmp_path, line, threads):
    (path, letters), (command, *flags) = genome, line.split()
    subprocess.run([ARMSPAN, command, path, *flags, "-o", tmp_path / "out.tsv"], check=True)
    rows = pd.DataFrame(getattr(armspan, command)(letters, threads=threads, **keywords(flags)))
    expected = pd.read_csv(tmp_path / "out.tsv", sep="\t")[rows.columns]
    assert len(rows) > 0
    pd.testing.assert_frame_equal(rows, expected, rtol=0, atol=1e-3)


@pytest.mark.parametrize("line", ["table", "table --kind direct --max-gap inf", "squares --at end"])
def test_tables_are_those_of_the_command_line(genome, tmp_path, line):
    (path, letters), (command, *flags) = genome, line.split()
    subprocess.run([ARMSPAN, command, path, *flags, "-o", tmp_path / "out.npy"], check=True)
    values = getattr(armspan, command)(letters, **keywords(flags))
    np.testing.assert_array_equal(values, np.load(tmp_path / "out.npy"))


def test_gaps_lead_to_the_left_arms(genome):
    _, letters = genome
    table = armspan.table(letters, kind="direct", min_arm=5, min_gap=3, with_gaps=True)
    assert table.gaps.dtype == np.uint32
    np.testing.assert_array_equal(
        table.arms, armspan.table(letters, kind="direct", min_arm=5, min_gap=3)
    )
    positions = np.flatnonzero(table.arms).tolist()
    assert positions[-1] > 500_000
    for start in positions:
        arm, gap = int(table.arms[start]), int(table.gaps[start])
        assert 3 <= gap <= 100
        assert letters[start - gap - arm : start - gap] == letters[start : start + arm]


def test_lpf_follows_its_definition():
    word = random.Random(2).choices(range(3), k=200)

    def common(left, right):
        return len(os.path.commonprefix([word[left:], word[right:]]))

    lengths, sources = armspan.lpf(word)
    for position in range(1, len(word)):
        source = max(range(position), key=lambda left, right=position: common(left, right))
        assert (lengths[position], sources[position]) == (common(source, position), source)


def test_hits_make_a_data_frame_with_named_kinds():
    frame = pd.DataFrame(armspan.longest("AACTTGTTCAACAAC", kind=KINDS))
    assert list(frame.columns) == ["start", "end", "kind", "arm", "gap", "mismatches"]
    assert sorted(frame["kind"]) == sorted(KINDS)
    assert (frame["start"] - 1000 < 0).all()


def test_no_object_is_made_for_a_hit(genome):
    before = sys.getallocatedblocks()
    hits = armspan.find(genome[1], min_arm=5)
    assert len(hits) > 20_000
    assert not hits.dtype.hasobject
    assert sys.getallocatedblocks() - before < 100


@pytest.mark.parametrize("nothing", ["", b"", [], np.array([])])
def test_an_empty_sequence_gives_empty_results(nothing):
    for search in [armspan.find, armspan.longest, armspan.table, armspan.runs, armspan.squares]:
        result = search(nothing)
        assert (result.shape, result.dtype) == ((0,), search("ACGT").dtype)
    assert [len(column) for column in armspan.lpf(nothing)] == [0, 0]


def test_results_can_be_changed_in_place():
    hits, table = armspan.find("GGATCAAAGATCC", min_arm=4), armspan.table("AT")
    hits["start"] += 100
    table += 1
    assert (hits["start"].tolist(), table.tolist()) == ([100], [1, 2])


def test_a_huge_search_warns_its_caller_before_it_starts(genome):
    with pytest.raises(UserWarning, match="chance alone gives about .* larger min_arm"):
        armspan.find(genome[1], min_arm=2, max_gap=math.inf)
    with pytest.warns(UserWarning, match="runs of N") as caught:
        armspan.find("N" * 150_000, iupac=True, max_gap=0, min_arm="70k")
    assert caught[0].filename == __file__
