//! The test problems, and scoring against their true fronts. Every objective is minimized.

use pareto_archive::nd::{Front, indicators};
use pareto_archive::{Error, Sense};
use rand::RngExt;

use super::{Genome, Point, Rng, Solution, dtlz, zdt};

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum Name {
    /// Convex
    Zdt1,
    /// Concave
    Zdt2,
    /// In five pieces
    Zdt3,
    /// Convex, behind many local fronts
    Zdt4,
    /// Concave, and thinly reached at one end
    Zdt6,
    /// A plane, behind many local fronts
    Dtlz1,
    /// A sphere
    Dtlz2,
    /// A sphere, behind many local fronts
    Dtlz3,
    /// A sphere, most of it thinly reached
    Dtlz4,
    /// A curve
    Dtlz5,
    /// A curve that is hard to reach
    Dtlz6,
    /// In many pieces
    Dtlz7,
}

impl Name {
    pub const ZDT: [Self; 5] = [Self::Zdt1, Self::Zdt2, Self::Zdt3, Self::Zdt4, Self::Zdt6];

    pub fn is_zdt(self) -> bool {
        Self::ZDT.contains(&self)
    }

    /// A ZDT problem takes only two objectives.
    pub fn with(self, objectives: usize) -> Problem {
        Problem { name: self, objectives }
    }
}

#[derive(clap::Args)]
pub struct ProblemArgs {
    /// The problem to solve
    #[arg(ignore_case = true, default_value = "zdt1")]
    problem: Name,
    /// How many objectives a DTLZ problem has [default: 3]
    #[arg(long, value_name = "M", value_parser = clap::value_parser!(u16).range(2..=100))]
    objectives: Option<u16>,
}

impl ProblemArgs {
    pub fn problem(&self) -> Result<Problem, &'static str> {
        match (self.problem.is_zdt(), self.objectives) {
            (true, None | Some(2)) => Ok(self.problem.with(2)),
            (true, _) => Err("a ZDT problem has two objectives; --objectives is for DTLZ"),
            (false, count) => Ok(self.problem.with(count.map_or(3, usize::from))),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Problem {
    pub name: Name,
    pub objectives: usize,
}

impl Problem {
    pub fn zdt() -> [Self; 5] {
        Name::ZDT.map(|name| name.with(2))
    }

    pub fn title(self) -> String {
        let name = format!("{:?}", self.name).to_uppercase();
        if self.name.is_zdt() {
            name
        } else {
            format!("{name} with {} objectives", self.objectives)
        }
    }

    /// The least and greatest value of each variable.
    pub fn bounds(self) -> Vec<[f64; 2]> {
        if self.name.is_zdt() {
            zdt::bounds(self.name)
        } else {
            vec![[0.0, 1.0]; dtlz::variables(self)]
        }
    }

    pub fn random_genome(self, rng: &mut Rng) -> Genome {
        self.bounds().into_iter().map(|[low, high]| rng.random_range(low..=high)).collect()
    }

    pub fn evaluate(self, genome: &[f64]) -> Point {
        if self.name.is_zdt() {
            zdt::evaluate(self.name, genome).into()
        } else {
            dtlz::evaluate(self, genome)
        }
    }

    pub fn solution(self, genome: Genome) -> Solution {
        Solution { objectives: self.evaluate(&genome), genome }
    }

    pub fn true_front(self) -> TrueFront {
        let sample = if self.name.is_zdt() {
            zdt::optimal_points(self.name)
        } else {
            dtlz::optimal_points(self)
        };
        let front = Front::new(sample).expect("the formulas are finite");
        let points: Vec<Point> = front.points().map(Vec::from).collect();
        TrueFront { ranges: Ranges::of(&points), points }
    }
}

/// The least and greatest value of each objective.
#[derive(Clone)]
pub struct Ranges(pub Vec<[f64; 2]>);

impl Ranges {
    /// There is at least one point.
    pub fn of(points: &[Point]) -> Self {
        let range = |axis: usize| {
            let values = || points.iter().map(move |point| point[axis]);
            [values().fold(f64::MAX, f64::min), values().fold(f64::MIN, f64::max)]
        };
        Self((0..points[0].len()).map(range).collect())
    }

    /// So that each range runs from 0 to 1.
    pub fn scale(&self, points: &[Point]) -> Vec<Point> {
        let value = |(value, &[low, high]): (&f64, &[f64; 2])| {
            (value - low) / if high > low { high - low } else { 1.0 }
        };
        points.iter().map(|point| point.iter().zip(&self.0).map(value).collect()).collect()
    }

    pub fn senses(&self) -> Vec<Sense> {
        vec![Sense::Minimize; self.0.len()]
    }

    /// Once scaled, up to `reference` in every objective.
    pub fn hypervolume(&self, points: &[Point], reference: f64) -> Result<f64, Error> {
        indicators::hypervolume(self.scale(points), vec![reference; self.0.len()], self.senses())
    }
}

/// A dense sample. As in published results, points are scored once scaled to its ranges.
pub struct TrueFront {
    pub points: Vec<Point>,
    pub ranges: Ranges,
}

impl TrueFront {
    pub fn igd_plus(&self, points: &[Point]) -> Result<f64, Error> {
        indicators::igd_plus(
            self.ranges.scale(points),
            self.ranges.scale(&self.points),
            self.ranges.senses(),
        )
    }
}
