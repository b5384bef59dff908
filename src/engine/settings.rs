//! An archive's settings.

use crate::space::{Error, Metric, Point, Ruler, Scaling, Sense, Signs};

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
pub(crate) struct Settings {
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
    pub(crate) fn check(&self) -> Result<(), Error> {
        if self.capacity == Some(0) {
            return Err(Error::ZeroCapacity);
        }
        self.scaling.check()
    }

    pub(crate) fn ruler(&self, ends: [Point; 2]) -> Ruler {
        Ruler::new(self.metric, self.scaling, ends)
    }

    #[inline]
    pub(crate) fn pins_extremes(&self) -> bool {
        self.keep_extremes && self.capacity != Some(1)
    }

    /// The most remembered points. An unbounded archive evicts nothing, so it needs no limit.
    #[inline]
    pub(crate) fn allowed_memory(&self) -> usize {
        match (self.capacity, self.memory_limit) {
            (Some(capacity), MemoryLimit::Auto) => capacity.saturating_mul(64).max(4096),
            (Some(capacity), MemoryLimit::Points(limit)) => limit.max(capacity.saturating_add(1)),
            (None, _) | (_, MemoryLimit::Unlimited) => usize::MAX,
        }
    }
}
