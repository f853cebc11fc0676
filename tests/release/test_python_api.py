"""Every documented function, keyword, argument type and result of the Python package.

Written against release 0.1.0 (1a18b99). It may gain cases, but must never be edited
to make a change pass.
"""

import gzip
import math
import os
import subprocess
import sys
from fractions import Fraction
from importlib.resources import files

import numpy as np
import pytest
from Bio.Seq import MutableSeq, Seq
from Bio.SeqRecord import SeqRecord

import armspan
from armspan import Lpf, Table, find, longest, lpf, read, runs, squares, table

HAIRPIN = "GGATCAAAGATCC"
STEM, COPY = (0, 13, "inverted", 5, 3, 0), (1, 12, "direct", 4, 3, 0)
SEARCHES = [find, longest, table, runs, squares, lpf]

HIT = np.dtype(
    [("start", "i8"), ("end", "i8"), ("kind", "U10")]
    + [("arm", "i8"), ("gap", "i8"), ("mismatches", "i8")]
)
RUN = np.dtype([("start", "i8"), ("end", "i8"), ("period", "i8"), ("exponent", "f8")])

COMMON = dict(alphabet=None, threads=None)
RULE = dict(COMMON, kind=None, min_arm=1, min_gap=0, max_gap=None, alpha=None, map=None)
DEFAULTS = {
    "find": dict(RULE, min_arm=10, mismatches=0, iupac=False, wobble=False, no_nested=False),
    "longest": RULE,
    "table": dict(RULE, with_gaps=False),
    "runs": dict(COMMON, min_length=None, min_period=None, max_period=None, min_exponent=None),
    "squares": dict(COMMON, at="center", pick="longest"),
    "lpf": COMMON,
}


def pairs(hits):
    return hits[["start", "arm", "gap"]].tolist()


def plain(result):
    return np.asarray(result).tolist()


def hairpin(arm, gap):
    return "A" * arm + "N" * gap + "T" * arm


def test_the_package():
    assert {*DEFAULTS, "read", "Lpf", "Table"} <= set(armspan.__all__)
    assert isinstance(armspan.__version__, str)
    assert files("armspan").joinpath("py.typed").is_file()


@pytest.mark.parametrize("word", [HAIRPIN, ""])
def test_types_of_results(word):
    both, factors = table(word, with_gaps=True), lpf(word)
    assert isinstance(both, Table) and both._fields == ("arms", "gaps")
    assert isinstance(factors, Lpf) and factors._fields == ("lengths", "sources")
    for values in [table(word), squares(word), *both, *factors]:
        assert isinstance(values, np.ndarray)
        assert (values.dtype, values.shape) == (np.uint32, (len(word),))
    for rows, dtype in [(find(word, min_arm=4), HIT), (longest(word), HIT), (runs(word), RUN)]:
        assert isinstance(rows, np.ndarray)
        assert (rows.dtype, rows.ndim) == (dtype, 1)


@pytest.mark.parametrize("name", DEFAULTS)
def test_defaults_may_be_spelled_out(name):
    search, word = getattr(armspan, name), hairpin(12, 3) + "GRGTAACAACAAC" + hairpin(9, 0)
    expected = plain(search(word))
    assert plain(search(sequence=word, **DEFAULTS[name])) == expected
    for threads in [1, 3]:
        assert plain(search(word, alphabet="dna", threads=threads)) == expected


