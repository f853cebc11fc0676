//! Flags, messages and exit statuses.

use crate::support::{Expect, Folder, HAIRPIN_ROW, HEADER, searching_commands};

#[test]
fn bad_usage_is_reported_before_any_input_is_read() {
    let folder = Folder::new();
    let before = folder.names();
    for (words, phrase) in [
        ("find --kind palindrome", "--kind mirror"),
        ("find --kind inverted,hairpin", "unknown kind"),
        ("find --kind tandem", "their own search"),
        ("find -o hits.png", "use armspan plot"),
        ("hairpin.fa", "the command comes first: armspan find hairpin.fa"),
        ("find --alphabet rna", "use dna"),
        ("find --alphabet text --kind inverted", "--map"),
        ("find --map ab:ba", "--alphabet"),
        ("find --min-gap 101", "--max-gap"),
        ("find --min-gap -1", "--min-gap"),
        ("find --min-arm 0", "--min-arm"),
        ("find --max-gap far", "--max-gap"),
        ("find --alpha 0.5", "--alpha"),
        ("find --wobble --kind direct", "inverted or complement"),
        ("find --min-gap-file gaps.txt", "use --min-gap N"),
        ("find --threads 0", "--threads"),
        ("find -s ACGT", "cannot be used with"),
        ("find - -", "only once"),
        ("find --format npy", "use tsv, csv, html, bed,"),
        ("find --format excel", "unknown format"),
        ("find -o hits.bw", "does not write bigwig"),
        ("table -o arms.csv", "does not write csv"),
        ("find -o hits.xlsx", "does not write xlsx"),
        ("find -o report.html.gz", "html cannot open it inside gzip"),
        ("find -o hits.tsv.xz", "end the name in .gz"),
        ("find -o hits.tsv.gzip", "end the name in .gz"),
        ("find -o hits.bw.gz", "does not write bigwig"),
        ("table -o arms.bw.gz", "bigwig cannot open it inside gzip"),
        ("squares --format npz -o arms.bgz", "npz cannot open it inside gzip"),
        ("plot -o hits.png.gz", "png cannot open it inside gzip"),
        ("plot --tandem --kind direct", "cannot be used with"),
        ("plot --tandem --align", "cannot be used with"),
        ("plot --max-period 6", "--tandem"),
        ("plot -o hits.svgz", "end the name in .gz"),
        ("table --mismatches 2", "use armspan find"),
        ("table --mismatches=2", "use armspan find"),
        ("table --kind mirror,direct", "one kind"),
        ("table --with-letters", "goes with find, align, runs and longest"),
        ("table --min-gap-file gaps.txt --alpha 2", "--alpha"),
        ("table -o arms.bed.gz", "use bedgraph"),
        ("table other.fa -o arms.npy", ".npz"),
        ("table --region a --region b -o arms.npy", ".npz"),
        ("longest --iupac", "use armspan find"),
        ("runs --min-arm 3", "--min-period"),
        ("runs --min-period 5 --max-period 2", "--max-period"),
        ("squares --at middle", "center"),
        ("plot -o hits.pdf", "svg or png"),
        ("--threads 2 find", "the command comes first"),
    ] {
        folder.armspan(words).arg("missing.fa").fails(2, phrase);
    }
    assert_eq!(folder.names(), before);
}

#[test]
fn bad_input_has_status_1_and_names_its_place() {
    let folder = Folder::new();
    folder.write("bad.fa", ">good\nACGT\n>poor\nACGTACGTACGTACGTACGT!ACGT\n");
    folder.armspan("find missing.fa").fails(1, "missing.fa");
    folder.armspan("find GGATCAAAGATCC").fails(1, "put -s before them");
    folder.armspan("find bad.fa").fails(1, "bad.fa");
    folder.armspan("find bad.fa").fails(1, "poor");
    folder.armspan("table hairpin.fa --min-gap-file gaps.txt").fails(1, "gaps.txt");
    folder.write("gaps.txt", "0\n".repeat(14));
    folder.armspan("table hairpin.fa --min-gap-file gaps.txt -o out.bg").fails(1, "gaps.txt");
    assert!(!folder.path("out.bg").exists());
}

