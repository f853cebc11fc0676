//! Giving the records of a batch the names that were asked for.

use super::{Batch, Names};

/// `stem` is the name of the file, and `is_only` tells that the batch is all of it.
pub(super) fn rename(batch: &mut Batch, names: Names, stem: &str, is_only: bool) {
    let is_single = is_only && batch.len() == 1;
    for entry in
        batch.entries.iter_mut().filter(|entry| names == Names::File || entry.notes.is_some())
    {
        let notes = entry.notes.get_or_insert_default();
        let id = notes.id.get_or_insert_with(|| batch.names[entry.name.clone()].into());
        let start = batch.names.len();
        match names {
            Names::Id => batch.names += id,
            Names::Accession => batch.names += notes.accession.as_ref().unwrap_or(id),
            Names::File if is_single => batch.names += stem,
            Names::File => batch.names.extend([stem, "_", id]),
        }
        entry.name = start..batch.names.len();
    }
}
