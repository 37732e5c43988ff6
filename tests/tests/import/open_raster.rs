//! OpenRaster pictures.

use std::io::Read;

use macf_tests::png;

use crate::support::*;

/// The smallest part of a picture that has all that shows, and its size. Krita cut two of the merged images likewise.
fn trimmed(pixels: &[u8], width: u32) -> (Vec<u8>, [usize; 2]) {
    let (pixels, width) = (pixels.as_chunks::<4>().0, width as usize);
    let shown = || (0..pixels.len()).filter(|index| pixels[*index][3] > 0);
    let columns =
        shown().map(|index| index % width).min().unwrap()..shown().map(|index| index % width).max().unwrap() + 1;
    let rows = shown().next().unwrap() / width..shown().next_back().unwrap() / width + 1;
    let size = [columns.len(), rows.len()];
    (rows.flat_map(|y| pixels[y * width..][columns.clone()].concat()).collect(), size)
}

#[test]
fn each_real_file_renders_like_its_own_merged_image() {
    let Some(folder) = macf_tests::third_party("comics/layered-ora") else { return };
    for name in ["carrot-jump.ora", "carrot-run.ora", "potion.ora"] {
        let (mut archive, mut merged) =
            (zip::ZipArchive::new(std::fs::File::open(folder.join(name)).unwrap()).unwrap(), Vec::new());
        archive.by_name("mergedimage.png").unwrap().read_to_end(&mut merged).unwrap();
        let comic = import(&folder.join(name));
        let (ours, width) = (picture(&mut comic.player()), image::load_from_memory(&merged).unwrap().width());
        let ((ours, size), theirs) = (trimmed(&ours.pixels, ours.width), trimmed(&premultiplied(&merged), width));
        assert_eq!(size, theirs.1, "{name}");
        let difference = largest_difference(&ours, &theirs.0);
        println!("{name}: {difference}");
        // Each layer is rounded to 8 bits as it is drawn, by both programs.
        assert!(difference <= 3 && comic.warnings.is_empty(), "{name} is off by {difference}");
    }
}

/// A canvas of 3 x 1, with `grey` across it and the single pixel `red`.
fn of(version: &str, stack: &str) -> Result<Imported, String> {
    let xml = format!("<image version='{version}' w='3' h='1'><stack>{stack}</stack></image>");
    let (grey, red) = (png(3, 1, |_, _| [100, 100, 100, 255]), png(1, 1, |_, _| [255, 0, 0, 255]));
    let archive = zip(&[("stack.xml", xml.into_bytes()), ("grey", grey), ("data/red.png", red)]);
    try_import(&TempFolder::with(&[("a.ora", archive)]).path("a.ora"), |_| {})
}

#[test]
fn offsets_opacity_blends_and_groups_are_kept() {
    const GREY: [u8; 4] = [100, 100, 100, 255];
    const RED: [u8; 4] = [255, 0, 0, 255];
    let red = |more: &str| format!("<layer src='data/red.png' x='1' {more}/>");
    let multiply = red("composite-op='svg:multiply'");
    let cases = [
        ("0.0.6", red(""), [GREY, RED, GREY]),
        ("0.0.6", red("visibility='hidden'"), [GREY; 3]),
        ("0.0.6", red("opacity='0.2'"), [GREY, [131, 80, 80, 255], GREY]),
        ("0.0.6", multiply.clone(), [GREY, [100, 0, 0, 255], GREY]),
        ("0.0.6", red("composite-op='svg:dst-out'"), [GREY, [0; 4], GREY]),
        ("0.0.6", red("composite-op='svg:dst-in'"), [[0; 4], GREY, [0; 4]]),
        // A group is isolated unless it says otherwise, and its opacity counts once for all of it.
        ("0.0.6", format!("<stack>{multiply}</stack>"), [GREY, RED, GREY]),
        ("0.0.6", format!("<stack isolation='auto'>{multiply}</stack>"), [GREY, [100, 0, 0, 255], GREY]),
        ("0.0.6", format!("<stack opacity='0.2'>{}{}</stack>", red(""), red("")), [GREY, [131, 80, 80, 255], GREY]),
        ("0.0.5", format!("<stack x='1'>{}</stack>", red("")), [GREY, GREY, RED]),
        ("0.0.6", format!("<stack x='1'>{}</stack>", red("")), [GREY, RED, GREY]),
    ];
    for (version, top, expected) in cases {
        let comic = of(version, &format!("{top}<layer src='grey'/>")).unwrap();
        let pixels = picture(&mut comic.player()).pixels;
        assert!(
            largest_difference(&pixels, expected.as_flattened()) <= 1 && comic.warnings.is_empty(),
            "{top}: {pixels:?}"
        );
    }
}

#[test]
fn layers_keep_their_names_and_unsupported_features_get_a_warning() {
    let comic = of(
        "0.0.6",
        "<layer name='arm' src='grey' composite-op='svg:hue'/><layer name='arm' src='grey'/><text name='title'/>",
    )
    .unwrap();
    assert!(
        comic.warnings[0].contains("text \"title\"") && comic.warnings[1].contains("svg:hue"),
        "{:?}",
        comic.warnings
    );
    let document = macf_tests::archive(comic.bytes).read_all().unwrap().document;
    assert_eq!(document.movies[0].clips.iter().map(|clip| clip.id.as_str()).collect::<Vec<_>>(), ["arm", "arm-2"]);

    let deep = "<stack>".repeat(200) + &"</stack>".repeat(200);
    let bad_stacks = [
        ("<layer src='../a'/>", "outside"),
        ("<layer src='b'/>", "no file \"b\""),
        ("<layer src='grey' x='NaN'/>", "no number"),
        (&deep, "64"),
    ];
    for (stack, cause) in bad_stacks {
        assert!(of("0.0.6", stack).is_err_and(|error| error.contains(cause)), "{cause}");
    }
}
