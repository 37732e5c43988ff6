//! `macf pack` of a project whose texture names an atlas.

use macf_format::{Attribute, Layout};
use macf_project::{PackOptions, Project};
use macf_tests::{archive, pack, write_project};
use serde_json::{Value, json};

use super::{STARLING, assert_shows, bad_atlases, changed, document, folder, forms, sheet, tiny_parts};

fn project(texture: Value, objects: Value, scale: f64) -> Value {
    let clips = json!([{"id": "c", "objects": objects}]);
    let (width, height) = (24.0 / scale, 12.0 / scale);
    let movie = json!({"id": "m", "width": width, "height": height, "background": "#808080", "movieClips": clips});
    json!({"assets": [texture], "movies": [movie]})
}

fn hero() -> Value {
    json!({"id": "hero", "type": "texture", "fileId": "in/atlas"})
}

fn packed(atlas: &str, document: &Value) -> Vec<u8> {
    let folder = folder(atlas);
    write_project(folder.0.path(), document, &[]);
    macf_tests::pack_folder(folder.0.path(), Layout::Stream)
}

#[test]
fn trimmed_and_rotated_parts_are_packed_from_every_form() {
    let parts = tiny_parts();
    for (atlas, scale) in forms() {
        let object = |name: &str, x: f64| json!({"assetId": "hero", "name": name, "x": x / scale, "y": 5.0 / scale});
        let comic = packed(&atlas, &project(hero(), json!([object("a1", 6.0), object("a2", 16.0)]), scale));
        let shown = [(&parts["a1"], [2, 2]), (&parts["a2"], [12, 2])];
        assert_shows(&mut macf_tests::player(&comic), scale, &shown, &atlas);
    }
}

#[test]
fn what_a_project_states_overrides_the_atlas() {
    let mut texture = hero();
    texture["width"] = 16.into();
    texture["subTexture"] = json!([{"name": "a1", "X": 1, "Y": 1, "width": 3, "height": 3}]);
    let objects = json!([{"assetId": "hero", "name": "a2", "pivotY": 7}]);
    let atlas = changed("/frames/a2", "anchor", json!({"x": 0.25, "y": 1}));
    let comic = document(&packed(&atlas, &project(texture, objects, 1.0)));
    let parts: Vec<_> = comic.assets[0].sub_textures.iter().map(|it| (&*it.name, it.x, it.frame_size())).collect();
    assert_eq!(parts, [("a1", 1.0, [3.0, 3.0]), ("a2", 10.0, [16.0, 12.0])]);
    assert_eq!(comic.assets[0].attributes.size(), Some([16.0, 12.0]));
    let object = &comic.movies[0].clips[0].objects[0].attributes;
    assert_eq!([Attribute::PivotX, Attribute::PivotY].map(|pivot| object.get(pivot)), [Some(4.0), Some(7.0)]);
    assert_eq!(comic.files.iter().map(|file| &*file.path).collect::<Vec<_>>(), ["in/art/sheet.png"]);
}

#[test]
fn an_atlas_among_alternatives_stays_a_plain_file() {
    let parts = json!([{"name": "own", "X": 0, "Y": 0, "width": 1, "height": 1}]);
    let texture = json!({"id": "hero", "type": "texture", "fileId": ["a.xml", "a.png"], "subTexture": parts});
    let comic = pack(&project(texture, json!([]), 1.0), &[("a.xml", STARLING.into()), ("a.png", sheet())]);
    assert_eq!(document(&comic).assets[0].sub_textures.len(), 1);
    assert_eq!(archive(comic).payload(0).unwrap().bytes[..], *STARLING.as_bytes());
}

#[test]
fn a_bad_atlas_gets_one_clear_error() {
    for (atlas, words) in bad_atlases() {
        let folder = folder(&atlas);
        write_project(folder.0.path(), &project(hero(), json!([{"assetId": "hero", "name": "a1"}]), 1.0), &[]);
        let opened = Project::open(folder.0.path(), &PackOptions::default(), &mut |_, _| {});
        let Err(macf_project::Error::Problems(mut problems)) = opened else { panic!("{words}") };
        problems.retain(|problem| problem.is_error());
        assert!(problems.len() == 1 && problems[0].message.contains(words), "{problems:?}");
        assert_eq!(problems[0].path, "$.assets[0].fileId");
    }
}
