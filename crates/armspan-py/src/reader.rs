//! Reading files, a batch of records at a time.

use std::{
    path::PathBuf,
    sync::{Mutex, PoisonError},
};

use armspan::Alphabet;
use armspan_read::{Batch, Names, ReadOptions, Region, Source};
use armspan_write::Records;
use pyo3::{
    exceptions::PyValueError,
    prelude::*,
    types::{PyBytes, PyString},
};

use crate::{
    errors::{as_keyword, of_reading, warn},
    options::{self, Value},
    threads::{self, Effort},
};

/// An open file.
#[pyclass(module = "armspan._native")]
pub struct Reader {
    alphabet: Alphabet,
    threads: Option<usize>,
    /// Lent to the threads that read, and gone after the end, an error or a signal.
    open: Option<Open>,
}

/// The mutex only makes the reader `Sync`, as a Python object must be.
type Open = (Mutex<armspan_read::Reader>, Batch);

#[pymethods]
impl Reader {
    #[new]
    #[pyo3(signature = (path, alphabet, region, regions, mask_lowercase, names, threads, /))]
    fn new(
        path: PathBuf,
        alphabet: &Value,
        region: Vec<String>,
        regions: Option<PathBuf>,
        mask_lowercase: &Value,
        names: &str,
        threads: Option<&Value>,
    ) -> PyResult<Self> {
        let py = alphabet.py();
        let (alphabet, threads) =
            (options::choice("alphabet", alphabet)?, options::threads(threads)?);
        let mask_lowercase = options::switch("mask_lowercase", mask_lowercase)?;
        let names = match names {
            "id" => Names::Id,
            "accession" => Names::Accession,
            "file" => Names::File,
            _ => {
                return Err(PyValueError::new_err(format!(
                    "names must be 'id', 'accession' or 'file', not '{names}'"
                )));
            }
        };
        let source = if path == *"-" { Source::Stdin } else { Source::Path(path) };
        let open = move || {
            let mut all =
                region.iter().map(|text| Region::parse(text)).collect::<Result<Vec<_>, _>>()?;
            all.extend(regions.map(Region::read_bed).transpose()?.unwrap_or_default());
            let options = ReadOptions::new().alphabet(alphabet).mask_lowercase(mask_lowercase);
            options.names(names).regions(all).open([source])
        };
        let reader = threads::run(py, Effort::UNKNOWN, Some(1), |_| open().map_err(of_reading))?;
        Ok(Self { alphabet, threads, open: Some((reader.into(), Batch::default())) })
    }

    /// The names, letters and marks as circular of the next records, or `None` at the end.
    fn next_batch<'py>(
        &mut self,
        py: Python<'py>,
    ) -> PyResult<Option<Vec<(String, Value<'py>, bool)>>> {
        let Some((reader, mut batch)) = self.open.take() else { return Ok(None) };
        let mut reader = reader.into_inner().unwrap_or_else(PoisonError::into_inner);
        let (has_more, mut reader, batch) =
            threads::run(py, Effort::UNKNOWN, self.threads, |_| {
                Ok((reader.next_batch(&mut batch).map_err(of_reading)?, reader, batch))
            })?;
        warn(py, reader.take_warnings().iter().map(|warning| warning.worded(as_keyword)))?;
        if !has_more {
            return Ok(None);
        }
        let view = Records::new(&batch);
        let records = view.sequences().iter().enumerate().map(|(index, sequence)| {
            let name = view.label(index, sequence.len()).into_owned();
            let record = batch.record(index);
            let is_ring = record.is_marked_circular && record.full_len == sequence.len() as u64;
            Ok((name, self.letters(py, record.letters)?, is_ring))
        });
        let records = records.collect::<PyResult<_>>()?;
        self.open = Some((reader.into(), batch));
        Ok(Some(records))
    }
}

impl Reader {
    fn letters<'py>(&self, py: Python<'py>, letters: &[u8]) -> PyResult<Value<'py>> {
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
