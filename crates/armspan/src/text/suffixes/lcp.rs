//! The LCP array: how many known letters each suffix shares with the one before it.
//!
//! A suffix shares at most one letter less than the suffix that starts one position
//! earlier. So the values of a few sampled positions are found first, in the order of
//! the text, and tell every other comparison where to begin (Kärkkäinen, Manzini and
//! Puglisi, "Permuted Longest-Common-Prefix Array", 2009).

use std::sync::atomic::Ordering::Relaxed;

use fearless_simd::{Level, prelude::*, u8x64};

use crate::{
    machine::{self, Control, vectorized},
    model::Result,
};

/// The positions for each sample.
const SPACING: usize = 64;
/// The suffixes in a [`LcpGroup`].
const GROUP: usize = 1 << 10;
/// How many comparisons ahead their letters are fetched.
const PREFETCH_DISTANCE: usize = 16;

/// In a byte, this stands for a value that is kept apart.
pub(crate) const LONG: u8 = u8::MAX;

/// A letter of a text to sort, in which 0 matches nothing.
pub(super) trait Code: Copy + Sync {
    /// How many nonzero codes two suffixes share.
    fn common(a: &[Self], b: &[Self]) -> usize;
}

fn common_by_letters<T: Copy + Into<u32>>(a: &[T], b: &[T]) -> usize {
    a.iter().zip(b).take_while(|&(&a, &b)| a.into() == b.into() && a.into() != 0).count()
}

impl Code for u32 {
    fn common(a: &[u32], b: &[u32]) -> usize {
        common_by_letters(a, b)
    }
}

impl Code for u8 {
    #[inline(always)]
    fn common(a: &[u8], b: &[u8]) -> usize {
        const ONES: u128 = u128::MAX / 255;
        let mut common = 0;
        while let (Some(&x), Some(&y)) = (a[common..].first_chunk(), b[common..].first_chunk()) {
            let (x, y) = (u128::from_le_bytes(x), u128::from_le_bytes(y));
            // The lowest bit of the second term is in the first zero byte.
            let stops = (x ^ y) | (x.wrapping_sub(ONES) & !x & ONES << 7);
            if stops != 0 {
                return common + stops.trailing_zeros() as usize / 8;
            }
            common += 16;
            if common == 32 {
                common += equal_blocks(&a[common..], &b[common..]);
            }
        }
        common + common_by_letters(&a[common..], &b[common..])
    }
}

/// The letters in the whole blocks that two suffixes share.
#[inline(never)]
fn equal_blocks(a: &[u8], b: &[u8]) -> usize {
    const BLOCK: usize = 64;
    vectorized!(Level::new(), simd => {
        let mut len = 0;
        for (a, b) in a.as_chunks::<BLOCK>().0.iter().zip(b.as_chunks::<BLOCK>().0) {
            let (a, b) = (u8x64::from_slice(simd, a), u8x64::from_slice(simd, b));
            if (!a.simd_eq(b) | a.simd_eq(0)).any_true() {
                break;
            }
            len += BLOCK;
        }
        len
    })
}

/// The array, in groups of `group_len` suffixes.
pub(crate) struct LcpArray {
    pub group_len: usize,
    pub groups: Vec<LcpGroup>,
}

/// The values between neighbouring suffixes, with those before the first and after the last.
pub(crate) struct LcpGroup {
    /// The maximum byte stands for the next of `long`.
    short: Vec<u8>,
    long: Vec<u32>,
    pub min: u32,
}

impl LcpGroup {
    fn new(values: &[u32]) -> Self {
        Self {
            short: values.iter().map(|&value| value.min(LONG.into()) as u8).collect(),
            long: values.iter().copied().filter(|&value| value >= LONG.into()).collect(),
            min: values.iter().copied().fold(u32::MAX, u32::min),
        }
    }

    /// Replaces `values` with those of the group: one more than it has suffixes.
    pub fn unpack(&self, values: &mut Vec<u32>) {
        values.clear();
        values.extend(self.short.iter().map(|&value| u32::from(value)));
        let places = values.iter_mut().filter(|value| **value == LONG.into());
        self.long.iter().zip(places).for_each(|(&long, value)| *value = long);
    }
}

