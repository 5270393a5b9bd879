//! The box that a scene's data is cut to.

use serde_json::{Value as Json, json};

use super::node::{Node, Parsed, Value};
use super::option::{Context, Kind, OptionValue};
use crate::bounds::Bounds;

const FORM: &str = "WEST,SOUTH,EAST,NORTH in degrees, such as 13.37,52.50,13.42,52.53";

impl OptionValue for Bounds {
    const KIND: Kind = Kind::Number;
    const IS_LIST: bool = true;

    fn read(node: &Node, _: &Context) -> Parsed<Self> {
        let items = match &node.value {
            // As it is copied from a map's address or from another program's flag.
            Value::Text(text) => Node::from_argument(text).items(),
            _ => node.items(),
        };
        let numbers: Option<Vec<f64>> = items.iter().map(Node::number).collect();
        let Some(&[west, south, east, north]) = numbers.as_deref() else {
            return Err(node.expected(FORM));
        };
        let bounds = Self { west, south, east, north };
        match mistake(bounds) {
            Some(cause) => Err(node.fault(format!("{cause}; expected {FORM}"))),
            None => Ok(bounds),
        }
    }

    fn to_json(&self) -> Json {
        json!([self.west, self.south, self.east, self.north])
    }
}

fn mistake(bounds: Bounds) -> Option<String> {
    let Bounds { west, south, east, north } = bounds;
    let beyond = |limit: f64, ends: [f64; 2]| {
        ends.into_iter().find(|degrees| !(-limit..=limit).contains(degrees))
    };
    Some(if let Some(lon) = beyond(180.0, [west, east]) {
        format!("{lon} is no longitude from -180 to 180")
    } else if let Some(lat) = beyond(90.0, [south, north]) {
        format!("{lat} is no latitude from -90 to 90")
    } else if south >= north {
        format!("the south, {south}, must be less than the north, {north}")
    } else if bounds.width() == 0.0 {
        "the box has no width".into()
    } else if west > east && bounds.width() > 180.0 {
        // Read as a box across 180°, it would keep all but the part that was meant.
        format!("the west, {west}, and the east, {east}, seem to be swapped")
    } else {
        return None;
    })
}
