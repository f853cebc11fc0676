//! Filling buffers from streams and files.

use std::{
    fs::File,
    io::{self, Read},
};

pub(super) type Stream = Box<dyn Read + Send>;

/// A stream that holds nothing but an error.
pub(super) struct Failure(pub Option<io::Error>);

impl Read for Failure {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        self.0.take().map_or(Ok(0), Err)
    }
}

/// Calls `read` with the free part of `buffer` and its offset until nothing more comes.
fn fill_with(
    buffer: &mut [u8],
    mut read: impl FnMut(&mut [u8], usize) -> io::Result<usize>,
) -> (usize, io::Result<()>) {
    let mut len = 0;
    while len < buffer.len() {
        match read(&mut buffer[len..], len) {
            Ok(0) => break,
            Ok(more) => len += more,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return (len, Err(error)),
        }
    }
    (len, Ok(()))
}

pub(super) fn fill(stream: &mut impl Read, buffer: &mut [u8]) -> (usize, io::Result<()>) {
    fill_with(buffer, |free, _| stream.read(free))
}

/// Fills `buffer` from `offset` on. It falls short only at the end of the file.
pub(crate) fn read_at(file: &File, offset: u64, buffer: &mut [u8]) -> io::Result<usize> {
    /// No file is this long, and the system refuses offsets near 2^63.
    const BEYOND_ANY_END: u64 = 1 << 62;
    let (len, outcome) = fill_with(buffer, |free, done| {
        let offset = offset.min(BEYOND_ANY_END) + done as u64;
        #[cfg(unix)]
        return std::os::unix::fs::FileExt::read_at(file, free, offset);
        #[cfg(windows)]
        return std::os::windows::fs::FileExt::seek_read(file, free, offset);
    });
    outcome.map(|()| len)
}
