//! BGZF: gzip in small blocks, which tabix can index.

use std::{
    io::{self, Write},
    mem,
};

use noodles_bgzf::io::{
    Writer,
    writer::{Builder, CompressionLevel},
};

use crate::offload::Offload;

/// The stream is cut at multiples of this, however it was written, so that the
/// compressed bytes are always the same. It is just under four full blocks.
const JOB_BYTES: usize = 4 * 0xff00;

pub(super) struct Bgzf {
    pending: Vec<u8>,
    compressors: Offload<Vec<u8>, Vec<u8>>,
}

impl Bgzf {
    pub fn new() -> Self {
        Self { pending: Vec::new(), compressors: Offload::new(compress) }
    }

    pub fn write(&mut self, out: &mut impl Write, mut bytes: &[u8]) -> io::Result<()> {
        while let Some(filling) = bytes.split_off(..JOB_BYTES - self.pending.len()) {
            self.pending.extend_from_slice(filling);
            let job = mem::replace(&mut self.pending, Vec::with_capacity(JOB_BYTES));
            if let Some(blocks) = self.compressors.submit(job)? {
                out.write_all(&blocks)?;
            }
        }
        self.pending.extend_from_slice(bytes);
        Ok(())
    }

    /// Writes the last blocks and the end-of-file marker.
    pub fn finish(mut self, out: &mut impl Write) -> io::Result<()> {
        let mut last = writer();
        last.write_all(&self.pending)?;
        let last = last.finish()?;
        while let Some(blocks) = self.compressors.oldest()? {
            out.write_all(&blocks)?;
        }
        out.write_all(&last)
    }
}

fn compress(bytes: Vec<u8>) -> io::Result<Vec<u8>> {
    let mut writer = writer();
    writer.write_all(&bytes)?;
    writer.flush()?;
    Ok(writer.into_inner())
}

/// gzip's usual level 6 takes several times as long on rows of numbers.
fn writer() -> Writer<Vec<u8>> {
    let level = CompressionLevel::new(2).unwrap_or_default();
    Builder::default().set_compression_level(level).build_from_writer(Vec::new())
}
