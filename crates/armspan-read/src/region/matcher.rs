//! Matching regions to the records as they come.

use std::ops::Range;

use armspan::Alphabet;
use armspan_base::{message::literal, numbers::with_commas};
use foldhash::{HashMap, HashSet};

use super::{Region, WHOLE};
use crate::{Batch, ReadError, Result, batch::RecordSlot, error::quoted, whole::starts_character};

/// How many of the input's names a message gives as examples.
const EXAMPLES: usize = 3;

/// The regions of a run, and which of them have met their record.
pub(crate) struct RegionMatcher {
    regions: Vec<Region>,
    /// For each name, the regions that may mean it.
    by_name: HashMap<String, Vec<Mention>>,
    /// For each region, the reading that has met a record.
    found: Vec<Option<usize>>,
    /// The names met in the current source. Only the first record of a name
    /// counts, since an index lists no other.
    taken: HashSet<String>,
    examples: Vec<String>,
    wants_headers: bool,
}

/// One reading of one region, by their indices.
struct Mention {
    region: usize,
    reading: usize,
}

impl RegionMatcher {
    pub fn new(regions: Vec<Region>) -> Self {
        let mut by_name: HashMap<_, Vec<_>> = HashMap::default();
        for (index, region) in regions.iter().enumerate() {
            for (choice, reading) in region.readings.iter().enumerate() {
                by_name
                    .entry(reading.name.clone())
                    .or_default()
                    .push(Mention { region: index, reading: choice });
            }
        }
        let found = vec![None; regions.len()];
        let wants_headers = by_name.keys().any(|name| name.contains([' ', '\t']));
        Self {
            regions,
            by_name,
            found,
            wants_headers,
            taken: HashSet::default(),
            examples: Vec::new(),
        }
    }

    pub fn begin_source(&mut self) {
        self.taken.clear();
    }

    /// Whether a name has several words, so that it can only be a whole header.
    pub fn wants_headers(&self) -> bool {
        self.wants_headers
    }

    pub fn wants(&self, name: &str) -> bool {
        self.by_name.contains_key(name)
    }

    /// Whether every region may mean one of `names`.
    pub fn is_covered_by<'a>(&self, names: impl Iterator<Item = &'a str>) -> bool {
        let meant = names.filter_map(|name| self.by_name.get(name)).flatten();
        meant.map(|mention| mention.region).collect::<HashSet<_>>().len() == self.regions.len()
    }

    /// The parts to read of the source's next record, by start and end, each once.
    /// `len` is asked only if there are any. The first of its `names` is the one that it goes by.
    pub fn parts<'a>(
        &mut self,
        names: impl IntoIterator<Item = &'a str>,
        len: impl FnOnce() -> Result<u64>,
    ) -> Result<Vec<Range<u64>>> {
        let mut names = names.into_iter().peekable();
        let name = names.peek().copied().unwrap_or_default();
        if self.examples.len() < EXAMPLES {
            self.examples.push(quoted(name.as_bytes()));
        }
        let meant = names
            .filter_map(|name| self.by_name.get(name).filter(|_| self.taken.insert(name.into())));
        let meant: Vec<_> = meant.flatten().collect();
        if meant.is_empty() {
            return Ok(Vec::new());
        }
        let len = len()?;
        let mut parts = Vec::with_capacity(meant.len());
        for &Mention { region: index, reading: choice } in meant {
            let region = &self.regions[index];
            if *self.found[index].get_or_insert(choice) != choice {
                return Err(ambiguous(region));
            }
            let Range { start, end } = region.readings[choice].positions;
            if (start..end) != WHOLE && start + u64::from(start < end) > len {
                let error = ReadError::new(format!(
                    "{} starts after the end of the sequence, which has {} letters: check that it \
                     is meant for this assembly",
                    region.label,
                    with_commas(len)
                ));
                return Err(error.in_record(name));
            }
            parts.push(start..end.min(len));
        }
        parts.sort_by_key(|part| (part.start, part.end));
        parts.dedup();
        Ok(parts)
    }

    /// Replaces the whole records of `batch` by their regions.
    pub fn narrow(&mut self, batch: &mut Batch) -> Result<()> {
        for entry in std::mem::take(&mut batch.entries) {
            let parts = self.parts(entry.names(&batch.names), || Ok(entry.full_len))?;
            let letters = &batch.letters[entry.letters.clone()];
            // The byte at which the letter number `count` after the byte `from` starts.
            let advance = |from: usize, count: u64| match batch.alphabet {
                Alphabet::Text => (from..letters.len())
                    .filter(|&at| starts_character(letters[at]))
                    .nth(count as usize)
                    .unwrap_or(letters.len()),
                _ => from + count as usize,
            };
            let (mut offset, mut start) = (0, 0);
            for part in parts {
                (offset, start) = (part.start, advance(start, part.start - offset));
                let end = advance(start, part.end - part.start);
                let letters = entry.letters.start + start..entry.letters.start + end;
                batch.entries.push(RecordSlot { letters, offset, ..entry.clone() });
            }
        }
        Ok(())
    }

    pub fn check_all_found(&self) -> Result<()> {
        let Some(index) = self.found.iter().position(Option::is_none) else { return Ok(()) };
        let Region { readings, label } = &self.regions[index];
        let examples = match self.examples.join(", ") {
            names if names.is_empty() => names,
            names => format!(", such as {names}"),
        };
        let name = &readings[0].name;
        let cure = match name {
            _ if name.ends_with(".bed") || name.ends_with(".bed.gz") => {
                "give a file of regions with `regions`".into()
            }
            _ if name.contains(':')
                || name.bytes().all(|byte| b"0123456789,-.".contains(&byte)) =>
            {
                format!("write NAME:START-END, with the first word of a header{examples}")
            }
            _ => format!("use the first word of a header{examples}"),
        };
        let name = quoted(name.as_bytes());
        Err(ReadError::new(format!("no sequence is named {name}, which {label} asks for: {cure}")))
    }
}

fn ambiguous(Region { readings, label }: &Region) -> ReadError {
    let (name, whole) = (literal(&readings[0].name), literal(&readings[1].name));
    ReadError::new(format!(
        "{label} is ambiguous, as there are sequences of both names: write {{{name}}}{} for the part \
         or {{{whole}}} for the whole sequence",
        &whole[name.len()..]
    ))
}
