//! Pictures of hits.
//!
//! A [`Plot`] folds any number of hits into a few panels of fixed size. These
//! are laid out as a list of marks, which is written as SVG or painted as PNG.

mod axis;
mod figure;
mod font;
mod layout;
mod panel;
mod png;
mod svg;

use std::{
    cmp::Reverse,
    io::{self, Write},
};

use armspan::{Alphabet, Hit, unstable::Placed};

use crate::write::{Format, Output, Records};
use panel::Panel;

/// Only this many records are drawn. It suits a mammal's chromosomes.
const MAX_PANELS: usize = 25;

/// Records with hits are preferred, then longer ones, then earlier ones.
type Rank = (bool, usize, Reverse<u64>);

fn rank(panel: &Panel) -> Rank {
    (panel.hit_count > 0, panel.len, Reverse(panel.number))
}

/// What is known of the hits so far.
pub struct Plot {
    rule: String,
    alphabet: Alphabet,
    /// In input order.
    panels: Vec<Panel>,
    /// The number, in the whole input, of the current batch's first record.
    batch_start: u64,
    record_count: u64,
    /// By kind, over all records.
    hit_counts: [u64; 4],
}

impl Plot {
    /// An empty plot with `rule` as its title.
    pub fn new(rule: String, alphabet: Alphabet) -> Self {
        let panels = Vec::new();
        Self { rule, alphabet, panels, batch_start: 0, record_count: 0, hit_counts: [0; 4] }
    }

    /// Announces the records whose hits come next.
    pub fn begin(&mut self, records: &Records) {
        self.batch_start = self.record_count;
        self.record_count += records.sequences().len() as u64;
        let mut weakest = self.weakest();
        for index in 0..records.sequences().len() {
            if self.offer(records, index, false, weakest).is_some() {
                weakest = self.weakest();
            }
        }
    }

    /// Adds hits of the current batch.
    pub fn add(&mut self, records: &Records, hits: &[Placed<Hit>]) {
        for hits in hits.chunk_by(|a, b| a.record == b.record) {
            hits.iter().for_each(|hit| self.hit_counts[hit.item.kind() as usize] += 1);
            let drawn = self.position(self.batch_start + u64::from(hits[0].record)).ok();
            let index = hits[0].record as usize;
            if let Some(at) = drawn.or_else(|| self.offer(records, index, true, self.weakest())) {
                hits.iter().for_each(|hit| self.panels[at].add(hit.item));
            }
        }
    }

    /// Gives a record a panel if there is room or it outranks `weakest`, and returns where.
    fn offer(
        &mut self,
        records: &Records,
        index: usize,
        has_hits: bool,
        weakest: Option<Rank>,
    ) -> Option<usize> {
        let (number, len) = (self.batch_start + index as u64, records.sequences()[index].len());
        if weakest > Some((has_hits, len, Reverse(number))) {
            return None;
        }
        self.panels.retain(|panel| Some(rank(panel)) != weakest);
        let at = self.position(number).unwrap_or_else(|free| free);
        let label = records.label(index, len);
        self.panels.insert(at, Panel::new(number, &label, records.get(index).offset, len));
        Some(at)
    }

    /// The lowest rank among the panels, if there is no room for another.
    fn weakest(&self) -> Option<Rank> {
        self.panels.iter().map(rank).min().filter(|_| self.panels.len() == MAX_PANELS)
    }

    fn position(&self, number: u64) -> Result<usize, usize> {
        self.panels.binary_search_by_key(&number, |panel| panel.number)
    }

    /// The number of hits added.
    pub fn hit_count(&self) -> u64 {
        self.hit_counts.iter().sum()
    }

    /// Writes the picture in one of [`Format::PLOTS`], and completes the output.
    pub fn write(&self, format: Format, mut output: Output) -> io::Result<()> {
        let font = font::Font::embedded()?;
        let figure = layout::draw(self, &font);
        match format {
            Format::Png => output.write_all(&png::paint(&figure, &font)?)?,
            _ => svg::write(&figure, &mut output)?,
        }
        output.finish()
    }
}
