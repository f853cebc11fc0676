//! The reader as an iterator.

use super::*;
use crate::{Circular, Names, OwnedRecord};

const THREE: &str = ">a\nACGT\n>b circular=true\nGG\n>c\nTTTAA\n";

fn as_row(record: Result<OwnedRecord>) -> Row {
    let record = record.unwrap();
    let view = record.as_record();
    (record.name().into(), String::from_utf8_lossy(view.letters).into(), view.offset, view.full_len)
}

#[test]
fn a_loop_gives_the_records_of_the_batches() {
    let sources = || [Source::bytes("x.fa", THREE), Source::bytes("d/y.fa.gz", gzip(b">b\nAT"))];
    for options in [ReadOptions::new().names(Names::File), in_regions(&["c:2-4", "b"])] {
        for tuning in tunings() {
            let open = || tuning.apply(options.clone().open(sources()).unwrap());
            assert_eq!(open().map(as_row).collect::<Vec<_>>(), drain(open()).unwrap().rows);
        }
    }
    let named = ReadOptions::new().names(Names::File).open(sources()).unwrap();
    assert_eq!(
        named.map(|record| as_row(record).0).collect::<Vec<_>>(),
        ["x_a", "x_b", "x_c", "y"]
    );
}

#[test]
fn the_only_record_is_named_after_its_file_however_long() {
    let (letters, options) = ("ACGT".repeat(30), ReadOptions::new().names(Names::File));
    for contents in [
        format!("name,sequence\na,{letters}\nempty,\n"),
        format!("S\ta\t{letters}\nL\ta\t+\ta\t+\t0M\n"),
        format!("LOCUS       a 120 bp\nORIGIN\n  1 {letters}\n//\n\n"),
        format!("@a\n{letters}\n+\n{letters}\n\n"),
    ] {
        for tuning in tunings() {
            let reader = options.clone().open([Source::bytes("x", contents.clone())]).unwrap();
            let names: Vec<_> = tuning.apply(reader).map(|record| as_row(record).0).collect();
            assert_eq!(names, ["x"], "{contents}");
        }
    }
}

#[test]
fn a_record_keeps_its_alphabet_and_topology() {
    let options = in_alphabet(Alphabet::Protein).circular(Circular::Marked);
    let records = options.open([Source::bytes("in", THREE)]).unwrap().map(Result::unwrap);
    let facts =
        records.map(|record| (record.sequence().alphabet(), record.sequence().is_circular()));
    assert_eq!(facts.collect::<Vec<_>>(), [false, true, false].map(|is| (Alphabet::Protein, is)));
}

#[test]
fn batches_go_on_where_a_loop_has_stopped() {
    for tuning in tunings() {
        let mut reader = tuning.apply(Reader::from_bytes(THREE).unwrap());
        assert_eq!(as_row(reader.next().unwrap()).0, "a");
        assert_eq!(drain(reader).unwrap().rows, whole(&[("b", "GG"), ("c", "TTTAA")]));
    }
}

#[test]
fn a_loop_ends_after_an_error() {
    let sources = [Source::bytes("bad.fa", ">a\nAC!"), Source::bytes("good.fa", THREE)];
    let mut reader = ReadOptions::new().open(sources).unwrap();
    assert_says(&reader.next().unwrap().unwrap_err().to_string(), "bad.fa, sequence 'a'", "'!'");
    assert!(reader.next().is_none());
}
