//! Gathering rows into buffers that NumPy takes over without a copy.

use std::{
    any::type_name,
    ops::ControlFlow,
    sync::{LazyLock, Mutex, PoisonError},
};

use armspan::{Alphabet, Excerpts, Kind, Searcher, Sequence, Shuffles, Significance};
use armspan_base::memory::zeroed;
use armspan_write::schema::{Column, Extras, Field, Role, Row};
use numpy::{IntoPyArray, PyArrayDescr};
use pyo3::{IntoPyObjectExt, exceptions::PyMemoryError, intern, prelude::*, types::PyTuple};
use rayon::prelude::*;

/// The words of NumPy's `U10`, which holds the longest name of a kind.
const NAME_WORDS: usize = 5;

static KIND_NAMES: LazyLock<[[u64; NAME_WORDS]; 4]> = LazyLock::new(|| {
    Kind::ALL.map(|kind| {
        let mut name = kind.name().chars().map(u32::from);
        bytemuck::cast([(); 2 * NAME_WORDS].map(|()| name.next().unwrap_or(0)))
    })
});

/// The fields that a result has only on request.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct OptionalFields {
    /// Those that the command line has too.
    pub extras: Extras,
    /// `left_end` and `right_start`, where they follow from the other fields.
    pub arm_ends: bool,
    pub at_limit: bool,
    /// The gaps of a table.
    pub gaps: bool,
}

impl OptionalFields {
    /// Calls `each` with the columns of the schema that the result has.
    #[inline(always)]
    fn columns<T: Row>(self, mut each: impl FnMut(Column<T>)) {
        T::columns(
            self.extras,
            #[inline(always)]
            |column| {
                if column.role != Role::Derived || self.arm_ends {
                    each(column);
                }
            },
        );
    }

    /// The names of all fields but `seq`, in order.
    pub fn names<T: Row>(self) -> Vec<&'static str> {
        let mut names = Vec::new();
        self.columns::<T>(|column| names.push(column.name));
        names.extend(self.at_limit.then_some("at_limit"));
        names
    }

    fn need_letters<T: Row>(self) -> bool {
        let mut found = false;
        self.columns::<T>(|column| found |= matches!(column.field, Field::Letters(_)));
        found
    }
}

/// A column that does not fit 64-bit words.
enum LooseColumn {
    Str(Vec<String>),
    Bytes(Vec<Vec<u8>>),
    Integers(Vec<Vec<i64>>),
    Bool(Vec<bool>),
}

/// The rows of one batch of sequences.
pub struct RowBuffer {
    /// The columns of a fixed size, laid out as in a structured array.
    words: Vec<u64>,
    loose: Vec<(&'static str, LooseColumn)>,
    /// For each row the index of its sequence, if that was asked for.
    pub records: Vec<usize>,
    /// The number of rows that the maximum distance may have cut short.
    pub at_limit: usize,
}

/// A structured array, and further columns for `_rows.py` to add to it.
#[derive(IntoPyObject)]
pub struct ArrayPart<'py> {
    pub fixed: Bound<'py, PyAny>,
    pub loose: Vec<(&'static str, Bound<'py, PyAny>)>,
}

impl RowBuffer {
    pub fn into_part<T: Row>(
        self,
        py: Python<'_>,
        fields: OptionalFields,
    ) -> PyResult<ArrayPart<'_>> {
        let dtype = dtype::<T>(py, fields)?;
        let fixed = self.words.into_pyarray(py).call_method1(intern!(py, "view"), (dtype,))?;
        let loose = self.loose.into_iter().map(|(name, column)| {
            let values = match column {
                LooseColumn::Str(values) => values.into_bound_py_any(py)?,
                LooseColumn::Bytes(values) => values.into_bound_py_any(py)?,
                LooseColumn::Integers(values) => {
                    let tuples = values.into_iter().map(|letters| PyTuple::new(py, letters));
                    tuples.collect::<PyResult<Vec<_>>>()?.into_bound_py_any(py)?
                }
                LooseColumn::Bool(values) => values.into_pyarray(py).into_any(),
            };
            Ok((name, values))
        });
        Ok(ArrayPart { fixed, loose: loose.collect::<PyResult<_>>()? })
    }
}

