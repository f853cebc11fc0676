//! bigWig (Kent et al. 2010): compressed blocks of intervals, an index over
//! them, and summaries at coarser scales.
//!
//! The blocks are written as they come. Everything that needs all records goes
//! after them, and the header, which points to the rest, is filled in last.

mod bytes;
mod names;
mod trees;
mod zoom;

use std::{
    fs::File,
    io::{self, BufWriter, Seek, Write},
    mem,
};

use flate2::{Compression, write::ZlibEncoder};

use super::intervals::Interval;
use crate::{Output, Records, digits::Print, offload::Offload};
use bytes::{offsets, words};
use names::Names;
use trees::{BLOCK_ITEMS, Extent, Indexed};
use zoom::{MAX_LEVELS, Summaries, Summary};

const MAGIC: u32 = 0x888f_fc26;
const VERSION: u16 = 4;
const BLOCK_HEADER_BYTES: usize = 24;
const INTERVAL_BYTES: usize = 12;
const BEDGRAPH_BLOCK: u8 = 1;

/// The header is 64 bytes and 24 for each zoom level. Then come 40 bytes of totals.
const TOTALS_OFFSET: u64 = 64 + 24 * MAX_LEVELS as u64;
/// The data starts with the number of blocks, in 8 bytes.
const DATA_OFFSET: u64 = TOTALS_OFFSET + 40;

/// Blocks go to a compression thread in groups of about this many bytes.
const JOB_BYTES: usize = 1 << 18;

pub(super) struct BigWig {
    file: Blocks,
    /// Whether `file` is a scratch file, to be copied to an output that cannot seek.
    is_scratch: bool,
    names: Names,
    /// The number in the file and the offset of each record of the current batch.
    places: Vec<(u32, u32)>,
    /// The intervals of the next block, all from one record of the current batch.
    block: Vec<Interval>,
    summaries: Summaries,
}

impl BigWig {
    pub fn new(output: &mut Output) -> io::Result<Self> {
        let own = output.seekable()?;
        let is_scratch = own.is_none();
        let mut file = Blocks::new(own.map_or_else(tempfile::tempfile, Ok)?);
        file.append(&[0; DATA_OFFSET as usize + 8])?;
        let (names, places, block, summaries) = Default::default();
        Ok(Self { file, is_scratch, names, places, block, summaries })
    }

    pub fn begin(&mut self, records: &Records) -> io::Result<()> {
        self.end_block()?;
        self.places.clear();
        for (index, sequence) in records.sequences().iter().enumerate() {
            let record = records.get(index);
            self.places.push((self.names.claim(&record, sequence.len())?, record.offset as u32));
        }
        Ok(())
    }

    pub fn add(&mut self, intervals: &[Interval]) -> io::Result<()> {
        for &interval in intervals {
            let is_elsewhere = self.block.last().is_some_and(|last| last.record != interval.record);
            if is_elsewhere || self.block.len() == BLOCK_ITEMS {
                self.end_block()?;
            }
            self.block.push(interval);
        }
        Ok(())
    }

    fn end_block(&mut self) -> io::Result<()> {
        let (Some(first), Some(last)) = (self.block.first(), self.block.last()) else {
            return Ok(());
        };
        let (id, offset) = self.places[first.record as usize];
        let extent = Extent { from: (id, offset + first.start), to: (id, offset + last.end) };
        let mut bytes = Vec::with_capacity(BLOCK_HEADER_BYTES + INTERVAL_BYTES * self.block.len());
        words(&mut bytes, [id, extent.from.1, extent.to.1, 0, 0]);
        bytes.text([BEDGRAPH_BLOCK, 0]).text((self.block.len() as u16).to_le_bytes());
        for Interval { start, end, value, .. } in self.block.drain(..) {
            words(&mut bytes, [offset + start, offset + end, (value as f32).to_bits()]);
            self.summaries.add(id, offset + start..offset + end, value as f32);
        }
        self.file.add_block(extent, bytes)
    }

