//! A speed-constrained particle swarm after SMPSO (Nebro and others, 2009), whose leaders come from
//! the archive.

use pareto_archive::Error;
use pareto_archive::nd::ParetoArchive;
use rand::{RngExt, SeedableRng};

use super::{Genome, Optimizer, Point, Rng, Setup, Solution, dominates, variation};

const INERTIA: f64 = 0.1;
const MUTATE_EVERY: usize = 6;
const SUB_SWARMS: usize = 10;

#[derive(Clone, Copy, Debug, Default, PartialEq, clap::ValueEnum)]
pub enum Leaders {
    /// Any member
    Uniform,
    /// The more isolated of two members, as in SMPSO
    #[default]
    Sparse,
    /// A member of the sub-swarm's own cluster
    Cluster,
    /// The member nearest to the particle
    Nearest,
}

struct Particle {
    current: Solution,
    best: Solution,
    velocity: Vec<f64>,
}

pub struct Smpso {
    setup: Setup,
    leaders: Leaders,
    particles: Vec<Particle>,
    spent: usize,
    rng: Rng,
}

impl Smpso {
    pub fn new(setup: Setup, leaders: Leaders) -> Self {
        let rng = Rng::seed_from_u64(setup.seed);
        Self { setup, leaders, particles: Vec::new(), spent: 0, rng }
    }

    fn scatter(&mut self, count: usize) {
        let problem = self.setup.problem;
        for _ in 0..count {
            let current = problem.solution(problem.random_genome(&mut self.rng));
            let velocity = vec![0.0; current.genome.len()];
            self.particles.push(Particle { best: current.clone(), current, velocity });
        }
    }

    fn fly(&mut self, count: usize, archive: &ParetoArchive<Genome>) -> Result<(), Error> {
        let (problem, rng) = (self.setup.problem, &mut self.rng);
        let bounds = problem.bounds();
        let selector = archive.selector(SUB_SWARMS)?;
        for (index, particle) in self.particles[..count].iter_mut().enumerate() {
            let leader = match self.leaders {
                Leaders::Uniform => selector.uniform(rng),
                Leaders::Sparse => selector.sparse(rng),
                Leaders::Cluster => selector.in_cluster(index % SUB_SWARMS, rng),
                Leaders::Nearest => archive.nearest(&particle.current.objectives)?,
            };
            let Some(leader) = leader else { continue };
            let mut genome = particle.move_toward(leader.item(), &bounds, rng);
            if index % MUTATE_EVERY == 0 {
                variation::mutate(&mut genome, &bounds, rng);
            }
            particle.current = problem.solution(genome);
            if !dominates(&particle.best.objectives, &particle.current.objectives) {
                particle.best = particle.current.clone();
            }
        }
        Ok(())
    }
}

impl Particle {
    /// Updates the velocity, and returns the position it leads to.
    fn move_toward(&mut self, leader: &Genome, bounds: &[[f64; 2]], rng: &mut Rng) -> Genome {
        let [own, social]: [f64; 2] = [(); 2].map(|()| rng.random_range(1.5..2.5));
        let phi = own + social;
        let constriction =
            if phi > 4.0 { 2.0 / (2.0 - phi - (phi * phi - 4.0 * phi).sqrt()) } else { 1.0 };
        let [own, social] = [own, social].map(|weight| weight * rng.random::<f64>());

        let mut genome = self.current.genome.clone();
        for (i, (x, &[low, high])) in genome.iter_mut().zip(bounds).enumerate() {
            let pull = own * (self.best.genome[i] - *x) + social * (leader[i] - *x);
            let limit = (high - low) / 2.0;
            let speed = (constriction * (INERTIA * self.velocity[i] + pull)).clamp(-limit, limit);
            let bounces = !(low..=high).contains(&(*x + speed));
            self.velocity[i] = if bounces { -speed } else { speed };
            *x = (*x + speed).clamp(low, high);
        }
        genome
    }
}

impl Optimizer for Smpso {
    fn next_generation(
        &mut self,
        archive: &ParetoArchive<Genome>,
    ) -> Result<Option<Vec<Solution>>, Error> {
        let count = self.setup.population.min(self.setup.evaluations - self.spent);
        match (count, self.spent) {
            (0, _) => return Ok(None),
            (_, 0) => self.scatter(count),
            _ => self.fly(count, archive)?,
        }
        self.spent += count;
        Ok(Some(self.particles[..count].iter().map(|particle| particle.current.clone()).collect()))
    }

    fn population(&self) -> Vec<Point> {
        self.particles.iter().map(|particle| particle.current.objectives.clone()).collect()
    }
}
