//! Printing rows on all threads, and writing them under their header.

use std::{
    io::{self, Write},
    sync::Arc,
};

use armspan::Searcher;

use super::{
    formats::{RowFormat, Written},
    gff3,
    masked::MaskedFasta,
    printer::{PIECE_BYTES, Printer},
    report::HtmlReport,
    summary::Summary,
};
use crate::{Output, Provenance, Records, Tally, Writer, schema::Extras};

/// Enough for most rows that hold no letters.
const USUAL_ROW_BYTES: usize = 64;

/// Writes hits, alignments, runs or tandem arrays.
pub struct RowWriter<T> {
    printer: Printer,
    output: Output,
    tally: Tally,
    gatherer: Option<Gatherer>,
    /// The rows so far of a circular record that is held back.
    held: Vec<(usize, T)>,
    has_warned: bool,
}

/// A format that has no line for each row, but gathers them.
enum Gatherer {
    Summary(Summary),
    Masked(MaskedFasta),
    Report(Box<HtmlReport>),
}

/// A printed slice of results.
pub struct Printed<T> {
    text: Vec<u8>,
    /// Those that are left to the writer.
    rest: Vec<(usize, T)>,
    tally: Tally,
}

impl<T: Written> RowWriter<T> {
    /// A writer for the results of `searcher`, in one of their formats.
    pub fn new(format: RowFormat, extras: Extras, searcher: &Searcher<T>, output: Output) -> Self {
        let gatherer = match format {
            RowFormat::Summary | RowFormat::Histogram => Some(Gatherer::Summary(Summary::new(
                format,
                extras.arms,
                T::NOUN,
                searcher.kinds(),
            ))),
            RowFormat::Masked => Some(Gatherer::Masked(MaskedFasta::new(extras.arms))),
            RowFormat::Html => Some(Gatherer::Report(Box::default())),
            _ => None,
        };
        let searcher = searcher.clone();
        let pairing = Arc::new(move |kind, left, right| searcher.pairing(kind, left, right));
        Self {
            printer: Printer { format, extras, pairing },
            output: output.with_header(format.header::<T>(extras)),
            tally: Tally::of::<T>(&[]),
            gatherer,
            held: Vec::new(),
            has_warned: false,
        }
    }

    /// Writes the `text` of some rows, and then the `rest`, which are not printed yet.
    fn write_rows(
        &mut self,
        records: &Records,
        mut text: Vec<u8>,
        mut rest: &[(usize, T)],
    ) -> io::Result<()> {
        loop {
            if !text.is_empty() {
                self.release(records, None)?;
                self.output.write_all(&text)?;
                text.clear();
            }
            let Some(&(index, _)) = rest.first() else { return Ok(()) };
            let mut taken = self.printer.print_some(&mut text, records, rest);
            if taken == 0 {
                self.release(records, Some(index))?;
                taken = rest.partition_point(|row| row.0 == index);
                self.held.extend_from_slice(&rest[..taken]);
            }
            rest = &rest[taken..];
        }
    }

    /// Writes the circular record that is held back, unless `next` is another of its rows.
    fn release(&mut self, records: &Records, next: Option<usize>) -> io::Result<()> {
        if self.held.first().is_none_or(|row| Some(row.0) == next) {
            return Ok(());
        }
        self.printer.write_circular(&mut self.output, records, &std::mem::take(&mut self.held))
    }
}

impl<T: Written> Writer for RowWriter<T> {
    type Item = T;
    type Piece = Printed<T>;

    fn renderer(&self) -> impl Fn(&Records, &[(usize, T)]) -> Printed<T> + Sync + use<T> {
        let (printer, prints_each_row) = (self.printer.clone(), self.gatherer.is_none());
        move |records, rows| {
            let (mut text, mut printed) = (Vec::new(), 0);
            if prints_each_row {
                text.reserve(PIECE_BYTES.min(rows.len() * USUAL_ROW_BYTES));
                printed = printer.print_some(&mut text, records, rows);
            }
            Printed { text, rest: rows[printed..].to_vec(), tally: Tally::of(rows) }
        }
    }

    fn warning(&mut self, records: &Records) -> Option<String> {
        let warning = match self.printer.format {
            _ if self.has_warned => None,
            RowFormat::Gff3 => gff3::warning(records),
            RowFormat::Masked => MaskedFasta::warning(records),
            _ => None,
        };
        self.has_warned |= warning.is_some();
        warning
    }

    fn take(&mut self, records: &Records, piece: Printed<T>) -> io::Result<()> {
        let Printed { mut text, rest, tally } = piece;
        self.tally.add(tally);
        match &mut self.gatherer {
            Some(Gatherer::Summary(summary)) => summary.add(&mut text, records, &rest),
            Some(Gatherer::Masked(masked)) => masked.add(&mut self.output, records, &rest)?,
            Some(Gatherer::Report(report)) => report.add(&self.printer, records, &rest),
            None => return self.write_rows(records, text, &rest),
        }
        self.output.write_all(&text)
    }

    fn end(&mut self, records: &Records) -> io::Result<()> {
        let mut text = Vec::new();
        match &mut self.gatherer {
            Some(Gatherer::Summary(summary)) => summary.end_batch(&mut text, records),
            Some(Gatherer::Masked(masked)) => masked.end_batch(&mut self.output, records)?,
            Some(Gatherer::Report(report)) => report.end_batch(records),
            None => self.release(records, None)?,
        }
        self.output.write_all(&text)
    }

    fn explain(&mut self, provenance: impl FnOnce(Tally) -> Provenance) {
        if let Some(Gatherer::Report(report)) = &mut self.gatherer {
            report.provenance = provenance(self.tally);
        }
    }

    fn finish(mut self) -> io::Result<Option<Tally>> {
        if let Some(Gatherer::Report(report)) = self.gatherer {
            report.finish::<T>(self.printer.extras, &mut self.output)?;
        }
        self.output.finish().map(|()| Some(self.tally))
    }
}
