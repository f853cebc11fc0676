//! Reading one source after another.

use std::{path::PathBuf, vec};

use armspan::Alphabet;

use super::{
    Batch, Decoder, Progress, ReadError, ReadTuning, ReadWarning, Region, Result, Source,
    detect::{self, Format},
    faidx::{self, IndexedFasta},
    input::Input,
    limits::Settings,
    parse::{self, Dialect, Fasta, Fastq, FlatFile, Workspace},
    region::Selection,
    twobit::TwoBit,
    warnings::Watch,
    whole::Whole,
};

/// The name of a record that has no header.
const DEFAULT_NAME: &str = "seq";

/// How to read. By default, all records of a file, as DNA.
///
/// ```
/// use armspan::Alphabet;
/// use armspan_read::{Batch, ReadOptions, Region, Source};
///
/// let options = ReadOptions::new().alphabet(Alphabet::Protein).regions([Region::parse("seq:2-4")?]);
/// let (mut reader, mut batch) = (options.open([Source::Word("MKVLA".into())])?, Batch::new());
/// assert!(reader.next_batch(&mut batch)?);
/// assert_eq!((batch.record(0).offset, batch.record(0).letters), (1, &b"KVL"[..]));
/// # Ok::<(), armspan_read::ReadError>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct ReadOptions {
    pub(super) alphabet: Alphabet,
    pub(super) mask_lowercase: bool,
    pub(super) regions: Vec<Region>,
}

impl ReadOptions {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// What counts as a letter. With text or bytes, a whole file is one record.
    pub fn alphabet(self, alphabet: Alphabet) -> Self {
        Self { alphabet, ..self }
    }

    /// Turns lower-case letters into X, which matches nothing. For DNA and protein.
    pub fn mask_lowercase(self, on: bool) -> Self {
        Self { mask_lowercase: on, ..self }
    }

    /// Reads only these parts, each as a record of its own. With none, everything is read.
    pub fn regions(self, regions: impl IntoIterator<Item = Region>) -> Self {
        Self { regions: regions.into_iter().collect(), ..self }
    }

    /// Checks the options, and that every file exists. Nothing is read yet.
    pub fn open(self, sources: impl IntoIterator<Item = Source>) -> Result<Reader> {
        Reader::new(sources.into_iter().collect(), self)
    }
}

/// Reads the records of several sources in order.
pub struct Reader {
    /// The sources that are not open yet, each with its size if that is known.
    waiting: vec::IntoIter<(Source, Option<u64>)>,
    has_several_sources: bool,
    current: Option<OpenSource>,
    alphabet: Alphabet,
    mask_lowercase: bool,
    selection: Option<Selection>,
    tuning: ReadTuning,
    workspace: Workspace,
    watch: Watch,
    progress: Progress,
}

struct OpenSource {
    name: String,
    decoder: Box<dyn Decoder>,
    /// Whether the decoder seeks to the regions by itself.
    is_indexed: bool,
    /// The progress at the end of this source.
    end: u64,
}

impl Reader {
    /// A reader of the DNA in one file. [`ReadOptions`] opens any other.
    pub fn open(path: impl Into<PathBuf>) -> Result<Self> {
        ReadOptions::new().open([Source::Path(path.into())])
    }

    fn new(sources: Vec<Source>, options: ReadOptions) -> Result<Self> {
        let ReadOptions { alphabet, mask_lowercase, regions } = options;
        if alphabet == Alphabet::Integers {
            return Err(ReadError::usage("no file holds integers: choose another `alphabet`"));
        }
        if mask_lowercase && !has_records(alphabet) {
            return Err(ReadError::usage(format!(
                "`mask_lowercase` is for dna and protein: leave it out with `alphabet={alphabet}`"
            )));
        }
        if sources.iter().filter(|source| matches!(source, Source::Stdin)).count() > 1 {
            return Err(ReadError::usage("standard input can be read only once: give '-' once"));
        }
        let size = |source: &Source| source.size().map_err(|error| error.in_source(&source.name()));
        let sizes = sources.iter().map(size).collect::<Result<Vec<_>>>()?;
        Ok(Self {
            progress: Progress::new(sizes.iter().copied().sum()),
            has_several_sources: sources.len() > 1,
            waiting: sources.into_iter().zip(sizes).collect::<Vec<_>>().into_iter(),
            current: None,
            alphabet,
            mask_lowercase,
            selection: (!regions.is_empty()).then(|| Selection::new(regions)),
            tuning: ReadTuning::default(),
            workspace: Workspace::default(),
            watch: Watch::default(),
        })
    }

    /// Refills `batch` with whole records from one source: a few million letters,
    /// or one long record and perhaps a few others. False at the end, and after
    /// an error.
    ///
    /// The work runs on the current rayon pool. Pass the same batch each time, so
    /// that two long records are never in memory together.
    pub fn next_batch(&mut self, batch: &mut Batch) -> Result<bool> {
        let result = self.refill(batch);
        if result.is_err() {
            batch.clear();
            (self.current, self.waiting) = Default::default();
        }
        result
    }

