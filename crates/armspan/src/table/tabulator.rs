//! Chooses how a table is made, and puts its values together.

use std::ops::Range;

use super::{
    Envelope, intervals, nearest, open::OpenTable, short, shortest_gap, squares, window::Window,
};
use crate::{
    machine::{self, Control, Engine},
    matches::{Plan, UNLIMITED, cost, periodicity},
    model::{At, Kind, Pick, Result, Rule, Values},
    text::Cells,
};

/// `len` arms of 0, and as many gaps if they are wanted.
pub(crate) fn zeros(len: usize, with_gaps: bool) -> Result<Values> {
    let gaps = if with_gaps { len } else { 0 };
    Ok(Values { arms: machine::zeroed(len)?, gaps: machine::zeroed(gaps)? })
}

fn part_of(whole: &Values, range: Range<usize>) -> Values {
    let [arms, gaps] =
        [&whole.arms, &whole.gaps].map(|all| all.get(range.clone()).unwrap_or_default().to_vec());
    Values { arms, gaps }
}

/// Where the values come from that the envelope does not give.
enum Base<'a> {
    Blank,
    Short,
    Nearest,
    Window(Window),
    Open(OpenTable<'a>),
}

pub(crate) type ValueSource<'a> = dyn Fn(Range<usize>) -> Result<Values> + Sync + 'a;

/// A table that is ready to be read, a range at a time and from any thread.
pub(crate) struct Tabulator<'a> {
    cells: &'a Cells<'a>,
    rule: Rule,
    with_gaps: bool,
    control: &'a Control,
    base: Base<'a>,
    envelope: Envelope,
    /// The values of the whole text from the tree of LCP intervals, which the envelope completes.
    tree: Option<Values>,
}

