"""Every command, flag, column and format of the armspan command.

Written against the releases 1a18b99 and 3004b48. It and the files in command_lines/ may
gain cases, but must never be edited to make a change pass.

The variable ARMSPAN names the binary, by default target/debug/armspan. The commands
run in a folder with the files of `inputs`. In command_lines/*.txt:

    // ...          is a comment, and an empty line ends a case
    $ armspan ...   is a command. Those in a row must each give what follows them
    [file]          ends standard output, and starts the file of -o
    [exit 2]        is a status other than 0, for which standard output does not count
    [bgzf], [npy]   and the like start the decoded contents of a binary format
    [empty line]    is an empty line of output
    {1,4}           is a table's gap where any of these would do
"""

import bz2
import gzip
import io
import lzma
import os
import re
import shlex
import struct
import subprocess
import tempfile
import zlib
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pyBigWig
import pytest

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
ARMSPAN = Path(os.environ.get("ARMSPAN", ROOT / "target/debug/armspan")).resolve()
SEARCHES = ["find", "table", "longest", "runs", "squares", "plot"]

TWO = b">chr1 first\nTTGGATCAAA\nGATCCNNaac\ngtt\n>chr2\nCAGCAGCTGC\nTG\n"
GENBANK = b"""\
LOCUS       pUC                       13 bp    DNA     linear   SYN 01-JAN-2020
DEFINITION  A hairpin.
ACCESSION   AB000001
VERSION     AB000001.2
FEATURES             Location/Qualifiers
     source          1..13
ORIGIN
        1 ggatcaaaga tcc
//
"""
EMBL = b"""\
ID   X00001; SV 2; linear; genomic DNA; STD; SYN; 13 BP.
AC   X00001;
SQ   Sequence 13 BP;
     ggatcaaaga tcc        13
//
"""
BULGE = b"GATTCGCAGTACCTGAAAACAGGTACATGCGAATC"
RING = b"GATCCTTTTTTTGGATCAAA"
UNIPROT = b"""\
ID   TEST_HUMAN              Reviewed;           9 AA.
AC   P00001;
SQ   SEQUENCE   9 AA;  1000 MW;  0000000000000000 CRC64;
     MKLEQMKLE
//
"""


def bgzf_block(content):
    deflated = zlib.compress(content)[2:-4]
    head = bytes.fromhex("1f8b08040000000000ff060042430200") + struct.pack("<H", len(deflated) + 25)
    return head + deflated + struct.pack("<2I", zlib.crc32(content), len(content))


def zstd_frame(content):
    """One raw block, of under 256 bytes."""
    head = bytes.fromhex("28b52ffd20") + bytes([len(content)])
    return head + (len(content) << 3 | 1).to_bytes(3, "little") + content


def two_bit(order, version):
    """The record `packed`, GGATCNNNgatcc."""
    head = struct.pack(f"{order}4I", 0x1A412743, version, 1, 0) + b"\x06packed"
    offset = struct.Struct(order + "IQ"[version])
    record = struct.pack(f"{order}8I", 13, 1, 5, 3, 1, 8, 5, 0) + bytes.fromhex("f840e140")
    return head + offset.pack(len(head) + offset.size) + record


def npy(values, dtype):
    file = io.BytesIO()
    np.save(file, np.array(values, dtype))
    return file.getvalue()


