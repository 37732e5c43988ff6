use std::io::{self, Write};
use std::path::Path;

use anyhow::{Context, Result};
use macf_project::{DOCUMENT, NewFolder};

use crate::args::New;
use crate::terminal::plain;

const TEMPLATE: [(&str, &[u8]); 6] = [
    ("art/bell.svg", include_bytes!("../../template/art/bell.svg")),
    ("art/hills.svg", include_bytes!("../../template/art/hills.svg")),
    ("art/star.svg", include_bytes!("../../template/art/star.svg")),
    ("sound/ding.ogg", include_bytes!("../../template/sound/ding.ogg")),
    ("comic.schema.json", include_bytes!("../../template/comic.schema.json")),
    (DOCUMENT, include_bytes!("../../template/comic.json")),
];

pub fn run(args: &New) -> Result<()> {
    create(&args.dir).with_context(|| args.dir.display().to_string())?;
    let (dir, document) = (for_shell(&args.dir), plain(args.dir.join(DOCUMENT).display()));
    Ok(writeln!(
        io::stdout(),
        "Made a project. Play it, tap the bell, and edit {document} while it plays:\n    macf play {dir}\n\
         Then make one file of it:\n    macf pack {dir} -o comic.macf"
    )?)
}

fn create(folder: &Path) -> io::Result<()> {
    let draft = NewFolder::begin(folder)?;
    for (name, bytes) in TEMPLATE {
        draft.save(name, bytes)?;
    }
    draft.finish()
}

/// The path as one word of a command that can be pasted.
fn for_shell(path: &Path) -> String {
    let text = plain(path.display());
    let text = if text.starts_with('-') { format!("./{text}") } else { text };
    if text.chars().all(|c| c.is_alphanumeric() || "-_./:".contains(c)) {
        text
    } else if cfg!(windows) {
        format!("\"{text}\"")
    } else {
        format!("'{}'", text.replace('\'', r"'\''"))
    }
}
