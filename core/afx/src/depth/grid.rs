//! Which distances lie behind each pixel.

use std::ops::Range;

use glam::{UVec2, Vec2};
use macf_picture::ImageFrame;

use super::{Frustum, Maps, PointTexture};
use crate::Error;

/// Pixels of a map that gives splats, and pixels or points of a `PointTextureV2`.
pub(super) const MAX_POINTS: usize = 4_000_000;

/// Cells in rows from the bottom, each with any number of points.
pub(super) struct Grid {
    pub size: UVec2,
    /// Where each cell's points begin in `distances`, and then where the last cell's end.
    starts: Vec<u32>,
    pub distances: Vec<f32>,
    /// Between two neighbouring values of the depth.
    pub depth_step: f32,
}

impl Grid {
    /// The points of maps that have been checked. Past `max_cells` cells, one pixel stands for its neighbours.
    pub fn of_maps(frustum: &Frustum, maps: &Maps<&ImageFrame>, max_cells: usize) -> Self {
        let mut grid = Self { size: UVec2::ZERO, starts: vec![0], distances: Vec::new(), depth_step: 0.0 };
        let Some(frame) = maps[1].or(maps[0]) else { return grid };
        let (bitmap, is_alpha) = (frame.bitmap(), maps[1].is_none());
        let pixels = UVec2::new(bitmap.width, bitmap.height);
        let cells = |step: u32| pixels.map(|side| side.div_ceil(step));
        let step = (1..u32::MAX).find(|step| cells(*step).as_u64vec2().element_product() <= max_cells as u64);
        grid.size = cells(step.unwrap_or(1));
        let max_depth = if frame.grey_alpha_16.is_some() { 65_535 } else { 255 };
        grid.depth_step = (frustum.far - frustum.near) / (max_depth - 1) as f32;
        for cell in grid.cells() {
            let pixel = (grid.centre(cell) * pixels.as_vec2()).as_uvec2().min(pixels - 1);
            let (x, y) = (pixel.x as usize, bitmap.height - 1 - pixel.y);
            let depth = match &frame.grey_alpha_16 {
                Some(grey_alpha_16) => {
                    grey_alpha_16[y as usize * bitmap.width as usize + x][usize::from(is_alpha)].into()
                }
                None => bitmap.row(y)[x][if is_alpha { 3 } else { 1 }].into(),
            };
            grid.distances.extend(frustum.distance(depth, max_depth));
            grid.starts.push(grid.distances.len() as u32);
        }
        grid
    }

    /// Every point of the node keeps its index. One whose depth is 0 has no finite distance.
    pub fn of_points(frustum: &Frustum, texture: &PointTexture) -> Result<Self, Error> {
        let (Ok(width @ 1..), Ok(height @ 1..)) = (u32::try_from(texture.width), u32::try_from(texture.height)) else {
            return Err(Error::invalid("`width` and `height` must be above 0"));
        };
        let cells = (width as usize).saturating_mul(height as usize);
        Error::check(cells.max(texture.colours.len()), MAX_POINTS, "pixels or points")?;
        if !(0..=31).contains(&texture.depth_bits) {
            return Err(Error::invalid(format!("`depthNbBits` is {}, outside 0 to 31", texture.depth_bits)));
        }
        // Equation AMD1-3.
        let max_depth = u32::MAX >> (31 - texture.depth_bits);
        let depth_step = (frustum.far - frustum.near) / max_depth.saturating_sub(1).max(1) as f32;
        let mut grid = Self { size: UVec2::new(width, height), starts: vec![0], distances: Vec::new(), depth_step };
        let mut rest = &texture.depth[..];
        for cell in 0..cells {
            let depths =
                rest.split_first().and_then(|(count, rest)| rest.split_at_checked(usize::try_from(*count).ok()?));
            let short = || Error::invalid(format!("`depth` ends, or has a wrong count, at pixel {cell} of {cells}"));
            let (depths, after) = depths.ok_or_else(short)?;
            for depth in depths.iter().map(|depth| depth.cast_unsigned()) {
                if depth > max_depth {
                    return Err(Error::invalid(format!("pixel {cell} has a depth outside 0 to {max_depth}")));
                }
                grid.distances.push(frustum.distance(depth, max_depth).unwrap_or(f32::INFINITY));
            }
            grid.starts.push(grid.distances.len() as u32);
            rest = after;
        }
        let PointTexture { colours, normals, splat_u, splat_v, .. } = texture;
        let count = grid.distances.len();
        for (name, list) in [("color", colours), ("normal", normals), ("splatU", splat_u), ("splatV", splat_v)] {
            if list.len() != count && (name == "color" || !list.is_empty()) {
                return Err(Error::invalid(format!("`{name}` has {} values for {count} points", list.len())));
            }
        }
        Ok(grid)
    }

    pub fn cells(&self) -> impl Iterator<Item = UVec2> + use<> {
        let size = self.size;
        (0..size.y).flat_map(move |y| (0..size.x).map(move |x| UVec2::new(x, y)))
    }

    /// The place of a cell in the picture.
    pub fn centre(&self, cell: UVec2) -> Vec2 {
        (cell.as_vec2() + 0.5) / self.size.as_vec2()
    }

    /// The indices of a cell's points.
    pub fn points(&self, cell: UVec2) -> impl Iterator<Item = usize> {
        let index = cell.y as usize * self.size.x as usize + cell.x as usize;
        let all = Range { start: self.starts[index] as usize, end: self.starts[index + 1] as usize };
        all.filter(|point| self.distances[*point].is_finite())
    }
}
