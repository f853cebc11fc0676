//! Files made by hand: none is misread in silence, and the advice in an error works.

use crate::support::{Expect, Folder, rows};

fn names(words: &str) -> Vec<String> {
    let output = Folder::with_cases().armspan(&format!("find {words}")).succeeds();
    rows(&output).iter().map(|row| row[0].into()).collect()
}

fn warnings(words: &str) -> Vec<String> {
    let messages =
        String::from_utf8(Folder::with_cases().armspan(words).ends_with(0).stderr).unwrap();
    messages.lines().filter(|line| line.starts_with("warning")).map(String::from).collect()
}

#[test]
fn the_conversion_in_an_error_gives_a_record_for_each_row() {
    let folder = Folder::with_cases();
    let table = "Primers for cloning\rGene\tForward\tReverse\r#1\tACGTACGTAC\tGGATCCGTACGA\r\
                 \"lacZ rev\"\tTTGACAGGC\tACGTTTGACAC\r";
    folder.write("cr.tsv", table);
    let utf16 = "\u{feff}".encode_utf16().chain(table.encode_utf16()).flat_map(u16::to_le_bytes);
    folder.write("utf16.txt", utf16.collect::<Vec<_>>());
    folder.write("words.txt", "M13 fwd GGATCCGTACGA\nT7 ACGTACGTAC\nSP6 rev primer TTGACAGGC\n");
    let pairs = "\\x231 10 \\x231_2 12 lacZ_rev 9 lacZ_rev_2 11";
    for (file, what, expected) in [
        ("cr.tsv", "table", pairs),
        ("utf16.txt", "table", pairs),
        ("words.txt", "table", "M13 12 T7 10 SP6 9"),
        ("oligos_numbered.tsv", "table", "1 16 2 15"),
        ("oligos_named.tsv", "table", "gRNA_1 16 gRNA_2 15"),
        ("oligos.csv", "table", "p1 23 p2 8"),
        ("phylip.phy", "alignment", "Human 23 Cat 23"),
    ] {
        let message =
            String::from_utf8(folder.armspan(&format!("find {file}")).ends_with(1).stderr).unwrap();
        assert!(message.contains(what), "{message}");
        let conversion = message.split_once("to FASTA: ").unwrap().1.trim().replace("FILE", file);
        let output =
            folder.shell(&format!("{conversion} | armspan find --format summary")).succeeds();
        assert_eq!(
            rows(&output).iter().flat_map(|row| [row[0], row[1]]).collect::<Vec<_>>().join(" "),
            expected
        );
    }
}

#[test]
fn sequences_are_read_out_of_other_formats() {
    for (file, name) in [
        ("prokka.gff", "c1"),
        ("hifiasm.gfa", "ptg000001l"),
        ("primers53.fa", "p1"),
        ("prokka.gbk", "NODE_1_length_23_cov_13.663119"),
        ("indented.gb", "p1"),
        ("refseq.gb", "NC_999999"),
        ("refseq.gb --regions refseq.bed", "NC_999999"),
        ("refseq.gb --region NC_999999 --names accession", "NC_999999.3"),
        ("ena.embl --names accession", "X99999.2"),
    ] {
        assert_eq!(names(file), [name]);
    }
    assert_eq!(names("notags.gfa --format summary"), ["1", "2"]);
    assert_eq!(names("pA.gb pB.gb --names file"), ["pA", "pB"]);
    assert_eq!(names("-s 5\u{2032}-GGATCCATGCAAAGCATGGATCC-3\u{2019}"), ["seq"]);
}

#[test]
fn what_may_be_a_surprise_gets_one_warning() {
    for (words, phrase) in [
        ("find oligos_lines.txt", "joined"),
        ("find title.txt", "joined"),
        ("find aligned.fa", "dash"),
        ("find circular.gb", "--circular"),
        ("runs circular.gb pA.gb", "--circular"),
        ("find pA.gb pB.gb --circular", "--names file"),
        ("find pansn.fa --format gff3", "HG002%231%23chr1"),
    ] {
        assert!(
            matches!(&warnings(words)[..], [warning] if warning.contains(phrase)),
            "{words}: {:?}",
            warnings(words)
        );
    }
    for flags in
        ["table", "find --terminal 5", "find --region pCirc:2-50", "find --circular=marked"]
    {
        assert_eq!(warnings(&format!("{flags} circular.gb")), [""; 0], "{flags}");
    }
}

#[test]
fn each_file_gets_its_own_warning() {
    let folder = Folder::new();
    folder.write("chr1.fa", ">a\nAC--GT\n");
    folder.write("chr2.fa", ">b\nAC--GT\n");
    let messages =
        String::from_utf8(folder.armspan("find chr1.fa chr2.fa").ends_with(0).stderr).unwrap();
    assert!(messages.contains("chr1.fa") && messages.contains("chr2.fa"), "{messages}");
}

#[test]
fn errors_name_the_real_cause() {
    for (words, phrase) in [
        ("find nohd.sam", "samtools fast"),
        ("table refseq.gb --min-gap-file five_columns.bedgraph", "columns"),
        ("find refseq.gb --regions refseq.gff", "GFF"),
    ] {
        Folder::with_cases().armspan(words).fails(1, phrase);
    }
}

#[test]
fn an_index_never_changes_the_result() {
    let folder = Folder::with_cases();
    folder.write("spaces.fa", ">a\nGGATCCATGCAA \nAGCATGGATCC \n");
    folder.write("spaces.fa.fai", "a\t23\t3\t12\t14\n");
    for (file, region) in [("dup.fa", "a"), ("spaces.fa", "a"), ("spaces.fa", "a:2-23")] {
        let run = || {
            folder.armspan(&format!("find {file} --region {region} --min-arm 9 -q")).ends_with(0)
        };
        let (indexed, index) = (run(), folder.read(&format!("{file}.fai")));
        std::fs::remove_file(folder.path(&format!("{file}.fai"))).unwrap();
        assert_eq!(indexed, run());
        assert!(!rows(std::str::from_utf8(&indexed.stdout).unwrap()).is_empty());
        folder.write(&format!("{file}.fai"), index);
    }
}

#[test]
fn zeros_after_gzip_are_padding() {
    let script = "(gzip <hairpin.fa; head -c 5000 /dev/zero) >a.gz; armspan find a.gz --min-arm 4";
    assert_eq!(rows(&Folder::new().shell(script).succeeds()).len(), 1);
}

#[test]
fn names_never_run_as_formulas() {
    assert_eq!(names("formula.fa"), ["\\x3d1+1", "+2", "-35box", "\\x40SUM(1,2)", "aln"]);
    assert_eq!(
        names("formula.fa --format summary"),
        ["\\x3d1+1", "\\x2b2", "\\x2d35box", "\\x40SUM(1,2)", "aln"]
    );
}
