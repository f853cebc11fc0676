//! The columns of each kind of row. Every text format and the Python package take theirs from here.
//!
//! A new column is one more line in an `own_columns`. Users rely on the columns that there are, so it
//! goes last, with [`Role::Extra`], under a field of [`Extras`] that a new flag sets.

use std::{borrow::Cow, ops::Range};

use armspan::{
    Alignment, Excerpts, Hit, Kind, Run, Significance, Step, TandemArray, unstable::Located,
};

/// A result that is written as one row.
pub trait Row: Located {
    /// What one is called in counts.
    const NOUN: &str;

    /// Calls `each` with the columns after the record's name, in order. It is inlined into
    /// each format, whose loop over the columns is then as fast as one written out.
    #[inline(always)]
    #[expect(clippy::redundant_closure, reason = "a call through `&mut` might not be inlined")]
    fn columns(extras: Extras, mut each: impl FnMut(Column<Self>)) {
        Self::own_columns(
            extras,
            #[inline(always)]
            |column| each(column),
        );
        if extras.shuffles {
            let mut column = with_parts(each);
            column("evalue", Role::Extra, Field::Chance(|row, all, at| all.evalue(at, row)));
            column("fdr", Role::Extra, Field::Chance(|row, all, at| all.fdr(at, row)));
        }
    }

    /// The same, without those that shuffles add to rows of any type.
    fn own_columns(extras: Extras, each: impl FnMut(Column<Self>));

    /// What a summary's `longest` measures: its span, or the shorter arm of a row that has two.
    fn length(&self) -> usize {
        self.two_arms().map_or(self.span().len(), |[left, right]| left.len().min(right.len()))
    }

    /// Its left arm and its right one, if it has any.
    fn two_arms(&self) -> Option<[Range<usize>; 2]> {
        None
    }

    /// Whether the maximum distance may have cut it short. Such rows are counted apart.
    fn is_at_limit(&self) -> bool {
        false
    }
}

/// What is written only on request.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Extras {
    /// The letters of the arms and the spacer, or the motif and class of a run.
    pub letters: bool,
    /// So many letters on either side, and for a pair of arms their target site duplication.
    pub flank: Option<usize>,
    /// The CIGAR of an alignment.
    pub cigar: bool,
    /// The target site duplication that has set the ends of an alignment.
    pub target_site: bool,
    /// The E-value and the false discovery rate.
    pub shuffles: bool,
    /// The arms in place of the span, where a format has or counts its letters.
    pub arms: bool,
}

/// One column of rows of type `T`.
pub struct Column<T> {
    /// Its name in headers, keys and attributes.
    pub name: &'static str,
    /// Which formats have it.
    pub role: Role,
    /// How to get its value.
    pub field: Field<T>,
}

/// What a column is to the formats. `tsv` and `jsonl` have all.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// The start or the end, for which each format has a place of its own.
    Span,
    /// Also in attributes, titles and Python. BED and BEDPE have a place of their own for it, or
    /// for what it follows from.
    Label,
    /// Also in attributes, titles, Python, and after the standard columns of BEDPE.
    Detail,
    /// It follows from the others, and is nowhere else.
    Derived,
    /// Letters that every row has. They are also in GFF3 and Python, and come before the extras.
    Unit,
    /// It was asked for, so it is also in GFF3 and Python, and after the standard columns of
    /// BED and BEDPE. Only such a column or a unit may be of any length, and they come last.
    Extra,
}

