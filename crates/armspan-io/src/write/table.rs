//! The results of `table` and `squares`: one value a position.

use std::io::{self, Write};

use armspan::unstable::Span;

use super::{
    Format, Output, Records,
    bedgraph::{self, Interval, Intervals, Ready, Seam},
    bigwig::BigWig,
    digits::{Columns, Print},
    escape,
    numpy::{self, Arrays, Npz},
};

/// Prints table values in one of [`Format::TABLES`]. This is the half that runs in the workers.
#[derive(Clone, Copy)]
pub struct TablePrinter(pub Format);

/// A printed slice of a table.
pub struct TablePiece(Piece);

enum Piece {
    Bytes(Vec<u8>),
    Bedgraph(Intervals<Vec<u8>>),
    Bigwig(Intervals<Vec<Interval>>),
    Npz(Arrays),
}

impl TablePrinter {
    /// Whether the format shows the gap behind each value.
    pub fn needs_gaps(self) -> bool {
        self.0 == Format::Tsv
    }

    /// Prints consecutive spans.
    pub fn print(self, records: &Records, spans: &[Span]) -> TablePiece {
        let positions: usize = spans.iter().map(|span| span.arms.len()).sum();
        let buffer = |bytes_per_position: usize| Vec::with_capacity(positions * bytes_per_position);
        TablePiece(match self.0 {
            Format::Values => Piece::Bytes(values(buffer(3), records, spans)),
            Format::Tsv => Piece::Bytes(tsv(buffer(24), records, spans)),
            Format::Npy => Piece::Bytes(numpy::npy(spans)),
            Format::Npz => Piece::Npz(Arrays::new(spans)),
            Format::Bigwig => Piece::Bigwig(Intervals::collect(spans, Vec::new(), Vec::push)),
            _ => Piece::Bedgraph(Intervals::collect(
                spans,
                buffer(24),
                bedgraph::row_printer(records),
            )),
        })
    }
}

pub(super) fn ends_record(span: &Span) -> bool {
    span.start + span.arms.len() == span.record_len
}

fn values(mut out: Vec<u8>, records: &Records, spans: &[Span]) -> Vec<u8> {
    for span in spans {
        let mut arms = span.arms.iter().map(|&arm| u64::from(arm));
        if span.start == 0 {
            let label = records.label(span.record, span.record_len);
            out.text(escape::leading_name(&label).as_bytes()).push(b'\t');
            if let Some(first) = arms.next() {
                out.number(first);
            }
        }
        for arm in arms {
            out.after(b' ', arm);
        }
        if ends_record(span) {
            out.push(b'\n');
        }
    }
    out
}

fn tsv(mut out: Vec<u8>, records: &Records, spans: &[Span]) -> Vec<u8> {
    for span in spans {
        let record = records.get(span.record);
        let name = escape::leading_name(record.name);
        for (at, &arm) in span.arms.iter().enumerate().filter(|&(_, &arm)| arm != 0) {
            let gap = span.gaps.get(at).copied().unwrap_or(0);
            Columns::append(out.text(name.as_bytes()), |row| {
                row.column(record.offset + (span.start + at) as u64);
                row.column(arm.into()).column(gap.into()).text("\n");
            });
        }
    }
    out
}

/// Joins printed slices of a table into a file.
pub struct TableWriter {
    output: Output,
    seam: Seam,
    container: Container,
}

/// What a format remembers from record to record.
enum Container {
    None,
    Npy { is_empty: bool },
    Npz(Npz),
    Bigwig(Box<BigWig>),
}

impl TableWriter {
    /// A writer for the pieces of `printer`. Give `npy` one record at most.
    pub fn new(printer: TablePrinter, mut output: Output) -> io::Result<Self> {
        let container = match printer.0 {
            Format::Npy => Container::Npy { is_empty: true },
            Format::Npz => Container::Npz(Npz::default()),
            Format::Bigwig => Container::Bigwig(Box::new(BigWig::new(&mut output)?)),
            _ => Container::None,
        };
        if printer.0 == Format::Tsv {
            output = output.with_header("#seq\tpos\tarm\tgap\n".into());
        }
        Ok(Self { output, seam: Seam::default(), container })
    }

    /// Announces the records whose pieces come next. Fails if the format cannot hold them.
    pub fn begin(&mut self, records: &Records) -> io::Result<()> {
        match &mut self.container {
            Container::Npy { is_empty } => {
                if let Some(record) = records.sequences().first() {
                    *is_empty = false;
                    self.output.expect_len(numpy::file_len(record.len()));
                }
            }
            Container::Bigwig(bigwig) => bigwig.begin(records)?,
            Container::None | Container::Npz(_) => {}
        }
        Ok(())
    }

    /// Writes the next piece.
    pub fn write(&mut self, records: &Records, piece: TablePiece) -> io::Result<()> {
        let output = &mut self.output;
        match (piece.0, &mut self.container) {
            (Piece::Bytes(bytes), _) => output.write_all(&bytes),
            (Piece::Bedgraph(slice), _) => self.seam.join(slice, |ready| match ready {
                Ready::Inner(rows) => output.write_all(&rows),
                Ready::One(interval) => {
                    let mut row = Vec::new();
                    bedgraph::row_printer(records)(&mut row, interval);
                    output.write_all(&row)
                }
            }),
            (Piece::Bigwig(slice), Container::Bigwig(bigwig)) => {
                self.seam.join(slice, |ready| match ready {
                    Ready::Inner(intervals) => bigwig.add(&intervals),
                    Ready::One(interval) => bigwig.add(&[interval]),
                })
            }
            (Piece::Npz(arrays), Container::Npz(npz)) => npz.add(output, records, &arrays),
            _ => Err(io::Error::other("the piece was printed in another format")),
        }
    }

    /// Completes the output.
    pub fn finish(mut self) -> io::Result<()> {
        match self.container {
            Container::Npy { is_empty: true } => self.output.write_all(&numpy::header(0))?,
            Container::Npz(npz) => npz.finish(&mut self.output)?,
            Container::Bigwig(bigwig) => bigwig.finish(&mut self.output)?,
            Container::None | Container::Npy { .. } => {}
        }
        self.output.finish()
    }
}
