//! Where everything goes: a heading, then for each record a track above its
//! sequence and arcs below it.

use armspan::{Alphabet, Kind};
use armspan_base::numbers::{counted, with_commas};

use super::{
    axis::{self, Scale},
    figure::{Anchor, Color, Figure, Mark, Path, Shape, Step, Style},
    font::Font,
    panel::Panel,
    panels::Panels,
    repeat::Repeat,
};
use crate::color;

const MARGIN: f32 = 20.0;
const LEFT: f32 = 110.0;
const RIGHT: f32 = 1110.0;
const WIDTH: f32 = 1160.0;
const LINE_HEIGHT: f32 = 20.0;

/// A narrower arc is widened to this, to stay in sight.
const MIN_ARC_WIDTH: f32 = 4.0;

const INK: Color = [34, 34, 34];
const GRID: Color = [228, 228, 228];
const TITLE: Style = Style { size: 16.0, color: INK, anchor: Anchor::Start, is_turned: false };
const BODY: Style = Style { size: 13.0, ..TITLE };
const NOTE: Style = Style { size: 12.0, color: [95, 95, 95], ..TITLE };
const CENTERED: Style = Style { anchor: Anchor::Middle, ..NOTE };

/// A figure that grows downwards.
struct Page<'a> {
    figure: Figure,
    font: &'a Font,
    alphabet: Alphabet,
    /// The height of a track, and of the arcs under it.
    band_height: f32,
    /// The identity that gets the first colour, in tenths of a percent, if arcs are coloured so.
    least_identity: Option<u16>,
}

pub(super) fn draw(plot: &Panels, font: &Font) -> Figure {
    let title = format!("armspan: {}", plot.rule);
    let figure = Figure { width: WIDTH, height: 10.0, title, marks: Vec::new() };
    let band_height = if plot.panels.len() > 2 { 90.0 } else { 140.0 };
    let identities = plot.panels.iter().flat_map(Panel::arcs).filter_map(|hit| hit.identity);
    let least_identity = identities.min().map(|tenths| tenths.min(900) / 100 * 100);
    let mut page = Page { figure, font, alphabet: plot.alphabet, band_height, least_identity };
    page.heading(plot);
    plot.panels.iter().for_each(|panel| page.panel(panel));
    page.figure.height += MARGIN;
    page.figure
}

