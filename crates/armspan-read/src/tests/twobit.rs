//! The 2bit format.

use super::*;

/// The starts of the runs of letters that pass `test`, after their count and
/// before their lengths.
fn runs(letters: &str, test: fn(&u8) -> bool) -> Vec<u32> {
    let (mut starts, mut lengths, mut at) = (Vec::new(), Vec::new(), 0);
    for run in letters.as_bytes().chunk_by(|a, b| test(a) == test(b)) {
        if test(&run[0]) {
            starts.push(at);
            lengths.push(run.len() as u32);
        }
        at += run.len() as u32;
    }
    [vec![starts.len() as u32], starts, lengths].concat()
}

pub fn encode(records: &[(&str, &str)], version: u32, order: fn(u32) -> [u8; 4]) -> Vec<u8> {
    let mut table = [0x1a41_2743, version, records.len() as u32, 0].map(order).concat();
    let entry_len = |(name, _): &(&str, _)| name.len() + 5 + 4 * version as usize;
    let table_len = table.len() + records.iter().map(entry_len).sum::<usize>();
    let mut body = Vec::new();
    for (name, letters) in records {
        table.push(name.len() as u8);
        table.extend(name.bytes());
        let mut halves = [(table_len + body.len()) as u32, 0][..=version as usize].to_vec();
        if order(1)[0] == 0 {
            halves.reverse();
        }
        table.extend(halves.into_iter().flat_map(order));

        let unknown = runs(letters, |letter| letter.eq_ignore_ascii_case(&b'N'));
        let lower_case = runs(letters, u8::is_ascii_lowercase);
        let numbers = [vec![letters.len() as u32], unknown, lower_case, vec![0]].concat();
        body.extend(numbers.into_iter().flat_map(order));
        let code =
            |letter: &u8| "TCAG".find(letter.to_ascii_uppercase() as char).unwrap_or(0) as u8;
        body.extend(letters.as_bytes().chunks(4).map(|four| {
            four.iter().zip([6, 4, 2, 0]).map(|(letter, shift)| code(letter) << shift).sum::<u8>()
        }));
    }
    [table, body].concat()
}

#[test]
fn the_bytes_of_the_specification_are_understood() {
    let file = [
        &b"\x43\x27\x41\x1a\0\0\0\0\x01\0\0\0\0\0\0\0"[..],
        b"\x01a\x16\0\0\0",
        b"\x06\0\0\0",
        b"\x01\0\0\0\x04\0\0\0\x01\0\0\0",
        b"\x01\0\0\0\x03\0\0\0\x02\0\0\0",
        b"\0\0\0\0\x1b\x30",
    ];
    assert_eq!(rows(file.concat()), whole(&[("a", "TCAgnG")]));
}

#[test]
fn both_versions_are_read_in_both_byte_orders() {
    let long = bases(1001, 1);
    let records = [("a", "NNACgtnnNAc"), ("empty", ""), ("long", &long), ("b", "t")];
    for version in [0, 1] {
        for order in [u32::to_le_bytes, u32::to_be_bytes] {
            let file = encode(&records, version, order);
            assert_eq!(rows(&file), whole(&records));
            assert_eq!(rows(gzip(&file)), whole(&records));
        }
    }
}

#[test]
fn broken_files_are_refused() {
    let file = encode(&[("a", "ACgtNNAC")], 0, u32::to_le_bytes);
    for len in 4..file.len() {
        assert_says(&error(&file[..len]), "in", "the 2bit file is cut off");
    }
    let changed = |at: usize, byte| [&file[..at], &[byte], &file[at + 1..]].concat();
    assert_says(&error(changed(4, 2)), "in: ", "version 2");
    assert_says(&error(changed(25, 0xff)), "in, sequence 'a': ", "cut off");
    assert_says(&error(changed(34, 9)), "in, sequence 'a': ", "damaged");
    let error = read_with(&file, &in_alphabet(Alphabet::Protein)).unwrap_err();
    assert_says(&error, "in: ", "holds DNA");
}
