//! Speed and quality of pareto-archive beside other archives, in one run.
//!
//!     cargo run --release --manifest-path benches/peers/Cargo.toml [-- FOLDER]

mod baselines;
mod chart;
mod contenders;
#[path = "../../../examples/support/optimizers/mod.rs"]
mod optimizers;
#[allow(dead_code, reason = "shared with the examples")]
#[path = "../../../examples/support/plot.rs"]
mod plot;
mod quality;
mod streams;

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::Parser;
use contenders::Contender;
use quality::Quality;
use streams::Stream;

type Point = [f64; 2];
type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// Compares two-objective archives on the same streams of offers.
#[derive(Parser)]
struct Args {
    /// A folder of .txt files, each line two minimized objectives [default: our optimizers' streams]
    folder: Option<PathBuf>,
    /// The capacity of the bounded archives
    #[arg(long, default_value = "100", value_parser = clap::value_parser!(u32).range(2..))]
    capacity: u32,
    /// The length of each of our own streams
    #[arg(long, default_value = "50000", conflicts_with = "folder")]
    evaluations: NonZeroUsize,
    /// How often to time each archive on each stream; the median counts
    #[arg(long, default_value = "7")]
    rounds: NonZeroUsize,
    /// Also print a table for each stream
    #[arg(long)]
    each: bool,
    /// Draw the bounded archives here, as SVG
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
}

/// One contender on one stream: the time for each offer, and what it kept.
type Measurement = (f64, Quality);

/// One contender over some streams. Time and radius are geometric means; the rest are plain means.
struct Summary {
    contender: &'static Contender,
    nanos: f64,
    size: f64,
    radius_ratio: f64,
    dominated: f64,
    hypervolume: f64,
    lost_hypervolume: f64,
    igd_plus: f64,
}

/// Contenders take turns, so that a slow spell of the machine falls on all alike, and so that the
/// branch predictor does not learn the stream.
fn measure(stream: &Stream, capacity: usize, rounds: usize) -> Result<Vec<Measurement>> {
    let round =
        || contenders::ALL.each_ref().map(|contender| (contender.run)(&stream.offers, capacity));
    let rounds: Vec<_> = (0..rounds).map(|_| round()).collect();
    let measurement = |(index, contender): (usize, &Contender)| {
        let nanos = optimizers::median(rounds.iter().map(|runs| runs[index].0.as_nanos() as f64));
        let quality = quality::measure(
            &stream.offers,
            &rounds[0][index].1,
            contender.bounded.then_some(capacity),
        )?;
        Ok((nanos / stream.offers.len() as f64, quality))
    };
    contenders::ALL.iter().enumerate().map(measurement).collect()
}

fn summarize(by_stream: &[Vec<Measurement>]) -> Vec<Summary> {
    let summary = |(index, contender)| {
        let mean = |value: fn(&Measurement) -> f64| {
            let values = by_stream.iter().map(|all: &Vec<Measurement>| value(&all[index]));
            values.sum::<f64>() / by_stream.len() as f64
        };
        Summary {
            contender,
            nanos: mean(|(nanos, _)| nanos.ln()).exp(),
            size: mean(|(_, quality)| quality.size as f64),
            radius_ratio: mean(|(_, quality)| quality.radius_ratio.ln()).exp(),
            dominated: mean(|(_, quality)| quality.dominated as f64),
            hypervolume: mean(|(_, quality)| quality.hypervolume),
lost_hypervolume: mean(|(_, quality)| (1.0 - quality.hypervolume).max(0.0).ln()).exp(),
igd_plus: mean(|(_, quality)| quality.igd_plus.ln()).exp(),
        }
    };
    contenders::ALL.iter().enumerate().map(summary).collect()
}

fn print_table(title: &str, summaries: &[Summary]) {
    println!("{title}");
    println!("{:<28} ns/offer  vs ours  members  radius ratio  dominated  hypervolume   lost   IGD+", "");
let crowding = summaries.iter().find(|row| row.contender.name == "sorted Vec, crowding").unwrap();
    for group in summaries.chunk_by(|a, b| a.contender.bounded == b.contender.bounded) {
        for Summary { contender, nanos, size, radius_ratio, dominated, hypervolume, lost_hypervolume, igd_plus } in group {
            println!(
                "{:<28}{nanos:>9.1}{:>8.2}x{size:>9.0}{radius_ratio:>14.3}{dominated:>11.1}{:>12.3}%{:>7.3}{:>7.3}",
                contender.name,
                nanos / group[0].nanos,
                hypervolume * 100.0,lost_hypervolume / crowding.lost_hypervolume, igd_plus / crowding.igd_plus,
            );
        }
        println!();
    }
}

fn run(args: &Args) -> Result<()> {
    let streams = match &args.folder {
        Some(folder) => streams::read_folder(folder)?,
        None => streams::generate(args.evaluations.get())?,
    };
    let capacity = args.capacity as usize;
    let mut by_stream = Vec::new();
    for stream in &streams {
        by_stream.push(measure(stream, capacity, args.rounds.get())?);
        if args.each {
            print_table(&stream.name, &summarize(&by_stream[by_stream.len() - 1..]));
        }
    }
    let summaries = summarize(&by_stream);
    print_table(&format!("Over {} streams, at capacity {capacity}", streams.len()), &summaries);
    match &args.plot {
        Some(path) => plot::save(path, &chart::draw(&summaries, capacity)?),
        None => Ok(()),
    }
}

fn main() {
    if let Err(error) = run(&Args::parse()) {
        eprintln!("error: {error}");
        std::process::exit(1);
    }
}