fn dtype<T: Row>(py: Python<'_>, fields: OptionalFields) -> PyResult<Bound<'_, PyArrayDescr>> {
    /// Making one takes longer than a short search, so those with no optional fields are kept.
    static PLAIN: Mutex<Vec<(&str, Py<PyArrayDescr>)>> = Mutex::new(Vec::new());
    let plain = || PLAIN.lock().unwrap_or_else(PoisonError::into_inner);
    let is_plain = fields == OptionalFields::default();
    if is_plain && let Some((_, dtype)) = plain().iter().find(|(row, _)| *row == type_name::<T>()) {
        return Ok(dtype.bind(py).clone());
    }
    let mut types = Vec::new();
    fixed_columns::<T>(fields, |column| types.push((column.name, layout(&column.field).0)));
    let dtype = PyArrayDescr::new(py, types)?;
    plain().extend(is_plain.then(|| (type_name::<T>(), dtype.clone().unbind())));
    Ok(dtype)
}

#[inline(always)]
fn fixed_columns<T: Row>(fields: OptionalFields, mut each: impl FnMut(Column<T>)) {
    fields.columns(
        #[inline(always)]
        |column| {
            if layout(&column.field).1 > 0 {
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
        Field::Fraction(..) | Field::Copies(_) | Field::Percent(_) | Field::Chance(_) => ("f8", 1),
        Field::Kind(_) => ("U10", NAME_WORDS),
        Field::Letters(_) | Field::Text(_) => ("", 0),
    }
}

#[inline(always)]
fn write<T: Row>(
    (record, item): &(usize, T),
    excerpts: &Excerpts,
    significance: Option<&Significance>,
    fields: OptionalFields,
    row: &mut [u64],
) {
    let mut at = 0;
    fixed_columns::<T>(
        fields,
        #[inline(always)]
        |Column { field, .. }| {
            match field {
                Field::Start(get) | Field::End(get) | Field::Count(get) => {
                    row[at] = get(item) as u64
                }
                Field::Signed(get) => row[at] = get(item) as u64,
                Field::Measure(get) => row[at] = get(item, excerpts, fields.extras) as u64,
                Field::Fraction(get, _) | Field::Copies(get) => {
                    let [above, below] = get(item);
                    row[at] = (above as f64 / below as f64).to_bits();
                }
                Field::Percent(get) => {
                    let [above, below] = get(item);
                    row[at] = (above as f64 / below as f64).to_bits();
                }
                Field::Chance(get) => {
                    row[at] =
                        significance.map_or(f64::NAN, |all| get(item, all, *record)).to_bits();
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

/// Searches `sequences`. The outer error is the search's, and the inner one is for rows that do not
/// fit in memory, where a higher value of the keyword `fewer` would help.
pub fn gather<T: Row>(
    searcher: &Searcher<T>,
    sequences: &[Sequence],
    shuffles: Option<Shuffles>,
    fields: OptionalFields,
    with_records: bool,
    fewer: &str,
) -> armspan::Result<PyResult<RowBuffer>> {
    /// After each so many results, see whether their rows would still fit.
    const STRIDE: usize = 1 << 20;
    let mut width = 0;
    fixed_columns::<T>(fields, |column| width += layout(&column.field).1);
    let (mut pieces, mut count, mut fits) = (Vec::new(), 0, true);
    let mut take = |piece: Vec<(usize, T)>| {
        let strides = count / STRIDE;
        count += piece.len();
        pieces.push(piece);
        // Pages that are never touched cost nothing. Half as many again stand for the pieces.
        fits = count / STRIDE == strides || zeroed::<u64>(count * width * 3 / 2).is_ok();
        if fits { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    };
    let (searched, significance) = match shuffles {
        Some(shuffles) => {
            let tested = shuffles.test(searcher, sequences)?;
            let _ = take(tested.results);
            (Ok(()), Some(tested.significance))
        }
        None => (searcher.search_with(sequences, <[_]>::to_vec, take), None),
    };
    if fits {
        searched?;
    }
    let Some(mut words) = fits.then(|| zeroed(count * width).ok()).flatten() else {
        return Ok(Err(too_many(count, width, fewer)));
    };

    // Making excerpts takes a pass over a text, so it is left out where no column has letters.
    let with_letters = sequences.iter().take_while(|_| fields.need_letters::<T>());
    let excerpts: Vec<_> = with_letters.copied().map(Excerpts::new).collect();
    let no_letters = Excerpts::new(Sequence::dna(""));
    let excerpts_of = |record: usize| excerpts.get(record).unwrap_or(&no_letters);

    let mut rest = words.as_mut_slice();
    let places = pieces
        .iter()
        .filter_map(|piece| Some((piece.as_slice(), rest.split_off_mut(..piece.len() * width)?)));
    let fill = |(piece, place): (&[(usize, T)], &mut [u64])| {
        for (result, row) in piece.iter().zip(place.chunks_exact_mut(width)) {
            write(result, excerpts_of(result.0), significance.as_ref(), fields, row);
        }
    };
    if pieces.len() > 1 {
        places.collect::<Vec<_>>().into_par_iter().for_each(fill);
    } else {
        places.for_each(fill);
    }

    let (results, mut loose) = (|| pieces.iter().flatten(), Vec::new());
    let alphabet = sequences.first().map(Sequence::alphabet).unwrap_or_default();
    fields.columns(|column| {
        let values = match column.field {
            Field::Text(get) => LooseColumn::Str(results().map(|(_, item)| get(item)).collect()),
            Field::Letters(get) => {
                let letters =
                    results().map(|(record, item)| get(item, excerpts_of(*record), fields.extras));
                match alphabet {
                    Alphabet::Bytes => LooseColumn::Bytes(letters.map(Into::into).collect()),
                    Alphabet::Integers => LooseColumn::Integers(
                        letters.map(|bytes| bytemuck::pod_collect_to_vec(&bytes)).collect(),
                    ),
                    _ => LooseColumn::Str(
                        letters.map(|bytes| String::from_utf8_lossy(&bytes).into()).collect(),
                    ),
                }
            }
            _ => return,
        };
        loose.push((column.name, values));
    });
    let at_limit = || results().map(|(_, item)| item.is_at_limit());
    loose.extend(fields.at_limit.then(|| ("at_limit", LooseColumn::Bool(at_limit().collect()))));
    let records = results().take_while(|_| with_records).map(|&(record, _)| record).collect();
    Ok(Ok(RowBuffer { words, loose, records, at_limit: at_limit().filter(|&is| is).count() }))
}

fn too_many(count: usize, width: usize, fewer: &str) -> PyErr {
    let megabytes = (count * width * size_of::<u64>()).div_ceil(1_000_000);
    PyMemoryError::new_err(format!(
        "the first {count} results need {megabytes} MB of memory, which is not available: raise \
         {fewer}, or let the command line write them to a file"
    ))
}
