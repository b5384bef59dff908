//! A lock that lets long calls release the GIL.
//!
//! No Python code may run while it is held, as that code could use the same archive. So arguments
//! are converted before, and results are built and items dropped after.

use std::sync::{Mutex, MutexGuard, TryLockError};
use std::time::Duration;

use pyo3::Python;

pub struct Lock<T>(Mutex<T>);

impl<T: Send> Lock<T> {
    pub fn new(value: T) -> Self {
        Self(Mutex::new(value))
    }

    pub fn try_get(&self) -> Option<MutexGuard<'_, T>> {
        match self.0.try_lock() {
            Ok(guard) => Some(guard),
            Err(TryLockError::Poisoned(poisoned)) => Some(poisoned.into_inner()),
            Err(TryLockError::WouldBlock) => None,
        }
    }

    /// The lock changes hands only under the GIL, so a waiting thread naps and tries again. Were it
    /// to block, it could take the lock between two passes of the garbage collector, which would
    /// then miss items that it had seen, and free them.
    pub fn get(&self, py: Python<'_>) -> MutexGuard<'_, T> {
        loop {
            match self.try_get() {
                Some(guard) => return guard,
                None => py.detach(|| std::thread::sleep(Duration::from_micros(50))),
            }
        }
    }

    /// Works without the GIL. `work` must not copy or drop an item.
    pub fn detached<R: Send>(&self, py: Python<'_>, work: impl FnOnce(&mut T) -> R + Send) -> R {
        let value = &mut *self.get(py);
        py.detach(|| work(value))
    }
}
