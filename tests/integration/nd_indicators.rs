//! Hypervolume with any number of objectives: exact, estimated and interrupted.

use pareto_archive::nd::indicators::{hypervolume, hypervolume_estimate, hypervolume_until};
use pareto_archive::nd::{MAX_OBJECTIVES, ParetoArchive};
use pareto_archive::{Error, Sense};
use rand::RngExt;
use rand::seq::SliceRandom;

use crate::common::many::{Row, flip_row, grid_rows, random_senses, rows};
use crate::common::{Rng, rng};

fn exact(points: &[Row], reference: &[f64]) -> f64 {
    hypervolume(points, reference, vec![Sense::Minimize; reference.len()]).unwrap()
}

fn estimate(points: &[Row], reference: &[f64]) -> f64 {
    hypervolume_estimate(points, reference, vec![Sense::Minimize; reference.len()]).unwrap()
}

fn archive_of(points: &[Row], senses: &[Sense]) -> ParetoArchive<()> {
    let mut archive = ParetoArchive::builder().senses(senses).build().unwrap();
    archive.extend(points.iter().map(|point| (flip_row(point, senses), ())));
    archive
}

#[track_caller]
fn assert_within(found: f64, expected: f64, tolerance: f64) {
    assert!((found / expected - 1.0).abs() <= tolerance, "{found} is not {expected}");
}

/// Counts unit cells: those that any point dominates, and for each point those that only it does.
fn count_cells(points: &[Row], reference: &[f64]) -> (f64, Vec<f64>) {
    let mut total = 0.0;
    let mut alone = vec![0.0; points.len()];
    let mut cell = vec![0.0; reference.len()];
    for mut number in 0..reference.iter().product::<f64>() as usize {
        for (value, &limit) in cell.iter_mut().zip(reference) {
            *value = (number % limit as usize) as f64;
            number /= limit as usize;
        }
        let covers = |index: &usize| points[*index].iter().zip(&cell).all(|(a, b)| a <= b);
        let mut covering = (0..points.len()).filter(covers);
        if let Some(first) = covering.next() {
            total += 1.0;
            if covering.next().is_none() {
                alone[first] += 1.0;
            }
        }
    }
    (total, alone)
}

/// Points on the unit sphere, or one minus those, which dominate little of their bounding box.
fn sphere(rng: &mut Rng, len: usize, width: usize, inverted: bool) -> Vec<Row> {
    let point = |_| {
        let direction: Row = (0..width).map(|_| rng.random()).collect();
        let length = direction.iter().map(|value| value * value).sum::<f64>().sqrt();
        let on_sphere = direction.into_iter().map(|value| value / length);
        on_sphere.map(|value| if inverted { 1.0 - value } else { value }).collect()
    };
    (0..len).map(point).collect()
}

#[test]
fn exact_volumes_count_the_cells_of_a_grid() {
    // Small grids are full of ties, repeated and dominated points, and points outside the box.
    for (width, side) in [(1, 9), (2, 12), (3, 5), (3, 16), (4, 8), (5, 5), (6, 4), (7, 3)] {
        for seed in 0..120 {
            let rng = &mut rng(seed);
            let len = rng.random_range(0..90);
            let mut points = grid_rows(rng, len, width, side + width as i32 - 2, 2);
            if seed % 2 == 0 {
                let invert = |value: &mut f64| *value = (f64::from(side - 1) - *value).max(0.0);
                points.iter_mut().flatten().for_each(invert);
            }
            let reference: Row =
                (0..width).map(|_| f64::from(side + rng.random_range(-1..=1))).collect();
            let senses = random_senses(rng, width);
            let users_reference = flip_row(&reference, &senses);
            let users_points = points.iter().map(|point| flip_row(point, &senses));
            let (total, _) = count_cells(&points, &reference);
            assert_eq!(hypervolume(users_points, &users_reference, &senses), Ok(total));

            let Some(newcomer) = points.pop() else { continue };
            let archive = archive_of(&points, &senses);
            let (before, alone) = count_cells(&rows(&archive), &reference);
            assert_eq!(archive.hypervolume(&users_reference), Ok(before));
            assert_eq!(archive.hypervolume_contributions(&users_reference), Ok(alone));
            let gain =
                archive.hypervolume_improvement(flip_row(&newcomer, &senses), users_reference);
            assert_eq!(gain, Ok(total - before));
        }
    }
}

