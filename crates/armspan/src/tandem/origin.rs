//! The search of a circular record, which is opened where no array is and searched as a linear one.

use std::{iter::once, ops::Range, slice};

use super::{letters::CodedRecord, linear::ArraySearch};
use crate::{
    model::{Matching, Result, Sequence, Step, TandemArray},
    text::Text,
};

/// The letters on either side of the origin among which a place to open the circle is sought first.
const FIRST_REACH: usize = 1 << 15;

struct CodedCircle<'a> {
    record: Sequence<'a>,
    coded: CodedRecord<'a>,
}

impl ArraySearch<'_> {
    /// The arrays of a circular record, in order. Each starts below its length, and is no longer.
    pub fn circular(&self, record: Sequence) -> Result<Vec<TandemArray>> {
        let (len, circle) =
            (record.len(), &CodedCircle { record, coded: CodedRecord::new(&record)? });
        if len < self.criteria.min_len() {
            // A wrong letter is still an error.
            return Text::new(&[record], 0, &Matching::PLAIN, self.control).map(|_| Vec::new());
        }
        let search = Self { criteria: self.criteria.within(len), ..*self };
        let cut = search.opening(circle)?;
        let mut arrays = search.window(circle, cut..cut + len)?;

        // A perfect array across the cut was missed only if it is short on both sides.
        let reach =
            search.criteria.min_len().saturating_add(2 * search.criteria.max_period).min(len);
        let (perfect, mut seam) =
            (Self { max_seeded: 0, ..search }, cut + len - reach..cut + len + reach);
        if arrays.is_empty() && seam.len() > len {
            // Here the seam meets itself, so one array must come first.
            let Some(mut array) = perfect.window(circle, seam)?.into_iter().next() else {
                return Ok(arrays);
            };
            array.end = array.end.min(array.start + len as u32);
            array.score =
                u64::from(array.end - array.start) * self.criteria.scores.matched.unsigned_abs();
            array.path = [(Step::Match, array.end - array.start)].into();
            seam = array.end()..array.start() + len;
            arrays.push(array);
        }
        if let (Some(first), Some(last)) = (arrays.first(), arrays.last()) {
            seam = seam.start.max(last.end())..seam.end.min(first.start() + len);
        }
        arrays.extend(perfect.window(circle, seam)?);
        for array in &mut arrays {
            let laps = array.start - array.start % len as u32;
            (array.start, array.end) = (array.start - laps, array.end - laps);
        }
        arrays.sort_by_key(|array| array.start);
        Ok(arrays)
    }

    /// The middle of the longest stretch between arrays near the origin, or else the origin.
    fn opening(&self, circle: &CodedCircle) -> Result<usize> {
        let len = circle.record.len();
        let mut reach = FIRST_REACH.max(self.criteria.max_period.saturating_mul(8));
        loop {
            reach = reach.min(len);
            let arrays = self.window(circle, len - reach..len + reach)?;
            // Towards its ends, the window may cut an array so that it is not seen.
            let inner = len - reach / 2..len + reach.div_ceil(2);
            let starts = once(0).chain(arrays.iter().map(TandemArray::end));
            let ends = arrays.iter().map(TandemArray::start).chain(once(usize::MAX));
            let gaps =
                starts.zip(ends).map(|(start, end)| start.max(inner.start)..end.min(inner.end));
            match gaps.filter(|gap| gap.start <= gap.end).max_by_key(Range::len) {
                Some(gap) => return Ok(gap.start.midpoint(gap.end) % len),
                None if reach == len => return Ok(0),
                None => reach = reach.saturating_mul(8),
            }
        }
    }

    /// The arrays among some positions of the circle, taken as a linear sequence. They reach at
    /// least to the end of the first turn.
    fn window(&self, circle: &CodedCircle, range: Range<usize>) -> Result<Vec<TandemArray>> {
        if range.len() < self.criteria.min_len() {
            return Ok(Vec::new());
        }
        let text = Text::unrolled(circle.record, range.end, &[], &Matching::PLAIN, self.control)?;
        let text = text.without_first(range.start);
        let arrays = self.in_text(slice::from_ref(&circle.coded), range.start, &text, |_| ())?;
        Ok(arrays.into_iter().map(|(_, array)| array).collect())
    }
}
