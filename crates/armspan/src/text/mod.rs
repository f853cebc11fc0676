//! Letters packed into bit planes, and the cells that compare them.

mod cells;
mod dna;
mod extend;
mod far;
mod layout;
mod planes;
mod ranked;
pub(crate) mod strip;
pub(crate) mod suffixes;
pub(crate) mod tile;
mod wild;

pub(crate) use cells::{Cell, Cells, Pair, Relation};
pub(crate) use dna::bases;
pub(crate) use layout::Layout;
pub(crate) use planes::{GLANCE, Plane, low_bits};

use crate::{
    Error, ErrorKind, LetterMap, Result, Sequence,
    machine::{self, Control},
    model::sequence::Letters,
};
use planes::{BLOCK, Planes, scramble_unknown};

/// The most letters in a record, and in a text, so that positions fit 32 bits.
pub(crate) const MAX_LETTERS: usize = u32::MAX as usize;

/// Which letters match, beyond what the alphabet says.
#[derive(Clone, Debug, Default)]
pub(crate) struct Matching {
    pub map: Option<LetterMap>,
    pub iupac: bool,
    pub wobble: bool,
}

/// One record, or several with spacers between them, as bit planes.
///
/// Plane 0 marks the *known* letters: those that can match. The others depend
/// on the [`Coding`].
pub(crate) struct Text {
    pub layout: Layout,
    planes: Planes,
    coding: Coding,
}

enum Coding {
    /// Two planes of base codes, in which the complement flips the second bit.
    Bases,
    /// A plane for each of A, C, G and T, marking the letters that can stand for
    /// it. With `wobble`, two more mark C or T, and A or G.
    Sets { wobble: bool, ambiguous: bool },
    /// `bits` planes of letter ranks. If `mapped`, as many follow for *f* of the letter.
    Ranks { bits: usize, mapped: bool },
}

impl Text {
    /// Packs records of one alphabet, with `spacer` letters that match nothing between them.
    pub fn new(
        records: &[Sequence<'_>],
        spacer: usize,
        matching: &Matching,
        control: &Control,
    ) -> Result<Self> {
        let layout = Layout::new(records.iter().map(Sequence::len), spacer);
        if layout.len() > MAX_LETTERS {
            return Err(Error::new(
                ErrorKind::TooLarge,
                format!(
                    "the record has {} letters, and the limit is {MAX_LETTERS}: search a part at \
                     a time with --region",
                    layout.len()
                ),
            ));
        }
        let map = matching.map.as_ref();
        let bytes = || records.iter().map(Sequence::as_bytes).collect::<Vec<_>>();
        let (planes, coding) = match records[0].letters {
            Letters::Dna(_) => dna::pack(&bytes(), &layout, matching, control)?,
            Letters::Protein(_) => ranked::pack_protein(&bytes(), &layout, map, control)?,
            Letters::Bytes(_) => ranked::pack(&bytes(), &layout, map, control)?,
            Letters::Text(_) if records.iter().all(|record| record.as_bytes().is_ascii()) => {
                ranked::pack(&bytes(), &layout, map, control)?
            }
            Letters::Text(_) => {
                machine::require("decoding the text", 4 * layout.len())?;
                let decoded: Vec<_> = records.iter().map(Sequence::code_points).collect();
                let decoded: Vec<_> = decoded.iter().map(Vec::as_slice).collect();
                ranked::pack(&decoded, &layout, map, control)?
            }
            Letters::Integers(_) => {
                let integers: Vec<_> = records.iter().map(Sequence::as_integers).collect();
                ranked::pack(&integers, &layout, map, control)?
            }
        };
        Ok(Self { layout, planes, coding })
    }

    /// The number of positions, spacers included.
    pub fn len(&self) -> usize {
        self.layout.len()
    }
}

/// The error for a byte at `position` of a text that is no letter of its alphabet.
fn foreign_letter(layout: &Layout, position: usize, byte: u8, alphabet: &str, cure: &str) -> Error {
    let record = layout.record_at(position);
    let message = format!(
        "'{}' at position {} (from 0) is not a {alphabet} letter: remove it, or use --alphabet {cure}",
        byte.escape_ascii(),
        position - layout.range(record).start,
    );
    Error::new(ErrorKind::Input, message).in_record(record)
}
