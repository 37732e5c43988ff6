//! Packages, scene files and depth maps through the command.

use macf_tests::{png, root};

use crate::support::{TempFolder, picture, try_import};

#[test]
fn unpack_restores_the_files_of_a_package_and_of_a_scene() {
    let seeds = root().join("tests/fuzz/scene3d");
    let package = ["model.json", "mesh-0.s3d", "skeleton-1.anm", "animation-0.bones", "blink.gif"];
    for files in [&package[..], &["every-node.wrl", "animation-0.bones", "blink.gif"]] {
        let folder = TempFolder::with(&[]);
        assert_eq!(folder.macf(&["import", seeds.join(files[0]).to_str().unwrap(), "-o", "a.macf"]).0, Some(0));
        assert_eq!(folder.macf(&["unpack", "a.macf", "-o", "out"]).0, Some(0));
        for name in files {
            assert_eq!(std::fs::read(folder.path("out").join(name)).unwrap(), std::fs::read(seeds.join(name)).unwrap());
        }
        assert_eq!(folder.macf(&["pack", "out", "-o", "b.macf"]).0, Some(0));
        assert_eq!(std::fs::read(folder.path("a.macf")).unwrap(), std::fs::read(folder.path("b.macf")).unwrap());
    }
}

#[test]
fn a_link_keeps_its_path_where_no_file_may_have_it_and_never_leaves_the_folder() {
    let scene = |url: &str| {
        format!("Shape {{ appearance Appearance {{ texture ImageTexture {{ url {url:?} }} }} geometry Box {{}} }}")
    };
    let folder =
        TempFolder::with(&[("in/.red.png", png(1, 1, |_, _| [255, 0, 0, 255])), ("out.png", png(1, 1, |_, _| [0; 4]))]);
    let image = picture(&mut try_import(&folder.write("in/a.bt", scene(".red.png")), |_| {}).unwrap().player());
    assert_eq!(image.pixels.as_chunks::<4>().0[360 * 960 + 480], [255, 0, 0, 255]);
    let error = try_import(&folder.write("in/a.bt", scene("../out.png")), |_| {}).err().unwrap();
    assert!(error.contains("outside the source"), "{error}");
}

#[test]
fn what_is_near_moves_against_what_is_far() {
    let is_near = |y: u32| y >= 40;
    let colours = png(120, 80, |x, _| if (58..62).contains(&x) { [255, 0, 0, 255] } else { [0, 0, 0, 255] });
    let map = png(120, 80, |_, y| if is_near(y) { [255; 4] } else { [40, 40, 40, 255] });
    let folder = TempFolder::with(&[("a.png", colours), ("map.png", map), ("wide.png", png(9, 1, |_, _| [255; 4]))]);
    let mut player = try_import(&folder.path("a.png"), |it| it.depth = Some(folder.path("map.png"))).unwrap().player();
    let mut stripes_at = |time: f64| {
        player.seek(time);
        let image = picture(&mut player);
        let red = |x: usize, y: usize| f32::from(image.pixels[(y * 120 + x) * 4]);
        [20, 60].map(|y| {
            (0..120).map(|x| red(x, y) * (x as f32 + 0.5)).sum::<f32>() / (0..120).map(|x| red(x, y)).sum::<f32>()
        })
    };
    assert!(stripes_at(0.0).iter().all(|middle| (middle - 60.0).abs() < 0.1));
    // The camera has orbited 4 degrees to the right, around the near half or the far one.
    let [far, near] = stripes_at(2.0);
    assert!(far - near > 4.0, "{far}, {near}");

    let (status, error) = folder.macf(&["import", "a.png", "--depth", "wide.png", "-o", "a.macf"]);
    assert!(status == Some(1) && error.contains("it is 9 x 1, and the picture is 120 x 80"), "{error}");
}
