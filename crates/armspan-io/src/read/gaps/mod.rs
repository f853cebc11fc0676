//! The file behind `--min-gap-file`: a least gap for each position.

mod bedgraph;
mod npy;
mod text;

use std::path::Path;

use armspan::unstable::zeroed;

use super::{
    Batch, ReadError, Result,
    buffer::out_of_memory,
    error::quoted,
    input::{Input, whole_number},
};
use crate::write::with_commas;
use bedgraph::BedGraph;
use npy::Npy;
use text::Text;

/// The least gap of each position, from text, `.npy` or bedGraph.
pub struct GapFile {
    name: String,
    contents: Contents,
    /// The positions served so far.
    positions: u64,
}

enum Contents {
    List(Box<dyn List>),
    BedGraph(BedGraph),
}

/// One value per position, the records end to end.
trait List: Send {
    /// Reads the next values, and gives their number, which falls short only at the end.
    fn fill(&mut self, gaps: &mut [u32]) -> Result<usize>;

    /// Adds the place of the last value read to `error`.
    fn locate(&self, error: ReadError) -> ReadError;
}

impl GapFile {
    /// Opens a gap file, which may be compressed, and tells its format by its contents.
    pub fn open(path: &Path) -> Result<Self> {
        let name = path.display().to_string();
        let contents = Contents::open(path).map_err(|error| error.in_source(&name))?;
        Ok(Self { name, contents, positions: 0 })
    }

    /// The least gaps for the next batch, its records end to end.
    pub fn gaps_for(&mut self, batch: &Batch) -> Result<Vec<u32>> {
        self.read(batch).map_err(|error| error.in_source(&self.name))
    }

    /// What is doubtful about the file, after the last batch.
    pub fn warning(&self) -> Option<String> {
        let Contents::BedGraph(graph) = &self.contents else { return None };
        graph.warning().map(|warning| format!("{}: {warning}", self.name))
    }

    /// Checks, after the last batch, that the file holds nothing more.
    pub fn finish(mut self) -> Result<()> {
        self.check_end().map_err(|error| error.in_source(&self.name))
    }

    fn read(&mut self, batch: &Batch) -> Result<Vec<u32>> {
        let lengths: Vec<_> = batch.sequences().iter().map(|sequence| sequence.len()).collect();
        let total: usize = lengths.iter().sum();
        let mut gaps = zeroed(total).map_err(|_| out_of_memory(4 * total as u64))?;
        let mut free = &mut gaps[..];
        for (index, len) in lengths.into_iter().enumerate() {
            let (record, target) = (batch.record(index), free.split_off_mut(..len));
            let target = target.unwrap_or_default();
            match &mut self.contents {
                Contents::BedGraph(graph) => graph.paint(record, batch.is_selection, target)?,
                Contents::List(list) => {
                    let read = list.fill(target)?;
                    if read < len {
                        return Err(list.locate(ReadError::new(format!(
                            "the file ends after {} values, but the letters up to the end of the \
                             record {} need {}: {ONE_EACH}",
                            with_commas(self.positions + read as u64),
                            quoted(record.name.as_bytes()),
                            with_commas(self.positions + len as u64),
                        ))));
                    }
                }
            }
            self.positions += len as u64;
        }
        Ok(gaps)
    }

    fn check_end(&mut self) -> Result<()> {
        match &mut self.contents {
            Contents::BedGraph(graph) => graph.check_all_used(),
            Contents::List(list) => match list.fill(&mut [0])? {
                0 => Ok(()),
                _ => Err(list.locate(ReadError::new(format!(
                    "there are more values than the {} letters of the input: {ONE_EACH}",
                    with_commas(self.positions)
                )))),
            },
        }
    }
}

const ONE_EACH: &str = "give one value per position, the records end to end, or a bedGraph";

impl Contents {
    fn open(path: &Path) -> Result<Self> {
        let mut input = Input::open_text(path)?;
        let head = input.head()?;
        if head.starts_with(npy::MAGIC) {
            Ok(Self::List(Box::new(Npy::open(input)?)))
        } else if head.contains(&0) {
            Err(ReadError::new(
                "this binary file is no gap file: give text, one array saved with numpy.save, or \
                 a bedGraph",
            ))
        } else if bedgraph::is_bedgraph(head) {
            Ok(Self::BedGraph(BedGraph::read(input)?))
        } else {
            Ok(Self::List(Box::new(Text::new(input))))
        }
    }
}

/// A least gap. No record has room for a gap of `u32::MAX`, so greater ones mean the same.
#[inline]
fn saturate(gap: u64) -> u32 {
    u32::try_from(gap).unwrap_or(u32::MAX)
}

#[inline]
fn parse_gap(text: &[u8]) -> Result<u32> {
    whole_number(text).map(saturate).ok_or_else(|| not_a_gap(text))
}

#[cold]
fn not_a_gap(text: &[u8]) -> ReadError {
    let is_negative = text.strip_prefix(b"-").and_then(whole_number).is_some();
    let cause = if is_negative { "is negative" } else { "is not a whole number" };
    ReadError::new(format!("{} {cause}: a least gap is 0, 1, 2 and so on", quoted(text)))
}
