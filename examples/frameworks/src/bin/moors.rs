//! K-center survival and an archive as a moors `SurvivalOperator`.
//!
//!     cargo run --release --manifest-path examples/frameworks/Cargo.toml --bin moors

use moors::genetic::D12;
use moors::{
    AlgorithmBuilder, GaussianMutation, PopulationMOO, RandomGenerator, RandomSamplingFloat,
    RankAndScoringSelectionMOO, SimulatedBinaryCrossover, SurvivalOperator, impl_constraints_fn,
};
use ndarray::{Array2, Ix2};
use pareto_archive::{Evaluation, ParetoArchive, Survival};
use pareto_archive_frameworks::{VARIABLES, report, zdt1};

struct KCenterSurvival<'a> {
    archive: &'a mut ParetoArchive<Vec<f64>>,
}

impl SurvivalOperator for KCenterSurvival<'_> {
    type FDim = Ix2;

    fn operate<C: D12>(
        &mut self,
        mut population: PopulationMOO<C>,
        survivors: usize,
        _: &mut impl RandomGenerator,
    ) -> PopulationMOO<C> {
        const FINITE: &str = "the fitness is finite";
        let evaluate = |i| {
            let violation =
                population.constraint_violation_totals.as_ref().map_or(0.0, |all| all[i]);
            Evaluation::constrained([0, 1].map(|j| population.fitness[[i, j]]), violation)
        };
        let evaluations: Vec<_> = (0..population.len()).map(evaluate).collect();

        // Parents come round again each generation; the archive never holds one twice.
        for (&evaluation, genes) in evaluations.iter().zip(population.genes.rows()) {
            self.archive.insert_with(evaluation, || genes.to_vec()).expect(FINITE);
        }
        // moors picks parents by the rank that survival leaves behind.
        let survival = Survival::new();
        population
            .set_rank(survival.non_dominated_ranks(evaluations.clone()).expect(FINITE).into());
        population.selected(&survival.select(evaluations, survivors).expect(FINITE))
    }
}

fn fitness(genes: &Array2<f64>) -> Array2<f64> {
    genes.rows().into_iter().map(|row| zdt1(&row.to_vec())).collect::<Vec<_>>().into()
}

impl_constraints_fn!(UnitBox, lower_bound = 0.0, upper_bound = 1.0);

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut archive = ParetoArchive::new(100)?;
    AlgorithmBuilder::default()
        .sampler(RandomSamplingFloat::new(0.0, 1.0))
        .selector(RankAndScoringSelectionMOO::default())
        .survivor(KCenterSurvival { archive: &mut archive })
        .crossover(SimulatedBinaryCrossover::new(20.0))
        .mutation(GaussianMutation::new(1.0 / VARIABLES as f64, 0.1))
        .mutation_rate(1.0)
        .fitness_fn(fitness)
        .constraints_fn(UnitBox)
        .num_vars(VARIABLES)
        .population_size(100)
        .num_offsprings(100)
        .num_iterations(400)
        .seed(1)
        .build()?
        .run()?;
    report("moors", &archive)
}