/// The type of a column, with the function that reads it.
pub enum Field<T> {
    /// Where a range of the searched letters starts. It is written in the coordinates of the whole
    /// record, and from 1 in the formats that count so.
    Start(fn(&T) -> usize),
    /// Where one ends, which is the same number from 0 and from 1.
    End(fn(&T) -> usize),
    /// A number of letters or of events.
    Count(fn(&T) -> usize),
    /// A number that may be negative.
    Signed(fn(&T) -> i64),
    /// The name of a kind.
    Kind(fn(&T) -> Kind),
    /// A numerator and a denominator. As text it has so many decimals, at most 3.
    Fraction(fn(&T) -> [usize; 2], u32),
    /// The same with one decimal, or as many more as it takes to show that it is below 100.
    Percent(fn(&T) -> [u64; 2]),
    /// A length and a period. As text the quotient has one decimal, and a half is rounded up.
    Copies(fn(&T) -> [usize; 2]),
    /// What the shuffles of the record with this index say. As text it has three significant digits.
    Chance(fn(&T, &Significance, usize) -> f64),
    /// Letters of the record, or a word made of them.
    Letters(for<'a> fn(&T, &Excerpts<'a>, Extras) -> Cow<'a, [u8]>),
    /// A number that follows from the letters.
    Measure(fn(&T, &Excerpts, Extras) -> usize),
    /// A text of ours, in ASCII letters, digits and `=`.
    Text(fn(&T) -> String),
}

impl Row for Hit {
    const NOUN: &str = "hit";

    #[inline(always)]
    fn own_columns(extras: Extras, each: impl FnMut(Column<Self>)) {
        let mut column = with_parts(each);
        column("start", Role::Span, Field::Start(Hit::start));
        column("end", Role::Span, Field::End(Hit::end));
        column("kind", Role::Label, Field::Kind(Hit::kind));
        column("arm", Role::Label, Field::Count(Hit::arm));
        column("gap", Role::Detail, Field::Count(Hit::gap));
        column("left_end", Role::Derived, Field::End(|hit| hit.left().end));
        column("right_start", Role::Derived, Field::Start(|hit| hit.right().start));
        column("mismatches", Role::Detail, Field::Count(Hit::mismatches));
        if extras.letters {
            column("left", Role::Extra, Field::Letters(|hit, all, _| all.letters(hit.left())));
            column(
                "spacer",
                Role::Extra,
                Field::Letters(|hit, all, _| all.letters(hit.left().end..hit.right().start)),
            );
            column("right", Role::Extra, Field::Letters(|hit, all, _| all.letters(hit.right())));
        }
        flanks_and_tsd(extras, column);
    }

    #[inline]
    fn two_arms(&self) -> Option<[Range<usize>; 2]> {
        Some([self.left(), self.right()])
    }
}

impl Row for Alignment {
    const NOUN: &str = "hit";

    #[inline(always)]
    fn own_columns(extras: Extras, each: impl FnMut(Column<Self>)) {
        let mut column = with_parts(each);
        column("start", Role::Span, Field::Start(Alignment::start));
        column("end", Role::Span, Field::End(Alignment::end));
        column("kind", Role::Label, Field::Kind(Alignment::kind));
        column("arm", Role::Label, Field::Count(Alignment::arm));
        column("gap", Role::Detail, Field::Signed(Alignment::gap));
        column("left_end", Role::Label, Field::End(|hit| hit.left().end));
        column("right_start", Role::Label, Field::Start(|hit| hit.right().start));
        column("mismatches", Role::Detail, Field::Count(Alignment::mismatches));
        column("indels", Role::Detail, Field::Count(Alignment::indels));
        column("score", Role::Label, Field::Signed(|hit| hit.score() as i64));
        column("identity", Role::Detail, Field::Percent(|hit| identity(hit.path())));
        if extras.cigar {
            column("cigar", Role::Extra, Field::Text(Alignment::cigar));
        }
        if extras.letters {
            column("left", Role::Extra, Field::Letters(|hit, all, _| all.letters(hit.left())));
            column(
                "spacer",
                Role::Extra,
                Field::Letters(|hit, all, _| {
                    all.letters(hit.left().end..hit.right().start.max(hit.left().end))
                }),
            );
            column("right", Role::Extra, Field::Letters(|hit, all, _| all.letters(hit.right())));
        }
        flanks_and_tsd(extras, &mut column);
        if extras.target_site {
            column(
                "target_site",
                Role::Extra,
                Field::Letters(|hit, all, _| all.target_site(hit).unwrap_or(Cow::Borrowed(b"."))),
            );
        }
    }

