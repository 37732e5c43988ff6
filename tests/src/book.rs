//! A generated comic of any length. Each page is a movie with a photograph and a sliding badge.

use std::path::Path;

use image::RgbImage;
use image::codecs::jpeg::JpegEncoder;
use serde_json::{Value, json};

/// How long each page lasts.
pub const PAGE_SECONDS: f64 = 2.0;
/// With pages of this size, a hundred make about 50 MB.
pub const FULL_PAGE: [u32; 2] = [1024, 1536];
/// Encoding is slow, so the photographs repeat. Each page still has a resource of its own.
const PHOTOGRAPHS: usize = 4;

/// A comic that can be changed before it is packed.
pub struct Book {
    /// Its `comic.json`. The movies are `page-1` and so on.
    pub document: Value,
    pages: usize,
    size: [u32; 2],
}

impl Book {
    /// A comic with that many pages of that size.
    pub fn new(pages: usize, size @ [width, height]: [u32; 2]) -> Self {
        let asset = |path: String| json!({"id": path, "type": "picture", "fileId": path});
        let assets: Vec<Value> = (1..=pages).flat_map(Self::resources).map(asset).collect();
        let movie = |page: usize| {
            let [photograph, badge] = Self::resources(page);
            let slide = json!([{"time": 0, "value": 8, "curve": []}, {"time": 1, "value": width - 8}]);
            json!({
                "id": format!("page-{page}"), "totaltime": PAGE_SECONDS, "width": width, "height": height,
                "movieClips": [
                    {"id": "art", "objects": [{"assetId": photograph, "pivotX": 0, "pivotY": 0}]},
                    {"id": "badge", "y": 8, "tracks": {"x": slide}, "objects": [{"assetId": badge}]},
                ],
            })
        };
        let movies: Vec<Value> = (1..=pages).map(movie).collect();
        let head = json!({
            "name": "Generated", "volumeCount": "1", "volume": "1", "keyword": ["test"], "language": "English",
            "description": "Pages of noise", "author": ["macf"], "date": "2026-01-01", "producer": ["macf"],
            "produceDate": "2026-01-01", "publisher": ["macf"], "publishDate": "2026-01-01", "copyright": "none",
        });
        Self { document: json!({"head": head, "assets": assets, "movies": movies}), pages, size }
    }

    /// The ids of a page's photograph and badge, as assets and as resources. Pages count from 1.
    pub fn resources(page: usize) -> [String; 2] {
        [format!("art/{page}.jpg"), format!("badge/{page}.png")]
    }

    /// The colour of a page's badge, whose middle starts at 8, 8.
    pub fn badge_colour(page: usize) -> [u8; 4] {
        [(page * 37) as u8, (page / 256 * 60) as u8, 200, 255]
    }

    /// Writes the project folder, with more files if the document has been given more assets.
    pub fn write_project(&self, folder: &Path, more: &[(&str, Vec<u8>)]) {
        crate::write_project(folder, &self.document, more);
        let photographs: Vec<Vec<u8>> = (0..PHOTOGRAPHS.min(self.pages)).map(|n| photograph(self.size, n)).collect();
        for page in 1..=self.pages {
            let badge = crate::png(16, 16, |_, _| Self::badge_colour(page));
            for (path, bytes) in Self::resources(page).iter().zip([&photographs[(page - 1) % PHOTOGRAPHS], &badge]) {
                let path = folder.join(path);
                std::fs::create_dir_all(path.parent().expect("it has a folder")).expect("the folder can be made");
                std::fs::write(path, bytes).expect("the file can be written");
            }
        }
    }

    /// The packed comic.
    pub fn pack(&self, layout: macf_format::Layout, more: &[(&str, Vec<u8>)]) -> Vec<u8> {
        let folder = tempfile::tempdir().expect("there is a temporary folder");
        self.write_project(folder.path(), more);
        crate::pack_folder(folder.path(), layout)
    }
}

/// A well-mixed number for each number.
pub fn scramble(number: u64) -> u64 {
    let mixed = (number ^ (number >> 31)).wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (mixed ^ (mixed >> 29)).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 16
}

/// A gradient with grain, which compresses about as well as a scanned page.
fn photograph([width, height]: [u32; 2], seed: usize) -> Vec<u8> {
    const GRAIN: u64 = 46;
    let image = RgbImage::from_fn(width, height, |x, y| {
        let grain = (scramble((seed as u64) << 40 | u64::from(y * width + x)) % GRAIN) as u32;
        image::Rgb([x * 200 / width, y * 200 / height, seed as u32 * 60].map(|value| (value + grain) as u8))
    });
    let mut bytes = Vec::new();
    JpegEncoder::new_with_quality(&mut bytes, 75).encode_image(&image).expect("a JPEG can be written to memory");
    bytes
}
