//! Small OpenStreetMap documents for tests, drawn in metres.

use std::collections::HashMap;

use glam::DVec2;

use crate::formats::osm::{self, Document};
use crate::world::Projection;

/// Points in one place share a node. Tags are `key=value`, separated by spaces.
#[derive(Default)]
pub(crate) struct Sample {
    xml: String,
    node_ids: HashMap<[i32; 2], usize>,
}

pub(crate) fn projection() -> Projection {
    Projection::centered_on(DVec2::ZERO)
}

/// Closed and counter-clockwise.
pub(crate) fn square([x, y]: [i32; 2], side: i32) -> [[i32; 2]; 5] {
    [[x, y], [x + side, y], [x + side, y + side], [x, y + side], [x, y]]
}

impl Sample {
    pub fn node(&mut self, point: [i32; 2], tags: &str) -> usize {
        let next_id = self.node_ids.len() + 1;
        let id = *self.node_ids.entry(point).or_insert(next_id);
        if id == next_id {
            let [lon, lat] = projection().unproject(point.map(f64::from).into()).to_array();
            self.xml += &format!("<node id='{id}' lon='{lon}' lat='{lat}'>{}</node>", xml(tags));
        }
        id
    }

    pub fn way(&mut self, id: i64, points: &[[i32; 2]], tags: &str) -> &mut Self {
        let nodes: String =
            points.iter().map(|&point| format!("<nd ref='{}'/>", self.node(point, ""))).collect();
        self.xml += &format!("<way id='{id}'>{nodes}{}</way>", xml(tags));
        self
    }

    /// Leaves the node at `point` out of the file. Comes before the ways that use it.
    pub fn lose(&mut self, point: [i32; 2]) -> &mut Self {
        self.node_ids.insert(point, self.node_ids.len() + 1);
        self
    }

    pub fn multipolygon(&mut self, id: i64, outer: &[i64], inner: &[i64], tags: &str) -> &mut Self {
        self.xml += &format!("<relation id='{id}'>");
        for (role, ids) in [("outer", outer), ("inner", inner)] {
            for id in ids {
                self.xml += &format!("<member type='way' ref='{id}' role='{role}'/>");
            }
        }
        self.xml += &format!("{}</relation>", xml(&format!("type=multipolygon {tags}")));
        self
    }

    pub fn text(&self) -> String {
        format!("<osm version='0.6'>{}</osm>", self.xml)
    }

    pub fn read(&self) -> Document {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(file.path(), self.text()).unwrap();
        osm::read(file.path()).unwrap()
    }
}

fn xml(tags: &str) -> String {
    let tags = tags.split(' ').filter_map(|tag| tag.split_once('='));
    tags.map(|(key, value)| format!("<tag k='{key}' v='{value}'/>")).collect()
}
