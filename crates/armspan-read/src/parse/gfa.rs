//! GFA 1 and 2, the graphs of assemblers: each segment is a record, and all other lines are passed over.

use super::{
    Fault, Grammar,
    lines::{invalid_character, is_line_end, too_long},
    scan::Scan,
};
use crate::{ReadError, limits::MAX_NAME};

/// A place in a line such as `S name letters tags`, where GFA 2 has a length before the letters.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) enum Gfa {
    #[default]
    LineStart,
    AfterS,
    Name(Vec<u8>),
    BeforeLetters,
    Letters,
    Rest,
}

impl Gfa {
    /// Consumes at least one byte, or moves on to a place that will.
    fn after(self, byte: u8, scan: &mut Scan) -> Result<Self, Fault> {
        let fault = |message| Err(Fault::InRecord(ReadError::new(message)));
        let next = match (self, byte) {
            (Self::LineStart, b'S') => Self::AfterS,
            (Self::LineStart, 0xef | 0xbb | 0xbf) => Self::LineStart,
            (Self::AfterS, b'\t') => Self::Name(Vec::new()),
            (Self::Name(mut name), 0x21..) => {
                name.extend_from_slice(scan.take_word());
                return if name.len() > MAX_NAME {
                    Err(too_long("the name", MAX_NAME))
                } else {
                    Ok(Self::Name(name))
                };
            }
            (Self::Name(name), b'\t') => {
                scan.start_record(&name);
                Self::BeforeLetters
            }
            (Self::AfterS, b' ') | (Self::Name(_), _) | (Self::BeforeLetters, b'\n' | b'\r') => {
                return fault(
                    "the segment lacks a column: write S, a name and the letters, with tabs between them",
                );
            }
            (Self::BeforeLetters, b'*') => {
                return fault(
                    "the segment has '*' in place of its sequence: give the GFA file that has the sequences",
                );
            }
            (Self::BeforeLetters, b'0'..=b'9' | b'\t') => Self::BeforeLetters,
            (Self::BeforeLetters | Self::Letters, 0x21..) => {
                let before = scan.rest.len();
                scan.take_letters_of_word();
                if scan.rest.len() == before {
                    return Err(Fault::AtLetter(invalid_character(byte, scan.settings.alphabet)));
                }
                return Ok(Self::Letters);
            }
            (Self::BeforeLetters | Self::Letters, b' ') => {
                return fault(
                    "a space is among the letters of the segment: remove it, or put a tab before each tag",
                );
            }
            _ if is_line_end(byte) => Self::LineStart,
            _ => {
                scan.take_line();
                return Ok(Self::Rest);
            }
        };
        scan.skip();
        Ok(next)
    }
}

impl Grammar for Gfa {
    fn guess(&self, _: &[u8]) -> Option<(usize, Self)> {
        None
    }

    fn parse(&mut self, scan: &mut Scan) -> Result<(), Fault> {
        while let Some(byte) = scan.peek() {
            *self = std::mem::take(self).after(byte, scan)?;
        }
        Ok(())
    }

    fn finish(&self) -> Result<(), Fault> {
        Ok(())
    }
}
