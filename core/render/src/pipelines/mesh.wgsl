// Skinning, the lighting of VRML97, and the texture stages of AFX Amendment 1. Light is worked out for each pixel.

override HAS_NORMALS: bool;
override HAS_COLOURS: bool;
override HAS_SKIN: bool;
override STAGES: u32;
// Whether the stages follow the lighting. A single texture takes part in it.
override IS_MULTI: bool;
// `Fragments` in scene3d.rs.
override FRAGMENTS: u32;

struct Light {
    colour: vec3f,
    intensity: f32,
    direction: vec3f,
    ambient: f32,
    position: vec3f,
    radius: f32,
    attenuation: vec4f,
    has_position: f32,
    has_cone: f32,
    beam_width: f32,
    cut_off: f32,
}

struct Stage {
    axes: vec4f,
    offset: vec2f,
    weight: f32,
    // 1 for colour, plus 2 for alpha.
    channels: f32,
    // The mode, the alpha mode, the source and the function, by their values in the amendment's tables.
    choices: vec4f,
}

struct Part {
    projection: mat4x4f,
    to_eye: mat4x4f,
    normal_to_eye: mat3x3f,
    diffuse: vec4f,
    emissive: vec3f,
    ambient: f32,
    specular: vec3f,
    exponent: f32,
    factor: vec4f,
    light_count: f32,
    is_lit: f32,
    is_weighted: f32,
    padding: f32,
    lights: array<Light, 8>,
    stages: array<Stage, 8>,
}

@group(0) @binding(0) var<uniform> part: Part;
// The three rows of each bone.
@group(0) @binding(1) var<uniform> bones: array<vec4f, 768>;
@group(1) @binding(0) var texture_0: texture_2d<f32>;
@group(1) @binding(1) var sampler_0: sampler;
@group(1) @binding(2) var texture_1: texture_2d<f32>;
@group(1) @binding(3) var sampler_1: sampler;
@group(1) @binding(4) var texture_2: texture_2d<f32>;
@group(1) @binding(5) var sampler_2: sampler;
@group(1) @binding(6) var texture_3: texture_2d<f32>;
@group(1) @binding(7) var sampler_3: sampler;
@group(1) @binding(8) var texture_4: texture_2d<f32>;
@group(1) @binding(9) var sampler_4: sampler;
@group(1) @binding(10) var texture_5: texture_2d<f32>;
@group(1) @binding(11) var sampler_5: sampler;
@group(1) @binding(12) var texture_6: texture_2d<f32>;
@group(1) @binding(13) var sampler_6: sampler;
@group(1) @binding(14) var texture_7: texture_2d<f32>;
@group(1) @binding(15) var sampler_7: sampler;

struct Vertex {
    @location(0) position: vec3f,
    @location(1) normal: vec3f,
    @location(2) colour: vec4f,
    @location(3) joints: vec4u,
    @location(4) weights: vec4f,
    @location(5) uv_0: vec2f,
    @location(6) uv_1: vec2f,
    @location(7) uv_2: vec2f,
    @location(8) uv_3: vec2f,
    @location(9) uv_4: vec2f,
    @location(10) uv_5: vec2f,
    @location(11) uv_6: vec2f,
    @location(12) uv_7: vec2f,
}

struct Point {
    @builtin(position) @invariant position: vec4f,
    @location(0) in_eye: vec3f,
    @location(1) normal: vec3f,
    @location(2) colour: vec4f,
    @location(3) uv_01: vec4f,
    @location(4) uv_23: vec4f,
    @location(5) uv_45: vec4f,
    @location(6) uv_67: vec4f,
}

fn bone(joint: u32) -> mat3x4f {
    return mat3x4f(bones[joint * 3u], bones[joint * 3u + 1u], bones[joint * 3u + 2u]);
}

// A texture's first row is its top, and t runs up from its bottom.
fn laid(stage: u32, uv: vec2f) -> vec2f {
    let moved = part.stages[stage].axes.xy * uv.x + part.stages[stage].axes.zw * uv.y + part.stages[stage].offset;
    return vec2f(moved.x, 1.0 - moved.y);
}

