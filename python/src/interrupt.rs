//! Long computations that Ctrl-C can interrupt.
//!
//! Python handles a signal only when its main thread asks it to. So long work runs on a thread of
//! its own, while the calling thread waits and asks. When a handler raises an exception, the caller
//! returns at once. Work that polls its [`Stop`] then ends, as all exponential work does. Other
//! work runs to its end in the background, and its result is dropped. So the work and its result
//! must own no Python object.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use pyo3::prelude::*;

/// The time between checks for signals. A shorter one answers sooner, but takes the GIL more often.
pub const SIGNAL_INTERVAL: Duration = Duration::from_millis(50);

/// How many values or rows to convert between checks for signals. Each check costs about as much
/// as a few conversions.
const CONVERSIONS_PER_CHECK: usize = 1024;

/// Work of fewer steps ends in a fraction of a second, and runs on the calling thread. A lower
/// value would make short calls pay for starting a thread.
const FEW_STEPS: f64 = 1e7;

/// The usual size of a main thread's stack, so that work does not depend on where it runs.
const STACK_BYTES: usize = 8 << 20;

/// Tells work that nobody waits for it any longer.
#[derive(Clone, Default)]
pub struct Stop(Arc<AtomicBool>);

impl Stop {
    pub fn is_requested(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// A rough upper bound on the steps that some work takes.
#[derive(Clone, Copy)]
pub struct Steps(f64);

impl Steps {
    /// Comparing each of `points` with each of `others`.
    pub fn pairwise(points: usize, others: usize, width: usize) -> Self {
        Self(points as f64 * others as f64 * width as f64)
    }

    /// Filtering or ranking `points`, which with up to three objectives is about a sort.
    pub fn ranking(points: usize, width: usize) -> Self {
        let others = if width <= 3 { points.max(1).ilog2() as usize } else { points };
        Self::pairwise(points, others, width)
    }

    /// The exact hypervolume of `points`.
    pub fn hypervolume(points: usize, width: usize) -> Self {
        let exponent = width.max(4) - 2;
        Self((points as f64).powf(exponent as f64))
    }

    pub fn times(self, count: usize) -> Self {
        Self(self.0 * count as f64)
    }
}

/// Runs `work` without the GIL, and returns its result or the exception of a signal handler.
pub fn run<R: Send + 'static>(
    py: Python<'_>,
    steps: Steps,
    work: impl FnOnce(&Stop) -> R + Send + 'static,
) -> PyResult<R> {
    let stop = Stop::default();
    if steps.0 < FEW_STEPS {
        return Ok(py.detach(|| work(&stop)));
    }
    let (sender, mut receiver) = mpsc::channel();
    let workers_stop = stop.clone();
    let worker = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(move || {
        // Sending fails only after an interrupt, when the result is not wanted.
        _ = sender.send(work(&workers_stop));
    })?;
    loop {
        // A shared reference to a receiver is not `Send`, which `detach` requires.
        let receiver = &mut receiver;
        match py.detach(move || receiver.recv_timeout(SIGNAL_INTERVAL)) {
            Ok(result) => return Ok(result),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => {
                let panic = worker.join().expect_err("only a panic drops the sender unused");
                std::panic::resume_unwind(panic);
            }
        }
        if let Err(exception) = py.check_signals() {
            stop.0.store(true, Ordering::Relaxed);
            return Err(exception);
        }
    }
}

/// Checks for signals now and then, in a loop that holds the GIL and is at this `index`.
#[inline]
pub fn check_signals_at(py: Python<'_>, index: usize) -> PyResult<()> {
    if (index + 1).is_multiple_of(CONVERSIONS_PER_CHECK) { py.check_signals() } else { Ok(()) }
}
