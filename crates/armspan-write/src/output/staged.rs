//! A file that is written beside its destination and then renamed to it.
//!
//! On Linux the file has no name until it is complete, so nothing is left
//! behind however the process ends. Other systems, and file systems such as
//! NFS, get a hidden name.

use std::{
    fs::{self, File, Metadata},
    io,
    path::{Path, PathBuf},
};

use tempfile::{NamedTempFile, TempPath};

pub(super) use system::reserve;

pub(super) struct Staged {
    destination: PathBuf,
    temporary: Option<TempPath>,
}

impl Staged {
    pub fn create(destination: PathBuf, force_named: bool) -> io::Result<(File, Self)> {
        if destination.to_string_lossy().ends_with(std::path::is_separator) {
            return Err(io::ErrorKind::IsADirectory.into());
        }
        // Renaming would replace even a write-protected file, so ask for the right to write it.
        let earlier = match File::options().write(true).open(&destination) {
            Ok(file) => Some(file.metadata()?),
            Err(error) if error.kind() == io::ErrorKind::NotFound => None,
            Err(error) => return Err(error),
        };
        let folder = folder_of(&destination);
        let (file, temporary) = match (!force_named).then(|| system::create_unnamed(folder)) {
            Some(Ok(file)) => (file, None),
            _ => {
                let (file, path) =
                    beside(&destination, |path| File::create_new(path))?.into_parts();
                (file, Some(path))
            }
        };
        if let Some(earlier) = earlier {
            inherit(&file, &earlier);
        }
        Ok((file, Self { destination, temporary }))
    }

    pub fn temporary_path(&self) -> Option<&Path> {
        self.temporary.as_deref()
    }

    pub fn commit(self, file: File) -> io::Result<()> {
        let temporary = match self.temporary {
            Some(path) => {
                // A network file system may report a full disk only when the data reaches it.
                file.sync_data()?;
                path
            }
            None if system::link(&file, &self.destination).is_ok() => return Ok(()),
            None => beside(&self.destination, |path| system::link(&file, path))?.into_temp_path(),
        };
        drop(file);
        // After an exchange the temporary name is the earlier file's, and goes when dropped.
        if self.destination.is_file() && system::exchange(&temporary, &self.destination).is_ok() {
            return Ok(());
        }
        Ok(temporary.persist(&self.destination)?)
    }
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Calls `make` with an unused hidden name in the folder of `destination`.
fn beside<T>(
    destination: &Path,
    make: impl FnMut(&Path) -> io::Result<T>,
) -> io::Result<NamedTempFile<T>> {
    let folder = fs::canonicalize(folder_of(destination))?;
    tempfile::Builder::new().prefix(".armspan-").suffix(".part").make_in(folder, make)
}

/// Copies owner, group and permissions, as far as the user and the file system allow.
fn inherit(file: &File, earlier: &Metadata) {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        let _ = fchown(file, None, Some(earlier.gid()));
        let _ = fchown(file, Some(earlier.uid()), None);
    }
    let _ = file.set_permissions(earlier.permissions());
}

#[cfg(target_os = "linux")]
mod system {
    use std::{fs::File, io, os::fd::AsRawFd, path::Path};

    use rustix::fs::{
        AtFlags, CWD, FallocateFlags, Mode, OFlags, RenameFlags, fallocate, linkat, open,
        renameat_with,
    };

    fn handle_path(file: &File) -> String {
        format!("/proc/self/fd/{}", file.as_raw_fd())
    }

    pub fn create_unnamed(folder: &Path) -> io::Result<File> {
        let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
        let file = File::from(open(folder, flags, Mode::from_raw_mode(0o666))?);
        // Without /proc the file could never be given a name.
        std::fs::metadata(handle_path(&file))?;
        Ok(file)
    }

    pub fn link(file: &File, path: &Path) -> io::Result<()> {
        Ok(linkat(CWD, handle_path(file), CWD, path, AtFlags::SYMLINK_FOLLOW)?)
    }

    /// Sets blocks aside if it can. A lack of space is left for the writes to report.
    pub fn reserve(file: &File, bytes: u64) {
        let _ = fallocate(file, FallocateFlags::KEEP_SIZE, 0, bytes);
    }

    /// Swaps two files. A plain rename over a file makes ext4 start writing
    /// the new one to disk, which can take longer than the search.
    pub fn exchange(one: &Path, other: &Path) -> io::Result<()> {
        Ok(renameat_with(CWD, one, CWD, other, RenameFlags::EXCHANGE)?)
    }
}

#[cfg(not(target_os = "linux"))]
mod system {
    use std::{fs::File, io, path::Path};

    pub fn create_unnamed(_: &Path) -> io::Result<File> {
        Err(io::ErrorKind::Unsupported.into())
    }

    pub fn link(_: &File, _: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }

    pub fn reserve(_: &File, _: u64) {}

    pub fn exchange(_: &Path, _: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}
