//! A float that survives every format bit for bit.

use serde::de::{Error as _, Unexpected};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// A decimal string in text formats, whose own float parsers may be inexact or lack infinity, and
/// the IEEE 754 bits in binary ones.
#[derive(Clone, Copy)]
pub(super) struct Number(pub f64);

impl Serialize for Number {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if serializer.is_human_readable() {
            serializer.collect_str(&format_args!("{:?}", self.0))
        } else {
            serializer.serialize_u64(self.0.to_bits())
        }
    }
}

impl<'de> Deserialize<'de> for Number {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        if !deserializer.is_human_readable() {
            return u64::deserialize(deserializer).map(f64::from_bits).map(Self);
        }
        let text = String::deserialize(deserializer)?;
        let invalid = |_| D::Error::invalid_value(Unexpected::Str(&text), &"a decimal number");
        text.parse().map(Self).map_err(invalid)
    }
}