#[test]
fn the_methods_for_each_number_of_objectives_agree_on_large_fronts() {
    let rng = &mut rng(1);
    let mut points = sphere(rng, 1500, 3, false);
    let expected = exact(&points, &[1.0; 3]);
    let archive = archive_of(&points, &[Sense::Minimize; 3]);
    let members = rows(&archive);
    let contributions = archive.hypervolume_contributions([1.0; 3]).unwrap();
    for index in (0..members.len()).step_by(25) {
        let others = [&members[..index], &members[index + 1..]].concat();
        assert!((expected - exact(&others, &[1.0; 3]) - contributions[index]).abs() < 1e-13);
    }
    // A constant objective changes the method, and not the volume.
    for width in 4..=6 {
        points.iter_mut().for_each(|point| point.insert(1, 0.0));
        assert_within(exact(&points, &vec![1.0; width]), expected, 1e-12);
    }
}

#[test]
fn five_objectives_with_quadratically_many_corners_are_exact() {
    // Two staircases in separate pairs of objectives. What neither dominates is a product.
    let steps = 400;
    let side = f64::from(steps);
    let first = (0..steps).map(f64::from).map(|i| vec![i, side - 1.0 - i, 0.0, 0.0, 0.0]);
    let second = (0..steps).map(f64::from).map(|i| vec![0.0, 0.0, i, side - 1.0 - i, 0.0]);
    let points: Vec<Row> = first.chain(second).collect();
    let free_area = side * (side - 1.0) / 2.0;
    let expected = side * side * side * side - free_area * free_area;
    assert_eq!(exact(&points, &[side, side, side, side, 1.0]), expected);
}

#[test]
fn a_far_reference_point_costs_a_contribution_no_precision() {
    for width in 3..=6 {
        let mut points = vec![vec![1e-9; width]];
        for axis in 0..width {
            points.push((0..width).map(|other| if other == axis { 3e-9 } else { 0.0 }).collect());
        }
        let archive = archive_of(&points, &vec![Sense::Minimize; width]);
        let middle = rows(&archive).iter().position(|row| *row == points[0]).unwrap();
        let contributions = archive.hypervolume_contributions(vec![1e12; width]).unwrap();
        assert_within(contributions[middle], 2e-9_f64.powi(width as i32), 1e-12);
    }
}

#[test]
fn volumes_follow_the_objectives_units() {
    let units = [3e300, 7e-300, 1e-150, 1e154, 5.0, 0.1];
    for (width, inverted) in [(3, false), (4, true), (5, false), (6, true)] {
        let points = sphere(&mut rng(2), 20, width, inverted);
        let convert = |row: &Row| row.iter().zip(units).map(|(value, unit)| value * unit).collect();
        let converted: Vec<Row> = points.iter().map(convert).collect();
        let reference = vec![1.0; width];
        let unit: f64 = units[..width].iter().product();
        for measure in [exact, estimate] {
            let expected = measure(&points, &reference) * unit;
            assert_within(measure(&converted, &units[..width]), expected, 1e-9);
        }
    }
}

#[test]
fn boxes_of_very_different_shapes_all_count() {
    for width in 2..=6 {
        // Each box is long in one objective, and has a volume of 1.
        let short = 1e-200_f64.powf(1.0 / (width - 1) as f64);
        let row =
            |long| (0..width).map(|axis| if axis == long { -1e200 } else { -short }).collect();
        let points: Vec<Row> = (0..width).map(row).collect();
        let reference = vec![0.0; width];
        assert_within(exact(&points, &reference), width as f64, 1e-9);
        assert_within(estimate(&points, &reference), width as f64, 0.05);

        let senses = vec![Sense::Minimize; width];
        for volume in archive_of(&points, &senses).hypervolume_contributions(&reference).unwrap() {
            assert_within(volume, 1.0, 1e-9);
        }
        let others = archive_of(&points[1..], &senses);
        assert_within(others.hypervolume_improvement(&points[0], &reference).unwrap(), 1.0, 1e-9);
    }
}

#[test]
fn extreme_floats_give_no_nan_and_no_negative_volume() {
    let values = [-f64::MAX, -1e200, -1.0, -5e-324, -0.0, 0.0, 5e-324, 1e-300, 1.0, f64::MAX];
    for seed in 0..600 {
        let rng = &mut rng(seed);
        let width = rng.random_range(1..8);
        let mut row = |from: usize| -> Row {
            (0..width).map(|_| values[rng.random_range(from..values.len())]).collect()
        };
        let points: Vec<Row> = (0..40).map(|_| row(0)).collect();
        let reference = row(6);
        let archive = archive_of(&points[1..], &vec![Sense::Minimize; width]);
        let mut volumes = archive.hypervolume_contributions(&reference).unwrap();
        volumes.push(archive.hypervolume_improvement(&points[0], &reference).unwrap());
        volumes.push(exact(&points, &reference));
        if seed % 20 == 0 {
            volumes.push(estimate(&points, &reference));
        }
        assert!(volumes.iter().all(|&volume| volume >= 0.0), "seed {seed}: {volumes:?}");
    }
}

