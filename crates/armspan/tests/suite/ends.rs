//! `tsd` and `trim` against brute force, on the alignments of a search without them.

use std::{cmp::Reverse, iter, ops::Range};

use armspan::{
    Align, Alignment, Alphabet, Control, Excerpts, Kind, Ratio, Searcher, Sequence, Step, Warning,
};
use fastrand::Rng;

use crate::words::{self, seeded};

/// An alignment, column by column.
#[derive(Clone, Debug, PartialEq)]
struct Columns {
    /// The start and end of the left arm, and those of the right.
    ends: [usize; 4],
    ops: Vec<Step>,
}

impl Columns {
    fn of(hit: &Alignment) -> Self {
        let ops = hit.path().flat_map(|(op, len)| iter::repeat_n(op, len)).collect();
        let columns =
            Self { ends: [hit.start(), hit.left().end, hit.right().start, hit.end()], ops };
        assert_eq!(columns.score(), hit.score() as i64);
        columns
    }

    fn score(&self) -> i64 {
        self.ops.iter().map(|&op| [3, -4, -12, -12][op as usize]).sum()
    }

    fn part(&self, kind: Kind, kept: Range<usize>) -> Self {
        let letters = |ops: &[Step]| {
            [Step::Insertion, Step::Deletion]
                .map(|none| ops.iter().filter(|&&op| op != none).count())
        };
        let (head, tail) = (letters(&self.ops[..kept.start]), letters(&self.ops[kept.end..]));
        let [before, after] = if kind.is_reversed() { [tail, head] } else { [head, tail] };
        let [a, b, c, d] = self.ends;
        let ends = [a + head[0], b - tail[0], c + before[1], d - after[1]];
        Self { ends, ops: self.ops[kept].to_vec() }
    }

    /// The same, starting within a sequence of `len` letters.
    fn within(self, len: usize) -> Self {
        Self { ends: self.ends.map(|end| end - self.ends[0] / len * len), ..self }
    }
}

fn order(columns: &Columns) -> [usize; 4] {
    [0, 3, 1, 2].map(|end| columns.ends[end])
}

/// Two diverged copies around a gap, between two copies of a short word and random flanks.
fn element(rng: &mut Rng, kind: Kind) -> Vec<u8> {
    let mut random = |lens: Range<usize>| {
        let len = rng.usize(lens);
        words::random(rng, b"ACGT", len)
    };
    let [arm, gap, site, before, after] = [12..70, 0..60, 1..11, 0..12, 0..12].map(&mut random);
    let changes = rng.usize(..8);
    let mut copy = words::mutated(rng, arm.clone(), b"ACGTN", changes);
    (0..rng.usize(..3)).for_each(|_| _ = copy.remove(rng.usize(..copy.len())));
    if kind.is_reversed() {
        copy = copy.into_iter().rev().map(words::complement).collect();
    }
    let changes = rng.usize(..2);
    let second = words::mutated(rng, site.clone(), b"ACGTN", changes);
    [before, site, arm, gap, copy, second, after].concat()
}

/// Calls `test` with a search, and an element that may be circular with any origin.
fn on_elements(count: u64, test: impl Fn(&mut Rng, Align, Sequence, &[u8])) {
    seeded(count, |rng| {
        let (kind, is_circular) = ([Kind::Inverted, Kind::Direct][rng.usize(..2)], rng.bool());
        let mut word = element(rng, kind);
        let origin = if is_circular { rng.usize(..word.len()) } else { 0 };
        word.rotate_left(origin);
        let align = Align::new().kind(kind).min_score(18);
        test(rng, align, Sequence::dna(&word).circular(is_circular), &word);
    });
}

/// The score of a duplication of `motif` around `span`, if there is one.
fn duplication(word: &[u8], is_circular: bool, span: Range<usize>, motif: &str) -> Option<i64> {
    let (n, len) = (word.len(), motif.len());
    let is_inside = span.start >= len && span.end + len <= n;
    if !(is_inside || is_circular && span.len() + 2 * len <= n) {
        return None;
    }
    let mut differing = 0;
    for (at, code) in motif.chars().enumerate() {
        let copies = [word[(span.start + n - len + at) % n], word[(span.end + at) % n]];
        let fits = |&base: &u8| match code {
            'N' => base != b'N',
            'W' => b"AT".contains(&base),
            _ => char::from(base) == code,
        };
        if !copies.iter().any(fits) {
            return None;
        }
        differing += i64::from(copies[0] != copies[1]);
    }
    (differing <= i64::from(len >= 8)).then_some(3 * len as i64 - 7 * differing)
}

