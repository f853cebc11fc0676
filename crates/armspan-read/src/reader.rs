//! Reading one source after another.

use std::{path::PathBuf, vec};

use armspan::{Alphabet, Sequence};

use super::{
    Batch, Circular, Decoder, Names, Progress, ReadError, ReadOptions, ReadTuning, ReadWarning,
    Result, Source,
    batch::Entry,
    detect::{self, Format},
    faidx::{self, IndexedFasta},
    input::Input,
    limits::Settings,
    naming::rename,
    parse::{self, Dialect, Fasta, Fastq, FlatFile, Gfa, Workspace},
    region::Selection,
    twobit::TwoBit,
    warnings::Watch,
    whole::Whole,
};

/// The name of a record that has no header.
const DEFAULT_NAME: &str = "seq";

impl ReadOptions {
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
    circular: Circular,
    names: Names,
    selection: Option<Selection>,
    tuning: ReadTuning,
    workspace: Workspace,
    watch: Watch,
    progress: Progress,
}

struct OpenSource {
    source: Source,
    name: String,
    decoder: Box<dyn Decoder>,
    /// Whether the decoder seeks to the regions by itself.
    is_indexed: bool,
    /// The records that it has given, and those that it is to pass over as they were given before.
    given: usize,
    skipped: usize,
    has_begun: bool,
    /// The progress at the end of this source.
    end: u64,
}

impl Reader {
    /// A reader of the DNA in one file. [`ReadOptions`] opens any other.
    pub fn open(path: impl Into<PathBuf>) -> Result<Self> {
        ReadOptions::new().open([Source::Path(path.into())])
    }

    fn new(sources: Vec<Source>, options: ReadOptions) -> Result<Self> {
        let ReadOptions { alphabet, mask_lowercase, regions, circular, names } = options;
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
            circular,
            names,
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
            let filled = self
                .fill(&mut source, batch)
                .or_else(|error| self.read_again(&mut source, batch, error));
            let has_more = filled.map_err(|error| error.in_source(&source.name))?;
            self.check_rings(batch)?;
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
        (batch.alphabet, batch.circular) = (self.alphabet, self.circular);
        batch.source.clone_from(&source.name);
        batch.is_selection = self.selection.is_some();
        let has_more = source.decoder.fill(batch)?;
        let stem = source.source.stem().unwrap_or_else(|| DEFAULT_NAME.into());
        rename(
            batch,
            self.names,
            &stem,
            !std::mem::replace(&mut source.has_begun, true) && !has_more,
        );
        self.watch.check_letters(batch);
        if self.mask_lowercase {
            self.watch.note_unmasked(batch.mask_lowercase(self.tuning.block));
        }
        if !source.is_indexed {
            self.watch.check_names(batch, self.names, self.has_several_sources);
            if let Some(selection) = &mut self.selection {
                selection.narrow(batch)?;
            }
        }
        source.skipped -= batch.entries.drain(..source.skipped.min(batch.len())).len();
        source.given += batch.len();
        Ok(has_more)
    }

    /// An index must never change the result. So where reading by one fails, the file is read from its
    /// start, which gives the records or the true error.
    fn read_again(
        &mut self,
        source: &mut OpenSource,
        batch: &mut Batch,
        error: ReadError,
    ) -> Result<bool> {
        if !source.is_indexed
            || error.io_kind().is_some()
            || !matches!(source.source, Source::Path(_))
        {
            return Err(error);
        }
        self.watch.begin_source();
        self.selection.iter_mut().for_each(Selection::begin_source);
        (source.decoder, source.is_indexed) = self.decoder(source.source.clone(), false)?;
        source.skipped = source.given;
        self.fill(source, batch)
    }

    fn check_rings(&self, batch: &Batch) -> Result<()> {
        if self.circular == Circular::No || self.selection.is_none() {
            return Ok(());
        }
        let is_part =
            |(entry, sequence): &(&Entry, Sequence)| sequence.len() as u64 != entry.full_len;
        batch.entries.iter().zip(batch.sequences()).find(is_part).map_or(Ok(()), |(entry, _)| {
            let message = "`circular` takes whole sequences only: drop it, or give the name alone as the region";
            Err(ReadError::usage(message).in_source(&batch.source).in_record(&batch.names[entry.name.clone()]))
        })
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
        // Names from the file depend on how many records it has, so all of it is read for them.
        let (decoder, is_indexed) = self
            .decoder(source.clone(), self.names != Names::File)
            .map_err(|error| error.in_source(&name))?;
        let source = OpenSource {
            source,
            name,
            decoder,
            is_indexed,
            given: 0,
            skipped: 0,
            has_begun: false,
            end,
        };
        if is_indexed {
            self.check_regions(&source)?;
        }
        Ok(Some(source))
    }

    /// The decoder for `source`, and whether it seeks to the regions.
    fn decoder(&mut self, source: Source, may_seek: bool) -> Result<(Box<dyn Decoder>, bool)> {
        let stem = source.stem().filter(|_| self.has_several_sources);
        let default_name = stem.unwrap_or_else(|| DEFAULT_NAME.into());
        let settings = Settings { alphabet: self.alphabet, tuning: self.tuning, default_name };
        if !has_records(self.alphabet) {
            return Ok((Box::new(Whole::open(source, settings, &self.progress)?), false));
        }
        if let (true, Source::Path(path), Some(selection)) =
            (may_seek, &source, &mut self.selection)
        {
            match IndexedFasta::open(path, selection, &settings)? {
                faidx::Outcome::Ready(decoder) => return Ok((decoder, true)),
                faidx::Outcome::Unusable(warning) => self.watch.warnings.push(warning),
                faidx::Outcome::NoIndex => {}
            }
        }
        let (is_word, name) = (matches!(source, Source::Word(_)), source.name());
        let mut input = Input::open(source, &self.progress)?;
        let workspace = self.workspace.clone();
        if is_word {
            return Ok((
                parse::decoder(Fasta::word(), input.without_end_marks()?, settings, workspace),
                false,
            ));
        }
        input = input.decompressed()?.transcoded(true)?;
        let decoder = match detect::format(input.head()?, self.alphabet)? {
            format @ (Format::Fasta | Format::LooseLines) => {
                if format == Format::LooseLines {
                    self.watch.note_joined_lines(&name);
                }
                parse::decoder(Fasta::default(), input.without_end_marks()?, settings, workspace)
            }
            Format::Gff => parse::decoder(Fasta::after_annotation(), input, settings, workspace),
            Format::Gfa => parse::decoder(Gfa::default(), input, settings, workspace),
            Format::Fastq => parse::decoder(Fastq::default(), input, settings, workspace),
            Format::GenBank => {
                parse::decoder(FlatFile::new(Dialect::GenBank), input, settings, workspace)
            }
            Format::Embl => {
                parse::decoder(FlatFile::new(Dialect::Embl), input, settings, workspace)
            }
            Format::TwoBit => {
                let selection = self.selection.as_mut().filter(|_| may_seek && input.is_seekable());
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
