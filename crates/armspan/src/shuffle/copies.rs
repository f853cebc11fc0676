//! Copies of a batch of records, cut into the windows that are shuffled.

use std::ops::Range;

use bytemuck::Pod;

use super::{any_letters, bases, random::Random};
use crate::{
    machine::{self, Control, mix},
    model::{Alphabet, Result, Sequence},
};

/// The letters at the start of a window that go into its seed.
const SALT_LETTERS: usize = 16;

/// What a shuffle keeps, and its seed.
#[derive(Clone, Copy, Debug)]
pub(crate) struct NullModel {
    pub window: usize,
    pub kmer: usize,
    pub seed: u64,
}

/// Letters that are shuffled among themselves.
struct ShuffleWindow {
    /// Where they are in a copy.
    range: Range<usize>,
    /// What sets its random numbers apart from those of other windows. It follows from its own
    /// record alone.
    salt: u64,
}

/// All copies, end to end.
enum CopiedLetters {
    Bytes(Vec<u8>),
    /// Code points, and the same as UTF-8 for each record of each copy.
    Text(Vec<u32>, Vec<String>),
    Integers(Vec<u64>),
}

/// Several copies of some records, each of which holds one shuffle at a time.
pub(crate) struct Copies<'a> {
    records: &'a [Sequence<'a>],
    model: NullModel,
    /// Where each record starts in a copy, and at last the length of a copy.
    starts: Vec<usize>,
    windows: Vec<ShuffleWindow>,
    letters: CopiedLetters,
}

impl<'a> Copies<'a> {
    /// `count` copies of at least one record. `masks` has each record's masked ranges in order, or
    /// is empty.
    pub fn new(
        records: &'a [Sequence<'a>],
        masks: &[Vec<Range<usize>>],
        model: NullModel,
        count: usize,
    ) -> Result<Self> {
        let mut starts = vec![0];
        for record in records {
            starts.push(starts[starts.len() - 1] + record.len());
        }
        let mut cutter = WindowCutter { starts: &starts, masks, model, count, windows: Vec::new() };
        let bytes = records.iter().map(Sequence::as_bytes);
        let letters = match records[0].alphabet() {
            Alphabet::Dna => {
                let as_dna = |byte: u8| match byte.to_ascii_uppercase() {
                    b'U' => b'T',
                    upper => upper,
                };
                let is_base = |byte| b"ACGT".iter().fold(false, |is, &base| is | (byte == base));
                CopiedLetters::Bytes(cutter.copy(bytes, as_dna, is_base)?)
            }
            Alphabet::Protein => {
                let is_residue = |byte: u8| byte.is_ascii_uppercase() && byte != b'X';
                CopiedLetters::Bytes(cutter.copy(bytes, |b| b.to_ascii_uppercase(), is_residue)?)
            }
            Alphabet::Bytes => CopiedLetters::Bytes(cutter.copy(bytes, |byte| byte, |_| true)?),
            Alphabet::Text => {
                let code_points = records.iter().map(Sequence::code_points);
                CopiedLetters::Text(cutter.copy(code_points, |code| code, |_| true)?, Vec::new())
            }
            Alphabet::Integers => {
                let integers = records.iter().map(Sequence::as_integers);
                CopiedLetters::Integers(cutter.copy(integers, |integer| integer, |_| true)?)
            }
        };
        let windows = cutter.windows;
        Ok(Self { records, model, starts, windows, letters })
    }

    /// The shuffles with these numbers, at most one for each copy: all records of the first, then
    /// all of the second, and so on.
    pub fn shuffle(
        &mut self,
        numbers: Range<usize>,
        control: &Control,
    ) -> Result<Vec<Sequence<'_>>> {
        let Self { records, model, ref starts, ref windows, ref mut letters } = *self;
        let (len, alphabet) = (starts[records.len()], records[0].alphabet());
        let round = ShuffleRound { windows, len, numbers: numbers.clone(), model, control };
        let ranges = (0..numbers.len()).flat_map(|copy| {
            starts.windows(2).map(move |ends| copy * len + ends[0]..copy * len + ends[1])
        });
        let mut shuffles: Vec<Sequence> = match letters {
            CopiedLetters::Bytes(bytes) => {
                match alphabet {
                    Alphabet::Dna => round.run(bytes, bases::shuffle)?,
                    _ => round.run(bytes, any_letters::shuffle_each)?,
                }
                let bytes = &*bytes;
                let wrap = |range: Range<usize>| match alphabet {
                    Alphabet::Dna => Sequence::dna(&bytes[range]),
                    Alphabet::Protein => Sequence::protein(&bytes[range]),
                    _ => Sequence::bytes(&bytes[range]),
                };
                ranges.map(wrap).collect()
            }
            CopiedLetters::Text(codes, texts) => {
                round.run(codes, any_letters::shuffle_each)?;
                let encode =
                    |codes: &[u32]| codes.iter().flat_map(|&c| char::from_u32(c)).collect();
                *texts = ranges.map(|range| encode(&codes[range])).collect();
                texts.iter().map(|text| Sequence::text(text)).collect()
            }
            CopiedLetters::Integers(integers) => {
                round.run(integers, any_letters::shuffle_each)?;
                let integers = &*integers;
                ranges.map(|range| Sequence::integers(&integers[range])).collect()
            }
        };
        for (shuffle, record) in shuffles.iter_mut().zip(records.iter().cycle()) {
            *shuffle = shuffle.circular(record.is_circular());
        }
        Ok(shuffles)
    }
}

