//! The members of a gzip or bzip2 file, one after another. Tapes and some transfers pad the last with zeros.

use std::io::{self, BufRead, BufReader, Read};

use super::stream::Stream;

type Archive = BufReader<Stream>;

/// The decoder of the current member.
pub(super) struct Members<D> {
    decoder: Option<D>,
    open: fn(Archive) -> D,
    close: fn(D) -> Archive,
}

impl<D> Members<D> {
    pub fn new(archive: Archive, open: fn(Archive) -> D, close: fn(D) -> Archive) -> Self {
        Self { decoder: Some(open(archive)), open, close }
    }
}

impl<D: Read> Read for Members<D> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(decoder) = self.decoder.as_mut().filter(|_| !buffer.is_empty()) {
            match decoder.read(buffer)? {
                0 => {}
                len => return Ok(len),
            }
            let Some(mut archive) = self.decoder.take().map(self.close) else { break };
            if has_more(&mut archive)? {
                self.decoder = Some((self.open)(archive));
            }
        }
        Ok(0)
    }
}

/// Whether a member follows. Zeros may stand only at the end: before more data, they are a hole.
pub(super) fn has_more(archive: &mut impl BufRead) -> io::Result<bool> {
    if archive.fill_buf()?.first().is_some_and(|&byte| byte != 0) {
        return Ok(true);
    }
    loop {
        match archive.fill_buf()? {
            [] => return Ok(false),
            bytes if bytes.iter().any(|&byte| byte != 0) => {
                return Err(io::Error::other("zero bytes stand in place of a part"));
            }
            bytes => {
                let len = bytes.len();
                archive.consume(len);
            }
        }
    }
}