@vertex
fn vertex(vertex: Vertex) -> Point {
    var position = vertex.position;
    var normal = vertex.normal;
    if HAS_SKIN {
        let w = vertex.weights;
        let rest = mat3x4f(1.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0) * (1.0 - dot(w, vec4f(1.0)));
        let j = vertex.joints;
        let rows = rest + bone(j.x) * w.x + bone(j.y) * w.y + bone(j.z) * w.z + bone(j.w) * w.w;
        position = vec4f(position, 1.0) * rows;
        // The cofactors keep a normal upright on a surface that is stretched.
        let cofactors = mat3x3f(
            cross(rows[1].xyz, rows[2].xyz),
            cross(rows[2].xyz, rows[0].xyz),
            cross(rows[0].xyz, rows[1].xyz),
        );
        normal = normal * cofactors;
    }
    let in_eye = part.to_eye * vec4f(position, 1.0);

    var out: Point;
    out.position = part.projection * in_eye;
    out.in_eye = in_eye.xyz;
    out.normal = unit(part.normal_to_eye * normal);
    out.colour = vertex.colour;
    if STAGES > 0u { out.uv_01 = vec4f(laid(0u, vertex.uv_0), laid(1u, vertex.uv_1)); }
    if STAGES > 2u { out.uv_23 = vec4f(laid(2u, vertex.uv_2), laid(3u, vertex.uv_3)); }
    if STAGES > 4u { out.uv_45 = vec4f(laid(4u, vertex.uv_4), laid(5u, vertex.uv_5)); }
    if STAGES > 6u { out.uv_67 = vec4f(laid(6u, vertex.uv_6), laid(7u, vertex.uv_7)); }
    return out;
}

fn unit(vector: vec3f) -> vec3f {
    return vector * inverseSqrt(max(dot(vector, vector), 1e-36));
}

struct Lit {
    // With the emissive and the ambient light.
    diffuse: vec3f,
    specular: vec3f,
}

// Clause 4.14.4 of VRML97.
fn lit(colour: vec3f, in_eye: vec3f, normal: vec3f) -> Lit {
    var sum = Lit(part.emissive, vec3f(0.0));
    let to_viewer = unit(-in_eye);
    for (var index = 0u; index < u32(part.light_count); index++) {
        let light = part.lights[index];
        var to_light = -light.direction;
        var share = 1.0;
        if light.has_position > 0.0 {
            let distance = length(light.position - in_eye);
            to_light = unit(light.position - in_eye);
            let divisor = dot(light.attenuation.xyz, vec3f(1.0, distance, distance * distance));
            share = f32(distance <= light.radius) / max(divisor, 1.0);
        }
        if light.has_cone > 0.0 {
            let angle = acos(clamp(dot(-to_light, light.direction), -1.0, 1.0));
            share *= saturate((light.cut_off - angle) / max(light.cut_off - light.beam_width, 1e-6));
        }
        let facing = max(dot(normal, to_light), 0.0);
        let shine = pow(max(dot(normal, unit(to_light + to_viewer)), 1e-9), part.exponent) * f32(facing > 0.0);
        sum.diffuse += share * light.colour * colour * (light.ambient * part.ambient + light.intensity * facing);
        sum.specular += share * light.colour * part.specular * light.intensity * shine;
    }
    return Lit(saturate(sum.diffuse), saturate(sum.specular));
}

// Table AMD1-1. `a` is the stage's texture, and `b` its source.
fn combine(mode: u32, a: vec4f, b: vec4f, diffuse: vec4f, current: vec4f) -> vec4f {
    var result = a * b;
    switch mode {
        case 1u, 17u: { result = a; }
        case 2u: { result *= 2.0; }
        case 3u: { result *= 4.0; }
        case 4u: { result = a + b; }
        case 5u: { result = a + b - 0.5; }
        case 6u: { result = (a + b - 0.5) * 2.0; }
        case 7u: { result = a - b; }
        case 8u: { result = a + b - a * b; }
        case 9u: { result = mix(b, a, diffuse.a); }
        case 10u: { result = mix(b, a, a.a); }
        case 11u: { result = mix(b, a, part.factor.a); }
        case 12u: { result = mix(b, a, current.a); }
        case 13u: { result = vec4f(a.rgb + a.a * b.rgb, result.a); }
        case 14u: { result = vec4f((1.0 - a.a) * b.rgb + a.rgb, result.a); }
        case 15u: { result = vec4f((1.0 - a.rgb) * b.rgb + a.a, result.a); }
        case 16u: { result = current; }
        case 18u: { result = b; }
        case 19u: { result = vec4f(dot(a.rgb * 2.0 - 1.0, b.rgb * 2.0 - 1.0)); }
        default: {}
    }
    return saturate(result);
}

