//! The two fields that every version has, and the choice of layout by version.

use std::fmt;
use std::marker::PhantomData;

use serde::de::value::{MapAccessDeserializer, SeqAccessDeserializer};
use serde::de::{DeserializeSeed, Error, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize};

use super::state::{State, fields_of};
use super::v1;

pub(super) const CURRENT: u32 = 4;

#[derive(Serialize)]
#[serde(rename = "ParetoArchive")]
pub(crate) struct Checkpoint<T> {
    /// First in the struct and in the alphabet, so that it is read before a layout we do not know.
    pub(super) format_version: u32,
    pub(super) state: State<T>,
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

/// Reads the state in the layout of one format version.
struct StateReader<T> {
    version: u32,
    item: PhantomData<T>,
}

impl<T> StateReader<T> {
    fn new(version: u32) -> Self {
        Self { version, item: PhantomData }
    }
}

impl<'de, T: Deserialize<'de>> DeserializeSeed<'de> for StateReader<T> {
    type Value = State<T>;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<State<T>, D::Error> {
        match self.version {
            1 => v1::State::deserialize(deserializer).map(State::from),
            later => deserializer.deserialize_struct("State", fields_of(later), self),
        }
    }
}

/// Hands the fields on to the derived code, which gives the missing ones their defaults.
impl<'de, T: Deserialize<'de>> Visitor<'de> for StateReader<T> {
    type Value = State<T>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the state of a ParetoArchive")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, seq: A) -> Result<State<T>, A::Error> {
        State::deserialize(SeqAccessDeserializer::new(seq))
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<State<T>, A::Error> {
        State::deserialize(MapAccessDeserializer::new(map))
    }
}

struct CheckpointReader<T>(PhantomData<T>);

impl<'de, T: Deserialize<'de>> Visitor<'de> for CheckpointReader<T> {
    type Value = Checkpoint<T>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a checkpoint of a ParetoArchive")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut seq: A) -> Result<Self::Value, A::Error> {
        let version = seq.next_element()?.ok_or_else(|| Error::missing_field("format_version"))?;
        let state = seq.next_element_seed(StateReader::new(known(version)?))?;
        let state = state.ok_or_else(|| Error::missing_field("state"))?;
        Ok(Checkpoint { format_version: version, state })
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        let (mut version, mut state) = (None, None);
        while let Some(field) = map.next_key()? {
            match (field, version, &state) {
                (Field::FormatVersion, None, _) => version = Some(known(map.next_value()?)?),
                (Field::FormatVersion, ..) => return Err(Error::duplicate_field("format_version")),
                (Field::State, _, None) => {
                    // A database may have put the state first. Such a format has names, and by name
                    // the current layout reads every version.
                    let reader = StateReader::new(version.unwrap_or(CURRENT));
                    state = Some(map.next_value_seed(reader)?);
                }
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
        deserializer.deserialize_struct("ParetoArchive", fields, CheckpointReader(PhantomData))
    }
}
