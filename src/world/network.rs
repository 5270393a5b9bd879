//! Roads and railways as lines in local metres.

use glam::DVec2;

use crate::road_class::RoadClass;

/// An unbroken line of one class. A way with gaps gives several roads.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Road {
    pub way_id: i64,
    pub class: RoadClass,
    pub name: Option<Box<str>>,
    pub english_name: Option<Box<str>>,
    /// The order where roads cross, from -5 to 5; higher lies on top. It is not a height.
    pub level: i8,
    pub bridge: bool,
    /// Under the ground, which a negative level alone does not say.
    pub buried: bool,
    /// Local metres; at least two, and no two in a row are equal. Roads that share a node have
    /// bit-identical points there.
    pub points: Vec<DVec2>,
}

impl Road {
    /// A road on the ground, with no id and no name.
    pub fn plain(class: RoadClass, points: Vec<DVec2>) -> Self {
        Self {
            way_id: 0,
            class,
            name: None,
            english_name: None,
            level: 0,
            bridge: false,
            buried: false,
            points,
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Network {
    /// From files, these are in the order of their way ids, whatever the files' order or format.
    pub roads: Vec<Road>,
}

impl Network {
    /// Puts the roads of several files in order, each once.
    pub(super) fn without_copies(mut roads: Vec<Road>) -> Self {
        fn bits(road: &Road) -> impl Iterator<Item = [u64; 2]> {
            road.points.iter().map(|point| point.to_array().map(f64::to_bits))
        }
        roads.sort_by(|a, b| a.way_id.cmp(&b.way_id).then_with(|| bits(a).cmp(bits(b))));
        roads.dedup();
        Self { roads }
    }

    pub fn segment_count(&self) -> usize {
        self.roads.iter().map(|road| road.points.len().saturating_sub(1)).sum()
    }
}
