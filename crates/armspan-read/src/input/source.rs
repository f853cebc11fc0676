//! Files, standard input, bytes in memory and words.

use std::{
    fs::{self, File, Metadata},
    io,
    path::{Path, PathBuf},
    sync::Arc,
};

use crate::{ReadError, Result};

const ARCHIVE_EXTENSIONS: [&str; 6] = ["gz", "bgz", "bgzf", "bz2", "xz", "zst"];

/// Where sequences come from.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Source {
    /// A file or a named pipe.
    Path(PathBuf),
    /// Standard input.
    Stdin,
    /// The letters of one record named `seq`.
    Word(Vec<u8>),
    /// What [`Source::bytes`] makes. **Its fields may change in any release.**
    #[doc(hidden)]
    #[non_exhaustive]
    Bytes { name: String, contents: Arc<Vec<u8>> },
}

impl Source {
    /// The contents of a file, in any format and compression. `name` stands for the file's name, in
    /// messages and under [`Names::File`](crate::Names::File). A `Vec` is not copied.
    pub fn bytes(name: impl Into<String>, contents: impl Into<Vec<u8>>) -> Self {
        Source::Bytes { name: name.into(), contents: Arc::new(contents.into()) }
    }

    /// What messages call it.
    pub(crate) fn name(&self) -> String {
        match self {
            Source::Path(path) => path.display().to_string(),
            Source::Stdin => "standard input".into(),
            Source::Word(_) => "the given sequence".into(),
            Source::Bytes { name, .. } => name.clone(),
        }
    }

    /// A file's name without folder and extensions, as one word.
    pub(crate) fn stem(&self) -> Option<String> {
        let path = match self {
            Source::Path(path) => path,
            Source::Bytes { name, .. } => Path::new(name),
            Source::Stdin | Source::Word(_) => return None,
        };
        let mut stem = path.file_stem()?;
        if path.extension().is_some_and(|end| ARCHIVE_EXTENSIONS.iter().any(|known| end == *known))
        {
            stem = Path::new(stem).file_stem()?;
        }
        Some(stem.to_string_lossy().replace(|c: char| c.is_whitespace() || c.is_control(), "_"))
    }

    /// The size on disk, unless this is a pipe. It does not open named pipes.
    pub(crate) fn size(&self) -> Result<Option<u64>> {
        match self {
            // On Windows, even asking about a named pipe takes up a connection to it.
            Source::Path(path) if cfg!(windows) && path.starts_with(r"\\.\pipe") => Ok(None),
            Source::Path(path) => regular_size(&fs::metadata(path)?),
            Source::Stdin => size_of_file(&standard_input()?),
            Source::Word(_) => Ok(Some(0)),
            Source::Bytes { contents, .. } => Ok(Some(contents.len() as u64)),
        }
    }
}

/// The size of an open file, if it can be read at any place. The metadata of Windows call a pipe a
/// file, with the bytes that wait in it as its size.
pub(super) fn size_of_file(file: &File) -> Result<Option<u64>> {
    #[cfg(windows)]
    let is_on_disk = winapi_util::file::typ(file)?.is_disk();
    #[cfg(not(windows))]
    let is_on_disk = true;
    if is_on_disk { regular_size(&file.metadata()?) } else { Ok(None) }
}

/// Virtual files claim to be empty, so 0 counts as unknown.
fn regular_size(metadata: &Metadata) -> Result<Option<u64>> {
    if metadata.is_dir() {
        return Err(ReadError::system(
            io::ErrorKind::IsADirectory,
            "this is a folder: give the files in it",
        ));
    }
    Ok(Some(metadata.len()).filter(|&len| metadata.is_file() && len > 0))
}

/// Standard input as a file, so that `< FILE` is as fast as `FILE`.
pub(super) fn standard_input() -> io::Result<File> {
    #[cfg(unix)]
    return std::os::fd::AsFd::as_fd(&io::stdin()).try_clone_to_owned().map(File::from);
    #[cfg(windows)]
    return std::os::windows::io::AsHandle::as_handle(&io::stdin())
        .try_clone_to_owned()
        .map(File::from);
    #[cfg(not(any(unix, windows)))]
    Err(io::ErrorKind::Unsupported.into())
}
