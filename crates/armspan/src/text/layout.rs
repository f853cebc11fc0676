//! Where the records lie in a text.

use std::ops::Range;

use armspan_base::message::literal;

use crate::model::{Cause, Error};

/// Records end to end, each followed by padding unless it is the last.
pub(crate) struct Layout {
    /// One more than there are records.
    starts: Vec<usize>,
    padding: usize,
    longest: usize,
    /// The positions that planes set aside, if that is more than they have at first.
    pub(super) room: usize,
}

impl Layout {
    pub fn new(lengths: impl ExactSizeIterator<Item = usize>, padding: usize) -> Self {
        let mut starts = Vec::with_capacity(lengths.len() + 1);
        let (mut start, mut longest) = (0, 0);
        for len in lengths {
            starts.push(start);
            start += len + padding;
            longest = longest.max(len);
        }
        starts.push(start);
        Self { starts, padding, longest, room: 0 }
    }

    /// The number of positions, padding included.
    pub fn len(&self) -> usize {
        self.starts[self.records()] - self.padding
    }

    pub fn records(&self) -> usize {
        self.starts.len() - 1
    }

    /// The length of the longest record.
    pub fn longest(&self) -> usize {
        self.longest
    }

    /// The positions of a record.
    #[inline]
    pub fn range(&self, record: usize) -> Range<usize> {
        self.starts[record]..self.starts[record + 1] - self.padding
    }

    /// The record that holds `position`, or whose padding does.
    pub fn record_at(&self, position: usize) -> usize {
        self.starts[1..self.records()].partition_point(|&start| start <= position)
    }

    /// The records with letters in `range`, and those letters' positions. An
    /// empty record counts if it starts in the range, or ends the text with it.
    pub fn parts(&self, range: Range<usize>) -> impl Iterator<Item = (usize, Range<usize>)> {
        let is_last = range.end >= self.len();
        (self.record_at(range.start)..self.records())
            .map(|record| (record, self.range(record)))
            .take_while(move |(_, whole)| whole.start < range.end || is_last)
            .filter(move |(_, whole)| whole.end > range.start || whole.start >= range.start)
            .map(move |(record, whole)| {
                (record, whole.start.max(range.start)..whole.end.min(range.end))
            })
    }

    /// The number of letters, without padding, before `position`.
    pub fn letters_before(&self, position: usize) -> usize {
        let record = self.record_at(position);
        position.min(self.range(record).end) - record * self.padding
    }

    /// The letters from the start of `range` to its end or that of their record.
    pub fn letters<'a, T>(&self, records: &[&'a [T]], range: Range<usize>) -> &'a [T] {
        let record = self.record_at(range.start);
        let rest = records[record].get(range.start - self.starts[record]..).unwrap_or_default();
        &rest[..rest.len().min(range.len())]
    }

    /// The error for a byte at `position` that is no letter of `alphabet`, with the
    /// alphabet to suggest.
    pub fn invalid_letter(&self, position: usize, byte: u8, alphabet: &str, other: &str) -> Error {
        let record = self.record_at(position);
        let position = position - self.range(record).start;
        let template = format!(
            "invalid character '{}' for {alphabet} at position {position} (from 0): remove it, or \
             use {other} or `alphabet=bytes`",
            literal(&byte.escape_ascii().to_string()),
        );
        Error::new(Cause::InvalidLetter { position, byte }, template).after_records(record)
    }

    /// Calls `fill` with each record's letters in `range`, and their index in the range.
    pub fn each_part<T>(
        &self,
        records: &[&[T]],
        range: Range<usize>,
        mut fill: impl FnMut(usize, &[T]),
    ) {
        for (record, part) in self.parts(range.clone()) {
            let skip = part.start - self.starts[record];
            fill(part.start - range.start, &records[record][skip..skip + part.len()]);
        }
    }
}
