//! Compressing on several threads, with the results in order.
//!
//! The threads are not the search's own. A writer is called by one of those
//! while the others may be waiting for their turn, so it cannot wait for them.

use std::{
    io,
    sync::mpsc::{Receiver, Sender, channel},
    thread,
};

/// One writer cannot keep more threads than this busy.
const MAX_THREADS: usize = 32;

/// How many jobs may wait for each thread.
const BACKLOG: usize = 4;

/// Applies a function to jobs, which go to the threads in turn.
pub(super) struct Offload<Job, Done> {
    work: fn(Job) -> io::Result<Done>,
    threads: usize,
    /// The way to and from each thread. Threads start when they get their first job.
    lanes: Vec<(Sender<Job>, Receiver<io::Result<Done>>)>,
    sent: usize,
    received: usize,
}

impl<Job: Send + 'static, Done: Send + 'static> Offload<Job, Done> {
    /// Uses as many threads as the search does.
    pub fn new(work: fn(Job) -> io::Result<Done>) -> Self {
        let threads = rayon::current_num_threads().min(MAX_THREADS);
        Self { work, threads, lanes: Vec::new(), sent: 0, received: 0 }
    }

    /// Adds a job. Once the backlog is full, waits for the oldest result and returns it.
    pub fn submit(&mut self, job: Job) -> io::Result<Option<Done>> {
        if self.threads == 1 {
            return (self.work)(job).map(Some);
        }
        if self.lanes.len() < self.threads {
            self.start_thread()?;
        }
        self.lanes[self.sent % self.threads].0.send(job).map_err(|_| thread_died())?;
        self.sent += 1;
        if self.sent - self.received > BACKLOG * self.threads { self.oldest() } else { Ok(None) }
    }

    /// Waits for the oldest result, if any job is outstanding.
    pub fn oldest(&mut self) -> io::Result<Option<Done>> {
        if self.received == self.sent {
            return Ok(None);
        }
        let done = self.lanes[self.received % self.threads].1.recv().map_err(|_| thread_died())?;
        self.received += 1;
        done.map(Some)
    }

    fn start_thread(&mut self) -> io::Result<()> {
        let ((to_thread, jobs), (results, from_thread)) = (channel(), channel());
        let work = self.work;
        thread::Builder::new()
            .spawn(move || jobs.into_iter().all(|job| results.send(work(job)).is_ok()))?;
        self.lanes.push((to_thread, from_thread));
        Ok(())
    }
}

fn thread_died() -> io::Error {
    io::Error::other("a compression thread has ended early")
}
