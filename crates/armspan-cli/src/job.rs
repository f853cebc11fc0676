//! What every search does: check the flags, read batch after batch, report.

use std::{
    collections::HashSet,
    env,
    io::{self, IsTerminal},
    ops::ControlFlow,
    path::{Path, PathBuf},
    time::Instant,
};

use armspan::{ErrorKind, Query, unstable::Control};
use armspan_io::{
    read::{Batch, GapFile, ReadOptions, ReadTuning, Reader, Region, Source},
    write::{Format, Output, Records, counted},
};

use crate::{
    destination::Destination,
    failure::{Failure, Result, say},
    flags::{InputFlags, OutputFlags},
    progress::Progress,
};

/// Set by tests and benchmarks, to force an engine, a vector width or a chunk size.
const TUNING_VARIABLE: &str = "ARMSPAN_UNSTABLE_TUNING";

/// The bytes of a batch beside which another may be held.
const SMALL_BATCH: usize = 24 << 20;

/// What a command is asked to do.
pub struct Request<'a> {
    pub command: &'static str,
    pub formats: &'static [Format],
    pub input: &'a InputFlags,
    pub output: &'a OutputFlags,
    pub gap_file: Option<&'a Path>,
}

/// A command at work.
pub struct Job {
    command: &'static str,
    started: Instant,
    is_quiet: bool,
    destination: Destination,
    control: Control,
    progress: Progress,
    /// Until the batches are read.
    reader: Option<Reader>,
    gap_file: Option<GapFile>,
    /// The warnings given, less their numbers.
    warned: HashSet<String>,
    record_count: u64,
    letter_count: u64,
}

impl Job {
    /// Makes the remaining usage checks, and then opens the output and the input.
    pub fn start(request: &Request) -> Result<(Self, Output)> {
        let started = Instant::now();
        let Request { command, input, gap_file, .. } = *request;
        let destination = Destination::choose(request.output, command, request.formats)?;
        let files = input_files(input, command)?;
        let side_files = [input.regions.as_deref(), gap_file].into_iter().flatten();
        destination.refuse_to_overwrite(files.iter().map(PathBuf::as_path).chain(side_files))?;
        let is_whole = input.region.is_empty() && input.regions.is_none();
        let has_several_records = input.region.len() > 1 || (is_whole && files.len() > 1);
        if destination.format == Format::Npy && has_several_records {
            return Err(several_records_in_npy());
        }
        let control = match env::var(TUNING_VARIABLE) {
            Ok(tuning) => Control::tuned(tuning.parse()?),
            Err(_) => Control::default(),
        };
        start_threads(request.output.threads)?;

        let mut output = destination.open()?;
        let tuning = ReadTuning { level: control.tuning().level(), ..ReadTuning::default() };
        let reader = open_reader(input, files)?.tuned(tuning);
        let gap_file = gap_file.map(GapFile::open).transpose()?;
        let (progress, is_quiet) = (Progress::default(), request.output.quiet);
        if !is_quiet {
            progress.start(reader.progress(), control.clone());
        }
        if output.is_terminal() {
            let progress = progress.clone();
            output.on_first_write(move || progress.end());
        }
        let (warned, record_count, letter_count) = Default::default();
        let job = Self {
            command,
            started,
            is_quiet,
            destination,
            control,
            progress,
            reader: Some(reader),
            gap_file,
            warned,
            record_count,
            letter_count,
        };
        Ok((job, output))
    }

    pub fn format(&self) -> Format {
        self.destination.format
    }

    /// Calls `search` on one batch after another.
    ///
    /// While batches are small, the next is read during the search, which leaves no
    /// thread idle. After a long record they share one buffer, so that two are never held.
    pub fn for_each_batch(
        &mut self,
        search: impl FnMut(&mut Self, &Records) -> Result + Send,
    ) -> Result {
        // A thread of the pool need not be woken after each step, as this one would.
        rayon::scope(|_| self.search_batches(search))
    }

    fn search_batches(&mut self, mut search: impl FnMut(&mut Self, &Records) -> Result) -> Result {
        let Some(mut reader) = self.reader.take() else { return Ok(()) };
        let (mut batch, mut next) = (Batch::default(), Batch::default());
        // A pipe may keep a thread waiting for any time, with results still unwritten.
        let is_from_files = reader.progress().total_bytes().is_some();
        let mut has_batch = reader.next_batch(&mut batch);
        loop {
            self.warn(reader.take_warnings());
            if !has_batch? {
                break;
            }
            let records = Records::new(&batch);
            self.count(&records, reader.progress().bytes_read())?;
            let mut ahead = None;
            rayon::in_place_scope(|scope| {
                if batch.memory() <= SMALL_BATCH && is_from_files {
                    scope.spawn(|_| ahead = Some(reader.next_batch(&mut next)));
                }
                search(self, &records)
            })?;
            drop(records);
            if ahead.is_some() {
                std::mem::swap(&mut batch, &mut next);
            }
            has_batch = ahead.unwrap_or_else(|| reader.next_batch(&mut batch));
        }
        self.warn(self.gap_file.iter().filter_map(GapFile::warning).collect());
        Ok(self.gap_file.take().map_or(Ok(()), GapFile::finish)?)
    }

