use std::fs;
use std::io::{self, Write};
use std::path::Path;

use anyhow::{Context, Result};
use macf_project::DOCUMENT;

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
    let is_there = match fs::read_dir(folder).map(|mut entries| entries.next().is_none()) {
        Ok(true) => true,
        Ok(false) => return Err(io::Error::other("the folder is not empty; choose a new one")),
        Err(error) if error.kind() == io::ErrorKind::NotFound => false,
        Err(error) => return Err(error),
    };
    let folder = std::path::absolute(folder)?;
    let parent = folder.parent().filter(|_| !is_there).unwrap_or(&folder);
    fs::create_dir_all(parent)?;
    let temporary = tempfile::Builder::new().prefix(".macf-").tempdir_in(parent)?;
    // The temporary folder itself is private, which the result shouldn't be.
    let draft = temporary.path().join("project");
    for (name, bytes) in TEMPLATE {
        let path = draft.join(name);
        fs::create_dir_all(path.parent().unwrap_or(&draft))?;
        fs::write(path, bytes)?;
    }
    // A folder that exists may be someone's working directory, so it is filled and not replaced.
    if is_there { move_all(&draft, &folder) } else { fs::rename(&draft, &folder) }
}

/// Moves everything in one folder to another, or else takes back what it had moved.
fn move_all(from: &Path, to: &Path) -> io::Result<()> {
    let names = fs::read_dir(from)?.map(|entry| Ok(entry?.file_name())).collect::<io::Result<Vec<_>>>()?;
    for (moved, name) in names.iter().enumerate() {
        if let Err(error) = fs::rename(from.join(name), to.join(name)) {
            names[..moved].iter().for_each(|name| _ = fs::rename(to.join(name), from.join(name)));
            return Err(error);
        }
    }
    Ok(())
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
