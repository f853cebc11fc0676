//! A zip archive of uncompressed members, written in one pass.
//!
//! Sizes are always in the 64-bit form, so there is one layout for any number
//! and size of members. Each checksum follows its member, so a pipe will do.

use std::io::{self, Write};

use crate::{digits::Print, writer::unfit};

const VERSION_ZIP64: [u8; 2] = 45u16.to_le_bytes();
/// The checksum follows the data, and the name is UTF-8.
const FLAGS: [u8; 2] = (1u16 << 3 | 1 << 11).to_le_bytes();
/// No compression, at midnight on 1 January 1980.
const METHOD_TIME_DATE: [u8; 6] = [0, 0, 0, 0, 0x21, 0];
/// Stands in a 32-bit field for a value in the 64-bit extra field.
const SEE_ZIP64: [u8; 4] = [0xff; 4];

#[derive(Default)]
pub(super) struct Zip {
    written: u64,
    directory: Vec<u8>,
    members: u64,
    member: Member,
}

#[derive(Default)]
struct Member {
    name: String,
    offset: u64,
    size: u64,
    checksum: crc32fast::Hasher,
}

impl Zip {
    pub fn start_member(&mut self, out: &mut impl Write, name: String) -> io::Result<()> {
        if name.len() > usize::from(u16::MAX) {
            return Err(unfit(format!(
                "the name '{name:.40}...' is too long for npz: shorten it to under 65,000 bytes"
            )));
        }
        let mut header = b"PK\x03\x04".to_vec();
        describe(&mut header, 0, &name, 2);
        zip64_extra(header.text(&name), &[0, 0]);
        self.member = Member { name, offset: self.written, ..Member::default() };
        self.put(out, &header)
    }

    pub fn write(&mut self, out: &mut impl Write, bytes: &[u8]) -> io::Result<()> {
        self.member.size += bytes.len() as u64;
        self.member.checksum.update(bytes);
        self.put(out, bytes)
    }

    pub fn end_member(&mut self, out: &mut impl Write) -> io::Result<()> {
        let Member { name, offset, size, checksum } = std::mem::take(&mut self.member);
        let checksum = checksum.finalize();
        let entry = self.directory.text(b"PK\x01\x02").text(VERSION_ZIP64);
        describe(entry, checksum, &name, 3);
        // No comment, the first disk, no attributes.
        entry.text([0; 10]).text(SEE_ZIP64).text(&name);
        zip64_extra(entry, &[size, size, offset]);
        self.members += 1;

        let mut descriptor = b"PK\x07\x08".to_vec();
        descriptor.text(checksum.to_le_bytes()).text(size.to_le_bytes()).text(size.to_le_bytes());
        self.put(out, &descriptor)
    }

    pub fn finish(self, out: &mut impl Write) -> io::Result<()> {
        let Self { written, mut directory, members, .. } = self;
        // NumPy knows an empty archive only by the short end record at its start.
        if members == 0 {
            return out.write_all(directory.text(b"PK\x05\x06").text([0; 18]));
        }
        let size = directory.len() as u64;
        let end = directory.text(b"PK\x06\x06").text(44u64.to_le_bytes());
        end.text(VERSION_ZIP64).text(VERSION_ZIP64).text([0; 8]);
        end.extend([members, members, size, written].into_iter().flat_map(u64::to_le_bytes));
        end.text(b"PK\x06\x07").text([0; 4]).text((written + size).to_le_bytes());
        end.text(1u32.to_le_bytes());
        end.text(b"PK\x05\x06").text([0; 4]).text([0xff; 12]).text([0; 2]);
        out.write_all(end)
    }

    fn put(&mut self, out: &mut impl Write, bytes: &[u8]) -> io::Result<()> {
        self.written += bytes.len() as u64;
        out.write_all(bytes)
    }
}

/// Appends the fields that a member's header shares with its directory entry.
fn describe(out: &mut Vec<u8>, checksum: u32, name: &str, extra_values: u16) {
    out.text(VERSION_ZIP64).text(FLAGS).text(METHOD_TIME_DATE).text(checksum.to_le_bytes());
    out.text(SEE_ZIP64).text(SEE_ZIP64).text((name.len() as u16).to_le_bytes());
    out.text((4 + 8 * extra_values).to_le_bytes());
}

fn zip64_extra(out: &mut Vec<u8>, values: &[u64]) {
    out.text(1u16.to_le_bytes()).text((size_of_val(values) as u16).to_le_bytes());
    out.extend(values.iter().flat_map(|value| value.to_le_bytes()));
}
