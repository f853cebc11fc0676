//! Records as bit planes.

use super::{
    Layout, dna,
    planes::{Coding, Planes},
    ranked,
};
use crate::{
    machine::{self, Control},
    model::{Cause, Error, Letters, Matching, Result, Sequence},
};

/// The most letters in a record, and in a text, so that positions fit 32 bits.
const MAX_LETTERS: usize = u32::MAX as usize;

/// One record, or several with padding between them, as bit planes.
///
/// Plane 0 marks the *known* letters: those that can match. The others depend
/// on the [`Coding`].
pub(crate) struct Text {
    pub layout: Layout,
    pub(super) planes: Planes,
    pub(super) coding: Coding,
}

impl Text {
    /// Packs records of one alphabet, with `padding` letters that match nothing between them.
    pub fn new(
        records: &[Sequence<'_>],
        padding: usize,
        matching: &Matching,
        control: &Control,
    ) -> Result<Self> {
        let layout = Layout::new(records.iter().map(Sequence::len), padding);
        if layout.len() > MAX_LETTERS {
            return Err(Error::new(
                Cause::TooLong { letters: layout.len(), limit: MAX_LETTERS },
                format!(
                    "the record has {} letters, and the limit is {MAX_LETTERS}: search a part at \
                     a time (`region`)",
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

    /// The number of positions, padding included.
    pub fn len(&self) -> usize {
        self.layout.len()
    }
}
