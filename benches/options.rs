//! Each selection, survival and memory option beside its plain counterpart.
//!
//!     cargo bench --bench options [-- survival|selection|swarm|memory]

#[path = "support/optimizers.rs"]
mod optimizers;
#[path = "support/timing.rs"]
mod timing;

use std::ops::RangeInclusive;

use optimizers::{
    Leaders, Mating, Name, Optimizer, Point, Problem, Run, Setup, Survivors,
    default_crossover_share, median, objectives, support,
};
use pareto_archive::nd::{Front, ParetoArchive, indicators};
use pareto_archive::{MemoryLimit, Thinning, Verdict};

const CAPACITY: usize = 100;
const SEEDS: RangeInclusive<u64> = 1..=11;

fn run(optimizer: Optimizer, setup: Setup) -> Run {
    optimizer.run(setup, &mut ParetoArchive::new(CAPACITY).unwrap()).unwrap()
}

fn print_survival() {
    println!("The final population's hypervolume up to 1.1, as the median of three seeds.\n");
    println!("| Problem, population, generations | Crowding | `nd::Survival` |");
    println!("| --- | ---: | ---: |");
    for (problem, population, generations) in [
        (Name::Dtlz1.with(3), 92, 400),
        (Name::Dtlz2.with(3), 92, 250),
        (Name::Dtlz3.with(3), 92, 1000),
        (Name::Dtlz5.with(3), 92, 250),
        (Name::Dtlz7.with(3), 92, 250),
        (Name::Dtlz2.with(5), 128, 350),
        (Name::Dtlz1.with(5), 128, 600),
    ] {
        let ranges = problem.true_front().ranges;
        let evaluations = population * generations;
        let hypervolume = |survivors, seed| {
            let setup = Setup { evaluations, population, ..Setup::standard(problem, seed) };
            let last = run(Optimizer::Nsga2(survivors, Mating::Tournament), setup).population;
            ranges.hypervolume(&last, 1.1).unwrap()
        };
        let crowding = median((1..=3).map(|seed| hypervolume(Survivors::Crowding, seed)));
        let ours = median((1..=3).map(|seed| hypervolume(Survivors::KCenter, seed)));
        let title = problem.title();
        println!("| {title}, {population}, {generations} | {crowding:.3} | {ours:.3} |");
    }
    println!();
}

/// The hypervolumes at the end of one run.
struct Hypervolumes {
    archive: f64,
    population: f64,
}

struct Scores {
    option: String,
    /// By ZDT problem, and then by seed.
    by_problem: [Vec<Hypervolumes>; 5],
}

fn score(option: String, optimizer: Optimizer) -> Scores {
    let by_problem = Problem::zdt().map(|problem| {
        let ranges = problem.true_front().ranges;
        let hypervolumes = |seed| {
            let mut archive = ParetoArchive::new(CAPACITY).unwrap();
            let run = optimizer.run(Setup::standard(problem, seed), &mut archive).unwrap();
            Hypervolumes {
                archive: ranges.hypervolume(&objectives(&archive), 1.0).unwrap(),
                population: ranges.hypervolume(&run.population, 1.0).unwrap(),
            }
        };
        SEEDS.map(hypervolumes).collect()
    });
    Scores { option, by_problem }
}

/// The first of `rows` is the plain option.
fn print_scores(title: &str, rows: &[Scores], figure: fn(&Hypervolumes) -> f64) {
    println!("| {title} | {} |", Problem::zdt().map(Problem::title).join(" | "));
    println!("|{}", " --- |".repeat(6));
    for (index, row) in rows.iter().enumerate() {
        print!("| {} |", row.option);
        for (own, plain) in row.by_problem.iter().zip(&rows[0].by_problem) {
            print!(" {:.4}", median(own.iter().map(figure)));
            if index > 0 {
                let wins = own.iter().zip(plain).filter(|(own, plain)| figure(own) > figure(plain));
                print!(" ({})", wins.count());
            }
            print!(" |");
        }
        println!();
    }
    println!();
}

fn print_selection() {
    println!(
        "The median hypervolume up to 1, and on how many of 11 seeds it beat the first row.\n"
    );
    let nsga2 = [
        (Survivors::Crowding, Mating::Tournament),
        (Survivors::KCenter, Mating::Tournament),
        (Survivors::Crowding, Mating::Uniform),
        (Survivors::Crowding, Mating::WithinCluster),
        (Survivors::Crowding, Mating::AcrossClusters),
    ]
    .map(|(survivors, mating)| {
        score(format!("{survivors:?}, {mating:?}"), Optimizer::Nsga2(survivors, mating))
    });
    print_scores("NSGA-II: the archive", &nsga2, |run| run.archive);
    print_scores("NSGA-II: the population", &nsga2[..2], |run| run.population);

    let swarms = [Leaders::Uniform, Leaders::Sparse, Leaders::Cluster, Leaders::Nearest]
        .map(|leaders| score(format!("{leaders:?}"), Optimizer::Swarm(leaders, 0.0)));
    print_scores("SMPSO: the archive", &swarms, |run| run.archive);
}

