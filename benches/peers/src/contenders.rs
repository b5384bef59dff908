//! The archives that are compared.

use crate::run::Run;
use crate::streams::Stream;
use crate::{ours, peers};

/// The archive that quality figures are ratios to.
pub const QUALITY_BASELINE: &str = "genoxide";
/// Speed is a ratio to the fastest of these, which thin by crowding distance and stay full.
pub const SPEED_BASELINES: [&str; 3] = [SORTED_VEC, "genoxide", "radiate"];
const SORTED_VEC: &str = "sorted Vec, crowding";

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    /// pareto-archive, ending with at most the capacity.
    Ours,
    /// Another archive, ending with at most the capacity.
    Rival,
    /// pareto-archive on a harder task than the others get.
    StressTest,
    /// It keeps the whole front, so its quality is not scored.
    Unbounded,
}

#[derive(Clone, Copy)]
pub struct Contender {
    pub name: &'static str,
    pub kind: Kind,
    /// Takes the stream and the capacity.
    pub run: fn(&Stream, usize) -> Run,
}

/// The archives that can take streams with `width` objectives, in the order of the table.
pub fn all(width: usize, with_least_contributor: bool) -> Vec<Contender> {
    let mut all = Vec::new();
    let mut add = |kind, name, run| all.push(Contender { name, kind, run });

    add(Kind::Ours, "pareto-archive", ours::with_defaults);
    add(Kind::Ours, "  thinned by hypervolume", ours::thinned_by_hypervolume);
    if width >= 5 {
        add(Kind::Ours, "  with no bound on trade-offs", ours::without_bound_on_trade_offs);
    }
    add(Kind::Ours, "  in batches of 100", ours::in_batches);
    add(Kind::Ours, "  with the least memory", ours::with_least_memory);
    add(Kind::Ours, "  unbounded, then representatives", ours::unbounded_then_representatives);
    if width == 2 {
        add(Kind::Ours, "  through nd", ours::through_nd);
    }
    add(Kind::StressTest, "  on 8 islands, then pool", ours::on_islands);
    add(Kind::StressTest, "  with far outliers", ours::with_outliers);

    if with_least_contributor {
        add(Kind::Rival, "least contributor", peers::least_contributor);
    }
    add(Kind::Rival, "unbounded, then farthest-first", peers::unbounded_then_farthest_first);
    if width == 2 {
        add(Kind::Rival, SORTED_VEC, peers::sorted_vec);
    }
    add(Kind::Rival, "genoxide", peers::genoxide);
    add(Kind::Rival, "radiate", |stream, capacity| peers::radiate(stream, capacity, capacity));
    // Thinning less often is faster, but the archive is then seldom full.
    add(Kind::Rival, "radiate, thins to 80%", |stream, capacity| {
        peers::radiate(stream, capacity - capacity / 5, capacity)
    });
    add(Kind::Rival, "heuropt", peers::heuropt);

    add(Kind::Unbounded, "pareto-archive, unbounded", |stream, _| ours::unbounded(stream));
    add(Kind::Unbounded, "pareto_front, unbounded", |stream, _| peers::pareto_front(stream));
    if width == 2 {
        add(Kind::Unbounded, "sorted Vec, unbounded", |stream, _| {
            peers::sorted_vec(stream, usize::MAX)
        });
    }
    all
}
