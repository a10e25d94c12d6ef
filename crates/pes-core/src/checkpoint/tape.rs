//! A second try at a time that `serde` reads through a buffer.
//!
//! A tagged, untagged or flattened type takes its input whole before it knows what is a float, so
//! `"inf"` reaches the float as a string. Yet such a string may also name a variant. So a time is
//! first read as it stands, and recorded; if that fails, it is played back with infinities.

use alloc::borrow::Cow;
use alloc::vec::Vec;
use core::cell::RefCell;
use core::slice;

use serde::de::value::{Error, MapAccessDeserializer};
use serde::de::{DeserializeSeed, Error as _, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, forward_to_deserialize_any};

/// One call of a visitor, or the end of a sequence or map.
pub(super) enum Token<'de> {
    Bool(bool),
    I64(i64),
    U64(u64),
    I128(i128),
    U128(u128),
    F64(f64),
    Text(Cow<'de, str>),
    Bytes(Vec<u8>),
    None,
    Unit,
    Some,
    Newtype,
    Seq,
    Map,
    Enum,
    End,
}

#[derive(Default)]
pub(super) struct Tape<'de>(RefCell<Vec<Token<'de>>>);

impl<'de> Tape<'de> {
    pub fn record(&self, token: Token<'de>) {
        self.0.borrow_mut().push(token);
    }

    /// Records the end of a sequence or map if `item` is none.
    pub fn record_if_last<X>(&self, item: Option<X>) -> Option<X> {
        if item.is_none() {
            self.record(Token::End);
        }
        item
    }

    pub fn position(&self) -> usize {
        self.0.borrow().len()
    }

    /// Reads what was recorded from `start` on, if it holds a spelled infinity.
    pub fn play_back<X: Deserialize<'de>>(&self, start: usize) -> Option<X> {
        let tokens = &self.0.borrow()[start..];
        tokens.iter().find_map(Token::infinity)?;
        X::deserialize(&mut Player(tokens.iter())).ok()
    }
}

impl Token<'_> {
    fn infinity(&self) -> Option<f64> {
        match self {
            Self::Text(text) if text == "inf" => Some(f64::INFINITY),
            Self::Text(text) if text == "-inf" => Some(f64::NEG_INFINITY),
            _ => None,
        }
    }
}

struct Player<'t, 'de>(slice::Iter<'t, Token<'de>>);

impl<'de> Deserializer<'de> for &mut Player<'_, 'de> {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        let Some(infinity) = self.0.as_slice().first().and_then(Token::infinity) else {
            return self.deserialize_identifier(visitor);
        };
        self.0.next();
        visitor.visit_f64(infinity)
    }

    /// The next value, as it was recorded.
    fn deserialize_identifier<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        match self.0.next().unwrap_or(&Token::End) {
            &Token::Bool(value) => visitor.visit_bool(value),
            &Token::I64(value) => visitor.visit_i64(value),
            &Token::U64(value) => visitor.visit_u64(value),
            &Token::I128(value) => visitor.visit_i128(value),
            &Token::U128(value) => visitor.visit_u128(value),
            &Token::F64(value) => visitor.visit_f64(value),
            Token::Text(text) => visitor.visit_str(text),
            Token::Bytes(bytes) => visitor.visit_bytes(bytes),
            Token::None => visitor.visit_none(),
            Token::Unit => visitor.visit_unit(),
            Token::Some => visitor.visit_some(self),
            Token::Newtype => visitor.visit_newtype_struct(self),
            Token::Seq => visitor.visit_seq(self),
            Token::Map => visitor.visit_map(self),
            Token::Enum => visitor.visit_enum(MapAccessDeserializer::new(self)),
            Token::End => Err(Error::custom("the first try read no further")),
        }
    }

    forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf option
        unit unit_struct newtype_struct seq tuple tuple_struct map struct enum ignored_any
    }
}

impl<'de> SeqAccess<'de> for Player<'_, 'de> {
    type Error = Error;

    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Error> {
        if let [Token::End, ..] = self.0.as_slice() {
            self.0.next();
            return Ok(None);
        }
        seed.deserialize(self).map(Some)
    }
}

impl<'de> MapAccess<'de> for Player<'_, 'de> {
    type Error = Error;

    fn next_key_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Error> {
        self.next_element_seed(seed)
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, Error> {
        seed.deserialize(self)
    }
}