    fn count(&mut self, records: &Records, bytes: u64) -> Result {
        let letters: u64 = records.sequences().iter().map(|sequence| sequence.len() as u64).sum();
        self.record_count += records.sequences().len() as u64;
        self.letter_count += letters;

        self.progress.begin_batch(bytes, self.control.letters_done(), letters);
        if self.format() == Format::Npy && self.record_count > 1 {
            return Err(several_records_in_npy());
        }
        Ok(())
    }

    /// `query`, with the least gaps of these records if there is a gap file.
    pub fn query_for(&mut self, query: &Query, records: &Records) -> Result<Query> {
        Ok(match &mut self.gap_file {
            Some(file) => query.clone().min_gaps(file.gaps_for(records.batch())?),
            None => query.clone(),
        })
    }

    /// Prints each warning, unless an earlier batch had it but for its numbers.
    pub fn warn(&mut self, warnings: Vec<String>) {
        for warning in warnings {
            if self.warned.insert(warning.replace(|c: char| c.is_ascii_digit() || c == ',', "")) {
                self.progress.say(&format!("warning: {warning}"));
            }
        }
    }

    /// Runs `search` with a sink that hands each piece to `write`, and stops at the first failure.
    pub fn stream<T>(
        &self,
        records: &Records,
        mut write: impl FnMut(T) -> io::Result<()> + Send,
        search: impl FnOnce(&Control, Sink<T>) -> armspan::Result<()>,
    ) -> Result {
        let mut written = Ok(());
        let searched = search(&self.control, &mut |piece| {
            written = write(piece);
            if written.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        self.written(written)?;
        searched.map_err(|error| match error.kind() {
            ErrorKind::Usage => error.into(),
            _ => {
                let (file, name) =
                    (records.batch().source_name(), records.batch().record(error.record()).name);
                Failure::Data(format!("{file}, record '{}': {error}", name.escape_debug()))
            }
        })
    }

    /// Adds the name of the output to a writer's error.
    pub fn written<T>(&self, result: io::Result<T>) -> Result<T> {
        result.map_err(|error| self.destination.failure(&error))
    }

    /// Prints the summary, with the number and the noun of the results if they are counted.
    pub fn summarize(self, rule: &str, results: Option<(u64, &str)>) {
        self.progress.end();
        if self.is_quiet {
            return;
        }
        let counts = [(self.record_count, "record"), (self.letter_count, "letter")];
        let counts: Vec<_> =
            counts.into_iter().chain(results).map(|(n, noun)| counted(n, noun)).collect();
        let seconds = self.started.elapsed().as_secs_f64();
        say(format_args!(
            "armspan {}: {rule}; {}, {seconds:.2} s",
            self.command,
            counts.join(", ")
        ));
    }
}

/// An error message must not land on the bar's line.
impl Drop for Job {
    fn drop(&mut self) {
        self.progress.end();
    }
}

/// Takes the printed pieces of a search, in order.
pub type Sink<'a, T> = &'a mut (dyn FnMut(T) -> ControlFlow<()> + Send);

/// The files to read, where `-` is standard input. There are none with `-s`.
fn input_files(input: &InputFlags, command: &str) -> Result<Vec<PathBuf>> {
    if input.sequence.is_some() || !input.files.is_empty() {
        return Ok(input.files.clone());
    }
    if io::stdin().is_terminal() {
        return Err(Failure::Usage(format!(
            "no input: give a file, a pipe or -s WORD, as in armspan {command} genome.fa"
        )));
    }
    Ok(vec!["-".into()])
}

fn open_reader(input: &InputFlags, files: Vec<PathBuf>) -> Result<Reader> {
    let mut regions = input.region.clone();
    if let Some(bed) = &input.regions {
        regions.extend(Region::read_bed(bed)?);
    }
    let word = input.sequence.clone().map(|word| Source::Word(word.into_encoded_bytes()));
    let source = |file: PathBuf| if file == *"-" { Source::Stdin } else { Source::Path(file) };
    let options =
        ReadOptions { alphabet: input.alphabet, mask_lowercase: input.mask_lowercase, regions };
    Ok(Reader::open(files.into_iter().map(source).chain(word).collect(), options)?)
}

fn start_threads(threads: Option<u16>) -> Result {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.map_or(0, usize::from));
    pool.build_global().map_err(|error| {
        Failure::Data(format!("cannot start the threads: {error}; ask for fewer with --threads"))
    })
}

fn several_records_in_npy() -> Failure {
    Failure::Usage(
        "npy holds one record, and there are several: write .npz for an array per record, \
         or pick one with --region NAME"
            .into(),
    )
}
