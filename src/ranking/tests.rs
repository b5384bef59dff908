//! Each algorithm against its definition. Unit tests have tiny thresholds, so small tables take
//! every path.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::bitmap::{self, Bitmap};
use super::*;
use crate::index::simd::FORCED_LEVEL;
use crate::index::tests::levels;
use crate::space::lexicographic;

type Table = Vec<Vec<f64>>;

/// Values that tie, that differ only in their last bits, and that span all of `f64`.
const AWKWARD: [f64; 10] =
    [f64::MIN, -1.0, -0.0, 0.0, 5e-324, 1.0, 1.0 + f64::EPSILON, 1.0 + 1e-12, 1e17, f64::MAX];

fn random_table(rng: &mut ChaCha8Rng, len: usize, width: usize) -> Table {
    let shape = rng.random_range(0..6);
    let levels = f64::from(*[1, 3, 20, 1_000_000].choose(rng).unwrap());
    let row = |_| {
        let cube: Vec<f64> = (0..width).map(|_| rng.random()).collect();
        let value = |axis: usize| match shape {
            0 => cube[axis],
            // A front, and then a few fronts behind each other.
            1 => cube[axis] / cube.iter().sum::<f64>(),
            2 => cube[axis] / cube.iter().sum::<f64>() + (cube[0] * 1000.0 % 3.0).floor(),
            // Nearly a chain.
            3 => cube[0] + 0.02 * cube[axis],
            // A front in the last two objectives alone.
            _ if axis + 1 == width => -cube[axis.saturating_sub(1)],
            _ => cube[axis],
        };
        match shape {
            5 => (0..width).map(|_| *AWKWARD.choose(rng).unwrap()).collect(),
            _ => (0..width).map(|axis| (value(axis) * levels).round()).collect(),
        }
    };
    let mut table: Table = (0..len).map(row).collect();
    match rng.random_range(0..4) {
        0 => table.sort_by(|a, b| lexicographic(a, b)),
        1 => table.sort_by(|a, b| lexicographic(b, a)),
        _ => {}
    }
    table
}

/// Runs `test` on many tables of each width, taking the instruction levels in turn.
fn for_each_table(widths: &[usize], test: impl Fn(&Table, usize)) {
    let levels = levels();
    for seed in 0..150 {
        FORCED_LEVEL.set(Some(levels[seed % levels.len()]));
        let rng = &mut ChaCha8Rng::seed_from_u64(seed as u64);
        for &width in widths {
            let len = if seed < 5 { seed } else { rng.random_range(5..300) };
            test(&random_table(rng, len, width), width);
        }
    }
}

fn dominates(a: &[f64], b: &[f64]) -> bool {
    a.iter().zip(b).all(|(a, b)| a <= b) && a != b
}

fn sorted_indices(table: &Table) -> Vec<usize> {
    let mut indices: Vec<usize> = (0..table.len()).collect();
    indices.sort_by(|&a, &b| lexicographic(&table[a], &table[b]));
    indices
}

fn order_of(table: &Table, width: usize) -> Order {
    Order::new(table.len(), width, |index, axis| table[index][axis])
}

fn check_ranks(table: &Table, width: usize) {
    let mut expected = vec![0; table.len()];
    for index in sorted_indices(table) {
        let dominators = (0..table.len()).filter(|&other| dominates(&table[other], &table[index]));
        expected[index] = dominators.map(|other| expected[other] + 1).max().unwrap_or(0);
    }
    let Order { indices, is_repeat } = order_of(table, width);
    for most in [1, 3, usize::MAX] {
        let capped: Vec<usize> = indices.iter().map(|&index| expected[index].min(most)).collect();
        assert_eq!(ranks(&table.concat(), width, &indices, &is_repeat, most), capped);
    }
}

fn sieved(table: &Table, duplicates: Duplicates) -> Sieved {
    let append = |row: &Vec<f64>, rows: &mut Vec<f64>| {
        rows.extend(row);
        Ok(())
    };
    Sieved::new(table, duplicates, append).unwrap()
}

#[test]
fn the_order_is_that_of_a_stable_sort() {
    for_each_table(&[1, 2, 5], |table, width| {
        let Order { indices, is_repeat } = order_of(table, width);
        assert_eq!(indices, sorted_indices(table));
        let repeats = |at: usize| at > 0 && table[indices[at]] == table[indices[at - 1]];
        assert_eq!(is_repeat, (0..table.len()).map(repeats).collect::<Vec<_>>());
    });
}

#[test]
fn the_sweeps_rank_by_the_longest_chain_of_dominators() {
    for_each_table(&[1, 2, 3], check_ranks);
}

#[test]
fn dividing_ranks_by_the_longest_chain_of_dominators() {
    for_each_table(&[4, 5, 9], check_ranks);
}

#[test]
fn ordinals_keep_dominance_and_a_full_bitmap_misses_no_dominator() {
    for seed in 0..20 {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let width = rng.random_range(4..10);
        let mut table = random_table(rng, bitmap::CAPACITY, width);
        table.sort_by(|a, b| lexicographic(a, b));
        table.dedup();
        let len = table.len();
        let points = Ordinals::new(len, width, |axis| table.iter().map(|row| row[axis]).collect());
        let bitmap = Bitmap::new(&points, 0..len, &points.corners(0..len));
        for row in 0..len {
            let point = points.point(row);
            let verified = (bitmap.candidates(point))
                .filter(|&other| other != row && ordinals::at_most(points.point(other), point));
            let dominators = (0..len).rev().filter(|&other| dominates(&table[other], &table[row]));
            assert!(verified.eq(dominators));
        }
    }
}

#[test]
fn a_sieved_set_has_the_same_front() {
    for_each_table(&[1, 2, 3, 6], |table, _| {
        let stays = |&index: &usize| !table.iter().any(|other| dominates(other, &table[index]));
        let is_first = |&index: &usize| !table[..index].contains(&table[index]);
        let all: Vec<usize> = (0..table.len()).filter(stays).collect();
        assert_eq!(sieved(table, Duplicates::KeepAll).into_non_dominated(), all);
        let mut firsts: Vec<usize> = all.into_iter().filter(is_first).collect();
        assert_eq!(sieved(table, Duplicates::KeepFirst).into_non_dominated(), firsts);

        firsts.sort_by(|&a, &b| lexicographic(&table[a], &table[b]));
        let rows = firsts.iter().flat_map(|&index| &table[index]).copied().collect();
        assert_eq!(sieved(table, Duplicates::KeepFirst).into_front(), (rows, firsts));
    });
}

#[test]
fn the_sieve_stops_copies_and_points_that_later_ones_dominate() {
    let copies = vec![vec![1.0; 3]; 1000];
    let improving: Table = (0..1000).map(|step| vec![-f64::from(step); 3]).collect();
    for table in [copies, improving] {
        assert!(sieved(&table, Duplicates::KeepFirst).count() <= 64);
    }
}
