//! Keyword arguments as the crate's settings.

use pareto_archive::{MemoryLimit, Metric, Scalarization, Scaling, Sense, Thinning};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyString;

use crate::arrays::Row;

/// An enum of the crate whose variants Python gives by name.
pub trait Named: Copy + PartialEq + 'static {
    const WHAT: &str;
    /// A variant's first name is the one shown.
    const NAMES: &[(&str, Self)];

    fn named(name: &str) -> PyResult<Self> {
        let found = Self::NAMES.iter().find(|(known, _)| known.eq_ignore_ascii_case(name));
        found.map(|&(_, value)| value).ok_or_else(|| {
            let names: Vec<_> = Self::NAMES.iter().map(|(name, _)| format!("'{name}'")).collect();
            PyValueError::new_err(format!(
                "the {} is '{name}'; it must be one of {}",
                Self::WHAT,
                names.join(", ")
            ))
        })
    }

    fn name(self) -> &'static str {
        Self::NAMES.iter().find(|&&(_, value)| value == self).map_or("", |(name, _)| name)
    }
}

impl Named for Sense {
    const WHAT: &str = "sense";
    const NAMES: &[(&str, Self)] = &[
        ("min", Self::Minimize),
        ("max", Self::Maximize),
        ("minimize", Self::Minimize),
        ("maximize", Self::Maximize),
    ];
}

impl Named for Metric {
    const WHAT: &str = "metric";
    const NAMES: &[(&str, Self)] = &[
        ("euclidean", Self::Euclidean),
        ("manhattan", Self::Manhattan),
        ("chebyshev", Self::Chebyshev),
    ];
}

impl Named for Scaling {
    const WHAT: &str = "scaling";
    const NAMES: &[(&str, Self)] =
        &[("robust", Self::Robust), ("range", Self::Range), ("none", Self::None)];
}

impl Named for Thinning {
    const WHAT: &str = "thinning";
    const NAMES: &[(&str, Self)] =
        &[("coverage", Self::Coverage), ("hypervolume", Self::Hypervolume)];
}

impl Named for Scalarization {
    const WHAT: &str = "scalarization";
    const NAMES: &[(&str, Self)] = &[("chebyshev", Self::Chebyshev), ("sum", Self::Sum)];
}

pub fn senses(names: &[String]) -> PyResult<Vec<Sense>> {
    names.iter().map(|name| Sense::named(name)).collect()
}

/// A scaling by name, or one scale for each objective.
pub enum Scales {
    Named(Scaling),
    Fixed(Row),
}

impl<'py> FromPyObject<'_, 'py> for Scales {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        match object.cast::<PyString>() {
            Ok(name) => Scaling::named(name.to_str()?).map(Self::Named),
            Err(_) if object.is_none() => Ok(Self::Named(Scaling::None)),
            Err(_) => object.extract().map(Self::Fixed),
        }
    }
}

/// Applies the settings that the archive's builder, `Survival` and `KCenter` have in common.
macro_rules! configure {
    ($builder:expr, $metric:expr, $scaling:expr, $keep_extremes:expr) => {{
        let builder =
            $builder.metric($crate::settings::Named::named($metric)?).keep_extremes($keep_extremes);
        match $scaling {
            $crate::settings::Scales::Named(scaling) => builder.scaling(scaling),
            $crate::settings::Scales::Fixed(scales) => builder.fixed_scales(scales),
        }
    }};
}
pub(crate) use configure;

/// A whole number that is not negative. One beyond the address space is as good as the largest.
#[derive(Clone, Copy)]
pub struct Count(pub usize);

impl<'py> FromPyObject<'_, 'py> for Count {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        let whole = object.py().import("operator")?.call_method1("index", (object,))?;
        if whole.lt(0)? {
            return Err(PyValueError::new_err(format!(
                "a count cannot be negative, as {whole} is"
            )));
        }
        Ok(Self(whole.extract().unwrap_or(usize::MAX)))
    }
}

/// `"auto"`, a number of points, or `None` for no limit.
pub struct Limit(pub MemoryLimit);

impl<'py> FromPyObject<'_, 'py> for Limit {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        match object.cast::<PyString>() {
            Ok(name) if name.to_str()? == "auto" => Ok(Self(MemoryLimit::Auto)),
            Ok(_) => Err(PyValueError::new_err(
                "the memory limit must be 'auto', a number of points or None",
            )),
            Err(_) if object.is_none() => Ok(Self(MemoryLimit::Unlimited)),
            Err(_) => object.extract().map(|Count(points)| Self(MemoryLimit::Points(points))),
        }
    }
}

impl<'py> IntoPyObject<'py> for Limit {
    type Target = PyAny;
    type Output = Bound<'py, PyAny>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        use pyo3::IntoPyObjectExt;
        match self.0 {
            MemoryLimit::Points(points) => points.into_bound_py_any(py),
            MemoryLimit::Unlimited => Ok(py.None().into_bound(py)),
            _ => "auto".into_bound_py_any(py),
        }
    }
}
