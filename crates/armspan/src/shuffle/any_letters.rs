//! Shuffling a window of any alphabet, with a list of exits for each vertex.

use super::random::{Random, draw_last_exits};
use crate::{
    machine::{self, Control},
    model::Result,
};

/// Shuffles `windows`, each of more than `k` letters.
pub(super) fn shuffle_each<T: Copy + Ord>(
    windows: &mut [(&mut [T], Random)],
    k: usize,
    control: &Control,
) -> Result<()> {
    windows.iter_mut().try_for_each(|(word, random)| shuffle(word, k, *random, control))
}

fn shuffle<T: Copy + Ord>(
    word: &mut [T],
    k: usize,
    mut random: Random,
    control: &Control,
) -> Result<()> {
    machine::require("a shuffle", word.len().saturating_mul(48))?;
    let original = word.to_vec();
    // An edge is the position of its k-mer. It leads to the vertex at the next position.
    let end = word.len() - (k - 1);
    let label = |position: usize| &original[position..position + k - 1];
    let mut edges: Vec<usize> = (0..=end).collect();
    edges.sort_unstable_by_key(|&at| &original[at..original.len().min(at + k)]);
    let (mut vertex_at, mut exits, mut first) = (vec![0; end + 1], Vec::new(), 0);
    for same in edges.chunk_by(|&a, &b| label(a) == label(b)) {
        same.iter().for_each(|&at| vertex_at[at] = exits.len());
        // The end of the word has no k-mer, and so sorts first among those with its label.
        exits.push(first + usize::from(same[0] == end)..first + same.len());
        first += same.len();
    }

    let root = vertex_at[end];
    let mut is_done: Vec<bool> = (0..exits.len()).map(|vertex| vertex == root).collect();
    draw_last_exits(&mut is_done, &mut vec![0; exits.len()], control, |vertex| {
        let own = &exits[vertex];
        edges.swap(own.start + random.below(own.len() as u64) as usize, own.end - 1);
        vertex_at[edges[own.end - 1] + 1]
    })?;

    let mut vertex = vertex_at[0];
    for letter in &mut word[k - 1..] {
        // This is a step of Fisher and Yates, which spares the last exit while there are others.
        let own = &mut exits[vertex];
        let free = own.len() - usize::from(vertex != root);
        edges.swap(own.start, own.start + random.below(free as u64) as usize);
        let edge = edges[own.start];
        own.start += 1;
        *letter = original[edge + k - 1];
        vertex = vertex_at[edge + 1];
    }
    Ok(())
}
