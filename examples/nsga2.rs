//! NSGA-II on the ZDT and DTLZ problems, offering every evaluation to an archive.
//!
//!     cargo run --release --example nsga2 -- zdt1 --plot zdt1.svg
//!     cargo run --release --example nsga2 -- dtlz2 --objectives 3 --plot dtlz2.svg

mod support;

use clap::Parser;
use pareto_archive::nd::ParetoArchive;
use support::optimizers::Optimizer;
use support::optimizers::nsga2::{Mating, Nsga2, Survivors};
use support::report::Report;

fn run(args: &Args) -> support::Result<()> {
    let mut nsga2 = Nsga2::new(args.run.setup()?, args.survival, args.mating);
    let mut report = Report::new("NSGA-II", &args.run);

    // 1. Make an archive. This one takes any number of objectives.
    let mut archive = ParetoArchive::new(args.run.capacity)?;

    while let Some(children) = nsga2.next_generation(&archive)? {
        for child in &children {
            // 2. Offer it all that you evaluate. A genome is cloned only if it is kept.
            archive.insert_with(&child.objectives, || child.genome.clone())?;
        }
        report.record(&children);
    }

    // 3. Read the result from `archive.iter()`: each member has `objectives()` and `item()`.
    report.finish(&archive, &nsga2.population())
}

/// Runs NSGA-II with a Pareto archive, and compares the archive with the final population.
#[derive(Parser)]
struct Args {
    #[command(flatten)]
    run: support::cli::RunArgs,
    /// Who lives on to the next generation
    #[arg(long, value_enum, default_value_t)]
    survival: Survivors,
    /// Where parents come from
    #[arg(long, value_enum, default_value_t)]
    mating: Mating,
}

fn main() -> std::process::ExitCode {
    support::exit_code(run(&Args::parse()))
}
