//! Links from an SVG, a 3D scene or an atlas to other files. The escapes are those of Python's `urllib.parse.quote`.

use std::sync::Arc;
use std::time::Duration;

use macf::{Backend, EventKind};
use macf_format::{Archive, Layout, Limits, Source};
use macf_project::{PackOptions, Project};
use macf_tests::{archive, gpu, png, write_project};
use serde_json::{Value, json};

const RED: [u8; 4] = [255, 0, 0, 255];
const BLUE: [u8; 4] = [0, 0, 255, 255];
/// Each link, and the file that it names.
const ENCODED: [(&str, &str); 5] = [
    ("caf%C3%A9.png", "café.png"),
    ("%E7%B5%B5/%E7%8C%AB%201.png", "絵/猫 1.png"),
    ("caf%c3%a9.png", "café.png"),
    ("100%25%23.png", "100%#.png"),
    ("art%2Fcat.png", "art/cat.png"),
];
/// The first release decoded only `%20`, and comics rely on that.
const LITERAL: [(&str, &str); 4] = [
    ("caf%C3%A9.png", "caf%C3%A9.png"),
    ("caf%C3%A9%201.png", "caf%C3%A9 1.png"),
    ("%C3.png", "%C3.png"),
    ("100%.png", "100%.png"),
];

/// The main file of an asset that is filled by the picture at `link`.
struct Linking {
    name: &'static str,
    kind: &'static str,
    text: String,
}

