//! Saving and loading, in the format that both archives share.

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::ParetoArchive;
use super::archive::{AnyCore, either};
use crate::archive::{Checkpoint, invalid};
use crate::space::Senses;

/// Writes a checkpoint, in O(N log N). Needs the `serde` feature.
impl<T: Serialize> Serialize for ParetoArchive<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        either!(&self.core, core => Checkpoint::of(core, self.senses())).serialize(serializer)
    }
}

/// Reads and validates a checkpoint, in O(N S). Needs the `serde` feature.
impl<'de, T: Deserialize<'de>> Deserialize<'de> for ParetoArchive<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let checkpoint = Checkpoint::deserialize(deserializer)?;
        let (senses, settings, limits) = checkpoint.setup().map_err(invalid)?;
        let senses = Senses(senses);
        let grid = checkpoint.grid().map_err(invalid)?;
        let mut core = AnyCore::new(senses.count(), settings, limits, grid);
        either!(&mut core, core => checkpoint.restore(core)).map_err(invalid)?;
        Ok(Self { core, senses })
    }
}
