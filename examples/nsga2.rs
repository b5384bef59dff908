//! NSGA-II (Deb, Pratap, Agarwal and Meyarivan, 2002) on the ZDT and DTLZ problems, offering every
//! evaluation to an archive. Flags let the library choose the survivors and the parents too.
//!
//!     cargo run --example nsga2 -- zdt1 --plot zdt1.svg
//!     cargo run --release --example nsga2 -- dtlz2 --objectives 3 --until-converged

pub(crate) mod support;

use std::process::ExitCode;

use clap::Parser;
use pareto_archive::nd::{ParetoArchive, Selector, Survival};
use pareto_archive::{Convergence, Error};
use rand::{RngExt, SeedableRng};

use crate::support::cli::{Mating, Nsga2Args, Survivors};
use crate::support::crowding::{Individual, assign_crowding_distances};
use crate::support::problems::{Genome, Point, Rng, Solution};
use crate::support::report::Report;
use crate::support::{Setup, variation};

/// The number of the archive's clusters that parents are drawn from. With more clusters, two
/// parents from the same one are more alike.
const MATING_CLUSTERS: usize = 10;

fn main() -> ExitCode {
    support::exit_code(run(&Nsga2Args::parse()))
}

fn run(args: &Nsga2Args) -> support::Result<()> {
    let setup = args.run.setup()?;
    let mut report = Report::new("NSGA-II", &args.run);

    // This kind of archive takes any number of objectives. Each member carries a genome.
    let builder = ParetoArchive::builder().capacity(args.run.capacity);
    let mut archive = builder.thinning(args.run.thinning()).build()?;
    let population = optimize(setup, args.survival, args.mating, &mut archive, |children, _| {
        report.record(children);
    })?;

    // The archive's members are the result.
    let mut result = Vec::new();
    for member in archive.iter() {
        let genome = member.item().clone();
        result.push(Solution { genome, objectives: member.objectives().to_vec() });
    }
    report.finish(&result, &population)
}

/// Runs NSGA-II, and returns the objectives of the final population.
///
/// `observe` sees each generation's children, and the archive once they have been offered.
pub(crate) fn optimize(
    setup: Setup,
    survivors: Survivors,
    mating: Mating,
    archive: &mut ParetoArchive<Genome>,
    mut observe: impl FnMut(&[Solution], &ParetoArchive<Genome>),
) -> Result<Vec<Point>, Error> {
    let problem = setup.problem;
    let mut rng = Rng::seed_from_u64(setup.seed);
    let mut convergence = Convergence::new();
    let mut population: Vec<Individual> = Vec::new();

    for count in setup.generation_sizes() {
        // 1. Select parents and breed children. The first generation is random.
        let genomes = if population.is_empty() {
            (0..count).map(|_| problem.random_genome(&mut rng)).collect()
        } else {
            breed(count, &population, archive, mating, &problem.bounds(), &mut rng)?
        };

        // 2. Evaluate the children.
        let children: Vec<Solution> =
            genomes.into_iter().map(|genome| problem.solution(genome)).collect();

        // 3. Offer the children as one batch. The archive then thins once, and chooses better.
        let offers = children.iter().map(|child| (&child.objectives, child.genome.clone()));
        for &verdict in archive.insert_batch(offers).verdicts() {
            verdict?;
        }
        observe(&children, archive);

        // 4. Parents and children compete for the places in the next population.
        population.extend(children.into_iter().map(Individual::new));
        population = survive(population, setup.population, survivors)?;

        // 5. Stop early if the archive's front no longer improves.
        if setup.until_converged && convergence.update(archive) {
            break;
        }
    }
    Ok(population.into_iter().map(|individual| individual.solution.objectives).collect())
}

/// Makes `count` children by crossover and mutation.
fn breed(
    count: usize,
    population: &[Individual],
    archive: &ParetoArchive<Genome>,
    mating: Mating,
    bounds: &[[f64; 2]],
    rng: &mut Rng,
) -> Result<Vec<Genome>, Error> {
    // A selector clusters the members once, and then serves all of this generation's draws.
    let selector = match mating {
        Mating::Tournament => None,
        _ => Some(archive.selector(MATING_CLUSTERS)?),
    };
    let mut children = Vec::new();
    while children.len() < count {
        let from_archive =
            selector.as_ref().and_then(|selector| parents_from_archive(selector, mating, rng));
        let parents = match from_archive {
            Some(parents) => parents,
            None => [tournament(population, rng), tournament(population, rng)],
        };
        children.extend(variation::crossover(parents, bounds, rng));
    }
    children.truncate(count);
    for child in &mut children {
        variation::mutate(child, bounds, rng);
    }
    Ok(children)
}

/// Draws two members' genomes, or returns `None` if the parents must come from the population.
fn parents_from_archive<'a>(
    selector: &Selector<'a, Genome>,
    mating: Mating,
    rng: &mut Rng,
) -> Option<[&'a Genome; 2]> {
    let members = match mating {
        Mating::Tournament => return None,
        Mating::Uniform => [selector.uniform(rng)?, selector.uniform(rng)?],
        Mating::WithinCluster => selector.pair_within_cluster(rng)?,
        Mating::AcrossClusters => selector.pair_across_clusters(rng)?,
    };
    Some(members.map(|member| member.item()))
}

/// Draws two individuals, and returns the genome of the better one.
fn tournament<'a>(population: &'a [Individual], rng: &mut Rng) -> &'a Genome {
    let first = &population[rng.random_range(0..population.len())];
    let second = &population[rng.random_range(0..population.len())];
    let winner = if second.crowded_order(first).is_lt() { second } else { first };
    &winner.solution.genome
}

/// Keeps `size` of the candidates, each with the rank and crowding distance that tournaments use.
fn survive(
    mut candidates: Vec<Individual>,
    size: usize,
    survivors: Survivors,
) -> Result<Vec<Individual>, Error> {
    let survival = Survival::new();
    if survivors == Survivors::KCenter {
        // This one call does the whole survival step. The ranks and crowding distances below then
        // serve only the tournaments.
        let chosen = survival.select(candidates.iter().map(Individual::objectives), size)?;
        candidates = chosen.iter().map(|&position| candidates[position].clone()).collect();
    }

    let ranks = survival.non_dominated_ranks(candidates.iter().map(Individual::objectives))?;
    for (candidate, rank) in candidates.iter_mut().zip(ranks) {
        candidate.rank = rank;
    }
    assign_crowding_distances(&mut candidates);

    // This is the classic survival. After K-center's, there is nothing left to cut.
    candidates.sort_by(Individual::crowded_order);
    candidates.truncate(size);
    Ok(candidates)
}
