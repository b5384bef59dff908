//! The plot of one optimizer run.

use plotters::prelude::{Color, LineSeries, PathElement};

use super::Result;
use super::optimizers::Point;
use super::plot::{self, BLUE, FONT, GRAY, ORANGE};
use super::views::{Axes, Series};

type Pairs<'a> = &'a [[f64; 2]];

pub fn draw(
    title: &str,
    truth: &[Point],
    population: &[Point],
    members: &[Point],
) -> Result<String> {
    if truth[0].len() > 2 {
        return side_by_side(title, truth, population, members);
    }
    let [truth, population, members] = [truth, population, members]
        .map(|set| set.iter().map(|point| [point[0], point[1]]).collect::<Vec<_>>());
    overlaid(title, &truth, &population, &members)
}

fn side_by_side(
    title: &str,
    truth: &[Point],
    population: &[Point],
    members: &[Point],
) -> Result<String> {
    fn slices(set: &[Point]) -> impl Iterator<Item = &[f64]> {
        set.iter().map(Vec::as_slice)
    }
    let names = || (1..=truth[0].len()).map(|number| format!("f{number}")).collect();
    // Stray points would squeeze the front into a corner, so the view ends a little beyond it, or
    // beyond the nearer nine tenths of the archive if the run has not got that close.
    let ranges = Axes::around(names(), slices(truth)).ranges;
    let reach = |point: &[f64]| {
        point
            .iter()
            .zip(&ranges)
            .map(|(value, [low, high])| (value - low) / (high - low))
            .fold(1.0, f64::max)
    };
    let mut reaches: Vec<f64> = slices(members).map(reach).collect();
    reaches.sort_by(f64::total_cmp);
    let limit = reaches[reaches.len() * 9 / 10] * 1.3;
    let in_view = |point: &&[f64]| reach(point) <= limit;
    let axes = Axes::around(
        names(),
        [truth, members, population].into_iter().flat_map(slices).filter(in_view),
    );
    plot::svg((1000, 520), |page| {
        let panels = page
            .titled(&format!("{title}, over the true front in gray"), (FONT, 21))?
            .split_evenly((1, 2));
        for (panel, (name, set, color)) in panels
            .iter()
            .zip([("archive", members, BLUE), ("final population", population, ORANGE)])
        {
            let points: Vec<_> = slices(set).filter(in_view).collect();
            let title = match set.len() - points.len() {
                0 => name.into(),
                strays => format!("{name} ({strays} more out of view)"),
            };
            let backdrop =
                slices(truth).step_by(if truth[0].len() == 3 { 8 } else { 50 }).collect();
            let backdrop = Series { points: backdrop, style: GRAY.mix(0.35).filled(), size: 1 };
            axes.draw(
                panel,
                &title,
                &[backdrop, Series { points, style: color.filled(), size: 4 }],
            )?;
        }
        Ok(())
    })
}

fn overlaid(title: &str, truth: Pairs, population: Pairs, members: Pairs) -> Result<String> {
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
        for (index, piece) in truth.chunk_by(|a, b| b[0] - a[0] < 0.02).enumerate() {
            let corners =
                piece.iter().step_by(truth.len() / 100).chain(piece.last()).map(|&[x, y]| (x, y));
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
