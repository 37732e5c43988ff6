//! Measures macf beside ThorVG and Skia on the same scenes. It exits with 1 if a target is missed.
//!
//! Its arguments name workloads, and the default is all. Each player runs in a process of its own, one at a time.

mod files;
mod workload;

use std::collections::HashMap;
use std::path::Path;
use std::process::{Command, ExitCode, Stdio};

use serde::Deserialize;
use workload::{STAGE, Workload};

/// Set for a child process that is to be the `macf` command.
const AS_COMMAND: &str = "MACF_BENCH_COMMAND";
/// A folder to keep the comics, Lotties and pictures in.
const KEEP: &str = "MACF_BENCH_FOLDER";
/// The seconds at which the players' pictures are compared.
const COMPARED_TIMES: [f64; 2] = [1.0, 3.0];
/// A peer, and the levels of 255 by which its picture may differ on average. Our picture of two frames later must
/// differ far more, or the check would prove nothing.
const SKIA: (&str, f64) = ("skia", 0.5);
/// It samples a rotated picture up to a pixel off.
const THORVG: (&str, f64) = ("thorvg", 8.0);
/// Its time to load grows with the square of the number of curves: minutes at this size, and hours at ten times it.
const MAX_LAYERS_FOR_THORVG: usize = 10_000;
/// How many times as long an update of ten times as many sprites may take.
const MAX_GROWTH: f64 = 12.0;

type Make = fn() -> Workload;

const WORKLOADS: [(&str, Make); 5] = [
    ("swarm-1000", || workload::swarm(1000)),
    ("swarm-10000", || workload::swarm(10_000)),
    ("swarm-100000", || workload::swarm(100_000)),
    ("panel", workload::panel),
    ("effects", workload::effects),
];

/// Medians over the frames that `macf bench` draws.
#[derive(Deserialize)]
struct Times {
    #[serde(default)]
    update_ms: f64,
    frame_ms: f64,
    #[serde(default)]
    gpu: String,
    /// How far a peer's pictures are from ours.
    #[serde(skip)]
    mean_difference: f64,
}

struct Measured {
    ours: Times,
    thorvg: Option<Times>,
    skia: Times,
}

fn main() -> ExitCode {
    if std::env::var_os(AS_COMMAND).is_some() {
        return macf_cli::main();
    }
    let wanted: Vec<String> = std::env::args().skip(1).collect();
    let temporary = tempfile::tempdir().expect("there is a temporary folder");
    let folder = std::env::var_os(KEEP).map_or(temporary.path().to_owned(), Into::into);
    let mut all = HashMap::new();
    println!(
        "{:<14} {:>10} {:>8} {:>10} {:>8} {:>8}   mean difference from ThorVG, Skia",
        "", "update_ms", "ThorVG", "frame_ms", "Skia", "ThorVG"
    );
    for (name, make) in
        WORKLOADS.into_iter().filter(|(name, _)| wanted.is_empty() || wanted.iter().any(|it| it == name))
    {
        all.insert(name, measure(name, &make(), &folder));
    }
    let Some(any) = all.values().next() else {
        eprintln!("the workloads are {}", WORKLOADS.map(|(name, _)| name).join(", "));
        return ExitCode::from(2);
    };
    println!("\nmacf drew on {}, and Skia on {}. llvmpipe is a CPU.\n", any.ours.gpu, any.skia.gpu);

    let mut ratios = Vec::new();
    if let Some(Measured { ours, thorvg: Some(thorvg), .. }) = all.get("swarm-10000") {
        ratios.push(("update_ms of 10,000, over ThorVG's".to_owned(), ours.update_ms / thorvg.update_ms, 0.1));
        if let Some(larger) = all.get("swarm-100000") {
            let of_rows = larger.ours.update_ms / ours.update_ms;
            print_ratio("update_ms of 100,000, over 10,000, by the rows", of_rows, MAX_GROWTH);
            println!("That ratio doesn't decide the exit status. The median of three back-to-back runs does.");
            ratios.push(("update_ms of 100,000, over 10,000, median".to_owned(), growth(&folder), MAX_GROWTH));
        }
    }
    let against_skia = |name: &str| {
        all.get(name).map(|it| (format!("frame_ms of {name}, over Skia's"), it.ours.frame_ms / it.skia.frame_ms, 1.0))
    };
    ratios.extend(WORKLOADS.iter().filter_map(|(name, _)| against_skia(name)));
    for (what, ratio, limit) in &ratios {
        print_ratio(what, *ratio, *limit);
    }
    ExitCode::from(u8::from(ratios.iter().any(|(_, ratio, limit)| ratio > limit)))
}

