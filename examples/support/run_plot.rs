//! The plot of one optimizer run.

use plotters::prelude::{Color, LineSeries, PathElement};

use super::Result;
use super::plot::{self, BLUE, GRAY, ORANGE};

type Points<'a> = &'a [[f64; 2]];

pub fn draw(title: &str, truth: Points, population: Points, members: Points) -> Result<String> {
    // Stray particles can be hundreds of times further out than the front is tall.
    let top = truth.iter().chain(members).map(|point| point[1]).fold(0.0, f64::max) * 1.3;
    let shown: Vec<_> = population.iter().copied().filter(|point| point[1] <= top).collect();
    let label = match population.len() - shown.len() {
        0 => "final population".into(),
        strays => format!("final population ({strays} more above)"),
    };
    plot::svg((760, 480), |page| {
        let all = [truth, &shown, members].concat();
        let mut chart = plot::chart(page, title, ["f1", "f2"], &all)?;
        let line = GRAY.stroke_width(1);
        for (index, piece) in truth.chunk_by(|a, b| b[0] - a[0] < 0.01).enumerate() {
            let corners = piece.iter().step_by(200).chain(piece.last()).map(|&[x, y]| (x, y));
            let series = chart.draw_series(LineSeries::new(corners, line))?;
            if index == 0 {
                series
                    .label("true front")
                    .legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], line));
            }
        }
        plot::dots(&mut chart, &label, &shown, 5, ORANGE.stroke_width(1))?;
        plot::dots(&mut chart, "archive", members, 2, BLUE.filled())?;
        plot::legend(&mut chart, &all)
    })
}
