//! The memory limit: neighboring remembered points merge into their best corner.
//!
//! A corner dominates all that it replaces, so nothing dominated gets in later. It lies strictly
//! between the points on either side, so it dominates no member, nor any offer that does.

use super::Store;
use crate::space::{Point, Ruler};

#[derive(Clone, Default)]
pub(super) struct Scratch {
    points: Vec<Point>,
    /// For each remembered point, the step left by merging it with the next. Infinite if a member
    /// lies between the two.
    steps: Vec<f64>,
    ranked_steps: Vec<f64>,
}

impl Store {
    /// Merges remembered points until they are within the limit, or no gap holds two.
    #[inline]
    pub(super) fn limit_memory(&mut self) {
        let allowed = self.settings.allowed_memory();
        if self.remembered.len() > allowed {
            // Going well below the limit pays for the pass over all points.
            self.merge_corners(allowed, allowed - allowed / 4);
        }
    }

    #[cold]
    fn merge_corners(&mut self, allowed: usize, goal: usize) {
        let Some(ends) = self.ends() else { return };
        let ruler = self.settings.ruler(ends);
        let mut scratch = std::mem::take(&mut self.scratch);
        scratch.points.clear();
        scratch.points.extend(self.remembered.points());
        while scratch.points.len() > allowed {
            scratch.measure_steps(self.members.points(), &ruler);
            scratch.merge_smallest(scratch.points.len() - goal);
        }
        self.remembered.refill(scratch.points.iter().map(|&point| (point, ())));
        self.costs.discard();
        // One large batch should not pin its memory for good.
        if scratch.points.capacity() <= allowed.saturating_add(8).saturating_mul(2) {
            self.scratch = scratch;
        }
    }
}

impl Scratch {
    /// A step is measured between the staircase's outer corners on either side of the merged one,
    /// so it bounds the extent of all that the corner would stand for, earlier merges included.
    fn measure_steps(&mut self, members: impl Iterator<Item = Point>, ruler: &Ruler) {
        let mut members = members.peekable();
        let mut above = None;
        self.steps.clear();
        for (i, pair) in self.points.windows(2).enumerate() {
            let (left, right) = (pair[0], pair[1]);
            while let Some(member) = members.next_if(|member| member[0] < left[0]) {
                above = Some(member[1]);
            }
            let next_member = members.peek().map(|member| member[0]);
            self.steps.push(if next_member.is_some_and(|x| x < right[0]) {
                f64::INFINITY
            } else {
                let next = self.points.get(i + 2).map(|point| point[0]);
                let beyond = next.into_iter().chain(next_member).reduce(f64::min);
                let top = [left[0], above.unwrap_or(left[1])];
                ruler.distance(top, [beyond.unwrap_or(right[0]), right[1]])
            });
            above = Some(left[1]);
        }
    }

    /// Merges between one and `wanted` disjoint pairs, those with the smallest steps.
    fn merge_smallest(&mut self, wanted: usize) {
        self.ranked_steps.clear();
        self.ranked_steps.extend(self.steps.iter().filter(|step| step.is_finite()));
        // More points than gaps means that some pair can merge. Large steps wait for a later round.
        let mut wanted = wanted.min(self.ranked_steps.len().div_ceil(2));
        let (_, &mut largest, _) =
            self.ranked_steps.select_nth_unstable_by(wanted - 1, f64::total_cmp);

        let (mut read, mut write) = (0, 0);
        while let Some(&point) = self.points.get(read) {
            let merge = wanted > 0 && self.steps.get(read).is_some_and(|&step| step <= largest);
            read += usize::from(merge);
            wanted -= usize::from(merge);
            self.points[write] = [point[0], self.points[read][1]];
            (read, write) = (read + 1, write + 1);
        }
        self.points.truncate(write);
    }
}
