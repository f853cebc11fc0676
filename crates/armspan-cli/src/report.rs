//! Warnings and counts, on standard error.

use std::{collections::HashSet, mem};

use armspan::{Control, Warning};
use armspan_base::numbers::with_commas;
use armspan_read::ReadWarning;
use armspan_write::{Records, rows::three_digits};

use crate::{failure::as_flag, progress::Meter};

/// What the user is told meanwhile and at the end.
#[derive(Default)]
pub struct Report {
    pub progress: Meter,
    warned: HashSet<mem::Discriminant<Warning>>,
    pub warnings: Vec<String>,
    pub records: u64,
    pub letters: u64,
    /// The shuffles of each record, or 0.
    pub shuffles: u64,
    /// With shuffles, the rows of the records before `--max-fdr`, and those of all shuffles.
    observed: u64,
    shuffled: u64,
    /// Whether a record that is marked as circular is still worth a warning.
    pub minds_circular: bool,
}

impl Report {
    pub fn count(&mut self, records: &Records, bytes: u64, control: &Control) {
        let letters: u64 = records.sequences().iter().map(|sequence| sequence.len() as u64).sum();
        self.records += records.sequences().len() as u64;
        self.letters += letters;
        self.progress.begin_batch(bytes, control.letters_done(), letters * (1 + self.shuffles));
    }

    pub fn count_shuffles(&mut self, records: &Records) {
        for bin in records.significance().into_iter().flat_map(|all| all.bins()) {
            self.observed += bin.observed;
            self.shuffled += bin.shuffled;
        }
    }

    /// What the summary says beside the number of rows that were `written`.
    pub fn comparison(&self, written: u64, control: &Control) -> impl Iterator<Item = String> {
        let expected = (self.shuffles > 0).then(|| {
            let mean = self.shuffled as f64 / self.shuffles as f64;
            let mean =
                if mean < 100.0 { three_digits(mean) } else { with_commas(mean.round() as u64) };
            match self.observed.saturating_sub(written) {
                0 => format!("{mean} expected by chance"),
                over => format!(
                    "{} dropped by --max-fdr, {mean} of all {} expected by chance",
                    with_commas(over),
                    with_commas(self.observed)
                ),
            }
        });
        let dropped = Some(control.results_dropped()).filter(|&hits| hits > 0);
        let dropped = dropped.map(|hits| format!("{} dropped by the filters", with_commas(hits)));
        dropped.into_iter().chain(expected)
    }

    pub fn warn_of_input(&mut self, warnings: impl IntoIterator<Item = ReadWarning>) {
        warnings.into_iter().for_each(|warning| self.warn(&warning.worded(as_flag)));
    }

    /// Prints each warning, unless an earlier batch had one of its kind.
    pub fn warn_of_search(&mut self, warnings: Vec<Warning>) {
        for warning in warnings {
            if self.warned.insert(mem::discriminant(&warning)) {
                self.warn(&warning.worded(as_flag));
            }
        }
    }

    pub fn warn_of_circular(&mut self, records: &Records) {
        let (batch, sequences) = (records.batch(), records.sequences().iter());
        let mut whole = sequences.enumerate().take_while(|_| self.minds_circular).filter_map(
            |(index, sequence)| {
                Some(batch.record(index)).filter(|record| record.full_len == sequence.len() as u64)
            },
        );
        if let Some(marked) = whole.find(|record| record.is_marked_circular) {
            self.minds_circular = false;
            self.warn(&format!(
                "{}: '{}' is marked as circular and is searched as linear: add --circular or \
                 --circular=marked to find repeats across its origin",
                batch.source_name(),
                marked.name.escape_debug()
            ));
        }
    }

    pub fn warn(&mut self, warning: &str) {
        self.warnings.push(warning.into());
        self.progress.say(&format!("warning: {warning}"));
    }
}

/// An error message must not land on the bar's line.
impl Drop for Report {
    fn drop(&mut self) {
        self.progress.end();
    }
}
