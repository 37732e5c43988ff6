//! A node, whose fields are checked as they are asked for.

use std::fmt::Display;
use std::rc::Rc;

use glam::{Quat, Vec2, Vec3};

use crate::{Error, Placement};

/// No number may be larger, so that products of a few stay finite.
const MAX_MAGNITUDE: f64 = 1e10;

/// A valid field fills at most one of the lists.
#[derive(Default)]
pub(super) struct Value {
    pub numbers: Vec<f64>,
    pub strings: Vec<String>,
    pub flags: Vec<bool>,
    pub nodes: Vec<Rc<Node>>,
}

impl Value {
    fn len(&self) -> usize {
        self.numbers.len() + self.strings.len() + self.flags.len() + self.nodes.len()
    }
}

pub(crate) struct Node {
    /// Its index in the document.
    pub id: usize,
    /// Empty if it is skipped.
    pub kind: &'static str,
    /// From `DEF`.
    pub name: Option<String>,
    /// How many nodes lie within one another, from this one down.
    pub height: usize,
    /// The numbers in it and below it, counting each use.
    pub numbers_within: usize,
    line: usize,
    fields: Vec<(&'static str, Value)>,
}

impl Node {
    pub(super) fn new(
        id: usize,
        kind: &'static str,
        name: Option<&str>,
        line: usize,
        fields: Vec<(&'static str, Value)>,
    ) -> Self {
        let children = fields.iter().flat_map(|(_, value)| &value.nodes);
        let height = children.clone().map(|node| node.height).max().unwrap_or(0) + 1;
        let own = fields.iter().map(|(_, value)| value.len()).sum();
        let numbers_within = children.map(|node| node.numbers_within).fold(own, usize::saturating_add);
        Self { id, kind, name: name.map(str::to_owned), height, numbers_within, line, fields }
    }

    /// Says that an error is in this node.
    pub fn locate(&self, error: Error) -> Error {
        error.at(format_args!("line {}, {}", self.line, self.kind))
    }

    pub fn error(&self, cause: impl Display) -> Error {
        self.locate(Error::invalid(cause))
    }

    /// How many numbers, strings and nodes its own fields have.
    pub fn own_values(&self) -> usize {
        self.fields.iter().map(|(_, value)| value.len()).sum()
    }

    pub fn has(&self, field: &str) -> bool {
        self.value(field).is_some()
    }

    fn value(&self, field: &str) -> Option<&Value> {
        self.fields.iter().find(|(name, _)| *name == field).map(|(_, value)| value)
    }

    /// The list that `pick` takes, which must be all that the field has.
    fn list<'n, T>(&'n self, field: &str, what: &str, pick: fn(&Value) -> &[T]) -> Result<&'n [T], Error> {
        let Some(value) = self.value(field) else { return Ok(&[]) };
        if value.len() == pick(value).len() {
            Ok(pick(value))
        } else {
            Err(self.error(format!("`{field}` takes {what}")))
        }
    }

    pub fn numbers(&self, field: &str) -> Result<&[f64], Error> {
        let numbers = self.list(field, "numbers", |value| &value.numbers)?;
        match numbers.iter().find(|number| number.abs() > MAX_MAGNITUDE) {
            Some(number) => Err(self.error(format!("`{field}` has {number:e}, which is beyond {MAX_MAGNITUDE:e}"))),
            None => Ok(numbers),
        }
    }

    pub fn strings(&self, field: &str) -> Result<&[String], Error> {
        self.list(field, "strings", |value| &value.strings)
    }

    /// Its `url`. BIFS text may have the numbers of streams there, which a comic can't have.
    pub fn urls(&self) -> &[String] {
        self.value("url").map_or(&[], |value| &value.strings)
    }

    pub fn flag(&self, field: &str, default: bool) -> Result<bool, Error> {
        Ok(self.list(field, "TRUE or FALSE", |value| &value.flags)?.first().copied().unwrap_or(default))
    }

    /// Those of a field that aren't skipped.
    pub fn nodes(&self, field: &str) -> Result<impl Iterator<Item = &Node> + Clone, Error> {
        let nodes = self.list(field, "nodes", |value| &value.nodes)?;
        Ok(nodes.iter().map(|node| &**node).filter(|node| !node.kind.is_empty()))
    }