#[test]
fn the_estimate_is_close_on_full_and_on_thin_fronts() {
    for (width, len) in [(1, 3), (2, 50), (3, 50), (5, 50), (8, 30), (12, 15), (40, 10)] {
        for inverted in [false, true] {
            let points = sphere(&mut rng(3), len, width, inverted);
            let reference = vec![1.1; width];
            let tolerance = if width <= 3 { 0.0005 } else { 0.005 };
            assert_within(estimate(&points, &reference), exact(&points, &reference), tolerance);
        }
    }
}

#[test]
fn the_estimate_takes_the_most_objectives() {
    // Each box is 10^-512 of the bounding box, and they overlap in next to nothing.
    let point = |parity: usize| -> Row {
        (0..MAX_OBJECTIVES).map(|axis| if axis % 2 == parity { -4.0 } else { -0.4 }).collect()
    };
    let expected = 2.0 * 1.6_f64.powi(MAX_OBJECTIVES as i32 / 2);
    assert_within(estimate(&[point(0), point(1)], &[0.0; MAX_OBJECTIVES]), expected, 1e-9);
}

#[test]
fn the_estimate_depends_only_on_the_front_inside_the_box() {
    let rng = &mut rng(4);
    let mut points = sphere(rng, 30, 7, true);
    let expected = estimate(&points, &[1.1; 7]);
    points.extend_from_within(..5);
    points.extend([vec![1.05; 7], vec![-9.0, -9.0, -9.0, 1.1, -9.0, -9.0, -9.0]]);
    points.shuffle(rng);
    let senses = random_senses(rng, 7);
    let flipped = points.iter().map(|point| flip_row(point, &senses));
    assert_within(
        hypervolume_estimate(flipped, flip_row(&[1.1; 7], &senses), &senses).unwrap(),
        expected,
        0.0,
    );
    assert_eq!(estimate(&points, &[-10.0; 7]), 0.0);
    assert_eq!(estimate(&[], &[1.0; 7]), 0.0);
}

#[test]
fn the_estimate_has_the_same_bits_on_every_processor() {
    // Recorded results, of evenly spread rays and of aimed ones.
    let points = [vec![0.0, 1.0, 2.0, 1.0], vec![2.0, 0.0, 1.0, 1.0], vec![1.0, 2.0, 0.0, 0.0]];
    assert_eq!(estimate(&points, &[3.0; 4]), 32.013689945341);
    assert_eq!(estimate(&points, &[2.1; 4]), 0.9581446204800184);
}

#[test]
fn the_estimate_refuses_what_the_exact_volume_refuses() {
    let senses = [Sense::Minimize; 3];
    let cases: [(&[f64], &[f64], &[Sense]); 4] = [
        (&[0.0; 2], &[1.0; 3], &senses),
        (&[0.0; 3], &[1.0; 4], &senses),
        (&[0.0; 3], &[1.0, f64::INFINITY, 1.0], &senses),
        (&[], &[], &[]),
    ];
    for (point, reference, senses) in cases {
        let error = hypervolume([point], reference, senses).unwrap_err();
        assert_eq!(hypervolume_estimate([point], reference, senses), Err(error));
    }
}

#[test]
fn every_exact_method_stops_when_asked() {
    /// Asks to stop at the second poll, and must not be polled again.
    fn second_poll() -> impl FnMut() -> bool {
        let mut polls = 0;
        move || {
            polls += 1;
            assert!(polls <= 2);
            polls == 2
        }
    }
    // With twenty objectives, none of these would ever end.
    for (width, len) in [(3, 5000), (4, 3000), (5, 2000), (20, 200)] {
        let points = sphere(&mut rng(5), len, width, false);
        let senses = vec![Sense::Minimize; width];
        let reference = vec![1.1; width];
        let archive = archive_of(&points, &senses);
        let errors = [
            hypervolume_until(&points, &reference, &senses, second_poll()).err(),
            archive.hypervolume_until(&reference, second_poll()).err(),
            archive.hypervolume_contributions_until(&reference, second_poll()).err(),
            archive
                .hypervolume_improvement_until(vec![0.0; width], &reference, second_poll())
                .err(),
        ];
        assert_eq!(errors, [Some(Error::Interrupted); 4], "{width} objectives");
    }
}
