// Every draw is a run of instances of one quad. Positions are pixels of the frame, y down.

// What to give the blend unit: `Output` in blend.rs.
override OUTPUT: u32;
// `Shading` in quad.rs beside this file.
override SHADING: u32;
// Whether any quad of the batch mixes in a smaller level, or has a polygon mask.
override TWO_LEVELS: bool;
override MASKED: bool;
// Whether `picture` is a layer, whose pixels are those of the frame.
override FROM_LAYER: bool;

const INSIDE = 0u;
const CLIPPED = 2u;

// The bits of `Quad.mask_and_flags.z`, after one for each hard edge: left, top, right, bottom.
const OWN_TEXTURE = 16;
const HAS_MASK = 32;

// Where the target of this pass lies in the frame: its corner, then its size.
@group(0) @binding(0) var<uniform> target_area: vec4f;
@group(0) @binding(1) var bilinear: sampler;
@group(0) @binding(2) var backdrop: texture_2d<f32>;
@group(1) @binding(0) var picture: texture_2d<f32>;
@group(2) @binding(0) var smaller_picture: texture_2d<f32>;
@group(3) @binding(0) var masks: texture_2d<f32>;

struct Quad {
    @location(0) axes: vec4f,
    @location(1) corner_alpha_mix: vec4f,
    @location(2) clip: vec4f,
    @location(3) texels: vec4u,
    @location(4) smaller_texels: vec4f,
    @location(5) texture_sizes: vec4u,
    @location(6) mask_and_flags: vec4i,
}

struct Point {
    @builtin(position) position: vec4f,
    // In `picture`, then in `smaller_picture`, from their `origins`.
    @location(0) uv: vec4f,
    // Pixels to the left, top, right and bottom edge.
    @location(1) edges: vec4f,
    @location(2) @interpolate(flat, either) limits: vec4f,
    @location(3) @interpolate(flat, either) smaller_limits: vec4f,
    // In pixels of this pass's target, as is the offset to the mask.
    @location(4) @interpolate(flat, either) clip: vec4f,
    @location(5) @interpolate(flat, either) mask: vec3f,
    @location(6) @interpolate(flat, either) alpha_mix: vec2f,
    @location(7) @interpolate(flat, either) origins: vec4f,
}

// How far a sample may go without touching a neighbour in the atlas.
fn limits(texels: vec4f, size: vec2u, flags: i32) -> vec4f {
    let inner = (texels + vec4f(0.5, 0.5, -0.5, -0.5)) / vec4f(size.xyxy);
    return select(inner, vec4f(0.0, 0.0, 1.0, 1.0), (flags & OWN_TEXTURE) != 0);
}

@vertex
fn vertex(@builtin(vertex_index) index: u32, quad: Quad) -> Point {
    let across = quad.axes.xy;
    let down = quad.axes.zw;
    let corner = quad.corner_alpha_mix.xy;
    let flags = quad.mask_and_flags.z;
    let hard = (vec4i(flags) & vec4i(1, 2, 4, 8)) != vec4i(0);

    // A soft edge fades over one pixel, so the quad grows by half of one.
    let thickness = abs(across.x * down.y - across.y * down.x) / vec2f(length(down), length(across));
    let margin = select(0.5 / thickness.xyxy, vec4f(0.0), hard);
    let is_far = vec2u(index & 1u, index >> 1u) != vec2u(0u);
    var unit = select(-margin.xy, 1.0 + margin.zw, is_far);
    var position = corner + across * unit.x + down * unit.y;
    // Two quads that meet at a hard edge must round it alike, or a row would be drawn twice or never.
    position = select(position, round(position * 64.0) / 64.0, any(hard));
    if across.y == 0.0 && down.x == 0.0 {
        position = clamp(position, floor(quad.clip.xy), ceil(quad.clip.zw));
        unit = (position - corner) / vec2f(across.x, down.y);
    }

    var out: Point;
    let in_target = (position - target_area.xy) / target_area.zw;
    out.position = vec4f(in_target.x * 2.0 - 1.0, 1.0 - in_target.y * 2.0, 0.0, 1.0);
    let origins = vec4f(vec2f(quad.texels.xy), floor(quad.smaller_texels.xy));
    let first = vec4f(vec2f(quad.texels.xy), quad.smaller_texels.xy) - origins;
    let last = vec4f(vec2f(quad.texels.zw), quad.smaller_texels.zw) - origins;
    out.uv = mix(first, last, unit.xyxy) / vec4f(quad.texture_sizes);
    out.origins = origins / vec4f(quad.texture_sizes);
    out.edges = select(vec4f(unit, 1.0 - unit) * thickness.xyxy, vec4f(1.0), hard);
    out.limits = limits(vec4f(quad.texels), quad.texture_sizes.xy, flags);
    out.smaller_limits = limits(quad.smaller_texels, quad.texture_sizes.zw, flags);
    if FROM_LAYER {
        out.limits = vec4f(target_area.xy - vec2f(quad.texels.xy), vec2f(quad.texture_sizes.xy) - 1.0);
    }
    out.clip = quad.clip - target_area.xyxy;
    out.mask = vec3f(vec2f(quad.mask_and_flags.xy) + target_area.xy, f32((flags & HAS_MASK) != 0));
    out.alpha_mix = quad.corner_alpha_mix.zw;
    return out;
}

