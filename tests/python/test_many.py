"""Many sequences in one call, and the optional fields."""

import os
import random
import re
import subprocess
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from Bio import SeqIO
from Bio.Seq import Seq

import armspan

ROOT = Path(__file__).resolve().parents[2]
ARMSPAN = os.environ.get("ARMSPAN", ROOT / "target/debug/armspan")
HAIRPIN = "GGATCAAAGATCC"
RANDOM = random.Random(1)
WORDS = ["".join(RANDOM.choices("ACGT", k=length)) for length in [90, 1, 300, 2, 0, 120]]
NAMES = [f"r{number}" for number in range(len(WORDS))]
SEARCHES = {
    "find": dict(min_arm=4, kind="inverted,direct", flank=3, with_letters=True, with_arm_ends=True),
    "longest": dict(kind="mirror,direct"),
    "align": dict(min_score=15, cigar=True, with_letters=True, with_at_limit=True),
    "runs": dict(with_letters=True, flank=2),
    "tandem": dict(min_score=10, flank=2),
}


def write_fasta(path, names, words):
    path.write_text("".join(f">{n}\n{word}\n" for n, word in zip(names, words, strict=True)))
    return path


@pytest.fixture
def fasta(tmp_path):
    return write_fasta(tmp_path / "words.fa", NAMES, WORDS)


FORMS = {
    "read": (armspan.read, NAMES),
    "pairs": (lambda path: list(armspan.read(path)), NAMES),
    "dict": (lambda path: dict(armspan.read(path)), NAMES),
    "items": (lambda path: dict(armspan.read(path)).items(), NAMES),
    "records": (lambda path: SeqIO.parse(path, "fasta"), NAMES),
    "indexed records": (lambda path: SeqIO.index(str(path), "fasta"), NAMES),
    "named Series": (lambda _: pd.Series(WORDS, NAMES), NAMES),
    "Series": (lambda _: pd.Series(WORDS, range(10, 16)), range(10, 16)),
    "list": (lambda _: WORDS, range(6)),
    "mixed": (lambda _: (Seq(WORDS[0]), bytearray(WORDS[1], "ascii"), *WORDS[2:]), range(6)),
    "generator": (lambda _: (word.encode() for word in WORDS), range(6)),
    "array": (lambda _: np.array(WORDS), range(6)),
}


@pytest.mark.filterwarnings("ignore:.*(empty|no letters)")
@pytest.mark.parametrize("circular", [False, True])
@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("name", SEARCHES)
def test_many_give_the_rows_of_each_in_turn(fasta, name, form, circular):
    search, keywords = getattr(armspan, name), dict(SEARCHES[name], circular=circular)
    make, labels = FORMS[form]
    each = [search(word, **keywords) for word in WORDS]
    rows = search(make(fasta), **keywords)
    expected = [(seq, *row) for seq, one in zip(labels, each, strict=True) for row in one.tolist()]
    assert rows.tolist() == expected and len(set(rows["seq"])) >= 3
    assert rows.dtype.names == ("seq", *each[0].dtype.names)
    assert rows.dtype["seq"] == (object if labels is NAMES else np.int64)


def test_a_file_of_several_batches_gives_the_rows_of_the_command(tmp_path):
    words = ["".join(RANDOM.choices("ACGT", k=20)) for _ in range(101)] * 1400
    path = write_fasta(tmp_path / "reads.fa", range(len(words)), words)
    flags = ["--min-arm", "5", "--with-letters", "-o", tmp_path / "out.tsv"]
    subprocess.run([ARMSPAN, "find", path, *flags], check=True)
    hits = armspan.find(armspan.read(path), min_arm=5, with_letters=True, with_arm_ends=True)
    header, *lines = (tmp_path / "out.tsv").read_text().splitlines()
    assert header == "#" + "\t".join(hits.dtype.names)
    assert lines == ["\t".join(map(str, hit)) for hit in hits.tolist()]
    assert int(hits["seq"][-1]) > 140_000


def test_the_records_of_read_bring_their_alphabet_and_topology(tmp_path):
    path = write_fasta(tmp_path / "proteins.fa", "ab", ["MKLEMKLE", "EEQLEEQL"])
    records = armspan.read(path, alphabet="protein")
    assert next(records)[0] == "a"
    assert armspan.find(records, min_arm=4).tolist() == [("b", 0, 8, "direct", 4, 0, 0)]
    assert armspan.runs(armspan.read(path, alphabet="protein"), alphabet="text")["end"][0] == 8

    def spans(convert, **keywords):
        records = convert(armspan.read(ROOT / "tests/cases/plasmid.gb", **keywords))
        hits = armspan.find(records, kind="direct", min_arm=20, max_gap=2000)
        return hits[["start", "end"]].tolist()

    assert spans(iter, with_topology=True) == spans(list, with_topology=True) == [(1015, 2075)]
    assert spans(iter) == spans(list) != [(1015, 2075)]


