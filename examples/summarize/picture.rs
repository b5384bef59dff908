//! The clusters beside the radius curve.

use pareto_archive::{Clustering, RadiusCurve};
use plotters::prelude::{BLACK, Circle, Color, LineSeries};

use crate::Result;
use crate::plot::{self, BLUE, ORANGE};

/// Points beyond this many would only hide each other.
const MOST_DOTS: usize = 1500;

pub fn draw(names: &[String; 2], clustering: &Clustering, curve: &RadiusCurve) -> Result<String> {
    plot::svg((1100, 460), |page| {
        let (left, right) = page.split_horizontally(640);
        let points: Vec<_> = clustering.clusters().flat_map(|cluster| cluster.points()).collect();
        let k = clustering.clusters().len();
        let mut chart = plot::chart(
            &left,
            "Clusters and their representatives",
            [&names[0], &names[1]],
            &points,
        )?;
        for (cluster, color) in clustering.clusters().zip([BLUE, ORANGE].iter().cycle()) {
            let shown = cluster.points().step_by(points.len().div_ceil(MOST_DOTS));
            chart.draw_series(shown.map(|[x, y]| Circle::new((x, y), 3, color.filled())))?;
        }
        let centers: Vec<_> = clustering.clusters().map(|cluster| cluster.center()).collect();
        plot::dots(&mut chart, "representative", &centers, 7, BLACK.stroke_width(2))?;
        plot::legend(&mut chart, &points)?;

        let radii: Vec<_> = curve.iter().map(|(k, radius)| [k as f64, radius]).collect();
        let chosen = [[k as f64, clustering.radius()]];
        let extent = [&radii[..], &chosen, &[[0.0, 0.0]]].concat();
        let mut chart = plot::chart(&right, "Optimal radius", ["clusters", "radius"], &extent)?;
        chart.draw_series(
            LineSeries::new(radii.iter().map(|&[k, radius]| (k, radius)), BLUE.filled())
                .point_size(2),
        )?;
        plot::dots(&mut chart, &format!("k = {k}"), &chosen, 7, BLACK.stroke_width(2))?;
        plot::legend(&mut chart, &extent)
    })
}
