//! The DTLZ problems (Deb, Thiele, Laumanns and Zitzler, 2002), with the suggested sizes.
//!
//! With M objectives, the first M − 1 variables are the position along the front. The others give
//! the paper's function g, which grows with the distance from the front.

use std::f64::consts::{FRAC_PI_2, PI};

use rand::{RngExt, SeedableRng};

use super::{Name, Point, Problem, Rng};

/// The size of the sample of a true front. A larger one scores more exactly, and more slowly.
const SAMPLE_SIZE: usize = 5000;

/// The two intervals in which a position of DTLZ7 is optimal.
const DTLZ7_OPTIMAL: [[f64; 2]; 2] = [[0.0, 0.251_412], [0.631_627, 0.859_401]];

pub fn variables(problem: Problem) -> usize {
    let distance_variables = match problem.name {
        Name::Dtlz1 => 5,
        Name::Dtlz7 => 20,
        _ => 10,
    };
    problem.objectives - 1 + distance_variables
}

pub fn evaluate(Problem { name, objectives }: Problem, genome: &[f64]) -> Point {
    let (position, distance_variables) = genome.split_at(objectives - 1);
    let g = distance_function(name, distance_variables);
    if name == Name::Dtlz7 {
        let waves: f64 = position.iter().map(|x| x * (1.0 + (3.0 * PI * x).sin())).sum();
        let last_objective = (1.0 + g) * objectives as f64 - waves;
        return [position, &[last_objective]].concat();
    }
    // Each variable splits what is left between one objective, from the last, and those before it.
    let front_size = if name == Name::Dtlz1 { 0.5 } else { 1.0 };
    let mut left = front_size * (1.0 + g);
    let mut point = Vec::with_capacity(objectives);
    for (index, &x) in position.iter().enumerate() {
        let (taken, passed_on) = match name {
            Name::Dtlz1 => (1.0 - x, x),
            Name::Dtlz4 => (x.powi(100) * FRAC_PI_2).sin_cos(),
            Name::Dtlz5 | Name::Dtlz6 if index > 0 => {
                ((0.5 + g * x) / (1.0 + g) * FRAC_PI_2).sin_cos()
            }
            _ => (x * FRAC_PI_2).sin_cos(),
        };
        point.push(left * taken);
        left *= passed_on;
    }
    point.push(left);
    point.reverse();
    point
}

/// The paper's function g.
fn distance_function(name: Name, variables: &[f64]) -> f64 {
    let sum = |term: fn(f64) -> f64| variables.iter().map(|&x| term(x)).sum::<f64>();
    match name {
        Name::Dtlz1 | Name::Dtlz3 => {
            100.0 * sum(|x| 1.0 + (x - 0.5).powi(2) - (20.0 * PI * (x - 0.5)).cos())
        }
        Name::Dtlz6 => sum(|x| x.powf(0.1)),
        Name::Dtlz7 => 9.0 * sum(|x| x) / variables.len() as f64 + 1.0,
        _ => sum(|x| (x - 0.5).powi(2)),
    }
}

/// A seeded sample of the optimal points. It starts with those that set each objective's range.
///
/// Beyond three objectives, the fronts of DTLZ5 and DTLZ6 have further parts off this curve.
pub fn optimal_points(problem: Problem) -> Vec<Point> {
    let mut rng = Rng::seed_from_u64(1);
    let point = |index| match problem.name {
        Name::Dtlz5 | Name::Dtlz6 | Name::Dtlz7 => from_optimal_genome(problem, index, &mut rng),
        _ => on_plane_or_sphere(problem, index, &mut rng),
    };
    (0..SAMPLE_SIZE).map(point).collect()
}

/// The first two points have the least and the greatest position.
fn from_optimal_genome(problem: Problem, index: usize, rng: &mut Rng) -> Point {
    let optimal_distance_variable = if problem.name == Name::Dtlz5 { 0.5 } else { 0.0 };
    let mut genome = vec![optimal_distance_variable; variables(problem)];
    for position in &mut genome[..problem.objectives - 1] {
        let share = if index < 2 { index as f64 } else { rng.random() };
        *position = if problem.name == Name::Dtlz7 { dtlz7_position(share) } else { share };
    }
    evaluate(problem, &genome)
}

/// Maps a share from 0 to 1 onto the two intervals in which a position of DTLZ7 is optimal.
fn dtlz7_position(share: f64) -> f64 {
    let [[_, first_end], [second_start, second_end]] = DTLZ7_OPTIMAL;
    let gap = second_start - first_end;
    let length = share * (second_end - gap);
    if length <= first_end { length } else { length + gap }
}

/// The first M points are the corners.
fn on_plane_or_sphere(problem: Problem, index: usize, rng: &mut Rng) -> Point {
    let mut direction = vec![0.0; problem.objectives];
    if index < problem.objectives {
        direction[index] = 1.0;
    } else {
        // Exponential draws give directions that are uniform on the simplex.
        direction.fill_with(|| -(1.0 - rng.random::<f64>()).ln());
    }
    onto_plane_or_sphere(problem, &direction)
}

/// Where the ray from the origin in this direction meets the front.
fn onto_plane_or_sphere(problem: Problem, direction: &[f64]) -> Point {
    let length = match problem.name {
        Name::Dtlz1 => 2.0 * direction.iter().sum::<f64>(),
        _ => direction.iter().map(|value| value * value).sum::<f64>().sqrt(),
    };
    direction.iter().map(|value| value / length).collect()
}

/// The optimal point whose position is nearest to that of `point`, unless the front is a curve.
pub fn optimal_point_near(problem: Problem, point: &[f64]) -> Option<Point> {
    match problem.name {
        Name::Dtlz1 | Name::Dtlz2 | Name::Dtlz3 | Name::Dtlz4 => {
            Some(onto_plane_or_sphere(problem, point))
        }
        Name::Dtlz7 => {
            let mut genome = vec![0.0; variables(problem)];
            for (position, &value) in genome[..problem.objectives - 1].iter_mut().zip(point) {
                let [first, second] = DTLZ7_OPTIMAL.map(|[low, high]| value.clamp(low, high));
                *position = if value < first.midpoint(second) { first } else { second };
            }
            Some(evaluate(problem, &genome))
        }
        _ => None,
    }
}
