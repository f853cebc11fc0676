//! Tables with a sequence in each row.

use super::*;

const FIRST: &str = "ATCATGTCGGGTGAAGG";
const SECOND: &str = "acggatctgaccattt";

/// A table with the two sequences for `{1}` and `{2}`.
fn filled(table: &str) -> String {
    table.replace("{1}", FIRST).replace("{2}", SECOND)
}

#[test]
fn a_table_is_read_however_it_was_saved() {
    for (table, [first, second]) in [
        (
            "Name,Sequence (5'-3'),Scale\nfwd 1,{1},25nm\n\"rev, long\",{2},25nm\n,,\n",
            ["fwd 1", "rev, long"],
        ),
        ("\"a\nb\",{1}\nc\td,{2}\n", ["a b", "c d"]),
        ("a\t{1}\nb\t{2}", ["a", "b"]),
        ("1\t{1}\n2\t{2}\n", ["1", "2"]),
        ("\u{feff}sep=;\nName;Tm;Bases\nä;55,1;{1}\nb;60,2;{2}\n", ["ä", "b"]),
        ("Sequence,Name\n{1},a\n{2},b\n", ["a", "b"]),
        ("ID\tBases\tPurification\na\t{1}\tStandard\nb\t{2}\tSTANDARD\n", ["a", "b"]),
        ("LOCUS\tPrimer\nD1S80\t{1}\nTH01\t{2}\n", ["D1S80", "TH01"]),
        ("Our order\n\n,Name,RNA\n,a,{1}\n,Name,Sequence\n,,{2}\n,Total,2\n", ["a", "line6"]),
        (
            "# Primers, new\nname,seq\n#1,{1}\n# b, later\n\"say \"\"b\"\"\",{2}\n",
            ["#1", "say \"b\""],
        ),
        (
            "a, \"5'-{1}-3'\" ,\"two\nlines\"\nb\u{a0},{2}\u{a0}, binds to GGATCCGAATTC only\n",
            ["a", "b"],
        ),
        ("| name | oligo |\n| --- | --- |\n| a | {1} |\n| b | {2} |\n", ["a", "b"]),
        ("M13 fwd  {1} 25nm\nprimer A {2}\n", ["M13 fwd", "primer A"]),
        ("GATA,ATC ATG TCG GGT GAA GG\nCACTA,{2}\n", ["GATA", "CACTA"]),
        ("Sequence\n{1}\n{2}\n", ["line2", "line3"]),
    ] {
        for end in ["\n", "\r\n", "\r"] {
            let outcome = read_with(filled(table).replace('\n', end), &ReadOptions::new());
            let rows = whole(&[(first, FIRST), (second, SECOND)]);
            assert_eq!(outcome, Ok(Outcome { rows, warnings: vec![] }), "{table}");
        }
    }
}

#[test]
fn short_degenerate_and_protein_sequences_are_rows_too() {
    let expected = [("a", "RYSW"), ("EcoRI", "GAATTC"), ("c", "AC")];
    assert_eq!(rows("name,DNA\na,RYSW\nEcoRI,GAATTC\nempty,\nc,AC\n"), whole(&expected));
    let expected = [("a", "nnkNNKnnk"), ("515F", "GTGyCAGCmGCCGCGGTAA")];
    assert_eq!(rows("name,Strand\na,nnkNNKnnk\n515F,GTGyCAGCmGCCGCGGTAA\n"), whole(&expected));
    let table = "NAME\tSEQUENCE\nALB\tMKWVTFISLL\nFLAG tag\tDYKDDDDK\n";
    let rows = read_with(table, &in_alphabet(Alphabet::Protein)).unwrap().rows;
    assert_eq!(rows, whole(&[("ALB", "MKWVTFISLL"), ("FLAG tag", "DYKDDDDK")]));
}

#[test]
fn blocks_of_one_sequence_are_no_table() {
    for text in [
        "ACGTACGTAC\tACGTACGTAC\tACG\n",
        "ACGTACGTAC ACGTACGTAC\nACG\n",
        "1\tACGTACGTAC\n11\tACGTACGTAC\n21\tACG\n",
        "ACGTACGTAC ACGTACGTAC 20\nACG 23\n",
        "\tACGTACGTAC ; one, two\n\tACGTACGTACACG ; three, four\n",
    ] {
        assert_eq!(rows(text), whole(&[("seq", "ACGTACGTACACGTACGTACACG")]), "{text}");
    }
}

