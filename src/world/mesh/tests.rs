use std::collections::BTreeMap;
use std::f64::consts::{PI, TAU};
use std::path::{Path, PathBuf};

use glam::{DVec2, DVec3};

use super::skeleton::noise;
use super::{EdgeClass, FaceKind, Mesh};
use crate::world::RoofShape::{self, *};
use crate::world::{Polygon, Roof, Solid, World};

const SHAPES: [RoofShape; 11] =
    [Flat, Gabled, Hipped, Pyramidal, Skillion, Dome, Onion, Round, Mansard, Gambrel, HalfHipped];

fn ring(points: &[(i32, i32)]) -> Vec<DVec2> {
    points.iter().map(|&(x, y)| DVec2::new(x.into(), y.into())).collect()
}

fn plan(points: &[(i32, i32)]) -> Polygon {
    Polygon::new(ring(points), Vec::new())
}

fn block(west: i32, south: i32, east: i32, north: i32) -> Vec<DVec2> {
    ring(&[(west, south), (east, south), (east, north), (west, north)])
}

fn rectangle() -> Polygon {
    Polygon::new(block(0, 0, 20, 8), Vec::new())
}

fn l_plan() -> Polygon {
    plan(&[(0, 0), (20, 0), (20, 8), (8, 8), (8, 20), (0, 20)])
}

fn t_plan() -> Polygon {
    plan(&[(0, 0), (28, 0), (28, 8), (18, 8), (18, 20), (10, 20), (10, 8), (0, 8)])
}

fn courtyard() -> Polygon {
    Polygon::new(block(0, 0, 30, 26), vec![block(8, 8, 22, 18)])
}

fn regular(count: u32, radius_m: f64) -> Polygon {
    let corner = |at| DVec2::from_angle(TAU * f64::from(at) / f64::from(count)) * radius_m;
    Polygon::new((0..count).map(corner).collect(), Vec::new())
}

fn usual_plans() -> Vec<Polygon> {
    let u_plan = plan(&[(0, 0), (26, 0), (26, 20), (18, 20), (18, 8), (6, 8), (6, 16), (0, 16)]);
    let arm = ring(&[(4, -4), (14, -4), (14, 4)]);
    let turned = |turns| arm.iter().map(move |&point| (0..turns).fold(point, |p, _| p.perp()));
    let cross = Polygon::new((0..4).flat_map(turned).collect(), Vec::new());
    let yards = Polygon::new(block(0, 0, 40, 20), vec![block(6, 6, 17, 14), block(23, 6, 34, 14)]);
    let narrow_stem =
        plan(&[(0, 0), (28, 0), (28, 10), (18, 10), (18, 20), (11, 20), (11, 10), (0, 10)]);
    let square = Polygon::new(block(0, 0, 10, 10), Vec::new());
    vec![
        rectangle(),
        square,
        l_plan(),
        t_plan(),
        narrow_stem,
        u_plan,
        cross,
        courtyard(),
        yards,
        regular(16, 6.0),
    ]
}

/// Walls to 6 m, and a roof to 10 m.
fn solid(plan: Polygon, shape: RoofShape) -> Solid {
    let roof = Roof { shape, height_m: if shape == Flat { 0.0 } else { 4.0 }, ..Roof::default() };
    Solid {
        plan,
        base_m: 0.0,
        top_m: 10.0,
        roof,
        storey_m: None,
        wall_color: None,
        roof_color: None,
    }
}

fn mapped(plan: &Polygon, mut map: impl FnMut(DVec2) -> DVec2) -> Polygon {
    let mut rings = plan.rings().map(|ring| ring.iter().map(|&point| map(point)).collect());
    Polygon::new(rings.next().unwrap(), rings.collect())
}

fn with_extra_nodes(plan: &Polygon) -> Polygon {
    let mut rings = plan.rings().map(|ring| {
        let sides = ring.iter().zip(ring.iter().cycle().skip(1));
        sides.flat_map(|(&a, &b)| [a, a.lerp(b, 0.3), a.lerp(b, 0.5)]).collect()
    });
    Polygon::new(rings.next().unwrap(), rings.collect())
}

struct Dice(u64);

impl Dice {
    fn point(&mut self) -> DVec2 {
        self.0 += 1;
        noise(self.0)
    }

    fn between(&mut self, min: f64, max: f64) -> f64 {
        min + (max - min) * (self.point().x + 1.0) / 2.0
    }

