//! Walks the graph of nodes, and lists what is shown and where.

use std::collections::{HashMap, HashSet};
use std::f32::consts::{FRAC_PI_4, PI};
use std::sync::Arc;

use glam::{Affine3A, Vec3};
use macf_draw::scene3d::MAX_LIGHTS;

use super::animation::Animation;
use super::depth_image::DepthImageNode;
use super::draw::{Drawable, Item, Scene};
use super::light;
use super::shape::Shape;
use super::skinned_model::{self, Attachment, Skin, SkinnedModel};
use super::text::{Document, Node};
use super::texture::Textures;
use crate::camera::Viewpoint;
use crate::skeleton::unit;
use crate::{Error, Loader};

/// Each counts every use of a node.
const MAX_VISITS: usize = 200_000;
const MAX_ITEMS: usize = 4096;
const MAX_TRIANGLES: usize = 8_000_000;
const MAX_SKINNED_MODELS: usize = 1024;
const MAX_ANIMATIONS: usize = 256;
/// Channels of streams, for each skinned model that they drive.
const MAX_CHANNELS: usize = 1_000_000;

/// What a node inherits.
#[derive(Clone, Default)]
struct Context<'c> {
    attachment: Attachment,
    /// Those that shine only in a group above it.
    lights: Vec<usize>,
    /// The skinned model whose `skin` it is in, and that skinned model's node.
    skin: Option<(usize, usize, &'c Skin)>,
}

struct Builder<'b, 'l> {
    scene: Scene,
    loader: &'b mut Loader<'l>,
    textures: Textures,
    /// By the id of its node, and that of the model whose skin it is.
    drawables: HashMap<(usize, Option<usize>), Option<Drawable>>,
    seen: HashSet<usize>,
    /// The ids of the `virtualCharacters`, and where their animation stands.
    animated: Vec<(usize, Attachment)>,
    global_lights: Vec<usize>,
    /// The world matrices of each skinned model's bones at rest.
    bones: Vec<Vec<Affine3A>>,
    headlight: Option<bool>,
    visits: usize,
    triangles: usize,
}

pub(super) fn scene(document: &Document, loader: &mut Loader<'_>) -> Result<Scene, Error> {
    let mut builder = Builder {
        scene: Scene::default(),
        loader,
        textures: Textures::default(),
        drawables: HashMap::new(),
        seen: HashSet::new(),
        animated: Vec::new(),
        global_lights: Vec::new(),
        bones: Vec::new(),
        headlight: None,
        visits: 0,
        triangles: 0,
    };
    builder.group(document.roots.iter().map(|node| &**node), &Context::default())?;
    // A skinned model that stands nowhere else is shown where its animation is.
    while let Some((id, attachment)) = builder.animated.pop() {
        if !builder.seen.contains(&id) {
            builder.visit(&document.nodes[id], &Context { attachment, ..Context::default() })?;
        }
    }
    builder.finish()
}

