//! The formats made of lines, text and bytes, in the shapes that they come in.

use super::*;

const FASTA: &str = ">one first\nACGTACGT\nNNAC\n>empty\n>two\nGGTT\n";
const FASTQ: &str =
    "@one first\nACGTACGTNNAC\n+\n@@@@++++IIII\n@empty\n\n+\n\n@two\nGGTT\n+two\n+@>;\n";
const GENBANK: &str = "\
LOCUS       one                       12 bp    DNA     linear   SYN 01-JAN-2020
COMMENT     A line of a field may start with
            ORIGIN or
            LOCUS
ORIGIN      at the EcoRI site
        1 ACGTACGTNN AC
//
LOCUS       empty 0 bp
ORIGIN
//
LOCUS       two
ORIGIN
        1 GG
        3 TT
//
";
const EMBL: &str = "\
ID   one; SV 1; linear; genomic DNA; STD; SYN; 12 BP.
XX
SQ   Sequence 12 BP; 3 A; 3 C; 2 G; 2 T; 2 other;
     ACGTACGTNN AC                                                            12
//
ID   empty; 0 BP.
SQ   Sequence 0 BP;
//
ID   two   standard; DNA; 4 BP.
SQ   Sequence 4 BP;
     GGTT     4
//
";

fn expected() -> Vec<Row> {
    whole(&[("one", "ACGTACGTNNAC"), ("empty", ""), ("two", "GGTT")])
}

fn utf16(text: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(order).collect()
}

