//! The names of files: their order, and which are junk.

/// What file managers and archivers leave behind.
pub(crate) fn is_junk_file(path: &str) -> bool {
    const JUNK: [&str; 5] = ["__MACOSX", "Thumbs.db", "ehthumbs.db", "desktop.ini", "@eaDir"];
    path.split('/').any(|part| part.starts_with('.') || JUNK.iter().any(|name| part.eq_ignore_ascii_case(name)))
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum SortToken {
    /// How many digits it has, and those.
    Number(usize, String),
    Letter(char),
}

/// Sorts 2 before 10, and a folder's own files before its folders.
pub(crate) fn natural_order(path: &str) -> impl Ord + use<> {
    let (folders, file) = path.rsplit_once('/').unwrap_or(("", path));
    let stem = file.rsplit_once('.').map_or(file, |(stem, _)| stem);
    let folders = folders.split('/').filter(|folder| !folder.is_empty()).map(|folder| (true, sort_tokens(folder)));
    (folders.chain([(false, sort_tokens(stem))]).collect::<Vec<_>>(), path.to_owned())
}

fn sort_tokens(name: &str) -> Vec<SortToken> {
    let narrow =
        |wide: char| if ('０'..='９').contains(&wide) { char::from((wide as u32 - 0xfee0) as u8) } else { wide };
    let characters: Vec<char> = name.to_lowercase().chars().map(narrow).collect();
    let runs = characters.chunk_by(|a, b| a.is_ascii_digit() && b.is_ascii_digit());
    let token = |run: &[char]| {
        if !run[0].is_ascii_digit() {
            return SortToken::Letter(run[0]);
        }
        let digits: String = run.iter().skip_while(|digit| **digit == '0').collect();
        SortToken::Number(digits.len(), digits)
    };
    runs.map(token).collect()
}
