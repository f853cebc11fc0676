//! Tables of squares (Lemma 5 and the remarks after it).
//!
//! The squares of one arm in one run lie side by side, so each stretch paints its
//! offset over an interval of starts, centres or ends.

use std::{fmt, ops::Range, str::FromStr};

use crate::{
    Error, Kind, Result, Sequence,
    machine::Control,
    model::rule::Rule,
    search::query::keep_going,
    stretch::{Search, Stretch},
    table::{Canvas, Stroke, Values},
    text::{Cells, Text},
    unstable,
};

/// Which letter of a square *uu* gives its position.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum At {
    /// The first letter.
    Start,
    /// The first letter of the second *u*.
    #[default]
    Center,
    /// The last letter.
    End,
}

/// Which of the squares at a position counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Pick {
    /// The one with the longest arm.
    #[default]
    Longest,
    /// The one with the shortest arm.
    Shortest,
}

/// For each position, the length of *u* in the longest or shortest square *uu*
/// there, or 0. [`At::Center`] with [`Pick::Shortest`] gives the internal local
/// periods. This takes O(*n* log *n*) expected time.
///
/// ```
/// use armspan::{At, Pick, Sequence, squares};
///
/// assert_eq!(squares(Sequence::text("aabaab"), At::Start, Pick::Longest)?, [3, 0, 0, 1, 0, 0]);
/// # Ok::<(), armspan::Error>(())
/// ```
pub fn squares(sequence: Sequence<'_>, at: At, pick: Pick) -> Result<Vec<u32>> {
    let (arms, _) = unstable::collect_table(sequence.len(), false, |store| {
        unstable::squares(at, pick, &[sequence], &Control::default(), store, keep_going)
    })?;
    Ok(arms)
}

/// A table of squares that is ready to be read.
pub(crate) struct Squares {
    canvas: Canvas,
    pick: Pick,
}

impl Squares {
    pub fn new(text: &Text, at: At, pick: Pick, control: &Control) -> Result<Self> {
        let cells = Cells::new(text, Kind::Direct, &control.tuning);
        let stroke = |Stretch { left, right, len, .. }| {
            let arm: u32 = right - left;
            let start = match at {
                At::Start => left,
                At::Center => right,
                At::End => right + arm - 1,
            };
            Stroke { start, end: start + (len - arm) + 1, top: pick.rank(arm), gap: 0 }
        };
        let search = Search::new(&cells, Rule::SQUARES, control);
        Ok(Self { canvas: Canvas::of_level(&search, stroke, control)?, pick })
    }

    pub fn values(&self, range: Range<usize>) -> Result<Values> {
        let mut values = Values::zeros(range.len(), false)?;
        self.canvas.paint(range, &mut values);
        values.arms.iter_mut().for_each(|arm| *arm = self.pick.rank(*arm));
        Ok(values)
    }
}

impl Pick {
    /// A number that is greater for the arm to pick, and 0 for none. Its own inverse.
    fn rank(self, arm: u32) -> u32 {
        if self == Pick::Longest { arm } else { arm.wrapping_neg() }
    }
}

/// `Display` and `FromStr` for a choice among names.
macro_rules! named {
    ($choice:ident, $flag:literal, $($variant:ident = $name:literal),+) => {
        impl fmt::Display for $choice {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(match self { $(Self::$variant => $name),+ })
            }
        }

        impl FromStr for $choice {
            type Err = Error;

            fn from_str(name: &str) -> Result<Self> {
                match name {
                    $($name => Ok(Self::$variant),)+
                    _ => Err(Error::usage(format!("unknown {} '{name}': use {}", $flag, [$($name),+].join(" or ")))),
                }
            }
        }
    };
}

named!(At, "--at", Start = "start", Center = "center", End = "end");
named!(Pick, "--pick", Longest = "longest", Shortest = "shortest");
