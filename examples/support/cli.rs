//! The flags that `nsga2` and `swarm` share.

use std::path::PathBuf;

use super::optimizers::Setup;
use super::optimizers::problem::Name;

#[derive(clap::Args)]
pub struct RunArgs {
    /// The problem to solve
    #[arg(ignore_case = true, default_value = "zdt1")]
    pub problem: Name,
    /// How many objectives a DTLZ problem has [default: 3]
    #[arg(long, value_name = "M", value_parser = clap::value_parser!(u16).range(2..=100))]
    pub objectives: Option<u16>,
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
        let Self { problem, evaluations, population, seed, .. } = *self;
        let objectives = match (problem.is_zdt(), self.objectives) {
            (true, None | Some(2)) => 2,
            (true, _) => return Err("a ZDT problem has two objectives; --objectives is for DTLZ"),
            (false, count) => count.map_or(3, usize::from),
        };
        Ok(Setup { problem: problem.with(objectives), evaluations, population, seed })
    }
}

pub fn at_least_one(text: &str) -> Result<usize, &'static str> {
    text.parse().ok().filter(|&count| count > 0).ok_or("it must be a whole number, at least 1")
}