def test_the_default_rule():
    assert find(hairpin(10, 0)).tolist() == [(0, 20, "inverted", 10, 0, 0)]
    assert pairs(find(hairpin(10, 100))) == [(0, 10, 100)]
    assert pairs(find(hairpin(10, 101))) == pairs(find(hairpin(9, 0))) == []
    assert pairs(longest(hairpin(1, 100))) == [(0, 1, 100)]
    assert pairs(longest(hairpin(1, 101))) == []
    assert (table(hairpin(1, 100))[-1], table(hairpin(1, 101))[-1]) == (1, 0)
    assert longest("aa", alphabet="text")["kind"].tolist() == ["direct"]
    assert longest("ab", alphabet="text", map="ab:ba")["kind"].tolist() == ["inverted"]
    for open_rule in [dict(max_gap=math.inf), dict(alpha=201), dict(min_gap=[0] * 202)]:
        assert pairs(longest(hairpin(1, 200), **open_rule)) == [(0, 1, 200)]
        assert table(hairpin(1, 200), **open_rule)[-1] == 1


@pytest.mark.parametrize("search", SEARCHES)
def test_forms_of_letters(search):
    keywords = dict(min_arm=4) if search is find else {}
    expected, codes = plain(search(HAIRPIN, **keywords)), HAIRPIN.encode()
    forms = [codes, bytearray(codes), memoryview(codes), HAIRPIN.lower().replace("t", "u")]
    for form in [*forms, Seq(HAIRPIN), MutableSeq(HAIRPIN), SeqRecord(Seq(HAIRPIN))]:
        assert plain(search(form, **keywords)) == expected
    for form in [list(codes), np.frombuffer(codes, np.uint8)]:
        assert plain(search(form, alphabet="dna", **keywords)) == expected


@pytest.mark.parametrize(
    ("sequence", "alphabet", "pair"),
    [
        ("NacuNACTN", "dna", (1, 3, 1)),
        ("X*mkN-.X*MKN-.", "protein", (2, 3, 4)),
        (list(b"mkXMK"), "protein", (0, 2, 1)),
        ("Aé語-aé語", "text", (1, 2, 2)),
        ("Aé語-aé語".encode(), "text", (1, 2, 2)),
        ("Aé語-aé語", "bytes", (1, 5, 2)),
        (b"\0\xffa\0\xffA", "bytes", (0, 2, 1)),
        ([-(2**63), 7, 0, -(2**63), 7], None, (0, 2, 1)),
        ((2**64 - 1, 7, 0, 2**64 - 1, 7), None, (0, 2, 1)),
        *[(np.array([5, 7, 0, 5, 7], dtype), None, (0, 2, 1)) for dtype in "bBhHiIqQ"],
        (np.repeat([5, 7, 0, 5, 7], 2)[::2], None, (0, 2, 1)),
    ],
)
def test_alphabets(sequence, alphabet, pair):
    assert pairs(find(sequence, alphabet=alphabet, kind="direct", min_arm=2)) == [pair]


@pytest.mark.parametrize("search", [find, longest])
@pytest.mark.parametrize(
    ("word", "keywords", "expected"),
    [
        (HAIRPIN, dict(kind="inverted"), [STEM]),
        (HAIRPIN, dict(kind="direct,inverted"), [STEM, COPY]),
        (HAIRPIN, dict(kind=["direct", "inverted"]), [STEM, COPY]),
        (HAIRPIN, dict(kind=("direct",)), [COPY]),
        ("AAACGTCAAA", dict(kind="mirror"), [(0, 10, "mirror", 4, 2, 0)]),
        ("AACGNTTGC", dict(kind="complement"), [(0, 9, "complement", 4, 1, 0)]),
        (HAIRPIN, dict(min_arm=5.0, min_gap=3.0, max_gap=1e5), [STEM]),
        (HAIRPIN, dict(min_arm="5", min_gap="0.003k", max_gap="1.5M"), [STEM]),
        (HAIRPIN, dict(min_arm=np.int32(5), min_gap=np.uint8(3), max_gap=np.int64(3)), [STEM]),
        (HAIRPIN, dict(max_gap="inf"), [STEM]),
        (HAIRPIN, dict(min_arm=6), []),
        (HAIRPIN, dict(max_gap=2), []),
        (HAIRPIN, dict(min_gap=4), [(0, 13, "inverted", 4, 5, 0)]),
        (HAIRPIN, dict(min_gap="50k", max_gap=math.inf), []),
    ],
)
def test_kinds_and_lengths(search, word, keywords, expected):
    assert search(word, **{"min_arm": 4, **keywords}).tolist() == expected


