//! A glTF's JSON and buffers.
//!
//! The `gltf` crate parses them. Its validator and its readers panic on some bad indices and accessors, so each index
//! is looked up and each accessor is read here.

use std::cell::Cell;

use base64::Engine;
use base64::engine::general_purpose::STANDARD_NO_PAD;
use gltf::json::accessor::ComponentType;
use gltf::json::buffer::View;
use gltf::json::root::Get;
use gltf::json::validation::Checked;
use gltf::json::{Accessor, Index, Root};
use serde_json::Value;

use super::unsupported::Unsupported;
use crate::bundle::Bundle;
use crate::{Error, text};

/// Numbers that may be read from accessors, counting each use.
const MAX_NUMBERS: usize = 48_000_000;
const MAX_BUFFER_BYTES: usize = 512 << 20;
/// No number may be larger, so that products of a few stay finite.
pub(super) const MAX_MAGNITUDE: f32 = 1e9;
const EXTENSIONS: [&str; 3] = ["KHR_materials_unlit", "KHR_mesh_quantization", "KHR_texture_transform"];

pub(super) struct File {
    pub root: Root,
    name: String,
    buffers: Vec<Vec<u8>>,
    numbers_read: Cell<usize>,
}

/// Says where in the JSON an error is.
pub(super) fn within(place: impl std::fmt::Display) -> impl Fn(Error) -> Error {
    move |cause| Error::new(format!("{place}: {cause}"))
}

pub(super) fn valid<T>(value: Checked<T>, key: &str) -> Result<T, Error> {
    match value {
        Checked::Valid(value) => Ok(value),
        Checked::Invalid => Err(Error::new(format!("its `{key}` is none that glTF has"))),
    }
}

impl File {
    pub fn read(name: &str, bundle: &mut Bundle, unsupported: &mut Unsupported) -> Result<Self, Error> {
        let bytes = bundle.read(name)?;
        let (json, mut own_buffer) = if bytes.starts_with(b"glTF") { chunks(&bytes)? } else { (bytes, None) };
        let root = parse(&text::decode(&json).map_err(Error::new)?, unsupported)?;
        let mut file = Self { root, name: name.to_owned(), buffers: Vec::new(), numbers_read: Cell::new(0) };
        let mut total = 0;
        for (index, buffer) in file.root.buffers.iter().enumerate() {
            let bytes = match &buffer.uri {
                Some(uri) => file.linked(uri, bundle),
                None => own_buffer.take().ok_or_else(|| Error::new("it has no `uri`, and there is no binary chunk")),
            };
            let bytes = bytes.map_err(within(format_args!("buffers[{index}]")))?;
            total += bytes.len();
            if total > MAX_BUFFER_BYTES {
                return Err(Error::new(format!("its buffers are over the limit of {} MiB", MAX_BUFFER_BYTES >> 20)));
            }
            file.buffers.push(bytes);
        }
        Ok(file)
    }

    /// The bytes of a data URL, or of a file in the source's folder.
    pub fn linked(&self, uri: &str, bundle: &mut Bundle) -> Result<Vec<u8>, Error> {
        if uri.starts_with("data:") {
            let (_, data) = uri.split_once(";base64,").ok_or_else(|| Error::new("its data URL is not in Base64"))?;
            let data: Vec<u8> = data.bytes().filter(|byte| !byte.is_ascii_whitespace() && *byte != b'=').collect();
            return STANDARD_NO_PAD.decode(data).map_err(|error| Error::new(format!("its Base64 is damaged: {error}")));
        }
        Ok(bundle.follow(&self.name, &macf_picture::decode_url(uri))?.1)
    }

    /// An item of the top-level list with that key.
    pub fn get<T>(&self, index: Index<T>, list: &str) -> Result<&T, Error>
    where
        Root: Get<T>,
    {
        self.root.get(index).ok_or_else(|| Error::new(format!("there is no {list}[{}]", index.value())))
    }

