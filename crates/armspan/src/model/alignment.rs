//! A scored repeat, as reported.

use std::{
    fmt::{self, Write},
    ops::Range,
    sync::Arc,
};

use super::Kind;

/// A CIGAR operation: what an alignment does with the next letters of its arms.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Step {
    /// A letter of each arm, and they match. `=` in a CIGAR string.
    Match,
    /// A letter of each arm, and they do not match. `X`.
    Mismatch,
    /// A letter of the right arm that has no partner. `I`.
    Insertion,
    /// A letter of the left arm that has no partner. `D`.
    Deletion,
}

impl Step {
    /// The letters that it takes from the left arm and from the right.
    pub(crate) fn letters(self) -> [u32; 2] {
        [u32::from(self != Step::Insertion), u32::from(self != Step::Deletion)]
    }
}

/// Two arms that align with a score, with mismatches, insertions and deletions.
///
/// Positions count letters from 0, and ranges are half-open. The arms may differ in length. Those
/// of a forward kind may overlap, which makes a tandem array. A clone shares the path.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Alignment {
    pub(crate) left: Range<u32>,
    pub(crate) right: Range<u32>,
    pub(crate) kind: Kind,
    pub(crate) score: u64,
    pub(crate) is_at_limit: bool,
    pub(crate) target_site_len: u32,
    pub(crate) path: Arc<[(Step, u32)]>,
}

impl Alignment {
    /// Where the left arm starts.
    pub fn start(&self) -> usize {
        self.left.start as usize
    }

    /// One past the last letter of the right arm.
    pub fn end(&self) -> usize {
        self.right.end as usize
    }

    /// How the arms correspond.
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// The positions of the left arm.
    pub fn left(&self) -> Range<usize> {
        self.start()..self.left.end as usize
    }

    /// The positions of the right arm.
    pub fn right(&self) -> Range<usize> {
        self.right.start as usize..self.end()
    }

    /// The length of the shorter arm.
    pub fn arm(&self) -> usize {
        self.left().len().min(self.right().len())
    }

    /// The number of letters between the arms. It is negative if they overlap.
    pub fn gap(&self) -> i64 {
        i64::from(self.right.start) - i64::from(self.left.end)
    }

    /// The sum of the scores of its columns.
    pub fn score(&self) -> u64 {
        self.score
    }

    /// How many letters of one arm match their partner.
    pub fn matches(&self) -> usize {
        self.count(Step::Match)
    }

    /// How many letters of one arm fail to match their partner.
    pub fn mismatches(&self) -> usize {
        self.count(Step::Mismatch)
    }

    /// How many letters of both arms have no partner.
    pub fn indels(&self) -> usize {
        self.count(Step::Insertion) + self.count(Step::Deletion)
    }

    /// The matches, as a percentage of matches, mismatches and indels.
    pub fn identity(&self) -> f64 {
        100.0 * self.matches() as f64 / self.len() as f64
    }

    /// Whether it comes within 10 of [`Align::max_distance`](crate::Align::max_distance), so that
    /// it may be only a part of a longer repeat.
    pub fn is_at_limit(&self) -> bool {
        self.is_at_limit
    }

    /// The length of the duplication that [`Align::tsd`](crate::Align::tsd) has found on either side,
    /// or 0. [`Excerpts::target_site`](crate::Excerpts::target_site) gives its bases.
    pub fn target_site_len(&self) -> usize {
        self.target_site_len as usize
    }

    /// Its CIGAR operations, each with its length. They follow the left arm from its
    /// start, and so for a reversed kind the right arm from its end.
    ///
    /// Where several paths have the score, which one this is does not depend on the threads or the
    /// processor, but may change between releases.
    pub fn path(&self) -> impl Iterator<Item = (Step, usize)> {
        self.path.iter().map(|&(step, count)| (step, count as usize))
    }

