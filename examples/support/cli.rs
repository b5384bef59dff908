//! The flags of `nsga2` and `swarm`.

use std::path::PathBuf;

use pareto_archive::Thinning;

use super::Setup;
use super::problems::{Problem, ProblemArgs};

/// Runs NSGA-II with a Pareto archive, and compares the archive with the final population.
#[derive(clap::Parser)]
pub struct Nsga2Args {
    #[command(flatten)]
    pub run: RunArgs,
    /// Who lives on to the next generation
    #[arg(long, value_enum, default_value_t)]
    pub survival: Survivors,
    /// Where parents come from
    #[arg(long, value_enum, default_value_t)]
    pub mating: Mating,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, clap::ValueEnum)]
pub enum Survivors {
    /// By rank, then crowding distance
    #[default]
    Crowding,
    /// By rank, then K-center
    KCenter,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, clap::ValueEnum)]
pub enum Mating {
    /// Crowded tournaments in the population
    #[default]
    Tournament,
    /// Any two members of the archive
    Uniform,
    /// Two members of one of the archive's clusters
    WithinCluster,
    /// Members of two of the archive's clusters
    AcrossClusters,
}

/// Runs a particle swarm led by a Pareto archive, and compares the archive with the final swarm.
#[derive(clap::Parser)]
pub struct SwarmArgs {
    #[command(flatten)]
    pub run: RunArgs,
    /// Whom each particle follows
    #[arg(long, value_enum, default_value_t)]
    pub leaders: Leaders,
    /// The share of the particles that move to an offspring of their leader and another member
    /// [default: 0 with two objectives, and 0.5 with more]
    #[arg(long, value_name = "SHARE", value_parser = share)]
    pub crossover: Option<f64>,
}

/// The default share of the particles that move to an offspring of two members.
///
/// With two objectives, plain SMPSO already reaches the front. With more, few of its moves give a
/// point that advances the front.
pub fn default_crossover_share(problem: Problem) -> f64 {
    if problem.objectives > 2 { 0.5 } else { 0.0 }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, clap::ValueEnum)]
pub enum Leaders {
    /// Any member
    Uniform,
    /// The more isolated of two members, as in SMPSO
    #[default]
    Sparse,
    /// A member of the sub-swarm's own cluster
    Cluster,
    /// The member nearest to the particle
    Nearest,
}

#[derive(clap::Args)]
pub struct RunArgs {
    #[command(flatten)]
    problem: ProblemArgs,
    /// How many solutions to evaluate
    #[arg(long, value_name = "N", default_value = "25000", value_parser = at_least_one)]
    #[arg(default_value_if("until_converged", "true", "200000"))]
    pub evaluations: usize,
    /// Stop when the front no longer improves. --evaluations is then a limit, by default 200000
    #[arg(long)]
    pub until_converged: bool,
    /// The size of the population or swarm
    #[arg(long, value_name = "N", default_value = "100", value_parser = at_least_one)]
    pub population: usize,
    /// The most members in the archive
    #[arg(long, value_name = "N", default_value = "100")]
    pub capacity: usize,
    /// What a full archive aims for
    #[arg(long, value_enum, default_value_t)]
    thinning: ThinningName,
    /// The same seed gives the same run
    #[arg(long, value_name = "N", default_value = "1")]
    pub seed: u64,
    /// Write the members' objectives here, one in each column, with no header
    #[arg(long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Draw the true front, the population and the archive here, as SVG
    #[arg(long, value_name = "FILE")]
    pub plot: Option<PathBuf>,
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum ThinningName {
    /// An even cover of the front, by K-center clustering
    #[default]
    Coverage,
    /// The most hypervolume
    Hypervolume,
}

impl RunArgs {
    pub fn thinning(&self) -> Thinning {
        match self.thinning {
            ThinningName::Coverage => Thinning::Coverage,
            ThinningName::Hypervolume => Thinning::Hypervolume,
        }
    }

    pub fn setup(&self) -> Result<Setup, &'static str> {
        Ok(Setup {
            problem: self.problem.problem()?,
            evaluations: self.evaluations,
            population: self.population,
            seed: self.seed,
            until_converged: self.until_converged,
        })
    }
}

fn share(text: &str) -> Result<f64, &'static str> {
    match text.parse() {
        Ok(share) if (0.0..=1.0).contains(&share) => Ok(share),
        _ => Err("it must be a number from 0 to 1"),
    }
}

fn at_least_one(text: &str) -> Result<usize, &'static str> {
    match text.parse() {
        Ok(count) if count > 0 => Ok(count),
        _ => Err("it must be a whole number, at least 1"),
    }
}
