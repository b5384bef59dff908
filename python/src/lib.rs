//! The Python face of `pareto-archive`. It converts and hands over, and holds no algorithm.

mod archive;
mod arrays;
mod functions;
mod item;
mod lock;
mod settings;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

/// The crate's errors are all about values.
trait OrValueError<T> {
    fn or_value_error(self) -> PyResult<T>;
}

impl<T> OrValueError<T> for Result<T, pareto_archive::Error> {
    fn or_value_error(self) -> PyResult<T> {
        self.map_err(|error| PyValueError::new_err(error.to_string()))
    }
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use crate::archive::ParetoArchive;
    #[pymodule_export]
    use crate::functions::{
        additive_epsilon, covering_radius, dominated_count, hypervolume, igd, igd_plus, k_center,
        non_dominated, non_dominated_ranks, radius_curve, sparseness, survivors,
    };

    #[pymodule_export]
    #[allow(non_upper_case_globals)]
    const __version__: &str = env!("CARGO_PKG_VERSION");
}
