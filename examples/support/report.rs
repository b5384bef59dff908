//! Follows a run, then prints its table and writes its files.

use indicatif::ProgressBar;
use pareto_archive::{ParetoArchive, indicators};

use super::cli::RunArgs;
use super::optimizers::zdt::SENSES;
use super::optimizers::{Solution, objectives};
use super::{Result, plot};

/// Runs shorter than this end before a progress bar could be read.
const LONG_RUN: usize = 200_000;

pub struct Report<'a> {
    args: &'a RunArgs,
    algorithm: &'a str,
    /// Kept apart from the archive, so that the table checks it.
    evaluated: Vec<[f64; 2]>,
    progress: ProgressBar,
}

impl<'a> Report<'a> {
    pub fn new(algorithm: &'a str, args: &'a RunArgs) -> Self {
        let progress = match args.evaluations {
            ..LONG_RUN => ProgressBar::hidden(),
            evaluations => ProgressBar::new(evaluations as u64),
        };
        Self { args, algorithm, evaluated: Vec::new(), progress }
    }

    pub fn record(&mut self, generation: &[Solution]) {
        self.evaluated.extend(generation.iter().map(|solution| solution.objectives));
        self.progress.inc(generation.len() as u64);
    }

    pub fn finish<T>(self, archive: &ParetoArchive<T>, population: &[[f64; 2]]) -> Result<()> {
        self.progress.finish_and_clear();
        let (args, members) = (self.args, objectives(archive));
        let truth = args.problem.true_front();
        let evaluated: Vec<_> = pareto_archive::Front::new(self.evaluated)?.points().collect();
        let column = |points: &[[f64; 2]]| -> Result<[String; 5]> {
            let radius =
                indicators::covering_radius(truth.scale(points), truth.scale(&evaluated), SENSES)?;
            let dominated =
                indicators::dominated_count(points.to_vec(), evaluated.clone(), SENSES)?;
            Ok([
                points.len().to_string(),
                format!("{:.5}", truth.hypervolume(points)?),
                format!("{:.5}", truth.igd_plus(points)?),
                format!("{radius:.5}"),
                dominated.to_string(),
            ])
        };
        let title = format!("{} on {}", self.algorithm, args.problem.name());
        println!("{title}: {} evaluations, seed {}\n", args.evaluations, args.seed);
        println!("{:<32}{:>10}{:>12}", "", "archive", "population");
        let labels =
            ["size", "hypervolume", "IGD+", "covering radius", "dominated by an evaluated point"];
        for ((label, ours), theirs) in labels.iter().zip(column(&members)?).zip(column(population)?)
        {
            println!("{label:<32}{ours:>10}{theirs:>12}");
        }
        println!(
            "\nScaled to the true front's range. Hypervolume is up to (1, 1); more is better."
        );
        println!("The radius covers the non-dominated evaluations, {} in all.", evaluated.len());

        if let Some(path) = &args.output {
            let rows: String = members.iter().map(|[f1, f2]| format!("{f1} {f2}\n")).collect();
            plot::save(path, &rows)?;
        }
        if let Some(path) = &args.plot {
            plot::save(path, &super::run_plot::draw(&title, &truth.points, population, &members)?)?;
        }
        Ok(())
    }
}
