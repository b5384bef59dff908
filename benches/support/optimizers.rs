//! The optimizers of the `nsga2` and `swarm` examples, for tests and benchmarks.
//!
//! The examples are compiled in as modules, so that these programs run the very same loops. Both
//! import `crate::support`, so the root of the program needs `use optimizers::support;`.

#![allow(dead_code, unused_imports, reason = "each program uses a part")]
#![allow(clippy::duplicate_mod, reason = "each example declares `support`; the first copy is used")]

#[path = "../../examples/nsga2.rs"]
mod nsga2;
#[path = "../../examples/swarm.rs"]
mod swarm;

pub(crate) use nsga2::support;
use pareto_archive::Error;
use pareto_archive::nd::ParetoArchive;
pub use support::Setup;
pub use support::cli::{Leaders, Mating, Survivors, default_crossover_share};
pub use support::problems::{
    Genome, Name, Point, Problem, Ranges, Solution, TrueFront, objectives,
};

/// An example with its options.
#[derive(Clone, Copy, Debug)]
pub enum Optimizer {
    Nsga2(Survivors, Mating),
    /// With the share of the particles that take a child of two members.
    Swarm(Leaders, f64),
}

/// What a run leaves behind, besides its archive.
#[derive(Debug, PartialEq)]
pub struct Run {
    /// All that was evaluated and offered, in order.
    pub stream: Vec<Point>,
    /// The objectives of the final population or swarm.
    pub population: Vec<Point>,
}

impl Optimizer {
    /// NSGA-II as it was published, which is the example's default.
    pub const NSGA2: Self = Self::Nsga2(Survivors::Crowding, Mating::Tournament);
    /// SMPSO as it was published, which is the example's default with two objectives.
    pub const SMPSO: Self = Self::Swarm(Leaders::Sparse, 0.0);

    pub fn run(self, setup: Setup, archive: &mut ParetoArchive<Genome>) -> Result<Run, Error> {
        let mut stream = Vec::new();
        let population = self.observe(setup, archive, |generation, _| {
            stream.extend(generation.iter().map(|solution| solution.objectives.clone()));
        })?;
        Ok(Run { stream, population })
    }

    /// Calls `observe` after each generation, and returns the final population's objectives.
    pub fn observe(
        self,
        setup: Setup,
        archive: &mut ParetoArchive<Genome>,
        observe: impl FnMut(&[Solution], &ParetoArchive<Genome>),
    ) -> Result<Vec<Point>, Error> {
        match self {
            Self::Nsga2(survivors, mating) => {
                nsga2::optimize(setup, survivors, mating, archive, observe)
            }
            Self::Swarm(leaders, crossover) => {
                swarm::optimize(setup, leaders, crossover, archive, observe)
            }
        }
    }
}

impl Setup {
    /// The budget of the published results.
    pub fn standard(problem: Problem, seed: u64) -> Self {
        Self { problem, evaluations: 25_000, population: 100, seed, until_converged: false }
    }
}

/// The middle value of an odd count, or the upper middle of an even one.
pub fn median(values: impl IntoIterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.into_iter().collect();
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}