fn staged(texels: array<vec4f, 8>, diffuse: vec4f, specular: vec3f) -> vec4f {
    var current = diffuse;
    var weighted = vec4f(0.0);
    // Highlights go on top, unless a stage takes them.
    var highlights = specular;
    for (var index = 0u; index < STAGES; index++) {
        let choices = vec4u(part.stages[index].choices);
        var source = current;
        switch choices.z {
            case 1u: { source = diffuse; }
            case 2u: {
                source = vec4f(specular, 1.0);
                highlights = vec3f(0.0);
            }
            case 3u: { source = part.factor; }
            default: {}
        }
        var result = combine(choices.x, texels[index], source, diffuse, current);
        if choices.x != 19u {
            result.a = combine(choices.y, texels[index], source, diffuse, current).a;
        }
        if choices.w == 1u && choices.x != 16u {
            result = vec4f(1.0 - result.rgb, result.a);
        } else if choices.w == 2u && choices.x != 16u {
            result = result.aaaa;
        }
        current = result;
        weighted += result * part.stages[index].weight;
    }
    return saturate(select(current, weighted, part.is_weighted > 0.0) + vec4f(highlights, 0.0));
}

@fragment
fn fragment(point: Point, @builtin(front_facing) is_front: bool) -> @location(0) vec4f {
    var texels: array<vec4f, 8>;
    if STAGES > 0u { texels[0] = textureSample(texture_0, sampler_0, point.uv_01.xy); }
    if STAGES > 1u { texels[1] = textureSample(texture_1, sampler_1, point.uv_01.zw); }
    if STAGES > 2u { texels[2] = textureSample(texture_2, sampler_2, point.uv_23.xy); }
    if STAGES > 3u { texels[3] = textureSample(texture_3, sampler_3, point.uv_23.zw); }
    if STAGES > 4u { texels[4] = textureSample(texture_4, sampler_4, point.uv_45.xy); }
    if STAGES > 5u { texels[5] = textureSample(texture_5, sampler_5, point.uv_45.zw); }
    if STAGES > 6u { texels[6] = textureSample(texture_6, sampler_6, point.uv_67.xy); }
    if STAGES > 7u { texels[7] = textureSample(texture_7, sampler_7, point.uv_67.zw); }

    var normal = unit(select(-point.normal, point.normal, is_front));
    if !HAS_NORMALS {
        normal = unit(cross(unit(dpdx(point.in_eye)), unit(dpdy(point.in_eye))));
        normal = faceForward(normal, point.in_eye, normal);
    }
    var colour = part.diffuse;
    if HAS_COLOURS {
        colour = saturate(point.colour) * vec4f(1.0, 1.0, 1.0, colour.a);
    }
    // Tables 4.5 and 4.6 of VRML97.
    if STAGES > 0u && !IS_MULTI {
        let channels = u32(part.stages[0].channels);
        let replaced = select(texels[0].rgb * colour.rgb, texels[0].rgb, (channels & 1u) != 0u);
        colour = vec4f(replaced, select(colour.a, texels[0].a, channels >= 2u));
    }
    var light = Lit(colour.rgb, vec3f(0.0));
    if part.is_lit > 0.0 {
        light = lit(colour.rgb, point.in_eye, normal);
    }
    if IS_MULTI {
        colour = staged(texels, saturate(vec4f(light.diffuse, colour.a)), light.specular);
    } else {
        colour = saturate(vec4f(light.diffuse + light.specular, colour.a));
    }

    let is_opaque = colour.a > 0.998;
    if (FRAGMENTS == 1u && !is_opaque) || (FRAGMENTS == 2u && is_opaque) {
        discard;
    }
    return vec4f(colour.rgb, 1.0) * select(1.0, colour.a, FRAGMENTS == 2u);
}