impl LcpArray {
    /// The maximum value, or 255 if that is more.
    pub fn longest(&self) -> usize {
        let long = self.groups.iter().flat_map(|group| &group.long);
        long.copied().fold(LONG.into(), u32::max) as usize
    }

    /// The plain array, with a last 0 for the end.
    pub fn into_values(self) -> Result<Vec<u32>> {
        let len = self.groups.iter().map(|group| group.short.len() - 1).sum::<usize>() + 1;
        let (mut all, mut values) = (machine::zeroed(len)?, Vec::new());
        for (index, group) in self.groups.into_iter().enumerate() {
            group.unpack(&mut values);
            all[index * self.group_len..][..values.len()].copy_from_slice(&values);
        }
        Ok(all)
    }

    /// From a byte for each suffix and one for the end, and the values that [`LONG`] stands for.
    pub(super) fn of_values(short: &[u8], long: &[u32], control: &Control) -> Result<Self> {
        machine::require("the index", short.len() + 4 * long.len())?;
        let group_len = control.tuning.scaled(GROUP, 3);
        let count = |short: &[u8]| short.iter().filter(|&&value| value == LONG).count();
        let tasks = machine::pieces(0..short.len() - 1, 256 * group_len);
        let counts = machine::map(tasks.clone(), |task| Ok(count(&short[task])))?;
        let firsts =
            counts.iter().scan(0, |first, count| Some(std::mem::replace(first, *first + count)));
        let groups = machine::map(firsts.zip(tasks).collect(), |(mut first, task)| {
            let group = |places: std::ops::Range<usize>| {
                let short = &short[places.start..=places.end];
                let long = &long[first..][..count(short)];
                first += long.len() - count(&short[places.len()..]);
                let min = match short.iter().copied().fold(LONG, u8::min) {
                    LONG => long.iter().copied().fold(u32::MAX, u32::min),
                    min => min.into(),
                };
                LcpGroup { short: short.to_vec(), long: long.to_vec(), min }
            };
            Ok(machine::pieces(task, group_len).into_iter().map(group).collect::<Vec<_>>())
        })?;
        Ok(Self { group_len, groups: groups.into_iter().flatten().collect() })
    }

    pub(super) fn new<T: Code>(text: &[T], order: &[u32], control: &Control) -> Result<Self> {
        let spacing = control.tuning.scaled(SPACING, 2).next_power_of_two();
        let shift = spacing.ilog2();
        let samples = SparsePlcp { shared: plcp(text, order, shift, control)?, shift };
        let long = samples.shared.iter().filter(|&&shared| shared >= LONG.into()).count();
        machine::require("the index", order.len() + 4 * spacing * long)?;

        let group_len = control.tuning.scaled(GROUP, 3);
        let groups = machine::map(machine::pieces(0..order.len(), 256 * group_len), |task| {
            control.check()?;
            let mut values = Vec::new();
            let group = |places: std::ops::Range<usize>| {
                values.clear();
                values.extend((places.start == 0).then_some(0));
                let around = places.start.saturating_sub(1)..order.len().min(places.end + 1);
                samples.compare(text, &order[around], &mut values);
                values.resize(places.len() + 1, 0);
                LcpGroup::new(&values)
            };
            Ok(machine::pieces(task, group_len).into_iter().map(group).collect::<Vec<_>>())
        })?;
        Ok(Self { group_len, groups: groups.into_iter().flatten().collect() })
    }
}

