//! Large upright pictures, which take most of a frame's pixels. Each is cut into the rectangles that can be seen, and
//! those in which it is opaque are drawn without blending.

use macf_draw::{Affine2, Blend, Rect, Sprite};

use super::{Batch, Plan, Shading};
use crate::blend::Method;
use crate::ink::Ink;

/// A smaller picture isn't worth a draw call of its own.
const MIN_PIXELS: f32 = 256.0 * 256.0;
/// Each cover can cut a rectangle into four.
const MAX_COVERS: usize = 4;

/// The one quad of a batch. Its rectangles are whole pixels of the frame.
#[derive(Clone, Copy)]
pub(crate) struct Sheet {
    /// Outside this it draws nothing.
    drawn: Rect,
    /// Inside this no edge and no clip fades it.
    inside: Rect,
    /// Inside this it hides what is under it.
    opaque: Rect,
}

/// Whether a sprite with those bounds is upright, large, and drawn in the normal way.
pub(super) fn is_sheet(sprite: &Sprite, bounds: Rect) -> bool {
    let is_upright = sprite.transform.x_axis.y == 0.0 && sprite.transform.y_axis.x == 0.0;
    is_upright && sprite.blend == Blend::Normal && bounds.size().element_product() >= MIN_PIXELS
}

impl Sheet {
    /// For the tile at `area` of a picture's unit square. `hides` is whether nothing but its own alpha fades it.
    pub(super) fn new(ink: Ink, area: Rect, transform: &Affine2, clip: Rect, hides: bool) -> Self {
        /// A weld moves a quad by up to half this.
        const PLAY: f32 = 1.0 / 64.0;
        let covered = |part: Rect| {
            let exact = part.intersection(area).transformed(transform);
            let is_aligned = exact == exact.rounded_in();
            if is_aligned { exact } else { exact.grown(-PLAY) }.intersection(clip).rounded_in()
        };
        let drawn =
            ink.drawn.intersection(area.grown(1e-3)).transformed(transform).grown(1.0).intersection(clip).rounded_out();
        Self { drawn, inside: covered(area), opaque: if hides { covered(ink.opaque) } else { Rect::EMPTY } }
    }
}

/// What is left of a rectangle around a hole. Some may be empty.
fn around(whole: Rect, hole: Rect) -> [Rect; 4] {
    let hole = hole.intersection(whole);
    if hole.is_empty() {
        return [whole, Rect::EMPTY, Rect::EMPTY, Rect::EMPTY];
    }
    let beside = Rect { min: whole.min.with_y(hole.min.y), max: whole.max.with_y(hole.max.y) };
    [
        Rect { max: whole.max.with_y(hole.min.y), ..whole },
        Rect { min: whole.min.with_y(hole.max.y), ..whole },
        Rect { max: beside.max.with_x(hole.min.x), ..beside },
        Rect { min: beside.min.with_x(hole.max.x), ..beside },
    ]
}

/// Calls `visit` with each part of a rectangle that no cover lies on.
fn uncovered(whole: Rect, covers: &[Rect], visit: &mut impl FnMut(Rect)) {
    match covers {
        _ if whole.is_empty() => {}
        [] => visit(whole),
        [cover, rest @ ..] => around(whole, *cover).into_iter().for_each(|part| uncovered(part, rest, visit)),
    }
}

impl Plan {
    /// Replaces each sheet by its pieces. This comes last, since a later quad may still make an edge hard.
    pub(super) fn cut_sheets(&mut self) {
        if self.batches.iter().all(|batch| batch.sheet.is_none()) {
            return;
        }
        std::mem::swap(&mut self.batches, &mut self.uncut);
        let Self { quads, batches, passes, uncut, .. } = self;
        // From front to back, and turned round at the end.
        for pass in passes.iter_mut().rev() {
            let (mut covers, first) = ([Rect::EMPTY; MAX_COVERS], batches.len());
            for batch in uncut.drain(pass.batches.start..).rev() {
                let Some(sheet) = batch.sheet else {
                    batches.extend((!covers.iter().any(|cover| cover.encloses(pass.area))).then_some(batch));
                    continue;
                };
                let (whole, inside) = (quads[batch.quads.start as usize], sheet.drawn.intersection(sheet.inside));
                let kinds = [
                    (sheet.drawn, inside, batch.shading, batch.method),
                    (inside, sheet.opaque, Shading::Inside, batch.method),
                    (sheet.opaque, Rect::EMPTY, Shading::Inside, Method::REPLACE),
                ];
                for (area, hole, shading, method) in kinds {
                    let start = quads.len() as u32;
                    for part in around(area, hole) {
                        uncovered(part, &covers, &mut |piece| quads.push(whole.within(piece)));
                    }
                    let pieces = start..quads.len() as u32;
                    batches.extend((!pieces.is_empty()).then(|| Batch {
                        quads: pieces,
                        shading,
                        method,
                        ..batch.clone()
                    }));
                }
                let pixels = |cover: &Rect| if cover.is_empty() { 0.0 } else { cover.size().element_product() };
                let smallest = covers.iter_mut().min_by(|a, b| pixels(a).total_cmp(&pixels(b)));
                smallest
                    .into_iter()
                    .filter(|cover| pixels(cover) < pixels(&sheet.opaque))
                    .for_each(|cover| *cover = sheet.opaque);
            }
            pass.batches = first..batches.len();
        }
        batches.reverse();
        passes
            .iter_mut()
            .for_each(|pass| pass.batches = batches.len() - pass.batches.end..batches.len() - pass.batches.start);
    }
}