    fn star(&mut self, count: u32, radius_m: f64) -> Polygon {
        mapped(&regular(count, radius_m), |point| point * self.between(0.4, 1.0))
    }

    /// Bars of whole metres on a line, so that many events coincide.
    fn skyline(&mut self) -> Polygon {
        let mut points = Vec::new();
        for bar in 0..self.between(2.0, 9.0) as i32 {
            let [south, north] = [-2, 2].map(|way| way * self.between(1.0, 5.0) as i32);
            points.splice(0..0, [(4 * bar + 4, north), (4 * bar, north)]);
            points.extend([(4 * bar, south), (4 * bar + 4, south)]);
        }
        plan(&points)
    }
}

fn place(mesh: &Mesh, vertex: u32) -> DVec3 {
    let vertex = mesh.vertices[vertex as usize];
    let height_m = f64::from(vertex.wall_m) + f64::from(vertex.roof_m);
    (vertex.point_m - mesh.vertices[0].point_m).extend(height_m)
}

fn volume_m3(mesh: &Mesh) -> f64 {
    let corners = mesh.triangles.iter().map(|triangle| triangle.vertices.map(|at| place(mesh, at)));
    corners.map(|[a, b, c]| a.dot(b.cross(c)) / 6.0).sum()
}

/// Outlines, corners, eaves and ridges.
fn line_counts(mesh: &Mesh) -> [usize; 4] {
    [EdgeClass::Outline, EdgeClass::Corner, EdgeClass::Eave, EdgeClass::Ridge]
        .map(|class| mesh.edges.iter().filter(|edge| edge.class == class).count())
}

fn highest_points(mesh: &Mesh) -> Vec<DVec2> {
    let highest = mesh.vertices.iter().filter(|vertex| vertex.wall_m + vertex.roof_m > 9.999);
    highest.map(|vertex| vertex.point_m).collect()
}

/// The mesh, after checking all that is promised of every mesh.
fn checked(solid: &Solid) -> Mesh {
    let mesh = Mesh::of(solid);
    let mut face_left_of = BTreeMap::new();
    for triangle in &mesh.triangles {
        let [a, b, c] = triangle.vertices;
        for side in [(a, b), (b, c), (c, a)] {
            assert!(face_left_of.insert(side, triangle.face).is_none(), "doubled: {solid:?}");
        }
        let [a, b, c] = triangle.vertices.map(|vertex| place(&mesh, vertex));
        let own = (b - a).cross(c - a);
        let normal = mesh.faces[triangle.face as usize].normal.as_dvec3();
        // Heights are rounded to f32, which can tip a sliver.
        let rounding_m2 = 1e-4 * (a.distance(b) + a.distance(c));
        assert!(own.dot(normal) >= 0.98 * own.length() - rounding_m2, "normal: {solid:?}");
        assert!((normal.length() - 1.0).abs() < 1e-5);
    }
    assert!(
        face_left_of.keys().all(|&(a, b)| face_left_of.contains_key(&(b, a))),
        "open: {solid:?}"
    );
    assert!(volume_m3(&mesh) > 0.0, "volume: {solid:?}");
    let heights = || mesh.vertices.iter().map(|vertex| vertex.wall_m + vertex.roof_m);
    assert_eq!(heights().fold(f32::MIN, f32::max), solid.top_m as f32, "top: {solid:?}");
    assert!((heights().fold(f32::MAX, f32::min) - solid.base_m as f32).abs() < 1e-4, "{solid:?}");
    for edge in &mesh.edges {
        let [left, right] = edge.faces.map(|face| mesh.faces[face as usize].normal);
        assert!(left.distance(right) > 1e-3, "a line in a plane: {solid:?}");
        if edge.class != EdgeClass::Ridge {
            assert_eq!(face_left_of[&edge.vertices.into()], edge.faces[0]);
        }
    }
    mesh
}

