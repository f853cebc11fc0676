//! Which records are drawn, and their hits so far.

use std::cmp::Reverse;

use armspan::{Alphabet, Sequence};

use super::{
    panel::Panel,
    repeat::{Category, Repeat},
};
use crate::{drawing::runs_of_n, escape};

/// Only this many records are drawn. It suits a mammal's chromosomes.
const MAX_PANELS: usize = 25;

/// More arcs than this in a panel hide each other. Bars and dots take less room.
const MAX_ARCS: usize = 100;
const MAX_ARRAYS: usize = 2000;
const MAX_DOTS: usize = 10_000;

/// What a plot is to look like.
#[derive(Clone, Debug, Default)]
pub struct PlotOptions {
    /// The search, in words.
    pub rule: String,
    /// The heading, under which the rule then stands in small print.
    pub title: Option<String>,
    /// Whether each record is set against itself in a dot plot.
    pub is_dot_plot: bool,
    /// What the letters are.
    pub alphabet: Alphabet,
}

/// Records with hits are preferred, then longer ones, then earlier ones.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct PanelRank {
    has_hits: bool,
    len: usize,
    number: Reverse<u64>,
}

fn rank(panel: &Panel) -> PanelRank {
    PanelRank { has_hits: panel.hit_count > 0, len: panel.len, number: Reverse(panel.number) }
}

/// What is known of the hits so far.
#[derive(Default)]
pub struct Panels {
    pub(super) options: PlotOptions,
    /// What a hit is called.
    pub(super) noun: &'static str,
    /// In input order.
    pub(super) panels: Vec<Panel>,
    /// The number, in the whole input, of the current batch's first record.
    batch_start: u64,
    pub(super) record_count: u64,
    pub(super) hit_count: u64,
    /// Over all records. What is no more than chance counts in its own category too.
    pub(super) hit_counts: [u64; Category::ALL.len()],
    /// Whether the hits are arrays with a period, and have no arms.
    pub(super) has_periods: bool,
}

impl Panels {
    /// An empty plot of rows that are called `noun`.
    pub fn new(mut options: PlotOptions, noun: &'static str) -> Self {
        options.title.take_if(|title| title.is_empty());
        Self { options, noun, ..Self::default() }
    }

    /// Announces the records whose hits come next.
    pub fn begin(&mut self, sequences: &[Sequence]) {
        self.batch_start = self.record_count;
        self.record_count += sequences.len() as u64;
        let mut weakest = self.weakest();
        for index in 0..sequences.len() {
            if self.offer(sequences, index, false, weakest).is_some() {
                weakest = self.weakest();
            }
        }
    }

    /// Adds hits of the current batch, each after the index of its record.
    pub fn add(&mut self, sequences: &[Sequence], hits: &[(usize, Repeat)]) {
        self.has_periods |= hits.first().is_some_and(|(_, hit)| hit.period.is_some());
        let limit = match self.has_periods {
            _ if self.options.is_dot_plot => MAX_DOTS,
            true => MAX_ARRAYS,
            false => MAX_ARCS,
        };
        for (_, hit) in hits {
            self.hit_count += 1;
            self.hit_counts[hit.category.index()] += 1;
            self.hit_counts[Category::Chance.index()] += u64::from(hit.is_chance);
        }
        for hits in hits.chunk_by(|a, b| a.0 == b.0) {
            let index = hits[0].0;
            let drawn = self.position(self.batch_start + index as u64).ok();
            if let Some(at) = drawn.or_else(|| self.offer(sequences, index, true, self.weakest())) {
                hits.iter().for_each(|&(_, hit)| self.panels[at].add(hit, limit));
            }
        }
    }

    /// The indices of the current batch's records that have a panel.
    pub fn chosen(&self) -> Vec<usize> {
        let indices = self.panels.iter().filter_map(|it| it.number.checked_sub(self.batch_start));
        indices.map(|index| index as usize).collect()
    }

    /// Completes the panel of one of those, which starts at `offset` of its whole sequence.
    pub fn describe(&mut self, index: usize, sequence: Sequence, label: &str, offset: u64) {
        if let Ok(at) = self.position(self.batch_start + index as u64) {
            let panel = &mut self.panels[at];
            (panel.label, panel.offset) = (escape::name(label).into_owned(), offset);
            panel.runs_of_n = runs_of_n(sequence);
        }
    }

    /// Gives a record a panel if there is room or it outranks `weakest`, and returns where.
    fn offer(
        &mut self,
        sequences: &[Sequence],
        index: usize,
        has_hits: bool,
        weakest: Option<PanelRank>,
    ) -> Option<usize> {
        let (number, len) = (self.batch_start + index as u64, sequences[index].len());
        if weakest > Some(PanelRank { has_hits, len, number: Reverse(number) }) {
            return None;
        }
        self.panels.retain(|panel| Some(rank(panel)) != weakest);
        let at = self.position(number).unwrap_or_else(|free| free);
        let mut panel = Panel::default();
        (panel.number, panel.len) = (number, len);
        panel.is_circular = sequences[index].is_circular();
        self.panels.insert(at, panel);
        Some(at)
    }

    /// The lowest rank among the panels, if there is no room for another.
    fn weakest(&self) -> Option<PanelRank> {
        self.panels.iter().map(rank).min().filter(|_| self.panels.len() == MAX_PANELS)
    }

    fn position(&self, number: u64) -> Result<usize, usize> {
        self.panels.binary_search_by_key(&number, |panel| panel.number)
    }
}
