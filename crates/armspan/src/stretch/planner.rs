//! Cutting the lines into bands, and choosing an engine for each.
//!
//! Costs are rough processor cycles for each letter. They do not depend on the
//! processor at hand or on the threads, so neither does the plan.

use std::ops::Range;

use super::{
    Search, chance, probe, scan,
    seed::{self, Seeds},
};
use crate::{
    machine::{Engine, Tuning},
    model::rule::Rule,
    text::{Cells, Relation},
};

/// Following one proposed cell along its line.
const VISIT: f64 = 70.0;
/// Looking a seed up, and entering one. Entries far apart cost more, as they miss the cache.
const LOOKUP: f64 = 14.0;
const ENTRY: f64 = 30.0;
/// Sliding the fingerprint of a long seed, by up to 64 letters.
const SLIDE: f64 = 25.0;

/// No engine is chosen at a higher cost than this, if seeds of the whole run can
/// serve. What those cost beyond it follows the hits, which are not a matter of chance
/// in every word.
const CEILING: f64 = 100.0;
/// The same, in a window so wide that an index of those seeds outgrows the cache.
const WIDE_CEILING: f64 = 600.0;

/// Lines on which stretches need about the same length.
pub(super) struct Band {
    /// Where the stretches of this band's hits start.
    pub offsets: Range<usize>,
    /// Where the exact runs start that lead to them. With mismatches on a
    /// reversed line, such a run can lie well inside its stretch.
    pub lines: Range<usize>,
    /// The least arm at the first offset.
    pub arm: usize,
    /// A row with K mismatches has an exact run of a (K + 1)-th of its length.
    /// `None` if that is too short to look for, so that the scan counts mismatches.
    pub parts: Option<usize>,
    /// The methods to try. Each but the last gives way when it wastes its credit.
    pub ladder: Vec<Step>,
    pub task_len: usize,
    /// The chance that two letters match.
    pub p: f64,
}

impl Band {
    /// The least length of the exact runs that are sought anywhere in the band.
    pub fn run(&self) -> usize {
        self.parts.map_or(1, |parts| self.arm / parts)
    }

    /// The offsets of the cells at which a run is first met, when every
    /// `stride`-th cell is looked at.
    pub fn window(&self, stride: usize, reversed: bool) -> Range<usize> {
        self.lines.start..self.lines.end + if reversed { 2 * (stride - 1) } else { 0 }
    }
}

pub(super) enum Method {
    Scan,
    Probe,
    Seed(Seeds),
}

pub(super) struct Step {
    pub method: Method,
    cost: f64,
}

impl Step {
    /// Whether it indexes every position of the text at once.
    pub fn is_dense(&self) -> bool {
        matches!(&self.method, Method::Seed(seeds) if seeds.is_dense())
    }

    /// The visits that may come to nothing in a task of `len` letters, before `next` takes over.
    pub fn credit(&self, next: &Step, len: usize) -> usize {
        let cycles = match self.method {
            Method::Seed(_) => self.cost + next.cost.min(VISIT),
            _ => 4.0 * self.cost + 2.0,
        };
        (len as f64 * cycles / VISIT) as usize + (len / 8).min(1024)
    }
}

pub(super) struct Planner<'a> {
    cells: &'a Cells<'a>,
    rule: Rule,
    tuning: Tuning,
    p: f64,
}

impl<'a> Planner<'a> {
    pub fn new(cells: &'a Cells<'a>, rule: Rule, tuning: Tuning) -> Self {
        Self { cells, rule, tuning, p: cells.match_chance() }
    }

