//! Finding panels by their gutters.

use macf_draw::{Bitmap, Rect, Vec2};
use macf_format::Direction::{self, LeftToRight, RightToLeft};
use macf_import::find_panels;
use serde_json::Value;

const WHITE: [u8; 4] = [255; 4];
const BLACK: [u8; 4] = [0, 0, 0, 255];
const BLUE: [u8; 4] = [40, 90, 200, 255];
/// Left, top, right and bottom on a page of 200 x 300: one wide panel, and then one tall beside two small.
pub const LAYOUT: [[u32; 4]; 4] = [[10, 10, 190, 100], [10, 106, 90, 290], [96, 106, 190, 190], [96, 196, 190, 290]];

pub fn is_in([left, top, right, bottom]: [u32; 4], x: u32, y: u32) -> bool {
    (left..right).contains(&x) && (top..bottom).contains(&y)
}

fn find(direction: Direction, pixel: impl Fn(u32, u32) -> [u8; 4]) -> Option<Vec<[u32; 4]>> {
    let pixels = (0..200 * 300).flat_map(|index| pixel(index % 200, index / 200)).collect();
    let panels = find_panels(&Bitmap { width: 200, height: 300, pixels }, direction)?;
    Some(
        panels
            .iter()
            .map(|panel| [panel.min.x, panel.min.y, panel.max.x, panel.max.y].map(|side| side as u32))
            .collect(),
    )
}

fn in_layout(x: u32, y: u32) -> bool {
    LAYOUT.iter().any(|panel| is_in(*panel, x, y))
}

#[test]
fn panels_come_in_reading_order_on_any_paper() {
    for paper in [WHITE, BLACK, [240, 225, 190, 255], [0; 4]] {
        let page = |x, y| if in_layout(x, y) { BLUE } else { paper };
        assert_eq!(find(LeftToRight, page).unwrap(), LAYOUT);
        assert_eq!(find(RightToLeft, page).unwrap(), [0, 2, 3, 1].map(|index| LAYOUT[index]));
    }
}

#[test]
fn empty_frames_a_bubble_across_a_gutter_and_a_page_number_change_nothing() {
    let is_inside = |x, y| LAYOUT.iter().any(|[l, t, r, b]| is_in([l + 1, t + 1, r - 1, b - 1], x, y));
    let is_ink = |x, y| {
        (in_layout(x, y) && !is_inside(x, y)) || is_in([120, 90, 160, 115], x, y) || is_in([98, 296, 102, 299], x, y)
    };
    assert_eq!(find(LeftToRight, |x, y| if is_ink(x, y) { BLACK } else { WHITE }).unwrap(), LAYOUT);
}

#[test]
fn panels_that_bleed_off_the_page_and_a_slanted_gutter_are_found() {
    // The gutter falls from y = 100 at the left to 140 at the right, and is 6 thick.
    let page = |x: u32, y: u32| if (100 + x / 5..106 + x / 5).contains(&y) { WHITE } else { BLUE };
    assert_eq!(find(LeftToRight, page).unwrap(), [[0, 0, 200, 139], [0, 106, 200, 300]]);
}

#[test]
fn a_page_without_clear_gutters_has_no_panels() {
    let pages: [fn(u32, u32) -> bool; 5] = [
        |_, _| false,
        |_, _| true,
        |x, y| is_in([10, 10, 190, 290], x, y),
        // Lines of text, and a table.
        |x, y| x % 6 < 4 && y % 9 < 6,
        |x, y| x % 20 < 18 && y % 20 < 18,
    ];
    for is_ink in pages {
        assert_eq!(find(LeftToRight, |x, y| if is_ink(x, y) { BLACK } else { WHITE }), None);
    }
}

/// The guide is not a list of the drawn panels. It has page 5's second and third as one, and cuts page 6's last in two
/// where there is no gutter. It also starts each page 3% too low, which page 3's flat first panel can't bear.
/// The counts of drawn panels are model-labelled.
#[test]
fn the_panels_of_a_real_episode_are_found() {
    const DRAWN: [usize; 8] = [4, 5, 4, 4, 5, 4, 3, 0];
    const NOT_AS_DRAWN: [(usize, usize); 4] = [(3, 1), (5, 2), (6, 4), (6, 5)];
    let Some(folder) = macf_tests::third_party("comics/peppercarrot-ep17-guided") else { return };
    let guide: Value = serde_json::from_slice(&std::fs::read(folder.join("guided.json")).unwrap()).unwrap();
    let (mut missed, mut covered) = (Vec::new(), 0);
    for page in 1..=8 {
        let picture = image::open(folder.join(format!("page{page}.jpg"))).unwrap().into_rgba8();
        let (width, height) = picture.dimensions();
        let found = find_panels(&Bitmap { width, height, pixels: picture.into_raw() }, LeftToRight).unwrap_or_default();
        assert_eq!(found.len(), DRAWN[page - 1], "page {page}: {found:?}");
        let prefix = format!("page{page}.jpg#xywh=percent:");
        let listed = guide["guided"]
            .as_array()
            .unwrap()
            .iter()
            .filter_map(|item| item["imgref"].as_str()?.strip_prefix(&prefix));
        for (index, numbers) in listed.enumerate() {
            let n: Vec<f32> = numbers.split(',').map(|number| number.parse().unwrap()).collect();
            let unit = Vec2::new(width as f32, height as f32) / 100.0;
            let theirs = Rect::new(Vec2::new(n[0], n[1]) * unit, Vec2::new(n[2], n[3]) * unit);
            let area = |rect: Rect| if rect.is_empty() { 0.0 } else { rect.size().element_product() };
            let shared = |ours: &Rect| area(ours.intersection(theirs));
            covered += usize::from(found.iter().any(|ours| shared(ours) >= 0.8 * area(theirs)));
            let overlap =
                found.iter().map(|ours| shared(ours) / (area(*ours) + area(theirs) - shared(ours))).fold(0.0, f32::max);
            println!("page {page}, panel {}: {overlap:.2}", index + 1);
            missed.extend((overlap < 0.8).then_some((page, index + 1)));
        }
    }
    assert_eq!(missed, NOT_AS_DRAWN);
    assert_eq!(covered, 28, "of 29, all but the one that spans two panels");
}
