//! Debian's `libo3dgc`, behind the small program in `o3dgc.cpp`.

use std::process::Command;

use glam::{Vec2, Vec3};
use macf_s3d::{Attribute, Kind, Mesh};
use tempfile::TempDir;

/// The compiled program.
pub struct Library(TempDir);

impl Library {
    /// Compiles it. Most of the library is templates, so its speed depends on `optimisation`, such as `-O2`.
    pub fn build(optimisation: &str) -> Self {
        let folder = tempfile::tempdir().expect("there is a temporary folder");
        let mut compile = Command::new("c++");
        compile.args(["-std=c++17", "-w", optimisation]).arg(crate::root().join("tests/src/o3dgc.cpp"));
        compile
            .args(["-lo3dgc_dec_lib", "-lo3dgc_enc_lib", "-lo3dgc_common_lib", "-o"])
            .arg(folder.path().join("o3dgc"));
        assert!(compile.status().is_ok_and(|status| status.success()), "`cargo xtask setup` installs libo3dgc-dev");
        Self(folder)
    }

    /// The numbers that a task prints for a stream.
    pub fn run(&self, task: &str, stream: &[u8], arguments: &[u32]) -> Vec<f64> {
        let file = self.0.path().join("mesh.s3d");
        std::fs::write(&file, stream).expect("the stream can be written");
        let mut command = Command::new(self.0.path().join("o3dgc"));
        let output = command.arg(task).arg(file).args(arguments.iter().map(u32::to_string)).output().expect("it runs");
        assert!(output.status.success(), "libo3dgc fails to {task}: {}", output.status);
        numbers(&String::from_utf8_lossy(&output.stdout))
    }
}

/// The numbers of a text that has nothing else.
pub fn numbers(text: &str) -> Vec<f64> {
    text.split_whitespace().map(|word| word.parse().expect("it is a number")).collect()
}

/// A closed, bumpy ring of `side` x `side` vertices, with normals and texture coordinates.
pub fn ring(side: u32) -> Mesh {
    let (mut mesh, mut texture_coordinates) = (Mesh::default(), Vec::new());
    for (row, column) in (0..side).flat_map(|row| (0..side).map(move |column| (row, column))) {
        let place = Vec2::new(column as f32, row as f32) / side as f32;
        let [around, tube] = place.to_array().map(|share| Vec2::from_angle(share * std::f32::consts::TAU));
        let normal = (around * tube.x).extend(tube.y);
        let position: Vec3 =
            around.extend(0.0) * 3.0 + normal * (1.0 + (place.x * 44.0).sin() * (place.y * 19.0).cos() / 8.0);
        mesh.positions.push(position.into());
        mesh.normals.push(normal.into());
        texture_coordinates.extend(place.to_array());
        let [a, b, c, d] =
            [(0, 0), (0, 1), (1, 1), (1, 0)].map(|(up, right)| (row + up) % side * side + (column + right) % side);
        mesh.triangles.extend([[a, b, c], [a, c, d]]);
    }
    mesh.floats.push(Attribute { kind: Kind::TextureCoordinate, dimension: 2, values: texture_coordinates });
    mesh
}
