//! Saving and loading, in the format that both archives share.

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::ParetoArchive;
use crate::archive::{Checkpoint, invalid};
use crate::space::Sense;

/// Writes a checkpoint, in O(N). Needs the `serde` feature.
impl<T: Serialize> Serialize for ParetoArchive<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Checkpoint::of(&self.core, &self.senses()).serialize(serializer)
    }
}

/// Reads and validates a checkpoint, in O(N log N). Needs the `serde` feature.
impl<'de, T: Deserialize<'de>> Deserialize<'de> for ParetoArchive<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let checkpoint = Checkpoint::deserialize(deserializer)?;
        let (senses, settings, limits) = checkpoint.setup().map_err(invalid)?;
        let senses: [Sense; 2] = senses.try_into().map_err(|senses: Vec<_>| {
            invalid(format_args!("it has {} objectives, and this type takes 2", senses.len()))
        })?;
        let grid = checkpoint.grid().map_err(invalid)?;
        let mut archive = Self::with_settings(senses, settings.for_two(), limits, grid);
        checkpoint.restore(&mut archive.core).map_err(invalid)?;
        Ok(archive)
    }
}
