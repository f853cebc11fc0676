"""Other people's programs read what the armspan command writes.

Needs bedtools, tabix and gt on the path, and pyBigWig and NumPy. The variable
ARMSPAN names the binary, by default target/debug/armspan.
"""

import json
import os
import random
import struct
import subprocess
import zipfile
from pathlib import Path
from urllib.parse import unquote
from xml.etree import ElementTree

import numpy as np
import pyBigWig
import pytest

ROOT = Path(__file__).resolve().parent.parent
ARMSPAN = Path(os.environ.get("ARMSPAN", ROOT / "target/debug/armspan")).resolve()
LAMBDA = ROOT / "examples/lambda.fa"
FIND = ["find", "--kind", "inverted,mirror,direct,complement", "--min-arm", "5"]
TABLE = ["table", "--min-arm", "3"]
ODD_NAMES = ["a;b=c", "50%25", 'say"x"', "it's", "größe", "配列", "a,b&<c>", "x|y.1"]


def run(*words):
    done = subprocess.run(words, capture_output=True, encoding="utf-8", check=False)
    assert done.returncode == 0, done.stderr
    return done.stdout


def armspan(*words):
    return run(ARMSPAN, *words)


def rows(text):
    return [line.split("\t") for line in text.splitlines() if not line.startswith("#")]


def bases(count, seed):
    return "".join(random.Random(seed).choices("ACGT", k=count))


def write_fasta(path, records):
    text = "".join(f">{name}\n{letters}\n" for name, letters in records.items())
    path.write_text(text, encoding="utf-8")
    return path


def tables(*words):
    """The table of each record, from the simplest format."""
    lines = rows(armspan(*words, "--format", "values"))
    return {name: [int(value) for value in values.split()] for name, values in lines}


GENOMES = {
    "no hits": lambda: {"blank": "N" * 50},
    "unsorted": lambda: {name: bases(4000, name) for name in ["z", "chr10", "chr2", "A"]},
    "odd names": lambda: {name: bases(300, name) for name in ODD_NAMES},
    "70,000 records": lambda: {f"r{n}": "GGATCAAAGATCC" + "N" * (n % 3) for n in range(70_000)},
}


@pytest.fixture(params=GENOMES)
def records(request):
    return GENOMES[request.param]()


@pytest.fixture
def fasta(records, tmp_path):
    return write_fasta(tmp_path / "genome.fa", records)


@pytest.fixture
def hits(fasta):
    return rows(armspan(*FIND, fasta, "--with-letters"))


def test_bedtools_cuts_the_same_letters_from_tsv_and_bed(fasta, hits, tmp_path):
    def cut(file, *flags):
        armspan(*FIND, fasta, "-o", tmp_path / file)
        found = run("bedtools", "getfasta", "-fi", fasta, "-bed", tmp_path / file, "-tab", *flags)
        return [letters for _, letters in rows(found)]

    assert cut("hits.tsv") == ["".join(hit[9:]) for hit in hits]
    assert cut("hits.bed", "-split") == [hit[9] + hit[11] for hit in hits]


def test_bedtools_cuts_the_same_fasta(fasta, tmp_path):
    armspan(*FIND, fasta, "-o", tmp_path / "hits.bed")
    theirs = run("bedtools", "getfasta", "-fi", fasta, "-bed", tmp_path / "hits.bed")
    ours = armspan(*FIND, fasta, "--format", "fasta")
    assert [line.split()[0] for line in ours.splitlines()] == theirs.splitlines()


def test_bedtools_finds_both_arms_in_bedpe(records, fasta, hits, tmp_path):
    whole = tmp_path / "whole.bed"
    whole.write_text("".join(f"{n}\t0\t{len(s)}\n" for n, s in records.items()), encoding="utf-8")
    armspan(*FIND, fasta, "--with-letters", "-o", tmp_path / "hits.bedpe")
    found = run(
        "bedtools", "pairtobed", "-a", tmp_path / "hits.bedpe", "-b", whole, "-type", "both"
    )
    expected = [[h[0], h[1], h[6], h[0], h[7], h[2]] for h in hits]
    assert [row[:6] for row in rows(found)[::2]] == expected