@pytest.mark.parametrize("alpha", [2, 1.5, "1.5", 4 / 3, Fraction(4, 3), "4/3", 1.333, 1])
def test_alpha_is_exact(alpha):
    """The arm and the gap are just four thirds of the arm."""
    arm = 0 if alpha in (1.333, 1) else 3
    rule = dict(alphabet="text", alpha=alpha, min_arm=3)
    assert table("abc-abc", **rule)[4] == arm
    for search in [find, longest]:
        assert pairs(search("abc-abc", **rule)) == ([(0, 3, 1)] if arm else [])


@pytest.mark.parametrize(
    ("word", "keywords"),
    [
        ("bbcz-aabz", dict(alphabet="text", map="abc:bca")),
        ("bbcz-aabz", dict(alphabet="text", map={"a": "b", "b": "c", "c": "a"})),
        (b"\2\2\3z-\1\1\2z", dict(alphabet="bytes", map={1: 2, 2: 3, 3: 1})),
        ([2, 2, 3, 9, 0, -1, -1, 2, 9], dict(map={-1: 2, 2: 3, 3: -1})),
    ],
)
def test_maps_apply_to_the_right_arm(word, keywords):
    rule = dict(keywords, kind="complement", min_arm=3)
    assert pairs(find(word, **rule)) == pairs(longest(word, **rule)) == [(0, 4, 1)]
    assert table(word, **rule).tolist() == [0, 0, 0, 0, 0, 4, 3, 0, 0]


def test_imperfect_and_nested_hits():
    for word, keyword, mismatches in [
        ("GGCTCAAAGATCC", dict(mismatches=1), 1),
        ("GGRTCAAAGATCC", dict(iupac=True), 0),
        ("GGATCAAAGATTC", dict(wobble=True), 0),
    ]:
        assert find(word, min_arm=5).tolist() == []
        assert find(word, min_arm=5, **keyword).tolist() == [(0, 13, "inverted", 5, 3, mismatches)]
    tandem = dict(sequence="ACACACAC", kind="direct", min_arm=2)
    assert pairs(find(**tandem)) == [(0, 2, 0), (0, 2, 4), (0, 4, 0)]
    assert pairs(find(**tandem, no_nested=True)) == [(0, 2, 0), (0, 4, 0)]


def test_tables():
    assert table("GAATTCC").tolist() == [0, 0, 0, 3, 2, 1, 1]
    assert table("GAATTCC", kind="mirror", min_arm=1, max_gap=0).tolist() == [0, 0, 1, 0, 1, 0, 1]
    for gaps in [[0, 0, 1, 2], (0, 0, 1, 2), np.array([0, 0, 1, 2], np.uint8)]:
        assert table([5, 9, 5, 9], min_gap=gaps).tolist() == [0, 0, 1, 0]
        assert pairs(longest([5, 9, 5, 9], min_gap=gaps)) == [(0, 1, 1)]


def test_a_gap_is_that_of_any_allowed_pair_with_the_arm():
    word = "abaababa"
    arms, gaps = table(word, alphabet="text", min_gap=1, max_gap=2, with_gaps=True)
    assert arms.tolist() == [0, 0, 1, 2, 2, 3, 1, 1]
    for at in range(2, 8):
        arm, gap = int(arms[at]), int(gaps[at])
        assert gap in (1, 2) and gap + arm <= at
        assert word[at - gap - arm : at - gap] == word[at : at + arm]


