//! What a report holds of one row.

use std::ops::Range;

use crate::{
    escape,
    rows::{
        formats::{RowFormat, Written},
        place::Place,
        tsv,
    },
};

/// A longer cell is cut short in the table, and stands whole with the letters.
const MAX_CELL_BYTES: usize = 100;

/// A longer alignment is cut short.
const MAX_VIEW_BYTES: usize = 100_000;

/// More letters than this are not there to be copied.
const MAX_LETTERS: usize = 1_000_000;

/// Nor is a longer gap.
const MAX_GAP: usize = 2000;

/// The row as `tsv`, without its name and the end of the line.
pub(super) fn line<T: Written>(place: &Place, row: &T) -> String {
    let mut line = Vec::new();
    tsv::row(&mut line, place, row);
    let line = String::from_utf8_lossy(&line[..line.len() - 1]);
    line[line.find('\t').unwrap_or_default()..].into()
}

/// A `line` with its long cells cut short.
pub(super) fn cells(line: &str) -> String {
    let mut cells = String::new();
    for cell in line.split('\t').skip(1) {
        let kept = &cell[..cell.floor_char_boundary(MAX_CELL_BYTES)];
        cells.extend(["\t", kept, if kept.len() < cell.len() { "…" } else { "" }]);
    }
    cells
}

/// The object that `viewer/results.js` calls `Letters`.
pub(super) fn letters<T: Written>(place: &Place, row: &T, line: &str) -> String {
    let mut members = Vec::new();
    if T::FORMATS.contains(&RowFormat::Align) {
        let mut view = Vec::new();
        row.write(RowFormat::Align, &mut view, place);
        let view = String::from_utf8_lossy(&view);
        let mut view = view.split_once('\n').map_or("", |(_title, rest)| rest);
        if view.len() > MAX_VIEW_BYTES {
            view = &view[..view.floor_char_boundary(MAX_VIEW_BYTES)];
            view = &view[..view.rfind("\n\n").or(view.rfind('\n')).unwrap_or(view.len())];
            members.push("\"isCut\":true".into());
        }
        members.push(format!("\"view\":{}", json(view.as_bytes(), true)));
    }
    let mut add = |name: &str, range: Range<usize>| {
        if range.len() <= MAX_LETTERS {
            let letters = json(&place.letters(range), place.records.is_text());
            members.push(format!("\"{name}\":{letters}"));
        }
    };
    let span = row.span();
    match row
        .two_arms()
        .map(|[left, right]| left.end..right.start)
        .filter(|gap| gap.len() > MAX_GAP)
    {
        Some(gap) => {
            add("left", span.start..gap.start);
            add("right", gap.end..span.end);
        }
        None => add("whole", span),
    }
    for (index, cell) in line.split('\t').enumerate() {
        if (MAX_CELL_BYTES + 1..=MAX_LETTERS).contains(&cell.len()) {
            members.push(format!("\"{index}\":{}", json(cell.as_bytes(), true)));
        }
    }
    format!("{{{}}}", members.join(","))
}

pub(super) fn json(letters: &[u8], is_text: bool) -> String {
    let mut string = Vec::new();
    escape::json(&mut string, letters, is_text);
    String::from_utf8_lossy(&string).into_owned()
}
