//! GML's ways to write coordinates.

use glam::DVec3;

use super::tree::Element;
use crate::formats::model::draft::Outcome;
use crate::formats::text;

pub(super) fn numbers(text: &str) -> Outcome<Vec<f64>> {
    text.split_whitespace().map(number).collect()
}

fn number(word: &str) -> Outcome<f64> {
    text::number(word).ok_or_else(|| format!("`{word}` is not a number"))
}

/// All the points in and below `element`.
pub(super) fn points(element: Element) -> Outcome<Vec<DVec3>> {
    let mut points = Vec::new();
    for element in element.subtree() {
        match element.name() {
            "pos" => points.push(point(&numbers(element.text())?)?),
            "posList" => {
                let numbers = numbers(element.text())?;
                for tuple in numbers.chunks_exact(dimension(element, &numbers)?) {
                    points.push(point(tuple)?);
                }
            }
            "coordinates" => {
                for tuple in tuples(element) {
                    points.push(point(&numbers(&tuple)?)?);
                }
            }
            _ => {}
        }
    }
    Ok(points)
}

fn point(numbers: &[f64]) -> Outcome<DVec3> {
    match *numbers {
        [x, y] => Ok(DVec3::new(x, y, 0.0)),
        [x, y, z] => Ok(DVec3::new(x, y, z)),
        _ => Err(format!("a point has {} coordinates", numbers.len())),
    }
}

/// Where no `srsDimension` says, 3, unless only pairs make a closed ring.
fn dimension(list: Element, numbers: &[f64]) -> Outcome<usize> {
    let closes = |count: usize| {
        numbers.len().is_multiple_of(count)
            && numbers.get(..count).is_some_and(|first| numbers.ends_with(first))
    };
    let dimension = match list.lineage().find_map(|it| it.attribute("srsDimension")) {
        Some("2") => 2,
        None if closes(2) && !closes(3) => 2,
        _ => 3,
    };
    if !numbers.len().is_multiple_of(dimension) {
        return Err(format!("{} numbers do not make points of {dimension}", numbers.len()));
    }
    Ok(dimension)
}

/// The points of the old `coordinates` element, each with blanks between its numbers.
fn tuples(element: Element) -> Vec<String> {
    // Values are trimmed, so a blank separator is empty here.
    let separator = |name| element.attribute(name).filter(|it| !it.is_empty());
    let within = separator("cs").unwrap_or(",");
    let text = element.text().replace(&format!("{within} "), within);
    let spaced = |tuple: &str| tuple.replace(within, " ");
    match separator("ts") {
        Some(between) => text.split_terminator(between).map(spaced).collect(),
        None => text.split_whitespace().map(spaced).collect(),
    }
}
