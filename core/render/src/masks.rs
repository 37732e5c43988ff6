//! Masks as coverage textures. One that stays in place is rasterised once.

use std::collections::HashMap;
use std::sync::Arc;

use macf_draw::{Affine2, Polygon, Rect, Vec2};

use crate::atlas::{Atlas, Region};
use crate::coverage;
use crate::device::Device;

#[derive(Default)]
pub(crate) struct Masks {
    atlas: Atlas,
    cache: HashMap<Key, (Arc<Mask>, bool)>,
    cells: Vec<f32>,
}

/// A mask holds its polygon and parent, so their addresses can't be reused while it is cached.
#[derive(PartialEq, Eq, Hash)]
struct Key {
    polygon: usize,
    parent: usize,
    transform: [u32; 6],
    bounds: [u32; 4],
}

/// The coverage of a polygon and of all masks around it.
pub(crate) struct Mask {
    pub region: Region,
    /// The whole pixels of the target that it spans.
    pub bounds: Rect,
    coverage: Vec<u8>,
    sources: (Arc<Polygon>, Option<Arc<Mask>>),
}

impl Masks {
    /// The mask within `bounds`, which are whole pixels inside those of `parent`.
    pub fn get(
        &mut self,
        device: &Device,
        (polygon, transform): (&Arc<Polygon>, Affine2),
        bounds: Rect,
        parent: Option<&Arc<Mask>>,
    ) -> Arc<Mask> {
        let key = Key {
            polygon: Arc::as_ptr(polygon).addr(),
            parent: parent.map_or(0, |parent| Arc::as_ptr(parent).addr()),
            transform: transform.to_cols_array().map(f32::to_bits),
            bounds: [bounds.min.x, bounds.min.y, bounds.max.x, bounds.max.y].map(f32::to_bits),
        };
        let (mask, is_used) = self.cache.entry(key).or_insert_with(|| {
            let size = bounds.size().as_uvec2().to_array();
            let points: Vec<Vec2> =
                polygon.points().iter().map(|p| transform.transform_point2(*p) - bounds.min).collect();
            let mut coverage = coverage::fill(&points, size, &mut self.cells);
            if let Some(parent) = parent {
                parent.intersect(&mut coverage, bounds);
            }
            let region = self.atlas.allocate(device, size, wgpu::TextureFormat::R8Unorm);
            region.write(device, size, &coverage, size[0]);
            (Arc::new(Mask { region, bounds, coverage, sources: (polygon.clone(), parent.cloned()) }), true)
        });
        *is_used = true;
        mask.clone()
    }

    /// Frees the masks that the frame just drawn didn't use.
    pub fn end_frame(&mut self) {
        let unused = self.cache.extract_if(|_, (_, is_used)| !*is_used);
        // A child holds its parent, so whichever goes last frees both.
        for (_, (mask, _)) in unused {
            let mut next = Some(mask);
            while let Some(Mask { region, sources: (_, parent), .. }) = next.and_then(Arc::into_inner) {
                self.atlas.free(region);
                next = parent;
            }
        }
        for (_, is_used) in self.cache.values_mut() {
            *is_used = false;
        }
        self.atlas.drop_empty_pages();
        if self.cache.is_empty() {
            self.cells = Vec::new();
        }
    }
}

impl Mask {
    /// Multiplies the coverage of a mask inside this one by its own.
    fn intersect(&self, inner: &mut [u8], bounds: Rect) {
        let (corner, stride) = ((bounds.min - self.bounds.min).as_uvec2(), self.bounds.size().x as usize);
        let rows = self.coverage.chunks_exact(stride).skip(corner.y as usize);
        for (inner, outer) in inner.chunks_exact_mut(bounds.size().x as usize).zip(rows) {
            for (inner, outer) in inner.iter_mut().zip(&outer[corner.x as usize..]) {
                *inner = ((u16::from(*inner) * u16::from(*outer) + 127) / 255) as u8;
            }
        }
    }
}