    /// The nodes of a field, each of which must be of one of those kinds.
    pub fn all(&self, field: &str, kinds: &[&str]) -> Result<Vec<&Node>, Error> {
        match self.nodes(field)?.find(|node| !kinds.contains(&node.kind)) {
            Some(node) => Err(self.error(format!("`{field}` takes {}, not {}", kinds.join(" or "), node.kind))),
            None => Ok(self.nodes(field)?.collect()),
        }
    }

    pub fn one(&self, field: &str, kinds: &[&str]) -> Result<Option<&Node>, Error> {
        Ok(self.all(field, kinds)?.first().copied())
    }

    /// A field of vectors with `N` numbers each.
    pub fn vectors<const N: usize, T: From<[f32; N]>>(&self, field: &str) -> Result<Vec<T>, Error> {
        match self.numbers(field)?.as_chunks::<N>() {
            (whole, []) => Ok(whole.iter().map(|vector| vector.map(|number| number as f32).into()).collect()),
            (_, rest) => Err(self.error(format!("`{field}` takes {N} numbers at a time, and has {} over", rest.len()))),
        }
    }

    fn exactly<const N: usize>(&self, field: &str) -> Result<Option<[f64; N]>, Error> {
        match self.numbers(field)? {
            [] => Ok(None),
            numbers => numbers.try_into().map(Some).map_err(|_| {
                self.error(format!("`{field}` takes {N} number{}, not {}", if N > 1 { "s" } else { "" }, numbers.len()))
            }),
        }
    }

    pub fn number(&self, field: &str, default: f64) -> Result<f64, Error> {
        Ok(self.exactly(field)?.map_or(default, |[number]| number))
    }

    pub fn float(&self, field: &str, default: f32) -> Result<f32, Error> {
        Ok(self.number(field, default.into())? as f32)
    }

    /// A number that is brought within 0 to 1.
    pub fn fraction(&self, field: &str, default: f32) -> Result<f32, Error> {
        Ok(self.float(field, default)?.clamp(0.0, 1.0))
    }

    pub fn integers(&self, field: &str) -> Result<Vec<i32>, Error> {
        let whole = |number: &f64| {
            // A hexadecimal one may use the sign bit.
            let fits = number.fract() == 0.0 && (f64::from(i32::MIN)..=f64::from(u32::MAX)).contains(number);
            fits.then_some(*number as i64 as i32)
                .ok_or_else(|| self.error(format!("`{field}` has {number}, no integer")))
        };
        self.numbers(field)?.iter().map(whole).collect()
    }

    pub fn integer(&self, field: &str, default: i32) -> Result<i32, Error> {
        self.exactly::<1>(field)?;
        Ok(self.integers(field)?.first().copied().unwrap_or(default))
    }

    pub fn vec2(&self, field: &str, default: Vec2) -> Result<Vec2, Error> {
        Ok(self.exactly(field)?.map_or(default, |numbers| glam::DVec2::from(numbers).as_vec2()))
    }

    pub fn vec3(&self, field: &str, default: Vec3) -> Result<Vec3, Error> {
        Ok(self.exactly(field)?.map_or(default, |numbers| glam::DVec3::from(numbers).as_vec3()))
    }

    pub fn colour(&self, field: &str, default: Vec3) -> Result<Vec3, Error> {
        Ok(self.vec3(field, default)?.clamp(Vec3::ZERO, Vec3::ONE))
    }

    pub fn rotation(&self, field: &str) -> Result<Quat, Error> {
        let [x, y, z, angle] = self.exactly(field)?.unwrap_or_default().map(|number| number as f32);
        Ok(Vec3::new(x, y, z).try_normalize().map_or(Quat::IDENTITY, |axis| Quat::from_axis_angle(axis, angle)))
    }

    /// The five fields of a `Transform`.
    pub fn placement(&self) -> Result<Placement, Error> {
        Ok(Placement {
            translation: self.vec3("translation", Vec3::ZERO)?,
            rotation: self.rotation("rotation")?,
            scale: self.vec3("scale", Vec3::ONE)?,
            scale_orientation: self.rotation("scaleOrientation")?,
            center: self.vec3("center", Vec3::ZERO)?,
        })
    }
}
