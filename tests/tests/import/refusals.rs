//! The command on bad sources, and on a large one.

use macf_tests::png;

use crate::support::*;

fn page() -> Vec<u8> {
    png(40, 40, |x, y| [(x * y) as u8, x as u8, y as u8, 255])
}

/// Sets the unpacked size that the directory of an archive claims for its first entry.
fn claiming(mut archive: Vec<u8>, size: u32) -> Vec<u8> {
    let entry = archive.windows(4).position(|window| window == b"PK\x01\x02").unwrap();
    archive[entry + 24..entry + 28].copy_from_slice(&size.to_le_bytes());
    archive
}

#[test]
fn a_bad_source_gets_a_clear_message_and_leaves_nothing() {
    let good = zip(&[("1.png", page())]);
    let mut flipped = good.clone();
    flipped[100] ^= 0x55;
    let mut huge = page();
    huge[16..24].copy_from_slice(&[0, 1, 0, 0, 0, 1, 0, 0]);
    let cases = [
        (good[..good.len() - 30].to_vec(), "damaged or cut short"),
        (flipped, "\"1.png\": it is damaged"),
        (b"Rar!\x1a\x07\x01\0".to_vec(), "it is a RAR archive"),
        (claiming(good.clone(), 4_000_000_000), "archive bomb"),
        (claiming(zip(&[("1.png", vec![0; 4 << 20])]), 10), "\"1.png\": it is damaged"),
        (zip(&[("1.png", page()), ("../2.png", page())]), "\"../2.png\" points outside"),
        (zip(&[("/etc/2.png", page())]), "points outside"),
        (zip(&[("a\\..\\..\\2.png", page())]), "points outside"),
        (zip(&[("C:\\2.png", page())]), "points outside"),
        (zip(&[("1.png", page()), ("2.avif", b"\0\0\0\x1cftypavif".to_vec())]), "\"2.avif\": it is not a PNG"),
        (zip(&[("1.png", huge)]), "\"1.png\""),
        (zip(&[("read me.txt", vec![])]), "no pages"),
        (vec![], "it is empty"),
        (b"hello".to_vec(), "nothing that can be imported"),
        (b"{\"layers\": [".to_vec(), "line 1 column 12"),
        (b"{\"armature\": []}".to_vec(), "_tex.json"),
    ];
    for (source, cause) in cases {
        let folder = TempFolder::with(&[("book.cbz", source)]);
        let (code, printed) = folder.macf(&["import", "book.cbz", "-o", "out/book.macf"]);
        assert!(
            code == Some(1) && printed.starts_with("error: book.cbz: ") && printed.contains(cause),
            "{cause}: {printed}"
        );
        assert_eq!(std::fs::read_dir(folder.path("")).unwrap().count(), 1, "{cause}");
    }
}

#[test]
fn the_source_is_never_replaced_and_a_link_never_leaves_its_folder() {
    let folder = TempFolder::with(&[("secret.png", page()), ("pages/1.png", page())]);
    assert_eq!(folder.macf(&["import", "secret.png", "-o", "./secret.png"]).0, Some(2));
    assert_eq!(folder.macf(&["import", "pages", "-o", "pages/book.macf"]), (Some(0), String::new()));
    std::os::unix::fs::symlink("../secret.png", folder.path("pages/2.png")).unwrap();
    let (code, printed) = folder.macf(&["import", "pages", "-o", "book.macf"]);
    assert!(code == Some(1) && printed.contains("\"2.png\" is a link that points outside"), "{printed}");
}

#[test]
fn five_hundred_pages_import_in_less_memory_than_half_of_them_take_and_report_their_progress() {
    // A PNG may have anything after its end, which makes a large page that is quick to make.
    let (large, folder) = ([page(), vec![7; 300_000]].concat(), TempFolder::with(&[]));
    for index in 0..500 {
        folder.write(&format!("pages/{index}.png"), &large);
    }
    let limited = "ulimit -d 65536 && exec \"$0\" import pages -o book.macf";
    let mut command = std::process::Command::new("sh");
    command.args(["-c", limited, env!("CARGO_BIN_EXE_macf-under-test")]).current_dir(folder.path(""));
    assert!(command.status().unwrap().success());
    let player = macf::Player::open(folder.path("book.macf"), macf::Options::default()).unwrap();
    assert_eq!(player.info().unwrap().movies.len(), 500);

    let (small, mut steps) = (TempFolder::with(&[("1.png", page()), ("2.png", page())]), Vec::new());
    macf_import::import(&small.path(""), &Default::default(), &mut |done, total| steps.push((done, total))).unwrap();
    assert_eq!(steps, [(1, 4), (2, 4), (3, 4), (4, 4)]);
}
