//! Saving and loading. `docs/checkpoints.md` specifies the format.
//!
//! A checkpoint holds what decides the archive's future and nothing of its storage layout.

mod number;
mod v1;

use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::ParetoArchive;

#[derive(Serialize, Deserialize)]
#[serde(rename = "ParetoArchive", deny_unknown_fields)]
struct Checkpoint<T> {
    /// First in the struct and in the alphabet, so that it is read before a layout we do not know.
    format_version: Version,
    state: v1::State<T>,
}

struct Version;

impl Version {
    const CURRENT: u32 = 1;
}

impl Serialize for Version {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Self::CURRENT.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Version {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match u32::deserialize(deserializer)? {
            Self::CURRENT => Ok(Self),
            0 => Err(D::Error::custom("invalid checkpoint: there is no format version 0")),
            newer => Err(D::Error::custom(format_args!(
                "the checkpoint has format version {newer}, newer than version {}, \
                 which this release of pareto-archive reads",
                Self::CURRENT
            ))),
        }
    }
}

/// Writes a checkpoint, in O(N). Needs the `serde` feature.
impl<T: Serialize> Serialize for ParetoArchive<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Checkpoint { format_version: Version, state: v1::State::of(self) }.serialize(serializer)
    }
}

/// Reads and validates a checkpoint, in O(N log N). Needs the `serde` feature.
impl<'de, T: Deserialize<'de>> Deserialize<'de> for ParetoArchive<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let restored = Checkpoint::deserialize(deserializer)?.state.restore();
        restored.map_err(|cause| D::Error::custom(format_args!("invalid checkpoint: {cause}")))
    }
}
