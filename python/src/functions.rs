//! Functions on finished sets. Each releases the GIL, and its indices refer to the caller's rows.

use std::collections::HashMap;

use numpy::PyArray1;
use pareto_archive::nd::{Front, KCenter, Survival, indicators};
use pareto_archive::{Scaling, Sense, Thinning};
use pyo3::prelude::*;

use crate::OrValueError;
use crate::arrays::{Row, Rows, indices};
use crate::settings::{self, Count, Named, Scales, configure};

type Names = Option<Vec<String>>;
type Indices<'py> = Bound<'py, PyArray1<isize>>;

/// The senses as given, or else all minimized. `width` is 0 if nothing tells it.
fn senses_for(rows: &Rows, names: Names, width: usize) -> PyResult<Vec<Sense>> {
    let senses =
        names.map_or(Ok(vec![Sense::Minimize; width.max(1)]), |names| settings::senses(&names))?;
    rows.check_width(senses.len())?;
    Ok(senses)
}

fn front_of(py: Python<'_>, rows: &Rows, senses: Names) -> PyResult<Front> {
    let senses = senses_for(rows, senses, rows.width)?;
    py.detach(|| Front::with_senses(rows.iter(), senses)).or_value_error()
}

/// The rising indices of the rows that no other dominates. Of equal rows, only the first.
#[pyfunction]
#[pyo3(signature = (objectives, *, senses=None))]
pub fn non_dominated(py: Python<'_>, objectives: Rows, senses: Names) -> PyResult<Indices<'_>> {
    let mut positions = front_of(py, &objectives, senses)?.positions().to_vec();
    positions.sort_unstable();
    Ok(indices(py, &positions))
}

/// Picks `k` rows that cover the non-dominated ones with a small radius, and returns a `Clustering`.
///
/// With two objectives the radius is optimal, and with more it is at most twice the optimum.
/// Distances are unscaled unless `scaling` says otherwise. The settings are a `ParetoArchive`'s.
#[pyfunction]
#[pyo3(
    signature = (objectives, k, *, senses=None, metric="euclidean", scaling=Scales::Named(Scaling::None), keep_extremes=false),
    text_signature = "(objectives, k, *, senses=None, metric='euclidean', scaling='none', keep_extremes=False)"
)]
pub fn k_center<'py>(
    py: Python<'py>,
    objectives: Rows,
    k: Count,
    senses: Names,
    metric: &str,
    scaling: Scales,
    keep_extremes: bool,
) -> PyResult<Bound<'py, PyAny>> {
    let problem = configure!(KCenter::discrete(k.0), metric, scaling, keep_extremes);
    let front = front_of(py, &objectives, senses)?;
    let clustering = py.detach(|| problem.solve(&front)).or_value_error()?;
    let labels: Vec<isize> = py.detach(|| {
        // A copy of a point on the front shares its cluster. Adding 0 makes both zeros alike.
        let key = |row: &[f64]| row.iter().map(|value| (value + 0.0).to_bits()).collect::<Vec<_>>();
        let known: HashMap<_, _> = front.points().map(key).zip(clustering.labels()).collect();
        objectives
            .iter()
            .map(|row| known.get(&key(row)).map_or(-1, |&&label| label as isize))
            .collect()
    });
    let fields = (
        indices(py, clustering.center_positions()),
        PyArray1::from_vec(py, labels),
        clustering.radius(),
        clustering.lower_bound(),
    );
    py.import("pareto_archive._types")?.call_method1("Clustering", fields)
}

/// The radius of `k_center` for 1 to `k` clusters, as far as there are non-dominated rows.
///
/// With three or more objectives, each is the least found with that many clusters or fewer.
#[pyfunction]
#[pyo3(
    signature = (objectives, k, *, senses=None, metric="euclidean", scaling=Scales::Named(Scaling::None), keep_extremes=false),
    text_signature = "(objectives, k, *, senses=None, metric='euclidean', scaling='none', keep_extremes=False)"
)]
pub fn radius_curve<'py>(
    py: Python<'py>,
    objectives: Rows,
    k: Count,
    senses: Names,
    metric: &str,
    scaling: Scales,
    keep_extremes: bool,
) -> PyResult<Bound<'py, PyArray1<f64>>> {
    let problem = configure!(KCenter::discrete(k.0), metric, scaling, keep_extremes);
    let front = front_of(py, &objectives, senses)?;
    let curve = py.detach(|| problem.radius_curve(&front)).or_value_error()?;
    Ok(PyArray1::from_iter(py, curve.iter().map(|(_, radius)| radius)))
}

fn survival_for(rows: &Rows, senses: Names) -> PyResult<Survival> {
    // With neither rows nor senses, any number of fixed scales will do.
    let is_open = senses.is_none() && rows.width == 0;
    Ok(if is_open {
        Survival::new()
    } else {
        Survival::new().senses(senses_for(rows, senses, rows.width)?)
    })
}

