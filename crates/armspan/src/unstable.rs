//! What the command line and the Python package build on: batches of records,
//! rendering in the workers, and control of a running search. **Anything here may
//! change in any release.**
//!
//! Each search takes records of one alphabet and uses the current rayon pool.
//! `render` runs in the workers, on slices of bounded size. `sink` gets its results
//! one at a time and in order, and can end the search. After an error,
//! `Error::record` is the record at fault.

use std::ops::ControlFlow;

use crate::{
    Alphabet, At, Error, ErrorKind, Hit, Kind, Pick, Query, Result, Run, Runs, Sequence,
    model::rule::Rule,
    search::batch::Batch,
    search::check::Request,
    squares::Squares,
    stretch::sorted::Wave,
    table::{self, Tabulator},
    text::{self, Cells, Matching},
};
pub use crate::{
    lpf::with_control as lpf,
    machine::{Control, Tuning, require, zeroed},
    model::ratio::{parse_length, parse_max_gap},
    model::table::collect as collect_table,
    search::batch::{Placed, Span, items},
    search::check::Command,
    search::warnings::warnings,
};

/// All checks of a query that need no letters.
pub fn check(query: &Query, command: Command, alphabet: Alphabet) -> Result<()> {
    Request::new(query, command, alphabet).map(drop)
}

/// [`check`], for the filters of runs.
pub fn check_runs(runs: &Runs) -> Result<()> {
    runs.check()
}

/// The rule in force, as in "inverted, arm >= 10, gap 0 to 100".
pub fn describe(query: &Query, command: Command, alphabet: Alphabet) -> String {
    Request::new(query, command, alphabet)
        .map_or_else(|error| error.to_string(), |request| request.to_string())
}