def test_words_of_integers():
    assert armspan.runs([(7, 7), [], np.array([1, 2, 1, 2])]).tolist() == [
        (0, 0, 2, 1, 2.0),
        (2, 0, 4, 2, 2.0),
    ]
    assert armspan.runs({5: [7, 7]})["seq"].dtype == np.int64


@pytest.mark.parametrize("word", [[], (), [7, 7], pd.Series([7, 7]), pd.Series([], dtype=object)])
def test_integers_and_an_empty_list_stay_one_word(word):
    assert armspan.runs(word).dtype.names[0] == "start"


def test_records_that_are_used_up_are_refused(fasta):
    used, closed = armspan.read(fasta), armspan.read(fasta)
    armspan.find(used)
    closed.close()
    for records in [used, closed]:
        with pytest.raises(ValueError, match="read again for each search"):
            armspan.runs(records)


def test_a_word_that_is_read_as_dna_gets_a_warning():
    with pytest.warns(UserWarning, match="alphabet='text'"):
        assert armspan.runs("abaababa").tolist() == [(2, 4, 1, 2.0)]
    assert len(armspan.runs("abaababa", alphabet="dna")) == 1
    assert len(armspan.find("GGRYCAAAGRYCC", min_arm=4, iupac=True)) == 1


def test_no_sequences_give_no_rows():
    for nothing in [{}, iter([])]:
        hits = armspan.find(nothing, with_letters=True)
        assert (len(hits), hits.dtype.names[0], hits.dtype.names[-1]) == (0, "seq", "right")


def test_at_limit_takes_the_place_of_the_warning():
    words = {"long": "GATTCGCAGTACCTGAAAACAGGTACATGCGAATC", "short": "GATTCGCAGTAACTGCGAATC"}
    with pytest.warns(UserWarning, match="1 hit at the limit .* with_at_limit=True"):
        armspan.align(words, min_score=30, max_distance=40)
    hits = armspan.align(words, min_score=30, max_distance=40, with_at_limit=True)
    assert hits["seq"][hits["at_limit"]].tolist() == ["long"] and len(hits) == 2


@pytest.mark.parametrize(
    ("error", "function", "sequences", "keywords", "message"),
    [
        (ValueError, "find", {"a": "AC", "b": "AC!"}, {}, "sequence 'b': invalid character '!'"),
        (ValueError, "runs", ["AC", "AC!"], {}, "sequence '1': invalid character '!'"),
        (ValueError, "find", pd.Series([None, "AC"]), {}, "dropna()"),
        (ValueError, "longest", ["AC", "GT"], {"min_gap": [0] * 4}, "for one sequence"),
        (ValueError, "find", [[1, 2], [3]], {"with_letters": True}, "slice it"),
        (TypeError, "find", ["AC", None], {}, "sequence '1': the sequence must be"),
        (TypeError, "find", ["AC", [1, 2]], {}, "some sequences are integers"),
        (TypeError, "find", [("a", "AC"), "GT"], {}, "(name, sequence)"),
        (TypeError, "find", list(HAIRPIN), {}, "join them"),
        (TypeError, "find", {"AC", "GT"}, {}, "not set"),
        (TypeError, "table", ["AC", "GT"], {}, "one sequence"),
        (TypeError, "lpf", {}, {}, "one sequence"),
    ],
)
def test_errors_name_the_sequence_or_the_cure(error, function, sequences, keywords, message):
    with pytest.raises(error, match=re.escape(message)):
        getattr(armspan, function)(sequences, **keywords)


@pytest.mark.parametrize("given", ["genome.fa", b"dir/reads.FASTQ.gz", "genome", ["AC", "one.fa"]])
def test_the_name_of_a_file_points_to_read(given, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("genome").touch()
    with pytest.raises(ValueError, match=r"armspan\.read\('") as caught:
        armspan.find(given)
    assert "protein" not in str(caught.value)
    with pytest.raises(ValueError, match="protein"):
        armspan.find("MKLE.QF")


def test_the_name_of_a_file_that_is_valid_dna_gives_a_warning(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    armspan.find("data.gb", alphabet="dna")
    Path("data.gb").touch()
    with pytest.warns(UserWarning, match=r"armspan\.read\('data.gb'\)"):
        armspan.find("data.gb")


@pytest.mark.parametrize("name", [it for it in armspan.__all__ if it.islower() and it != "plot"])
def test_every_keyword_reaches_the_compiled_half(name, fasta):
    function = getattr(armspan, name)
    for keyword in function.__kwdefaults__.keys() - {"with_topology"}:
        needed = {"shuffles": 1} if keyword.startswith("shuffle_") else {}
        with pytest.raises(TypeError) as caught:
            function(fasta if name == "read" else HAIRPIN, **needed, **{keyword: object()})
        assert "no setting" not in str(caught.value)
