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


# From here on: what release 3004b48 added.

BULGE, PLASMID = "GATTCGCAGTACCTGAAAACAGGTACATGCGAATC", "GATCCTTTTTTTGGATCAAA"
BULGE_ROW = (0, 35, "inverted", 15, 4, 15, 19, 0, 1, 33, 93.75)
ALIGNMENT = np.dtype(
    [("start", "i8"), ("end", "i8"), ("kind", "U10")]
    + [
        (name, "i8")
        for name in ["arm", "gap", "left_end", "right_start", "mismatches", "indels", "score"]
    ]
    + [("identity", "f8")]
)
FLANKS = [("left_flank", "O"), ("right_flank", "O"), ("tsd", "i8")]
FILTERS = dict(circular=False, mask_simple=False, flank=None)
CHOICES = dict(FILTERS, max_arm=None, terminal=None, min_purity=None, best=False)
LATER_DEFAULTS = {
    "find": CHOICES,
    "longest": FILTERS,
    "table": dict(mask_simple=False),
    "runs": dict(min_copies=None, circular=False, with_letters=False),
    "align": dict(COMMON, **CHOICES, kind=None, scores=(3, 4, 12), min_score=50, map=None)
    | dict(max_distance=None, seed=None, min_arm=None, min_gap=None, max_gap=None)
    | dict(min_identity=None, iupac=False, wobble=False, cigar=False),
}


def spans(rows):
    return rows[["start", "end"]].tolist()


@pytest.mark.parametrize("name", LATER_DEFAULTS)
def test_later_defaults_may_be_spelled_out(name):
    search, word = getattr(armspan, name), hairpin(17, 3) + "GRGTAACAACAAC"
    assert name in armspan.__all__ and len(search(word)) > 0
    assert plain(search(sequence=word, **LATER_DEFAULTS[name])) == plain(search(word))


def test_the_result_of_align():
    assert armspan.align("").dtype == armspan.align([]).dtype == ALIGNMENT
    for word in [BULGE, BULGE.encode(), bytearray(BULGE.encode()), SeqRecord(Seq(BULGE))]:
        assert armspan.align(word, min_score=30).tolist() == [BULGE_ROW]
    assert (len(armspan.align(hairpin(16, 3))), len(armspan.align(hairpin(17, 3)))) == (0, 1)
    hits = armspan.align("CA" + BULGE + "CA", min_score=30, cigar=True, flank=5)
    assert hits.dtype == np.dtype(ALIGNMENT.descr + [("cigar", "O")] + FLANKS)
    assert hits.tolist()[0][-4:] == ("8=1I7=", "CA", "CA", 2)


@pytest.mark.parametrize(
    ("keywords", "scores"),
    [
        (dict(scores=[4, 5, 9]), [51]),
        (dict(scores="4,5,9"), [51]),
        (dict(scores=np.array([4, 5, 9])), [51]),
        (dict(min_score="34"), []),
        (dict(kind=["direct", "mirror"]), []),
        (dict(kind="direct,inverted", threads=3), [33]),
        (dict(max_distance=math.inf), [33]),
        (dict(max_distance="1k", seed=8), [33]),
        (dict(seed=9), []),
        (dict(min_arm=15, max_arm=16, min_gap=4, max_gap=4), [33]),
        (dict(min_arm=17), []),
        (dict(max_arm=15), []),
        (dict(max_gap=3), []),
        (dict(min_gap=6), [30]),
        (dict(min_identity=93.75, terminal=0, best=True, min_purity=50), [33]),
        (dict(min_identity=Fraction(94)), []),
        (dict(min_purity=90), []),
    ],
)
def test_keywords_of_align(keywords, scores):
    assert armspan.align(BULGE, **{"min_score": 30, **keywords})["score"].tolist() == scores


def test_letters_of_align():
    def scores(word, **keywords):
        return armspan.align(word, min_score=15, **keywords)["score"].tolist()

    assert scores("GGRTCAAAGATCC") == scores("GGATCAAAGATTC") == []
    assert scores("GGRTCAAAGATCC", iupac=True) == scores("GGATCAAAGATTC", wobble=True) == [15]
    assert scores("MKLEQ-MKLEQ", alphabet="protein") == scores([*range(5), 9, *range(5)]) == [15]
    assert scores("aabab-ababb", alphabet="text", map={"a": "b", "b": "a"}) == [15]
    assert scores(hairpin(17, 3)) == [51] and scores(hairpin(17, 3), mask_simple=True) == []
    with pytest.warns(UserWarning):
        assert len(armspan.align(BULGE, min_score=30, max_distance=40)) == 1


