//! Regions of interest as a scene names them.

use glam::DVec2;
use serde_json::{Value as Json, json};

use super::node::{Node, Parsed, Value};
use super::option::{Context, Kind, OptionValue};

const KEYS: [&str; 4] = ["center", "line", "polygon", "radius_m"];
const FORMS: &str = "a table with `center` and `radius_m`, with `line`, or with `polygon`";

/// All that is within a distance of a shape.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct RegionOfInterest {
    /// WGS84 degrees. A circle has one.
    pub points: Vec<DVec2>,
    pub is_polygon: bool,
    pub radius_m: f64,
}

impl OptionValue for RegionOfInterest {
    const KIND: Kind = Kind::Region;

    fn read(node: &Node, context: &Context) -> Parsed<Self> {
        let Value::Table(entries) = &node.value else { return Err(node.expected(FORMS)) };
        Node::check_keys(entries, &KEYS)?;
        let [center, line, polygon, radius] =
            KEYS.map(|name| entries.iter().find(|(key, _)| key == name).map(|(_, node)| node));
        let places = |node: &Node, key, least| {
            let points = Vec::<DVec2>::read(node, context).map_err(|fault| fault.under(key))?;
            if points.len() < least {
                return Err(node.fault(format!("a {key} needs {least} places or more")));
            }
            Ok(points)
        };
        let points = match (center, line, polygon, radius) {
            (Some(center), None, None, Some(_)) => {
                vec![DVec2::read(center, context).map_err(|fault| fault.under("center"))?]
            }
            (None, Some(line), None, _) => places(line, "line", 2)?,
            (None, None, Some(polygon), _) => places(polygon, "polygon", 3)?,
            _ => return Err(node.fault(format!("expected {FORMS}"))),
        };
        let context = Context { folder: None, range: Some(0.0..=1e6) };
        let radius_m = radius.map_or(Ok(0.0), |node| f64::read(node, &context));
        let radius_m = radius_m.map_err(|fault| fault.under("radius_m"))?;
        Ok(Self { points, is_polygon: polygon.is_some(), radius_m })
    }

    fn to_json(&self) -> Json {
        let mut table = match self.points[..] {
            [center] => json!({ "center": center.to_json() }),
            _ if self.is_polygon => json!({ "polygon": self.points.to_json() }),
            _ => json!({ "line": self.points.to_json() }),
        };
        table["radius_m"] = json!(self.radius_m);
        table
    }
}
