//! The door through which numbers enter: any sequence or array of real numbers becomes `f64`s.

use numpy::{
    PyArray1, PyArrayDescrMethods, PyArrayDyn, PyArrayMethods, PyUntypedArray,
    PyUntypedArrayMethods,
};
use pareto_archive::nd::Evaluation;
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyComplex, PyFloat, PyInt, PyList, PyString, PyTuple};
use smallvec::SmallVec;

type Any<'py> = Bound<'py, PyAny>;

/// The values of one point, or of one argument with a value for each row.
pub struct Row(pub SmallVec<[f64; 8]>);

impl AsRef<[f64]> for Row {
    fn as_ref(&self) -> &[f64] {
        &self.0
    }
}

impl<'py> FromPyObject<'_, 'py> for Row {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        let values = if let Ok(tuple) = object.cast::<PyTuple>() {
            tuple.iter_borrowed().map(|value| number(&value)).collect()
        } else if let Ok(list) = object.cast::<PyList>() {
            list.iter().map(|value| number(&value)).collect()
        } else {
            let array = as_array(&object)?;
            match (array.ndim(), floats(&array)?) {
                (1, Some(values)) => Ok(SmallVec::from_vec(values)),
                (1, None) => array.try_iter()?.map(|value| number(&value?)).collect(),
                (0, _) => Err(PyTypeError::new_err(format!(
                    "expected a sequence of numbers, not {}",
                    kind(&object)
                ))),
                _ => Err(PyValueError::new_err(format!(
                    "expected one dimension, not the shape {:?}",
                    array.shape()
                ))),
            }
        };
        values.map(Self)
    }
}

fn kind(object: &Any<'_>) -> String {
    object.get_type().name().map_or(String::new(), |name| name.to_string())
}

#[inline]
fn number(value: &Any<'_>) -> PyResult<f64> {
    if let Ok(float) = value.cast::<PyFloat>() {
        return Ok(float.value());
    }
    // NumPy's own strings and complex numbers would convert.
    let is_real = || -> PyResult<bool> {
        let is_text = value.is_instance_of::<PyString>() || value.is_instance_of::<PyBytes>();
        let Some(dtype) = value.getattr_opt("dtype")? else {
            return Ok(!is_text && !value.is_instance_of::<PyComplex>());
        };
        let kind: Option<char> =
            dtype.getattr_opt("kind")?.map(|kind| kind.extract()).transpose()?;
        Ok(kind.is_none_or(|kind| "fiub".contains(kind)))
    };
    if value.is_instance_of::<PyInt>() {
        value.extract().map_err(|_| PyValueError::new_err("an integer is too large for a float"))
    } else if is_real()? {
        value.extract()
    } else {
        Err(PyTypeError::new_err(format!("expected a real number, not {}", kind(value))))
    }
}

/// A masked value becomes NaN, so that it is refused.
fn as_array<'py>(object: &Any<'py>) -> PyResult<Bound<'py, PyUntypedArray>> {
    if let Ok(array) = object.cast_exact::<PyUntypedArray>() {
        return Ok(array.clone());
    }
    let numpy = object.py().import("numpy")?;
    let object = if object.is_instance(&numpy.getattr("ma")?.getattr("MaskedArray")?)? {
        &object.call_method1("astype", ("float64",))?.call_method1("filled", (f64::NAN,))?
    } else {
        object
    };
    Ok(numpy.call_method1("asarray", (object,))?.cast_into()?)
}

/// A copy of the values, row by row, if the array is of real numbers.
fn floats(array: &Bound<'_, PyUntypedArray>) -> PyResult<Option<Vec<f64>>> {
    if let Ok(array) = array.cast::<PyArrayDyn<f64>>()
        && array.is_c_contiguous()
        && let Ok(values) = array.to_vec()
    {
        return Ok(Some(values));
    }
    if !b"fiub".contains(&array.dtype().kind()) {
        return Ok(None);
    }
    let copy = array.call_method1("astype", ("float64", "C"))?.cast_into::<PyArrayDyn<f64>>()?;
    Ok(Some(copy.to_vec()?))
}

/// Many points, all finite and of one width.
pub struct Rows {
    values: Vec<f64>,
    /// 0 only if there are no rows and no shape to tell.
    pub width: usize,
}

