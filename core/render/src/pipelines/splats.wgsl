// Elliptical splats with a filtered footprint: the ellipse on the screen is widened by the filter of one pixel, so a
// small splat never falls between pixels. Each is an octagon, and its weight a Gaussian.

// Whether this pass finds how deep a splat may lie and still be a part of the nearest surface.
override IS_PUSHED_BACK: bool;

// The square of the filter's radius, in pixels. Every point is within that radius of a pixel's centre.
const FILTER = 0.5;
// How fast the weight falls towards the rim.
const FALL = 4.0;

struct Cloud {
    projection: mat4x4f,
    to_eye: mat4x4f,
    size: vec2f,
    weight: f32,
    padding: f32,
}

@group(0) @binding(0) var<uniform> cloud: Cloud;
@group(1) @binding(0) var sums: texture_2d<f32>;

struct Splat {
    @location(0) position: vec3f,
    @location(1) u: vec3f,
    @location(2) v: vec3f,
    @location(3) colour: vec4f,
}

struct Point {
    @builtin(position) position: vec4f,
    // The rim is at a length of 1.
    @location(0) from_centre: vec2f,
    @location(1) @interpolate(flat, either) colour: vec4f,
}

// How many pixels a step from a point moves it by.
fn on_screen(centre: vec4f, step: vec4f) -> vec2f {
    let moved = cloud.projection * step;
    return (moved.xy - centre.xy * moved.w / centre.w) / centre.w * cloud.size / 2.0;
}

@vertex
fn vertex(@builtin(vertex_index) index: u32, splat: Splat) -> Point {
    // A strip goes from side to side: 0, 1, -1, 2, -2 and so on eighths of a turn.
    let eighths = f32((index + 1u) / 2u) * select(-1.0, 1.0, (index & 1u) != 0u) + 0.5;
    let angle = eighths * radians(45.0);
    let from_centre = vec2f(cos(angle), sin(angle)) / cos(radians(22.5));

    let in_eye = cloud.to_eye * vec4f(splat.position, 1.0);
    let u = cloud.to_eye * vec4f(splat.u, 0.0);
    let v = cloud.to_eye * vec4f(splat.v, 0.0);
    let centre = cloud.projection * in_eye;
    let across = on_screen(centre, u);
    let down = on_screen(centre, v);
    // The variance of the ellipse plus that of the filter is L Lᵀ, with L = (xx, 0; yx, yy).
    let xx = sqrt(across.x * across.x + down.x * down.x + FILTER);
    let yx = (across.x * across.y + down.x * down.y) / xx;
    let yy = sqrt(max(across.y * across.y + down.y * down.y - yx * yx, 0.0) + FILTER);
    let pixels = vec2f(xx * from_centre.x, yx * from_centre.x + yy * from_centre.y);

    // Depth follows the splat's plane.
    let solved = vec2f((from_centre.x - yx * from_centre.y / yy) / xx, from_centre.y / yy);
    var z = in_eye.z + dot(across, solved) * u.z + dot(down, solved) * v.z;
    if IS_PUSHED_BACK {
        let pixel = 1.0 / length(on_screen(centre, vec4f(1.0, 0.0, 0.0, 0.0)));
        z -= max(length(u), length(v)) + pixel;
    }
    let deep = cloud.projection * vec4f(in_eye.xy, z, 1.0);
    let is_ahead = centre.z > 0.0 && deep.w > 0.0;
    let position = vec3f(centre.xy / centre.w + pixels * 2.0 / cloud.size, deep.z / deep.w);
    return Point(vec4f(select(vec3f(0.0, 0.0, -1.0), position, is_ahead), 1.0), from_centre, splat.colour);
}

@fragment
fn nothing() {}

@fragment
fn weigh(point: Point) -> @location(0) vec4f {
    return point.colour * cloud.weight * exp(-FALL * dot(point.from_centre, point.from_centre));
}

// At an outline, a splat may cover a sample of a pixel and not its centre, where the sum is taken.
@fragment
fn surface(point: Point) -> @location(0) vec4f {
    let sum = textureLoad(sums, vec2i(point.position.xy), 0);
    return select(point.colour, sum / max(sum.a, 1e-6), sum.a > 0.002);
}