/// Whether a rule's gaps are always the smallest possible, whatever the text.
pub(crate) fn is_narrow(rule: &Rule) -> bool {
    rule.alpha.is_none() && rule.max_gap.saturating_sub(rule.min_gap) < cost::NARROW_WINDOW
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
        let with = |base, envelope| {
            Ok(Self { cells, rule, with_gaps, control, base, envelope, tree: None })
        };
        let with_tree = |base| {
            let mut values = zeros(cells.len(), with_gaps)?;
            intervals::fill(cells, rule, &mut values, control)?;
            Ok(Self { tree: Some(values), ..with(base, at_min_gap(cells, rule, control)?)? })
        };
        if rule.offsets(len).is_empty() {
            return with(Base::Blank, Envelope::default());
        }
        let route = match min_gaps {
            Some(_) => Route::SuffixArray,
            None => choose_route(cells, rule, with_gaps, control)?,
        };
        match route {
            Route::Matches(base, envelope) => return with(base, envelope),
            Route::Intervals => return with_tree(Base::Blank),
            Route::SuffixArray if min_gaps.is_some() || is_open(cells, &rule) => {
                let open =
                    OpenTable::new(cells, &rule, min_gaps.unwrap_or_default(), with_gaps, control)?;
                return with(Base::Open(open), Envelope::default());
            }
            Route::SuffixArray => {}
        }
        let window = Window::new(cells, &rule, control)?;
        // What the window leaves out is then several long matches for each letter.
        if control.tuning.engine.is_none() && suits_tree(cells, periodicity_under(cells, &rule)) {
            return with_tree(Base::Window(window));
        }
        let envelope =
            Envelope::of_plans(&window.remainder(cells, rule, control), UNLIMITED, control)?;
        with(Base::Window(window), envelope.unwrap_or_default())
    }

    /// Hands `visit` the table from left to right, a stage at a time: some ranges, and what gives
    /// their values on any thread.
    pub fn read(
        &self,
        mut visit: impl FnMut(&[Range<usize>], &ValueSource) -> Result<()>,
    ) -> Result<()> {
        let window = match &self.base {
            Base::Window(window) if window.is_shared => window,
            _ => return visit(&self.ranges(), &|range| self.values(range)),
        };
        let Self { cells, rule, with_gaps, control, .. } = *self;
        for chunk in self.ranges() {
            let index = window.index(cells, &rule, chunk.clone(), control)?;
            // Only half of the values lie beside the index at a time.
            for stage in machine::pieces(chunk.clone(), chunk.len().div_ceil(2)) {
                let mut whole = zeros(stage.len(), with_gaps)?;
                window.fill(cells, &rule, &index, stage.clone(), &mut whole, control)?;
                visit(&machine::pieces(stage.clone(), control.tuning.chunk), &|range| {
                    let mut values =
                        part_of(&whole, range.start - stage.start..range.end - stage.start);
                    self.raise(range, &mut values);
                    Ok(values)
                })?;
            }
        }
        Ok(())
    }

    fn ranges(&self) -> Vec<Range<usize>> {
        let len = match &self.base {
            Base::Window(window) => window.chunk,
            // Each range enters its whole window first.
            Base::Nearest => {
                self.control.tuning.chunk.max(self.rule.max_gap_for(short::LONGEST) / 4)
            }
            _ => self.control.tuning.chunk,
        };
        ranges(self.cells.len(), len)
    }

    fn values(&self, range: Range<usize>) -> Result<Values> {
        let Self { cells, rule, with_gaps, control, .. } = *self;
        let mut values = zeros(range.len(), with_gaps)?;
        match &self.base {
            Base::Blank => {}
            Base::Short => short::arms(cells, &rule, range.clone(), &mut values.arms, control)?,
            Base::Nearest => nearest::arms(cells, &rule, range.clone(), &mut values, control)?,
            Base::Window(window) => {
                let index = window.index(cells, &rule, range.clone(), control)?;
                window.fill(cells, &rule, &index, range.clone(), &mut values, control)?
            }
            Base::Open(open) => open.fill(cells, &rule, range.clone(), &mut values),
        }
        self.raise(range.clone(), &mut values);
        if with_gaps && matches!(self.base, Base::Short) {
            for ((right, &arm), gap) in range.zip(&values.arms).zip(&mut values.gaps) {
                if (1..=short::LONGEST).contains(&(arm as usize)) {
                    *gap = shortest_gap(cells, right, arm as usize, rule.min_gap) as u32;
                }
            }
        }
        Ok(values)
    }

    /// Raises the values of the base. Where the tree has no longer arm they keep their gaps, so the
    /// choice between the tree and the matches shows nowhere.
    fn raise(&self, range: Range<usize>, values: &mut Values) {
        let Some(tree) = &self.tree else { return self.envelope.raise(range, values) };
        let mut best = part_of(tree, range.clone());
        self.envelope.raise(range, &mut best);
        for (at, &arm) in best.arms.iter().enumerate() {
            if arm > values.arms[at] {
                values.set(at, arm as usize, best.gaps.get(at).map_or(0, |&gap| gap as usize));
            }
        }
    }
}

/// Ranges of `chunk` over `len` positions. An empty text has one too.
pub(crate) fn ranges(len: usize, chunk: usize) -> Vec<Range<usize>> {
    machine::pieces(0..len.max(1), chunk)
        .into_iter()
        .map(|range| range.start..range.end.min(len))
        .collect()
}

