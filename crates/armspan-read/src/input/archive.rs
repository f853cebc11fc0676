//! Recognising and opening compressed files.

use std::io;

use super::{bgzf, compression::Compression, stream::Stream};

/// The compression of the file that starts with `head`.
pub(super) fn compression(head: &[u8]) -> Option<Compression> {
    match head {
        _ if bgzf::block_size(head).is_some() => Some(Compression::Bgzf),
        [0x1f, 0x8b, ..] => Some(Compression::Gzip),
        // A block or the end must follow, as BZh1 alone could be text.
        [b'B', b'Z', b'h', b'1'..=b'9', 0x31, 0x41, 0x59, 0x26, ..]
        | [b'B', b'Z', b'h', b'1'..=b'9', 0x17, 0x72, 0x45, 0x38, ..] => Some(Compression::Bzip2),
        [0xfd, b'7', b'z', b'X', b'Z', ..] => Some(Compression::Xz),
        // A frame, or the skippable frame with which pzstd starts.
        [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => {
            Some(Compression::Zstd)
        }
        _ => None,
    }
}

/// The contents of `archive`.
pub(super) fn contents(compression: Compression, archive: Stream) -> io::Result<Stream> {
    match compression {
        Compression::Bgzf => Ok(Box::new(bgzf::Parallel::new(archive))),
        _ => compression.decoder(archive),
    }
}
