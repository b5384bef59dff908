//! The cells against their definition, for tests.

use super::cell::{Cell, Summary};
use super::cells::Cells;
use crate::index::{Magnitudes, PointId, Rows};
use crate::space::Coordinates;

impl Cells {
    /// Panics unless the cells hold exactly these `points`, and all that is cached is right.
    pub(super) fn assert_holds(&self, points: impl Iterator<Item = (PointId, Coordinates)>) {
        self.index.assert_invariants();
        self.costs.assert_invariants();
        let mut count = 0;
        for (id, point) in points {
            let cell = &self.cells[self.cell_of.get(id).expect("a point has a cell")];
            let index = cell.points.iter().position(|point| point.id == id).expect("in its cell");
            assert!(cell.coordinates.row(index).eq(self.distance.metric.scaled(&point)));
            count += 1;
        }
        assert_eq!(self.cells.iter().map(|cell| cell.points.len()).sum::<usize>(), count);
        let mut centers = Rows::new(self.distance.metric.width());
        (0..self.cells.len()).for_each(|position| centers.push(self.index.center(position)));
        for position in 0..self.cells.len() {
            self.assert_distances_are_least(position, &centers);
            self.assert_summary_is_right(position);
        }
    }

    fn assert_distances_are_least(&self, position: usize, centers: &Rows) {
        let mut scratch = Magnitudes::default();
        for (index, point) in self.cells[position].points.iter().enumerate() {
            let scaled = self.cells[position].coordinates.point(index);
            let distances =
                centers.magnitudes(&self.distance.probe_from_point(&scaled), &mut scratch);
            let others = (0..distances.len()).filter(|&other| other != position);
            let second = others.clone().map(|other| distances[other]).fold(f64::INFINITY, f64::min);
            assert_eq!((point.nearest, point.second), (distances[position], second));
            assert!(point.nearest <= point.second);
            let named =
                others.clone().find(|&other| self.cells[other].center == point.second_center);
            assert_eq!(named.map_or(f64::INFINITY, |other| distances[other]), second);
        }
    }

    fn assert_summary_is_right(&self, position: usize) {
        let Cell { points, summary, .. } = &self.cells[position];
        let exact = Summary::of(points);
        assert_eq!(Summary { reach: exact.reach, ..*summary }, exact);
        assert!(summary.reach >= exact.reach);
        assert_eq!(self.costs.get(position), summary.cost);
        self.index.assert_describes(position, &self.cells[position]);
    }
}