#[test]
fn volumes_are_those_of_the_textbook() {
    let (walls, prism) = (20.0 * 8.0 * 6.0, 20.0 * 8.0 * 4.0);
    let hip = 8.0 * 4.0 * (3.0 * 20.0 - 8.0) / 6.0;
    // Each end loses a pyramid 0.4 times the size of the one that a full hip loses.
    let half_hip = prism / 2.0 - (prism / 2.0 - hip) * 0.4_f64.powi(3);
    for (shape, roof_m3, tolerance) in [
        (Flat, prism, 1e-9),
        (Gabled, prism / 2.0, 1e-9),
        (Skillion, prism / 2.0, 1e-9),
        (Pyramidal, prism / 3.0, 1e-9),
        (Gambrel, prism * (0.15 * 0.65 + 0.35 * 1.65), 1e-6),
        (Hipped, hip, 1e-4),
        (HalfHipped, half_hip, 1e-4),
        (Round, prism * PI / 4.0, 0.03),
        (Dome, prism * 2.0 / 3.0, 0.03),
    ] {
        let found_m3 = volume_m3(&checked(&solid(rectangle(), shape))) - walls;
        assert!((found_m3 / roof_m3 - 1.0).abs() < tolerance, "{shape:?}: {found_m3}");
    }
}

#[test]
fn wings_of_one_width_hold_their_section_times_their_length() {
    for (plan, length_m) in [(l_plan(), 32.0), (courtyard(), 80.0)] {
        let found_m3 = volume_m3(&checked(&solid(plan, Gabled)));
        assert!((found_m3 - length_m * 8.0 * (6.0 + 2.0)).abs() < 0.1, "{found_m3}");
    }
}

#[test]
fn a_hipped_roof_on_a_convex_plan_rises_with_the_distance_to_the_nearest_wall() {
    let mut dice = Dice(7);
    for count in 3..20 {
        let plan = mapped(&regular(count, 10.0), |point| {
            DVec2::from_angle(dice.between(-0.1, 0.1)).rotate(point) * DVec2::new(2.0, 1.0)
        });
        let sides = || plan.outer.iter().zip(plan.outer.iter().cycle().skip(1));
        let inside_m = |point: DVec2| {
            sides().map(|(&a, &b)| (b - a).normalize().perp_dot(point - a)).fold(f64::MAX, f64::min)
        };
        let mesh = checked(&solid(plan.clone(), Hipped));
        let depth_m = mesh.vertices.iter().map(|at| inside_m(at.point_m)).fold(0.0, f64::max);
        for vertex in &mesh.vertices {
            let expected_m = 4.0 * inside_m(vertex.point_m) / depth_m;
            assert!((f64::from(vertex.roof_m) - expected_m).abs() < 0.02, "{count} corners");
        }
    }
}

#[test]
fn lines_are_those_that_a_draughtsman_would_draw() {
    for (plan, shape, counts) in [
        (rectangle(), Flat, [4, 4, 4, 0]),
        (rectangle(), Gabled, [4, 4, 6, 1]),
        (rectangle(), Hipped, [4, 4, 4, 5]),
        (rectangle(), HalfHipped, [4, 4, 8, 5]),
        (rectangle(), Pyramidal, [4, 4, 4, 4]),
        (rectangle(), Skillion, [4, 4, 4, 0]),
        (rectangle(), Gambrel, [4, 4, 10, 3]),
        (rectangle(), Mansard, [4, 4, 4, 13]),
        (rectangle(), Round, [4, 4, 18, 0]),
        (l_plan(), Hipped, [6, 6, 6, 8]),
        (l_plan(), Gabled, [6, 6, 8, 4]),
        // The main ridge is one line, although the stem's meets it half way.
        (t_plan(), Gabled, [8, 8, 11, 4]),
        (courtyard(), Hipped, [8, 8, 8, 12]),
        (regular(8, 5.0), Flat, [8, 8, 8, 0]),
        (regular(16, 5.0), Dome, [16, 0, 16, 0]),
        (regular(16, 5.0), Onion, [16, 0, 16, 0]),
        (regular(16, 0.3), Pyramidal, [16, 0, 16, 0]),
    ] {
        assert_eq!(
            line_counts(&checked(&solid(plan.clone(), shape))),
            counts,
            "{shape:?} {plan:?}"
        );
        let busy = solid(with_extra_nodes(&plan), shape);
        assert_eq!(line_counts(&checked(&busy)), counts, "{shape:?} {plan:?} with extra nodes");
    }
}

#[test]
fn a_shallow_gable_keeps_its_ridge() {
    let mut solid = solid(rectangle(), Gabled);
    solid.roof.height_m = 0.2;
    assert_eq!(line_counts(&checked(&solid))[3], 1);
}

#[test]
fn a_roof_without_walls_stands_on_its_outline() {
    let mesh = checked(&Solid { base_m: 6.0, ..solid(rectangle(), Pyramidal) });
    assert_eq!((mesh.triangles.len(), line_counts(&mesh)), (6, [4, 0, 0, 4]));
}

