//! The stops of one class: their order, what they inherit and what they share.

use std::sync::Arc;

use super::file::plain;
use super::texture::Textures;
use super::{ClassStyle, Length, MAX_STOPS, Stop, Texture};
use crate::scene::node::{Node, Parsed, Value};

const KEYS: [&str; 12] = [
    "lod",
    "width",
    "color",
    "border",
    "border_color",
    "opacity",
    "dash",
    "gap_color",
    "texture",
    "texture_strength",
    "period",
    "wobble",
];

const MAX_WOBBLE_PX: f32 = 16.0;

/// A stop as it was written.
struct Written<'a> {
    lod: f32,
    node: &'a Node,
    entries: &'a [(String, Node)],
}

impl<'a> Written<'a> {
    fn new(node: &'a Node) -> Parsed<Self> {
        let Value::Table(entries) = &node.value else {
            return Err(node.expected("a table with `width` and `color`"));
        };
        Node::check_keys(entries, &KEYS)?;
        let mut written = Self { lod: 0.0, node, entries };
        if let Some(lod) = written.get("lod") {
            written.lod = plain(lod).map_err(|fault| fault.under("lod"))?;
        }
        Ok(written)
    }

    fn get(&self, name: &str) -> Option<&'a Node> {
        self.entries.iter().find(|(key, _)| key == name).map(|(_, node)| node)
    }
}

/// What all stops of a class have in common, with the line that first gave it.
#[derive(Default)]
struct Shared {
    period: Option<(Length, usize)>,
    texture: Option<(Arc<Texture>, usize)>,
}

impl Shared {
    fn set_period(&mut self, period: Length, node: &Node) -> Parsed<()> {
        let (first, line) = *self.period.get_or_insert((period, node.line));
        if first.is_close_to(period) {
            return Ok(());
        }
        Err(node.fault(format!(
            "this repeats every {period}, but line {line} every {first}; \
             all stops of a class share one period"
        )))
    }

    fn set_texture(&mut self, texture: Arc<Texture>, node: &Node) -> Parsed<()> {
        let (first, line) = self.texture.get_or_insert((texture.clone(), node.line));
        if *first == texture {
            return Ok(());
        }
        Err(node.fault(format!(
            "line {line} names another one; all stops of a class share one texture \
             (`texture_strength` fades it)"
        )))
    }
}

pub(super) fn read(node: &Node, textures: &mut Textures) -> Parsed<ClassStyle> {
    let tables = node.items();
    let written = sorted_stops(node, &tables)?;
    let mut shared = Shared::default();
    let mut stops = Vec::new();
    let mut stop = Stop::default();
    let first_coloured = written.iter().position(|written| written.get("color").is_some());
    for (index, written) in written.iter().enumerate() {
        if index == 0 && written.get("width").is_none() {
            return Err(written.node.fault("the stop with the lowest `lod` needs a `width`"));
        }
        for (key, node) in written.entries {
            apply(key, node, &mut stop, &mut shared, textures).map_err(|fault| fault.under(key))?;
        }
        if !stop.width.is_zero() && first_coloured.is_none_or(|first| index < first) {
            return Err(written.node.fault("this stop has a width, so it needs a `color`"));
        }
        stops.push(Stop { lod: written.lod, ..stop });
    }
    // A road that grows from no width should not also change colour on the way.
    if let Some(first) = first_coloured {
        let color = stops[first].color;
        stops[..first].iter_mut().for_each(|stop| stop.color = color);
    }
    let texture_node = written.iter().find_map(|written| written.get("texture"));
    let period = match (shared.period, texture_node) {
        (None, Some(node)) => {
            return Err(node.fault(r#"a texture needs the length of one repeat: period = "8m""#));
        }
        (Some((period, _)), Some(_)) => period,
        (Some((period, _)), None) if stops.iter().any(|stop| stop.dash_share < 1.0) => period,
        _ => Length::ZERO,
    };
    Ok(ClassStyle { stops, period, texture: shared.texture.map(|(texture, _)| texture) })
}

fn sorted_stops<'a>(class: &Node, tables: &'a [Node]) -> Parsed<Vec<Written<'a>>> {
    if !(1..=MAX_STOPS).contains(&tables.len()) {
        let place = tables.get(MAX_STOPS).unwrap_or(class);
        return Err(
            place.fault(format!("a class has 1 to {MAX_STOPS} stops, not {}", tables.len()))
        );
    }
    let mut stops = tables.iter().map(Written::new).collect::<Parsed<Vec<_>>>()?;
    stops.sort_by(|a, b| a.lod.total_cmp(&b.lod));
    if let Some([first, second]) = stops.array_windows().find(|[a, b]| a.lod == b.lod) {
        let (line, lod) = (first.node.line, first.lod);
        let cause = format!("this stop and the one at line {line} both have lod = {lod}");
        return Err(second.node.fault(cause));
    }
    Ok(stops)
}

fn apply(
    key: &str,
    node: &Node,
    stop: &mut Stop,
    shared: &mut Shared,
    textures: &mut Textures,
) -> Parsed<()> {
    match key {
        "width" => stop.width = Length::read(node)?,
        "color" => stop.color = plain(node)?,
        "border" => stop.border = plain(node)?,
        "border_color" => stop.border_color = plain(node)?,
        "opacity" => stop.opacity = plain(node)?,
        "dash" => stop.dash_share = read_dash(node, shared)?,
        "gap_color" => stop.gap_color = plain(node)?,
        "texture" => shared.set_texture(textures.read(node)?, node)?,
        "texture_strength" => stop.texture_strength = plain(node)?,
        "period" => shared.set_period(read_period(node)?, node)?,
        "wobble" => stop.wobble_px = read_wobble_px(node)?,
        // `lod` was read to sort the stops, and unknown keys were refused then.
        _ => {}
    }
    Ok(())
}

/// The share of the period that is drawn.
fn read_dash(node: &Node, shared: &mut Shared) -> Parsed<f32> {
    let (drawn, gap) = match node.items().as_slice() {
        [] => return Ok(1.0),
        [drawn, gap] => (Length::read(drawn)?, Length::read(gap)?),
        _ => return Err(node.expected(r#"[drawn, gap] such as ["6px", "3px"], or [] for solid"#)),
    };
    let period = Length { metres: drawn.metres + gap.metres, pixels: drawn.pixels + gap.pixels };
    if !period.has_one_unit() {
        return Err(node.fault("both lengths must be in m or both in px, and not both 0"));
    }
    shared.set_period(period, node)?;
    Ok((drawn.metres + drawn.pixels) / (period.metres + period.pixels))
}

fn read_period(node: &Node) -> Parsed<Length> {
    let period = Length::read(node)?;
    if period.has_one_unit() {
        Ok(period)
    } else {
        Err(node.expected("more than 0, in m or in px"))
    }
}

fn read_wobble_px(node: &Node) -> Parsed<f32> {
    match Length::read(node) {
        Ok(Length { metres: 0.0, pixels }) if pixels <= MAX_WOBBLE_PX => Ok(pixels),
        _ => Err(node.expected(format!(r#"pixels such as "1.5px", at most {MAX_WOBBLE_PX}px"#))),
    }
}
