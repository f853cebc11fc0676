//! A run, as reported.

/// A maximal repetition: a factor at least twice as long as its smallest period,
/// which cannot be extended either way with that period. Runs sort by start and end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Run {
    pub(crate) start: u32,
    pub(crate) end: u32,
    pub(crate) period: u32,
}

impl Run {
    /// The position of the first letter.
    #[inline]
    pub fn start(&self) -> usize {
        self.start as usize
    }

    /// One past the position of the last letter.
    #[inline]
    pub fn end(&self) -> usize {
        self.end as usize
    }

    /// The smallest period.
    #[inline]
    pub fn period(&self) -> usize {
        self.period as usize
    }

    /// The length divided by the period, at least 2.
    #[inline]
    pub fn exponent(&self) -> f64 {
        f64::from(self.end - self.start) / f64::from(self.period)
    }
}
