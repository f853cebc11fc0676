//! NumPy's `.npy` format: a Python dictionary as a header, then the raw numbers.
//!
//! The npyz crate needs the type of the numbers at compile time, and decodes them
//! one call at a time.

use armspan_base::numbers::with_commas;

use super::list::{List, saturate};
use crate::{ReadError, Result, error::quoted, input::Input};

pub(super) const MAGIC: &[u8] = b"\x93NUMPY";
/// NumPy itself refuses headers above 10,000 bytes.
const MAX_HEADER: usize = 1 << 16;
/// The values that are read at a time.
const STEP: usize = 1 << 15;

pub(super) struct Npy {
    input: Input,
    /// The bytes in a number: 1, 2, 4 or 8.
    width: usize,
    is_signed: bool,
    is_big_endian: bool,
    len: u64,
    read: u64,
    bytes: Vec<u8>,
}

impl Npy {
    pub fn open(mut input: Input) -> Result<Self> {
        let header = read_header(&mut input)?;
        let entry = |key: &str, open: &[char], close: &[char]| {
            let value = header.split_once(key)?.1.split_once(':')?.1.trim_start();
            Some(value.strip_prefix(open)?.split_once(close)?.0)
        };
        let dtype = entry("descr", &['\'', '"'], &['\'', '"']).unwrap_or("a structured type");
        let &[order, kind @ (b'i' | b'u'), width @ (b'1' | b'2' | b'4' | b'8')] = dtype.as_bytes()
        else {
            return Err(ReadError::new(format!(
                "the array holds {}, not integers: save it after astype('uint32')",
                quoted(dtype.as_bytes())
            )));
        };
        Ok(Self {
            len: length(entry("shape", &['('], &[')']).ok_or_else(damaged)?)?,
            input,
            width: usize::from(width - b'0'),
            is_signed: kind == b'i',
            is_big_endian: order == b'>',
            read: 0,
            bytes: Vec::new(),
        })
    }

    /// Converts `self.bytes`, or gives the index of the first negative number.
    fn convert<const WIDTH: usize>(&self, gaps: &mut [u32]) -> Result<(), usize> {
        let numbers = self.bytes.as_chunks::<WIDTH>().0.iter().map(|bytes| {
            let mut wide = [0; 8];
            wide[..WIDTH].copy_from_slice(bytes);
            match self.is_big_endian {
                true => u64::from_be_bytes(wide) >> (64 - 8 * WIDTH),
                false => u64::from_le_bytes(wide),
            }
        });
        let sign = u64::from(self.is_signed) << (8 * WIDTH - 1);
        let mut all_bits = 0;
        for (gap, number) in gaps.iter_mut().zip(numbers.clone()) {
            all_bits |= number;
            *gap = saturate(number);
        }
        if all_bits & sign == 0 {
            return Ok(());
        }
        Err(numbers.take_while(|number| number & sign == 0).count())
    }
}

impl List for Npy {
    fn fill(&mut self, gaps: &mut [u32]) -> Result<usize> {
        let count = (gaps.len() as u64).min(self.len - self.read) as usize;
        for gaps in gaps[..count].chunks_mut(STEP) {
            self.bytes.resize(gaps.len() * self.width, 0);
            read_exactly(&mut self.input, &mut self.bytes)?;
            let converted = match self.width {
                1 => self.convert::<1>(gaps),
                2 => self.convert::<2>(gaps),
                4 => self.convert::<4>(gaps),
                _ => self.convert::<8>(gaps),
            };
            converted.map_err(|index| {
                ReadError::new(format!(
                    "the value at index {} is negative: a minimum gap is 0, 1, 2 and so on",
                    with_commas(self.read + index as u64)
                ))
            })?;
            self.read += gaps.len() as u64;
        }
        if count < gaps.len() {
            // An archive's checksum comes after its contents.
            self.input.fill(&mut [0]).1?;
        }
        Ok(count)
    }

    fn locate(&self, error: ReadError) -> ReadError {
        error
    }
}

fn read_header(input: &mut Input) -> Result<String> {
    let mut start = [0; MAGIC.len() + 2];
    read_exactly(input, &mut start)?;
    let mut len = [0; 4];
    let is_version_1 = start[MAGIC.len()] == 1;
    read_exactly(input, &mut len[..if is_version_1 { 2 } else { 4 }])?;
    let len = Some(u32::from_le_bytes(len) as usize).filter(|&len| len <= MAX_HEADER);
    let mut header = vec![0; len.ok_or_else(damaged)?];
    read_exactly(input, &mut header)?;
    Ok(String::from_utf8_lossy(&header).into())
}

/// The number of values in an array of this shape, which must be a row or a column.
fn length(shape: &str) -> Result<u64> {
    let sides = shape.split(',').map(|side| side.trim().trim_end_matches('L'));
    let sides = sides.filter(|side| !matches!(*side, "" | "1")).map(str::parse::<u64>);
    match sides.collect::<Result<Vec<_>, _>>().map_err(|_| damaged())?[..] {
        [] => Ok(1),
        [len] => Ok(len),
        _ => Err(ReadError::new(format!(
            "the array has the shape {}: save it with one dimension, after ravel()",
            quoted(shape.as_bytes())
        ))),
    }
}

fn read_exactly(input: &mut Input, bytes: &mut [u8]) -> Result<()> {
    let (len, outcome) = input.fill(bytes);
    outcome?;
    if len < bytes.len() {
        return Err(ReadError::new("the .npy file is cut off: save or copy it again"));
    }
    Ok(())
}

fn damaged() -> ReadError {
    ReadError::new("the header of the .npy file is damaged: save it again with numpy.save")
}
