//! What to search for.

use std::{ops::ControlFlow, sync::Arc};

use crate::{
    Hit, Kind, LetterMap, Ratio, Result, Sequence, Table,
    unstable::{self, Control, items},
};

/// Which pairs of arms to look for.
///
/// A *pair* is a left arm, a gap and a right arm, side by side. The arms have
/// the same length and never overlap. A pair is *allowed* if it is of a chosen
/// [`Kind`] and meets every condition set here.
///
/// Each setter stands for the command-line flag of the same name. Conditions
/// that do not go together are reported by the search, as
/// [`ErrorKind::Usage`](crate::ErrorKind::Usage).
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Query {
    pub(crate) kinds: Option<Vec<Kind>>,
    pub(crate) min_arm: Option<usize>,
    pub(crate) min_gap: usize,
    pub(crate) max_gap: Option<usize>,
    pub(crate) alpha: Option<Ratio>,
    pub(crate) min_gaps: Option<Arc<Vec<u32>>>,
    pub(crate) map: Option<LetterMap>,
    pub(crate) mismatches: usize,
    pub(crate) iupac: bool,
    pub(crate) wobble: bool,
    pub(crate) no_nested: bool,
}

impl Query {
    /// The query with every default.
    pub fn new() -> Self {
        Self::default()
    }

    /// The kind of pair. The default is [`Kind::Inverted`] for DNA or with a
    /// [`map`](Self::map), and otherwise [`Kind::Direct`].
    pub fn kind(self, kind: Kind) -> Self {
        self.kinds([kind])
    }

    /// Several kinds at once, for [`find`](Self::find) and [`longest`](Self::longest).
    pub fn kinds(self, kinds: impl IntoIterator<Item = Kind>) -> Self {
        let mut kinds: Vec<Kind> = kinds.into_iter().collect();
        kinds.sort();
        kinds.dedup();
        Self { kinds: Some(kinds), ..self }
    }

    /// The least arm. The default is 10 for [`find`](Self::find), and otherwise 1.
    pub fn min_arm(self, letters: usize) -> Self {
        Self { min_arm: Some(letters), ..self }
    }

    /// The least gap. The default is 0.
    pub fn min_gap(self, letters: usize) -> Self {
        Self { min_gap: letters, ..self }
    }

    /// The greatest gap, or `usize::MAX` for none. The default is 100, and none
    /// with [`alpha`](Self::alpha) or [`min_gaps`](Self::min_gaps).
    pub fn max_gap(self, letters: usize) -> Self {
        Self { max_gap: Some(letters), ..self }
    }

    /// Allows only pairs with arm + gap ≤ `alpha` × arm. Alpha is at least 1.
    pub fn alpha(self, alpha: Ratio) -> Self {
        Self { alpha: Some(alpha), ..self }
    }

    /// A least gap for each position, which holds for the pairs whose right arm
    /// starts there. It goes with tables and [`longest`](Self::longest), but not
    /// with alpha or a greatest gap.
    pub fn min_gaps(self, gaps: Vec<u32>) -> Self {
        Self { min_gaps: Some(Arc::new(gaps)), ..self }
    }

    /// The bijection behind [`Kind::Inverted`] and [`Kind::Complement`], for
    /// every alphabet but DNA.
    pub fn map(self, map: LetterMap) -> Self {
        Self { map: Some(map), ..self }
    }

    /// Lets the arms of a hit differ in this many places, though not in their
    /// first or last. For [`find`](Self::find).
    pub fn mismatches(self, most: usize) -> Self {
        Self { mismatches: most, ..self }
    }

    /// Lets two IUPAC codes match when some bases that they stand for do. For
    /// [`find`](Self::find) on DNA.
    pub fn iupac(self, on: bool) -> Self {
        Self { iupac: on, ..self }
    }

    /// Lets G pair with T or U too. For [`find`](Self::find) on DNA, with
    /// [`Kind::Inverted`] and [`Kind::Complement`].
    pub fn wobble(self, on: bool) -> Self {
        Self { wobble: on, ..self }
    }

    /// Drops each hit whose two arms lie within the two arms of another hit of
    /// its kind. For [`find`](Self::find).
    pub fn no_nested(self, on: bool) -> Self {
        Self { no_nested: on, ..self }
    }

    /// All hits, sorted by start, end, arm and kind.
    ///
    /// Arms that can slide along each other, letter by matching letter, form one
    /// *stretch*. Each stretch gives its longest pair that keeps the least gap,
    /// the leftmost if there are several. That pair is a *hit* if it is allowed.
    ///
    /// With exact arms this takes O(*n* log *n* + hits) expected time for any gap
    /// window, and O(α*n* log *n*) with alpha.
    ///
    /// ```
    /// use armspan::{Query, Sequence};
    ///
    /// let hits = Query::new().min_arm(4).find(Sequence::dna("GGATCAAAGATCC"))?;
    /// assert_eq!(hits.len(), 1);
    /// assert_eq!((hits[0].left(), hits[0].gap(), hits[0].right()), (0..5, 3, 8..13));
    /// # Ok::<(), armspan::Error>(())
    /// ```
    pub fn find(&self, sequence: Sequence<'_>) -> Result<Vec<Hit>> {
        let mut hits = Vec::new();
        unstable::find(self, &[sequence], &Control::default(), items, append_to(&mut hits))?;
        Ok(hits)
    }

