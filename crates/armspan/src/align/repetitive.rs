//! Quick estimates, from samples of a DNA sequence, of the two things that make `align` far slower
//! or larger than random letters would: very many seeds, and a very long tandem array.

use crate::{machine::mix, model::Kind};

/// Fewer pairs among the samples say too little.
const MIN_PAIRS: usize = 16;

/// The probes that an array must span to be noticed.
const PROBES: usize = 16;
/// A probe looks up so many k-mers of this length among the letters that follow.
const PROBE_KMERS: usize = 64;
const PROBE_K: usize = 16;
const PROBE_LETTERS: usize = 4096;

/// Two bits for a base, in which the complement flips both.
fn code(letter: u8) -> Option<u64> {
    // The bits 1 and 2 of the letters A, C, G and T or U count 0, 1, 3 and 2 in either case.
    let gray = u64::from(letter >> 1 & 3);
    matches!(letter.to_ascii_uppercase(), b'A' | b'C' | b'G' | b'T' | b'U')
        .then_some(gray ^ gray >> 1)
}

/// Two bits for each of up to 32 letters. `None` if one is not a base.
fn kmer<'a>(mut letters: impl Iterator<Item = &'a u8>) -> Option<u64> {
    letters.try_fold(0, |kmer, &letter| Some(kmer << 2 | code(letter)?))
}

/// The k-mer that a right arm has where a left arm has these letters.
fn partner(letters: &[u8], kind: Kind) -> Option<u64> {
    let kmer = if kind.is_reversed() { kmer(letters.iter().rev()) } else { kmer(letters.iter()) }?;
    Some(if kind.is_mapped() { !kmer & u64::MAX >> (64 - 2 * letters.len()) } else { kmer })
}

/// A sampled seed, and the base that an exact match would have before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct SampledSeed {
    kmer: u64,
    position: usize,
    before: u64,
}

/// About how many maximal exact matches of `len` letters lie within `max_distance`, or 0 if there
/// are too few to tell. Each pair of samples that starts such a match stands for many.
pub(crate) fn estimated_seeds(
    letters: &[u8],
    kind: Kind,
    len: usize,
    max_distance: usize,
    masks_simple: bool,
) -> f64 {
    // With this stride, one seed for each letter shows as 256 pairs, however long the sequence is.
    let (len, stride) = (len.min(31), (letters.len().isqrt() / 16).max(1));
    let (mut lefts, mut rights) = (Vec::new(), Vec::new());
    for start in (0..letters.len()).step_by(stride) {
        // A fixed stride would see only some phases of an array.
        let position = start + mix(mix(0, start as u64), 1) as usize % stride;
        let Some(around) = letters.get(position..position + len + 2) else { break };
        if masks_simple && has_microsatellite(around) {
            continue;
        }
        let sample = |kmer: u64| SampledSeed {
            kmer: kmer & !(3 << (2 * len)),
            position,
            before: kmer >> (2 * len),
        };
        lefts.extend(partner(&around[usize::from(kind.is_reversed())..][..=len], kind).map(sample));
        rights.extend(kmer(around[..=len].iter()).map(sample));
    }
    lefts.sort_unstable();
    rights.sort_unstable();
    // `near` are the left samples with this k-mer within the distance, and `before` counts them by
    // the base before the k-mer. Where that base is the right sample's too, no match starts.
    let (mut pairs, mut near, mut before) = (0, 0..0, [0; 4]);
    for right in rights {
        let is_before = |index: usize, position| {
            lefts.get(index).is_some_and(|left| (left.kmer, left.position) < (right.kmer, position))
        };
        while is_before(near.end, right.position) {
            before[lefts[near.end].before as usize] += 1;
            near.end += 1;
        }
        while is_before(near.start, right.position.saturating_sub(max_distance)) {
            before[lefts[near.start].before as usize] -= 1;
            near.start += 1;
        }
        pairs += near.end - near.start - before[right.before as usize];
    }
    if pairs < MIN_PAIRS { 0.0 } else { pairs as f64 * (stride as f64).powi(2) }
}

/// Whether `mask_simple` would hide some of these letters.
fn has_microsatellite(letters: &[u8]) -> bool {
    (1..=6).any(|period| {
        let mut runs = letters.windows(12.max(3 * period));
        runs.any(|run| run[period..].eq_ignore_ascii_case(&run[..run.len() - period]))
    })
}

/// About the length of the longest tandem array whose copies align under this kind, or 0 if it is
/// below `min_len`.
pub(crate) fn longest_array(
    letters: &[u8],
    kind: Kind,
    min_len: usize,
    masks_simple: bool,
) -> usize {
    let stride = (min_len / PROBES).max(PROBE_LETTERS);
    let (mut longest, mut current) = (0, 0usize);
    for start in (0..letters.len()).step_by(stride).filter(|_| letters.len() >= min_len) {
        let window = &letters[start..letters.len().min(start + PROBE_LETTERS)];
        // A few probes may fall on something that has been inserted into the array.
        current = if recurs(window, kind, masks_simple) {
            current + 1
        } else {
            current.saturating_sub(4)
        };
        longest = longest.max(current);
    }
    if longest >= PROBES { longest * stride } else { 0 }
}

/// Whether many of the first k-mers of a window have a partner later in it.
fn recurs(window: &[u8], kind: Kind, masks_simple: bool) -> bool {
    let first = window.windows(PROBE_K).step_by(4).take(PROBE_KMERS);
    let first = first.filter(|letters| !masks_simple || !has_microsatellite(letters));
    let mut sought: Vec<_> = first.filter_map(|letters| partner(letters, kind)).collect();
    sought.sort_unstable();
    let mut is_found = vec![false; sought.len()];
    let mut rolling = 0;
    for code in window.iter().skip(4 * PROBE_KMERS).filter_map(|&letter| code(letter)) {
        rolling = (rolling << 2 | code) & !(!0 << (2 * PROBE_K));
        let first = sought.partition_point(|&kmer| kmer < rolling);
        let count = sought[first..].iter().take_while(|&&kmer| kmer == rolling).count();
        is_found[first..first + count].fill(true);
    }
    8 * is_found.iter().filter(|&&found| found).count() >= PROBE_KMERS
}
