//! `tsv`: a row for each nonzero position, with its gap or source.

use super::part::RecordPart;
use crate::{
    Records,
    digits::{Print, RowRoom},
    escape,
};

/// What the numbers of a table are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TableContent {
    /// Arms, with their gaps.
    Arms,
    /// The lengths of previous factors, with their sources.
    Factors,
}

pub(super) fn header(numbers: TableContent) -> &'static str {
    match numbers {
        TableContent::Arms => "#seq\tpos\tarm\tgap\n",
        TableContent::Factors => "#seq\tpos\tlength\tsource\n",
    }
}

pub(super) fn print(
    mut out: Vec<u8>,
    records: &Records,
    parts: &[RecordPart],
    numbers: TableContent,
) -> Vec<u8> {
    for part in parts {
        let record = records.get(part.record);
        let name = escape::tsv_name(record.name);
        let shift = if numbers == TableContent::Factors { record.offset } else { 0 };
        for (at, &arm) in part.arms.iter().enumerate().filter(|&(_, &arm)| arm != 0) {
            let gap = part.gaps.get(at).copied().unwrap_or(0);
            RowRoom::append(out.text(name.as_bytes()), |row| {
                row.column(record.offset + (part.start + at) as u64);
                row.column(arm.into()).column(shift + u64::from(gap)).text("\n");
            });
        }
    }
    out
}
