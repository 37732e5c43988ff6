//! The layers of a composition, as objects.
//!
//! Each layer lies inside copies of its parents' transforms, so it keeps its own place in the drawing order. A precomp
//! is written anew for each use, with its start and stretch worked into the times of its keys.

use std::collections::HashMap;

use macf_format::Limit;
use serde_json::{Value, json};

use super::fields::{Read, is_set, list, number, positive};
use super::property::{Clock, Property};
use super::reader::{Content, Reader};
use super::unsupported::{self, IMAGE, SOLID};
use super::{masks, pictures, transform};

/// It goes into many ids, so a long one is cut.
fn name(layer: &Value) -> &str {
    let name = layer["nm"].as_str().unwrap_or("layer");
    name.char_indices().nth(100).map_or(name, |(end, _)| &name[..end])
}

impl<'r> Reader<'r> {
    /// The name and the object of each layer that is drawn, from the bottom up.
    pub(super) fn layers(&mut self, layers: &'r [Value], clock: Clock) -> Read<Vec<(&'r str, Value)>> {
        let by_index: HashMap<i64, &Value> =
            layers.iter().rev().filter_map(|layer| Some((layer["ind"].as_f64()? as i64, layer))).collect();
        let mut objects = Vec::new();
        for (place, layer) in layers.iter().enumerate() {
            let precomp = self.open.last().copied();
            let title = || {
                let within = precomp.map(|id| format!(" of the precomp {id:?}")).unwrap_or_default();
                format!("layer {} ({:?}){within}", place + 1, name(layer))
            };
            let mut warnings = unsupported::of(layer);
            let object = self.layer_if_drawn(layer, &by_index, clock, &mut warnings);
            // The innermost layer is the place, so the ones around it pass its error on.
            let locate =
                |cause: String| if cause.starts_with("layer ") { cause } else { format!("{}: {cause}", title()) };
            if let Some(object) = object.map_err(locate)? {
                objects.push((name(layer), object));
            }
            for warning in warnings {
                self.warn(format!("{}: {warning}", title()));
            }
        }
        objects.reverse();
        Ok(objects)
    }

    /// A layer counts against the budget whether it is drawn or not.
    fn layer_if_drawn(
        &mut self,
        layer: &'r Value,
        by_index: &HashMap<i64, &Value>,
        clock: Clock,
        warnings: &mut Vec<String>,
    ) -> Read<Option<Value>> {
        let object =
            if unsupported::is_drawn(layer) { Some(self.layer(layer, by_index, clock, warnings)?) } else { None };
        self.spend(["ks", "masksProperties", "refId"].map(|key| &layer[key]))?;
        Ok(object)
    }

    fn layer(
        &mut self,
        layer: &'r Value,
        by_index: &HashMap<i64, &Value>,
        clock: Clock,
        warnings: &mut Vec<String>,
    ) -> Read<Value> {
        let (asset, size, is_precomp) = match layer["ty"].as_u64() {
            Some(SOLID) => {
                let size = [positive(layer, "sw")?, positive(layer, "sh")?];
                (self.solid(name(layer), pictures::colour(layer)?, size)?.0, size, false)
            }
            kind => {
                let id = layer["refId"].as_str().ok_or("`refId` is missing")?;
                let asset = *self.assets.get(id).ok_or_else(|| format!("there is no asset {id:?}"))?;
                let (asset, size) = match kind {
                    Some(IMAGE) => self.image(id, asset).map_err(|cause| format!("the asset {id:?}: {cause}")),
                    _ => self.precomp(layer, id, asset, clock),
                }?;
                (asset, size, kind != Some(IMAGE))
            }
        };

        let mut masks = masks::read(layer, size, self.limits.get(Limit::Points) as usize, warnings)?;
        if is_precomp && !layer["w"].is_null() {
            masks.within.push(masks::outline(size, 0.0));
        }
        let has_hole = !masks.hole.is_empty();
        let asset = if has_hole { self.with_hole(name(layer), (asset, size), masks.hole)? } else { asset };

        let mut steps = transform::steps(&layer["ks"], clock)?;
        let mut polygons = masks.within.into_iter();
        let first = polygons.next();
        if let (Some(step), Some(polygon)) = (steps.last_mut(), first) {
            step["mask"] = polygon.into();
        }
        steps.extend(polygons.map(|polygon| json!({"mask": polygon})));

        let mut innermost = steps.pop().unwrap_or_default();
        let alpha = Property::read(&layer["ks"], "o", 100.0, clock)?.track(0).map(|it| (it / 100.0).clamp(0.0, 1.0));
        alpha.write(&mut innermost, "alpha", 1.0);
        // A precomp fades as one picture.
        let group = (has_hole || is_precomp && !alpha.is(1.0)).then_some("layer");
        if let Some(blend) = unsupported::blend(layer, warnings).or(group) {
            innermost["blend"] = blend.into();
        }
        steps.push(innermost);

        self.spend(&steps)?;
        steps.splice(0..0, self.parent_steps(layer, by_index, clock)?);
        self.write_life(layer, clock, &mut steps[0]);
        Ok(self.nest(name(layer), asset, steps))
    }

