//! Stopping a search, and following it.

use std::{
    fmt,
    panic::{RefUnwindSafe, UnwindSafe},
    sync::{
        Arc, Mutex, OnceLock, PoisonError,
        atomic::{AtomicBool, AtomicU64, Ordering::Relaxed},
    },
};

use super::{Count, Tuning, Work};
use crate::model::{Error, Result, Warning};

/// A handle with which any thread can stop searches and follow their progress.
/// Clones are the same handle.
///
/// ```
/// use std::ops::ControlFlow;
/// use armspan::{Alphabet, Control, ErrorKind, Query, Searcher, Sequence};
///
/// let control = Control::new();
/// let searcher = Searcher::find(&Query::new(), Alphabet::Dna)?.with_control(&control);
/// let search = || searcher.search(&[Sequence::dna("ACGT")], |_| ControlFlow::Continue(()));
/// search()?;
/// assert_eq!(control.letters_done(), 4);
///
/// control.stop();
/// assert_eq!(search().unwrap_err().kind(), ErrorKind::Stopped);
/// # Ok::<(), armspan::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Control {
    pub(crate) tuning: Tuning,
    shared: Arc<Shared>,
}

#[derive(Debug, Default)]
struct Shared {
    stopped: AtomicBool,
    letters: AtomicU64,
    dropped: AtomicU64,
    warnings: Mutex<Vec<Warning>>,
    work: Option<Box<Work>>,
    observer: OnceLock<Observer>,
}

/// Its bounds keep those that a [`Control`] promises.
struct Observer(Box<dyn Fn(u64) + Send + Sync + UnwindSafe + RefUnwindSafe>);

impl fmt::Debug for Observer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Observer")
    }
}

impl Control {
    /// A handle that has not been stopped.
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes its searches end soon with [`ErrorKind::Stopped`](crate::ErrorKind::Stopped), and
    /// all later ones too. A suffix sort that is under way runs to its end first.
    pub fn stop(&self) {
        self.shared.stopped.store(true, Relaxed);
    }

    /// The letters searched so far, over all its searches. When a search has
    /// succeeded, it has added the letters of all its records.
    pub fn letters_done(&self) -> u64 {
        self.shared.letters.load(Relaxed)
    }

    /// The results that the filters of [`Align`](crate::Align) and [`Tandem`](crate::Tandem) have
    /// dropped so far, over all its searches.
    pub fn results_dropped(&self) -> u64 {
        self.shared.dropped.load(Relaxed)
    }

    /// What its searches have found worth a warning since the last call, each once.
    pub fn take_warnings(&self) -> Vec<Warning> {
        let mut all = self.shared.warnings.lock().unwrap_or_else(PoisonError::into_inner);
        // They have come in an order that depends on the threads.
        all.sort_by_cached_key(Warning::to_string);
        std::mem::take(&mut all)
    }

    pub(crate) fn report_dropped(&self, hits: usize, mut warnings: Vec<Warning>) {
        self.shared.dropped.fetch_add(hits as u64, Relaxed);
        if !warnings.is_empty() {
            let mut all = self.shared.warnings.lock().unwrap_or_else(PoisonError::into_inner);
            warnings.retain(|warning| !all.contains(warning));
            all.append(&mut warnings);
        }
    }

    /// Has the searches call `observer` with the letters done, for a web page, which has no second
    /// thread that could ask. **This may change in any release.**
    #[doc(hidden)]
    pub fn observe(
        &self,
        observer: impl Fn(u64) + Send + Sync + UnwindSafe + RefUnwindSafe + 'static,
    ) {
        self.shared.observer.get_or_init(|| Observer(Box::new(observer)));
    }

    pub(crate) fn advance(&self, letters: usize) {
        let before = self.shared.letters.fetch_add(letters as u64, Relaxed);
        if let Some(Observer(observer)) = self.shared.observer.get() {
            observer(before + letters as u64);
        }
    }

    /// Fails once [`stop`](Self::stop) has been called.
    #[inline]
    pub(crate) fn check(&self) -> Result<()> {
        if self.shared.stopped.load(Relaxed) { Err(Error::stopped()) } else { Ok(()) }
    }

    /// Adds to a count, if this handle keeps any. Call it for each task, not for each letter.
    #[inline]
    pub(crate) fn count(&self, count: Count, amount: usize) {
        self.shared.work.iter().for_each(|work| work.add(count, amount));
    }
}

impl Tuning {
    /// A handle whose searches run with this tuning.
    pub fn control(self) -> Control {
        let shared = Shared { work: self.counts.then(Box::default), ..Shared::default() };
        Control { tuning: self, shared: Arc::new(shared) }
    }
}

impl Work {
    /// The work under a handle, if its tuning counts that.
    pub fn of(control: &Control) -> Option<&Self> {
        control.shared.work.as_deref()
    }
}
