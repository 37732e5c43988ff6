//! The nodes and fields that are read.

/// Each with the other names that it goes by, and its fields.
const KINDS: &[(&str, &str)] = &[
    ("Group OrderedGroup StaticGroup SBSegment Anchor Billboard Collision Layer3D", "children"),
    ("Transform SBSite", "translation rotation scale scaleOrientation center children"),
    ("Viewpoint", "position orientation fieldOfView centerOfRotation"),
    ("NavigationInfo", "headlight"),
    ("DirectionalLight", "on color intensity ambientIntensity global direction"),
    ("PointLight", "on color intensity ambientIntensity global location radius attenuation"),
    (
        "SpotLight",
        "on color intensity ambientIntensity global location radius attenuation direction beamWidth cutOffAngle",
    ),
    ("Shape", "appearance geometry"),
    ("Appearance", "material texture textureTransform"),
    ("Material", "diffuseColor emissiveColor specularColor ambientIntensity shininess transparency"),
    (
        "IndexedFaceSet",
        "coord coordIndex normal normalIndex normalPerVertex color colorIndex colorPerVertex texCoord texCoordIndex \
         ccw solid convex creaseAngle",
    ),
    ("Coordinate", "point"),
    ("Normal", "vector"),
    ("Color", "color"),
    ("ColorRGBA", "color"),
    ("TextureCoordinate", "point"),
    ("TextureCoordinateGenerator", ""),
    ("MultiTextureCoordinate MultiTextureCoord", "texCoord"),
    ("Box", "size solid"),
    ("Sphere", "radius solid"),
    ("Cone", "bottomRadius height side bottom solid"),
    ("Cylinder", "radius height side bottom top solid"),
    ("ImageTexture", "url repeatS repeatT"),
    ("PixelTexture", "image repeatS repeatT"),
    ("MovieTexture", "url repeatS repeatT loop speed startTime stopTime"),
    ("TextureTransform", "translation rotation scale center"),
    ("MultiTextureTransform", "textureTransform"),
    ("MultiTexture", "texture mode source function color alpha cameraVector transparent"),
    ("MorphShape", "morphID baseShape targetShapes weights"),
    (
        "DepthImageV2 DepthImage",
        "position orientation fieldOfView nearPlane farPlane splatMinMax orthographic diTexture",
    ),
    ("SimpleTextureV2 SimpleTexture", "texture depth normal splatU splatV"),
    ("PointTextureV2 PointTexture", "width height depthNbBits depth color normal splatU splatV"),
    ("SBSkinnedModel", "translation rotation scale scaleOrientation center skeleton bones skin skinCoord"),
    ("SBBone", "translation rotation scale scaleOrientation center children boneID skinCoordIndex skinCoordWeight"),
    (
        "SBVCAnimationV2 SBVCAAnimationV2 SBVCAnimation",
        "virtualCharacters url loop speed startTime stopTime activeUrlIndex transitionTime",
    ),
];

#[derive(Clone, Copy)]
pub(super) struct Kind {
    /// Empty if it is skipped.
    pub name: &'static str,
    pub fields: Option<&'static str>,
}

impl Kind {
    pub fn field(self, name: &str) -> Option<&'static str> {
        self.fields?.split(' ').find(|field| *field == name)
    }
}

pub(super) fn kind(written: &str) -> Kind {
    let known = KINDS.iter().find(|(names, _)| names.split(' ').any(|name| name == written));
    Kind { name: known.and_then(|(names, _)| names.split(' ').next()).unwrap_or(""), fields: known.map(|it| it.1) }
}

/// What an author should know of a kind of node.
pub(super) fn warning(written: &str) -> Option<&'static str> {
    match written {
        "Anchor" | "Billboard" | "Collision" | "Layer3D" => Some("is read as a plain Group"),
        "TextureCoordinateGenerator" => Some("gives the default coordinates, whatever its mode"),
        "WorldInfo" | "InitialObjectDescriptor" => None,
        _ => kind(written).fields.is_none().then_some("nodes are skipped"),
    }
}

/// Whether a field changes nothing that is seen here.
pub(super) fn is_ignored(field: &str) -> bool {
    let idle =
        "bboxCenter bboxSize metadata name description jump type avatarSize speed endpoint segments sites skinNormal";
    idle.split(' ').any(|name| name == field)
}
