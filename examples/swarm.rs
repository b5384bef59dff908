//! An SMPSO-style particle swarm on the ZDT and DTLZ problems, with the archive as its store of leaders.
//!
//!     cargo run --release --example swarm -- zdt4 --plot zdt4.svg

mod support;

use clap::Parser;
use pareto_archive::nd::ParetoArchive;
use support::optimizers::Optimizer;
use support::optimizers::smpso::{Leaders, Smpso};
use support::report::Report;

fn run(args: &Args) -> support::Result<()> {
    let mut swarm = Smpso::new(args.run.setup()?, args.leaders);
    let mut report = Report::new("SMPSO", &args.run);
    let mut leaders = ParetoArchive::new(args.run.capacity)?;

    // The whole swarm moves first: `Smpso::fly` prepares one `leaders.selector(..)` and draws a
    // leader from it for each particle. Then the new positions are offered.
    while let Some(positions) = swarm.next_generation(&leaders)? {
        report.record(&positions);
        for position in positions {
            leaders.insert(position.objectives, position.genome)?;
        }
    }
    report.finish(&leaders, &swarm.population())
}

/// Runs a particle swarm led by a Pareto archive, and compares the archive with the final swarm.
#[derive(Parser)]
struct Args {
    #[command(flatten)]
    run: support::cli::RunArgs,
    /// Whom each particle follows
    #[arg(long, value_enum, default_value_t)]
    leaders: Leaders,
}

fn main() -> std::process::ExitCode {
    support::exit_code(run(&Args::parse()))
}
