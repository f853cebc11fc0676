//! Signs that readable input is not what the user meant.

use armspan::Alphabet;

use super::{Batch, Names, ReadWarning, error::quoted, mark::Mark, names::NameSet};

/// Watches the batches go by, and gives each warning once for a source.
#[derive(Default)]
pub(super) struct InputChecks {
    pub warnings: Vec<ReadWarning>,
    names: NameSet,
    has_duplicates: bool,
    has_circular: bool,
    has_unsure_mark: bool,
    source: SourceCounts,
}

#[derive(Default)]
struct SourceCounts {
    letters: u64,
    ambiguous: u64,
    has_unmasked: bool,
    has_ambiguity: bool,
    has_dashes: bool,
}

impl InputChecks {
    /// Regions of one record share its name, so only whole records go here.
    pub fn check_names(&mut self, batch: &Batch, names: Names, has_several_files: bool) {
        if self.has_duplicates {
            return;
        }
        if let Some(index) = self.names.first_repeat(batch) {
            self.has_duplicates = true;
            let advice = match (names, has_several_files) {
                (Names::File, true) => "give each file and each header in it its own name",
                (_, true) => {
                    "name them after their files with `names=file`, or give each its own first word \
                     in the header"
                }
                (_, false) => "give each its own first word in the header",
            };
            let name = quoted(batch.record(index).name.as_bytes());
            self.warnings.push(ReadWarning::new(
                &batch.source,
                format!(
                    "more than one sequence is named {name}, so the name will not tell their \
                     results apart: {advice}"
                ),
            ));
        }
    }

    pub fn check_letters(&mut self, batch: &Batch) {
        let is_fasta = |text: &[u8]| text.starts_with(b">") && text.contains(&b'\n');
        if batch.alphabet == Alphabet::Text && is_fasta(batch.record(0).letters) {
            self.warnings.push(ReadWarning::new(
                &batch.source,
                "this looks like FASTA, but as text it is one word, with its headers and line ends: \
                 for sequences of the letters A to Z, use `alphabet=protein`",
            ));
        }
        if batch.has_dashes && !std::mem::replace(&mut self.source.has_dashes, true) {
            self.warnings.push(ReadWarning::new(
                &batch.source,
                "there are dashes, dots or stars among the letters, as in an alignment or a modified \
                 oligo. Each holds a position and matches nothing, so it breaks a repeat. To remove \
                 them from FASTA: sed '/^>/!s/[-.*]//g' FILE",
            ));
        }
        self.source.letters += batch.letters.len() as u64;
        self.source.ambiguous += batch.ambiguous;
        let SourceCounts { letters, ambiguous, .. } = self.source;
        if !self.source.has_ambiguity && letters > 0 && ambiguous * 10 > letters {
            self.source.has_ambiguity = true;
            self.warnings.push(ReadWarning::new(
                &batch.source,
                format!(
                    "{}% of the letters are ambiguity codes other than N, which match nothing by \
                     default: if this is not DNA, use `alphabet=protein` or `alphabet=text`",
                    (ambiguous * 100 / letters).min(100)
                ),
            ));
        }
    }

    /// Warns of the first record that is perhaps circular, where only the marked ones count as that.
    pub fn check_marks(&mut self, batch: &Batch) {
        for (index, entry) in batch.entries.iter().enumerate() {
            self.has_circular |= entry.is_marked_circular();
            let doubt = match entry.mark() {
                Mark::NameOnly => "only its name suggests that it is circular. If it is,",
                Mark::Untrimmed => "its end may still overlap its start. Trim the overlap, and",
                Mark::None | Mark::Circular => continue,
            };
            if !std::mem::replace(&mut self.has_unsure_mark, true) {
                let name = quoted(batch.record(index).name.as_bytes());
                let message = format!(
                    "the sequence {name} is searched as linear, since {doubt} put circular=true in \
                     its FASTA header, or search it alone with `circular`"
                );
                self.warnings.push(ReadWarning::new(&batch.source, message));
            }
        }
    }

    /// Ends the last source, after [`check_marks`](Self::check_marks) has seen all batches.
    pub fn finish_marks(&mut self, name: &str) {
        if !self.has_circular && !self.has_unsure_mark {
            self.warnings.push(ReadWarning::new(
                name,
                "no sequence is marked as circular, so all are searched as linear: put circular=true \
                 in the FASTA header of each that is, or take all as circular with `circular`",
            ));
        }
    }

    pub fn note_joined_lines(&mut self, name: &str) {
        self.warnings.push(ReadWarning::new(
            name,
            "the file has no header, so its lines were joined into one sequence. If one is a title, put \
             '>' before it. If each is a sequence: awk 'NF { print \">line\" NR; print }' FILE",
        ));
    }

    pub fn note_unmasked(&mut self, has_unmasked: bool) {
        self.source.has_unmasked |= has_unmasked;
    }

    /// Ends a source that was read from start to end.
    pub fn finish_source(&mut self, name: &str, is_masked: bool) {
        if self.source.letters == 0 {
            self.warnings.push(ReadWarning::new(
                name,
                "there are no letters to search. Digits count as letters only with `alphabet=text`",
            ));
        } else if is_masked && !self.source.has_unmasked {
            self.warnings.push(ReadWarning::new(
                name,
                "all letters are in lower case, so nothing can match: leave out \
                 `mask_lowercase`",
            ));
        }
    }

    pub fn begin_source(&mut self) {
        self.source = SourceCounts::default();
    }
}
