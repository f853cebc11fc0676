//! The share of purines or of pyrimidines in the arms of a hit.

use std::{
    ops::Range,
    sync::{
        OnceLock,
        atomic::{AtomicUsize, Ordering::Relaxed},
    },
};

use crate::model::{Ratio, Sequence};

/// Once long arms have had as many letters as the records, they are counted from sums at every so many.
const BLOCK: usize = 256;

/// Purines, and pyrimidines.
type Counts = [u32; 2];

/// The test for the hits in some DNA records.
pub(super) struct Purity<'a> {
    percent: Ratio,
    records: &'a [Sequence<'a>],
    /// The letters of long arms that may yet be counted one by one, before prefix sums are built.
    budget: AtomicUsize,
    /// For each record, the counts before each block.
    sums: OnceLock<Vec<Vec<Counts>>>,
}

impl<'a> Purity<'a> {
    pub fn new(percent: Ratio, records: &'a [Sequence<'a>]) -> Self {
        Self {
            percent,
            records,
            budget: records.iter().map(Sequence::len).sum::<usize>().into(),
            sums: OnceLock::new(),
        }
    }

    /// The arms are in the coordinates of their record, and may run over the origin of a circle.
    pub fn holds(&self, record: usize, arms: [Range<usize>; 2]) -> bool {
        let len = self.records[record].len();
        let mut total = [0u64; 2];
        for Range { start, end } in arms.clone() {
            for part in
                [start.min(len)..end.min(len), start.saturating_sub(len)..end.saturating_sub(len)]
            {
                let counts = self.count(record, part);
                total = [0, 1].map(|class| total[class] + u64::from(counts[class]));
            }
        }
        self.percent.percent_at_most(total[0].max(total[1]) as usize, arms[0].len() + arms[1].len())
    }

    #[inline]
    fn count(&self, record: usize, part: Range<usize>) -> Counts {
        let letters = self.records[record].as_bytes();
        if part.len() <= 4 * BLOCK {
            return count(&letters[part]);
        }
        if self.sums.get().is_none()
            && self
                .budget
                .fetch_update(Relaxed, Relaxed, |left| left.checked_sub(part.len()))
                .is_ok()
        {
            return letters[part].chunks(BLOCK).map(count).fold([0; 2], plus);
        }
        let sums = &self.sums.get_or_init(|| self.records.iter().map(sums).collect())[record];
        let before = |at: usize| plus(sums[at / BLOCK], count(&letters[at / BLOCK * BLOCK..at]));
        let (from, to) = (before(part.start), before(part.end));
        [to[0] - from[0], to[1] - from[1]]
    }
}

fn plus(a: Counts, b: Counts) -> Counts {
    [a[0] + b[0], a[1] + b[1]]
}

#[inline]
fn count(letters: &[u8]) -> Counts {
    /// For each letter from A on, 1 for a purine and 2¹⁶ for a pyrimidine.
    static CLASSES: [u32; 32] = {
        let (mut classes, mut index) = ([0; 32], 0);
        while index < 7 {
            classes[b"AGRCTUY"[index] as usize % 32] = if index < 3 { 1 } else { 1 << 16 };
            index += 1;
        }
        classes
    };
    let both: u32 = letters.iter().map(|&letter| CLASSES[usize::from(letter) % 32]).sum();
    [both & 0xffff, both >> 16]
}

fn sums(record: &Sequence) -> Vec<Counts> {
    let mut sums = vec![[0; 2]];
    for block in record.as_bytes().chunks_exact(BLOCK) {
        sums.push(plus(sums[sums.len() - 1], count(block)));
    }
    sums
}