#[test]
fn the_ridge_runs_along_the_plan_unless_it_is_turned() {
    let nearly_east = Some(DVec2::from_angle(0.3));
    for shape in [Gabled, Hipped, HalfHipped, Gambrel, Round] {
        for (direction, is_across, is_along) in [
            (None, false, true),
            (None, true, false),
            (nearly_east, false, false),
            (Some(DVec2::Y), true, true),
        ] {
            let mut solid = solid(with_extra_nodes(&rectangle()), shape);
            solid.roof = Roof { direction, is_across, ..solid.roof };
            let ridge = highest_points(&checked(&solid));
            let off_m = |point: &DVec2| if is_along { point.y - 4.0 } else { point.x - 10.0 };
            assert_eq!(ridge.len(), 2, "{:?}", solid.roof);
            assert!(ridge.iter().all(|point| off_m(point).abs() < 1e-3), "{:?}", solid.roof);
        }
    }
}

#[test]
fn a_skillion_falls_in_its_direction() {
    let mut solid = solid(rectangle(), Skillion);
    solid.roof.direction = Some(DVec2::X);
    assert_eq!(highest_points(&checked(&solid)), ring(&[(0, 0), (0, 8)]));
}

#[test]
fn a_facade_runs_from_corner_to_corner_or_round_a_tower() {
    let walls = |plan| {
        let mesh = checked(&solid(plan, Flat));
        let wall = |kind| match kind {
            FaceKind::Wall { start, along_m, facade_m } => {
                Some((mesh.vertices[start as usize].point_m, along_m, facade_m))
            }
            _ => None,
        };
        mesh.faces.iter().filter_map(|face| wall(face.kind)).collect::<Vec<_>>()
    };
    let bent = walls(plan(&[(24, -7), (48, 0), (48, 30), (0, 30), (0, 0)]));
    assert_eq!(bent[2], (DVec2::new(48.0, 30.0), 0.0, 48.0));
    let bowed = walls(plan(&[(40, -9), (80, 0), (80, 30), (0, 30), (0, 0)]));
    assert_eq!(bowed[4], (DVec2::ZERO, 0.0, 82.0));
    assert_eq!(bowed[0], (DVec2::new(40.0, -9.0), 41.0, 82.0));
    let side_m = 10.0 * (std::f32::consts::PI / 16.0).sin();
    for (index, (_, along_m, facade_m)) in walls(regular(16, 5.0)).into_iter().enumerate() {
        assert!((along_m - index as f32 * side_m).abs() + (facade_m - 16.0 * side_m).abs() < 1e-3);
    }
}

#[test]
fn every_shape_is_built_on_every_likely_plan() {
    let mut dice = Dice(0);
    for round in 0..24 {
        let mut plans = usual_plans();
        plans.extend([dice.star(5 + round, 15.0), dice.skyline(), dice.skyline(), dice.skyline()]);
        for plan in plans {
            let turn = DVec2::from_angle(if round < 4 { 0.0 } else { dice.between(0.0, TAU) });
            let noise_m = [0.0, 0.0, 1e-6, 0.01, 0.05, 0.3][round as usize % 6];
            let plan = if round % 5 == 1 { with_extra_nodes(&plan) } else { plan };
            let plan = mapped(&plan, |point| turn.rotate(point) + noise_m * dice.point() + 9e3);
            for shape in SHAPES {
                let mut solid = solid(plan.clone(), shape);
                solid.base_m = [0.0, 2.7, 6.0, 6.0, 0.0][dice.between(0.0, 4.9) as usize];
                solid.roof.direction = (round % 7 == 3).then(|| dice.point().normalize());
                solid.roof.is_across = round % 7 == 5;
                assert!(!checked(&solid).is_fallback, "{solid:?}");
            }
        }
    }
}

