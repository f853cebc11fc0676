//! GenBank and EMBL flat files: annotation, then numbered lines of letters, then `//`.

use armspan_base::numbers::with_commas;

use super::{
    Fault, Grammar,
    lines::{Spot, is_blank, too_long, without_indent},
    scan::Scan,
};
use crate::{ReadError, input::whole_number, limits::MAX_NAME};

/// How much of a line of annotation is looked at: enough for any name, and the length.
const KEPT: usize = 2 * MAX_NAME;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dialect {
    GenBank,
    /// UniProt's too.
    Embl,
}

impl Dialect {
    /// The first words of the lines that start a record and its letters.
    fn keywords(self) -> (&'static str, &'static str) {
        match self {
            Self::GenBank => ("LOCUS", "ORIGIN"),
            Self::Embl => ("ID", "SQ"),
        }
    }
}

/// A place in a flat file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct FlatFile {
    dialect: Dialect,
    section: Section,
    /// The current line so far, outside the letters.
    line: Vec<u8>,
    /// The length that the record's first line states.
    stated: Option<u64>,
    letters: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Section {
    /// Before the first record, where a release has its title.
    Title,
    Annotation,
    Letters(Spot),
    /// In the line that ends the letters.
    Terminator,
    BetweenRecords,
}

impl FlatFile {
    pub fn new(dialect: Dialect) -> Self {
        Self { dialect, section: Section::Title, line: Vec::new(), stated: None, letters: 0 }
    }

    /// Acts on the complete line in `self.line`.
    fn end_line(&mut self, scan: &mut Scan) -> Result<(), Fault> {
        let (record_word, letters_word) = self.dialect.keywords();
        let word = words(&self.line).next().unwrap_or_default();
        let starts_record = word == record_word.as_bytes();
        match self.section {
            Section::Title | Section::BetweenRecords if starts_record => self.start_record(scan)?,
            Section::Title
                if word == letters_word.as_bytes() || matches!(word, b"//" | [b'>', ..]) =>
            {
                return Err(Fault::BetweenRecords(ReadError::new(format!(
                    "this is part of a record, but no {record_word} line has come before it: \
                     restore that line, or give other formats as files of their own"
                ))));
            }
            Section::BetweenRecords if !matches!(word, [] | [b';' | b'#', ..]) => {
                return Err(Fault::BetweenRecords(ReadError::new(format!(
                    "only a {record_word} line may follow '//': remove this text, or give it as \
                     a file of its own"
                ))));
            }
            // Indented lines continue a field, whatever their first word.
            Section::Annotation if self.line.first().copied().is_some_and(is_blank) => {}
            Section::Annotation if word == letters_word.as_bytes() => {
                self.section = Section::Letters(Spot::LineStart);
            }
            Section::Annotation if starts_record || word == b"//" => {
                return Err(self.no_sequence());
            }
            Section::Terminator if word == b"//" => {
                self.check_length()?;
                self.section = Section::BetweenRecords;
            }
            Section::Terminator => {
                return Err(Fault::InRecord(ReadError::new(
                    "a line among the letters starts with '/': put '//' alone on the line after \
                     them",
                )));
            }
            _ => {}
        }
        Ok(())
    }

    /// Reads `LOCUS name 154478 bp ...` or `ID name; SV 1; ...; 1859 BP.`.
    fn start_record(&mut self, scan: &mut Scan) -> Result<(), Fault> {
        let words: Vec<_> = words(&self.line).skip(1).collect();
        let is_unit = |word: &&[u8]| matches!(*word, b"bp" | b"aa" | b"BP." | b"AA.");
        let length_at = words.iter().position(is_unit).and_then(|unit| unit.checked_sub(1));
        self.stated = length_at.and_then(|index| whole_number(words[index]));
        let is_nameless = self.stated.is_some() && length_at == Some(0);
        let name = words.first().copied().filter(|_| !is_nameless).unwrap_or_default();
        if name.len() > MAX_NAME {
            return Err(too_long("the name", MAX_NAME));
        }
        scan.start_record(name.strip_suffix(b";").unwrap_or(name));
        (self.section, self.letters) = (Section::Annotation, 0);
        Ok(())
    }

    fn check_length(&self) -> Result<(), Fault> {
        match self.stated {
            Some(stated) if stated == self.letters => Ok(()),
            _ if self.letters == 0 => Err(self.no_sequence()),
            None => Ok(()),
            Some(stated) => Err(Fault::InRecord(ReadError::new(format!(
                "the record has {} letters but its {} line states {}: download it again, or \
                 correct that line if the sequence was edited",
                with_commas(self.letters),
                self.dialect.keywords().0,
                with_commas(stated)
            )))),
        }
    }

    fn no_sequence(&self) -> Fault {
        Fault::InRecord(ReadError::new(format!(
            "the record has no sequence after an {} line: download it with its sequence, which \
             NCBI calls 'GenBank (full)', or as FASTA",
            self.dialect.keywords().1
        )))
    }
}

/// The words of a line, between blanks or the no-break spaces (C2 A0) of a web page.
fn words(line: &[u8]) -> impl Iterator<Item = &[u8]> {
    let mut rest = without_indent(line);
    std::iter::from_fn(move || {
        while let [0..=b' ', after @ ..] | [0xc2, 0xa0, after @ ..] = rest {
            rest = after;
        }
        let is_end = |&at: &usize| matches!(rest[at..], [0..=b' ', ..] | [0xc2, 0xa0, ..]);
        rest.split_off(..(0..rest.len()).find(is_end).unwrap_or(rest.len()))
            .filter(|word| !word.is_empty())
    })
}

impl Grammar for FlatFile {
    fn guess(&self, _: &[u8]) -> Option<(usize, Self)> {
        None
    }

    fn parse(&mut self, scan: &mut Scan) -> Result<(), Fault> {
        while !scan.rest.is_empty() {
            if let Section::Letters(spot) = &mut self.section {
                let before = scan.letter_count();
                if spot.read_letters(scan, b'/', true)? {
                    self.section = Section::Terminator;
                }
                self.letters += scan.letter_count() - before;
                continue;
            }
            let text = scan.take_line();
            self.line.extend_from_slice(&text[..text.len().min(KEPT - self.line.len())]);
            if !scan.rest.is_empty() {
                self.end_line(scan)?;
                self.line.clear();
                scan.skip();
            }
        }
        Ok(())
    }

    fn finish(&self) -> Result<(), Fault> {
        match self.section {
            Section::Title | Section::BetweenRecords => Ok(()),
            Section::Letters(_) if self.stated == Some(self.letters) => Ok(()),
            _ => Err(Fault::InRecord(ReadError::new(
                "the file is cut off before the end of the sequence and its '//' line: download \
                 or copy it again",
            ))),
        }
    }
}
