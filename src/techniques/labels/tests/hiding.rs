//! Buildings and hills before a street.

use glam::DVec2;

use super::{Camera, Stage, camera, street};
use crate::road_class::RoadClass::Primary;
use crate::scene::CameraProjection;
use crate::techniques::expressive::tests::stage::{city, cuboid};
use crate::techniques::roads::tests::stage::Settings;
use crate::techniques::terrain::tests::hills;
use crate::world::{Road, Solid, World};

fn high_street() -> Road {
    street(Primary, "High Street", &[[-90.0, 0.0], [90.0, 0.0]])
}

fn beside(solid: &Solid) -> World {
    let mut world = city(&[solid]);
    world.network.roads.push(high_street());
    world
}

/// In a parallel view from the south.
fn opacity(world: &World, pitch_deg: f64, settings: Settings<'_>) -> f64 {
    let camera =
        Camera { projection: CameraProjection::Orthographic, ..camera(0.5, 0.0, pitch_deg) };
    Stage::new(world, settings).place(&camera).iter().map(|label| label.opacity).fold(0.0, f64::max)
}

#[test]
fn a_label_is_gone_when_a_wall_hides_its_street() {
    // The wall is as high as it is far, so it hides the street from 45° on.
    let world = beside(&cuboid([-200.0, 200.0], [-30.0, -20.0], 20.0));
    assert_eq!([40.0, 45.0, 70.0].map(|pitch| opacity(&world, pitch, &[])), [1.0, 0.0, 0.0]);
    assert!((0.1..0.9).contains(&opacity(&world, 44.0, &[])));
    assert_eq!(opacity(&world, 30.0, &[("buildings.wall_scale", "2")]), 0.0);
    for unhidden in
        [("show", "labels"), ("occlusion.technique", "flatten"), ("buildings.opacity", "0.2")]
    {
        assert_eq!(
            opacity(&world, 70.0, &[unhidden, ("occlusion.flatten.adaptive", "false")]),
            1.0,
            "{unhidden:?}"
        );
    }
    assert_eq!(opacity(&beside(&cuboid([-200.0, 200.0], [5.0, 30.0], 90.0)), 70.0, &[]), 1.0);
}

#[test]
fn a_street_is_seen_under_a_raised_part_but_not_through_it() {
    let world = beside(&Solid { base_m: 30.0, ..cuboid([-200.0, 200.0], [-10.0, 10.0], 35.0) });
    assert_eq!([0.0, 50.0].map(|pitch| opacity(&world, pitch, &[])), [0.0, 1.0]);
}

#[test]
fn a_label_moves_to_the_stretch_that_is_in_view() {
    let world = beside(&cuboid([-200.0, 20.0], [-30.0, -10.0], 60.0));
    let labels = Stage::new(&world, &[]).place(&camera(0.5, 0.0, 45.0));
    assert_eq!(labels.len(), 1);
    assert!(labels[0].spine.joints.iter().all(|joint| joint.point_m.x > 20.0));
}

#[test]
fn a_ridge_hides_a_label() {
    // Its crest is 30 m high and 60 m south, so it hides the street from 63.4° on.
    let ridge_m = |point_m: DVec2| (30.0 - (point_m.y + 60.0).abs()).max(0.0);
    let world = hills(DVec2::ZERO, 64, 5.0, &[high_street()], ridge_m);
    assert_eq!(
        [0.0, 58.0, 63.5, 80.0].map(|pitch| opacity(&world, pitch, &[])),
        [1.0, 1.0, 0.0, 0.0]
    );
}

#[test]
fn a_label_lies_on_the_terrain() {
    let world = hills(DVec2::ZERO, 64, 5.0, &[high_street()], |_| 40.0);
    let camera = Camera { projection: CameraProjection::Orthographic, ..camera(1.0, 0.0, 30.0) };
    let labels = Stage::new(&world, &[]).place(&camera);
    assert!(labels[0].spine.joints.iter().all(|joint| (joint.px.y - 130.0).abs() < 1e-6));
}
