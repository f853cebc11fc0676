"""What release 0.2.0 adds to the Python package.

It may gain cases, but must never be edited to make a change pass.
"""

import numpy as np
import pandas
import pytest
from Bio.Seq import Seq
from Bio.SeqRecord import SeqRecord

import armspan
from armspan import Plot, align, find, longest, plot, read, runs, table, tandem

HAIRPIN = "GGATCAAAGATCC"
STEM = (0, 13, "inverted", 5, 3, 0)
BULGE = "GATTCGCAGTACCTGAAAACAGGTACATGCGAATC"
TELOMERE = "CCTTAGGGTTAGGGTTAGGGTTAGCGTTAGGGTTAGGGTTAGGGCC"
# Its arms run on into the TA on either side.
ELEMENT = "CCCTACAGGGTGTCTCGAACTGCAAAAAGCAGTTCGAGACACCCTGTAAAA"
# The random numbers are not promised. No shuffle comes near the hairpin of the first, and the
# second is its own only shuffle.
STRONG, FIXED = "TGCAAGTCTTAGGCATCGGATTTTTCCGATGCCTAAGACTTGCA", "A" * 16 + "T" * 16

CHANCE = dict.fromkeys(["shuffles", "max_fdr", "shuffle_window", "shuffle_kmer", "shuffle_seed"])
PAIRS = dict(mask_tandem=False, with_letters=False)
DEFAULTS = {
    find: dict(CHANCE, **PAIRS, with_arm_ends=False),
    longest: dict(PAIRS, with_arm_ends=False),
    align: dict(CHANCE, **PAIRS, trim=False, tsd=None, with_at_limit=False),
    runs: dict(CHANCE, terminal=None, flank=None),
    tandem: CHANCE,
    table: dict(mask_tandem=False),
}


@pytest.mark.parametrize("search", DEFAULTS)
def test_defaults_may_be_spelled_out(search):
    word = ELEMENT + TELOMERE
    assert search.__name__ in armspan.__all__ and len(search(word)) > 0
    assert search(word, **DEFAULTS[search]).tolist() == search(word).tolist()


def test_tandem_and_its_keywords():
    defaults = dict(scores=(2, 7, 7), min_score=50, max_period=2000, circular=False)
    others = ["min_period", "min_length", "min_exponent", "min_identity", "terminal", "flank"]
    arrays = tandem(
        sequence=TELOMERE, **defaults, **dict.fromkeys([*others, "alphabet", "threads"])
    )
    assert arrays.tolist() == [(2, 44, 6, 7.0, 75, 4100 / 42, "TTAGGG", "AACCCT")]
    numbers = dict(start="i8", end="i8", period="i8", copies="f8", score="i8", identity="f8")
    assert arrays.dtype == np.dtype([*numbers.items(), ("consensus", "O"), ("class", "O")])
    assert tandem([2, 1] * 15)[["consensus", "class"]].tolist() == [((2, 1), (1, 2))]
    assert runs("AAGTTC", terminal=0, flank=1).tolist() == [(0, 2, 1, 2.0, "", "G")]
    for search in [find, longest, align]:
        assert len(search("AT" * 30, mask_tandem=True)) == 0
    assert not table("AT" * 30, mask_tandem=True).any()


@pytest.mark.parametrize(
    ("many", "name"),
    [
        (["AAAA", HAIRPIN], 1),
        ({"a": "AAAA", "b": HAIRPIN}, "b"),
        ([("a", "AAAA"), ("b", HAIRPIN)], "b"),
        ([SeqRecord(Seq(HAIRPIN), id="b")], "b"),
        (pandas.Series(["AAAA", HAIRPIN], index=[7, 9]), 9),
    ],
)
def test_many_sequences(many, name):
    assert find(many, min_arm=5).tolist() == longest(many).tolist() == [(name, *STEM)]
    for search in [find, longest, align, runs, tandem]:
        assert search(many).dtype.descr[0] == ("seq", "|O" if name == "b" else "<i8")


