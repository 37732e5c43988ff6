//! The manual's links resolve. The snippets of the phone guides are in the sample apps, which are compiled or parsed.

use std::fs;
use std::path::{Path, PathBuf};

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

fn assert_snippets_are_in(guide: &str, folder: &str) {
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
    assert_snippets_are_in("docs/android.md", "android/sample/src/main");
}

#[test]
fn the_ios_guide_shows_code_of_the_sample() {
    assert_snippets_are_in("docs/ios.md", "ios/Sample");
}

/// A Markdown link, `[label](target)`.
pub struct Link<'a> {
    pub label: &'a str,
    pub target: &'a str,
}

pub fn links(text: &str) -> impl Iterator<Item = Link<'_>> {
    text.match_indices("](").map(|(at, _)| Link {
        label: text[..at].rsplit('[').next().unwrap(),
        target: text[at + 2..].split(')').next().unwrap(),
    })
}

/// The text of the `#[test]` function with that name, in a file that rustfmt has formatted.
pub fn test_source<'a>(file: &'a str, name: &str) -> Option<&'a str> {
    let start = file.find(&format!("fn {name}("))?;
    let (before, indent) = file[..start].rsplit_once('\n')?;
    let length = file[start..].find(&format!("\n{indent}}}\n"))?;
    before.ends_with("#[test]").then(|| &file[start..start + length])
}

/// Every Markdown file under a folder, except in hidden folders and those that builds make.
fn markdown_files(folder: &Path) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder).unwrap().map(Result::unwrap) {
        let name = entry.file_name().to_string_lossy().into_owned();
        if name.starts_with('.') || ["target", "build", "node_modules"].contains(&name.as_str()) {
            continue;
        }
        if entry.file_type().unwrap().is_dir() {
            files.extend(markdown_files(&entry.path()));
        } else if name.ends_with(".md") {
            files.push(entry.path());
        }
    }
    files
}

/// The text outside fenced code.
fn prose(page: &Path) -> String {
    fs::read_to_string(page).unwrap().split("```").step_by(2).collect()
}

/// The anchor that GitHub makes of each heading.
fn anchors(page: &Path) -> Vec<String> {
    let anchor = |heading: &str| {
        let text = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
        text.chars().filter(|letter| letter.is_alphanumeric() || ['-', '_'].contains(letter)).collect()
    };
    prose(page).lines().filter(|line| line.starts_with('#')).map(anchor).collect()
}

/// The relative links of a page that lead to no file, no heading, or not to the test that their label names.
fn broken_links(page: &Path) -> Vec<String> {
    let resolves = |link: &Link<'_>| {
        let (path, anchor) = link.target.split_once('#').unwrap_or((link.target, ""));
        let file = if path.is_empty() { page.to_owned() } else { page.with_file_name(path) };
        let names_a_test = path.contains("tests/") && path.ends_with(".rs") && link.label.starts_with('`');
        let has_test = || test_source(&fs::read_to_string(&file).unwrap(), link.label.trim_matches('`')).is_some();
        file.exists()
            && (anchor.is_empty() || anchors(&file).iter().any(|it| it == anchor))
            && (!names_a_test || has_test())
    };
    let text = prose(page);
    let broken = links(&text).filter(|link| !link.target.contains("://") && !resolves(link));
    broken.map(|link| format!("[{}]({})", link.label, link.target)).collect()
}

#[test]
fn every_relative_link_in_the_projects_markdown_resolves() {
    let pages = markdown_files(root());
    assert!(pages.contains(&root().join("README.md")) && pages.contains(&root().join("tests/poses/README.md")));
    let report = |page: &PathBuf| {
        let path = page.display().to_string();
        broken_links(page).into_iter().map(move |link| format!("{path}: {link}"))
    };
    assert_eq!(pages.iter().flat_map(report).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn a_link_to_a_missing_file_heading_or_test_is_noticed() {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("tests")).unwrap();
    fs::write(folder.path().join("tests/a.rs"), "\nfn helper() {\n}\n\n#[test]\nfn real() {\n}\n").unwrap();
    let good = "[a](page.md) [b](#the-bones-file) [`real`](tests/a.rs) [c](https://example.org/#x)";
    let bad = ["[d](absent.md)", "[e](page.md#comment)", "[`helper`](tests/a.rs)", "[`gone`](tests/a.rs)"];
    let page = folder.path().join("page.md");
    fs::write(&page, format!("# The `.bones` file\n{good}\n```sh\n# comment\n```\n{}\n", bad.join(" "))).unwrap();
    assert_eq!(broken_links(&page), bad);
}