    pub fn bands(&self, offsets: Range<usize>) -> Vec<Band> {
        let mut bands: Vec<Band> = Vec::new();
        for offsets in chance::levels(&self.rule, offsets, 2.0) {
            let band = self.band(offsets);
            let is_scan = |band: &Band| matches!(band.ladder[0].method, Method::Scan);
            match bands.last_mut() {
                // The scan fits itself to each forward line, so such bands can share tiles.
                Some(last)
                    if !self.cells.reversed
                        && is_scan(last)
                        && is_scan(&band)
                        && last.parts == band.parts =>
                {
                    (last.offsets.end, last.lines.end) = (band.offsets.end, band.lines.end);
                    last.ladder[0].cost += band.ladder[0].cost;
                }
                _ => bands.push(band),
            }
        }
        bands
    }

    fn band(&self, offsets: Range<usize>) -> Band {
        let arm = self.rule.least_arm(offsets.start);
        let mismatches = self.rule.mismatches;
        let plan = |parts| {
            let deep = self.cells.reversed && mismatches > 0 && Option::is_some(&parts);
            let lines = offsets.start..offsets.end + if deep { 2 * arm } else { 0 };
            let (offsets, ladder) = (offsets.clone(), Vec::new());
            let mut band = Band { offsets, lines, arm, parts, ladder, task_len: 0, p: self.p };
            band.ladder = self.ladder(&band);
            band.task_len = self.task_len(&band);
            band
        };
        if mismatches == 0 {
            return plan(Some(1));
        }
        let counting = plan(None);
        if arm <= mismatches || self.tuning.engine == Some(Engine::Scan) && self.is_low(arm) {
            return counting;
        }
        let by_parts = plan(Some(mismatches + 1));
        let rows = by_parts.lines.len() as f64 * power(self.p, by_parts.run()) * self.row_cost();
        let is_cheaper = by_parts.ladder[0].cost + rows < counting.ladder[0].cost;
        if is_cheaper || self.tuning.engine.is_some() { by_parts } else { counting }
    }

    /// Walking the rows around one exact run.
    fn row_cost(&self) -> f64 {
        VISIT * (1 + self.rule.mismatches) as f64
    }

    /// Whether a band is near enough to the least arm for a forced scan to apply.
    fn is_low(&self, arm: usize) -> bool {
        arm < 2 * self.rule.min_arm + 512
    }

    fn ladder(&self, band: &Band) -> Vec<Step> {
        let scan = self.scan(band);
        let forced = self.tuning.engine;
        // No other engine is worth its start on a short text.
        let is_short = self.cells.len() < 1024 && forced.is_none();
        if band.parts.is_none() || is_short || forced == Some(Engine::Scan) && self.is_low(band.arm)
        {
            return vec![scan];
        }
        let mut ladder: Vec<Step> = self.probe(band).into_iter().chain(self.seeds(band)).collect();
        let first = ladder.iter().position(|step| match (&step.method, forced) {
            (Method::Probe, Some(Engine::Probe)) | (Method::Seed(_), Some(Engine::Seed)) => true,
            (Method::Seed(seeds), Some(Engine::Index)) => seeds.len == band.run(),
            _ => false,
        });
        let cheapest = (0..ladder.len()).min_by(|&a, &b| ladder[a].cost.total_cmp(&ladder[b].cost));
        match first.or(cheapest.filter(|&step| ladder[step].cost < scan.cost)) {
            Some(first) => ladder.split_off(first),
            None => vec![scan],
        }
    }

    fn scan(&self, band: &Band) -> Step {
        let planes = match self.cells.relation {
            Relation::Equal => self.cells.planes.len() as f64 / 2.0,
            Relation::Overlap => 2.0,
        };
        let lines = band.lines.len() as f64;
        let pass = scan::Pass::new(band.arm / band.parts.unwrap_or(1), band, self.rule.mismatches);
        let visits = match pass {
            scan::Pass::Counting { len, most } => {
                chance::of_row(len, most, self.p) * self.row_cost()
            }
            _ => 0.0,
        };
        // A forward band mostly joins the tiles of the band before it.
        let tiles = if self.cells.reversed { 0.25 } else { 0.0 } + 0.0002 * lines;
        let cost = planes * (tiles + lines * pass.cells_per_cell() * 0.0065) + lines * visits;
        Step { method: Method::Scan, cost }
    }