#[test]
fn rings_that_touch_or_cross_keep_their_area() {
    let holed = |holes| Polygon::new(block(0, 0, 20, 20), holes);
    for (plan, area_m2) in [
        (holed(vec![ring(&[(0, 10), (5, 5), (5, 15)])]), 375.0),
        (holed(vec![ring(&[(0, 0), (10, 5), (5, 10)])]), 362.5),
        (holed(vec![block(0, 5, 5, 10)]), 375.0),
        (holed(vec![block(5, 5, 10, 10), block(10, 10, 15, 15)]), 350.0),
        (holed(vec![block(5, 5, 10, 10), block(5, 5, 10, 10)]), 375.0),
        (holed(vec![block(-5, 5, 25, 10)]), 300.0),
        (holed(vec![block(30, 30, 35, 35)]), 400.0),
        (plan(&[(0, 0), (10, 10), (10, 0), (0, 10)]), 50.0),
        (plan(&[(0, 0), (0, 0), (10, 0), (30, 0), (10, 0), (10, 10), (0, 10), (0, 0)]), 100.0),
    ] {
        assert!(
            (volume_m3(&checked(&solid(plan.clone(), Flat))) / 10.0 - area_m2).abs() < 0.1,
            "{plan:?}"
        );
        for shape in SHAPES {
            assert!(!checked(&solid(plan.clone(), shape)).is_fallback, "{shape:?} {plan:?}");
        }
    }
}

#[test]
fn scribbles_slivers_and_huge_plans_are_closed() {
    let mut dice = Dice(1);
    let sliver = mapped(&l_plan(), |point| point * DVec2::new(5.0, 1e-4));
    let mut broken = rectangle();
    broken.outer.extend([DVec2::NAN, DVec2::INFINITY, DVec2::splat(1e300)]);
    let mut plans = vec![sliver, broken, regular(5000, 300.0), dice.star(300, 100.0)];
    for count in 5..45 {
        let point =
            |_| if count % 2 == 0 { dice.point() * 9.0 } else { (dice.point() * 4.0).round() };
        plans.push(Polygon::new((0..count).map(point).collect(), Vec::new()));
    }
    for plan in plans {
        SHAPES.into_iter().for_each(|shape| drop(checked(&solid(plan.clone(), shape))));
    }
}

#[test]
fn a_plan_with_too_many_corners_falls_back_to_flat_at_full_height() {
    let mesh = checked(&solid(Dice(2).star(6000, 5000.0), Hipped));
    assert!(mesh.is_fallback && mesh.vertices.iter().all(|vertex| vertex.roof_m == 0.0));
}

#[test]
fn a_solid_without_area_or_height_has_no_mesh() {
    for plan in [Polygon::default(), plan(&[(0, 0), (1, 1)]), plan(&[(0, 0), (1, 1), (2, 2)])] {
        assert_eq!(Mesh::of(&solid(plan, Hipped)), Mesh::default());
    }
    for top_m in [0.0, -1.0, f64::NAN, 1e300] {
        assert_eq!(Mesh::of(&Solid { top_m, ..solid(rectangle(), Gabled) }), Mesh::default());
    }
}

/// Meshes every solid of a file as tagged, then under hipped and under gabled roofs.
fn assert_roofs_fit(path: PathBuf) {
    let world = World::from_files(std::slice::from_ref(&path)).unwrap();
    let parts: Vec<_> = world.city.buildings.iter().flat_map(|building| &building.parts).collect();
    assert!(!parts.is_empty());
    let fallbacks = [None, Some(Hipped), Some(Gabled)].map(|forced| {
        let solids = parts.iter().map(|part| {
            let height_m = (part.solid.top_m - part.solid.base_m).min(4.0);
            let roof = forced.map(|shape| Roof { shape, height_m, ..Roof::default() });
            Solid { roof: roof.unwrap_or(part.solid.roof), ..part.solid.clone() }
        });
        solids.filter(|solid| checked(solid).is_fallback).count()
    });
    let pitched = parts.iter().filter(|part| part.solid.roof.shape != Flat).count();
    println!(
        "{}: {} solids, {pitched} pitched, {fallbacks:?} fall back",
        path.display(),
        parts.len()
    );
    assert!(fallbacks.iter().all(|count| count * 1000 <= parts.len()));
}

#[test]
fn roofs_fit_the_plans_of_helsinki() {
    assert_roofs_fit(Path::new(env!("CARGO_MANIFEST_DIR")).join("scenes/data/helsinki.osm.pbf"));
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs VEDUTA_CORPUS")]
fn roofs_fit_the_plans_of_the_corpus() {
    let corpus = PathBuf::from(std::env::var_os("VEDUTA_CORPUS").unwrap()).join("osm");
    for name in [
        "berlin-reinickendorf.osm.pbf",
        "berlin-siegessaeule.osm.gz",
        "monaco.osm.pbf",
        "new-york-lower-manhattan.osm.pbf",
    ] {
        assert_roofs_fit(corpus.join(name));
    }
}
