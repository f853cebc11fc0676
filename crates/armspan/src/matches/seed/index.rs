//! A hash table from k-mers to their right positions, behind a one-hash Bloom filter.

use std::{
    ops::Range,
    sync::atomic::{AtomicU32, Ordering::Relaxed},
};

use crate::{machine, model::Result};

/// The filter has 2 to this power bits for each bucket.
const FILTER_BITS: u32 = 5;

/// A bucket with more entries is sorted by key, so that no lookup walks through the occurrences of
/// another frequent k-mer.
const CROWDED: usize = 32;

/// How many k-mers ahead the table is prefetched while it is built.
const AHEAD: usize = 16;

/// The hash of the k-mer at a right position.
#[derive(Clone, Copy)]
pub(super) struct Kmer {
    pub key: u32,
    pub right: u32,
}

#[derive(Default)]
struct Occurrence {
    key: u32,
    right: u32,
    /// A skip pointer: this many following entries have another key, or are preceded by the same
    /// letters as this one. Threads learn it as they go, and any value that one stores is true.
    skip: AtomicU32,
}

pub(super) struct KmerIndex {
    /// The Bloom filter, with one word for each bucket.
    filter: Vec<u32>,
    /// Where each bucket's entries end. Those with one key are in order of position.
    ends: Vec<u32>,
    entries: Vec<Occurrence>,
    /// What is left of a key after this shift is its bucket and its bit.
    shift: u32,
}

/// The hash of the k-mer at a left position.
#[derive(Clone, Copy)]
pub(super) struct LeftKmer {
    pub key: u32,
    pub left: u32,
}

impl KmerIndex {
    /// Builds the table by counting sort. `list` adds up to `capacity` k-mers, by ascending
    /// position.
    pub fn new(capacity: usize, list: impl FnOnce(&mut Vec<Kmer>)) -> Result<Self> {
        machine::require(
            "the index of seeds, which a larger `min_arm` would shrink,",
            capacity.saturating_mul(28),
        )?;
        let mut seeds = Vec::with_capacity(capacity);
        list(&mut seeds);
        let bits = (seeds.len() / 2).next_power_of_two().ilog2().min(32 - FILTER_BITS);
        let mut index = Self {
            filter: machine::zeroed(1 << bits)?,
            ends: machine::zeroed((1 << bits) + 1)?,
            entries: Vec::new(),
            shift: 32 - FILTER_BITS - bits,
        };
        // A table of a few thousand k-mers stays in the cache anyway.
        let is_large = seeds.len() > 1 << 15;
        let key_after = |at: usize, ahead: usize| seeds.get(at + ahead).map_or(0, |seed| seed.key);
        for (at, &Kmer { key, .. }) in seeds.iter().enumerate() {
            if is_large {
                index.prefetch(key_after(at, AHEAD));
                machine::prefetch(&index.ends, index.place(key_after(at, AHEAD)).0 + 1);
            }
            let (bucket, bit) = index.place(key);
            index.filter[bucket] |= bit;
            index.ends[bucket + 1] += 1;
        }
        let (mut start, mut fullest) = (0, 0);
        for end in &mut index.ends {
            fullest = fullest.max(*end as usize);
            start += std::mem::replace(end, start);
        }
        index.entries.resize_with(seeds.len(), Occurrence::default);
        for (at, &Kmer { key, right }) in seeds.iter().enumerate() {
            if is_large {
                let [soon, later] = [AHEAD, 2 * AHEAD].map(|by| index.place(key_after(at, by)).0);
                machine::prefetch(&index.ends, later + 1);
                machine::prefetch(&index.entries, index.ends[soon + 1] as usize);
            }
            let bucket = index.place(key).0;
            let end = &mut index.ends[bucket + 1];
            index.entries[*end as usize] = Occurrence { key, right, ..Occurrence::default() };
            *end += 1;
        }
        let ends = if fullest > CROWDED { &index.ends[..] } else { &[] };
        for ends in ends.windows(2).filter(|ends| (ends[1] - ends[0]) as usize > CROWDED) {
            let entries = &mut index.entries[ends[0] as usize..ends[1] as usize];
            entries.sort_unstable_by_key(|entry| (entry.key, entry.right));
        }
        Ok(index)
    }

    #[inline(always)]
    fn place(&self, key: u32) -> (usize, u32) {
        let place = key >> self.shift;
        ((place >> FILTER_BITS) as usize, 1 << (place % 32))
    }

    /// Prefetches the filter's word for a key.
    #[inline(always)]
    pub fn prefetch(&self, key: u32) {
        machine::prefetch(&self.filter, self.place(key).0);
    }

    /// Drops most of the lookups whose key has no entry, and prefetches the buckets of the others.
    pub fn retain_likely(&self, lookups: &mut Vec<LeftKmer>) {
        let mut kept = 0;
        for index in 0..lookups.len() {
            let (bucket, bit) = self.place(lookups[index].key);
            lookups[kept] = lookups[index];
            kept += usize::from(self.filter[bucket] & bit != 0);
        }
        lookups.truncate(kept);
        lookups.iter().for_each(|lookup| machine::prefetch(&self.ends, self.place(lookup.key).0));
        for lookup in lookups {
            machine::prefetch(&self.entries, self.ends[self.place(lookup.key).0] as usize);
        }
    }

    /// Calls `continues` with each of `rights` that has `key`. It returns whether the candidate
    /// only continues an earlier match, so that the letters before both positions are equal. All
    /// such occurrences are preceded by the same letters, and get linked with path compression: if
    /// one of them continues a later left position, the others can be skipped. `passed` is scratch
    /// space.
    #[inline]
    pub fn for_each_occurrence(
        &self,
        key: u32,
        rights: Range<usize>,
        passed: &mut Vec<usize>,
        mut continues: impl FnMut(usize) -> bool,
    ) {
        let bucket = self.place(key).0;
        let mut entries = &self.entries[self.ends[bucket] as usize..self.ends[bucket + 1] as usize];
        if entries.len() > CROWDED
            && (entries[0].key != key || entries[entries.len() - 1].key != key)
        {
            entries = &entries[entries.partition_point(|entry| entry.key < key)..];
            entries = &entries[..entries.partition_point(|entry| entry.key == key)];
        }
        let link = |passed: &mut Vec<usize>, end: usize| {
            passed.drain(..).for_each(|at| entries[at].skip.store((end - at - 1) as u32, Relaxed));
        };
        let mut at = entries.partition_point(|entry| (entry.right as usize) < rights.start);
        while let Some(entry) = entries.get(at).filter(|entry| (entry.right as usize) < rights.end)
        {
            if entry.key == key && continues(entry.right as usize) {
                passed.push(at);
                at += entry.skip.load(Relaxed) as usize;
            } else if entry.key == key {
                link(passed, at);
            }
            at += 1;
        }
        link(passed, at);
    }
}