impl Builder<'_, '_> {
    fn group<'n>(
        &mut self,
        children: impl Iterator<Item = &'n Node> + Clone,
        outer: &Context<'_>,
    ) -> Result<(), Error> {
        let mut context = outer.clone();
        for node in children.clone().filter(|node| light::KINDS.contains(&node.kind)) {
            let Some((light, is_global)) = light::read(node)? else { continue };
            let list = if is_global { &mut self.global_lights } else { &mut context.lights };
            // One too many is kept, for the warning.
            if list.len() <= MAX_LIGHTS {
                list.push(self.scene.lights.len());
                self.scene.lights.push((light, context.attachment));
                Error::check(self.scene.lights.len(), MAX_ITEMS, "lights")?;
            }
        }
        for node in children {
            self.visit(node, &context)?;
        }
        Ok(())
    }

    fn visit(&mut self, node: &Node, context: &Context<'_>) -> Result<(), Error> {
        self.visits += 1;
        Error::check(self.visits, MAX_VISITS, "uses of nodes")?;
        let is_new = self.seen.insert(node.id);
        match node.kind {
            "Group" | "Transform" => {
                let attachment = context.attachment.then(node.placement()?.matrix());
                self.group(node.nodes("children")?, &Context { attachment, ..context.clone() })?;
            }
            "Shape" | "MorphShape" | "DepthImageV2" => self.item(node, context)?,
            "SBSkinnedModel" => self.skinned_model(node, context)?,
            "SBVCAnimationV2" if is_new => {
                self.scene.animations.push(Animation::read(node, self.loader)?);
                Error::check(self.scene.animations.len(), MAX_ANIMATIONS, "animation nodes")?;
                self.animated.extend(
                    node.nodes("virtualCharacters")?.map(|skinned_model| (skinned_model.id, context.attachment)),
                );
            }
            "Viewpoint" if self.scene.viewpoint.is_none() => {
                self.scene.viewpoint = Some(viewpoint(node, context.attachment.in_world(&self.bones))?);
            }
            "NavigationInfo" => self.headlight = self.headlight.or(Some(node.flag("headlight", true)?)),
            "" | "Viewpoint" | "SBVCAnimationV2" => {}
            kind if light::KINDS.contains(&kind) => {}
            _ => self.loader.warn(node.error("it shows nothing where it stands, and is skipped")),
        }
        Ok(())
    }

    fn item(&mut self, node: &Node, context: &Context<'_>) -> Result<(), Error> {
        let (key, skin) = ((node.id, context.skin.map(|(_, model, _)| model)), context.skin.map(|(.., skin)| skin));
        if !self.drawables.contains_key(&key) {
            let drawable = match node.kind {
                "DepthImageV2" => {
                    DepthImageNode::read(node, &mut self.textures, self.loader)?.map(Arc::new).map(Drawable::DepthImage)
                }
                _ => Shape::read(node, skin, &mut self.textures, self.loader)?.map(Arc::new).map(Drawable::Shape),
            };
            self.drawables.insert(key, drawable);
        }
        let Some(drawable) = self.drawables[&key].clone() else { return Ok(()) };
        self.triangles += match &drawable {
            Drawable::Shape(shape) => shape.triangles.len(),
            Drawable::DepthImage(node) => node.image.triangles(),
        };
        let skinned_by = context.skin.map(|(skinned_model, ..)| skinned_model);
        self.scene.items.push(Item {
            drawable,
            attachment: context.attachment,
            lights: context.lights.clone(),
            skinned_by,
        });
        Error::check(self.scene.items.len(), MAX_ITEMS, "shapes")?;
        Error::check(self.triangles, MAX_TRIANGLES, "triangles in all")
    }

    fn skinned_model(&mut self, node: &Node, outer: &Context<'_>) -> Result<(), Error> {
        let (index, attachment) = (self.scene.skinned_models.len(), outer.attachment.then(node.placement()?.matrix()));
        Error::check(index + 1, MAX_SKINNED_MODELS, "skinned models")?;
        let (skeleton, skin, bones) = skinned_model::read(node)?;
        self.loader.spend(
            bones.iter().map(|bone| bone.own_values() + 4 * size_of::<Affine3A>()).sum::<usize>() + node.own_values(),
        )?;
        let in_world = attachment.in_world(&self.bones);
        self.bones.push(skeleton.in_model(&skeleton.rest()).into_iter().map(|bone| in_world * bone).collect());
        self.scene.skinned_models.push(SkinnedModel { node: node.id, attachment, skeleton });

        let context = Context { attachment, skin: None, ..outer.clone() };
        let is_no_bone = |node: &&Node| node.kind != "SBBone";
        self.group(node.nodes("skin")?, &Context { skin: Some((index, node.id, &skin)), ..context.clone() })?;
        self.group(node.nodes("skeleton")?.filter(is_no_bone), &context)?;
        for (at, bone) in bones.into_iter().enumerate() {
            let attachment = Attachment { bone: Some((index, at)), matrix: Affine3A::IDENTITY };
            self.group(bone.nodes("children")?.filter(is_no_bone), &Context { attachment, ..context.clone() })?;
        }
        Ok(())
    }

    fn finish(self) -> Result<Scene, Error> {
        let mut scene = Scene {
            movie_textures: self.textures.movie_textures,
            has_headlight: self.headlight.unwrap_or(true),
            ..self.scene
        };
        let room = MAX_LIGHTS - usize::from(scene.has_headlight);
        for item in &mut scene.items {
            item.lights.extend(&self.global_lights);
            if item.lights.len() > room {
                self.loader.warn(format!("only {MAX_LIGHTS} lights shine on a shape, the headlight among them"));
                item.lights.truncate(room);
            }
            if let Drawable::Shape(shape) = &item.drawable {
                scene.weights.extend(shape.weights());
            }
        }
        if scene.items.is_empty() {
            self.loader.warn("it has nothing to show");
        }
        let driven =
            |of: &Animation| scene.skinned_models.iter().filter(|it| of.skinned_models.contains(&it.node)).count();
        let channels = scene.animations.iter().map(|it| it.work() * (driven(it) + 1) + scene.weights.len()).sum();
        Error::check(channels, MAX_CHANNELS, "animated values")?;
        Ok(scene)
    }
}

fn viewpoint(node: &Node, to_world: Affine3A) -> Result<Viewpoint, Error> {
    let field_of_view = node.float("fieldOfView", FRAC_PI_4)?;
    if !(field_of_view > 0.0 && field_of_view < PI) {
        return Err(node.error("`fieldOfView` must be above 0 and below π"));
    }
    let rotation = to_world.matrix3.determinant().is_normal().then(|| unit(to_world.to_scale_rotation_translation().1));
    let pivot = node.has("centerOfRotation").then_some(node.vec3("centerOfRotation", Vec3::ZERO)?);
    Ok(Viewpoint {
        position: to_world.transform_point3(node.vec3("position", Vec3::Z * 10.0)?),
        orientation: rotation.unwrap_or_default() * node.rotation("orientation")?,
        field_of_view,
        pivot: pivot.map(|pivot| to_world.transform_point3(pivot)),
    })
}
