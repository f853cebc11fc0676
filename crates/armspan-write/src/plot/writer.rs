//! Gathering hits, and writing their picture at the end.

use std::io::{self, Write};

use armspan::{Alphabet, Hit};

use super::{font::Font, layout, panel::Repeat, panels::Panels, png, svg};
use crate::{Format, Output, Records, Writer};

/// The formats of plots.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PlotFormat {
    /// A vector picture.
    Svg,
    /// A raster picture.
    Png,
}

impl Format for PlotFormat {
    const ALL: &[Self] = &[Self::Svg, Self::Png];

    fn spellings(self) -> &'static [&'static str] {
        match self {
            Self::Svg => &["svg"],
            Self::Png => &["png"],
        }
    }

    fn is_binary(self) -> bool {
        self == Self::Png
    }

    fn is_picture(self) -> bool {
        true
    }

    fn may_be_compressed(self) -> bool {
        self != Self::Png
    }
}

/// Draws hits.
pub struct PlotWriter {
    format: PlotFormat,
    panels: Panels,
    output: Output,
}

impl PlotWriter {
    /// An empty plot with `rule` as its title.
    pub fn new(format: PlotFormat, rule: String, alphabet: Alphabet, output: Output) -> Self {
        Self { format, panels: Panels::new(rule, alphabet), output }
    }
}

impl Writer for PlotWriter {
    type Item = Hit;
    type Piece = Vec<(usize, Repeat)>;

    fn renderer(&self) -> impl Fn(&Records, &[(usize, Hit)]) -> Self::Piece + Sync + use<> {
        |_, hits| hits.iter().map(|(record, hit)| (*record, Repeat::of(hit))).collect()
    }

    fn begin(&mut self, records: &Records) -> io::Result<()> {
        self.panels.begin(records);
        Ok(())
    }

    fn take(&mut self, records: &Records, hits: Self::Piece) -> io::Result<()> {
        self.panels.add(records, &hits);
        Ok(())
    }

    fn finish(mut self) -> io::Result<Option<(u64, &'static str)>> {
        let font = Font::embedded()?;
        let figure = layout::draw(&self.panels, &font);
        match self.format {
            PlotFormat::Svg => svg::write(&figure, &mut self.output)?,
            PlotFormat::Png => self.output.write_all(&png::paint(&figure, &font)?)?,
        }
        self.output.finish().map(|()| Some((self.panels.hit_count(), "hit")))
    }
}
