//! Writing JSON text, with no white space.

use std::fmt::Write;

use crate::{Extra, Scalar};

pub(super) trait ToJson {
    fn write(&self, out: &mut String);

    fn to_json(&self) -> String {
        let mut out = String::new();
        self.write(&mut out);
        out
    }
}

/// Text that is JSON already.
pub(super) struct Raw<'a>(pub &'a str);

impl ToJson for Raw<'_> {
    fn write(&self, out: &mut String) {
        out.push_str(self.0);
    }
}

impl ToJson for str {
    fn write(&self, out: &mut String) {
        out.push_str(&serde_json::Value::from(self).to_string());
    }
}

impl ToJson for String {
    fn write(&self, out: &mut String) {
        self.as_str().write(out);
    }
}

impl ToJson for bool {
    fn write(&self, out: &mut String) {
        out.push_str(if *self { "true" } else { "false" });
    }
}

impl ToJson for f64 {
    fn write(&self, out: &mut String) {
        // Both forms read back exactly. Whole numbers get no ".0", and writing to a String can't fail.
        let is_plain = *self == 0.0 || (1e-6..1e17).contains(&self.abs());
        let _ = if is_plain { write!(out, "{self}") } else { write!(out, "{self:e}") };
    }
}

impl ToJson for Scalar {
    fn write(&self, out: &mut String) {
        match self {
            Self::Null => out.push_str("null"),
            Self::Number(number) => number.write(out),
            Self::Text(text) => text.write(out),
        }
    }
}

impl<T: ToJson> ToJson for Vec<T> {
    fn write(&self, out: &mut String) {
        out.push('[');
        for (index, item) in self.iter().enumerate() {
            if index > 0 {
                out.push(',');
            }
            item.write(out);
        }
        out.push(']');
    }
}

/// Writes the members of an object, without its braces.
pub(super) struct Members<'a> {
    out: &'a mut String,
    is_empty: bool,
}

impl Members<'_> {
    pub fn put(&mut self, key: &'static str, value: &(impl ToJson + ?Sized)) -> &mut Self {
        self.separate();
        self.out.extend(["\"", key, "\":"]);
        value.write(self.out);
        self
    }

    pub fn put_some(&mut self, key: &'static str, value: Option<&impl ToJson>) -> &mut Self {
        match value {
            Some(value) => self.put(key, value),
            None => self,
        }
    }

    pub fn put_unless_empty(&mut self, key: &'static str, list: &Vec<impl ToJson>) -> &mut Self {
        self.put_some(key, Some(list).filter(|list| !list.is_empty()))
    }

    pub fn extra(&mut self, extra: &Extra) -> &mut Self {
        for (key, json) in extra {
            self.separate();
            key.write(self.out);
            self.out.extend([":", json]);
        }
        self
    }

    fn separate(&mut self) {
        if !self.is_empty {
            self.out.push(',');
        }
        self.is_empty = false;
    }
}

/// Writes an object.
pub(super) fn object(out: &mut String, fill: impl FnOnce(&mut Members<'_>)) {
    out.push('{');
    fill(&mut Members { out, is_empty: true });
    out.push('}');
}

/// The text of members alone. If they follow others, each has a comma before it.
pub(super) fn members(follow_others: bool, fill: impl FnOnce(&mut Members<'_>)) -> String {
    let mut out = String::new();
    fill(&mut Members { out: &mut out, is_empty: !follow_others });
    out
}

/// The text of unknown keys that follow other members.
pub(super) fn extra_members(extra: &Extra) -> String {
    members(true, |members| {
        members.extra(extra);
    })
}