#[test]
fn mistakes_with_regions_are_named() {
    let folder = Folder::new();
    folder.write("one.fa", ">chr1\nACGTACGT\n");
    folder.armspan("find one.fa --region parts.bed").fails(1, "with --regions");
    folder.armspan("find one.fa --regions chr1:1-4").fails(1, "with --region\n");
    folder.armspan("find one.fa --region 2-4").fails(1, "NAME:START-END");
    folder.armspan("find one.fa --region chr1:1..4").fails(1, "NAME:START-END");
    folder.write("gaps.bg", "1\t0\t4\t2\n");
    let output =
        folder.armspan("table one.fa --region chr1:1-4 --min-gap-file gaps.bg").output().unwrap();
    let said = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success() && said.contains("gaps.bg: no line of the gap file"), "{said}");
}

#[test]
fn npy_refuses_a_second_record() {
    let folder = Folder::new();
    folder.write("two.fa", ">a\nACGT\n>b\nACGT\n");
    folder.armspan("table two.fa -o arms.npy").fails(2, "--region");
    assert!(!folder.path("arms.npy").exists());
    folder.armspan("table two.fa -o arms.npy --region b").succeeds();
}

#[test]
fn a_compressed_npy_serves_as_a_gap_file() {
    let folder = Folder::new();
    let table = |gaps: &str| {
        folder.armspan("table hairpin.fa -o").arg(gaps).succeeds();
        folder.armspan("table hairpin.fa --min-gap-file").arg(gaps).succeeds()
    };
    assert_eq!(table("gaps.npy.gz"), table("gaps.npy"));
}

#[test]
fn the_summary_states_the_rule_and_the_counts() {
    let folder = Folder::new();
    let stderr = |words| String::from_utf8(folder.armspan(words).ends_with(0).stderr).unwrap();
    let summary = stderr("find hairpin.fa --min-arm 4");
    let expected = "armspan find: inverted, arm >= 4, gap 0 to 100; 1 record, 13 letters, 1 hit, ";
    assert!(summary.starts_with(expected) && summary.ends_with(" s\n"), "{summary}");
    assert_eq!(summary.lines().count(), 1);
    assert!(
        stderr("runs lambda.fa --min-length 1k")
            .contains("length >= 1000; 1 record, 48,502 letters, 0 runs")
    );
    assert_eq!(stderr("find hairpin.fa --quiet"), "");
}

#[test]
fn a_warning_comes_once_even_when_quiet() {
    let output = Folder::new().armspan("find -q hairpin.fa hairpin.fa hairpin.fa").ends_with(0);
    let stderr = String::from_utf8(output.stderr).unwrap();
    assert!(stderr.starts_with("warning: ") && stderr.lines().count() == 1, "{stderr}");
}

#[test]
fn input_comes_from_pipes_too() {
    for script in [
        "cat hairpin.fa | armspan find --min-arm 4",
        "armspan find --min-arm 4 - < hairpin.fa",
        "armspan find --min-arm 4 <(cat hairpin.fa)",
    ] {
        assert_eq!(Folder::new().shell(script).succeeds(), [HEADER, HAIRPIN_ROW].concat());
    }
}

#[test]
fn help_is_grouped_and_its_examples_are_legal() {
    let folder = Folder::new();
    for command in &searching_commands() {
        let help = folder.armspan(command).arg("--help").succeeds();
        assert!(help.contains("\nInput:\n") && help.contains("\nOutput:\n"), "{help}");
        for example in help.split_once("\nExamples:\n").unwrap().1.lines() {
            // Most of them name a file that is not here, which is status 1.
            let words = example.strip_prefix("  armspan").unwrap();
            let status = folder.armspan(words).output().unwrap().status;
            assert!(matches!(status.code(), Some(0 | 1)), "{example}");
        }
    }
}

#[test]
fn bash_completes_flags_and_values() {
    let script = "source <(armspan completions bash); COMP_WORDS=(armspan find --kind mi); \
                  COMP_CWORD=3; _armspan armspan mi --kind; echo ${COMPREPLY[@]}";
    assert_eq!(Folder::new().shell(script).succeeds(), "mirror\n");
}

#[test]
fn the_manual_page_covers_every_command() {
    let page = Folder::new().armspan("man").succeeds();
    for phrase in [".TH armspan 1", "ARMSPAN FIND", "ARMSPAN PLOT", r"\-\-min\-exponent"] {
        assert!(page.contains(phrase), "{phrase}");
    }
}
