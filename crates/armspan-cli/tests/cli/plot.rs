//! What a picture shows and says.

use std::fs;

use crate::support::{Expect, Folder, rows};

fn arcs(svg: &str) -> usize {
    svg.matches("</title></path>").count()
}

fn assert_says(svg: &str, phrases: &[&str]) {
    for phrase in phrases {
        assert!(svg.contains(phrase), "no '{phrase}' in the picture");
    }
}

#[test]
fn each_hit_is_an_arc_in_the_colour_of_its_kind() {
    let folder = Folder::new();
    let hits = folder.armspan("find lambda.fa --kind inverted,direct").succeeds();
    let svg = folder.armspan("plot lambda.fa --kind inverted,direct").succeeds();
    for (kind, color) in [("inverted", "#0072b2"), ("direct", "#009e73")] {
        let count = rows(&hits).iter().filter(|row| row[3] == kind).count();
        assert_eq!(svg.matches(&format!("stroke=\"{color}\"")).count(), count);
        assert_says(&svg, &[&format!("{kind}: {count} hits")]);
    }
    assert_says(&svg, &["48,502 bp", "position (kb)", "arm (bp)"]);
    assert!(!svg.contains("left out"));
}

#[test]
fn the_picture_says_what_it_leaves_out() {
    let folder = Folder::new();
    let hits = rows(&folder.armspan("find lambda.fa --min-arm 8").succeeds()).len();
    let svg = folder.armspan("plot lambda.fa --min-arm 8").succeeds();
    assert_eq!(arcs(&svg), 100);
    assert_says(&svg, &["in bins of 98 bp", &format!("{} left out", hits - 100)]);
}

#[test]
fn of_many_records_the_longest_with_hits_are_drawn() {
    let folder = Folder::new();
    let record = |n: usize| format!(">r{n}\nGGATCAAAGATCC{}\n", "N".repeat(n % 40));
    folder.write("many.fa", (0..1000).map(record).collect::<String>());
    folder.write("blank.fa", format!(">blank\n{}\n", "N".repeat(500)));
    let svg = folder.armspan("plot blank.fa many.fa --min-arm 4").succeeds();
    assert_eq!(arcs(&svg), 25);
    assert_says(&svg, &["Left out: 976 sequences with 975 hits", ">r39<", ">r999<"]);
}

#[test]
fn a_region_keeps_its_coordinates() {
    let svg = Folder::new()
        .shell("sed '1s/.*/>l/' lambda.fa | armspan plot --region l:20001-20500")
        .succeeds();
    assert_says(&svg, &[">l:20001-20500<", ">20,250<", "position (bp)"]);
}

#[test]
fn no_hits_and_odd_names_still_give_a_picture() {
    let folder = Folder::new();
    folder.write("odd.fa", format!("><b>&\"語\u{ffff}\nACGT\n>{}\n", "long".repeat(999)));
    let svg = folder.armspan("plot odd.fa").succeeds();
    assert_says(&svg, &["4 bp, no hits", "0 bp, no hits", "&lt;b&gt;&amp;\"語\\uffff", "…"]);
    folder.armspan("plot odd.fa -o odd.png").succeeds();
    let png = fs::read(folder.path("odd.png")).unwrap();
    assert_eq!((&png[..4], &png[16..20]), (&b"\x89PNG"[..], &2320u32.to_be_bytes()[..]));
}