    /// Hands the hits of [`find`](Self::find) to `take`, in order and some
    /// thousands at a time, for results too large to hold. If `take` breaks, the
    /// search ends with [`ErrorKind::Stopped`](crate::ErrorKind::Stopped).
    ///
    /// ```
    /// use std::ops::ControlFlow;
    /// use armspan::{Kind, Query, Sequence};
    ///
    /// let mut count = 0;
    /// let query = Query::new().kind(Kind::Direct).min_arm(2);
    /// query.find_streaming(Sequence::dna("ACACACAC"), |hits| {
    ///     count += hits.len();
    ///     ControlFlow::Continue(())
    /// })?;
    /// assert_eq!(count, 3);
    /// # Ok::<(), armspan::Error>(())
    /// ```
    pub fn find_streaming(
        &self,
        sequence: Sequence<'_>,
        mut take: impl FnMut(&[Hit]) -> ControlFlow<()> + Send,
    ) -> Result<()> {
        unstable::find(self, &[sequence], &Control::default(), items, |hits| take(&hits))
    }

    /// For each kind that has one, the allowed pair with the longest arm. Ties go
    /// to the smallest end, then to the smallest gap. The pairs are sorted as hits.
    ///
    /// This takes at most the time and memory of the [`table`](Self::table).
    ///
    /// ```
    /// use armspan::{Kind, Query, Sequence};
    ///
    /// let longest = Query::new().kind(Kind::Mirror).longest(Sequence::text("step on no pets"))?;
    /// assert_eq!((longest[0].arm(), longest[0].gap()), (7, 1));
    /// # Ok::<(), armspan::Error>(())
    /// ```
    pub fn longest(&self, sequence: Sequence<'_>) -> Result<Vec<Hit>> {
        let mut hits = Vec::new();
        unstable::longest(self, &[sequence], &Control::default(), items, append_to(&mut hits))?;
        Ok(hits)
    }

    /// For each position, the longest arm of an allowed pair whose right arm
    /// starts there, or 0. These are the paper's arrays: LPF and LPrF with their
    /// gap rules (Problems 1 and 2), and LRep and LPal (Problem 3).
    ///
    /// This takes O(*n* log *n*) expected time for any gap window and with
    /// [`min_gaps`](Self::min_gaps), and O(α*n* log *n*) with alpha.
    ///
    /// ```
    /// use armspan::{Query, Sequence};
    ///
    /// let table = Query::new().min_gap(1).max_gap(2).table(Sequence::text("abaababa"))?;
    /// assert_eq!(table, [0, 0, 1, 2, 2, 3, 1, 1]);
    /// # Ok::<(), armspan::Error>(())
    /// ```
    pub fn table(&self, sequence: Sequence<'_>) -> Result<Vec<u32>> {
        Ok(self.tabulate(sequence, false)?.arms)
    }

    /// The [`table`](Self::table), with a gap for each value that tells where its
    /// left arm is. These are the paper's *B* arrays.
    ///
    /// ```
    /// use armspan::{Query, Sequence};
    ///
    /// let table = Query::new().table_with_gaps(Sequence::text("abc--abc"))?;
    /// assert_eq!((table.arms()[5], table.gaps()[5]), (3, 2));
    /// assert_eq!(table.left_arm(5), Some(0..3));
    /// # Ok::<(), armspan::Error>(())
    /// ```
    pub fn table_with_gaps(&self, sequence: Sequence<'_>) -> Result<Table> {
        self.tabulate(sequence, true)
    }

    fn tabulate(&self, sequence: Sequence<'_>, with_gaps: bool) -> Result<Table> {
        let (arms, gaps) = unstable::collect_table(sequence.len(), with_gaps, |store| {
            unstable::table(self, with_gaps, &[sequence], &Control::default(), store, keep_going)
        })?;
        Ok(Table { arms, gaps })
    }
}

/// A sink that gathers all items.
pub(crate) fn append_to<T>(all: &mut Vec<T>) -> impl FnMut(Vec<T>) -> ControlFlow<()> {
    |mut items| {
        all.append(&mut items);
        ControlFlow::Continue(())
    }
}

/// A sink for results that were stored as they were made.
pub(crate) fn keep_going((): ()) -> ControlFlow<()> {
    ControlFlow::Continue(())
}