    fn precomp(&mut self, layer: &Value, id: &'r str, asset: &'r Value, clock: Clock) -> Read<Content> {
        let layers = asset["layers"].as_array().ok_or_else(|| format!("the asset {id:?} is no precomp"))?;
        if self.open.contains(&id) {
            return Err(format!("the precomp {id:?} contains itself"));
        }
        let depth = self.limits.check(Limit::ClipDepth, self.open.len() as u64 + 1, || "its nesting".into());
        depth.map_err(|error| error.to_string())?;
        let stretch = number(layer, "sr")?.unwrap_or(1.0).abs();
        if stretch == 0.0 {
            return Err("its stretch, `sr`, is 0".into());
        }
        let start = clock.seconds(number(layer, "st")?.unwrap_or(0.0));
        self.open.push(id);
        let children = self.layers(layers, Clock { start, seconds_per_frame: clock.seconds_per_frame * stretch })?;
        self.open.pop();
        let size = if layer["w"].is_null() { self.stage } else { [positive(layer, "w")?, positive(layer, "h")?] };
        Ok((self.clip(id, children.into_iter().map(|(_, object)| object).collect()), size))
    }

    /// A clip of the content, and above it an eraser inside all these polygons.
    fn with_hole(&mut self, name: &str, (asset, size): Content, hole: Vec<Vec<f64>>) -> Read<String> {
        let (name, margin) = (format!("{name}-masks"), masks::margin(size));
        let (eraser, _) = self.solid(&name, [255; 3], size.map(|side| side + margin))?;
        let steps = hole.into_iter().map(|polygon| json!({"mask": polygon}));
        let steps: Vec<Value> =
            steps.chain([json!({"x": -margin / 2.0, "y": -margin / 2.0, "blend": "erase"})]).collect();
        self.spend(&steps)?;
        let eraser = self.nest(&name, eraser, steps);
        Ok(self.clip(&name, vec![json!({"assetId": asset}), eraser]))
    }

    /// A layer that reaches the end stays, since the last frame does.
    fn write_life(&self, layer: &Value, clock: Clock, object: &mut Value) {
        let time = |key: &str, default: f64| layer[key].as_f64().map_or(default, |frame| clock.seconds(frame));
        let (start, end) = (time("ip", 0.0), time("op", self.length));
        let (appears, disappears) = (start > 1e-9, end < self.length - 1e-9);
        if is_set(&layer["hd"]) || start.max(0.0) >= end.min(self.length) {
            object["visible"] = false.into();
        } else if appears || disappears {
            let keys = [Some((0.0, !appears)), appears.then_some((start, true)), disappears.then_some((end, false))];
            let keys = keys.into_iter().flatten().map(|(time, value)| json!({"time": time, "value": value}));
            object["tracks"]["visible"] = keys.collect();
        }
    }

    /// Places the asset with the last step, that in a clip with the step before, and so on.
    fn nest(&mut self, name: &str, mut asset: String, steps: Vec<Value>) -> Value {
        let mut object = None;
        for mut step in steps.into_iter().rev() {
            if let Some(inner) = object {
                asset = self.clip(name, vec![inner]);
            }

            step["assetId"] = asset.as_str().into();
            object = Some(step);
        }
        object.unwrap_or_default()
    }

    fn clip(&mut self, name: &str, children: Vec<Value>) -> String {
        let id = self.draft.id(name);
        self.draft.assets.push(json!({"id": id, "type": "movieClip", "children": children}));
        id
    }

    /// Counts work against a budget, since precomps and parents can multiply a small file without end.
    fn spend<'v>(&mut self, values: impl IntoIterator<Item = &'v Value>) -> Read<()> {
        const MAX_VALUES: usize = 4_000_000;
        const OBJECT_COST: usize = 40;
        fn count(value: &Value) -> usize {
            let inside = value.as_object().into_iter().flat_map(|fields| fields.values()).chain(list(value));
            1 + value.as_str().map_or(0, str::len) + inside.map(count).sum::<usize>()
        }
        self.spent += OBJECT_COST + values.into_iter().map(count).sum::<usize>();
        if self.spent > MAX_VALUES {
            return Err(format!("with precomps and parents expanded, it is over the limit of {MAX_VALUES} values"));
        }
        Ok(())
    }

    /// The transforms of a layer's parents, from the outside in.
    fn parent_steps(&mut self, layer: &Value, by_index: &HashMap<i64, &Value>, clock: Clock) -> Read<Vec<Value>> {
        let max_parents = self.limits.get(Limit::ClipDepth);
        let (mut child, mut seen, mut steps) = (layer, Vec::new(), Vec::new());
        while let Some(index) = number(child, "parent")?.map(|index| index as i64) {
            if seen.contains(&index) {
                return Err(format!("its parents form a cycle, through the layer whose `ind` is {index}"));
            }
            if seen.len() as u64 >= max_parents {
                return Err(format!("it has more than the limit of {max_parents} parents"));
            }
            seen.push(index);
            child =
                by_index.get(&index).ok_or_else(|| format!("its parent is missing: no layer has the `ind` {index}"))?;
            let own = transform::steps(&child["ks"], clock);
            let own = own.map_err(|cause| format!("in its parent {:?}, {cause}", name(child)))?;
            self.spend(&own)?;
            steps.splice(0..0, own);
        }
        Ok(steps)
    }
}
