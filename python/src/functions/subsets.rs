//! A few rows that stand for the front of a finished set.

use std::collections::HashMap;

use numpy::PyArray1;
use pareto_archive::nd::{Clustering, Front};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use super::{Indices, Input, THINNING_KEYWORDS, to_indices};
use crate::docs::parameter;
use crate::error::OrValueError;
use crate::input::{Any, Rows, read_positive_count};
use crate::interrupt;
use crate::settings::Settings;

const K_CENTER_KEYWORDS: &[&str] =
    &["senses", "violations", "skip_failed", "metric", "scaling", "keep_extremes"];

/// The label of a row that is in no cluster.
const NO_CLUSTER: isize = -1;

/// Pick `k` non-dominated rows that stand for the whole front.
///
/// They are the rows that an unbounded `ParetoArchive` with the same settings would give as its
/// `representatives`. The objectives are scaled by default, so their units do not matter.
///
/// Parameters
/// ----------
#[doc = parameter!(objectives)]
/// k : int
///     How many rows to pick. If the front has no more distinct rows, all of them are picked.
#[doc = parameter!(senses)]
#[doc = parameter!(violations)]
#[doc = parameter!(skip_failed)]
#[doc = parameter!(metric)]
#[doc = parameter!(scaling = "robust")]
#[doc = parameter!(thinning)]
#[doc = parameter!(thinning_reference)]
#[doc = parameter!(max_trade_off)]
#[doc = parameter!(keep_extremes = "True")]
///
/// Returns
/// -------
/// ndarray of int
///     Indices of rows. With two objectives they are sorted by the first, best first.
///
/// See Also
/// --------
/// k_center : Also gives each row's cluster and the radius.
///
/// Examples
/// --------
/// >>> cost_and_quality = [[100, 0.1], [900, 0.9], [150, 0.2], [450, 0.6], [500, 0.3]]
/// >>> pa.representatives(cost_and_quality, 3, senses=["min", "max"]).tolist()
/// [0, 3, 1]
#[pyfunction]
#[pyo3(
    signature = (objectives, k, **keywords),
    text_signature = "(objectives, k, *, senses=None, violations=None, skip_failed=False, metric='euclidean', scaling='robust', thinning='coverage', reference=None, max_trade_off=None, keep_extremes=True)"
)]
pub fn representatives<'py>(
    objectives: &Any<'py>,
    k: &Any<'py>,
    keywords: Option<&Bound<'py, PyDict>>,
) -> PyResult<Indices<'py>> {
    let py = objectives.py();
    let k = read_positive_count("k", k)?;
    let mut input = Input::read(
        "representatives",
        &[THINNING_KEYWORDS, &["max_trade_off"]].concat(),
        Settings::for_archive(),
        objectives,
        keywords,
    )?;
    let positions = interrupt::run(py, input.steps(), move |stop| -> PyResult<_> {
        let mut archive = input.settings.archive(None, Some(&input.senses()))?;
        // With two objectives the order of the offers changes nothing, and a sorted front's is the
        // fastest. With more, it decides the order of the members, and so the choice among them.
        let offered = match input.width() {
            Some(2) => input.front()?.positions().to_vec(),
            _ => (0..input.rows.len()).collect(),
        };
        for index in offered {
            if stop.is_requested() {
                return Ok(Vec::new());
            }
            let evaluation = input.rows.evaluation(index);
            archive.insert(evaluation, input.rows.position(index)).or_value_error()?;
        }
        let chosen = archive.representatives(k).or_value_error()?;
        Ok(chosen.into_iter().map(|member| *member.item()).collect())
    })??;
    Ok(to_indices(py, positions))
}