    pub fn view(&self, index: Index<View>) -> Result<&[u8], Error> {
        let view = self.get(index, "bufferViews")?;
        self.get(view.buffer, "buffers")?;
        let buffer = &self.buffers[view.buffer.value()];
        let bytes = from(buffer, view.byte_offset.map_or(0, |offset| offset.0));
        usize::try_from(view.byte_length.0).ok().and_then(|length| bytes.get(..length)).ok_or_else(|| {
            let (view, own, length) = (index.value(), view.buffer.value(), buffer.len());
            Error::new(format!("bufferViews[{view}] reaches past the {length} bytes of buffers[{own}]"))
        })
    }

    /// Counts numbers against the limit, before memory is taken for them.
    pub fn spend(&self, numbers: usize) -> Result<(), Error> {
        self.numbers_read.set(self.numbers_read.get().saturating_add(numbers));
        if self.numbers_read.get() > MAX_NUMBERS {
            return Err(Error::new(format!("the file is over the limit of {MAX_NUMBERS} numbers")));
        }
        Ok(())
    }

    /// The elements of an accessor, which must have `N` numbers each.
    pub fn elements<const N: usize>(&self, index: Index<Accessor>) -> Result<Vec<[f32; N]>, Error> {
        let accessor = self.get(index, "accessors")?;
        self.read_accessor(accessor).map_err(within(format_args!("accessors[{}]", index.value())))
    }

    fn read_accessor<const N: usize>(&self, accessor: &Accessor) -> Result<Vec<[f32; N]>, Error> {
        let (component, own) = (valid(accessor.component_type, "componentType")?.0, valid(accessor.type_, "type")?);
        if own.multiplicity() != N {
            return Err(Error::new(format!(
                "its elements have {} numbers, and here they need {N}",
                own.multiplicity()
            )));
        }
        let count = usize::try_from(accessor.count.0).unwrap_or(usize::MAX);
        self.spend(count.saturating_mul(N))?;
        let form = (component, accessor.normalized);
        let mut elements = match accessor.buffer_view {
            Some(view) => self.read_elements(view, accessor.byte_offset.map_or(0, |offset| offset.0), count, form)?,
            None => vec![[0.0; N]; count],
        };
        if let Some(sparse) = &accessor.sparse {
            let changed = usize::try_from(sparse.count.0).ok().filter(|changed| *changed <= count);
            let changed = changed.ok_or_else(|| Error::new("its `sparse` has more elements than it has"))?;
            let index_form = (valid(sparse.indices.component_type, "sparse.indices.componentType")?.0, false);
            let places =
                self.read_elements(sparse.indices.buffer_view, sparse.indices.byte_offset.0, changed, index_form)?;
            let values = self.read_elements(sparse.values.buffer_view, sparse.values.byte_offset.0, changed, form)?;
            for ([place], value) in places.into_iter().zip(values) {
                let outside = || Error::new(format!("its `sparse` sets element {place} of {count}"));
                *elements.get_mut(place as usize).ok_or_else(outside)? = value;
            }
        }
        match elements.iter().position(|element| !element.iter().all(|number| number.abs() <= MAX_MAGNITUDE)) {
            Some(at) => Err(Error::new(format!("element {at} is no number, or is beyond {MAX_MAGNITUDE:e}"))),
            None => Ok(elements),
        }
    }

    /// `form` is the type of the numbers, and whether they are normalised.
    fn read_elements<const N: usize>(
        &self,
        view: Index<View>,
        offset: u64,
        count: usize,
        form: (ComponentType, bool),
    ) -> Result<Vec<[f32; N]>, Error> {
        let (bytes, size) = (from(self.view(view)?, offset), form.0.size());
        let stride = self.get(view, "bufferViews")?.byte_stride.map_or(0, |stride| stride.0).max(size * N);
        let whole = bytes.chunks(stride).filter(|element| element.len() >= size * N).take(count);
        let elements: Vec<_> =
            whole.map(|element| std::array::from_fn(|at| number(&element[at * size..], form))).collect();
        if elements.len() < count {
            let (view, room) = (view.value(), elements.len());
            return Err(Error::new(format!("it has {count} elements, and bufferViews[{view}] holds {room}")));
        }
        Ok(elements)
    }
}

fn from(bytes: &[u8], offset: u64) -> &[u8] {
    usize::try_from(offset).ok().and_then(|offset| bytes.get(offset..)).unwrap_or_default()
}