@pytest.mark.parametrize(
    ("words", "file"),
    [(FIND, "x.tsv.gz"), (FIND, "x.bed.gz"), (TABLE, "x.bedgraph.gz"), (["runs"], "x.tsv.gz")],
)
def test_tabix_indexes_gz(records, fasta, tmp_path, words, file):
    armspan(*words, fasta, "-o", tmp_path / file)
    run("tabix", "-p", "bed", tmp_path / file)
    name = list(records)[-1]
    everything = rows(armspan(*words, fasta, "--format", file.split(".")[1]))
    expected = [row for row in everything if row[0] == name and int(row[1]) < 200]
    assert rows(run("tabix", tmp_path / file, f"{name}:1-200")) == expected


@pytest.mark.parametrize(
    ("command", "format_", "flags", "start"),
    [
        ("find", "bedpe", "-p bed", 1),
        ("find", "gff3", "-p gff", 3),
        ("align --min-score 30", "paf", "-0 -s 6 -b 8 -e 9", 7),
        ("table", "tsv", "-0 -s 1 -b 2 -e 2", 1),
    ],
)
def test_tabix_takes_the_flags_that_the_manual_gives(tmp_path, command, format_, flags, start):
    words, file = [*command.split(), LAMBDA, "--format", format_], tmp_path / "x.gz"
    armspan(*words, "-o", file)
    run("tabix", *flags.split(), file)
    [name] = run("tabix", "-l", file).split()
    expected = [row for row in rows(armspan(*words)) if int(row[start]) < 20_000]
    assert expected
    assert rows(run("tabix", file, f"{name}:1-20000")) == expected


def test_genometools_validates_gff3(fasta, hits, tmp_path):
    gff = tmp_path / "hits.gff3"
    armspan(*FIND, fasta, "--with-letters", "-o", gff)
    assert "input is valid GFF3" in run("gt", "gff3validator", gff)
    places = [[unquote(row[0]), str(int(row[3]) - 1), row[4]] for row in rows(gff.read_text())]
    assert places == [hit[:3] for hit in hits]


def test_other_programs_read_alignments(tmp_path):
    fasta = write_fasta(tmp_path / "a.fa", {name: bases(3000, name) + "CAG" * 20 for name in "za"})
    words = ["align", fasta, "--kind", "inverted,direct", "--min-score", "25"]
    hits = rows(armspan(*words, "--with-letters"))
    assert {int(hit[5]) < 0 for hit in hits} == {hit[9] == "0" for hit in hits} == {True, False}
    for file in ("x.bed", "x.bed.gz", "x.bedpe", "x.gff3"):
        armspan(*words, "-o", tmp_path / file)
    cut = run("bedtools", "getfasta", "-fi", fasta, "-bed", tmp_path / "x.bed", "-tab", "-split")
    arms = [hit[12] + hit[14][max(0, -int(hit[5])) :] for hit in hits]
    assert [letters for _, letters in rows(cut)] == arms
    run("tabix", "-p", "bed", tmp_path / "x.bed.gz")
    assert run("bedtools", "pairtobed", "-a", tmp_path / "x.bedpe", "-b", tmp_path / "x.bed")
    assert "input is valid GFF3" in run("gt", "gff3validator", tmp_path / "x.gff3")


def test_genometools_validates_gff3_of_a_text(tmp_path):
    word, gff = 'a;b=c,d%e&"f\tg\nh é' * 2, tmp_path / "hits.gff3"
    armspan("find", "--alphabet", "text", "-s", word, "--with-letters", "-o", gff)
    assert "input is valid GFF3" in run("gt", "gff3validator", gff)
    attributes = dict(pair.split("=") for pair in rows(gff.read_text())[0][8].split(";"))
    assert unquote(attributes["left"] + attributes["right"]) == word


