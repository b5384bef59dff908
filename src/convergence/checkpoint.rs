//! Saving and loading a [`Convergence`]. `docs/checkpoints.md` specifies the format.

use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Convergence, MAX_PROGRESS, Snapshot};
use crate::archive::{Number, fnv1a};
use crate::space::{MAX_OBJECTIVES, Sense};

const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
#[serde(rename = "Convergence", deny_unknown_fields)]
struct Checkpoint {
    /// It comes first, so that a newer version is reported before its layout fails to parse.
    #[serde(deserialize_with = "known_version")]
    format_version: u32,
    state: State,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct State {
    tolerance: Number,
    window: u64,
    phase: u64,
    steps: Vec<Number>,
    baseline: Option<Baseline>,
    checksum: u32,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Baseline {
    senses: Vec<Sense>,
    violation: Number,
    objectives: Vec<Number>,
}

fn known_version<'de, D: Deserializer<'de>>(deserializer: D) -> Result<u32, D::Error> {
    match u32::deserialize(deserializer)? {
        VERSION => Ok(VERSION),
        other => Err(D::Error::custom(format_args!(
            "the checkpoint of a Convergence has format version {other}, \
             and this release of pareto-archive reads version {VERSION}"
        ))),
    }
}

impl State {
    fn of(convergence: &Convergence) -> Self {
        let mut state = Self {
            tolerance: Number(convergence.tolerance),
            window: convergence.window as u64,
            phase: convergence.phase as u64,
            steps: convergence.steps.iter().copied().map(Number).collect(),
            baseline: convergence.baseline.as_ref().map(Baseline::of),
            checksum: 0,
        };
        state.checksum = state.expected_checksum();
        state
    }

    fn expected_checksum(&self) -> u32 {
        let mut words = vec![self.tolerance.0.to_bits(), self.window, self.phase];
        words.push(self.steps.len() as u64);
        words.extend(self.steps.iter().map(|step| step.0.to_bits()));
        words.push(self.baseline.is_some().into());
        if let Some(Baseline { senses, violation, objectives }) = &self.baseline {
            words.push(senses.len() as u64);
            words.extend(senses.iter().map(|&sense| sense as u64));
            words.push(violation.0.to_bits());
            words.push(objectives.len() as u64);
            words.extend(objectives.iter().map(|value| value.0.to_bits()));
        }
        fnv1a(words)
    }

    /// The error says what is wrong with the state.
    fn restore(&self) -> Result<Convergence, String> {
        let window = usize::try_from(self.window).map_err(|_| "`window` is too large")?;
        let settings = Convergence::new()
            .with_tolerance(self.tolerance.0)
            .and_then(|convergence| convergence.with_window(window))
            .map_err(|error| error.to_string())?;
        if self.phase >= self.window {
            return Err("`phase` must be less than `window`".into());
        }
        let steps: Vec<f64> = self.steps.iter().map(|step| step.0).collect();
        if steps.len() > settings.max_steps() {
            return Err("`steps` spans more than three windows".into());
        }
        if !steps.iter().all(|step| step.abs() <= MAX_PROGRESS) {
            return Err("each of `steps` must be from -1 to 1".into());
        }
        let baseline = self.baseline.as_ref().map(Baseline::restore).transpose()?;
        if baseline.is_none() && (self.phase > 0 || !steps.is_empty()) {
            return Err("`phase` and `steps` need a `baseline`".into());
        }
        if self.checksum != self.expected_checksum() {
            return Err("the checksum does not match".into());
        }
        Ok(Convergence { baseline, phase: self.phase as usize, steps, ..settings })
    }
}

impl Baseline {
    fn of(snapshot: &Snapshot) -> Self {
        Self {
            senses: snapshot.senses.clone(),
            violation: Number(snapshot.violation),
            objectives: snapshot.objectives.iter().copied().map(Number).collect(),
        }
    }

    fn restore(&self) -> Result<Snapshot, String> {
        let width = self.senses.len();
        if !(1..=MAX_OBJECTIVES).contains(&width) {
            return Err(format!("`senses` must have 1 to {MAX_OBJECTIVES} entries"));
        }
        let violation = self.violation.0;
        if violation.is_nan() || violation < 0.0 {
            return Err("`violation` must be 0 or more".into());
        }
        let objectives: Vec<f64> = self.objectives.iter().map(|value| value.0).collect();
        if objectives.is_empty() || !objectives.len().is_multiple_of(width) {
            return Err(format!("`objectives` must hold one or more points of {width} values"));
        }
        if !objectives.iter().all(|value| value.is_finite()) {
            return Err("`objectives` must be finite".into());
        }
        Ok(Snapshot { senses: self.senses.clone(), violation, objectives })
    }
}

/// Writes a checkpoint, in time proportional to the archive's members. Needs the `serde` feature.
impl Serialize for Convergence {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Checkpoint { format_version: VERSION, state: State::of(self) }.serialize(serializer)
    }
}

/// Reads and validates a checkpoint, in time proportional to its size. Needs the `serde` feature.
impl<'de> Deserialize<'de> for Convergence {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let checkpoint = Checkpoint::deserialize(deserializer)?;
        checkpoint.state.restore().map_err(|cause| {
            D::Error::custom(format_args!("invalid checkpoint of a Convergence: {cause}"))
        })
    }
}
