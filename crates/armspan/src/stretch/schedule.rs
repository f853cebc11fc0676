//! Streaming the results of searches in the order of their starts.
//!
//! Tasks run in waves from left to right. After each wave, the results that start
//! before anything a later task can find are final.
//!
//! A reversed pair is found at its inner end, and its start may be any distance
//! back. So results simply wait, until they are too many. Then one search ahead
//! finds all the long arms, and the rest start near where they are found.

use super::{Search, Stretch, Task, UNLIMITED, scan::TILE_OFFSETS};
use crate::{
    Result, machine,
    model::rule::Rule,
    stretch::sorted::{self as wave, Item, Wave},
};

/// The tasks for each thread in a wave. More waste less time at its end, and hold more results.
const WAVE: usize = 16;
/// The results that may wait before long arms are sought ahead.
const WAITING: usize = 1 << 21;
/// The arms that count as long.
const LONG: usize = 1 << 12;

/// Hands `emit` what `convert` makes of the stretches of `searches`, which are of
/// one text. Results with the same start come in the same wave.
pub(crate) fn in_waves<T: Item>(
    searches: &[Search],
    convert: impl Fn(&Rule, &Stretch) -> Option<T> + Sync,
    mut emit: impl FnMut(Wave<T>) -> Result<()>,
) -> Result<()> {
    let Search { cells, control, .. } = searches[0];
    let long = control.tuning.scaled(LONG, 3);
    let mut tasks: Vec<_> = searches
        .iter()
        .flat_map(|search| {
            search.tasks().into_iter().map(move |task| (search.earliest(&task, long), search, task))
        })
        .collect();
    tasks.sort_by_key(|task| task.0);
    let shortest = searches.iter().flat_map(|search| &search.bands).map(|band| band.task_len).min();
    let wave_len = WAVE * machine::width(tasks.len()) * shortest.unwrap_or(0);
    let sorted = |rule: &Rule, found: Vec<Stretch>| {
        let mut results = Vec::with_capacity(found.len());
        results.extend(found.iter().filter_map(|stretch| convert(rule, stretch)));
        wave::sort(&mut results);
        results
    };

    let mut lacks_long_arms = searches.iter().any(|search| search.cells.reversed);
    let (mut waiting, mut tasks, mut done, mut emitted) = (Vec::new(), tasks.as_slice(), 0, 0);
    loop {
        let end = tasks.first().map_or(0, |task| task.0 + wave_len);
        let wave;
        (wave, tasks) = tasks.split_at(tasks.partition_point(|task| task.0 < end));
        let lists = machine::map(wave.iter().collect(), |(_, search, task)| {
            let mut found = search.run(task, UNLIMITED)?.unwrap_or_default();
            if search.cells.reversed && !lacks_long_arms {
                found.retain(|stretch| (stretch.len as usize) < long);
            }
            Ok(sorted(&search.rule, found))
        })?;
        waiting.extend(lists.into_iter().filter(|list| !list.is_empty()));
        let count: usize = waiting.iter().map(Vec::len).sum();
        if lacks_long_arms && !tasks.is_empty() && count >= control.tuning.scaled(WAITING, 0) {
            lacks_long_arms = false;
            for search in searches.iter().filter(|search| search.cells.reversed) {
                let ahead = Search::new(search.cells, search.rule.with_arms_from(long), control);
                // One list, as every later wave looks into each.
                let mut all = ahead.digest(UNLIMITED, sorted)?.unwrap_or_default().concat();
                machine::sort_by_key(&mut all, Item::key);
                waiting.push(all);
            }
        }

        let end = tasks.first().map_or(cells.len(), |task| task.0);
        let letters = cells.text.layout.letters_before(end);
        control.advance(letters - std::mem::replace(&mut done, letters));
        if tasks.is_empty() || !lacks_long_arms {
            emit(Wave::new(&waiting, std::mem::replace(&mut emitted, end)..end))?;
            // A list is cut only when that halves it, so that no result is copied often.
            waiting.retain_mut(|list| {
                let later = wave::starting_in(list, end..usize::MAX);
                if 2 * later.len() <= list.len() {
                    *list = later.to_vec();
                }
                !list.is_empty()
            });
        }
        if tasks.is_empty() {
            return Ok(());
        }
    }
}

impl Search<'_> {
    /// The least start of a task's results, leaving aside reversed arms of `long` letters or more.
    fn earliest(&self, task: &Task, long: usize) -> usize {
        let back = match self.cells.reversed {
            true => long + self.control.tuning.scaled(TILE_OFFSETS, 7),
            false => self.rule.least_arm(self.bands[task.bands.end - 1].offsets.end - 1),
        };
        task.range.start.saturating_sub(back)
    }
}
