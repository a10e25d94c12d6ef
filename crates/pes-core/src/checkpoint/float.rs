//! A float, in any of the forms that text formats give it.

use alloc::string::String;
use core::fmt;

use serde::de::{Error, MapAccess, Unexpected, Visitor};

/// With its `arbitrary_precision` feature, which any crate in a build may turn on, `serde_json`
/// gives a number as a map from this key to its digits.
const JSON_NUMBER: &str = "$serde_json::private::Number";

pub(super) struct Float;

impl<'de> Visitor<'de> for Float {
    type Value = f64;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(r#"a time: a number, "inf" or "-inf""#)
    }

    fn visit_f64<E>(self, value: f64) -> Result<f64, E> {
        Ok(value)
    }

    fn visit_i64<E>(self, value: i64) -> Result<f64, E> {
        Ok(value as f64)
    }

    fn visit_u64<E>(self, value: u64) -> Result<f64, E> {
        Ok(value as f64)
    }

    fn visit_i128<E>(self, value: i128) -> Result<f64, E> {
        Ok(value as f64)
    }

    fn visit_u128<E>(self, value: u128) -> Result<f64, E> {
        Ok(value as f64)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<f64, A::Error> {
        if map.next_key::<String>()?.as_deref() != Some(JSON_NUMBER) {
            return Err(Error::invalid_type(Unexpected::Map, &self));
        }
        self.visit_str(&map.next_value::<String>()?)
    }

    /// Any float in a string, since some formats hand every value over as text.
    fn visit_str<E: Error>(self, text: &str) -> Result<f64, E> {
        text.parse()
            .map_err(|_| E::invalid_value(Unexpected::Str(text), &self))
    }
}
