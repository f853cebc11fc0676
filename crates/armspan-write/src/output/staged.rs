//! A file that is written beside its destination and then renamed to it.
//!
//! On Linux the file has no name until it is complete, so nothing is left
//! behind however the process ends. Other systems, and file systems such as
//! NFS, get a hidden name.

use std::{
    fs::{self, File, Metadata},
    io::{self, Seek},
    path::{Path, PathBuf},
};

#[cfg(unix)]
use rustix::io::Errno;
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

    /// An earlier file is given up only once the new one is on the disk, so that a crash leaves one of them.
    pub fn commit(self, mut file: File) -> io::Result<()> {
        if self.temporary.is_none() && system::link(&file, &self.destination).is_ok() {
            return Ok(());
        }
        // A network file system may also report a full disk only now.
        sync(&file)?;
        let temporary = match self.temporary {
            Some(path) => path,
            None => beside(&self.destination, |path| system::link(&file, path))?.into_temp_path(),
        };
        let Err(refused) = temporary.persist(&self.destination) else { return Ok(()) };
        // A mounted file, or another user's in a sticky folder, can be written but not replaced.
        overwrite(&mut file, &self.destination).map_err(|error| match refused.path.keep() {
            Ok(kept) => {
                io::Error::other(format!("{error}. The results are kept in {}", kept.display()))
            }
            Err(_) => error,
        })
    }
}

fn overwrite(source: &mut File, destination: &Path) -> io::Result<()> {
    source.rewind()?;
    let mut target = File::options().write(true).truncate(true).open(destination)?;
    io::copy(source, &mut target)?;
    sync(&target)
}

/// On macOS this asks for more than an SMB share can give.
fn sync(file: &File) -> io::Result<()> {
    let synced = file.sync_data();
    #[cfg(unix)]
    let synced = unless_unsupported(synced, || Ok(rustix::fs::fsync(file)?));
    unless_unsupported(synced, || Ok(()))
}

/// A file system that cannot sync has lost nothing by that.
fn unless_unsupported(
    outcome: io::Result<()>,
    instead: impl FnOnce() -> io::Result<()>,
) -> io::Result<()> {
    let is_unsupported = |error: &io::Error| {
        #[cfg(unix)]
        if matches!(Errno::from_io_error(error), Some(Errno::NOTSUP | Errno::NOTTY)) {
            return true;
        }
        matches!(error.kind(), io::ErrorKind::Unsupported | io::ErrorKind::InvalidInput)
    };
    outcome.or_else(|error| if is_unsupported(&error) { instead() } else { Err(error) })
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

    use rustix::fs::{AtFlags, CWD, FallocateFlags, Mode, OFlags, fallocate, linkat, open};

    fn handle_path(file: &File) -> String {
        format!("/proc/self/fd/{}", file.as_raw_fd())
    }

    pub fn create_unnamed(folder: &Path) -> io::Result<File> {
        let flags = OFlags::TMPFILE | OFlags::RDWR | OFlags::CLOEXEC;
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
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn only_a_sync_that_is_not_supported_is_forgiven() {
        let outcome = |errno: Errno| unless_unsupported(Err(errno.into()), || Ok(())).is_ok();
        assert_eq!([Errno::NOTSUP, Errno::NOTTY, Errno::INVAL].map(outcome), [true; 3]);
        assert_eq!([Errno::NOSPC, Errno::IO, Errno::DQUOT].map(outcome), [false; 3]);
    }

    #[test]
    fn results_are_kept_if_their_place_is_taken_meanwhile() {
        for force_named in [false, true] {
            let folder = tempfile::tempdir().unwrap();
            let (mut file, staged) =
                Staged::create(folder.path().join("out"), force_named).unwrap();
            io::Write::write_all(&mut file, b"results").unwrap();
            fs::create_dir(folder.path().join("out")).unwrap();
            let error = staged.commit(file).unwrap_err().to_string();
            assert_eq!(fs::read(error.split_once("are kept in ").unwrap().1).unwrap(), b"results");
        }
    }
}
