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

use std::io::{self, Write};

use armspan::{Alphabet, Hit, unstable::Placed};

use crate::write::{Format, Output, Records};
use panel::Panel;

/// Only this many records are drawn, the longest. It suits a mammal's chromosomes.
const MAX_PANELS: usize = 25;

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
        let mut to_replace = self.panel_to_replace();
        for (index, sequence) in records.sequences().iter().enumerate() {
            let (number, len) = (self.record_count, sequence.len());
            self.record_count += 1;
            if let Some(shortest) = to_replace {
                if len <= self.panels[shortest].len {
                    continue;
                }
                self.panels.remove(shortest);
            }
            let label = records.label(index, len);
            self.panels.push(Panel::new(number, &label, records.get(index).offset, len));
            to_replace = self.panel_to_replace();
        }
    }

    /// The last of the shortest panels, if there is no room for another.
    fn panel_to_replace(&self) -> Option<usize> {
        let shortest = (0..self.panels.len()).rev().min_by_key(|&at| self.panels[at].len);
        shortest.filter(|_| self.panels.len() == MAX_PANELS)
    }

    /// Adds hits of the current batch.
    pub fn add(&mut self, hits: &[Placed<Hit>]) {
        for hits in hits.chunk_by(|a, b| a.record == b.record) {
            hits.iter().for_each(|hit| self.hit_counts[hit.item.kind() as usize] += 1);
            let number = self.batch_start + u64::from(hits[0].record);
            if let Ok(at) = self.panels.binary_search_by_key(&number, |panel| panel.number) {
                hits.iter().for_each(|hit| self.panels[at].add(hit.item));
            }
        }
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
