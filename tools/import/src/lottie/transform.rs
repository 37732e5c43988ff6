//! A layer's transform, as MACF objects that lie one inside the other.
//!
//! Lottie takes off the anchor, scales, skews, rotates, tilts and then moves. Mostly one object can do all that.

use serde_json::{Value, json};

use super::fields::{MAX_MAGNITUDE, Read, is_set};
use super::property::{Clock, Property};

/// The attributes of each object, from the outside in. There is at least one.
pub(super) fn steps(transform: &Value, clock: Clock) -> Read<Vec<Value>> {
    let read = |key: &str, default: f64| Property::read(transform, key, default, clock);
    let angle = |key: &str| read(key, 0.0).map(|property| property.track(0));
    let (mut steps, mut step) = (Vec::new(), json!({}));
    let mut go_inside = |step: &mut Value| {
        if *step != json!({}) {
            steps.push(std::mem::replace(step, json!({})));
        }
    };

    if is_set(&transform["p"]["s"]) {
        for axis in ["x", "y"] {
            Property::read(&transform["p"], axis, 0.0, clock)?.track(0).write(&mut step, axis, 0.0);
        }
    } else {
        shift(&mut step, &read("p", 0.0)?, 1.0);
    }

    // Without perspective, a layer that rotates about x or y only gets narrower.
    let (about_x, about_y) = (angle("rx")?, angle("ry")?);
    if !about_x.is(0.0) || !about_y.is(0.0) {
        about_y.of_angle(f64::cos).write(&mut step, "scaleX", 1.0);
        about_x.of_angle(f64::cos).write(&mut step, "scaleY", 1.0);
        go_inside(&mut step);
    }
    angle(if transform["rz"].is_null() { "r" } else { "rz" })?.write(&mut step, "rotation", 0.0);

    let (skew, axis) = (angle("sk")?, angle("sa")?);
    if !skew.is(0.0) {
        go_inside(&mut step);
        axis.clone().map(|degrees| -degrees).write(&mut step, "rotation", 0.0);
        go_inside(&mut step);
        // MACF's skew rotates the y axis, and Lottie's shears it, which also makes it longer.
        skew.write(&mut step, "skewX", 0.0);
        skew.of_angle(|radians| radians.cos().recip().clamp(-MAX_MAGNITUDE, MAX_MAGNITUDE))
            .write(&mut step, "scaleY", 1.0);
        go_inside(&mut step);
        axis.write(&mut step, "rotation", 0.0);
    }

    let scale = read("s", 100.0)?;
    for (dimension, attribute) in ["scaleX", "scaleY"].into_iter().enumerate() {
        scale.track(dimension).map(|percent| percent / 100.0).write(&mut step, attribute, 1.0);
    }

    let anchor = read("a", 0.0)?;
    match (anchor.track(0).still(), anchor.track(1).still(), anchor.path()) {
        (Some(x), Some(y), None) => {
            step["pivotX"] = x.into();
            step["pivotY"] = y.into();
        }
        // A pivot can't have a track.
        _ => {
            go_inside(&mut step);
            shift(&mut step, &anchor, -1.0);
        }
    }
    steps.push(step);
    Ok(steps)
}

fn shift(step: &mut Value, point: &Property, sign: f64) {
    if let Some((path, progress)) = point.path() {
        step["path"] = path.into_iter().map(|number| number * sign).collect();
        return progress.write(step, "path", 0.0);
    }
    for (dimension, attribute) in ["x", "y"].into_iter().enumerate() {
        point.track(dimension).map(|number| number * sign).write(step, attribute, 0.0);
    }
}
