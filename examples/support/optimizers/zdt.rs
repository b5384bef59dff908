//! The ZDT problems (Zitzler, Deb and Thiele, 2000). Both objectives are minimized.

use std::f64::consts::PI;

use pareto_archive::{Error, Front, Sense, indicators};
use rand::RngExt;

use super::{Genome, Rng, Solution};

pub const SENSES: [Sense; 2] = [Sense::Minimize; 2];

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum Zdt {
    /// Convex
    Zdt1,
    /// Concave
    Zdt2,
    /// In five pieces
    Zdt3,
    /// Convex, behind many local fronts
    Zdt4,
    /// Concave, and thinly reached at one end
    Zdt6,
}

impl Zdt {
    pub const ALL: [Self; 5] = [Self::Zdt1, Self::Zdt2, Self::Zdt3, Self::Zdt4, Self::Zdt6];

    pub fn name(self) -> String {
        format!("{self:?}").to_uppercase()
    }

    /// The least and greatest value of each variable.
    pub fn bounds(self) -> Vec<[f64; 2]> {
        match self {
            Self::Zdt4 => [[0.0, 1.0]].into_iter().chain([[-5.0, 5.0]; 9]).collect(),
            Self::Zdt6 => vec![[0.0, 1.0]; 10],
            _ => vec![[0.0, 1.0]; 30],
        }
    }

    pub fn random_genome(self, rng: &mut Rng) -> Genome {
        self.bounds().into_iter().map(|[low, high]| rng.random_range(low..=high)).collect()
    }

    pub fn evaluate(self, genome: &[f64]) -> [f64; 2] {
        let (x, rest) = (genome[0], &genome[1..]);
        let mean = rest.iter().sum::<f64>() / rest.len() as f64;
        let ripples = rest.iter().map(|x| x * x + 10.0 - 10.0 * (4.0 * PI * x).cos());
        let (f1, g) = match self {
            Self::Zdt4 => (x, 1.0 + ripples.sum::<f64>()),
            Self::Zdt6 => {
                (1.0 - (-4.0 * x).exp() * (6.0 * PI * x).sin().powi(6), 1.0 + 9.0 * mean.powf(0.25))
            }
            _ => (x, 1.0 + 9.0 * mean),
        };
        [f1, self.second_objective(f1, g)]
    }

    pub fn solution(self, genome: Genome) -> Solution {
        Solution { objectives: self.evaluate(&genome), genome }
    }

    fn second_objective(self, f1: f64, g: f64) -> f64 {
        let ratio = f1 / g;
        g * match self {
            Self::Zdt1 | Self::Zdt4 => 1.0 - ratio.sqrt(),
            Self::Zdt2 | Self::Zdt6 => 1.0 - ratio * ratio,
            Self::Zdt3 => 1.0 - ratio.sqrt() - ratio * (10.0 * PI * f1).sin(),
        }
    }

    /// A dense sample of the true front, where g is 1.
    pub fn true_front(self) -> TrueFront {
        const STEPS: u32 = 20_000;
        let sample = |step: u32| {
            let t = f64::from(step) / f64::from(STEPS);
            let f1 = match self {
                Self::Zdt2 => t,
                // The least f1 is where its derivative first vanishes.
                Self::Zdt6 => {
                    let least = self.evaluate(&[(9.0 * PI).atan() / (6.0 * PI), 0.0])[0];
                    least + (1.0 - least) * t
                }
                // These fronts fall steeply at first.
                _ => t * t,
            };
            [f1, self.second_objective(f1, 1.0)]
        };
        let front = Front::new((0..=STEPS).map(sample)).expect("the formulas are finite");
        TrueFront { points: front.points().collect() }
    }
}

/// Scores points as the published results do: scaled so that the true front spans the unit square.
pub struct TrueFront {
    pub points: Vec<[f64; 2]>,
}

impl TrueFront {
    pub fn scale(&self, points: &[[f64; 2]]) -> Vec<[f64; 2]> {
        let ([left, top], [right, bottom]) = (self.points[0], self.points[self.points.len() - 1]);
        points
            .iter()
            .map(|[x, y]| [(x - left) / (right - left), (y - bottom) / (top - bottom)])
            .collect()
    }

    pub fn hypervolume(&self, points: &[[f64; 2]]) -> Result<f64, Error> {
        indicators::hypervolume(self.scale(points), [1.0, 1.0], SENSES)
    }

    pub fn igd_plus(&self, points: &[[f64; 2]]) -> Result<f64, Error> {
        indicators::igd_plus(self.scale(points), self.scale(&self.points), SENSES)
    }
}