#[test]
fn target_sites_are_the_best_of_all_ends() {
    on_elements(400, |rng, align, sequence, word| {
        let mut motifs = ["TA", "TWA", "NN", "NNNN", "NNNNN", "NNNNNNNN", "NNNNNNNNN", "WNNNNNNN"];
        rng.shuffle(&mut motifs);
        let motifs = &motifs[..rng.usize(1..5)];
        let best_ends = |hit: &Alignment| {
            let (whole, mut candidates) = (Columns::of(hit), Vec::new());
            let (len, max_tail) = (whole.ops.len(), if hit.kind().is_reversed() { 0 } else { 25 });
            for (head, tail) in (0..=25).flat_map(|head| (0..=max_tail).map(move |t| (head, t))) {
                let part = (head + tail < len).then(|| whole.part(hit.kind(), head..len - tail));
                let Some(part) = part.filter(|part| part.score() > 0) else { continue };
                for (entry, motif) in motifs.iter().enumerate() {
                    let span = part.ends[0]..part.ends[3];
                    let bonus = duplication(word, sequence.is_circular(), span.clone(), motif);
                    let Some(sum) = bonus.map(|bonus| bonus + part.score()) else { continue };
                    let site = (0..motif.len())
                        .map(|at| word[(span.start + word.len() - motif.len() + at) % word.len()]);
                    let rank = (Reverse(sum), entry, Reverse(span.len()), span.start);
                    candidates.push((rank, part.clone().within(word.len()), site.collect()));
                }
            }
            let best = candidates.into_iter().min_by_key(|candidate| candidate.0);
            best.map_or((whole, None), |(_, part, site)| (part, Some::<Vec<u8>>(site)))
        };
        let mut expected: Vec<_> = align.find(sequence).unwrap().iter().map(best_ends).collect();
        expected.sort_by_key(|(columns, _)| order(columns));
        let found = align.tsd(motifs.join(",").parse().unwrap()).find(sequence).unwrap();
        let site = |hit| Excerpts::new(sequence).target_site(hit).map(Vec::from);
        assert_eq!(Vec::from_iter(found.iter().map(|it| (Columns::of(it), site(it)))), expected);
    });
}

/// The highest-scoring range, the shortest of equals, and then the same on either side of it.
fn maximal_segments(weights: &[i64], range: Range<usize>) -> Vec<Range<usize>> {
    let all = range.clone().flat_map(|start| (start + 1..=range.end).map(move |end| start..end));
    let sum = |part: &Range<usize>| weights[part.clone()].iter().sum::<i64>();
    let best = all.max_by_key(|part| (sum(part), Reverse(part.len())));
    let Some(best) = best.filter(|best| sum(best) > 0) else { return Vec::new() };
    let before = maximal_segments(weights, range.start..best.start);
    [before, vec![best.clone()], maximal_segments(weights, best.end..range.end)].concat()
}

#[test]
fn trimmed_hits_are_the_maximal_segments_and_losses_are_reported() {
    on_elements(400, |rng, align, sequence, word| {
        let (tenths, min_arm) = ([800, 875, 900, 950, 995, 1000][rng.usize(..6)], rng.usize(1..12));
        let is_long = |Columns { ends: [a, b, c, d], .. }: &Columns| (b - a).min(d - c) >= min_arm;
        let (mut expected, mut whole_hits, mut lost) = (Vec::new(), 0, 0);
        let hits = align.find(sequence).unwrap();
        for hit in &hits {
            let whole = Columns::of(hit);
            let [gain, loss] = if tenths == 1000 { [1, -1000] } else { [1000 - tenths, -tenths] };
            let weight = |&op: &Step| if op == Step::Match { gain } else { loss };
            let weights = Vec::from_iter(whole.ops.iter().map(weight));
            let is_whole = weights.iter().sum::<i64>() >= 0;
            let all = 0..weights.len();
            let ranges = if is_whole { vec![all] } else { maximal_segments(&weights, all) };
            let parts = ranges.into_iter().map(|range| whole.part(hit.kind(), range));
            let parts = Vec::from_iter(parts.filter(|part| part.score() >= 18 && is_long(part)));
            whole_hits += usize::from(is_whole && !parts.is_empty());
            lost += usize::from(parts.is_empty());
            expected.extend(parts.into_iter().map(|part| part.within(word.len())));
        }
        expected.sort_by_key(order);

        let align = align.min_identity(Ratio::new(tenths as u64, 10).unwrap()).min_arm(min_arm);
        let run = |trim: bool| {
            let searcher = Searcher::align(&align.clone().trim(trim), Alphabet::Dna).unwrap();
            let control = Control::new();
            let found = searcher.with_control(&control).collect(&[sequence]).unwrap();
            let found = Vec::from_iter(found.iter().map(|(_, hit)| Columns::of(hit)));
            (found, control.results_dropped() as usize, control.take_warnings())
        };
        let (found, dropped, warnings) = run(false);
        assert_eq!((found.len(), dropped), (whole_hits, hits.len() - whole_hits));
        let has_lost_a_part = expected.len() > whole_hits;
        assert_eq!(warnings.len(), usize::from(has_lost_a_part));
        assert!(matches!(warnings[..], [] | [Warning::DroppedGoodPart { .. }]));
        assert_eq!(run(true), (expected, lost, Vec::new()));
    });
}
