//! Measuring a removal cost: the radius at which a member's two neighbors would cover everything
//! between them.

use std::hint::select_unpredictable;

use super::Store;
use super::tree::Cursor;
use crate::space::Point;

/// A removal cost, or a lower bound on one.
#[derive(Clone, Copy)]
pub(super) struct Cost {
    pub radius: f64,
    /// A point that would be left `radius` from any member.
    pub witness: Point,
}

impl Cost {
    /// The cost of a member that must stay. No point equals its witness.
    const FORBIDDEN: Self = Self { radius: f64::INFINITY, witness: [f64::INFINITY; 2] };

    #[inline(always)]
    fn at(point: Point, radius: f64) -> Self {
        Self { radius, witness: point }
    }

    #[inline(always)]
    fn max(self, other: Self) -> Self {
        select_unpredictable(other.radius > self.radius, other, self)
    }
}

/// A point between the members on either side of it. `None` is an end of the front.
#[derive(Clone, Copy)]
pub(super) struct Flanked {
    pub left: Option<Point>,
    pub point: Point,
    pub right: Option<Point>,
}

impl Store {
    /// A lower bound on a removal cost, with the point itself as witness. O(1).
    ///
    /// It is exact for a point with no member on one side.
    #[inline(always)]
    pub(super) fn cost_floor(&self, Flanked { left, point, right }: Flanked) -> Cost {
        match (left, right) {
            (Some(left), Some(right)) => {
                Cost::at(point, self.costs.ruler.distance_to_nearer(point, [left, right]))
            }
            _ => self.cost_at_end(left, right),
        }
    }

    #[inline(never)]
    fn cost_at_end(&self, left: Option<Point>, right: Option<Point>) -> Cost {
        let (neighbor, end) = match (left, right, self.ends()) {
            _ if self.settings.pins_extremes() => return Cost::FORBIDDEN,
            (None, Some(right), Some([first, _])) => (right, first),
            (Some(left), None, Some([_, last])) => (left, last),
            _ => return Cost::FORBIDDEN,
        };
        Cost::at(end, self.costs.ruler.distance(end, neighbor))
    }

    /// The exact removal cost: one search of the remembered points, quickest close to `near`.
    #[inline(always)]
    pub(super) fn cost(&self, flanked: Flanked, near: Cursor) -> Cost {
        let floor = self.cost_floor(flanked);
        match (flanked.left, flanked.right) {
            (Some(left), Some(right)) => floor.max(self.furthest_remembered(&[left, right], near)),
            _ => floor,
        }
    }

    /// Of the remembered points between two members, the one furthest from both.
    #[inline(never)]
    fn furthest_remembered(&self, &ends: &[Point; 2], near: Cursor) -> Cost {
        let guess = self.remembered.seek_level(near, 0.0, self.costs.ruler.divider(ends));
        let (before, after) = (self.remembered.before(guess), self.remembered.after(guess));
        if before.is_none_or(|point| self.leans_left(point, ends))
            & after.is_none_or(|point| !self.leans_left(point, ends))
        {
            self.further_of(before, after, ends)
        } else {
            self.furthest_remembered_despite(guess, ends)
        }
    }

    #[cold]
    fn furthest_remembered_despite(&self, wrong_guess: Cursor, ends: [Point; 2]) -> Cost {
        let turn = self.remembered.seek_turn(wrong_guess, |point| self.leans_left(point, ends));
        self.further_of(self.remembered.before(turn), self.remembered.after(turn), ends)
    }

    /// True and then false along the whole front.
    #[inline(always)]
    fn leans_left(&self, point: Point, ends @ [left, right]: [Point; 2]) -> bool {
        (point[0] < left[0]) | ((point[0] < right[0]) & self.costs.ruler.leans_left(point, ends))
    }

    #[inline(always)]
    fn further_of(
        &self,
        before: Option<Point>,
        after: Option<Point>,
        [left, right]: [Point; 2],
    ) -> Cost {
        let before = before.filter(|point| point[0] > left[0]).unwrap_or(left);
        let after = after.filter(|point| point[0] < right[0]).unwrap_or(right);
        let ruler = &self.costs.ruler;
        Cost::at(before, ruler.distance(left, before))
            .max(Cost::at(after, ruler.distance(after, right)))
    }
}
