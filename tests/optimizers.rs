//! The examples' problems and optimizers, and the archive's quality inside them.

#![cfg(feature = "rand")]

#[path = "../examples/support/optimizers/mod.rs"]
mod optimizers;

use optimizers::nsga2::{Mating, Nsga2, Survivors};
use optimizers::problem::{Name, Problem};
use optimizers::smpso::{Leaders, Smpso};
use optimizers::{Optimizer, Setup, median, objectives};
use pareto_archive::Scaling;
use pareto_archive::nd::{Front, KCenter, ParetoArchive, indicators};

#[track_caller]
fn assert_near(actual: &[f64], expected: &[f64]) {
    assert_eq!(actual.len(), expected.len());
    assert!(
        actual.iter().zip(expected).all(|(a, b)| (a - b).abs() <= 1e-8 * b.abs()),
        "{actual:?}"
    );
}

#[test]
fn zdt_has_its_known_values() {
    assert_near(&Name::Zdt1.with(2).evaluate(&[0.5; 30]), &[0.5, 3.84168760]);
    assert_near(
        &Name::Zdt6.with(2).evaluate(&[&[0.25][..], &[0.5; 9]].concat()),
        &[0.63212056, 8.52143220],
    );

    // jMetal's reference fronts have 1,000 points, so they score a little below our denser ones.
    for (problem, published) in
        Problem::zdt().into_iter().zip([0.6662, 0.3328, 0.5172, 0.6662, 0.4059])
    {
        let truth = problem.true_front();
        let excess = truth.ranges.hypervolume(&truth.points, 1.0).unwrap() - published;
        assert!((0.0..0.0006).contains(&excess), "{problem:?}: {excess}");
    }
}

#[test]
fn dtlz_has_its_known_values_and_ranges() {
    let half = 0.5_f64.sqrt();
    // From pymoo 0.6.2, with every variable 0.25.
    for (name, variables, values, nadir) in [
        (Name::Dtlz1, 7, [32.2578125, 96.7734375, 387.09375], [0.5; 3]),
        (Name::Dtlz2, 12, [1.3870242597, 0.5745242597, 0.6218605776], [1.0; 3]),
        (Name::Dtlz3, 12, [1761.3074215, 729.5574215, 789.6672627], [1.0; 3]),
        (Name::Dtlz4, 12, [1.625, 1.58845205e-60, 1.58845205e-60], [1.0; 3]),
        (Name::Dtlz5, 12, [1.2092272007, 0.889766261, 0.6218605776], [half, half, 1.0]),
        (Name::Dtlz6, 12, [8.1385848202, 3.7637041516, 3.7141362085], [half, half, 1.0]),
        (Name::Dtlz7, 22, [0.25, 0.25, 11.8964466094], [0.859401, 0.859401, 6.0]),
    ] {
        let problem = name.with(3);
        assert_near(&problem.evaluate(&vec![0.25; problem.bounds().len()]), &values);
        assert_eq!(problem.bounds().len(), variables);
        assert_near(
            &problem.true_front().ranges.0.iter().map(|range| range[1]).collect::<Vec<_>>(),
            &nadir,
        );
    }
}

/// The median hypervolume of the archive and of the final population.
fn medians<O: Optimizer>(
    problem: Problem,
    seeds: u64,
    reference: f64,
    optimizer: impl Fn(Setup) -> O,
) -> [f64; 2] {
    let ranges = problem.true_front().ranges;
    let run = |seed| {
        let (mut archive, mut optimizer) =
            (ParetoArchive::new(100).unwrap(), optimizer(Setup::standard(problem, seed)));
        let stream = optimizer.run(&mut archive).unwrap();
        assert_eq!(
            indicators::dominated_count(objectives(&archive), stream, ranges.senses()),
            Ok(0)
        );
        [objectives(&archive), optimizer.population()]
            .map(|set| ranges.hypervolume(&set, reference).unwrap())
            .into()
    };
    let (archive, population): (Vec<f64>, Vec<f64>) =
        (1..=seeds).map(run).unzip::<f64, f64, _, _>();
    [median(archive), median(population)]
}

fn nsga2(survivors: Survivors) -> impl Fn(Setup) -> Nsga2 {
    move |setup| Nsga2::new(setup, survivors, Mating::Tournament)
}

#[test]
fn three_objectives_gain_on_crowding_distance() {
    let problem = Name::Dtlz2.with(3);
    let [archive, crowded] = medians(problem, 3, 1.1, nsga2(Survivors::Crowding));
    assert!(archive > 1.03 * crowded, "{archive} {crowded}");
    let [archive, population] = medians(problem, 3, 1.1, nsga2(Survivors::KCenter));
    assert!(archive >= 0.74 && population >= 0.74, "{archive} {population}");
    let [swarm, _] = medians(problem, 3, 1.0, |setup| Smpso::new(setup, Leaders::Sparse));
    assert!(swarm >= 0.36, "{swarm}");
}

// The published figures are the medians in jMetalPy's `QualityIndicatorSummary.csv`.

#[test]
fn nsga2_matches_the_published_hypervolumes_and_gains_on_crowding_distance() {
    let published = [0.6594, 0.3263, 0.5148, 0.6569, 0.3884];
    for ((problem, published), slack) in
        Problem::zdt().into_iter().zip(published).zip([0.002, 0.002, 0.002, 0.01, 0.01])
    {
        let [ours, crowded] = medians(problem, 11, 1.0, nsga2(Survivors::Crowding));
        assert!(ours >= crowded.max(published - slack), "{problem:?}: {ours} {crowded}");
        let [_, covered] = medians(problem, 11, 1.0, nsga2(Survivors::KCenter));
        assert!(covered >= crowded, "{problem:?}: {covered} {crowded}");
    }
}

#[test]
fn the_swarm_matches_the_published_hypervolumes() {
    for (problem, published) in
        Problem::zdt().into_iter().zip([0.6618, 0.3286, 0.5154, 0.6615, 0.4002])
    {
        let [ours, _] = medians(problem, 11, 1.0, |setup| Smpso::new(setup, Leaders::Sparse));
        assert!(ours >= published - 0.002, "{problem:?}: {ours}");
    }
}

#[test]
fn the_archive_covers_real_streams_nearly_as_well_as_hindsight() {
    let ratios = Problem::zdt().map(|problem| {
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
        let problems = [Name::Zdt4.with(2), Name::Dtlz7.with(4)].into_iter().cycle();
        for (problem, (evaluations, population)) in
            problems.zip([(1, 10), (30, 1), (505, 11)].repeat(2))
        {
            let setup = Setup { evaluations, population, ..Setup::standard(problem, 3) };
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