    #[inline]
    fn two_arms(&self) -> Option<[Range<usize>; 2]> {
        Some([self.left(), self.right()])
    }

    fn is_at_limit(&self) -> bool {
        Alignment::is_at_limit(self)
    }
}

impl Row for Run {
    const NOUN: &str = "run";

    #[inline(always)]
    fn own_columns(extras: Extras, each: impl FnMut(Column<Self>)) {
        let mut column = with_parts(each);
        column("start", Role::Span, Field::Start(Run::start));
        column("end", Role::Span, Field::End(Run::end));
        column("period", Role::Detail, Field::Count(Run::period));
        let exponent = |run: &Run| [run.end() - run.start(), run.period()];
        column("exponent", Role::Detail, Field::Fraction(exponent, 3));
        if extras.letters {
            column("motif", Role::Extra, Field::Letters(|run, all, _| all.motif(run).into()));
            column("class", Role::Extra, Field::Letters(|run, all, _| all.class(run).into()));
        }
        flanks(extras, column);
    }
}

impl Row for TandemArray {
    const NOUN: &str = "array";

    #[inline(always)]
    fn own_columns(extras: Extras, each: impl FnMut(Column<Self>)) {
        let mut column = with_parts(each);
        column("start", Role::Span, Field::Start(Self::start));
        column("end", Role::Span, Field::End(Self::end));
        column("period", Role::Detail, Field::Count(Self::period));
        column("copies", Role::Detail, Field::Copies(|array| [array.span().len(), array.period()]));
        column("score", Role::Label, Field::Signed(|array| array.score() as i64));
        column("identity", Role::Detail, Field::Percent(|array| identity(array.path())));
        column("consensus", Role::Unit, Field::Letters(|it, _, _| it.consensus().to_vec().into()));
        column("class", Role::Unit, Field::Letters(|it, all, _| all.consensus_class(it).into()));
        flanks(extras, column);
    }
}

/// The percentage of the columns of an alignment that match, as a numerator and a denominator.
fn identity(path: impl Iterator<Item = (Step, usize)>) -> [u64; 2] {
    path.fold([0, 0], |[above, below], (step, count)| {
        let count = count as u64;
        [above + if step == Step::Match { 100 * count } else { 0 }, below + count]
    })
}

#[inline(always)]
fn flanks<T: Row>(extras: Extras, mut column: impl FnMut(&'static str, Role, Field<T>)) {
    fn flank<'a, T: Row, const SIDE: usize>(
        row: &T,
        all: &Excerpts<'a>,
        extras: Extras,
    ) -> Cow<'a, [u8]> {
        all.letters(all.flanks(row.span(), extras.flank.unwrap_or(0))[SIDE].clone())
    }
    if extras.flank.is_some() {
        column("left_flank", Role::Extra, Field::Letters(flank::<T, 0>));
        column("right_flank", Role::Extra, Field::Letters(flank::<T, 1>));
    }
}

#[inline(always)]
fn flanks_and_tsd<T: Row>(extras: Extras, mut column: impl FnMut(&'static str, Role, Field<T>)) {
    flanks(extras, &mut column);
    if extras.flank.is_some() {
        column(
            "tsd",
            Role::Extra,
            Field::Measure(|row, all, extras| all.tsd(row.span(), extras.flank.unwrap_or(0))),
        );
    }
}

/// `each`, taking the parts of a column.
#[inline(always)]
fn with_parts<T>(mut each: impl FnMut(Column<T>)) -> impl FnMut(&'static str, Role, Field<T>) {
    #[inline(always)]
    move |name, role, field| each(Column { name, role, field })
}
