//! The tracks and routes of GPX files. Whatever else a device writes is passed over.

use std::mem::take;
use std::path::Path;

use glam::DVec2;
use quick_xml::XmlVersion;
use quick_xml::events::{BytesStart, Event};

use super::layer::{Feature, Geometry, Layer};
use super::source::Source;
use super::text::number;
use super::warning::{Flaw, excerpt};
use super::xml_text::{BareAmpersand, read_events};
use crate::error::{Error, Result};

const MAX_DEPTH: usize = 64;

const BAD_POINT: Flaw =
    Flaw { kind: "bad-track-point", meaning: "tracks were cut at points with no valid position" };

/// An element that has started and not yet ended.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Open {
    Gpx,
    /// A track or a route.
    Journey,
    Segment,
    Name,
    Ignored,
}

#[derive(Default)]
struct Parser {
    layer: Layer,
    open: Vec<Open>,
    feature_count: usize,
    // Of the open journey.
    name: String,
    geometry: Geometry,
    line: Vec<DVec2>,
    point_count: usize,
}

pub(crate) fn read(path: &Path, source: Source) -> Result<Layer> {
    puffin::profile_function!();
    let layer = Layer { has_tracks: true, ..Layer::new(path) };
    let mut parser = Parser { layer, ..Parser::default() };
    read_events(path, source, BareAmpersand::Allow, |event| parser.handle(event))?;
    Ok(parser.layer)
}

impl Parser {
    fn handle(&mut self, event: Event) -> Result<()> {
        let is_in_name = self.open.last() == Some(&Open::Name);
        match event {
            Event::Start(element) => self.start(&element)?,
            Event::Empty(element) => self.start(&element).map(|()| self.end())?,
            Event::End(_) => self.end(),
            Event::Text(text) if is_in_name => self.name += &text.xml10_content(),
            Event::CData(text) if is_in_name => self.name += &text.xml10_content(),
            Event::GeneralRef(name) if is_in_name => {
                let entity = format!("&{};", name.xml10_content());
                self.name +=
                    &quick_xml::escape::unescape(&entity).unwrap_or(entity.as_str().into());
            }
            Event::Eof if !self.open.is_empty() => {
                return Err(Error::new("the file ends before </gpx>; it may be unfinished"));
            }
            _ => {}
        }
        Ok(())
    }

    fn start(&mut self, element: &BytesStart) -> Result<()> {
        if self.open.len() == MAX_DEPTH {
            return Err(Error::new(format!("elements are nested more than {MAX_DEPTH} deep")));
        }
        let open = match (self.open.last(), element.local_name().into_inner()) {
            (None, "gpx") => Open::Gpx,
            (None, name) => {
                return Err(Error::new(format!("expected <gpx>, but found <{}>", excerpt(name))));
            }
            (Some(Open::Gpx), "trk" | "rte") => Open::Journey,
            (Some(Open::Gpx), "wpt") => {
                self.geometry.has_points = true;
                self.end_feature();
                Open::Ignored
            }
            (Some(Open::Journey), "name") => Open::Name,
            (Some(Open::Journey), "trkseg") => {
                self.end_line();
                Open::Segment
            }
            (Some(Open::Journey | Open::Segment), "trkpt" | "rtept") => {
                self.add_point(element);
                Open::Ignored
            }
            _ => Open::Ignored,
        };
        self.open.push(open);
        Ok(())
    }

    fn end(&mut self) {
        match self.open.pop() {
            Some(Open::Segment) => self.end_line(),
            Some(Open::Journey) => self.end_feature(),
            _ => {}
        }
    }

    fn add_point(&mut self, element: &BytesStart) {
        let degrees = |name: &str, limit: f64| {
            let attribute = element.try_get_attribute(name).ok()??;
            let text = attribute.normalized_value(XmlVersion::Implicit1_0).ok()?;
            number(text.trim()).filter(|it| it.abs() <= limit)
        };
        self.point_count += 1;
        // Devices that have no fix write zeros.
        let lon_lat = degrees("lon", 180.0).zip(degrees("lat", 90.0));
        if let Some(lon_lat) = lon_lat.filter(|&it| it != (0.0, 0.0)) {
            self.line.push(lon_lat.into());
        } else {
            let feature = self.layer.label(self.feature_count + 1);
            self.layer
                .warnings
                .add(BAD_POINT, format_args!("point {} in {feature}", self.point_count));
            self.end_line();
        }
    }

    fn end_line(&mut self) {
        if !self.line.is_empty() {
            self.geometry.lines.push(take(&mut self.line));
        }
    }

    fn end_feature(&mut self) {
        self.end_line();
        self.feature_count += 1;
        self.point_count = 0;
        let name = take(&mut self.name);
        let name = Some(name.trim()).filter(|name| !name.is_empty());
        self.layer.push(Feature {
            number: self.feature_count,
            attributes: name.map(|name| ("name".into(), name.into())).into_iter().collect(),
            geometry: take(&mut self.geometry),
        });
    }
}
