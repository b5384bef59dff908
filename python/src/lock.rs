//! A lock that lets long calls release the GIL.
//!
//! No Python code may run while it is held, as that code could use the same archive. So arguments
//! are converted before, and results are built and items dropped after. Nor may an item be dropped
//! without the GIL: PyO3 would put its finalizer off to a moment when any lock may be held.

use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};
use std::time::Duration;

use parking_lot::{Mutex, MutexGuard};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use pyo3::types::IntoPyDict;

use crate::interrupt::{self, Steps, Stop};

/// How long a waiting thread sleeps. A shorter time gets the lock sooner, and burns more of a core.
const RETRY_INTERVAL: Duration = Duration::from_micros(50);

/// How many forks lie between this process and the one that imported the module. It tells
/// processes apart more cheaply than their ids do.
static FORK_DEPTH: AtomicU32 = AtomicU32::new(0);

#[pyfunction]
fn count_fork() {
    FORK_DEPTH.fetch_add(1, Ordering::Relaxed);
}

/// Must be called when the module is imported.
pub fn watch_forks(py: Python<'_>) -> PyResult<()> {
    // A system that cannot fork lacks the function.
    if let Some(register) = py.import("os")?.getattr_opt("register_at_fork")? {
        let hooks = [("after_in_child", wrap_pyfunction!(count_fork, py)?)].into_py_dict(py)?;
        register.call((), Some(&hooks))?;
    }
    Ok(())
}

pub struct Lock<T> {
    value: Arc<Mutex<T>>,
    /// The [`FORK_DEPTH`] of the process that last took the lock.
    taken_at_depth: AtomicU32,
}

impl<T: Send + 'static> Lock<T> {
    pub fn new(value: T) -> Self {
        Self { value: Arc::new(Mutex::new(value)), taken_at_depth: AtomicU32::new(0) }
    }

    /// For the garbage collector, which keeps the GIL while it holds the guard.
    pub fn try_lock(&self) -> Option<MutexGuard<'_, T>> {
        self.value.try_lock()
    }

    /// Fails if the holder will never release the lock, or if a signal handler raises an exception
    /// during the wait.
    #[inline]
    pub fn lock(&self, py: Python<'_>) -> PyResult<MutexGuard<'_, T>> {
        self.wait_for(py, || self.value.try_lock())
    }

    /// Works without the GIL, on this thread. Ctrl-C takes effect when the work has ended.
    ///
    /// `work` must not copy or drop an item.
    pub fn run_to_end<R: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&mut T) -> R + Send,
    ) -> PyResult<R> {
        let mut guard = self.lock(py)?;
        Ok(py.detach(move || work(&mut guard)))
    }

    /// Works without the GIL, by [`interrupt::run`]. `work` must poll its [`Stop`], and neither it
    /// nor its result may own an item.
    pub fn run_interruptibly<R: Send + 'static>(
        &self,
        py: Python<'_>,
        steps: impl FnOnce(&T) -> Steps,
        work: impl FnOnce(&T, &Stop) -> R + Send + 'static,
    ) -> PyResult<R> {
        let guard = self.wait_for(py, || self.value.try_lock_arc())?;
        let result = interrupt::run(py, steps(&guard), move |stop| work(&guard, stop));
        if result.is_err() {
            // The caller should not go on, and perhaps fork, until the work has let go.
            drop(self.lock(py)?);
        }
        result
    }

    /// The lock is taken only under the GIL, so a waiting thread sleeps and tries again. Were it to
    /// block, it could take the lock between two passes of the garbage collector, which would then
    /// miss items that it had seen, and free them.
    #[inline]
    fn wait_for<G>(&self, py: Python<'_>, try_lock: impl Fn() -> Option<G>) -> PyResult<G> {
        loop {
            if let Some(guard) = try_lock() {
                self.taken_at_depth.store(FORK_DEPTH.load(Ordering::Relaxed), Ordering::Relaxed);
                return Ok(guard);
            }
            self.check_holder_can_finish(py)?;
            py.detach(|| std::thread::sleep(RETRY_INTERVAL));
            py.check_signals()?;
        }
    }

    #[cold]
    fn check_holder_can_finish(&self, py: Python<'_>) -> PyResult<()> {
        if self.taken_at_depth.load(Ordering::Relaxed) != FORK_DEPTH.load(Ordering::Relaxed) {
            return Err(PyRuntimeError::new_err(
                "another thread was using this object when the process forked, so the child's copy \
                 cannot be used; fork while no thread uses it, or use the start method \"spawn\"",
            ));
        }
        // A daemon thread that asks for the GIL during the exit never gets it.
        if py.import("sys")?.call_method0("is_finalizing")?.is_truthy()? {
            return Err(PyRuntimeError::new_err(
                "a daemon thread was using this object when the interpreter began to exit",
            ));
        }
        Ok(())
    }
}
