//! The examples' problems and optimizers, and the archive's quality inside them.

#![cfg(feature = "rand")]

#[path = "../examples/support/optimizers/mod.rs"]
mod optimizers;

use optimizers::nsga2::{Mating, Nsga2, Survivors};
use optimizers::smpso::{Leaders, Smpso};
use optimizers::zdt::{SENSES, Zdt};
use optimizers::{Optimizer, Setup, median, objectives};
use pareto_archive::{Front, KCenter, ParetoArchive, Scaling, indicators};

#[test]
fn zdt_has_its_known_values() {
    let near = |a: f64, b: f64| (a - b).abs() < 1e-8;
    assert!(near(Zdt::Zdt1.evaluate(&[0.5; 30])[1], 3.84168760));
    let [f1, f2] = Zdt::Zdt6.evaluate(&[&[0.25][..], &[0.5; 9]].concat());
    assert!(near(f1, 0.63212056) && near(f2, 8.52143220));

    // jMetal's reference fronts have 1,000 points, so they score a little below our denser ones.
    for (problem, published) in Zdt::ALL.into_iter().zip([0.6662, 0.3328, 0.5172, 0.6662, 0.4059]) {
        let truth = problem.true_front();
        let excess = truth.hypervolume(&truth.points).unwrap() - published;
        assert!((0.0..0.0006).contains(&excess), "{problem:?}: {excess}");
    }
}

fn median_hypervolume<O: Optimizer>(problem: Zdt, optimizer: impl Fn(Setup) -> O) -> f64 {
    let truth = problem.true_front();
    median((1..=11).map(|seed| {
        let mut archive = ParetoArchive::new(100).unwrap();
        let stream = optimizer(Setup::standard(problem, seed)).run(&mut archive).unwrap();
        assert_eq!(indicators::dominated_count(objectives(&archive), stream, SENSES), Ok(0));
        truth.hypervolume(&objectives(&archive)).unwrap()
    }))
}

// The published figures are the medians in jMetalPy's `QualityIndicatorSummary.csv`.

#[test]
fn nsga2_matches_the_published_hypervolumes() {
    let published = [0.6594, 0.3263, 0.5148, 0.6569, 0.3884];
    for ((problem, published), slack) in
        Zdt::ALL.into_iter().zip(published).zip([0.002, 0.002, 0.002, 0.01, 0.01])
    {
        let ours = median_hypervolume(problem, |setup| {
            Nsga2::new(setup, Survivors::Crowding, Mating::Tournament)
        });
        assert!(ours >= published - slack, "{problem:?}: {ours}");
    }
}

#[test]
fn the_swarm_matches_the_published_hypervolumes() {
    for (problem, published) in Zdt::ALL.into_iter().zip([0.6618, 0.3286, 0.5154, 0.6615, 0.4002]) {
        let ours = median_hypervolume(problem, |setup| Smpso::new(setup, Leaders::Sparse));
        assert!(ours >= published - 0.002, "{problem:?}: {ours}");
    }
}

#[test]
fn the_archive_covers_real_streams_nearly_as_well_as_hindsight() {
    let ratios = Zdt::ALL.map(|problem| {
        let mut archive = ParetoArchive::new(100).unwrap();
        let setup = Setup { evaluations: 50_000, ..Setup::standard(problem, 1) };
        let stream =
            Nsga2::new(setup, Survivors::Crowding, Mating::Tournament).run(&mut archive).unwrap();
        let best = KCenter::discrete(100).scaling(Scaling::Range).keep_extremes(true);
        archive.covering_radius() / best.solve(&Front::new(stream).unwrap()).unwrap().radius()
    });
    let geometric_mean = ratios.iter().product::<f64>().powf(0.2);
    assert!((1.0..1.22).contains(&geometric_mean), "{ratios:?}");
}

#[test]
fn every_option_spends_exactly_its_budget_and_repeats_itself() {
    use clap::ValueEnum;

    fn check<O: Optimizer>(optimizer: impl Fn(Setup) -> O) {
        for (evaluations, population) in [(1, 10), (30, 1), (505, 11)] {
            let setup = Setup { evaluations, population, ..Setup::standard(Zdt::Zdt4, 3) };
            let run = || optimizer(setup).run(&mut ParetoArchive::new(7).unwrap()).unwrap();
            assert_eq!(run().len(), evaluations);
            assert_eq!(run(), run());
        }
    }
    for &mating in Mating::value_variants() {
        for &survivors in Survivors::value_variants() {
            check(|setup| Nsga2::new(setup, survivors, mating));
        }
    }
    for &leaders in Leaders::value_variants() {
        check(|setup| Smpso::new(setup, leaders));
    }
}
