//! The figures of each contender over some streams, as a Markdown table.

use crate::contenders::{Contender, Kind};
use crate::quality::Quality;

/// One contender on one stream.
#[derive(Clone, Copy)]
pub struct Measurement {
    pub nanos: f64,
    pub peak_bytes: f64,
    pub quality: Quality,
}

/// Everyone on one stream.
pub struct Heat {
    pub measurements: Vec<Measurement>,
    /// The quality that crowding distance reached: genoxide's.
    pub crowding: Quality,
    /// With two objectives, the optimal radius and the whole front's hypervolume.
    pub best: Option<[f64; 2]>,
}

/// 1 where both are the same, even if 0.
pub fn ratio(value: f64, base: f64) -> f64 {
    if value == base { 1.0 } else { value / base }
}

pub fn geometric_mean(values: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = values.len() as f64;
    (values.map(f64::ln).sum::<f64>() / count).exp()
}

/// One contender over the heats.
#[derive(Clone, Copy)]
pub struct Row<'a> {
    pub heats: &'a [Heat],
    pub index: usize,
}

impl Row<'_> {
    fn values(
        self,
        value: impl Fn(&Measurement, &Heat) -> f64,
    ) -> impl ExactSizeIterator<Item = f64> {
        self.heats.iter().map(move |heat| value(&heat.measurements[self.index], heat))
    }

    fn mean(self, value: impl Fn(&Measurement, &Heat) -> f64) -> f64 {
        self.values(value).sum::<f64>() / self.heats.len() as f64
    }

    fn over_crowding(self, figure: impl Fn(&Quality, &Heat) -> f64) -> f64 {
        geometric_mean(
            self.values(|own, heat| {
                ratio(figure(&own.quality, heat), figure(&heat.crowding, heat))
            }),
        )
    }

    pub fn nanos(self) -> f64 {
        geometric_mean(self.values(|own, _| own.nanos))
    }

    /// Over the optimum where that is known, and else over crowding's.
    pub fn radius(self) -> f64 {
        let base = |heat: &Heat| heat.best.map_or(heat.crowding.radius, |[radius, _]| radius);
        geometric_mean(self.values(|own, heat| ratio(own.quality.radius, base(heat))))
    }

    fn scores(self) -> Vec<String> {
        let whole = |heat: &Heat| heat.best.map_or(0.0, |[_, hypervolume]| hypervolume);
        let figures = match self.heats[0].best {
            Some(_) => vec![
                self.over_crowding(|quality, _| quality.igd_plus),
                self.over_crowding(|quality, heat| whole(heat) - quality.hypervolume),
                100.0 * self.mean(|own, heat| own.quality.hypervolume / whole(heat)),
            ],
            None => vec![
                self.over_crowding(|quality, _| quality.igd),
                self.over_crowding(|quality, _| quality.regret),
                self.over_crowding(|quality, _| quality.igd_plus),
                self.over_crowding(|quality, _| quality.hypervolume),
            ],
        };
        [self.radius()].iter().chain(&figures).map(|figure| format!("{figure:.3}")).collect()
    }
}

pub fn print(title: &str, contenders: &[Contender], heats: &[Heat]) {
    let scores: &[&str] = match heats[0].best {
        Some(_) => &["Radius ratio", "IGD+", "Lost hypervolume", "Hypervolume, %"],
        None => &["Radius", "IGD", "Regret", "IGD+", "Hypervolume"],
    };
    let titles =
        [&["ns per offer", "Times ours", "Peak kB", "Members", "Dominated"], scores].concat();
    let line = |name: &str, cells: &[String]| {
        let cell = |(index, title): (usize, &&str)| {
            format!(" {:>1$} |", cells.get(index).map_or("", String::as_str), title.len().max(6))
        };
        println!("| {name:<34} |{}", titles.iter().enumerate().map(cell).collect::<String>());
    };
    println!("{title}\n");
    line("", &titles.iter().map(|&title| title.into()).collect::<Vec<_>>());
    line("---", &vec!["---:".into(); titles.len()]);
    for (index, Contender { name, kind, .. }) in contenders.iter().enumerate() {
        let (row, is_unbounded) = (Row { heats, index }, *kind == Kind::Unbounded);
        let base =
            contenders.iter().position(|other| (other.kind == Kind::Unbounded) == is_unbounded);
        let mut cells = vec![
            format!("{:.0}", row.nanos()),
            format!("{:.2}", row.nanos() / Row { heats, index: base.unwrap_or(0) }.nanos()),
            format!("{:.0}", geometric_mean(row.values(|own, _| own.peak_bytes)) / 1000.0),
            format!("{:.0}", row.mean(|own, _| own.quality.size)),
            format!("{:.1}", row.mean(|own, _| own.quality.dominated)),
        ];
        cells.extend(if is_unbounded { vec![] } else { row.scores() });
        line(name, &cells);
    }
    println!();
}
