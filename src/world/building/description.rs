//! What the tags of a building or a part say about its shape.

use std::f64::consts::TAU;

use glam::DVec2;

use super::BuildingId;
use crate::formats::osm::{Tags, largest_number, length_m};
use crate::formats::warning::{Flaw, Warnings};
use crate::world::RoofShape;

/// Above every building that stands, so a greater height is a mistake.
const MAX_HEIGHT_M: f64 = 1100.0;
const MAX_LEVELS: f64 = 250.0;

const BAD_HEIGHT: Flaw =
    Flaw { kind: "bad-height", meaning: "buildings' impossible heights or levels were ignored" };
const BAD_ROOF: Flaw = Flaw { kind: "bad-roof", meaning: "unreadable roof tags were ignored" };
const BAD_COLOR: Flaw = Flaw { kind: "bad-colour", meaning: "unreadable colours were ignored" };
const UNKNOWN_ROOF: Flaw =
    Flaw { kind: "unknown-roof", meaning: "roofs of an unknown shape were drawn flat" };

/// `None` stands for a tag that is absent or unusable.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Description {
    pub kind: Kind,
    pub height_m: Option<f64>,
    pub levels: Option<f64>,
    pub min_height_m: Option<f64>,
    pub min_level: Option<f64>,
    pub roof_shape: Option<RoofShape>,
    pub roof_height_m: Option<f64>,
    pub roof_levels: Option<f64>,
    pub roof_angle_deg: Option<f64>,
    pub roof_direction: Option<DVec2>,
    pub is_roof_across: bool,
    pub wall_color: Option<[u8; 3]>,
    pub roof_color: Option<[u8; 3]>,
}

/// Types of building, as far as their defaults differ.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Kind {
    #[default]
    Other,
    Shed,
    Canopy,
    Cottage,
    House,
    Hall,
    Tenement,
    Church,
    Tower,
    /// Has no storeys: a monument, a tank, a column.
    Structure,
}

impl Description {
    /// Counts each kind of flaw once for the object.
    pub fn read(id: BuildingId, tags: &Tags, warnings: &mut Warnings) -> Self {
        let mut reader = Reader { id, tags, warnings, counted: Vec::new() };
        // Nothing is 0 m long, but a base or a roof may be 0 m high.
        let zero =
            |text: &str| text.trim_end_matches(['m', ' ']).parse().ok().filter(|&m| m == 0.0);
        let length = |text: &str| zero(text).or(length_m(text)).filter(|&m| m <= MAX_HEIGHT_M);
        let height = |text: &str| length(text).filter(|&m| m >= 0.01);
        let levels = |text: &str| {
            largest_number(&text.replace(',', ".")).filter(|n| (0.0..=MAX_LEVELS).contains(n))
        };
        // A basement's level is a valid start, and the ground hides it.
        let min_level =
            |text: &str| largest_number(text).filter(|n| n.abs() <= MAX_LEVELS).map(|n| n.max(0.0));
        let angle = |text: &str| degrees(text).filter(|angle| (0.0..90.0).contains(angle));
        let is_across = |text: &str| ["along", "across"].contains(&text).then(|| text == "across");
        let shape = reader.get(&["roof:shape", "building:roof:shape"], UNKNOWN_ROOF, roof_shape);
        Self {
            kind: kind(tags),
            height_m: reader.get(&["height", "building:height"], BAD_HEIGHT, height),
            levels: reader.get(&["building:levels"], BAD_HEIGHT, levels),
            min_height_m: reader.get(&["min_height", "building:min_height"], BAD_HEIGHT, length),
            min_level: reader.get(&["building:min_level"], BAD_HEIGHT, min_level),
            roof_shape: shape.or(tags.get("roof:shape").map(|_| RoofShape::Flat)),
            roof_height_m: reader.get(&["roof:height"], BAD_ROOF, length),
            roof_levels: reader.get(&["roof:levels"], BAD_ROOF, levels),
            roof_angle_deg: reader.get(&["roof:angle"], BAD_ROOF, angle),
            roof_direction: reader.get(&["roof:direction", "roof:slope:direction"], BAD_ROOF, way),
            is_roof_across: reader.get(&["roof:orientation"], BAD_ROOF, is_across) == Some(true),
            wall_color: reader.get(&["building:colour", "building:color"], BAD_COLOR, color),
            roof_color: reader.get(&["roof:colour", "roof:color"], BAD_COLOR, color),
        }
    }

    pub fn has_height(&self) -> bool {
        self.height_m.or(self.levels).is_some()
    }

    /// A part takes from its outline the type, colours and height that it does not state.
    pub fn within(mut self, outline: &Self) -> Self {
        if self.kind == Kind::Other {
            self.kind = outline.kind;
        }
        if !self.has_height() {
            let is_above_base = |top_m: &f64| *top_m > self.min_height_m.unwrap_or(0.0);
            self.height_m = outline.height_m.filter(is_above_base);
            self.levels = outline.levels;
        }
        self.wall_color = self.wall_color.or(outline.wall_color);
        self.roof_color = self.roof_color.or(outline.roof_color);
        self
    }
}

