//! A building or a generic object of a model, with the solid that sums it up.

use glam::{DVec2, DVec3};

use super::class::Object;
use super::mesh;
use super::placement::Scale;
use super::shard::{self, Role, Shard};
use crate::plane;
use crate::world::plan;
use crate::world::{
    Building, BuildingId, FaceKind, Part, Polygon, Roof, RoofShape, Solid, StructureKind,
};

const STOREY_M: f64 = 3.0;
/// The floors of a building's parts are let down to its base from up to this height.
const HIGHEST_FLOOR_M: f64 = 3.0;
/// A building without types that has more walls than this has its windows modelled.
const MOST_PLAIN_WALLS: usize = 120;
/// The heights of the normal of a pitched roof.
const PITCHED: std::ops::Range<f64> = 0.1..0.985;

/// `level_m` is the height in the model that becomes 0. `None` if nothing is left of the object.
pub(super) fn building(
    mut object: Object,
    kind: StructureKind,
    level_m: f64,
    scale: Scale,
) -> Option<Building> {
    lower(&mut object.shards, level_m, scale);
    let shards = &object.shards;
    let mut mesh = mesh::of(shards, scale);
    if mesh.triangles.is_empty() {
        return None;
    }
    mesh.level_m = Some(level_m);
    let bounds_m = shard::bounds_m(shards);
    let (base_m, top_m) = (bounds_m[0].z, bounds_m[1].z.max(bounds_m[0].z + scale.grain_m));
    let shadow = shard::shadow(shards);
    let is_floor =
        |shard: &&Shard| shard.role == Role::Floor || shard.points.iter().all(|it| it.z == 0.0);
    let floor_m2 = plan::area_m2(&shard::shadow(shards.iter().filter(is_floor)));
    let shadow_m2 = plan::area_m2(&shadow);

    let walls = mesh.faces.iter().filter(|face| matches!(face.kind, FaceKind::Wall { .. }));
    let has_own_windows = shards.iter().any(|shard| shard.role == Role::Window)
        || !object.is_typed && walls.count() > MOST_PLAIN_WALLS;
    let eaves_m = eaves_m(shards, shadow_m2).unwrap_or(top_m);
    let has_windows = kind == StructureKind::Building && !has_own_windows;
    let shape = if eaves_m < top_m { RoofShape::Hipped } else { RoofShape::Flat };
    let solid = Solid {
        plan: one_plan(shadow, shards, scale),
        base_m,
        top_m,
        roof: Roof { shape, height_m: top_m - eaves_m, ..Roof::default() },
        storey_m: storey_m(&object, eaves_m - base_m).filter(|_| has_windows),
        wall_color: main_color(shards, |shard| shard.normal.z.abs() < PITCHED.start),
        roof_color: main_color(shards, |shard| shard.normal.z >= PITCHED.start),
    };
    Some(Building {
        id: BuildingId::Modelled(0),
        kind,
        interest: 0.0,
        bounds_m,
        // Eaves overhang the floor; a much smaller floor is only that of a part.
        footprint_m2: if floor_m2 > shadow_m2 / 2.0 { floor_m2 } else { shadow_m2 },
        parts: vec![Part { solid, mesh }],
        block: None,
        caption: Default::default(),
    })
}

/// Counts heights from `level_m`. What is under it is pressed flat or dropped.
fn lower(shards: &mut Vec<Shard>, level_m: f64, scale: Scale) {
    let key = |point: &DVec3| point.to_array().map(f64::to_bits);
    let floors = shards.iter().filter(|shard| shard.role == Role::Floor).flat_map(|it| &it.points);
    let mut feet: Vec<_> = floors.filter(|it| it.z - level_m < HIGHEST_FLOOR_M).map(key).collect();
    feet.sort_unstable();
    shards.retain(|shard| shard.points.iter().any(|point| point.z > level_m - scale.grain_m));
    for shard in shards {
        for point in &mut shard.points {
            let is_foot = feet.binary_search(&key(point)).is_ok();
            point.z = if is_foot { 0.0 } else { (point.z - level_m).max(0.0) };
        }
    }
}

/// Where the pitched roofs begin, if most of the roof is pitched.
fn eaves_m(shards: &[Shard], shadow_m2: f64) -> Option<f64> {
    let pitched = shards.iter().filter(|shard| PITCHED.contains(&shard.normal.z.abs()));
    let lowest_m = |shard: &Shard| shard.points.iter().map(|it| it.z).fold(f64::MAX, f64::min);
    let mut eaves: Vec<_> = pitched.map(|it| (lowest_m(it), it.area().z.abs())).collect();
    let is_pitched = eaves.iter().map(|it| it.1).sum::<f64>() > shadow_m2 / 2.0;
    shard::quantile(&mut eaves, 0.4).filter(|_| is_pitched)
}

fn storey_m(object: &Object, walls_m: f64) -> Option<f32> {
    let storeys = object.feature.attributes.iter().find(|it| it.0 == "storeysAboveGround");
    let stated_m = storeys.and_then(|it| it.1.parse::<f64>().ok()).map(|count| walls_m / count);
    let storey_m = stated_m.filter(|it| (2.0..=8.0).contains(it)).unwrap_or(STOREY_M);
    (walls_m >= 2.0).then_some(storey_m as f32)
}

/// The shadow if that is one polygon under the whole object, and otherwise the hull.
fn one_plan(mut shadow: Vec<Polygon>, shards: &[Shard], scale: Scale) -> Polygon {
    let hull = shard::hull(shards);
    let ([low_m, high_m], own_m) = (plane::bounds(&hull), plan::bounds_of_all(&shadow));
    let margin_m = 0.1 * scale.metre_m;
    if shadow.len() == 1 && (own_m[0] - low_m).max(high_m - own_m[1]).max_element() < margin_m {
        return shadow.remove(0);
    }
    let outer = match hull[..] {
        [_, _, _, ..] => hull,
        _ => {
            let (from, to) = (hull[0], hull[hull.len() - 1]);
            let aside = (to - from).normalize_or(DVec2::X).perp() * scale.grain_m;
            vec![from - aside, to - aside, to + aside, from + aside]
        }
    };
    Polygon::new(outer, Vec::new())
}

/// The mean of the plain colours of some shards, if most of them have one.
fn main_color(shards: &[Shard], counts: impl Fn(&Shard) -> bool) -> Option<[u8; 3]> {
    let (mut sum, mut colored_m2, mut all_m2) = (DVec3::ZERO, 0.0, 0.0);
    for shard in shards.iter().filter(|shard| counts(shard)) {
        all_m2 += shard.area_m2();
        if let (Some(color), None) = (shard.paint.color, shard.paint.texture) {
            sum += DVec3::from(color.map(f64::from)) * shard.area_m2();
            colored_m2 += shard.area_m2();
        }
    }
    (colored_m2 > all_m2 / 2.0).then(|| (sum / colored_m2).round().to_array().map(|it| it as u8))
}
