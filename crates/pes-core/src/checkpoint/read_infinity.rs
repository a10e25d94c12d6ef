//! Reads the strings that `write_infinity` puts in place of infinite floats.

use alloc::string::String;
use core::fmt;
use core::marker::PhantomData;

use serde::de::{
    Deserialize, DeserializeSeed, Deserializer, EnumAccess, Error, MapAccess, SeqAccess,
    VariantAccess, Visitor,
};

use super::float::Float;
use super::tape::{Tape, Token};

/// Reads a value whose floats may be `"inf"` or `"-inf"`.
pub(super) fn read<'de, X: Deserialize<'de>, D: Deserializer<'de>>(from: D) -> Result<X, D::Error> {
    TwoTries(&Tape::default(), PhantomData).deserialize(from)
}

/// Reads an `X`, and if that fails, reads it again from the tape.
struct TwoTries<'t, 'de, X>(&'t Tape<'de>, PhantomData<X>);

impl<'de, X: Deserialize<'de>> DeserializeSeed<'de> for TwoTries<'_, 'de, X> {
    type Value = X;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<X, D::Error> {
        let start = self.0.position();
        let first_try = X::deserialize(Spelled(deserializer, self.0));
        first_try.or_else(|error| self.0.play_back(start).ok_or(error))
    }
}

/// A deserializer, or anything between it and a float, that understands `"inf"` and `"-inf"`, and
/// records what passes.
struct Spelled<'t, 'de, X>(X, &'t Tape<'de>);

type Name = &'static str;
type Names = &'static [Name];

macro_rules! spell_the_visitor {
    ($($method:ident($($arg:ident: $type:ty),*);)*) => {$(
        fn $method<V: Visitor<'de>>(
            self,
            $($arg: $type,)*
            visitor: V,
        ) -> Result<V::Value, Self::Error> {
            self.0.$method($($arg,)* Spelled(visitor, self.1))
        }
    )*};
}

impl<'de, D: Deserializer<'de>> Deserializer<'de> for Spelled<'_, 'de, D> {
    type Error = D::Error;

    fn deserialize_f64<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, D::Error> {
        Spelled(visitor, self.1).visit_f64(self.0.deserialize_any(Float)?)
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
    ($($method:ident($($value:ident: $type:ty)?) as $token:expr;)*) => {$(
        fn $method<E: Error>(self, $($value: $type)?) -> Result<V::Value, E> {
            self.1.record($token);
            self.0.$method($($value)?)
        }
    )*};
}

macro_rules! spell_the_source {
    ($($method:ident($source:ident) as $token:expr;)*) => {$(
        fn $method<S: $source<'de>>(self, source: S) -> Result<V::Value, S::Error> {
            self.1.record($token);
            self.0.$method(Spelled(source, self.1))
        }
    )*};
}

impl<'de, V: Visitor<'de>> Visitor<'de> for Spelled<'_, 'de, V> {
    type Value = V::Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.expecting(f)
    }

    // The methods left out default to these.
    pass_on! {
        visit_bool(value: bool) as Token::Bool(value);
        visit_i64(value: i64) as Token::I64(value);
        visit_u64(value: u64) as Token::U64(value);
        visit_i128(value: i128) as Token::I128(value);
        visit_u128(value: u128) as Token::U128(value);
        visit_f64(value: f64) as Token::F64(value);
        visit_str(value: &str) as Token::Text(String::from(value).into());
        visit_borrowed_str(value: &'de str) as Token::Text(value.into());
        visit_bytes(value: &[u8]) as Token::Bytes(value.into());
        visit_borrowed_bytes(value: &'de [u8]) as Token::Bytes(value.into());
        visit_none() as Token::None;
        visit_unit() as Token::Unit;
    }

    spell_the_source! {
        visit_some(Deserializer) as Token::Some;
        visit_newtype_struct(Deserializer) as Token::Newtype;
        visit_seq(SeqAccess) as Token::Seq;
        visit_map(MapAccess) as Token::Map;
        visit_enum(EnumAccess) as Token::Enum;
    }
}

impl<'de, S: DeserializeSeed<'de>> DeserializeSeed<'de> for Spelled<'_, 'de, S> {
    type Value = S::Value;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<S::Value, D::Error> {
        self.0.deserialize(Spelled(deserializer, self.1))
    }
}

// A part gets its own second try, since after a failure the parts behind it would not be read.
impl<'de, A: SeqAccess<'de>> SeqAccess<'de> for Spelled<'_, 'de, A> {
    type Error = A::Error;

    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, A::Error> {
        let element = self.0.next_element_seed(Spelled(seed, self.1))?;
        Ok(self.1.record_if_last(element))
    }

    fn next_element<X: Deserialize<'de>>(&mut self) -> Result<Option<X>, A::Error> {
        let element = self.0.next_element_seed(TwoTries(self.1, PhantomData))?;
        Ok(self.1.record_if_last(element))
    }
}

impl<'de, A: MapAccess<'de>> MapAccess<'de> for Spelled<'_, 'de, A> {
    type Error = A::Error;

    fn next_key_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, A::Error> {
        let key = self.0.next_key_seed(Spelled(seed, self.1))?;
        Ok(self.1.record_if_last(key))
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, A::Error> {
        self.0.next_value_seed(Spelled(seed, self.1))
    }

    fn next_value<X: Deserialize<'de>>(&mut self) -> Result<X, A::Error> {
        self.0.next_value_seed(TwoTries(self.1, PhantomData))
    }
}

impl<'t, 'de, A: EnumAccess<'de>> EnumAccess<'de> for Spelled<'t, 'de, A> {
    type Error = A::Error;
    type Variant = Spelled<'t, 'de, A::Variant>;

    fn variant_seed<S: DeserializeSeed<'de>>(
        self,
        seed: S,
    ) -> Result<(S::Value, Self::Variant), A::Error> {
        let (name, variant) = self.0.variant_seed(Spelled(seed, self.1))?;
        Ok((name, Spelled(variant, self.1)))
    }
}

impl<'de, A: VariantAccess<'de>> VariantAccess<'de> for Spelled<'_, 'de, A> {
    type Error = A::Error;

    fn unit_variant(self) -> Result<(), A::Error> {
        self.1.record(Token::Unit);
        self.0.unit_variant()
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value, A::Error> {
        self.0.newtype_variant_seed(Spelled(seed, self.1))
    }

    fn newtype_variant<X: Deserialize<'de>>(self) -> Result<X, A::Error> {
        self.0.newtype_variant_seed(TwoTries(self.1, PhantomData))
    }

    spell_the_visitor! { tuple_variant(len: usize); struct_variant(fields: Names); }
}