#[test]
fn no_sequence_is_lost_in_silence() {
    for (table, place, cause) in [
        ("gene,fwd,rev\na,{1},{2}\n", "in, line 2", "both columns 2 and 3"),
        ("name,sequence\n", "in", "no column holds sequences"),
        ("name\tsequence\nALB\tMKWVTFISLL\n", "in", "another alphabet()"),
        (
            "Sequence of a gene\n{1}\n{2}\n",
            "in, sequence 'seq', line 1, letter 2",
            "must start with '>'",
        ),
        ("{1},{2}\n", "in", "both columns 1 and 2"),
        ("a,{1},\nb,{1},\nc,{1},{2}\n", "in, line 3", "both columns 2 and 3"),
        ("a,{1}\nb,{1}\nc,,{2}\n", "in, line 3", "this line has one in column 3"),
        ("a,{1}\nb,{1}\nc {2}\n", "in, line 3", "this line has one in column 1"),
        ("p1 {1}\np2 {1} AC\n", "in, line 2", "both columns 2 and 3"),
        ("a,{1}\nb,{1},\"5 inch\nc,{2},\n", "in, line 3", "quote in column 3"),
        (
            "a,/5Phos/{1}\nb,{2}\n",
            "in, sequence 'a', line 1, letter 1",
            "character '/' in column 2",
        ),
        ("a,3'-{1}-5'\nb,{2}\n", "in, sequence 'a', line 1, letter 1", "character '3'"),
        ("name,RNA\na,rArCrGrU\nb,{2}\n", "in, sequence 'a', line 2", "as in rArC"),
        ("a,{1}\nb,{1}rGrGrG\n", "in, sequence 'b', line 2", "as in rArC"),
        ("a,mAmCmGmU\n", "in, sequence 'a', line 1", "as in rArC"),
        ("a,{1}\nb,ACQ\n", "in, sequence 'b', line 2, letter 3", "character 'Q'"),
    ] {
        assert_says(&error(filled(table)), &format!("{place}: "), cause);
    }
}

#[test]
fn a_table_may_be_longer_than_the_part_that_decides_its_layout() {
    let records: Vec<_> =
        (0..1500).map(|row| (format!("p{row}"), bases(40 + row % 30, 2 * row as u64))).collect();
    let line =
        |(name, letters): &(String, String)| format!("{name}\t{letters}\t{}\n", letters.len());
    let table: String = records.iter().map(line).collect();
    let read = Reader::from_bytes(gzip(table.as_bytes())).and_then(drain).unwrap().rows;
    assert!(read.into_iter().map(|row| (row.0, row.1)).eq(records));
    let long = bases(100_000, 1);
    assert!(
        rows(format!("chr1\t{long}\nchr2\tACGT\n")) == whole(&[("chr1", &long), ("chr2", "ACGT")])
    );
}

#[test]
fn any_jumble_of_cells_gives_records_or_an_error() {
    let pieces = [
        FIRST, SECOND, "AC", "seq", "p1", "7", ",", ",", "\t", " ", ";", "|", "\"", "#", "\n",
        "\n", "\r", "5'-", "\u{a0}", "\u{feff}",
    ];
    let mut tables = 0;
    for seed in 0..3000 {
        let digits = bases(3 * 12, 2 * seed).into_bytes();
        let number = |digits: &[u8]| {
            digits.iter().fold(0, |all, digit| 4 * all + usize::from(digit >> 1 & 3))
        };
        let text: String =
            digits.chunks(3).map(|digits| pieces[number(digits) % pieces.len()]).collect();
        let rows = Reader::from_bytes(text).and_then(drain).map_or(vec![], |all| all.rows);
        assert!(rows.iter().all(|row| !row.0.is_empty() && !row.0.contains(['\t', '\r', '\n'])));
        tables += usize::from(rows.iter().any(|row| row.0 != "seq"));
    }
    assert!(tables > 10, "{tables}");
}
