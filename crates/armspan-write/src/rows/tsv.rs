//! `tsv`: all columns under a header.

use super::{place::Place, value};
use crate::{
    digits::{Near, Print, Room},
    escape,
    schema::{Column, Extras, Field, Role, Row},
};

/// No number or kind takes more bytes with its tab.
const COLUMN_BYTES: usize = 24;

pub(super) fn header<T: Row>(extras: Extras) -> String {
    let mut header = String::from("#seq");
    T::columns(extras, |column| header.extend(["\t", column.name]));
    header + "\n"
}

/// Appends the first of `rows` and perhaps more of its record, and returns how many.
///
/// A search can find rows faster than they are printed. So those that hold no letters get a loop of
/// their own, which is small enough to keep its state in registers.
#[inline(never)]
pub(super) fn some_rows<T: Row>(out: &mut Vec<u8>, place: &Place, rows: &[(usize, T)]) -> usize {
    let (mut max_bytes, mut is_bounded) = (place.name.as_ref().len() + 1, true);
    T::columns(
        place.extras,
        #[inline(always)]
        |column| {
            max_bytes += COLUMN_BYTES;
            is_bounded &= !matches!(column.role, Role::Unit | Role::Extra);
        },
    );
    let (mut count, mut near) = (0, Near::FIRST);
    if is_bounded {
        Room::<2048>::append(
            out,
            #[inline(always)]
            |room| {
                while let Some((index, row)) = rows.get(count)
                    && *index == place.index
                    && room.has(max_bytes)
                {
                    room.word(&place.name);
                    T::columns(
                        Extras::default(),
                        #[inline(always)]
                        |column| match column.field {
                            Field::Start(get) | Field::End(get) => {
                                room.column_near(&mut near, place.at(get(row)));
                            }
                            field => value::short(room, b'\t', place, row, &field),
                        },
                    );
                    room.text("\n");
                    count += 1;
                }
            },
        );
    }
    if count == 0 {
        row(out, place, &rows[0].1);
    }
    count.max(1)
}

#[inline(always)]
pub(super) fn row<T: Row>(out: &mut Vec<u8>, place: &Place, row: &T) {
    let roles = [Role::Span, Role::Label, Role::Detail, Role::Derived, Role::Unit, Role::Extra];
    append(out.word(&place.name), place, row, &roles, true);
    out.push(b'\n');
}

/// Appends the columns that have one of `roles`, each after a tab.
#[inline(always)]
pub(super) fn append_columns<T: Row>(out: &mut Vec<u8>, place: &Place, row: &T, roles: &[Role]) {
    append::<T>(out, place, row, roles, false);
}

#[inline(always)]
fn append<T: Row>(out: &mut Vec<u8>, place: &Place, row: &T, roles: &[Role], is_for_sheets: bool) {
    T::columns(
        place.extras,
        #[inline(always)]
        |Column { role, field, .. }| match field {
            _ if !roles.contains(&role) => {}
            Field::Letters(get) => {
                let letters = get(row, place.excerpts(), place.extras);
                let is_formula = is_for_sheets && escape::is_formula(&letters);
                escape::letters_after(
                    out.text("\t"),
                    &letters,
                    place.records.alphabet(),
                    is_formula,
                );
            }
            field => value::short(out, b'\t', place, row, &field),
        },
    );
}
