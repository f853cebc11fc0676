//! What is kept of one record's hits.

use std::{cmp::Reverse, collections::BinaryHeap, ops::Range};

use super::repeat::{Category, Repeat};

/// The track has at most this many bins, each two pixels wide or more.
const MAX_BINS: usize = 500;

type Heights = [usize; Category::ALL.len()];

#[derive(Default)]
pub(super) struct Panel {
    /// The record's number in the whole input.
    pub number: u64,
    pub label: String,
    pub offset: u64,
    pub len: usize,
    pub is_circular: bool,
    pub runs_of_n: Vec<Range<usize>>,
    pub hit_count: u64,
    /// For each bin and category, the highest hit with an arm over the bin. Empty until the first hit.
    track: Vec<Heights>,
    /// The hits with the longest arms, the first to be dropped on top.
    longest: BinaryHeap<RankedRepeat>,
}

/// Of equal arms, a hash of the start decides, so that those drawn do not crowd at one end.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct RankedRepeat {
    arm: Reverse<usize>,
    hash: u32,
    hit: Repeat,
}

/// The part of a bin that one category fills. All stand on the same line, the shorter in front.
#[derive(Clone)]
pub(super) struct TrackBar {
    pub letters: Range<usize>,
    pub category: Category,
    pub bottom: usize,
    pub top: usize,
}

impl Panel {
    pub fn bin_len(&self) -> usize {
        self.len.div_ceil(MAX_BINS).max(1)
    }

    /// Counts a hit, and keeps it if it is among the `limit` longest.
    pub fn add(&mut self, hit: Repeat, limit: usize) {
        self.hit_count += 1;
        let (len, bin_len) = (self.len, self.bin_len());
        if self.track.is_empty() {
            self.track.resize(len.div_ceil(bin_len), Heights::default());
        }
        let category = if hit.is_chance { Category::Chance } else { hit.category };
        let mut raise = |part: Range<usize>| {
            for bin in &mut self.track[part.start / bin_len..part.end.div_ceil(bin_len)] {
                bin[category.index()] = hit.height().max(bin[category.index()]);
            }
        };
        for arm in hit.arms() {
            if arm.start < arm.end.min(len) {
                raise(arm.start..arm.end.min(len));
            }
            // On a circle, it may go on from the origin.
            if arm.end > len {
                raise(arm.start.saturating_sub(len)..len.min(arm.end - len));
            }
        }
        let hash = (hit.start as u32).wrapping_mul(0x9e37_79b9);
        let ranked = RankedRepeat { arm: Reverse(hit.arm()), hash, hit };
        if self.longest.len() < limit {
            self.longest.push(ranked);
        } else if let Some(mut weakest) =
            self.longest.peek_mut().filter(|weakest| ranked < **weakest)
        {
            *weakest = ranked;
        }
    }

    pub fn bars(&self) -> impl Iterator<Item = TrackBar> + Clone {
        self.track.iter().enumerate().flat_map(|(bin, heights)| {
            let letters = bin * self.bin_len()..self.len.min((bin + 1) * self.bin_len());
            let (mut categories, mut below) = (Category::ALL, 0);
            categories.sort_by_key(|category| heights[category.index()]);
            let bars = categories.map(|category| {
                let top = heights[category.index()];
                let bottom = std::mem::replace(&mut below, top);
                TrackBar { letters: letters.clone(), category, bottom, top }
            });
            bars.into_iter().filter(|bar| bar.bottom < bar.top)
        })
    }

    /// The hits to draw, the longest arm first.
    pub fn drawn(&self) -> Vec<Repeat> {
        self.longest.clone().into_sorted_vec().into_iter().map(|ranked| ranked.hit).collect()
    }

    pub fn left_out(&self) -> u64 {
        self.hit_count - self.longest.len() as u64
    }
}

#[cfg(test)]
mod tests {
    use armspan::Kind;

    use super::*;

    fn repeat(kind: Kind, start: usize, arm: usize, gap: usize) -> Repeat {
        let (left_end, right_start, end) = (start + arm, start + arm + gap, start + 2 * arm + gap);
        let (category, period, identity) = (Category::Arms(kind), None, None);
        Repeat { start, end, left_end, right_start, category, period, identity, is_chance: false }
    }

    #[test]
    fn only_the_longest_hits_are_kept_but_all_reach_the_track() {
        let mut panel = Panel { len: 1_000_000, ..Panel::default() };
        for step in 0..1000 {
            panel.add(repeat(Kind::Mirror, 1000 * step, 1 + step * 7 % 400, 0), 100);
        }
        let arms: Vec<_> = panel.drawn().iter().map(Repeat::arm).collect();
        let mut expected: Vec<_> = (0..1000).map(|step| 1 + step * 7 % 400).collect();
        expected.sort_unstable_by_key(|&arm| Reverse(arm));
        assert_eq!(arms, expected[..100]);
        assert_eq!(panel.track[..2], [[0, 8, 0, 0, 0, 0], [0, 22, 0, 0, 0, 0]]);
    }

    #[test]
    fn equal_arms_are_drawn_from_all_over() {
        let mut panel = Panel { len: 100_000, ..Panel::default() };
        (0..9000).for_each(|step| panel.add(repeat(Kind::Direct, 11 * step, 5, 0), 100));
        let in_first_half = panel.drawn().iter().filter(|hit| hit.start < 50_000).count();
        assert!((35..65).contains(&in_first_half), "{in_first_half}");
    }

    #[test]
    fn the_track_leaves_the_gap_empty() {
        let mut panel = Panel { len: 7, ..Panel::default() };
        panel.add(repeat(Kind::Inverted, 1, 2, 2), 100);
        assert_eq!(panel.track.iter().map(|bin| bin[0]).collect::<Vec<_>>(), [0, 2, 2, 0, 0, 2, 2]);
    }
}
