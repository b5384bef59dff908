//! NSGA-II (Deb, Pratap, Agarwal and Meyarivan, 2002), with two optional changes.

use pareto_archive::Error;
use pareto_archive::nd::{ParetoArchive, Selector, Survival};
use rand::{RngExt, SeedableRng};

use super::{Genome, Optimizer, Point, Rng, Setup, Solution, variation};

/// How many clusters of the archive parents are drawn from.
const MATING_CLUSTERS: usize = 10;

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

struct Individual {
    solution: Solution,
    rank: usize,
    crowding: f64,
}

pub struct Nsga2 {
    setup: Setup,
    survivors: Survivors,
    mating: Mating,
    population: Vec<Individual>,
    spent: usize,
    rng: Rng,
}

impl Nsga2 {
    pub fn new(setup: Setup, survivors: Survivors, mating: Mating) -> Self {
        let rng = Rng::seed_from_u64(setup.seed);
        Self { setup, survivors, mating, population: Vec::new(), spent: 0, rng }
    }

    fn breed(
        &mut self,
        count: usize,
        archive: &ParetoArchive<Genome>,
    ) -> Result<Vec<Genome>, Error> {
        let (population, rng) = (&self.population, &mut self.rng);
        let selector: Option<Selector<Genome>> = (self.mating != Mating::Tournament)
            .then(|| archive.selector(MATING_CLUSTERS))
            .transpose()?;
        let (bounds, mut children) = (self.setup.problem.bounds(), Vec::new());
        while children.len() < count {
            let members = selector.as_ref().and_then(|selector| match self.mating {
                Mating::Uniform => Some([selector.uniform(rng)?, selector.uniform(rng)?]),
                Mating::WithinCluster => selector.pair_within_cluster(rng),
                _ => selector.pair_across_clusters(rng),
            });
            let parents = match members {
                Some(members) => members.map(|member| member.item()),
                None => [(); 2].map(|()| crowded_tournament(population, rng)),
            };
            children.extend(variation::crossover(parents, &bounds, rng));
        }
        children.truncate(count);
        children.iter_mut().for_each(|child| variation::mutate(child, &bounds, rng));
        Ok(children)
    }

    fn survive(&mut self, children: &[Solution]) -> Result<(), Error> {
        let newborn =
            |child: &Solution| Individual { solution: child.clone(), rank: 0, crowding: 0.0 };
        self.population.extend(children.iter().map(newborn));
        if self.survivors == Survivors::KCenter {
            let chosen = Survival::new().select(self.population(), self.setup.population)?;
            self.population =
                chosen.iter().map(|&i| newborn(&self.population[i].solution)).collect();
        }
        let ranks = Survival::new().non_dominated_ranks(self.population())?;
        self.population.iter_mut().zip(ranks).for_each(|(individual, rank)| individual.rank = rank);
        self.population.sort_by_key(|individual| individual.rank);
        self.population.chunk_by_mut(|a, b| a.rank == b.rank).for_each(assign_crowding);
        self.population.sort_by(|a, b| a.rank.cmp(&b.rank).then(b.crowding.total_cmp(&a.crowding)));
        self.population.truncate(self.setup.population);
        Ok(())
    }
}

impl Optimizer for Nsga2 {
    fn next_generation(
        &mut self,
        archive: &ParetoArchive<Genome>,
    ) -> Result<Option<Vec<Solution>>, Error> {
        let Setup { problem, evaluations, population, .. } = self.setup;
        let count = population.min(evaluations - self.spent);
        let genomes = match (count, self.spent) {
            (0, _) => return Ok(None),
            (_, 0) => (0..count).map(|_| problem.random_genome(&mut self.rng)).collect(),
            _ => self.breed(count, archive)?,
        };
        let children: Vec<_> = genomes.into_iter().map(|genome| problem.solution(genome)).collect();
        self.spent += count;
        self.survive(&children)?;
        Ok(Some(children))
    }

    fn population(&self) -> Vec<Point> {
        self.population.iter().map(|individual| individual.solution.objectives.clone()).collect()
    }
}

fn crowded_tournament<'a>(population: &'a [Individual], rng: &mut Rng) -> &'a Genome {
    let [a, b] = [(); 2].map(|()| &population[rng.random_range(0..population.len())]);
    let b_wins = b.rank < a.rank || (b.rank == a.rank && b.crowding > a.crowding);
    &if b_wins { b } else { a }.solution.genome
}

fn assign_crowding(rank: &mut [Individual]) {
    let last = rank.len() - 1;
    rank.iter_mut().for_each(|individual| individual.crowding = 0.0);
    for axis in (0..rank[0].solution.objectives.len()).rev() {
        let value = |individual: &Individual| individual.solution.objectives[axis];
        rank.sort_by(|a, b| value(a).total_cmp(&value(b)));
        let range = (value(&rank[last]) - value(&rank[0])).max(f64::MIN_POSITIVE);
        for i in 1..last {
            rank[i].crowding += (value(&rank[i + 1]) - value(&rank[i - 1])) / range;
        }
        (rank[0].crowding, rank[last].crowding) = (f64::INFINITY, f64::INFINITY);
    }
}
