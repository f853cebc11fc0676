//! Rings, choosing among hits, flanks, summaries and runs.

use std::fs;

use serde_json::{Value, from_value, json};

use crate::support::{Expect, Folder, repository, rows};

const RING: &str = "-s GATCCTTTTTTTGGATCAAA --circular --min-arm 5";

/// These columns of each row.
fn found(words: &str, columns: &[usize]) -> Vec<String> {
    let output = Folder::with_cases().armspan(words).succeeds();
    let row = |row: &Vec<&str>| columns.iter().map(|&at| row[at]).collect::<Vec<_>>().join(" ");
    rows(&output).iter().map(row).collect()
}

#[test]
fn all_known_answers_come_out() {
    let folder = Folder::new();
    let lines = fs::read_to_string(repository().join("tests/vectors-2.jsonl")).unwrap();
    assert_eq!(lines.lines().count(), 300);
    for line in lines.lines() {
        let case: Value = serde_json::from_str(line).unwrap();
        let [args, columns]: [Vec<String>; 2] =
            ["args", "columns"].map(|key| from_value(case[key].clone()).unwrap());
        let output = folder.armspan("").args(args).args(["--format", "jsonl"]).succeeds();
        let hits = output.lines().map(|hit| serde_json::from_str::<Value>(hit).unwrap());
        let hits: Vec<Vec<_>> =
            hits.map(|hit| columns.iter().map(|name| hit[name].clone()).collect()).collect();
        assert_eq!(json!(hits), case["expected"], "{line}");
    }
}

#[test]
fn repeats_at_the_ends() {
    assert_eq!(
        found("find terminal.fa --kind direct,inverted --min-arm 21 --terminal 0", &[4]),
        ["55", "55", "140"]
    );
    let att = "find att.fa --kind direct --min-arm 14 --region c:4001-46000 --terminal 2k";
    assert_eq!(found(att, &[1, 6, 7, 2]), ["5001 5017 45019 45035"]);
}

#[test]
fn a_copy_over_the_origin_is_found_where_the_file_marks_a_ring() {
    let plasmid = "find plasmid.gb --kind direct --min-arm 20 --max-gap inf";
    assert_eq!(
        found(&format!("{plasmid} --circular=marked"), &[1, 6, 7, 2]),
        ["1015 1045 2045 2075"]
    );
    let folder = Folder::new();
    let headers = ["a circular=true", "b", "c [topology=circular]", "d circular=false"];
    folder
        .write("a.fa", headers.map(|header| format!(">{header}\nGATCCTTTTTTTGGATCAAA\n")).concat());
    let output = folder.armspan("find --circular=marked a.fa --min-arm 5").succeeds();
    assert_eq!(
        rows(&output).iter().map(|row| row[2]).collect::<Vec<_>>(),
        ["25", "17", "25", "17"]
    );
}

#[test]
fn flanks_show_a_target_site_duplication_and_wrap() {
    let row = &found("align tir.fa --flank 10 --region two_subs", &[12, 13, 14])[0];
    assert!(row.contains("GAGTTCCT GAGTTCCT") && row.ends_with(" 8"), "{row}");
    assert_eq!(
        found(&format!("find {RING} --flank 2 --with-letters"), &[9, 10, 11, 12, 13, 14]),
        ["GGATC AAA GATCC TT TT 2"]
    );
    assert_eq!(
        found(&format!("find {RING} --flank 2 --format fasta"), &[0])[1],
        "TTGGATCAAAGATCCTT"
    );
}

#[test]
fn bed_and_bedpe_are_cut_at_the_origin() {
    assert_eq!(found(&format!("find {RING} --format bed"), &[1, 2]), ["0 5", "12 17"]);
    assert_eq!(found(&format!("find {RING} --format bedpe"), &[1, 2, 4, 5]), ["12 17 0 5"]);
    assert_eq!(
        found("runs -s AGCAGTTTCAGC --circular --format bed", &[1, 2]),
        ["0 5", "5 8", "8 12"]
    );
}

#[test]
fn a_summary_has_a_row_for_each_record_and_kind() {
    let all = [0, 1, 2, 3, 4, 5];
    assert_eq!(
        found(&format!("find {RING} --kind inverted,direct --format summary"), &all),
        ["seq 20 inverted 1 13 5", "seq 20 direct 0 0 0"]
    );
    assert_eq!(
        found("runs -s AGCAGTTTCAGC --circular --format summary", &all),
        ["seq 12 run 2 12 9"]
    );
    let folder = Folder::new();
    folder.write("a.fa", ">a\nNN\n>b\n>c\nGGATCAAAGATCC\n>d\nA\n");
    let output = folder.armspan("align a.fa --min-score 15 --format summary").succeeds();
    assert_eq!(rows(&output).iter().map(|row| row[3]).collect::<String>(), "0010");
}

#[test]
fn extensions_that_named_no_format_still_get_the_default() {
    let folder = Folder::new();
    for name in ["a.summary", "a.paf"] {
        folder.armspan(&format!("find hairpin.fa -o {name}")).succeeds();
        assert!(folder.read(name).starts_with("#seq\tstart"));
    }
}

#[test]
fn runs_have_a_motif_and_a_class() {
    assert_eq!(
        found("runs ssr.fa --min-length 12 --with-letters", &[6]),
        ["AG", "AG", "ATGC", "AGC"]
    );
    assert_eq!(found("runs -s ctgctgctg --with-letters", &[5, 6]), ["CTG AGC"]);
    assert_eq!(found("runs -s baba --alphabet text --with-letters", &[5, 6]), ["ba ab"]);
}

#[test]
fn lpf_gives_lengths_and_sources() {
    let output = Folder::new().armspan("lpf -s abaabab --alphabet text --format tsv").succeeds();
    assert!(
        output.starts_with("#seq\tpos\tlength\tsource\nseq\t2\t1\t0\nseq\t3\t3\t0\nseq\t4\t2\t1\n"),
        "{output}"
    );
    assert_eq!(found("lpf -s abaabab --alphabet text --format values", &[1]), ["0 0 1 3 2 2 1"]);
}

#[test]
fn what_cannot_be_meant_is_a_usage_error() {
    for (words, phrase) in [
        ("table hairpin.fa --circular", "not with table"),
        ("squares hairpin.fa --circular", "not with squares"),
        ("find hairpin.fa --circular --terminal 5", "--terminal"),
        ("find hairpin.fa --circular --region a:2-9", "--circular"),
        ("find hairpin.fa --min-purity 0.9", "write 90"),
        ("find hairpin.fa --min-purity 90 --alphabet text", "about bases"),
        ("find hairpin.fa --max-arm 5", "--min-arm"),
        ("longest hairpin.fa --format summary", "does not write summary"),
        ("runs hairpin.fa --format bedpe", "does not write bedpe"),
    ] {
        Folder::new().armspan(words).fails(2, phrase);
    }
    Folder::new().armspan("find hairpin.fa").env("ARMSPAN_MEMORY", "lots").fails(2, "64G");
}