#[test]
fn every_format_survives_every_way_of_saving() {
    for text in [FASTA, FASTQ, GENBANK, EMBL] {
        let marked = format!("\u{feff}{text}");
        let variants: [Vec<u8>; _] = [
            text.into(),
            marked.clone().into(),
            utf16(&marked.replace('\n', "\r\n"), u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            utf16(text, u16::to_le_bytes),
            utf16(text, u16::to_be_bytes),
            text.replace('\n', "\r\n").into(),
            text.replace('\n', "\r").into(),
            format!("\n \n{}", text.replace('\n', "\n\n")).into(),
            text.replace('\n', " \t\n").into(),
            text.trim_end().into(),
            format!("; a comment\n# another\n{text}; and a last\n\x1a").into(),
            gzip(&utf16(&marked, u16::to_le_bytes)),
        ];
        for variant in variants {
            assert_eq!(rows(&variant), expected(), "{:?}", String::from_utf8_lossy(&variant));
        }
        assert_eq!(rows(marked.repeat(2)), [expected(), expected()].concat());
    }
}

#[test]
fn fasta_may_be_untidy() {
    for text in [
        "> one\tfirst > second\nA\nCGTACGTNNA\nC\n  >empty\n>two\nGGTT",
        ">one\n;ACGT\nACGTACGT ; >not a header\nNNAC\n>empty\n;\n>two\nGGTT\n",
        ">one\n        1 ACGTACGTNN AC\n>empty\n>two\n1 GG 3\u{a0}TT 4\n",
    ] {
        assert_eq!(rows(text), expected(), "{text}");
    }
}

#[test]
fn fastq_may_be_wrapped() {
    let text =
        "@one\nACGT\nACGT\nNNAC\n+\n@III\nIIII\n+III\n@empty\n+\n@two\nGG\nTT\n+\n@\n@\n+\n+";
    assert_eq!(rows(text), expected());
}

#[test]
fn a_flat_file_may_be_untidy() {
    let title = "GBSYN1.SEQ          Genetic Sequence Data Bank\n\n   3 loci\n\n";
    assert_eq!(rows(format!("{title}{GENBANK}")), expected());
    for text in [GENBANK, EMBL] {
        assert_eq!(rows(text.replace(' ', "\u{a0}")), expected());
    }
    assert_eq!(rows(EMBL.strip_suffix("//\n").unwrap()), expected());
    assert_eq!(rows("LOCUS   4 bp DNA\nORIGIN\n 1 acgt\n//\n"), whole(&[("seq", "acgt")]));
}

#[test]
fn letters_are_kept_as_they_are() {
    let dna = "acgtuACGTUnNxX-.*ryswkmbdhvRYSWKMBDHV";
    assert_eq!(rows(format!(">a\n{dna}\n")), whole(&[("a", dna)]));
    let protein: String = ('a'..='z').chain('A'..='Z').chain("*-.".chars()).collect();
    let outcome = read_with(format!(">a\n{protein}"), &in_alphabet(Alphabet::Protein)).unwrap();
    assert_eq!(outcome.rows, whole(&[("a", &protein)]));
    assert!(matches!(&outcome.warnings[..], [warning] if warning.contains("dashes")));
}

#[test]
fn names_are_utf8_or_else_latin1() {
    assert_eq!(rows(b">caf\xe9 cr\xe8me\nAC\n"), whole(&[("café", "AC")]));
    assert_eq!(rows(">α;β=\"%\" x\nAC\n>\nG\n>last"), {
        whole(&[("α;β=\"%\"", "AC"), ("seq", "G"), ("last", "")])
    });
}

#[test]
fn a_record_with_no_header_is_named_seq_or_after_its_file() {
    assert_eq!(rows("  1 gatcctccat atacaac\n 18 gg\n"), whole(&[("seq", "gatcctccatatacaacgg")]));
    let folder = Folder::new();
    folder.write("my gene.v2.txt", "AC");
    folder.write("b.seq.gz", gzip(b"GT\n"));
    for alphabet in [Alphabet::Dna, Alphabet::Text] {
        let outcome = folder.read(&["my gene.v2.txt", "b.seq.gz"], &in_alphabet(alphabet));
        assert_eq!(outcome.unwrap().rows, whole(&[("my_gene.v2", "AC"), ("b", "GT")]));
    }
}

#[test]
fn a_word_is_one_record() {
    let read = |word: &str, alphabet| {
        drain(in_alphabet(alphabet).open([Source::Word(word.into())]).unwrap())
    };
    for (word, alphabet, letters) in [
        ("ACGT acgt", Alphabet::Dna, "ACGTacgt"),
        ("", Alphabet::Dna, ""),
        ("LOCUS x", Alphabet::Protein, "LOCUSx"),
        (">né\n", Alphabet::Text, ">né\n"),
    ] {
        assert_eq!(read(word, alphabet).unwrap().rows, whole(&[("seq", letters)]));
    }
    let error = read("ACGTE", Alphabet::Dna).unwrap_err().to_string();
    assert_says(
        &error,
        "the given sequence, sequence 'seq', line 1, letter 5: invalid character 'E'",
        "Alphabet::Protein",
    );
}

#[test]
fn text_loses_only_its_mark_and_one_line_end() {
    let read = |bytes: &[u8]| read_with(bytes, &in_alphabet(Alphabet::Text)).map(|all| all.rows);
    for (file, text) in
        [("\u{feff}>né\r\n𝄞\r\n", ">né\r\n𝄞"), ("a\n\n", "a\n"), ("a\r", "a"), ("", "")]
    {
        assert_eq!(read(file.as_bytes()).unwrap(), whole(&[("seq", text)]));
        assert_eq!(read(&gzip(file.as_bytes())).unwrap(), whole(&[("seq", text)]));
    }
    // A pair of UTF-16 units lies across every even boundary.
    let clefs = "𝄞".repeat(20_000);
    let file = utf16(&format!("\u{feff}{clefs}"), u16::to_le_bytes);
    assert_eq!(read(&file).unwrap(), whole(&[("seq", &clefs)]));
    assert_says(&read(&file[..file.len() - 2]).unwrap_err(), "in: ", "UTF-16");
    let error = read(b"one\ntw\xf6").unwrap_err();
    assert_says(&error, "in, line 2: the byte 0xF6 at offset 6 is not UTF-8", "Alphabet::Bytes");
}

#[test]
fn bytes_are_exact() {
    let folder = Folder::new();
    for contents in [gzip(b"ACGT"), b"\xef\xbb\xbf>a\r\n".to_vec(), Vec::new()] {
        folder.write("in", &contents);
        let mut reader = folder.open(&["in"], &in_alphabet(Alphabet::Bytes)).unwrap();
        let mut batch = Batch::default();
        assert!(reader.next_batch(&mut batch).unwrap());
        assert_eq!(batch.record(0).letters, contents);
        assert!(!reader.next_batch(&mut batch).unwrap());
    }
}

#[test]
fn masking_replaces_lower_case() {
    let options = ReadOptions { mask_lowercase: true, ..ReadOptions::default() };
    let outcome = read_with(">a\nACgtn*N\n>b\naC\n", &options).unwrap();
    assert_eq!(outcome.rows, whole(&[("a", "ACXXX*N"), ("b", "XC")]));
    let [warning] = &outcome.warnings[..] else { panic!("{:?}", outcome.warnings) };
    assert_says(warning, "in: there are dashes, dots or stars", "FILE");
    let warnings = read_with(">a\nacgt\n", &options).unwrap().warnings;
    assert_says(&warnings[0], "in: all letters are in lower case", "mask_lowercase()");
    let options = ReadOptions { alphabet: Alphabet::Text, ..options };
    assert!(options.open([]).err().unwrap().is_usage());
}

#[test]
fn each_warning_comes_once_for_a_file() {
    let folder = Folder::new();
    folder.write("a", ">x\nabaab\n>y\nabaab\n");
    folder.write("b", ">z\nabaab\n>y\nA\n>x\nA\n");
    folder.write("c", ">c\nACGTNNNNXR\n");
    folder.write("d", "");
    let warnings = folder.read(&["a", "b"], &ReadOptions::default()).unwrap().warnings;
    assert_eq!(warnings.len(), 3);
    assert_says(&warnings[0], "a: 40% of the letters are ambiguity codes", "Alphabet::Text");
    assert_says(&warnings[1], "b: 28% of the letters", "");
    assert_says(&warnings[2], "b: more than one sequence is named 'y'", "Names::File");
    let warnings = folder.read(&["c", "d"], &ReadOptions::default()).unwrap().warnings;
    assert_eq!(warnings.len(), 1);
    assert_says(&warnings[0], "d: there are no letters to search", "");
    let warnings = folder.read(&["a"], &in_alphabet(Alphabet::Text)).unwrap().warnings;
    assert_says(&warnings[0], "a: this looks like FASTA", "Alphabet::Protein");
}

#[test]
fn a_duplicate_is_found_among_many_names() {
    let folder = Folder::new();
    let records: String =
        (0..20_000).chain([7, 3, 4, 5]).map(|name| format!(">{name}\nA\n")).collect();
    folder.write("in", records);
    let small = ReadTuning { block: 64, batch_letters: 100, ..ReadTuning::default() };
    for tuning in [small, ReadTuning { block: 4096, ..small }, ReadTuning::default()] {
        let outcome = folder.read_tuned(&["in"], &ReadOptions::default(), tuning).unwrap();
        assert_eq!(outcome.warnings.len(), 1);
        assert_says(&outcome.warnings[0], "in: more than one sequence is named '7'", "");
    }
}

#[test]
fn a_batch_never_holds_two_long_records() {
    let folder = Folder::new();
    let lengths = [3, 5000, 5000, 1, 1, 7000, 2];
    let text = lengths.map(|len| format!(">{len}\n{}", wrapped(&bases(len, 1), 60, "\n"))).concat();
    folder.write("in", &text);
    let tuning = ReadTuning { block: 16, batch_letters: 1000, ..ReadTuning::default() };
    let mut reader = tuning.apply(folder.open(&["in"], &ReadOptions::default()).unwrap());
    let (mut batch, mut seen) = (Batch::default(), Vec::new());
    while reader.next_batch(&mut batch).unwrap() {
        let lengths: Vec<_> = batch.sequences().iter().map(|sequence| sequence.len()).collect();
        assert!(lengths.iter().filter(|&&len| len > 1000).count() <= 1, "{lengths:?}");
        seen.extend(lengths);
    }
    assert_eq!(seen, lengths);
    let progress = reader.progress();
    assert_eq!(progress.total_bytes(), Some(text.len() as u64));
    assert_eq!(progress.bytes_read(), text.len() as u64);
}

#[test]
fn gfa_may_start_with_any_line_and_have_empty_segments() {
    let long_path = format!("P\tx\t{}1+\t*\n", "1+,".repeat(30_000));
    let starts = [
        "H\n",
        "H\t\r\nH\n",
        "P\tx\t1+\t*\n",
        &long_path,
        "W\ts\t0\tc\t0\t2\t>1\n",
        "C\t1\t+\t2\t+\t0\t1M\n",
    ];
    for start in starts {
        assert_eq!(rows(format!("{start}S\t1\tAC\n")), whole(&[("1", "AC")]));
    }
    for empty in ["S\t1\t\tLN:i:0\tdp:f:1.0", "S\t1\t0\t\tRC:i:0", "S\t1\t\t"] {
        assert_eq!(rows(format!("{empty}\nS\t2\tAC\n")), whole(&[("1", ""), ("2", "AC")]));
    }
    assert_says(&error("S\t1\t\tACGT\n"), "in, sequence '1', line 1", "one tab before the letters");
}
