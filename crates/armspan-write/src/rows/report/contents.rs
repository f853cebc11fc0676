//! Gathering the rows and sequences of a report.

use std::{
    io::{self, Write},
    sync::Arc,
};

use armspan::Alphabet;
use armspan_base::numbers::{counted, with_commas};

use super::{
    file,
    kept::{KeptRow, KeptSequence, Standing, Strongest},
    row,
};
use crate::{
    Provenance, Records,
    drawing::{runs_of_n, unit},
    escape,
    rows::{formats::Written, printer::Printer},
    schema::{Column, Extras, Field},
};

/// So many sequences are listed whether they have rows or not.
const MAX_LISTED: u64 = 10_000;

#[derive(Default)]
pub(in crate::rows) struct HtmlReport {
    pub provenance: Provenance,
    rows: Strongest,
    listed: Vec<Arc<KeptSequence>>,
    /// The sequence of the last row.
    current: Option<Arc<KeptSequence>>,
    alphabet: Alphabet,
    row_count: u64,
    /// In the batches that have ended.
    sequence_count: u64,
    letter_count: u64,
}

impl HtmlReport {
    pub fn add<T: Written>(&mut self, printer: &Printer, records: &Records, rows: &[(usize, T)]) {
        for (index, row) in rows {
            let standing = Standing::new(row.strength(), self.row_count);
            self.row_count += 1;
            if !self.rows.has_room(standing) {
                continue;
            }
            let place = printer.place(records, *index);
            let line = row::line(&place, row);
            let letters = (self.rows.has_room_for_letters(standing))
                .then(|| row::letters(&place, row, &line));
            let sequence = self.sequence(records, *index);
            self.rows.add(KeptRow { standing, sequence, cells: row::cells(&line), letters });
        }
    }

    pub fn end_batch(&mut self, records: &Records) {
        for (index, sequence) in records.sequences().iter().enumerate() {
            if self.sequence_count + (index as u64) < MAX_LISTED {
                let sequence = self.sequence(records, index);
                self.listed.push(sequence);
            }
            self.letter_count += sequence.len() as u64;
            self.alphabet = sequence.alphabet();
        }
        self.sequence_count += records.sequences().len() as u64;
    }

    fn sequence(&mut self, records: &Records, index: usize) -> Arc<KeptSequence> {
        let number = self.sequence_count + index as u64;
        self.current.take_if(|current| current.number != number);
        let new = || Arc::new(KeptSequence { number, json: describe(records, index) });
        self.current.get_or_insert_with(new).clone()
    }

    pub fn finish<T: Written>(self, extras: Extras, out: &mut impl Write) -> io::Result<()> {
        let rows = self.rows.finish();
        let mut sequences = self.listed;
        sequences.extend(rows.iter().map(|row| row.sequence.clone()));
        sequences.sort_by_key(|sequence| sequence.number);
        sequences.dedup_by_key(|sequence| sequence.number);

        let (mut table, mut letters) = (String::new(), String::new());
        for row in &rows {
            let index = sequences.partition_point(|other| other.number < row.sequence.number);
            table.extend([&index.to_string(), &row.cells, "\n"]);
            letters.extend([row.letters.as_deref().unwrap_or("{}"), "\n"]);
        }
        let mut notes = self.provenance.warnings;
        notes.extend(omissions(&rows, self.row_count, T::NOUN));
        let members = [
            ("version", text(env!("CARGO_PKG_VERSION"))),
            ("command", text(&self.provenance.command)),
            ("rule", text(&self.provenance.rule)),
            ("noun", text(T::NOUN)),
            ("unit", text(unit(self.alphabet))),
            ("rowCount", self.row_count.to_string()),
            ("sequenceCount", self.sequence_count.to_string()),
            ("letterCount", self.letter_count.to_string()),
            ("notes", array(notes.iter().map(|note| text(note)))),
            ("columns", columns::<T>(extras)),
            ("sequences", array(sequences.iter().map(|sequence| sequence.json.clone()))),
            ("table", text(&table)),
        ];
        file::write(out, &object(&members), &letters)
    }
}

/// What the reader must know of the rows that are not there in full.
fn omissions(rows: &[KeptRow], row_count: u64, noun: &str) -> Vec<String> {
    let kept = rows.len() as u64;
    let with_letters = rows.iter().filter(|row| row.letters.is_some()).count() as u64;
    let notes = [
        (kept < row_count).then(|| {
            let (kept, all) = (with_commas(kept), counted(row_count, noun));
            format!("This report keeps the {kept} strongest of {all}. The text formats hold all.")
        }),
        (with_letters < kept).then(|| {
            let some = counted(with_letters, noun);
            format!("To stay small, it has letters and alignments only for the strongest {some}.")
        }),
    ];
    notes.into_iter().flatten().collect()
}

fn describe(records: &Records, index: usize) -> String {
    let record = records.get(index);
    let at = |position: usize| (record.offset + position as u64).to_string();
    let unknown = runs_of_n(records.sequences()[index]).into_iter();
    object(&[
        ("name", text(&escape::name(record.name))),
        ("start", at(0)),
        ("end", at(records.sequences()[index].len())),
        ("circular", records.circular_len(index).is_some().to_string()),
        ("unknown", array(unknown.map(|run| array([at(run.start), at(run.end)].into_iter())))),
    ])
}

fn columns<T: Written>(extras: Extras) -> String {
    let column = |name, kind| object(&[("name", text(name)), ("type", text(kind))]);
    let mut columns = vec![column("seq", "text")];
    T::columns(extras, |Column { name, field, .. }| {
        let kind = match field {
            Field::Start(_) => "start",
            Field::End(_) => "end",
            Field::Kind(_) | Field::Letters(_) | Field::Text(_) => "text",
            _ => "number",
        };
        columns.push(column(name, kind));
    });
    array(columns.into_iter())
}

fn text(text: &str) -> String {
    row::json(text.as_bytes(), true)
}

fn array(values: impl Iterator<Item = String>) -> String {
    format!("[{}]", values.collect::<Vec<_>>().join(","))
}

fn object(members: &[(&str, String)]) -> String {
    let members: Vec<_> = members.iter().map(|(key, value)| format!("\"{key}\":{value}")).collect();
    format!("{{{}}}", members.join(","))
}
