//! What the fuzz targets share.

use std::{fs, path::PathBuf, sync::LazyLock};

use armspan_read::{Batch, ReadError, ReadOptions, Source, tuning::ReadTuning};
use rayon::{ThreadPool, ThreadPoolBuilder};
use tempfile::TempDir;

static FOLDER: LazyLock<TempDir> = LazyLock::new(|| TempDir::new().unwrap());
/// With one thread, an input always takes the same path through the code.
pub static POOL: LazyLock<ThreadPool> =
    LazyLock::new(|| ThreadPoolBuilder::new().num_threads(1).build().unwrap());

/// A record as (name, letters, offset, length of the whole).
pub type Row = (String, Vec<u8>, u64, u64);

/// Writes a file in the folder of this process.
pub fn write(name: &str, contents: &[u8]) -> PathBuf {
    let path = FOLDER.path().join(name);
    // Overwriting would make some file systems wait for the disk.
    fs::remove_file(&path).ok();
    fs::write(&path, contents).unwrap();
    path
}

/// Reads a file in blocks of `block` bytes, and shows each batch to `visit`.
pub fn read(
    path: PathBuf,
    options: ReadOptions,
    block: usize,
    mut visit: impl FnMut(&Batch) -> Result<(), ReadError> + Send,
) -> Result<Vec<Row>, ReadError> {
    // A small limit keeps archives that hold gigabytes quick.
    let tuning =
        ReadTuning { block, batch_letters: block, max_letters: 1 << 16, ..Default::default() };
    let mut reader = tuning.apply(options.open([Source::Path(path)])?);
    let (mut batch, mut rows) = (Batch::default(), Vec::new());
    POOL.install(|| {
        while reader.next_batch(&mut batch)? {
            visit(&batch)?;
            for (index, sequence) in batch.sequences().iter().enumerate() {
                let record = batch.record(index);
                assert!(!record.name.is_empty() && !record.name.contains(['\t', '\n', '\r']));
                assert!(record.offset + sequence.len() as u64 <= record.full_len);
                rows.push((
                    record.name.into(),
                    record.letters.into(),
                    record.offset,
                    record.full_len,
                ));
            }
        }
        Ok(rows)
    })
}
