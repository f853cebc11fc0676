//! Printing rows on all threads, and writing them under their header.

use std::io::{self, Write};

use armspan::Searcher;

use super::place::Place;
use crate::{
    Format, Output, Records, Tally, Writer,
    digits::Word,
    schema::{Extras, Row},
};

/// A thread stops printing a slice at this size. One row may hold megabases of
/// letters, so a bounded number of rows is not a bounded number of bytes.
const PIECE_BYTES: usize = 4 << 20;

/// Enough for most rows that hold no letters.
const USUAL_ROW_BYTES: usize = 64;

/// A way to print rows of type `T`.
pub trait RowFormat<T>: Format {
    /// What comes before the first row.
    fn header(self, extras: Extras) -> String;

    /// Appends the name of a record, as it stands in each of its rows.
    fn record_name(self, out: &mut Vec<u8>, name: &str);

    /// Appends one row, which `searcher` has found.
    fn row(self, out: &mut Vec<u8>, place: &Place, row: &T, searcher: &Searcher<T>);
}

/// Writes hits, alignments or runs.
pub struct RowWriter<F, T> {
    printer: Printer<F, T>,
    output: Output,
    tally: Tally,
}

#[derive(Clone)]
struct Printer<F, T> {
    format: F,
    extras: Extras,
    searcher: Searcher<T>,
}

/// A printed slice of results.
pub struct Printed<T> {
    text: Vec<u8>,
    /// Those for which it had no room.
    rest: Vec<(usize, T)>,
    tally: Tally,
}

impl<F: RowFormat<T>, T: Row> RowWriter<F, T> {
    /// A writer for the results of `searcher`.
    pub fn new(format: F, extras: Extras, searcher: &Searcher<T>, output: Output) -> Self {
        let printer = Printer { format, extras, searcher: searcher.clone() };
        Self {
            printer,
            output: output.with_header(format.header(extras)),
            tally: Tally::of::<T>(&[]),
        }
    }
}

impl<F: RowFormat<T>, T: Row> Printer<F, T> {
    /// Prints rows until `out` is full, and returns how many.
    fn print_some(&self, out: &mut Vec<u8>, records: &Records, rows: &[(usize, T)]) -> usize {
        let Self { format, extras, ref searcher } = *self;
        let mut place =
            Place { records, index: usize::MAX, name: Word::default(), offset: 0, extras };
        for (printed, &(index, ref row)) in rows.iter().enumerate() {
            if out.len() >= PIECE_BYTES {
                return printed;
            }
            if place.index != index {
                let record = records.get(index);
                (place.index, place.offset) = (index, record.offset);
                place.name.set(|out| format.record_name(out, record.name));
            }
            format.row(out, &place, row, searcher);
        }
        rows.len()
    }
}

impl<F: RowFormat<T>, T: Row> Writer for RowWriter<F, T> {
    type Item = T;
    type Piece = Printed<T>;

    fn renderer(&self) -> impl Fn(&Records, &[(usize, T)]) -> Printed<T> + Sync + use<F, T> {
        let printer = self.printer.clone();
        move |records, rows| {
            let mut text = Vec::with_capacity(PIECE_BYTES.min(rows.len() * USUAL_ROW_BYTES));
            let printed = printer.print_some(&mut text, records, rows);
            Printed { text, rest: rows[printed..].to_vec(), tally: Tally::of(rows) }
        }
    }

    fn take(&mut self, records: &Records, piece: Printed<T>) -> io::Result<()> {
        let Printed { mut text, rest, tally } = piece;
        self.tally.add(tally);
        self.output.write_all(&text)?;
        let mut rest = &rest[..];
        while !rest.is_empty() {
            text.clear();
            rest = &rest[self.printer.print_some(&mut text, records, rest)..];
            self.output.write_all(&text)?;
        }
        Ok(())
    }

    fn finish(self) -> io::Result<Option<Tally>> {
        self.output.finish().map(|()| Some(self.tally))
    }
}