    /// The warnings since the last call.
    pub fn take_warnings(&mut self) -> Vec<ReadWarning> {
        std::mem::take(&mut self.watch.warnings)
    }

    /// A handle for a progress bar.
    pub fn progress(&self) -> Progress {
        self.progress.clone()
    }

    fn refill(&mut self, batch: &mut Batch) -> Result<bool> {
        batch.clear();
        while batch.is_empty() {
            let Some(mut source) = self.take_source()? else { return Ok(false) };
            let has_more =
                self.fill(&mut source, batch).map_err(|error| error.in_source(&source.name))?;
            if has_more {
                self.current = Some(source);
                continue;
            }
            self.progress.advance_to(source.end);
            if !source.is_indexed {
                self.watch.finish_source(&source.name, self.mask_lowercase);
            }
            self.check_regions(&source)?;
        }
        Ok(true)
    }

    fn fill(&mut self, source: &mut OpenSource, batch: &mut Batch) -> Result<bool> {
        batch.clear();
        batch.alphabet = self.alphabet;
        batch.source.clone_from(&source.name);
        batch.is_selection = self.selection.is_some();
        let has_more = source.decoder.fill(batch)?;
        self.watch.check_letters(batch);
        if self.mask_lowercase {
            self.watch.note_unmasked(batch.mask_lowercase(self.tuning.block));
        }
        if !source.is_indexed {
            self.watch.check_names(batch);
            if let Some(selection) = &mut self.selection {
                selection.narrow(batch)?;
            }
        }
        Ok(has_more)
    }

    /// Once the names in the last source are known, every region must have a record.
    fn check_regions(&self, source: &OpenSource) -> Result<()> {
        let Some(selection) = self.selection.as_ref().filter(|_| self.waiting.len() == 0) else {
            return Ok(());
        };
        let name = if self.has_several_sources { "the input files" } else { &source.name };
        selection.check_all_found().map_err(|error| error.in_source(name))
    }

    /// The source that is being read, or else the next one.
    fn take_source(&mut self) -> Result<Option<OpenSource>> {
        if self.current.is_some() {
            return Ok(self.current.take());
        }
        let Some((source, size)) = self.waiting.next() else { return Ok(None) };
        self.watch.begin_source();
        self.selection.iter_mut().for_each(Selection::begin_source);
        let (name, end) = (source.name(), self.progress.bytes_read() + size.unwrap_or(0));
        let (decoder, is_indexed) = self.decoder(source).map_err(|error| error.in_source(&name))?;
        let source = OpenSource { name, decoder, is_indexed, end };
        if is_indexed {
            self.check_regions(&source)?;
        }
        Ok(Some(source))
    }

    /// The decoder for `source`, and whether it seeks to the regions.
    fn decoder(&mut self, source: Source) -> Result<(Box<dyn Decoder>, bool)> {
        let stem = source.stem().filter(|_| self.has_several_sources);
        let default_name = stem.unwrap_or_else(|| DEFAULT_NAME.into());
        let settings = Settings { alphabet: self.alphabet, tuning: self.tuning, default_name };
        if !has_records(self.alphabet) {
            return Ok((Box::new(Whole::open(source, settings, &self.progress)?), false));
        }
        if let (Source::Path(path), Some(selection)) = (&source, &mut self.selection) {
            match IndexedFasta::open(path, selection, &settings)? {
                faidx::Outcome::Ready(decoder) => return Ok((decoder, true)),
                faidx::Outcome::Unusable(warning) => self.watch.warnings.push(warning),
                faidx::Outcome::NoIndex => {}
            }
        }
        let is_word = matches!(source, Source::Word(_));
        let mut input = Input::open(source, &self.progress)?;
        let workspace = self.workspace.clone();
        if is_word {
            return Ok((parse::decoder(Fasta::word(), input, settings, workspace), false));
        }
        input = input.decompressed()?.transcoded(true)?;
        let decoder = match detect::format(input.head()?)? {
            Format::Fasta => parse::decoder(Fasta::default(), input, settings, workspace),
            Format::Fastq => parse::decoder(Fastq::default(), input, settings, workspace),
            Format::GenBank => {
                parse::decoder(FlatFile::new(Dialect::GenBank), input, settings, workspace)
            }
            Format::Embl => {
                parse::decoder(FlatFile::new(Dialect::Embl), input, settings, workspace)
            }
            Format::TwoBit => {
                let selection = self.selection.as_mut().filter(|_| input.is_seekable());
                let is_indexed = selection.is_some();
                return Ok((Box::new(TwoBit::open(input, selection, settings)?), is_indexed));
            }
        };
        Ok((decoder, false))
    }
}

impl ReadTuning {
    /// `reader`, with these sizes and vector instructions.
    pub fn apply(self, reader: Reader) -> Reader {
        Reader { tuning: self, ..reader }
    }
}

/// Whether files in this alphabet have a format, and are not simply their letters.
fn has_records(alphabet: Alphabet) -> bool {
    matches!(alphabet, Alphabet::Dna | Alphabet::Protein)
}
