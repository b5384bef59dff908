//! A naive archive with unlimited memory: plain lists, and every distance measured afresh.

use pareto_archive::{Metric, Scaling, Verdict};

use super::{Point, Space, dominates};

#[derive(Clone)]
pub struct Model {
    pub capacity: usize,
    pub metric: Metric,
    pub scaling: Scaling,
    pub keep_extremes: bool,
    /// Sorted, each with its item.
    pub members: Vec<(Point, u32)>,
    pub remembered: Vec<Point>,
    pub violation: f64,
    pub offers_since_advance: u64,
}

impl Model {
    pub fn new(capacity: usize, metric: Metric, scaling: Scaling, keep_extremes: bool) -> Self {
        Self {
            capacity,
            metric,
            scaling,
            keep_extremes,
            members: vec![],
            remembered: vec![],
            violation: f64::INFINITY,
            offers_since_advance: 0,
        }
    }

    pub fn cleared(&self) -> Self {
        Self::new(self.capacity, self.metric, self.scaling, self.keep_extremes)
    }

    pub fn member_points(&self) -> Vec<Point> {
        self.members.iter().map(|member| member.0).collect()
    }

    pub fn front(&self) -> Vec<Point> {
        [self.member_points(), self.remembered.clone()].concat()
    }

    pub fn space(&self) -> Space {
        Space::new(self.metric, self.scaling, &self.front())
    }

    pub fn radius(&self) -> f64 {
        self.space().covering_radius(&self.member_points(), &self.front())
    }

    /// The least radius that any `k` members achieve.
    pub fn best_radius(&self, k: usize) -> f64 {
        let members = self.member_points();
        self.space().best_radius(&members, k.min(members.len()), self.keep_extremes, &self.front())
    }

    /// Whether a point belongs on the front. If so, all that it dominates is dropped.
    fn make_way(&mut self, point: Point, violation: f64) -> Verdict {
        if violation < self.violation {
            *self = Self { violation, ..self.cleared() };
        }
        let front = self.front();
        if violation > self.violation || front.iter().any(|&other| dominates(other, point)) {
            return Verdict::Dominated;
        }
        if self.member_points().contains(&point) {
            return Verdict::Duplicate;
        }
        if !front.contains(&point) {
            self.offers_since_advance = 0;
        }
        self.members.retain(|member| !dominates(point, member.0));
        self.remembered.retain(|&other| other != point && !dominates(point, other));
        Verdict::Kept
    }

    fn add_member(&mut self, point: Point, violation: f64, item: u32) -> Verdict {
        let verdict = self.make_way(point, violation);
        if verdict == Verdict::Kept {
            self.members.push((point, item));
            self.members.sort_by(|a, b| a.partial_cmp(b).unwrap());
        }
        verdict
    }

    /// An offer with no thinning.
    pub fn admit(&mut self, point: Point, violation: f64, item: u32) -> Verdict {
        self.offers_since_advance += 1;
        self.add_member(point, violation.max(0.0), item)
    }

    /// A merge with no thinning.
    pub fn absorb(&mut self, other: &Self) {
        for &(point, item) in &other.members {
            self.add_member(point, other.violation, item);
        }
        for &point in &other.remembered {
            if self.make_way(point, other.violation) == Verdict::Kept {
                self.remembered.push(point);
            }
        }
    }

    /// The radius that a member's neighbors need for the points between them.
    fn removal_cost(&self, rank: usize) -> f64 {
        let members = self.member_points();
        let (left, right) = (members[..rank].last(), members.get(rank + 1));
        if self.keep_extremes && self.capacity > 1 && (left.is_none() || right.is_none()) {
            return f64::INFINITY;
        }
        let mut between = self.front();
        between.retain(|p| left.is_none_or(|l| l[0] < p[0]) && right.is_none_or(|r| p[0] < r[0]));
        let neighbors: Vec<Point> = left.into_iter().chain(right).copied().collect();
        self.space().covering_radius(&neighbors, &between)
    }

    /// The item to evict: the cheapest; on a tie the newcomer, or else the leftmost.
    pub fn cheapest(&self, newcomer: u32) -> u32 {
        let keys = self
            .members
            .iter()
            .enumerate()
            .map(|(rank, &(_, item))| (self.removal_cost(rank), item != newcomer, rank, item));
        keys.min_by(|a, b| a.partial_cmp(b).unwrap()).unwrap().3
    }

    pub fn evict(&mut self, leaves: impl Fn(u32) -> bool) {
        let evicted = self.members.extract_if(.., |member| leaves(member.1));
        self.remembered.extend(evicted.map(|member| member.0));
    }
}
