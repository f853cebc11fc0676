//! The two sides of some cells as one text to sort.

use std::ops::Range;

use super::{
    LcpArray,
    buckets::{self, SortedSuffixes},
    lcp::plcp,
    sort::{MAX_SUFFIXES, sort_bytes, sort_integers},
};
use crate::{
    machine::{self, Control, Count},
    model::{Cause, Error, Kind, Result},
    text::{CellPlanes, Plane},
};

/// The letters that a thread encodes at a time.
const PART: usize = 1 << 18;

/// Left and right letters laid end to end, each side as its diagonals read it, so
/// that a long extension between two positions puts their suffixes close in order.
///
/// Unknown letters are sorted as equal, or end a suffix. That does no harm: the extensions from
/// one position all stop at its next unknown letter.
pub(crate) struct Sides {
    rights: Range<usize>,
    lefts: Range<usize>,
    /// Where the left letters begin. With 0, they are the right letters.
    left_base: usize,
    reversed: bool,
}

impl Sides {
    pub fn new(cells: &CellPlanes, lefts: Range<usize>, rights: Range<usize>) -> Self {
        if cells.kind == Kind::Direct && lefts.end >= rights.start {
            let both = lefts.start.min(rights.start)..lefts.end.max(rights.end);
            return Self { rights: both.clone(), lefts: both, left_base: 0, reversed: false };
        }
        Self { left_base: rights.len() + 1, rights, lefts, reversed: cells.reversed }
    }

    /// The number of suffixes.
    pub fn len(&self) -> usize {
        self.left_base + self.lefts.len()
    }

    /// Refuses sides that are too long, or for which `bytes` of memory are not available. They are
    /// counted in 64 bits, so that no sum wraps on a 32-bit target.
    pub fn require(&self, cells: &CellPlanes, bytes: u64) -> Result<()> {
        if self.len() > MAX_SUFFIXES {
            let max_len = if self.left_base == 0 { MAX_SUFFIXES } else { MAX_SUFFIXES / 2 };
            return Err(Error::new(
                Cause::TooLong { letters: cells.len(), limit: max_len },
                format!(
                    "the sequence has {} letters, and the index behind this gap rule holds {max_len}: \
                     lower `max_gap`, or search a part at a time (`region`)",
                    cells.len()
                ),
            ));
        }
        let sorting = if has_small_codes(cells) { 6 } else { 12 };
        machine::require(
            "the index",
            usize::try_from(bytes).unwrap_or(usize::MAX).max(self.len().saturating_mul(sorting)),
        )
    }

    #[inline(always)]
    pub fn suffix_of_right(&self, right: usize) -> usize {
        right - self.rights.start
    }

    #[inline(always)]
    pub fn suffix_of_left(&self, left: usize) -> usize {
        self.left_base
            + if self.reversed { self.lefts.end - 1 - left } else { left - self.lefts.start }
    }

    #[inline(always)]
    pub fn try_suffix_of_left(&self, left: usize) -> Option<usize> {
        self.lefts.contains(&left).then(|| self.suffix_of_left(left))
    }

    #[inline(always)]
    pub fn right_of(&self, suffix: usize) -> Option<usize> {
        (suffix < self.rights.len()).then(|| self.rights.start + suffix)
    }

    #[inline(always)]
    pub fn left_of(&self, suffix: usize) -> Option<usize> {
        let steps = suffix.checked_sub(self.left_base)?;
        Some(if self.reversed { self.lefts.end - 1 - steps } else { self.lefts.start + steps })
    }

    /// Of some suffixes, the one with the first left position, if any has one.
    pub fn leftmost(&self, suffixes: &[u32]) -> u32 {
        let (suffixes, base) = (suffixes.iter().copied(), self.left_base as u32);
        match self.reversed {
            true => suffixes.fold(0, u32::max),
            false => suffixes
                .map(|suffix| suffix.wrapping_sub(base))
                .fold(u32::MAX, u32::min)
                .wrapping_add(base),
        }
    }

    /// The suffix array. With `is_shared`, all threads take part where they can, and then a byte
    /// for each comes too: its LCP value, up to [`LONG`](super::LONG).
    pub fn sort(
        &self,
        cells: &CellPlanes,
        is_shared: bool,
        control: &Control,
    ) -> Result<(Vec<u32>, Vec<u8>)> {
        control.count(Count::Suffixes, self.len());
        if !has_small_codes(cells) {
            return Ok((
                sort_integers(bytemuck::cast_slice_mut(&mut self.encode_wide(cells)?))?,
                Vec::new(),
            ));
        }
        let text = self.encode(cells, is_shared, |code| code as u8)?;
        if is_shared && let Some(sorted) = sort_in_buckets(cells, &text, control)? {
            return Ok((sorted.order, sorted.short));
        }
        Ok((sort_bytes(&text)?, Vec::new()))
    }

