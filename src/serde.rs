//! [`Value`] for serde.
//!
//! A format for people gets the plain value. A compact format may be unable to say what comes next, so it gets an enum.

use std::fmt;

use serde::de::{self, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::{Value, convert};

#[derive(Serialize, Deserialize)]
#[serde(remote = "Value", rename = "Value")]
enum Tagged {
    None,
    Number(f64),
    Tuple(f64, f64),
    String(String),
}

impl Serialize for Value {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if !serializer.is_human_readable() {
            return Tagged::serialize(self, serializer);
        }
        match self {
            Value::None => serializer.serialize_none(),
            Value::Number(number) => number.serialize(serializer),
            Value::Tuple(x, y) => (x, y).serialize(serializer),
            Value::String(string) => string.serialize(serializer),
        }
    }
}

impl<'de> Deserialize<'de> for Value {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Value, D::Error> {
        if deserializer.is_human_readable() {
            deserializer.deserialize_any(Plain)
        } else {
            Tagged::deserialize(deserializer)
        }
    }
}

/// Unlike a derived visitor, it refuses an integer that a double would round.
struct Plain;

impl<'de> Visitor<'de> for Plain {
    type Value = Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a number, a string, a pair of numbers or nothing")
    }

    fn visit_none<E>(self) -> Result<Value, E> {
        Ok(Value::None)
    }

    fn visit_unit<E>(self) -> Result<Value, E> {
        Ok(Value::None)
    }

    fn visit_bool<E>(self, truth: bool) -> Result<Value, E> {
        Ok(truth.into())
    }

    fn visit_i64<E: de::Error>(self, integer: i64) -> Result<Value, E> {
        convert::exact(integer).map(Value::Number).map_err(E::custom)
    }

    fn visit_u64<E: de::Error>(self, integer: u64) -> Result<Value, E> {
        convert::exact(integer).map(Value::Number).map_err(E::custom)
    }

    fn visit_f64<E>(self, number: f64) -> Result<Value, E> {
        Ok(number.into())
    }

    fn visit_str<E>(self, string: &str) -> Result<Value, E> {
        Ok(string.into())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Value, A::Error> {
        let mut pair = [0.0; 2];
        for (index, component) in pair.iter_mut().enumerate() {
            let item: Option<Value> = items.next_element()?;
            let item = item.ok_or_else(|| de::Error::invalid_length(index, &self))?;
            *component = item.try_into().map_err(de::Error::custom)?;
        }
        match items.next_element::<de::IgnoredAny>()? {
            Some(_) => Err(de::Error::custom("a tuple has only two numbers")),
            None => Ok(Value::Tuple(pair[0], pair[1])),
        }
    }
}
