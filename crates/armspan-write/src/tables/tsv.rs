//! `tsv`: a row for each nonzero position, with its gap.

use super::part::Part;
use crate::{
    Records,
    digits::{Print, Room},
    escape,
};

pub(super) const HEADER: &str = "#seq\tpos\tarm\tgap\n";

pub(super) fn print(mut out: Vec<u8>, records: &Records, parts: &[Part]) -> Vec<u8> {
    for part in parts {
        let record = records.get(part.record);
        let name = escape::leading_name(record.name);
        for (at, &arm) in part.arms.iter().enumerate().filter(|&(_, &arm)| arm != 0) {
            let gap = part.gaps.get(at).copied().unwrap_or(0);
            Room::append(out.text(name.as_bytes()), |row| {
                row.column(record.offset + (part.start + at) as u64);
                row.column(arm.into()).column(gap.into()).text("\n");
            });
        }
    }
    out
}
