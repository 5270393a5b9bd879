//! `models.*`

use std::fmt::{self, Display};

use glam::DVec2;
use serde_json::{Value as Json, json};

use crate::scene::node::{Node, Parsed, Value};
use crate::scene::option::{Context, Kind, OptionValue, choices, options};
use crate::scene::spelling;

options! {
    /// How city models among the data are read and placed.
    pub(crate) struct ModelOptions {
        /// The level of detail, such as `2` or `1.3`. Unset, it is the highest that each feature has.
        "models.lod" => lod: Option<f32>, 0.0..=4.0;
        /// Where a model without a coordinate system has its own origin, or its middle if that is
        /// over 10 km from its origin. Unset, its middle is at that of the other data, or at 0, 0.
        "models.origin" => origin: Option<DVec2>;
        /// Turns such a model clockwise, in degrees.
        "models.heading" => heading: f64 = 0.0, -360.0..=360.0;
        /// The metres in one unit of such a model.
        "models.scale" => scale: f64 = 1.0, 1e-6..=1e6;
        /// Whether each building is stood on the terrain, whatever its height in the model. Unset,
        /// it is if most are over 2 m off the terrain, as in another height datum.
        "models.clamp" => clamp: Option<bool>;
        /// Classes for features and materials, in place of those found. The first match counts.
        "models.classes" => classes: Vec<ClassRule>;
    }
}

choices! {
    /// What a piece of a city model is.
    pub(crate) enum ModelClass {
        Building = "building",
        Terrain = "terrain",
        Grass = "grass",
        MixedWood = "mixed-wood",
        DeciduousWood = "deciduous-wood",
        ConiferousWood = "coniferous-wood",
        Water = "water",
        Paving = "paving",
        Street = "street",
        DeciduousTree = "deciduous-tree",
        ConiferousTree = "coniferous-tree",
        Bridge = "bridge",
        Tunnel = "tunnel",
        Furniture = "furniture",
        Vegetation = "vegetation",
        Generic = "generic",
        Hidden = "hidden",
    }
}

choices! {
    /// What a rule's pattern is compared with.
    pub(crate) enum RuleKey {
        Id = "id",
        Type = "type",
        Material = "material",
        Texture = "texture",
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ClassRule {
    pub key: RuleKey,
    /// `*` stands for any text.
    pub pattern: String,
    pub class: ModelClass,
}

impl OptionValue for ClassRule {
    const KIND: Kind = Kind::ClassRule;

    fn read(node: &Node, context: &Context) -> Parsed<Self> {
        const FORM: &str =
            "a table with `class`, and one of `id`, `type`, `material` and `texture`";
        let Value::Table(entries) = &node.value else { return Err(node.expected(FORM)) };
        let (mut class, mut patterns) = (None, Vec::new());
        for (name, node) in entries {
            if let Some(&key) = RuleKey::ALL.iter().find(|key| key.name() == name) {
                let pattern = node.text().ok_or_else(|| node.expected("text").under(key.name()))?;
                patterns.push((key, pattern));
            } else if name == "class" {
                class = Some(ModelClass::read(node, context).map_err(|it| it.under("class"))?);
            } else {
                let known: Vec<_> =
                    RuleKey::ALL.iter().map(|key| key.name()).chain(["class"]).collect();
                return Err(node.fault(spelling::unknown("key", name, &known)));
            }
        }
        match (class, &patterns[..]) {
            (Some(class), &[(key, pattern)]) => Ok(Self { key, pattern: pattern.into(), class }),
            _ => Err(node.fault(format!("expected {FORM}"))),
        }
    }

    fn to_json(&self) -> Json {
        json!({ self.key.name(): self.pattern, "class": self.class.name() })
    }
}

impl Display for ClassRule {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} = {:?}", self.key.name(), self.pattern)
    }
}
