//! The DTLZ problems (Deb, Thiele, Laumanns and Zitzler, 2002), with the suggested sizes.
//!
//! Of M objectives' variables, the first M − 1 say where on the front, and the rest how far off it.

use std::f64::consts::{FRAC_PI_2, PI};

use rand::{RngExt, SeedableRng};

use super::problem::{Name, Problem};
use super::{Point, Rng};

pub fn variables(Problem { name, objectives }: Problem) -> usize {
    objectives - 1
        + match name {
            Name::Dtlz1 => 5,
            Name::Dtlz7 => 20,
            _ => 10,
        }
}

pub fn evaluate(Problem { name, objectives }: Problem, genome: &[f64]) -> Point {
    let (position, rest) = genome.split_at(objectives - 1);
    let sum = |term: fn(f64) -> f64| rest.iter().map(|&x| term(x)).sum::<f64>();
    let g = match name {
        Name::Dtlz1 | Name::Dtlz3 => {
            100.0 * sum(|x| 1.0 + (x - 0.5).powi(2) - (20.0 * PI * (x - 0.5)).cos())
        }
        Name::Dtlz6 => sum(|x| x.powf(0.1)),
        Name::Dtlz7 => 9.0 * sum(|x| x) / rest.len() as f64 + 1.0,
        _ => sum(|x| (x - 0.5).powi(2)),
    };
    if name == Name::Dtlz7 {
        let waves: f64 = position.iter().map(|x| x * (1.0 + (3.0 * PI * x).sin())).sum();
        return [position, &[(1.0 + g) * objectives as f64 - waves]].concat();
    }
    // Each variable splits what is left between one objective, from the last, and those before it.
    let mut left = if name == Name::Dtlz1 { 0.5 } else { 1.0 } * (1.0 + g);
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

/// A seeded sample of the optimal points, with those that set each objective's range.
///
/// Beyond three objectives, the fronts of DTLZ5 and DTLZ6 have further parts off this curve.
pub fn optimal_points(problem @ Problem { name, objectives }: Problem) -> Vec<Point> {
    const SAMPLE: usize = 5000;
    let rng = &mut Rng::seed_from_u64(1);
    if matches!(name, Name::Dtlz5 | Name::Dtlz6 | Name::Dtlz7) {
        // DTLZ7's position is optimal from 0 to 0.2514 and from 0.6316 to 0.8594.
        let place = |t: f64| match t * (0.251_412 + 0.227_774) {
            _ if name != Name::Dtlz7 => t,
            x @ ..=0.251_412 => x,
            x => x + 0.380_215,
        };
        let point = |index: usize| {
            let mut genome = vec![if name == Name::Dtlz5 { 0.5 } else { 0.0 }; variables(problem)];
            genome[..objectives - 1]
                .fill_with(|| place(if index < 2 { index as f64 } else { rng.random() }));
            evaluate(problem, &genome)
        };
        return (0..SAMPLE).map(point).collect();
    }
    let point = |index: usize| {
        let value = |axis| {
            if index < objectives {
                f64::from(axis == index)
            } else {
                -(1.0 - rng.random::<f64>()).ln()
            }
        };
        let direction: Point = (0..objectives).map(value).collect();
        let size = match name {
            Name::Dtlz1 => 2.0 * direction.iter().sum::<f64>(),
            _ => direction.iter().map(|value| value * value).sum::<f64>().sqrt(),
        };
        direction.into_iter().map(|value| value / size).collect()
    };
    (0..SAMPLE).map(point).collect()
}
