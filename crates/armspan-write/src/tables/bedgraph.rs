//! `bedgraph`: a row for each interval of equal nonzero values.

use std::borrow::Cow;

use super::intervals::Interval;
use crate::{
    Records,
    digits::{Print, RowRoom},
    escape,
};

/// Returns a function that appends the bedGraph row of an interval.
pub(super) fn row_printer(records: &Records) -> impl FnMut(&mut Vec<u8>, Interval) {
    let (mut current, mut name, mut offset) = (None, Cow::Borrowed(""), 0);
    move |out, interval| {
        if current != Some(interval.record) {
            let record = records.get(interval.record as usize);
            (current, offset) = (Some(interval.record), record.offset);
            name = escape::leading_name(record.name);
        }
        RowRoom::append(out.text(name.as_bytes()), |row| {
            row.column(offset + u64::from(interval.start));
            row.column(offset + u64::from(interval.end)).column(interval.value.into()).text("\n");
        });
    }
}
