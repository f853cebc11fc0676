//! The sequences of a call. A search may run without the GIL, so it borrows only `str` and `bytes`,
//! which cannot change. `_arguments.py` copies everything else into those.

use armspan::{Alphabet, Cause, Sequence};
use armspan_read::Batch;
use armspan_write::Records;
use numpy::IntoPyArray;
use pyo3::{
    exceptions::PyValueError,
    prelude::*,
    pybacked::{PyBackedBytes, PyBackedStr},
    types::{PyBytes, PyList, PyString},
};

use crate::{
    errors::{CALLER, as_keyword, exception, warn},
    reader::is_circular,
};

/// The maximum length of a file's name, in bytes.
const MAX_PATH: usize = 4096;

/// Sequences that are searched together, and that stay alive on whichever thread holds this.
pub enum SequenceBatch {
    /// `names` is a NumPy array, or `None` for a single sequence.
    Objects { sequences: Vec<PySequenceData>, alphabet: Alphabet, names: Option<Py<PyAny>> },
    /// The records of a file, which never become Python objects.
    File { batch: Batch, with_topology: bool },
}

pub struct PySequenceData {
    letters: PyLetters,
    is_circular: bool,
}

enum PyLetters {
    Str(PyBackedStr),
    Bytes(PyBackedBytes),
}

/// `Converted` of `_arguments.py`.
#[derive(FromPyObject)]
struct Converted<'py> {
    sequences: Bound<'py, PyList>,
    are_integers: bool,
    names: Option<Py<PyAny>>,
    circular: Vec<bool>,
}

impl SequenceBatch {
    /// From one sequence or from many. With no `alphabet`, integers are their own letters and all
    /// else is DNA.
    pub fn new(given: &Bound<PyAny>, alphabet: Option<Alphabet>) -> PyResult<Self> {
        let py = given.py();
        if given.is_instance_of::<PyString>() || given.is_instance_of::<PyBytes>() {
            let alphabet = alphabet.unwrap_or_default();
            let single = PySequenceData::new(given, alphabet, false)?;
            return Ok(Self::Objects { sequences: vec![single], alphabet, names: None });
        }
        let arguments = (given, alphabet.map(|alphabet| alphabet.to_string()));
        let Converted { sequences, are_integers, names, circular } =
            py.import("armspan._arguments")?.call_method1("convert", arguments)?.extract()?;
        let alphabet = if are_integers { Alphabet::Integers } else { alphabet.unwrap_or_default() };
        let sequences = sequences.iter().enumerate().map(|(index, letters)| {
            PySequenceData::new(&letters, alphabet, circular.get(index) == Some(&true))
        });
        Ok(Self::Objects { sequences: sequences.collect::<PyResult<_>>()?, alphabet, names })
    }

