//! The records of a batch, as the writers need them.

use std::{borrow::Cow, sync::OnceLock};

use armspan::{Alphabet, Excerpts, Sequence, Significance};
use armspan_read::{Batch, Record};

/// A batch of records with their names, places and letters.
pub struct Records<'a> {
    batch: &'a Batch,
    sequences: Vec<Sequence<'a>>,
    excerpts: OnceLock<Vec<Excerpts<'a>>>,
    significance: OnceLock<Significance>,
}

impl<'a> Records<'a> {
    /// A view of `batch`.
    pub fn new(batch: &'a Batch) -> Self {
        let (excerpts, significance) = Default::default();
        Self { batch, sequences: batch.sequences(), excerpts, significance }
    }

    /// Notes what the shuffles of the records have given. This must come before their rows.
    pub fn set_significance(&self, significance: Significance) {
        self.significance.get_or_init(|| significance);
    }

    /// What their shuffles have given, if they had any.
    pub fn significance(&self) -> Option<&Significance> {
        self.significance.get()
    }

    /// The letters to search.
    pub fn sequences(&self) -> &[Sequence<'a>] {
        &self.sequences
    }

    /// The batch behind the view.
    pub fn batch(&self) -> &'a Batch {
        self.batch
    }

    pub(crate) fn get(&self, index: usize) -> Record<'a> {
        self.batch.record(index)
    }

    #[inline]
    pub(super) fn alphabet(&self) -> Alphabet {
        self.sequences.first().map(Sequence::alphabet).unwrap_or_default()
    }

    #[inline]
    pub(super) fn is_text(&self) -> bool {
        self.alphabet() == Alphabet::Text
    }

    /// The name of a record of `len` letters, or for a part of one
    /// `NAME:START-END` as `--region` takes it.
    pub fn label(&self, index: usize, len: usize) -> Cow<'a, str> {
        let Record { name, offset, full_len, .. } = self.get(index);
        if len as u64 == full_len {
            return Cow::Borrowed(name);
        }
        Cow::Owned(format!("{name}:{}-{}", offset + 1, offset + len as u64))
    }

    /// The letters of a record, by position.
    #[inline]
    pub(super) fn excerpts(&self, index: usize) -> &Excerpts<'a> {
        &self.excerpts.get_or_init(|| self.sequences.iter().copied().map(Excerpts::new).collect())
            [index]
    }

    /// The length of a record that is searched as circular.
    pub(super) fn circular_len(&self, index: usize) -> Option<usize> {
        self.sequences[index].is_circular().then(|| self.get(index).full_len as usize)
    }
}