    pub fn finish(mut self, output: &mut Output) -> io::Result<()> {
        self.end_block()?;
        let (block_count, index_offset) = self.file.end_with_index()?;
        let totals = self.summaries.totals();
        let mut zoom_headers = Vec::new();
        let mut level_count = 0u16;
        for (bin_len, summaries) in self.summaries.into_levels() {
            words(&mut zoom_headers, [bin_len, 0]);
            offsets(&mut zoom_headers, self.file.add_level(&summaries)?);
            level_count += 1;
        }
        let names_offset = self.file.len;
        self.file.append(&trees::name_tree(self.names.sorted(), names_offset))?;
        self.file.append(&MAGIC.to_le_bytes())?;

        let mut header = MAGIC.to_le_bytes().to_vec();
        header.text(VERSION.to_le_bytes()).text(level_count.to_le_bytes());
        offsets(&mut header, [names_offset, DATA_OFFSET, index_offset]);
        // The fields of bigBed.
        header.text([0; 12]).text(TOTALS_OFFSET.to_le_bytes());
        words(&mut header, [(BLOCK_ITEMS * Summary::BYTES) as u32, 0, 0]);
        header.text(zoom_headers).resize(TOTALS_OFFSET as usize, 0);
        header.text(totals).text(block_count.to_le_bytes());

        let mut file = self.file.file.into_inner()?;
        file.rewind()?;
        file.write_all(&header)?;
        if self.is_scratch {
            file.rewind()?;
            io::copy(&mut file, output)?;
        }
        Ok(())
    }
}

type Job = Vec<(Extent, Vec<u8>)>;

/// The file, as a series of compressed blocks and indexes over them.
struct Blocks {
    file: BufWriter<File>,
    len: u64,
    job: Job,
    job_bytes: usize,
    compressors: Offload<Job, Job>,
    /// The blocks written since the last index.
    written: Vec<Indexed>,
}

impl Blocks {
    fn new(file: File) -> Self {
        let (file, compressors) =
            (BufWriter::with_capacity(JOB_BYTES, file), Offload::new(compress));
        Self { file, len: 0, job: Vec::new(), job_bytes: 0, compressors, written: Vec::new() }
    }

    fn append(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.len += bytes.len() as u64;
        self.file.write_all(bytes)
    }

    fn add_block(&mut self, extent: Extent, bytes: Vec<u8>) -> io::Result<()> {
        self.job_bytes += bytes.len();
        self.job.push((extent, bytes));
        if self.job_bytes < JOB_BYTES { Ok(()) } else { self.submit() }
    }

    fn submit(&mut self) -> io::Result<()> {
        self.job_bytes = 0;
        let done = self.compressors.submit(mem::take(&mut self.job))?;
        self.store(done.unwrap_or_default())
    }

    fn store(&mut self, compressed: Job) -> io::Result<()> {
        for (extent, bytes) in compressed {
            self.written.push(Indexed { extent, offset: self.len, size: bytes.len() as u64 });
            self.append(&bytes)?;
        }
        Ok(())
    }

    /// Writes the outstanding blocks and an index. Returns their number and its offset.
    fn end_with_index(&mut self) -> io::Result<(u64, u64)> {
        self.submit()?;
        while let Some(done) = self.compressors.oldest()? {
            self.store(done)?;
        }
        let (blocks, offset) = (mem::take(&mut self.written), self.len);
        let count = blocks.len() as u64;
        self.append(&trees::block_tree(blocks, offset))?;
        Ok((count, offset))
    }

    /// Writes a zoom level, and returns the offsets of its data and its index.
    fn add_level(&mut self, summaries: &[Summary]) -> io::Result<[u64; 2]> {
        let data_offset = self.len;
        self.append(&(summaries.len() as u32).to_le_bytes())?;
        for block in summaries.chunks(BLOCK_ITEMS) {
            let mut bytes = Vec::with_capacity(block.len() * Summary::BYTES);
            block.iter().for_each(|summary| words(&mut bytes, summary.words()));
            self.add_block(Extent::around(block.iter().map(Summary::extent)), bytes)?;
        }
        Ok([data_offset, self.end_with_index()?.1])
    }
}

fn compress(mut job: Job) -> io::Result<Job> {
    // Higher levels take several times as long on these numbers, and gain little.
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::new(2));
    for (_, bytes) in &mut job {
        encoder.write_all(bytes)?;
        *bytes = encoder.reset(Vec::new())?;
    }
    Ok(job)
}