    /// The [`path`](Self::path) as in PAF, with the left arm as target: `7=1I8=`.
    pub fn cigar(&self) -> String {
        self.path().fold(String::new(), |mut cigar, (step, count)| {
            let _ = write!(cigar, "{count}{}", ['=', 'X', 'I', 'D'][step as usize]);
            cigar
        })
    }

    /// The number of columns.
    pub(crate) fn len(&self) -> usize {
        self.path().map(|(_, count)| count).sum()
    }

    /// The alignments that these ranges of its columns make. They are in order, do not overlap, and
    /// have positive scores or else get the score 0.
    pub(crate) fn parts(&self, ranges: &[Range<usize>], scores: Scores) -> Vec<Self> {
        let (mut ops, mut rest) = (self.path.iter().copied(), (Step::Match, 0));
        // The columns that have been passed, and their letters of each arm.
        let (mut column, mut letters) = (0, [0; 2]);
        let mut advance_to = |end: usize| {
            let mut passed = Vec::new();
            while column < end {
                rest =
                    if rest.1 > 0 { rest } else { ops.next().expect("the range is in the path") };
                let (op, len) = (rest.0, (end - column).min(rest.1 as usize) as u32);
                (column, rest.1) = (column + len as usize, rest.1 - len);
                letters = [0, 1].map(|arm| letters[arm] + len * op.letters()[arm]);
                passed.push((op, len));
            }
            (passed, letters)
        };
        let part = |range: &Range<usize>| {
            let ((_, from), (path, to)) = (advance_to(range.start), advance_to(range.end));
            let left = self.left.start + from[0]..self.left.start + to[0];
            let right = match self.kind.is_reversed() {
                true => self.right.end - to[1]..self.right.end - from[1],
                false => self.right.start + from[1]..self.right.start + to[1],
            };
            let score: i64 = path.iter().map(|&(op, len)| i64::from(len) * scores.of(op)).sum();
            // Only the outer end of a hairpin is at the limit.
            let is_inner = self.kind.is_reversed() && from[0] + from[1] > 10;
            let (score, is_at_limit) = (score.max(0) as u64, self.is_at_limit && !is_inner);
            Self { left, right, score, is_at_limit, path: path.into(), ..*self }
        };
        ranges.iter().map(part).collect()
    }

    /// The order of the output.
    pub(crate) fn key(&self) -> impl Ord + use<> {
        (self.left.start, self.right.end, self.left.end, self.right.start, self.kind)
    }

    fn count(&self, wanted: Step) -> usize {
        self.path().filter(|&(step, _)| step == wanted).map(|(_, count)| count).sum()
    }
}

/// What a match adds, and what a mismatch and an indel take away. Each is from 1 to 100.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Scores {
    pub matched: i64,
    pub mismatch: i64,
    pub indel: i64,
}

impl fmt::Display for Scores {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{},{},{}", self.matched, self.mismatch, self.indel)
    }
}

impl Scores {
    pub const fn new(matched: u32, mismatch: u32, indel: u32) -> Self {
        Self { matched: matched as i64, mismatch: mismatch as i64, indel: indel as i64 }
    }

    #[inline(always)]
    pub fn of(self, step: Step) -> i64 {
        match step {
            Step::Match => self.matched,
            Step::Mismatch => -self.mismatch,
            Step::Insertion | Step::Deletion => -self.indel,
        }
    }
}

/// What makes an alignment a hit, before any filter.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scoring {
    pub scores: Scores,
    pub min_score: i64,
    /// A usable cell has an offset above this.
    pub min_gap: usize,
    /// And at most this, which is `usize::MAX` for no limit.
    pub max_distance: usize,
    /// The matches in a row that an alignment must hold, if the search is seeded.
    pub seed: Option<usize>,
    /// The most letters before and after a hit, if only terminal repeats are sought.
    pub terminal: Option<usize>,
    /// A filter will drop hits with a shorter arm, so a search need not finish those.
    pub min_arm: usize,
}
