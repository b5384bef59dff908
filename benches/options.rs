//! Each selection and survival option beside its plain counterpart, over 11 seeds.
//!
//!     cargo bench --bench options
//!
//! A cell is the median, then on how many seeds the option beat the table's first row.

#[path = "../examples/support/optimizers/mod.rs"]
mod optimizers;

use optimizers::nsga2::{Mating, Nsga2, Survivors};
use optimizers::smpso::{Leaders, Smpso};
use optimizers::zdt::Zdt;
use optimizers::{Optimizer, Setup, median, objectives};
use pareto_archive::ParetoArchive;

/// An option's hypervolumes by problem and seed: the archive's and the final population's.
struct Scores {
    name: String,
    archive: Vec<Vec<f64>>,
    population: Vec<Vec<f64>>,
}

fn measure<O: Optimizer>(name: String, optimizer: impl Fn(Setup) -> O) -> Scores {
    let by_seed = |problem: Zdt| {
        let truth = problem.true_front();
        let run = |seed| {
            let mut archive = ParetoArchive::new(100).unwrap();
            let mut optimizer = optimizer(Setup::standard(problem, seed));
            optimizer.run(&mut archive).unwrap();
            [objectives(&archive), optimizer.population()]
                .map(|set| truth.hypervolume(&set).unwrap())
                .into()
        };
        (1..=11).map(run).unzip::<f64, f64, Vec<_>, Vec<_>>()
    };
    let (archive, population) = Zdt::ALL.into_iter().map(by_seed).unzip();
    Scores { name, archive, population }
}

fn print_table(title: &str, options: &[Scores], pick: fn(&Scores) -> &[Vec<f64>]) {
    println!("| {title} | {} |\n|{}", Zdt::ALL.map(Zdt::name).join(" | "), " --- |".repeat(6));
    for (row, option) in options.iter().enumerate() {
        let cell = |(own, plain): (&Vec<f64>, &Vec<f64>)| {
            let wins = own.iter().zip(plain).filter(|(own, plain)| own > plain).count();
            let wins = if row == 0 { String::new() } else { format!(" ({wins})") };
            format!("{:.4}{wins}", median(own.iter().copied()))
        };
        let cells: Vec<_> = pick(option).iter().zip(pick(&options[0])).map(cell).collect();
        println!("| {} | {} |", option.name, cells.join(" | "));
    }
    println!();
}

fn main() {
    let nsga2 = [
        (Survivors::Crowding, Mating::Tournament),
        (Survivors::KCenter, Mating::Tournament),
        (Survivors::Crowding, Mating::Uniform),
        (Survivors::Crowding, Mating::WithinCluster),
        (Survivors::Crowding, Mating::AcrossClusters),
    ]
    .map(|(survivors, mating)| {
        measure(format!("{survivors:?}, {mating:?}"), |setup| Nsga2::new(setup, survivors, mating))
    });
    print_table("NSGA-II: the archive", &nsga2, |scores| &scores.archive);
    print_table("NSGA-II: the population", &nsga2[..2], |scores| &scores.population);

    let swarms = [Leaders::Uniform, Leaders::Sparse, Leaders::Cluster, Leaders::Nearest]
        .map(|leaders| measure(format!("{leaders:?}"), |setup| Smpso::new(setup, leaders)));
    print_table("SMPSO: the archive", &swarms, |scores| &scores.archive);
}
