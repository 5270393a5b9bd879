//! What the objects of models that share their coordinates become.

use std::fmt::{self, Display};

use rayon::prelude::*;
use serde::{Serialize, Serializer};

use super::class::{Object, is_ground, is_tree};
use super::ground::Ground;
use super::placement::Scale;
use super::{shard, structure};
use crate::formats::warning::{Flaw, Warnings};
use crate::scene::ModelClass as Class;
use crate::world::building::add_prominence;
use crate::world::{Building, BuildingId, LANDMARK_INTEREST, StructureKind, Tree};

/// Where more of the buildings have names, these are only labels from a database.
const MOST_NAMED_SHARE: f64 = 1.0 / 3.0;

const UNSEEN: Flaw = Flaw {
    kind: "model-object-unseen",
    meaning: "objects that are under the ground or have no area were skipped",
};

pub(super) struct Site {
    pub buildings: Vec<Building>,
    pub trees: Vec<Tree>,
    pub ground: Ground,
    pub counts: ClassCounts,
}

/// The objects of city models, in the order of [`Class::ALL`].
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct ClassCounts([usize; Class::ALL.len()]);

impl Site {
    /// Its buildings are numbered from `first_number`.
    pub fn of(
        objects: Vec<Object>,
        scale: Scale,
        first_number: usize,
        warnings: &mut Warnings,
    ) -> Self {
        puffin::profile_function!();
        let mut counts = ClassCounts::default();
        let (mut lying, mut trees, mut standing) = (Vec::new(), Vec::new(), Vec::new());
        for object in objects {
            match object.class {
                class if is_ground(class) => lying.push((class, object.shards)),
                class if is_tree(class) => trees.push(tree(&object)),
                Class::Hidden => {}
                _ => {
                    standing.push(object);
                    continue;
                }
            }
            counts.0[object.class as usize] += 1;
        }
        let ground = Ground::new(lying, &standing, scale);
        let built: Vec<_> = (standing.into_par_iter())
            .map(|object| {
                let (feature, class, is_typed) = (object.feature, object.class, object.is_typed);
                let level_m = ground.level_under(&object);
                (feature, class, is_typed, structure::building(object, kind(class), level_m, scale))
            })
            .collect();

        let (mut buildings, mut others, mut named) = (Vec::new(), Vec::new(), Vec::new());
        for (feature, class, is_typed, building) in built {
            let Some(mut building) = building else {
                warnings.add(UNSEEN, &feature.id);
                continue;
            };
            building.caption.name = feature.name.as_deref().map(Box::from);
            building.caption.class = Some(feature.kind.as_deref().unwrap_or(class.name()).into());
            counts.0[class as usize] += 1;
            if class == Class::Building {
                named.extend((is_typed && feature.name.is_some()).then_some(buildings.len()));
                buildings.push(building);
            } else {
                others.push(building);
            }
        }
        if named.len() as f64 <= MOST_NAMED_SHARE * buildings.len() as f64 {
            named.into_iter().for_each(|at| buildings[at].interest = LANDMARK_INTEREST);
        }
        add_prominence(&mut buildings);
        buildings.extend(others);
        for (building, number) in buildings.iter_mut().zip(first_number as u32..) {
            building.id = BuildingId::Modelled(number);
        }
        Self { buildings, trees, ground, counts }
    }
}

fn kind(class: Class) -> StructureKind {
    match class {
        Class::Building => StructureKind::Building,
        Class::Bridge => StructureKind::Bridge,
        Class::Tunnel => StructureKind::Tunnel,
        Class::Furniture => StructureKind::Furniture,
        Class::Vegetation => StructureKind::Vegetation,
        _ => StructureKind::Other,
    }
}

fn tree(object: &Object) -> Tree {
    let [low_m, high_m] = shard::bounds_m(&object.shards);
    let size_m = (high_m - low_m).as_vec3();
    let crown_radius_m = size_m.truncate().max_element() / 2.0;
    Tree {
        point_m: low_m.midpoint(high_m).truncate(),
        // At the lowest level of detail a tree is a disc.
        height_m: size_m.z.max(crown_radius_m),
        crown_radius_m,
        is_conifer: object.class == Class::ConiferousTree,
    }
}

impl ClassCounts {
    pub fn add(&mut self, other: &Self) {
        self.0.iter_mut().zip(other.0).for_each(|(count, more)| *count += more);
    }

    pub fn is_empty(&self) -> bool {
        self.found().next().is_none()
    }

    pub fn found(&self) -> impl Iterator<Item = (&'static str, usize)> {
        Class::ALL.iter().map(|class| class.name()).zip(self.0).filter(|it| it.1 > 0)
    }
}

impl Serialize for ClassCounts {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.found())
    }
}

impl Display for ClassCounts {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Model objects  {}", self.0.iter().sum::<usize>())?;
        self.found().try_for_each(|(name, count)| write!(formatter, "\n  {name:<16}{count:>8}"))
    }
}