struct Reader<'a> {
    id: BuildingId,
    tags: &'a Tags,
    warnings: &'a mut Warnings,
    counted: Vec<&'static str>,
}

impl Reader<'_> {
    fn get<T>(&mut self, keys: &[&str], flaw: Flaw, read: impl Fn(&str) -> Option<T>) -> Option<T> {
        let (key, text) = keys.iter().find_map(|key| Some((key, self.tags.get(key)?)))?;
        let value = read(&text.trim().to_lowercase());
        if value.is_none() && !self.counted.contains(&flaw.kind) {
            self.counted.push(flaw.kind);
            self.warnings.add(flaw, format_args!("{} ({key}={text})", self.id));
        }
        value
    }
}

fn kind(tags: &Tags) -> Kind {
    let values = ["building:part", "building", "man_made", "historic"].map(|key| tags.get(key));
    let kind = |value: &str| match value.trim() {
        "shed" | "garage" | "garages" | "hut" | "kiosk" | "toilets" | "service" | "container"
        | "greenhouse" | "allotment_house" | "static_caravan" | "guardhouse" | "outbuilding"
        | "boathouse" | "houseboat" | "ruins" | "construction" => Some(Kind::Shed),
        "roof" | "carport" | "canopy" => Some(Kind::Canopy),
        "bungalow" | "cabin" => Some(Kind::Cottage),
        "house" | "detached" | "semidetached_house" | "semi" | "terrace" | "farm" | "villa" => {
            Some(Kind::House)
        }
        "industrial" | "warehouse" | "retail" | "supermarket" | "barn" | "farm_auxiliary"
        | "stable" | "cowshed" | "hangar" | "sports_hall" | "kindergarten" | "chapel" => {
            Some(Kind::Hall)
        }
        "apartments" | "office" | "hotel" | "hospital" | "dormitory" | "university" => {
            Some(Kind::Tenement)
        }
        "church" | "cathedral" | "mosque" | "synagogue" | "temple" => Some(Kind::Church),
        "tower" | "water_tower" | "bell_tower" | "lighthouse" | "chimney" | "silo" | "mast" => {
            Some(Kind::Tower)
        }
        "monument" | "memorial" | "obelisk" | "triumphal_arch" | "column" | "pillar" | "spire"
        | "antenna" | "storage_tank" | "wall" | "steps" | "bridge" | "bunker" => {
            Some(Kind::Structure)
        }
        _ => None,
    };
    values.into_iter().flatten().find_map(kind).unwrap_or_default()
}

fn roof_shape(text: &str) -> Option<RoofShape> {
    Some(match text.replace(['-', ' '], "_").as_str() {
        "flat" => RoofShape::Flat,
        "gabled" | "gable" | "pitched" | "saltbox" | "double_saltbox" | "side_gabled"
        | "cross_gabled" | "crosspitched" => RoofShape::Gabled,
        "hipped" | "hip" | "side_hipped" | "hipped_and_gabled" => RoofShape::Hipped,
        "half_hipped" | "side_half_hipped" | "jerkinhead" => RoofShape::HalfHipped,
        "pyramidal" | "pyramid" | "cone" | "conical" | "spire" => RoofShape::Pyramidal,
        "skillion" | "lean_to" | "shed" | "monopitch" | "sloped" => RoofShape::Skillion,
        "dome" | "domed" | "cupola" | "half_dome" => RoofShape::Dome,
        "onion" => RoofShape::Onion,
        "round" | "barrel" | "arched" | "half_round" => RoofShape::Round,
        "mansard" | "quadruple_saltbox" => RoofShape::Mansard,
        "gambrel" => RoofShape::Gambrel,
        _ => return None,
    })
}

fn degrees(text: &str) -> Option<f64> {
    let number = text.trim_end_matches('°').trim().replace(',', ".").parse().ok();
    number.filter(|number: &f64| number.is_finite())
}

/// Degrees clockwise from north, or a point of the compass.
fn way(text: &str) -> Option<DVec2> {
    const POINTS: [&str; 16] = [
        "n", "nne", "ne", "ene", "e", "ese", "se", "sse", "s", "ssw", "sw", "wsw", "w", "wnw",
        "nw", "nnw",
    ];
    let turns = degrees(text).map(|degrees| degrees / 360.0).or_else(|| {
        let words = ["north", "east", "south", "west"].into_iter();
        let point = words.fold(text.replace(['-', '_', ' '], ""), |t, w| t.replace(w, &w[..1]));
        POINTS.iter().position(|name| *name == point).map(|index| index as f64 / 16.0)
    })?;
    let (east, north) = (turns.fract() * TAU).sin_cos();
    Some(DVec2::new(east, north))
}

/// The first of a list. Mappers also write `light_grey` and `dark red`.
fn color(text: &str) -> Option<[u8; 3]> {
    let first = text.split(';').next()?.replace(['_', '-', ' '], "");
    let [red, green, blue, alpha] = csscolorparser::parse(&first).ok()?.to_rgba8();
    (alpha > 0).then_some([red, green, blue])
}
