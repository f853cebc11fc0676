//! The consensus of the copies in an alignment, by majority vote.

use std::cmp::Reverse;

use super::{fit::Fit, letters::UNKNOWN};
use crate::model::Step;

/// A unit, and a letter of the sequence that stands for its first letter.
pub(super) struct Guess {
    pub unit: Vec<u32>,
    pub anchor: usize,
}

/// How a tied vote is decided. With two copies, every vote is tied.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Ties {
    /// The unit stays as it is.
    Keep,
    /// The copy nearest to an end of the span wins. The edits then lie in the middle of the
    /// alignment, where they do not cut it short.
    Outer,
    /// The same for letters, while an indel goes to the longer unit, which scores more,
    Longer,
    /// or to the shorter one, which has more copies.
    Shorter,
}

/// What one copy has in place of a letter of the unit, or inserts before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Ballot {
    phase: u32,
    /// The index within an insertion, or [`OWN`] for the letter of the unit.
    place: u32,
    letter: u32,
    /// Whether no other copy has this position nearer to an end of the span.
    is_outer: bool,
}

const OWN: u32 = u32::MAX;
const DELETED: u32 = UNKNOWN - 1;

/// The unit that the copies of `fit` vote for, anchored in its longest run of matches, and how many
/// fewer edits that should leave.
pub(super) fn vote(letters: &[u32], fit: &Fit, ties: Ties) -> (Guess, usize) {
    let period = fit.period();
    let (ballots, aligned) = ballots(letters, fit);
    let (anchor, anchor_phase) = anchor(fit);

    let mut groups = ballots.chunk_by(|a, b| (a.phase, a.place) == (b.phase, b.place)).peekable();
    let (mut unit, mut saved, mut rotation) = (Vec::with_capacity(period), 0, 0);
    let mut carries = |voters: &[Ballot], against: usize, favoured: Option<Ties>| {
        saved += voters.len().saturating_sub(against);
        let wins_tie = match favoured {
            _ if ties == Ties::Keep => false,
            Some(favoured) if ties != Ties::Outer => ties == favoured,
            _ => voters.iter().any(|ballot| ballot.is_outer),
        };
        voters.len() > against || voters.len() == against && against > 0 && wins_tie
    };
    let (whole_copies, rest) = (aligned / period, aligned % period);
    for (phase, &own) in fit.unit.iter().enumerate() {
        let from_start = if phase < fit.phase { phase + period } else { phase } - fit.phase;
        let copies = whole_copies + usize::from(from_start < rest);
        let mut kept = Some(own);
        while let Some(group) = groups.next_if(|group| group[0].phase as usize == phase) {
            let alike = || group.chunk_by(|a, b| a.letter == b.letter);
            let known = alike().filter(|alike| alike[0].letter < DELETED);
            let winners = known.max_by_key(|alike| alike.len()).unwrap_or_default();
            let deleters = alike().find(|alike| alike[0].letter == DELETED).unwrap_or_default();
            let silent = copies.saturating_sub(group.len());
            if group[0].place != OWN {
                // Half of the copies more likely lost one letter than gained the very same one.
                let is_shared = winners.len() > 1 && 2 * winners.len() >= copies;
                if !winners.is_empty() && carries(group, silent, Some(Ties::Longer)) || is_shared {
                    unit.push(winners[0].letter);
                }
            } else if carries(deleters, copies - deleters.len(), Some(Ties::Shorter)) {
                kept = None;
            } else if carries(winners, silent, None) {
                kept = Some(winners[0].letter);
            }
        }
        if phase == anchor_phase {
            rotation = unit.len();
        }
        unit.extend(kept);
    }
    if unit.is_empty() {
        return (Guess { unit: fit.unit.to_vec(), anchor }, 0);
    }
    unit.rotate_left(rotation);
    unit.truncate(root_len(&unit));
    (Guess { unit, anchor }, saved)
}

/// The unit with the one indel that most copies have, though they are no majority: the votes for a
/// missing letter are often split among its neighbours. In a sample, the indel must bring the unit
/// nearer to the average length of the copies. In a long array, a fifth of them must have it.
pub(super) fn resized(letters: &[u32], fit: &Fit, is_sample: bool) -> Option<Guess> {
    let (period, (ballots, aligned)) = (fit.period(), ballots(letters, fit));
    let is_misfit = (2 * period).saturating_mul(fit.span.len().abs_diff(aligned)) > aligned;
    if is_sample && !is_misfit || period == 1 {
        return None;
    }
    let is_wanted = |&Ballot { place, letter, .. }: &Ballot| {
        let is_indel = letter == DELETED || place == 0 && letter != UNKNOWN;
        is_indel && (!is_sample || (place == 0) == (fit.span.len() > aligned))
    };
    let alike =
        ballots.chunk_by(|a, b| (a.phase, a.place, a.letter) == (b.phase, b.place, b.letter));
    let best = alike.filter(|it| is_wanted(&it[0])).max_by_key(|it| it.len())?;
    if best.len() <= if is_sample { 1 } else { aligned / period / 5 } {
        return None;
    }
    let (Ballot { phase, letter, .. }, (anchor, anchor_phase)) = (best[0], anchor(fit));
    let (mut unit, at) = (fit.unit.to_vec(), (phase as usize + period - anchor_phase) % period);
    unit.rotate_left(anchor_phase);
    match letter {
        DELETED => _ = unit.remove(at),
        _ => unit.insert(if at == 0 { period } else { at }, letter),
    }
    unit.truncate(root_len(&unit));
    Some(Guess { unit, anchor })
}

/// The middle of a long run of matches, and the position of the unit there. An early one leaves
/// little to extend leftward.
fn anchor(fit: &Fit) -> (usize, usize) {
    let runs = (0..=fit.edits.len()).map(|index| fit.run_before(index));
    let run =
        runs.min_by_key(|run| Reverse(run.letters.len().min(24))).unwrap_or(fit.run_before(0));
    let half = run.letters.len() / 2;
    (run.letters.start + half, (run.phase + half) % fit.period())
}

/// The sorted ballots, and the number of letters of the repeated unit that are aligned.
fn ballots(letters: &[u32], fit: &Fit) -> (Vec<Ballot>, usize) {
    let (mut ballots, mut aligned) = (Vec::<Ballot>::new(), fit.span.len());
    for (index, edit) in fit.edits.iter().enumerate() {
        let at = edit.at as usize;
        let (place, letter) = match edit.op {
            Step::Deletion => {
                aligned += 1;
                (OWN, DELETED)
            }
            Step::Insertion => {
                aligned -= 1;
                let continues =
                    |last: &&Ballot| last.place != OWN && fit.run_before(index).letters.is_empty();
                (ballots.last().filter(continues).map_or(0, |last| last.place + 1), letters[at])
            }
            Step::Match | Step::Mismatch => (OWN, letters[at]),
        };
        let [before, after] = [at - fit.span.start, fit.span.end - at];
        let is_outer = before.min(after) <= before.max(after) % fit.period();
        ballots.push(Ballot { phase: edit.phase, place, letter, is_outer });
    }
    ballots.sort_unstable();
    (ballots, aligned)
}

/// The length of the primitive root of `word`: the shortest word that it is a repetition of.
pub(super) fn root_len(word: &[u32]) -> usize {
    let len = word.len();
    let small = (1..=len.isqrt()).filter(|&divisor| len.is_multiple_of(divisor));
    let mut divisors = small.clone().chain(small.rev().map(|divisor| len / divisor));
    divisors.find(|&root| word[root..] == word[..len - root]).unwrap_or(len)
}
