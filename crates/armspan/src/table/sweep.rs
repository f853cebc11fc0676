//! Trimming strokes to where they are on top, by one sweep from left to right.

use std::{
    cmp::Reverse,
    collections::{BinaryHeap, binary_heap::PeekMut},
};

use super::segments::Stroke;

/// A stroke that has begun. Of two, the greater is on top wherever both are.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Begun {
    top: u32,
    /// The gap that it would have at position 0.
    gap: Reverse<i64>,
    end: u32,
}

impl Begun {
    /// Whether `other` can never again be seen.
    fn hides(&self, other: &Self) -> bool {
        self >= other && self.end >= other.end
    }
}

/// Hands `keep`, from left to right, each piece of a stroke that is on top. The
/// strokes are all level or all falling, and their gaps grow by `slope` at each step.
pub(super) fn sweep(mut strokes: Vec<Stroke>, slope: u32, mut keep: impl FnMut(Stroke)) {
    strokes.sort_unstable_by_key(|stroke| stroke.start);
    let mut strokes = strokes.into_iter().peekable();
    let growth = |position: u32| i64::from(slope) * i64::from(position);
    let mut keep = |(start, Begun { top, gap, end })| {
        keep(Stroke { start, end, top, gap: (gap.0 + growth(start)) as u32 });
    };
    let mut begun = BinaryHeap::<Begun>::new();
    let (mut at, mut kept, mut piece) = (0, 0, None::<(u32, Begun)>);
    loop {
        while let Some(Stroke { start, end, top, gap }) = strokes.next_if(|next| next.start <= at) {
            let new = Begun { top, gap: Reverse(i64::from(gap) - growth(start)), end };
            begun.peek_mut().filter(|best| new.hides(best)).map(PeekMut::pop);
            if !begun.peek().is_some_and(|best| best.hides(&new)) {
                begun.push(new);
            }
        }
        // Strokes that end beneath others are cleared away now and then.
        if begun.len() > 2 * kept + 64 {
            begun.retain(|stroke| stroke.end > at);
            kept = begun.len();
        }
        while begun.peek().is_some_and(|best| best.end <= at) {
            begun.pop();
        }
        let next = strokes.peek().map(|stroke| stroke.start);
        let Some(&best) = begun.peek() else {
            let Some(next) = next else { break };
            at = next;
            continue;
        };
        let end = best.end.min(next.unwrap_or(u32::MAX));
        match &mut piece {
            Some((_, last)) if *last == Begun { end: at, ..best } => last.end = end,
            _ => piece.replace((at, Begun { end, ..best })).into_iter().for_each(&mut keep),
        }
        at = end;
    }
    piece.into_iter().for_each(keep);
}
