//! The ZDT problems (Zitzler, Deb and Thiele, 2000).

use std::f64::consts::PI;

use super::Point;
use super::problem::Name;

pub fn bounds(name: Name) -> Vec<[f64; 2]> {
    match name {
        Name::Zdt4 => [[0.0, 1.0]].into_iter().chain([[-5.0, 5.0]; 9]).collect(),
        Name::Zdt6 => vec![[0.0, 1.0]; 10],
        _ => vec![[0.0, 1.0]; 30],
    }
}

pub fn evaluate(name: Name, genome: &[f64]) -> [f64; 2] {
    let (x, rest) = (genome[0], &genome[1..]);
    let mean = rest.iter().sum::<f64>() / rest.len() as f64;
    let ripples = rest.iter().map(|x| x * x + 10.0 - 10.0 * (4.0 * PI * x).cos());
    let (f1, g) = match name {
        Name::Zdt4 => (x, 1.0 + ripples.sum::<f64>()),
        Name::Zdt6 => {
            (1.0 - (-4.0 * x).exp() * (6.0 * PI * x).sin().powi(6), 1.0 + 9.0 * mean.powf(0.25))
        }
        _ => (x, 1.0 + 9.0 * mean),
    };
    [f1, second_objective(name, f1, g)]
}

fn second_objective(name: Name, f1: f64, g: f64) -> f64 {
    let ratio = f1 / g;
    g * match name {
        Name::Zdt2 | Name::Zdt6 => 1.0 - ratio * ratio,
        Name::Zdt3 => 1.0 - ratio.sqrt() - ratio * (10.0 * PI * f1).sin(),
        _ => 1.0 - ratio.sqrt(),
    }
}

/// A dense sample of where g is 1. Some of it may be dominated.
pub fn optimal_points(name: Name) -> Vec<Point> {
    const STEPS: u32 = 20_000;
    let sample = |step: u32| {
        let t = f64::from(step) / f64::from(STEPS);
        let f1 = match name {
            Name::Zdt2 => t,
            // The least f1 is where its derivative first vanishes.
            Name::Zdt6 => {
                let least = evaluate(name, &[(9.0 * PI).atan() / (6.0 * PI), 0.0])[0];
                least + (1.0 - least) * t
            }
            // These fronts fall steeply at first.
            _ => t * t,
        };
        vec![f1, second_objective(name, f1, 1.0)]
    };
    (0..=STEPS).map(sample).collect()
}
