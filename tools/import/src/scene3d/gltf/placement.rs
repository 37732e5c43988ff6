//! Any matrix as VRML97's components, with its shear in the scale orientation.

use glam::{Affine3A, DMat3, DQuat, DVec3, Mat3};
use macf_afx::Placement;

/// Whether it can be undone without losing all precision.
pub(super) fn is_invertible(matrix: Affine3A) -> bool {
    let columns = [0, 1, 2].map(|axis| matrix.matrix3.col(axis).length());
    let volume = matrix.matrix3.determinant();
    matrix.is_finite() && (1e-24..1e24).contains(&volume.abs()) && volume.abs() > columns.iter().product::<f32>() * 1e-5
}

/// By its singular values: the matrix is U S Vᵀ, which is the rotation U Vᵀ after the scale V S Vᵀ.
pub(super) fn of_matrix(matrix: Affine3A) -> Placement {
    let (mut stretched, mut axes) = (Mat3::from(matrix.matrix3).as_dmat3(), DMat3::IDENTITY);
    // Jacobi's method rotates pairs of columns until all stand at right angles.
    for (first, second) in [(0, 1), (0, 2), (1, 2)].into_iter().cycle().take(24) {
        let (a, b) = (stretched.col(first), stretched.col(second));
        if a.dot(b).abs() > a.length() * b.length() * 1e-5 {
            let (sin, cos) = (f64::atan2(2.0 * a.dot(b), a.length_squared() - b.length_squared()) / 2.0).sin_cos();
            for rotated in [&mut stretched, &mut axes] {
                let (a, b) = (rotated.col(first), rotated.col(second));
                *rotated.col_mut(first) = a * cos + b * sin;
                *rotated.col_mut(second) = b * cos - a * sin;
            }
        }
    }
    // A column of no length has no direction, so the longest go first.
    let mut order = [0, 1, 2];
    order.sort_by(|a, b| stretched.col(*b).length().total_cmp(&stretched.col(*a).length()));
    let mut upright = DMat3::ZERO;
    let longest = stretched.col(order[0]).normalize_or(DVec3::X);
    let next = stretched.col(order[1]).reject_from_normalized(longest).normalize_or(longest.any_orthonormal_vector());
    *upright.col_mut(order[0]) = longest;
    *upright.col_mut(order[1]) = next;
    *upright.col_mut(order[2]) = upright.col((order[2] + 1) % 3).cross(upright.col((order[2] + 2) % 3));
    let quaternion = |matrix: DMat3| DQuat::from_mat3(&matrix).normalize().as_quat();
    Placement {
        translation: matrix.translation.into(),
        rotation: quaternion(upright * axes.transpose()),
        scale: DVec3::from([0, 1, 2].map(|axis| stretched.col(axis).dot(upright.col(axis)))).as_vec3(),
        scale_orientation: quaternion(axes),
        ..Placement::default()
    }
}
