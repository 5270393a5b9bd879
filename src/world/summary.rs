//! What `info` says about a world, as JSON and as text.

use std::fmt::{self, Display};

use rayon::prelude::*;
use serde::{Serialize, Serializer};

use super::cover::{AreaTotals, TreeTotals};
use super::ellipsoid::ground_length_m;
use super::model::ClassCounts;
use super::terrain::Survey;
use super::{Building, City, Road, StructureKind, World};
use crate::formats::warning::Warning;
use crate::road_class::RoadClass;

const FORMAT: u32 = 1;

#[derive(Clone, Debug, PartialEq, Serialize)]
pub(crate) struct Summary {
    format: u32,
    /// West, south, east and north in degrees; west is greater than east across 180°.
    pub bounds: Option<[f64; 4]>,
    pub roads: Roads,
    pub buildings: Buildings,
    pub areas: AreaTotals,
    pub trees: TreeTotals,
    pub terrain: Option<Relief>,
    /// The objects of city models, by class.
    #[serde(skip_serializing_if = "ClassCounts::is_empty")]
    pub models: ClassCounts,
    pub warnings: Vec<Warning>,
}

/// `ways`, `named`, `bridges` and `tunnels` count way ids, so a way cut into pieces counts once.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub(crate) struct Roads {
    pub segments: usize,
    pub length_m: f64,
    pub ways: usize,
    pub named: usize,
    pub bridges: usize,
    pub tunnels: usize,
    /// In the order of [`RoadClass::ALL`].
    #[serde(serialize_with = "by_class_name")]
    pub classes: [Class; RoadClass::ALL.len()],
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
pub(crate) struct Class {
    pub length_m: f64,
}

/// A building and its parts count once.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub(crate) struct Buildings {
    pub count: usize,
    pub max_height_m: f64,
    pub footprint_m2: f64,
    /// The solids drawn; a building without parts is one.
    pub parts: usize,
    pub landmarks: usize,
    pub blocks: usize,
    /// Of the buildings, without the blocks.
    pub triangles: usize,
    /// The images that came with the data.
    pub textures: usize,
}

impl Buildings {
    fn of(city: &City) -> Self {
        let all = || city.buildings.iter().filter(|it| it.kind == StructureKind::Building);
        Self {
            count: all().count(),
            max_height_m: all().map(|building| building.bounds_m[1].z).fold(0.0, f64::max),
            footprint_m2: all().fold(0.0, |sum, building| sum + building.footprint_m2),
            parts: all().map(|building| building.parts.len()).sum(),
            landmarks: all().filter(|building| building.is_landmark()).count(),
            blocks: city.blocks.len(),
            triangles: all().map(Building::triangles).sum(),
            textures: city.textures.len(),
        }
    }
}

impl Display for Buildings {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            count,
            max_height_m,
            footprint_m2,
            parts,
            landmarks,
            blocks,
            triangles,
            textures,
        } = self;
        write!(formatter, "Buildings  {count}")?;
        if *count == 0 {
            return Ok(());
        }
        write!(formatter, "\n  {:<12}{max_height_m:>12.1} m", "tallest")?;
        write!(formatter, "\n  {:<12}{footprint_m2:>12.0} m²", "footprint")?;
        let counts = [
            ("parts", parts),
            ("landmarks", landmarks),
            ("blocks", blocks),
            ("triangles", triangles),
            ("textures", textures),
        ];
        counts.iter().try_for_each(|(name, count)| write!(formatter, "\n  {name:<12}{count:>12}"))
    }
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub(crate) struct Relief {
    #[serde(flatten)]
    pub survey: Survey,
    pub cell_m: f64,
    /// From west to east, and from south to north.
    pub samples: [u32; 2],
}

