//! Where everything goes: a heading, and then a panel for each record. Linear panels stand under
//! each other, and circles and dot plots in a grid.

use armspan_base::numbers::{counted, with_commas};

use super::{
    axis::Scale,
    figure::{Anchor, Color, Figure, Style},
    font::Font,
    page::{
        BODY, CENTERED, GridCell, LINE_HEIGHT, MARGIN, NOTE, Page, RIGHT, RUN_OF_N, TITLE, WIDTH,
        describe,
    },
    panel::Panel,
    panels::Panels,
    repeat::Category,
};

/// The width of a circle or a dot plot that stands alone, with its labels.
const MAX_CELL_WIDTH: f32 = 820.0;

pub(super) fn draw(plot: &Panels, font: &Font) -> Figure {
    let rule = format!("armspan: {}", plot.options.rule);
    let title = plot.options.title.as_ref().unwrap_or(&rule).clone();
    let figure = Figure { width: WIDTH, height: 10.0, title, marks: Vec::new() };
    let identities = plot.panels.iter().flat_map(Panel::drawn).filter_map(|hit| hit.identity);
    let min_identity = identities.min().map(|tenths| tenths.min(900) / 100 * 100);
    let mut page = Page { figure, font, plot, min_identity };
    page.heading(&rule);
    let (squares, lines): (Vec<_>, Vec<_>) =
        plot.panels.iter().partition(|panel| panel.is_circular || plot.options.is_dot_plot);
    page.grid(&squares);
    lines.into_iter().for_each(|panel| page.strip(panel));
    page.figure.height += MARGIN;
    page.figure
}

