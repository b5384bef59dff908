//! Views of three and more objectives: a box in three dimensions, or parallel coordinates.

use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::plot::{Area, FONT, GRAY, Result, short};

/// Points that are drawn alike. `size` is a dot's radius.
pub struct Series<'a> {
    pub points: Vec<&'a [f64]>,
    pub style: ShapeStyle,
    pub size: i32,
}

/// Each objective's name, and the values at the two ends of its axis.
pub struct Axes {
    pub names: Vec<String>,
    pub ranges: Vec<[f64; 2]>,
}

impl Axes {
    /// Axes that just take in `points`.
    pub fn around<'a>(names: Vec<String>, points: impl Iterator<Item = &'a [f64]>) -> Self {
        let mut ranges = vec![[f64::MAX, f64::MIN]; names.len()];
        for point in points {
            for ([low, high], value) in ranges.iter_mut().zip(point) {
                (*low, *high) = (low.min(*value), high.max(*value));
            }
        }
        Self { names, ranges }
    }

    /// How far along its axis a value is, from 0 to 1.
    fn share(&self, axis: usize, value: f64) -> f64 {
        let [low, high] = self.ranges[axis].map(|end| end / 2.0);
        if high > low { (value / 2.0 - low) / (high - low) } else { 0.5 }
    }

    fn end(&self, axis: usize, end: usize) -> String {
        let [low, high] = self.ranges[axis];
        let value = self.ranges[axis][end];
        // Enough digits to tell the ends apart, and none for what is 0 but for rounding.
        let digits = (3..17).find(|&digits| short(low, digits - 1) != short(high, digits - 1));
        short(if value.abs() < (high / 1e4 - low / 1e4) { 0.0 } else { value }, digits.unwrap_or(3))
    }

    /// Draws the series in order, under a title.
    pub fn draw(&self, area: &Area, title: &str, series: &[Series]) -> Result<()> {
        let area = area.titled(title, (FONT, 18))?;
        if self.names.len() == 3 {
            self.draw_box(&area, series)
        } else {
            self.draw_parallel(&area, series)
        }
    }

    /// Seen from the side of the greatest values, with the far three walls drawn.
    fn draw_box(&self, area: &Area, series: &[Series]) -> Result<()> {
        let (width, height) = area.dim_in_pixel();
        let side = f64::from(width.min(height)) * 0.42;
        let pixel = |[x, y, z]: [f64; 3]| {
            let (right, down) = (0.93 * y - 0.8 * x, 0.45 * x + 0.36 * y - 1.15 * z);
            (
                (f64::from(width) * 0.48 + right * side) as i32,
                (f64::from(height) * 0.56 + down * side) as i32,
            )
        };
        for (along, across) in [(0, 1), (0, 2), (1, 0), (1, 2), (2, 0), (2, 1)] {
            for step in 0..=4 {
                let mut ends = [[0.0; 3]; 2];
                (ends[0][across], ends[1][across], ends[1][along]) =
                    (f64::from(step) / 4.0, f64::from(step) / 4.0, 1.0);
                let color = if step % 4 == 0 { GRAY.mix(1.0) } else { BLACK.mix(0.08) };
                area.draw(&PathElement::new(ends.map(pixel), color))?;
            }
        }
        // Each axis is labeled along an outer edge.
        type Edge = fn(f64) -> [f64; 3];
        let edges: [(Edge, _); 3] = [
            (|t| [t * 0.9 + 0.08, 1.08, -0.04], HPos::Left),
            (|t| [1.09, t * 0.9 + 0.08, -0.04], HPos::Right),
            (|t| [1.05, 0.0, t * 0.96 + 0.04], HPos::Right),
        ];
        for (axis, (place, side)) in edges.into_iter().enumerate() {
            label(area, &self.end(axis, 0), pixel(place(0.0)), side)?;
            label(area, &self.names[axis], pixel(place(0.5)), side)?;
            label(area, &self.end(axis, 1), pixel(place(1.0)), side)?;
        }
        for Series { points, style, size } in series {
            for point in points {
                let shares = std::array::from_fn(|axis| self.share(axis, point[axis]));
                area.draw(&Circle::new(pixel(shares), *size, *style))?;
            }
        }
        Ok(())
    }

    fn draw_parallel(&self, area: &Area, series: &[Series]) -> Result<()> {
        let ((width, height), count) = (area.dim_in_pixel(), self.names.len());
        let pixel = |axis: usize, share: f64| {
            let x = 45.0 + f64::from(width - 90) * axis as f64 / (count - 1) as f64;
            (x as i32, (32.0 + f64::from(height - 90) * (1.0 - share)) as i32)
        };
        for Series { points, style, .. } in series {
            for point in points {
                let corners = point
                    .iter()
                    .enumerate()
                    .map(|(axis, &value)| pixel(axis, self.share(axis, value)));
                let line = style.color.mix(0.6).stroke_width(style.stroke_width.max(1));
                area.draw(&PathElement::new(corners.collect::<Vec<_>>(), line))?;
            }
        }
        for axis in (0..count).step_by(count.div_ceil(12)) {
            let ((x, bottom), (_, top)) = (pixel(axis, 0.0), pixel(axis, 1.0));
            area.draw(&PathElement::new([(x, bottom), (x, top)], BLACK))?;
            label(area, &self.end(axis, 1), (x, top - 13), HPos::Center)?;
            label(area, &self.end(axis, 0), (x, bottom + 14), HPos::Center)?;
            label(area, &self.names[axis], (x, bottom + 36), HPos::Center)?;
        }
        Ok(())
    }
}

fn label(area: &Area, text: &str, at: (i32, i32), side: HPos) -> Result<()> {
    Ok(area.draw_text(text, &TextStyle::from((FONT, 15)).pos(Pos::new(side, VPos::Center)), at)?)
}
