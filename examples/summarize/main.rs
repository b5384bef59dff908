//! Picks a few representative solutions from a file of many.
//!
//!     cargo run --release --example summarize -- examples/data/zdt3.txt -k 10

mod decode;
mod number;
mod picture;
#[path = "../support/plot.rs"]
mod plot;
mod rows;
mod table;
#[cfg(test)]
mod tests;

use std::io::{Read, Write};
use std::path::{Path, PathBuf};

use clap::Parser;
use pareto_archive::{Clustering, Front, KCenter, Metric, Scaling, Sense};
use table::{ReadOptions, Table};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

fn run(args: &Args) -> Result<()> {
    let table = load(&args.file, &args.read)?;
    let front = Front::with_senses(table.points.iter().copied(), args.senses)?;
    let problem = |k| {
        KCenter::discrete(k)
            .metric(args.metric)
            .scaling(args.scaling)
            .keep_extremes(args.keep_extremes)
    };
    let curve = problem(args.max_k).radius_curve(&front)?;
    let k = args.k.or(curve.elbow()).unwrap_or(1);
    let clustering = problem(k).solve(&front)?;

    // A reader that has seen enough, such as `head`, is no error.
    match std::io::stdout().write_all(report(args, &table, &clustering).as_bytes()) {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => return Err(error.into()),
        _ => {}
    }
    match &args.plot {
        Some(path) => plot::save(path, &picture::draw(&table.names, &clustering, &curve)?),
        None => Ok(()),
    }
}

/// Picks the few solutions that best represent a file of two-objective solutions.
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
    /// min or max for each objective
    #[arg(long, value_name = "A,B", default_value = "min,min", value_parser = senses)]
    senses: [Sense; 2],
    /// euclidean, manhattan or chebyshev
    #[arg(long, default_value = "euclidean", value_parser = metric)]
    metric: Metric,
    /// range, none, or a scale for each objective as A,B
    #[arg(long, default_value = "range", value_parser = scaling)]
    scaling: Scaling,
    /// Make both ends of the front representatives
    #[arg(long)]
    keep_extremes: bool,
    /// Draw the clusters and the radius curve here, as SVG
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    read: ReadOptions,
}

fn load(path: &Path, options: &ReadOptions) -> Result<Table> {
    let (name, bytes) = if path == Path::new("-") {
        let mut bytes = Vec::new();
        ("standard input".into(), std::io::stdin().read_to_end(&mut bytes).map(|_| bytes))
    } else {
        (path.display().to_string(), std::fs::read(path))
    };
    let mut notes = Vec::new();
    let table =
        bytes.map_err(|e| e.to_string()).and_then(|bytes| table::read(&bytes, options, &mut notes));
    notes.iter().for_each(|note| eprintln!("note: {note}"));
    Ok(table.map_err(|cause| format!("{name}: {cause}"))?)
}

fn report(args: &Args, table: &Table, clustering: &Clustering) -> String {
    let (rows, k) = (table.points.len(), clustering.clusters().len());
    let on_front: usize = clustering.clusters().map(|cluster| cluster.size()).sum();
    let origin = if args.k.is_some() { "" } else { " (the elbow)" };
    let units = match args.scaling {
        Scaling::Range => "as a share of the front's range",
        Scaling::None => "in the objectives' units",
        _ => "in the given scales",
    };
    let mut text = format!(
        "{rows} rows: {on_front} on the front, {} dominated or repeated\nk = {k}{origin}, radius {} {units}\n\n",
        rows - on_front,
        plot::short(clustering.radius(), 12),
    );

    let heading = |i: usize| {
        format!(
            "{} ({})",
            table.names[i],
            if args.senses[i] == Sense::Minimize { "min" } else { "max" }
        )
    };
    let mut grid = vec![["line".into(), heading(0), heading(1), "size".into(), "radius".into()]];
    for cluster in clustering.clusters() {
        let position =
            cluster.center_position().expect("a discrete center is a point of the input");
        let [a, b] = cluster.center().map(|value| plot::short(value, 17));
        let radius = plot::short(cluster.radius(), 4);
        grid.push([table.lines[position].to_string(), a, b, cluster.size().to_string(), radius]);
    }
    let width = |i: usize| grid.iter().map(|row| row[i].chars().count()).max().unwrap_or(0);
    let widths: [usize; 5] = std::array::from_fn(width);
    for row in &grid {
        let cells: Vec<_> =
            row.iter().zip(widths).map(|(cell, width)| format!("{cell:>width$}")).collect();
        text += &(cells.join("  ") + "\n");
    }
    text
}

type Parsed<T> = std::result::Result<T, &'static str>;

fn two_words(text: &str) -> Parsed<[String; 2]> {
    let words: Vec<_> = text.split(',').map(|word| word.trim().to_owned()).collect();
    words.try_into().map_err(|_| "give two values with a comma between")
}

fn senses(text: &str) -> Parsed<[Sense; 2]> {
    let [a, b] = two_words(text)?.map(|word| match &*word.to_lowercase() {
        "min" | "minimize" | "minimise" => Ok(Sense::Minimize),
        "max" | "maximize" | "maximise" => Ok(Sense::Maximize),
        _ => Err("each sense is min or max"),
    });
    Ok([a?, b?])
}

fn metric(text: &str) -> Parsed<Metric> {
    match &*text.to_lowercase() {
        "euclidean" => Ok(Metric::Euclidean),
        "manhattan" => Ok(Metric::Manhattan),
        "chebyshev" => Ok(Metric::Chebyshev),
        _ => Err("give euclidean, manhattan or chebyshev"),
    }
}

fn scaling(text: &str) -> Parsed<Scaling> {
    match (&*text.to_lowercase(), two_words(text).map(|words| words.map(|word| word.parse()))) {
        ("range", _) => Ok(Scaling::Range),
        ("none", _) => Ok(Scaling::None),
        (_, Ok([Ok(a), Ok(b)])) => Ok(Scaling::Fixed([a, b])),
        _ => Err("give range, none, or two numbers with a comma between"),
    }
}

fn main() {
    if let Err(error) = run(&Args::parse()) {
        eprintln!("error: {error}");
        std::process::exit(1);
    }
}
