//! Results that are printed one by one: hits and runs.

use std::io::{self, Write};

use armspan::unstable::Placed;

use super::{Output, Records, digits::Word};

/// A worker stops printing a slice at this size. One row may hold megabases of
/// letters, so a bounded number of rows is not a bounded number of bytes.
const PIECE_BYTES: usize = 4 << 20;

/// Enough for most rows that hold no letters.
const USUAL_ROW_BYTES: usize = 64;

/// Turns hits or runs into text.
pub trait RowPrinter: Sync {
    /// A hit or a run.
    type Item: Copy + Send;

    /// What comes before the first row.
    fn header(&self) -> String;

    /// Appends the name of a record, as it stands in each of its rows.
    fn name(&self, out: &mut Vec<u8>, name: &str);

    /// Appends one row, given the record's printed name and the offset of its region.
    fn row(&self, out: &mut Vec<u8>, place: &Place, item: Self::Item);

    /// Prints a slice of results. This is the half that runs in the workers.
    fn print(&self, records: &Records, items: &[Placed<Self::Item>]) -> Rows<Self::Item> {
        let mut text = Vec::with_capacity(PIECE_BYTES.min(items.len() * USUAL_ROW_BYTES));
        let printed = print_some(self, &mut text, records, items);
        Rows { text, unprinted: items[printed..].to_vec(), count: items.len() }
    }
}

/// The record that a row belongs to.
pub struct Place<'a> {
    pub(super) records: &'a Records<'a>,
    pub(super) index: usize,
    pub(super) name: Word,
    offset: u64,
}

impl Place<'_> {
    /// A position of the searched letters in the coordinates of the whole record.
    #[inline(always)]
    pub(super) fn at(&self, position: usize) -> u64 {
        self.offset + position as u64
    }
}

/// A printed slice of results.
pub struct Rows<T> {
    text: Vec<u8>,
    unprinted: Vec<Placed<T>>,
    count: usize,
}

/// Prints rows until `out` is full, and returns how many.
fn print_some<P: RowPrinter + ?Sized>(
    printer: &P,
    out: &mut Vec<u8>,
    records: &Records,
    items: &[Placed<P::Item>],
) -> usize {
    let mut place = Place { records, index: usize::MAX, name: Word::default(), offset: 0 };
    for (printed, placed) in items.iter().enumerate() {
        if out.len() >= PIECE_BYTES {
            return printed;
        }
        if place.index != placed.record as usize {
            place.index = placed.record as usize;
            let record = records.get(place.index);
            place.offset = record.offset;
            place.name.set(|out| printer.name(out, record.name));
        }
        printer.row(out, &place, placed.item);
    }
    items.len()
}

/// Writes printed rows under their header.
pub struct RowWriter<'a, P> {
    printer: &'a P,
    output: Output,
    count: u64,
}

impl<'a, P: RowPrinter> RowWriter<'a, P> {
    /// A writer for the rows of `printer`.
    pub fn new(printer: &'a P, output: Output) -> Self {
        Self { printer, output: output.with_header(printer.header()), count: 0 }
    }

    /// Writes the next slice.
    pub fn write(&mut self, records: &Records, rows: Rows<P::Item>) -> io::Result<()> {
        let Rows { mut text, unprinted, count } = rows;
        self.count += count as u64;
        self.output.write_all(&text)?;
        let mut rest = &unprinted[..];
        while !rest.is_empty() {
            text.clear();
            rest = &rest[print_some(self.printer, &mut text, records, rest)..];
            self.output.write_all(&text)?;
        }
        Ok(())
    }

    /// Completes the output, and returns the number of rows.
    pub fn finish(self) -> io::Result<u64> {
        self.output.finish().map(|()| self.count)
    }
}
