//! `longest`: the best pair of each record (Theorems 3, 6, 7 and 8).

use std::{cmp::Reverse, iter::successors, ops::Range};

use crate::{
    machine::{self, Control},
    matches::{Plan, cost},
    model::{Hit, Result, Rule, first_where},
    table::{Tabulator, shortest_gap},
    text::Cells,
};

/// The last minimum arms to try before the whole table. A real sequence mostly has a pair
/// this long, and long pairs are quick to find.
pub(crate) const LONG_ARMS: [usize; 3] = [2048, 128, 24];
/// Longer arms are tried first, each this many times the next. A repetitive word has
/// few pairs near its longest, and too many far below it.
pub(crate) const LEAP: usize = 16;
/// So many bisections narrow a leap to a hundredth.
const BISECTIONS: usize = 8;

/// The longest allowed pair of each record that has one, in order.
pub(crate) fn longest(
    cells: &Cells,
    rule: Rule,
    min_gaps: Option<&[u32]>,
    control: &Control,
) -> Result<Vec<Hit>> {
    let is_long = cells.text.layout.records() == 1 && cells.len() > control.tuning.chunk / 16;
    if is_long && min_gaps.is_none() && control.tuning.engine != Some(machine::Engine::Index) {
        match from_long_matches(cells, rule.within(cells.len()), control)? {
            TrialOutcome::Found(hit) => return Ok(vec![hit]),
            TrialOutcome::Nothing => return Ok(Vec::new()),
            TrialOutcome::TooMany | TrialOutcome::TooCostly => {}
        }
    }
    from_table(cells, rule, min_gaps, control)
}

enum TrialOutcome {
    Found(Hit),
    Nothing,
    /// The search met too many matches or candidates.
    TooMany,
    /// It was not worth starting.
    TooCostly,
}

/// Searches for ever shorter arms, as long as that is much cheaper than the table.
fn from_long_matches(cells: &Cells, rule: Rule, control: &Control) -> Result<TrialOutcome> {
    let last = LONG_ARMS.map(|arm| control.tuning.scaled(arm, arm.ilog2() as usize / 2));
    let first = successors(Some(cells.len() / 3), |arm| Some(arm / LEAP));
    let (mut offsets, mut too_long) = (rule.offsets(cells.len()), cells.len() / 2 + 1);
    for arm in first.take_while(|&arm| arm > 2 * last[0]).chain(last) {
        let is_long = arm >= last[0];
        match best_hit(cells, rule.with_arms_from(arm), offsets.clone(), is_long, control)? {
            TrialOutcome::Nothing => too_long = arm,
            TrialOutcome::TooMany if is_long => {
                return bisect(cells, rule, offsets, arm..too_long, control);
            }
            // Over two letters, the longest pair may lie between the last two tries.
            TrialOutcome::TooCostly if arm == last[2] => {
                return bisect(cells, rule, offsets, arm..too_long, control);
            }
            other => return Ok(other),
        }
        // Where the rule itself asks for that arm, there is no more to find.
        offsets.end = first_where(offsets.clone(), |offset| rule.min_arm_at(offset) >= arm);
        if offsets.is_empty() {
            return Ok(TrialOutcome::Nothing);
        }
    }
    Ok(TrialOutcome::TooCostly)
}

/// Looks for a minimum arm that leaves a few pairs, between one with too many and one with none.
fn bisect(
    cells: &Cells,
    rule: Rule,
    offsets: Range<usize>,
    mut arms: Range<usize>,
    control: &Control,
) -> Result<TrialOutcome> {
    for _ in 0..BISECTIONS {
        let arm = (arms.start as u64 * arms.end as u64).isqrt() as usize;
        match best_hit(cells, rule.with_arms_from(arm), offsets.clone(), true, control)? {
            TrialOutcome::Nothing => arms.end = arm,
            TrialOutcome::TooMany | TrialOutcome::TooCostly => arms.start = arm,
            found => return Ok(found),
        }
        if arms.len() <= 1 {
            break;
        }
    }
    Ok(match best_hit(cells, rule.with_arms_from(arms.start), offsets, false, control)? {
        // There were too many candidates, and shorter arms have not been tried.
        TrialOutcome::Nothing => TrialOutcome::TooMany,
        other => other,
    })
}

/// The longest allowed pair is the hit of its maximal match. A try that `can_bisect` gives up early.
fn best_hit(
    cells: &Cells,
    rule: Rule,
    offsets: Range<usize>,
    can_bisect: bool,
    control: &Control,
) -> Result<TrialOutcome> {
    let rank = |hit: &Hit| (hit.arm, Reverse(hit.end), hit.start);
    let plan = Plan::at_offsets(cells, rule, offsets, control).on_trial();
    if plan.cycles_per_letter() > cost::TRIAL {
        return Ok(TrialOutcome::TooCostly);
    }
    let max_matches =
        cells.len() / cost::LETTERS_PER_MATCH / if can_bisect { BISECTIONS } else { 1 };
    let best = plan.digest(max_matches, |rule, matches| {
        matches.iter().map(|found| rule.hit(found)).max_by_key(rank)
    })?;
    Ok(best.map_or(TrialOutcome::TooMany, |best| {
        best.into_iter()
            .flatten()
            .max_by_key(rank)
            .map_or(TrialOutcome::Nothing, TrialOutcome::Found)
    }))
}

fn from_table(
    cells: &Cells,
    rule: Rule,
    min_gaps: Option<&[u32]>,
    control: &Control,
) -> Result<Vec<Hit>> {
    let table = Tabulator::new(cells, rule, min_gaps, false, control)?;
    let peaks_of = |range: Range<usize>, arms: Vec<u32>| {
        let peaks = cells.text.layout.parts(range.clone()).filter_map(|(record, part)| {
            let arms = &arms[part.start - range.start..part.end - range.start];
            let arm = *arms.iter().max().filter(|&&arm| arm > 0)?;
            Some((record, arm, part.start + arms.iter().position(|&other| other == arm)?))
        });
        peaks.collect::<Vec<_>>()
    };
    let mut peaks = Vec::new();
    table.read(|ranges, values| {
        let found = machine::map(ranges.to_vec(), |range| {
            Ok(peaks_of(range.clone(), values(range)?.arms))
        })?;
        peaks.extend(found.concat());
        Ok(())
    })?;
    let hits = peaks.chunk_by(|a, b| a.0 == b.0).filter_map(|peaks| {
        let &(_, arm, right) = peaks.iter().min_by_key(|peak| Reverse(peak.1))?;
        let min_gap = rule.min_gap.max(min_gaps.map_or(0, |gaps| gaps[right] as usize));
        let gap = shortest_gap(cells, right, arm as usize, min_gap) as u32;
        let (start, end) = (right as u32 - gap - arm, right as u32 + arm);
        Some(Hit { start, end, arm, kind: rule.kind, mismatches: 0 })
    });
    Ok(hits.collect())
}
