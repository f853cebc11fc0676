//! The lines of a `.fai` file, and whether they fit the FASTA file.

use std::path::Path;

use super::storage::Cursor;
use crate::{
    ReadError, Result,
    batch::decode_name,
    error::quoted,
    input::{Input, Lines, fields, whole_number},
    limits::MAX_DESCRIPTION,
};

/// How many bytes around the letters are looked at first.
const MARGIN: usize = 256;
/// No number in an index is this large, so sums and products by 3 cannot overflow.
const MAX_NUMBER: u64 = 1 << 56;

/// Where the letters of a record are.
pub(super) struct Layout {
    pub name: String,
    pub len: u64,
    /// The byte of the first letter.
    offset: u64,
    pub line_letters: u64,
    line_bytes: u64,
}

/// The records of an index, in the order of the FASTA file.
pub(super) fn read(path: &Path) -> Result<Vec<Layout>> {
    let mut records = Vec::new();
    Lines(Input::open_text(path)?).for_each(|_, line| {
        records.push(Layout::parse(line).ok_or_else(|| ReadError::new("this is no index line"))?);
        Ok(())
    })?;
    if records.is_empty() {
        return Err(ReadError::new("it is empty"));
    }
    records.sort_by_key(|record| record.offset);
    Ok(records)
}

impl Layout {
    fn parse(line: &[u8]) -> Option<Self> {
        let mut columns = fields(line);
        let name = decode_name(columns.next()?);
        let mut number = || whole_number(columns.next()?).filter(|&number| number < MAX_NUMBER);
        let (len, offset, line_letters, line_bytes) = (number()?, number()?, number()?, number()?);
        let has_lines = line_letters > 0 && (line_letters..=line_letters + 2).contains(&line_bytes);
        (len == 0 || has_lines).then_some(Self { name, len, offset, line_letters, line_bytes })
    }

    /// Where the letter at `position` is in the file.
    pub fn byte_of(&self, position: u64) -> u64 {
        self.offset + position / self.line_letters * self.line_bytes + position % self.line_letters
    }

    /// Checks that the record's header is just before its letters, and the next
    /// header or the end of the file just after them.
    pub fn verify(&self, cursor: &mut Cursor, is_last: bool) -> Result<()> {
        let name = quoted(self.name.as_bytes());
        if self.name_in_file(cursor)?.as_ref() != Some(&self.name) {
            return Err(ReadError::new(format!("the record {name} starts elsewhere")));
        }
        let following = match self.len {
            0 => Some(cursor.read(self.offset, MARGIN)?),
            len => match cursor.read(self.byte_of(len - 1), MARGIN)? {
                [last, rest @ ..] if last.is_ascii_graphic() => Some(rest),
                _ => None,
            },
        };
        match following.map(|bytes| bytes.trim_ascii_start().first()) {
            Some(None) if is_last => Ok(()),
            Some(Some(b'>')) if !is_last => Ok(()),
            Some(Some(b'>')) => Err(ReadError::new(format!("it lacks the records after {name}"))),
            _ => Err(ReadError::new(format!("the record {name} ends elsewhere"))),
        }
    }

    /// The name in the line before the letters, if that is a header.
    fn name_in_file(&self, cursor: &mut Cursor) -> Result<Option<String>> {
        let mut margin = MARGIN;
        while margin <= MAX_DESCRIPTION {
            let start = self.offset.saturating_sub(margin as u64);
            let bytes = cursor.read(start, (self.offset - start) as usize)?;
            let Some(lines) = bytes.strip_suffix(b"\n") else { break };
            let line_start = memchr::memrchr(b'\n', lines).map(|end| end + 1);
            if let Some(line_start) = line_start.or((start == 0).then_some(0)) {
                let header = lines[line_start..].strip_prefix(b">");
                return Ok(header.and_then(|header| fields(header).next()).map(decode_name));
            }
            margin *= 8;
        }
        Ok(None)
    }
}
