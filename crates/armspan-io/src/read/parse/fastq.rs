//! FASTQ, whose letters and qualities may each be wrapped over several lines.

use memchr::memchr2_iter;

use super::{
    Fault, Grammar,
    lines::{Header, Spot, is_line_end},
    scan::Scan,
};
use crate::read::{ReadError, error::grouped};

/// The lines of a block that are looked at for the start of a record.
const LINES_TRIED: usize = 32;

/// A place in a FASTQ file. A line of qualities may start with `@` or `+`, so
/// only the count of `letters` tells where they end.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(in crate::read) enum Fastq {
    BetweenRecords(Spot),
    Header(Header),
    Letters { spot: Spot, letters: u64 },
    PlusLine { letters: u64 },
    Qualities { letters: u64, qualities: u64 },
}

impl Default for Fastq {
    fn default() -> Self {
        Self::BetweenRecords(Spot::LineStart)
    }
}

impl Fastq {
    /// Reads the current part of a record. Gives the next, or `None` if the bytes run out.
    #[inline]
    fn advance(&mut self, scan: &mut Scan) -> Result<Option<Self>, Fault> {
        Ok(match self {
            Self::BetweenRecords(spot) => match spot.skip_filler(scan) {
                Some(b'@') => {
                    scan.take(1);
                    Some(Self::Header(Header::new()))
                }
                Some(_) => return Err(no_header()),
                None => None,
            },
            Self::Header(header) => {
                header.read(scan)?.then_some(Self::Letters { spot: Spot::LineStart, letters: 0 })
            }
            Self::Letters { spot, letters } => {
                let before = scan.letter_count();
                let is_complete = spot.read_letters(scan, b'+', false).map_err(|fault| {
                    if scan.peek() == Some(b'@') { no_qualities() } else { fault }
                })?;
                *letters += scan.letter_count() - before;
                is_complete.then_some(Self::PlusLine { letters: *letters })
            }
            Self::PlusLine { letters } => {
                if !scan.rest.is_empty() && !is_line_end(scan.rest[0]) {
                    scan.take(1);
                    scan.take_line();
                }
                scan.peek().map(|_| Self::Qualities { letters: *letters, qualities: 0 })
            }
            Self::Qualities { letters, qualities } => {
                read_qualities(scan, *letters, qualities)?.then(Self::default)
            }
        })
    }
}

/// Reads up to the end of the line that completes the qualities (true), or until
/// the bytes run out (false).
#[inline]
fn read_qualities(scan: &mut Scan, letters: u64, qualities: &mut u64) -> Result<bool, Fault> {
    while let Some(byte) = scan.peek() {
        if byte > b' ' {
            *qualities += scan.take_word().len() as u64;
            if *qualities > letters {
                return Err(wrong_qualities(letters));
            }
        } else if is_line_end(byte) && *qualities == letters {
            return Ok(true);
        } else {
            scan.skip();
        }
    }
    Ok(false)
}

impl Grammar for Fastq {
    /// The first line that starts with `@` and has one with `+` two lines below it.
    fn guess(&self, block: &[u8]) -> Option<(usize, Self)> {
        let starts = memchr2_iter(b'\n', b'\r', block).map(|end| end + 1);
        let starts = starts.filter(|&start| block.get(start).is_some_and(|&b| !is_line_end(b)));
        let mut last = [None; 2];
        for start in starts.take(LINES_TRIED) {
            if let Some(header) = last[0].filter(|&at| block[at] == b'@' && block[start] == b'+') {
                return Some((header, Self::default()));
            }
            last = [last[1], Some(start)];
        }
        None
    }

    fn parse(&mut self, scan: &mut Scan) -> Result<(), Fault> {
        while let Some(next) = self.advance(scan)? {
            *self = next;
        }
        Ok(())
    }

    fn finish(&self) -> Result<(), Fault> {
        let missing = match *self {
            Self::BetweenRecords(_) => return Ok(()),
            Self::Qualities { letters, qualities } => {
                format!("has {} qualities for {} letters", grouped(qualities), grouped(letters))
            }
            _ => "has no qualities".into(),
        };
        Err(Fault::InRecord(ReadError::new(format!(
            "the last FASTQ record {missing}, so the file is cut off: download or copy it again"
        ))))
    }
}

#[cold]
fn no_header() -> Fault {
    Fault::InRecord(ReadError::new(
        "the line after this FASTQ record does not start with '@': check that the record has as \
         many qualities as letters, and that no line is missing",
    ))
}

#[cold]
fn no_qualities() -> Fault {
    Fault::InRecord(ReadError::new(
        "the FASTQ record is cut off, as the next one starts before its '+' line: remove it, or \
         download the file again",
    ))
}

#[cold]
fn wrong_qualities(letters: u64) -> Fault {
    Fault::InRecord(ReadError::new(format!(
        "the qualities of the FASTQ record do not match its {} letters, so this line is too long \
         or the one before is cut off: remove the record, or download the file again",
        grouped(letters)
    )))
}
