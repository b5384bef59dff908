//! NSGA-II and SMPSO on the ZDT and DTLZ problems. The benchmarks and tests run them too.

#![allow(dead_code, reason = "each program uses a part")]

mod dtlz;
pub mod nsga2;
pub mod problem;
pub mod smpso;
pub mod variation;
mod zdt;

use pareto_archive::Error;
use pareto_archive::nd::ParetoArchive;
use problem::Problem;

pub type Genome = Vec<f64>;
pub type Point = Vec<f64>;
pub type Rng = rand_chacha::ChaCha8Rng;

#[derive(Clone, Debug)]
pub struct Solution {
    pub genome: Genome,
    pub objectives: Point,
}

/// What every run needs.
#[derive(Clone, Copy, Debug)]
pub struct Setup {
    pub problem: Problem,
    pub evaluations: usize,
    pub population: usize,
    pub seed: u64,
}

impl Setup {
    /// The budget of the published results.
    pub fn standard(problem: Problem, seed: u64) -> Self {
        Self { problem, evaluations: 25_000, population: 100, seed }
    }
}

pub trait Optimizer {
    /// Evaluates one more generation, or gives `None` once the budget is spent.
    fn next_generation(
        &mut self,
        archive: &ParetoArchive<Genome>,
    ) -> Result<Option<Vec<Solution>>, Error>;

    /// The objectives of the current population or swarm.
    fn population(&self) -> Vec<Point>;

    /// Spends the whole budget, and returns all that was evaluated and offered, in order.
    fn run(&mut self, archive: &mut ParetoArchive<Genome>) -> Result<Vec<Point>, Error> {
        let mut stream = Vec::new();
        while let Some(generation) = self.next_generation(archive)? {
            stream.extend(generation.iter().map(|solution| solution.objectives.clone()));
            for Solution { genome, objectives } in generation {
                archive.insert(objectives, genome)?;
            }
        }
        Ok(stream)
    }
}

pub fn dominates(a: &[f64], b: &[f64]) -> bool {
    a.iter().zip(b).all(|(a, b)| a <= b) && a != b
}

pub fn objectives<T>(archive: &ParetoArchive<T>) -> Vec<Point> {
    archive.iter().map(|member| member.objectives().to_vec()).collect()
}

/// The middle value of an odd count, or the upper middle of an even one.
pub fn median(values: impl IntoIterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.into_iter().collect();
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}
