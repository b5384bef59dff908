//! The problem that each framework solves, and the check on its result.

#[path = "../../support/optimizers/mod.rs"]
mod optimizers;

pub use optimizers::problem::{Name, Problem};
use pareto_archive::nd::{Evaluation, ParetoArchive};

pub type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// The problem named on the command line.
pub fn problem_from_args() -> Result<Problem> {
    /// Runs a framework with a Pareto archive.
    #[derive(clap::Parser)]
    struct Args {
        #[command(flatten)]
        problem: optimizers::problem::ProblemArgs,
    }
    Ok(<Args as clap::Parser>::parse().problem.problem()?)
}

/// The objectives of a genome whose genes each run from 0 to 1.
pub fn evaluate(problem: Problem, genes: &[f64]) -> Vec<f64> {
    let place = |(gene, [low, high]): (&f64, [f64; 2])| low + gene * (high - low);
    problem.evaluate(&genes.iter().zip(problem.bounds()).map(place).collect::<Vec<_>>())
}

/// What survival should see. Frameworks mark a failure with infinity or NaN, and it ranks last.
pub fn or_last(mut objectives: Vec<f64>, violation: f64) -> Evaluation<Vec<f64>> {
    if objectives.iter().all(|value| value.is_finite()) && !violation.is_nan() {
        return Evaluation::constrained(objectives, violation);
    }
    objectives.fill(0.0);
    Evaluation::constrained(objectives, f64::INFINITY)
}

/// Prints the result, and fails unless it has come near the true front.
pub fn report<T>(framework: &str, problem: Problem, archive: &ParetoArchive<T>) -> Result<()> {
    let (members, truth) = (optimizers::objectives(archive), problem.true_front());
    let igd_plus = truth.igd_plus(&members)?;
    let hypervolume = match problem.objectives {
        ..=8 => format!("hypervolume {:.4}, ", truth.ranges.hypervolume(&members, 1.0)?),
        _ => String::new(),
    };
    println!(
        "{framework} on {}: {} members, {hypervolume}IGD+ {igd_plus:.4}, covering radius {:.4}",
        problem.title(),
        archive.len(),
        archive.covering_radius()
    );
    // With 100 members, the best possible grows with the number of objectives.
    let near = 0.04 * (problem.objectives - 1) as f64 - 0.03;
    if igd_plus > near { Err("the run did not reach the front".into()) } else { Ok(()) }
}