def inputs():
    bgzf = bgzf_block(TWO[:20]) + bgzf_block(TWO[20:]) + bgzf_block(b"")
    fai = b"chr1\t23\t12\t10\t11\nchr2\t12\t44\t10\t11\n"
    edges = [(9, 0), (10, 0), (10, 100), (10, 101)]
    return {
        "lambda.fa": (ROOT / "examples/lambda.fa").read_bytes(),
        "two.fa": TWO,
        "small.fa": b">a\nGAATTCC\n>b\nCCAAGG\n",
        "edges.fa": "".join(
            f">arm{arm}gap{gap}\n{'A' * arm}{'N' * gap}{'T' * arm}\n" for arm, gap in edges
        ).encode(),
        "long.fa": b">long\n" + b"A" * 1001 + b"T" * 1001 + b"\n",
        # Formats and names
        "reads.fq": b"@read/1 first\nGGATCAAAGATCC\n+\n@IIIIIIIIIIII\n",
        "wrapped.fq": b"@read/1\nGGATCAAA\nGATCC\n+\nIIIIIIII\nIIIII\n",
        "plasmid.gb": GENBANK,
        "entry.embl": EMBL,
        "protein.dat": UNIPROT,
        "little.2bit": two_bit("<", 0),
        "big.2bit": two_bit(">", 0),
        "wide.2bit": two_bit("<", 1),
        "bare.txt": b"GGATCAAA\nGATCC\n",
        "pasted.txt": b"        1 GGATCAAAGA TCC\n",
        "nameless.fa": b">\nGGATCAAAGATCC\n",
        "plasmids/pUC19.txt.gz": gzip.compress(b"GGATCAAAGATCC\n"),
        "names.fa": b'>#1\nAT\n>a|b.1;c%\nAT\n>x"\\y\nAT\n>gr\xc3\xb6\nAT\n>caf\xe9\nAT\n',
        "twins.fa": b">a\nAT\n>a\nCCGG\n>a\nGC\n",
        "colons.fa": b">HLA*01:01\nGAATTC\n>a\nGGATCC\n>a:1-5\nCATG\n",
        "word.txt": "\ufeffé語\né語\n".encode(),
        "word16.txt": "é語\né語\n".encode("utf-16"),
        "word.txt.gz": gzip.compress("é語\né語".encode()),
        "escapes.txt": "a\t\\\n\r\x1b\u2028é_a\t\\\n\r\x1b\u2028é".encode(),
        "word.bin": b"a\xff\0\na\xff\0\n",
        # The records of two.fa in other forms
        "two.gz": gzip.compress(TWO[:20]) + gzip.compress(TWO[20:]),
        "two.bgz": bgzf,
        "two.bz2": bz2.compress(TWO[:20]) + bz2.compress(TWO[20:]),
        "two.xz": lzma.compress(TWO[:20]) + lzma.compress(TWO[20:]),
        "two.zst": zstd_frame(TWO[:20]) + zstd_frame(TWO[20:]),
        "misnamed.gb": TWO,
        "crlf.fa": b"\xef\xbb\xbf" + TWO.replace(b"\n", b"\r\n"),
        "cr.fa": TWO.replace(b"\n", b"\r")[:-1],
        "utf16le.fa": ("\ufeff" + TWO.decode()).encode("utf-16-le"),
        "utf16be.fa": ("\ufeff" + TWO.decode()).encode("utf-16-be"),
        "untidy.fa": b"; a\n> chr1\n\n1 TTGGA TCAAA\tGAT ; b\n# c\n14 CCNNaacgtt\n"
        b"\xef\xbb\xbf>chr2\nCAGCAGCTGCTG",
        "indexed.fa": TWO,
        "indexed.fa.fai": fai,
        "indexed.fa.gz": bgzf,
        "indexed.fa.gz.fai": fai,
        "indexed.fa.gz.gzi": struct.pack("<3Q", 1, len(bgzf_block(TWO[:20])), 20),
        "stale.fa": TWO,
        "stale.fa.fai": fai.replace(b"\t44\t", b"\t41\t"),
        # Regions of two.fa, and least gaps for small.fa
        "parts.bed": b"track name=x\nbrowser hide all\n# a\nchr2\t3\t9\tname\nchr1\t3\t14\n",
        "parts.bed.gz": gzip.compress(b"chr1\t3\t14\nchr2\t3\t9\n"),
        "gaps.txt": b"# a\n0 0 0 1 3.0\n0,1e+05\n0 0 0 0 3 0\n",
        "gaps.txt.gz": gzip.compress(b"0\n0\n0\n1\n3\n0\n9\n0\n0\n0\n0\n3\n0\n"),
        "gaps.npy": npy([0, 0, 0, 1, 3, 0, 9, 0, 0, 0, 0, 3, 0], "<i8"),
        "column.npy": npy([[gap] for gap in [0, 0, 0, 1, 3, 0, 9, 0, 0, 0, 0, 3, 0]], ">u2"),
        "gaps.bedgraph": b"b\t4\t5\t3\na\t4\t5\t3\na\t3\t5\t1\na\t6\t7\t9\n",
        "track.bedgraph": b"track type=bedGraph\na 3 4 1\na 4 5 3\na 6 7 9\nb 4 5 3\n",
        "four.txt": b"0 0 1 2\n",
        "negative.txt": b"0 0 -1 2\n",
        # Alignments, circular sequences and names
        "bulge.fa": b">bulge\nCTTAG" + BULGE + b"TTAGA\n",
        "copies.fa": b">copies\nTTACGGATCTGACCAGTCCCCCACGGATCGTGACCAGTAA\n",
        "rings.fa": b"".join(
            b">%s\n%s\n" % (header, RING)
            for header in [b"a circular=true", b"b", b"c [topology=circular]", b"d circular=false"]
        ),
        "ring.gb": b"LOCUS ring 20 bp DNA circular\nORIGIN\n 1 " + RING + b"\n//\n",
        "ring.embl": b"ID   X2; SV 1; circular; DNA; 20 BP.\nSQ   \n" + RING + b" 20\n//\n",
        "turned.fa": b">turned\n" + BULGE[10:] + b"C" * 12 + BULGE[:10] + b"\n",
        "graph.gfa": b"H\tVN:Z:1.0\nS\tutg1\tGGATCAAAGATCC\tLN:i:13\nL\tutg1\t+\tutg2\t-\t0M\n"
        b"S\tutg2\tGAATTC\n",
        "graph2.gfa": b"H\tVN:Z:2.0\nS\tutg1\t13\tGGATCAAAGATCC\nS\tutg2\t6\tGAATTC\n",
        "annotated.gff3": b"##gff-version 3\nc1\t.\tgene\t1\t9\t.\t+\t.\tID=g\n##FASTA\n"
        b">c1\nGGATCAAAGATCC\n",
        "oligo.txt": b"5'-GGATCAAAGATCC-3'\n",
        "formula.fa": b">=1+1\nAT\n>-35box\nAT\n>@SUM(1)\nAT\n",
        "padded.gz": gzip.compress(TWO) + bytes(100),
        # Shuffles, target sites and tables
        "chance.fa": b">strong\nTGCAAGTCTTAGGCATCGGATTTTTCCGATGCCTAAGACTTGCA\n>fixed\n"
        + b"A" * 16
        + b"T" * 16,
        "element.fa": b">element\nCCCTACAGGGTGTCTCGAACTGCAAAAAGCAGTTCGAGACACCCTGTAAAA\n",
        "order.csv": b"name,sequence\np1,GGATCAAAGATCC\np2,CCGAATTCAA\n",
        "order.tsv": b"p1\tGGATCAAAGATCC\np2\tCCGAATTCAA\n",
        # Faults
        "empty.fa": b"",
        "cut.gz": gzip.compress(TWO)[:-9],
        "cut.bgz": bgzf_block(TWO),
        "cut.fq": b"@read\nACGT\n+\nII",
        "cut.gb": GENBANK.replace(b" tcc", b""),
        "joined.fa": b">a\nACGT>b\nACGT\n",
        "digit.fa": b">a\nACGT1\n",
        "page.html": b"<!DOCTYPE html>\n<html><body>Not found</body></html>\n",
    }


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("inputs")
    for name, content in inputs().items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_bytes(content)
    return folder


