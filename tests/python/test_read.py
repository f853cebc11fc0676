"""`read`. The formats themselves are tested in depth beside the readers."""

import bz2
import gzip
import io
import lzma
import os
import struct
import subprocess
import sys

import pytest
from Bio import SeqIO
from Bio.Seq import Seq
from Bio.SeqRecord import SeqRecord

import armspan

RECORDS = [("first", "GGATCAAAGATC" * 20), ("second", "TCAG")]


def written_by_biopython(file_format):
    records = [
        SeqRecord(
            Seq(letters),
            id=name,
            name=name,
            annotations={"molecule_type": "DNA"},
            letter_annotations={"phred_quality": [30] * len(letters)},
        )
        for name, letters in RECORDS
    ]
    text = io.StringIO()
    SeqIO.write(records, text, file_format)
    return text.getvalue().encode()


@pytest.fixture
def file(tmp_path):
    def holding(content, name="input"):
        (tmp_path / name).write_bytes(content)
        return tmp_path / name

    return holding


@pytest.mark.parametrize("compress", [bytes, gzip.compress, bz2.compress, lzma.compress])
@pytest.mark.parametrize("file_format", ["fasta", "fastq", "genbank", "embl"])
def test_formats(file, file_format, compress):
    path = file(compress(written_by_biopython(file_format)))
    assert [(name, letters.upper()) for name, letters in armspan.read(path)] == RECORDS


def test_2bit_and_a_bare_sequence(file):
    index = struct.pack("<4I", 0x1A412743, 0, 1, 0) + b"\x01x" + struct.pack("<I", 22)
    record = struct.pack("<4I", 4, 0, 0, 0) + bytes([0b00_01_10_11])
    assert list(armspan.read(file(index + record))) == [("x", "TCAG")]
    with pytest.warns(UserWarning, match="lines were joined"):
        assert [letters for _, letters in armspan.read(file(b"TC\nAG\n"))] == ["TCAG"]


def test_other_alphabets(file):
    def letters(content, alphabet):
        [(_, found)] = armspan.read(file(content), alphabet=alphabet)
        return found

    assert letters(b">p\nMKLE\n", "protein") == "MKLE"
    assert letters("größe\nzwei\n".encode(), "text") == "größe\nzwei"
    assert letters(b"\xff\0\n", "bytes") == b"\xff\0\n"


def test_regions_and_masking(file):
    path, bed = file(b">a\nACGTacgt\n>b\nGGCC\n"), file(b"b\t1\t3\n", "parts.bed")
    assert list(armspan.read(path, region="a:3-6", mask_lowercase=True)) == [("a:3-6", "GTXX")]
    assert list(armspan.read(path, region=["a:1-1", "b"])) == [("a:1-1", "A"), ("b", "GGCC")]
    assert list(armspan.read(path, regions=bed)) == [("b:2-3", "GC")]
    with pytest.raises(ValueError, match="region is empty"):
        armspan.read(path, region=[])


def test_many_batches_keep_their_order(file):
    records = [(f"r{number}", "ACGT" * 50) for number in range(100_000)]
    path = file("".join(f">{name}\n{letters}\n" for name, letters in records).encode())
    assert list(armspan.read(path)) == records


def test_forms_of_a_path(file):
    path = file(b">a\nAC\n", "größe.fa")
    for form in [str(path), os.fsencode(path)]:
        assert list(armspan.read(form)) == [("a", "AC")]
    script = "import armspan; print(*armspan.read('-'))"
    printed = subprocess.check_output([sys.executable, "-c", script], input=">a\nAC\n", text=True)
    assert printed == "('a', 'AC')\n"


def test_errors_have_their_natural_classes(file, tmp_path):
    with pytest.raises(FileNotFoundError, match="absent.fa"):
        armspan.read(tmp_path / "absent.fa")
    with pytest.raises(FileNotFoundError, match=r"with read\(region=...\)$"):
        armspan.read(file(b">a\nAC\n"), regions="a:1-2")
    with pytest.raises(IsADirectoryError):
        armspan.read(tmp_path)
    with pytest.raises(ValueError, match="cut.gz"):
        list(armspan.read(file(gzip.compress(b">a\nACGT\n")[:-9], "cut.gz")))
    with pytest.raises(ValueError, match="line 3"):
        list(armspan.read(file(b">a\nACGT\nAC>b\n")))
    with pytest.raises(ValueError, match="unknown alphabet"):
        armspan.read(file(b""), alphabet="rna")
    with pytest.raises(TypeError):
        armspan.read(3)


def test_warnings_point_at_the_caller(file):
    with pytest.warns(UserWarning, match="twin") as caught:
        assert len(list(armspan.read(file(b">twin\nAC\n>twin\nGT\n")))) == 2
    assert [warning.filename for warning in caught] == [__file__]
