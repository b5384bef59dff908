//! The crate's stopping rule. The package's `Convergence` wraps it, and reads the user's input.

use pareto_archive::Convergence;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyType};

use crate::archive::ParetoArchive;
use crate::error::OrValueError;
use crate::input::{Any, read_count, read_number};
use crate::lock::Lock;

type Reduced<'py> = (Bound<'py, PyType>, (), Bound<'py, PyBytes>);

/// Pickles name this class. Its state is a checkpoint in postcard, which has a version of its own.
#[pyclass(module = "pareto_archive._native", name = "_StoppingRule", frozen)]
pub struct StoppingRule(Lock<Convergence>);

#[pymethods]
impl StoppingRule {
    #[new]
    #[pyo3(signature = (tolerance=None, window=None))]
    fn new(tolerance: Option<&Any<'_>>, window: Option<&Any<'_>>) -> PyResult<Self> {
        let mut rule = Convergence::new();
        if let Some(tolerance) = tolerance {
            rule = rule.with_tolerance(read_number("tolerance", tolerance)?).or_value_error()?;
        }
        if let Some(window) = window {
            rule = rule.with_window(read_count("window", window)?).or_value_error()?;
        }
        Ok(Self(Lock::new(rule)))
    }

    fn update(&self, py: Python<'_>, archive: &ParetoArchive) -> PyResult<bool> {
        // Waiting runs signal handlers, which may use the rule. So wait before that is locked.
        drop(archive.state(py)?);
        let mut rule = self.0.lock(py)?;
        let state = archive.state(py)?;
        Ok(py.detach(move || rule.update(state.archive())))
    }

    #[getter]
    fn tolerance(&self, py: Python<'_>) -> PyResult<f64> {
        Ok(self.0.lock(py)?.tolerance())
    }

    #[getter]
    fn window(&self, py: Python<'_>) -> PyResult<usize> {
        Ok(self.0.lock(py)?.window())
    }

    #[getter]
    fn progress(&self, py: Python<'_>) -> PyResult<Option<f64>> {
        Ok(self.0.lock(py)?.progress())
    }

    fn __reduce__<'py>(this: &Bound<'py, Self>) -> PyResult<Reduced<'py>> {
        let py = this.py();
        let checkpoint = postcard::to_stdvec(&*this.get().0.lock(py)?);
        let checkpoint = checkpoint.map_err(|error| PyValueError::new_err(error.to_string()))?;
        Ok((this.get_type(), (), PyBytes::new(py, &checkpoint)))
    }

    fn __setstate__(&self, py: Python<'_>, state: &[u8]) -> PyResult<()> {
        let rule = postcard::from_bytes(state).map_err(|_| {
            PyValueError::new_err("the pickled Convergence is damaged, or from a newer release")
        })?;
        *self.0.lock(py)? = rule;
        Ok(())
    }
}
