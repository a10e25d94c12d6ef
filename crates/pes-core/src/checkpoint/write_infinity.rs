//! Writes the infinite floats in a time as strings, however deep in a pair or a newtype they lie.
//!
//! Left to itself, `serde_json` writes `null`, and the checkpoint cannot be loaded.

use serde::ser::{self, Serialize, Serializer};

/// A serializer, or a value or part on its way to one, that spells infinity out.
pub(super) struct Spelled<X>(pub X);

impl<X: Serialize + ?Sized> Serialize for Spelled<&X> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.serialize(Spelled(serializer))
    }
}

type Name = &'static str;

macro_rules! pass_on {
    ($($method:ident($($arg:ident: $type:ty),*);)*) => {$(
        fn $method(self, $($arg: $type),*) -> Result<S::Ok, S::Error> {
            self.0.$method($($arg),*)
        }
    )*};
}

macro_rules! spell_the_value {
    ($($method:ident($($arg:ident: $type:ty),*);)*) => {$(
        fn $method<X: Serialize + ?Sized>(
            self,
            $($arg: $type,)*
            value: &X,
        ) -> Result<S::Ok, S::Error> {
            self.0.$method($($arg,)* &Spelled(value))
        }
    )*};
}

macro_rules! spell_the_parts {
    ($($method:ident($($arg:ident: $type:ty),*) -> $parts:ident;)*) => {$(
        type $parts = Spelled<S::$parts>;

        fn $method(self, $($arg: $type),*) -> Result<Self::$parts, S::Error> {
            self.0.$method($($arg),*).map(Spelled)
        }
    )*};
}

impl<S: Serializer> Serializer for Spelled<S> {
    type Ok = S::Ok;
    type Error = S::Error;

    fn serialize_f64(self, value: f64) -> Result<S::Ok, S::Error> {
        match value {
            f64::INFINITY => self.0.serialize_str("inf"),
            f64::NEG_INFINITY => self.0.serialize_str("-inf"),
            _ => self.0.serialize_f64(value),
        }
    }

    /// It will be read as an `f64`, and an `f32`'s shortest digits could then round twice.
    fn serialize_f32(self, value: f32) -> Result<S::Ok, S::Error> {
        self.serialize_f64(value.into())
    }

    pass_on! {
        serialize_i8(value: i8); serialize_i16(value: i16); serialize_i32(value: i32);
        serialize_i64(value: i64); serialize_i128(value: i128);
        serialize_u8(value: u8); serialize_u16(value: u16); serialize_u32(value: u32);
        serialize_u64(value: u64); serialize_u128(value: u128);
        serialize_bool(value: bool); serialize_char(value: char);
        serialize_str(value: &str); serialize_bytes(value: &[u8]);
        serialize_none(); serialize_unit(); serialize_unit_struct(name: Name);
        serialize_unit_variant(name: Name, index: u32, variant: Name);
    }

    spell_the_value! {
        serialize_some();
        serialize_newtype_struct(name: Name);
        serialize_newtype_variant(name: Name, index: u32, variant: Name);
    }

    spell_the_parts! {
        serialize_seq(len: Option<usize>) -> SerializeSeq;
        serialize_map(len: Option<usize>) -> SerializeMap;
        serialize_tuple(len: usize) -> SerializeTuple;
        serialize_tuple_struct(name: Name, len: usize) -> SerializeTupleStruct;
        serialize_struct(name: Name, len: usize) -> SerializeStruct;
        serialize_tuple_variant(name: Name, index: u32, variant: Name, len: usize)
            -> SerializeTupleVariant;
        serialize_struct_variant(name: Name, index: u32, variant: Name, len: usize)
            -> SerializeStructVariant;
    }
}

macro_rules! impl_parts {
    ($($parts:ident: $($method:ident($($key:ident)?)),+;)*) => {$(
        impl<S: ser::$parts> ser::$parts for Spelled<S> {
            type Ok = S::Ok;
            type Error = S::Error;

            $(fn $method<X: Serialize + ?Sized>(
                &mut self,
                $($key: Name,)?
                value: &X,
            ) -> Result<(), S::Error> {
                self.0.$method($($key,)? &Spelled(value))
            })+

            fn end(self) -> Result<S::Ok, S::Error> {
                self.0.end()
            }
        }
    )*};
}

impl_parts! {
    SerializeSeq: serialize_element();
    SerializeMap: serialize_key(), serialize_value();
    SerializeTuple: serialize_element();
    SerializeTupleStruct: serialize_field();
    SerializeStruct: serialize_field(key);
    SerializeTupleVariant: serialize_field();
    SerializeStructVariant: serialize_field(key);
}
