//! Gathering results into buffers that NumPy takes over without a copy.

use std::{ops::ControlFlow, sync::LazyLock};

use armspan::{Hit, Kind, Run, Searcher, Sequence};
use armspan_base::memory::zeroed;
use armspan_write::schema::{Column, Extras, Field, Role, Row};
use pyo3::{exceptions::PyMemoryError, prelude::*};
use rayon::prelude::*;

use crate::errors::of_search;

/// The words of NumPy's `U10`, which holds the longest name of a kind.
const NAME_WORDS: usize = 5;

static KIND_NAMES: LazyLock<[[u64; NAME_WORDS]; 4]> = LazyLock::new(|| {
    Kind::ALL.map(|kind| {
        let mut name = kind.name().chars().map(u32::from);
        bytemuck::cast([(); 2 * NAME_WORDS].map(|()| name.next().unwrap_or(0)))
    })
});

/// Calls `each` with the columns that a structured array has.
#[inline(always)]
fn columns<T: Row>(mut each: impl FnMut(Column<T>)) {
    T::columns(
        Extras::default(),
        #[inline(always)]
        |column| {
            if column.role != Role::Derived {
                each(column);
            }
        },
    );
}

/// NumPy's name for the type of a field, and its size in 64-bit words.
#[inline(always)]
fn layout<T>(field: &Field<T>) -> (&'static str, usize) {
    match field {
        Field::Position(_) | Field::Count(_) => ("i8", 1),
        Field::Fraction(..) => ("f8", 1),
        Field::Kind(_) => ("U10", NAME_WORDS),
        Field::Letters(_) => unreachable!("callers slice their own sequence"),
    }
}

/// The names and types of the fields, as `numpy.dtype` takes them.
fn dtype<T: Row>() -> Vec<(&'static str, &'static str)> {
    let mut fields = Vec::new();
    columns::<T>(|column| fields.push((column.name, layout(&column.field).0)));
    fields
}

/// The fields of hits and of runs.
#[pyfunction]
pub fn dtypes() -> [Vec<(&'static str, &'static str)>; 2] {
    [dtype::<Hit>(), dtype::<Run>()]
}

#[inline(always)]
fn words_per_row<T: Row>() -> usize {
    let mut words = 0;
    columns::<T>(|column| words += layout(&column.field).1);
    words
}

#[inline(always)]
fn write<T: Row>(item: &T, row: &mut [u64]) {
    let mut at = 0;
    columns::<T>(
        #[inline(always)]
        |Column { field, .. }| {
            match field {
                Field::Position(get) | Field::Count(get) => row[at] = get(item) as u64,
                Field::Fraction(get, _) => {
                    let [above, below] = get(item);
                    row[at] = (above as f64 / below as f64).to_bits();
                }
                Field::Kind(get) => {
                    row[at..at + NAME_WORDS].copy_from_slice(&KIND_NAMES[get(item) as usize]);
                }
                Field::Letters(_) => {}
            }
            at += layout(&field).1;
        },
    );
}

/// The rows of all results in `sequence`. A higher value of the keyword `fewer` gives fewer.
pub fn rows<T: Row>(searcher: &Searcher<T>, sequence: Sequence, fewer: &str) -> PyResult<Vec<u64>> {
    /// After each so many items, see whether their rows would still fit.
    const STRIDE: usize = 1 << 20;
    let (mut pieces, mut count, mut fits) = (Vec::new(), 0, true);
    let render = |results: &[(usize, T)]| results.iter().map(|result| result.1.clone()).collect();
    let searched = searcher.search_with(&[sequence], render, |piece: Vec<T>| {
        let strides = count / STRIDE;
        count += piece.len();
        pieces.push(piece);
        // Pages that are never touched cost nothing. Half as many again stand for the pieces.
        fits = count / STRIDE == strides
            || zeroed::<u64>(count * words_per_row::<T>() * 3 / 2).is_ok();
        if fits { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    if !fits {
        return Err(too_many::<T>(count, fewer));
    }
    searched.map_err(of_search)?;

    let mut words =
        zeroed(count * words_per_row::<T>()).map_err(|_| too_many::<T>(count, fewer))?;
    let mut rest = words.as_mut_slice();
    let places = pieces.iter().filter_map(|piece| {
        Some((piece.as_slice(), rest.split_off_mut(..piece.len() * words_per_row::<T>())?))
    });
    let fill = |(piece, place): (&[T], &mut [u64])| {
        piece
            .iter()
            .zip(place.chunks_exact_mut(words_per_row::<T>()))
            .for_each(|(item, row)| write(item, row));
    };
    if pieces.len() > 1 {
        places.collect::<Vec<_>>().into_par_iter().for_each(fill);
    } else {
        places.for_each(fill);
    }
    Ok(words)
}

fn too_many<T: Row>(count: usize, fewer: &str) -> PyErr {
    let megabytes = (count * words_per_row::<T>() * size_of::<u64>()).div_ceil(1_000_000);
    PyMemoryError::new_err(format!(
        "the first {count} results need {megabytes} MB of memory, which is not available: raise \
         {fewer}, or let the command line write them to a file"
    ))
}
