//! Format version 2. Its fields, variants and their order are frozen: a change is a new version.

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::number::Number;

/// One number for each objective, in the user's signs.
pub(super) type Values = Vec<Number>;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct State<T> {
    pub capacity: Option<u64>,
    pub senses: Vec<Sense>,
    pub metric: Metric,
    pub scaling: Scaling,
    pub keep_extremes: bool,
    pub memory_limit: MemoryLimit,
    pub violation: Number,
    pub offers_since_advance: u64,
    pub scaled_to: Option<[Values; 2]>,
    pub members: Vec<Entry<T>>,
    pub remembered: Vec<Values>,
    #[serde(default)]
    pub thinning: Added<Thinning>,
    #[serde(default)]
    pub exact: Added<bool>,
    #[serde(default)]
    pub scale_hold: Added<u64>,
    #[serde(default)]
    pub uncounted: Added<Vec<u64>>,
    pub checksum: u32,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Entry<T> {
    pub objectives: Values,
    pub item: T,
}

/// A field that version 1 lacks. It is written as the bare value.
pub(super) struct Added<V>(pub Option<V>);

impl<V> Default for Added<V> {
    fn default() -> Self {
        Self(None)
    }
}

impl<V: Serialize> Serialize for Added<V> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.as_ref().expect("only the current version is written").serialize(serializer)
    }
}

impl<'de, V: Deserialize<'de>> Deserialize<'de> for Added<V> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        V::deserialize(deserializer).map(Some).map(Self)
    }
}

// The format has its own copies of the public enums, so that those are free to grow.

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Sense {
    Minimize,
    Maximize,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Metric {
    Euclidean,
    Manhattan,
    Chebyshev,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Scaling {
    Range,
    Fixed(Values),
    None,
    Robust,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum MemoryLimit {
    Auto,
    Points(u64),
    Unlimited,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Thinning {
    Coverage,
    Hypervolume,
}

/// 32-bit FNV-1a over little-endian 64-bit words.
struct Checksum(u32);

impl Checksum {
    fn words(&mut self, words: impl IntoIterator<Item = u64>) {
        for byte in words.into_iter().flat_map(u64::to_le_bytes) {
            self.0 = (self.0 ^ u32::from(byte)).wrapping_mul(0x0100_0193);
        }
    }

    fn values(&mut self, values: &Values) {
        self.words(values.iter().map(|number| number.0.to_bits()));
    }
}

impl<T> State<T> {
    /// It covers every field but the items. Without the added fields, it is version 1's.
    pub(super) fn expected_checksum(&self) -> u32 {
        let mut sum = Checksum(0x811c_9dc5);
        sum.words([self.capacity.unwrap_or(0)]);
        sum.words(self.senses.iter().map(|&sense| sense as u64));
        sum.words([self.metric as u64]);
        match &self.scaling {
            Scaling::Range => sum.words([0]),
            Scaling::Fixed(scales) => {
                sum.words([1]);
                sum.values(scales);
            }
            Scaling::None => sum.words([2]),
            Scaling::Robust => sum.words([3]),
        }
        sum.words([self.keep_extremes.into()]);
        match self.memory_limit {
            MemoryLimit::Auto => sum.words([0]),
            MemoryLimit::Points(limit) => sum.words([1, limit]),
            MemoryLimit::Unlimited => sum.words([2]),
        }
        sum.words([self.violation.0.to_bits(), self.offers_since_advance]);
        sum.words([self.scaled_to.is_some().into()]);
        self.scaled_to.iter().flatten().for_each(|corner| sum.values(corner));
        sum.words([self.members.len() as u64]);
        self.members.iter().for_each(|entry| sum.values(&entry.objectives));
        sum.words([self.remembered.len() as u64]);
        self.remembered.iter().for_each(|point| sum.values(point));
        sum.words(self.thinning.0.map(|thinning| thinning as u64));
        sum.words(self.exact.0.map(u64::from));
        sum.words(self.scale_hold.0);
        if let Some(uncounted) = &self.uncounted.0 {
            sum.words([uncounted.len() as u64].into_iter().chain(uncounted.iter().copied()));
        }
        sum.0
    }
}
