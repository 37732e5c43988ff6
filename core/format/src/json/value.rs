//! JSON text that has passed the syntax check, opened one level at a time.

use std::borrow::Cow;
use std::fmt;

use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

/// One value. It borrows its text, so a movie of 100,000 objects needs no tree of its own.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Value<'a>(pub &'a str);

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Kind {
    Object,
    Array,
    String,
    Number,
    Boolean,
    Null,
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Object => "an object",
            Self::Array => "an array",
            Self::String => "a string",
            Self::Number => "a number",
            Self::Boolean => "true or false",
            Self::Null => "null",
        })
    }
}

impl<'a> Value<'a> {
    pub fn kind(self) -> Kind {
        match self.0.as_bytes().first() {
            Some(b'{') => Kind::Object,
            Some(b'[') => Kind::Array,
            Some(b'"') => Kind::String,
            Some(b't' | b'f') => Kind::Boolean,
            Some(b'n') | None => Kind::Null,
            Some(_) => Kind::Number,
        }
    }

    /// The content of a string, or the digits of a number.
    pub fn text(self) -> Option<Cow<'a, str>> {
        match self.kind() {
            Kind::Number => Some(Cow::Borrowed(self.0)),
            Kind::String if !self.0.contains('\\') => self.0.get(1..self.0.len() - 1).map(Cow::Borrowed),
            Kind::String => Some(Cow::Owned(self.unescaped())),
            _ => None,
        }
    }

    /// JavaScript writes half a surrogate pair when a string was cut, and only bytes can hold that.
    fn unescaped(self) -> String {
        struct Lossy;
        impl Visitor<'_> for Lossy {
            type Value = String;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("a string")
            }

            fn visit_bytes<E>(self, bytes: &[u8]) -> Result<String, E> {
                Ok(String::from_utf8_lossy(bytes).into_owned())
            }
        }
        serde_json::Deserializer::from_str(self.0).deserialize_bytes(Lossy).unwrap_or_default()
    }

    /// A finite number, which may stand in a string.
    pub fn number(self) -> Option<f64> {
        self.text()?.trim().parse().ok().filter(|number: &f64| number.is_finite())
    }

    /// The items of an array. A single value where an array is due is its only item.
    pub fn items(self) -> Vec<Self> {
        if self.kind() != Kind::Array {
            return vec![self];
        }
        let items: Vec<&RawValue> = serde_json::from_str(self.0).unwrap_or_default();
        items.into_iter().map(|item| Self(item.get())).collect()
    }

    /// The members of an object, in order and with any repeats.
    pub fn members(self) -> Option<Vec<(Cow<'a, str>, Self)>> {
        struct Members;
        impl<'a> Visitor<'a> for Members {
            type Value = Vec<(Cow<'a, str>, Value<'a>)>;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("an object")
            }

            fn visit_map<M: MapAccess<'a>>(self, mut map: M) -> Result<Self::Value, M::Error> {
                let mut members = Vec::new();
                while let Some((key, value)) = map.next_entry::<&RawValue, &RawValue>()? {
                    members.push((Value(key.get()).text().unwrap_or_default(), Value(value.get())));
                }
                Ok(members)
            }
        }
        serde_json::Deserializer::from_str(self.0).deserialize_map(Members).ok()
    }

    /// The text without white space between its tokens. Numbers keep every digit.
    pub fn minified(self) -> String {
        let (mut in_string, mut escaped) = (false, false);
        let mut minified = String::new();
        for character in self.0.chars() {
            in_string ^= character == '"' && !escaped;
            escaped = character == '\\' && !escaped;
            if in_string || !character.is_ascii_whitespace() {
                minified.push(character);
            }
        }
        minified
    }
}
