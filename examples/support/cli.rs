//! The flags that `nsga2` and `swarm` share.

use std::path::PathBuf;

use super::optimizers::Setup;
use super::optimizers::problem::ProblemArgs;

#[derive(clap::Args)]
pub struct RunArgs {
    #[command(flatten)]
    problem: ProblemArgs,
    /// How many solutions to evaluate
    #[arg(long, value_name = "N", default_value = "25000", value_parser = at_least_one)]
    pub evaluations: usize,
    /// The size of the population or swarm
    #[arg(long, value_name = "N", default_value = "100", value_parser = at_least_one)]
    pub population: usize,
    /// The most members in the archive
    #[arg(long, value_name = "N", default_value = "100")]
    pub capacity: usize,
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

impl RunArgs {
    pub fn setup(&self) -> Result<Setup, &'static str> {
        let Self { evaluations, population, seed, .. } = *self;
        Ok(Setup { problem: self.problem.problem()?, evaluations, population, seed })
    }
}

pub fn at_least_one(text: &str) -> Result<usize, &'static str> {
    text.parse().ok().filter(|&count| count > 0).ok_or("it must be a whole number, at least 1")
}
