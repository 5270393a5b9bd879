//! One option as a function of time: a curve for each number in its value.

use serde_json::Value as Json;

use super::curve::{Curve, Scale};
use crate::scene::node::{Node, Value};
use crate::scene::option::Kind;
use crate::scene::{Color, Declaration, PathInterpolation};

/// An option that is declared with this range is a direction.
const DIRECTION_DEG: [f64; 2] = [-360.0, 360.0];

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Track {
    pub option: Declaration,
    curves: Vec<Curve>,
    last_s: Option<f64>,
}

impl Track {
    /// `None` if the option's values are not made of numbers.
    pub fn new(option: &Declaration) -> Option<Self> {
        option.kind.is_made_of_numbers().then(|| Self {
            option: option.clone(),
            curves: Vec::new(),
            last_s: None,
        })
    }

    /// Adds a keyframe, no earlier than the last, with a value as the scene reports it. The error
    /// is the cause.
    pub fn push(&mut self, time_s: f64, value: &Json) -> Result<(), String> {
        if value.is_null() {
            return Err("a keyframe needs a value, and `auto` is none".to_owned());
        }
        let numbers = numbers(value);
        match self.last_s.replace(time_s) {
            None => self.curves = (0..numbers.len()).map(|at| Curve::new(self.scale(at))).collect(),
            Some(last_s) if last_s == time_s => return Err(format!("set twice at {time_s} s")),
            Some(_) if numbers.len() != self.curves.len() => {
                return Err("the list must be as long as in the earlier keyframes".to_owned());
            }
            Some(_) => {}
        }
        self.curves.iter_mut().zip(numbers).for_each(|(curve, number)| curve.push(time_s, number));
        Ok(())
    }

    /// The value, as it would be written in a file.
    pub fn at(&self, time_s: f64, interpolation: PathInterpolation) -> Node {
        let node = |value| Node { line: 0, value };
        let numbers: Vec<_> = self.curves.iter().map(|it| it.at(time_s, interpolation)).collect();
        let mut items: Vec<_> = match self.option.kind {
            Kind::Integer => numbers.iter().map(|it| Value::Float(it.round())).collect(),
            Kind::Pair | Kind::LonLat => (numbers.as_chunks::<2>().0.iter())
                .map(|pair| Value::List(pair.map(Value::Float).map(node).into()))
                .collect(),
            Kind::Color => (numbers.as_chunks::<4>().0.iter())
                .map(|channels| Value::Text(Color(channels.map(|it| it.round() as u8)).to_string()))
                .collect(),
            _ => numbers.into_iter().map(Value::Float).collect(),
        };
        match self.option.is_list {
            true => node(Value::List(items.into_iter().map(node).collect())),
            false => node(items.remove(0)),
        }
    }

    fn scale(&self, place: usize) -> Scale {
        match self.option.kind {
            Kind::LonLat if place.is_multiple_of(2) => Scale::Circular,
            Kind::Number if self.option.range == Some(DIRECTION_DEG) => Scale::Circular,
            _ if self.option.key == "camera.distance" => Scale::Logarithmic,
            _ => Scale::Plain,
        }
    }
}

fn numbers(value: &Json) -> Vec<f64> {
    match value {
        Json::Array(items) => items.iter().flat_map(numbers).collect(),
        Json::String(text) => {
            Color::parse(text).iter().flat_map(|it| it.0).map(f64::from).collect()
        }
        _ => Vec::from_iter(value.as_f64()),
    }
}
