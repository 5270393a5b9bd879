//! Routes as a scene names them.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use glam::DVec2;
use serde_json::{Value as Json, json};

use super::Color;
use super::node::{Fault, Node, Parsed, Value};
use super::option::{Context, Kind, OptionValue};
use crate::error::{Error, Result};
use crate::formats::format::Format;
use crate::formats::source::Source;
use crate::formats::{geojson, gpx};

const KEYS: [&str; 5] = ["file", "points", "from", "to", "color"];
const FORMS: &str = "a route: a table with `file`, with `points`, or with `from` and `to`";

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Route {
    pub course: Course,
    pub color: Option<Color>,
}

/// Places are WGS84 degrees.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Course {
    /// With the lines that it holds.
    File(PathBuf, Arc<[Vec<DVec2>]>),
    Points(Vec<DVec2>),
    /// The shortest way along the roads.
    Between([DVec2; 2]),
}

impl OptionValue for Route {
    const KIND: Kind = Kind::Route;

    fn read(node: &Node, context: &Context) -> Parsed<Self> {
        let entries = match &node.value {
            Value::Table(entries) => entries,
            Value::Text(_) | Value::Bare(_) => {
                return Ok(Self { course: Course::of_file(node, context)?, color: None });
            }
            _ => return Err(node.expected(FORMS)),
        };
        Node::check_keys(entries, &KEYS)?;
        let [file, points, from, to, color] =
            KEYS.map(|name| entries.iter().find(|(key, _)| key == name).map(|(_, node)| node));
        let place = |node, key| DVec2::read(node, context).map_err(|fault| fault.under(key));
        let course = match (file, points, from, to) {
            (Some(file), None, None, None) => Course::of_file(file, context)?,
            (None, Some(points), None, None) => {
                Course::of_points(points, context).map_err(|fault| fault.under("points"))?
            }
            (None, None, Some(from), Some(to)) => {
                Course::Between([place(from, "from")?, place(to, "to")?])
            }
            _ => return Err(node.fault(format!("expected {FORMS}"))),
        };
        let color =
            color.map(|color| Color::read(color, context).map_err(|fault| fault.under("color")));
        Ok(Self { course, color: color.transpose()? })
    }

    fn to_json(&self) -> Json {
        let mut table = match &self.course {
            Course::File(path, _) => json!({ "file": path.to_json() }),
            Course::Points(points) => json!({ "points": points.to_json() }),
            Course::Between([from, to]) => json!({ "from": from.to_json(), "to": to.to_json() }),
        };
        if let Some(color) = self.color {
            table["color"] = color.to_json();
        }
        table
    }

    fn files(&self) -> Vec<PathBuf> {
        match &self.course {
            Course::File(path, _) => vec![path.clone()],
            _ => Vec::new(),
        }
    }
}

impl Course {
    fn of_file(node: &Node, context: &Context) -> Parsed<Self> {
        let path = PathBuf::read(node, context)?;
        let lines = lines_in(&path).map_err(|error| Fault { line: node.line, error })?;
        Ok(Self::File(path, lines.into()))
    }

    fn of_points(node: &Node, context: &Context) -> Parsed<Self> {
        let points = Vec::read(node, context)?;
        if is_line(&points) {
            Ok(Self::Points(points))
        } else {
            Err(node.fault("a route needs two different places or more"))
        }
    }
}

fn is_line(points: &[DVec2]) -> bool {
    points.iter().any(|point| *point != points[0])
}

fn lines_in(path: &Path) -> Result<Vec<Vec<DVec2>>> {
    let source = Source::open(path)?;
    let layer = match Format::of(path, source.head())? {
        Format::Gpx => gpx::read(path, source)?,
        Format::GeoJson => geojson::read(path, source, None)?,
        _ => return Err(Error::in_file(path, "a route's file must be GPX or GeoJSON")),
    };
    let lines = layer.features.into_iter().flat_map(|feature| feature.geometry.lines);
    let lines: Vec<_> = lines.filter(|line| is_line(line)).collect();
    if lines.is_empty() {
        Err(Error::in_file(path, "there is no track, route or line in this file"))
    } else {
        Ok(lines)
    }
}

#[cfg(test)]
mod tests {
    use glam::dvec2;

    use super::*;
    use crate::Scene;

    fn load(text: &str) -> Result<Scene> {
        let folder = tempfile::tempdir().unwrap();
        let point = |lon| format!("<trkpt lon='{lon}' lat='60'/>");
        let track = format!(
            "<gpx><trk><trkseg>{}{}</trkseg><trkseg>{}{}</trkseg></trk></gpx>",
            point(1),
            point(2),
            point(3),
            point(4)
        );
        for (name, text) in [
            ("walk.gpx", &*track),
            ("spot.json", r#"{"type":"Point","coordinates":[1,2]}"#),
            ("scene.toml", text),
        ] {
            std::fs::write(folder.path().join(name), text).unwrap();
        }
        Scene::from_inputs(&[folder.path().join("scene.toml")])
    }

    #[test]
    fn routes_come_from_files_points_and_two_places() {
        let text = "routes = [{ file = 'walk.gpx', color = '#00f' }, { points = [[1, 2], [3, 4]] }, { from = [1, 2], to = [5, 6] }]";
        let routes = load(text).unwrap().routes;
        let Course::File(_, lines) = &routes[0].course else { panic!("{routes:?}") };
        assert_eq!(
            **lines,
            [[dvec2(1.0, 60.0), dvec2(2.0, 60.0)], [dvec2(3.0, 60.0), dvec2(4.0, 60.0)]]
        );
        assert_eq!(routes[0].color, Some(Color::rgb(0x0000ff)));
        assert_eq!(routes[1].to_json(), json!({ "points": [[1.0, 2.0], [3.0, 4.0]] }));
        assert_eq!(routes[2].course, Course::Between([dvec2(1.0, 2.0), dvec2(5.0, 6.0)]));
    }

    #[test]
    fn a_wrong_route_is_named_by_line_and_cause() {
        for (route, cause) in [
            ("from = [1, 2]", "with `from` and `to`"),
            ("file = 'walk.gpx'\npoints = [[1, 2], [3, 4]]", "with `from` and `to`"),
            ("colour = '#f00'", "did you mean `color`"),
            ("points = [[1, 2], [1, 2]]", "two different places"),
            ("from = [1, 200]\nto = [1, 2]", "from: expected [lon, lat] with a latitude"),
            ("file = 'spot.json'", "spot.json: there is no track"),
            ("file = 'missing.gpx'", "missing.gpx"),
        ] {
            let error = load(&format!("[[routes]]\n{route}")).unwrap_err().to_string();
            assert!(error.contains("scene.toml:") && error.contains(cause), "{error}");
        }
    }
}
