//! Stopping a search, following it, and forcing its choices.

use std::{
    str::FromStr,
    sync::{
        Arc,
        atomic::{AtomicBool, AtomicU64, Ordering::Relaxed},
    },
};

use fearless_simd::Level;

use crate::{Error, ErrorKind, Result};

/// The letters in one task: enough to fill all vector lanes, few enough for the L2 cache.
const CHUNK: usize = 1 << 18;

/// A way to reach the pairs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Engine {
    Scan,
    Probe,
    Seed,
    /// Suffix arrays for tables, and seeds as long as the arm for stretches.
    Index,
}

/// Choices that change how a search runs and never what it finds, for tests and
/// benchmarks. Parsed from a list such as `engine=seed,simd=avx2,chunk=64`.
#[derive(Clone, Copy, Debug)]
pub struct Tuning {
    /// Used wherever it can do the job.
    pub(crate) engine: Option<Engine>,
    pub(crate) level: Level,
    pub(crate) chunk: usize,
}

impl Default for Tuning {
    fn default() -> Self {
        Self { engine: None, level: Level::new(), chunk: CHUNK }
    }
}

impl Tuning {
    /// The vector instructions to use.
    pub fn level(&self) -> Level {
        self.level
    }

    /// A size or cut-off that shrinks with the chunk, down to `least`, so that
    /// short words reach the code behind it.
    pub(crate) fn scaled(&self, usual: usize, least: usize) -> usize {
        (usual.saturating_mul(self.chunk.min(CHUNK)) / CHUNK).max(least)
    }

    fn set(&mut self, setting: &str) -> Option<()> {
        match setting.split_once('=')? {
            ("engine", "scan") => self.engine = Some(Engine::Scan),
            ("engine", "probe") => self.engine = Some(Engine::Probe),
            ("engine", "seed") => self.engine = Some(Engine::Seed),
            ("engine", "index") => self.engine = Some(Engine::Index),
            ("simd", "portable") => self.level = Level::baseline(),
            #[cfg(target_arch = "x86_64")]
            ("simd", "avx2") => self.level = Level::Avx2(Level::new().as_avx2()?),
            #[cfg(target_arch = "x86_64")]
            ("simd", "avx512") => self.level = Level::Avx512(Level::new().as_avx512()?),
            ("chunk", letters) => {
                self.chunk = letters.parse().ok().filter(|len| (1..1 << 30).contains(len))?;
            }
            _ => return None,
        }
        Some(())
    }
}

impl FromStr for Tuning {
    type Err = Error;

    fn from_str(settings: &str) -> Result<Self> {
        let mut tuning = Self::default();
        for setting in settings.split(',').filter(|setting| !setting.is_empty()) {
            tuning.set(setting).ok_or_else(|| {
                Error::usage(format!(
                    "cannot apply the tuning '{setting}': use engine=scan|probe|seed|index, \
                     chunk=LETTERS, or simd=portable|avx2|avx512 as far as this CPU goes"
                ))
            })?;
        }
        Ok(tuning)
    }
}

/// A handle on running searches. Clones share the stop flag and the counter.
#[derive(Clone, Debug, Default)]
pub struct Control {
    pub(crate) tuning: Tuning,
    shared: Arc<Shared>,
}

#[derive(Debug, Default)]
struct Shared {
    stopped: AtomicBool,
    letters: AtomicU64,
}

impl Control {
    /// A handle whose searches run with `tuning`.
    pub fn tuned(tuning: Tuning) -> Self {
        Self { tuning, shared: Arc::default() }
    }

    /// How its searches run.
    pub fn tuning(&self) -> &Tuning {
        &self.tuning
    }

    /// Makes the searches end soon, with [`ErrorKind::Stopped`].
    pub fn stop(&self) {
        self.shared.stopped.store(true, Relaxed);
    }

    /// The letters searched so far, over all calls.
    pub fn letters_done(&self) -> u64 {
        self.shared.letters.load(Relaxed)
    }

    pub(crate) fn advance(&self, letters: usize) {
        self.shared.letters.fetch_add(letters as u64, Relaxed);
    }

    /// Fails once [`stop`](Self::stop) has been called.
    #[inline]
    pub(crate) fn check(&self) -> Result<()> {
        if self.shared.stopped.load(Relaxed) { Err(Error::stopped()) } else { Ok(()) }
    }
}

impl Error {
    pub(crate) fn stopped() -> Self {
        Self::new(ErrorKind::Stopped, "the search was stopped")
    }
}
