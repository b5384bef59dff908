//! Format version 1. Its fields, variants and their order are frozen: a change is a new version.

use serde::{Deserialize, Serialize};

use super::number::Number;
use crate::archive::{Member, ParetoArchive};
use crate::engine::Settings;
use crate::space::{Point, Signs, no_worse};

type Pair = [Number; 2];

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct State<T> {
    capacity: Option<u64>,
    senses: [Sense; 2],
    metric: Metric,
    scaling: Scaling,
    keep_extremes: bool,
    memory_limit: MemoryLimit,
    violation: Number,
    offers_since_advance: u64,
    scaled_to: Option<[Pair; 2]>,
    members: Vec<Entry<T>>,
    remembered: Vec<Pair>,
    checksum: u32,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Entry<T> {
    objectives: Pair,
    item: T,
}

// The format has its own copies of the public enums, so that those are free to grow.

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Sense {
    Minimize,
    Maximize,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Metric {
    Euclidean,
    Manhattan,
    Chebyshev,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Scaling {
    Range,
    Fixed(Pair),
    None,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum MemoryLimit {
    Auto,
    Points(u64),
    Unlimited,
}

fn values(pair: Pair) -> [f64; 2] {
    pair.map(|number| number.0)
}

impl<'a, T> State<&'a T> {
    pub(super) fn of(archive: &'a ParetoArchive<T>) -> Self {
        let (store, settings) = (&archive.store, archive.store.settings);
        let pair = |point| settings.signs.flip(point).map(Number);
        let entry = |member: &'a Member<T>| Entry {
            objectives: member.objectives().map(Number),
            item: member.item(),
        };
        let mut state = Self {
            capacity: settings.capacity.map(|capacity| capacity as u64),
            senses: archive.senses().map(|sense| match sense {
                crate::Sense::Minimize => Sense::Minimize,
                crate::Sense::Maximize => Sense::Maximize,
            }),
            metric: match settings.metric {
                crate::Metric::Euclidean => Metric::Euclidean,
                crate::Metric::Manhattan => Metric::Manhattan,
                crate::Metric::Chebyshev => Metric::Chebyshev,
            },
            scaling: match settings.scaling {
                crate::Scaling::Range => Scaling::Range,
                crate::Scaling::Fixed(scales) => Scaling::Fixed(scales.map(Number)),
                crate::Scaling::None => Scaling::None,
            },
            keep_extremes: settings.keep_extremes,
            memory_limit: match settings.memory_limit {
                crate::MemoryLimit::Auto => MemoryLimit::Auto,
                crate::MemoryLimit::Points(limit) => MemoryLimit::Points(limit as u64),
                crate::MemoryLimit::Unlimited => MemoryLimit::Unlimited,
            },
            violation: Number(store.violation),
            offers_since_advance: store.offers_since_advance,
            scaled_to: store.scaled_to.map(|ends| ends.map(pair)),
            members: archive.iter().map(entry).collect(),
            remembered: store.remembered.points().map(pair).collect(),
            checksum: 0,
        };
        state.checksum = state.expected_checksum();
        state
    }
}

impl<T> State<T> {
    /// The archive, or what is wrong with the state.
    pub(super) fn restore(self) -> Result<ParetoArchive<T>, String> {
        let settings = self.settings();
        settings.check().map_err(|error| error.to_string())?;
        let signs = settings.signs;
        let members = front(self.members.iter().map(|entry| entry.objectives), signs, "members")?;
        let remembered = front(self.remembered.iter().copied(), signs, "remembered")?;
        let scaled_to = match self.scaled_to {
            Some(ends) => front(ends, signs, "scaled_to")?.try_into().ok(),
            None => None,
        };
        self.check_consistency(&settings, &members, &remembered)?;

        let mut archive = ParetoArchive::with_settings(settings);
        let slots = (self.members.into_iter())
            .map(|entry| archive.slots.put(Member::new(values(entry.objectives), entry.item)));
        let store = &mut archive.store;
        store.members.refill(members.into_iter().zip(slots));
        store.remembered.refill(remembered.into_iter().map(|point| (point, ())));
        store.violation = self.violation.0;
        store.offers_since_advance = self.offers_since_advance;
        store.scaled_to = scaled_to;
        Ok(archive)
    }

    fn settings(&self) -> Settings {
        // A bound beyond the address space is as good as the largest.
        let size = |value: u64| usize::try_from(value).unwrap_or(usize::MAX);
        Settings {
            capacity: self.capacity.map(size),
            signs: Signs::new(self.senses.map(|sense| match sense {
                Sense::Minimize => crate::Sense::Minimize,
                Sense::Maximize => crate::Sense::Maximize,
            })),
            metric: match self.metric {
                Metric::Euclidean => crate::Metric::Euclidean,
                Metric::Manhattan => crate::Metric::Manhattan,
                Metric::Chebyshev => crate::Metric::Chebyshev,
            },
            scaling: match self.scaling {
                Scaling::Range => crate::Scaling::Range,
                Scaling::Fixed(scales) => crate::Scaling::Fixed(values(scales)),
                Scaling::None => crate::Scaling::None,
            },
            keep_extremes: self.keep_extremes,
            memory_limit: match self.memory_limit {
                MemoryLimit::Auto => crate::MemoryLimit::Auto,
                MemoryLimit::Points(limit) => crate::MemoryLimit::Points(size(limit)),
                MemoryLimit::Unlimited => crate::MemoryLimit::Unlimited,
            },
        }
    }

    fn check_consistency(
        &self,
        settings: &Settings,
        members: &[Point],
        remembered: &[Point],
    ) -> Result<(), &'static str> {
        let clashes = |&member: &Point| {
            let after = remembered.partition_point(|point| point[0] < member[0]);
            remembered[..after].last().is_some_and(|&point| no_worse(point, member))
                || remembered.get(after).is_some_and(|&point| !precedes(member, point))
        };
        let violation = self.violation.0;
        Err(if settings.capacity.is_some_and(|capacity| members.len() > capacity) {
            "there are more members than the capacity"
        } else if remembered.len().saturating_sub(1) > settings.allowed_memory() {
            // One over is possible: an offer whose item builder panicked stays remembered.
            "there are more remembered points than the memory limit"
        } else if members.iter().any(clashes) {
            "a member and a remembered point are equal, or one dominates the other"
        } else if violation.is_nan() || violation < 0.0 {
            "the violation is negative or NaN"
        } else if members.is_empty() && remembered.is_empty() && violation.is_finite() {
            "there is a violation but no front"
        } else if self.checksum != self.expected_checksum() {
            "the checksum does not match, so the data is damaged"
        } else {
            return Ok(());
        })
    }

    /// 32-bit FNV-1a over every field but the items, each as little-endian 64-bit words.
    fn expected_checksum(&self) -> u32 {
        let mut hash = 0x811c_9dc5_u32;
        let mut feed = |words: &[u64]| {
            for byte in words.iter().flat_map(|word| word.to_le_bytes()) {
                hash = (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193);
            }
        };
        let bits = |pair: Pair| values(pair).map(f64::to_bits);
        feed(&[self.capacity.unwrap_or(0), self.senses[0] as u64, self.senses[1] as u64]);
        feed(&[self.metric as u64]);
        match self.scaling {
            Scaling::Range => feed(&[0]),
            Scaling::Fixed(scales) => feed(&[1, bits(scales)[0], bits(scales)[1]]),
            Scaling::None => feed(&[2]),
        }
        feed(&[u64::from(self.keep_extremes)]);
        match self.memory_limit {
            MemoryLimit::Auto => feed(&[0]),
            MemoryLimit::Points(limit) => feed(&[1, limit]),
            MemoryLimit::Unlimited => feed(&[2]),
        }
        feed(&[self.violation.0.to_bits(), self.offers_since_advance]);
        feed(&[u64::from(self.scaled_to.is_some())]);
        self.scaled_to.into_iter().flatten().for_each(|pair| feed(&bits(pair)));
        feed(&[self.members.len() as u64]);
        self.members.iter().for_each(|entry| feed(&bits(entry.objectives)));
        feed(&[self.remembered.len() as u64]);
        self.remembered.iter().for_each(|&pair| feed(&bits(pair)));
        hash
    }
}

fn precedes(a: Point, b: Point) -> bool {
    a[0] < b[0] && a[1] > b[1]
}

/// The minimized points of a field that must hold a sorted front.
fn front(
    pairs: impl IntoIterator<Item = Pair>,
    signs: Signs,
    field: &str,
) -> Result<Vec<Point>, String> {
    let numbered = signs.numbered_points(pairs.into_iter().map(values));
    let numbered = numbered.map_err(|error| format!("in `{field}`, {error}"))?;
    if let Some(pair) = numbered.windows(2).find(|pair| !precedes(pair[0].0, pair[1].0)) {
        let position = pair[1].1;
        return Err(format!("in `{field}`, position {position} is out of order or dominated"));
    }
    Ok(numbered.into_iter().map(|(point, _)| point).collect())
}
