//! K-center survival as a radiate `Select`, with an archive fed by the fitness function.
//!
//!     cargo run --release --manifest-path examples/frameworks/Cargo.toml --bin radiate

use std::sync::{Arc, Mutex};

use pareto_archive::{ParetoArchive, Sense, Survival};
use pareto_archive_frameworks::{VARIABLES, report, zdt1};
use radiate::prelude::*;

struct KCenterSelector;

impl<C: Chromosome> Select<C> for KCenterSelector {
    fn select(
        &self,
        population: &[Phenotype<C>],
        objective: &Objective,
        count: usize,
    ) -> Vec<usize> {
        let Objective::Multi(goals) = objective else { panic!("two objectives are needed") };
        let senses = [0, 1].map(|i| match goals[i] {
            Optimize::Minimize => Sense::Minimize,
            Optimize::Maximize => Sense::Maximize,
        });
        let scores = population.iter().map(|individual| {
            let score = individual.score().expect("radiate scores before it selects");
            [0, 1].map(|i| f64::from(score[i]))
        });
        Survival::new().senses(senses).select(scores, count).expect("the scores are finite")
    }
}

fn main() -> std::result::Result<(), Box<dyn std::error::Error>> {
    random_provider::seed(1);
    // radiate may evaluate on several threads.
    let archive = Arc::new(Mutex::new(ParetoArchive::new(100)?));
    let shared = Arc::clone(&archive);

    let mut engine = GeneticEngine::builder()
        .codec(FloatCodec::vector(VARIABLES, 0.0..1.0).with_bounds(0.0..1.0))
        .multi_objective(vec![Optimize::Minimize; 2])
        .fitness_fn(move |genome: Vec<f64>| {
            let objectives = zdt1(&genome);
            shared.lock().unwrap().insert(objectives, genome).expect("ZDT1 is finite");
            objectives.map(|value| value as f32).to_vec()
        })
        // Each generation, 100 survivors and 100 children.
        .population_size(200)
        .offspring_fraction(0.5)
        .max_age(usize::MAX)
        .survivor_selector(KCenterSelector)
        .offspring_selector(TournamentNSGA2Selector::new())
        .crossover(SimulatedBinaryCrossover::new(0.9, 20.0))
        .mutator(PolynomialMutator::new(1.0 / VARIABLES as f32, 20.0))
        .build();
    for _ in 0..400 {
        engine.step()?;
    }
    report("radiate", &archive.lock().unwrap())
}
