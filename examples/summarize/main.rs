//! Picks a few representative solutions from a file of many.
//!
//!     cargo run --release --example summarize -- examples/data/zdt3.txt -k 10

mod columns;
mod decode;
mod flags;
mod layout;
mod number;
mod picture;
#[path = "../support/plot.rs"]
mod plot;
mod rows;
mod table;
#[cfg(test)]
mod tests;
#[path = "../support/views.rs"]
mod views;

use std::io::{Read, Write};
use std::path::{Path, PathBuf};

use clap::Parser;
use flags::{List, Scales};
use pareto_archive::nd::{Clustering, Front, KCenter};
use pareto_archive::{Metric, Scaling, Sense};
use plot::Result;
use table::{ReadOptions, Table};

/// Writes the files that the flags ask for, and returns the report.
fn run(args: &Args) -> Result<String> {
    let is_input = |path: &PathBuf| {
        path.canonicalize()
            .is_ok_and(|path| args.file.canonicalize().is_ok_and(|file| file == path))
    };
    if args.output.iter().chain(&args.plot).any(is_input) {
        return Err("that would overwrite the input; choose another file to write".into());
    }
    let table = load(&args.file, &args.read, args.objective_count()?)?;
    let senses = args.senses.clone().unwrap_or(vec![Sense::Minimize; table.names.len()]);
    let front = Front::with_senses(table.values.chunks(senses.len()), senses)?;
    let problem = |k| {
        let problem = KCenter::discrete(k).metric(args.metric).keep_extremes(args.keep_extremes);
        match &args.scaling {
            Scales::Named(scaling) => problem.scaling(*scaling),
            Scales::Fixed(scales) => problem.fixed_scales(scales),
        }
    };
    let needs_curve = args.k.is_none() || args.plot.is_some();
    let curve = needs_curve.then(|| problem(args.max_k).radius_curve(&front)).transpose()?;
    let k = args.k.or(curve.as_ref().and_then(|curve| curve.elbow())).unwrap_or(1);
    let clustering = problem(k).solve(&front)?;

    if let Some(path) = &args.output {
        plot::save(path, &table.excerpt(clustering.center_positions()))?;
    }
    if let Some((path, curve)) = args.plot.as_ref().zip(curve) {
        plot::save(path, &picture::draw(&table.names, &front, &clustering, &curve)?)?;
    }
    Ok(report(args, &table, &front, &clustering))
}

/// Picks the few solutions that best represent a file of many, with two or more objectives.
#[derive(Parser)]
struct Args {
    /// A table with one solution in each row, or - for standard input
    file: PathBuf,
    /// How many representatives to pick [default: the elbow of the radius curve]
    #[arg(short)]
    k: Option<usize>,
    /// How far the radius curve goes
    #[arg(long, value_name = "K", default_value = "20")]
    max_k: usize,
    /// min or max for each objective [default: min for all]
    #[arg(long, value_name = "A,B,...", value_parser = flags::senses)]
    senses: Option<List<Sense>>,
    /// euclidean, manhattan or chebyshev
    #[arg(long, default_value = "euclidean", value_parser = flags::metric)]
    metric: Metric,
    /// range, robust, none, or a scale for each objective as A,B,...
    #[arg(long, default_value = "range", value_parser = flags::scaling)]
    scaling: Scales,
    /// Make the best solution in each objective a representative
    #[arg(long)]
    keep_extremes: bool,
    /// Write the header and the chosen rows here, with all their columns
    #[arg(long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Draw the clusters and the radius curve here, as SVG
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    read: ReadOptions,
}

impl Args {
    /// The number of objectives, if any flag gives a value for each.
    fn objective_count(&self) -> Result<Option<usize>> {
        let scales =
            if let Scales::Fixed(scales) = &self.scaling { Some(scales.len()) } else { None };
        let counts = [
            ("--columns", self.read.columns.as_ref().map(Vec::len)),
            ("--senses", self.senses.as_ref().map(Vec::len)),
            ("--scaling", scales),
        ];
        let mut given = counts.into_iter().filter_map(|(flag, count)| Some((flag, count?)));
        let Some((first, count)) = given.next() else { return Ok(None) };
        match given.find(|other| other.1 != count) {
            Some((flag, other)) => {
                Err(format!("{first} has {count} values, but {flag} has {other}").into())
            }
            None => Ok(Some(count)),
        }
    }
}

fn load(path: &Path, options: &ReadOptions, count: Option<usize>) -> Result<Table> {
    let (name, bytes) = if path == Path::new("-") {
        let mut bytes = Vec::new();
        ("standard input".into(), std::io::stdin().read_to_end(&mut bytes).map(|_| bytes))
    } else {
        (path.display().to_string(), std::fs::read(path))
    };
    let mut notes = Vec::new();
    let table = bytes
        .map_err(|e| e.to_string())
        .and_then(|bytes| table::read(&bytes, options, count, &mut notes));
    notes.iter().for_each(|note| eprintln!("note: {note}"));
    Ok(table.map_err(|cause| format!("{name}: {cause}"))?)
}

fn report(args: &Args, table: &Table, front: &Front, clustering: &Clustering) -> String {
    let (rows, on_front, k) = (table.lines.len(), front.len(), clustering.centers().len());
    let origin = if args.k.is_some() { "" } else { " (the elbow)" };
    let units = match args.scaling {
        Scales::Named(Scaling::None) => "in the objectives' units",
        Scales::Named(_) => "as a share of the front's range",
        Scales::Fixed(_) => "in the given scales",
    };
    let bound = match table.names.len() {
        2 => String::new(),
        _ => format!("; lower bound {}", plot::short(clustering.lower_bound(), 12)),
    };
    let mut text = format!(
        "{rows} rows: {on_front} on the front, {} dominated or repeated\nk = {k}{origin}, radius {} {units}{bound}\n\n",
        rows - on_front,
        plot::short(clustering.radius(), 12),
    );

    let heading = |(name, sense): (&String, &Sense)| {
        format!("{name} ({})", if *sense == Sense::Minimize { "min" } else { "max" })
    };
    let row = |line: String, values: Vec<String>, size: String, radius: String| {
        [vec![line], values, vec![size, radius]].concat()
    };
    let mut grid = vec![row(
        "line".into(),
        table.names.iter().zip(front.senses()).map(heading).collect(),
        "size".into(),
        "radius".into(),
    )];
    let mut sizes = vec![0_usize; k];
    clustering.labels().iter().for_each(|&label| sizes[label] += 1);
    for ((&rank, size), &radius) in clustering.centers().iter().zip(sizes).zip(clustering.radii()) {
        let line = table.lines[front.positions()[rank]].start().to_string();
        let values = front.get(rank).into_iter().flatten().map(|&value| plot::short(value, 17));
        grid.push(row(line, values.collect(), size.to_string(), plot::short(radius, 4)));
    }
    let width = |i: usize| grid.iter().map(|row| row[i].chars().count()).max().unwrap_or(0);
    let widths: Vec<usize> = (0..grid[0].len()).map(width).collect();
    for row in &grid {
        let cells: Vec<_> =
            row.iter().zip(&widths).map(|(cell, width)| format!("{cell:>width$}")).collect();
        text += &(cells.join("  ") + "\n");
    }
    text
}

fn main() {
    // A reader that has seen enough, such as `head`, is no error.
    let print = |report: String| match std::io::stdout().write_all(report.as_bytes()) {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(()),
    };
    if let Err(error) = run(&Args::parse()).and_then(print) {
        eprintln!("error: {error}");
        std::process::exit(1);
    }
}