impl Page<'_> {
    fn heading(&mut self, rule: &str) {
        let plot = self.plot;
        self.paragraph(&self.figure.title.clone(), Style { size: 17.0, ..TITLE });
        if plot.options.title.is_some() {
            self.paragraph(rule, NOTE);
        }
        self.legend();
        let left_out = plot.record_count - plot.panels.len() as u64;
        if plot.record_count == 0 {
            self.paragraph("No sequences", BODY);
        } else if left_out > 0 {
            let drawn: u64 = plot.panels.iter().map(|panel| panel.hit_count).sum();
            let note = format!(
                "{} of {} are drawn, the longest with hits first. Left out: {} with {}. Choose sequences with --region.",
                plot.panels.len(),
                counted(plot.record_count, "sequence"),
                counted(left_out, "sequence"),
                counted(plot.hit_count - drawn, plot.noun),
            );
            self.paragraph(&note, BODY);
        }
    }

    fn legend(&mut self) {
        let plot = self.plot;
        let count = |category: &Category| plot.hit_counts[category.index()];
        let present = Category::ALL.into_iter().filter(|category| count(category) > 0);
        let entry = |category: Category| {
            let count = counted(count(&category), plot.noun);
            let is_implied = plot.has_periods && category == Category::Array;
            let label = if is_implied { count } else { format!("{}: {count}", category.name()) };
            (label, category.color())
        };
        let has_n = plot.panels.iter().any(|panel| !panel.runs_of_n.is_empty());
        let entries =
            present.clone().map(entry).chain(has_n.then(|| ("run of N".into(), RUN_OF_N)));
        let mut x = f32::INFINITY;
        for (label, color) in entries {
            let y = self.make_room(&mut x, 18.0 + self.font.width(&label, BODY.size));
            self.figure.rectangle((x, y - 11.0), (x + 12.0, y + 1.0), color);
            self.figure.text(&label, (x + 18.0, y), BODY);
            x += self.font.width(&label, BODY.size) + 42.0;
        }
        if let Some(min) = self.min_identity {
            let colors = present.filter(|&category| category != Category::Chance);
            self.identity_legend(x, min, &colors.map(Category::color).collect::<Vec<_>>());
        }
    }

    /// Starts a new line of the legend unless `width` fits after `x`, and returns the baseline.
    fn make_room(&mut self, x: &mut f32, width: f32) -> f32 {
        if *x + width > RIGHT {
            *x = MARGIN;
            self.advance(LINE_HEIGHT + 4.0);
        }
        self.figure.height
    }

    fn identity_legend(&mut self, mut x: f32, min: u16, colors: &[Color]) {
        const SHADES: u16 = 15;
        let y = self.make_room(&mut x, 250.0);
        let label = format!("identity {}%", min / 10);
        self.figure.text(&label, (x, y), BODY);
        x = (x + self.font.width(&label, BODY.size) + 8.0).round();
        let top = |stripe: usize| (y - 11.0 + 12.0 * stripe as f32 / colors.len() as f32).round();
        for identity in (0..=SHADES).map(|shade| min + (1000 - min) * shade / SHADES) {
            for (stripe, &color) in colors.iter().enumerate() {
                let color = self.shade(color, identity);
                self.figure.rectangle((x, top(stripe)), (x + 6.0, top(stripe + 1)), color);
            }
            x += 6.0;
        }
        self.figure.text("100%", (x + 8.0, y), BODY);
    }

    fn strip(&mut self, panel: &Panel) {
        let y = self.advance(2.0 * LINE_HEIGHT);
        let label = self.font.shorten(&panel.label, TITLE.size, RIGHT - MARGIN);
        self.figure.text(label, (MARGIN, y), TITLE);
        let mut caption = self.caption(panel) + ".";
        if let Some(longest) = panel.drawn().first() {
            caption += &format!(" Longest: {}.", describe(panel, longest));
        }
        if self.has_track(panel) {
            caption += &format!(" Track: all hits, in bins of {}.", self.length(panel.bin_len()));
        }
        self.paragraph(&caption, NOTE);
        self.advance(LINE_HEIGHT);
        if panel.len > 0 {
            self.linear(panel);
        }
    }

    fn grid(&mut self, panels: &[&Panel]) {
        let columns = if panels.len() == 4 { 2 } else { panels.len().clamp(1, 3) };
        let width = ((WIDTH - 2.0 * MARGIN) / columns as f32).min(MAX_CELL_WIDTH);
        // One scale for all circles lets the reader compare them.
        let scale = Scale::fitting(panels.iter().flat_map(|panel| panel.bars()).map(|bar| bar.top));
        for row in panels.chunks(columns) {
            let (top, mut bottom) = (self.figure.height, self.figure.height);
            for (column, panel) in row.iter().enumerate() {
                let middle = WIDTH / 2.0 + width * (column as f32 + 0.5 - columns as f32 / 2.0);
                self.figure.height = top;
                self.cell(panel, GridCell { middle, width }, &scale);
                bottom = bottom.max(self.figure.height);
            }
            self.figure.height = bottom;
        }
        if !self.plot.options.is_dot_plot && panels.iter().any(|panel| panel.hit_count > 0) {
            self.explain_circles(&scale);
        }
    }

    fn cell(&mut self, panel: &Panel, cell: GridCell, scale: &Scale) {
        let style = Style { anchor: Anchor::Middle, size: 15.0, ..TITLE };
        let y = self.advance(2.0 * LINE_HEIGHT);
        let label = self.font.shorten(&panel.label, style.size, cell.width - MARGIN);
        self.figure.text(label, (cell.middle, y), style);
        for line in self.caption(panel).split(". ") {
            let y = self.advance(LINE_HEIGHT - 3.0);
            self.figure.text(line, (cell.middle, y), CENTERED);
        }
        // The panels of a row start at one height, whether their captions have one line or two.
        self.figure.height = y + LINE_HEIGHT;
        if self.plot.panels.iter().any(|panel| panel.left_out() > 0) {
            self.advance(LINE_HEIGHT - 3.0);
        }
        match panel.len {
            0 => {}
            _ if self.plot.options.is_dot_plot => self.dots(panel, cell),
            _ => self.circular(panel, cell, scale),
        }
    }

    /// What the record holds, and what the panel leaves out.
    fn caption(&self, panel: &Panel) -> String {
        let (length, noun) = (self.length(panel.len), self.plot.noun);
        let all = counted(panel.hit_count, noun);
        match panel.left_out() {
            _ if panel.hit_count == 0 => format!("{length}, no {noun}s"),
            0 => format!("{length}, {all}"),
            left_out => {
                let [drawn, left_out] = [panel.hit_count - left_out, left_out].map(with_commas);
                format!("{length}, {all}. The {drawn} longest are drawn, {left_out} left out")
            }
        }
    }
}
