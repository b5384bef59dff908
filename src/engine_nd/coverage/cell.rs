//! One center's cell: the points that are nearest to it.
//!
//! All distances here are magnitudes, and all coordinates are scaled.

use crate::index::{Magnitudes, PointId, Probe, Rows};
use crate::space::{Coordinates, greater, lesser};

/// A point of a cell, with its two least distances to centers.
#[derive(Clone, Copy, Debug)]
pub(super) struct AssignedPoint {
    pub id: PointId,
    pub nearest: f64,
    pub second: f64,
    /// The center at the distance `second`.
    pub second_center: PointId,
}

impl AssignedPoint {
    /// Whether the point is as near to another center as to its own.
    #[inline]
    pub(super) fn is_tied(&self) -> bool {
        self.nearest >= self.second
    }

    /// How far it would be from a center if its own were removed, or 0 if that would change
    /// nothing.
    #[inline]
    pub(super) fn removal_cost(&self) -> f64 {
        if self.is_tied() { 0.0 } else { self.second }
    }
}

/// What is known of all of a cell's points.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Summary {
    /// The greatest removal cost, which is the center's.
    pub cost: f64,
    /// The greatest distance to the center.
    pub radius: f64,
    /// The greatest distance to a second center. A center further off changes nothing in the cell.
    pub reach: f64,
    /// How many points are not tied, and the greatest distance from one of those to the center.
    pub untied_count: usize,
    pub untied_radius: f64,
}

impl Summary {
    #[inline]
    pub(super) fn include(&mut self, point: &AssignedPoint) {
        self.cost = greater(self.cost, point.removal_cost());
        self.radius = greater(self.radius, point.nearest);
        self.reach = greater(self.reach, point.second);
        let untied_distance = if point.is_tied() { 0.0 } else { point.nearest };
        self.untied_count += usize::from(!point.is_tied());
        self.untied_radius = greater(self.untied_radius, untied_distance);
    }

    /// Takes a point out, and says whether the cost and the radii are still right without it.
    pub(super) fn exclude(&mut self, point: &AssignedPoint) -> bool {
        self.untied_count -= usize::from(!point.is_tied());
        point.removal_cost() < self.cost && point.nearest < self.untied_radius
    }

    pub(super) fn of(points: &[AssignedPoint]) -> Self {
        let mut summary = Self::default();
        points.iter().for_each(|point| summary.include(point));
        summary
    }
}

#[derive(Clone)]
pub(super) struct Cell {
    pub center: PointId,
    pub points: Vec<AssignedPoint>,
    /// In the same order as `points`.
    pub coordinates: Rows,
    pub summary: Summary,
}

impl Cell {
    pub(super) fn new(center: PointId, width: usize) -> Self {
        Self {
            center,
            points: Vec::new(),
            coordinates: Rows::new(width),
            summary: Summary::default(),
        }
    }

    #[inline]
    pub(super) fn push(&mut self, point: AssignedPoint, coordinates: &[f64]) {
        self.points.push(point);
        self.coordinates.push(coordinates.iter().copied());
        self.summary.include(&point);
    }

    /// Takes a point out. The last takes its index. The summary is left to the caller.
    pub(super) fn swap_remove(&mut self, index: usize) -> (AssignedPoint, Coordinates) {
        let coordinates = self.coordinates.point(index);
        self.coordinates.swap_remove(index);
        (self.points.swap_remove(index), coordinates)
    }

    /// The center's removal cost, were there another center at the probe's target.
    pub(super) fn cost_beside(&self, newcomer: &Probe<'_>, scratch: &mut Magnitudes) -> f64 {
        let distances = self.coordinates.magnitudes(newcomer, scratch);
        let mut cost = 0.0;
        for (point, &distance) in self.points.iter().zip(distances) {
            let beside = AssignedPoint { second: lesser(point.second, distance), ..*point };
            cost = greater(cost, beside.removal_cost());
        }
        cost
    }

    /// Whether a center at the probe's target would take over a point that is now beyond `limit`.
    pub(super) fn loses_point_beyond(
        &self,
        newcomer: &Probe<'_>,
        limit: f64,
        scratch: &mut Magnitudes,
    ) -> bool {
        let distances = self.coordinates.magnitudes(newcomer, scratch);
        let mut pairs = self.points.iter().zip(distances);
        pairs.any(|(point, &distance)| point.nearest > greater(limit, distance))
    }
}

/// By id, the position of the cell that holds a point.
///
/// It has an entry for every point of the front, so a narrow integer saves memory. The index allows
/// no more cells than that can count.
#[derive(Clone, Default)]
pub(super) struct CellOf(Vec<u32>);

impl CellOf {
    const NO_CELL: u32 = u32::MAX;

    pub(super) fn get(&self, id: PointId) -> Option<usize> {
        let position = *self.0.get(id)?;
        (position != Self::NO_CELL).then_some(position as usize)
    }

    pub(super) fn set(&mut self, id: PointId, position: usize) {
        if self.0.len() <= id {
            self.0.resize(id + 1, Self::NO_CELL);
        }
        self.0[id] = position as u32;
    }

    pub(super) fn take(&mut self, id: PointId) -> Option<usize> {
        let position = self.get(id)?;
        self.0[id] = Self::NO_CELL;
        Some(position)
    }
}