impl<'py> FromPyObject<'_, 'py> for Rows {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        // What NumPy cannot make a table of is read row by row, which finds the row at fault.
        let table = as_array(&object).ok().filter(|array| array.ndim() == 2);
        let rows = match (&table, table.as_ref().map(floats).transpose()?.flatten()) {
            (Some(table), Some(values)) if table.shape()[0] == 0 || !values.is_empty() => {
                Self { values, width: table.shape()[1] }
            }
            (Some(table), _)
                if !object.is_instance_of::<PyList>() && !object.is_instance_of::<PyTuple>() =>
            {
                Self::one_by_one(table)?
            }
            _ => Self::one_by_one(&object)?,
        };
        match rows.values.iter().position(|value| !value.is_finite()) {
            None => Ok(rows),
            Some(at) => {
                let (row, column, value) = (at / rows.width, at % rows.width, rows.values[at]);
                Err(PyValueError::new_err(format!(
                    "row {row}: column {column} is {value}; it must be finite"
                )))
            }
        }
    }
}

impl Rows {
    fn one_by_one(object: &Any<'_>) -> PyResult<Self> {
        let (py, mut rows) = (object.py(), Self { values: Vec::new(), width: 0 });
        for (index, row) in object.try_iter()?.enumerate() {
            let Row(row) = row?.extract().map_err(|error: PyErr| {
                let message = format!("row {index}: {}", error.value(py));
                match error {
                    _ if error.is_instance_of::<PyTypeError>(py) => PyTypeError::new_err(message),
                    _ if error.is_instance_of::<PyValueError>(py) => PyValueError::new_err(message),
                    other => other,
                }
            })?;
            if index == 0 {
                rows.width = row.len().max(1);
            }
            check_width(index, row.len(), rows.width)?;
            rows.values.extend(row);
        }
        Ok(rows)
    }

    pub fn iter(&self) -> std::slice::Chunks<'_, f64> {
        self.values.chunks(self.width.max(1))
    }

    pub fn len(&self) -> usize {
        self.iter().len()
    }

    /// `expected` is 0 if any width will do.
    pub fn check_width(&self, expected: usize) -> PyResult<()> {
        if expected == 0 || self.values.is_empty() {
            Ok(())
        } else {
            check_width(0, self.width, expected)
        }
    }

    /// Checks that an argument has one entry for each row.
    pub fn check_len(&self, name: &str, found: usize) -> PyResult<()> {
        let (rows, first_odd) = (self.len(), found.min(self.len()));
        let cause = match found.cmp(&rows) {
            std::cmp::Ordering::Equal => return Ok(()),
            std::cmp::Ordering::Less => format!("row {first_odd} has none"),
            std::cmp::Ordering::Greater => format!("there is no row {first_odd}"),
        };
        Err(PyValueError::new_err(format!("there are {found} {name} for {rows} rows: {cause}")))
    }

    /// Each row with its violation, which is 0 if there are none.
    pub fn with_violations<'a>(
        &'a self,
        violations: Option<&'a Row>,
    ) -> PyResult<impl Iterator<Item = Evaluation<&'a [f64]>> + Send> {
        let all = violations.map_or(&[][..], Row::as_ref);
        if violations.is_some() {
            self.check_len("violations", all.len())?;
        }
        if let Some(row) = all.iter().position(|violation| violation.is_nan()) {
            return Err(PyValueError::new_err(format!("row {row}: the violation is NaN")));
        }
        let violations = all.iter().copied().chain(std::iter::repeat(0.0));
        Ok(self
            .iter()
            .zip(violations)
            .map(|(row, violation)| Evaluation::constrained(row, violation)))
    }
}

fn check_width(row: usize, found: usize, expected: usize) -> PyResult<()> {
    if found == expected {
        return Ok(());
    }
    Err(PyValueError::new_err(format!("row {row} has {found} objectives; it must have {expected}")))
}

/// Indices in the type that NumPy indexes with.
pub fn indices<'py>(py: Python<'py>, values: &[usize]) -> Bound<'py, PyArray1<isize>> {
    PyArray1::from_iter(py, values.iter().map(|&value| value as isize))
}
