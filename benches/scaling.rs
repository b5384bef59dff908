//! How costs grow, each as a ratio of two times in one run.
//!
//!     cargo bench --bench scaling

#[path = "support/farthest_first.rs"]
mod farthest_first;
mod support;

use std::hint::black_box;
use std::time::Instant;

use pareto_archive::{ParetoArchive, Scaling, Survival, Thinning, indicators, nd};

fn time<R>(work: impl FnOnce() -> R) -> f64 {
    let start = Instant::now();
    let result = black_box(work());
    let micros = start.elapsed().as_secs_f64() * 1e6;
    drop(result);
    micros
}

/// Prints the medians of two measurements in microseconds, which take turns.
fn compare<C>(
    work: &str,
    cases: [(&str, C); 2],
    rounds: usize,
    mut measure: impl FnMut(&mut C) -> f64,
) {
    let [(first, mut a), (second, mut b)] = cases;
    let (a, b): (Vec<f64>, Vec<f64>) =
        (0..rounds).map(|_| (measure(&mut a), measure(&mut b))).unzip();
    let [a, b] =
        [a, b].map(|mut times| *times.select_nth_unstable_by(rounds / 2, f64::total_cmp).1);
    println!("| {work} | {first}: {a:.2} | {second}: {b:.2} | {:.2} |", b / a);
}

fn filled(capacity: usize, scaling: Scaling, points: &[[f64; 2]]) -> ParetoArchive<()> {
    let mut archive = ParetoArchive::builder().capacity(capacity).scaling(scaling).build().unwrap();
    archive.extend(points.iter().map(|point| (point, ())));
    archive
}

fn remembered_points(front: &[[f64; 2]]) {
    let archives = || {
        [("5,000 remembered", 5_100), ("200,000", 200_100)]
            .map(|(name, len)| (name, filled(100, Scaling::Robust, &front[..len])))
    };
    // Each archive grows by 1,500 points in all.
    let mut batches = front[200_100..].chunks(100);
    compare("`insert_batch` of 100", archives(), 15, |archive| {
        time(|| archive.insert_batch(batches.next().unwrap().iter().map(|point| (point, ()))))
    });
    compare("`representatives(10)`", archives(), 101, |archive| {
        time(|| archive.representatives(10).unwrap().len())
    });
    compare("`covering_radius`", archives(), 101, |archive| time(|| archive.covering_radius()));
}

fn large_capacities(front: &[[f64; 2]]) {
    let (first, later) = (&front[..150_000], &front[150_000..170_000]);
    let mut offers = later.chunks(1000).cycle();
    let archive = filled(10_000, Scaling::Robust, first);
    let cases = [("alone", false), ("with a batch of one dominated offer", true)];
    compare(
        "An offer at capacity 10,000",
        cases.map(|(name, idle)| (name, (archive.clone(), idle))),
        9,
        |(archive, idle)| {
            let offer = |point| {
                (
                    archive.insert(point, ()).is_ok(),
                    idle.then(|| archive.insert_batch([([2.0; 2], ())])),
                )
            };
            time(|| {
                offers
                    .next()
                    .unwrap()
                    .iter()
                    .map(offer)
                    .for_each(|outcome| drop(black_box(outcome)))
            }) / 1000.0
        },
    );
    let full = filled(100_000, Scaling::Range, first);
    compare(
        "An offer at capacity 100,000, by `Range`",
        [("still ends", false), ("one in ten moves an end", true)],
        3,
        |moves| {
            let offer = |(step, &point): (i32, &[f64; 2])| match *moves && step % 10 == 0 {
                true => ([1.05_f64.powi(step / 10), f64::from(-step) * 1e-9], ()),
                false => (point, ()),
            };
            let mut archive = full.clone();
            time(|| archive.extend((1..).zip(later).map(offer))) / later.len() as f64
        },
    );
}

fn finished_sets(front: &[[f64; 2]], sphere: &[[f64; 3]]) {
    let sizes = [("10,000 points", 10_000), ("100,000", 100_000)];
    compare("IGD between chains of dominated points", sizes, 5, |len| {
        let chain = |shift: f64| (0..*len).map(move |i| [i as f64 + shift, i as f64]);
        time(|| indicators::igd(chain(0.0), chain(0.5), Default::default()))
    });
    let survival = Survival::new().thinning(Thinning::Hypervolume);
    compare("Hypervolume subset selection, K = 10", sizes, 5, |len| {
        time(|| survival.select(&front[..*len], 10))
    });
    compare("Hypervolume, three objectives", sizes, 5, |len| {
        time(|| nd::indicators::hypervolume(&sphere[..*len], [1.1; 3], [Default::default(); 3]))
    });
    compare("Non-dominated sort, three objectives", sizes, 5, |len| {
        let shells = sphere[..*len]
            .iter()
            .zip((10..30).cycle())
            .map(|(row, size)| row.map(|v| v * f64::from(size)));
        time(|| nd::Survival::new().non_dominated_ranks(shells))
    });
    let (rows, front) =
        (sphere[..100_000].as_flattened(), nd::Front::new(&sphere[..100_000]).unwrap());
    compare(
        "100 centers of 100,000 points, three objectives",
        [("farthest-first", false), ("`nd::KCenter`", true)],
        5,
        |ours| match ours {
            false => time(|| farthest_first::radius(rows, black_box(3), 100)),
            true => time(|| nd::KCenter::discrete(100).solve(&front)),
        },
    );
}

fn three_objectives(sphere: &[[f64; 3]]) {
    for (work, capacity) in [("capacity 100", Some(100)), ("unbounded", None)] {
        compare(
            &format!("An offer, three objectives, {work}"),
            [("30,000 offers", 30_000), ("300,000", 300_000)],
            3,
            |len| {
                let mut archive = capacity.map_or_else(nd::ParetoArchive::unbounded, |most| {
                    nd::ParetoArchive::new(most).unwrap()
                });
                time(|| archive.extend(sphere[..*len].iter().zip(0..))) / *len as f64
            },
        );
    }
}

fn main() {
    let (front, sphere) =
        (support::shuffled_front(210_000).collect::<Vec<_>>(), support::shuffled_sphere(300_000));
    println!("| Work | µs | µs | Ratio |\n| --- | --- | --- | ---: |");
    remembered_points(&front);
    large_capacities(&front);
    finished_sets(&front, &sphere);
    three_objectives(&sphere);
}
