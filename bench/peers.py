"""The same hits as iirs, EMBOSS palindrome and Vmatch, and how much sooner."""

import re
import shlex
import shutil
from pathlib import Path

import answers
import inputs
import tools
from answers import Pair
from measure import Job, Report, armspan, expect, race


def ours(arguments: str, file: Path) -> tuple[Job, set[Pair]]:
    job = armspan(f"find {arguments}", file, "ours.tsv")
    race([job], 21 if file.stat().st_size < 1e7 else 3)
    return job, set(answers.pairs(job.file))


def iirs(file: Path, kind: str, mismatches: int) -> tuple[Job, set[Pair]]:
    output = tools.CACHE / "iirs.csv"
    flags = f"-s ALL_SEQUENCES -m 10 -M 100000 -g 100 -x {mismatches} -r {kind} -F csv -q".split()
    job = Job([tools.peer("iirs"), "-f", file, *flags, "-o", output], output=output).weigh()
    rows = (line.split(",") for line in output.read_text().splitlines()[1:] if line)
    return job, {(int(row[0]) - 1, max(int(row[3]), int(row[4])), len(row[2])) for row in rows}


def emboss(file: Path, longest: int) -> tuple[Job, set[Pair]]:
    """Its time grows with its cap on the arm, so the cap is no higher than it has to be."""
    output = tools.CACHE / "emboss.txt"
    cap = max(100, longest + 1)
    flags = f"-minpallen 10 -maxpallen {cap} -gaplimit 100 -nummismatches 0 -overlap Y -auto"
    job = Job(
        [tools.peer("palindrome"), "-sequence", file, *flags.split(), "-outfile", output]
    ).weigh()
    arms = re.findall(r"^(\d+) +(\w+) +\d+\n.*\n(\d+) ", output.read_text(), re.MULTILINE)
    return job, {(int(start) - 1, int(end), len(arm)) for start, arm, end in arms}


def vmatch_index(file: Path, prefix: int | None = None) -> Job:
    """`prefix` is the length of the words in its lookup table, which it chooses by default."""
    folder = tools.CACHE / "vmatch"
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    flags = f"-dna -pl {prefix or ''} -allout".split()
    return Job([tools.peer("mkvtree"), "-db", file, *flags, "-indexname", folder / "index"]).run()


def vmatch(kind: str, arm: int, gap: int) -> tuple[Job, set[Pair]]:
    output, index = tools.CACHE / "vmatch.txt", tools.CACHE / "vmatch" / "index"
    command = [tools.peer("vmatch"), "-p" if kind == "inverted" else "-d", "-l", arm, 0, gap, index]
    job = Job(["sh", "-c", f"{shlex.join(map(str, command))} > {shlex.quote(str(output))}"]).weigh()
    rows = (line.split() for line in output.read_text().splitlines() if not line.startswith("#"))
    return job, {(int(row[2]), int(row[6]) + int(row[0]), int(row[0])) for row in rows}


def with_gaps(hits: set[Pair]) -> set[Pair]:
    """Vmatch leaves out the hits whose arms touch."""
    return {(start, end, arm) for start, end, arm in hits if end - start > 2 * arm}


def known_answers(report: Report) -> None:
    file = tools.genome("ecoli")
    for kind, hits in answers.HITS["ecoli"].items():
        expect(kind, armspan(f"find --kind {kind}", file, None).run().count, hits)
        for flags, sums in answers.ECOLI_SUMS.items():
            table = armspan(f"table --kind {kind} {flags}", file, "ecoli.npy").run()
            expect(f"table {kind} {flags}", sum(answers.numbers(table.file)), sums[kind])
    report.row("E. coli, all four kinds", "hit counts and table sums as by brute force")


def run(report: Report) -> None:
    report.table("Peers")
    known_answers(report)
    ecoli = tools.genome("ecoli")
    for kind, mismatches, target in [
        ("inverted", 0, 500),
        ("inverted", 2, 200),
        ("mirror", 2, 200),
    ]:
        flags = f" --mismatches {mismatches} --iupac" if mismatches else ""
        (job, hits), (other, theirs) = (
            ours(f"--kind {kind}{flags}", ecoli),
            iirs(ecoli, kind, mismatches),
        )
        expect("hits that differ from iirs", hits ^ theirs, set())
        report.beside(f"iirs, E. coli, `{kind}{flags}`: {len(hits):,} hits", job, other, target)

    pfal = inputs.fasta("pfal-60k", lambda: [inputs.letters("pfal")[100_000:160_000]])
    for name, file in [("E. coli", ecoli), ("60 kb of P. falciparum", pfal)]:
        job, hits = ours("--no-nested", file)
        other, theirs = emboss(file, max(arm for _, _, arm in hits))
        expect("hits that differ from EMBOSS", hits ^ theirs, set())
        report.beside(f"EMBOSS, {name}, `--no-nested`: {len(hits):,} hits", job, other)

    for name, file, arm, gap, target in [
        ("E. coli", ecoli, 10, 100, 100),
        ("chrX", tools.genome("chrX"), 50, 100_000, 20),
    ]:
        index = vmatch_index(file)
        for kind in ("inverted", "direct"):
            job, hits = ours(f"--kind {kind} --min-arm {arm} --max-gap {gap}", file)
            other, theirs = vmatch(kind, arm, gap)
            expect("hits that differ from Vmatch", with_gaps(hits) ^ with_gaps(theirs), set())
            work = f"Vmatch, {name}, {kind}, arm {arm}, gap {gap:,}"
            report.faster(f"{work}, with its indexing", job.time, index.time + other.time, target)
            report.beside(f"{work}, its index ready", job, other)
