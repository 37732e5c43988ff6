//! The manual leads to what exists. The snippets of the phone guides stand in the sample apps, which are compiled or parsed.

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

#[test]
fn every_link_of_the_manual_leads_to_a_file_a_heading_or_a_test() {
    let pages = fs::read_dir(root().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let others = ["", "android", "samples", "tests"].map(|folder| root().join(folder).join("README.md"));
    for page in pages.filter(|page| page.extension().is_some_and(|ending| ending == "md")).chain(others) {
        let text = fs::read_to_string(&page).unwrap();
        for (at, _) in text.match_indices("](") {
            let (label, link) = (text[..at].rsplit('[').next().unwrap(), text[at + 2..].split(')').next().unwrap());
            let (path, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if path.is_empty() { page.clone() } else { page.with_file_name(path) };
            assert!(link.starts_with("https://") || target.exists(), "{page:?} links to {link}");
            let linked = fs::read_to_string(target).unwrap_or_default();
            let mut headings = linked.lines().filter_map(|line| line.trim_start_matches('#').strip_prefix(' '));
            let is_named =
                |heading: &str| heading.to_lowercase().replace(' ', "-").replace(['`', ',', '.'], "") == anchor;
            assert!(
                anchor.is_empty() || link.starts_with("https://") || headings.any(is_named),
                "{page:?} links to {link}"
            );
            if path.contains("tests/tests/") && label.starts_with('`') {
                assert!(linked.contains(&format!("fn {}(", label.trim_matches('`'))), "{link} lacks {label}");
            }
        }
    }
}

#[test]
fn the_conformance_table_has_every_table_of_the_standard() {
    let page = fs::read_to_string(root().join("docs/conformance.md")).unwrap();
    for table in (1..=27).map(|number| number.to_string()).chain(["I.1".into(), "II.1".into()]) {
        assert!(
            page.lines().any(|row| row.starts_with(&format!("| {table} |")) && row.contains("](../tests/")),
            "{table}"
        );
    }
}