def test_python_reads_jsonl(fasta, hits):
    lines = armspan(*FIND, fasta, "--with-letters", "--format", "jsonl").splitlines()
    assert [[str(value) for value in json.loads(line).values()] for line in lines] == hits


def test_python_reads_svg(records, fasta):
    picture = ElementTree.fromstring(armspan("plot", *FIND[1:], fasta))
    texts = {text.text for text in picture.iter("{http://www.w3.org/2000/svg}text")}
    assert len(texts & set(records)) == min(len(records), 25)


def bigwig_values(bigwig, name):
    return np.nan_to_num(bigwig.values(name, 0, bigwig.chroms(name))).tolist()


def test_pybigwig_reads_every_record(records, fasta, tmp_path):
    armspan(*TABLE, fasta, "-o", tmp_path / "arms.bw")
    bigwig, expected = pyBigWig.open(str(tmp_path / "arms.bw")), tables(*TABLE, fasta)
    assert bigwig.chroms() == {name: len(letters) for name, letters in records.items()}
    assert bigwig.header()["sumData"] == sum(map(sum, expected.values()))
    # pyBigWig looks names up one by one, so a sample has to do for many.
    for name in list(records)[:: -1 - len(records) // 500]:
        assert bigwig_values(bigwig, name) == expected[name]


def test_the_names_of_a_bigwig_come_before_its_data_as_igv_expects(fasta, tmp_path):
    armspan(*TABLE, fasta, "-o", tmp_path / "arms.bw")
    names, data, index = struct.unpack_from("<3Q", (tmp_path / "arms.bw").read_bytes(), 8)
    assert names < data < index


def test_pybigwig_reads_a_long_record_and_its_zoom_levels(tmp_path):
    length, bin_length = 2**19, 2**16
    fasta = write_fasta(tmp_path / "long.fa", {"long": bases(length, 1)})
    armspan("table", fasta, "-o", tmp_path / "arms.bw")
    bigwig = pyBigWig.open(str(tmp_path / "arms.bw"))
    intervals = [(int(a), int(b), float(v)) for _, a, b, v in rows(armspan("table", fasta))]
    assert list(bigwig.intervals("long")) == intervals
    assert bigwig.header()["nLevels"] > 4
    for statistic in ["mean", "max", "min", "coverage"]:
        query = {"type": statistic, "nBins": length // bin_length}
        exact = bigwig.stats("long", exact=True, **query)
        assert bigwig.stats("long", **query) == pytest.approx(exact, rel=1e-4)


def test_pybigwig_reads_regions_in_any_order(tmp_path):
    fasta = write_fasta(tmp_path / "two.fa", {"b": bases(5000, 1), "a": bases(900, 2)})
    regions = ["--region=b:3001-5000", "--region=a:11-20", "--region=b:101-3000"]
    armspan("table", fasta, *regions, "-o", tmp_path / "arms.bw")
    bigwig, parts = pyBigWig.open(str(tmp_path / "arms.bw")), tables("table", fasta, *regions)
    assert bigwig_values(bigwig, "b") == [0] * 100 + parts["b:101-3000"] + parts["b:3001-5000"]
    assert bigwig_values(bigwig, "a") == [0] * 10 + parts["a:11-20"] + [0] * 880


def test_numpy_reads_npz(fasta, tmp_path):
    armspan(*TABLE, fasta, "-o", tmp_path / "arms.npz")
    arrays, expected = np.load(tmp_path / "arms.npz"), tables(*TABLE, fasta)
    assert arrays.files == list(expected)
    assert zipfile.ZipFile(tmp_path / "arms.npz").testzip() is None
    for name in arrays.files[:: -1 - len(expected) // 500]:
        assert arrays[name].tolist() == expected[name]


def test_npz_keeps_duplicates_and_regions_apart(tmp_path):
    fasta, npz = tmp_path / "twice.fa", tmp_path / "arms.npz"
    fasta.write_text(">a\nAT\n>a#2\nATA\n>a\nATAT\n>a\n")
    armspan("table", fasta, "-o", npz)
    lengths = {key: len(array) for key, array in np.load(npz).items()}
    assert lengths == {"a": 2, "a#2": 3, "a#2#2": 4, "a#3": 0}
    armspan("table", "-s", "ACGTACGT", "--region=seq:2-5", "--region=seq", "-o", npz)
    assert np.load(npz).files == ["seq", "seq:2-5"]


@pytest.mark.parametrize("length", [0, 1, 300_000])
def test_numpy_reads_npy(length, tmp_path):
    fasta = write_fasta(tmp_path / "one.fa", {"one": bases(length, 1)})
    armspan("table", fasta, "-o", tmp_path / "arms.npy")
    array = np.load(tmp_path / "arms.npy")
    assert array.dtype == np.uint32
    assert array.tolist() == tables("table", fasta)["one"]


@pytest.mark.parametrize(
    ("search", "formats"),
    [
        (FIND, ["bed", "bedpe", "gff3"]),
        (
            ["align", "--kind", "inverted,direct", "--min-score", "21"],
            ["bed", "bedpe", "gff3", "paf"],
        ),
        (["runs"], ["bed", "gff3"]),
    ],
    ids=["find", "align", "runs"],
)
def test_what_is_written_for_rings_is_valid_and_sorted(tmp_path, search, formats):
    records = {f"ring{n}": "AT" + bases(120, n) + "ATAT" for n in range(20)}
    genome = write_fasta(tmp_path / "rings.fa", records)
    search = [*search, genome, "--circular"]
    assert any(int(row[2]) > 126 for row in rows(armspan(*search)))
    for format in formats:
        path = tmp_path / f"hits.{format}"
        armspan(*search, "-o", path)
        armspan(*search, "-o", f"{path}.gz")
        preset = {"gff3": ["-p", "gff"], "paf": ["-0", "-s6", "-b8", "-e9"]}.get(
            format, ["-p", "bed"]
        )
        run("tabix", *preset, f"{path}.gz")
        written = rows(path.read_text())
        assert rows(run("tabix", f"{path}.gz", *records)) == written
        if format == "gff3":
            run("gt", "gff3validator", path)
            continue
        ends = {"bed": [2], "bedpe": [2, 5], "paf": [3, 8]}[format]
        assert max(int(row[end]) for row in written for end in ends) == 126
        if format == "bed":
            assert len(
                rows(run("bedtools", "getfasta", "-fi", genome, "-bed", path, "-tab"))
            ) == len(written)


def test_bedtools_masks_the_same_letters(tmp_path):
    genome = write_fasta(tmp_path / "genome.fa", {"long": bases(300_000, 5), "short": "ACGT"})
    bed, masked = tmp_path / "runs.bed", tmp_path / "masked.fa"
    armspan("runs", genome, "--min-length", "9", "-o", bed)
    run("bedtools", "maskfasta", "-soft", "-fi", genome, "-bed", bed, "-fo", masked)
    ours = armspan("runs", genome, "--min-length", "9", "--format", "masked")
    assert ours.replace("\n", "") == masked.read_text().replace("\n", "") and "a" in ours


def test_the_crispr_recipe_finds_arrays_only_where_there_are_spacers(tmp_path):
    section = (ROOT / "docs/cookbook.md").read_text().partition("## CRISPR arrays")[2]
    recipe = section.partition("```sh\narmspan")[2].partition("```")[0]
    script = '"$0"' + recipe.replace("genome.fa", '"$1"')
    found = run("bash", "-o", "pipefail", "-c", script, ARMSPAN, ROOT / "tests/cases/crispr.fa")
    assert rows(found) == [["at_start", "0", "548", "7"], ["diverged", "100", "497", "5"]]
