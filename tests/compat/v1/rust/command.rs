//! Each subcommand and flag but those of `play`.

use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::{Value, json};

use super::expected::{Frame, assert_json_is, json_values};
use super::server::Server;
use super::{macf, read, read_text, run};

fn check_calls(is_chosen: impl Fn(&str) -> bool) {
    let calls = read_text("calls.txt");
    let calls = calls.lines().filter(|line| !line.is_empty() && !line.starts_with('#'));
    let calls: Vec<Vec<&str>> = calls.map(|line| line.split(' ').collect()).collect();
    assert!(calls.iter().any(|words| is_chosen(words[2])));
    for words in calls.iter().filter(|words| is_chosen(words[2])) {
        eprintln!("{}", words.join(" "));
        let (status, name, scratch) = (words[0], words[1], tempfile::tempdir().unwrap());
        let mut command = macf();
        for word in &words[2..] {
            if word.starts_with("OUT") {
                command.arg(scratch.path().join(word));
            } else {
                command.arg(word);
            }
        }
        let output = command.output().unwrap();
        assert_eq!(output.status.code(), status.parse().ok(), "{}", String::from_utf8_lossy(&output.stderr));
        if name.ends_with(".png") {
            Frame::read(&scratch.path().join("OUT.png")).assert_is(&format!("command/{name}"));
        } else if name == "-" {
            assert!(output.stdout.len() + output.stderr.len() > 0, "it said nothing");
        } else {
            let printed = String::from_utf8(output.stdout).unwrap();
            let values = json_values(&printed);
            assert_json_is(&values, &format!("command/{name}"));
            assert!(!name.ends_with(".jsonl") || printed.lines().count() == values.as_array().unwrap().len());
        }
    }
}

#[test]
fn each_listed_call_of_render() {
    check_calls(|subcommand| subcommand == "render");
}

#[test]
fn each_other_listed_call() {
    check_calls(|subcommand| subcommand != "render");
}

fn info(comic: &Path) -> Value {
    json_values(&run("info --json", &[&comic]))[0].clone()
}

fn movie_ids(comic: &Path) -> Value {
    info(comic)["movies"].as_array().unwrap().iter().map(|movie| movie["id"].clone()).collect()
}

fn render(comic: &Path, flags: &str) -> Frame {
    let png = comic.with_extension("png");
    run(&format!("render {flags} -o"), &[&png, &comic]);
    Frame::read(&png)
}

#[test]
fn a_fit_may_have_a_space_in_its_name() {
    let scratch = tempfile::tempdir().unwrap();
    let png = scratch.path().join("fit.png");
    for (fit, size, expected) in [("fit width", "120x60", "width"), ("fit height", "60x160", "height")] {
        run(&format!("render stored/comics/book.macf --size {size} -o"), &[&png, &"--fit", &fit]);
        Frame::read(&png).assert_is(&format!("command/{expected}.png"));
    }
}

#[test]
fn render_writes_frames_a_gif_a_video_and_a_mix() {
    let scratch = tempfile::tempdir().unwrap();
    let write = |name: &str| {
        let output = scratch.path().join(name);
        run("render stored/comics/tour-stream.macf --time 0.5 --duration 1.5 --fps 2 -o", &[&output]);
        output
    };
    let probe = |file: &Path, entries: &str| {
        let mut ffprobe = Command::new("ffprobe");
        ffprobe.args(["-v", "error", "-count_frames", "-of", "csv=p=0", "-show_entries", entries]).arg(file);
        String::from_utf8(ffprobe.output().expect("ffprobe is installed").stdout).unwrap()
    };

    let frames = write("frames");
    assert_eq!(fs::read_dir(&frames).unwrap().count(), 3);
    Frame::read(&frames.join("frame-00000.png")).assert_is("tour/0.5.png");
    Frame::read(&frames.join("frame-00002.png")).assert_is("tour/1.5.png");
    let video = "stream=codec_name,width,height,nb_read_frames";
    assert_eq!(probe(&write("tour.gif"), video), "gif,160,90,3\n");
    assert!(probe(&write("tour.mp4"), video).starts_with("h264,160,90,3\naac,"));
    let sound = "stream=codec_name,sample_rate,channels,duration_ts";
    assert_eq!(probe(&write("tour.wav"), sound), "pcm_s16le,48000,2,72000\n");
}

#[test]
fn new_makes_a_valid_project_with_its_schema() {
    let scratch = tempfile::tempdir().unwrap();
    let project = scratch.path().join("hello");
    run("new", &[&project]);
    run("validate --strict", &[&project]);
    assert!(project.join("comic.json").is_file() && project.join("comic.schema.json").is_file());
}

