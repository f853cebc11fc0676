//! Reading sequences.

use std::{
    fmt,
    fs::File,
    io::{self, Read},
    path::{Path, PathBuf},
    sync::{
        Arc,
        atomic::{AtomicU64, Ordering::Relaxed},
    },
};

use armspan::{Alphabet, Sequence};

/// Where sequences come from.
#[derive(Clone, Debug)]
pub enum Source {
    /// A file or a named pipe.
    Path(PathBuf),
    /// Standard input.
    Stdin,
    /// The letters of one record named `seq`.
    Word(Vec<u8>),
}

/// How to read.
#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    /// What counts as a letter.
    pub alphabet: Alphabet,
    /// Whether lower-case letters match nothing.
    pub mask_lowercase: bool,
    /// The parts to read, or none for everything.
    pub regions: Vec<Region>,
}

/// Why input could not be read.
#[derive(Debug)]
pub struct ReadError(String);

impl ReadError {
    /// Whether the options are at fault, and not the input.
    pub fn is_usage(&self) -> bool {
        false
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for ReadError {}

/// One record of a batch.
#[derive(Clone, Copy, Debug)]
pub struct Record<'a> {
    /// The first word of the header.
    pub name: &'a str,
    /// The letters as in the file.
    pub letters: &'a [u8],
    /// Where the letters start in the whole record.
    pub offset: u64,
    /// The length of the whole record.
    pub full_len: u64,
}

/// Whole records from one source.
#[derive(Default)]
pub struct Batch {
    alphabet: Alphabet,
    source: String,
    records: Vec<(String, Vec<u8>)>,
}

impl Batch {
    /// The number of records.
    pub fn len(&self) -> usize {
        self.records.len()
    }

    /// Whether there are no records.
    pub fn is_empty(&self) -> bool {
        self.records.is_empty()
    }

    /// Record number `index`.
    pub fn record(&self, index: usize) -> Record<'_> {
        let (name, letters) = &self.records[index];
        Record { name, letters, offset: 0, full_len: self.sequence(letters).len() as u64 }
    }

    /// The letters of every record.
    pub fn sequences(&self) -> Vec<Sequence<'_>> {
        self.records.iter().map(|(_, letters)| self.sequence(letters)).collect()
    }

    /// The source, as messages name it.
    pub fn source_name(&self) -> &str {
        &self.source
    }

    fn sequence<'a>(&self, letters: &'a [u8]) -> Sequence<'a> {
        match self.alphabet {
            Alphabet::Dna => Sequence::dna(letters),
            Alphabet::Protein => Sequence::protein(letters),
            Alphabet::Text => Sequence::text(str::from_utf8(letters).unwrap_or_default()),
            _ => Sequence::bytes(letters),
        }
    }
}

/// How far reading has come.
#[derive(Clone, Debug, Default)]
pub struct Progress(Arc<AtomicU64>);

impl Progress {
    /// The bytes read so far.
    pub fn bytes_read(&self) -> u64 {
        self.0.load(Relaxed)
    }

    /// The size of all sources, if it is known.
    pub fn total_bytes(&self) -> Option<u64> {
        None
    }
}

/// Reads the records of several sources in order.
pub struct Reader {
    sources: std::vec::IntoIter<Source>,
    options: ReadOptions,
    progress: Progress,
}

impl Reader {
    /// Prepares to read `sources`.
    pub fn open(sources: Vec<Source>, options: ReadOptions) -> Result<Self, ReadError> {
        Ok(Self { sources: sources.into_iter(), options, progress: Progress::default() })
    }

    /// Refills `batch`. False at the end.
    pub fn next_batch(&mut self, batch: &mut Batch) -> Result<bool, ReadError> {
        batch.records.clear();
        batch.alphabet = self.options.alphabet;
        let mut bytes = Vec::new();
        let read = match self.sources.next() {
            None => return Ok(false),
            Some(Source::Word(word)) => {
                batch.source = "--sequence".into();
                batch.records.push(("seq".into(), word));
                return Ok(true);
            }
            Some(Source::Stdin) => {
                batch.source = "standard input".into();
                io::stdin().read_to_end(&mut bytes)
            }
            Some(Source::Path(path)) => {
                batch.source = path.display().to_string();
                File::open(path).and_then(|mut file| file.read_to_end(&mut bytes))
            }
        };
        self.progress.0.fetch_add(bytes.len() as u64, Relaxed);
        let records = read.and_then(|_| parse(bytes, batch.alphabet));
        batch.records = records.map_err(|error| ReadError(format!("{}: {error}", batch.source)))?;
        Ok(true)
    }

    /// The warnings since the last call.
    pub fn take_warnings(&mut self) -> Vec<String> {
        Vec::new()
    }

    /// A handle for a progress bar.
    pub fn progress(&self) -> Progress {
        self.progress.clone()
    }
}

fn parse(mut bytes: Vec<u8>, alphabet: Alphabet) -> io::Result<Vec<(String, Vec<u8>)>> {
    if alphabet != Alphabet::Bytes && bytes.starts_with(&[0x1f, 0x8b]) {
        let archive = std::mem::take(&mut bytes);
        flate2::bufread::MultiGzDecoder::new(&archive[..]).read_to_end(&mut bytes)?;
    }
    if alphabet == Alphabet::Text {
        str::from_utf8(&bytes).map_err(io::Error::other)?;
        bytes.pop_if(|last| *last == b'\n');
    }
    if matches!(alphabet, Alphabet::Text | Alphabet::Bytes) {
        return Ok(vec![("seq".into(), bytes)]);
    }
    let mut records: Vec<(String, Vec<u8>)> = Vec::new();
    for line in bytes.split(|&byte| byte == b'\n').map(<[u8]>::trim_ascii) {
        match (line.strip_prefix(b">"), records.last_mut()) {
            (Some(header), _) => {
                let header = String::from_utf8_lossy(header);
                records.push((header.split_whitespace().next().unwrap_or("").into(), Vec::new()));
            }
            (None, Some((_, letters))) => letters.extend_from_slice(line),
            (None, None) => records.push(("seq".into(), line.to_vec())),
        }
    }
    Ok(records)
}

/// A part of a record.
#[derive(Clone, Debug)]
pub struct Region;

impl Region {
    /// Parses `NAME[:START-END]`.
    pub fn parse(text: &str) -> Result<Self, ReadError> {
        Err(ReadError(format!("region '{text}': regions are not supported")))
    }

    /// Reads the regions of a BED file.
    pub fn read_bed(path: &Path) -> Result<Vec<Self>, ReadError> {
        Err(ReadError(format!("{}: regions are not supported", path.display())))
    }
}

/// The least gap of each position.
pub struct GapFile;

impl GapFile {
    /// Opens a gap file.
    pub fn open(path: &Path) -> Result<Self, ReadError> {
        Err(ReadError(format!("{}: gap files are not supported", path.display())))
    }

    /// The least gaps of the records of `batch`, end to end.
    pub fn gaps_for(&mut self, _batch: &Batch) -> Result<Vec<u32>, ReadError> {
        Err(ReadError("gap files are not supported".into()))
    }

    /// Checks that nothing is left over.
    pub fn finish(self) -> Result<(), ReadError> {
        Ok(())
    }
}
