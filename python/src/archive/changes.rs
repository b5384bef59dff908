//! Changes to many members at once: joins, limits, `retain` and `clear`.

use std::collections::HashSet;

use pareto_archive::{Rejected, nd};
use pyo3::prelude::*;

use super::state::Archive;
use super::{ParetoArchive, read_capacity};
use crate::error::{OrValueError, located};
use crate::input::Any;
use crate::item::{Item, Member};
use crate::settings::read_memory_limit;

type Join = fn(&mut Archive, Archive) -> Result<Vec<nd::Member<Item>>, Rejected<Archive>>;

impl ParetoArchive {
    fn join(&self, py: Python<'_>, other: &Self, join: Join) -> PyResult<Vec<Member>> {
        let other = other.state(py)?;
        let Some(width) = other.width() else { return Ok(Vec::new()) };
        let labels = other.labels().cloned();
        let copy = other.archive().clone();
        drop(other);

        // It holds the copy unless that is joined, so that its items are dropped with the GIL.
        let mut unjoined = Some(copy);
        let removed = self.0.run_to_end(py, |state| {
            state.check_labels("other", labels.as_ref())?;
            state.offer(width, labels.as_ref(), |archive| {
                let copy = unjoined.take().expect("a change is made at most once");
                let joined = join(archive, copy).map_err(|rejected| {
                    let error = rejected.error();
                    unjoined = Some(rejected.into_inner());
                    error
                });
                joined.or_value_error()
            })
        })??;
        Ok(Member::all(removed))
    }
}

/// What tells a member from all others: its objectives, and the address of its item.
fn identity(member: &nd::Member<Item>) -> (Vec<u64>, Option<usize>) {
    let bits = member.objectives().iter().map(|value| value.to_bits()).collect();
    let address = member.item().0.as_ref().map(|item| item.as_ptr().addr());
    (bits, address)
}

#[pymethods]
impl ParetoArchive {
    /// Join a copy of another archive into this one, and keep it as full as possible.
    ///
    /// A member is dropped as dominated only if another member dominates it. A remembered point
    /// that dominates a member who stays is forgotten. This archive's settings apply.
    ///
    /// Parameters
    /// ----------
    /// other : ParetoArchive
    ///     An archive with the same senses and resolution, such as an island's. It does not change.
    ///
    /// Returns
    /// -------
    /// list of Member
    ///     The members of both archives that are not kept.
    ///
    /// Examples
    /// --------
    /// >>> archive, island = pa.ParetoArchive(100), pa.ParetoArchive(100)
    /// >>> archive.extend([[1, 4], [3, 3]], "ab")
    /// >>> island.extend([[2, 2]], "c")
    /// >>> archive.pool(island)
    /// [Member(objectives=(3.0, 3.0), item='b')]
    fn pool(&self, py: Python<'_>, other: &Self) -> PyResult<Vec<Member>> {
        self.join(py, other, Archive::pool)
    }

    /// Join a copy of another archive into this one, and keep nothing that either saw dominated.
    ///
    /// Unlike `pool`, it also drops each member that a remembered point dominates, so it may leave
    /// far fewer members, or none.
    ///
    /// Parameters
    /// ----------
    /// other : ParetoArchive
    ///     An archive with the same senses and resolution. It does not change.
    ///
    /// Returns
    /// -------
    /// list of Member
    ///     The members of both archives that are not kept.
    ///
    /// Examples
    /// --------
    /// >>> archive, island = pa.ParetoArchive(100), pa.ParetoArchive(2)
    /// >>> archive.extend([[3, 3]], "a")
    /// >>> island.extend([[0, 9], [2, 2], [9, 0]], "bcd")  # It evicts and remembers [2, 2].
    /// >>> archive.merge(island)
    /// [Member(objectives=(3.0, 3.0), item='a')]
    fn merge(&self, py: Python<'_>, other: &Self) -> PyResult<Vec<Member>> {
        self.join(py, other, Archive::merge)
    }

    /// Keep only the members that pass a test.
    ///
    /// The others are forgotten, not remembered, so what only they dominated can get in again.
    ///
    /// Parameters
    /// ----------
    /// keep : callable
    ///     It is called with each `Member`, and returns whether that member stays.
    ///
    /// Returns
    /// -------
    /// list of Member
    ///     The members that were dropped.
    ///
    /// Examples
    /// --------
    /// >>> archive = pa.ParetoArchive(100)
    /// >>> archive.extend([[1, 4], [2, 2]], ["sound", "faulty"])
    /// >>> archive.retain(lambda member: member.item != "faulty")
    /// [Member(objectives=(2.0, 2.0), item='faulty')]
    fn retain(&self, py: Python<'_>, keep: &Any<'_>) -> PyResult<Vec<Member>> {
        // `keep` may change the archive, so those that fail are then found again by identity.
        let members = self.members(py)?;
        let mut failed = HashSet::new();
        for member in &members {
            if !keep.call1((member.clone(),))?.is_truthy()? {
                failed.insert(identity(&member.0));
            }
        }
        let removed = self.0.run_to_end(py, |state| {
            state.archive_mut().retain(|member| !failed.contains(&identity(member)))
        })?;
        Ok(Member::all(removed))
    }

    /// Change the capacity.
    ///
    /// Parameters
    /// ----------
    /// capacity : int or None
    ///     The greatest number of members, or None for no bound.
    ///
    /// Returns
    /// -------
    /// list of Member
    ///     The members that no longer fit. Their objectives are remembered.
    ///
    /// Examples
    /// --------
    /// >>> archive = pa.ParetoArchive()
    /// >>> archive.extend([[0, 9], [2, 2], [9, 0]], "abc")
    /// >>> archive.set_capacity(2)
    /// [Member(objectives=(2.0, 2.0), item='b')]
    fn set_capacity(&self, py: Python<'_>, capacity: Option<&Any<'_>>) -> PyResult<Vec<Member>> {
        let Some(capacity) = read_capacity(capacity)? else {
            self.state(py)?.archive_mut().set_unbounded();
            return Ok(Vec::new());
        };
        let removed = self.0.run_to_end(py, |state| state.archive_mut().set_capacity(capacity))?;
        removed.map(Member::all).or_value_error()
    }

    /// Change the limit on remembered points.
    ///
    /// Parameters
    /// ----------
    /// memory_limit : "auto", int or None
    ///     The greatest number of remembered points, or None for no limit.
    ///
    /// Examples
    /// --------
    /// >>> archive = pa.ParetoArchive(100)
    /// >>> archive.set_memory_limit(50_000)
    /// >>> archive.memory_limit
    /// 50000
    fn set_memory_limit(&self, py: Python<'_>, memory_limit: &Any<'_>) -> PyResult<()> {
        let limit =
            read_memory_limit(memory_limit).map_err(|error| located(py, "memory_limit", error))?;
        self.0.run_to_end(py, |state| state.archive_mut().set_memory_limit(limit))
    }

    /// Drop the members and forget every offer.
    ///
    /// The settings stay, and so do the number of objectives and their labels.
    ///
    /// Examples
    /// --------
    /// >>> archive = pa.ParetoArchive(100)
    /// >>> archive.extend([[1, 4], [2, 2]])
    /// >>> archive.clear()
    /// >>> len(archive), archive.senses
    /// (0, ['min', 'min'])
    pub(super) fn clear(&self, py: Python<'_>) -> PyResult<()> {
        let mut state = self.state(py)?;
        let archive = state.archive_mut();
        let items: Vec<Item> = archive.items_mut().map(std::mem::take).collect();
        archive.clear();
        drop(state);
        drop(items);
        Ok(())
    }
}
