//! The longest previous factor at each position (Lemma 6).

use crate::{
    Kind, Result, Sequence,
    machine::Control,
    table::open,
    text::{Cells, Matching, Text},
};

/// The result of [`lpf`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lpf {
    lengths: Vec<u32>,
    sources: Vec<u32>,
}

impl Lpf {
    /// For each position, the length of the longest factor there that also starts earlier.
    pub fn lengths(&self) -> &[u32] {
        &self.lengths
    }

    /// For each position, the leftmost start of that factor. It is 0 for the empty factor.
    pub fn sources(&self) -> &[u32] {
        &self.sources
    }

    /// The lengths and the sources.
    pub fn into_parts(self) -> (Vec<u32>, Vec<u32>) {
        (self.lengths, self.sources)
    }
}

/// For each position, the longest factor that also starts earlier, and where it
/// first starts. The two may overlap. This takes O(*n* log *n*) time at worst, and
/// 14 to 30 bytes for each letter, the more the longer its repeats are.
///
/// ```
/// use armspan::{Sequence, lpf};
///
/// let factors = lpf(Sequence::text("abaabab"))?;
/// assert_eq!(factors.lengths(), [0, 0, 1, 3, 2, 2, 1]);
/// assert_eq!(factors.sources(), [0, 0, 0, 0, 1, 0, 1]);
/// # Ok::<(), armspan::Error>(())
/// ```
pub fn lpf(sequence: Sequence<'_>) -> Result<Lpf> {
    with_control(sequence, &Control::default())
}

/// [`lpf`], under a [`Control`].
pub fn with_control(sequence: Sequence<'_>, control: &Control) -> Result<Lpf> {
    let text = Text::new(&[sequence], 0, &Matching::default(), control)?;
    let cells = Cells::new(&text, Kind::Direct, &control.tuning);
    let [lengths, sources] = open::previous_factors(&cells, control)?;
    Ok(Lpf { lengths, sources })
}
