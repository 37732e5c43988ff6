//! Prints the public API of `macf`, one item a line, from a folder with rustdoc's JSON for it and for our other crates.
//!
//! That JSON doesn't expand a re-export from another crate. So each other crate is listed too, as if it were `macf` and
//! had only the re-exported items. A type then has the same lines wherever it is defined.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::path::{Path, PathBuf};
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use serde_json::{Value, json};

const FORMAT_VERSION: u64 = 57;
/// Stands for any type of ours that `macf` doesn't export, whose name and place aren't promised.
const INTERNAL: &str = "<internal>";
/// A program on a stable compiler can't name these.
const UNSTABLE_TRAITS: [&str; 3] = ["::Freeze for", "::UnsafeUnpin for", "::StructuralPartialEq for"];

/// The name that `macf` gives an item, by the path of its definition.
type Exports = BTreeMap<Vec<String>, String>;

fn main() -> Result<()> {
    let folder = PathBuf::from(env::args_os().nth(1).context("usage: macf-public-api FOLDER")?);
    let mut macf = read(&folder, "macf")?;
    let exports = take_reexports(&mut macf)?;
    let mut lines = list(macf, &exports, &folder)?;
    for name in exports.keys().map(|path| &path[0]).collect::<BTreeSet<_>>() {
        let mut other = read(&folder, name)?;
        keep_only_exports(&mut other, name, &exports)?;
        lines.extend(list(other, &exports, &folder)?);
    }
    lines.sort_by_cached_key(|line| (subject(line), line.clone()));
    lines.dedup();
    println!("{}", lines.join("\n"));
    Ok(())
}

fn read(folder: &Path, name: &str) -> Result<Value> {
    let path = folder.join(format!("{name}.json"));
    let json: Value = serde_json::from_slice(&fs::read(&path).with_context(|| path.display().to_string())?)?;
    let version = &json["format_version"];
    ensure!(
        *version == FORMAT_VERSION,
        "rustdoc wrote its JSON in format {version}, but public-api reads {FORMAT_VERSION}; see xtask/public-api/Cargo.toml"
    );
    Ok(json)
}

fn path_of(summary: &Value) -> Vec<String> {
    serde_json::from_value(summary["path"].clone()).unwrap_or_default()
}

fn is_ours(path: &[String]) -> bool {
    path.first().is_some_and(|name| name.starts_with("macf_"))
}

fn root_module(json: &mut Value) -> &mut Value {
    let root = json["root"].to_string();
    &mut json["index"][root]
}

/// Removes the re-exports of our other crates from the root module, and returns them.
fn take_reexports(macf: &mut Value) -> Result<Exports> {
    let ids: Vec<u64> = serde_json::from_value(root_module(macf)["inner"]["module"]["items"].take())?;
    let (mut exports, mut others) = (Exports::new(), Vec::new());
    for id in ids {
        let import = &macf["index"][id.to_string()]["inner"]["use"];
        let summary = &macf["paths"][import["id"].to_string()];
        let path = path_of(summary);
        if is_ours(&path) {
            ensure!(summary["kind"] != "module", "re-export the items of {} one by one", path.join("::"));
            exports.insert(path, serde_json::from_value(import["name"].clone())?);
        } else {
            others.push(id);
        }
    }
    root_module(macf)["inner"]["module"]["items"] = json!(others);
    Ok(exports)
}

fn keep_only_exports(json: &mut Value, crate_name: &str, exports: &Exports) -> Result<()> {
    let mut ids = Vec::new();
    for (path, name) in exports.iter().filter(|(path, _)| path[0] == crate_name) {
        let found = json["paths"].as_object().into_iter().flatten().find(|(_, summary)| path_of(summary) == *path);
        let id = found.with_context(|| format!("rustdoc doesn't list {}", path.join("::")))?.0.clone();
        json["index"][&id]["name"] = json!(name);
        ids.push(id.parse::<u64>()?);
    }
    let root = root_module(json);
    root["name"] = json!("macf");
    root["inner"]["module"]["items"] = json!(ids);
    Ok(())
}

fn list(mut json: Value, exports: &Exports, folder: &Path) -> Result<Vec<String>> {
    for summary in json["paths"].as_object_mut().context("the JSON has no paths")?.values_mut() {
        let path = path_of(summary);
        if let Some(name) = exports.get(&path) {
            summary["path"] = json!(["macf", name]);
        } else if is_ours(&path) {
            summary["path"] = json!([INTERNAL]);
        }
    }
    let edited = folder.join("edited.json");
    fs::write(&edited, json.to_string())?;
    let api = public_api::Builder::from_rustdoc_json(edited).omit_blanket_impls(true).build()?;

    let is_impl = |id: &u32| json["index"][id.to_string()]["inner"]["impl"].is_object();
    let is_trait_impl = |id: &u32| json["index"][id.to_string()]["inner"]["impl"]["trait"].is_object();
    let is_promised_impl = |id: &u32, line: &str| {
        let is_unstable = UNSTABLE_TRAITS.iter().any(|name| line.contains(name));
        is_trait_impl(id) && !is_unstable && !line.starts_with("impl !") && !line.contains(INTERNAL)
    };
    let skipped_impls: HashSet<u32> = (api.items())
        .filter(|item| is_impl(&item.id().0) && !is_promised_impl(&item.id().0, &item.to_string()))
        .map(|item| item.id().0)
        .collect();
    let mut lines = Vec::new();
    for item in api.items().filter(|item| !skipped_impls.contains(&item.id().0)) {
        let line = item.to_string();
        // A trait decides its own methods, so of an implementation only the associated types say more.
        let is_listed = match item.parent_id().map(|parent| parent.0).filter(is_trait_impl) {
            Some(parent) => line.starts_with("pub type ") && !skipped_impls.contains(&parent),
            None => true,
        };
        if is_listed {
            // Whether a struct's one private field has a name is not part of the API.
            lines.push(line.trim_end_matches("(_)").to_owned());
        }
    }
    Ok(lines)
}

/// The item of `macf` that a line is about.
fn subject(line: &str) -> String {
    let line = line.split_once(" for ").map_or(line, |(_, implementor)| implementor);
    let name = line.split_once("macf::").map_or("", |(_, name)| name);
    name.chars().take_while(|letter| letter.is_alphanumeric() || *letter == '_').collect()
}