/// Split the non-dominated rows into `k` clusters, each within a small radius of one of its rows.
///
/// With two objectives the radius is optimal [1]_, and with more it is at most twice the optimum.
/// Distances are unscaled by default, so the objective with the largest numbers decides. To pick a
/// few rows when the objectives have different units, use `representatives`.
///
/// Parameters
/// ----------
#[doc = parameter!(objectives)]
/// k : int
///     The number of clusters. There are fewer if the front has fewer distinct rows.
#[doc = parameter!(senses)]
#[doc = parameter!(violations)]
#[doc = parameter!(skip_failed)]
#[doc = parameter!(metric)]
#[doc = parameter!(scaling = "none")]
#[doc = parameter!(keep_extremes = "False")]
///
/// Returns
/// -------
/// Clustering
///     The centers and each row's cluster. The radius and its lower bound are in scaled units,
///     which by default are the objectives' own.
///
/// References
/// ----------
/// .. [1] N. Dupin, F. Nielsen and E.-G. Talbi, "Planar p-center problems are solvable in
///    polynomial time when clustering a Pareto Front".
///
/// Examples
/// --------
/// >>> rows = [[0, 9], [1, 8], [2, 7], [9, 0], [9, 9]]
/// >>> clustering = pa.k_center(rows, 2, metric="chebyshev")
/// >>> clustering.indices.tolist(), clustering.labels.tolist(), clustering.radius
/// ([1, 3], [0, 0, 0, 1, -1], 1.0)
#[pyfunction]
#[pyo3(
    signature = (objectives, k, **keywords),
    text_signature = "(objectives, k, *, senses=None, violations=None, skip_failed=False, metric='euclidean', scaling='none', keep_extremes=False)"
)]
pub fn k_center<'py>(
    objectives: &Any<'py>,
    k: &Any<'py>,
    keywords: Option<&Bound<'py, PyDict>>,
) -> PyResult<Any<'py>> {
    let py = objectives.py();
    let k = read_positive_count("k", k)?;
    let mut input =
        Input::read("k_center", K_CENTER_KEYWORDS, Settings::for_k_center(), objectives, keywords)?;
    let (clustering, centers, labels) =
        interrupt::run(py, input.steps(), move |_| -> PyResult<_> {
            let front = input.front()?;
            let clustering = input.settings.k_center(k).solve(&front).or_value_error()?;
            let centers = input.positions(clustering.center_positions().to_vec());
            let labels = labels_by_position(&input.rows, &front, &clustering);
            Ok((clustering, centers, labels))
        })??;
    let fields = (
        to_indices(py, centers),
        PyArray1::from_vec(py, labels),
        clustering.radius(),
        clustering.lower_bound(),
    );
    py.import("pareto_archive._types")?.call_method1("Clustering", fields)
}

/// A copy of a point on the front shares its cluster, so rows are looked up by value.
fn labels_by_position(rows: &Rows, front: &Front, clustering: &Clustering) -> Vec<isize> {
    // Adding 0 turns -0 into 0, which has other bits.
    let key =
        |row: &[f64]| -> Vec<u64> { row.iter().map(|value| (value + 0.0).to_bits()).collect() };
    let label_of: HashMap<_, _> = front.points().map(key).zip(clustering.labels()).collect();
    let labels = rows.iter().map(|row| match label_of.get(&key(row)) {
        Some(&&label) => label as isize,
        None => NO_CLUSTER,
    });
    rows.by_position(labels, NO_CLUSTER)
}

/// Compute the radius of `k_center` for each number of clusters up to `k`, to help choose one.
///
/// Parameters
/// ----------
#[doc = parameter!(objectives)]
/// k : int
///     The greatest number of clusters. The curve ends sooner if the front has fewer rows.
#[doc = parameter!(senses)]
#[doc = parameter!(violations)]
#[doc = parameter!(skip_failed)]
#[doc = parameter!(metric)]
#[doc = parameter!(scaling = "none")]
#[doc = parameter!(keep_extremes = "False")]
///
/// Returns
/// -------
/// ndarray of float
///     The radii for 1, 2 and more clusters, in scaled units. With three or more objectives, each
///     is the least that was found with that many clusters or fewer.
///
/// Examples
/// --------
/// >>> pa.radius_curve([[0, 9], [1, 8], [2, 7], [9, 0]], 3, metric="chebyshev").tolist()
/// [7.0, 1.0, 1.0]
#[pyfunction]
#[pyo3(
    signature = (objectives, k, **keywords),
    text_signature = "(objectives, k, *, senses=None, violations=None, skip_failed=False, metric='euclidean', scaling='none', keep_extremes=False)"
)]
pub fn radius_curve<'py>(
    objectives: &Any<'py>,
    k: &Any<'py>,
    keywords: Option<&Bound<'py, PyDict>>,
) -> PyResult<Bound<'py, PyArray1<f64>>> {
    let py = objectives.py();
    let k = read_positive_count("k", k)?;
    let defaults = Settings::for_k_center();
    let mut input = Input::read("radius_curve", K_CENTER_KEYWORDS, defaults, objectives, keywords)?;
    let curve = interrupt::run(py, input.steps().times(k), move |_| {
        let front = input.front()?;
        input.settings.k_center(k).radius_curve(&front).or_value_error()
    })??;
    Ok(PyArray1::from_iter(py, curve.iter().map(|(_, radius)| radius)))
}
