//! The archive as a Python class. `lock.rs` has the rule that every method follows.

use std::collections::HashSet;

use numpy::{PyArray1, PyArray2, PyArrayMethods};
use pareto_archive::{MemoryLimit, Rejected, Scalarization, Scaling, Thinning, UniformFn, nd};
use pyo3::exceptions::{PyIndexError, PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyIterator, PyList, PyTuple, PyType};
use pyo3::{PyTraverseError, PyVisit};

use crate::OrValueError;
use crate::arrays::{Row, Rows};
use crate::item::{Item, Member};
use crate::lock::Lock;
use crate::settings::{self, Count, Limit, Named, Scales, configure};

type Inner = nd::ParetoArchive<Item>;
type Join = fn(&mut Inner, Inner) -> Result<Vec<nd::Member<Item>>, Rejected<Inner>>;
type Floats<'py> = Bound<'py, PyArray1<f64>>;

/// What a pickle holds: a checkpoint in postcard, which has its own version, and the items.
type State<'py> = (Bound<'py, PyBytes>, Vec<Option<Py<PyAny>>>);

/// The best trade-offs among all the solutions offered so far, thinned to a capacity.
///
/// No member is dominated by any earlier offer, even one that was evicted long ago: the archive
/// remembers evicted points, and keeps the members that cover them all best. Items are any
/// objects, and are stored, not copied. It may be shared between threads.
///
/// Args:
///     capacity: The most members, or None for no bound.
///     senses: "min" or "max" for each objective. By default all are minimized, and the first
///         offer fixes their number.
///     metric: "euclidean", "manhattan" or "chebyshev".
///     scaling: What each objective is divided by: "robust" (its range without far outliers),
///         "range", "none", or one number for each.
///     thinning: What to aim for when full: "coverage" or "hypervolume".
///     keep_extremes: Whether the best value of each objective always stays.
///     memory_limit: The most remembered points: "auto", a number, or None for no limit.
///
/// Bad input raises ValueError or TypeError, and leaves the archive unchanged.
#[pyclass(module = "pareto_archive", frozen, sequence, weakref)]
pub struct ParetoArchive(Lock<Inner>);

impl ParetoArchive {
    fn join(&self, py: Python<'_>, other: &Self, join: Join) -> PyResult<Vec<Member>> {
        let other = other.0.get(py).clone();
        let removed = self.0.detached(py, |archive| join(archive, other));
        removed.map(Member::all).map_err(Into::into).or_value_error()
    }

    /// Chooses members without the GIL, and copies them with it.
    fn choose(
        &self,
        py: Python<'_>,
        choose: impl FnOnce(&Inner) -> Result<Vec<&nd::Member<Item>>, pareto_archive::Error> + Send,
    ) -> PyResult<Vec<Member>> {
        let archive = &*self.0.get(py);
        py.detach(|| choose(archive)).map(Member::copies).or_value_error()
    }

    fn members(&self, py: Python<'_>) -> Vec<Member> {
        Member::copies(self.0.get(py).iter())
    }
}

fn items_for(rows: &Rows, items: Option<&Bound<'_, PyAny>>) -> PyResult<Vec<Item>> {
    let Some(items) = items else { return Ok(Vec::new()) };
    if items.hasattr("columns")? {
        return Err(PyTypeError::new_err(
            "a table iterates over its columns; pass its index, or its rows in a list",
        ));
    }
    // One too many is enough to tell, should there be no end of them.
    let taken = items.try_iter()?.take(rows.len() + 1).map(|item| Ok(Item(Some(item?.unbind()))));
    let taken: Vec<Item> = taken.collect::<PyResult<_>>()?;
    let found = if taken.len() > rows.len() {
        items.len().unwrap_or(0).max(taken.len())
    } else {
        taken.len()
    };
    rows.check_len("items", found)?;
    Ok(taken)
}