    fn probe(&self, band: &Band) -> Option<Step> {
        let stride = probe::stride(band.run())?;
        let window = band.window(stride, self.cells.reversed).len() as f64;
        let (p, vector) = match self.cells.relation {
            Relation::Equal => (self.p.max(0.25), 14.0),
            Relation::Overlap => (self.p, 30.0),
        };
        let anchor = 160.0 + window * (vector / 512.0 + power(p, probe::LEN) * 3.0 * VISIT);
        Some(Step { method: Method::Probe, cost: anchor / stride as f64 })
    }

    /// The cheapest sampled seeds. Then sampled seeds of most of the run, which are rare
    /// even in a word with few short factors. Last, seeds of the whole run.
    fn seeds(&self, band: &Band) -> Vec<Step> {
        let Some(planes) = &self.cells.necessary else { return Vec::new() };
        let p = if planes.len() == 1 { 0.5 } else { self.p };
        let run = band.run();
        let step = |len: usize| {
            let span = run - len + 1;
            let spacing = ((span as f64 * ENTRY / LOOKUP).sqrt() as usize).clamp(1, span);
            let stride = span / spacing * spacing;
            let window = band.window(stride, self.cells.reversed).len() as f64;
            // Real sequences repeat far more often than random ones, the more so for short seeds.
            let collision = power(p, len) + 3e-5 * power(0.87, len);
            let mut cost = (spacing as f64 * LOOKUP + window * collision * VISIT) / stride as f64
                + if spacing < 256 { ENTRY } else { 4.0 * ENTRY } / spacing as f64;
            if seed::slide(len, &self.tuning) {
                let lefts = if stride == 1 { 1 } else { spacing + len / 64 };
                cost += SLIDE * (lefts as f64 / stride as f64 + 1.0 / spacing.min(64) as f64);
            }
            Step {
                method: Method::Seed(Seeds::new(len, spacing, stride, self.shares_index(band))),
                cost,
            }
        };
        let short = (1..run.min(65)).filter(|&len| len < 24 || len % 8 == 0);
        let short = short.map(|len| (step(len).cost, len)).min_by(|a, b| a.0.total_cmp(&b.0));
        let long = run - run / 3;
        let mut lens: Vec<usize> = short.into_iter().map(|(_, len)| len).collect();
        lens.extend((long < run && lens.iter().all(|&short| long >= 2 * short)).then_some(long));
        let whole = step(run);
        let ceiling = if band.lines.len() > self.tuning.chunk { WIDE_CEILING } else { CEILING };
        lens.into_iter()
            .map(step)
            .chain([Step { cost: whole.cost.min(ceiling), ..whole }])
            .collect()
    }

    /// Whether the window is so wide that all tasks should use one index of seeds.
    fn shares_index(&self, band: &Band) -> bool {
        band.lines.len() > self.tuning.chunk.max(self.cells.len() / 8)
    }

    fn task_len(&self, band: &Band) -> usize {
        let hits =
            band.offsets.len() as f64 * chance::of_row(band.arm, self.rule.mismatches, self.p);
        let chunk = self.tuning.chunk;
        let for_memory = ((chunk as f64 / hits) as usize).clamp(chunk.min(256), chunk);
        let least = match band.ladder[0].method {
            Method::Scan => 0,
            Method::Seed(_) if !self.shares_index(band) => {
                (8 * band.run()).max(2 * band.lines.len())
            }
            _ => 8 * band.run(),
        };
        if least > for_memory { least.next_power_of_two() } else { for_memory }
    }
}

fn power(p: f64, len: usize) -> f64 {
    p.powi(len.min(10_000) as i32)
}

/// What a search is expected to cost.
pub(crate) fn cycles_per_letter(search: &Search) -> f64 {
    search.bands.iter().map(|band| band.ladder[0].cost).sum()
}
