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

/// A direct and an inverted repeat, a tandem array and a run of N, from pieces of lambda.
fn with_every_category(folder: &Folder) {
    let lambda: String = folder.read("lambda.fa").lines().skip(1).collect();
    let piece = |number: usize, len: usize| &lambda[1000 * number..][..len];
    let partner = |base| ['T', 'G', 'C', 'A']["ACGT".find(base).unwrap()];
    let inverse: String = piece(2, 200).chars().rev().map(partner).collect();
    let (array, unknown) = (piece(3, 30).repeat(8), "N".repeat(100));
    let parts = [piece(1, 150), piece(2, 200), &array, &unknown, piece(1, 150), &inverse];
    folder.write("all.fa", format!(">all\n{}\n", parts.join(piece(4, 20))));
}

#[test]
fn alignments_keep_the_colours_of_their_kinds_in_each_layout() {
    let folder = Folder::new();
    with_every_category(&folder);
    for layout in ["", "--circular", "--dot", "--dot --circular"] {
        let words = format!("plot all.fa --align --kind inverted,direct --min-score 200 {layout}");
        let svg = folder.armspan(&words).succeeds();
        assert_says(&svg, &["inverted: 1 hit", "direct: 1 hit", "tandem array: 1 hit", "run of N"]);
        let (_legend, panel) = svg.split_once(">all<").unwrap();
        for color in ["#0072b2", "#009e73", "#d55e00", "#d6d1c4"] {
            assert!(panel.contains(color), "{layout} {color}");
        }
        assert!(!svg.contains("NaN"));
    }
}

#[test]
fn tandem_arrays_are_drawn_by_their_period() {
    let folder = Folder::new();
    with_every_category(&folder);
    for layout in ["", "--circular"] {
        let svg = folder.armspan(&format!("plot all.fa --tandem {layout}")).succeeds();
        assert_says(&svg, &[">1 array<", ", period 30, "]);
    }
    assert_says(&folder.armspan("plot all.fa --tandem --min-score 1k").succeeds(), &["no arrays"]);
    assert_says(&folder.armspan("plot all.fa --tandem --min-period 31").succeeds(), &["no arrays"]);
}

#[test]
fn a_dot_plot_has_a_hit_on_both_sides_of_its_diagonal() {
    let svg = Folder::new().armspan("plot -s GGATCAAAGATCC --min-arm 4 --dot").succeeds();
    let line = svg.lines().rfind(|line| line.contains("#0072b2")).unwrap();
    let corners = line.split('M').skip(1).map(|part| {
        let (x, y) = part.trim().split_once('L').unwrap().0.split_once(',').unwrap();
        [x, y].map(|number| number.parse::<f32>().unwrap())
    });
    // The square is 712 pixels wide, and the lines start at its opposite corners.
    let [[left, bottom], [right, top]] = corners.collect::<Vec<_>>()[..] else { panic!("{line}") };
    assert!([right - left, bottom - top].iter().all(|side| (side - 712.0).abs() < 5.0), "{line}");
}

#[test]
fn circles_stand_in_a_grid_under_a_title() {
    let folder = Folder::new();
    folder.write("six.fa", (0..6).map(|n| format!(">c{n}\nGGATCAAAGATCCTT\n")).collect::<String>());
    let svg =
        folder.shell("armspan plot six.fa --circular --min-arm 4 --title 'A <b> & c'").succeeds();
    assert_says(&svg, &["<title>A &lt;b&gt; &amp; c<", ">armspan: inverted, arm &gt;= 4"]);
    let place = |n: usize, field: usize| {
        let line = svg.lines().find(|line| line.contains(&format!(">c{n}<"))).unwrap();
        line.split('"').nth(field).unwrap().parse::<f32>().unwrap()
    };
    let (x, y) = (|n| place(n, 1), |n| place(n, 3));
    assert!(x(0) < x(1) && x(1) < x(2) && x(0) == x(3) && y(0) == y(2) && y(0) < y(3));
}

#[test]
fn what_is_no_more_than_chance_is_pale() {
    let (folder, flags) = (Folder::new(), "lambda.fa --shuffles 50");
    let hits = folder.armspan(&format!("find {flags}")).succeeds();
    let hits = rows(&hits);
    let pale = hits.iter().filter(|row| row[10].parse::<f64>().unwrap() > 0.05).count();
    assert!(0 < pale && pale < hits.len());
    let svg = folder.armspan(&format!("plot {flags}")).succeeds();
    assert_eq!(svg.matches("fill-opacity=\"0\"").count(), pale);
    assert_says(&svg, &[&format!("inverted: {} hits", hits.len()), &format!("0.05: {pale} hits")]);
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
    assert_eq!(folder.shell("armspan plot odd.fa --title ''").succeeds(), svg);
    folder.armspan("plot odd.fa -o odd.png").succeeds();
    let png = fs::read(folder.path("odd.png")).unwrap();
    assert_eq!((&png[..4], &png[16..20]), (&b"\x89PNG"[..], &2320u32.to_be_bytes()[..]));
}
