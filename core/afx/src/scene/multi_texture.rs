//! `MultiTexture` (clause 4.5.5.1).

use glam::{Vec3, Vec4};
use macf_draw::scene3d::{self, Function, Layer, MAX_STAGES, Mode, Source, Stage};

use super::text::Node;
use crate::Error;

/// Tables AMD1-1 to AMD1-3, in the order of their values.
const MODES: [(&str, Mode); 20] = [
    ("MODULATE", Mode::Modulate),
    ("REPLACE", Mode::Replace),
    ("MODULATE2X", Mode::Modulate2x),
    ("MODULATE4X", Mode::Modulate4x),
    ("ADD", Mode::Add),
    ("ADDSIGNED", Mode::AddSigned),
    ("ADDSIGNED2X", Mode::AddSigned2x),
    ("SUBTRACT", Mode::Subtract),
    ("ADDSMOOTH", Mode::AddSmooth),
    ("BLENDDIFFUSEALPHA", Mode::BlendDiffuseAlpha),
    ("BLENDTEXTUREALPHA", Mode::BlendTextureAlpha),
    ("BLENDFACTORALPHA", Mode::BlendFactorAlpha),
    ("BLENDCURRENTALPHA", Mode::BlendCurrentAlpha),
    ("MODULATEALPHA_ADDCOLOR", Mode::ModulateAlphaAddColor),
    ("MODULATEINVALPHA_ADDCOLOR", Mode::ModulateInvAlphaAddColor),
    ("MODULATEINVCOLOR_ADDALPHA", Mode::ModulateInvColorAddAlpha),
    ("OFF", Mode::Off),
    ("SELECTARG1", Mode::SelectArg1),
    ("SELECTARG2", Mode::SelectArg2),
    ("DOTPRODUCT3", Mode::DotProduct3),
];
const SOURCES: [(&str, Source); 4] =
    [("", Source::Previous), ("DIFFUSE", Source::Diffuse), ("SPECULAR", Source::Specular), ("FACTOR", Source::Factor)];
const FUNCTIONS: [(&str, Function); 3] =
    [("", Function::None), ("COMPLEMENT", Function::Complement), ("ALPHAREPLICATE", Function::AlphaReplicate)];
/// How the amendment spells two of them in places.
const SPELLINGS: [(&str, &str); 2] = [("BLENDEXTUREALPHA", "BLENDTEXTUREALPHA"), ("TFACTOR", "FACTOR")];

/// A stage's mode for colour and for alpha, its source and its function.
type Choices = ([Mode; 2], Source, Function);

/// All of the node but its textures.
pub(super) struct MultiTexture {
    choices: Vec<Choices>,
    factor: Vec4,
    /// Of length 1. There is one for each stage, or none.
    camera_vectors: Vec<Vec3>,
}

/// A field's entry for each stage, with the part after a comma or a slash apart.
fn choices<T: Copy>(
    node: &Node,
    field: &str,
    table: &[(&str, T)],
) -> Result<impl Iterator<Item = [T; 2]> + use<T>, Error> {
    let by_name = |name: &str| {
        let name = name.trim().to_ascii_uppercase();
        let name = SPELLINGS.iter().find(|(other, _)| *other == name).map_or(name.as_str(), |(_, default)| default);
        let found = table.iter().find(|(known, _)| *known == name || name.is_empty());
        found.map(|(_, value)| *value).ok_or_else(|| node.error(format!("{name:?} is no `{field}` of the amendment")))
    };
    let by_value = |value: i32| {
        let found = usize::try_from(value).ok().and_then(|value| table.get(value));
        found
            .map(|(_, value)| [*value; 2])
            .ok_or_else(|| node.error(format!("`{field}` has the reserved value {value}")))
    };
    let both = |text: &String| {
        let (colour, alpha) = text.split_once([',', '/']).unwrap_or((text, text));
        Ok([by_name(colour)?, by_name(alpha)?])
    };
    let given: Result<Vec<_>, Error> = match node.strings(field) {
        Ok(names) => names.iter().map(both).collect(),
        Err(_) => node.integers(field)?.into_iter().map(by_value).collect(),
    };
    Ok(given?.into_iter().chain(std::iter::repeat([table[0].1; 2])))
}

impl MultiTexture {
    pub fn read(node: &Node, stages: usize) -> Result<Self, Error> {
        Error::check(stages, MAX_STAGES, "textures").map_err(|error| node.locate(error))?;
        let others = choices(node, "source", &SOURCES)?.zip(choices(node, "function", &FUNCTIONS)?);
        let all = choices(node, "mode", &MODES)?.zip(others).take(stages);
        let camera_vectors: Vec<Vec3> = node.vectors("cameraVector")?;
        if !camera_vectors.is_empty() && camera_vectors.len() < stages {
            return Err(
                node.error(format!("`cameraVector` has {} vectors for {stages} textures", camera_vectors.len()))
            );
        }
        Ok(Self {
            choices: all.map(|(modes, ([source, _], [function, _]))| (modes, source, function)).collect(),
            factor: node.colour("color", Vec3::ONE)?.extend(node.fraction("alpha", 1.0)?),
            camera_vectors: camera_vectors.into_iter().take(stages).map(Vec3::normalize_or_zero).collect(),
        })
    }

    /// A stage without a layer is left out. `view` points from the eye to the shape, in the shape's coordinates.
    pub fn with(&self, layers: &[Option<Layer>], view: Vec3) -> scene3d::MultiTexture {
        let stage = |(layer, &([mode, alpha_mode], source, function)): (&Option<Layer>, &Choices)| {
            Some(Stage { layer: layer.clone()?, mode, alpha_mode, source, function })
        };
        let cameras = self.camera_vectors.iter().zip(layers).filter(|(_, layer)| layer.is_some());
        let weights = weights(&cameras.map(|(camera, _)| camera.dot(view.normalize_or_zero())).collect::<Vec<_>>());
        scene3d::MultiTexture {
            stages: layers.iter().zip(&self.choices).filter_map(stage).collect(),
            factor: self.factor,
            weights,
        }
    }
}

/// Unstructured lumigraph weights, from the cosine between each camera and the view. A camera that the view lines up
/// with takes all, and one at a right angle or more takes none, unless no other is nearer.
fn weights(cosines: &[f32]) -> Vec<f32> {
    let nearest = cosines.iter().copied().fold(f32::MIN, f32::max);
    let weight = |cosine: &f32| {
        if nearest > 1e-6 { cosine.max(0.0) / (1.0 - cosine).max(1e-7) } else { f32::from(*cosine == nearest) }
    };
    let total: f32 = cosines.iter().map(weight).sum();
    cosines.iter().map(|cosine| weight(cosine) / total).collect()
}
