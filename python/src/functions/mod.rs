//! Functions on finished sets. Each releases the GIL, and its indices refer to the caller's rows.

pub mod indicators;
pub mod ranking;
pub mod subsets;

use numpy::{PyArray1, PyArray2, PyArrayMethods};
use pareto_archive::Sense;
use pareto_archive::nd::Front;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::error::{OrValueError, value_error};
use crate::input::{Any, RowOptions, Rows};
use crate::interrupt::Steps;
use crate::settings::{Settings, senses};

type Indices<'py> = Bound<'py, PyArray1<isize>>;

/// The keywords of the functions that thin rows as the archive does.
const THINNING_KEYWORDS: &[&str] = &[
    "senses",
    "violations",
    "skip_failed",
    "metric",
    "scaling",
    "thinning",
    "reference",
    "keep_extremes",
];

/// The rows and the settings of a call, checked against each other.
struct Input {
    rows: Rows,
    settings: Settings,
}

impl Input {
    /// `caller` has the `defaults`, and takes the `accepted` keywords.
    fn read(
        caller: &str,
        accepted: &[&str],
        defaults: Settings,
        objectives: &Any<'_>,
        keywords: Option<&Bound<'_, PyDict>>,
    ) -> PyResult<Self> {
        let mut settings = defaults;
        let options = settings.update(caller, accepted, keywords)?;
        Self::with_settings(settings, objectives, &options)
    }

    fn with_settings(
        mut settings: Settings,
        objectives: &Any<'_>,
        options: &RowOptions<'_>,
    ) -> PyResult<Self> {
        let rows = Rows::read("objectives", objectives, options)?;
        settings.check_labels(rows.labels.as_ref())?;
        settings.senses.adopt("objectives", &rows.senses)?;
        if let (Some(count), Some(width)) = (settings.senses.count(), rows.width())
            && count != width
        {
            let first = rows.position(0);
            let message = format!("there are {count}, but row {first} has {width} objectives");
            return Err(value_error("senses", message));
        }
        Ok(Self { rows, settings })
    }

    /// The number of objectives, if the rows or the settings tell it.
    fn width(&self) -> Option<usize> {
        self.rows.width().or(self.settings.width())
    }

    fn senses(&self) -> Vec<Sense> {
        self.settings.senses.for_width(self.width().unwrap_or(1))
    }

    /// The cost of comparing every row with every other.
    fn steps(&self) -> Steps {
        Steps::pairwise(self.rows.len(), self.rows.len(), self.width().unwrap_or(1))
    }

    /// The front of the least violating rows. Its positions are indices of the rows that remain.
    fn front(&mut self) -> PyResult<Front> {
        self.rows.retain_least_violating();
        Front::with_senses(self.rows.iter(), self.senses()).or_value_error()
    }

    /// Where the rows of these indices are in the caller's table.
    fn positions(&self, indices: Vec<usize>) -> Vec<usize> {
        indices.into_iter().map(|index| self.rows.position(index)).collect()
    }
}

/// Indices in the type that NumPy indexes with.
fn to_indices(py: Python<'_>, values: Vec<usize>) -> Indices<'_> {
    PyArray1::from_vec(py, values.into_iter().map(|value| value as isize).collect())
}

type RowsLabelsAndSenses<'py> = (Bound<'py, PyArray2<f64>>, Option<Vec<String>>, Vec<&'static str>);

/// For the package's Python code: rows as an array, with the labels and senses that they bring.
#[pyfunction]
pub fn _read_rows<'py>(
    objectives: &Any<'py>,
    skip_failed: bool,
) -> PyResult<RowsLabelsAndSenses<'py>> {
    let options = RowOptions { violations: None, skip_failed };
    let rows = Rows::read("objectives", objectives, &options)?;
    let labels = rows.labels.clone().map(|labels| labels.0);
    let senses = senses::names(&rows.senses);
    let (values, shape) = rows.into_array();
    Ok((PyArray1::from_vec(objectives.py(), values).reshape(shape)?, labels, senses))
}