#[test]
fn pack_can_rasterise_svg() {
    let scratch = tempfile::tempdir().unwrap();
    let largest_png = |name: &str, flag: &str| {
        let (comic, project) = (scratch.path().join(format!("{name}.macf")), scratch.path().join(name));
        run(&format!("pack stored/projects/new {flag} --output"), &[&comic]);
        assert_eq!(info(&comic)["layout"], "stream");
        run("unpack --output", &[&project, &comic]);
        let files = fs::read_dir(project.join("art")).unwrap().map(|file| fs::read(file.unwrap().path()).unwrap());
        files.filter(|bytes| bytes.starts_with(b"\x89PNG")).map(|png| crate::decode_picture(&png).0).max()
    };
    assert_eq!(largest_png("plain", ""), None);
    let [width, height] = largest_png("single", "--rasterise-svg").unwrap();
    assert_eq!(largest_png("double", "--rasterize-svg=2"), Some([2 * width, 2 * height]));
}

#[test]
fn unpack_returns_each_resource_and_keeps_a_damaged_one_if_asked() {
    let scratch = tempfile::tempdir().unwrap();
    let [tour, refused, kept] = ["tour", "refused", "kept"].map(|name| scratch.path().join(name));
    run("unpack stored/comics/tour-standard.macf -o", &[&tour]);
    for resource in ["art/whale.svg", "art/field.jpg", "sound/pluck.ogg", "ribbon/animation-0.bones"] {
        assert!(fs::read(tour.join(resource)).unwrap() == read(&format!("stored/projects/tour/{resource}")));
    }
    render(&tour, "--movie blends --time 0.5").assert_is("tour/2.5.png");

    let output = macf().args(["unpack", "stored/comics/damaged.macf", "-o"]).arg(&refused).output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert!(!refused.join("red.png").exists());
    run("unpack stored/comics/damaged.macf --keep-damaged -o", &[&kept]);
    assert!(fs::read(kept.join("red.png")).unwrap() == read("sources/api/red.png"));
}

#[test]
fn import_takes_each_flag() {
    let scratch = tempfile::tempdir().unwrap();
    let import = |name: &str, arguments: &str| {
        let comic = scratch.path().join(format!("{name}.macf"));
        run(&format!("import {arguments} --output"), &[&comic]);
        comic
    };

    let book = import("book", "sources/book.cbz");
    assert_eq!(movie_ids(&book), json!(["page-1", "page-2", "page-3"]));
    assert_eq!(info(&book)["direction"], "rtl");
    render(&book, "--time 0.5").assert_is("book/0.5.png");
    assert!(render(&import("panels", "sources/book.cbz --panels"), "").compare(&render(&book, "")).is_err());

    render(&import("bones", "sources/ribbon.gltf --animation wave"), "--time 0.75").assert_is("bones/0.75.png");
    let jump = import("jump", "sources/cast.xml --animation jump");
    assert_eq!(movie_ids(&jump), json!(["jump"]));

    let near = import("near", "sources/page.png --depth sources/depth.png");
    let far = import("far", "sources/page.png --depth sources/depth.png --invert-depth");
    assert_eq!(info(&near)["assets"]["scene"], 1);
    assert!(render(&near, "--time 1").compare(&render(&far, "--time 1")).is_err());
}

#[test]
fn a_url_serves_as_a_file_with_or_without_the_cache() {
    let (scratch, server) = (tempfile::tempdir().unwrap(), Server::of(read("stored/comics/api.macf")));
    let run_at_home = |home: &str, line: &str| {
        let home = scratch.path().join(home);
        let mut command = macf();
        command.env("XDG_CACHE_HOME", &home).current_dir(scratch.path());
        let output = command.args(line.split(' ')).arg(&server.url).output().unwrap();
        assert!(output.status.success(), "macf {line}: {}", String::from_utf8_lossy(&output.stderr));
        (json_values(&String::from_utf8(output.stdout).unwrap()), home.join("macf"))
    };
    let download = format!("{}.macf-download", crate::md5_hex(server.url.as_bytes()));

    let (info, default_cache) = run_at_home("default", "info --json --timeout 60");
    assert_eq!(info[0]["name"], "Api");
    assert!(default_cache.join(&download).is_file());

    let (trace, default_cache) = run_at_home("none", "trace --until 2.5 --no-cache");
    assert_json_is(&trace, "command/trace-first.jsonl");
    assert!(!default_cache.exists());

    let (bench, default_cache) = run_at_home("chosen", "bench --json --cache downloads");
    assert_json_is(&bench, "command/bench.json");
    assert!(scratch.path().join("downloads").join(&download).is_file() && !default_cache.exists());

    assert_eq!(run_at_home("check", "validate --json --cache downloads").0[0]["valid"], true);
    run_at_home("unpack", "unpack -o project --cache downloads --timeout 60");
    assert!(scratch.path().join("project/comic.json").is_file());
}