def test_the_records_of_a_file(tmp_path):
    path = tmp_path / "two.fa"
    path.write_text(f">a\n{HAIRPIN}\n>b circular=true\nGATCCTTTTTTTGGATCAAA\n")
    assert find(read(path), min_arm=5, max_gap=3).tolist() == [("a", *STEM)]
    hits = find(read(path, with_topology=True), min_arm=5, max_gap=3)
    assert hits[["seq", "start", "end"]].tolist() == [("a", 0, 13), ("b", 12, 25)]


@pytest.mark.parametrize("search", [find, longest])
def test_letters_and_the_ends_of_arms(search):
    hits = search(HAIRPIN, min_arm=5, with_letters=True, with_arm_ends=True)
    names = ("gap", "left_end", "right_start", "mismatches", "left", "spacer", "right")
    assert hits.dtype.names[4:] == names
    assert hits[list(names)].tolist() == [(3, 5, 8, 0, "GGATC", "AAA", "GATCC")]


def test_letters_and_the_limit_of_alignments():
    hits = align(BULGE, min_score=30, max_distance=40, with_letters=True, with_at_limit=True)
    assert hits.dtype.descr[-2:] == [("right", "|O"), ("at_limit", "|b1")]
    assert hits[["spacer", "at_limit"]].tolist() == [("AAAA", True)]


@pytest.mark.parametrize("tsd", ["TA", 2, "TW,9", ["TW", 9]])
def test_target_sites(tsd):
    assert align(ELEMENT, tsd=tsd)[["start", "end", "target_site"]].tolist() == [(5, 46, "TA")]


def test_a_hit_is_dropped_or_trimmed():
    with pytest.warns(UserWarning):
        assert len(align(BULGE, min_score=21, min_identity=100)) == 0
    assert align(BULGE, min_score=21, min_identity=100, trim=True)["score"].tolist() == [24, 21]


def test_shuffles():
    model = dict(shuffle_window="1k", shuffle_kmer=2, shuffle_seed=7)
    hits = find([STRONG, FIXED], min_arm=16, shuffles=4, **model)
    assert hits.dtype.descr[-2:] == [("evalue", "<f8"), ("fdr", "<f8")]
    assert hits[["evalue", "fdr"]].tolist() == [(0.25, 0.25), (1.25, 1.0)]
    assert find([STRONG, FIXED], min_arm=16, max_fdr=0.05)["evalue"].tolist() == [0.01]
    assert align(FIXED, min_score=48, shuffles=4)["evalue"].tolist() == [1.25]
    for rows in [runs(FIXED, shuffles=4), tandem(FIXED, min_score=32, shuffles=4)]:
        assert rows["evalue"].tolist() == [2.25, 2.25]


def test_plots(tmp_path):
    picture = plot(HAIRPIN, min_arm=5, title="A stem")
    assert isinstance(picture, Plot) and {"Plot", "plot"} <= set(armspan.__all__)
    assert "A stem" in picture.svg() and picture._repr_svg_().startswith("<svg")
    assert picture.png().startswith(b"\x89PNG")
    picture.save(tmp_path / "stem.svg")
    picture.save(str(tmp_path / "stem.png"))
    assert (tmp_path / "stem.svg").read_bytes() == picture.svg().encode()
    assert (tmp_path / "stem.png").read_bytes() == picture.png()
    choices = [{}, dict(dot=True), dict(align=True, min_score=30), dict(tandem=True)]
    assert len({plot({"a": BULGE + TELOMERE}, **choice).svg() for choice in choices}) == 4


@pytest.mark.parametrize(
    ("error", "search", "keywords"),
    [
        (ValueError, find, dict(shuffles=0)),
        (ValueError, find, dict(shuffle_seed=1)),
        (ValueError, find, dict(max_fdr=5)),
        (ValueError, align, dict(trim=True)),
        (ValueError, align, dict(tsd="TX")),
        (ValueError, tandem, dict(max_period=0)),
        (ValueError, plot, dict(align=True, tandem=True)),
        (TypeError, plot, dict(min_period=2)),
    ],
)
def test_errors_of_keywords(error, search, keywords):
    with pytest.raises(error):
        search(HAIRPIN, **keywords)
