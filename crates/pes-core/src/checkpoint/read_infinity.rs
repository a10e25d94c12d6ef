//! Reads the strings that `write_infinity` puts in place of infinite floats.

use core::fmt;

use serde::de::{
    DeserializeSeed, Deserializer, EnumAccess, Error, MapAccess, SeqAccess, Unexpected,
    VariantAccess, Visitor,
};

/// A deserializer, or anything between it and a float, that understands `"inf"` and `"-inf"`.
pub(super) struct Spelled<X>(pub X);

type Name = &'static str;
type Names = &'static [Name];

macro_rules! spell_the_visitor {
    ($($method:ident($($arg:ident: $type:ty),*);)*) => {$(
        fn $method<V: Visitor<'de>>(
            self,
            $($arg: $type,)*
            visitor: V,
        ) -> Result<V::Value, Self::Error> {
            self.0.$method($($arg,)* Spelled(visitor))
        }
    )*};
}

impl<'de, D: Deserializer<'de>> Deserializer<'de> for Spelled<D> {
    type Error = D::Error;

    fn deserialize_f64<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, D::Error> {
        visitor.visit_f64(self.0.deserialize_any(Float)?)
    }

    fn deserialize_f32<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, D::Error> {
        self.deserialize_f64(visitor)
    }

    spell_the_visitor! {
        deserialize_i8(); deserialize_i16(); deserialize_i32(); deserialize_i64();
        deserialize_u8(); deserialize_u16(); deserialize_u32(); deserialize_u64();
        deserialize_i128(); deserialize_u128(); deserialize_bool(); deserialize_char();
        deserialize_str(); deserialize_string(); deserialize_bytes(); deserialize_byte_buf();
        deserialize_any(); deserialize_ignored_any(); deserialize_identifier();
        deserialize_option(); deserialize_unit(); deserialize_seq(); deserialize_map();
        deserialize_unit_struct(name: Name);
        deserialize_newtype_struct(name: Name);
        deserialize_tuple(len: usize);
        deserialize_tuple_struct(name: Name, len: usize);
        deserialize_struct(name: Name, fields: Names);
        deserialize_enum(name: Name, variants: Names);
    }
}

macro_rules! pass_on {
    ($($method:ident($($value:ident: $type:ty)?);)*) => {$(
        fn $method<E: Error>(self, $($value: $type)?) -> Result<V::Value, E> {
            self.0.$method($($value)?)
        }
    )*};
}

macro_rules! spell_the_source {
    ($($method:ident($source:ident);)*) => {$(
        fn $method<S: $source<'de>>(self, source: S) -> Result<V::Value, S::Error> {
            self.0.$method(Spelled(source))
        }
    )*};
}

impl<'de, V: Visitor<'de>> Visitor<'de> for Spelled<V> {
    type Value = V::Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.expecting(f)
    }

    // The methods left out default to these.
    pass_on! {
        visit_i64(value: i64); visit_i128(value: i128); visit_u64(value: u64);
        visit_u128(value: u128); visit_f64(value: f64); visit_bool(value: bool);
        visit_str(value: &str); visit_borrowed_str(value: &'de str); visit_bytes(value: &[u8]);
        visit_none(); visit_unit();
    }

    spell_the_source! {
        visit_some(Deserializer); visit_newtype_struct(Deserializer);
        visit_seq(SeqAccess); visit_map(MapAccess); visit_enum(EnumAccess);
    }
}

impl<'de, S: DeserializeSeed<'de>> DeserializeSeed<'de> for Spelled<S> {
    type Value = S::Value;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<S::Value, D::Error> {
        self.0.deserialize(Spelled(deserializer))
    }
}

macro_rules! spell_the_seed {
    ($method:ident($receiver:ty) -> $value:ty) => {
        fn $method<S: DeserializeSeed<'de>>(self: $receiver, seed: S) -> Result<$value, A::Error> {
            self.0.$method(Spelled(seed))
        }
    };
}

impl<'de, A: SeqAccess<'de>> SeqAccess<'de> for Spelled<A> {
    type Error = A::Error;

    spell_the_seed!(next_element_seed(&mut Self) -> Option<S::Value>);
}

impl<'de, A: MapAccess<'de>> MapAccess<'de> for Spelled<A> {
    type Error = A::Error;

    spell_the_seed!(next_key_seed(&mut Self) -> Option<S::Value>);
    spell_the_seed!(next_value_seed(&mut Self) -> S::Value);
}

impl<'de, A: EnumAccess<'de>> EnumAccess<'de> for Spelled<A> {
    type Error = A::Error;
    type Variant = Spelled<A::Variant>;

    fn variant_seed<S: DeserializeSeed<'de>>(
        self,
        seed: S,
    ) -> Result<(S::Value, Self::Variant), A::Error> {
        let (name, variant) = self.0.variant_seed(seed)?;
        Ok((name, Spelled(variant)))
    }
}

impl<'de, A: VariantAccess<'de>> VariantAccess<'de> for Spelled<A> {
    type Error = A::Error;

    fn unit_variant(self) -> Result<(), A::Error> {
        self.0.unit_variant()
    }

    spell_the_seed!(newtype_variant_seed(Self) -> S::Value);
    spell_the_visitor! { tuple_variant(len: usize); struct_variant(fields: Names); }
}

struct Float;

impl Visitor<'_> for Float {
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

    /// Any float in a string, since some formats hand every value over as text.
    fn visit_str<E: Error>(self, text: &str) -> Result<f64, E> {
        text.parse()
            .map_err(|_| E::invalid_value(Unexpected::Str(text), &self))
    }
}
