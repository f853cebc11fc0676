//! `--shuffles`, `--tsd` and `--trim`: known answers, formats and messages.

use std::fs;

use crate::support::{Expect, Folder, repository, rows};

/// Standard output and standard error, in a folder with the cases.
fn run(words: &str) -> (String, String) {
    let output = Folder::with_cases().armspan(words).ends_with(0);
    (String::from_utf8(output.stdout).unwrap(), String::from_utf8(output.stderr).unwrap())
}

#[test]
fn lambda_has_the_known_numbers_of_hits_by_chance() {
    for (flags, hits, mean, deviation) in [
        ("", "12", 4.8, 2.2),
        ("--min-arm 14 --max-gap inf", "7", 4.2, 2.0),
        ("--min-arm 14 --max-gap inf --kind direct", "9", 4.5, 2.1),
    ] {
        let (summary, said) =
            run(&format!("find lambda.fa --shuffles 100 --format summary {flags}"));
        assert!(summary.starts_with("#seq\tletters\tkind\thits\tcovered\tlongest\texpected\tp\n"));
        let row = &rows(&summary)[0];
        assert_eq!(row[3], hits);
        assert!((row[6].parse::<f64>().unwrap() - mean).abs() < 4.0 * deviation / 10.0, "{row:?}");
        assert!(said.contains(&format!("{hits} hits, {} expected by chance", row[6])), "{said}");
    }
}

#[test]
fn shuffles_depend_on_the_seed_and_the_letters_alone() {
    let folder = Folder::new();
    folder.write("two.fa", folder.read("hairpin.fa") + &folder.read("lambda.fa"));
    let find = |words: &str, tuning: &str| {
        let mut command = folder.armspan(&format!("find --shuffles 20 {words}"));
        command.env("ARMSPAN_UNSTABLE_TUNING", tuning).succeeds()
    };
    let expected = find("lambda.fa --threads 1", "");
    assert_eq!(find("two.fa --threads 3", ""), expected);
    assert_eq!(find("lambda.fa", "simd=portable,chunk=2048"), expected);
    assert_ne!(find("lambda.fa --shuffle-seed 1", ""), expected);
}

#[test]
fn max_fdr_drops_rows_and_leaves_the_comparison() {
    let (all, (kept, said)) =
        (run("find lambda.fa --shuffles 100").0, run("find lambda.fa --max-fdr 0.1"));
    let mut expected = rows(&all);
    expected.retain(|row| row[10].parse::<f64>().unwrap() <= 0.1);
    assert!((1..12).contains(&expected.len()));
    assert_eq!(rows(&kept), expected);
    assert!(said.contains(&format!("{} dropped by --max-fdr", 12 - expected.len())), "{said}");
    let [all, kept] = ["--shuffles 100", "--max-fdr 0.1"]
        .map(|flag| run(&format!("find lambda.fa --format summary {flag}")).0);
    assert_eq!(rows(&kept)[0][3], expected.len().to_string());
    assert_eq!(rows(&kept)[0][6..], rows(&all)[0][6..]);
}

#[test]
fn a_histogram_counts_each_strength() {
    for (search, column) in [("find lambda.fa", 4), ("align lambda.fa --min-score 36", 10)] {
        let (hits, plain) = (run(search).0, run(&format!("{search} --format histogram")).0);
        let strengths = Vec::from_iter(rows(&hits).iter().map(|row| row[column]));
        let count = |strength: &str| strengths.iter().filter(|&&it| it == strength).count();
        assert!(rows(&plain).iter().all(|row| row[3] == count(row[2]).to_string()));
        assert_eq!(rows(&plain).iter().map(|row| count(row[2])).sum::<usize>(), strengths.len());

        let [with, summary] = ["histogram", "summary"]
            .map(|format| run(&format!("{search} --shuffles 2 --format {format}")).0);
        assert!(with.starts_with("#seq\tkind\tstrength\thits\texpected\n"));
        let real = rows(&with).into_iter().filter(|row| row[3] != "0");
        assert_eq!(Vec::from_iter(real.map(|row| row[..4].to_vec())), rows(&plain));
        let sum: f64 = rows(&with).iter().map(|row| row[4].parse::<f64>().unwrap()).sum();
        assert_eq!(sum.to_string(), rows(&summary)[0][6]);
    }
}

