//! The snippets of the phone guides stand in the sample apps, where they are compiled or parsed.

use std::fs;
use std::path::Path;

use macf_tests::root;

fn without_indent(text: &str) -> String {
    text.lines().map(str::trim).collect::<Vec<_>>().join("\n")
}

fn texts_under(folder: &Path) -> String {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths
        .map(|path| if path.is_dir() { texts_under(&path) } else { fs::read_to_string(path).unwrap_or_default() })
        .collect()
}

fn assert_snippets_stand_in(guide: &str, folder: &str) {
    let (guide, sources) =
        (fs::read_to_string(root().join(guide)).unwrap(), without_indent(&texts_under(&root().join(folder))));
    let snippets: Vec<&str> =
        guide.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap().1).collect();
    assert!(snippets.len() > 3);
    for snippet in snippets {
        assert!(sources.contains(&without_indent(snippet)), "{folder} lacks:\n{snippet}");
    }
}

#[test]
fn the_android_guide_shows_code_of_the_sample() {
    assert_snippets_stand_in("docs/android.md", "android/sample/src/main");
}

#[test]
fn the_ios_guide_shows_code_of_the_sample() {
    assert_snippets_stand_in("docs/ios.md", "ios/Sample");
}