#[pymethods]
impl ParetoArchive {
    #[new]
    #[pyo3(
        signature = (capacity=None, *, senses=None, metric="euclidean", scaling=Scales::Named(Scaling::Robust), thinning="coverage", keep_extremes=true, memory_limit=Limit(MemoryLimit::Auto)),
        text_signature = "(capacity=None, *, senses=None, metric='euclidean', scaling='robust', thinning='coverage', keep_extremes=True, memory_limit='auto')"
    )]
    fn new(
        capacity: Option<Count>,
        senses: Option<Vec<String>>,
        metric: &str,
        scaling: Scales,
        thinning: &str,
        keep_extremes: bool,
        memory_limit: Limit,
    ) -> PyResult<Self> {
        let mut builder =
            Inner::builder().thinning(Thinning::named(thinning)?).memory_limit(memory_limit.0);
        if let Some(Count(capacity)) = capacity {
            builder = builder.capacity(capacity);
        }
        if let Some(names) = senses {
            builder = builder.senses(settings::senses(&names)?);
        }
        Ok(Self(Lock::new(
            configure!(builder, metric, scaling, keep_extremes).build().or_value_error()?,
        )))
    }

    /// Offers a solution, and returns whether it is now a member.
    ///
    /// `violation` is by how much it breaks its constraints; 0 or less is feasible. Less violation
    /// dominates more, whatever the objectives.
    #[pyo3(signature = (objectives, item=None, *, violation=0.0))]
    fn insert(
        &self,
        py: Python<'_>,
        objectives: Row,
        item: Option<Py<PyAny>>,
        violation: f64,
    ) -> PyResult<bool> {
        let outcome =
            self.0.get(py).insert(nd::Evaluation::constrained(&objectives, violation), Item(item));
        outcome.map(|outcome| outcome.is_kept()).map_err(Into::into).or_value_error()
    }

    /// The same as one `insert` for each row, but all or nothing.
    ///
    /// `items` and `violations`, if given, have one entry for each row.
    #[pyo3(signature = (objectives, items=None, *, violations=None))]
    fn extend(
        &self,
        py: Python<'_>,
        objectives: Rows,
        items: Option<&Bound<'_, PyAny>>,
        violations: Option<Row>,
    ) -> PyResult<()> {
        let (mut items, offers) =
            (items_for(&objectives, items)?, objectives.with_violations(violations.as_ref())?);
        let mut removed = Vec::new();
        self.0.detached(py, |archive| {
            objectives.check_width(archive.senses().len())?;
            // The rows are alike, so only the first can be refused.
            for (row, offer) in offers.enumerate() {
                let item = || items.get_mut(row).map(std::mem::take).unwrap_or_default();
                let outcome = archive.insert_with(offer, item).or_value_error()?;
                if outcome.is_kept() {
                    removed.extend(outcome.into_items().filter_map(|item| item.0));
                }
            }
            Ok(())
        })
    }

    /// Joins a copy of an island into this archive, and returns the members of both that go.
    ///
    /// Members are judged by members only, so the result is as full as it can be. A remembered
    /// point that dominates a member who stays is forgotten. This archive's settings apply.
    fn pool(&self, py: Python<'_>, other: &Self) -> PyResult<Vec<Member>> {
        self.join(py, other, Inner::pool)
    }

    /// As `pool`, but strict: the result holds nothing that either archive saw dominated, and may
    /// have far fewer members.
    fn merge(&self, py: Python<'_>, other: &Self) -> PyResult<Vec<Member>> {
        self.join(py, other, Inner::merge)
    }

    /// Keeps the members for which `keep(member)` is true, and returns the rest.
    ///
    /// Those are forgotten, not remembered, so what only they dominated can get in again.
    fn retain(&self, py: Python<'_>, keep: &Bound<'_, PyAny>) -> PyResult<Vec<Member>> {
        // `keep` may change the archive, so those that fail are then found again by identity.
        let identity = |member: &nd::Member<Item>| {
            let bits: Vec<u64> = member.objectives().iter().map(|value| value.to_bits()).collect();
            (bits, member.item().0.as_ref().map(|item| item.as_ptr().addr()))
        };
        let (members, mut failed) = (self.members(py), HashSet::new());
        for member in &members {
            if !keep.call1((member.clone(),))?.is_truthy()? {
                failed.insert(identity(&member.0));
            }
        }
        Ok(Member::all(
            self.0.detached(py, |archive| {
                archive.retain(|member| !failed.contains(&identity(member)))
            }),
        ))
    }

    /// Changes the capacity, or lifts it with None, and returns the members that no longer fit.
    fn set_capacity(&self, py: Python<'_>, capacity: Option<Count>) -> PyResult<Vec<Member>> {
        let removed = self.0.detached(py, |archive| match capacity {
            Some(Count(capacity)) => archive.set_capacity(capacity),
            None => {
                archive.set_unbounded();
                Ok(Vec::new())
            }
        });
        removed.map(Member::all).or_value_error()
    }

    /// Changes the limit on remembered points.
    fn set_memory_limit(&self, py: Python<'_>, memory_limit: Limit) {
        self.0.detached(py, |archive| archive.set_memory_limit(memory_limit.0));
    }

    /// Drops the members and forgets every offer. The settings and the number of objectives stay.
    fn clear(&self, py: Python<'_>) {
        let mut archive = self.0.get(py);
        let items: Vec<Item> = archive.items_mut().map(std::mem::take).collect();
        archive.clear();
        drop(archive);
        drop(items);
    }

    /// The members' objectives, one row each. With two they are sorted by the first, best first.
    #[getter]
    fn objectives<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyArray2<f64>>> {
        let archive = self.0.get(py);
        let values: Vec<f64> =
            archive.iter().flat_map(|member| member.objectives()).copied().collect();
        let shape = [archive.len(), archive.senses().len()];
        drop(archive);
        PyArray1::from_vec(py, values).reshape(shape)
    }

    /// The members' items, in the same order. Assign a list as long to replace them.
    #[getter]
    fn items(&self, py: Python<'_>) -> Vec<Option<Py<PyAny>>> {
        self.0.get(py).iter().map(|member| member.item().clone().0).collect()
    }

    #[setter]
    fn set_items(&self, py: Python<'_>, mut items: Vec<Option<Py<PyAny>>>) -> PyResult<()> {
        let mut archive = self.0.get(py);
        if items.len() != archive.len() {
            return Err(PyValueError::new_err(format!(
                "there are {} items for {} members",
                items.len(),
                archive.len()
            )));
        }
        archive.items_mut().zip(&mut items).for_each(|(old, new)| std::mem::swap(&mut old.0, new));
        Ok(())
    }

    /// The most members, or None.
    #[getter]
    fn capacity(&self, py: Python<'_>) -> Option<usize> {
        self.0.get(py).capacity()
    }

    /// "min" or "max" for each objective. Empty until their number is fixed.
    #[getter]
    fn senses(&self, py: Python<'_>) -> Vec<&'static str> {
        self.0.get(py).senses().iter().map(|sense| sense.name()).collect()
    }

    /// "auto", the most remembered points, or None.
    #[getter]
    fn memory_limit(&self, py: Python<'_>) -> Limit {
        Limit(self.0.get(py).memory_limit())
    }

    /// The number of remembered points.
    #[getter]
    fn remembered(&self, py: Python<'_>) -> usize {
        self.0.get(py).remembered_len()
    }

    /// Whether the memory limit has not yet merged or forgotten anything.
    #[getter]
    fn is_exact(&self, py: Python<'_>) -> bool {
        self.0.get(py).is_exact()
    }

    /// Whether a feasible solution has been offered, so that all members are feasible.
    #[getter]
    fn is_feasible(&self, py: Python<'_>) -> bool {
        self.0.get(py).is_feasible()
    }

    /// The least violation offered so far, which all members share, or None before any offer.
    #[getter]
    fn violation(&self, py: Python<'_>) -> Option<f64> {
        self.0.get(py).violation()
    }

    /// How many offers have come since one last added a point to the front.
    #[getter]
    fn offers_since_advance(&self, py: Python<'_>) -> u64 {
        self.0.get(py).offers_since_advance()
    }

    /// The best value of each objective on the front, or None before any offer.
    #[getter]
    fn ideal<'py>(&self, py: Python<'py>) -> Option<Floats<'py>> {
        let ideal = self.0.get(py).ideal();
        ideal.map(|point| PyArray1::from_vec(py, point))
    }

    /// The worst value of each objective on the front, or None before any offer.
    #[getter]
    fn nadir<'py>(&self, py: Python<'py>) -> Option<Floats<'py>> {
        let nadir = self.0.get(py).nadir();
        nadir.map(|point| PyArray1::from_vec(py, point))
    }

    /// The `k` members that stand for the front best, or all if there are no more.
    fn representatives(&self, py: Python<'_>, k: Count) -> PyResult<Vec<Member>> {
        self.choose(py, |archive| archive.representatives(k.0))
    }

    /// The member nearest to a point, in the archive's metric and scaling, or None if it is empty.
    fn nearest(&self, py: Python<'_>, objectives: Row) -> PyResult<Option<Member>> {
        Ok(self.choose(py, |archive| archive.nearest(objectives).map(Vec::from_iter))?.pop())
    }

    /// The member with the best weighted score, or None if the archive is empty.
    ///
    /// Each objective counts as its scaled distance from the ideal point. The score is the greatest
    /// of the weighted distances ("chebyshev") or their "sum".
    #[pyo3(signature = (weights, scalarization="chebyshev"))]
    fn best_for_weights(
        &self,
        py: Python<'_>,
        weights: Row,
        scalarization: &str,
    ) -> PyResult<Option<Member>> {
        let how = Scalarization::named(scalarization)?;
        Ok(self
            .choose(py, |archive| archive.best_for_weights(weights, how).map(Vec::from_iter))?
            .pop())
    }

    /// Draws `n` members to lead a swarm or to breed, or none if the archive is empty.
    ///
    /// Each is any member, or with `sparse` the more isolated of two. With `clusters`, the members
    /// are split into that many, and draw `i` is from cluster `i % clusters`. `seed` is whatever
    /// `numpy.random.default_rng` takes, such as a number or your generator.
    #[pyo3(signature = (n, *, seed=None, sparse=false, clusters=None))]
    fn leaders(
        &self,
        py: Python<'_>,
        n: Count,
        seed: Option<&Bound<'_, PyAny>>,
        sparse: bool,
        clusters: Option<Count>,
    ) -> PyResult<Vec<Member>> {
        if sparse && clusters.is_some() {
            return Err(PyValueError::new_err(
                "leaders are drawn by sparseness or by cluster, not both",
            ));
        }
        let generator = py.import("numpy.random")?.call_method1("default_rng", (seed,))?;
        let Row(uniforms) =
            generator.call_method1("random", (n.0.saturating_mul(2),))?.extract()?;
        self.choose(py, |archive| {
            let (selector, mut uniforms) =
                (archive.selector(clusters.map_or(1, |count| count.0))?, uniforms.into_iter());
            let source = &mut UniformFn::new(|| uniforms.next().unwrap_or(0.0));
            let draw = |index| {
                if sparse { selector.sparse(source) } else { selector.in_cluster(index, source) }
            };
            Ok((0..n.0).filter_map(draw).collect())
        })
    }

    /// Whether the front dominates a solution.
    #[pyo3(signature = (objectives, *, violation=0.0))]
    fn dominates(&self, py: Python<'_>, objectives: Row, violation: f64) -> PyResult<bool> {
        self.0
            .get(py)
            .dominates(nd::Evaluation::constrained(objectives, violation))
            .or_value_error()
    }

    /// The greatest scaled distance from a point of the front to its nearest member.
    fn covering_radius(&self, py: Python<'_>) -> f64 {
        self.0.detached(py, |archive| archive.covering_radius())
    }

    /// The volume that the members dominate, up to the `reference` point.
    fn hypervolume(&self, py: Python<'_>, reference: Row) -> PyResult<f64> {
        self.0.detached(py, |archive| archive.hypervolume(reference)).or_value_error()
    }

    /// The hypervolume that each member alone dominates.
    fn hypervolume_contributions<'py>(
        &self,
        py: Python<'py>,
        reference: Row,
    ) -> PyResult<Floats<'py>> {
        let volumes = self.0.detached(py, |archive| archive.hypervolume_contributions(reference));
        Ok(PyArray1::from_vec(py, volumes.or_value_error()?))
    }

    /// The hypervolume that a point would add to the members'.
    fn hypervolume_improvement(
        &self,
        py: Python<'_>,
        objectives: Row,
        reference: Row,
    ) -> PyResult<f64> {
        self.0
            .detached(py, |archive| archive.hypervolume_improvement(objectives, reference))
            .or_value_error()
    }

    fn __len__(&self, py: Python<'_>) -> usize {
        self.0.get(py).len()
    }

    fn __getitem__(&self, py: Python<'_>, index: isize) -> PyResult<Member> {
        let archive = self.0.get(py);
        let rank = usize::try_from(index).ok().or(archive.len().checked_add_signed(index));
        let member = rank.and_then(|rank| archive.get(rank)).cloned();
        member.map(Member).ok_or_else(|| PyIndexError::new_err("there is no such member"))
    }

    /// Iterates over the members as they are now.
    fn __iter__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyIterator>> {
        PyList::new(py, self.members(py))?.try_iter()
    }

    fn __repr__(&self, py: Python<'_>) -> String {
        let (senses, archive) = (self.senses(py).join(", "), self.0.get(py));
        let capacity =
            archive.capacity().map_or("unbounded".into(), |most| format!("capacity {most}"));
        let infeasible = archive
            .violation()
            .filter(|&least| least > 0.0)
            .map(|least| format!(", violation {least}"));
        let (members, remembered) = (archive.len(), archive.remembered_len());
        format!(
            "<ParetoArchive: {members} members, {capacity}, {remembered} remembered, senses [{senses}]{}>",
            infeasible.unwrap_or_default()
        )
    }

    /// The state comes after the object, so that an item may refer to its archive.
    fn __reduce__<'py>(
        this: &Bound<'py, Self>,
    ) -> PyResult<(Bound<'py, PyType>, Bound<'py, PyTuple>, State<'py>)> {
        let (py, archive) = (this.py(), this.get().0.get(this.py()));
        let inner = &*archive;
        let checkpoint = py
            .detach(|| postcard::to_stdvec(inner))
            .map_err(|error| PyValueError::new_err(error.to_string()))?;
        let items = archive.iter().map(|member| member.item().clone().0).collect();
        drop(archive);
        Ok((this.get_type(), PyTuple::empty(py), (PyBytes::new(py, &checkpoint), items)))
    }

    fn __setstate__(&self, py: Python<'_>, state: State<'_>) -> PyResult<()> {
        let (checkpoint, items) = (state.0.as_bytes(), state.1);
        let loaded = py.detach(|| postcard::from_bytes::<Inner>(checkpoint)).ok();
        let Some(mut archive) = loaded.filter(|archive| archive.len() == items.len()) else {
            return Err(PyValueError::new_err(
                "the pickled archive is damaged, or from a newer release",
            ));
        };
        archive.items_mut().zip(items).for_each(|(place, item)| *place = Item(item));
        std::mem::swap(&mut *self.0.get(py), &mut archive);
        Ok(())
    }

    /// While another thread holds the lock, the items count as in use.
    fn __traverse__(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        let Some(archive) = self.0.try_get() else { return Ok(()) };
        archive.iter().try_for_each(|member| visit.call(&member.item().0))
    }

    fn __clear__(&self, py: Python<'_>) {
        self.clear(py);
    }
}
