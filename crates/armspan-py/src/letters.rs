//! A sequence that Python owns.

use armspan::{Alphabet, Sequence};
use pyo3::{
    exceptions::PyValueError,
    prelude::*,
    pybacked::{PyBackedBytes, PyBackedStr},
    types::{PyBytes, PyString},
};

use crate::options;

/// Letters that cannot change, and stay alive on whichever thread holds this.
pub struct Letters {
    alphabet: Alphabet,
    object: Object,
    is_circular: bool,
}

enum Object {
    Str(PyBackedStr),
    Bytes(PyBackedBytes),
}

impl Letters {
    pub fn sequence(&self) -> Sequence<'_> {
        let sequence = match (self.alphabet, &self.object) {
            (Alphabet::Text, Object::Str(text)) => Sequence::text(text),
            (Alphabet::Dna, _) => Sequence::dna(self.bytes()),
            (Alphabet::Protein, _) => Sequence::protein(self.bytes()),
            (Alphabet::Integers, _) => Sequence::integers(bytemuck::cast_slice(self.bytes())),
            _ => Sequence::bytes(self.bytes()),
        };
        sequence.circular(self.is_circular)
    }

    /// Applies the keyword `circular`.
    pub fn circular(self, value: &options::Value) -> PyResult<Self> {
        Ok(Self { is_circular: options::switch("circular", value)?, ..self })
    }

    pub fn alphabet(&self) -> Alphabet {
        self.alphabet
    }

    /// At least the number of letters, without the pass that counting text takes.
    pub fn len_bound(&self) -> usize {
        self.bytes().len() / if self.alphabet == Alphabet::Integers { size_of::<u64>() } else { 1 }
    }

    fn bytes(&self) -> &[u8] {
        match &self.object {
            Object::Str(text) => text.as_bytes(),
            Object::Bytes(bytes) => bytes,
        }
    }
}

/// From a `str` or `bytes` and the name of an alphabet. Bytes with no alphabet are 64-bit integers.
impl<'py> FromPyObject<'_, 'py> for Letters {
    type Error = PyErr;

    fn extract(pair: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        let (letters, alphabet): (Bound<PyAny>, Option<Bound<PyAny>>) = pair.extract()?;
        let alphabet =
            alphabet.map_or(Ok(Alphabet::Integers), |name| options::choice("alphabet", &name))?;
        let object = if letters.is_instance_of::<PyString>() {
            Object::Str(letters.extract()?)
        } else if alphabet == Alphabet::Text {
            Object::Str(PyString::from_encoded_object(&letters, Some(c"utf-8"), None)?.try_into()?)
        } else {
            Object::Bytes(letters.cast_into::<PyBytes>()?.into())
        };
        let letters = Self { alphabet, object, is_circular: false };
        if alphabet == Alphabet::Integers {
            bytemuck::try_cast_slice::<u8, u64>(letters.bytes())
                .map_err(|error| PyValueError::new_err(format!("not 64-bit integers: {error}")))?;
        }
        Ok(letters)
    }
}