#[test]
fn every_format_of_rows_has_the_evalue() {
    let search = "align -s GATTCGCAGTACCTGAAAACAGGTACATGCGAATC --min-score 33 --shuffles 1";
    for (format, ending) in [
        ("tsv", "\t93.8\t1\t1"),
        ("bed", "\t0,19\t1\t1"),
        ("bedpe", "\t93.8\t1\t1"),
        ("gff3", ";evalue=1;fdr=1"),
        ("jsonl", r#","evalue":1,"fdr":1}"#),
        ("fasta", " evalue=1 fdr=1"),
        ("align", " evalue=1 fdr=1"),
        ("paf", "\tev:f:1\tfd:f:1"),
    ] {
        let output = Folder::new().armspan(search).args(["--format", format]).succeeds();
        assert!(output.contains(ending), "{output}");
    }
    let runs = run("runs lambda.fa --min-length 14 --shuffles 2 --with-letters").0;
    assert!(runs.starts_with("#seq\tstart\tend\tperiod\texponent\tmotif\tclass\tevalue\tfdr\n"));
}

#[test]
fn planted_elements_get_their_true_ends() {
    let ends = |words: &str| -> Vec<String> {
        let output = run(&format!("align {words}")).0;
        rows(&output).iter().map(|row| row[..3].join(" ")).collect()
    };
    let named = |file: &str, ends: fn(&str) -> &str| -> Vec<String> {
        let fasta = fs::read_to_string(repository().join("tests/cases").join(file)).unwrap();
        let names = fasta.lines().filter_map(|line| line.strip_prefix('>')?.split(' ').next());
        names.map(|name| format!("{name} {}", ends(name))).collect()
    };
    for site in ["TA", "TTAA", "TWA", "8"] {
        let file = format!("tsd_{site}.fa");
        let found = ends(&format!("{file} --min-gap 300 --min-score 60 --tsd {site}"));
        assert_eq!(found, named(&file, |_| "200 656"), "{site}");
    }
    assert_eq!(
        ends("tsd_ltr.fa --kind direct --max-distance 5k --min-gap 1000 --min-arm 100 --tsd 5"),
        named("tsd_ltr.fa", |name| if matches!(name, "e0" | "e4") {
            "499 4299"
        } else {
            "500 4300"
        })
    );
    let diverged = run("align tsd_diverged.fa --min-gap 300 --tsd 9 --flank 9").0;
    let row = &rows(&diverged)[0];
    assert_eq!([row[1], row[2], row[12], row[15]], ["209", "665", "GATTCCGAG", "GATTCCGAG"]);
    assert_eq!(rows(&run("align tsd_diverged.fa --min-gap 300 --tsd 30").0)[0][12], ".");
}

#[test]
fn what_the_filters_drop_is_counted_and_explained() {
    let core = "align core.fa --max-distance inf --min-identity 95";
    let (output, said) = run(core);
    assert!(rows(&output).is_empty());
    assert!(said.contains("--trim") && said.contains("0 hits, 1 dropped by the filters"), "{said}");
    assert!(run(&format!("{core} --shuffles 3")).1.contains(" 1 dropped by the filters"));
    let (output, said) = run(&format!("{core} --trim"));
    let holds_core = |row: &Vec<&str>| {
        let [start, left_end, right_start, end] = [1, 6, 7, 2].map(|at| row[at].parse().unwrap());
        [start, 901, right_start, 2101]
            .iter()
            .zip([599, left_end, 1799, end])
            .all(|(&a, b): (&u32, _)| a <= b)
    };
    assert!(rows(&output).iter().any(holds_core) && !said.contains("warning"), "{output}");

    let hidden =
        "align hidden_ltr.fa --kind direct --max-distance 10k --min-gap 1000 --min-arm 100";
    assert!(run(hidden).1.contains("--mask-tandem"));
    assert!(!run(&format!("{hidden} --mask-tandem")).1.contains("warning"));
    let said = run(&format!("align --kind direct --min-gap 0 -s {}", "CAG".repeat(40))).1;
    assert!(said.contains("1 dropped") && !said.contains("warning"), "{said}");
}

#[test]
fn only_a_perfect_alignment_has_an_identity_of_100() {
    let folder = Folder::new();
    let lambda: String = folder.read("lambda.fa").lines().skip(1).collect();
    for (len, is_perfect, identity) in [
        (1999, false, "99.9"),
        (2001, false, "99.95"),
        (9000, false, "99.99"),
        (30_000, false, "99.997"),
        (30_000, true, "100.0"),
    ] {
        let mut mirrored: Vec<u8> = lambda[..len].bytes().rev().collect();
        mirrored[500] = if is_perfect { mirrored[500] } else { b'N' };
        folder.write("arms.txt", [&lambda.as_bytes()[..len], &mirrored].concat());
        let search = "align arms.txt --kind mirror --max-distance inf --seed 30 --min-score 999";
        assert_eq!(rows(&folder.armspan(search).succeeds())[0][11], identity);
    }
}

#[test]
fn bad_usage_names_the_cure() {
    for (words, phrase) in [
        ("find --shuffles 0", "100 suits"),
        ("find --max-fdr 5", "write 0.05"),
        ("runs --shuffles 9 --shuffle-kmer 5", "from 1 to 4"),
        ("find --shuffles 9 --shuffle-window 2", "nothing to shuffle"),
        ("find --shuffle-seed 2", "--shuffles"),
        ("longest --shuffles 9", "goes with find"),
        ("align --trim", "--min-identity 95"),
        ("align --trim --min-identity 90 --tsd TA", "drop one"),
        ("align --tsd TA,", "IUPAC motifs"),
        ("align --tsd 0", "from 1 to"),
        ("align --tsd 5 --kind mirror", "inverted or direct"),
        ("align --tsd 5 --alphabet protein", "about bases"),
    ] {
        Folder::new().armspan(&format!("{words} missing.fa")).fails(2, phrase);
    }
}