    /// With `all_circular`, even those are circular that are not marked so.
    pub fn sequences(&self, all_circular: bool) -> Vec<Sequence<'_>> {
        match self {
            Self::Objects { sequences, alphabet, .. } => sequences
                .iter()
                .map(|one| one.sequence(*alphabet).circular(all_circular || one.is_circular))
                .collect(),
            Self::File { batch, with_topology } => {
                let mut sequences = batch.sequences();
                for (index, one) in sequences.iter_mut().enumerate() {
                    let is_marked = *with_topology && is_circular(batch, index, one);
                    *one = one.circular(all_circular || is_marked);
                }
                sequences
            }
        }
    }

    /// Upper bounds on the letters in all and in the longest sequence. Text is counted in bytes, to
    /// save a pass over it.
    pub fn sizes(&self) -> [usize; 2] {
        let add = |[total, longest]: [usize; 2], len: usize| [total + len, longest.max(len)];
        match self {
            Self::Objects { sequences, alphabet, .. } => {
                let width = if *alphabet == Alphabet::Integers { size_of::<u64>() } else { 1 };
                sequences.iter().map(|one| one.bytes().len() / width).fold([0, 0], add)
            }
            Self::File { batch, .. } => {
                (0..batch.len()).map(|index| batch.record(index).letters.len()).fold([0, 0], add)
            }
        }
    }

    pub fn is_single(&self) -> bool {
        matches!(self, Self::Objects { names: None, .. })
    }

    /// The name of the sequence at each of `records`, which are sorted, as an array or a list.
    pub fn names<'py>(
        &self,
        py: Python<'py>,
        records: Vec<usize>,
    ) -> PyResult<Option<Bound<'py, PyAny>>> {
        match self {
            Self::Objects { names, .. } => {
                let take = |names: &Py<PyAny>| names.bind(py).get_item(records.into_pyarray(py));
                names.as_ref().map(take).transpose()
            }
            Self::File { batch, .. } => {
                let (view, names) = (Records::new(batch), PyList::empty(py));
                for rows in records.chunk_by(usize::eq) {
                    let name = view.label(rows[0], view.sequences()[rows[0]].len());
                    let name = PyString::new(py, &name);
                    rows.iter().try_for_each(|_| names.append(&name))?;
                }
                Ok(Some(names.into_any()))
            }
        }
    }

    /// Warns if the one sequence that was searched is also the name of a file, as `data.gb` can be, or
    /// if it starts like a word such as `abaab` where the call `expects_bases`.
    pub fn warn_of_letters(&self, py: Python<'_>, expects_bases: bool) -> PyResult<()> {
        let Self::Objects { sequences, alphabet, names: None } = self else { return Ok(()) };
        if let Some(advice) = sequences[0].file_advice(py, false)? {
            return warn(py, &advice, CALLER);
        }
        let start = sequences[0].bytes().iter().take(64);
        let codes = start.clone().filter(|&byte| b"bdhkmrsvwy".contains(&(byte | 0x20))).count();
        if expects_bases && *alphabet == Alphabet::Dna && 6 * codes >= start.len().max(1) {
            let message = "the sequence is read as DNA, in which its ambiguity codes match nothing: \
                           pass alphabet='text' for a word, or alphabet='dna' if that is meant";
            return warn(py, message, CALLER);
        }
        Ok(())
    }

    /// The exception for an error in searching these sequences, which names the one at fault.
    pub fn exception(&self, py: Python<'_>, error: &armspan::Error) -> PyResult<PyErr> {
        let mut message = error.worded(as_keyword);
        if let Some(record) = error.record() {
            if let (Self::Objects { sequences, .. }, Cause::InvalidLetter { .. }) =
                (self, error.cause())
            {
                message = sequences[record].file_advice(py, true)?.unwrap_or(message);
            }
            if let Some(names) = self.names(py, vec![record])? {
                message = format!("sequence '{}': {message}", names.get_item(0)?);
            }
        }
        Ok(exception(error.kind(), message))
    }
}

impl PySequenceData {
    fn new(object: &Bound<PyAny>, alphabet: Alphabet, is_circular: bool) -> PyResult<Self> {
        let letters = if let Ok(text) = object.cast::<PyString>() {
            PyLetters::Str(text.clone().try_into()?)
        } else if alphabet == Alphabet::Text {
            PyLetters::Str(PyString::from_encoded_object(object, Some(c"utf-8"), None)?.try_into()?)
        } else {
            PyLetters::Bytes(object.cast::<PyBytes>()?.clone().into())
        };
        let data = Self { letters, is_circular };
        if alphabet == Alphabet::Integers {
            bytemuck::try_cast_slice::<u8, u64>(data.bytes())
                .map_err(|error| PyValueError::new_err(format!("not 64-bit integers: {error}")))?;
        }
        Ok(data)
    }

    fn sequence(&self, alphabet: Alphabet) -> Sequence<'_> {
        match (alphabet, &self.letters) {
            (Alphabet::Text, PyLetters::Str(text)) => Sequence::text(text),
            (Alphabet::Dna, _) => Sequence::dna(self.bytes()),
            (Alphabet::Protein, _) => Sequence::protein(self.bytes()),
            (Alphabet::Integers, _) => Sequence::integers(bytemuck::cast_slice(self.bytes())),
            _ => Sequence::bytes(self.bytes()),
        }
    }

    fn bytes(&self) -> &[u8] {
        match &self.letters {
            PyLetters::Str(text) => text.as_bytes(),
            PyLetters::Bytes(bytes) => bytes,
        }
    }

    /// What to say if the letters seem to be the name of a file. Asking the file system takes
    /// as long as a short search, so valid letters must end in an extension for that.
    fn file_advice(&self, py: Python<'_>, is_invalid: bool) -> PyResult<Option<String>> {
        let bytes = self.bytes();
        let has_extension = || bytes.iter().rev().skip(1).take(5).any(|&byte| byte == b'.');
        if bytes.len() > MAX_PATH || !is_invalid && !has_extension() {
            return Ok(None);
        }
        py.import("armspan._arguments")?.call_method1("file_advice", (bytes, is_invalid))?.extract()
    }
}