/// Copies records, and finds their windows.
struct WindowCutter<'a> {
    starts: &'a [usize],
    masks: &'a [Vec<Range<usize>>],
    model: NullModel,
    count: usize,
    windows: Vec<ShuffleWindow>,
}

impl WindowCutter<'_> {
    /// The copies, with each letter as `spell` writes it. Only those that pass `moves` are shuffled.
    fn copy<T: Pod + Into<u64>>(
        &mut self,
        records: impl Iterator<Item = impl AsRef<[T]>>,
        spell: impl Fn(T) -> T,
        moves: impl Fn(T) -> bool,
    ) -> Result<Vec<T>> {
        let len = self.starts[self.starts.len() - 1];
        let mut all = machine::zeroed::<T>(len * self.count)?;
        for (index, record) in records.enumerate() {
            let own = &mut all[self.starts[index]..self.starts[index + 1]];
            own.iter_mut().zip(record.as_ref()).for_each(|(to, &from)| *to = spell(from));
            let (mut at, end) = (0, own.len()..own.len());
            for mask in self.masks.get(index).into_iter().flatten().chain([&end]) {
                self.cut(own, self.starts[index], at..mask.start, &moves)?;
                at = at.max(mask.end);
            }
        }
        (1..self.count).for_each(|copy| all.copy_within(..len, copy * len));
        Ok(all)
    }

    /// Adds the windows in an unmasked `range` of a record that starts at `offset`.
    fn cut<T: Copy + Into<u64>>(
        &mut self,
        record: &[T],
        offset: usize,
        range: Range<usize>,
        moves: &impl Fn(T) -> bool,
    ) -> Result<()> {
        let (NullModel { window, kmer, .. }, mut start) = (self.model, range.start);
        while start < range.end {
            let rest = &record[start..range.end];
            let rest = &rest[..rest.len().min(window - start % window)];
            // With no early exit within a block, its test is vectorized.
            let all_move = |block: &&[T]| block.iter().fold(true, |all, &it| all & moves(it));
            let mut len: usize = rest.chunks(64).take_while(all_move).map(<[T]>::len).sum();
            len += rest[len..].iter().take_while(|&&letter| moves(letter)).count();
            // A window of up to k letters is its own only shuffle.
            if len > kmer {
                let first = rest[..len.min(SALT_LETTERS)].iter();
                let salt = first.fold(mix(0, start as u64), |salt, &it| mix(salt, it.into()));
                machine::grow(&mut self.windows, 1)?;
                let range = offset + start..offset + start + len;
                self.windows.push(ShuffleWindow { range, salt });
            }
            start += len + rest[len..].iter().take_while(|&&letter| !moves(letter)).count();
        }
        Ok(())
    }
}

/// Some shuffles that are made at once.
struct ShuffleRound<'a> {
    windows: &'a [ShuffleWindow],
    /// The length of a copy.
    len: usize,
    numbers: Range<usize>,
    model: NullModel,
    control: &'a Control,
}

impl ShuffleRound<'_> {
    /// Calls `shuffle` on all threads, with some windows each time.
    fn run<T: Send>(
        &self,
        mut letters: &mut [T],
        shuffle: impl Fn(&mut [(&mut [T], Random)], usize, &Control) -> Result<()> + Sync,
    ) -> Result<()> {
        let Self { windows, len, model, control, .. } = *self;
        // Windows are counted through all copies.
        let window = |index: usize| {
            let (copy, ShuffleWindow { range, salt }) =
                (index / windows.len(), &windows[index % windows.len()]);
            let seed = mix(mix(mix(0, model.seed), (self.numbers.start + copy) as u64), *salt);
            (copy * len + range.start..copy * len + range.end, Random::new(mix(seed, 0)))
        };
        let per_task = control.tuning.chunk as f64 / 4.0 * windows.len() as f64 / len as f64;
        let (mut tasks, mut taken) = (Vec::new(), 0);
        let all = 0..self.numbers.len() * windows.len();
        for indices in machine::pieces(all, 4 * (per_task as usize / 4).max(1)) {
            let end = window(indices.end - 1).0.end;
            tasks.extend(letters.split_off_mut(..end - taken).map(|own| (own, taken, indices)));
            taken = end;
        }
        machine::for_each(tasks, |(mut letters, mut taken, indices)| {
            control.check()?;
            let own = indices.map(window).filter_map(|(range, random)| {
                let own = &mut letters.split_off_mut(..range.end - taken)?[range.start - taken..];
                taken = range.end;
                Some((own, random))
            });
            shuffle(&mut own.collect::<Vec<_>>(), model.kmer, control)
        })
    }
}
