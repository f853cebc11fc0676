//! NumPy's `npy`, version 1.0, and `npz`, which is a zip archive of them.

use std::{collections::HashMap, io};

use armspan::unstable::Span;

use super::{Output, Records, digits::Print, escape, table::ends_record, zip::Zip};

/// NumPy pads the header to a multiple of 64 bytes, and any length fits in this.
const HEADER_BYTES: usize = 128;

/// What precedes `len` little-endian 32-bit values.
pub(super) fn header(len: usize) -> Vec<u8> {
    let mut header = Vec::with_capacity(HEADER_BYTES);
    header.text(b"\x93NUMPY\x01\x00").text((HEADER_BYTES as u16 - 10).to_le_bytes());
    header.text("{'descr': '<u4', 'fortran_order': False, 'shape': (").number(len as u64);
    header.text(",), }").resize(HEADER_BYTES - 1, b' ');
    header.push(b'\n');
    header
}

/// The bytes in the file of one record of `len` letters.
pub(super) fn file_len(len: usize) -> u64 {
    HEADER_BYTES as u64 + 4 * len as u64
}

fn byte_len(span: &Span) -> usize {
    size_of_val(span.arms) + if span.start == 0 { HEADER_BYTES } else { 0 }
}

/// The values of `spans`, with a header before each record.
pub(super) fn npy(spans: &[Span]) -> Vec<u8> {
    let mut out = Vec::with_capacity(spans.iter().map(byte_len).sum());
    for span in spans {
        if span.start == 0 {
            out.text(header(span.record_len));
        }
        out.extend(span.arms.iter().flat_map(|arm| arm.to_le_bytes()));
    }
    out
}

/// A slice of the arrays of an archive.
pub(super) struct Arrays {
    bytes: Vec<u8>,
    parts: Vec<Part>,
}

struct Part {
    record: usize,
    record_len: usize,
    byte_len: usize,
    is_first: bool,
    is_last: bool,
}

impl Arrays {
    pub fn new(spans: &[Span]) -> Self {
        let part = |span: &Span| Part {
            record: span.record,
            record_len: span.record_len,
            byte_len: byte_len(span),
            is_first: span.start == 0,
            is_last: ends_record(span),
        };
        Self { bytes: npy(spans), parts: spans.iter().map(part).collect() }
    }
}

/// An archive with an array per record.
#[derive(Default)]
pub(super) struct Npz {
    zip: Zip,
    /// How often each key has been asked for.
    keys: HashMap<String, usize>,
}

impl Npz {
    pub fn add(&mut self, out: &mut Output, records: &Records, arrays: &Arrays) -> io::Result<()> {
        let mut rest = &arrays.bytes[..];
        for part in &arrays.parts {
            if part.is_first {
                let key = self.unused_key(&records.label(part.record, part.record_len));
                self.zip.start_member(out, key + ".npy")?;
            }
            let bytes;
            (bytes, rest) = rest.split_at(part.byte_len);
            self.zip.write(out, bytes)?;
            if part.is_last {
                self.zip.end_member(out)?;
            }
        }
        Ok(())
    }

    /// The label, with `#2`, `#3` and so on after it if it is taken.
    fn unused_key(&mut self, label: &str) -> String {
        let mut key = escape::name(label).into_owned();
        while let Some(count) = self.keys.get_mut(&key) {
            *count += 1;
            key = format!("{key}#{count}");
        }
        self.keys.insert(key.clone(), 1);
        key
    }

    pub fn finish(self, out: &mut Output) -> io::Result<()> {
        self.zip.finish(out)
    }
}
