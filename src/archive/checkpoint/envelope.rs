//! The two fields that every version has, and the choice of layout by version.

use std::fmt;
use std::marker::PhantomData;

use serde::de::{Error, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize};

use super::{v1, v2};

pub(super) const CURRENT: u32 = 2;

#[derive(Serialize)]
#[serde(rename = "ParetoArchive")]
pub(crate) struct Checkpoint<T> {
    /// First in the struct and in the alphabet, so that it is read before a layout we do not know.
    pub(super) format_version: u32,
    pub(super) state: v2::State<T>,
}

#[derive(Deserialize)]
#[serde(field_identifier, rename_all = "snake_case")]
enum Field {
    FormatVersion,
    State,
}

fn known<E: Error>(version: u32) -> Result<u32, E> {
    match version {
        1..=CURRENT => Ok(version),
        0 => Err(super::invalid("there is no format version 0")),
        newer => Err(E::custom(format_args!(
            "the checkpoint has format version {newer}, newer than version {CURRENT}, \
             which this release of pareto-archive reads"
        ))),
    }
}

struct Reader<T>(PhantomData<T>);

impl<'de, T: Deserialize<'de>> Visitor<'de> for Reader<T> {
    type Value = Checkpoint<T>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a checkpoint of a ParetoArchive")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut seq: A) -> Result<Self::Value, A::Error> {
        let version = seq.next_element()?.ok_or_else(|| Error::missing_field("format_version"))?;
        let state = match known(version)? {
            1 => seq.next_element::<v1::State<T>>()?.map(Into::into),
            _ => seq.next_element()?,
        };
        let state = state.ok_or_else(|| Error::missing_field("state"))?;
        Ok(Checkpoint { format_version: version, state })
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        let (mut version, mut state) = (None, None);
        while let Some(field) = map.next_key()? {
            match (field, version, &state) {
                (Field::FormatVersion, None, _) => version = Some(known(map.next_value()?)?),
                (Field::FormatVersion, ..) => return Err(Error::duplicate_field("format_version")),
                (Field::State, Some(1), None) => {
                    state = Some(map.next_value::<v1::State<T>>()?.into());
                }
                // A database may have put the state first. By name, version 2's layout reads both.
                (Field::State, _, None) => state = Some(map.next_value()?),
                (Field::State, ..) => return Err(Error::duplicate_field("state")),
            }
        }
        Ok(Checkpoint {
            format_version: version.ok_or_else(|| Error::missing_field("format_version"))?,
            state: state.ok_or_else(|| Error::missing_field("state"))?,
        })
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Checkpoint<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let fields = &["format_version", "state"];
        deserializer.deserialize_struct("ParetoArchive", fields, Reader(PhantomData))
    }
}
