//! How far reading has come.

use std::sync::{
    Arc,
    atomic::{AtomicU64, Ordering::Relaxed},
};

/// A view of a reader's progress, in bytes as they are on disk. Clones share the count.
#[derive(Clone, Debug, Default)]
pub struct Progress {
    read: Arc<AtomicU64>,
    total: Option<u64>,
}

impl Progress {
    pub(super) fn new(total: Option<u64>) -> Self {
        Self { read: Arc::default(), total }
    }

    /// The bytes read so far.
    pub fn bytes_read(&self) -> u64 {
        self.read.load(Relaxed).min(self.total.unwrap_or(u64::MAX))
    }

    /// The size of all sources, unless one is a pipe.
    pub fn total_bytes(&self) -> Option<u64> {
        self.total
    }

    pub(super) fn advance(&self, bytes: usize) {
        self.read.fetch_add(bytes as u64, Relaxed);
    }

    /// Counts what was skipped with the help of an index.
    pub(super) fn advance_to(&self, bytes: u64) {
        self.read.fetch_max(bytes, Relaxed);
    }
}
