//! Progress of long work, on standard error.

use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::sync::{Arc, LazyLock, Mutex, PoisonError, Weak};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use indicatif::{MultiProgress, ProgressBar, ProgressStyle};

const BAR_DELAY: Duration = Duration::from_millis(500);
const BAR_INTERVAL: Duration = Duration::from_millis(100);
const LINE_INTERVAL: Duration = Duration::from_secs(3);

static IS_ENABLED: AtomicBool = AtomicBool::new(false);
/// Shared, so that the bar of a step stands below the bar of the whole.
static BARS: LazyLock<MultiProgress> = LazyLock::new(MultiProgress::new);

/// All work that has started and may not have ended, the latest last.
static STARTED: Mutex<Vec<(String, u64, Weak<AtomicU64>)>> = Mutex::new(Vec::new());

/// The label of the latest work that is going on, and how much of it is done if that is known.
pub(crate) fn latest() -> Option<(String, Option<f32>)> {
    let started = STARTED.lock().unwrap_or_else(PoisonError::into_inner);
    started.iter().rev().find_map(|(label, total, done)| {
        let done = done.upgrade()?.load(Relaxed);
        Some((label.clone(), (*total > 0).then(|| done as f32 / *total as f32)))
    })
}

/// Turns progress on. The library is silent unless the command line calls this.
pub(crate) fn enable() {
    IS_ENABLED.store(true, Relaxed);
}

/// One piece of work. It shows only if it lasts, and is cleared when dropped.
pub(crate) struct Progress {
    done: Arc<AtomicU64>,
    /// A thread draws, so that `advance` costs one addition and a long step still shows.
    /// Dropping the sender stops it.
    painter: Option<(Sender<()>, JoinHandle<()>)>,
}

impl Progress {
    /// Starts work of `total` units; 0 stands for an unknown amount.
    pub fn start(label: impl Into<String>, total: u64) -> Self {
        let done = Arc::new(AtomicU64::new(0));
        let (label, mut started) =
            (label.into(), STARTED.lock().unwrap_or_else(PoisonError::into_inner));
        started.retain(|work| work.2.strong_count() > 0);
        started.push((label.clone(), total, Arc::downgrade(&done)));
        drop(started);
        if !IS_ENABLED.load(Relaxed) {
            return Self { done, painter: None };
        }
        let work = Work { label, total, done: Arc::clone(&done) };
        let (stop, stopped) = mpsc::channel();
        let thread = thread::Builder::new().name("progress".into()).spawn(move || {
            let outlasts = |time| stopped.recv_timeout(time) == Err(RecvTimeoutError::Timeout);
            if io::stderr().is_terminal() {
                work.show_bar(outlasts);
            } else {
                work.write_lines(outlasts, io::stderr());
            }
        });
        Self { done, painter: thread.ok().map(|thread| (stop, thread)) }
    }

    /// Counts `n` more units as done.
    pub fn advance(&self, n: u64) {
        self.done.fetch_add(n, Relaxed);
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some((stop, thread)) = self.painter.take() {
            drop(stop);
            // Waited for, so that the bar is gone before the caller prints.
            let _ = thread.join();
        }
    }
}

struct Work {
    label: String,
    total: u64,
    done: Arc<AtomicU64>,
}

impl Work {
    fn show_bar(&self, mut outlasts: impl FnMut(Duration) -> bool) {
        if !outlasts(BAR_DELAY) {
            return;
        }
        let template = match self.total {
            0 => "{msg} {elapsed}",
            _ => "{msg} [{bar:30}] {percent:>3}% {eta} left",
        };
        let style = ProgressStyle::with_template(template).expect("the templates are valid");
        let bar = BARS.add(ProgressBar::new(self.total).with_style(style.progress_chars("=> ")));
        bar.set_position(self.done.load(Relaxed));
        bar.reset_eta();
        bar.set_message(self.label.clone());
        while outlasts(BAR_INTERVAL) {
            bar.set_position(self.done.load(Relaxed));
        }
        bar.finish_and_clear();
        BARS.remove(&bar);
    }

    fn write_lines(&self, mut outlasts: impl FnMut(Duration) -> bool, mut log: impl Write) {
        while outlasts(LINE_INTERVAL) {
            let percent = self.done.load(Relaxed).saturating_mul(100).checked_div(self.total);
            // A closed log is no reason to stop the work.
            let _ = match percent {
                Some(percent) => writeln!(log, "{}: {}%", self.label, percent.min(100)),
                None => writeln!(log, "{}: still working", self.label),
            };
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The log of work that does 4 units in each of `intervals`.
    fn log(total: u64, intervals: u64) -> String {
        let work = Work { label: "Reading".into(), total, done: Arc::default() };
        let mut log = Vec::new();
        work.write_lines(|_| work.done.fetch_add(4, Relaxed) < 4 * intervals, &mut log);
        String::from_utf8(log).unwrap()
    }

    #[test]
    fn a_log_gets_a_line_an_interval_and_none_for_short_work() {
        assert_eq!(log(10, 0), "");
        assert_eq!(log(10, 3), "Reading: 40%\nReading: 80%\nReading: 100%\n");
        assert_eq!(log(0, 1), "Reading: still working\n");
    }
}