def armspan(folder, *words, stdin=b""):
    return subprocess.run(
        [ARMSPAN, *words], cwd=folder, input=stdin, capture_output=True, check=False
    )


def decoded(content):
    """Output as text, with binary formats and pictures reduced to what is promised of them."""
    if content.startswith(b"\x1f\x8b"):
        assert content[12:14] == b"BC" and content.endswith(bgzf_block(b""))
        return "[bgzf]\n" + decoded(gzip.decompress(content))
    if content.startswith(b"\x93NUMPY"):
        return "[npy]\n" + listed(np.load(io.BytesIO(content)))
    if content.startswith(b"PK"):
        with np.load(io.BytesIO(content)) as arrays:
            return "[npz]\n" + "".join(f"{name}\t{listed(arrays[name])}" for name in arrays)
    if content.startswith(b"\x26\xfc\x8f\x88"):
        return "[bigwig]\n" + intervals(content)
    if content.startswith(b"\x89PNG\r\n\x1a\n"):
        check_png(content)
        return "[png]\n"
    if content.lower().startswith(b"<!doctype html>"):
        return "[html]\n"
    if content.startswith(b"<"):
        assert ElementTree.fromstring(content).tag == "{http://www.w3.org/2000/svg}svg"
        return "[svg]\n"
    return re.sub(r"(?m)^\n", "[empty line]\n", content.decode())


def listed(values):
    return f"{values.dtype.str} {values.tolist()}\n"


def intervals(content):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "track.bw")
        path.write_bytes(content)
        with pyBigWig.open(str(path)) as track:
            return "".join(
                f"{name}\t{start}\t{end}\t{value:g}\n"
                for name in sorted(track.chroms())
                for start, end, value in track.intervals(name) or []
            )


def check_png(content):
    chunks, at = [], 8
    while at < len(content):
        end = at + 8 + int.from_bytes(content[at : at + 4], "big")
        assert zlib.crc32(content[at + 4 : end]).to_bytes(4, "big") == content[end : end + 4]
        chunks.append((content[at + 4 : at + 8], content[at + 8 : end]))
        at = end + 4
    assert (chunks[0][0], chunks[-1][0]) == (b"IHDR", b"IEND")
    assert zlib.decompress(b"".join(data for name, data in chunks if name == b"IDAT"))


def transcript(folder, command):
    """What a command does, in the notation of the cases."""
    _, *words = shlex.split(command)
    stdin = b""
    if words[-2:-1] == ["<"]:
        *words, _, source = words
        stdin = (folder / source).read_bytes()
    before = set(folder.iterdir())
    done = armspan(folder, *words, stdin=stdin)
    written = {}
    for path in set(folder.iterdir()) - before:
        written[path.name] = path.read_bytes()
        path.unlink()
    assert all(name in words for name in written)
    files = "".join("[file]\n" + decoded(content) for content in written.values())
    if done.returncode == 0:
        return decoded(done.stdout) + files
    assert done.stderr
    return f"{files}[exit {done.returncode}]\n"


