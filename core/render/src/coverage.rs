//! How much of each pixel a polygon covers, by the even-odd rule.
//!
//! Each edge adds its signed area to the cells that it crosses, and a running sum along a row gives
//! the winding. The cost is linear in the length of the edges, however often they cross, which the
//! sorted edge lists of general path fillers can't promise for a mask of 100,000 points.

use macf_draw::Vec2;

/// Cells that are looked at together. No edge crosses most such runs.
const RUN: usize = 16;

/// One byte for each pixel of a `width` by `height` area with its corner at the origin.
/// `cells` is a buffer of zeros, and is left as one.
pub(crate) fn fill(points: &[Vec2], [width, height]: [u32; 2], cells: &mut Vec<f32>) -> Vec<u8> {
    let stride = (width as usize + 1).next_multiple_of(RUN);
    cells.resize(cells.len().max(stride * height as usize), 0.0);
    for (from, to) in points.iter().zip(points.iter().cycle().skip(1)) {
        let (top, bottom, sign) = if from.y < to.y { (from, to, 1.0) } else { (to, from, -1.0) };
        let (top, bottom) = (top.as_dvec2(), bottom.as_dvec2());
        let slope = (bottom.x - top.x) / (bottom.y - top.y);
        if !slope.is_finite() {
            continue;
        }
        for row in top.y as usize..(bottom.y.ceil() as usize).min(height as usize) {
            let (upper, lower) = (top.y.max(row as f64), bottom.y.min(row as f64 + 1.0));
            let [a, b] = [upper, lower].map(|y| top.x + (y - top.y) * slope);
            cross_row(&mut cells[row * stride..][..=width as usize], a.min(b), a.max(b), sign * (lower - upper));
        }
    }
    let mut coverage = Vec::with_capacity(width as usize * height as usize + RUN);
    for row in cells.chunks_exact_mut(stride).take(height as usize) {
        let (mut winding, mut covered, end) = (0.0_f32, 0, coverage.len() + width as usize);
        for run in row.as_chunks_mut::<RUN>().0 {
            if run.iter().fold(0, |bits, cell| bits | cell.to_bits()) == 0 {
                coverage.extend_from_slice(&[covered; RUN]);
                continue;
            }
            coverage.extend(std::mem::take(run).map(|cell| {
                if cell != 0.0 {
                    winding += cell;
                    // How far the winding is from the nearest even number.
                    let share = winding.abs() - ((winding.abs() + 1.0) as u32 & !1) as f32;
                    covered = (share.abs() * 255.0 + 0.5) as u8;
                }
                covered
            }));
        }
        coverage.truncate(end);
    }
    coverage
}

/// Adds a piece of an edge that runs from `left` to `right` while it falls by `drop`, within one row.
fn cross_row(cells: &mut [f32], left: f64, right: f64, drop: f64) {
    let width = cells.len() - 1;
    let right = right.max(left + 1e-6 * left.abs().max(1.0));
    let drop_per_pixel = drop / (right - left);
    cells[0] += (drop_per_pixel * (right.min(0.0) - left).max(0.0)) as f32;
    for column in left as usize..(right.ceil() as usize).min(width) {
        let (start, end) = (left.max(column as f64), right.min(column as f64 + 1.0));
        let (share, middle) = (drop_per_pixel * (end - start), (start + end) / 2.0 - column as f64);
        cells[column] += (share * (1.0 - middle)) as f32;
        cells[column + 1] += (share * middle) as f32;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn filled(points: &[[f32; 2]], size: [u32; 2]) -> Vec<u8> {
        fill(&points.iter().copied().map(Vec2::from).collect::<Vec<_>>(), size, &mut Vec::new())
    }

    #[test]
    fn a_triangle_covers_its_area_of_each_pixel() {
        // Under the line y = 1 - x / 2, the first pixel has 3/4 and the second 1/4.
        assert_eq!(filled(&[[0., 0.], [2., 0.], [0., 1.]], [3, 1]), [191, 64, 0]);
    }

    #[test]
    fn corners_far_outside_change_nothing() {
        assert_eq!(filled(&[[-1e9, -1e9], [1.25, -1e9], [1.25, 1e9], [-1e9, 1e9]], [3, 1]), [255, 64, 0]);
    }

    #[test]
    fn what_is_wound_twice_is_outside() {
        let square = [[0., 0.], [1., 0.], [1., 1.], [0., 1.]];
        assert_eq!(filled(&[square, square].concat(), [1, 1]), [0]);
    }
}
