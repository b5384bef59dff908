//! Ranks with two objectives in O(N log N), after Jensen, "Reducing the run-time complexity of
//! multiobjective EAs: the NSGA-II and other algorithms" (2003).
//!
//! In lexicographic order, a rank dominates a point if its least second objective so far is no
//! greater than the point's. Those values rise with the rank, so one bisection finds the point's.

use crate::space::order_key;

/// The ranks, up to `max_rank`, of sorted and distinct points with these second objectives.
pub(super) fn ranks(seconds: Vec<f64>, max_rank: usize) -> Vec<usize> {
    // Each step of a bisection waits for the last, and integers are compared sooner than floats.
    let mut least_by_rank: Vec<u64> = Vec::new();
    let rank = |second: u64| {
        // A point that opens a rank needs no search, and in a chain every point does.
        if least_by_rank.last().is_none_or(|&least| least <= second) {
            let rank = least_by_rank.len();
            if rank < max_rank {
                least_by_rank.push(second);
            }
            return rank;
        }
        let rank = least_by_rank.partition_point(|&least| least <= second);
        least_by_rank[rank] = second;
        rank
    };
    seconds.into_iter().map(order_key).map(rank).collect()
}