def test_runs():
    def kept(**filters):
        return runs("abaababa", alphabet="text", **filters).tolist()

    first, second, third = (0, 6, 3, 2.0), (2, 4, 1, 2.0), (3, 8, 2, 2.5)
    assert kept() == kept(max_period="50k") == kept(min_exponent=2) == [first, second, third]
    assert kept(min_length=6) == kept(min_length="6") == [first]
    assert kept(min_period=2) == kept(min_period=2.0) == [first, third]
    assert kept(max_period=2) == [second, third]
    for exponent in [2.5, Fraction(7, 3), "7/3"]:
        assert kept(min_exponent=exponent) == [third]


def test_squares_and_lpf():
    def sizes(**keywords):
        return squares("aabaab", alphabet="text", **keywords).tolist()

    assert sizes() == sizes(at="center") == [0, 1, 0, 3, 1, 0]
    assert sizes(at="end") == [0, 1, 0, 0, 1, 3]
    assert sizes(at="start") == sizes(at="start", pick="longest") == [3, 0, 0, 1, 0, 0]
    assert sizes(at="start", pick="shortest") == [1, 0, 0, 1, 0, 0]
    assert plain(lpf("abaabab", alphabet="text")) == [[0, 0, 1, 3, 2, 2, 1], [0, 0, 0, 0, 1, 0, 1]]


@pytest.fixture
def file(tmp_path):
    def holding(content, name="input"):
        (tmp_path / name).write_bytes(content)
        return tmp_path / name

    return holding


GENBANK = b"""\
LOCUS       locus                      4 bp    DNA     linear   BCT 01-JAN-2020
ACCESSION   AB000001
VERSION     AB000001.2
ORIGIN
        1 acgt
//
"""
EMBL = b"""\
ID   X00001; SV 2; linear; genomic DNA; STD; PRO; 4 BP.
SQ   Sequence 4 BP;
     acgt         4
//
"""
TWO_BIT = bytes.fromhex(
    "4327411a 00000000 01000000 00000000 01 78 16000000 04000000 00000000 00000000 00000000 1b"
)


@pytest.mark.parametrize(
    ("content", "alphabet", "records"),
    [
        (b">a.1 first\nAC\ngu\n>b\nN\n", "dna", [("a.1", "ACgu"), ("b", "N")]),
        (gzip.compress(b">a\nACGT\n"), "dna", [("a", "ACGT")]),
        (b"@r/1 first\nACGT\n+\nIIII\n", "dna", [("r/1", "ACGT")]),
        (GENBANK, "dna", [("locus", "acgt")]),
        (EMBL, "dna", [("X00001", "acgt")]),
        (TWO_BIT, "dna", [("x", "TCAG")]),
        (b"ACGT\n", "dna", [("seq", "ACGT")]),
        (b">p\nMKLE\n", "protein", [("p", "MKLE")]),
        ("größe\nzwei\n".encode(), "text", [("seq", "größe\nzwei")]),
        (b"\xff\0\n", "bytes", [("seq", b"\xff\0\n")]),
    ],
    ids=["fasta", "gzip", "fastq", "genbank", "embl", "2bit", "bare", "protein", "text", "bytes"],
)
def test_reading_each_format(file, content, alphabet, records):
    assert list(read(file(content), alphabet=alphabet)) == records


def test_keywords_of_read(file):
    path, bed = file(b">a\nACGTacgt\n>b\nGGCC\n"), file(b"b\t1\t3\n", "parts.bed")
    whole = [("a", "ACGTacgt"), ("b", "GGCC")]
    defaults = dict(alphabet="dna", region=None, regions=None, mask_lowercase=False, threads=None)
    assert next(read(path)) == whole[0]
    assert list(read(path=path, **defaults)) == list(read(path, threads=1)) == whole
    assert list(read(str(path))) == list(read(os.fsencode(path))) == whole
    assert list(read(path, region="a:3-6", mask_lowercase=True)) == [("a:3-6", "GTXX")]
    assert list(read(path, region=["b", "a:1-1"])) == [("a:1-1", "A"), ("b", "GGCC")]
    assert list(read(path, regions=bed)) == list(read(path, regions=str(bed))) == [("b:2-3", "GC")]