def cases():
    for path in sorted(HERE.glob("command_lines/*.txt")):
        for case in path.read_text(encoding="utf-8").strip("\n").split("\n\n"):
            lines = [line for line in case.split("\n") if not line.startswith("//")]
            expected = "".join(line + "\n" for line in lines if not line.startswith("$ "))
            commands = [line[2:] for line in lines if line.startswith("$ ")]
            assert commands or not expected, case
            for command in commands:
                yield pytest.param(command, expected, id=f"{path.stem}: {command}")


def test_the_cases_are_found():
    assert len(list(cases())) >= 300


@pytest.mark.parametrize(("command", "expected"), list(cases()))
def test_command_line(folder, command, expected):
    found = transcript(folder, command)
    for row, gaps in re.findall(r"(?m)^(.*\t)\{([\d,]+)\}$", expected):
        for gap in gaps.split(","):
            found = found.replace(f"\n{row}{gap}\n", f"\n{row}{{{gaps}}}\n")
    # Release 3004b48 did not yet end each row of PAF with this tag.
    assert found.replace("\ttp:A:P\n", "\n") == expected


@pytest.mark.parametrize(
    "command",
    [
        *["-h", "--help", "help", "help find", "man"],
        *[f"{search} {flag}" for search in SEARCHES for flag in ["-h", "--help"]],
        *[f"completions {shell}" for shell in ["bash", "zsh", "fish", "elvish", "powershell"]],
    ],
)
def test_help_and_the_like_are_printed(folder, command):
    done = armspan(folder, *command.split())
    assert done.returncode == 0
    assert b"armspan" in done.stdout


@pytest.mark.parametrize("search", ["align", "lpf"])
def test_align_and_lpf_have_help_and_can_be_quiet(folder, search):
    for flag in ["-h", "--help"]:
        test_help_and_the_like_are_printed(folder, f"{search} {flag}")
    test_quiet_drops_only_the_summary(folder, search)


def test_tandem_has_help_and_can_be_quiet(folder):
    test_align_and_lpf_have_help_and_can_be_quiet(folder, "tandem")


def test_rows_of_paf_are_primary(folder):
    done = armspan(folder, "align", "element.fa", "--format", "paf")
    assert done.stdout.endswith(b"\ttp:A:P\n")


@pytest.mark.parametrize("flag", ["-V", "--version"])
def test_the_version(folder, flag):
    done = armspan(folder, flag)
    assert done.returncode == 0
    assert re.match(rb"armspan \d+\.\d+\.\d+", done.stdout)


@pytest.mark.parametrize("search", SEARCHES)
def test_quiet_drops_only_the_summary(folder, search):
    loud = armspan(folder, search, "two.fa")
    assert loud.stderr
    for flag in ["-q", "--quiet"]:
        quiet = armspan(folder, search, "two.fa", flag)
        assert (quiet.returncode, quiet.stdout, quiet.stderr) == (0, loud.stdout, b"")


@pytest.mark.parametrize(
    "command",
    [
        "find twins.fa",
        "find empty.fa",
        "find plasmid.gb --mask-lowercase",
        "find stale.fa --region chr2",
        "find ring.gb",
        "align bulge.fa --min-score 30 --max-distance 42",
        "table two.fa --region chr2 --min-gap-file gaps.bedgraph",
    ],
)
def test_warnings_appear_even_when_quiet(folder, command):
    done = armspan(folder, *command.split(), "-q")
    assert done.returncode == 0
    assert done.stderr


def test_a_file_is_replaced_whole_or_not_at_all(folder, tmp_path):
    path = tmp_path / "hits.fa"
    path.write_bytes(TWO)
    assert armspan(folder, "longest", "two.fa", "cut.gz", "-o", path).returncode == 1
    assert armspan(folder, "longest", path, "-o", path).returncode == 2
    assert path.read_bytes() == TWO
    assert armspan(folder, "longest", "-s", "AT", "-o", path).returncode == 0
    assert path.read_bytes() == b">seq:0-2 kind=inverted arm=1 gap=0 mismatches=0\nAT\n"
    assert list(tmp_path.iterdir()) == [path]


def test_a_reader_may_stop_early(folder):
    command = [ARMSPAN, "table", "lambda.fa", "--format", "tsv", "-q"]
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE) as process:
        assert process.stdout.readline() == b"#seq\tpos\tarm\tgap\n"
        process.stdout.close()
        assert process.wait() == 0
