//! Gathering results into buffers that NumPy takes over without a copy.

use std::{
    any::type_name,
    marker::PhantomData,
    ops::ControlFlow,
    sync::{LazyLock, Mutex, PoisonError},
};

use armspan::{Alphabet, Excerpts, Kind, Searcher, Sequence};
use armspan_base::memory::zeroed;
use armspan_write::schema::{Column, Extras, Field, Role, Row};
use numpy::{IntoPyArray, PyArrayDescr};
use pyo3::{
    exceptions::{PyMemoryError, PyValueError},
    intern,
    prelude::*,
};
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

/// A column of any length.
#[derive(IntoPyObject)]
enum Texts {
    Str(Vec<String>),
    Bytes(Vec<Vec<u8>>),
}

/// The rows of a structured array, as words.
pub struct Words<T> {
    words: Vec<u64>,
    /// The columns of any length, which NumPy holds as objects.
    texts: Vec<(&'static str, Texts)>,
    /// The rows that the maximum distance may have cut short.
    pub at_limit: usize,
    extras: Extras,
    row: PhantomData<fn(T)>,
}

impl<T: Row> Words<T> {
    /// The array, which takes the words over.
    pub fn into_array(self, py: Python<'_>) -> PyResult<Bound<'_, PyAny>> {
        /// The types of rows with no extras, by the rows' names. Making one takes microseconds.
        static PLAIN: Mutex<Vec<(&str, Py<PyArrayDescr>)>> = Mutex::new(Vec::new());
        let plain = || PLAIN.lock().unwrap_or_else(PoisonError::into_inner);
        let is_plain = self.extras == Extras::default();
        let known =
            |known: &(_, Py<_>)| (known.0 == type_name::<T>()).then(|| known.1.bind(py).clone());
        let known = plain().iter().find_map(known).filter(|_| is_plain);
        let dtype = match known {
            Some(dtype) => dtype,
            None => {
                let mut fields = Vec::new();
                columns::<T>(self.extras, |column| {
                    fields.push((column.name, layout(&column.field).0))
                });
                let dtype = PyArrayDescr::new(py, fields)?;
                plain().extend(is_plain.then(|| (type_name::<T>(), dtype.clone().unbind())));
                dtype
            }
        };
        let array = self.words.into_pyarray(py).call_method1(intern!(py, "view"), (dtype,))?;
        if self.texts.is_empty() {
            return Ok(array);
        }
        let mut order = Vec::new();
        T::columns(self.extras, |column| {
            order.extend((column.role != Role::Derived).then_some(column.name))
        });
        py.import("armspan._rows")?.call_method1("with_texts", (array, self.texts, order))
    }
}

/// Calls `each` with the columns of fixed size that a structured array has.
#[inline(always)]
fn columns<T: Row>(extras: Extras, mut each: impl FnMut(Column<T>)) {
    T::columns(
        extras,
        #[inline(always)]
        |column| {
            if column.role != Role::Derived
                && !matches!(column.field, Field::Letters(_) | Field::Text(_))
            {
                each(column);
            }
        },
    );
}

/// NumPy's name for the type of a field, and its size in 64-bit words.
#[inline(always)]
fn layout<T>(field: &Field<T>) -> (&'static str, usize) {
    match field {
        Field::Start(_)
        | Field::End(_)
        | Field::Count(_)
        | Field::Signed(_)
        | Field::Measure(_) => ("i8", 1),
        Field::Fraction(..) => ("f8", 1),
        Field::Kind(_) => ("U10", NAME_WORDS),
        Field::Letters(_) | Field::Text(_) => ("", 0),
    }
}

#[inline(always)]
fn write<T: Row>(item: &T, excerpts: &Excerpts, extras: Extras, row: &mut [u64]) {
    let mut at = 0;
    columns::<T>(
        extras,
        #[inline(always)]
        |Column { field, .. }| {
            match field {
                Field::Start(get) | Field::End(get) | Field::Count(get) => {
                    row[at] = get(item) as u64
                }
                Field::Signed(get) => row[at] = get(item) as u64,
                Field::Measure(get) => row[at] = get(item, excerpts, extras) as u64,
                Field::Fraction(get, _) => {
                    let [above, below] = get(item);
                    row[at] = (above as f64 / below as f64).to_bits();
                }
                Field::Kind(get) => {
                    row[at..at + NAME_WORDS].copy_from_slice(&KIND_NAMES[get(item) as usize]);
                }
                Field::Letters(_) | Field::Text(_) => {}
            }
            at += layout(&field).1;
        },
    );
}

/// The rows of all results in `sequence`. A higher value of the keyword `fewer` gives fewer.
pub fn rows<T: Row>(
    searcher: &Searcher<T>,
    sequence: Sequence,
    extras: Extras,
    fewer: &str,
) -> PyResult<Words<T>> {
    /// After each so many items, see whether their rows would still fit.
    const STRIDE: usize = 1 << 20;
    let (alphabet, has_letters) = (sequence.alphabet(), extras.letters || extras.flank.is_some());
    if alphabet == Alphabet::Integers && has_letters {
        return Err(PyValueError::new_err(
            "flank and with_letters give text, and the sequence is of integers: slice it by start and end",
        ));
    }
    let mut width = 0;
    columns::<T>(extras, |column| width += layout(&column.field).1);
    let (mut pieces, mut count, mut fits) = (Vec::new(), 0, true);
    let render = |results: &[(usize, T)]| results.iter().map(|result| result.1.clone()).collect();
    let searched = searcher.search_with(&[sequence], render, |piece: Vec<T>| {
        let strides = count / STRIDE;
        count += piece.len();
        pieces.push(piece);
        // Pages that are never touched cost nothing. Half as many again stand for the pieces.
        fits = count / STRIDE == strides || zeroed::<u64>(count * width * 3 / 2).is_ok();
        if fits { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    if !fits {
        return Err(too_many(count, width, fewer));
    }
    searched.map_err(of_search)?;

    let mut words = zeroed(count * width).map_err(|_| too_many(count, width, fewer))?;
    // Text is indexed for this, so it is left out where no column has letters.
    let excerpts = Excerpts::new(if has_letters { sequence } else { Sequence::dna("") });
    let mut rest = words.as_mut_slice();
    let places = pieces
        .iter()
        .filter_map(|piece| Some((piece.as_slice(), rest.split_off_mut(..piece.len() * width)?)));
    let fill = |(piece, place): (&[T], &mut [u64])| {
        piece
            .iter()
            .zip(place.chunks_exact_mut(width))
            .for_each(|(item, row)| write(item, &excerpts, extras, row));
    };
    if pieces.len() > 1 {
        places.collect::<Vec<_>>().into_par_iter().for_each(fill);
    } else {
        places.for_each(fill);
    }
    let (items, mut texts) = (|| pieces.iter().flatten(), Vec::new());
    T::columns(extras, |column| {
        let values = match column.field {
            Field::Text(get) => Texts::Str(items().map(get).collect()),
            Field::Letters(get) => {
                let letters = items().map(|item| get(item, &excerpts, extras));
                match alphabet {
                    Alphabet::Bytes => Texts::Bytes(letters.map(Into::into).collect()),
                    _ => Texts::Str(
                        letters.map(|bytes| String::from_utf8_lossy(&bytes).into()).collect(),
                    ),
                }
            }
            _ => return,
        };
        texts.push((column.name, values));
    });
    let at_limit = items().filter(|item| item.is_at_limit()).count();
    Ok(Words { words, texts, at_limit, extras, row: PhantomData })
}

fn too_many(count: usize, width: usize, fewer: &str) -> PyErr {
    let megabytes = (count * width * size_of::<u64>()).div_ceil(1_000_000);
    PyMemoryError::new_err(format!(
        "the first {count} results need {megabytes} MB of memory, which is not available: raise \
         {fewer}, or let the command line write them to a file"
    ))
}
