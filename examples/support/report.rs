//! Follows a run, then prints its table and writes its files.

use pareto_archive::nd::{Front, indicators};

use super::cli::RunArgs;
use super::problems::{Point, Problem, Solution, TrueFront};
use super::progress::ProgressLine;
use super::{Result, output, plot, run_plot};

/// Exact hypervolume takes up to N^(M/2) steps for N points of M objectives, and is skipped beyond
/// this many. A higher limit scores more runs, and keeps the user waiting longer.
const MAX_HYPERVOLUME_STEPS: f64 = 1e10;

pub struct Report<'a> {
    args: &'a RunArgs,
    algorithm: &'a str,
    /// The objectives of every evaluation. They are kept apart from the archive, to check it.
    evaluated: Vec<f64>,
    generations: usize,
    progress: ProgressLine,
}

/// One cell of the table, with the label of its row.
struct Score {
    label: &'static str,
    text: String,
}

impl<'a> Report<'a> {
    pub fn new(algorithm: &'a str, args: &'a RunArgs) -> Self {
        let progress = ProgressLine::new(args.evaluations);
        Self { args, algorithm, evaluated: Vec::new(), generations: 0, progress }
    }

    pub fn record(&mut self, generation: &[Solution]) {
        self.evaluated.extend(generation.iter().flat_map(|solution| &solution.objectives));
        self.generations += 1;
        self.progress.advance(generation.len());
    }

    /// Compares the archive's members, which are the `result`, with the final population.
    pub fn finish(self, result: &[Solution], population: &[Point]) -> Result<()> {
        self.progress.clear();
        let problem = self.args.setup()?.problem;
        let truth = problem.true_front();
        let members: Vec<Point> = result.iter().map(|member| member.objectives.clone()).collect();
        let title = format!("{} on {}", self.algorithm, problem.title());

        output::print(&self.heading(&title, problem))?;
        output::print(&self.table(problem, &truth, &members, population)?)?;
        if let Some(path) = &self.args.output {
            plot::save(path, &members.iter().map(as_line).collect::<String>())?;
        }
        if let Some(path) = &self.args.plot {
            plot::save(path, &run_plot::draw(&title, &truth.points, population, &members)?)?;
        }
        Ok(())
    }

    fn heading(&self, title: &str, problem: Problem) -> String {
        let evaluations = self.evaluated.len() / problem.objectives;
        let mut text = format!("{title}: {evaluations} evaluations, seed {}\n", self.args.seed);
        if evaluations < self.args.evaluations {
            text += &format!("The front stalled at generation {}.\n", self.generations);
        } else if self.args.until_converged {
            text += "The run spent its whole budget; --evaluations raises it.\n";
        }
        text + "\n"
    }

    fn table(
        &self,
        problem: Problem,
        truth: &TrueFront,
        members: &[Point],
        population: &[Point],
    ) -> Result<String> {
        let front = Front::new(self.evaluated.chunks(problem.objectives))?;
        let non_dominated: Vec<Point> = front.points().map(Vec::from).collect();
        let of_archive = scores(problem, truth, &non_dominated, members)?;
        let of_population = scores(problem, truth, &non_dominated, population)?;

        let mut text = format!("{:<32}{:>10}{:>12}\n", "", "archive", "population");
        for (left, right) in of_archive.iter().zip(&of_population) {
            text += &format!("{:<32}{:>10}{:>12}\n", left.label, left.text, right.text);
        }
        let legend = if problem.name.is_zdt() {
            "Hypervolume is up to (1, 1); more is better."
        } else {
            "More hypervolume is better."
        };
        text += &format!("\nScaled to the true front's range. {legend}\n");
        let count = non_dominated.len();
        text += &format!("The radius covers the non-dominated evaluations, {count} in all.\n");
        let far = TrueFront::FAR_DISTANCE;
        text += &format!("A point is far if it is more than {far} from the true front.\n");
        Ok(text)
    }
}

fn as_line(point: &Point) -> String {
    let values: Vec<String> = point.iter().map(f64::to_string).collect();
    values.join(" ") + "\n"
}

/// One column of the table: the scores of `set`.
fn scores(
    problem: Problem,
    truth: &TrueFront,
    non_dominated: &[Point],
    set: &[Point],
) -> Result<Vec<Score>> {
    let ranges = &truth.ranges;
    let senses = ranges.senses();
    let mut column = vec![Score { label: "size", text: set.len().to_string() }];

    let references: &[(&str, f64)] = if problem.name.is_zdt() {
        &[("hypervolume", 1.0)]
    } else {
        &[("hypervolume up to 1.1", 1.1), ("hypervolume up to 1", 1.0)]
    };
    let steps = (set.len() as f64).powf(problem.objectives as f64 / 2.0);
    let is_quick = problem.objectives <= 3 || steps < MAX_HYPERVOLUME_STEPS;
    for &(label, reference) in references {
        let text = if is_quick {
            format!("{:.5}", ranges.hypervolume(set, reference)?)
        } else {
            "too slow".into()
        };
        column.push(Score { label, text });
    }

    let igd_plus = truth.igd_plus(set)?;
    let radius =
        indicators::covering_radius(ranges.scale(set), ranges.scale(non_dominated), &senses)?;
    let dominated = indicators::dominated_count(set, non_dominated, &senses)?;
    column.extend([
        Score { label: "IGD+", text: format!("{igd_plus:.5}") },
        Score { label: "covering radius", text: format!("{radius:.5}") },
        Score { label: "dominated by an evaluated point", text: dominated.to_string() },
        Score { label: "far from the true front", text: truth.far_count(set).to_string() },
    ]);
    Ok(column)
}
