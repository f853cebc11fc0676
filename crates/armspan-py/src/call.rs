//! One call of a search from Python: its arguments, its warnings and its result.

use std::{any::Any, mem};

use armspan::{Alphabet, Searcher, Sequence, Warning};
use armspan_base::numbers::counted;
use armspan_read::Batch;
use armspan_write::{
    plot::{Panels, PlotOptions},
    schema::{Extras, Row},
};
use pyo3::{
    exceptions::{PyTypeError, PyValueError},
    intern,
    prelude::*,
};

use crate::{
    argument::Locals,
    errors::{CALLER, as_keyword, of_search, warn},
    keywords::{self, CallOptions},
    plot::{self, Picture},
    reader::FileRecords,
    results,
    sequences::SequenceBatch,
    threads::{self, Effort},
};

/// The weight of a search for tandem arrays. A satellite takes far longer than most DNA.
pub const TANDEM_WEIGHT: usize = 16;

pub struct Call<'py> {
    py: Python<'py>,
    pub options: CallOptions,
    /// The alphabet in force.
    pub alphabet: Alphabet,
    /// How many letters each is compared with, for the estimate of the call's [`Effort`].
    pub window: usize,
    /// How many times as much as in an exact `find` a comparison may cost.
    pub weight: usize,
    /// The sequences that were passed, or else the file whose batches are searched as they are read.
    objects: Option<SequenceBatch>,
    file: Option<Bound<'py, FileRecords>>,
    /// Set if the rows are to be drawn.
    plot: Option<PlotOptions>,
    /// The types of warning that were given, as each is given once for all batches.
    warned: Vec<mem::Discriminant<Warning>>,
}

impl<'py> Call<'py> {
    /// The call with these arguments, and the builder of its searcher.
    pub fn new<B: Any + Default>(locals: &Locals<'py>) -> PyResult<(Self, B)> {
        let py = locals.py();
        let (builder, options) = keywords::parse(locals)?;
        let given = locals.as_any().get_item(intern!(py, "sequence"))?;
        let file = given.cast::<FileRecords>().ok();
        let of_file = file.map(|file| file.try_borrow()?.alphabet_to_search()).transpose()?;
        let alphabet = options.alphabet.or(of_file);
        let file = file.filter(|file| alphabet == of_file && file.borrow().is_between_batches());
        let objects = file.is_none().then(|| SequenceBatch::new(&given, alphabet)).transpose()?;
        let alphabet = match objects {
            Some(SequenceBatch::Objects { alphabet, .. }) => alphabet,
            _ => alphabet.unwrap_or_default(),
        };
        let (file, warned) = (file.cloned(), Vec::new());
        let plot = locals.get_item(intern!(py, "plot"))?.map(|plot| plot.extract()).transpose()?;
        let plot = plot.map(|(is_dot_plot, title)| PlotOptions {
            is_dot_plot,
            title,
            alphabet,
            rule: String::new(),
        });
        let (window, weight) = (0, 1);
        Ok((Self { py, options, alphabet, window, weight, objects, file, plot, warned }, builder))
    }

    pub fn is_single(&self) -> bool {
        self.objects.as_ref().is_some_and(SequenceBatch::is_single)
    }

    /// Runs a search that takes one sequence only.
    pub fn single<T: 'static, U: Send + 'static>(
        mut self,
        searcher: Searcher<T>,
        search: impl FnOnce(&Searcher<T>, Sequence) -> armspan::Result<U> + Send + 'static,
    ) -> PyResult<U> {
        let batch = self.objects.take().filter(SequenceBatch::is_single).ok_or_else(|| {
            PyTypeError::new_err("a table is of one sequence: call the function for each of them")
        })?;
        Ok(self.run(searcher, batch, |searcher, sequences| search(searcher, sequences[0]))?.0)
    }