/// The swarm's archive after 25,000 evaluations: its hypervolume up to `reference` as a share of
/// the box from 0 to there, as the median of three seeds.
fn swarm_hypervolume(problem: Problem, thinning: Thinning, crossover: f64, reference: f64) -> f64 {
    let ranges = problem.true_front().ranges;
    let hypervolume = |seed| {
        let builder = ParetoArchive::builder().capacity(CAPACITY).thinning(thinning);
        let mut archive = builder.build().unwrap();
        let swarm = Optimizer::Swarm(Leaders::Sparse, crossover);
        swarm.run(Setup::standard(problem, seed), &mut archive).unwrap();
        ranges.hypervolume(&objectives(&archive), reference).unwrap()
    };
    median((1..=3).map(hypervolume)) / reference.powi(problem.objectives as i32)
}

fn print_swarms(reference: f64, names: &[Name], objective_counts: &[usize]) {
    println!("The swarm's hypervolume up to {reference}, with {objective_counts:?} objectives.\n");
    let titles: Vec<String> = names.iter().map(|name| format!("{name:?}").to_uppercase()).collect();
    println!("| Thinning, crossover | {} |", titles.join(" | "));
    println!("|{}", " --- |".repeat(names.len() + 1));
    let usual = default_crossover_share(names[0].with(objective_counts[0]));
    for (thinning, crossover) in
        [(Thinning::Coverage, 0.0), (Thinning::Coverage, usual), (Thinning::Hypervolume, usual)]
    {
        print!("| {thinning:?}, {crossover} |");
        for name in names {
            let score =
                |&count| swarm_hypervolume(name.with(count), thinning, crossover, reference);
            let cells: Vec<String> =
                objective_counts.iter().map(|count| format!("{:.3}", score(count))).collect();
            print!(" {} |", cells.join(", "));
        }
        println!();
    }
    println!();
}

/// What an archive made of one stream.
struct Replay {
    /// How many offers it did not reject as dominated.
    admitted: usize,
    /// The covering radius over the stream's whole front.
    radius: f64,
}

fn replay(stream: &[Point], limit: MemoryLimit) -> Replay {
    let builder = ParetoArchive::builder().capacity(CAPACITY).memory_limit(limit);
    let mut archive = builder.build().unwrap();
    let verdicts = stream.iter().map(|point| archive.insert(point, ()).unwrap().verdict());
    let admitted = verdicts.filter(|&verdict| verdict != Verdict::Dominated).count();
    let front = Front::new(stream).unwrap();
    let radius = indicators::covering_radius(objectives(&archive), front.points(), front.senses());
    Replay { admitted, radius: radius.unwrap() }
}

/// Replays NSGA-II's streams on ZDT under each limit.
fn print_memory_limits() {
    let mut streams = Vec::new();
    for problem in Problem::zdt() {
        for seed in SEEDS {
            let setup = Setup { evaluations: 50_000, ..Setup::standard(problem, seed) };
            streams.push(run(Optimizer::NSGA2, setup).stream);
        }
    }
    let replay_all = |limit| streams.iter().map(|stream| replay(stream, limit)).collect::<Vec<_>>();
    let admitted = |replays: &[Replay]| replays.iter().map(|run| run.admitted as f64).sum::<f64>();
    let unlimited = replay_all(MemoryLimit::Unlimited);

    println!("| Memory limit | Covering radius over that with no limit | Fewer offers admitted |");
    println!("| --- | ---: | ---: |");
    for limit in [MemoryLimit::Auto].into_iter().chain([1600, 400, 101].map(MemoryLimit::Points)) {
        let limited = replay_all(limit);
        let ratios = limited.iter().zip(&unlimited).map(|(own, base)| own.radius / base.radius);
        let mean_log_ratio = ratios.map(f64::ln).sum::<f64>() / streams.len() as f64;
        let percent = 100.0 * (1.0 - admitted(&limited) / admitted(&unlimited));
        println!("| {limit:?} | {:.3} | {percent:.1}% |", mean_log_ratio.exp());
    }
}

fn main() {
    if timing::is_wanted("survival") {
        print_survival();
    }
    if timing::is_wanted("selection") {
        print_selection();
    }
    if timing::is_wanted("swarm") {
        print_swarms(1.0, &[Name::Dtlz1, Name::Dtlz2, Name::Dtlz3, Name::Dtlz4, Name::Dtlz7], &[3]);
        print_swarms(1.1, &[Name::Dtlz1, Name::Dtlz2, Name::Dtlz4, Name::Dtlz7], &[5, 8]);
    }
    if timing::is_wanted("memory") {
        print_memory_limits();
    }
}
