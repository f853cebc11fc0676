//! Reading files, a batch of records at a time.

use std::{
    mem,
    path::PathBuf,
    sync::{Mutex, PoisonError},
    vec,
};

use armspan::{Alphabet, Sequence};
use armspan_read::{Batch, Names, ReadOptions, Reader, Region, Source};
use armspan_write::Records;
use pyo3::{
    exceptions::PyValueError,
    prelude::*,
    types::{PyBytes, PyString, PyTuple},
};

use crate::{
    argument::{Argument, Locals},
    errors::{as_keyword, of_reading, warn},
    threads::{self, Effort},
};

/// The records of an open file, as `armspan.read` returns them.
#[pyclass(module = "armspan._native")]
pub struct FileRecords {
    alphabet: Alphabet,
    pub with_topology: bool,
    threads: Option<usize>,
    /// It is lent to the threads that read, and is gone after the end, an error or a signal. The
    /// mutex only makes it `Sync`, as a Python object must be.
    reader: Option<Mutex<Reader>>,
    buffer: Batch,
    /// The records of the last batch that have not been handed out.
    pending: vec::IntoIter<Py<PyTuple>>,
}

#[pymethods]
impl FileRecords {
    #[new]
    fn new(arguments: &Locals) -> PyResult<Self> {
        let get =
            |keyword| arguments.as_any().get_item(keyword).map(|value| Argument { keyword, value });
        let alphabet = get("alphabet")?.choice()?;
        let threads = Argument::given(arguments, "threads")?.map(|n| n.threads()).transpose()?;
        let names = match get("names")?.text()? {
            "id" => Names::Id,
            "accession" => Names::Accession,
            "file" => Names::File,
            other => {
                return Err(PyValueError::new_err(format!(
                    "names must be 'id', 'accession' or 'file', not '{other}'"
                )));
            }
        };
        let options = ReadOptions::new().alphabet(alphabet).names(names);
        let options = options.mask_lowercase(get("mask_lowercase")?.switch()?);
        let path: PathBuf = get("path")?.value.extract()?;
        let source = if path == *"-" { Source::Stdin } else { Source::Path(path) };
        let named: Vec<String> = get("region")?.value.extract()?;
        let bed: Option<PathBuf> = get("regions")?.value.extract()?;
        let open = move || {
            let mut regions =
                named.iter().map(|text| Region::parse(text)).collect::<Result<Vec<_>, _>>()?;
            regions.extend(bed.map(Region::read_bed).transpose()?.unwrap_or_default());
            options.regions(regions).open([source])
        };
        let open = |_: &_| open().map_err(of_reading);
        Ok(Self {
            alphabet,
            with_topology: get("with_topology")?.value.is_truthy()?,
            threads,
            reader: Some(threads::run(arguments.py(), Effort::UNKNOWN, Some(1), open)?.into()),
            buffer: Batch::new(),
            pending: vec::IntoIter::default(),
        })
    }

    fn __iter__(this: PyRef<'_, Self>) -> PyRef<'_, Self> {
        this
    }

    fn __next__(&mut self, py: Python<'_>) -> PyResult<Option<Py<PyTuple>>> {
        while self.is_between_batches() {
            let buffer = mem::take(&mut self.buffer);
            let Some(batch) = self.next_batch(py, buffer, 1)? else { break };
            self.pending = self.tuples(py, &batch).inspect_err(|_| self.close())?.into_iter();
            self.buffer = batch;
        }
        Ok(self.pending.next())
    }

    /// Closes the file, which ends the iteration.
    fn close(&mut self) {
        (self.reader, self.buffer, self.pending) = Default::default();
    }
}

impl FileRecords {
    /// Fails if no record is left, as a search would then seem to have found nothing.
    pub fn alphabet_to_search(&self) -> PyResult<Alphabet> {
        if self.reader.is_none() && self.is_between_batches() {
            return Err(PyValueError::new_err(
                "these records have been used up or closed: call armspan.read again for each search",
            ));
        }
        Ok(self.alphabet)
    }

    pub fn is_between_batches(&self) -> bool {
        self.pending.len() == 0
    }

    /// Fills `batch` with the next records, unless the file has ended. `level` is that of [`warn`].
    pub fn next_batch(
        &mut self,
        py: Python<'_>,
        mut batch: Batch,
        level: i32,
    ) -> PyResult<Option<Batch>> {
        let Some(reader) = self.reader.take() else { return Ok(None) };
        let mut reader = reader.into_inner().unwrap_or_else(PoisonError::into_inner);
        let (has_more, mut reader, batch) =
            threads::run(py, Effort::UNKNOWN, self.threads, |_| {
                Ok((reader.next_batch(&mut batch).map_err(of_reading)?, reader, batch))
            })?;
        for warning in reader.take_warnings() {
            warn(py, &warning.worded(as_keyword), level)?;
        }
        self.reader = has_more.then(|| reader.into());
        Ok(has_more.then_some(batch))
    }

    fn tuples(&self, py: Python<'_>, batch: &Batch) -> PyResult<Vec<Py<PyTuple>>> {
        let view = Records::new(batch);
        let tuples = view.sequences().iter().enumerate().map(|(index, sequence)| {
            let name = view.label(index, sequence.len());
            let letters = self.letters(py, batch.record(index).letters)?;
            let tuple = match self.with_topology {
                true => (name, letters, is_circular(batch, index, sequence)).into_pyobject(py),
                false => (name, letters).into_pyobject(py),
            };
            tuple.map(Bound::unbind)
        });
        tuples.collect()
    }

    fn letters<'py>(&self, py: Python<'py>, letters: &[u8]) -> PyResult<Bound<'py, PyAny>> {
        if self.alphabet != Alphabet::Bytes {
            return Ok(PyString::from_bytes(py, letters)?.into_any());
        }
        // Unlike `PyBytes::new`, this raises `MemoryError` and does not panic.
        let bytes = PyBytes::new_with(py, letters.len(), |buffer| {
            buffer.copy_from_slice(letters);
            Ok(())
        })?;
        Ok(bytes.into_any())
    }
}

/// Whether the file marks a record as circular. A region of a circular record is linear.
pub fn is_circular(batch: &Batch, index: usize, sequence: &Sequence) -> bool {
    let record = batch.record(index);
    record.is_marked_circular && record.full_len == sequence.len() as u64
}