/// The values of the suffixes that start at multiples of 2 to the power `shift`, in text order.
pub(super) fn plcp<T: Code>(
    text: &[T],
    order: &[u32],
    shift: u32,
    control: &Control,
) -> Result<Vec<u32>> {
    let spacing = 1 << shift;
    // Each slot first holds the suffix before its own. The smallest has the empty one.
    let mut slots = machine::zeroed::<u32>(text.len().div_ceil(spacing))?;
    let atomic = machine::as_atomics(&mut slots);
    machine::for_each(machine::pieces(0..order.len(), 4 * control.tuning.chunk), |places| {
        let mut before =
            places.start.checked_sub(1).map_or(text.len() as u32, |place| order[place]);
        for &suffix in &order[places] {
            if suffix.trailing_zeros() >= shift {
                atomic[suffix as usize >> shift].store(before, Relaxed);
            }
            before = suffix;
        }
        control.check()
    })?;
    // A part may begin with a comparison as long as the text, so there is one for each thread.
    let part = slots.len().div_ceil(machine::width(text.len() / control.tuning.chunk));
    machine::for_each(
        (0..).step_by(part).zip(slots.chunks_mut(part)).collect(),
        |(first, slots)| {
            let mut shared = 0;
            for index in 0..slots.len() {
                if index % (1 << 16) == 0 {
                    control.check()?;
                }
                let later = slots.get(index + PREFETCH_DISTANCE).map_or(0, |&later| later as usize);
                machine::prefetch(text, later + shared);
                let (own, before) = ((first + index) << shift, slots[index] as usize);
                shared += T::common(&text[own + shared..], &text[before + shared..]);
                slots[index] = shared as u32;
                shared = shared.saturating_sub(spacing);
            }
            Ok(())
        },
    )?;
    Ok(slots)
}

/// What [`plcp`] gives for a `shift`.
struct SparsePlcp {
    shared: Vec<u32>,
    shift: u32,
}

impl SparsePlcp {
    /// Appends the value of each of `suffixes` but the first.
    fn compare<T: Code>(&self, text: &[T], suffixes: &[u32], values: &mut Vec<u32>) {
        let first = values.len();
        values.extend(suffixes[1..].iter().map(|&suffix| {
            let sample = suffix >> self.shift;
            self.shared[sample as usize].saturating_sub(suffix - (sample << self.shift))
        }));
        let values = &mut values[first..];
        let starts = |at: usize, sure: u32| [at, at + 1].map(|at| (suffixes[at] + sure) as usize);
        for at in 0..values.len() {
            if let Some(&sure) = values.get(at + PREFETCH_DISTANCE) {
                let [a, b] = starts(at + PREFETCH_DISTANCE, sure);
                [a, b, b + 32].into_iter().for_each(|start| machine::prefetch(text, start));
            }
            let [a, b] = starts(at, values[at]);
            values[at] += T::common(&text[a..], &text[b..]) as u32;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn all_values_are_those_of_a_plain_comparison() {
        let mut rng = fastrand::Rng::with_seed(0);
        for _ in 0..40 {
            let unit: Vec<u8> = (0..rng.usize(1..300)).map(|_| rng.u8(1..4)).collect();
            let mut text: Vec<u8> = unit.iter().copied().cycle().take(rng.usize(1..1500)).collect();
            for _ in 0..rng.usize(..4) {
                let at = rng.usize(..text.len());
                text[at] = rng.u8(..2);
            }
            let mut order: Vec<u32> = (0..text.len() as u32).collect();
            order.sort_by_key(|&suffix| &text[suffix as usize..]);
            let shared = order.windows(2).map(|pair| {
                common_by_letters(&text[pair[0] as usize..], &text[pair[1] as usize..]) as u32
            });
            let expected: Vec<u32> = [0].into_iter().chain(shared).chain([0]).collect();

            let wide: Vec<u32> = text.iter().map(|&code| code.into()).collect();
            let control = ["", "chunk=9000"][rng.usize(..2)]
                .parse::<crate::machine::Tuning>()
                .unwrap()
                .control();
            for lcp_array in
                [LcpArray::new(&text, &order, &control), LcpArray::new(&wide, &order, &control)]
            {
                let (LcpArray { group_len, groups }, mut values) = (lcp_array.unwrap(), Vec::new());
                assert_eq!(groups.len(), text.len().div_ceil(group_len));
                for (index, group) in groups.iter().enumerate() {
                    group.unpack(&mut values);
                    let rest = &expected[index * group_len..];
                    assert_eq!(values, rest[..rest.len().min(group_len + 1)]);
                }
            }
        }
    }
}
