//! Painting strokes onto positions (Lemma 4).
//!
//! Each task trims its long strokes to where they are on top, and groups what is short
//! by the block in which it starts. Only the pieces that are still long meet in one sweep.

use std::{cmp::Reverse, ops::Range};

use super::{
    Values,
    segments::{Stroke, Strokes},
    sweep::sweep,
};
use crate::{
    Result,
    machine::{self, Control},
    stretch::{Search, Stretch, UNLIMITED},
};

/// Longer strokes are first trimmed to where they are on top.
const SHORT: usize = 256;
/// The positions whose strokes are painted together, in the L1 cache.
const BLOCK: usize = 1 << 13;

/// The strokes of one table.
#[derive(Default)]
pub(crate) struct Canvas {
    coats: Vec<Coat>,
}

impl Canvas {
    /// The stretches of `searches`, or `None` if one of them finds more than `most`.
    pub fn of_searches(
        searches: &[Search],
        most: usize,
        control: &Control,
    ) -> Result<Option<Self>> {
        let slope = if searches.iter().any(Search::is_reversed) { 2 } else { 1 };
        let (level, falling) = (Brush::level(control), Brush::falling(slope, control));
        let mut layers = Vec::new();
        for search in searches {
            let found = search.digest(most, |rule, found| {
                let strokes = Strokes::of(rule, found);
                (level.layer(strokes.level), falling.layer(strokes.falling))
            })?;
            let Some(found) = found else { return Ok(None) };
            layers.extend(found);
        }
        let layers: (Vec<_>, Vec<_>) = layers.into_iter().unzip();
        Ok(Some(Self { coats: vec![level.coat(layers.0), falling.coat(layers.1)] }))
    }

    /// The level strokes that `stroke` makes of all stretches of a search.
    pub fn of_level(
        search: &Search,
        stroke: impl Fn(Stretch) -> Stroke + Sync,
        control: &Control,
    ) -> Result<Self> {
        let brush = Brush::level(control);
        let layers = search
            .digest(UNLIMITED, |_, found| brush.layer(found.into_iter().map(&stroke).collect()))?;
        Ok(Self { coats: vec![brush.coat(layers.unwrap_or_default())] })
    }

    /// Raises `values`, those of `range`, to the best offer at each position. Of
    /// equal arms, the one with the smaller gap wins.
    pub fn paint(&self, range: Range<usize>, values: &mut Values) {
        for Coat { brush, lists, groups } in &self.coats {
            let before = |at: usize| groups.partition_point(|group| group.start < at);
            let earliest =
                range.start.saturating_sub((1 << brush.block_bits) + brush.short as usize);
            for group in &groups[before(earliest)..before(range.end)] {
                brush.paint(&lists[group.list][group.strokes.clone()], &range, values);
            }
        }
    }
}

/// Short strokes, all level or all falling.
struct Coat {
    brush: Brush,
    lists: Vec<Vec<Stroke>>,
    /// In the order of their starts.
    groups: Vec<Group>,
}

/// The strokes of one list that start in one block.
struct Group {
    /// Where the block starts.
    start: usize,
    list: usize,
    strokes: Range<usize>,
}

/// The strokes of one task.
struct Layer {
    /// In the order of their blocks.
    short: Vec<Stroke>,
    long: Vec<Stroke>,
}

/// How the strokes of one coat are kept and painted.
#[derive(Clone, Copy)]
struct Brush {
    /// How much the arm falls at each step, and how much the gap grows.
    fall: u32,
    slope: u32,
    short: u32,
    block_bits: u32,
}

impl Brush {
    fn level(control: &Control) -> Self {
        Self { fall: 0, ..Self::falling(0, control) }
    }

    fn falling(slope: u32, control: &Control) -> Self {
        let short = control.tuning.scaled(SHORT, 2) as u32;
        Self { fall: 1, slope, short, block_bits: control.tuning.scaled(BLOCK, 4).ilog2() }
    }

    fn block(self, stroke: &Stroke) -> u32 {
        stroke.start >> self.block_bits
    }

    fn layer(self, mut short: Vec<Stroke>) -> Layer {
        let is_long = |stroke: &Stroke| stroke.end - stroke.start > self.short;
        let (all, mut long) =
            (short.extract_if(.., |stroke| is_long(stroke)).collect(), Vec::new());
        sweep(all, self.slope, |piece| {
            if is_long(&piece) { &mut long } else { &mut short }.push(piece)
        });
        short.sort_unstable_by_key(|stroke| self.block(stroke));
        short.shrink_to_fit();
        Layer { short, long }
    }

    fn coat(self, layers: Vec<Layer>) -> Coat {
        let (mut lists, long): (Vec<_>, Vec<_>) =
            layers.into_iter().map(|layer| (layer.short, layer.long)).unzip();
        let mut cut = Vec::new();
        sweep(long.into_iter().flatten().collect(), self.slope, |piece| {
            cut.extend((piece.start..piece.end).step_by(self.short as usize).map(|start| Stroke {
                start,
                end: piece.end.min(start.saturating_add(self.short)),
                gap: piece.gap + self.slope * (start - piece.start),
                ..piece
            }));
        });
        lists.push(cut);
        let mut groups = Vec::new();
        for (list, strokes) in lists.iter().enumerate() {
            let mut at = 0;
            while let Some(block) = strokes.get(at).map(|stroke| self.block(stroke)) {
                let end = at + strokes[at..].partition_point(|stroke| self.block(stroke) == block);
                groups.push(Group {
                    start: (block as usize) << self.block_bits,
                    list,
                    strokes: at..end,
                });
                at = end;
            }
        }
        machine::sort_by_key(&mut groups, |group| group.start);
        Coat { brush: self, lists, groups }
    }

    fn paint(self, strokes: &[Stroke], range: &Range<usize>, values: &mut Values) {
        let Self { fall, slope, .. } = self;
        for stroke in strokes {
            let positions = stroke.start.max(range.start as u32)..stroke.end.min(range.end as u32);
            if positions.is_empty() {
                continue;
            }
            let at = positions.start as usize - range.start;
            let arm_at = |position| stroke.top - (position & fall.wrapping_neg());
            let arms = values.arms[at..][..positions.len()].iter_mut().zip(positions);
            if values.gaps.is_empty() {
                arms.for_each(|(arm, position)| *arm = arm_at(position).max(*arm));
                continue;
            }
            for ((arm, position), gap) in arms.zip(&mut values.gaps[at..]) {
                let offer =
                    (arm_at(position), Reverse(stroke.gap + slope * (position - stroke.start)));
                (*arm, Reverse(*gap)) = offer.max((*arm, Reverse(*gap)));
            }
        }
    }
}
