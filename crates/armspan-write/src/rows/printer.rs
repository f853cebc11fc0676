//! Turning rows into text.

use std::{
    io::{self, Write},
    sync::Arc,
};

use super::{
    formats::{RowFormat, Written},
    gff3,
    place::{PairingFn, Place},
    tsv,
};
use crate::{Records, digits::Word, schema::Extras};

/// A thread stops printing a slice at this size. One row may hold megabases of
/// letters, so a bounded number of rows is not a bounded number of bytes.
pub(super) const PIECE_BYTES: usize = 4 << 20;

#[derive(Clone)]
pub(super) struct Printer {
    pub format: RowFormat,
    pub extras: Extras,
    pub pairing: Arc<PairingFn>,
}

impl Printer {
    /// Whether the rows of a record must all be known before the first is written.
    fn holds_back(&self, records: &Records, index: usize) -> bool {
        self.format.minds_the_origin() && records.circular_len(index).is_some()
    }

    fn move_to(&self, place: &mut Place, index: usize) {
        let record = place.records.get(index);
        (place.index, place.offset) = (index, record.offset);
        place.name.set(|out| self.format.record_name(out, record.name));
    }

    fn nowhere<'a, 'r>(&'a self, records: &'a Records<'r>) -> Place<'a, 'r> {
        let (extras, pairing) = (self.extras, &*self.pairing);
        Place { records, index: usize::MAX, name: Word::default(), offset: 0, extras, pairing }
    }

    pub fn place<'a, 'r>(&'a self, records: &'a Records<'r>, index: usize) -> Place<'a, 'r> {
        let mut place = self.nowhere(records);
        self.move_to(&mut place, index);
        place
    }

    /// Prints rows until `out` is full or a row is held back, and returns how many.
    pub fn print_some(
        &self,
        out: &mut Vec<u8>,
        records: &Records,
        rows: &[(usize, impl Written)],
    ) -> usize {
        let (mut place, mut rest) = (self.nowhere(records), rows);
        while let Some(&(index, ref row)) = rest.first().filter(|_| out.len() < PIECE_BYTES) {
            if place.index != index {
                if self.holds_back(records, index) {
                    break;
                }
                self.move_to(&mut place, index);
            }
            if self.format == RowFormat::Tsv {
                rest = &rest[tsv::some_rows(out, &place, rest)..];
            } else {
                row.write(self.format, out, &place);
                rest = &rest[1..];
            }
        }
        rows.len() - rest.len()
    }

    /// Writes all rows of a circular record that was held back.
    pub fn write_circular<T: Written>(
        &self,
        output: &mut impl Write,
        records: &Records,
        rows: &[(usize, T)],
    ) -> io::Result<()> {
        let Some((index, len)) =
            rows.first().and_then(|row| Some((row.0, records.circular_len(row.0)?)))
        else {
            return Ok(());
        };
        let (place, mut text) = (self.place(records, index), Vec::new());
        let (rows, is_over) = (rows.iter().map(|(_, row)| row), |row: &&T| row.span().end > len);
        let is_gff = self.format == RowFormat::Gff3;
        if is_gff && rows.clone().any(|row| is_over(&row)) {
            gff3::landmark(&mut text, &place, len);
        }
        let is_cut = |row: &&T| !is_gff && is_over(row);
        let mut cuts: Vec<_> =
            rows.clone().filter(is_cut).flat_map(|row| row.cut(self.format, &place, len)).collect();
        cuts.sort_by_key(|cut| cut.key);
        let mut cuts = cuts.into_iter().peekable();
        for row in rows.filter(|row| !is_cut(row)) {
            let span = row.span();
            while let Some(cut) = cuts.next_if(|cut| cut.key < [span.start, span.end]) {
                text.extend(cut.line);
            }
            row.write(self.format, &mut text, &place);
            if text.len() >= PIECE_BYTES {
                output.write_all(&std::mem::take(&mut text))?;
            }
        }
        output.write_all(&text)?;
        cuts.try_for_each(|cut| output.write_all(&cut.line))
    }
}