/// Each row's non-dominated rank: 0 if no row dominates it, and else one more than the worst rank
/// of those that do. A row with less violation dominates one with more.
#[pyfunction]
#[pyo3(signature = (objectives, *, senses=None, violations=None))]
pub fn non_dominated_ranks(
    py: Python<'_>,
    objectives: Rows,
    senses: Names,
    violations: Option<Row>,
) -> PyResult<Indices<'_>> {
    let (survival, population) =
        (survival_for(&objectives, senses)?, objectives.with_violations(violations.as_ref())?);
    Ok(indices(py, &py.detach(|| survival.non_dominated_ranks(population)).or_value_error()?))
}

/// The indices of the `n` survivors of a population, best rank first, or of all if there are fewer.
///
/// Whole ranks survive while they fit, and the next is thinned by K-center. The settings are a
/// `ParetoArchive`'s. With three or more objectives, thinning is always `"hypervolume"`.
#[pyfunction]
#[pyo3(
    signature = (objectives, n, *, senses=None, violations=None, metric="euclidean", scaling=Scales::Named(Scaling::Robust), thinning="coverage", keep_extremes=true),
    text_signature = "(objectives, n, *, senses=None, violations=None, metric='euclidean', scaling='robust', thinning='coverage', keep_extremes=True)"
)]
#[allow(clippy::too_many_arguments, reason = "they are keyword arguments")]
pub fn survivors<'py>(
    py: Python<'py>,
    objectives: Rows,
    n: Count,
    senses: Names,
    violations: Option<Row>,
    metric: &str,
    scaling: Scales,
    thinning: &str,
    keep_extremes: bool,
) -> PyResult<Indices<'py>> {
    let survival = survival_for(&objectives, senses)?.thinning(Thinning::named(thinning)?);
    let survival = configure!(survival, metric, scaling, keep_extremes);
    let population = objectives.with_violations(violations.as_ref())?;
    Ok(indices(py, &py.detach(|| survival.select(population, n.0)).or_value_error()?))
}

/// How isolated each row is within its rank: a stand-in for crowding distance in tournaments.
///
/// It is infinite for an extreme, and 0 for a later copy of a row.
#[pyfunction]
#[pyo3(
    signature = (objectives, *, senses=None, violations=None, metric="euclidean", scaling=Scales::Named(Scaling::Robust)),
    text_signature = "(objectives, *, senses=None, violations=None, metric='euclidean', scaling='robust')"
)]
pub fn sparseness<'py>(
    py: Python<'py>,
    objectives: Rows,
    senses: Names,
    violations: Option<Row>,
    metric: &str,
    scaling: Scales,
) -> PyResult<Bound<'py, PyArray1<f64>>> {
    let survival = configure!(survival_for(&objectives, senses)?, metric, scaling, true);
    let population = objectives.with_violations(violations.as_ref())?;
    Ok(PyArray1::from_vec(py, py.detach(|| survival.sparseness(population)).or_value_error()?))
}

/// The volume that the rows dominate, up to the `reference` point. More is better.
///
/// It is exact, so beyond three objectives its time grows exponentially with their number.
#[pyfunction]
#[pyo3(signature = (objectives, reference, *, senses=None))]
pub fn hypervolume(
    py: Python<'_>,
    objectives: Rows,
    reference: Row,
    senses: Names,
) -> PyResult<f64> {
    let senses = senses_for(&objectives, senses, reference.0.len())?;
    py.detach(|| indicators::hypervolume(objectives.iter(), reference, senses)).or_value_error()
}

/// Defines a function that compares rows with a reference set, by the crate's of the same name.
macro_rules! against_reference {
    ($(#[$doc:meta])* $name:ident -> $result:ty) => {
        $(#[$doc])*
        #[pyfunction]
        #[pyo3(signature = (objectives, reference, *, senses=None))]
        pub fn $name(py: Python<'_>, objectives: Rows, reference: Rows, senses: Names) -> PyResult<$result> {
            let width = if reference.width > 0 { reference.width } else { objectives.width };
            let senses = senses_for(&objectives, senses, width)?;
            py.detach(|| indicators::$name(objectives.iter(), reference.iter(), senses)).or_value_error()
        }
    };
}

against_reference! {
    /// The mean Euclidean distance from a `reference` row to the nearest row. Less is better.
    igd -> f64
}

against_reference! {
    /// As `igd`, counting only the objectives in which a row is worse. Less is better.
    igd_plus -> f64
}

against_reference! {
    /// The greatest Euclidean distance from a `reference` row to the nearest row. Less is better.
    covering_radius -> f64
}

against_reference! {
    /// How much every objective of the rows must improve for them to match all of `reference`.
    additive_epsilon -> f64
}

against_reference! {
    /// How many rows are dominated by some row of `reference`.
    dominated_count -> usize
}