/// Indices are exact too, since the limit of numbers leaves room for fewer than 2²⁴ vertices.
fn number(bytes: &[u8], (component, is_normalised): (ComponentType, bool)) -> f32 {
    let (value, max) = match component {
        ComponentType::I8 => (bytes[0].cast_signed().into(), 127.0),
        ComponentType::U8 => (bytes[0].into(), 255.0),
        ComponentType::I16 => (i16::from_le_bytes([bytes[0], bytes[1]]).into(), 32_767.0),
        ComponentType::U16 => (u16::from_le_bytes([bytes[0], bytes[1]]).into(), 65_535.0),
        ComponentType::U32 => return u32::from_le_bytes([bytes[0], bytes[1], bytes[2], bytes[3]]) as f32,
        ComponentType::F32 => return f32::from_le_bytes([bytes[0], bytes[1], bytes[2], bytes[3]]),
    };
    if is_normalised { f32::max(value / max, -1.0) } else { value }
}

/// The JSON and the buffer of a `.glb`.
fn chunks(bytes: &[u8]) -> Result<(Vec<u8>, Option<Vec<u8>>), Error> {
    const HEADER: usize = 12;
    let damaged = |cause: &dyn std::fmt::Display| Error::new(format!("it is a damaged or cut short .glb: {cause}"));
    let [_, version, length, ..] = bytes.as_chunks().0 else { return Err(damaged(&"it ends in its header")) };
    let (version, length) = (u32::from_le_bytes(*version), u32::from_le_bytes(*length) as usize);
    if version != 2 {
        return Err(Error::new(format!("it is glTF {version}, and only glTF 2 is read")));
    }
    let whole = bytes.get(..length).filter(|_| length >= HEADER);
    let whole = whole.ok_or_else(|| damaged(&format!("it claims {length} bytes, and has {}", bytes.len())))?;
    let glb = gltf::Glb::from_slice(whole).map_err(|cause| damaged(&cause))?;
    Ok((glb.json.into_owned(), glb.bin.map(|buffer| buffer.into_owned())))
}

fn parse(text: &str, unsupported: &mut Unsupported) -> Result<Root, Error> {
    // Some writers pad the JSON of a `.glb` with zeros.
    let text = text.trim_end_matches('\0');
    let broken = |cause: serde_json::Error| Error::new(format!("it is no sound glTF: {cause}"));
    let mut json: Value = serde_json::from_str(text).map_err(broken)?;
    let version = &json["asset"]["version"];
    if !version.as_str().is_some_and(|version| version.starts_with("2.")) {
        return Err(Error::new(format!("its `asset.version` is {version}, and only glTF \"2.0\" is read")));
    }
    let unknown = |key: &str| {
        let names = json[key].as_array().into_iter().flatten().filter_map(Value::as_str);
        names.filter(|name| !EXTENSIONS.contains(name)).collect::<Vec<_>>()
    };
    // Without one of materials, a model only looks plainer.
    if let Some(name) = unknown("extensionsRequired").into_iter().find(|name| !name.starts_with("KHR_materials_")) {
        return Err(Error::new(format!("it needs the extension {name:?}, which isn't read; export it without")));
    }
    for name in unknown("extensionsUsed") {
        unsupported.add(format!("the extension {name:?} is left out"));
    }

    // The parser refuses two things that glTF allows: an empty scene, and a channel that drives no node.
    let mut is_patched = false;
    for scene in items(&mut json, "scenes").filter_map(Value::as_object_mut) {
        is_patched |= !scene.contains_key("nodes");
        scene.entry("nodes").or_insert(Value::Array(Vec::new()));
    }
    for channels in items(&mut json, "animations").filter_map(|it| it.get_mut("channels")?.as_array_mut()) {
        let count = channels.len();
        channels.retain(|channel| !channel["target"]["node"].is_null());
        if channels.len() < count {
            unsupported.add("animations of anything but nodes are left out");
            is_patched = true;
        }
    }
    // Only the text gives an error its line.
    if is_patched { serde_json::from_value(json) } else { serde_json::from_str(text) }.map_err(broken)
}

fn items<'j>(json: &'j mut Value, key: &str) -> impl Iterator<Item = &'j mut Value> + use<'j> {
    json.get_mut(key).and_then(Value::as_array_mut).into_iter().flatten()
}
