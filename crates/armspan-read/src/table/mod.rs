//! Tables with a sequence in each row, such as order sheets for oligos.
//!
//! The first lines decide the [layout](TableLayout), and every row is then held against it. A row is
//! passed over only if nothing in it looks like a sequence.

mod cell;
mod layout;
mod rows;

use std::io::BufReader;

use armspan::Alphabet;
use armspan_base::message::literal;
pub(super) use cell::is_title;
use cell::{Likeness, MIN_SURE_LETTERS, are_letters, has_sugar_marks, letters_of};
pub(super) use layout::TableLayout;
use layout::two_columns;
use rows::RowReader;

use crate::{
    Batch, Decoder, ReadError, Result,
    batch::decode_name,
    input::Input,
    limits::{DecoderSettings, MAX_NAME},
    parse::{Kernel, LetterCounts, SLACK},
};

pub(super) struct SequenceTable {
    rows: RowReader<BufReader<Input>>,
    layout: TableLayout,
    settings: DecoderSettings,
    kernel: Kernel,
    /// Whether the titles are over.
    has_begun: bool,
}

impl Decoder for SequenceTable {
    fn fill(&mut self, batch: &mut Batch) -> Result<bool> {
        // Whether there is a second record decides the name of the first, under `Names::File`.
        let min_records = if self.has_begun { 0 } else { 2 };
        while batch.len() < min_records
            || !self.settings.tuning.is_full(batch.len(), batch.letters.len())
        {
            let row = self.rows.next_row().map_err(ReadError::from);
            let Some(cells) = row.map_err(|error| error.at_line(self.rows.line))? else {
                return Ok(false);
            };
            let cells = layout::regroup(cells, self.layout.separator, self.settings.alphabet);
            self.add_row(&cells, batch).map_err(|error| error.at_line(self.rows.line))?;
        }
        Ok(true)
    }
}

impl SequenceTable {
    pub fn new(input: Input, layout: TableLayout, settings: DecoderSettings) -> Self {
        let rows = RowReader::new(BufReader::new(input), layout.separator);
        let kernel = Kernel::new(settings.alphabet, settings.tuning.level);
        Self { rows, layout, settings, kernel, has_begun: false }
    }

    fn add_row(&mut self, cells: &[Vec<u8>], batch: &mut Batch) -> Result<()> {
        let cell = |column: usize| cells.get(column).map_or(&[][..], Vec::as_slice);
        let sequence = cell(self.layout.sequences);
        // A name may start with '#' too, so the rest of the row decides whether it is a comment.
        let is_comment = matches!(cell(0), [b'#' | b';', ..]);
        if is_comment
            && (self.layout.sequences == 0 || self.likeness(sequence) < Likeness::Sequence)
        {
            return Ok(());
        }
        let letters = letters_of(sequence);
        let is_record = self.is_record(sequence, &letters);
        self.check_other_cells(cells, is_record)?;
        if !is_record {
            return Ok(());
        }
        self.has_begun = true;
        let name = match self.layout.names.map(cell).unwrap_or_default() {
            [] => format!("line{}", self.rows.line),
            name if name.len() <= MAX_NAME => {
                decode_name(name).replace("\r\n", " ").replace(['\t', '\r', '\n'], " ")
            }
            _ => return Err(ReadError::new("the name is longer than 64 KiB: check its quotes")),
        };
        self.add_record(&name, &letters, batch).map_err(|error| error.in_record(&name))
    }

    fn likeness(&self, cell: &[u8]) -> Likeness {
        Likeness::of(cell, self.settings.alphabet)
    }

    /// Whether a cell in the column of sequences is meant as one, be it valid or not.
    fn is_record(&self, cell: &[u8], letters: &[u8]) -> bool {
        if self.likeness(cell) > Likeness::None {
            return true;
        }
        if is_title(cell) || !letters.iter().any(u8::is_ascii_alphabetic) {
            return false;
        }
        // A title such as "Strand" or "RNA" may consist of letters too.
        let has_one_case = [u8::is_ascii_lowercase, u8::is_ascii_uppercase]
            .iter()
            .any(|is_of_case| !letters.iter().any(is_of_case));
        let is_word = !has_one_case || matches!(letters, b"DNA" | b"RNA" | b"dna" | b"rna");
        let is_word = is_word && letters.len() < MIN_SURE_LETTERS;
        self.has_begun || !is_word && are_letters(letters, self.settings.alphabet)
    }

    /// No sequence may be lost because it stands in another column.
    fn check_other_cells(&self, cells: &[Vec<u8>], is_record: bool) -> Result<()> {
        let TableLayout { separator, sequences, names } = self.layout;
        let is_long = |cell: &[u8]| letters_of(cell).len() >= MIN_SURE_LETTERS;
        let is_sequence = |cell: &[u8]| self.likeness(cell) == Likeness::Sequence && is_long(cell);
        for (column, cell) in cells.iter().enumerate().filter(|&(column, _)| column != sequences) {
            let has_line_end = cell.iter().any(|byte| b"\r\n".contains(byte));
            if has_line_end
                && cell.split(|byte| [separator, b'\r', b'\n'].contains(byte)).any(is_sequence)
            {
                return Err(ReadError::new(format!(
                    "a quote in column {} is not closed on its line, and takes in other rows: remove it",
                    column + 1
                )));
            }
            if !is_record && self.likeness(cell) > Likeness::None && is_long(cell) {
                return Err(ReadError::new(format!(
                    "the sequences of this table are in column {}, but this line has one in column \
                     {}: move it, or start the line with '#' if it is a comment",
                    sequences + 1,
                    column + 1
                )));
            }
            // Between spaces, a word of letters may be the rest of the sequence.
            let may_go_on = separator == b' ' && column == sequences + 1;
            if Some(column) != names && is_sequence(cell)
                || may_go_on && are_letters(cell, self.settings.alphabet)
            {
                return Err(two_columns(column, sequences));
            }
        }
        Ok(())
    }

    fn add_record(&self, name: &str, letters: &[u8], batch: &mut Batch) -> Result<()> {
        let (mut copy, mut counts) = (vec![0; letters.len() + SLACK], LetterCounts::default());
        let valid = self.kernel.copy_letters(letters, &mut copy, &mut counts);
        if let Some(&byte) = letters.get(valid) {
            return Err(self.invalid_character(byte).at_letter(valid as u64 + 1));
        }
        if has_sugar_marks(letters, self.settings.alphabet) {
            return Err(ReadError::new(
                "r and m mark the sugars of bases here, as in rArC: remove them, or write them in \
                 upper case if they are ambiguity codes",
            ));
        }
        let len = letters.len() as u64;
        self.settings.tuning.check_length(len)?;
        batch.append(name, &(0..len), len)?.copy_from_slice(letters);
        batch.ambiguous += counts.ambiguous;
        batch.has_dashes |= counts.has_dashes;
        Ok(())
    }

    fn invalid_character(&self, byte: u8) -> ReadError {
        let cure = match self.settings.alphabet {
            Alphabet::Dna => {
                "remove modifications such as /5Phos/, or use `alphabet=protein` for protein"
            }
            _ => "leave only the letters",
        };
        ReadError::new(format!(
            "invalid character '{}' in column {}, which holds the sequences: {cure}",
            literal(&byte.escape_ascii().to_string()),
            self.layout.sequences + 1
        ))
    }
}
