//! Hashes k-mers. Matching k-mers get equal keys, and a k-mer with an unknown letter gets none.

use std::ops::Range;

use super::fingerprint::Fingerprints;
use crate::{
    machine::{Tuning, mix, salt},
    matches::verify::EngineResult,
    text::{Cell, Cells, Plane, PlanePair, low_bits},
};

/// Whether k-mers of `len` letters need a rolling hash. Shorter ones fit one word of each plane.
pub(in crate::matches) fn needs_rolling_hash(len: usize, tuning: &Tuning) -> bool {
    len > tuning.scaled(64, 3)
}

/// The keys of the k-mers of one length.
pub(super) struct Keys<'a> {
    cells: &'a Cells<'a>,
    planes: &'a [PlanePair<'a>],
    len: usize,
    salt: u64,
    long: Option<Fingerprints<'a>>,
}

impl<'a> Keys<'a> {
    pub fn new(cells: &'a Cells, len: usize, tuning: &Tuning) -> Self {
        let planes = cells.necessary.as_deref().unwrap_or_default();
        let long =
            needs_rolling_hash(len, tuning).then(|| Fingerprints::new(planes, cells.known, len));
        Self { cells, planes, len, salt: salt(), long }
    }

    /// Calls `take` with the key of the seed at every `spacing`-th of `rights`, in order.
    #[inline]
    pub fn of_right(&self, rights: Range<usize>, spacing: usize, mut take: impl FnMut(usize, u32)) {
        let Self { cells, len, .. } = *self;
        if let Some(long) = &self.long {
            let mut rolling_hash =
                long.rolling_hash(1, |plane, steps| plane.from(rights.start + steps));
            let end = rights.end.min((cells.len() + 1).saturating_sub(len));
            for right in (rights.start..end).step_by(spacing) {
                rolling_hash
                    .key_at(right - rights.start)
                    .into_iter()
                    .for_each(|key| take(right, key));
            }
            return;
        }
        for right in rights.step_by(spacing).filter(|&right| cells.are_known(right, len)) {
            // More left k-mers are hashed than right ones, so the right ones are reversed.
            let key = self.short(1, |plane| match cells.reversed {
                true => plane.from(right).reverse_bits() >> (64 - len),
                false => plane.from(right) & low_bits(len),
            });
            take(right, key);
        }
    }

    /// Calls `take` with the key of the seed at each of `lefts`.
    #[inline(always)]
    pub fn of_left(
        &self,
        lefts: Range<usize>,
        take: &mut impl FnMut(usize, u32) -> EngineResult,
    ) -> EngineResult {
        let Self { cells, len, .. } = *self;
        if let Some(long) = &self.long {
            return self.of_long_left(long, lefts, take);
        }
        let back = if cells.reversed { len - 1 } else { 0 };
        // Mostly a few adjacent k-mers of bases are sampled, and two words of each plane have them all.
        let (start, span) = (lefts.start.wrapping_sub(back), lefts.len() + len - 1);
        let words = |plane: Plane| {
            u128::from(plane.from(start)) | u128::from(plane.from(start.wrapping_add(64))) << 64
        };
        if let [a, b] = self.planes
            && span <= words(cells.known).trailing_ones() as usize
        {
            let (mut a, mut b) = (words(a[0]), words(b[0]));
            for left in lefts {
                take(left, self.of_two(a as u64 & low_bits(len), b as u64 & low_bits(len)))?;
                (a, b) = (a >> 1, b >> 1);
            }
            return Ok(());
        }
        for left in lefts {
            let start = left.wrapping_sub(back);
            if cells.are_known(start, len) {
                take(left, self.short(0, |plane| plane.from(start) & low_bits(len)))?;
            }
        }
        Ok(())
    }

    fn of_long_left(
        &self,
        long: &Fingerprints,
        lefts: Range<usize>,
        take: &mut impl FnMut(usize, u32) -> EngineResult,
    ) -> EngineResult {
        let Self { cells, len, .. } = *self;
        let (first, room) = match cells.reversed {
            true => (lefts.end - 1, lefts.end),
            false => (lefts.start, cells.len() - lefts.start),
        };
        let left = |steps| cells.step(Cell { left: first, right: 0 }, steps as isize).left;
        let mut rolling_hash =
            long.rolling_hash(0, |plane, steps| cells.left_word(plane, left(steps)));
        (0..lefts.len().min((room + 1).saturating_sub(len))).try_for_each(|steps| {
            rolling_hash.key_at(steps).map_or(Ok(()), |key| take(left(steps), key))
        })
    }

    /// The key of up to 64 letters, given their bits in each plane of one side.
    #[inline(always)]
    fn short(&self, side: usize, bits: impl Fn(Plane) -> u64) -> u32 {
        match self.planes {
            [a, b] => self.of_two(bits(a[side]), bits(b[side])),
            planes => {
                (planes.iter().fold(self.salt, |hash, pair| mix(hash, bits(pair[side]))) >> 32)
                    as u32
            }
        }
    }

    #[inline(always)]
    fn of_two(&self, a: u64, b: u64) -> u32 {
        (mix(mix(self.salt, a), b) >> 32) as u32
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        machine::Control,
        model::{Kind, Sequence},
        text::Text,
    };

    /// A weak hash would cost only time, so no test of results can see it.
    #[test]
    fn seeds_share_a_key_exactly_if_they_match() {
        let control = Control::default();
        let thue_morse = (0..1500u32).map(|at| b"AT"[at.count_ones() as usize % 2]).collect();
        let mut sparse = vec![b'A'; 1500];
        (sparse[300], sparse[700], sparse[1100]) = (b'C', b'N', b'G');
        for word in [thue_morse, sparse] {
            let text = Text::new(&[Sequence::dna(&word)], 0, &<_>::default(), &control).unwrap();
            for (kind, (len, spacing)) in Kind::ALL
                .into_iter()
                .flat_map(|kind| [(9, 5), (64, 1), (65, 3), (256, 71)].map(|seed| (kind, seed)))
            {
                let cells = Cells::new(&text, kind, &control.tuning);
                let keys = Keys::new(&cells, len, &control.tuning);
                let (mut lefts, mut rights) = (vec![None; word.len()], vec![None; word.len()]);
                keys.of_right(0..word.len(), spacing, |right, key| rights[right] = Some(key));
                for start in (0..word.len()).step_by(100) {
                    let mut take = |left: usize, key| {
                        lefts[left] = Some(key);
                        Ok(())
                    };
                    assert!(keys.of_left(start..start + 100, &mut take).is_ok());
                }
                for (right, key) in rights.into_iter().enumerate().step_by(spacing) {
                    for (left, &other) in lefts.iter().enumerate() {
                        assert_eq!(
                            key.is_some() && key == other,
                            cells.lce(Cell { left, right }, len) == len,
                            "{kind}, {len} letters from {left} and {right}"
                        );
                    }
                }
            }
        }
    }
}