    /// The suffix array and its LCP array.
    pub fn sort_with_lcp(
        &self,
        cells: &CellPlanes,
        control: &Control,
    ) -> Result<(Vec<u32>, LcpArray)> {
        control.count(Count::Suffixes, self.len());
        if has_small_codes(cells) {
            let text = self.encode(cells, true, |code| code as u8)?;
            if let Some(SortedSuffixes { order, short, long }) =
                sort_in_buckets(cells, &text, control)?
            {
                drop(text);
                return Ok((order, LcpArray::of_values(&short, &long, control)?));
            }
            let order = sort_bytes(&text)?;
            return LcpArray::new(&text, &order, control).map(|lcp_array| (order, lcp_array));
        }
        let mut text = self.encode_wide(cells)?;
        let order = sort_integers(bytemuck::cast_slice_mut(&mut text))?;
        LcpArray::new(&text, &order, control).map(|lcp_array| (order, lcp_array))
    }

    /// The suffix array, and its LCP values in the order of the text.
    pub fn sort_with_plcp(
        &self,
        cells: &CellPlanes,
        control: &Control,
    ) -> Result<(Vec<u32>, Vec<u32>)> {
        control.count(Count::Suffixes, self.len());
        if has_small_codes(cells) {
            let text = self.encode(cells, true, |code| code as u8)?;
            let sorted = sort_in_buckets(cells, &text, control)?;
            let order = sorted.map_or_else(|| sort_bytes(&text), |sorted| Ok(sorted.order))?;
            return plcp(&text, &order, 0, control).map(|values| (order, values));
        }
        let mut text = self.encode_wide(cells)?;
        let order = sort_integers(bytemuck::cast_slice_mut(&mut text))?;
        plcp(&text, &order, 0, control).map(|values| (order, values))
    }

    /// Codes of any size, kept about as small as the text is long. 0 stays 0.
    pub fn encode_wide(&self, cells: &CellPlanes) -> Result<Vec<u32>> {
        let mut text = self.encode(cells, false, |code| code)?;
        if text.iter().any(|&code| code as usize > text.len()) {
            let mut codes = [&text[..], &[0]].concat();
            codes.sort_unstable();
            codes.dedup();
            text.iter_mut()
                .for_each(|code| *code = codes.partition_point(|other| other < code) as u32);
        }
        Ok(text)
    }

    /// The codes of both sides: 0 between them and for unknown letters, and ranks from 1.
    fn encode<T: bytemuck::Pod + Send>(
        &self,
        cells: &CellPlanes,
        is_shared: bool,
        narrow: impl Fn(u32) -> T + Sync,
    ) -> Result<Vec<T>> {
        let mut text = machine::zeroed::<T>(self.len())?;
        let encode_part = |(side, start, part): (usize, usize, &mut [T])| {
            for (at, block) in (start..).step_by(64).zip(part.chunks_mut(64)) {
                let word = |plane: Plane| match side {
                    0 => cells
                        .left_word(plane, self.left_of(self.left_base + at).unwrap_or_default()),
                    _ => plane.from(self.rights.start + at),
                };
                let mut codes = [1u32; 64];
                for (bit, pair) in cells.planes.iter().enumerate() {
                    let flags = spread(word(pair[side]));
                    codes
                        .iter_mut()
                        .zip(flags)
                        .for_each(|(code, flag)| *code += u32::from(flag) << bit);
                }
                let known = spread(word(cells.known));
                for ((letter, code), known) in block.iter_mut().zip(codes).zip(known) {
                    *letter = narrow(if known == 1 { code } else { 0 });
                }
            }
            Ok(())
        };
        let (rights, rest) = text.split_at_mut(self.rights.len());
        let sides = [rest.get_mut(1..).unwrap_or_default(), rights].into_iter().enumerate();
        let parts = sides.flat_map(|(side, letters)| {
            letters
                .chunks_mut(PART)
                .enumerate()
                .map(move |(index, part)| (side, index * PART, part))
        });
        match is_shared && self.len() > PART {
            true => machine::for_each(parts.collect(), encode_part)?,
            false => parts.into_iter().try_for_each(encode_part)?,
        }
        Ok(text)
    }
}

fn sort_in_buckets(
    cells: &CellPlanes,
    text: &[u8],
    control: &Control,
) -> Result<Option<SortedSuffixes>> {
    if text.len() <= control.tuning.chunk {
        return Ok(None);
    }
    let sorted = buckets::sort(text, cells.planes.len() as u32 + 1, control)?;
    control.count(Count::BucketSuffixes, sorted.as_ref().map_or(0, |sorted| sorted.order.len()));
    Ok(sorted)
}

fn has_small_codes(cells: &CellPlanes) -> bool {
    cells.planes.len() < 8
}

/// Each bit of a word as a byte.
#[inline]
fn spread(word: u64) -> [u8; 64] {
    const ONES: u64 = 0x0101_0101_0101_0101;
    bytemuck::cast(word.to_le_bytes().map(|byte| {
        let picked = (u64::from(byte) * ONES) & 0x8040_2010_0804_0201;
        ((picked + 0x7f * ONES) >> 7 & ONES).to_le_bytes()
    }))
}