    /// The rows of all sequences, as a structured array or for `plot` as a picture. A higher value of
    /// the keyword `fewer` gives fewer rows.
    pub fn rows<T: Row>(
        mut self,
        searcher: armspan::Result<Searcher<T>>,
        fewer: &'static str,
    ) -> PyResult<Bound<'py, PyAny>> {
        let searcher = searcher.map_err(of_search)?;
        if let Some(options) = self.plot.take() {
            return self.picture(searcher, options);
        }
        let (py, fields, is_single) = (self.py, self.options.fields, self.is_single());
        let Extras { letters, flank, .. } = fields.extras;
        if self.alphabet == Alphabet::Integers && (letters || flank.is_some()) {
            return Err(PyValueError::new_err(
                "flank and with_letters give text, and the sequence is of integers: slice it by \
                 start and end",
            ));
        }
        // An empty file is searched as an empty batch, which gives the result its fields.
        let empty = || SequenceBatch::File { batch: Batch::new(), with_topology: false };
        let mut next = Some(self.next_batch(None)?.unwrap_or_else(empty));
        let shuffles = self.options.shuffles;
        let (mut parts, mut at_limit) = (Vec::new(), 0);
        while let Some(batch) = next {
            let (rows, batch) = self.run(searcher.clone(), batch, move |searcher, sequences| {
                results::gather(searcher, sequences, shuffles, fields, !is_single, fewer)
            })?;
            let mut rows = rows?;
            at_limit += rows.at_limit;
            let names = batch.names(py, mem::take(&mut rows.records))?;
            let mut part = rows.into_part::<T>(py, fields)?;
            part.loose.extend(names.map(|names| ("seq", names)));
            parts.push(part);
            next = self.next_batch(Some(batch))?;
        }
        if !fields.at_limit {
            self.warn_of_limit(at_limit, ": with_at_limit=True tells which")?;
        }
        if parts[0].loose.is_empty() {
            return Ok(parts.swap_remove(0).fixed);
        }
        let order = [if is_single { Vec::new() } else { vec!["seq"] }, fields.names::<T>()];
        py.import("armspan._rows")?.call_method1("join", (parts, order.concat()))
    }

    fn picture<T: Row>(
        mut self,
        searcher: Searcher<T>,
        options: PlotOptions,
    ) -> PyResult<Bound<'py, PyAny>> {
        let (py, shuffles) = (self.py, self.options.shuffles);
        let rule = searcher.to_string() + &shuffles.map_or(String::new(), |it| format!(", {it}"));
        let (mut panels, mut at_limit) = (Panels::new(PlotOptions { rule, ..options }, T::NOUN), 0);
        let mut next = self.next_batch(None)?;
        while let Some(mut batch) = next {
            let cut_short;
            ((panels, cut_short), batch) =
                self.run(searcher.clone(), batch, move |searcher, all| {
                    plot::add_batch(&mut panels, searcher, all, shuffles)
                        .map(|count| (panels, count))
                })?;
            at_limit += cut_short;
            let (chosen, sequences) = (panels.chosen(), batch.sequences(self.options.circular));
            let names = batch.names(py, chosen.clone())?;
            for (place, index) in chosen.into_iter().enumerate() {
                let name = names.as_ref().map(|names| names.get_item(place)).transpose()?;
                let name = name.map_or("seq".into(), |name| name.to_string());
                panels.describe(index, sequences[index], &name, 0);
            }
            next = self.next_batch(Some(batch))?;
        }
        self.warn_of_limit(at_limit, "")?;
        Ok(Bound::new(py, Picture(panels))?.into_any())
    }

    /// The batch after `last`, whose buffer it takes over.
    fn next_batch(&mut self, last: Option<SequenceBatch>) -> PyResult<Option<SequenceBatch>> {
        let Some(file) = &self.file else { return Ok(self.objects.take()) };
        let buffer = match last {
            Some(SequenceBatch::File { batch, .. }) => batch,
            _ => Batch::new(),
        };
        let mut file = file.try_borrow_mut()?;
        let batch = file.next_batch(self.py, buffer, CALLER)?;
        Ok(batch.map(|batch| SequenceBatch::File { batch, with_topology: file.with_topology }))
    }

    fn warn_of_limit(&self, hits: usize, advice: &str) -> PyResult<()> {
        if hits == 0 {
            return Ok(());
        }
        let hits = counted(hits as u64, "hit");
        let message = format!("{hits} at the limit of max_distance and perhaps cut short{advice}");
        warn(self.py, &message, CALLER)
    }

    fn warn_once(&mut self, warnings: Vec<Warning>) -> PyResult<()> {
        for warning in warnings {
            if !self.warned.contains(&mem::discriminant(&warning)) {
                self.warned.push(mem::discriminant(&warning));
                warn(self.py, &warning.worded(as_keyword), CALLER)?;
            }
        }
        Ok(())
    }

    /// Gives the searcher's warnings, and then runs `search`. The batch goes to the threads of the
    /// search, which may outlive an interrupted call, and comes back with the result.
    fn run<T: 'static, U: Send + 'static>(
        &mut self,
        searcher: Searcher<T>,
        batch: SequenceBatch,
        search: impl FnOnce(&Searcher<T>, &[Sequence]) -> armspan::Result<U> + Send + 'static,
    ) -> PyResult<(U, SequenceBatch)> {
        let (py, CallOptions { circular, threads, .. }) = (self.py, self.options);
        let [letters, longest] = batch.sizes();
        let shuffles = self.options.shuffles;
        let searches = shuffles.map_or(1, |shuffles| shuffles.count() + 1);
        let effort = Effort::new(letters, self.window.min(longest));
        let of_masks = if self.options.masks_tandem { TANDEM_WEIGHT } else { 0 };
        let effort = effort.times(self.weight.saturating_mul(searches).saturating_add(of_masks));
        if !effort.is_short() {
            self.warn_once(threads::on_this_thread(py, || {
                let sequences = batch.sequences(circular);
                let mut warnings = searcher.warnings(&sequences);
                warnings.extend(shuffles.iter().flat_map(|it| it.warnings(&searcher, &sequences)));
                warnings
            }))?;
        }
        let (result, batch, warnings) = threads::run(py, effort, threads, move |control| {
            let result = search(&searcher.with_control(control), &batch.sequences(circular));
            Ok((result, batch, control.take_warnings()))
        })?;
        self.warn_once(warnings)?;
        match result {
            Ok(result) => {
                let expects_bases = self.options.alphabet.is_none() && !self.options.has_iupac;
                batch.warn_of_letters(py, expects_bases).map(|()| (result, batch))
            }
            Err(error) => Err(batch.exception(py, &error)?),
        }
    }
}