impl Page<'_> {
    /// Moves down, and returns the new height.
    fn advance(&mut self, pixels: f32) -> f32 {
        self.figure.height += pixels;
        self.figure.height
    }

    /// Adds text on as many lines as it takes.
    fn paragraph(&mut self, text: &str, style: Style) {
        let mut lines = vec![String::new()];
        for word in text.split_inclusive(' ') {
            let fits =
                |line: &str| self.font.width(&[line, word].concat(), style.size) < RIGHT - MARGIN;
            match lines.last_mut() {
                Some(line) if fits(line) => *line += word,
                _ => lines.push(word.into()),
            }
        }
        for line in lines {
            let y = self.advance(LINE_HEIGHT);
            self.figure.text(line, (MARGIN, y), style);
        }
    }

    fn heading(&mut self, plot: &Panels) {
        self.paragraph(&self.figure.title.clone(), TITLE);
        if plot.hit_count() > 0 {
            self.legend(plot.hit_counts);
        }
        let left_out = plot.record_count - plot.panels.len() as u64;
        if plot.record_count == 0 {
            self.paragraph("No records", BODY);
        } else if left_out > 0 {
            let drawn: u64 = plot.panels.iter().map(|panel| panel.hit_count).sum();
            let note = format!(
                "{} of {} are drawn, the longest with hits first. Left out: {} with {}. Choose records with --region.",
                plot.panels.len(),
                counted(plot.record_count, "record"),
                counted(left_out, "record"),
                counted(plot.hit_count() - drawn, "hit"),
            );
            self.paragraph(&note, BODY);
        }
    }

    fn legend(&mut self, hit_counts: [u64; 4]) {
        let (mut x, y) = (MARGIN, self.advance(LINE_HEIGHT + 4.0));
        for (kind, count) in Kind::ALL.into_iter().zip(hit_counts).filter(|&(_, count)| count > 0) {
            let label = format!("{kind}: {}", counted(count, "hit"));
            self.figure.rectangle((x, y - 11.0), (x + 12.0, y + 1.0), color::of_kind(kind));
            self.figure.text(&label, (x + 18.0, y), BODY);
            x += self.font.width(&label, BODY.size) + 42.0;
        }
        if let Some(least) = self.least_identity {
            self.identity_legend(least);
        }
    }

    fn identity_legend(&mut self, least: u16) {
        const SHADES: u16 = 20;
        let y = self.advance(LINE_HEIGHT);
        let label = format!("Arcs by identity: {}%", least / 10);
        self.figure.text(&label, (MARGIN, y), BODY);
        let mut x = MARGIN + self.font.width(&label, BODY.size) + 8.0;
        for shade in 0..=SHADES {
            let color = self.shade(least + (1000 - least) * shade / SHADES);
            self.figure.rectangle((x.round(), y - 11.0), (x.round() + 7.0, y + 1.0), color);
            x += 7.0;
        }
        self.figure.text("100%", (x + 8.0, y), BODY);
    }

    fn shade(&self, identity: u16) -> Color {
        let least = self.least_identity.unwrap_or(0);
        color::of_share(f32::from(identity - least) / f32::from(1000 - least))
    }

    fn panel(&mut self, panel: &Panel) {
        let arcs = panel.arcs();
        let y = self.advance(2.0 * LINE_HEIGHT);
        self.figure.text(
            self.font.shorten(&panel.label, TITLE.size, RIGHT - MARGIN),
            (MARGIN, y),
            TITLE,
        );
        self.paragraph(&self.caption(panel, &arcs), NOTE);
        self.advance(LINE_HEIGHT);
        if !arcs.is_empty() {
            self.track(panel);
            self.arcs(panel, &arcs);
        }
        if panel.len > 0 {
            self.position_axis(panel);
        }
    }

    /// What the record holds, and what the panel leaves out.
    fn caption(&self, panel: &Panel, arcs: &[Repeat]) -> String {
        let length =
            |len: usize| format!("{} {}", with_commas(len as u64), axis::unit(self.alphabet));
        let Some(longest) = arcs.first() else {
            return format!("{}, no hits.", length(panel.len));
        };
        let mut caption = format!("{}, {}.", length(panel.len), counted(panel.hit_count, "hit"));
        caption += &format!(" Longest: {}.", describe(panel, longest));
        if panel.bin_len > 1 {
            caption += &format!(" Track: all hits, in bins of {}.", length(panel.bin_len));
        }
        let left_out = panel.hit_count - arcs.len() as u64;
        if left_out > 0 {
            caption +=
                &format!(" Arcs: the {} longest, {} left out.", arcs.len(), with_commas(left_out));
        }
        caption
    }

    /// Bars of all kinds stand on the same line, the shorter in front.
    fn track(&mut self, panel: &Panel) {
        let scale = Scale::fitting(panel.track.iter().flatten().copied().filter(|&arm| arm > 0));
        let (base, height) = (self.advance(self.band_height), self.band_height);
        self.length_axis("arm", &scale, base, -height);
        let mut paths: [Path; 4] = Default::default();
        for (bin, arms) in panel.track.iter().enumerate() {
            let [left, right] =
                [bin, bin + 1].map(|edge| x(panel, panel.len.min(edge * panel.bin_len)));
            let mut kinds = [0, 1, 2, 3];
            kinds.sort_by_key(|&kind| arms[kind]);
            let mut bottom = base;
            for kind in kinds.into_iter().filter(|&kind| arms[kind] > 0) {
                let top = base - height * scale.fraction(arms[kind] as u64);
                if top < bottom {
                    paths[kind].rectangle((left, top), (right.max(left + 1.0), bottom));
                }
                bottom = top;
            }
        }
        for (kind, path) in Kind::ALL.into_iter().zip(paths) {
            self.figure.fill(path, color::of_kind(kind));
        }
    }

    /// Each hit is a ribbon from arm to arm. Its depth shows its span, which
    /// in a long record is too small to show as width.
    fn arcs(&mut self, panel: &Panel, arcs: &[Repeat]) {
        let scale = Scale::fitting(arcs.iter().map(Repeat::span));
        let (base, height) = (self.figure.height, self.band_height);
        self.length_axis("span", &scale, base, height);
        for hit in arcs {
            let middle = x(panel, hit.start as usize).midpoint(x(panel, hit.end as usize));
            let outer = (x(panel, hit.end as usize) - middle).max(MIN_ARC_WIDTH / 2.0);
            let depth = height * scale.fraction(hit.span() as u64);
            let hollow = hit.gap().max(0) as f32 / hit.span() as f32;
            let mut path = Path(vec![Step::Move((middle - outer, base))]);
            path.half_ellipse(middle - outer, middle + outer, base, depth);
            path.0.push(Step::Line((middle + hollow * outer, base)));
            path.half_ellipse(
                middle + hollow * outer,
                middle - hollow * outer,
                base,
                hollow * depth,
            );
            path.0.push(Step::Close);
            let color = hit.identity.map_or(color::of_kind(hit.kind), |tenths| self.shade(tenths));
            let tooltip = Some(describe(panel, hit));
            self.figure.marks.push(Mark::Shape(Shape {
                path,
                color,
                opacity: if hit.identity.is_some() { 0.55 } else { 0.3 },
                outline: 0.7,
                tooltip,
            }));
        }
        self.figure.rectangle((LEFT, base), (RIGHT, base + 1.0), INK);
        self.advance(height + 10.0);
    }

    /// Grid lines and labels from `base` over `reach` pixels, upwards if negative.
    fn length_axis(&mut self, name: &str, scale: &Scale, base: f32, reach: f32) {
        let mut previous = base;
        for &tick in &scale.ticks {
            let y = (base + reach * scale.fraction(tick)).round();
            self.figure.rectangle((LEFT, y), (RIGHT, y + 1.0), GRID);
            if previous == base || (y - previous).abs() >= NOTE.size {
                let style = Style { anchor: Anchor::End, ..NOTE };
                self.figure.text(with_commas(tick), (LEFT - 8.0, y + 5.0), style);
                previous = y;
            }
        }
        let log = if scale.is_logarithmic() { ", log" } else { "" };
        let label = format!("{name} ({}{log})", axis::unit(self.alphabet));
        self.figure.text(
            label,
            (MARGIN + 9.0, base + reach / 2.0),
            Style { is_turned: true, ..CENTERED },
        );
    }

    fn position_axis(&mut self, panel: &Panel) {
        let y = self.figure.height;
        let (ticks, unit) =
            axis::positions(panel.offset, panel.offset + panel.len as u64, self.alphabet);
        self.figure.rectangle((LEFT, y), (RIGHT, y + 1.0), NOTE.color);
        for (tick, label) in ticks {
            let x = x(panel, (tick - panel.offset) as usize).round().min(RIGHT - 1.0);
            self.figure.rectangle((x, y), (x + 1.0, y + 6.0), NOTE.color);
            self.figure.text(label, (x, y + LINE_HEIGHT), CENTERED);
        }
        let y = self.advance(2.0 * LINE_HEIGHT - 2.0);
        self.figure.text(format!("position ({unit})"), (LEFT.midpoint(RIGHT), y), CENTERED);
    }
}

fn x(panel: &Panel, position: usize) -> f32 {
    LEFT + (RIGHT - LEFT) * (position as f64 / panel.len as f64) as f32
}

fn describe(panel: &Panel, hit: &Repeat) -> String {
    let start = panel.offset + hit.start as u64;
    let [arm, gap, start] = [hit.arm() as u64, hit.gap().unsigned_abs(), start].map(with_commas);
    let sign = if hit.gap() < 0 { "-" } else { "" };
    let identity =
        hit.identity.map(|tenths| format!(", identity {}.{}%", tenths / 10, tenths % 10));
    format!(
        "{}, arm {arm}, gap {sign}{gap}, start {start}{}",
        hit.kind,
        identity.unwrap_or_default()
    )
}
