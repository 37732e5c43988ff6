//! Where a large picture has something to show, and where it hides all that is under it.

use std::ops::Range;

use macf_draw::{Bitmap, Rect, Vec2};

/// Both are parts of the picture's unit square, and allow for the width of a bilinear sample.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct OpacityBounds {
    /// Outside this it is transparent.
    pub drawn: Rect,
    /// Inside this it is opaque.
    pub opaque: Rect,
}

const OPAQUE: [u8; 4] = [0, 0, 0, 255];

/// Whether the bits of `mask` have that value in every pixel. It tests four at a time.
fn all_are(pixels: &[[u8; 4]], mask: [u8; 4], value: [u8; 4]) -> bool {
    let word = |four: [[u8; 4]; 4]| bytemuck::cast::<_, u128>(four);
    let ((fours, rest), [mask, value]) = (pixels.as_chunks(), [mask, value].map(|pixel| word([pixel; 4])));
    fours.iter().copied().chain(rest.iter().map(|pixel| [*pixel; 4])).all(|four| word(four) & mask == value)
}

impl OpacityBounds {
    /// Of the opaque pixels, it finds the longest run of rows that are so across all that is drawn.
    pub fn of(bitmap: &Bitmap) -> Self {
        let is_drawn = |pixel: &[u8; 4]| *pixel != [0; 4];
        let has_pixels = |y: &u32| !all_are(bitmap.row(*y), [255; 4], [0; 4]);
        let (Some(top), Some(last)) = ((0..bitmap.height).find(has_pixels), (0..bitmap.height).rfind(has_pixels))
        else {
            return Self { drawn: Rect::EMPTY, opaque: Rect::EMPTY };
        };
        let (mut left, mut right) = (bitmap.width as usize, 0);
        for row in (top..=last).map(|y| bitmap.row(y)) {
            left = row[..left].iter().position(is_drawn).unwrap_or(left);
            right = row[right..].iter().rposition(is_drawn).map_or(right, |at| right + at + 1);
        }
        let (mut longest, mut start) = (0..0, top);
        for y in top..=last {
            if !all_are(&bitmap.row(y)[left..right], OPAQUE, OPAQUE) {
                start = y + 1;
            } else if (start..y + 1).len() > longest.len() {
                longest = start..y + 1;
            }
        }
        let size = Vec2::new(bitmap.width as f32, bitmap.height as f32);
        let area = |rows: Range<u32>, margin: f32| {
            let (min, max) = (Vec2::new(left as f32, rows.start as f32), Vec2::new(right as f32, rows.end as f32));
            // No sample goes past the picture's own edge.
            let min = Vec2::select(min.cmpgt(Vec2::ZERO), min - margin, min);
            Rect { min: min / size, max: Vec2::select(max.cmplt(size), max + margin, max) / size }
        };
        Self {
            drawn: area(top..last + 1, 1.0),
            opaque: if longest.is_empty() { Rect::EMPTY } else { area(longest, -1.0) },
        }
    }

    /// The bounds of a mix of two mipmap levels.
    pub fn mixed_with(self, other: Self) -> Self {
        Self { drawn: self.drawn.union(other.drawn), opaque: self.opaque.intersection(other.opaque) }
    }
}
