//! Non-dominated filtering and ranking of a finished set of minimized rows.
//!
//! The rows are first put in lexicographic [order], in which none dominates an earlier one and
//! equal rows are neighbors. The distinct rows then go to the algorithm for their number of
//! objectives: [`sweep_2d`], [`sweep_3d`] or [`divide`]. A filter puts a [`sieve`] before all that.

mod bitmap;
mod divide;
mod order;
mod ordinals;
mod sieve;
mod sweep_2d;
mod sweep_3d;

pub(crate) use order::Order;
use ordinals::Ordinals;
pub(crate) use sieve::Sieved;

use crate::index::DominanceIndex;

/// What [`non_dominated`](crate::nd::non_dominated) does with points whose objectives are equal.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Duplicates {
    /// Only the first of them stays, as in a [`Front`](crate::nd::Front).
    #[default]
    KeepFirst,
    /// All of them stay.
    KeepAll,
}

/// The ranks of the rows listed in `indices`, or `max_rank` for those of that rank or worse.
///
/// `indices` and `is_repeat` are those of an [`Order`], or a stretch of them that parts no equal
/// rows.
pub(crate) fn ranks(
    rows: &[f64],
    width: usize,
    indices: &[usize],
    is_repeat: &[bool],
    max_rank: usize,
) -> Vec<usize> {
    if !is_repeat.contains(&true) {
        return distinct_ranks(rows, width, indices, max_rank);
    }
    let firsts = indices.iter().zip(is_repeat).filter(|&(_, &is_repeat)| !is_repeat);
    let distinct: Vec<usize> = firsts.map(|(&index, _)| index).collect();
    let ranks = distinct_ranks(rows, width, &distinct, max_rank);
    let mut distinct_so_far = 0;
    let rank = |&is_repeat: &bool| {
        distinct_so_far += usize::from(!is_repeat);
        ranks[distinct_so_far - 1]
    };
    is_repeat.iter().map(rank).collect()
}

fn distinct_ranks(rows: &[f64], width: usize, sorted: &[usize], max_rank: usize) -> Vec<usize> {
    // The rows lie all over memory. A loop that only copies from them waits for many at once.
    let row = |&index: &usize| &rows[index * width..][..width];
    let column = |axis: usize| sorted.iter().map(row).map(|row| row[axis]).collect();
    match (width, sorted.len()) {
        (1, len) | (_, len @ ..=1) => (0..len).map(|rank| rank.min(max_rank)).collect(),
        (2, _) => sweep_2d::ranks(column(1), max_rank),
        (3, _) => {
            sweep_3d::ranks(sorted.iter().map(row).map(|row| [row[1], row[2]]).collect(), max_rank)
        }
        (_, len) => divide::ranks(Ordinals::new(len, width, column), max_rank),
    }
}

/// The indices of the non-dominated rows, in lexicographic order.
pub(crate) fn non_dominated(rows: &[f64], width: usize, duplicates: Duplicates) -> Vec<usize> {
    let Order { mut indices, is_repeat } =
        Order::new(rows.len() / width, width, |index, axis| rows[index * width + axis]);
    let ranks = ranks(rows, width, &indices, &is_repeat, 1);
    let keeps_all = duplicates == Duplicates::KeepAll;
    let mut stays = ranks
        .iter()
        .zip(is_repeat)
        .map(|(&rank, is_repeat)| rank == 0 && (keeps_all || !is_repeat));
    indices.retain(|_| stays.next() == Some(true));
    indices
}

/// How many of `rows` are dominated by one of `others`.
pub(crate) fn dominated_count(rows: &[f64], others: &[f64], width: usize) -> usize {
    let mut front = DominanceIndex::new(width);
    for index in non_dominated(others, width, Duplicates::KeepFirst) {
        front.insert(&others[index * width..][..width]);
    }
    let is_dominated = |row: &&[f64]| matches!(front.find_weak_dominator(row), Some((_, false)));
    rows.chunks(width).filter(is_dominated).count()
}

#[cfg(test)]
mod tests;
