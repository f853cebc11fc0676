//! Tables: for each position, the longest allowed arm that starts there.
//!
//! Long arms are few, and are painted from their stretches. Short arms are
//! everywhere, and come from the scan in a narrow window and from suffix arrays in
//! a wide one.

mod bit_tree;
mod envelope;
pub(crate) mod open;
mod segments;
mod short;
mod stairs;
mod sweep;
mod walk;
mod window;

use std::ops::Range;

use crate::{
    Result,
    machine::{self, Control, Engine},
    model::rule::Rule,
    stretch::{Search, UNLIMITED, chance, cycles_per_letter},
    text::Cells,
};
pub(crate) use envelope::Canvas;
use open::Open;
pub(crate) use segments::Stroke;
pub(crate) use short::least_gap;
use window::Window;

/// Gap windows up to this wide are always scanned.
const NARROW: usize = 256;
/// Above this width, suffix arrays are faster than the scan.
const WIDE: usize = 5000;

/// The cycles for each letter above which a search is sampled before it is run.
const WORTH_A_SAMPLE: f64 = 30.0;

/// Table values for a range of positions. `gaps` is empty unless they are wanted.
pub(crate) struct Values {
    pub arms: Vec<u32>,
    pub gaps: Vec<u32>,
}

impl Values {
    pub fn zeros(len: usize, with_gaps: bool) -> Result<Self> {
        Ok(Self {
            arms: machine::zeroed(len)?,
            gaps: machine::zeroed(if with_gaps { len } else { 0 })?,
        })
    }

    #[inline(always)]
    fn set(&mut self, index: usize, arm: usize, gap: usize) {
        self.arms[index] = arm as u32;
        if let Some(slot) = self.gaps.get_mut(index) {
            *slot = gap as u32;
        }
    }
}

/// Where the values come from that are not painted.
enum Ground<'a> {
    Blank,
    Short,
    Window(Window),
    Open(Open<'a>),
}

/// A table that is ready to be read, a range at a time and from any thread.
pub(crate) struct Tabulator<'a> {
    cells: &'a Cells<'a>,
    rule: Rule,
    with_gaps: bool,
    control: &'a Control,
    ground: Ground<'a>,
    canvas: Canvas,
}

/// Whether a rule's gaps are always the least possible, whatever the text.
pub(crate) fn is_narrow(rule: &Rule) -> bool {
    rule.alpha.is_none() && rule.max_gap.saturating_sub(rule.min_gap) < NARROW
}

impl<'a> Tabulator<'a> {
    pub fn new(
        cells: &'a Cells<'a>,
        rule: Rule,
        min_gaps: Option<&'a [u32]>,
        with_gaps: bool,
        control: &'a Control,
    ) -> Result<Self> {
        let len = cells.text.layout.longest();
        let rule = rule.within(len);
        let with = |ground, canvas| Ok(Self { cells, rule, with_gaps, control, ground, canvas });
        if rule.offsets(len).is_empty() {
            return with(Ground::Blank, Canvas::default());
        }
        if min_gaps.is_none()
            && let Some((ground, canvas)) = without_index(cells, rule, control)?
        {
            return with(ground, canvas);
        }
        if min_gaps.is_some() || is_open(cells, &rule) {
            return with(
                Ground::Open(Open::new(
                    cells,
                    &rule,
                    min_gaps.unwrap_or_default(),
                    with_gaps,
                    control,
                )?),
                Canvas::default(),
            );
        }
        let window = Window::new(cells, &rule, control)?;
        let canvas =
            Canvas::of_searches(&window.remainder(cells, rule, control), UNLIMITED, control)?;
        with(Ground::Window(window), canvas.unwrap_or_default())
    }

    /// The ranges in which the table is best read.
    pub fn ranges(&self) -> Vec<Range<usize>> {
        let len = match &self.ground {
            Ground::Window(window) => window.chunk,
            _ => self.control.tuning.chunk,
        };
        ranges(self.cells.len(), len)
    }

    pub fn values(&self, range: Range<usize>) -> Result<Values> {
        let Self { cells, rule, with_gaps, control, .. } = *self;
        let mut values = Values::zeros(range.len(), with_gaps)?;
        match &self.ground {
            Ground::Blank => {}
            Ground::Short => short::arms(cells, &rule, range.clone(), &mut values.arms, control)?,
            Ground::Window(window) => {
                window.fill(cells, &rule, range.clone(), &mut values, control)?
            }
            Ground::Open(open) => open.fill(cells, &rule, range.clone(), &mut values),
        }
        self.canvas.paint(range.clone(), &mut values);
        if with_gaps && matches!(self.ground, Ground::Short) {
            for ((right, &arm), gap) in range.zip(&values.arms).zip(&mut values.gaps) {
                if (1..=short::LONGEST).contains(&(arm as usize)) {
                    *gap = least_gap(cells, right, arm as usize, rule.min_gap) as u32;
                }
            }
        }
        Ok(values)
    }
}

/// Ranges of `chunk` over `len` positions. An empty text has one too.
pub(crate) fn ranges(len: usize, chunk: usize) -> Vec<Range<usize>> {
    machine::pieces(0..len.max(1), chunk)
        .into_iter()
        .map(|range| range.start..range.end.min(len))
        .collect()
}

/// The table from the scan and from stretches, unless an index would be faster.
/// The index knows no alpha, and needs none: alpha bounds the stretches.
fn without_index(
    cells: &Cells,
    rule: Rule,
    control: &Control,
) -> Result<Option<(Ground<'static>, Canvas)>> {
    let forced = control.tuning.engine;
    let (ground, long) = match forced {
        Some(Engine::Seed | Engine::Probe) => (Ground::Blank, rule),
        _ if rule.min_arm > short::LONGEST => (Ground::Blank, rule),
        _ => (Ground::Short, rule.with_arms_from(short::LONGEST + 1)),
    };
    let width = rule.max_gap - rule.min_gap;
    // The stretches that take as long as the index. That of a vast window is the slowest.
    let most = match forced {
        _ if rule.alpha.is_some() => UNLIMITED,
        Some(Engine::Index) => return Ok(None),
        Some(_) => UNLIMITED,
        None if is_narrow(&rule) => UNLIMITED,
        None if matches!(ground, Ground::Short) && width > WIDE => return Ok(None),
        None if width > control.tuning.chunk && !is_open(cells, &rule) => cells.len(),
        None => cells.len() / 2,
    };
    let search = Search::new(cells, long, control);
    if most < UNLIMITED
        && (chance::expected_hits(long, cells.len(), cells.match_chance()) > most as f64
            || cycles_per_letter(&search) > WORTH_A_SAMPLE && search.seems_to_exceed(most)?)
    {
        return Ok(None);
    }
    let canvas = Canvas::of_searches(&[search], most, control)?;
    Ok(canvas.map(|canvas| (ground, canvas)))
}

fn is_open(cells: &Cells, rule: &Rule) -> bool {
    rule.max_gap + 2 >= cells.len()
}