fn svg(link: &str) -> Linking {
    let image = format!(r#"<image href="{link}" width="16" height="16"/>"#);
    let text = format!(r#"<svg xmlns="http://www.w3.org/2000/svg" width="16" height="16">{image}</svg>"#);
    Linking { name: "page.svg", kind: "picture", text }
}

fn scene(link: &str) -> Linking {
    let appearance = format!(r#"appearance Appearance {{ texture ImageTexture {{ url "{link}" }} }}"#);
    let text = format!("#VRML V2.0 utf8\nShape {{ geometry Box {{}} {appearance} }}");
    Linking { name: "box.wrl", kind: "scene", text }
}

fn atlas(link: &str) -> Linking {
    let frames = json!({"part": {"frame": {"x": 0, "y": 0, "w": 16, "h": 16}}});
    Linking {
        name: "atlas.json",
        kind: "texture",
        text: json!({"frames": frames, "meta": {"image": link}}).to_string(),
    }
}

fn document(main: &Linking) -> Value {
    let asset = json!({"id": "a", "type": main.kind, "fileId": main.name, "width": 16, "height": 16});
    let clip = json!({"id": "c", "objects": [{"assetId": "a", "name": "part", "x": 8, "y": 8}]});
    json!({"assets": [asset], "movies": [{"id": "m", "totaltime": 1, "width": 16, "height": 16, "movieClips": [clip]}]})
}

/// Packs a project with these pictures, which may lie beside its folder. Returns the comic and the warnings.
fn pack(main: &Linking, pictures: &[(&str, [u8; 4])], options: PackOptions) -> (Vec<u8>, Vec<String>) {
    let parent = tempfile::tempdir().unwrap();
    let folder = parent.path().join("project");
    let mut files = vec![(main.name, main.text.clone().into_bytes())];
    files.extend(pictures.iter().map(|(path, colour)| (*path, png(16, 16, |_, _| *colour))));
    write_project(&folder, &document(main), &files);
    let project = Project::open(&folder, &options, &mut |_, _| {}).unwrap();
    let mut comic = Vec::new();
    project.write(Layout::Stream, &mut comic, &mut |_, _| {}).unwrap();
    (comic, project.warnings.iter().map(ToString::to_string).collect())
}

fn paths(comic: &[u8]) -> Vec<String> {
    archive(comic).read_all().unwrap().document.files.into_iter().map(|file| file.path).collect()
}

/// The pixel in the middle of the stage, of a comic that `validate` and the player find nothing wrong with.
#[track_caller]
fn middle_pixel(comic: &[u8]) -> [u8; 4] {
    assert_eq!(macf_project::validate(&archive(comic), &Limits::default(), &mut |_, _| {}).unwrap(), []);
    let mut player = macf_tests::player(comic);
    player.advance(Duration::ZERO).unwrap();
    let image = player.snapshot(&gpu(Backend::Vulkan), 16, 16).unwrap();
    for event in player.take_events() {
        assert!(!matches!(event.kind, EventKind::Warning(_) | EventKind::ResourceFailed { .. }), "{event:?}");
    }
    image.pixels.as_chunks().0[8 * 16 + 8]
}

#[track_caller]
fn assert_links_are_followed(main: fn(&str) -> Linking, cases: &[(&str, &str)], options: PackOptions) {
    for (link, file) in cases {
        let (comic, warnings) = pack(&main(link), &[(file, RED)], options);
        assert_eq!(warnings, [""; 0], "{link}");
        assert_eq!(middle_pixel(&comic), RED, "{link}");
    }
}

#[test]
fn an_svg_finds_a_picture_by_its_encoded_name() {
    assert_links_are_followed(svg, &ENCODED, PackOptions::default());
}

#[test]
fn an_svg_that_is_rasterised_finds_a_picture_by_its_encoded_name() {
    assert_links_are_followed(svg, &ENCODED, PackOptions { svg_scale: Some(1.0), ..PackOptions::default() });
}

#[test]
fn a_scene_finds_a_texture_by_its_encoded_name() {
    assert_links_are_followed(scene, &ENCODED, PackOptions::default());
}

#[test]
fn an_atlas_finds_its_picture_by_its_encoded_name() {
    assert_links_are_followed(atlas, &ENCODED, PackOptions::default());
}

#[test]
fn an_imported_scene_brings_a_texture_with_an_encoded_name() {
    for (link, file) in ENCODED.into_iter().chain(LITERAL) {
        let (folder, main) = (tempfile::tempdir().unwrap(), scene(link));
        let files = [(main.name, main.text.into_bytes()), (file, png(16, 16, |_, _| RED))];
        write_project(folder.path(), &Value::Null, &files);
        let imported =
            macf_import::import(&folder.path().join(main.name), &Default::default(), &mut |_, _| {}).unwrap();
        assert_eq!(imported.warnings, [""; 0], "{link}");
        let mut comic = Vec::new();
        imported.write(Layout::Stream, &mut comic, &mut |_, _| {}).unwrap();
        assert_eq!(middle_pixel(&comic), RED, "{link}");
    }
}

#[test]
fn a_percent_sign_in_a_file_name_still_stands_for_itself() {
    for main in [svg, scene, atlas] {
        assert_links_are_followed(main, &LITERAL, PackOptions::default());
        let pictures = [("caf%C3%A9.png", RED), ("café.png", BLUE)];
        assert_eq!(middle_pixel(&pack(&main("caf%C3%A9.png"), &pictures, PackOptions::default()).0), RED);
    }
}

#[test]
fn no_encoded_link_leads_out_of_the_project() {
    for link in ["%2E%2E/beside.png", "..%2Fbeside.png", "%2e%2e%5Cbeside.png", "art%2F..%2F..%2Fbeside.png"] {
        for main in [svg(link), scene(link)] {
            let (comic, warnings) = pack(&main, &[("../beside.png", RED)], PackOptions::default());
            assert_eq!(paths(&comic), [main.name], "{link}");
            assert!(matches!(&warnings[..], [warning] if warning.contains(link)), "{warnings:?}");
        }
    }
}

/// A download that lacks its last byte.
struct Unfinished(Vec<u8>);

impl Source for Unfinished {
    fn size(&self) -> Option<u64> {
        self.0.size()
    }

    fn available(&self, offset: u64) -> u64 {
        self.0.available(offset).saturating_sub(1)
    }

    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> std::io::Result<()> {
        self.0.read_at(offset, buffer)
    }
}

#[test]
fn a_link_is_resolved_without_waiting_for_the_whole_download() {
    for (link, file) in ENCODED.into_iter().chain(LITERAL) {
        let (comic, _) = pack(&svg(link), &[(file, RED)], PackOptions::default());
        let archive = Archive::new(Arc::new(Unfinished(comic)), Limits::default());
        let paths = macf_picture::resolve_link("page.svg", link).unwrap();
        assert_eq!(archive.resource_id(&paths), Ok(Some(file.to_owned())));
    }
}