def test_circular_sequences():
    assert spans(find(PLASMID, min_arm=5, circular=True)) == [(12, 25)]
    assert spans(longest(PLASMID, circular=True)) == [(12, 25)]
    assert (12, 25) in spans(armspan.align(PLASMID, min_score=15, circular=True))
    assert spans(runs("AGCAGTTTCAGC", min_period=3, circular=True)) == [(8, 17)]


def test_filters_of_find():
    word = "NN" + HAIRPIN + "N"
    for keywords in [dict(max_arm=5), dict(terminal=2), dict(min_purity=50)]:
        assert spans(find(word, min_arm=5, **keywords)) == [(2, 15)]
    for keywords in [dict(max_arm=4), dict(terminal=1), dict(min_purity="50.5")]:
        assert spans(find(word, min_arm=4, **keywords)) == []
    assert pairs(find(hairpin(10, 200), terminal=0)) == [(0, 10, 200)]
    assert len(find(hairpin(11, 3))) == 3 and pairs(find(hairpin(11, 3), best=True)) == [(0, 11, 3)]
    for search in [find, longest]:
        assert len(search("AT" * 30)) > 0 and len(search("AT" * 30, mask_simple=True)) == 0
    assert table("AT" * 30).any() and not table("AT" * 30, mask_simple=True).any()


def test_flanks_and_motifs():
    word = "CA" + HAIRPIN + "CA"
    for hits in [find(word, min_arm=5, flank=2), longest(word, flank="2")]:
        assert hits.dtype == np.dtype(HIT.descr + FLANKS)
        assert hits.tolist()[0][-3:] == ("CA", "CA", 2)
    assert longest(b"abab\0", alphabet="bytes", flank=3).tolist()[0][-3:] == (b"", b"\0", 0)
    for copies in [[4, 3, 3], (4, 3, 3), "4,3,3"]:
        rows = runs("TTTCAGCAGCAG", min_copies=copies, with_letters=True)
        assert rows.dtype == np.dtype(RUN.descr + [("motif", "O"), ("class", "O")])
        assert rows.tolist() == [(3, 12, 3, 3.0, "CAG", "AGC")]


@pytest.mark.parametrize(
    ("error", "name", "sequence", "keywords"),
    [
        (ValueError, "align", "AC GT", {}),
        (ValueError, "align", "ACGT", dict(scores=(3, 4))),
        (ValueError, "align", "ACGT", dict(scores=(3, -4, 12))),
        (ValueError, "align", "ACGT", dict(seed=0)),
        (ValueError, "align", "ACGT", dict(min_identity=0.9)),
        (ValueError, "find", "ACGT", dict(circular=True, terminal=1)),
        (ValueError, "find", [1, 2, 1], dict(flank=1)),
        (ValueError, "runs", [1, 1], dict(with_letters=True)),
        (TypeError, "align", "ACGT", dict(scores=3)),
        (TypeError, "align", "ACGT", dict(mismatches=1)),
        (TypeError, "find", "ACGT", dict(circular="yes")),
        (TypeError, "table", "ACGT", dict(circular=True)),
    ],
)
def test_errors_of_later_keywords(error, name, sequence, keywords):
    with pytest.raises(error):
        getattr(armspan, name)(sequence, **keywords)


def test_later_keywords_and_formats_of_read(file):
    path = file(GENBANK.replace(b"linear  ", b"circular"), "plasmid.gb")
    for names, name in [("id", "locus"), ("accession", "AB000001.2"), ("file", "plasmid")]:
        assert list(read(path, names=names, with_topology=False)) == [(name, "acgt")]
    assert list(read(path, with_topology=True)) == [("locus", "acgt", True)]
    assert list(read(path, with_topology=True, region="locus:1-2")) == [("locus:1-2", "ac", False)]
    assert list(read(file(b"H\tVN:Z:1.0\nS\ts1\tACGT\n"))) == [("s1", "ACGT")]
    assert list(read(file(b"##gff-version 3\n##FASTA\n>c\nACGT\n"))) == [("c", "ACGT")]
    with pytest.raises(ValueError):
        read(path, names="locus")
    records = read(path)
    records.close()
    assert iter(records) is records and list(records) == []


def test_the_command_of_the_package():
    script = "import sys, armspan_command; sys.exit(armspan_command.main())"
    command = [sys.executable, "-c", script, "find", "-s", HAIRPIN, "--min-arm", "5"]
    assert b"\t0\t13\tinverted\t5\t3\t" in subprocess.check_output(command)
