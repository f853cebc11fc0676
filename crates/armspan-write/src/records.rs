//! The records of a batch, as the writers need them.

use std::{borrow::Cow, ops::Range, sync::OnceLock};

use armspan::{Alphabet, Sequence};
use armspan_read::{Batch, Record};

/// How many characters of a text lie between two remembered byte offsets.
const MARK_SPACING: usize = 64;

/// A batch of records with their names, places and letters.
pub struct Records<'a> {
    batch: &'a Batch,
    sequences: Vec<Sequence<'a>>,
    /// For each text, the byte offset of every [`MARK_SPACING`]th character.
    marks: OnceLock<Vec<Vec<usize>>>,
}

impl<'a> Records<'a> {
    /// A view of `batch`.
    pub fn new(batch: &'a Batch) -> Self {
        Self { batch, sequences: batch.sequences(), marks: OnceLock::new() }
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

    pub(super) fn alphabet(&self) -> Alphabet {
        self.sequences.first().map(Sequence::alphabet).unwrap_or_default()
    }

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

    /// The bytes of the letters at `positions`.
    pub(super) fn letters(&self, index: usize, positions: Range<usize>) -> &'a [u8] {
        let bytes = self.get(index).letters;
        if !self.is_text() {
            return &bytes[positions];
        }
        let marks = &self.marks.get_or_init(|| self.mark_texts())[index];
        let byte_offset = |position: usize| {
            let mark = marks[position / MARK_SPACING];
            let rest = character_starts(&bytes[mark..]).nth(position % MARK_SPACING);
            rest.map_or(bytes.len(), |rest| mark + rest)
        };
        &bytes[byte_offset(positions.start)..byte_offset(positions.end)]
    }

    fn mark_texts(&self) -> Vec<Vec<usize>> {
        let mark = |text| character_starts(text).step_by(MARK_SPACING).collect();
        (0..self.sequences.len()).map(|index| mark(self.get(index).letters)).collect()
    }
}

/// Where each character of UTF-8 text starts, and then where the text ends.
fn character_starts(text: &[u8]) -> impl Iterator<Item = usize> {
    (0..=text.len()).filter(|&at| text.get(at).is_none_or(|byte| byte & 0xc0 != 0x80))
}
