//! Numbers as bigWig stores them.

#[inline]
pub(super) fn words<const N: usize>(out: &mut Vec<u8>, words: [u32; N]) {
    out.extend_from_slice(words.map(u32::to_le_bytes).as_flattened());
}

pub(super) fn offsets<const N: usize>(out: &mut Vec<u8>, offsets: [u64; N]) {
    out.extend_from_slice(offsets.map(u64::to_le_bytes).as_flattened());
}