fn print_ratio(what: &str, ratio: f64, limit: f64) {
    println!("{what:<46} {ratio:>7.3}, at most {limit}{}", if ratio > limit { "  MISSED" } else { "" });
}

fn run(command: &mut Command) -> Vec<u8> {
    let output = command.stderr(Stdio::inherit()).output().expect("the program can be started");
    assert!(output.status.success(), "{command:?} failed: {}", output.status);
    output.stdout
}

fn times(command: &mut Command) -> Times {
    serde_json::from_slice(&run(command)).expect("it prints its times")
}

fn macf(task: &str, comic: &Path) -> Command {
    let mut command = Command::new(std::env::current_exe().expect("this program has a path"));
    command.env(AS_COMMAND, "1").arg(task).arg(comic).args(["--backend", "gl"]);
    command
}

/// The median of three ratios. Each pair runs back to back, since the peers take minutes, in which a machine's speed drifts.
fn growth(folder: &Path) -> f64 {
    let update = |name: &str| times(macf("bench", &folder.join(name)).arg("--json")).update_ms;
    let mut ratios = [(); 3].map(|()| update("swarm-100000.macf") / update("swarm-10000.macf"));
    ratios.sort_by(f64::total_cmp);
    println!("update_ms of 100,000 over 10,000, back to back and sorted: {ratios:.1?}");
    ratios[1]
}

fn measure(name: &str, workload: &Workload, folder: &Path) -> Measured {
    let file = |ending: &str| folder.join(format!("{name}.{ending}"));
    for (ending, bytes) in [("macf", files::comic as fn(&Workload) -> Vec<u8>), ("json", files::lottie)] {
        std::fs::write(file(ending), bytes(workload)).expect("the workload can be written");
    }
    let picture_at = |time: &f64| {
        run(macf("render", &file("macf")).args(["--time", &time.to_string(), "-o"]).arg(file("png")));
        image::open(file("png")).expect("it is a picture").into_rgba8().into_raw()
    };
    let later: Vec<u8> = COMPARED_TIMES.map(|time| time + 2.0 / 15.0).iter().flat_map(picture_at).collect();
    let pictures: Vec<u8> = COMPARED_TIMES.iter().flat_map(picture_at).collect();
    let ours = times(macf("bench", &file("macf")).arg("--json"));
    let play = |(peer, limit): (&str, f64)| {
        let (script, raw) =
            (macf_tests::root().join(format!("tests/peers/play_{peer}.py")), file(&format!("{peer}.rgba")));
        let measured = times(
            Command::new("python3")
                .arg("-B")
                .arg(script)
                .arg(file("json"))
                .arg(&raw)
                .args(COMPARED_TIMES.map(|it| it.to_string())),
        );
        let theirs = std::fs::read(raw).expect("it has written its pictures");
        assert_eq!(theirs.len(), (STAGE[0] * STAGE[1] * 4) as usize * COMPARED_TIMES.len());
        let (same, other) = (difference(&pictures, &theirs), difference(&later, &theirs));
        assert!(
            same <= limit && same * 3.0 < other,
            "{peer} draws another {name}: it differs by {same:.2} levels, and by {other:.2} from a later frame"
        );
        Times { mean_difference: same, ..measured }
    };
    let skia = play(SKIA);
    let thorvg = if workload.layers.len() <= MAX_LAYERS_FOR_THORVG { Some(play(THORVG)) } else { None };
    let [update, frame, off] = match &thorvg {
        Some(it) => [it.update_ms, it.frame_ms, it.mean_difference].map(|figure| format!("{figure:.2}")),
        None => ["-"; 3].map(str::to_owned),
    };
    println!(
        "{name:<14} {:>10.3} {update:>8} {:>10.2} {:>8.2} {frame:>8}   {off}, {:.2}",
        ours.update_ms, ours.frame_ms, skia.frame_ms, skia.mean_difference
    );
    Measured { ours, thorvg, skia }
}

/// The mean over red, green and blue.
fn difference(ours: &[u8], theirs: &[u8]) -> f64 {
    ours.iter().zip(theirs).map(|(a, b)| u64::from(a.abs_diff(*b))).sum::<u64>() as f64 / (ours.len() / 4 * 3) as f64
}
