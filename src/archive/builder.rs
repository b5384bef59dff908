//! An archive's settings.

use std::fmt;
use std::marker::PhantomData;

use super::ParetoArchive;
use crate::space::{Point, Ruler, Signs};
use crate::{Error, Metric, Scaling, Sense};

/// How many remembered points an archive may hold. Allow about 100 bytes for each.
///
/// Past the limit, neighboring remembered points merge into their best corner. No dominated offer
/// ever gets in, and none that dominates a member is ever refused. The price: a non-dominated offer
/// very near a corner may be refused as dominated, and radii become approximate.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum MemoryLimit {
    /// 64 for each unit of capacity, and at least 4,096.
    #[default]
    Auto,
    /// This many. Each gap between members needs one, so the least limit in force is the capacity
    /// plus 1. Below about 16 for each member, coverage suffers.
    Points(usize),
    /// No limit: every verdict and radius is exact, and memory grows with the front.
    Unlimited,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Settings {
    pub capacity: Option<usize>,
    pub signs: Signs,
    pub metric: Metric,
    pub scaling: Scaling,
    pub keep_extremes: bool,
    pub memory_limit: MemoryLimit,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            capacity: None,
            signs: Signs::new([Sense::Minimize; 2]),
            metric: Metric::default(),
            scaling: Scaling::Range,
            keep_extremes: true,
            memory_limit: MemoryLimit::default(),
        }
    }
}

impl Settings {
    pub(super) fn check(&self) -> Result<(), Error> {
        if self.capacity == Some(0) {
            return Err(Error::ZeroCapacity);
        }
        self.scaling.check()
    }

    pub(super) fn ruler(&self, ends: [Point; 2]) -> Ruler {
        Ruler::new(self.metric, self.scaling, ends)
    }

    #[inline]
    pub(super) fn pins_extremes(&self) -> bool {
        self.keep_extremes && self.capacity != Some(1)
    }

    /// The most remembered points. An unbounded archive evicts nothing, so it needs no limit.
    #[inline]
    pub(super) fn allowed_memory(&self) -> usize {
        match (self.capacity, self.memory_limit) {
            (Some(capacity), MemoryLimit::Auto) => capacity.saturating_mul(64).max(4096),
            (Some(capacity), MemoryLimit::Points(limit)) => limit.max(capacity.saturating_add(1)),
            (None, _) | (_, MemoryLimit::Unlimited) => usize::MAX,
        }
    }
}

/// Sets up a [`ParetoArchive`]. [`ParetoArchive::builder`] returns it.
///
/// ```
/// use pareto_archive::{Metric, ParetoArchive, Scaling, Sense};
///
/// let mut archive = ParetoArchive::builder()
///     .capacity(50)
///     .senses([Sense::Minimize, Sense::Maximize])
///     .metric(Metric::Manhattan)
///     .scaling(Scaling::Fixed([1000.0, 0.01]))
///     .build()?;
/// archive.insert([2500.0, 0.97], "cost and yield")?;
/// # Ok::<(), pareto_archive::Error>(())
/// ```
#[must_use]
pub struct ArchiveBuilder<T> {
    settings: Settings,
    item: PhantomData<fn() -> T>,
}

impl<T> ArchiveBuilder<T> {
    pub(super) fn new() -> Self {
        Self { settings: Settings::default(), item: PhantomData }
    }

    /// Sets the most members. The default is no bound.
    pub fn capacity(mut self, capacity: usize) -> Self {
        self.settings.capacity = Some(capacity);
        self
    }

    /// Sets which way each objective is better. The default minimizes both.
    pub fn senses(mut self, senses: [Sense; 2]) -> Self {
        self.settings.signs = Signs::new(senses);
        self
    }

    /// Sets the metric. The default is [`Metric::Euclidean`].
    pub fn metric(mut self, metric: Metric) -> Self {
        self.settings.metric = metric;
        self
    }

    /// Sets the scaling. The default is [`Scaling::Range`].
    ///
    /// With that default, single evictions take up a new scale once the ratio of the two ranges has
    /// drifted by 1/64. Everything else uses the true range.
    pub fn scaling(mut self, scaling: Scaling) -> Self {
        self.settings.scaling = scaling;
        self
    }

    /// Sets whether thinning spares the first and last members. The default is `true`.
    ///
    /// Capacity 1 cannot hold both, so it keeps the more central of its member and each offer.
    pub fn keep_extremes(mut self, keep_extremes: bool) -> Self {
        self.settings.keep_extremes = keep_extremes;
        self
    }

    /// Sets the limit on remembered points. The default is [`MemoryLimit::Auto`].
    ///
    /// It applies only while the archive has a capacity.
    pub fn memory_limit(mut self, memory_limit: MemoryLimit) -> Self {
        self.settings.memory_limit = memory_limit;
        self
    }

    /// Makes an empty archive.
    ///
    /// # Errors
    /// [`Error::ZeroCapacity`] or [`Error::InvalidScale`].
    ///
    /// # Complexity
    /// O(1): no memory is set aside for the capacity.
    pub fn build(self) -> Result<ParetoArchive<T>, Error> {
        self.settings.check()?;
        Ok(ParetoArchive::with_settings(self.settings))
    }
}

impl<T> Clone for ArchiveBuilder<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for ArchiveBuilder<T> {}

impl<T> fmt::Debug for ArchiveBuilder<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("ArchiveBuilder").field(&self.settings).finish()
    }
}