impl Relief {
    fn of(world: &World) -> Option<Self> {
        let terrain = world.terrain.as_ref()?;
        let survey = world.survey.unwrap_or_else(|| Survey::of_heights(&terrain.heights_m));
        Some(Self { survey, cell_m: terrain.cell_m, samples: terrain.size.into() })
    }
}

impl Display for Relief {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { survey: Survey { min_m, max_m, voids_filled }, cell_m, samples: [x, y] } = self;
        write!(formatter, "Terrain {min_m:.1} to {max_m:.1} m")?;
        write!(formatter, "\n  {:<12}{cell_m:>12.2} m", "cell")?;
        write!(formatter, "\n  {:<12}{:>12}", "samples", format!("{x} × {y}"))?;
        write!(formatter, "\n  {:<12}{voids_filled:>12}", "voids filled")
    }
}

fn by_class_name<S: Serializer>(classes: &[Class], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(RoadClass::ALL.iter().map(|class| class.name()).zip(classes))
}

impl Summary {
    pub(super) fn of(world: &World) -> Self {
        puffin::profile_function!();
        let roads = &world.network.roads;
        let length_m = |road: &Road| {
            ground_length_m(road.points.iter().map(|&point| world.projection.unproject(point)))
        };
        // Summed in order, so that the result does not depend on the number of threads.
        let lengths_m: Vec<f64> = roads.par_iter().map(length_m).collect();
        let mut classes = [Class::default(); RoadClass::ALL.len()];
        for (road, length_m) in roads.iter().zip(lengths_m) {
            classes[road.class as usize].length_m += length_m;
        }
        let ways = |counts: fn(&Road) -> bool| {
            let mut ids: Vec<_> =
                roads.iter().filter(|road| counts(road)).map(|road| road.way_id).collect();
            ids.sort_unstable();
            ids.dedup();
            ids.len()
        };
        Self {
            format: FORMAT,
            bounds: world
                .bounds
                .map(|bounds| [bounds.west, bounds.south, bounds.east, bounds.north]),
            roads: Roads {
                segments: world.network.segment_count(),
                length_m: classes.iter().map(|class| class.length_m).sum(),
                ways: ways(|_| true),
                named: ways(|road| road.name.is_some()),
                bridges: ways(|road| road.bridge),
                tunnels: ways(|road| road.buried),
                classes,
            },
            buildings: Buildings::of(&world.city),
            areas: AreaTotals::of(world),
            trees: TreeTotals { count: world.cover.trees.len() },
            terrain: Relief::of(world),
            models: world.model_classes.clone(),
            warnings: world.warnings().to_vec(),
        }
    }
}

/// Leaves out the warnings, which belong on standard error, and the last line's end.
impl Display for Summary {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.bounds {
            Some([west, south, east, north]) => writeln!(
                formatter,
                "Bounds  longitude {west:.5} to {east:.5}, latitude {south:.5} to {north:.5}"
            )?,
            None => writeln!(formatter, "Bounds  none")?,
        }
        let Roads { segments, length_m, ways, named, bridges, tunnels, classes } = &self.roads;
        write!(formatter, "Roads   {:.3} km", length_m / 1e3)?;
        for (class, Class { length_m }) in RoadClass::ALL.iter().zip(classes) {
            if *length_m > 0.0 {
                write!(formatter, "\n  {:<12}{:>12.3} km", class.name(), length_m / 1e3)?;
            }
        }
        let counts = [
            ("segments", segments),
            ("ways", ways),
            ("named", named),
            ("bridges", bridges),
            ("tunnels", tunnels),
        ];
        for (name, count) in counts {
            write!(formatter, "\n  {name:<12}{count:>12}")?;
        }
        write!(formatter, "\n{}", self.buildings)?;
        write!(formatter, "\n{}\nTrees   {}", self.areas, self.trees.count)?;
        if !self.models.is_empty() {
            write!(formatter, "\n{}", self.models)?;
        }
        self.terrain.iter().try_for_each(|terrain| write!(formatter, "\n{terrain}"))
    }
}