/// [`Query::find`] on a batch.
pub fn find<T: Send>(
    query: &Query,
    records: &[Sequence<'_>],
    control: &Control,
    render: impl Fn(&[Placed<Hit>]) -> T + Sync,
    sink: impl FnMut(T) -> ControlFlow<()> + Send,
) -> Result<()> {
    let Some(job) = Job::new(query, Command::Find, records)? else { return Ok(()) };
    job.batch(true, control).run(&mut fallible(sink), |part, sink| {
        let request = job.on(part);
        crate::find::find(&part.text, &request, control, |hits| {
            part.render_items(hits, |_| (), &render, sink)
        })
    })
}

/// [`Query::longest`] on a batch.
pub fn longest<T: Send>(
    query: &Query,
    records: &[Sequence<'_>],
    control: &Control,
    render: impl Fn(&[Placed<Hit>]) -> T + Sync,
    sink: impl FnMut(T) -> ControlFlow<()> + Send,
) -> Result<()> {
    let Some(job) = Job::new(query, Command::Longest, records)? else { return Ok(()) };
    job.batch(true, control).run(&mut fallible(sink), |part, sink| {
        let (request, mut hits) = (job.on(part), Vec::new());
        for rule in request.rules {
            let cells = Cells::new(&part.text, rule.kind, &control.tuning);
            hits.extend(crate::longest::longest(&cells, rule, request.min_gaps, control)?);
        }
        hits.sort();
        control.advance(part.text.layout.letters_before(part.text.len()));
        part.render_items(Wave::of(&hits), |_| (), &render, sink)
    })
}

/// [`Query::table`] or [`Query::table_with_gaps`] on a batch.
pub fn table<T: Send>(
    query: &Query,
    with_gaps: bool,
    records: &[Sequence<'_>],
    control: &Control,
    render: impl Fn(&[Span]) -> T + Sync,
    sink: impl FnMut(T) -> ControlFlow<()> + Send,
) -> Result<()> {
    let Some(job) = Job::new(query, Command::Table, records)? else { return Ok(()) };
    // Which gap an index reports depends on its text, and must not depend on the batch.
    let may_join = !with_gaps || table::is_narrow(&job.request.rules[0]);
    job.batch(may_join, control).run(&mut fallible(sink), |part, sink| {
        let Request { rules, min_gaps, .. } = job.on(part);
        let cells = Cells::new(&part.text, rules[0].kind, &control.tuning);
        let table = Tabulator::new(&cells, rules[0], min_gaps, with_gaps, control)?;
        part.render_table(&table.ranges(), |range| table.values(range), &render, sink)
    })
}

/// [`Runs::find`] on a batch.
pub fn runs<T: Send>(
    runs: &Runs,
    records: &[Sequence<'_>],
    control: &Control,
    render: impl Fn(&[Placed<Run>]) -> T + Sync,
    sink: impl FnMut(T) -> ControlFlow<()> + Send,
) -> Result<()> {
    runs.check()?;
    let batch = Batch { records, matching: &Matching::default(), control, joining: Some((0, 0)) };
    batch.run(&mut fallible(sink), |part, sink| {
        runs.in_text(&part.text, control, |wave| {
            part.render_items(wave, |found| runs.sift(found), &render, sink)
        })
    })
}

/// [`squares`](crate::squares()) on a batch.
pub fn squares<T: Send>(
    at: At,
    pick: Pick,
    records: &[Sequence<'_>],
    control: &Control,
    render: impl Fn(&[Span]) -> T + Sync,
    sink: impl FnMut(T) -> ControlFlow<()> + Send,
) -> Result<()> {
    let batch = Batch { records, matching: &Matching::default(), control, joining: Some((0, 0)) };
    batch.run(&mut fallible(sink), |part, sink| {
        let squares = Squares::new(&part.text, at, pick, control)?;
        let ranges = table::ranges(part.text.len(), control.tuning.chunk);
        part.render_table(&ranges, |range| squares.values(range), &render, sink)
    })
}

fn fallible<T>(
    mut sink: impl FnMut(T) -> ControlFlow<()> + Send,
) -> impl FnMut(T) -> Result<()> + Send {
    move |rendered| sink(rendered).continue_value().ok_or_else(Error::stopped)
}

/// A checked query and the records that it is for.
struct Job<'a> {
    request: Request<'a>,
    records: &'a [Sequence<'a>],
    /// Where each record's least gaps start, if there are such.
    starts: Vec<usize>,
}

impl<'a> Job<'a> {
    /// `None` for no records.
    fn new(
        query: &'a Query,
        command: Command,
        records: &'a [Sequence<'a>],
    ) -> Result<Option<Self>> {
        let Some(first) = records.first() else { return Ok(None) };
        let request = Request::new(query, command, first.alphabet())?;
        let mut starts = Vec::new();
        if let Some(gaps) = request.min_gaps {
            let mut letters = 0;
            for record in records {
                starts.push(letters);
                letters += record.len();
            }
            if gaps.len() != letters {
                let message = format!(
                    "there are {} least gaps for {letters} letters: give one for each position",
                    gaps.len()
                );
                return Err(Error::new(ErrorKind::Input, message));
            }
        }
        Ok(Some(Self { request, records, starts }))
    }

    fn batch(&'a self, may_join: bool, control: &'a Control) -> Batch<'a> {
        let Request { rules, matching, min_gaps, .. } = &self.request;
        let joining =
            (may_join && min_gaps.is_none()).then_some((rules[0].max_gap, rules[0].mismatches));
        Batch { records: self.records, matching, control, joining }
    }

    /// The request for one part: its own least gaps, and no gap that spans a spacer.
    fn on(&self, part: &crate::search::batch::Part) -> Request<'a> {
        let within = |rule: &Rule| rule.within(part.text.layout.longest());
        Request {
            rules: self.request.rules.iter().map(within).collect(),
            min_gaps: self
                .request
                .min_gaps
                .map(|gaps| &gaps[self.starts[part.first]..][..part.text.len()]),
            matching: Matching::default(),
            no_nested: self.request.no_nested,
        }
    }
}

/// How two letters of a hit stand to each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pairing {
    /// They match.
    Match,
    /// They match only as G with T or U.
    Wobble,
    /// They do not match.
    Mismatch,
}

/// How a letter of a left arm stands to its partner. Letters are bytes or code points.
pub fn pairing(query: &Query, alphabet: Alphabet, kind: Kind, left: u64, right: u64) -> Pairing {
    let map = || query.map.as_ref().filter(|_| kind.is_mapped());
    let matches = match alphabet {
        Alphabet::Dna => {
            let bases = |letter: u64| {
                let set = u8::try_from(letter).ok().and_then(text::bases);
                set.filter(|set| query.iupac || set.count_ones() == 1).unwrap_or(0)
            };
            let (left, right) = (bases(left), bases(right));
            let partners = if kind.is_mapped() { right.reverse_bits() >> 4 } else { right };
            // A and C stand two bits below G and T, and pair with what those wobble with.
            if query.wobble && left & partners == 0 && left & partners << 2 != 0 {
                return Pairing::Wobble;
            }
            left & partners != 0
        }
        Alphabet::Protein => {
            let [left, right] =
                [left, right].map(|letter| u64::from((letter as u8).to_ascii_uppercase()));
            let image =
                map().and_then(|map| map.on(alphabet).ok()).map_or(right, |map| map.apply(right));
            left == image && !b"X*-.".contains(&(left as u8))
        }
        _ => left == map().map_or(right, |map| map.apply(right)),
    };
    if matches { Pairing::Match } else { Pairing::Mismatch }
}
