//! What every search does: check the flags, read batch after batch, search, write, and report.

use std::{
    env, io, mem,
    ops::ControlFlow,
    path::{Path, PathBuf},
    time::Instant,
};

use armspan::{
    Alphabet, Control, Searcher, TablePart,
    tuning::{Tuning, Work},
};
use armspan_base::numbers::{counted, with_commas};
use armspan_read::{Batch, Circular, GapFile, Reader};
use armspan_write::{
    Format, Output, Provenance, Records, Writer,
    rows::{RowFormat, RowWriter, Written},
    schema::Extras,
    tables::{TableContent, TableFormat, TableWriter},
};

use crate::{
    chance::ShuffleTest,
    destination::Destination,
    failure::{Failure, Result, say},
    flags::{InputFlags, OutputFlags},
    input, invocation,
    page::IN_PAGE,
    report::Report,
};

/// Set by tests and benchmarks, to force an engine, a vector width or a chunk size.
const TUNING_VARIABLE: &str = "ARMSPAN_UNSTABLE_TUNING";

const AT_LIMIT: &str = "at the limit of --max-distance and perhaps cut short";

/// The bytes of a batch beside which another may be held.
const SMALL_BATCH: usize = 24 << 20;

/// Makes the searcher of a command. With a gap file it is called again for each batch, with the gaps
/// of its letters.
type MakeSearcher<'a, T> = &'a (dyn Fn(Option<Vec<u32>>) -> armspan::Result<Searcher<T>> + Sync);

/// A command that searches for results of type `T`, and writes them in a format of type `F`.
pub struct Job<'a, F, T> {
    name: &'static str,
    input: &'a InputFlags,
    flags: &'a OutputFlags,
    destination: Destination,
    pub format: F,
    /// Which records are circular, or `None` where `--circular` would be refused.
    pub circular: Option<Circular>,
    pub gap_file: Option<&'a Path>,
    pub shuffles: Option<ShuffleTest<T>>,
}

impl<T: Written> Job<'_, RowFormat, T> {
    pub fn write_rows(self, extras: Extras, searcher: MakeSearcher<T>) -> Result {
        let (format, extras) =
            (self.format, Extras { shuffles: self.shuffles.is_some(), ..extras });
        self.run(searcher, |searcher, output| Ok(RowWriter::new(format, extras, searcher, output)))
    }
}

impl Job<'_, TableFormat, TablePart> {
    pub fn write_table(self, content: TableContent, searcher: MakeSearcher<TablePart>) -> Result {
        let format = self.format;
        self.run(searcher, |_, output| TableWriter::new(format, content, output))
    }
}

impl<'a, F: Format, T: Sync> Job<'a, F, T> {
    /// The job of the command `name`, in the one of its `formats` that the flags choose. The first is
    /// the default.
    pub fn new(
        name: &'static str,
        input: &'a InputFlags,
        flags: &'a OutputFlags,
        formats: &[F],
    ) -> Result<Self> {
        let (destination, format) = Destination::choose(flags, name, formats)?;
        let (circular, gap_file, shuffles) = (None, None, None);
        Ok(Self { name, input, flags, destination, format, circular, gap_file, shuffles })
    }

    /// Searches and writes. All usage errors come before the output and the input are opened.
    pub fn run<W: Writer<Item = T>>(
        &self,
        make: MakeSearcher<T>,
        writer: impl FnOnce(&Searcher<T>, Output) -> io::Result<W>,
    ) -> Result {
        let started = (!IN_PAGE).then(Instant::now);
        let Self { name, input, flags, format, circular, gap_file, .. } = *self;
        let destination = &self.destination;
        let searcher = make(gap_file.map(|_| Vec::new()))?;
        check_alphabet(format, input.alphabet)?;
        let shuffles = self.shuffles.as_ref().map(|test| test.shuffles);
        shuffles.map_or(Ok(()), |shuffles| shuffles.check())?;
        let files = input::files(input, name)?;
        let side_files = [input.regions.as_deref(), gap_file].into_iter().flatten();
        destination.refuse_to_overwrite(files.iter().map(PathBuf::as_path).chain(side_files))?;
        check_record_count(format, input::min_records(input, &files))?;
        let tuning: Tuning = env::var(TUNING_VARIABLE).unwrap_or_default().parse()?;
        armspan_base::room::allowance().map_err(Failure::Usage)?;
        start_threads(flags.threads)?;

        let (mut output, is_copied) = (destination.open(format)?, format.copies_input());
        let mut reader =
            input::open(input, files, circular.unwrap_or_default(), is_copied, &tuning)?;
        let gap_file = gap_file.map(GapFile::open).transpose()?;
        let (mut report, control) = (Report::default(), tuning.control());
        report.minds_circular = circular == Some(Circular::No);
        report.shuffles = shuffles.map_or(0, |shuffles| shuffles.count() as u64);
        if !flags.quiet {
            report.progress.start(reader.progress(), control.clone());
        }
        if output.is_terminal() {
            let progress = report.progress.clone();
            output.on_first_write(move || progress.end());
        }
        let writer = destination.written(writer(&searcher, output))?;

        let rule = searcher.to_string()
            + match circular {
                Some(Circular::All) => ", circular",
                Some(Circular::Marked) => ", circular where marked",
                _ => "",
            }
            + &shuffles.map_or(String::new(), |shuffles| format!(", {shuffles}"));
        let searcher = searcher.with_control(&control);
        let mut driver = Driver { job: self, make, searcher, gap_file, writer, control: &control };
        // A thread of the pool need not be woken after each step, as this one would.
        rayon::scope(|_| driver.search_batches(&mut reader, &mut report))?;
        let warning_of = |hits| (hits > 0).then(|| format!("{} {AT_LIMIT}", counted(hits, "hit")));
        driver.writer.explain(|tally| {
            let remarks = report.comparison(tally.count, &control);
            let rule = [rule.clone()].into_iter().chain(remarks).collect::<Vec<_>>().join("; ");
            let warnings =
                report.warnings.iter().cloned().chain(warning_of(tally.at_limit)).collect();
            Provenance { command: invocation::command_line(), rule, warnings }
        });
        let results = destination.written(driver.writer.finish())?;

        report.progress.end();
        if let Some(work) = Work::of(&control) {
            say(format_args!("work: {work}"));
        }
        let at_limit = results.map_or(0, |tally| tally.at_limit);
        if !flags.quiet {
            let counts = [(report.records, "record"), (report.letters, "letter")].into_iter();
            let counts = counts.chain(results.map(|tally| (tally.count, tally.noun)));
            let mut counts = counts.map(|(count, noun)| counted(count, noun)).collect::<Vec<_>>();
            counts.extend(report.comparison(results.map_or(0, |tally| tally.count), &control));
            counts.extend((at_limit > 0).then(|| format!("{} {AT_LIMIT}", with_commas(at_limit))));
            let seconds = started.map_or(0.0, |started| started.elapsed().as_secs_f64());
            say(format_args!("armspan {name}: {rule}; {}, {seconds:.2} s", counts.join(", ")));
        } else if let Some(warning) = warning_of(at_limit) {
            report.warn(&warning);
        }
        Ok(())
    }
}

