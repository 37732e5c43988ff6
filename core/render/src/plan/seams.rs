//! Pictures that meet edge to edge, as the slices of a strip or the cells of a grid do. Two soft
//! edges would let a hairline of the backdrop through, so such an edge is made hard in both.

use crate::quad::Quad;

/// Finds the neighbours of a quad in constant time, if the slices come row by row or column by column.
#[derive(Default)]
pub(super) struct Seams {
    /// The first quad of the run in which each goes on from the last, and that of the run before.
    row: usize,
    row_before: usize,
}

impl Seams {
    /// Welds the quad that is about to follow `quads` to its neighbours among them.
    #[inline]
    pub fn weld(&mut self, quads: &mut [Quad], next: &mut Quad) {
        let index = quads.len();
        let continues_row = match quads.last_mut() {
            Some(last) => last.weld(next),
            None => false,
        };
        if !continues_row {
            self.row_before = self.row;
            self.row = index;
        }
        let above = self.row_before + (index - self.row);
        if above < self.row && above + 1 < index {
            quads[above].weld(next);
        }
    }
}
