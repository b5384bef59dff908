//! Runs every archive on one stream, and measures its time, memory and quality.

use std::time::Duration;

use crate::contenders::{Contender, Kind, QUALITY_BASELINE, SPEED_BASELINES};
use crate::optimizers::median;
use crate::optimizers::support::plot::Result;
use crate::quality::{Optimum, Quality, Scorer};
use crate::run::Run;
use crate::streams::Stream;

/// A longer run is not repeated. It evens out brief disturbances by itself.
const LONGEST_REPEATED_RUN: Duration = Duration::from_secs(1);

/// One archive on one stream.
pub struct Measurement {
    pub contender: Contender,
    pub nanos_per_offer: f64,
    pub peak_bytes: u64,
    pub members: usize,
    pub dominated: usize,
    /// The members that are far from the true front. `None` if that is not known, and for an
    /// unbounded archive.
    pub far: Option<usize>,
    /// `None` for an unbounded archive.
    pub quality: Option<Quality>,
}

/// Every archive on one stream.
pub struct Comparison {
    pub measurements: Vec<Measurement>,
    pub optimum: Option<Optimum>,
}

impl Comparison {
    pub fn run(
        stream: &Stream,
        contenders: &[Contender],
        capacity: usize,
        rounds: usize,
    ) -> Result<Self> {
        let mut runs_by_contender: Vec<Vec<Run>> = contenders.iter().map(|_| Vec::new()).collect();
        // The archives take turns, so that a slow spell of the machine affects all alike, and so
        // that the branch predictor does not learn the stream.
        for _ in 0..rounds {
            for (contender, runs) in contenders.iter().zip(&mut runs_by_contender) {
                if runs.iter().all(|run| run.elapsed <= LONGEST_REPEATED_RUN) {
                    runs.push((contender.run)(stream, capacity));
                }
            }
        }

        let scorer = Scorer::new(stream)?;
        let mut measurements = Vec::new();
        for (&contender, runs) in contenders.iter().zip(runs_by_contender) {
            let nanos = median(runs.iter().map(|run| run.elapsed.as_nanos() as f64));
            let kept = &runs[0].kept;
            let is_bounded = contender.kind != Kind::Unbounded;
            measurements.push(Measurement {
                contender,
                nanos_per_offer: nanos / stream.offers().len() as f64,
                peak_bytes: runs[0].peak_bytes,
                members: kept.len(),
                dominated: scorer.dominated_count(kept)?,
                far: if is_bounded { scorer.far_count(kept) } else { None },
                quality: if is_bounded { Some(scorer.quality(kept)?) } else { None },
            });
        }
        Ok(Self { measurements, optimum: scorer.optimum(capacity)? })
    }

    pub fn find(&self, name: &str) -> Option<&Measurement> {
        self.measurements.iter().find(|measurement| measurement.contender.name == name)
    }

    pub fn baseline_quality(&self) -> Quality {
        let baseline = self.find(QUALITY_BASELINE).and_then(|baseline| baseline.quality);
        baseline.expect("the baseline is bounded, and runs on every stream")
    }

    pub fn baseline_nanos_per_offer(&self) -> f64 {
        let baselines = SPEED_BASELINES.iter().filter_map(|name| self.find(name));
        baselines.map(|baseline| baseline.nanos_per_offer).fold(f64::INFINITY, f64::min)
    }
}
