//! The test problems. Every objective is minimized.

mod dtlz;
mod scoring;
mod zdt;

use pareto_archive::nd::{Front, ParetoArchive};
use rand::RngExt;
pub use scoring::{Ranges, TrueFront};

/// The values of a solution's variables.
pub type Genome = Vec<f64>;
/// The values of a solution's objectives.
pub type Point = Vec<f64>;
pub type Rng = rand_chacha::ChaCha8Rng;

#[derive(Clone, Debug)]
pub struct Solution {
    pub genome: Genome,
    pub objectives: Point,
}

/// The objectives of each member.
pub fn objectives<T>(archive: &ParetoArchive<T>) -> Vec<Point> {
    archive.iter().map(|member| member.objectives().to_vec()).collect()
}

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
        let name = self.problem;
        if !name.is_zdt() {
            return Ok(name.with(self.objectives.map_or(3, usize::from)));
        }
        match self.objectives {
            None | Some(2) => Ok(name.with(2)),
            Some(_) => Err("a ZDT problem has two objectives; --objectives is for DTLZ"),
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
        TrueFront { problem: self, ranges: Ranges::of(&points), points }
    }
}
