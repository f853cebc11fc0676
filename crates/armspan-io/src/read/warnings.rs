//! Signs that readable input is not what the user meant.

use std::hash::BuildHasher;

use foldhash::quality::RandomState;

use super::{Batch, error::quoted};

/// Names are compared among this many records, so that memory does not grow with the file.
const NAMES_COMPARED: usize = 1 << 20;

/// Watches the batches go by, and gives each warning once.
#[derive(Default)]
pub(super) struct Watch {
    pub warnings: Vec<String>,
    names: NameSet,
    has_duplicates: bool,
    has_ambiguity: bool,
    source: SourceCounts,
}

#[derive(Default)]
struct SourceCounts {
    letters: u64,
    ambiguous: u64,
    has_unmasked: bool,
}

impl Watch {
    /// Regions of one record share its name, so only whole records go here.
    pub fn check_names(&mut self, batch: &Batch) {
        if self.has_duplicates {
            return;
        }
        let names = batch.entries.iter().map(|entry| &batch.names.as_bytes()[entry.name.clone()]);
        if let Some(index) = self.names.first_repeat(names) {
            self.has_duplicates = true;
            self.warnings.push(format!(
                "{}: more than one record is named {}, so the name will not tell their results \
                 apart: give each record its own first word in the header",
                batch.source,
                quoted(batch.record(index).name.as_bytes())
            ));
        }
    }

    pub fn check_letters(&mut self, batch: &Batch) {
        self.source.letters += batch.letters.len() as u64;
        self.source.ambiguous += batch.ambiguous;
        let SourceCounts { letters, ambiguous, .. } = self.source;
        if !self.has_ambiguity && letters > 0 && ambiguous * 10 > letters {
            self.has_ambiguity = true;
            self.warnings.push(format!(
                "{}: {}% of the letters are ambiguity codes other than N, which match nothing \
                 without --iupac: if this is not DNA, use --alphabet protein or --alphabet text",
                batch.source,
                (ambiguous * 100 / letters).min(100)
            ));
        }
    }

    pub fn note_unmasked(&mut self, has_unmasked: bool) {
        self.source.has_unmasked |= has_unmasked;
    }

    /// Ends a source that was read from start to end.
    pub fn finish_source(&mut self, name: &str, is_masked: bool) {
        if self.source.letters == 0 {
            self.warnings.push(format!("{name}: there are no letters to search"));
        } else if is_masked && !self.source.has_unmasked {
            self.warnings.push(format!(
                "{name}: all letters are in lower case, so nothing can match: leave out \
                 --mask-lowercase"
            ));
        }
    }

    pub fn begin_source(&mut self) {
        self.source = SourceCounts::default();
    }
}

/// The 64-bit hashes of names, by open addressing. With a million names this is
/// several times as fast as a `HashSet`, which keeps moving to fresh small pages.
#[derive(Default)]
struct NameSet {
    hasher: RandomState,
    /// At most half full. 0 marks a free slot.
    slots: Vec<u64>,
    len: usize,
    hashes: Vec<u64>,
}

impl NameSet {
    /// Adds names, up to the first that is there already.
    fn first_repeat<'a>(&mut self, names: impl Iterator<Item = &'a [u8]>) -> Option<usize> {
        // Hashing comes first, so that many look-ups can wait for memory at once.
        self.hashes.clear();
        let names = names.take(NAMES_COMPARED - self.len);
        self.hashes.extend(names.map(|name| self.hasher.hash_one(name).max(1)));
        self.len += self.hashes.len();
        if 2 * self.len > self.slots.len() {
            let size = (32 * self.len).next_power_of_two().min(2 * NAMES_COMPARED);
            let old = std::mem::replace(&mut self.slots, armspan::unstable::zeroed(size).ok()?);
            for hash in old.into_iter().filter(|&hash| hash != 0) {
                insert(&mut self.slots, hash);
            }
        }
        self.hashes.iter().position(|&hash| !insert(&mut self.slots, hash))
    }
}

/// False if `hash` is there already.
#[inline]
fn insert(slots: &mut [u64], hash: u64) -> bool {
    let mut index = hash as usize;
    loop {
        index &= slots.len() - 1;
        if slots[index] == 0 || slots[index] == hash {
            return std::mem::replace(&mut slots[index], hash) == 0;
        }
        index += 1;
    }
}
