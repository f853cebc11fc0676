//! What is drawn of a row.

use std::ops::Range;

use armspan::{Kind, Significance};

use super::figure::Color;
use crate::{
    color,
    schema::{Column, Extras, Field, Row},
};

/// A row with a higher false discovery rate is no more than chance.
const MAX_FDR: f64 = 0.05;

/// What has a colour and a line in the legend.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Category {
    Arms(Kind),
    /// A tandem array: a row with a period, or an alignment whose arms overlap.
    Array,
    /// No more than chance, whatever its kind.
    Chance,
}

impl Category {
    pub const ALL: [Self; 6] = {
        let [a, b, c, d] = Kind::ALL;
        [Self::Arms(a), Self::Arms(b), Self::Arms(c), Self::Arms(d), Self::Array, Self::Chance]
    };

    /// Its place in [`ALL`](Self::ALL).
    pub fn index(self) -> usize {
        match self {
            Self::Arms(kind) => kind as usize,
            Self::Array => 4,
            Self::Chance => 5,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Arms(kind) => kind.name(),
            Self::Array => "tandem array",
            Self::Chance => "of these, pale with an fdr over 0.05",
        }
    }

    pub fn color(self) -> Color {
        match self {
            Self::Arms(kind) => color::of_kind(kind),
            Self::Array => color::ARRAY,
            Self::Chance => [205, 205, 205],
        }
    }

    pub fn is_reversed(self) -> bool {
        matches!(self, Self::Arms(kind) if kind.is_reversed())
    }
}

/// Two arms, or an array, both of whose arms are its span.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Repeat {
    pub(super) start: usize,
    pub(super) end: usize,
    pub(super) left_end: usize,
    pub(super) right_start: usize,
    /// Never [`Category::Chance`].
    pub(super) category: Category,
    pub(super) period: Option<usize>,
    /// In tenths of a percent, and 1,000 only if it is perfect.
    pub(super) identity: Option<u16>,
    pub(super) is_chance: bool,
}

impl Repeat {
    /// What is drawn of rows, each after the index of its record.
    pub fn all<T: Row>(rows: &[(usize, T)], shuffled: Option<&Significance>) -> Vec<(usize, Self)> {
        let is_chance = |index, row| shuffled.is_some_and(|all| all.fdr(index, row) > MAX_FDR);
        rows.iter().map(|(index, row)| (*index, Self::of(row, is_chance(*index, row)))).collect()
    }

    /// It is read from the columns, so that any row can be drawn.
    #[inline(always)]
    fn of<T: Row>(row: &T, is_chance: bool) -> Self {
        let Range { start, end } = row.span();
        let (mut left_end, mut right_start, mut period, mut identity) = (end, start, None, None);
        T::columns(
            Extras::default(),
            #[inline(always)]
            |Column { name, field, .. }| match (name, field) {
                ("left_end", Field::End(get)) => left_end = get(row),
                ("right_start", Field::Start(get)) => right_start = get(row),
                ("period", Field::Count(get)) => period = Some(get(row)),
                ("identity", Field::Percent(get)) => {
                    let [above, below] = get(row);
                    let tenths = (10.0 * above as f64 / below as f64).round() as u16;
                    identity = Some(tenths.min(999 + u16::from(above == 100 * below)));
                }
                _ => {}
            },
        );
        let kind = row.group().filter(|_| left_end <= right_start);
        let category = kind.map_or(Category::Array, Category::Arms);
        Self { start, end, left_end, right_start, category, period, identity, is_chance }
    }

    pub(super) fn arms(&self) -> [Range<usize>; 2] {
        [self.start..self.left_end, self.right_start..self.end]
    }

    pub(super) fn arm(&self) -> usize {
        (self.left_end - self.start).min(self.end - self.right_start)
    }

    /// What its height in the picture shows.
    pub(super) fn height(&self) -> usize {
        self.period.unwrap_or(self.arm())
    }

    /// Negative if the arms overlap.
    pub(super) fn gap(&self) -> i64 {
        self.right_start as i64 - self.left_end as i64
    }
}
