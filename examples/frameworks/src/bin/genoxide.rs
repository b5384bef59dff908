//! An archive of a whole genoxide run, fed once a generation.
//!
//!     cargo run --release --manifest-path examples/frameworks/Cargo.toml --bin genoxide -- dtlz2

use genoxide::multi::MultiSnapshot;
use genoxide::prelude::{
    MultiEngine, Nsga2, PolynomialMutation, Real, Reals, SimulatedBinaryCrossover, Stop,
};
use pareto_archive::nd::{Evaluation, ParetoArchive};
use pareto_archive_frameworks::{Problem, Result, evaluate, problem_from_args, report};

/// Offers the survivors and the discarded, so nothing that was evaluated is missed.
fn record<const M: usize>(
    archive: &mut ParetoArchive<Reals>,
    snapshot: &MultiSnapshot<'_, Reals, M>,
) {
    for individual in snapshot.population().iter().chain(snapshot.discarded()) {
        let Some(scores) = individual.fitness() else { continue };
        let Some(objectives) = scores.values() else { continue };
        let evaluation = Evaluation::constrained(objectives, scores.violation());
        // An infinite penalty is an error here, and leaves the archive as it was.
        drop(archive.insert_with(evaluation, || individual.genome().clone()));
    }
}

fn run<const M: usize>(problem: Problem) -> Result<()> {
    let variables = problem.bounds().len();
    let nsga2 =
        Nsga2::builder(Real::uniform(variables, 0.0..=1.0)?, [genoxide::Objective::Minimize; M])
            .population_size(100)
            .crossover(SimulatedBinaryCrossover::new(20.0)?)
            .mutate(PolynomialMutation::per_gene(1.0 / variables as f64, 20.0)?)
            .seed(1)
            .build()?;
    let fitness = |genes: &Reals| -> [f64; M] {
        evaluate(problem, genes).try_into().expect("it has M objectives")
    };

    let mut archive = ParetoArchive::new(100)?;
    MultiEngine::new(nsga2, fitness)
        .on_generation(|snapshot| record(&mut archive, snapshot))
        .stop_when(Stop::generations(400))
        .run()?;
    report("genoxide", problem, &archive)
}

fn main() -> Result<()> {
    let problem = problem_from_args()?;
    match problem.objectives {
        2 => run::<2>(problem),
        3 => run::<3>(problem),
        4 => run::<4>(problem),
        _ => Err("genoxide fixes the number of objectives at compile time; this has 2 to 4".into()),
    }
}