enum Route {
    /// The maximal matches were few enough, and this is their table.
    Matches(Base<'static>, Envelope),
    /// This reports the smallest gaps, as the matches do, so the choice between them shows nowhere.
    Intervals,
    /// This is faster, but knows no alpha, and reports any valid gap.
    SuffixArray,
}

/// Lists the maximal matches, unless an index would be faster or smaller.
fn choose_route(cells: &Cells, rule: Rule, with_gaps: bool, control: &Control) -> Result<Route> {
    let base = short_arms(cells, &rule, control);
    let long =
        if matches!(base, Base::Blank) { rule } else { rule.with_arms_from(short::LONGEST + 1) };
    let plan = || Plan::new(cells, long, control);
    let (width, is_scanned) = (rule.max_gap - rule.min_gap, matches!(base, Base::Short));
    let has_smallest_gaps = rule.alpha.is_some() || is_narrow(&rule);
    // A wide window reports the gaps of its own index, which must not depend on a sample.
    let may_switch = has_smallest_gaps || !with_gaps && !is_open(cells, &rule);
    let periodicity = if may_switch { periodicity_under(cells, &rule) } else { 0 };
    let envelope = match control.tuning.engine {
        Some(Engine::Index) if rule.alpha.is_none() => return Ok(Route::SuffixArray),
        Some(Engine::Index) => None,
        Some(_) => Envelope::of_plans(&[plan()], UNLIMITED, control)?,
        None if suits_tree(cells, periodicity) => None,
        None if rule.alpha.is_none() && is_scanned && width > cost::WIDE_WINDOW => {
            return Ok(Route::SuffixArray);
        }
        None if is_scanned && is_slow_to_scan(cells, &rule, control) => None,
        None if has_smallest_gaps => {
            let plan = plan().on_trial();
            let max_matches = cost::MATCHES_PER_LETTER.saturating_mul(cells.len()).min(UNLIMITED);
            match plan.cycles_per_letter() > cost::INTERVALS {
                true => None,
                false => try_listing(plan, max_matches, periodicity >= cost::PERIODIC, control)?,
            }
        }
        None => {
            // The index of a vast window is the slowest.
            let is_vast = width > control.tuning.chunk && !is_open(cells, &rule);
            let max_matches =
                (1 + usize::from(is_vast)) * cells.len() / cost::LETTERS_PER_TABLE_MATCH;
            let plan = plan();
            let is_costly = plan.cycles_per_letter() > cost::WORTH_A_SAMPLE;
            let envelope = try_listing(plan, max_matches, is_costly, control)?;
            return Ok(envelope.map_or(Route::SuffixArray, |it| Route::Matches(base, it)));
        }
    };
    let envelope = match envelope {
        None if intervals::fits(cells) => return Ok(Route::Intervals),
        None => Envelope::of_plans(&[plan()], UNLIMITED, control)?,
        listed => listed,
    };
    Ok(Route::Matches(base, envelope.unwrap_or_default()))
}

fn periodicity_under(cells: &Cells, rule: &Rule) -> usize {
    periodicity(cells, rule.offsets(cells.len()).end)
}

/// Whether the tree of LCP intervals is faster than any list of matches.
fn suits_tree(cells: &Cells, periodicity: usize) -> bool {
    periodicity >= cost::VERY_PERIODIC && intervals::fits(cells)
}

/// Where the short arms come from, if the long ones come from maximal matches.
fn short_arms(cells: &Cells, rule: &Rule, control: &Control) -> Base<'static> {
    match control.tuning.engine {
        Some(Engine::Seed | Engine::Probe) => Base::Blank,
        _ if rule.min_arm > short::LONGEST => Base::Blank,
        None if rule.alpha.is_some()
            && is_slow_to_scan(cells, rule, control)
            && nearest::can_serve(cells) =>
        {
            Base::Nearest
        }
        _ => Base::Short,
    }
}

/// The scan for short arms pays for each offset and each plane.
fn is_slow_to_scan(cells: &Cells, rule: &Rule, control: &Control) -> bool {
    let width = rule.max_gap_for(short::LONGEST).saturating_sub(rule.min_gap);
    let max_width = match rule.alpha {
        Some(_) => control.tuning.scaled(cost::WIDE_WINDOW, 1),
        None => cost::WIDE_WINDOW,
    };
    width > 2 * max_width / cells.planes.len()
}

/// The envelope of a plan, unless it has over `max_matches`, by its estimate or in fact.
fn try_listing(
    plan: Plan,
    max_matches: usize,
    needs_sample: bool,
    control: &Control,
) -> Result<Option<Envelope>> {
    if plan.expected_hits() > max_matches as f64
        || needs_sample && plan.seems_to_exceed(max_matches)?
    {
        return Ok(None);
    }
    Envelope::of_plans(&[plan], max_matches, control)
}

/// The forward pairs with exactly the minimum gap. Only these can have arms that are shorter than
/// their match, so they are what [`intervals`] leaves out.
fn at_min_gap(cells: &Cells, rule: Rule, control: &Control) -> Result<Envelope> {
    if cells.reversed {
        return Ok(Envelope::default());
    }
    if rule.kind == Kind::Direct && rule.min_gap == 0 {
        return squares::envelope(cells, At::Center, Pick::Longest, rule.min_arm, control);
    }
    let plan = Plan::new(cells, Rule { max_gap: rule.min_gap, ..rule }, control);
    Ok(Envelope::of_plans(&[plan], UNLIMITED, control)?.unwrap_or_default())
}

fn is_open(cells: &Cells, rule: &Rule) -> bool {
    rule.max_gap + 2 >= cells.len()
}
