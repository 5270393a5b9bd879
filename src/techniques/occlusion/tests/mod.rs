//! One box before one route, seen from the south, with a bystander behind the route.

mod combination;
mod hints;
mod veils;

use glam::{DVec2, DVec3, Vec4, dvec2, dvec3};

use crate::World;
use crate::techniques::expressive::tests::reference::{Hull, PLAN, View, px, silhouette};
use crate::techniques::expressive::tests::stage::*;
use crate::world::Solid;

const VIEW: View = View { pitch: 60.0, ..PLAN };
const MAGENTA: Vec4 = Vec4::new(1.0, 0.0, 1.0, 1.0);

/// It hides the route, which runs along y = 0, and its top is 18 px above that.
fn occluder() -> Solid {
    cuboid([-20.0, 20.0], [-40.0, -20.0], 32.0)
}

/// Its foot is 6 px above the route.
fn bystander() -> Solid {
    cuboid([50.0, 80.0], [12.0, 30.0], 30.0)
}

fn street() -> World {
    city(&[&occluder(), &bystander()])
}

fn route(points_m: &[[f64; 2]], color: &str) -> String {
    let points: Vec<_> = points_m.iter().map(|&point_m| lon_lat(point_m.into())).collect();
    format!("{{ points = [{}], color = '{color}' }}", points.join(", "))
}

fn look(world: &World, view: &View, technique: &str, settings: Settings<'_>) -> Shot {
    let basics: Settings<'_> = &[
        ("show", "buildings,trees,routes"),
        ("routes", &route(&[[-150.0, 0.0], [150.0, 0.0]], "#f0f")),
        ("occlusion.technique", technique),
        ("occlusion.opacity", "0.2"),
        ("occlusion.radius_px", "12"),
        ("occlusion.softness", "0.5"),
        ("occlusion.fence.opacity", "0.4"),
        ("occlusion.outline.near_px", "4"),
        ("occlusion.outline.far_px", "4"),
    ];
    shoot(world, view, &scene(view, basics), settings)
}

fn over(front: Vec4, back: Vec4) -> Vec4 {
    front + back * (1.0 - front.w)
}

/// How far above the route a pixel is.
fn above_px(px: DVec2) -> f64 {
    VIEW.middle_px().y - px.y
}

fn outline_of(solid: &Solid) -> Hull {
    silhouette(&VIEW, solid)
}

#[test]
fn a_technique_that_needs_routes_says_so() {
    let scene = scene(&VIEW, &[("occlusion.technique", "ghosted")]);
    let frame =
        crate::Renderer::new(&GPU, &street()).unwrap().render(&scene, VIEW.size_px).unwrap();
    assert!(frame.warnings[0].contains("`ghosted` changes nothing"), "{:?}", frame.warnings);
}

#[test]
fn options_that_others_make_idle_are_reported() {
    let routes = route(&[[-140.0, 0.0], [140.0, 0.0]], "#f0f");
    let settings = [
        ("show", "roads,buildings"),
        ("routes", &routes),
        ("occlusion.technique", "outline"),
        ("roads.precision", "8"),
        ("roads.search", "leaf"),
    ];
    let mut renderer = crate::Renderer::new(&GPU, &street()).unwrap();
    let warnings =
        renderer.render(&scene(&VIEW, &settings), VIEW.size_px).unwrap().warnings.concat();
    for part in
        ["`show` lacks `routes`", "roads.precision changes nothing", "roads.search changes nothing"]
    {
        assert!(warnings.contains(part), "{warnings}");
    }
}

#[test]
fn a_transition_is_tiled_for_the_slots_that_it_may_use() {
    let many = [("abstraction.scenario", "distance"), ("transparency.layers", "32")];
    for way in [("abstraction.variant", "faithful"), ("transparency.method", "k-buffer")] {
        assert_eq!(super::Occlusion::tile_px(&scene(&VIEW, &[many[0], many[1], way])), 1024);
    }
}

#[test]
fn every_technique_shows_or_hints_at_the_route_in_every_style_and_in_tiles() {
    let view = View { size_px: [300, 128], is_perspective: true, ..VIEW };
    let mut world = street();
    world.cover.trees.push(tree(-60.0, -14.0, 14.0, 6.0));
    let mut renderer = crate::Renderer::new(&GPU, &world).unwrap();
    let routes = route(&[[-140.0, 0.0], [140.0, 0.0]], "#f0f");
    let basics = [
        ("show", "buildings,trees,routes"),
        ("routes", &routes),
        ("strokes.width_px", "1"),
        ("strokes.color", "#000"),
    ];
    for style in ["flat", "sketch"] {
        for technique in [
            "none",
            "flatten",
            "overlay",
            "transparency",
            "ghosted",
            "cut-away",
            "fence",
            "outline",
        ] {
            let scene = with(
                &scene(&view, &basics),
                &[("buildings.style", style), ("occlusion.technique", technique)],
            );
            let picture = renderer.render(&scene, view.size_px).unwrap().image;
            let figures = crate::measure::visibility::measure(&mut renderer, &scene, &picture)
                .unwrap()
                .unwrap();
            let label = format!("{style} {technique} {figures:?}");
            // The box hides 40 m, which are 54 px there, and the tree 14.
            let is_bare = matches!(technique, "none" | "fence" | "outline");
            let visible = if is_bare { 1.0 - 68.0 / 280.0 } else { 1.0 };
            assert!(
                (figures.length_px - 280.0).abs() < 0.5
                    && (figures.visible - visible).abs() < 0.025,
                "{label}"
            );
            assert_eq!(figures.visible_or_hinted > 0.97, technique != "none", "{label}");
            assert_eq!(figures.altered > 0.0, technique != "none", "{label}");
            let tiled =
                renderer.render(&with(&scene, &[("tile_px", "256")]), view.size_px).unwrap().image;
            Shot::new(label, &view, &tiled)
                .assert_alike_but_for(12, &Shot::new(String::new(), &view, &picture));
        }
    }
}
