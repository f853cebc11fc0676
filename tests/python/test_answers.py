"""The keywords shuffles, tsd and trim."""

import math
from pathlib import Path

import pytest

import armspan

ROOT = Path(__file__).parents[2]
CASES = ROOT / "tests" / "cases"
((_, LAMBDA),) = armspan.read(ROOT / "examples" / "lambda.fa")


def test_shuffles_add_two_fields_that_do_not_depend_on_the_other_sequences():
    hits = armspan.find(LAMBDA, shuffles=100)
    assert hits.dtype.names[-2:] == ("evalue", "fdr")
    assert math.isclose(hits["evalue"].max(), 4.8, abs_tol=0.9)
    many = armspan.find(["ACGT" * 50, LAMBDA], shuffles=100)
    assert many[many["seq"] == 1]["fdr"].tolist() == hits["fdr"].tolist()
    kept = armspan.find(LAMBDA, max_fdr=0.1)
    assert 0 < len(kept) < len(hits)
    assert kept.tolist() == hits[hits["fdr"] <= 0.1].tolist()


@pytest.mark.parametrize(
    "setting", [{"shuffle_seed": 1}, {"shuffle_kmer": 1}, {"shuffle_window": 9}]
)
def test_each_setting_changes_the_shuffles_and_needs_them(setting):
    usual = armspan.runs(LAMBDA, min_length=12, shuffles=10)["evalue"].tolist()
    assert armspan.runs(LAMBDA, min_length=12, shuffles=10, **setting)["evalue"].tolist() != usual
    with pytest.raises(ValueError, match="needs shuffles"):
        armspan.align(LAMBDA, **setting)


@pytest.mark.parametrize("tsd", [9, "9", "TTAATTAA,9", ["TTAATTAA", 9]])
def test_target_sites(tsd):
    hits = armspan.align(armspan.read(CASES / "tsd_diverged.fa"), min_gap=300, tsd=tsd)
    assert hits[["start", "end", "target_site"]].tolist() == [(209, 665, "GATTCCGAG")]


def test_a_lost_part_is_a_warning_and_trim_keeps_it():
    ((_, core),) = armspan.read(CASES / "core.fa")
    with pytest.warns(UserWarning, match="trim"):
        assert len(armspan.align(core, max_distance=math.inf, min_identity=95)) == 0
    hits = armspan.align(core, max_distance=math.inf, min_identity=95, trim=True)
    assert hits["arm"].max() >= 302
