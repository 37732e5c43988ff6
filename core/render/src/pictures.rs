//! Pictures on the GPU: small ones packed together, large ones alone, huge ones in tiles.

use std::ops::Range;
use std::sync::Arc;

use macf_draw::{Bitmap, Rect, Vec2};

use crate::TextureKey;
use crate::atlas::{Atlas, Region};
use crate::device::Device;
use crate::opacity::OpacityBounds;
use crate::pipelines::COLOUR;
use crate::quad::TexelSource;
use crate::texture::Texture;

/// A picture with no side longer than this is packed with others.
const MAX_PACKED_SIDE: u32 = 512;

#[derive(Default)]
pub(crate) struct Pictures {
    atlas: Atlas,
    /// The mipmap levels of each picture. There is a table for each kind of [`TextureKey`], indexed by its id.
    tables: [Vec<Vec<Level>>; 3],
}

/// A picture at one size.
pub(crate) struct Level {
    pub size: Vec2,
    pub tiles: Vec<Tile>,
    /// Only a level of a large picture has them.
    pub opacity: Option<OpacityBounds>,
}

/// A part of a level that lies in one texture.
pub(crate) struct Tile {
    pub region: Region,
    pub source: TexelSource,
}

impl Tile {
    pub fn new(region: Region, texels: [u16; 4], area: Rect) -> Self {
        let source = TexelSource { texels, texture_size: region.texture.size, fills_texture: region.is_whole, area };
        Self { region, source }
    }
}

impl Level {
    /// The tile that holds `area`, which is that of a tile of the level before. Two tiles of that
    /// make one of this, to within half a texel, and a tile holds a whole one more than it shows.
    #[inline]
    pub fn tile_for(&self, area: Rect) -> &Tile {
        let middle = (area.min + area.max) / 2.0;
        self.tiles.iter().find(|tile| tile.source.area.contains(middle)).unwrap_or(&self.tiles[0])
    }
}

#[inline]
fn table_and_index(key: TextureKey) -> (usize, usize) {
    match key {
        TextureKey::Picture(id) => (0, id.0 as usize),
        TextureKey::Detail(id) => (1, id.0 as usize),
        TextureKey::Target(id) => (2, id.0 as usize),
    }
}

impl Pictures {
    /// There are none if the picture hasn't been stored.
    #[inline]
    pub fn levels(&self, key: TextureKey) -> &[Level] {
        let (table, index) = table_and_index(key);
        self.tables[table].get(index).map_or(&[], Vec::as_slice)
    }

    pub fn store(&mut self, device: &Device, key: TextureKey, bitmaps: &[Bitmap]) {
        self.free(key);
        let max_packed_side = MAX_PACKED_SIDE.min(device.max_texture_side);
        let is_packed = bitmaps.first().is_some_and(|first| first.width.max(first.height) <= max_packed_side);
        let levels = bitmaps.iter().map(|bitmap| self.upload_level(device, bitmap, is_packed)).collect();
        *self.entry(key) = levels;
    }

    /// Makes a picture of `size` out of the top left of a texture of `capacity`, and returns that to draw on.
    pub fn target(&mut self, device: &Device, key: TextureKey, size: [u32; 2], capacity: [u32; 2]) -> Arc<Texture> {
        let existing = self.levels(key).first().map(|level| level.tiles[0].region.texture.clone());
        let reusable = existing.filter(|texture| texture.size == capacity);
        let texture = reusable.unwrap_or_else(|| Texture::target(device, capacity));
        let tile = Tile::new(Region::corner_of(texture.clone()), [0, 0, size[0] as u16, size[1] as u16], Rect::UNIT);
        let size = Vec2::new(size[0] as f32, size[1] as f32);
        *self.entry(key) = vec![Level { size, tiles: vec![tile], opacity: None }];
        texture
    }

    pub fn remove(&mut self, key: TextureKey) {
        self.free(key);
        self.atlas.drop_empty_pages();
    }

    fn entry(&mut self, key: TextureKey) -> &mut Vec<Level> {
        let (table, index) = table_and_index(key);
        let table = &mut self.tables[table];
        table.resize_with(table.len().max(index + 1), Vec::new);
        &mut table[index]
    }

    fn free(&mut self, key: TextureKey) {
        let levels = std::mem::take(self.entry(key));
        for tile in levels.into_iter().flat_map(|level| level.tiles) {
            self.atlas.free(tile.region);
        }
    }

    fn upload_level(&mut self, device: &Device, bitmap: &Bitmap, is_packed: bool) -> Level {
        let size = Vec2::new(bitmap.width as f32, bitmap.height as f32);
        let mut tiles = Vec::new();
        for (rows, stored_rows) in tile_ranges(bitmap.height, device.max_texture_side) {
            for (columns, stored_columns) in tile_ranges(bitmap.width, device.max_texture_side) {
                let stored = [stored_columns.len() as u32, stored_rows.len() as u32];
                let region = if is_packed {
                    self.atlas.allocate(device, stored, COLOUR)
                } else {
                    Region::alone(device, stored, COLOUR)
                };
                let first = (stored_rows.start as usize * bitmap.width as usize + stored_columns.start as usize) * 4;
                region.write(device, stored, &bitmap.pixels[first..], bitmap.width * 4);

                let across = |column: u32| (region.corner[0] + column - stored_columns.start) as u16;
                let down = |row: u32| (region.corner[1] + row - stored_rows.start) as u16;
                let texels = [across(columns.start), down(rows.start), across(columns.end), down(rows.end)];
                let corner = |column: u32, row: u32| Vec2::new(column as f32, row as f32) / size;
                let area = Rect { min: corner(columns.start, rows.start), max: corner(columns.end, rows.end) };
                tiles.push(Tile::new(region, texels, area));
            }
        }
        Level { size, tiles, opacity: (!is_packed).then(|| OpacityBounds::of(bitmap)) }
    }
}

/// The pixels that each tile shows along one axis, and those that it holds. It holds one more on
/// each side, so that filtering across a seam matches one large texture.
fn tile_ranges(length: u32, max_side: u32) -> impl Iterator<Item = (Range<u32>, Range<u32>)> {
    let step = if length <= max_side { max_side } else { max_side - 2 };
    (0..length).step_by(step as usize).map(move |start| {
        let end = (start + step).min(length);
        (start..end, start.saturating_sub(1)..(end + 1).min(length))
    })
}