// The share of a pixel that lies inside four edges at these distances from its centre.
fn share(distances: vec4f) -> f32 {
    let inside = min(distances, vec4f(0.5));
    let each_way = max(inside.xy + inside.zw, vec2f(0.0));
    return each_way.x * each_way.y;
}

fn hard_light(source: vec3f, under: vec3f) -> vec3f {
    return select(2.0 * source * under, 1.0 - 2.0 * (1.0 - source) * (1.0 - under), source > vec3f(0.5));
}

// The source colour that gives a W3C blend when it is then drawn in the normal way.
fn blended(source: vec4f, under: vec4f) -> vec3f {
    let s = source.rgb / max(source.a, 1e-6);
    let b = under.rgb / max(under.a, 1e-6);
    var mixed: vec3f;
    switch OUTPUT {
        case 3u: { return source.a * (under.a - under.rgb); }
        case 4u: { mixed = s * b; }
        case 5u: { mixed = hard_light(b, s); }
        case 6u: { mixed = min(s, b); }
        case 7u: { mixed = max(s, b); }
        case 8u: { mixed = abs(s - b); }
        default: { mixed = hard_light(s, b); }
    }
    return source.a * mix(s, mixed, under.a);
}

@fragment
fn fragment(point: Point) -> @location(0) vec4f {
    let here = point.position.xy;
    // On this grid the sum is exact, so pixels don't depend on where in the atlas a picture happens to lie.
    var uvs = round(point.uv * 4194304.0) / 4194304.0 + point.origins;
    if SHADING != INSIDE {
        uvs = clamp(uvs, vec4f(point.limits.xy, point.smaller_limits.xy), vec4f(point.limits.zw, point.smaller_limits.zw));
    }
    var colour: vec4f;
    if FROM_LAYER {
        colour = textureLoad(picture, vec2i(clamp(here + point.limits.xy, vec2f(0.0), point.limits.zw)), 0);
    } else {
        colour = textureSample(picture, bilinear, uvs.xy);
    }
    if TWO_LEVELS {
        colour = mix(colour, textureSample(smaller_picture, bilinear, uvs.zw), point.alpha_mix.y);
    }
    colour *= point.alpha_mix.x;

    var coverage = 1.0;
    if SHADING != INSIDE {
        coverage = share(point.edges);
    }
    if SHADING == CLIPPED {
        // The lesser, not the product: a picture's edge often is the edge of its mask.
        coverage = min(coverage, share(vec4f(here - point.clip.xy, point.clip.zw - here)));
    }
    if MASKED {
        let texel = clamp(vec2i(here + point.mask.xy), vec2i(0), vec2i(textureDimensions(masks)) - 1);
        coverage *= mix(1.0, textureLoad(masks, texel, 0).r, point.mask.z);
    }

    if OUTPUT == 2u {
        return vec4f((1.0 - colour.a) * coverage);
    }
    colour *= coverage;
    if OUTPUT == 0u {
        return colour;
    }
    if OUTPUT == 1u {
        return colour.aaaa;
    }
    return vec4f(blended(colour, textureLoad(backdrop, vec2i(here), 0)), colour.a);
}
