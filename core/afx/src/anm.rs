//! The ANM file of Web3DCoding, which holds a skeleton.
//!
//! The standard gives neither the values of the tags nor the byte order. We write `ANM`, `SKL` and `TRF`,
//! little-endian, and read any tags by their position and either order by the size of the first atom.

use glam::{Quat, Vec3};
use macf_draw::scene3d::MAX_BONES;

use crate::bytes::Bytes;
use crate::{Bone, Error, Placement};

const HEADER_BYTES: usize = 11;
const TRANSFORM_BYTES: usize = HEADER_BYTES + 17 * 4;

/// The bones of all the skeletons of a file.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Anm {
    /// Whether each bone is placed in its parent, and not in the model.
    pub is_local: bool,
    /// In any order.
    pub bones: Vec<Bone>,
}

impl Anm {
    /// Reads a file.
    pub fn read(file: &[u8]) -> Result<Self, Error> {
        let mut bytes = Bytes::new(file);
        let [.., a, b, c, d] = bytes.take::<HEADER_BYTES>()?;
        let [little, big] = [u32::from_le_bytes, u32::from_be_bytes].map(|read| read([a, b, c, d]) as usize);
        let fits = |size: usize| (HEADER_BYTES + 5..=file.len()).contains(&size);
        if !fits(little) && !fits(big) {
            return Err(bytes.error(format!("the first atom's size doesn't fit the file's {} bytes", file.len())));
        }
        let is_big_endian = !fits(little) || (big == file.len() && little != big);
        let mut bytes = Bytes::new(&file[..if is_big_endian { big } else { little }]);
        bytes.at = HEADER_BYTES;
        bytes.is_big_endian = is_big_endian;

        let skeletons = bytes.u32()?;
        let is_local = match bytes.u8()? {
            flag @ (0 | 1) => flag == 1,
            other => return Err(bytes.error(format!("`localCoordinates` is {other}, and must be 0 or 1"))),
        };
        let mut bones = Vec::new();
        for _ in 0..skeletons {
            atom(&mut bytes, |bytes| {
                let count = bytes.u32()? as usize;
                Error::check(bones.len().saturating_add(count), MAX_BONES, "bones")?;
                for _ in 0..count {
                    let (id, parent) = (bytes.u32()?, bytes.u32()?);
                    // A root's parent is -1, and some writers name the root itself.
                    let parent = (parent.cast_signed() >= 0 && parent != id).then_some(parent);
                    bones.push(Bone { id, parent, placement: atom(bytes, placement)? });
                }
                Ok(())
            })?;
        }
        Ok(Self { is_local, bones })
    }

    /// The bytes of a file with one skeleton.
    pub fn write(&self) -> Vec<u8> {
        let header = |tag: &[u8; 3], id: usize, size: usize| {
            [&tag[..], &(id as u32).to_le_bytes(), &(size as u32).to_le_bytes()].concat()
        };
        let skeleton = HEADER_BYTES + 4 + self.bones.len() * (8 + TRANSFORM_BYTES);
        let mut file = header(b"ANM", 0, HEADER_BYTES + 5 + skeleton);
        file.extend(1_u32.to_le_bytes().into_iter().chain([u8::from(self.is_local)]));
        file.extend(header(b"SKL", 1, skeleton).into_iter().chain((self.bones.len() as u32).to_le_bytes()));
        for (index, Bone { id, parent, placement }) in self.bones.iter().enumerate() {
            file.extend([*id, parent.unwrap_or(u32::MAX)].into_iter().flat_map(u32::to_le_bytes));
            file.extend(header(b"TRF", index + 2, TRANSFORM_BYTES));
            let rotations =
                [placement.rotation, placement.scale_orientation].into_iter().flat_map(|rotation| rotation.to_array());
            let vectors = [placement.center, placement.translation, placement.scale].map(|vector| vector.to_array());
            file.extend(rotations.chain(vectors.into_iter().flatten()).flat_map(f32::to_le_bytes));
        }
        file
    }
}

/// Reads the data of an atom, and steps over what a later edition may have added to it.
fn atom<T>(bytes: &mut Bytes<'_>, read: impl FnOnce(&mut Bytes<'_>) -> Result<T, Error>) -> Result<T, Error> {
    let (start, left) = (bytes.at, bytes.left());
    bytes.take::<7>()?;
    let size = bytes.u32()? as usize;
    if size > left {
        return Err(bytes.error(format!("an atom claims {size} bytes, and {left} are left")));
    }
    let data = read(bytes)?;
    if bytes.at > start + size {
        return Err(bytes.error(format!("the atom at byte {start} claims {size} bytes, and holds more")));
    }
    bytes.at = start + size;
    Ok(data)
}

fn placement(bytes: &mut Bytes<'_>) -> Result<Placement, Error> {
    let mut quaternion = || bytes.floats().map(|numbers| crate::skeleton::unit(Quat::from_array(numbers)));
    let (rotation, scale_orientation) = (quaternion()?, quaternion()?);
    let mut vector = || bytes.floats().map(Vec3::from_array);
    Ok(Placement { rotation, scale_orientation, center: vector()?, translation: vector()?, scale: vector()? })
}
