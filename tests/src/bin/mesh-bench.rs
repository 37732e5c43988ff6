//! Measures the mesh decoder beside Debian's `libo3dgc`. It exits with 1 if ours is slower, or our streams too large.

use std::hint::black_box;
use std::process::ExitCode;
use std::time::Instant;

use macf_s3d::{Precision, decode, encode};
use macf_tests::o3dgc::{Library, ring};

const RUNS: u32 = 40;

fn main() -> ExitCode {
    let (library, precision) = (Library::build("-O2"), Precision::default());
    let mut streams = vec![("a ring of 90,000 vertices", encode(&ring(300), precision).expect("it is a valid mesh"))];
    for name in ["CesiumMan_bin_p5", "RiggedFigure_bin_p1", "RiggedFigure_ascii_p5", "RiggedSimple_bin_p0"] {
        let file = macf_tests::third_party(&format!("3d/s3d/{name}.s3d"));
        streams.extend(file.map(|file| (name, std::fs::read(file).expect("it can be read"))));
    }
    println!("{:<28} {:>10} {:>12} {:>10} {:>14}", "mesh", "ours, ms", "libo3dgc, ms", "our bytes", "libo3dgc bytes");
    let mut is_met = true;
    for (name, stream) in streams {
        let time_one_run = |_: u32| {
            let start = Instant::now();
            black_box(decode(black_box(&stream))).expect("it decodes");
            start.elapsed().as_secs_f64() * 1e3
        };
        let (ours, theirs) =
            ((0..RUNS).map(time_one_run).fold(f64::MAX, f64::min), library.run("time", &stream, &[RUNS])[0]);
        let size = decode(&stream).and_then(|mesh| encode(&mesh, precision)).expect("it can be encoded").len();
        let their_size =
            library.run("size", &stream, &[precision.positions, precision.normals, precision.floats].map(u32::from))[0];
        println!("{name:<28} {ours:>10.3} {theirs:>12.3} {size:>10} {their_size:>14}");
        is_met &= ours <= theirs && size as f64 <= their_size * 1.05;
    }
    ExitCode::from(u8::from(!is_met))
}