/// A job at work.
struct Driver<'a, F, W: Writer> {
    job: &'a Job<'a, F, W::Item>,
    make: MakeSearcher<'a, W::Item>,
    searcher: Searcher<W::Item>,
    gap_file: Option<GapFile>,
    writer: W,
    control: &'a Control,
}

impl<F: Format, W: Writer> Driver<'_, F, W> {
    /// While batches are small, the next is read during the search, which leaves no
    /// thread idle. After a long record they share one buffer, so that two are never held.
    fn search_batches(&mut self, reader: &mut Reader, report: &mut Report) -> Result {
        let (mut batch, mut next) = (Batch::new(), Batch::new());
        // A pipe may keep a thread waiting for any time, with results still unwritten.
        let is_from_files = reader.progress().total_bytes().is_some();
        let mut has_batch = reader.next_batch(&mut batch);
        loop {
            report.warn_of_input(reader.take_warnings());
            if !has_batch? {
                break;
            }
            let records = Records::new(&batch);
            report.count(&records, reader.progress().bytes_read(), self.control);
            check_record_count(self.job.format, report.records)?;
            let mut ahead = None;
            rayon::in_place_scope(|scope| {
                if batch.memory() <= SMALL_BATCH && is_from_files {
                    scope.spawn(|_| ahead = Some(reader.next_batch(&mut next)));
                }
                self.search_batch(&records, report)
            })?;
            drop(records);
            if ahead.is_some() {
                mem::swap(&mut batch, &mut next);
            }
            has_batch = ahead.unwrap_or_else(|| reader.next_batch(&mut batch));
        }
        let unused_gaps = self.gap_file.take().map(GapFile::finish).transpose()?;
        report.warn_of_input(unused_gaps.flatten());
        Ok(())
    }

    fn search_batch(&mut self, records: &Records, report: &mut Report) -> Result {
        let Self { job: Job { destination, shuffles, .. }, make, searcher, writer, .. } = self;
        if let Some(file) = &mut self.gap_file {
            let min_gaps = Some(file.gaps_for(records.batch())?);
            *searcher = make(min_gaps)?.with_control(self.control);
        }
        report.warn_of_search(searcher.warnings(records.sequences()));
        if let Some(test) = shuffles {
            report.warn_of_search(test.shuffles.warnings(searcher, records.sequences()));
        }
        report.warn_of_circular(records);
        writer.warning(records).iter().for_each(|warning| report.warn(warning));
        destination.written(writer.begin(records))?;

        let (render, mut written) = (writer.renderer(), Ok(()));
        let take = |piece| {
            written = writer.take(records, piece);
            if written.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        };
        let render = |results: &[_]| render(records, results);
        let searched = match shuffles {
            Some(test) => test.search_with(searcher, records, render, take),
            None => searcher.search_with(records.sequences(), render, take),
        };
        destination.written(written)?;
        report.count_shuffles(records);
        report.warn_of_search(self.control.take_warnings());
        if self.gap_file.is_some() {
            // The gaps of two batches are never held together.
            *searcher = make(Some(Vec::new()))?;
        }
        searched.map_err(|error| Failure::of_search(&error, records.batch()))?;
        destination.written(writer.end(records))
    }
}

fn start_threads(threads: Option<u16>) -> Result {
    if IN_PAGE {
        // Where no thread can be started, Rayon's own pool runs on the caller's.
        return Ok(());
    }
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.map_or(0, usize::from));
    pool.build_global().map_err(|error| {
        Failure::Data(format!("cannot start the threads: {error}; ask for fewer with --threads"))
    })
}

fn check_alphabet(format: impl Format, alphabet: Alphabet) -> Result {
    if !format.copies_input() || matches!(alphabet, Alphabet::Dna | Alphabet::Protein) {
        return Ok(());
    }
    Err(Failure::Usage(format!(
        "{} is FASTA, which is for dna and protein: with --alphabet {alphabet}, use --format bed",
        format.name()
    )))
}

fn check_record_count(format: impl Format, records: u64) -> Result {
    if records <= 1 || format.holds_several_records() {
        return Ok(());
    }
    Err(Failure::Usage(format!(
        "{} holds one sequence, and there are several: write .npz for an array per sequence, or pick \
         one with --region NAME",
        format.name()
    )))
}
