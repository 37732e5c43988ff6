//! Pictures on the GPU: small ones packed together, large ones alone, huge ones in tiles.

use std::ops::Range;
use std::sync::Arc;

use macf_draw::{Bitmap, PictureId, Rect, Vec2};

use crate::atlas::{Atlas, Region};
use crate::ink::Ink;
use crate::texture::COLOUR;
use crate::{Device, Texture};

/// A picture with no side longer than this is packed with others.
const MAX_PACKED_SIDE: u32 = 512;

#[derive(Default)]
pub(crate) struct Pictures {
    atlas: Atlas,
    /// The levels of each picture, by its id.
    stored: Vec<Vec<Level>>,
}

/// A picture at one size.
pub(crate) struct Level {
    pub size: Vec2,
    pub patches: Vec<Patch>,
    /// Only a level of a large picture has it.
    pub ink: Option<Ink>,
}

/// A part of a level that lies in one texture.
pub(crate) struct Patch {
    pub region: Region,
    /// Left, top, right and bottom in the texture.
    pub texels: [u16; 4],
    /// The part of the picture's unit square that it covers.
    pub area: Rect,
}

impl Level {
    /// The patch that holds `area`, which is that of a patch of the level before. Two tiles of that
    /// make one of this, to within half a texel, and a tile holds a whole one more than it shows.
    #[inline]
    pub fn patch_for(&self, area: Rect) -> &Patch {
        let middle = (area.min + area.max) / 2.0;
        self.patches.iter().find(|patch| patch.area.contains(middle)).unwrap_or(&self.patches[0])
    }
}

impl Pictures {
    #[inline]
    pub fn levels(&self, id: PictureId) -> &[Level] {
        self.stored.get(id.0 as usize).map_or(&[], Vec::as_slice)
    }

    pub fn store(&mut self, device: &Device, id: PictureId, bitmaps: &[Bitmap]) {
        self.free(id);
        let largest_packed = MAX_PACKED_SIDE.min(device.max_texture_side);
        let is_packed = bitmaps.first().is_some_and(|first| first.width.max(first.height) <= largest_packed);
        let levels = bitmaps.iter().map(|bitmap| self.level(device, bitmap, is_packed)).collect();
        *self.entry(id) = levels;
    }

    /// Makes a picture of `size` out of the top left of a texture of `room`, and gives that to draw on.
    pub fn target(&mut self, device: &Device, id: PictureId, size: [u32; 2], room: [u32; 2]) -> Arc<Texture> {
        let before = self.levels(id).first().map(|level| level.patches[0].region.texture.clone());
        let texture = before.filter(|texture| texture.size == room).unwrap_or_else(|| Texture::target(device, room));
        let texels = [0, 0, size[0] as u16, size[1] as u16];
        let patches = vec![Patch { region: Region::corner_of(texture.clone()), texels, area: Rect::UNIT }];
        *self.entry(id) = vec![Level { size: Vec2::new(size[0] as f32, size[1] as f32), patches, ink: None }];
        texture
    }

    fn entry(&mut self, id: PictureId) -> &mut Vec<Level> {
        self.stored.resize_with(self.stored.len().max(id.0 as usize + 1), Vec::new);
        &mut self.stored[id.0 as usize]
    }

    pub fn remove(&mut self, id: PictureId) {
        self.free(id);
        self.atlas.drop_empty_pages();
    }

    fn free(&mut self, id: PictureId) {
        let levels = self.stored.get_mut(id.0 as usize).map(std::mem::take).unwrap_or_default();
        levels.into_iter().flat_map(|level| level.patches).for_each(|patch| self.atlas.free(patch.region));
    }

    fn level(&mut self, device: &Device, bitmap: &Bitmap, is_packed: bool) -> Level {
        let size = Vec2::new(bitmap.width as f32, bitmap.height as f32);
        let mut patches = Vec::new();
        for (rows, held_rows) in tiles(bitmap.height, device.max_texture_side) {
            for (columns, held_columns) in tiles(bitmap.width, device.max_texture_side) {
                let held = [held_columns.len() as u32, held_rows.len() as u32];
                let region = match is_packed {
                    true => self.atlas.allocate(device, held, COLOUR),
                    false => Region::alone(device, held, COLOUR),
                };
                let first = (held_rows.start as usize * bitmap.width as usize + held_columns.start as usize) * 4;
                region.write(device, held, &bitmap.pixels[first..], bitmap.width * 4);

                let across = |column: u32| (region.corner[0] + column - held_columns.start) as u16;
                let down = |row: u32| (region.corner[1] + row - held_rows.start) as u16;
                let texels = [across(columns.start), down(rows.start), across(columns.end), down(rows.end)];
                let corner = |column: u32, row: u32| Vec2::new(column as f32, row as f32) / size;
                let area = Rect { min: corner(columns.start, rows.start), max: corner(columns.end, rows.end) };
                patches.push(Patch { region, texels, area });
            }
        }
        Level { size, patches, ink: (!is_packed).then(|| Ink::of(bitmap)) }
    }
}

/// The pixels that each tile shows along one axis, and those that it holds. It holds one more on
/// each side, so that filtering across a seam gives what one large texture would.
fn tiles(length: u32, largest: u32) -> impl Iterator<Item = (Range<u32>, Range<u32>)> {
    let step = if length <= largest { largest } else { largest - 2 };
    (0..length).step_by(step as usize).map(move |start| {
        let end = (start + step).min(length);
        (start..end, start.saturating_sub(1)..(end + 1).min(length))
    })
}