def test_reading_standard_input():
    script = "import armspan; assert list(armspan.read('-')) == [('a', 'AC')]"
    subprocess.run([sys.executable, "-c", script], input=b">a\nAC\n", check=True)


@pytest.mark.parametrize("search", SEARCHES)
@pytest.mark.parametrize(
    ("error", "sequence", "keywords"),
    [
        (ValueError, "AC GT", {}),
        (ValueError, "ACGT\n", {}),
        (ValueError, ">a\nACGT", {}),
        (ValueError, "examples/lambda.fa", {}),
        (ValueError, [-1, 2**63], {}),
        (ValueError, [300], dict(alphabet="dna")),
        (ValueError, "ACGT", dict(alphabet="no such alphabet")),
        (ValueError, "ACGT", dict(threads=0)),
        (TypeError, None, {}),
        (TypeError, [1.5, 2.5], {}),
        (TypeError, "ACGT", dict(threads=[1])),
        (TypeError, "ACGT", dict(no_such_keyword=1)),
    ],
)
def test_errors_of_all_searches(search, error, sequence, keywords):
    with pytest.raises(error):
        search(sequence, **keywords)


@pytest.mark.parametrize(
    ("error", "search", "keywords"),
    [
        (ValueError, find, dict(kind="palindrome")),
        (ValueError, find, dict(min_arm=0)),
        (ValueError, find, dict(min_arm=1.5)),
        (ValueError, find, dict(min_gap=-1)),
        (ValueError, find, dict(min_gap=101)),
        (ValueError, find, dict(alpha=0.5)),
        (ValueError, find, dict(kind="direct", wobble=True)),
        (ValueError, find, dict(alphabet="text", kind="inverted")),
        (ValueError, find, dict(alphabet="text", map="ab:aa")),
        (ValueError, table, dict(kind="inverted,direct")),
        (ValueError, table, dict(min_gap=[0, 0, 0])),
        (ValueError, table, dict(min_gap=[0, 0, 0, 0], alpha=2)),
        (ValueError, longest, dict(min_gap=[0, 0, 0, 0], max_gap=9)),
        (ValueError, runs, dict(min_period=3, max_period=2)),
        (ValueError, squares, dict(at="nowhere")),
        (ValueError, squares, dict(pick="none")),
        (TypeError, find, dict(kind=3)),
        (TypeError, find, dict(min_arm=[4])),
        (TypeError, find, dict(iupac="yes")),
        (TypeError, find, dict(alphabet="text", map=3)),
    ],
)
def test_errors_of_keywords(error, search, keywords):
    with pytest.raises(error):
        search("ACGT", **keywords)


def test_a_sequence_past_the_limit():
    """The zeros are never touched, so they take no memory, unless pytest were to print them."""
    script = (
        "import armspan, pytest; zeros = bytes(2**32)\n"
        "with pytest.raises(MemoryError): armspan.find(zeros, alphabet='bytes')"
    )
    subprocess.run([sys.executable, "-c", script], check=True)


def test_errors_of_read(file, tmp_path):
    with pytest.raises(FileNotFoundError):
        list(read(tmp_path / "absent.fa"))
    with pytest.raises(OSError):
        list(read(tmp_path))
    with pytest.raises(TypeError):
        list(read(3))
    for content in [b">a\nMKLE\n", gzip.compress(b">a\nACGT\n")[:-9]]:
        with pytest.raises(ValueError):
            list(read(file(content)))
    with pytest.raises(ValueError):
        list(read(file(b">a\nACGT\n"), region="absent"))


def test_warnings(file):
    with pytest.warns(UserWarning):
        assert list(read(file(b">a\nAC\n>a\nGT\n"))) == [("a", "AC"), ("a", "GT")]
    with pytest.warns(UserWarning):
        find("N" * 150_000, iupac=True, max_gap=0, min_arm="70k")
