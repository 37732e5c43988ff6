//! The bytes of a stream. Each key comes when the one before it in its channel has been reached, so any start of
//! a file holds all that is needed up to some time.

use glam::{Quat, UVec4, Vec4};

use super::stream::{Channel, Component, Key, MAX_CHANNELS, MAX_KEYS, Stream, TICKS_PER_SECOND, Target};
use crate::Error;
use crate::bytes::Bytes;
use crate::skeleton::unit;

const MAGIC: &[u8; 8] = b"MACFBONE";
const VERSION: u8 = 1;
const STEPS: f32 = 65_535.0;
/// In the order of their codes. The next code is a morph weight.
const COMPONENTS: [Component; 5] =
    [Component::Translation, Component::Rotation, Component::Scale, Component::ScaleOrientation, Component::Center];

/// How far a channel has been read or written.
#[derive(Default)]
struct Cursor {
    low: Vec4,
    high: Vec4,
    tick: u32,
    steps: UVec4,
}

impl Stream {
    /// Reads a file.
    pub fn read(file: &[u8]) -> Result<Self, Error> {
        if !file.starts_with(MAGIC) {
            return Err(Error::invalid("it is not a `.bones` stream, and the ISO BBA bitstream is not supported"));
        }
        let mut bytes = Bytes::new(file);
        let [.., version] = bytes.take::<9>()?;
        if version != VERSION {
            return Err(Error::invalid(format!("it is a `.bones` stream of version {version}; update the player")));
        }
        let (length, channel_count, key_count) = (bytes.varint()?, bytes.varint()? as usize, bytes.varint()? as usize);
        Error::check(channel_count, MAX_CHANNELS, "channels")?;
        Error::check(key_count, MAX_KEYS, "keys")?;
        let mut channels = (0..channel_count).map(|_| channel(&mut bytes)).collect::<Result<Vec<_>, _>>()?;
        for _ in 0..key_count {
            let index = bytes.varint()? as usize;
            let missing = || bytes.error(format!("a key is for channel {index}, and there are {channel_count}"));
            let (channel, cursor) = channels.get_mut(index).ok_or_else(missing)?;
            let tick = cursor.tick.checked_add(bytes.varint()?).filter(|tick| *tick <= length);
            cursor.tick = tick.ok_or_else(|| bytes.error("a key lies after the end of the stream"))?;
            for axis in 0..channel.target.dimension() {
                let zigzag = bytes.varint()?;
                let change = (zigzag >> 1).cast_signed() ^ -(zigzag & 1).cast_signed();
                let steps = cursor.steps[axis].checked_add_signed(change).filter(|steps| *steps <= STEPS as u32);
                cursor.steps[axis] = steps.ok_or_else(|| bytes.error("a value lies outside its channel's bounds"))?;
            }
            let value = cursor.low + (cursor.high - cursor.low) * (cursor.steps.as_vec4() / STEPS);
            let value = if channel.target.dimension() == 4 { unit(Quat::from_vec4(value)).into() } else { value };
            channel.keys.push(Key { time: f64::from(cursor.tick) / TICKS_PER_SECOND, value });
        }
        let channels = channels.into_iter().map(|(channel, _)| channel).collect();
        Ok(Self { seconds: f64::from(length) / TICKS_PER_SECOND, channels })
    }

    /// The bytes of a file. Each value is rounded to a 65,535th of its range in its channel.
    pub fn write(&self) -> Vec<u8> {
        let tick = |seconds: f64| (seconds * TICKS_PER_SECOND).round() as u32;
        let mut keys: Vec<(u32, usize, &Key)> = Vec::new();
        for (index, channel) in self.channels.iter().enumerate() {
            let needed_from = [0].into_iter().chain(channel.keys.iter().map(|key| tick(key.time)));
            keys.extend(needed_from.zip(&channel.keys).map(|(needed, key)| (needed, index, key)));
        }
        keys.sort_by_key(|(needed, index, _)| (*needed, *index));
        let length = keys.iter().map(|(.., key)| tick(key.time)).fold(tick(self.seconds), u32::max);

        let mut file = [&MAGIC[..], &[VERSION]].concat();
        for count in [length, self.channels.len() as u32, keys.len() as u32] {
            varint(&mut file, count);
        }
        let mut cursors: Vec<Cursor> = self.channels.iter().map(|channel| write_channel(&mut file, channel)).collect();
        for (_, index, key) in keys {
            let cursor = &mut cursors[index];
            let delta = tick(key.time).saturating_sub(cursor.tick);
            let steps = ((key.value - cursor.low) / (cursor.high - cursor.low) * STEPS).round().as_uvec4();
            varint(&mut file, index as u32);
            varint(&mut file, delta);
            for axis in 0..self.channels[index].target.dimension() {
                let change = steps[axis].wrapping_sub(cursor.steps[axis]).cast_signed();
                varint(&mut file, ((change << 1) ^ (change >> 31)).cast_unsigned());
            }
            cursor.tick += delta;
            cursor.steps = steps;
        }
        file
    }
}

fn channel(bytes: &mut Bytes<'_>) -> Result<(Channel, Cursor), Error> {
    let (code, id) = (usize::from(bytes.u8()?), bytes.varint()?);
    let target = match COMPONENTS.get(code) {
        Some(component) => Target::Bone(id, *component),
        None if code == COMPONENTS.len() => match (u16::try_from(id), u16::try_from(bytes.varint()?)) {
            (Ok(id), Ok(shape)) => Target::Morph { id, shape },
            _ => return Err(bytes.error("a morph's id or target is above 65,535")),
        },
        None => return Err(bytes.error(format!("a channel is of the unknown kind {code}"))),
    };
    let mut cursor = Cursor::default();
    for axis in 0..target.dimension() {
        [cursor.low[axis], cursor.high[axis]] = bytes.floats()?;
    }
    if !(cursor.high - cursor.low).is_finite() {
        return Err(bytes.error("a channel's bounds are too far apart"));
    }
    Ok((Channel { target, keys: Vec::new() }, cursor))
}

fn write_channel(file: &mut Vec<u8>, channel: &Channel) -> Cursor {
    match channel.target {
        Target::Bone(id, component) => {
            file.push(component as u8);
            varint(file, id);
        }
        Target::Morph { id, shape } => {
            file.push(COMPONENTS.len() as u8);
            varint(file, id.into());
            varint(file, shape.into());
        }
    }
    let [low, high] =
        [Vec4::min, Vec4::max].map(|pick| channel.keys.iter().map(|key| key.value).reduce(pick).unwrap_or_default());
    let bounds = (0..channel.target.dimension()).flat_map(|axis| [low[axis], high[axis]]);
    file.extend(bounds.flat_map(f32::to_le_bytes));
    Cursor { low, high, ..Cursor::default() }
}

fn varint(file: &mut Vec<u8>, mut value: u32) {
    while value >= 0x80 {
        file.push(value as u8 | 0x80);
        value >>= 7;
    }
    file.push(value as u8);
}
